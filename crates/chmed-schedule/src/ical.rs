use std::{collections::HashMap, fmt, str::FromStr};

use chmed_model::{InvalidValue, TimeOfDay, codes::DaySegment, printable};
use icalendar::{Component, Event, EventLike};
use uuid::Uuid;

use crate::{Intake, window::midnight};

/// The clock times that stand for morning, noon, evening and night in an iCalendar.
///
/// They are parsed from four times such as `07:00,12:00,19:00,23:00`. The default is 08:00, 12:00, 18:00 and 22:00.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SegmentTimes(pub [TimeOfDay; 4]);

impl SegmentTimes {
    /// The time of one segment.
    pub fn of(self, segment: DaySegment) -> TimeOfDay {
        self.0[segment as usize]
    }
}

impl Default for SegmentTimes {
    fn default() -> Self {
        Self(
            [DaySegment::Morning, DaySegment::Noon, DaySegment::Evening, DaySegment::Night].map(DaySegment::usual_time),
        )
    }
}

impl FromStr for SegmentTimes {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        let times = text.split(',').map(|time| format!("{:0>5}", time.trim()).parse().ok()).collect::<Option<Vec<_>>>();
        times
            .and_then(|times| times.try_into().ok())
            .map(Self)
            .ok_or(InvalidValue::expected("four times, such as 08:00,12:00,18:00,22:00"))
    }
}

/// An iCalendar of intakes. It prints as the file, and the same intakes always give the same bytes.
///
/// Times are floating, so a calendar program shows them on the clock of wherever the patient is. An intake with no
/// clock time and no day segment lasts the whole day, or all the days that the patient can choose from.
#[derive(Debug)]
pub struct ICalendar {
    calendar: icalendar::Calendar,
    segments: SegmentTimes,
    seen: HashMap<Uuid, u32>,
}

impl ICalendar {
    /// An empty calendar.
    pub fn new(segments: SegmentTimes) -> Self {
        Self { calendar: icalendar::Calendar::new(), segments, seen: HashMap::new() }
    }

    /// Adds an intake. Its UID follows from `medicament`, the day and the slot, so that importing an overlapping
    /// window or a changed dose updates the event rather than doubling it.
    pub fn add(&mut self, intake: &Intake<'_>, medicament: &str, summary: &str, description: &str) {
        let slot = intake
            .time()
            .map(|time| time.to_string())
            .or(intake.event().map(|event| event.code().to_owned()))
            .unwrap_or_default();
        let key = Uuid::new_v5(&Uuid::NAMESPACE_OID, format!("{medicament}\n{}\n{slot}", intake.date).as_bytes());
        let ordinal = self.seen.entry(key).and_modify(|ordinal| *ordinal += 1).or_default();

        let mut event = Event::new();
        event.uid(&Uuid::new_v5(&key, &ordinal.to_be_bytes()).to_string()).timestamp(midnight(intake.date).and_utc());
        event.summary(&printable(summary)).description(&printable(description));
        let segment =
            intake.event().and_then(|event| event.as_segment()).filter(|_| intake.component.timing.offset.is_none());
        match intake.time().or(segment.map(|segment| self.segments.of(segment))).filter(|_| intake.until.is_none()) {
            Some(time) => {
                // A night that the user puts after midnight is on the next date.
                let is_next_day = segment == Some(DaySegment::Night) && time < self.segments.of(DaySegment::Morning);
                let start = intake.date.succ_opt().filter(|_| is_next_day).unwrap_or(intake.date).and_time(time.time());
                event.starts(start);
                if let Some(end) = intake
                    .component
                    .duration
                    .and_then(|duration| duration.last().stride()?.after(start))
                    .filter(|end| *end > start)
                {
                    event.ends(end);
                }
            }
            None => {
                let last = intake.until.unwrap_or(intake.date);
                event.starts(intake.date).ends(last.succ_opt().unwrap_or(last));
            }
        }
        self.calendar.push(event.done());
    }
}

impl fmt::Display for ICalendar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.calendar.fmt(f)
    }
}
