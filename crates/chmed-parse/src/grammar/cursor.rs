//! A place among the words, and the pieces that many rules share.

use std::ops::Range;

use chmed_model::{Amount, Decimal, Extent, Span, TimeUnit};

use crate::{
    fact::{Fact, Placed},
    lexicon::Lexicon,
    symbol::{Key, Symbol},
    tokens::Literal,
    words::Word,
};

pub struct Cursor<'a> {
    pub text: &'a str,
    pub lexicon: &'static Lexicon,
    pub facts: Vec<Placed>,
    words: &'a [Word],
    next: usize,
    /// The first word that belongs to no fact yet.
    unclaimed: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, words: &'a [Word], lexicon: &'static Lexicon) -> Self {
        Self { text, lexicon, facts: Vec::with_capacity(words.len()), words, next: 0, unclaimed: 0 }
    }

    pub fn peek(&self) -> Option<&'a Word> {
        self.ahead(0)
    }

    pub fn ahead(&self, by: usize) -> Option<&'a Word> {
        self.words.get(self.next + by)
    }

    pub fn previous(&self) -> Option<&'a Word> {
        self.words.get(self.next.checked_sub(1)?)
    }

    pub fn before_previous(&self) -> Option<&'a Word> {
        self.words.get(self.next.checked_sub(2)?)
    }

    pub fn last_fact(&self) -> Option<&Fact> {
        self.facts.last().map(|placed| &placed.fact)
    }

    pub fn skip(&mut self) {
        self.next += 1;
    }

    /// Tries a whole rule.
    pub fn attempt(&mut self, rule: impl Fn(&mut Self) -> Option<()>) -> Option<()> {
        self.unclaimed = self.next;
        self.maybe(rule)
    }

    /// Tries a part of a rule, and goes back if it does not fit.
    pub fn maybe<T>(&mut self, part: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let before = (self.next, self.unclaimed, self.facts.len());
        let found = part(self);
        if found.is_none() {
            (self.next, self.unclaimed) = (before.0, before.1);
            self.facts.truncate(before.2);
        }
        found
    }

    /// The text of the words since the last fact.
    pub fn span(&self) -> Range<usize> {
        let end = self.previous().map_or(0, |word| word.at.end);
        let first = self.words.get(self.unclaimed.min(self.next.saturating_sub(1)));
        first.map_or(end, |word| word.at.start)..end
    }

    #[expect(clippy::unnecessary_wraps, reason = "a rule ends with it")]
    pub fn found(&mut self, fact: Fact) -> Option<()> {
        self.facts.push(Placed { fact, at: self.span() });
        self.unclaimed = self.next;
        Some(())
    }

    pub fn sees(&self, key: Key) -> bool {
        self.peek().is_some_and(|word| word.is(key))
    }

    pub fn sees_any(&self, wanted: impl Fn(&Symbol) -> bool) -> bool {
        self.peek().is_some_and(|word| word.symbols.iter().any(wanted))
    }

    pub fn eat(&mut self, key: Key) -> bool {
        let is_there = self.sees(key);
        self.next += usize::from(is_there);
        is_there
    }

    pub fn need(&mut self, key: Key) -> Option<()> {
        self.eat(key).then_some(())
    }

    pub fn take<T>(&mut self, pick: impl Fn(Symbol) -> Option<T>) -> Option<T> {
        let found = self.peek()?.symbols.iter().copied().find_map(pick)?;
        self.skip();
        Some(found)
    }

    pub fn literal<T>(&mut self, pick: impl Fn(Literal) -> Option<T>) -> Option<T> {
        let found = pick(self.peek()?.literal?)?;
        self.skip();
        Some(found)
    }

    /// The dash in "3-mal" and "4-hourly".
    pub fn eat_hyphen(&mut self) {
        if self.peek().is_some_and(|word| word.is(Key::Dash) && word.is_attached) {
            self.skip();
        }
    }

    pub fn time_unit(&mut self) -> Option<TimeUnit> {
        self.take(|symbol| if let Symbol::Time(unit) = symbol { Some(unit) } else { None })
    }

    pub fn adverb(&mut self) -> Option<TimeUnit> {
        self.take(|symbol| if let Symbol::Adverb(unit) = symbol { Some(unit) } else { None })
    }

    fn fraction(&mut self) -> Option<Amount> {
        self.literal(|literal| match literal {
            Literal::Sign(amount) => Some(amount),
            Literal::Slashed(1, 2) => Amount::new(Decimal::new(5, 1)),
            Literal::Slashed(1, 4) => Amount::new(Decimal::new(25, 2)),
            Literal::Slashed(3, 4) => Amount::new(Decimal::new(75, 2)),
            Literal::Slashed(1, 3) => Amount::new(Decimal::new(3333, 4)),
            _ => None,
        })
    }

    /// In digits or in words, perhaps with a fraction.
    #[inline]
    pub fn number(&mut self) -> Option<Amount> {
        if self.sees_number() { self.seen_number() } else { None }
    }

    fn sees_number(&self) -> bool {
        self.peek().is_some_and(|word| word.literal.is_some())
            || self.sees_any(|symbol| matches!(symbol, Symbol::Number(_)))
    }

    fn seen_number(&mut self) -> Option<Amount> {
        if let Some(fraction) = self.fraction() {
            return Some(fraction);
        }
        let Some(digits) =
            self.literal(|literal| if let Literal::Number(amount) = literal { Some(amount) } else { None })
        else {
            let named = self.take(|symbol| if let Symbol::Number(amount) = symbol { Some(amount) } else { None })?;
            return self.and_a_half(named, false);
        };
        let is_ended = self.previous().is_some_and(|word| word.has_stop);
        match self.maybe(|cursor| cursor.fraction().filter(|_| digits.whole().is_some() && !is_ended)) {
            Some(fraction) => digits.checked_add(fraction),
            None => self.and_a_half(digits, false),
        }
    }

    pub fn and_a_half(&mut self, whole: Amount, follows_unit: bool) -> Option<Amount> {
        let half = self.maybe(|cursor| {
            cursor.need(Key::AndAHalf)?;
            let half = cursor.number().filter(|_| whole.whole().is_some())?;
            // In "1 compressa e mezza compressa" the half is a dose of its own.
            let has_own_unit = follows_unit && cursor.sees_any(|symbol| matches!(symbol, Symbol::Unit(_)));
            (!has_own_unit).then_some(half)
        });
        half.map_or(Some(whole), |half| whole.checked_add(half))
    }

    pub fn whole(&mut self) -> Option<u64> {
        self.number()?.whole()
    }

    /// "to", "or" or a dash between the ends of a range.
    pub fn range_sign(&mut self) -> Option<()> {
        let has_dash = self.eat(Key::Dash);
        (self.eat(Key::To) || self.eat(Key::Or) || has_dash).then_some(())
    }

    /// A number or a rising range, if `noun` fits after it.
    pub fn extent<T>(&mut self, noun: impl Fn(&mut Self) -> Option<T>) -> Option<(Extent<Amount>, T)> {
        if !self.sees_number() && !self.sees(Key::From) {
            return None;
        }
        let range = self.maybe(|cursor| {
            cursor.eat(Key::From);
            let low = cursor.number()?;
            // "1 - twice daily" may be a dose and a frequency.
            let is_digit_and_dash = cursor.previous()?.literal.is_some() && cursor.sees(Key::Dash);
            cursor.range_sign()?;
            if is_digit_and_dash && cursor.peek()?.literal.is_none() {
                return None;
            }
            // `1-1/2` is one and a half to some, and falls anyway.
            let high = cursor.number().filter(|high| *high > low && !low.is_zero())?;
            Some((Extent::Between(low, high), noun(cursor)?))
        });
        range.or_else(|| self.maybe(|cursor| Some((Extent::Exactly(cursor.number()?), noun(cursor)?))))
    }

    /// "3 days", "4 to 6 hours", "a week"
    pub fn spans(&mut self) -> Option<Extent<Span>> {
        if let Some(unit) = self.maybe(|cursor| cursor.need(Key::Article).and_then(|()| cursor.time_unit())) {
            return Some(Extent::Exactly(Span::new(1_u32, unit)));
        }
        let (amounts, unit) = self.extent(|cursor| {
            // "2. Tag" is the second day.
            if cursor.previous()?.has_stop {
                return None;
            }
            cursor.time_unit()
        })?;
        spans_of(amounts, unit)
    }
}

/// Only whole numbers above 0, since "1/2 Monate" and "3/4 h" may be ranges.
pub fn spans_of(amounts: Extent<Amount>, unit: TimeUnit) -> Option<Extent<Span>> {
    amounts.try_map(|amount| {
        amount.whole().filter(|whole| (1..10_000).contains(whole)).map(|whole| Span::new(whole, unit))
    })
}
