use std::{fmt, str::FromStr};

use chrono::{Datelike, Days, FixedOffset, Months, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Weekday};
use compact_str::{CompactString, ToCompactString};

use super::time::digits;
use crate::{InvalidValue, TimeOfDay};

/// How much of a date is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precision {
    /// `2026`
    Year,
    /// `2026-06`
    Month,
    /// `2026-06-16`
    Day,
    /// `2026-06-16T08:30:00+02:00`
    Time,
}

/// An ISO 8601 date or date-time. It keeps its precision and offset, and prints as it was written.
#[derive(Clone, Debug)]
pub struct Moment {
    text: CompactString,
    local: NaiveDateTime,
    offset: Option<FixedOffset>,
    precision: Precision,
}

impl Moment {
    /// How much is given.
    pub fn precision(&self) -> Precision {
        self.precision
    }

    /// The first wall-clock second that this names.
    pub fn local(&self) -> NaiveDateTime {
        self.local
    }

    /// The day; `None` for a month or a year.
    pub fn date(&self) -> Option<NaiveDate> {
        (self.precision >= Precision::Day).then(|| self.local.date())
    }

    /// The time of day, where one is given.
    pub fn time(&self) -> Option<TimeOfDay> {
        (self.precision == Precision::Time).then(|| self.local.time().into())
    }

    /// The offset from UTC, where one is given.
    pub fn offset(&self) -> Option<FixedOffset> {
        self.offset
    }

    /// The text as it was written.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The offset, unless it is that of Swiss clocks at this moment.
    pub fn foreign_offset(&self) -> Option<FixedOffset> {
        self.offset.filter(|_| self.swiss_local() != self.local)
    }

    /// What Swiss clocks show at this moment.
    pub(crate) fn swiss_local(&self) -> NaiveDateTime {
        let shifted = || {
            let utc = self.local.checked_sub_offset(self.offset?)?;
            let change = |month| {
                let last_sunday = |nth| NaiveDate::from_weekday_of_month_opt(utc.year(), month, Weekday::Sun, nth);
                last_sunday(5).or_else(|| last_sunday(4))?.and_hms_opt(1, 0, 0)
            };
            utc.checked_add_signed(TimeDelta::hours(if (change(3)?..change(10)?).contains(&utc) { 2 } else { 1 }))
        };
        shifted().unwrap_or(self.local)
    }

    /// The first wall-clock second after all that this names.
    pub fn local_end(&self) -> NaiveDateTime {
        match self.precision {
            Precision::Year => self.local.checked_add_months(Months::new(12)),
            Precision::Month => self.local.checked_add_months(Months::new(1)),
            Precision::Day => self.local.checked_add_days(Days::new(1)),
            Precision::Time => self.local.checked_add_signed(TimeDelta::seconds(1)),
        }
        .unwrap_or(NaiveDateTime::MAX)
    }

    /// Whether it names the time 00:00:00, on its own clock or on Swiss ones.
    pub fn is_midnight(&self) -> bool {
        self.precision == Precision::Time
            && [self.local, self.swiss_local()].iter().any(|at| at.time() == NaiveTime::MIN)
    }

    /// The last day before this begins, or the last second where it begins within a day.
    #[must_use]
    pub fn just_before(&self) -> Self {
        let last = self.local.checked_sub_signed(TimeDelta::seconds(1)).unwrap_or(self.local);
        if self.local.time() == NaiveTime::MIN { last.date().into() } else { self.on_own_clock(last) }
    }

    /// The moment this much later; `None` for a fraction of a month, or past the end of the calendar.
    pub fn after(&self, span: crate::Span) -> Option<Self> {
        Some(self.on_own_clock(span.stride()?.after(self.local).filter(|later| later.year() <= 9999)?))
    }

    fn on_own_clock(&self, local: NaiveDateTime) -> Self {
        let mut moment = Self::from(local);
        if let Some(offset) = self.offset {
            moment.text.push_str(&offset.to_compact_string());
            moment.offset = Some(offset);
        }
        moment
    }

    fn read(text: &str) -> Option<Self> {
        let (date, time) = text.split_once('T').map_or((text, None), |(date, time)| (date, Some(time)));
        let mut parts = date.split('-');
        let year = digits(parts.next()?, 4).filter(|year| *year > 0)?.try_into().ok()?;
        let (month, day) = (parts.next(), parts.next());
        let precision = match (month, day, time, parts.next()) {
            (None, _, None, _) => Precision::Year,
            (_, None, None, _) => Precision::Month,
            (_, Some(_), None, None) => Precision::Day,
            (_, Some(_), Some(_), None) => Precision::Time,
            _ => return None,
        };
        let number = |part: Option<&str>| part.map_or(Some(1), |part| digits(part, 2));
        let date = NaiveDate::from_ymd_opt(year, number(month)?, number(day)?)?;
        let (time, offset) = time.map_or(Some((NaiveTime::MIN, None)), time_and_offset)?;
        Some(Self { text: text.into(), local: date.and_time(time), offset, precision })
    }
}

fn time_and_offset(text: &str) -> Option<(NaiveTime, Option<FixedOffset>)> {
    let (clock, zone) = text.split_at(text.find(['Z', '+', '-']).unwrap_or(text.len()));
    let offset = match zone {
        "" => None,
        "Z" => FixedOffset::east_opt(0),
        _ => {
            let (hours, minutes) = (zone.get(1..3)?, zone.get(3..)?);
            let minutes = digits(minutes.strip_prefix(':').unwrap_or(minutes), 2).filter(|minutes| *minutes < 60)?;
            let seconds = i32::try_from(digits(hours, 2)? * 3600 + minutes * 60).ok().filter(|s| *s <= 14 * 3600)?;
            let sign = [('+', 1), ('-', -1)].into_iter().find(|(sign, _)| zone.starts_with(*sign))?.1;
            FixedOffset::east_opt(sign * seconds)
        }
    };
    let clock = match clock.split_once('.') {
        Some((whole, part)) if whole.len() == 8 && !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit()) => {
            whole
        }
        Some(_) => return None,
        None => clock,
    };
    Some((clock.parse::<TimeOfDay>().ok()?.time(), offset))
}

impl FromStr for Moment {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        Self::read(text).ok_or(InvalidValue::expected("a date such as 2026-01-31 or 2026-01-31T08:00:00+01:00"))
    }
}

impl From<NaiveDate> for Moment {
    fn from(date: NaiveDate) -> Self {
        let local = date.and_time(NaiveTime::MIN);
        Self { text: date.to_compact_string(), local, offset: None, precision: Precision::Day }
    }
}

/// A wall-clock time with no offset.
impl From<NaiveDateTime> for Moment {
    fn from(local: NaiveDateTime) -> Self {
        let time = TimeOfDay::from(local.time());
        let text = compact_str::format_compact!("{}T{time}", local.date());
        Self { text, local: local.date().and_time(time.time()), offset: None, precision: Precision::Time }
    }
}

impl PartialEq for Moment {
    fn eq(&self, other: &Self) -> bool {
        (self.local, self.offset, self.precision) == (other.local, other.offset, other.precision)
    }
}

impl Eq for Moment {}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// The dates between which something holds. Both are included.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Period {
    /// The first day or moment.
    pub start: Option<Moment>,
    /// The last day or moment.
    pub end: Option<Moment>,
}

impl Period {
    /// Whether there is neither start nor end.
    pub fn is_open(&self) -> bool {
        self.start.is_none() && self.end.is_none()
    }

    /// Whether the end lies before the start. Offsets count only where both have one.
    pub fn is_reversed(&self) -> bool {
        let (Some(start), Some(end)) = (&self.start, &self.end) else { return false };
        match (start.offset, end.offset) {
            (Some(from), Some(to)) => end.local.checked_sub_offset(to) < start.local.checked_sub_offset(from),
            _ => end.local_end() <= start.local,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn moment(text: &str) -> Moment {
        text.parse().unwrap()
    }

    #[test]
    fn precision_and_spelling_are_kept() {
        assert_eq!(moment("2020-06").date(), None);
        assert_eq!(moment("2024-01-09T09:14:36.0000000+01:00").to_string(), "2024-01-09T09:14:36.0000000+01:00");
        for text in
            ["2023-02-29", "2023-2-1", "2023-06T08:00", "2023-06-01T25:00", "2023-06-01T08:00Z1:00", "01.02.2023"]
        {
            assert!(text.parse::<Moment>().is_err(), "{text}");
        }
    }

    #[test]
    fn an_end_date_includes_its_whole_day() {
        let reversed = |start, end| Period { start: Some(moment(start)), end: Some(moment(end)) }.is_reversed();
        assert!(!reversed("2026-03-01T20:00:00+01:00", "2026-03-01"));
        assert!(reversed("2026-03-02", "2026-03-01T23:59:59+01:00"));
        assert!(!reversed("2026-03-01T09:00:00+02:00", "2026-03-01T08:00:00+01:00"));
    }

    #[test]
    fn swiss_offsets_follow_the_clock_change() {
        assert_eq!(moment("2026-03-29T01:59:00+01:00").foreign_offset(), None);
        assert_eq!(moment("2026-03-29T03:00:00+02:00").foreign_offset(), None);
        assert!(moment("2026-01-10T08:00:00+02:00").foreign_offset().is_some());
    }
}
