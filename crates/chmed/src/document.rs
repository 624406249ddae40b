use std::borrow::Cow;

use chmed_model::{Diagnostic, Item, NaiveDate, Overview, chmed16a, chmed23a, json::Value, place};

use crate::{Error, ErrorKind, Findings, Format, SourceText};

/// A document of any format, read and checked.
#[derive(Debug)]
pub struct Document {
    pub(crate) content: Content,
    /// What findings point into.
    pub(crate) text: String,
    /// The tree of the text, unless the content keeps that itself.
    pub(crate) root: Option<Value>,
    /// The QR string or URL that it came in, if that was one piece and still says the same.
    #[cfg_attr(not(any(feature = "qr", feature = "print")), expect(dead_code))]
    pub(crate) string: Option<String>,
    /// Whether a unit has been assumed, so that the text no longer says it all.
    #[cfg_attr(not(any(feature = "qr", feature = "print")), expect(dead_code))]
    pub(crate) is_amended: bool,
    /// Set where the content keeps none, or it has been changed.
    pub(crate) overview: Option<Overview>,
    pub(crate) findings: Vec<Diagnostic>,
}

/// A document in the types of its own format.
#[derive(Debug)]
#[non_exhaustive]
pub enum Content {
    /// ChMed23A.
    Chmed23a(chmed23a::Document),
    /// CHMED16A.
    Chmed16a(chmed16a::Document),
    /// A dosage in words. The document's one item has its meaning.
    Text(chmed_parse::Language),
    /// FHIR.
    #[cfg(feature = "fhir")]
    Fhir(chmed_fhir::Document),
    /// e-Recepta.
    #[cfg(feature = "erecepta")]
    Erecepta(chmed_erecepta::Document),
}

impl Document {
    /// The format that it came in.
    pub fn format(&self) -> Format {
        match &self.content {
            Content::Chmed23a(_) => Format::Chmed23a,
            Content::Chmed16a(_) => Format::Chmed16a,
            Content::Text(language) => Format::Text(*language),
            #[cfg(feature = "erecepta")]
            Content::Erecepta(_) => Format::Erecepta,
            #[cfg(feature = "fhir")]
            Content::Fhir(fhir) => {
                let mut formats = Format::ALL.iter().copied();
                formats.find(|format| format.version() == Some(fhir.version())).unwrap_or(Format::FhirR4)
            }
        }
    }

    /// Every field, in the types of its format.
    pub fn content(&self) -> &Content {
        &self.content
    }

    /// What it is for, whose it is, and its items.
    pub fn overview(&self) -> &Overview {
        static EMPTY: std::sync::LazyLock<Overview> = std::sync::LazyLock::new(Overview::default);
        match (&self.overview, &self.content) {
            (Some(overview), _) => overview,
            #[cfg(feature = "fhir")]
            (None, Content::Fhir(document)) => document.overview(),
            #[cfg(feature = "erecepta")]
            (None, Content::Erecepta(document)) => document.overview(),
            (None, _) => &EMPTY,
        }
    }

    /// Each product with one dosing, which is sound, absent or broken.
    pub fn items(&self) -> &[Item] {
        &self.overview().items
    }

    /// All that reading has found, with line and column.
    pub fn findings(&self) -> &[Diagnostic] {
        &self.findings
    }

    /// Whether the dosing of an item has an error.
    pub fn has_broken_item(&self) -> bool {
        self.items().iter().any(Item::is_broken)
    }

    /// The document as JSON, in its own format.
    pub fn to_value(&self) -> Value {
        match &self.content {
            Content::Chmed23a(document) => document.to_value(),
            Content::Chmed16a(document) => document.to_value(),
            Content::Text(_) => self.text.trim().into(),
            #[cfg(feature = "fhir")]
            Content::Fhir(document) => document.to_value(),
            #[cfg(feature = "erecepta")]
            Content::Erecepta(document) => document.to_value(),
        }
    }

    /// The text that findings point into.
    pub fn source_text(&self) -> SourceText<'_> {
        match &self.root {
            Some(root) => SourceText::new(&self.text, Some(root)),
            None => SourceText::new(&self.text, Some(&self.to_value())),
        }
    }

    pub(crate) fn overview_mut(&mut self) -> &mut Overview {
        let overview = self.overview.take().unwrap_or_else(|| self.overview().clone());
        self.overview.insert(overview)
    }

    /// The overview in which a regimen with no start has this one.
    pub(crate) fn starting(&self, start: Option<NaiveDate>) -> Cow<'_, Overview> {
        let mut overview = Cow::Borrowed(self.overview());
        if let Some(start) = start {
            for regimen in overview.to_mut().items.iter_mut().filter_map(Item::regimen_mut) {
                regimen.assume_start(start);
            }
        }
        overview
    }

    pub(crate) fn place(&self, diagnostics: &mut [Diagnostic]) {
        match &self.content {
            _ if diagnostics.is_empty() => {}
            #[cfg(feature = "fhir")]
            Content::Fhir(document) => document.place(diagnostics, &self.text),
            _ => place(diagnostics, &self.text, self.root.as_ref()),
        }
    }

    /// The findings of reading, and those of one piece of work.
    pub(crate) fn findings_with(&self, mut own: Vec<Diagnostic>) -> Findings {
        self.place(&mut own);
        Findings::merged(&self.findings, self.has_broken_item(), own)
    }

    pub(crate) fn refusal(&self, causes: impl Into<chmed_model::Error>) -> Error {
        Error::new(ErrorKind::Refused, self.findings_with(causes.into().into_diagnostics()))
    }
}
