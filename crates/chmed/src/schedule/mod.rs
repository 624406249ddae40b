//! The intakes of all items in a run of days.

mod export;
pub mod pill_box;

use std::borrow::Cow;

use chmed_model::{Diagnostic, Dosing, Item, NaiveDate, Overview, Standing, json::Value, rules::LIMIT};
use chmed_schedule::{Calendar, Intake, MAX_INTAKES, Window, Zone};

pub use self::export::ReminderOptions;
use crate::{
    Document, Error, Findings, Report,
    report::{doubt_codes, object, patient, serialize_as_report},
};

/// Which days to list.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ScheduleOptions {
    /// The default is 7.
    pub days: u32,
    /// The time zone of the patient's clock. The default is Europe/Zurich.
    pub zone: Zone,
}

impl Default for ScheduleOptions {
    fn default() -> Self {
        Self { days: 7, zone: Zone::default() }
    }
}

/// The intakes of a document.
#[derive(Clone, Debug)]
pub struct Schedule<'a> {
    document: &'a Document,
    /// With the doubts that the calendar raises.
    overview: Cow<'a, Overview>,
    /// One for each item.
    calendars: Vec<Option<Calendar>>,
    window: Window,
    notes: Vec<Diagnostic>,
    findings: Findings,
}

impl Document {
    /// Lists the intakes from `first` on. A regimen with no start begins then.
    pub fn schedule(&self, first: NaiveDate, options: &ScheduleOptions) -> Result<Schedule<'_>, Error> {
        let window = Window::new(first, options.days);
        let calendar = |item: &Item| Some(Calendar::new(item.regimen()?, window.first(), options.zone));
        let calendars: Vec<_> = self.items().iter().map(calendar).collect();
        let mut total = 0;
        for (item, calendar) in self.items().iter().zip(&calendars) {
            total += calendar.as_ref().map_or(Ok(0), |calendar| calendar.count(window)).unwrap_or(MAX_INTAKES + 1);
            if total > MAX_INTAKES {
                let message = "these days hold more than the limit of 1,000,000 intakes";
                return Err(self.refusal(Diagnostic::new(&LIMIT, item.path.as_str(), message)));
            }
        }
        let notes: Vec<_> = calendars.iter().flatten().flat_map(Calendar::notes).collect();
        let mut overview = Cow::Borrowed(self.overview());
        if !notes.is_empty() {
            overview.to_mut().mark_doubts(&notes);
        }
        let findings = self.findings_with(notes.clone());
        Ok(Schedule { document: self, overview, calendars, window, notes, findings })
    }
}

impl Schedule<'_> {
    /// The days.
    pub fn window(&self) -> Window {
        self.window
    }

    /// The items of the document.
    pub fn items(&self) -> &[Item] {
        &self.overview.items
    }

    /// What a sentence needs to know about each item.
    pub fn contexts(&self) -> Vec<chmed_text::Context> {
        chmed_text::Context::of(&self.overview)
    }

    /// Each intake with the index of its item, in the order of time.
    pub fn intakes(&self) -> Vec<(usize, Intake<'_>)> {
        let mut intakes = Vec::new();
        for (index, calendar) in self.calendars.iter().enumerate() {
            let own = calendar.iter().flat_map(|calendar| calendar.intakes(self.window));
            intakes.extend(own.map(|intake| (index, intake)));
        }
        intakes.sort_by_key(|(_, intake)| intake.order());
        intakes
    }

    /// The index of each item that is not among the intakes, or not in full, with a stable code for the reason.
    pub fn unscheduled(&self) -> Vec<(usize, &'static str)> {
        let mut found = Vec::new();
        for (index, (item, calendar)) in self.items().iter().zip(&self.calendars).enumerate() {
            match calendar {
                Some(calendar) => {
                    found.extend(calendar.unscheduled().into_iter().map(|reason| (index, reason.code())));
                    if calendar.has_earlier_choice(self.window) {
                        found.push((index, "earlier-choice"));
                    }
                }
                None if item.standing == Standing::Superseded => found.push((index, "superseded")),
                None if item.dosing == Dosing::Absent => found.push((index, "no-dosage")),
                None => found.push((index, "broken")),
            }
        }
        found
    }
}

impl Report for Schedule<'_> {
    fn fields(&self) -> Value {
        let intakes = self.intakes().into_iter().map(|(index, intake)| self.row(index, &intake));
        let reason = |(index, reason): (usize, &str)| object([("item", index.into()), ("reason", reason.into())]);
        let describe = |item: &Item| {
            object([
                ("medicament", item.product.label().into()),
                ("patient", patient(item)),
                ("standing", item.standing.name().into()),
                ("doubts", doubt_codes([item]).into_iter().collect()),
            ])
        };
        object([
            ("intakes", intakes.collect()),
            ("unscheduled", self.unscheduled().into_iter().map(reason).collect()),
            ("items", self.items().iter().map(describe).collect()),
        ])
    }

    fn findings(&self) -> &Findings {
        &self.findings
    }

    fn is_complete(&self) -> bool {
        !self.document.has_broken_item()
    }
}

serialize_as_report!(Schedule<'_>);
