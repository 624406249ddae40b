//! Chooses the way from one format to another.

use std::{borrow::Cow, cell::OnceCell};

use chmed_model::{
    Diagnostic, Error, Item, Outcome, Overview, Regimen, chmed16a, chmed23a,
    json::Value,
    regimen::Directions,
    rules::{CANNOT_CONVERT, DATA_LOST, MISSPELT_KEY, UNKNOWN_KEY},
    wire::Wire,
};
use chmed_text::{Language, TextError};

use super::{ConvertOptions, emediplan};
use crate::{Content, Document, Format, words};

pub struct Conversion<'a> {
    pub source: &'a Document,
    /// That of the source, with the start that the caller gave.
    pub overview: &'a Overview,
    pub to: Format,
    pub options: &'a ConvertOptions,
    pub language: Language,
}

#[derive(Debug)]
#[cfg_attr(feature = "fhir", expect(clippy::large_enum_variant, reason = "there is one for each conversion"))]
pub enum Written {
    Json(Value),
    #[cfg(feature = "fhir")]
    Fhir(chmed_fhir::Document),
}

impl Written {
    pub fn into_value(self) -> Value {
        match self {
            Self::Json(value) => value,
            #[cfg(feature = "fhir")]
            Self::Fhir(document) => document.into_value(),
        }
    }
}

/// The data around the dosing, and the items as they belong to its medicaments.
pub struct Plan<'a> {
    pub header: Cow<'a, chmed23a::Medication>,
    pub items: Cow<'a, [Item]>,
}

pub fn no_words(error: TextError) -> Error {
    Diagnostic::new(&CANNOT_CONVERT, "", error.to_string()).into()
}

impl Conversion<'_> {
    /// The findings are those of converting alone.
    pub fn run(&self) -> Result<Outcome<Written>, Error> {
        for item in self.overview.items.iter().filter(|item| !item.standing.is_history()) {
            item.convertible()?;
        }
        let mut notes = Vec::new();
        let written = match &self.source.content {
            #[cfg(all(feature = "fhir", feature = "print"))]
            _ if self.to == Format::ChEmed => Written::Fhir(self.ch_emed(&mut notes)?),
            _ if self.to == Format::ChEmed => {
                return Err(Diagnostic::new(&CANNOT_CONVERT, "", self.to.left_out()).into());
            }
            #[cfg(feature = "fhir")]
            Content::Fhir(document) if let Some(version) = self.to.version() => {
                if self.has_read_texts() {
                    notes.push(Diagnostic::new(&DATA_LOST, "", "from FHIR to FHIR, free text stays free text"));
                }
                Written::Fhir(self.between_versions(document, version)?.report_to(&mut notes))
            }
            _ if self.source.format() == self.to && !self.has_read_texts() => {
                Written::Json(self.with_settings(self.source.to_value())?)
            }
            _ => self.across(&mut notes)?,
        };
        let written = match written {
            #[cfg(feature = "fhir")]
            Written::Fhir(mut document) if self.options.language.is_some() => {
                document.fill_text(|regimen| self.sentence(regimen))?;
                Written::Fhir(document)
            }
            written => written,
        };
        Ok(Outcome { value: written, diagnostics: notes })
    }

    pub(super) fn sentence(&self, regimen: &Regimen) -> Result<String, Error> {
        words::renderer(self.language).and_then(|renderer| renderer.sentence(regimen)).map_err(no_words)
    }

    fn with_settings(&self, value: Value) -> Result<Value, Error> {
        emediplan::with_settings(value, self.to, &self.options.settings)
    }

    /// Whether free texts inside the document have become structure.
    fn has_read_texts(&self) -> bool {
        !matches!(self.source.content, Content::Text(_)) && self.overview.items.iter().any(|item| item.source.is_read)
    }

    /// The items without the history. Where nothing else is left they stay, so that the refusal can say why.
    pub(super) fn counted(&self) -> Cow<'_, [Item]> {
        let mut items = Cow::Borrowed(&self.overview.items[..]);
        let history = items.iter().filter(|item| item.standing.is_history()).count();
        if history > 0 && history < items.len() {
            items.to_mut().retain(|item| !item.standing.is_history());
        }
        if self.has_read_texts() {
            for item in items.to_mut().iter_mut().filter(|item| item.source.is_read) {
                let original = item.source.texts.first().cloned().unwrap_or_default();
                let Some(regimen) = item.regimen_mut() else { continue };
                let beside = regimen.directions.instruction.take().filter(|words| !original.contains(words));
                regimen.directions.instruction =
                    Some(beside.map_or(original.clone(), |words| format!("{original}; {words}")));
            }
        }
        if matches!(self.source.content, Content::Chmed16a(_)) {
            for index in 0..items.len() {
                let source = &items[index].source;
                let unchecked =
                    source.texts.iter().find(|text| !source.is_read && !source.repeated.contains(text)).cloned();
                // `[Dosis: …]` beside taking times is dropped only where it is known to say the same.
                if let Some(text) = unchecked
                    && let Some(regimen) = items.to_mut()[index].regimen_mut()
                {
                    let words = regimen.directions.instruction.take().unwrap_or_default();
                    regimen.directions.instruction =
                        Some(format!("{words} {}", chmed_model::chmed16a::elexis_brackets(&text)).trim().to_owned());
                }
            }
        }
        items
    }

    fn across(&self, notes: &mut Vec<Diagnostic>) -> Result<Written, Error> {
        let counted = self.counted();
        let plan = self.plan(&counted, notes)?;
        if plan.is_none() {
            notes.extend(self.beyond_regimens());
        }
        notes.extend(self.unknown_keys_in_dosing());
        let header = plan.as_ref().map(|plan| &*plan.header);
        let mut items = Cow::Borrowed(plan.as_ref().map_or(&*counted, |plan| &*plan.items));
        if self.options.allow_loss {
            items = self.with_sentences(&items, header, notes)?.into();
        } else if self.to == Format::Chmed23a && self.source.format().is_fhir() && header.is_some() {
            items = self.with_open_reserves_in_words(&items, notes)?.into();
        }
        match self.write(header, &items)?.report_to(notes) {
            Written::Json(value) if header.is_some() => {
                Ok(Written::Json(emediplan::valid(self.with_settings(value)?, self.to)?))
            }
            Written::Json(value) => Ok(Written::Json(self.with_settings(value)?)),
            #[cfg(feature = "fhir")]
            fhir => Ok(fhir),
        }
    }

    /// `None` where the source is only a part, or the target has no place for a plan.
    #[cfg_attr(not(any(feature = "fhir", feature = "erecepta")), expect(unused_variables))]
    pub(super) fn plan<'a>(
        &'a self,
        items: &'a [Item],
        notes: &mut Vec<Diagnostic>,
    ) -> Result<Option<Plan<'a>>, Error> {
        let header = match &self.source.content {
            _ if matches!(self.to, Format::Erecepta | Format::Text(_)) => return Ok(None),
            Content::Chmed23a(chmed23a::Document::Medication(plan)) => Cow::Borrowed(&**plan),
            Content::Chmed16a(chmed16a::Document::Medication(plan)) => Cow::Owned(plan.to_plan()),
            #[cfg(feature = "erecepta")]
            Content::Erecepta(document) if self.to.is_fhir() => {
                let Some(plan) = document.to_plan() else { return Ok(None) };
                Cow::Owned(plan.without_errors()?.report_to(notes))
            }
            #[cfg(feature = "fhir")]
            Content::Fhir(document) => {
                let Some(plan) = document.to_plan() else { return Ok(None) };
                let (header, mut grouped) = plan.without_errors()?.report_to(notes);
                // Ours have the unit and the start that the caller gave.
                let own: std::collections::HashMap<_, _> =
                    items.iter().map(|item| (item.path.as_str(), item)).collect();
                for grouped in &mut grouped {
                    if let Some(item) = own.get(grouped.path.as_str()) {
                        let of_plan = (grouped.group, grouped.prescriber.take());
                        *grouped = (*item).clone();
                        (grouped.group, grouped.prescriber) = of_plan;
                    }
                }
                return Ok(Some(Plan { header: Cow::Owned(header), items: grouped.into() }));
            }
            _ => return Ok(None),
        };
        Ok(Some(Plan { header, items: Cow::Borrowed(items) }))
    }

    pub(super) fn write(&self, plan: Option<&chmed23a::Medication>, items: &[Item]) -> Result<Outcome<Written>, Error> {
        let failure = OnceCell::new();
        let words = |directions: &Directions| {
            let said = words::renderer(self.language).and_then(|renderer| renderer.directions(directions));
            said.map_err(|error| drop(failure.set(error))).unwrap_or_default()
        };
        let sentence = |regimen: &Regimen| {
            let said = words::renderer(self.language).and_then(|renderer| renderer.sentence(regimen));
            said.map_err(|error| drop(failure.set(error))).unwrap_or_default()
        };
        let mut writing = chmed16a::Writing::new(&words);
        writing.sentence = Some(&sentence);
        writing.segments = self.options.segments.unwrap_or(writing.segments);
        let json = Written::Json;
        let written = match (self.to, plan) {
            (Format::Chmed23a, Some(plan)) => plan.clone().with_items(items)?.map(|plan| json(plan.to_value())),
            (Format::Chmed23a, None) => {
                chmed23a::Document::from_regimens(&of_one_medicament(items)?)?.map(|part| json(part.to_value()))
            }
            (Format::Chmed16a, Some(plan)) => {
                chmed16a::Medication::from_plan_with(plan, items, &writing)?.map(|plan| json(plan.to_value()))
            }
            (Format::Chmed16a, None) => chmed16a::Document::from_regimens_with(&of_one_medicament(items)?, &writing)?
                .map(|part| json(part.to_value())),
            (Format::Text(_), _) => {
                let sentences = of_one_medicament(items)?.into_iter().map(|regimen| self.sentence(regimen));
                Outcome {
                    value: json(sentences.collect::<Result<Vec<_>, _>>()?.join("; ").into()),
                    diagnostics: Vec::new(),
                }
            }
            #[cfg(feature = "erecepta")]
            (Format::Erecepta, _) => chmed_erecepta::Prescription::from_regimens(&of_one_medicament(items)?, &words)?
                .map(|scheme| json(scheme.to_value())),
            #[cfg(feature = "fhir")]
            (to, plan) if let Some(version) = to.version() => match plan {
                Some(plan) => chmed_fhir::Document::from_plan(plan, items, version)?.map(Written::Fhir),
                None => chmed_fhir::Document::from_regimens(&of_one_medicament(items)?, version)?.map(Written::Fhir),
            },
            (to, _) => return Err(Diagnostic::new(&CANNOT_CONVERT, "", to.left_out()).into()),
        };
        failure.into_inner().map_or(Ok(written), |error| Err(no_words(error)))
    }

    fn beyond_regimens(&self) -> Vec<Diagnostic> {
        let lost = |path, message| vec![Diagnostic::new(&DATA_LOST, path, message)];
        let is_named = |item: &Item| item.product.label().is_some() || item.reason.is_some();
        match &self.source.content {
            #[cfg(feature = "fhir")]
            Content::Fhir(document) => document.beyond_regimens(),
            #[cfg(feature = "erecepta")]
            Content::Erecepta(document) => document.beyond_regimens(),
            Content::Chmed23a(chmed23a::Document::Posology(posology))
                if posology.unit.is_some() && !posology.detail.has_amount() =>
            {
                lost("/unit", "a dosage with no amount has no place for its unit; it is left out")
            }
            _ if self.overview.purpose.is_some() || self.overview.items.iter().any(is_named) => {
                lost("", "only the dosing is converted; the data around it is left out")
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn unknown_keys_in_dosing(&self) -> Vec<Diagnostic> {
        let is_part = self.overview.purpose.is_none();
        let mut lost = Vec::new();
        for found in self.source.findings.iter().filter(|found| [&UNKNOWN_KEY, &MISSPELT_KEY].contains(&found.rule())) {
            let path = found.path().to_lowercase();
            if is_part || path.contains("/pos/") || path.contains("/dosage/") {
                lost.push(Diagnostic::new(&DATA_LOST, found.path(), "this unknown key is left out"));
            }
        }
        lost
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
