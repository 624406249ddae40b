//! The intakes of one component while it runs. Cycles are numbered, so any of them is reached in one jump.

use std::ops::Range;

use chmed_model::{
    Extent, NaiveDate, NaiveDateTime, Span, Stride, TimeOfDay, TimeUnit,
    regimen::{Component, Days, Pattern, Reach, Slot, Stint},
};
use chrono::{Datelike, TimeDelta};

use crate::{Intake, window::midnight};

const DAY: u64 = 86_400;

/// Equal intakes, so that a frequency of a billion costs nothing until it is listed.
#[derive(Clone, Copy)]
struct Batch<'a> {
    intake: Intake<'a>,
    times: u64,
    /// The moment that decides whether it is inside the stint.
    at: NaiveDateTime,
}

#[derive(Clone)]
pub struct Beat<'a> {
    stint: Stint<'a>,
    component: &'a Component,
    pattern: Pattern,
    slots: Vec<Slot>,
    /// `None` for what does not recur.
    cycle: Option<Stride>,
    /// How often the slots occur on each day of a cycle.
    times: u64,
    count: Option<u64>,
    /// Cycles count from here.
    origin: NaiveDateTime,
    /// Intakes are kept inside this.
    bounds: Range<NaiveDateTime>,
    /// The regimen's start, if it names a time. A single dose at that moment has that time.
    pub stated_start: Option<NaiveDateTime>,
}

impl<'a> Beat<'a> {
    /// `reach` picks the fewest intakes that the ranges allow, or the most. `None` where there is no such number.
    pub fn new(stint: &Stint<'a>, bounds: Range<NaiveDateTime>, reach: Reach) -> Option<Self> {
        let rhythm = stint.component.timing.rhythm();
        let stride = |span: Span| span.stride().filter(|stride| *stride != Stride::default());
        let period = |per: Extent<Span>| stride(*if reach == Reach::Shortest { per.high() } else { per.low() }?);
        let (cycle, times) = match rhythm.pattern {
            Pattern::Once | Pattern::OnDates => (None, 1),
            Pattern::Fixed { cycle } => (Some(stride(cycle)?), 1),
            Pattern::Spread { times, per } => (Some(period(per)?), reach.of(times, 0)?),
            Pattern::OnDays { cycle, times, per } => {
                (Some(stride(cycle)?), reach.of(times, 0)?.saturating_mul(DAY.div_ceil(period(per)?.seconds.max(1))))
            }
            _ => return None,
        };
        let mut slots = rhythm.slots;
        slots.sort_by_key(|slot| (slot.nominal_time(), *slot));
        let count = rhythm.count.and_then(|count| reach.of(count, 0));
        Some(Self {
            stint: *stint,
            component: stint.component,
            pattern: rhythm.pattern,
            slots,
            cycle,
            times,
            count,
            origin: stint.start,
            bounds,
            stated_start: None,
        })
    }

    /// Whether the times follow from the start alone, as in "every 8 hours".
    pub fn is_hourly(&self) -> bool {
        let Pattern::Spread { per, .. } = self.pattern else { return false };
        let is_from_a_time = per.last().unit < TimeUnit::Day && self.starts_within_a_day();
        self.slots.is_empty()
            && self.times == 1
            && self.cycle.is_some_and(|cycle| cycle.seconds % DAY != 0 || is_from_a_time)
    }

    fn starts_within_a_day(&self) -> bool {
        self.origin != midnight(self.origin.date())
    }

    /// Whether the patient chooses the days: several intakes in a cycle that is more than one date.
    fn is_choice(&self) -> bool {
        let spans_dates = |cycle: Stride| {
            cycle.months > 0 || cycle.seconds > DAY || (cycle.seconds == DAY && self.starts_within_a_day())
        };
        matches!(self.pattern, Pattern::Spread { .. }) && self.times > 1 && self.cycle.is_some_and(spans_dates)
    }

    /// The same with no end to its count, for doses that may be used up at any time.
    pub fn uncounted(self) -> Self {
        Self { count: None, ..self }
    }

    /// The intakes that are listed before the window, but that the patient may leave until it.
    pub fn still_open(&self, window: &Range<NaiveDateTime>) -> u64 {
        let index = self.cycle_at(window.start);
        let earlier = (index..index + 2)
            .filter(|_| self.is_choice() && !window.is_empty())
            .flat_map(|index| self.cycle_within(index, &(NaiveDateTime::MIN..window.start)));
        earlier.filter(|batch| batch.intake.until >= Some(window.start.date())).map(|batch| batch.times).sum()
    }

    fn cycle_start(&self, index: u64) -> Option<NaiveDateTime> {
        match self.cycle {
            Some(cycle) => self.stint.after(cycle.checked_mul(index)?),
            None => (index == 0).then_some(self.origin),
        }
    }

    /// The number of the cycle in which `moment` lies, or one less.
    fn cycle_at(&self, moment: NaiveDateTime) -> u64 {
        let months = i64::from(moment.year() - self.origin.year()) * 12 + i64::from(moment.month())
            - i64::from(self.origin.month())
            - 1;
        match self.cycle {
            Some(Stride { months: 0, seconds }) => {
                u64::try_from((moment - self.origin).num_seconds()).unwrap_or(0) / seconds
            }
            Some(cycle) => u64::try_from(months).unwrap_or(0) / cycle.months,
            None => 0,
        }
    }

    /// The cycles that can have an intake in the window.
    fn cycles(&self, window: &Range<NaiveDateTime>) -> Range<u64> {
        let first = self.cycle_at(window.start.max(self.bounds.start)).saturating_sub(1);
        let last = self.cycle_at(window.end.min(self.bounds.end)).saturating_add(3);
        let counted = self.count.map_or(u64::MAX, |count| count.div_ceil(self.per_cycle().max(1)).saturating_add(1));
        first..last.min(if self.times == 0 { 0 } else { counted })
    }

    fn per_cycle(&self) -> u64 {
        self.times
            .saturating_mul(self.slots.len().max(1) as u64)
            .saturating_mul(self.component.timing.days.named().max(1))
    }

    /// The moments at which the days of a cycle begin, as far as the bounds are concerned.
    fn days(&self, index: u64) -> Vec<NaiveDateTime> {
        let Some(start) = self.cycle_start(index) else { return Vec::new() };
        let timing = &self.component.timing;
        let each_day = || start.date().iter_days().map(|date| date.and_time(start.time()));
        match &timing.days {
            _ if self.pattern == Pattern::OnDates => {
                let mut dates: Vec<_> = timing.dates.iter().map(|date| date.local()).collect();
                dates.sort();
                dates
            }
            Days::OfWeek(days) => each_day().take(7).filter(|day| days.contains(&day.weekday())).collect(),
            Days::OfMonth(days) => {
                let months = self.cycle.and_then(|cycle| cycle.months.checked_mul(index)?.checked_add(1));
                let end = months.and_then(|months| self.stint.after(Stride { months, seconds: 0 }));
                each_day()
                    .take_while(|day| Some(*day) < end)
                    .filter(|day| days.iter().any(|named| named.get() == day.day()))
                    .collect()
            }
            _ => vec![start],
        }
    }

    /// Every intake of one cycle, whether or not it is inside the bounds.
    fn whole_cycle(&self, index: u64) -> Vec<Batch<'a>> {
        let is_choice = self.is_choice();
        let cycle = self.cycle_start(index).zip(self.cycle_start(index + 1)).filter(|_| is_choice);
        let until = cycle.map(|(_, end)| last_day(end.min(self.bounds.end)));
        // Three a week must not become three on the one day that is left of a week.
        let days = |last: NaiveDate| cycle.map_or(0, |(start, _)| (last - start.date()).num_days().unsigned_abs() + 1);
        let is_one_a_day = cycle.is_some_and(|(start, end)| (end - start).num_days().unsigned_abs() >= self.times);
        let times = until.filter(|_| is_one_a_day).map_or(self.times, |until| self.times.min(days(until)));
        let mut batches = Vec::new();
        for day in self.days(index) {
            let timing = &self.component.timing;
            let mut stated = timing.dates.iter().chain(&timing.bounds.start).filter(|_| self.cycle.is_none());
            let names_time = self.is_hourly()
                || (self.cycle.is_none() && self.stated_start == Some(day))
                || stated.any(|date| date.time().is_some() && date.local() == day);
            let own_time = names_time.then(|| Slot::Clock(TimeOfDay::from(day.time())));
            for slot in self.slots.iter().copied().map(Some).chain(self.slots.is_empty().then_some(own_time)) {
                // A single dose is on its first day even if that day starts later.
                let time = slot.and_then(Slot::nominal_time).filter(|_| self.pattern != Pattern::Once && !is_choice);
                let intake = Intake { date: day.date(), until, slot, component: self.component };
                batches.push(Batch { intake, times, at: time.map_or(day, |time| day.date().and_time(time.time())) });
            }
        }
        batches
    }

    /// The intakes of one cycle inside the bounds, the count and the window.
    fn cycle_within(&self, index: u64, window: &Range<NaiveDateTime>) -> Vec<Batch<'a>> {
        let mut batches = self.whole_cycle(index);
        if let Some(count) = self.count {
            // What the first cycle has before the start does not count.
            let missed: u64 =
                self.whole_cycle(0).iter().filter(|batch| batch.at < self.origin).map(|batch| batch.times).sum();
            let mut left = count.saturating_add(missed).saturating_sub(index.saturating_mul(self.per_cycle()));
            for batch in &mut batches {
                batch.times = batch.times.min(left);
                left -= batch.times;
            }
        }
        batches.retain(|batch| self.bounds.contains(&batch.at) && window.contains(&midnight(batch.intake.date)));
        batches
    }

    pub fn intakes(self, window: Range<NaiveDateTime>) -> impl Iterator<Item = Intake<'a>> {
        let batches = self.cycles(&window).flat_map(move |index| self.cycle_within(index, &window));
        batches.flat_map(|batch| std::iter::repeat_n(batch.intake, batch.times.try_into().unwrap_or(usize::MAX)))
    }

    /// The number of intakes. Only the cycles at the two edges are looked at; those between are multiplied.
    pub fn count(&self, window: &Range<NaiveDateTime>) -> u64 {
        const EDGE: u64 = 6;
        let walk = |cycles: Range<u64>| {
            cycles
                .flat_map(|index| self.cycle_within(index, window))
                .fold(0_u64, |sum, batch| sum.saturating_add(batch.times))
        };
        let Range { start, end } = self.cycles(window);
        let is_uneven =
            matches!(&self.component.timing.days, Days::OfMonth(days) if days.iter().any(|day| day.get() > 28));
        if is_uneven || end.saturating_sub(start) <= 2 * EDGE {
            return walk(start..end);
        }
        let between = (end - start - 2 * EDGE).saturating_mul(self.per_cycle());
        between.saturating_add(walk(start..start + EDGE)).saturating_add(walk(end - EDGE..end))
    }
}

/// The last day of a stretch that ends just before `end`.
pub fn last_day(end: NaiveDateTime) -> NaiveDate {
    end.checked_sub_signed(TimeDelta::seconds(1)).unwrap_or(end).date()
}
