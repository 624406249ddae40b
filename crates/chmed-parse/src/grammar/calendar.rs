//! Times of day, days, dates and lengths.

use chmed_model::{
    DayOfMonth, Extent, NaiveDate, Span, TimeOfDay, TimeUnit, Weekday,
    codes::{Advice, Event, Meal},
    regimen::Slot,
};

use super::cursor::Cursor;
use crate::{
    fact::Fact,
    symbol::{Key, Symbol},
    tokens::Literal,
};

impl Cursor<'_> {
    /// A whole number in digits alone.
    fn digits(&mut self) -> Option<u32> {
        self.literal(
            |literal| if let Literal::Number(number) = literal { number.whole()?.try_into().ok() } else { None },
        )
    }

    fn month(&mut self) -> Option<u32> {
        self.take(|symbol| if let Symbol::Month(month) = symbol { Some(month) } else { None })
    }

    fn day_and_month(&mut self) -> Option<(u32, Option<u32>)> {
        let day = self.digits()?;
        self.eat(Key::Ordinal);
        Some((day, self.month()))
    }

    fn date(&mut self) -> Option<NaiveDate> {
        self.maybe(|cursor| {
            cursor.eat(Key::Filler);
            if let Some(date) =
                cursor.literal(|literal| if let Literal::Date(date) = literal { Some(date) } else { None })
            {
                return Some(date);
            }
            let (day, month) = match cursor.month() {
                Some(month) => (cursor.day_and_month().filter(|(_, other)| other.is_none())?.0, Some(month)),
                None => cursor.day_and_month()?,
            };
            cursor.eat(Key::Comma);
            let year = cursor.digits().filter(|year| (1900..3000).contains(year))?;
            NaiveDate::from_ymd_opt(year.cast_signed(), month?, day)
        })
    }

    fn until(&mut self) -> Option<NaiveDate> {
        (self.eat(Key::Until) || self.eat(Key::To) || self.eat(Key::Dash)).then_some(())?;
        self.date()
    }

    fn weekday(&mut self) -> Option<Weekday> {
        self.take(|symbol| if let Symbol::Weekday(day) = symbol { Some(day) } else { None })
    }

    fn sees_fraction(&self) -> bool {
        self.peek().is_some_and(|word| matches!(word.literal, Some(Literal::Sign(_) | Literal::Slashed(..))))
    }

    /// `is_announced` where a word before it says that a time follows.
    fn clock_time(&mut self, is_announced: bool, is_named: bool) -> Option<TimeOfDay> {
        let word = self.peek()?;
        let written = &self.text[word.at.clone()];
        let (mut hour, mut minute, is_clock) = match word.literal? {
            Literal::Clock(_) | Literal::Number(_) if let Some((hour, minute)) = written.split_once([':', '.']) => {
                (hour.parse().ok()?, minute.parse().ok().filter(|_| minute.len() == 2)?, written.contains(':'))
            }
            Literal::Number(number) => (number.whole()?.try_into().ok()?, 0, false),
            _ => return None,
        };
        self.skip();
        let next = self.peek();
        if self.sees(Key::Am) || self.sees(Key::Pm) {
            // "2 am" is two tablets in the morning too.
            let is_plain = is_announced || is_clock || (hour > 4 && next?.is_attached);
            (is_plain && (1..=12).contains(&hour)).then_some(())?;
            hour = hour % 12 + if self.sees(Key::Pm) { 12 } else { 0 };
            self.skip();
        } else if self.sees(Key::OClock) {
            let is_also_length = self.sees_any(|symbol| matches!(symbol, Symbol::Time(_)));
            (is_announced || is_clock || !is_also_length).then_some(())?;
            self.skip();
            let minutes = self.maybe(|cursor| {
                let word = cursor.peek().filter(|word| word.at.len() == 2 && is_also_length)?;
                let minutes = cursor.digits()?;
                let is_other = cursor
                    .sees_any(|symbol| matches!(symbol, Symbol::Unit(_) | Symbol::Time(_) | Symbol::Key(Key::Times)));
                (word.is_attached || !is_other).then_some(minutes)
            });
            minute = minutes.unwrap_or(minute);
        } else if !is_clock {
            let is_other =
                self.sees_any(|symbol| matches!(symbol, Symbol::Unit(_) | Symbol::Time(_) | Symbol::Key(Key::Times)));
            let has_fraction = self.sees_fraction() && next?.is_attached;
            (is_named && !is_other && !has_fraction).then_some(())?;
        }
        TimeOfDay::new(hour, minute, 0)
    }
}

/// "at 8:00 and 20:00", "à 7h, 12h", "ore 8-20"
pub fn clock_times(cursor: &mut Cursor<'_>) -> Option<()> {
    // After a date, it is the time at which the whole begins or ends.
    if matches!(cursor.last_fact(), Some(Fact::From(_) | Fact::Until(_))) {
        return None;
    }
    let is_named = cursor.sees(Key::HourFirst);
    let is_announced = cursor.eat(Key::At);
    let is_named = cursor.eat(Key::HourFirst) || is_named;
    let mut time = cursor.clock_time(is_announced || is_named, is_named)?;
    loop {
        cursor.found(Fact::Slot(Slot::Clock(time), None))?;
        let next = cursor.maybe(|cursor| {
            let has_dash = is_named && cursor.eat(Key::Dash);
            let is_listed = cursor.eat(Key::Comma) | cursor.eat(Key::And);
            // A small number after a comma is more likely a dose.
            cursor.clock_time(true, is_named && (has_dash || is_listed)).filter(|next| *next > time)
        });
        let Some(next) = next else { return Some(()) };
        // "Alle 0:00 e 1 1/2 cp" may be half a tablet at one o'clock, or one and a half.
        let is_bare = matches!(cursor.previous()?.literal, Some(Literal::Number(_)));
        if is_bare && cursor.sees_fraction() && next < TimeOfDay::new(6, 0, 0)? {
            return None;
        }
        time = next;
    }
}

pub fn dates(cursor: &mut Cursor<'_>) -> Option<()> {
    if let Some(end) = cursor.maybe(|cursor| cursor.need(Key::Until).and_then(|()| cursor.date())) {
        return cursor.found(Fact::Until(end));
    }
    if !cursor.eat(Key::From) {
        cursor.need(Key::On)?;
        let date = cursor.date()?;
        cursor.found(Fact::From(date))?;
        return cursor.found(Fact::Until(date));
    }
    if let Some(start) = cursor.date() {
        cursor.found(Fact::From(start))?;
        return cursor.maybe(Cursor::until).map_or(Some(()), |end| cursor.found(Fact::Until(end)));
    }
    // "from 1 to 7 February 2027"
    let (day, month) = cursor.day_and_month()?;
    let end = cursor.until()?;
    let (year, end_month) =
        end.to_string().get(..7)?.split_once('-').map(|(year, month)| (year.parse(), month.parse()))?;
    cursor.found(Fact::From(NaiveDate::from_ymd_opt(year.ok()?, month.or(end_month.ok())?, day)?))?;
    cursor.found(Fact::Until(end))
}

/// "on the 1st and 15th of the month"
pub fn days_of_month(cursor: &mut Cursor<'_>) -> Option<()> {
    let mut days = Vec::new();
    let mut is_marked = cursor.eat(Key::On);
    loop {
        cursor.eat(Key::Filler);
        days.push(DayOfMonth::new(cursor.digits()?).filter(|day| day.get() <= 28)?);
        is_marked |= cursor.previous()?.has_stop | cursor.eat(Key::Ordinal);
        let goes_on = cursor.maybe(|cursor| {
            (cursor.eat(Key::And)
                || cursor.peek().is_some_and(|word| &cursor.text[word.at.clone()] == ",") && cursor.eat(Key::Comma))
            .then_some(())?;
            cursor.eat(Key::On);
            (cursor.sees(Key::Filler) || cursor.peek()?.literal.is_some()).then_some(())
        });
        if goes_on.is_none() || days.len() > 28 {
            break;
        }
    }
    let is_monthly = |placed: &crate::fact::Placed| match &placed.fact {
        Fact::Frequency(_, span) | Fact::Period { span, .. } => span.last().unit == TimeUnit::Month,
        _ => false,
    };
    let follows_month = cursor.facts.iter().rev().take(2).any(is_monthly);
    let is_set_off = cursor
        .peek()
        .is_none_or(|word| word.is(Key::Comma) || word.symbols.iter().any(|symbol| matches!(symbol, Symbol::Event(_))));
    let is_ordinal = cursor.previous().is_some_and(|word| word.has_stop || word.is(Key::Ordinal));
    (is_marked
        && (cursor.eat(Key::OfMonth) || (follows_month && is_set_off && (is_ordinal || cursor.sees(Key::Comma)))))
    .then_some(())?;
    days.is_sorted_by(|a, b| a < b).then_some(())?;
    cursor.found(Fact::DaysOfMonth(days))
}

/// "on Mondays", "Mo-Fr", "Mo/Mi/Fr", "except Sunday and Monday"
pub fn weekdays(cursor: &mut Cursor<'_>) -> Option<()> {
    let is_except = cursor.eat(Key::Except);
    let mut days: Vec<Weekday> = Vec::new();
    while let Some(run) = cursor.maybe(|cursor| {
        if !days.is_empty() {
            _ = cursor.eat(Key::Comma) | cursor.eat(Key::And) || cursor.eat(Key::Slash);
        }
        weekday_run(cursor)
    }) {
        if run.iter().any(|day| days.contains(day)) {
            return None;
        }
        days.extend(run);
    }
    if days.is_empty() || (is_except && days.len() == 7) {
        return None;
    }
    let week = std::iter::successors(Some(Weekday::Mon), |day| Some(day.succ())).take(7);
    cursor.found(Fact::Weekdays(week.filter(|day| days.contains(day) != is_except).collect()))
}

fn weekday_run(cursor: &mut Cursor<'_>) -> Option<Vec<Weekday>> {
    let is_from = cursor.eat(Key::From);
    _ = cursor.eat(Key::On) | cursor.eat(Key::Every);
    let first = cursor.weekday()?;
    let last = cursor.maybe(|cursor| {
        (cursor.eat(Key::To) || cursor.eat(Key::Until) || cursor.eat(Key::Dash)).then_some(())?;
        cursor.weekday()
    });
    match last {
        // "Mo-Mi-Fr" is a list, and "Mo-Do" may be one.
        Some(_) if cursor.sees(Key::Dash) && cursor.peek()?.is_attached => None,
        Some(last) => Some(std::iter::successors(Some(first), |day| (*day != last).then(|| day.succ())).collect()),
        None => (!is_from).then(|| vec![first]),
    }
}

/// "30 minutes before breakfast"
pub fn offset(cursor: &mut Cursor<'_>) -> Option<()> {
    let span = *cursor.spans()?.exact().filter(|span| span.cmp_day().is_lt())?;
    let span = Span::new(span.nominal_seconds().whole()? / 60, TimeUnit::Minute);
    cursor.eat(Key::Meals);
    let fact = cursor.take(|symbol| match symbol {
        Symbol::Advice(Advice::Meal(Meal::Before)) => Some(Fact::BesideMeal(Event::BeforeMeal, span)),
        Symbol::Advice(Advice::Meal(Meal::After)) => Some(Fact::BesideMeal(Event::AfterMeal, span)),
        Symbol::Event(event)
            if matches!(event.meal(), Some(Meal::Before | Meal::After)) || event == Event::BeforeSleep =>
        {
            Some(Fact::Slot(Slot::Event(event, None), Some(span)))
        }
        _ => None,
    })?;
    cursor.found(fact)
}

/// "for 7 days", "x 5/7", "7 Tage lang", "over 30 minutes"
pub fn length(cursor: &mut Cursor<'_>) -> Option<()> {
    let is_over = cursor.sees(Key::Over);
    let is_bracketed = cursor.previous().is_some_and(|word| word.is(Key::Open));
    let is_named = cursor.eat(Key::For) || cursor.eat(Key::Over) || cursor.eat(Key::Times);
    if let (Some(Literal::Slashed(number @ 1.., part)), true) =
        (cursor.peek()?.literal, is_named && cursor.lexicon.habits.is_british)
    {
        let unit = [(7, TimeUnit::Day), (52, TimeUnit::Week), (12, TimeUnit::Month)]
            .into_iter()
            .find(|(known, _)| *known == part)?
            .1;
        cursor.skip();
        return cursor.found(Fact::Length { span: Extent::Exactly(Span::new(number, unit)), is_bare: false });
    }
    let is_most = is_named && cursor.eat(Key::Most);
    let span = cursor.spans()?;
    // In "3x2 bis 5 Tage", the 2 is the dose.
    if !is_named && span.exact().is_none() && matches!(cursor.last_fact(), Some(Fact::Times { .. })) {
        return None;
    }
    let span = if is_most { Extent::UpTo(*span.last()) } else { span };
    let is_bare = !(cursor.eat(Key::Long) || is_named);
    if is_bare && cursor.lexicon.habits.is_british {
        // "2d" may be 2 drops.
        cursor.previous().filter(|unit| unit.at.len() > 1)?;
        // Practice software appends how long an issue lasts, which is no end.
        if is_bracketed && cursor.sees(Key::Close) {
            return cursor.found(Fact::Words { is_open: false });
        }
    }
    // "For 5 days a week" is a rhythm.
    let is_per = cursor.sees(Key::Per)
        || cursor.sees(Key::Every)
        || cursor.sees_any(|symbol| matches!(symbol, Symbol::Adverb(_)));
    let unit_after = |by| {
        cursor.ahead(by).and_then(|word| {
            word.symbols.iter().find_map(|symbol| match symbol {
                Symbol::Time(unit) | Symbol::Adverb(unit) => Some(*unit),
                _ => None,
            })
        })
    };
    if is_per && unit_after(0).or(unit_after(1)).or(unit_after(2)).is_some_and(|unit| unit > span.last().unit) {
        return None;
    }
    match span.last().cmp_day() {
        std::cmp::Ordering::Less if is_over => cursor.found(Fact::Duration(span)),
        std::cmp::Ordering::Less => None,
        _ => cursor.found(Fact::Length { span, is_bare }),
    }
}

/// "days 1 to 3", "from day 15"
pub fn numbered_days(cursor: &mut Cursor<'_>) -> Option<()> {
    let is_from = cursor.eat(Key::From);
    if !cursor.sees_any(|symbol| matches!(symbol, Symbol::Time(_))) {
        cursor.eat(Key::On);
    }
    cursor.time_unit().filter(|unit| *unit == TimeUnit::Day)?;
    cursor.eat(Key::From);
    let first = u64::from(cursor.digits()?);
    let last = cursor.maybe(|cursor| {
        (cursor.eat(Key::To) || cursor.eat(Key::Dash)).then_some(())?;
        cursor.digits().map(u64::from).filter(|last| (first..10_000).contains(last))
    });
    if cursor.sees_any(|symbol| matches!(symbol, Symbol::Unit(_) | Symbol::Key(Key::Times | Key::Dash))) {
        return None;
    }
    cursor.found(Fact::Days(first, last.or((!is_from).then_some(first))))
}

/// "a break of 7 days", "7 Tage Pause"
pub fn pause(cursor: &mut Cursor<'_>) -> Option<()> {
    cursor.eat(Key::For);
    let before = cursor.maybe(Cursor::spans);
    cursor.need(Key::Pause)?;
    let after = |cursor: &mut Cursor<'_>| {
        _ = cursor.eat(Key::For) || cursor.eat(Key::From) || cursor.eat(Key::Filler);
        cursor.spans()
    };
    let span = before.or_else(|| cursor.maybe(after));
    cursor.found(Fact::Pause(span))
}

/// "in cycles of 28 days", "start again with day 1"
pub fn repeat(cursor: &mut Cursor<'_>) -> Option<()> {
    if cursor.eat(Key::CycleOf) {
        let span = *cursor.spans()?.exact()?;
        return cursor.found(Fact::CycleOf(span));
    }
    cursor.need(Key::Repeat)?;
    cursor.maybe(|cursor| {
        [Key::From, Key::To, Key::Purpose].into_iter().any(|key| cursor.eat(key)).then_some(())?;
        cursor.time_unit().filter(|unit| *unit == TimeUnit::Day)?;
        cursor.digits().filter(|day| *day == 1)
    });
    cursor.found(Fact::Repeat)
}
