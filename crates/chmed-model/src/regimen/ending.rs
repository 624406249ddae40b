//! When a regimen is over.

use super::{Reach, Regimen, Repeat};
use crate::{Moment, NaiveDateTime};

impl Regimen {
    /// The first wall-clock moment after it at its longest, if it begins at `start`; `None` if it has no end.
    pub fn end_from(&self, start: NaiveDateTime) -> Option<NaiveDateTime> {
        let mut timeline = self.timeline(start, Reach::Longest);
        let own = match self.repeat {
            Repeat::Once => timeline.next().and_then(|round| round.end),
            Repeat::Times(times) => {
                timeline.round_length().and_then(|length| length.checked_mul(times.get().into())?.after(start))
            }
            Repeat::UntilEnd => None,
        };
        own.into_iter().chain(self.bounds.end.as_ref().map(Moment::local_end)).min()
    }

    /// Whether it is the same from day to day or week to week, so that its start only says from when it holds.
    pub fn is_steady(&self) -> bool {
        let ([step], Repeat::Once) = (&self.steps[..], self.repeat) else { return false };
        let is_steady = |component: &super::Component| {
            let timing = &component.timing;
            let is_single = matches!(timing.rhythm().pattern, super::Pattern::Once | super::Pattern::OnDates);
            timing.length.is_none() && timing.count.is_none() && !is_single
        };
        step.length.is_none() && step.components.iter().all(is_steady)
    }

    /// Lets it end just before `moment`, unless it is over by then.
    pub fn end_before(&mut self, moment: &Moment) {
        let end = match self.start() {
            Some(start) => self.end_from(start.local()),
            None => self.bounds.end.as_ref().map(Moment::local_end),
        };
        if end.is_none_or(|end| end > moment.local()) {
            self.bounds.end = Some(moment.just_before());
        }
    }
}
