//! How often.

use chmed_model::{Extent, Span, TimeUnit};

use super::cursor::{Cursor, spans_of};
use crate::{
    fact::Fact,
    symbol::{Key, Symbol},
    tokens::Literal,
};

fn one(unit: TimeUnit) -> Extent<Span> {
    Extent::Exactly(Span::new(1_u32, unit))
}

impl Cursor<'_> {
    /// "3 times", "2-3x", "once or twice"
    fn times(&mut self) -> Option<Extent<u64>> {
        let word_for_times = |cursor: &mut Self| {
            cursor.eat_hyphen();
            cursor.need(Key::Times)
        };
        let (amounts, ()) = self.extent(word_for_times)?;
        let times = amounts.try_map(|amount| amount.whole().filter(|times| (1..1000).contains(times)))?;
        let high = self.maybe(|cursor| {
            (cursor.eat(Key::Or) || cursor.eat(Key::To) || cursor.eat(Key::Dash)).then_some(())?;
            let high = cursor.whole().filter(|high| times.exact().is_some_and(|low| low < high))?;
            word_for_times(cursor).map(|()| high)
        });
        Some(high.map_or(times, |high| Extent::Between(*times.last(), high)))
    }

    /// A period, and whether it is worded as for a total.
    fn period(&mut self) -> Option<(Extent<Span>, bool)> {
        if let Some(unit) = self.adverb() {
            return Some((one(unit), false));
        }
        let is_every = self.eat(Key::Every);
        if !is_every {
            self.need(Key::Per)?;
        }
        if let Some(unit) = self.time_unit() {
            return Some((one(unit), !is_every || unit == TimeUnit::Day));
        }
        // "3 a 4 giorni" is a range, but "raz na 2 tygodnie" a period.
        let follows_times = self.before_previous().is_some_and(|word| word.is(Key::Times));
        if !is_every && !self.previous()?.is(Key::Slash) && !follows_times {
            return None;
        }
        let (amounts, unit) = self.extent(|cursor| {
            cursor.eat(Key::Ordinal);
            cursor.time_unit()
        })?;
        let span = spans_of(amounts, unit)?;
        Some((span, !is_every && span.exact().is_some_and(|span| span.stride() == Span::DAY.stride())))
    }
}

pub fn frequency(cursor: &mut Cursor<'_>) -> Option<()> {
    let is_most = cursor.eat(Key::Most);
    // "per 3 volte al giorno"
    cursor.eat(Key::For);
    let times = match cursor.maybe(Cursor::times) {
        Some(times) => times,
        None if is_most && cursor.sees(Key::Every) => Extent::Exactly(1),
        None => return slashed(cursor).filter(|()| !is_most),
    };
    let times = if is_most { Extent::UpTo(*times.last()) } else { times };
    let period = cursor.maybe(|cursor| match cursor.eat(Key::In) {
        true => cursor.spans(),
        false => cursor.period().map(|(period, _)| period),
    });
    if let Some(period) = period {
        return cursor.found(Fact::Frequency(times, period));
    }
    // "2 x 3 days" is a dose and a length, and "2 x 5ml" in English is one dose.

    let next = cursor.peek();
    let is_number = |symbol: &Symbol| matches!(symbol, Symbol::Number(_));
    let is_before_amount =
        next.is_some_and(|next| next.literal.is_some()) || cursor.sees_any(is_number) || cursor.sees(Key::Each);
    if is_before_amount && !cursor.lexicon.habits.times_before_amount {
        return None;
    }
    let is_daily = is_before_amount
        && cursor.ahead(1).is_none_or(|after| !after.symbols.iter().any(|symbol| matches!(symbol, Symbol::Time(_))));
    cursor.found(Fact::Times { times, is_daily })
}

/// The `3/j` of "1cp 3/j".
fn slashed(cursor: &mut Cursor<'_>) -> Option<()> {
    matches!(cursor.last_fact(), Some(Fact::Dose(dose)) if dose.unit.is_some()).then_some(())?;
    let (amounts, ()) = cursor.extent(|cursor| cursor.need(Key::Slash))?;
    // In English, "2/d" after a tablet is as often a number of tablets.
    let unit = cursor.time_unit().filter(|_| !cursor.lexicon.habits.is_british)?;
    cursor.found(Fact::Frequency(amounts.try_map(|amount| amount.whole().filter(|times| *times > 0))?, one(unit)))
}

/// "x 3/j", and in Italian "1 cp x 2".
pub fn times_after(cursor: &mut Cursor<'_>) -> Option<()> {
    cursor.need(Key::Times)?;
    let (amounts, ()) = cursor.extent(|_| Some(()))?;
    let times = amounts.try_map(|amount| amount.whole().filter(|times| (1..25).contains(times)))?;
    cursor.eat(Key::Times);
    // "x 6 hourly" is every 6 hours.
    if cursor.sees_any(|symbol| *symbol == Symbol::Adverb(TimeUnit::Hour)) {
        return None;
    }
    if let Some((period, _)) = cursor.maybe(Cursor::period) {
        // In "1 cp x 2 ogni 12 ore", the times are those of a day.
        if period.last().cmp_day().is_lt() {
            cursor.found(Fact::Times { times, is_daily: false })?;
            return cursor.found(Fact::Period { span: period, may_be_total: false });
        }
        return cursor.found(Fact::Frequency(times, period));
    }
    let follows_dose = matches!(cursor.last_fact(), Some(Fact::Dose(dose)) if dose.unit.is_some());
    let is_amount =
        cursor.sees_any(|symbol| matches!(symbol, Symbol::Unit(_) | Symbol::Time(_) | Symbol::Key(Key::Cycles)));
    (cursor.lexicon.habits.times_after_amount && follows_dose && !is_amount && *times.last() <= 6).then_some(())?;
    cursor.found(Fact::Times { times, is_daily: true })
}

pub fn period(cursor: &mut Cursor<'_>) -> Option<()> {
    // In "2x1 na tydzień", the week may be the length.
    let may_be_length = cursor.sees(Key::Purpose)
        && cursor.facts.iter().any(|placed| matches!(placed.fact, Fact::Times { is_daily: true, .. }));
    let hourly = cursor.extent(|cursor| {
        cursor.eat_hyphen();
        cursor.adverb().filter(|unit| *unit == TimeUnit::Hour)
    });
    let (span, may_be_total) = match hourly {
        Some((amounts, unit)) => (spans_of(amounts, unit)?, false),
        None => cursor.period()?,
    };
    if may_be_length && span.last().cmp_day().is_gt() {
        return None;
    }
    cursor.found(Fact::Period { span, may_be_total })
}

/// "on 1 day a week"
pub fn days_per_week(cursor: &mut Cursor<'_>) -> Option<()> {
    cursor.eat(Key::On);
    let days = cursor.whole()?;
    cursor.time_unit().filter(|unit| *unit == TimeUnit::Day)?;
    cursor.period().filter(|(period, _)| *period == one(TimeUnit::Week))?;
    cursor.found(Fact::DaysPerWeek(days))
}

/// "at least 6 hours apart", "im Abstand von mindestens 6 Stunden"
pub fn gap(cursor: &mut Cursor<'_>) -> Option<()> {
    let is_named = cursor.eat(Key::Apart);
    cursor.need(Key::Least)?;
    let span = *cursor.spans()?.exact()?;
    (cursor.eat(Key::Apart) || is_named).then_some(())?;
    cursor.found(Fact::Gap(span))
}

/// "4 times in all", "3 cycles in all", "for 10 doses"
pub fn count(cursor: &mut Cursor<'_>) -> Option<()> {
    let (is_total, is_for) = (cursor.eat(Key::InAll), cursor.eat(Key::For));
    if matches!(cursor.peek()?.literal, Some(Literal::Slashed(..))) {
        return None;
    }
    let number = cursor.whole().filter(|number| (1..10_000).contains(number))?;
    if cursor.eat(Key::Cycles) {
        cursor.eat(Key::InAll);
        // "Repeat 3 cycles" may be 3 or 4 in all.
        let follows_repeat = cursor.facts.iter().rev().take(2).any(|placed| placed.fact == Fact::Repeat);
        return if follows_repeat { None } else { cursor.found(Fact::Cycles(number.try_into().ok()?)) };
    }
    cursor.eat_hyphen();
    let is_doses = is_for
        && cursor.take(|symbol| (symbol == Symbol::Unit(chmed_model::codes::Measure::Dose)).then_some(())).is_some();
    if !is_doses {
        cursor.need(Key::Times)?;
        (cursor.eat(Key::InAll) || is_total).then_some(())?;
    }
    if cursor.maybe(Cursor::period).is_some() {
        return None;
    }
    cursor.found(Fact::Count(number))
}
