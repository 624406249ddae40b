//! The posology types. Every object keeps the members that it has no field for in `extra`.

use std::num::NonZeroU32;

use super::{DetailKind, TimedKind};
use crate::{
    Amount, DayOfMonth, Period, Span, TimeOfDay, TimeUnit, Weekday,
    codes::{DaySegment, Meal},
    wire::Extra,
};

/// When and how much of a medicament is taken.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Posology {
    /// `dtFrom` and `dtTo`.
    pub bounds: Period,
    /// `inRes`: whether it is taken only when needed.
    pub in_reserve: Option<bool>,
    /// `po`: the doses and their timing.
    pub detail: Detail,
    /// `relMeal`
    pub meal: Option<Meal>,
    /// `unit`, as written. The list is open; see [`Measure`](crate::codes::Measure).
    pub unit: Option<String>,
    /// `appInstr`: free text on how to take it.
    pub instruction: Option<String>,
    /// `roa`, as written. The list is open; see [`Route`](crate::codes::Route).
    pub route: Option<String>,
    /// `moa`, as written. The list is open; see [`Method`](crate::codes::Method).
    pub method: Option<String>,
    /// All other members.
    pub extra: Extra,
}

impl Posology {
    /// A posology with nothing but its detail.
    pub fn new(detail: Detail) -> Self {
        let (bounds, extra) = Default::default();
        Self {
            bounds,
            in_reserve: None,
            detail,
            meal: None,
            unit: None,
            instruction: None,
            route: None,
            method: None,
            extra,
        }
    }
}

/// A posology detail.
#[derive(Clone, Debug, PartialEq)]
pub enum Detail {
    /// `t` 1
    Daily(Daily),
    /// `t` 2
    FreeText(FreeText),
    /// `t` 3
    Single(Single),
    /// `t` 4
    Cyclic(Cyclic),
    /// `t` 5
    Sequence(Sequence),
}

/// The Swiss scheme of four doses a day.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Daily {
    /// `ds`: morning, noon, evening and night.
    pub doses: [Amount; 4],
    /// All other members.
    pub extra: Extra,
}

/// Dosing in words.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FreeText {
    /// `text`
    pub text: String,
    /// All other members.
    pub extra: Extra,
}

impl FreeText {
    /// Stands for "no dosage is given", in a posology that has only dates, a route or the like.
    pub(crate) const NONE: &str = "-";

    pub(crate) fn words(&self) -> Option<String> {
        (self.text != Self::NONE).then(|| self.text.clone())
    }
}

/// One application.
#[derive(Clone, Debug, PartialEq)]
pub struct Single {
    /// `tdo`
    pub timed: TimedDosage,
    /// All other members.
    pub extra: Extra,
}

/// Applications that recur.
#[derive(Clone, Debug, PartialEq)]
pub struct Cyclic {
    /// `cyDu` and `cyDuU`
    pub cycle: Duration,
    /// `tdo`
    pub timed: TimedDosage,
    /// `tdpc`: how often the timed dosage occurs in a cycle, or with an Interval may occur; 1 if absent.
    pub per_cycle: Option<NonZeroU32>,
    /// All other members.
    pub extra: Extra,
}

/// Steps that follow each other, and then begin again.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sequence {
    /// `sos`
    pub steps: Vec<SequenceStep>,
    /// All other members.
    pub extra: Extra,
}

/// A PosologySequence, or without a detail a Pause.
#[derive(Clone, Debug, PartialEq)]
pub struct SequenceStep {
    /// `du` and `duU`
    pub length: Duration,
    /// `po`
    pub detail: Option<Detail>,
    /// All other members.
    pub extra: Extra,
}

/// A whole number of time units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Duration {
    /// How many.
    pub count: NonZeroU32,
    /// Of which unit.
    pub unit: TimeUnit,
}

impl From<Duration> for Span {
    fn from(duration: Duration) -> Self {
        Self::new(duration.count.get(), duration.unit)
    }
}

/// A dosage and when it is applied.
#[derive(Clone, Debug, PartialEq)]
#[expect(missing_docs, reason = "the variants name their fields")]
pub enum TimedDosage {
    /// `t` 1: `do`, at no stated time.
    DosageOnly { dosage: Dosage, extra: Extra },
    /// `t` 2: `ts`, at clock times.
    Times { applications: Vec<Application<TimeOfDay>>, extra: Extra },
    /// `t` 3: `ss`, in day segments.
    DaySegments { applications: Vec<Application<DaySegment>>, extra: Extra },
    /// `t` 4: `tdo` on the weekdays `wds`.
    WeekDays { days: Vec<Weekday>, timed: Box<TimedDosage>, extra: Extra },
    /// `t` 5: `tdo` on the days of the month `doms`.
    DaysOfMonth { days: Vec<DayOfMonth>, timed: Box<TimedDosage>, extra: Extra },
    /// `t` 6: `do`, at least `miDu` and `miDuU` apart.
    Interval { dosage: Dosage, min_gap: Duration, extra: Extra },
}

/// An ApplicationAtTime or an ApplicationInSegment.
#[derive(Clone, Debug, PartialEq)]
pub struct Application<At> {
    /// `dt` or `s`
    pub at: At,
    /// `do`
    pub dosage: Dosage,
    /// All other members.
    pub extra: Extra,
}

/// How much is applied.
#[derive(Clone, Debug, PartialEq)]
#[expect(missing_docs, reason = "the variants name their fields")]
pub enum Dosage {
    /// `t` 1: the amount `a`.
    Simple { amount: Amount, extra: Extra },
    /// `t` 2: rising from `aFrom` to `aTo` over `du` and `duU`.
    FromTo { from: Amount, to: Amount, over: Duration, extra: Extra },
    /// `t` 3: anything from `aMin` to `aMax`.
    Range { min: Amount, max: Amount, extra: Extra },
}

impl Detail {
    /// Its type.
    pub fn kind(&self) -> DetailKind {
        match self {
            Self::Daily(_) => DetailKind::Daily,
            Self::FreeText(_) => DetailKind::FreeText,
            Self::Single(_) => DetailKind::Single,
            Self::Cyclic(_) => DetailKind::Cyclic,
            Self::Sequence(_) => DetailKind::Sequence,
        }
    }

    /// The timed dosage of a Single or a Cyclic.
    pub fn timed(&self) -> Option<&TimedDosage> {
        match self {
            Self::Single(Single { timed, .. }) | Self::Cyclic(Cyclic { timed, .. }) => Some(timed),
            _ => None,
        }
    }

    /// Whether it names an amount, and so needs a unit.
    pub fn has_amount(&self) -> bool {
        match self {
            Self::FreeText(_) => false,
            Self::Sequence(sequence) => {
                sequence.steps.iter().filter_map(|step| step.detail.as_ref()).any(Self::has_amount)
            }
            _ => true,
        }
    }

    /// Dosing in words.
    pub fn free_text(text: impl Into<String>) -> Self {
        Self::FreeText(FreeText { text: text.into(), extra: Extra::default() })
    }
}

impl TimedDosage {
    /// Its type.
    pub fn kind(&self) -> TimedKind {
        match self {
            Self::DosageOnly { .. } => TimedKind::DosageOnly,
            Self::Times { .. } => TimedKind::Times,
            Self::DaySegments { .. } => TimedKind::DaySegments,
            Self::WeekDays { .. } => TimedKind::WeekDays,
            Self::DaysOfMonth { .. } => TimedKind::DaysOfMonth,
            Self::Interval { .. } => TimedKind::Interval,
        }
    }
}
