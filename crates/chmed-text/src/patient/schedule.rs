//! The core of a sentence: how much, and when.

use chmed_model::{
    Amount, Extent, Span, TimeUnit,
    codes::{Event, Measure},
    regimen::{Component, Dose, Pattern, Slot},
};

use super::{
    act::{Act, Verb, measure},
    group::Group,
};
use crate::{
    catalog::Arg,
    words::{Role, Text, Voice, say, squeezed},
};

/// What the core needs to know about its surroundings.
#[derive(Clone, Copy)]
pub(super) struct Frame<'a> {
    pub act: &'a Act,
    pub is_as_needed: bool,
    pub is_one_day: bool,
    /// Nothing else of this product is taken.
    pub is_whole: bool,
    pub has_siblings: bool,
}

pub(super) type Intake<'a> = (Slot, &'a Component);

/// A dose in words.
struct Said {
    text: Text,
    /// A ramp or a pause, which is a phrase rather than a noun and so follows its time.
    is_phrase: bool,
    /// It says that it is for each of several intakes.
    says_each: bool,
}

/// For how many intakes a dose stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Times {
    One,
    /// Several in a day, where a dose of 1 cannot be taken for a total.
    Often,
    /// One on each of several days.
    Days,
    Several,
}

impl Voice<'_> {
    pub(super) fn schedule(&self, group: &Group<'_>, frame: Frame<'_>) -> Text {
        let (first, rhythm) = (group.first(), group.rhythm());
        let timing = &first.timing;
        let mut intakes: Vec<Intake<'_>> = Vec::new();
        for (component, rhythm) in &group.components {
            intakes.extend(rhythm.slots.iter().map(|slot| (*slot, *component)));
        }
        intakes.sort_by_key(|(slot, _)| (slot.nominal_time(), *slot));
        let timed =
            |id, schedule: Text| say!(self, id, schedule = &schedule, intakes = &self.intakes(&intakes, frame.act));
        let every = |cycle| self.every(Extent::Exactly(cycle));
        match rhythm.pattern {
            Pattern::Unstated if let Some((amount, period)) = first.total() => {
                let dose = self.spoken(&amount, Role::Plain);
                say!(self, "total", dose = &dose, unit = Arg::Key(period.unit.name()), most = frame.is_as_needed)
            }
            // Beside a limit, a dose could be read as the low end of a range.
            Pattern::Unstated if !first.limits.per_period.is_empty() => self.said(first, Times::Often, frame.act).text,
            Pattern::Unstated => self.said(first, Times::One, frame.act).text,
            Pattern::Once if intakes.is_empty() => {
                self.lead("once", say!(self, "one-time"), first, Times::One, frame.act)
            }
            Pattern::Once if intakes.len() == 1 => timed("once-timed", say!(self, "one-time")),
            Pattern::Once => timed("rare-timed", say!(self, "one-day")),
            Pattern::OnDates if intakes.is_empty() => {
                let times = if timing.dates.len() > 1 { Times::Several } else { Times::One };
                self.lead("rare", self.dates(&timing.dates), first, times, frame.act)
            }
            Pattern::OnDates => timed("rare-timed", self.dates(&timing.dates)),
            Pattern::Fixed { cycle } if timing.days.named() > 0 => self.on_days(cycle, first, &intakes, frame),
            Pattern::Fixed { .. }
                if group.is_daily() && frame.is_as_needed && intakes.len() == 1 && !frame.is_one_day =>
            {
                let mut text = self.intakes(&intakes, frame.act);
                self.add_clause(&mut text, &self.frequency(Some(Extent::UpTo(1)), Some(Extent::Exactly(Span::DAY))));
                text
            }
            Pattern::Fixed { .. } if group.is_daily() && (frame.is_one_day || frame.is_as_needed) => {
                self.intakes(&intakes, frame.act)
            }
            Pattern::Fixed { .. } if group.is_daily() => {
                self.each_day(&intakes, frame.act).unwrap_or_else(|| timed("timed", every(Span::DAY)))
            }
            Pattern::Fixed { cycle } if cycle.unit <= TimeUnit::Day => {
                timed("rare-timed", self.only(every(cycle), cycle, frame))
            }
            // "Every week in the morning" could be read as every morning.
            Pattern::Fixed { cycle } if intakes.len() == 1 => {
                timed("rare-timed", self.only(self.once_in(cycle), cycle, frame))
            }
            Pattern::Fixed { cycle } => timed("rare-timed", self.only(self.one_day_in(cycle), cycle, frame)),
            Pattern::Spread { times, per } if intakes.is_empty() => self.spread(times, per, first, frame),
            Pattern::Spread { times, per } => timed("timed-each", self.frequency(Some(most(times, frame)), Some(per))),
            Pattern::OnDays { cycle, times, per } => {
                // "Twice a day" could be read as every day.
                let text = if per == Extent::Exactly(Span::DAY) {
                    let schedule = say!(self, "on-such-a-day", times = &self.times(most(times, frame)));
                    self.lead("at-most", schedule, first, Times::Often, frame.act)
                } else {
                    self.spread(times, per, first, frame)
                };
                say!(self, "headed", head = &self.named_days(cycle, &timing.days, None, frame), text = &text)
            }
            Pattern::Irregular { frequency, period } => {
                self.irregular(group, self.frequency(frequency, period), frame.act)
            }
            _ => self.irregular(group, self.frequency(timing.frequency, timing.period), frame.act),
        }
    }

    pub(super) fn once_in(&self, cycle: Span) -> Text {
        let frequency = self.frequency(Some(Extent::Exactly(1)), Some(Extent::Exactly(cycle)));
        if cycle.amount == Amount::ONE {
            frequency
        } else {
            say!(self, "once-every", every = &frequency, span = &self.span(cycle, Role::Every))
        }
    }

    pub(super) fn one_day_in(&self, cycle: Span) -> Text {
        if cycle == Span::new(1_u32, TimeUnit::Week) {
            return say!(self, "one-day-a-week");
        }
        say!(self, "on-one-day", cycle = &self.every(Extent::Exactly(cycle)))
    }

    /// A weekly dose that is taken daily can kill, so where nothing else is taken it says "only".
    pub(super) fn only(&self, schedule: Text, cycle: Span, frame: Frame<'_>) -> Text {
        let is_weekly_or_rarer = cycle.nominal_seconds() >= Span::new(1_u32, TimeUnit::Week).nominal_seconds();
        if frame.is_whole && !frame.is_as_needed && is_weekly_or_rarer {
            say!(self, "only", schedule = &schedule)
        } else {
            schedule
        }
    }

    fn said(&self, component: &Component, times: Times, act: &Act) -> Said {
        let phrase = |text| Said { text, is_phrase: true, says_each: false };
        let restated = |mut text: Text| {
            // Away from the dose, a restatement could be read as a daily total.
            for other in &component.restatements {
                text = say!(self, "with-words", text = &text, words = &self.restatement(other));
            }
            text
        };
        let extent = match (&component.dose, component.duration) {
            (Some(ramp @ Dose::Ramp { .. }), Some(over)) => {
                return phrase(say!(
                    self,
                    "ramp-over",
                    span = &self.spans(over, Role::Over),
                    ramp = &restated(self.dose(ramp))
                ));
            }
            (Some(ramp @ Dose::Ramp { .. }), None) => return phrase(restated(self.dose(ramp))),
            (Some(zero), _) if component.is_pause() => {
                return phrase(say!(self, "dose-of-zero", dose = &restated(self.dose(zero))));
            }
            (Some(Dose::Amount(extent)), _) => Some(extent),
            (None, _) => None,
        };
        let exact = extent.and_then(Extent::exact);
        let is_one = exact.is_some_and(|exact| exact.amount == Amount::ONE)
            && measure(component).is_some_and(Measure::is_counted);
        let each = match times {
            _ if extent.is_none() => "no",
            Times::One if act.is_each_side && exact.is_some() => "one",
            Times::One => "no",
            Times::Often | Times::Days if is_one => "one",
            Times::Days if exact.is_some() => "days",
            _ if exact.is_none() => "range",
            _ => "several",
        };
        let role = match each {
            "one" | "several" | "days" => Role::Each,
            _ if act.kind.is_some() => Role::Object,
            _ => Role::Plain,
        };
        let dose = extent.map(|extent| restated(self.spoken(extent, role))).unwrap_or_default();
        let text = match each {
            "no" if act.is_silent() => dose,
            _ => {
                squeezed(&say!(self, "dose", verb = &act.verb, dose = &dose, place = &act.place, each = Arg::Key(each)))
            }
        };
        Said { text, is_phrase: false, says_each: matches!(each, "range" | "several") }
    }

    /// A schedule with one dose after or before it.
    pub(super) fn lead(&self, id: &str, schedule: Text, component: &Component, times: Times, act: &Act) -> Text {
        let dose = self.said(component, times, act);
        if dose.text.is_empty() || schedule.is_empty() {
            return schedule + &dose.text;
        }
        say!(self, id, schedule = &schedule, dose = &dose.text, each = dose.says_each)
    }

    fn spread(&self, stated: Extent<u64>, per: Extent<Span>, component: &Component, frame: Frame<'_>) -> Text {
        let is_rare = per.last().cmp_day().is_gt();
        // "Every 4 to 6 hours" is a limit already.
        let times = if per.exact().is_some() { most(stated, frame) } else { stated };
        let is_once = *times.last() == 1 && times.high().is_some();
        if frame.is_one_day && times == Extent::Exactly(1) && component.dose.is_some() {
            return self.said(component, Times::One, frame.act).text;
        }
        let mut schedule = self.frequency(Some(times), Some(per));
        if let (Some(cycle), Extent::Exactly(1)) = (per.exact(), times) {
            if cycle.unit > TimeUnit::Day {
                schedule = self.once_in(*cycle);
            }
            schedule = self.only(schedule, *cycle, frame);
        }
        let is_noun = frame.act.kind.is_some()
            || (matches!(&component.dose, Some(Dose::Amount(extent)) if extent.last().unit.is_some())
                && !component.is_pause());
        let (id, repeated) = match times {
            _ if is_rare || !is_noun => ("rare", Times::Several),
            Extent::UpTo(_) | Extent::Between(..) => ("at-most", Times::Often),
            _ => ("often", Times::Often),
        };
        self.lead(id, schedule, component, if is_once { Times::One } else { repeated }, frame.act)
    }

    /// An offset belongs to the qualifying event, where there is one.
    pub(super) fn when(&self, slot: Slot, component: &Component) -> Text {
        let timing = &component.timing;
        self.slot(slot, timing.offset.filter(|_| timing.rhythm().qualifiers.is_empty()))
    }

    /// "1 tablet every morning"
    fn each_day(&self, intakes: &[Intake<'_>], act: &Act) -> Option<Text> {
        let [(Slot::Event(event @ (Event::Morning | Event::Evening | Event::Night), None), component)] = intakes else {
            return None;
        };
        let dose = self.said(component, Times::One, act);
        if component.timing.offset.is_some() || dose.is_phrase {
            return None;
        }
        let when = self.name("event", event.code(), "daily");
        Some(if dose.text.is_empty() {
            when
        } else {
            say!(self, "intake", when = &when, dose = &dose.text, clock = false)
        })
    }

    pub(super) fn intakes(&self, intakes: &[Intake<'_>], act: &Act) -> Text {
        let is_same = |(_, a): &Intake<'_>, (_, b): &Intake<'_>| {
            (&a.dose, a.duration) == (&b.dose, b.duration) && (self.punctuation.joins_equal_doses || a.dose.is_none())
        };
        let runs: Vec<_> = intakes.chunk_by(is_same).collect();
        // One verb stands for all doses, and then they are its objects.
        let objects = Act { kind: act.kind.map(|_| Verb::Give), ..Act::default() };
        let say_run = |run: &&[Intake<'_>]| {
            let when = self.list(run.iter().map(|(slot, component)| self.when(*slot, component)));
            let times = if run.len() > 1 { Times::Several } else { Times::One };
            match self.said(run[0].1, times, if runs.len() == 1 { act } else { &objects }) {
                dose if dose.text.is_empty() => when,
                dose if dose.is_phrase => say!(self, "intake-phrase", when = &when, dose = &dose.text),
                dose => {
                    say!(self, "intake", when = &when, dose = &dose.text, clock = matches!(run[0].0, Slot::Clock(_)))
                }
            }
        };
        // The "and" within a run must not be taken for that between two.
        let ends_in_half = || {
            let last = runs.last().and_then(|run| run[0].1.dose.as_ref()?.exact());
            last.is_some_and(|dose| dose.amount < chmed_model::Amount::ONE)
        };
        let list = if runs.iter().any(|run| run.len() > 1) || (self.punctuation.keeps_halves_apart && ends_in_half()) {
            compact_str::CompactStringExt::join_compact(runs.iter().map(say_run), &self.punctuation.list)
        } else {
            self.list(runs.iter().map(say_run))
        };
        if runs.len() == 1 || act.is_silent() {
            return list;
        }
        let form = if act.kind == Some(Verb::Take) { "take" } else { "" };
        let args = [("verb", (&act.verb).into()), ("place", (&act.place).into()), ("intakes", (&list).into())];
        squeezed(&self.inflect("intakes-with-verb", form, &args))
    }

    /// Statements that add up to no one reading are repeated side by side.
    fn irregular(&self, group: &Group<'_>, frequency: Text, act: &Act) -> Text {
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
        self.lead("rare", schedule, first, Times::Several, act)
    }
}

/// The frequency of a dose that is taken when needed is the most that is allowed.
fn most(times: Extent<u64>, frame: Frame<'_>) -> Extent<u64> {
    match times {
        Extent::Exactly(times) if frame.is_as_needed => Extent::UpTo(times),
        _ => times,
    }
}
