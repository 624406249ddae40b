//! Chooses the way from one format to another.

mod emediplan;
mod loss;

use std::cell::OnceCell;

use chmed_erecepta::Prescription;
use chmed_model::{
    Diagnostic, Error, Item, Outcome, Regimen, chmed16a, chmed23a,
    json::Value,
    regimen::Directions,
    rules::{CANNOT_CONVERT, DATA_LOST, MISSPELT_KEY, UNKNOWN_KEY},
    wire::Wire,
};
use chmed_text::{Renderer, TextError};

use crate::{Format, Input, input::Document};

pub struct Conversion<'a> {
    pub to: Format,
    pub allow_loss: bool,
    /// Whether `Dosage.text` gets the sentence.
    pub fills_text: bool,
    pub settings: &'a [(String, Value)],
    /// Called only where something has to be put into words.
    pub renderer: &'a dyn Fn() -> Result<Renderer, TextError>,
}

#[derive(Debug)]
pub enum Written {
    Json(Value),
    Fhir(chmed_fhir::Document),
}

impl Written {
    pub fn into_value(self) -> Value {
        match self {
            Self::Json(value) => value,
            Self::Fhir(document) => document.into_value(),
        }
    }
}

fn no_words(error: TextError) -> Error {
    Diagnostic::new(&CANNOT_CONVERT, "", error.to_string()).into()
}

impl Conversion<'_> {
    /// The findings are those of converting alone.
    pub fn run(&self, input: &Input) -> Result<Outcome<Written>, Error> {
        for item in input.overview().items.iter().filter(|item| !item.standing.is_history()) {
            item.convertible()?;
        }
        let mut notes = Vec::new();
        let mut written = match (&input.document, self.to.version()) {
            (Document::Fhir(document), Some(version)) => {
                Written::Fhir(self.between_versions(document, version)?.report_to(&mut notes))
            }
            _ if input.format() == self.to => {
                Written::Json(emediplan::with_settings(input.to_value(), self.to, self.settings)?)
            }
            _ => self.across(input, &mut notes)?,
        };
        if let (Written::Fhir(document), true) = (&mut written, self.fills_text) {
            document.fill_text(|regimen| self.sentence(regimen))?;
        }
        Ok(Outcome { value: written, diagnostics: notes })
    }

    fn sentence(&self, regimen: &Regimen) -> Result<String, Error> {
        (self.renderer)().and_then(|renderer| renderer.sentence(regimen)).map_err(no_words)
    }

    fn across(&self, input: &Input, notes: &mut Vec<Diagnostic>) -> Result<Written, Error> {
        let (converted, regrouped);
        let mut counted = input.overview().items.clone();
        // Where nothing else is left, the refusal says why it is not to be taken.
        if counted.iter().any(|item| !item.standing.is_history()) {
            counted.retain(|item| !item.standing.is_history());
        }
        let mut items = &counted[..];
        let plan = match &input.document {
            _ if self.to == Format::Erecepta => None,
            Document::Chmed23a(chmed23a::Document::Medication(plan)) => Some(&**plan),
            document => {
                (converted, regrouped) = plan_of(document, self.to, items)
                    .map(Outcome::without_errors)
                    .transpose()?
                    .map(|plan| plan.report_to(notes))
                    .unzip();
                items = regrouped.as_deref().unwrap_or(items);
                converted.as_ref()
            }
        };
        if plan.is_none() {
            notes.extend(beyond_regimens(input));
        }
        notes.extend(unknown_keys_in_dosing(input));
        let in_words = self.allow_loss.then(|| self.with_sentences(items, plan, notes)).transpose()?;
        let written = self.write(plan, in_words.as_deref().unwrap_or(items))?.report_to(notes);
        match (written, plan) {
            (Written::Json(value), Some(_)) => {
                Ok(Written::Json(emediplan::valid(emediplan::with_settings(value, self.to, self.settings)?, self.to)?))
            }
            (Written::Json(value), None) => Ok(Written::Json(emediplan::with_settings(value, self.to, self.settings)?)),
            (fhir, _) => Ok(fhir),
        }
    }

    fn write(&self, plan: Option<&chmed23a::Medication>, items: &[Item]) -> Result<Outcome<Written>, Error> {
        let failure = OnceCell::new();
        let words = |directions: &Directions| {
            let said = (self.renderer)().and_then(|renderer| renderer.directions(directions));
            said.map_err(|error| drop(failure.set(error))).unwrap_or_default()
        };
        let json = |value| Written::Json(value);
        let written = match (self.to.version(), self.to, plan) {
            (Some(version), _, Some(plan)) => chmed_fhir::Document::from_plan(plan, items, version)?.map(Written::Fhir),
            (Some(version), _, None) => {
                chmed_fhir::Document::from_regimens(&of_one_medicament(items)?, version)?.map(Written::Fhir)
            }
            (_, Format::Chmed23a, Some(plan)) => plan.clone().with_items(items)?.map(|plan| json(plan.to_value())),
            (_, Format::Chmed23a, None) => {
                chmed23a::Document::from_regimens(&of_one_medicament(items)?)?.map(|part| json(part.to_value()))
            }
            (_, Format::Chmed16a, Some(plan)) => {
                chmed16a::Medication::from_plan(plan, items, &words)?.map(|plan| json(plan.to_value()))
            }
            (_, Format::Chmed16a, None) => {
                chmed16a::Document::from_regimens(&of_one_medicament(items)?, &words)?.map(|part| json(part.to_value()))
            }
            _ => Prescription::from_regimens(&of_one_medicament(items)?, &words)?.map(|scheme| json(scheme.to_value())),
        };
        failure.into_inner().map_or(Ok(written), |error| Err(no_words(error)))
    }
}

/// The data around the dosing, where the target can hold it, and the items as they belong to its medicaments.
fn plan_of(document: &Document, to: Format, items: &[Item]) -> Option<Outcome<(chmed23a::Medication, Vec<Item>)>> {
    match document {
        Document::Chmed16a(chmed16a::Document::Medication(plan)) => {
            Some(Outcome { value: (plan.to_plan(), items.to_vec()), diagnostics: Vec::new() })
        }
        Document::Erecepta(document) if to.version().is_some() => {
            Some(document.to_plan()?.map(|plan| (plan, items.to_vec())))
        }
        // The caller's items have the unit and the start that the user gave.
        Document::Fhir(document) => Some(document.to_plan()?.map(|(plan, mut grouped)| {
            grouped.iter_mut().zip(items).for_each(|(grouped, item)| grouped.dosing = item.dosing.clone());
            (plan, grouped)
        })),
        _ => None,
    }
}

fn of_one_medicament(items: &[Item]) -> Result<Vec<&Regimen>, Error> {
    let dosed: Vec<_> = items.iter().filter(|item| item.regimen().is_some()).collect();
    let refusal = |path: &str, message| Err(Diagnostic::new(&CANNOT_CONVERT, path, message).into());
    match dosed.iter().find(|item| item.group != dosed[0].group) {
        Some(other) => refusal(
            &other.path,
            "the target is the dosing of one medicament, and this is a second one; convert them one by one",
        ),
        None if dosed.is_empty() => refusal("", "there is no dosage to convert"),
        None => Ok(dosed.into_iter().filter_map(Item::regimen).collect()),
    }
}

fn beyond_regimens(input: &Input) -> Vec<Diagnostic> {
    let lost = |path, message| vec![Diagnostic::new(&DATA_LOST, path, message)];
    match &input.document {
        Document::Fhir(document) => document.beyond_regimens(),
        Document::Erecepta(document) => document.beyond_regimens(),
        Document::Chmed23a(chmed23a::Document::Posology(posology))
            if posology.unit.is_some() && !posology.detail.has_amount() =>
        {
            lost("/unit", "a dosage with no amount has no place for its unit; it is left out")
        }
        _ if input.overview().purpose.is_some()
            || input.overview().items.iter().any(|item| item.product.label().is_some() || item.reason.is_some()) =>
        {
            lost("", "only the dosing is converted; the data around it is left out")
        }
        _ => Vec::new(),
    }
}

fn unknown_keys_in_dosing(input: &Input) -> impl Iterator<Item = Diagnostic> {
    let is_part = input.overview().purpose.is_none();
    let is_in_dosing = move |path: &str| is_part || ["/pos/", "/Pos/", "/dosage/"].iter().any(|key| path.contains(key));
    let unknown = input
        .diagnostics
        .iter()
        .filter(move |found| [&UNKNOWN_KEY, &MISSPELT_KEY].contains(&found.rule()) && is_in_dosing(found.path()));
    unknown.map(|found| Diagnostic::new(&DATA_LOST, found.path(), "this unknown key is left out"))
}
