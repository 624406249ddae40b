//! Reasons, purposes and advice, which are kept word for word.

use std::ops::Range;

use super::cursor::Cursor;
use crate::{
    fact::{Fact, Placed},
    symbol::Key,
    words::Word,
};

/// A longer run of unlisted words is more than an advice.
const MOST_WORDS: usize = 8;

impl Cursor<'_> {
    fn is_harmless(&self, word: &Word) -> bool {
        // An unlisted word of one or two letters may be an abbreviation of anything.
        word.is(Key::Symptom)
            || (word.is_unlisted() && word.at.len() > 2 && !self.lexicon.is_dangerous(&self.text[word.at.clone()]))
    }

    /// Takes harmless words, and the small words between them. They end at a full stop.
    fn plain_words(&mut self, is_allowed: impl Fn(&Self, &Word) -> bool, joins_choices: bool) -> Option<Range<usize>> {
        let start = self.peek()?.at.start;
        let mut end = None;
        for _ in 0..MOST_WORDS {
            let taken = self.maybe(|cursor| {
                let is_small = |word: &Word| {
                    let is_joining = end.is_some()
                        && joins_choices
                        && [Key::And, Key::Or, Key::Slash].iter().any(|key| word.is(*key));
                    word.is(Key::Filler)
                        || word.is(Key::Article)
                        || (end.is_some() && word.is(Key::Purpose))
                        || is_joining
                };
                for _ in 0..3 {
                    if cursor.peek().is_some_and(is_small) {
                        cursor.skip();
                    }
                }
                let word = cursor.peek().filter(|word| is_allowed(cursor, word))?;
                cursor.skip();
                Some(word)
            });
            let Some(word) = taken else { break };
            end = Some(word.at.end);
            if word.has_stop {
                break;
            }
        }
        Some(start..end?)
    }

    fn reasons(&mut self, is_allowed: impl Fn(&Self, &Word) -> bool + Copy) -> Option<Vec<Range<usize>>> {
        let mut reasons = vec![self.plain_words(is_allowed, false)?];
        while let Some(next) = self.maybe(|cursor| {
            (cursor.eat(Key::Or) || cursor.eat(Key::Slash)).then_some(())?;
            cursor.plain_words(is_allowed, false)
        }) {
            reasons.push(next);
        }
        Some(reasons)
    }
}

/// "when needed for pain", "bei Schmerzen"
pub fn as_needed(cursor: &mut Cursor<'_>) -> Option<()> {
    let is_symptom = |_: &Cursor<'_>, word: &Word| word.is(Key::Symptom);
    if !cursor.eat(Key::AsNeeded) {
        cursor.need(Key::If)?;
        let reasons = cursor.reasons(is_symptom)?;
        return cursor.found(Fact::AsNeeded(reasons));
    }
    let reasons = cursor.maybe(|cursor| {
        if cursor.eat(Key::Open) {
            let reasons = cursor.reasons(|cursor, word| cursor.is_harmless(word))?;
            return cursor.need(Key::Close).map(|()| reasons);
        }
        if cursor.eat(Key::For) {
            return cursor.reasons(|cursor, word| cursor.is_harmless(word));
        }
        cursor.eat(Key::If);
        cursor.reasons(is_symptom)
    });
    cursor.found(Fact::AsNeeded(reasons.unwrap_or_default()))
}

/// "qsp 1 mois" says how much to hand out, and not how long to take it.
pub fn supply(cursor: &mut Cursor<'_>) -> Option<()> {
    cursor.need(Key::Supply)?;
    match cursor.maybe(Cursor::spans) {
        Some(span) if span.last().cmp_day().is_lt() => return None,
        Some(_) => {}
        None if cursor.adverb().is_some() => {}
        None => {
            cursor.eat(Key::Comma);
            cursor.whole()?;
            // "À renouveler 3 fois" may repeat the dose, unless a regular timing stands before it and none after.
            let is_regular = cursor.facts.iter().any(Placed::is_timing)
                && !cursor.facts.iter().any(|placed| matches!(placed.fact, Fact::AsNeeded(_)));
            if cursor.eat(Key::Times) && (!is_regular || cursor.peek().is_some()) {
                return None;
            }
        }
    }
    cursor.found(Fact::Words { is_open: false })
}

/// "for blood pressure", "mit viel Wasser": only after a dosage that is complete without it.
pub fn open_words(cursor: &mut Cursor<'_>) -> Option<()> {
    cursor.need(Key::Purpose)?;
    cursor.plain_words(|cursor, word| cursor.is_harmless(word), true)?;
    let says_when = |placed: &Placed| placed.is_timing() || matches!(placed.fact, Fact::AsNeeded(_));
    cursor.facts.iter().any(says_when).then_some(())?;
    cursor.found(Fact::Words { is_open: true })
}
