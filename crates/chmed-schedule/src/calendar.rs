use std::ops::Range;

use chmed_model::{
    Diagnostic, Extent, Moment, NaiveDate, NaiveDateTime, Precision, Regimen,
    regimen::{Aspect, Component, Days, Halt, Pattern, Reach, Repeat, Round, Stint},
};
use itertools::Itertools;

use crate::{Intake, Window, Zone, beat::Beat, rules, window::midnight};

/// The most intakes that a schedule should list, and the most steps that a count walks through.
pub const MAX_INTAKES: u64 = 1_000_000;

/// How long people may take to begin a course.
const DAYS_TO_BEGIN: i64 = 30;

/// A window holds more than [`MAX_INTAKES`] intakes or steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("these days hold more than the limit of 1,000,000 intakes")]
#[non_exhaustive]
pub struct TooManyIntakes;

/// Why a dosage, or a part of it, has no intakes on a calendar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Unscheduled {
    /// It is stopped, on hold or not to be taken.
    Halted,
    /// It is taken only when needed.
    AsNeeded,
    /// It has a least interval rather than times.
    Interval,
    /// It is given in words.
    FreeText,
    /// Nothing says when or how often.
    NoTiming,
    /// The frequency, period, count or length is a range. Only the intakes that are certain are listed.
    Range,
    /// Its statements add up to no one reading, or a date names no day.
    Unclear,
    /// It follows a step that has no end.
    AfterOpenStep,
    /// Another record replaces it, or says the same.
    Superseded,
    /// Records of one treatment disagree, and it cannot be told which counts.
    Undecided,
    /// It shares its slot with a dose for another condition.
    Alternative,
    /// It is the record of a dose that was given.
    Given,
}

impl Unscheduled {
    /// A stable name, such as `as-needed`.
    pub const fn code(self) -> &'static str {
        match self {
            Self::Halted => "halted",
            Self::AsNeeded => "as-needed",
            Self::Interval => "interval",
            Self::FreeText => "free-text",
            Self::NoTiming => "no-timing",
            Self::Range => "range",
            Self::Unclear => "unclear",
            Self::AfterOpenStep => "after-open-step",
            Self::Superseded => "superseded",
            Self::Undecided => "undecided",
            Self::Alternative => "alternative",
            Self::Given => "given",
        }
    }

    fn halted(halt: Halt) -> Self {
        match halt {
            Halt::Superseded => Self::Superseded,
            Halt::Undecided => Self::Undecided,
            Halt::Given => Self::Given,
            _ => Self::Halted,
        }
    }
}

/// A regimen with a start, on the patient's clock.
#[derive(Clone, Debug)]
pub struct Calendar {
    pub(crate) regimen: Regimen,
    start: NaiveDateTime,
}

/// A stint, and the part of it that lies inside the regimen's dates.
pub(crate) type Run<'a> = (Stint<'a>, Range<NaiveDateTime>);

fn is_range<T: PartialEq>(extent: Option<Extent<T>>) -> bool {
    extent.is_some_and(|extent| extent.exact().is_none())
}

impl Calendar {
    /// `start` is the first day of a regimen that names none.
    pub fn new(regimen: &Regimen, start: NaiveDate, zone: Zone) -> Self {
        let mut regimen = regimen.factored();
        let mut bounds = std::mem::take(&mut regimen.bounds);
        let timings = regimen.components_mut().map(|component| &mut component.timing);
        let own = timings
            .flat_map(|timing| timing.bounds.start.iter_mut().chain(&mut timing.bounds.end).chain(&mut timing.dates));
        own.chain(&mut bounds.start).chain(&mut bounds.end).for_each(|moment| zone.localise(moment));
        // "Since 2015" names no day, but a daily dose does not depend on which it was.
        let is_daily = |component: &Component| {
            component.timing.rhythm().per_cycle().is_none_or(|(_, cycle)| cycle.whole_days() == Some(1))
        };
        if regimen.is_steady() && regimen.components().all(is_daily) {
            bounds.start.take_if(|since| since.precision() < Precision::Day && since.local_end() <= midnight(start));
        }
        regimen.bounds = bounds;
        Self { start: regimen.start().map_or(midnight(start), Moment::local), regimen }
    }

    /// The intakes on these days, in order. The iterator is lazy, and its cost does not depend on how long ago the
    /// regimen began. To refuse an absurd number of them first, use [`count`](Self::count).
    pub fn intakes(&self, window: Window) -> impl Iterator<Item = Intake<'_>> {
        self.rounds(window, Reach::Shortest).take(self.certain_rounds()).flat_map(move |round| {
            // Intakes at the same time keep the order of their components.
            let beats = self
                .listed(&round)
                .enumerate()
                .map(|(index, beat)| beat.intakes(window.range()).map(move |intake| (intake, index)));
            let merged =
                beats.collect::<Vec<_>>().into_iter().kmerge_by(|a, b| (a.0.order(), a.1) < (b.0.order(), b.1));
            merged.map(|(intake, _)| intake)
        })
    }

    /// The number of intakes on these days, without listing them. It fails past [`MAX_INTAKES`].
    pub fn count(&self, window: Window) -> Result<u64, TooManyIntakes> {
        self.check_steps(window)?;
        let mut total = 0_u64;
        for round in self.rounds(window, Reach::Shortest).take(self.certain_rounds()) {
            total = self.listed(&round).fold(total, |total, beat| total.saturating_add(beat.count(&window.range())));
            if total > MAX_INTAKES {
                return Err(TooManyIntakes);
            }
        }
        Ok(total)
    }

    /// Why some or all of the regimen is not among the intakes; empty if all of it is.
    pub fn unscheduled(&self) -> Vec<Unscheduled> {
        let mut reasons: Vec<_> = self.regimen.components().filter_map(|component| self.reason(component)).collect();
        reasons.extend(self.regimen.halt.map(Unscheduled::halted));
        reasons.extend(self.first_open_step().map(|_| Unscheduled::Range));
        reasons.extend(self.has_unplaced_steps().then_some(Unscheduled::AfterOpenStep));
        reasons.into_iter().sorted().dedup().collect()
    }

    /// Whether intakes that are listed before the window may, by the patient's choice, fall into it.
    pub fn has_earlier_choice(&self, window: Window) -> bool {
        self.rounds(window, Reach::Shortest)
            .take(1)
            .any(|round| self.listed(&round).any(|beat| beat.still_open(&window.range()) > 0))
    }

    /// Notes on what was assumed.
    pub fn notes(&self) -> Vec<Diagnostic> {
        let has_time = self.regimen.start().is_some_and(|start| start.precision() == Precision::Time);
        let rounds = self.regimen.timeline(self.start, Reach::Shortest).take(usize::from(!has_time));
        let hourly = rounds.flat_map(|round| round.stints).find(|stint| {
            self.reason(stint.component).is_none()
                && Beat::new(stint, stint.start..stint.start, Reach::Shortest).is_some_and(|beat| beat.is_hourly())
        });
        let note = |stint: Stint<'_>| {
            stint.component.origin.flag(
                Aspect::Period,
                &rules::HOURS_FROM_MIDNIGHT,
                "no start time is given, so the hours count from 00:00",
            )
        };
        hourly.map(note).into_iter().chain(self.late_start()).collect()
    }

    /// A course with no start is begun on the first day asked for, though it may be long over.
    fn late_start(&self) -> Option<Diagnostic> {
        let regimen = &self.regimen;
        let issued = regimen.issued.as_ref().filter(|_| regimen.start().is_none() && regimen.halt.is_none())?;
        let is_course = !regimen.is_steady() && !regimen.is_reserve() && regimen.bounds.end.is_none();
        let end = regimen.end_from(issued.local()).filter(|_| is_course)?;
        let message = format!(
            "this course was issued on {} and names no start; it is begun on {}",
            issued.local().date(),
            self.start.date()
        );
        ((self.start - end).num_days() > DAYS_TO_BEGIN)
            .then(|| regimen.origin.flag(Aspect::Whole, &rules::START_ASSUMED, message))
    }

    /// The days of the whole course at its longest; `None` if it has no end.
    pub fn course(&self) -> Option<Window> {
        let mut timeline = self.regimen.timeline(self.start, Reach::Longest);
        let own_end = match (self.regimen.repeat, timeline.round_length()) {
            _ if self.regimen.halt.is_some() => Some(self.start),
            (Repeat::UntilEnd, _) => None,
            (Repeat::Times(times), Some(length)) => {
                length.checked_mul(times.get().into()).and_then(|length| length.after(self.start))
            }
            (Repeat::Times(times), None) if u64::from(times.get()) > MAX_INTAKES => None,
            _ => timeline.by_ref().last().and_then(|round| round.end),
        };
        let end = own_end.into_iter().chain(self.regimen.bounds.end.as_ref().map(Moment::local_end)).min()?;
        let starts =
            self.regimen.components().filter_map(|component| Some(component.timing.bounds.start.as_ref()?.local()));
        Some(Window::covering(starts.fold(self.start, NaiveDateTime::min), end))
    }

    pub(crate) fn has_unplaced_steps(&self) -> bool {
        self.regimen
            .timeline(self.start, Reach::Shortest)
            .next()
            .is_some_and(|round| round.placed_steps < self.regimen.steps.len())
    }

    /// Why a component has no intakes.
    pub(crate) fn reason(&self, component: &Component) -> Option<Unscheduled> {
        let timing = &component.timing;
        let rhythm = timing.rhythm();
        let bounds = [&self.regimen.bounds, &timing.bounds]
            .into_iter()
            .flat_map(|bounds| bounds.start.iter().chain(&bounds.end));
        let is_unclear = bounds.chain(&timing.dates).any(|date| date.precision() < Precision::Day)
            || (rhythm.code_adds && timing.code.as_ref().is_some_and(|code| code.known.is_some()))
            || (timing.dates.len() > usize::from(timing.bounds.start.is_none()) && rhythm.pattern != Pattern::OnDates)
            || timing.period.iter().chain(&timing.length).any(|span| span.last().stride().is_none())
            || (rhythm.count.is_some()
                && matches!(&timing.days, Days::OfMonth(days) if days.iter().any(|day| day.get() > 28)));
        let has_words = component.text.is_some()
            || component.directions.instruction.is_some()
            || self.regimen.directions.instruction.is_some();
        Some(match rhythm.pattern {
            _ if self.regimen.halt.is_some() => return self.regimen.halt.map(Unscheduled::halted),
            _ if component.is_pause() => return None,
            _ if self.regimen.is_as_needed(component) => Unscheduled::AsNeeded,
            _ if component.is_alternative => Unscheduled::Alternative,
            _ if timing.min_gap.is_some() => Unscheduled::Interval,
            Pattern::Unstated if component.text.is_some() || (has_words && component.dose.is_none()) => {
                Unscheduled::FreeText
            }
            Pattern::Unstated => Unscheduled::NoTiming,
            _ if is_unclear => Unscheduled::Unclear,
            Pattern::Spread { times, per } | Pattern::OnDays { times, per, .. }
                if is_range(Some(times)) || is_range(Some(per)) =>
            {
                Unscheduled::Range
            }
            Pattern::OnDays { .. } if rhythm.per_cycle().is_none() => Unscheduled::Unclear,
            Pattern::Irregular { .. } => Unscheduled::Unclear,
            _ => return None,
        })
    }

    /// The first step whose end is a range. What follows it has no certain dates.
    pub(crate) fn first_open_step(&self) -> Option<usize> {
        let is_open = |component: &Component| is_range(component.timing.length) || is_range(component.timing.count);
        self.regimen.steps.iter().position(|step| is_range(step.length) || step.components.iter().any(is_open))
    }

    fn certain_rounds(&self) -> usize {
        if self.first_open_step().is_some() { 1 } else { usize::MAX }
    }

    fn listed<'a>(&'a self, round: &Round<'a>) -> impl Iterator<Item = Beat<'a>> {
        let last_step = self.first_open_step().unwrap_or(usize::MAX);
        let runs = self
            .runs(round)
            .filter(move |(stint, _)| stint.step <= last_step && self.reason(stint.component).is_none());
        let stated_start = self.regimen.bounds.start.as_ref().filter(|start| start.time().is_some()).map(Moment::local);
        runs.filter_map(move |(stint, bounds)| {
            let mut beat = Beat::new(&stint, bounds, Reach::Shortest)?;
            beat.stated_start = stated_start;
            Some(beat)
        })
    }

    /// The components of a round that give a dose.
    pub(crate) fn runs<'a>(&self, round: &Round<'a>) -> impl Iterator<Item = Run<'a>> {
        let bounds = &self.regimen.bounds;
        let is_later_round = round.start > self.start;
        let earliest = bounds
            .start
            .as_ref()
            .map(Moment::local)
            .max(is_later_round.then_some(round.start))
            .unwrap_or(NaiveDateTime::MIN);
        let latest = bounds.end.as_ref().map_or(NaiveDateTime::MAX, Moment::local_end);
        let dosed = round.stints.iter().filter(|stint| !stint.component.is_pause());
        dosed.map(move |stint| (*stint, stint.start.max(earliest)..stint.end.map_or(latest, |end| end.min(latest))))
    }

    /// The rounds that touch the window.
    pub(crate) fn rounds(&self, window: Window, reach: Reach) -> impl Iterator<Item = Round<'_>> {
        let Range { start, end } = window.range();
        let end = self.regimen.bounds.end.as_ref().map_or(end, |last| last.local_end().min(end));
        let mut timeline = self.regimen.timeline(self.start, reach);
        let is_repeated = self.regimen.repeat != Repeat::Once;
        if is_repeated && self.first_open_step().is_none() {
            timeline.skip_to(start);
        }
        timeline.take_while(move |round| !is_repeated || round.start < end)
    }

    /// Refuses at once what would take too long to walk through.
    pub(crate) fn check_steps(&self, window: Window) -> Result<(), TooManyIntakes> {
        let mut timeline = self.regimen.timeline(self.start, Reach::Shortest);
        let from = if timeline.round_length().is_some() { window.range().start.max(self.start) } else { self.start };
        let length = timeline
            .next()
            .and_then(|round| Some((round.end? - round.start).num_seconds()))
            .filter(|seconds| *seconds > 0);
        let rounds =
            u64::try_from(length.map_or(0, |length| (window.range().end - from).num_seconds() / length)).unwrap_or(0);
        let rounds = match self.regimen.repeat {
            Repeat::Once => 0,
            Repeat::Times(times) => rounds.min(times.get().into()),
            Repeat::UntilEnd => rounds,
        };
        if rounds.saturating_mul(self.regimen.components().count().max(self.regimen.steps.len()) as u64) > MAX_INTAKES {
            Err(TooManyIntakes)
        } else {
            Ok(())
        }
    }
}
