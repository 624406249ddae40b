//! The core of a sentence: how much, and when.

use chmed_model::{
    Amount, Extent, Span, TimeUnit,
    regimen::{Component, Dose, Pattern, Slot},
};

use super::group::Group;
use crate::words::{Role, Text, Voice, say};

/// A dose in words.
struct Said {
    text: Text,
    /// A ramp or a pause, which is a phrase rather than a noun and so follows its time.
    is_phrase: bool,
}

impl Voice<'_> {
    /// `is_not_daily` for a step of one day or an as-needed dose, where "every day" would mislead.
    pub(super) fn schedule(&self, group: &Group<'_>, is_not_daily: bool) -> Text {
        let (first, rhythm) = (group.first(), group.rhythm());
        let timing = &first.timing;
        let mut intakes: Vec<_> = group
            .components
            .iter()
            .flat_map(|(component, rhythm)| rhythm.slots.iter().map(|slot| (*slot, *component)))
            .collect();
        intakes.sort_by_key(|(slot, _)| (slot.nominal_time(), *slot));
        let once_in = |cycle| self.frequency(Some(Extent::Exactly(1)), Some(Extent::Exactly(cycle)));
        let every = |cycle| self.every(Extent::Exactly(cycle));
        match rhythm.pattern {
            Pattern::Unstated => self.said(first).text,
            Pattern::Once if intakes.is_empty() => self.lead("once", say!(self, "one-time"), first, false),
            Pattern::Once => {
                self.timed("timed", say!(self, if intakes.len() == 1 { "one-time" } else { "one-day" }), &intakes)
            }
            Pattern::OnDates if intakes.is_empty() => {
                self.lead("rare", self.dates(&timing.dates), first, timing.dates.len() > 1)
            }
            Pattern::OnDates => self.timed("timed", self.dates(&timing.dates), &intakes),
            Pattern::Fixed { cycle } if timing.days.named() > 0 => self.on_days(cycle, first, &intakes),
            Pattern::Fixed { cycle } if is_not_daily && cycle == Span::DAY => self.intakes(&intakes),
            // "Every week in the morning" could be read as every morning.
            Pattern::Fixed { cycle } if cycle.unit <= TimeUnit::Day => self.timed("timed", every(cycle), &intakes),
            Pattern::Fixed { cycle } if cycle.amount == Amount::ONE && intakes.len() == 1 => {
                self.timed("timed", once_in(cycle), &intakes)
            }
            Pattern::Fixed { cycle } => self.timed("timed", say!(self, "on-one-day", cycle = &every(cycle)), &intakes),
            Pattern::Spread { times, per } if intakes.is_empty() => self.spread(times, per, first),
            Pattern::Spread { times, per } => {
                self.timed("timed-each", self.frequency(Some(times), Some(per)), &intakes)
            }
            Pattern::OnDays { cycle, times, per } => {
                let days = say!(self, "cycle-and-days", cycle = &every(cycle), days = &self.days(&timing.days, false));
                say!(self, "headed", head = &days, text = &self.spread(times, per, first))
            }
            Pattern::Irregular { frequency, period } => self.irregular(group, self.frequency(frequency, period)),
            _ => self.irregular(group, self.frequency(timing.frequency, timing.period)),
        }
    }

    fn said(&self, component: &Component) -> Said {
        let Some(dose) = &component.dose else { return Said { text: Text::default(), is_phrase: false } };
        // Away from the dose, a restatement could be read as a daily total.
        let restated = |text: Text, other| say!(self, "with-words", text = &text, words = &self.restatement(other));
        let text = component.restatements.iter().fold(self.dose(dose), restated);
        match (dose, component.duration) {
            (Dose::Ramp { .. }, Some(over)) => Said {
                text: say!(self, "ramp-over", span = &self.spans(over, Role::Over), ramp = &text),
                is_phrase: true,
            },
            (Dose::Ramp { .. }, None) => Said { text, is_phrase: true },
            _ if component.is_pause() => Said { text: say!(self, "dose-of-zero", dose = &text), is_phrase: true },
            _ => Said { text, is_phrase: false },
        }
    }

    /// A schedule with one dose after or before it. `is_repeated` where the dose is for each of several intakes.
    fn lead(&self, id: &str, schedule: Text, component: &Component, is_repeated: bool) -> Text {
        let dose = self.said(component);
        if dose.text.is_empty() {
            return schedule;
        }
        say!(self, id, schedule = &schedule, dose = &dose.text, each = is_repeated && !dose.is_phrase)
    }

    fn spread(&self, times: Extent<u64>, per: Extent<Span>, component: &Component) -> Text {
        let is_noun = matches!(&component.dose, Some(Dose::Amount(extent)) if extent.last().unit.is_some())
            && !component.is_pause();
        let id = match times {
            _ if per.last().cmp_day().is_gt() || !is_noun => "rare",
            Extent::UpTo(_) => "at-most",
            _ => "often",
        };
        self.lead(id, self.frequency(Some(times), Some(per)), component, times != Extent::Exactly(1))
    }

    fn on_days(&self, cycle: Span, first: &Component, intakes: &[(Slot, &Component)]) -> Text {
        let days = &first.timing.days;
        let is_repeated = days.named() > 1;
        if cycle == Span::new(1_u32, TimeUnit::Week) && !is_repeated && intakes.len() <= 1 {
            let once = self.frequency(Some(Extent::Exactly(1)), Some(Extent::Exactly(cycle)));
            let mut schedule = say!(self, "once-on-day", once = &once, day = &self.days(days, false));
            if let [(slot, _)] = intakes {
                schedule = say!(self, "days-and-time", days = &schedule, when = &self.when(*slot, first));
            }
            return self.lead("rare", schedule, first, false);
        }
        let schedule =
            say!(self, "cycle-and-days", cycle = &self.every(Extent::Exactly(cycle)), days = &self.days(days, false));
        match intakes {
            [] => self.lead("on-days", schedule, first, is_repeated),
            [(slot, _)] => self.lead(
                "on-days",
                say!(self, "days-and-time", days = &schedule, when = &self.when(*slot, first)),
                first,
                is_repeated,
            ),
            _ => self.timed("timed-on-days", schedule, intakes),
        }
    }

    /// An offset belongs to the qualifying event, where there is one.
    fn when(&self, slot: Slot, component: &Component) -> Text {
        let timing = &component.timing;
        self.slot(slot, timing.offset.filter(|_| timing.rhythm().qualifiers.is_empty()))
    }

    fn timed(&self, id: &str, schedule: Text, intakes: &[(Slot, &Component)]) -> Text {
        say!(self, id, schedule = &schedule, intakes = &self.intakes(intakes))
    }

    fn intakes(&self, intakes: &[(Slot, &Component)]) -> Text {
        let is_same = |(_, a): &(Slot, &Component), (_, b): &(Slot, &Component)| {
            (&a.dose, a.duration) == (&b.dose, b.duration) && (self.punctuation.joins_equal_doses || a.dose.is_none())
        };
        let runs = intakes.chunk_by(is_same).filter_map(|run| {
            let when = self.list(run.iter().map(|(slot, component)| self.when(*slot, component)));
            let dose = self.said(run.first()?.1);
            Some(match dose.is_phrase {
                _ if dose.text.is_empty() => when,
                true => say!(self, "intake-phrase", when = &when, dose = &dose.text),
                false => say!(self, "intake", when = &when, dose = &dose.text, each = run.len() > 1),
            })
        });
        self.list(runs)
    }

    /// Statements that add up to no one reading are repeated side by side.
    fn irregular(&self, group: &Group<'_>, frequency: Text) -> Text {
        let (first, rhythm) = (group.first(), group.rhythm());
        let timing = &first.timing;
        let events = timing.events.iter().map(|event| self.event(*event, timing.offset));
        let mut when = self.list(events.chain(timing.times.iter().map(|time| self.clock(*time))));
        if when.is_empty() {
            when = self.list(rhythm.slots.iter().map(|slot| self.slot(*slot, None)));
        }
        let mut schedule = frequency;
        self.add_clause(&mut schedule, &self.days(&timing.days, true));
        self.add_clause(&mut schedule, &when);
        self.lead("rare", schedule, first, true)
    }
}
