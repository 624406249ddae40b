//! How often.

use chmed_model::{Amount, Extent, Span, TimeUnit};

use compact_str::ToCompactString;

use super::{Role, Text, Voice, number::plural_count, say};
use crate::catalog::Arg;

impl Voice<'_> {
    /// "once", "2 to 3 times", "at most 4 times"
    pub fn times(&self, times: Extent<u64>) -> Text {
        let last = *times.last();
        let id = match times {
            Extent::Exactly(_) => "times",
            Extent::Between(..) => "times-between",
            Extent::UpTo(_) => "times-up-to",
            Extent::AtLeast(_) => "times-at-least",
            Extent::Below(_) => return self.times(Extent::UpTo(last.saturating_sub(1))),
            Extent::Above(_) => return self.times(Extent::AtLeast(last.saturating_add(1))),
        };
        let (low, number) = (times.low().unwrap_or(&last).to_compact_string(), last.to_compact_string());
        let args = [("low", (&low).into()), ("number", (&number).into()), ("count", plural_count(last.into()))];
        self.inflect(id, self.style_form(), &args)
    }

    /// "every day", "every 4 to 6 hours"
    pub fn every(&self, period: Extent<Span>) -> Text {
        let unit = Arg::Key(period.last().unit.name());
        if is_one(period) {
            return self.inflect("every-one", self.style_form(), &[("unit", unit)]);
        }
        if !self.is_clinical() && period.exact().is_some_and(|span| *span == Span::new(2_u32, TimeUnit::Day)) {
            return say!(self, "every-other-day");
        }
        say!(self, "every", span = &self.spans(period, Role::Every), unit = unit)
    }

    /// "twice a day", "every 8 hours", "3 times every 2 weeks"
    pub fn frequency(&self, times: Option<Extent<u64>>, period: Option<Extent<Span>>) -> Text {
        let times = times
            .map(|times| times.exact().filter(|_| !self.is_clinical()).map_or(times, |exact| Extent::Exactly(*exact)));
        let period = period.map(|period| {
            period.exact().filter(|_| !self.is_clinical()).map_or(period, |exact| Extent::Exactly(*exact))
        });
        match (times, period) {
            (None, None) => Text::default(),
            (Some(times), None) => self.times(times),
            (Some(times), Some(period)) if is_one(period) => {
                say!(self, "times-per-one", times = &self.times(times), unit = Arg::Key(period.last().unit.name()))
            }
            (None | Some(Extent::Exactly(1)), Some(period)) => self.every(period),
            (Some(Extent::UpTo(1)), Some(period)) if !self.is_clinical() => {
                let unit = Arg::Key(period.last().unit.name());
                say!(
                    self,
                    "at-most-every",
                    every = &say!(self, "every", span = &self.spans(period, Role::Every), unit = unit)
                )
            }
            (Some(times), Some(period)) => {
                let span = self.spans(period, Role::Within);
                say!(self, "times-per", times = &self.times(times), span = &span)
            }
        }
    }
}

fn is_one(period: Extent<Span>) -> bool {
    matches!(period, Extent::Exactly(span) if span.amount == Amount::ONE)
}
