use std::{fmt, str::FromStr};

use chrono::{Months, NaiveDateTime, NaiveTime, TimeDelta, Timelike};

use crate::{Amount, InvalidValue, values::code_list};

code_list! {
    /// A unit of time, with its UCUM code.
    pub enum TimeUnit: &'static str {
        Second = "s", "second";
        Minute = "min", "minute";
        Hour = "h", "hour";
        Day = "d", "day";
        Week = "wk", "week";
        Month = "mo", "month";
        Year = "a", "year";
    }
}

const DAY: u64 = 86_400;

/// A length of time as it was stated: 24 hours is not equal to 1 day, though their [`Stride`] is.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Span {
    /// How many units.
    pub amount: Amount,
    /// Which unit.
    pub unit: TimeUnit,
    /// The source wrote the unit as a symbol (`h`), which the NHS text repeats. Ignored by `==`.
    pub abbreviated: bool,
}

impl Span {
    /// One day.
    pub const DAY: Self = Self { amount: Amount::ONE, unit: TimeUnit::Day, abbreviated: false };

    /// So many of a unit.
    pub fn new(amount: impl Into<Amount>, unit: TimeUnit) -> Self {
        Self { amount: amount.into(), unit, abbreviated: false }
    }

    /// The seconds in the largest unit, up to days, that divides them.
    pub fn from_seconds(seconds: u64) -> Self {
        let units = [(DAY, TimeUnit::Day), (3600, TimeUnit::Hour), (60, TimeUnit::Minute)];
        let (size, unit) =
            units.into_iter().find(|(size, _)| seconds.is_multiple_of(*size)).unwrap_or((1, TimeUnit::Second));
        Self::new(seconds / size, unit)
    }

    /// This span several times over.
    pub fn checked_mul(self, factor: u64) -> Option<Self> {
        Some(Self::new(self.amount.checked_mul(factor)?, self.unit))
    }

    /// The step on the calendar; `None` for a fraction of a month or of a second.
    pub fn stride(self) -> Option<Stride> {
        let whole = |size: u64| self.amount.checked_mul(size)?.whole();
        let seconds = |size| Some(Stride { months: 0, seconds: whole(size)? });
        match self.unit {
            TimeUnit::Second => seconds(1),
            TimeUnit::Minute => seconds(60),
            TimeUnit::Hour => seconds(3600),
            TimeUnit::Day => seconds(DAY),
            TimeUnit::Week => seconds(7 * DAY),
            TimeUnit::Month => Some(Stride { months: whole(1)?, seconds: 0 }),
            TimeUnit::Year => Some(Stride { months: whole(12)?, seconds: 0 }),
        }
    }

    /// The number of days, where that is whole and does not depend on the calendar.
    pub fn whole_days(self) -> Option<u64> {
        self.stride()
            .filter(|stride| stride.months == 0 && stride.seconds % DAY == 0)
            .map(|stride| stride.seconds / DAY)
    }

    /// Seconds for comparing spans, with a month as 30 days and a year as 365. Saturates.
    pub fn nominal_seconds(self) -> Amount {
        let size = match self.unit {
            TimeUnit::Second => 1,
            TimeUnit::Minute => 60,
            TimeUnit::Hour => 3600,
            TimeUnit::Day => DAY,
            TimeUnit::Week => 7 * DAY,
            TimeUnit::Month => 30 * DAY,
            TimeUnit::Year => 365 * DAY,
        };
        self.amount.checked_mul(size).unwrap_or(u64::MAX.into())
    }

    /// Whether this is shorter than a day, a day, or longer.
    pub fn cmp_day(self) -> std::cmp::Ordering {
        if self.unit == TimeUnit::Day { self.amount.cmp(&Amount::ONE) } else { self.nominal_seconds().cmp(&DAY.into()) }
    }
}

impl PartialEq for Span {
    fn eq(&self, other: &Self) -> bool {
        (self.amount, self.unit) == (other.amount, other.unit)
    }
}

impl Eq for Span {}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plural = if self.amount == Amount::ONE { "" } else { "s" };
        write!(f, "{} {}{plural}", self.amount.normalized(), self.unit.name())
    }
}

/// A step on the wall-clock calendar: months first, clamped to the month's end, then seconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stride {
    /// Calendar months.
    pub months: u64,
    /// Wall-clock seconds; a day always has 86400.
    pub seconds: u64,
}

impl Stride {
    /// The moment this far after `start`; `None` past the end of the calendar.
    pub fn after(self, start: NaiveDateTime) -> Option<NaiveDateTime> {
        start
            .checked_add_months(Months::new(self.months.try_into().ok()?))?
            .checked_add_signed(TimeDelta::try_seconds(self.seconds.try_into().ok()?)?)
    }

    /// Both strides together.
    pub fn checked_add(self, other: Self) -> Option<Self> {
        Some(Self { months: self.months.checked_add(other.months)?, seconds: self.seconds.checked_add(other.seconds)? })
    }

    /// This stride several times over.
    pub fn checked_mul(self, factor: u64) -> Option<Self> {
        Some(Self { months: self.months.checked_mul(factor)?, seconds: self.seconds.checked_mul(factor)? })
    }
}

/// A wall-clock time from 00:00:00 to 23:59:59. It prints as `hh:mm:ss`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TimeOfDay(NaiveTime);

impl TimeOfDay {
    /// `None` where there is no such time.
    pub const fn new(hour: u32, minute: u32, second: u32) -> Option<Self> {
        match NaiveTime::from_hms_opt(hour, minute, second) {
            Some(time) => Some(Self(time)),
            None => None,
        }
    }

    /// The time, for arithmetic.
    pub fn time(self) -> NaiveTime {
        self.0
    }
}

impl From<NaiveTime> for TimeOfDay {
    /// Drops fractions of a second.
    fn from(time: NaiveTime) -> Self {
        Self(time.with_nanosecond(0).unwrap_or(time))
    }
}

/// A number written with exactly `width` digits.
pub(crate) fn digits(text: &str, width: usize) -> Option<u32> {
    (text.len() == width && text.bytes().all(|b| b.is_ascii_digit())).then(|| text.parse().ok())?
}

impl FromStr for TimeOfDay {
    type Err = InvalidValue;

    /// Reads `hh:mm` or `hh:mm:ss`; a fraction of a second must be zero.
    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        let read = || {
            let (clock, fraction) = text.split_once('.').unwrap_or((text, "0"));
            let mut parts = clock.split(':').map(|part| digits(part, 2));
            let (hour, minute) = (parts.next()??, parts.next()??);
            let second = parts.next().unwrap_or((clock == text).then_some(0))?;
            let nothing_more = parts.next().is_none() && !fraction.is_empty() && fraction.bytes().all(|b| b == b'0');
            Self::new(hour, minute, second).filter(|_| nothing_more)
        };
        read().ok_or(InvalidValue::expected("a time from 00:00:00 to 23:59:59"))
    }
}

impl fmt::Display for TimeOfDay {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A day of the month, from 1 to 31.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DayOfMonth(u8);

impl DayOfMonth {
    /// `None` outside 1 to 31.
    pub fn new(day: u32) -> Option<Self> {
        u8::try_from(day).ok().filter(|day| (1..=31).contains(day)).map(Self)
    }

    /// The number.
    pub fn get(self) -> u32 {
        self.0.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_of_day_are_checked() {
        assert_eq!("08:00".parse::<TimeOfDay>().unwrap().to_string(), "08:00:00");
        assert_eq!("23:59:59.000".parse::<TimeOfDay>().unwrap().to_string(), "23:59:59");
        for text in ["24:00", "8:00", "08:60", "08:00:60", "08", "08:00.0", "08:00:00.5", "08:00:00:00", "+8:00"] {
            assert!(text.parse::<TimeOfDay>().is_err(), "{text}");
        }
    }

    #[test]
    fn months_are_clamped() {
        let start = "2026-01-31T00:00:00".parse().unwrap();
        let after = |months: u32| Span::new(months, TimeUnit::Month).stride().unwrap().after(start).unwrap().date();
        assert_eq!([after(1).to_string(), after(2).to_string()], ["2026-02-28", "2026-03-31"]);
    }
}
