//! From words to facts. At each place the rules are tried in order, and the first that fits takes its words.

mod advice;
mod amount;
mod calendar;
mod cursor;
mod frequency;

use chmed_model::regimen::Slot;

use self::cursor::Cursor;
use crate::{
    fact::{Fact, Placed, Read, decline},
    lexicon::Lexicon,
    symbol::{Key, Symbol},
    words::Word,
};

/// It gives `None` where it does not fit. What it has found by then is dropped.
type Rule = fn(&mut Cursor<'_>) -> Option<()>;

const RULES: [Rule; 24] = [
    calendar::dates,
    calendar::clock_times,
    calendar::days_of_month,
    amount::scheme,
    frequency::gap,
    frequency::count,
    frequency::frequency,
    amount::limit,
    frequency::period,
    calendar::offset,
    calendar::pause,
    frequency::days_per_week,
    calendar::length,
    frequency::times_after,
    calendar::numbered_days,
    calendar::weekdays,
    calendar::repeat,
    amount::dose,
    amount::total,
    advice::as_needed,
    advice::supply,
    single_word,
    advice::open_words,
    separator,
];

pub fn facts(text: &str, words: &[Word], lexicon: &'static Lexicon) -> Read<Vec<Placed>> {
    let mut cursor = Cursor::new(text, words, lexicon);
    let mut brackets = 0_usize;
    while let Some(word) = cursor.peek() {
        if word.is(Key::Open) || word.is(Key::Close) {
            brackets = if word.is(Key::Open) { brackets + 1 } else { brackets.saturating_sub(1) };
            cursor.skip();
            continue;
        }
        let before = cursor.facts.len();
        if !RULES.iter().any(|rule| cursor.attempt(rule).is_some()) {
            let cause = match word.literal {
                Some(_) => "this number is not understood here",
                None if word.is_unlisted() => "this word is not understood",
                None => "this word is not understood here",
            };
            return decline(word.at.clone(), cause);
        }
        // What stands in brackets may be optional, or no longer meant.
        let is_dosing = |placed: &&Placed| {
            let is_limit = matches!(placed.fact, Fact::Frequency(chmed_model::Extent::UpTo(_), _));
            (placed.is_dose() || placed.is_timing()) && !is_limit && !narrows(&cursor.facts[..before], placed)
        };
        if let (true, Some(placed)) = (brackets > 0, cursor.facts[before..].iter().find(is_dosing)) {
            return placed.decline("a dose or a time in brackets may be optional");
        }
    }
    Ok(cursor.facts)
}

/// "In the evening (at 20:00)" names one intake twice.
fn narrows(earlier: &[Placed], detail: &Placed) -> bool {
    match (earlier.last().map(|placed| &placed.fact), &detail.fact) {
        (Some(Fact::Slot(Slot::Event(part, _), _)), Fact::Slot(Slot::Clock(time), _)) => {
            part.is_part_of_day() && part.can_be_at(*time)
        }
        _ => false,
    }
}

fn single_word(cursor: &mut Cursor<'_>) -> Option<()> {
    let is_plural = cursor.eat(Key::Meals);
    let fact = cursor.take(|symbol| {
        Some(match symbol {
            Symbol::Event(event) => Fact::Slot(Slot::Event(event, None), None),
            Symbol::Advice(advice) => Fact::Advice { advice, is_plural },
            Symbol::Route(route) => Fact::Route(route),
            Symbol::Site(site) => Fact::Site(site),
            Symbol::Method(method) => Fact::Method(method),
            Symbol::Key(Key::Words) => Fact::Words { is_open: false },
            Symbol::Key(Key::Each | Key::PerDose) => Fact::Each,
            Symbol::Key(Key::Take) => Fact::Take,
            Symbol::Key(Key::NotForEyes) => Fact::NotForEyes,
            Symbol::Key(Key::Single) => Fact::Single,
            Symbol::Key(Key::Alternating) => Fact::Alternating,
            Symbol::Key(Key::NextDay) => Fact::NextDay,
            Symbol::Key(Key::Whole) => Fact::Whole,
            Symbol::Key(Key::Then) => Fact::Then,
            Symbol::Key(Key::Also) => Fact::Also,
            _ => return None,
        })
    })?;
    cursor.found(fact)
}

fn separator(cursor: &mut Cursor<'_>) -> Option<()> {
    let (word, next) = (cursor.peek()?, cursor.ahead(1));
    let is_figure = |word: Option<&Word>| word.is_some_and(|word| word.literal.is_some());
    // Beside a number, a dash or a slash may be a range, a scheme or a choice.
    let is_spaced = !word.is_attached && next.is_none_or(|next| !next.is_attached);
    let is_loose_dash = word.is(Key::Dash) && !is_figure(cursor.previous()) && (is_spaced || !is_figure(next));
    let is_before_as_needed = word.is(Key::Slash) && next.is_some_and(|next| next.is(Key::AsNeeded));
    let joins_times =
        matches!(cursor.last_fact(), Some(Fact::Slot(..) | Fact::Weekdays(_))) && !is_spaced && word.is(Key::Dash);
    cursor.skip();
    if word.is(Key::Comma) || (is_loose_dash && !joins_times) || is_before_as_needed {
        cursor.found(Fact::Comma)
    } else if word.is(Key::Semicolon) {
        cursor.found(Fact::Semicolon)
    } else if word.is(Key::And) || word.is(Key::AndAHalf) {
        cursor.found(Fact::And)
    } else {
        word.is(Key::Filler).then_some(())
    }
}
