//! The QR string for a plan that came in any format.

use chmed_model::{
    Diagnostic, Error, Item, Outcome, Overview, Regimen,
    chmed23a::Medication,
    regimen::Repeat,
    rules::{SEGMENTS_AS_TIMES, TIME_ASSUMED, WRITTEN_AS_TEXT},
    transmission,
};
use chmed_text::Language;

use super::{ConvertOptions, emediplan, route::Conversion};
use crate::{Document, Format};

/// A plan as it is printed.
pub(crate) struct Printable {
    #[cfg_attr(not(feature = "print"), expect(dead_code))]
    pub header: Medication,
    #[cfg_attr(not(feature = "print"), expect(dead_code))]
    pub overview: Overview,
    pub code: Outcome<String>,
}

impl Document {
    /// `None` for what is only a part of a plan.
    pub(crate) fn printable(&self, language: Language) -> Result<Option<Printable>, Error> {
        let options = ConvertOptions::default();
        let conversion =
            Conversion { source: self, overview: self.overview(), to: Format::Chmed16a, options: &options, language };
        let counted = conversion.counted();
        let mut lost = Vec::new();
        let Some(plan) = conversion.plan(&counted, &mut lost)? else { return Ok(None) };
        let mut code = conversion.code_of(&plan.header, &plan.items)?;
        // The page shows the names and notes that a conversion loses, but of the patient's health only the coded risks.
        let is_about_health = |found: &Diagnostic| {
            ["AllergyIntolerance", "Condition", "Observation"].iter().any(|kind| found.message().contains(kind))
        };
        code.diagnostics.extend(lost.into_iter().filter(is_about_health));
        let mut overview = self.overview().clone();
        overview.items = plan.items.into_owned();
        Ok(Some(Printable { header: plan.header.into_owned(), overview, code }))
    }
}

/// A dosage that is the same every day means the same from the day of the plan, and CHMED16A needs a start.
fn started(items: &[Item], plan: &Medication) -> Vec<Item> {
    let mut items = items.to_vec();
    let Some(date) = plan.created.as_ref().map(|created| created.local().date()) else { return items };
    for regimen in items.iter_mut().filter_map(Item::regimen_mut) {
        let has_no_course = regimen.repeat == Repeat::Once
            && matches!(&regimen.steps[..], [step] if step.length.is_none())
            && regimen.bounds.is_open()
            && regimen.components().all(|own| {
                let is_daily = own.timing.period.is_none_or(|period| period.last().cmp_day().is_le());
                is_daily && own.timing.length.is_none() && own.timing.count.is_none() && own.timing.bounds.is_open()
            });
        if has_no_course {
            regimen.assume_start(date);
        }
    }
    items
}

impl Conversion<'_> {
    /// CHMED16A, which circulates, or ChMed23A where only that holds the plan as it is. Where neither does, the code has
    /// clock times for the parts of the day, and at last sentences.
    pub(super) fn code_of(&self, plan: &Medication, items: &[Item]) -> Result<Outcome<String>, Error> {
        let mut plan = plan.clone();
        if let Some(patient) = &mut plan.patient {
            patient.language.get_or_insert_with(|| self.language.code().to_owned());
        }
        let plan = &plan;
        let dated = started(items, plan);
        let old = self.encoded(Format::Chmed16a, plan, &dated, false);
        let has_own_times = |code: &Outcome<String>| code.diagnostics.is_empty();
        if old.as_ref().is_ok_and(has_own_times) {
            return old;
        }

        self.encoded(Format::Chmed23a, plan, items, false)
            .or(old)
            .or_else(|_| self.encoded(Format::Chmed23a, plan, items, true))
            .or_else(|_| self.least_code(plan.clone(), dated))
    }

    /// CHMED16A without the organisation, whose address it would require whole, and with a sentence for each dosage
    /// that lacks the start or the unit that it requires.
    fn least_code(&self, mut plan: Medication, mut items: Vec<Item>) -> Result<Outcome<String>, Error> {
        plan.organization = None;
        let mut notes = Vec::new();
        for item in &mut items {
            let lacks_unit = |regimen: &Regimen| {
                regimen.components().any(|own| own.dose.as_ref().is_some_and(|dose| dose.last().unit.is_none()))
            };
            let lacks_start = |regimen: &Regimen| regimen.start().is_none() && !plan.is_prescription();
            if item
                .regimen()
                .is_some_and(|regimen| regimen.halt.is_none() && (lacks_start(regimen) || lacks_unit(regimen)))
            {
                let message = "in the QR code, a dosage with no start or no unit is written as a sentence";
                notes.push(Diagnostic::new(&WRITTEN_AS_TEXT, item.path.as_str(), message));
                *item = self.in_words(item, item.regimen(), std::slice::from_ref(item))?;
                if let Some(regimen) = item.regimen_mut().filter(|regimen| regimen.bounds.start.is_none()) {
                    regimen.bounds.end = None;
                }
            }
        }
        let mut code = self.encoded(Format::Chmed16a, &plan, &started(&items, &plan), true)?;
        code.diagnostics.append(&mut notes);
        Ok(code)
    }

    /// The findings are those that bear on the dosing.
    fn encoded(
        &self,
        to: Format,
        plan: &Medication,
        items: &[Item],
        allows_loss: bool,
    ) -> Result<Outcome<String>, Error> {
        let conversion = Conversion { to, ..*self };
        let mut notes = Vec::new();
        let items =
            if allows_loss { conversion.with_sentences(items, Some(plan), &mut notes)? } else { items.to_vec() };
        let value = emediplan::valid(conversion.write(Some(plan), &items)?.report_to(&mut notes).into_value(), to)?;
        notes.retain(|found| [&WRITTEN_AS_TEXT, &SEGMENTS_AS_TIMES, &TIME_ASSUMED].contains(&found.rule()));
        let in_code = |found: &Diagnostic| {
            Diagnostic::new(found.rule(), found.path(), format!("in the QR code, {}", found.message()))
        };
        let release =
            if to == Format::Chmed16a { transmission::Release::Chmed16a } else { transmission::Release::Chmed23a };
        Ok(Outcome {
            value: transmission::encode(release, &value.to_json(false)),
            diagnostics: notes.iter().map(in_code).collect(),
        })
    }
}
