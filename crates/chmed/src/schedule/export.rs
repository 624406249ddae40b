//! The intakes as rows, and as a calendar.

use chmed_model::{
    Diagnostic,
    json::{Member, Value},
    printable,
    regimen::Quantity,
    rules::CANNOT_CONVERT,
};
use chmed_schedule::{ICalendar, Intake, SegmentTimes, rules::NOT_ON_CALENDAR};
use chmed_text::{Label, Language};

use super::Schedule;
use crate::{Error, Made, Report, report::unit_code};

const COLUMNS: [&str; 10] =
    ["item", "medicament", "date", "until", "time", "slot", "amount", "amountMax", "unit", "duration"];

/// How to write a schedule as calendar events.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReminderOptions {
    /// The default is the document's, or else English.
    pub language: Option<Language>,
    /// The clock times of morning, noon, evening and night.
    pub segments: SegmentTimes,
    /// The default is true.
    pub has_alarms: bool,
}

impl Default for ReminderOptions {
    fn default() -> Self {
        Self { language: None, segments: SegmentTimes::default(), has_alarms: true }
    }
}

impl Schedule<'_> {
    fn cells(&self, index: usize, intake: &Intake<'_>) -> [Value; 10] {
        let amount = intake.amount();
        let end = |end: Option<&Quantity>| Some(end?.in_unit_of(amount.as_ref()?.last())?.normalized());
        let (low, high) = match &amount {
            Some(amount) if amount.exact().is_some() => (end(amount.low()), None),
            Some(amount) => (end(amount.low()), end(amount.high())),
            None => (None, None),
        };
        [
            index.into(),
            self.items()[index].product.label().into(),
            intake.date.to_string().into(),
            intake.until.map(|until| until.to_string()).into(),
            intake.time().into(),
            intake.event().map(|event| event.code()).into(),
            low.into(),
            high.into(),
            amount.as_ref().and_then(|amount| amount.last().unit.as_ref()).map(unit_code).into(),
            intake.component.duration.and_then(|duration| Some(duration.last().stride()?.seconds)).into(),
        ]
    }

    pub(super) fn row(&self, index: usize, intake: &Intake<'_>) -> Value {
        let members = COLUMNS.iter().zip(self.cells(index, intake)).map(|(key, value)| Member::new(key, value));
        members.collect::<Vec<_>>().into()
    }

    /// An export has only intakes, so what it leaves out is a finding.
    fn exported(&self, value: String) -> Made<String> {
        let mut notes = self.notes.clone();
        for (index, reason) in self.unscheduled() {
            let item = &self.items()[index];
            if !item.standing.is_history() {
                let message = format!("this dosage is not among the intakes, or not in full ({reason})");
                notes.push(Diagnostic::new(&NOT_ON_CALENDAR, item.path.as_str(), message));
            }
        }
        Made { value, findings: self.document.findings_with(notes), is_complete: self.is_complete() }
    }

    /// The intakes as CSV, with the fields of the JSON as columns.
    pub fn to_csv(&self) -> Result<Made<String>, Error> {
        let cell = |value: Value| match value.as_str().map(printable) {
            // A spreadsheet would run this as a formula.
            Some(text) if text.trim_start().starts_with(['=', '+', '-', '@']) => format!("'{text}"),
            Some(text) => text.into_owned(),
            None => value.as_number().unwrap_or_default().to_owned(),
        };
        let write = || -> csv::Result<Vec<u8>> {
            let mut writer = csv::Writer::from_writer(Vec::new());
            writer.write_record(COLUMNS)?;
            for (index, intake) in self.intakes() {
                writer.write_record(self.cells(index, &intake).map(cell))?;
            }
            writer.into_inner().map_err(|error| error.into_error().into())
        };
        let bytes =
            write().map_err(|error| self.document.refusal(Diagnostic::new(&CANNOT_CONVERT, "", error.to_string())))?;
        Ok(self.exported(String::from_utf8_lossy(&bytes).into_owned()))
    }

    /// The intakes as iCalendar events, each with its sentence.
    pub fn to_icalendar(&self, options: &ReminderOptions) -> Result<Made<String>, Error> {
        let renderer = self.document.renderer(options.language)?;
        let mut described = Vec::new();
        for (item, context) in self.items().iter().zip(self.contexts()) {
            let mut sentence =
                item.regimen().map(|regimen| renderer.sentence_in(regimen, context)).transpose()?.unwrap_or_default();
            if !item.doubts.is_empty() {
                sentence += &format!(" {}", renderer.label(Label::Check)?);
            }
            described.push((renderer.item_name(item)?, sentence));
        }
        let mut calendar = ICalendar::new(options.segments);
        let overview = self.document.overview();
        let title = renderer.label(Label::Plan)?;
        calendar.name(&match &overview.patient {
            Some(patient) => renderer.label(Label::Named { name: &title, value: patient })?,
            None => title,
        });
        if let Some(issued) =
            overview.date.as_ref().or_else(|| self.items().iter().find_map(|item| item.regimen()?.issued.as_ref()))
        {
            calendar.stamp(issued);
        }
        if options.has_alarms {
            calendar.remind();
        }
        let born = overview.birth_date.map(|date| date.to_string()).unwrap_or_default();
        let patient = overview.patient.as_ref().or(overview.patient_reference.as_ref());
        let whose = |patient: Option<&String>| {
            format!("{}\n{born}", patient.map(|name| name.to_lowercase()).unwrap_or_default())
        };
        let intakes = self.intakes();
        if intakes.is_empty() {
            let mut words = vec![renderer.label(Label::NoIntakes)?];
            for (index, _) in self.unscheduled().into_iter().filter(|(index, _)| self.items()[*index].halt().is_none())
            {
                let (name, value) = &described[index];
                words.push(renderer.label(Label::Named { name, value })?);
            }
            words.dedup();
            if words.len() > 1 {
                words[0] = renderer.label(Label::Unscheduled)?;
            }
            calendar.add_note(self.window.first(), &whose(patient), &words.join(". "));
        }
        for (index, intake) in intakes {
            let ((name, sentence), product) = (&described[index], &self.items()[index].product);
            let one_of_several = self.items()[index].patient.as_ref().map(|person| &person.label);
            let has_clock_time = intake.until.is_none()
                && (intake.time().is_some() || intake.event().is_some_and(|event| event.as_segment().is_some()));
            let mut words = Vec::new();
            if let Some(amount) = intake.amount() {
                words.push(renderer.quantity(&amount)?);
            }
            if let (Some(slot), false) = (intake.slot, has_clock_time) {
                words.push(renderer.slot(slot)?);
            }
            let value = words.join(" ");
            let summary =
                if value.is_empty() { name.clone() } else { renderer.label(Label::Named { name, value: &value })? };
            // The code stays the same when a list of names is added, or the language changes.
            let identity = product.code.as_ref().map(|(_, code)| code.as_str()).or(product.label()).unwrap_or_default();
            let summary = match one_of_several {
                Some(person) => format!("{person}: {summary}"),
                None => summary,
            };
            // A carer's calendar holds several people's events, and drops the calendar's own name.
            let description = match one_of_several.or(overview.patient.as_ref()) {
                Some(person) => format!("{sentence} ({person})"),
                None => sentence.clone(),
            };
            calendar.add(
                &intake,
                &format!("{}\n{identity}", whose(one_of_several.or(patient))),
                &summary,
                &description,
            );
        }
        Ok(self.exported(calendar.to_string()))
    }
}
