//! The statements of a text, in the order in which they were made.

use std::ops::Range;

use chmed_model::{
    Amount, DayOfMonth, Extent, NaiveDate, Span, Weekday,
    codes::{Advice, Event, Method, Route, Site},
    regimen::{Quantity, Slot, Unit},
};

#[derive(Debug)]
pub struct Declined {
    pub at: Range<usize>,
    pub cause: &'static str,
}

pub type Read<T> = Result<T, Declined>;

pub fn decline<T>(at: Range<usize>, cause: &'static str) -> Read<T> {
    Err(Declined { at, cause })
}

#[derive(Clone, Debug, PartialEq)]
pub struct Dose {
    pub amount: Extent<Amount>,
    pub unit: Option<Unit>,
    /// The same dose in another unit.
    pub restated: Option<Quantity>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Fact {
    Dose(Dose),
    Scheme([Amount; 4], Option<Unit>),
    /// The dose is for each intake.
    Each,
    /// The dose is for the whole period.
    InAll,
    Frequency(Extent<u64>, Extent<Span>),
    /// A frequency whose period stands elsewhere. `is_daily` where it is a day if none does.
    Times {
        times: Extent<u64>,
        is_daily: bool,
    },
    /// `may_be_total` for "a day" and "daily", where a dose beside it can be that of the whole period.
    Period {
        span: Extent<Span>,
        may_be_total: bool,
    },
    Slot(Slot, Option<Span>),
    Weekdays(Vec<Weekday>),
    DaysPerWeek(u64),
    DaysOfMonth(Vec<DayOfMonth>),
    Single,
    Count(u64),
    /// `is_bare` where no word such as "for" says that it is one.
    Length {
        span: Extent<Span>,
        is_bare: bool,
    },
    Duration(Extent<Span>),
    /// Numbered from 1.
    Days(u64, Option<u64>),
    From(NaiveDate),
    Until(NaiveDate),
    /// `None` for a limit on each dose.
    Limit(Quantity, Option<Span>),
    Gap(Span),
    AsNeeded(Vec<Range<usize>>),
    /// `is_plural` where it may mean every meal.
    Advice {
        advice: Advice,
        is_plural: bool,
    },
    /// "30 minutes before food"
    BesideMeal(Event, Span),
    Route(Route),
    Site(Site),
    Method(Method),
    /// Kept word for word. `is_open` where some of them are not listed.
    Words {
        is_open: bool,
    },
    Take,
    NotForEyes,
    Pause(Option<Extent<Span>>),
    Repeat,
    Cycles(u32),
    /// The length of all steps together.
    CycleOf(Span),
    Alternating,
    NextDay,
    Whole,
    Then,
    Also,
    And,
    Comma,
    Semicolon,
}

#[derive(Clone, Debug)]
pub struct Placed {
    pub fact: Fact,
    pub at: Range<usize>,
}

impl Placed {
    pub fn decline<T>(&self, cause: &'static str) -> Read<T> {
        decline(self.at.clone(), cause)
    }

    pub fn is_dose(&self) -> bool {
        matches!(self.fact, Fact::Dose(_) | Fact::Scheme(..))
    }

    /// Whether it says when.
    pub fn is_timing(&self) -> bool {
        use Fact::*;
        matches!(
            self.fact,
            Scheme(..)
                | Frequency(..)
                | Times { .. }
                | Period { .. }
                | Slot(..)
                | Weekdays(_)
                | DaysPerWeek(_)
                | DaysOfMonth(_)
                | Single
        )
    }

    pub fn is_separator(&self) -> bool {
        matches!(self.fact, Fact::And | Fact::Comma | Fact::Semicolon)
    }

    /// Whether it says how, and neither how much nor when.
    pub fn is_manner(&self) -> bool {
        matches!(self.fact, Fact::Route(_) | Fact::Site(_) | Fact::Method(_) | Fact::Words { .. } | Fact::Take)
    }
}

/// Sets a value that a text may state once, or again in the same way.
pub fn once<T: PartialEq>(slot: &mut Option<T>, value: T, placed: &Placed) -> Read<()> {
    if slot.as_ref().is_some_and(|earlier| *earlier != value) {
        return placed.decline("this contradicts what stands before it, or adds to it in a way that is not clear");
    }
    *slot = Some(value);
    Ok(())
}
