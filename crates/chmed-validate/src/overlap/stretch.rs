//! The days and slots in which one dose is due.

use chmed_model::{
    Moment, NaiveDate, NaiveDateTime, Regimen, Span,
    regimen::{AsNeeded, Component, Days, Pattern, Reach, Repeat, Rhythm, Slot, Term},
};
use chrono::{Datelike, TimeDelta};

/// Two rhythms that have not met after a year and a bit are taken never to meet.
const DAYS_TRIED: usize = 400;

/// One component from its first moment to its last.
pub struct Stretch<'a> {
    pub start: NaiveDateTime,
    pub end: NaiveDateTime,
    component: &'a Component,
    rhythm: Rhythm,
    as_needed: &'a AsNeeded,
    site: Option<&'a Term>,
    /// Where the steps repeat: the days of a round, and of this step in it.
    round: Option<(i64, i64)>,
}

impl<'a> Stretch<'a> {
    /// Those of a regimen, which begins at `origin` if it names no start.
    pub fn all(regimen: &'a Regimen, origin: NaiveDateTime) -> Vec<Self> {
        let start = regimen.start().map_or(origin, Moment::local);
        let last = regimen.end_from(start).unwrap_or(NaiveDateTime::MAX);
        let Some(round) = regimen.timeline(start, Reach::Longest).next() else { return Vec::new() };
        let round_days = round.end.map(|end| (end - start).num_days()).filter(|_| regimen.repeat != Repeat::Once);
        let mut stretches = Vec::new();
        for stint in round.stints {
            let component = stint.component;
            let (rhythm, own_end) = (component.timing.rhythm(), stint.end.unwrap_or(NaiveDateTime::MAX));
            let as_needed = component.directions.as_needed.or(&regimen.directions.as_needed);
            let has_amount = component.dose.is_some() || component.rate.is_some();
            let is_timed = rhythm.pattern != Pattern::Unstated || component.rate.is_some() || as_needed.is_yes();
            let stretch = Self {
                start: stint.start.max(start),
                end: if round_days.is_some() { last } else { own_end.min(last) },
                round: round_days.map(|days| (days.max(1), (own_end - stint.start).num_days().max(1))),
                site: component.directions.site.as_ref().or(regimen.directions.site.as_ref()),
                component,
                rhythm,
                as_needed,
            };
            if has_amount && is_timed && !component.is_pause() && stretch.start < stretch.end {
                stretches.push(stretch);
            }
        }
        stretches
    }

    pub fn meets(&self, other: &Self) -> bool {
        // A reserve is meant to stand beside a fixed dose, and the left eye is not the right.
        let is_same_kind = match (self.as_needed, other.as_needed) {
            (AsNeeded::Yes(own), AsNeeded::Yes(others)) => own == others,
            (own, others) => own.is_yes() == others.is_yes(),
        };
        if !is_same_kind || self.site.zip(other.site).is_some_and(|(own, others)| own != others) {
            return false;
        }
        let (start, end) = (self.start.max(other.start), self.end.min(other.end));
        let slots = self.shared_slots(other);
        let is_inside = |date: NaiveDate, slot: &Option<Slot>| match slot.and_then(Slot::nominal_time) {
            Some(time) => (start..end).contains(&date.and_time(time.time())),
            // With no time of day, a change within a day is no overlap.
            None => end - start >= TimeDelta::hours(1),
        };
        let days = start.date().iter_days().take(if slots.is_empty() { 0 } else { DAYS_TRIED });
        days.take_while(|date| NaiveDateTime::from(*date) < end)
            .any(|date| self.is_due(date) && other.is_due(date) && slots.iter().any(|slot| is_inside(date, slot)))
    }

    /// Whether it is due whenever `other` is, which begins no earlier.
    pub fn covers(&self, other: &Self) -> bool {
        let is_in_step = self.start == other.start || (self.round.is_none() && self.cycle_days() == Some(1));
        is_in_step
            && self.end >= other.end
            && (&self.rhythm, self.round, self.site) == (&other.rhythm, other.round, other.site)
            && (&self.component.timing.days, &self.component.timing.dates)
                == (&other.component.timing.days, &other.component.timing.dates)
    }

    /// `None` stands for any time.
    fn shared_slots(&self, other: &Self) -> Vec<Option<Slot>> {
        match (&self.rhythm.slots[..], &other.rhythm.slots[..]) {
            ([], []) => vec![None],
            (named, []) | ([], named) => named.iter().copied().map(Some).collect(),
            (own, others) => own
                .iter()
                .copied()
                .filter(|own| others.iter().any(|slot| is_same_slot(*own, *slot)))
                .map(Some)
                .collect(),
        }
    }

    fn cycle(&self) -> Option<Span> {
        match self.rhythm.pattern {
            Pattern::Fixed { cycle } | Pattern::OnDays { cycle, .. } => Some(cycle),
            Pattern::Spread { times, per } if times.exact() == Some(&1) => per.exact().copied(),
            _ => None,
        }
    }

    fn cycle_days(&self) -> Option<u64> {
        self.cycle().map_or(Some(1), Span::whole_days)
    }

    /// Where the days are the patient's choice, or unclear, any day may be one.
    fn is_due(&self, date: NaiveDate) -> bool {
        let (timing, first) = (&self.component.timing, self.start.date());
        let mut day = (date - first).num_days();
        if let Some((round, length)) = self.round {
            day %= round;
            if day >= length {
                return false;
            }
        }
        let day = day.unsigned_abs();
        let days = self.cycle().and_then(Span::whole_days).unwrap_or(1).max(1);
        let months = self.cycle().and_then(Span::stride).map_or(0, |stride| stride.months);
        let month = (i64::from(date.year() - first.year()) * 12 + i64::from(date.month()) - i64::from(first.month()))
            .unsigned_abs();
        match (self.rhythm.pattern, &timing.days) {
            (Pattern::OnDates, _) => timing.dates.iter().any(|listed| listed.local().date() == date),
            (_, Days::OfWeek(named)) => named.contains(&date.weekday()) && day % days < 7,
            (_, Days::OfMonth(named)) => named.iter().any(|named| named.get() == date.day()),
            _ if self.as_needed.is_yes() => true,
            (Pattern::Once, _) => day == 0,
            _ if months > 0 => date.day() == first.day() && month.is_multiple_of(months),
            _ => day.is_multiple_of(days),
        }
    }
}

fn is_same_slot(a: Slot, b: Slot) -> bool {
    match (a, b) {
        (Slot::Clock(a), Slot::Clock(b)) => a == b,
        (Slot::Clock(time), Slot::Event(event, _)) | (Slot::Event(event, _), Slot::Clock(time)) => {
            event.can_be_at(time)
        }
        (Slot::Event(a, _), Slot::Event(b, _)) => {
            // "In the morning" holds "before breakfast", but noon does not hold the afternoon.
            let holds = |part: chmed_model::codes::Event, other: chmed_model::codes::Event| {
                let is_inside = !other.is_part_of_day() || other.code().starts_with(part.code());
                part.as_segment().is_some() && part.segment() == other.segment() && is_inside
            };
            a == b || holds(a, b) || holds(b, a)
        }
    }
}
