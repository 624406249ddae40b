use std::{collections::HashMap, fmt, str::FromStr};

use chmed_model::{InvalidValue, Moment, NaiveDate, NaiveDateTime, TimeOfDay, codes::DaySegment, printable};
use chrono::TimeDelta;
use icalendar::{Alarm, Component, Event, EventLike};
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
    /// In UTC.
    issued: Option<NaiveDateTime>,
    has_alarms: bool,
}

/// RFC 5545 allows no longer lines.
const MOST_OCTETS: usize = 75;

impl ICalendar {
    /// An empty calendar.
    pub fn new(segments: SegmentTimes) -> Self {
        let mut calendar = icalendar::Calendar::empty();
        for property in [("VERSION", "2.0"), ("PRODID", "-//chmed//Medication intakes//EN"), ("CALSCALE", "GREGORIAN")]
        {
            calendar.append_property(property);
        }
        Self { calendar, segments, seen: HashMap::new(), issued: None, has_alarms: false }
    }

    /// Gives it a name.
    pub fn name(&mut self, name: &str) {
        self.calendar.name(&printable(name));
    }

    /// Gives the events that follow the date of their plan, so that those of a newer plan replace them.
    pub fn stamp(&mut self, issued: &Moment) {
        let offset = issued.offset().map_or(0, |offset| offset.local_minus_utc());
        self.issued = issued.local().checked_sub_signed(TimeDelta::seconds(offset.into()));
    }

    /// Gives the events that follow an alarm: at their time, or in the morning if they have none.
    pub fn remind(&mut self) {
        self.has_alarms = true;
    }

    /// Adds a note for a whole day. A calendar must hold something, so one with no intakes needs it.
    pub fn add_note(&mut self, date: NaiveDate, whose: &str, summary: &str) {
        let mut event = self.event(Uuid::new_v5(&Uuid::NAMESPACE_OID, format!("{whose}\n{date}").as_bytes()), date);
        event.summary(&printable(summary)).starts(date).ends(date.succ_opt().unwrap_or(date));
        self.calendar.push(event.done());
    }

    fn event(&self, uid: Uuid, date: NaiveDate) -> Event {
        let mut event = Event::new();
        event.uid(&uid.to_string()).timestamp(self.issued.unwrap_or(midnight(date)).and_utc());
        // Calendar programs compare the sequence before the stamp.
        let minutes = self.issued.and_then(|issued| i32::try_from(issued.and_utc().timestamp() / 60).ok());
        if let Some(minutes) = minutes.filter(|minutes| *minutes > 0) {
            event.sequence(minutes.unsigned_abs());
        }
        event
    }

    /// Adds an intake. Its UID follows from `medicament`, the day and the slot, so that importing an overlapping
    /// window or a changed dose updates the event rather than doubling it. Put the patient into `medicament` too.
    pub fn add(&mut self, intake: &Intake<'_>, medicament: &str, summary: &str, description: &str) {
        let slot = intake
            .time()
            .map(|time| time.to_string())
            .or(intake.event().map(|event| event.code().to_owned()))
            .unwrap_or_default();
        let key = Uuid::new_v5(&Uuid::NAMESPACE_OID, format!("{medicament}\n{}\n{slot}", intake.date).as_bytes());
        let ordinal = self.seen.entry(key).and_modify(|ordinal| *ordinal += 1).or_default();

        let (uid, is_first) = (Uuid::new_v5(&key, &ordinal.to_be_bytes()), *ordinal == 0);

        let mut event = self.event(uid, intake.date);
        let mut alarm = Some((printable(summary).into_owned(), TimeDelta::zero()));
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
                let segment = intake.event().and_then(|event| event.segment()).unwrap_or(DaySegment::Morning);
                // Several doses with no time ring once, with the sentence, so that they are not taken together.
                let after = self.segments.of(segment).time() - chmed_model::NaiveTime::MIN;
                alarm = is_first.then(|| (printable(&format!("{summary} – {description}")).into_owned(), after));
                let last = intake.until.unwrap_or(intake.date);
                event.starts(intake.date).ends(last.succ_opt().unwrap_or(last));
            }
        }
        if let Some((words, after)) = alarm.filter(|_| self.has_alarms) {
            event.alarm(Alarm::display(&words, after));
        }
        self.calendar.push(event.done());
    }
}

impl fmt::Display for ICalendar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut is_in_alarm = false;
        for mut line in self.calendar.to_string().replace("\r\n ", "").lines() {
            is_in_alarm = line == "BEGIN:VALARM" || (is_in_alarm && line != "END:VALARM");
            // The library fills these from the clock and by chance, and RFC 5545 gives an alarm neither.
            if is_in_alarm && (line.starts_with("DTSTAMP") || line.starts_with("UID")) {
                continue;
            }
            let mut room = MOST_OCTETS;
            while line.len() > room {
                let (head, rest) = line.split_at(line.floor_char_boundary(room));
                write!(f, "{head}\r\n ")?;
                (line, room) = (rest, MOST_OCTETS - 1);
            }
            write!(f, "{line}\r\n")?;
        }
        Ok(())
    }
}
