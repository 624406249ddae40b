use chrono::{Datelike, NaiveDateTime, NaiveTime};

use super::{Component, Pattern, Regimen, Repeat, Step};
use crate::{Extent, Moment, Span, Stride};

/// Which end of a range of lengths or counts is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Reach {
    /// The lower end; nothing, where there is none.
    Shortest,
    /// The upper end; no end, where there is none.
    Longest,
}

impl Reach {
    /// This end of a range. `least` stands in for a missing lower end.
    pub fn of<T: Copy>(self, extent: Extent<T>, least: T) -> Option<T> {
        match self {
            Self::Shortest => Some(extent.low().copied().unwrap_or(least)),
            Self::Longest => extent.high().copied(),
        }
    }
}

/// The time during which one component runs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[doc(hidden)]
pub struct Stint<'a> {
    /// The index of its step.
    pub step: usize,
    /// The component.
    pub component: &'a Component,
    /// Its first moment, from which its cycles count.
    pub start: NaiveDateTime,
    /// The first moment after it. The regimen's own end date is not applied.
    pub end: Option<NaiveDateTime>,
    cursor: Cursor,
}

impl Stint<'_> {
    /// The moment this far after its start. A start that was clamped to 28 February leads on to 31 March.
    pub fn after(&self, stride: Stride) -> Option<NaiveDateTime> {
        self.cursor.plus(stride)?.moment()
    }

    /// Whether months count from a later day of the month than its start shows.
    pub fn is_clamped(&self) -> bool {
        self.start.day() != self.cursor.base.day()
    }
}

/// One pass through the steps.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[doc(hidden)]
pub struct Round<'a> {
    /// Its first moment.
    pub start: NaiveDateTime,
    /// The components that could be placed.
    pub stints: Vec<Stint<'a>>,
    /// The first moment after it.
    pub end: Option<NaiveDateTime>,
    /// How many steps could be placed: those after a step with no end cannot.
    pub placed_steps: usize,
}

/// A position that remembers added months, so that 31 January and two single months give 31 March.
#[derive(Clone, Copy, Debug)]
struct Cursor {
    base: NaiveDateTime,
    months: u64,
}

impl Cursor {
    fn at(base: NaiveDateTime) -> Self {
        Self { base, months: 0 }
    }

    fn moment(self) -> Option<NaiveDateTime> {
        Stride { months: self.months, seconds: 0 }.after(self.base)
    }

    fn plus(self, stride: Stride) -> Option<Self> {
        let months = self.months.checked_add(stride.months)?;
        if stride.seconds == 0 {
            return Some(Self { months, ..self });
        }
        Stride { months, ..stride }.after(self.base).map(Self::at)
    }
}

/// The rounds of a regimen on the wall-clock calendar, without end if it repeats until its end date.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Timeline<'a> {
    regimen: &'a Regimen,
    reach: Reach,
    cursor: Option<Cursor>,
    rounds_left: u64,
}

impl Regimen {
    /// Lays the steps out from `start`.
    #[doc(hidden)]
    pub fn timeline(&self, start: NaiveDateTime, reach: Reach) -> Timeline<'_> {
        let rounds_left = match self.repeat {
            Repeat::Once => 1,
            Repeat::Times(times) => times.get().into(),
            Repeat::UntilEnd => u64::MAX,
        };
        Timeline { regimen: self, reach, cursor: Some(Cursor::at(start)), rounds_left }
    }
}

impl Timeline<'_> {
    /// The length of every round, where that is all months or all seconds.
    pub fn round_length(&self) -> Option<Stride> {
        let mut strides = self.regimen.steps.iter().map(|step| self.stride(step.length?));
        let total = strides.try_fold(Stride::default(), |total, stride| total.checked_add(stride?))?;
        ((total.months == 0) != (total.seconds == 0)).then_some(total)
    }

    /// Passes over rounds that end by `moment`, in one jump where all rounds are alike.
    pub fn skip_to(&mut self, moment: NaiveDateTime) {
        let jump = || {
            let (length, cursor) = (self.round_length()?, self.cursor?);
            let from = cursor.moment()?;
            let months =
                i64::from(moment.year() - from.year()) * 12 + i64::from(moment.month()) - i64::from(from.month()) - 1;
            let rounds = match length.months {
                0 => u64::try_from((moment - from).num_seconds()).ok()? / length.seconds,
                size => u64::try_from(months).ok()? / size,
            };
            let rounds = rounds.min(self.rounds_left);
            Some((cursor.plus(length.checked_mul(rounds)?), self.rounds_left - rounds))
        };
        if let Some(jumped) = jump() {
            (self.cursor, self.rounds_left) = jumped;
        }
    }

    fn stride(&self, length: Extent<Span>) -> Option<Stride> {
        self.reach.of(length, Span::new(0_u32, length.last().unit))?.stride()
    }

    /// Where a component ends by its own word. Doses that are taken as needed may be used up at any time.
    fn own_end(&self, stint: &Stint<'_>) -> Option<NaiveDateTime> {
        let Stint { component, start, .. } = *stint;
        let timing = &component.timing;
        let rhythm = timing.rhythm();
        let day_after = |moment: NaiveDateTime| Some(moment.date().succ_opt()?.and_time(NaiveTime::MIN));
        let by_pattern = match rhythm.pattern {
            Pattern::OnDates => timing.dates.iter().map(Moment::local).max().and_then(day_after),
            _ if self.regimen.is_as_needed(component) => None,
            Pattern::Once => day_after(start),
            _ => rhythm.count.zip(rhythm.per_cycle()).and_then(|(count, (intakes, cycle))| {
                stint.after(cycle.stride()?.checked_mul(self.reach.of(count, 0)?.div_ceil(intakes.max(1)))?)
            }),
        };
        let by_length = timing.length.and_then(|length| stint.after(self.stride(length)?));
        let by_date = timing.bounds.end.as_ref().map(Moment::local_end);
        // A single dose "for 3 days" still takes its 3 days before the next step.
        let by_pattern = by_pattern.filter(|_| rhythm.count.is_some() || (by_length.is_none() && by_date.is_none()));
        [by_pattern, by_length, by_date].into_iter().flatten().min()
    }
}

impl<'a> Timeline<'a> {
    /// Places the components of one step, and gives its end.
    fn place(&self, index: usize, step: &'a Step, cursor: Cursor, stints: &mut Vec<Stint<'a>>) -> Option<Cursor> {
        let first = stints.len();
        for component in &step.components {
            let timing = &component.timing;
            let own_start = timing
                .bounds
                .start
                .as_ref()
                .map(Moment::local)
                .or_else(|| timing.dates.iter().map(Moment::local).min());
            let cursor = own_start.map_or(cursor, Cursor::at);
            let stint = Stint { step: index, component, start: cursor.moment()?, end: None, cursor };
            stints.push(Stint { end: self.own_end(&stint), ..stint });
        }
        let stints = &mut stints[first..];
        let end = match step.length {
            Some(length) => cursor.plus(self.stride(length)?)?,
            None => {
                // What is taken as needed and names no end lasts until the next step.
                let has_next = index + 1 < self.regimen.steps.len();
                let leads =
                    |stint: &&Stint| stint.end.is_some() || !has_next || !self.regimen.is_as_needed(stint.component);
                let ends: Option<Vec<_>> = stints.iter().filter(leads).map(|stint| stint.end).collect();
                Cursor::at(ends?.into_iter().max()?)
            }
        };
        let until = end.moment()?;
        stints.iter_mut().for_each(|stint| stint.end = Some(stint.end.map_or(until, |own| own.min(until))));
        Some(end)
    }
}

impl<'a> Iterator for Timeline<'a> {
    type Item = Round<'a>;

    fn next(&mut self) -> Option<Round<'a>> {
        self.rounds_left = self.rounds_left.checked_sub(1)?;
        let start = self.cursor?.moment()?;
        let mut round = Round { start, stints: Vec::new(), end: None, placed_steps: 0 };
        for (index, step) in self.regimen.steps.iter().enumerate() {
            let Some(cursor) = self.cursor.or_else(|| own_start(step).map(Cursor::at)) else { break };
            let first = round.stints.len();
            self.cursor = self.place(index, step, cursor, &mut round.stints);
            round.placed_steps += 1;
            // A step with no end of its own lasts until the next one says that it begins.
            if let (None, Some(next)) = (self.cursor, self.regimen.steps.get(index + 1).and_then(own_start)) {
                round.stints[first..].iter_mut().for_each(|stint| stint.end = stint.end.or(Some(next)));
            }
        }
        round.end = self.cursor.and_then(Cursor::moment);
        if round.end.is_none_or(|end| end <= start) {
            self.rounds_left = 0;
        }
        Some(round)
    }
}

/// The earliest start of a step, if all its components have one.
fn own_start(step: &Step) -> Option<NaiveDateTime> {
    step.components.iter().map(|component| component.timing.bounds.start.as_ref().map(Moment::local)).min()?
}
