use super::Term;
use crate::{
    DayOfMonth, Extent, Moment, Period, Span, TimeOfDay, Weekday,
    codes::{Event, Shorthand},
};

/// When a dose is given, as it was stated. [`rhythm`](Self::rhythm) works out what that amounts to.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Timing {
    /// The number of administrations in a period: Monday, Wednesday and Friday in a week is 3.
    pub frequency: Option<Extent<u64>>,
    /// The period of the frequency.
    pub period: Option<Extent<Span>>,
    /// The days on which it is given.
    pub days: Days,
    /// The clock times.
    pub times: Vec<TimeOfDay>,
    /// The parts of the day, meals and other events.
    pub events: Vec<Event>,
    /// The time before or after the events.
    pub offset: Option<Span>,
    /// The least time between two administrations.
    pub min_gap: Option<Span>,
    /// Single dates on which it is given.
    pub dates: Vec<Moment>,
    /// An abbreviation for the timing.
    pub code: Option<Term<Shorthand>>,
    /// The number of administrations in all.
    pub count: Option<Extent<u64>>,
    /// How long it goes on.
    pub length: Option<Extent<Span>>,
    /// The dates between which it goes on.
    pub bounds: Period,
}

impl Timing {
    /// So many administrations in each period.
    pub fn every(frequency: u64, period: Span) -> Self {
        Self { frequency: Some(Extent::Exactly(frequency)), period: Some(Extent::Exactly(period)), ..Self::default() }
    }
}

/// The days on which a dose is given.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Days {
    /// None are named.
    #[default]
    Any,
    /// Days of the week.
    OfWeek(Vec<Weekday>),
    /// Days of the month.
    OfMonth(Vec<DayOfMonth>),
}

impl Days {
    /// How many are named.
    pub fn named(&self) -> u64 {
        match self {
            Self::Any => 0,
            Self::OfWeek(days) => days.len() as u64,
            Self::OfMonth(days) => days.len() as u64,
        }
    }
}
