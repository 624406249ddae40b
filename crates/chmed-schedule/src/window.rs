use std::{fmt, ops::Range, str::FromStr};

use chmed_model::{InvalidValue, Moment, NaiveDate, NaiveDateTime};
use chrono::{Days, NaiveTime};
use chrono_tz::Tz;

/// A run of whole days.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    first: NaiveDate,
    end: NaiveDate,
}

impl Window {
    /// So many days, beginning with `first`.
    pub fn new(first: NaiveDate, days: u32) -> Self {
        Self { first, end: first.checked_add_days(Days::new(days.into())).unwrap_or(NaiveDate::MAX) }
    }

    /// The days that the time from `start` to just before `end` touches.
    pub(crate) fn covering(start: NaiveDateTime, end: NaiveDateTime) -> Self {
        let after = if end.time() == NaiveTime::MIN { Some(end.date()) } else { end.date().succ_opt() };
        Self { first: start.date(), end: after.unwrap_or(NaiveDate::MAX).max(start.date()) }
    }

    /// The first day.
    pub fn first(self) -> NaiveDate {
        self.first
    }

    /// The number of days.
    pub fn days(self) -> u32 {
        (self.end - self.first).num_days().try_into().unwrap_or(u32::MAX)
    }

    /// Each day, in order.
    pub fn dates(self) -> impl Iterator<Item = NaiveDate> + Clone {
        self.first.iter_days().take(self.days() as usize)
    }

    /// The shortest window that holds both.
    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self { first: self.first.min(other.first), end: self.end.max(other.end) }
    }

    pub(crate) fn range(self) -> Range<NaiveDateTime> {
        midnight(self.first)..midnight(self.end)
    }
}

pub(crate) fn midnight(date: NaiveDate) -> NaiveDateTime {
    date.and_time(NaiveTime::MIN)
}

/// The time zone of the patient's clock, parsed from a name such as `Europe/Zurich`, which is the default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Zone(Tz);

impl Zone {
    /// The day that it is in this zone, so many seconds after the start of 1970 in UTC.
    pub fn date_at(self, unix_seconds: i64) -> Option<NaiveDate> {
        Some(chrono::DateTime::from_timestamp(unix_seconds, 0)?.with_timezone(&self.0).date_naive())
    }

    /// Moves a date-time with an offset to this zone's clock.
    pub(crate) fn localise(self, moment: &mut Moment) {
        if let Some(utc) = moment.offset().and_then(|offset| moment.local().checked_sub_offset(offset)) {
            *moment = utc.and_utc().with_timezone(&self.0).naive_local().into();
        }
    }
}

impl Default for Zone {
    fn default() -> Self {
        Self(Tz::Europe__Zurich)
    }
}

impl FromStr for Zone {
    type Err = InvalidValue;

    fn from_str(name: &str) -> Result<Self, InvalidValue> {
        name.parse().map(Self).map_err(|_| InvalidValue::expected("a time zone such as Europe/Zurich"))
    }
}

impl fmt::Display for Zone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
