//! Dates, days, times and events.

use chmed_model::{
    Moment, Period, Precision, Span, TimeOfDay, Weekday,
    codes::{Event, Meal},
    regimen::{Days, Slot},
};
use chrono::{Datelike, Timelike};

use compact_str::{CompactStringExt, ToCompactString};

use super::{Role, Text, Voice, number::padded, say};
use crate::catalog::Arg;

impl Voice<'_> {
    pub fn weekday(&self, day: Weekday, form: &str) -> Text {
        self.name("weekday", ["mon", "tue", "wed", "thu", "fri", "sat", "sun"][day as usize], form)
    }

    /// `stands_alone` where no monthly cycle is named beside the days.
    pub fn days(&self, days: &Days, stands_alone: bool) -> Text {
        match days {
            Days::OfWeek(days) => {
                let mut days = days.clone();
                if !self.is_clinical() {
                    days.sort_by_key(Weekday::number_from_monday);
                }
                say!(self, "on-weekdays", days = &self.list(days.iter().map(|day| self.weekday(*day, ""))))
            }
            Days::OfMonth(days) => {
                let mut days = days.clone();
                days.sort();
                let days = days
                    .iter()
                    .map(|day| say!(self, "day-of-month", day = day.get(), number = &day.get().to_compact_string()));
                say!(self, "on-days-of-month", days = &self.list(days), alone = stands_alone)
            }
            _ => Text::default(),
        }
    }

    pub fn clock(&self, time: TimeOfDay) -> Text {
        let time = time.time();
        let (hour, minute, second) = (time.hour(), padded(time.minute()), padded(time.second()));
        let precision = match (time.minute(), time.second()) {
            (0, 0) => "hour",
            (_, 0) => "minute",
            _ => "second",
        };
        let rest = if precision == "second" { minute.clone() + ":" + &second } else { minute.clone() };
        let (h, full) = (hour.to_compact_string(), padded(hour) + ":" + &rest);
        let args = [
            ("time", (&full).into()),
            ("hour", hour.into()),
            ("h", (&h).into()),
            ("rest", (&rest).into()),
            ("mm", (&minute).into()),
            ("ss", (&second).into()),
            ("precision", Arg::Key(precision)),
        ];
        self.inflect("clock", self.style_form(), &args)
    }

    /// FHIR counts an offset forwards from an event that names no direction itself.
    pub fn event(&self, event: Event, offset: Option<Span>) -> Text {
        let name = self.name("event", event.code(), self.style_form());
        let Some(offset) = offset else { return name };
        let has_direction = matches!(event.meal(), Some(Meal::Before | Meal::After))
            || matches!(event, Event::BeforeSleep | Event::Asleep | Event::Waking);
        let span = self.span(offset, Role::Offset);
        say!(self, if has_direction { "offset-relative" } else { "offset-later" }, span = &span, event = &name)
    }

    /// Joined by "or", since one intake cannot be both with and after a meal.
    pub fn qualifiers(&self, events: &[Event], offset: Option<Span>) -> Text {
        events.iter().map(|event| self.event(*event, offset)).join_compact(&self.punctuation.alternative)
    }

    pub fn slot(&self, slot: Slot, offset: Option<Span>) -> Text {
        match slot {
            Slot::Clock(time) => self.clock(time),
            Slot::Event(event, None) => self.event(event, offset),
            Slot::Event(event, Some(detail)) => {
                say!(self, "event-narrowed", event = &self.event(event, None), detail = &self.event(detail, offset))
            }
        }
    }

    /// An offset is said only where it is not that of Swiss clocks.
    pub fn moment(&self, moment: &Moment) -> Text {
        let date = moment.local().date();
        let (year, month, day) = (
            padded(date.year_ce().1 / 100) + &padded(date.year_ce().1 % 100),
            padded(date.month()),
            padded(date.day()),
        );
        let id = match moment.precision() {
            Precision::Year => return year,
            Precision::Month => "month-and-year",
            Precision::Day | Precision::Time => "date",
        };
        let args = [
            ("yyyy", (&year).into()),
            ("mm", (&month).into()),
            ("dd", (&day).into()),
            ("d", day.trim_start_matches('0').into()),
            ("month", date.month().into()),
        ];
        let text = self.inflect(id, self.style_form(), &args);
        let Some(time) = moment.time() else { return text };
        let clock = self.clock(time);
        let args = [("date", (&text).into()), ("time", (&clock).into())];
        let text = self.inflect("date-and-time", self.style_form(), &args);
        match moment.foreign_offset() {
            Some(offset) => say!(self, "time-with-offset", time = &text, offset = &offset.to_compact_string()),
            None => text,
        }
    }

    /// "on 1 May and 8 May"
    pub fn dates(&self, dates: &[Moment]) -> Text {
        if dates.is_empty() {
            return Text::default();
        }
        let dates =
            dates.iter().map(|date| say!(self, "listed-date", date = &self.moment(date), day = day_number(date)));
        say!(self, "on-dates", dates = &self.list(dates))
    }

    pub fn bounds(&self, Period { start, end }: &Period) -> Text {
        let id = match (start, end) {
            (None, None) => return Text::default(),
            (Some(_), None) => "dates-from",
            (None, Some(_)) => "dates-until",
            (Some(_), Some(_)) if start == end => return self.dates(start.as_slice()),
            (Some(_), Some(_)) => "dates-between",
        };
        let text = |moment: &Option<Moment>| moment.as_ref().map(|moment| self.moment(moment)).unwrap_or_default();
        let day = |moment: &Option<Moment>| moment.as_ref().map_or(0, day_number).into();
        let (mut from, to) = (text(start), text(end));
        if let (Some(start), Some(end), false) = (start, end, self.is_clinical())
            && [start, end].iter().all(|moment| moment.precision() == Precision::Day)
            && start.local().year() == end.local().year()
        {
            let (start, end) = (start.local(), end.local());
            let (d, is_same_month) = (start.day().to_compact_string(), start.month() == end.month());
            from = say!(self, "date-in-range", date = &from, d = &d, month = start.month(), sameMonth = is_same_month);
        }
        let args = [("start", (&from).into()), ("end", (&to).into()), ("startDay", day(start)), ("endDay", day(end))];
        self.inflect(id, self.style_form(), &args)
    }
}

/// 0 for a month or a year.
fn day_number(moment: &Moment) -> u32 {
    moment.date().map_or(0, |date| date.day())
}
