//! How a step was spelled, so that it can be written back in the same way.

use crate::values::code_list;

/// The ChMed23A objects that a step was written with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Form {
    /// The posology detail.
    pub detail: Option<DetailKind>,
    /// The outer timed dosage.
    pub timed: Option<TimedKind>,
}

code_list! {
    /// The type of a posology detail.
    pub enum DetailKind: u32 {
        Daily = 1, "Daily";
        FreeText = 2, "FreeText";
        Single = 3, "Single";
        Cyclic = 4, "Cyclic";
        Sequence = 5, "Sequence";
    }

    /// The type of a timed dosage.
    pub enum TimedKind: u32 {
        DosageOnly = 1, "DosageOnly";
        Times = 2, "Times";
        DaySegments = 3, "DaySegments";
        WeekDays = 4, "WeekDays";
        DaysOfMonth = 5, "DaysOfMonth";
        Interval = 6, "Interval";
    }
}
