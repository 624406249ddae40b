//! From bytes to a document: unwraps images and QR strings, detects the format, reads and checks.

use chmed_model::{
    CodePage, Diagnostic, Error, Outcome, Overview, chmed16a, chmed23a, decode_text,
    json::{self, Value},
    place,
    regimen::Unit,
    rules::{ENCODING, JSON_SYNTAX, UNKNOWN_FORMAT},
    transmission::{self, Payload},
};

use crate::{Format, products::Products};

const EXPECTED: &str = "expected ChMed23A, CHMED16A, FHIR or e-Recepta, as JSON, XML, a QR string, an e-prescription URL, PNG, JPEG or PDF";

/// What the user has said about the input.
#[derive(Debug, Default)]
pub struct Reading {
    pub from: Option<Format>,
    pub unit: Option<String>,
    pub products: Option<Products>,
}

#[derive(Debug)]
pub enum Document {
    Chmed23a(chmed23a::Document),
    Chmed16a(chmed16a::Document),
    Fhir(chmed_fhir::Document),
    Erecepta(chmed_erecepta::Document),
}

/// The text that findings point into.
#[derive(Debug, Default)]
pub struct Source {
    pub text: String,
    /// Its tree, unless the document keeps that itself.
    pub root: Option<Value>,
}

#[derive(Debug)]
pub struct Input {
    pub source: Source,
    /// The QR string or URL that it came in, if that was one piece.
    pub string: Option<String>,
    pub document: Document,
    /// Set where it differs from the one that the document keeps.
    changed: Option<Overview>,
    /// Without line and column until they are [placed](Self::place).
    pub diagnostics: Vec<Diagnostic>,
}

/// Input that is no document at all.
#[derive(Debug)]
pub struct Unreadable {
    pub source: Source,
    pub diagnostics: Vec<Diagnostic>,
}

impl Unreadable {
    fn new(text: &str, error: Error) -> Box<Self> {
        let mut diagnostics = error.into_diagnostics();
        if diagnostics.iter().any(|found| found.line().is_none()) {
            place(&mut diagnostics, text, None);
        }
        Box::new(Self { source: Source { text: text.to_owned(), root: None }, diagnostics })
    }
}

/// The text of a file, or the strings in its QR codes.
pub fn text_of(bytes: &[u8]) -> Result<Outcome<String>, Box<Unreadable>> {
    #[cfg(feature = "paper")]
    if chmed_paper::is_scannable(bytes) {
        let strings = chmed_paper::scan(bytes).map_err(|error| Unreadable::new("", error))?;
        return Ok(Outcome { value: strings.join("\n"), diagnostics: Vec::new() });
    }
    let text = decode_text(bytes, CodePage::default()).map(|outcome| outcome.map(std::borrow::Cow::into_owned));
    text.map_err(|error| Unreadable::new("", error))
}

pub fn payload_of(text: &str) -> Result<Outcome<Payload>, Box<Unreadable>> {
    transmission::decode(text).map_err(|error| Unreadable::new(text, error))
}

impl Input {
    pub fn read(bytes: &[u8], reading: &Reading) -> Result<Self, Box<Unreadable>> {
        let mut diagnostics = Vec::new();
        let mut text = text_of(bytes)?.report_to(&mut diagnostics);
        let (mut from, mut string) = (reading.from, None);
        if transmission::recognises(&text) {
            let payload = payload_of(&text)?.report_to(&mut diagnostics);
            from = from.or(Format::ALL.into_iter().find(|format| format.release() == Some(payload.release)));
            string = Some(std::mem::replace(&mut text, payload.json).trim().to_owned())
                .filter(|string| !string.contains(char::is_whitespace));
            // From here on, places are in the payload.
            diagnostics = diagnostics.iter().map(|found| Diagnostic::new(found.rule(), "", found.message())).collect();
        }
        let (mut document, mut root) =
            read_text(&text, from, reading, &mut diagnostics).map_err(|error| Unreadable::new(&text, error))?;
        if matches!(document, Document::Erecepta(_)) && diagnostics.iter().any(|found| found.rule() == &ENCODING) {
            let polish = decode_text(bytes, CodePage::Windows1250).map_err(|error| Unreadable::new("", error))?;
            (text, diagnostics) = (polish.value.into_owned(), polish.diagnostics);
            (document, root) =
                read_text(&text, from, reading, &mut diagnostics).map_err(|error| Unreadable::new(&text, error))?;
        }

        let mut changed = match &document {
            Document::Chmed23a(document) => Some(document.overview()),
            Document::Chmed16a(document) => Some(document.overview()),
            Document::Fhir(_) | Document::Erecepta(_) => None,
        };
        if let Some(overview) = &mut changed {
            diagnostics.extend(
                overview.items.iter().filter_map(chmed_model::Item::regimen).flat_map(chmed_validate::check_regimen),
            );
            chmed_validate::review(overview, &mut diagnostics);
        }
        let mut input = Self { source: Source { text, root }, string, document, changed, diagnostics };
        if let Some(unit) = reading.unit.as_deref().map(Unit::from_swiss_code) {
            input.change_regimens(|regimen| regimen.assume_unit(&unit));
        }
        if let Some(products) = &reading.products {
            input.overview_mut().items.iter_mut().for_each(|item| products.name(&mut item.product));
        }
        Ok(input)
    }

    pub fn format(&self) -> Format {
        match &self.document {
            Document::Chmed23a(_) => Format::Chmed23a,
            Document::Chmed16a(_) => Format::Chmed16a,
            Document::Erecepta(_) => Format::Erecepta,
            Document::Fhir(fhir) => Format::ALL
                .into_iter()
                .find(|format| format.version() == Some(fhir.version()))
                .unwrap_or(Format::FhirR4),
        }
    }

    pub fn overview(&self) -> &Overview {
        static EMPTY: std::sync::LazyLock<Overview> = std::sync::LazyLock::new(Overview::default);
        match (&self.changed, &self.document) {
            (Some(overview), _) => overview,
            (None, Document::Fhir(document)) => document.overview(),
            (None, Document::Erecepta(document)) => document.overview(),
            (None, _) => &EMPTY,
        }
    }

    pub fn overview_mut(&mut self) -> &mut Overview {
        let overview = self.changed.take().unwrap_or_else(|| self.overview().clone());
        self.changed.insert(overview)
    }

    pub fn change_regimens(&mut self, change: impl Fn(&mut chmed_model::Regimen)) {
        for item in &mut self.overview_mut().items {
            if let chmed_model::Dosing::Sound(regimen) = &mut item.dosing {
                change(regimen);
            }
        }
    }

    pub fn has_broken_item(&self) -> bool {
        self.overview().items.iter().any(chmed_model::Item::is_broken)
    }

    /// The document as JSON, in its own format.
    pub fn to_value(&self) -> Value {
        match &self.document {
            Document::Chmed23a(document) => document.to_value(),
            Document::Chmed16a(document) => document.to_value(),
            Document::Fhir(document) => document.to_value(),
            Document::Erecepta(document) => document.to_value(),
        }
    }

    pub fn place(&self, diagnostics: &mut [Diagnostic]) {
        match &self.document {
            Document::Fhir(document) => document.place(diagnostics, &self.source.text),
            _ => place(diagnostics, &self.source.text, self.source.root.as_ref()),
        }
    }
}

fn read_text(
    text: &str,
    from: Option<Format>,
    reading: &Reading,
    found: &mut Vec<Diagnostic>,
) -> Result<(Document, Option<Value>), Error> {
    let version = from.and_then(Format::version);
    let start = text.trim_start();
    if start.starts_with('<') && (from.is_none() || version.is_some()) {
        let outcome = version.map_or_else(|| chmed_fhir::read(text), |version| chmed_fhir::read_as(text, version))?;
        return Ok((Document::Fhir(outcome.report_to(found)), None));
    }
    if let Some(mended) = chmed_erecepta::with_outer_braces(text) {
        return Ok((Document::Erecepta(chmed_erecepta::read(text)?.report_to(found)), json::parse(&mended).ok()));
    }
    let unknown = || Error::from(Diagnostic::new(&UNKNOWN_FORMAT, "", EXPECTED));
    let is_no_json = |error: &Error| {
        !start.starts_with(['{', '[', '/']) && error.diagnostics().iter().any(|found| found.rule() == &JSON_SYNTAX)
    };
    let root = json::parse(text).map_err(|error| if is_no_json(&error) { unknown() } else { error })?;
    let document = match from.or_else(|| Format::detect(&root)).ok_or_else(unknown)? {
        Format::Chmed23a => {
            let mut document = chmed23a::Document::from_value(&root)?.report_to(found);
            reading.unit.iter().for_each(|unit| document.assume_unit(unit));
            found.extend(chmed_validate::chmed23a::check(&document));
            Document::Chmed23a(document)
        }
        Format::Chmed16a => {
            let mut document = chmed16a::Document::from_value(&root)?.report_to(found);
            reading.unit.iter().for_each(|unit| document.assume_unit(unit));
            found.extend(chmed_validate::chmed16a::check(&document));
            Document::Chmed16a(document)
        }
        Format::Erecepta => Document::Erecepta(chmed_erecepta::read(text)?.report_to(found)),
        _ => return Ok((Document::Fhir(chmed_fhir::Document::from_value(root, version)?.report_to(found)), None)),
    };
    Ok((document, Some(root)))
}
