//! From one format to another, without silent loss.

#[cfg(all(feature = "fhir", feature = "print"))]
mod ch_emed;
mod emediplan;
mod loss;
#[cfg(any(feature = "qr", feature = "print"))]
mod plan_code;
mod route;

use chmed_model::{NaiveDate, json::Value, transmission};
use chmed_text::Language;

#[cfg(any(feature = "qr", feature = "print"))]
pub(crate) use self::plan_code::Printable;
use self::route::{Conversion, Written};
use crate::{
    Document, Error, Findings, Format, Report,
    report::{object, serialize_as_report},
};

/// How to convert.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ConvertOptions {
    /// Whether a dosage that the target cannot hold is written as a sentence, and not refused.
    pub allow_loss: bool,
    /// How the result is spelled.
    pub spelling: Spelling,
    /// The language of what has to be put into words. If it is given, FHIR gets our sentence in an empty `text`.
    pub language: Option<Language>,
    /// The start of a regimen that has none, where the target needs dates. FHIR does not.
    pub start: Option<NaiveDate>,
    /// Fields that an eMediplan requires, by JSON pointer into it. A `*` stands for every entry that lacks the field.
    pub settings: Vec<(String, Value)>,
    /// The times of morning, noon, evening and night where CHMED16A needs them. The default is that of its layout.
    pub segments: Option<[chmed_model::TimeOfDay; 4]>,
}

/// How a document is spelled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spelling {
    /// For any format.
    #[default]
    Json,
    /// For FHIR.
    Xml,
    /// For an eMediplan.
    QrString,
}

/// A document in another format.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Converted {
    /// XML and QR strings come as a JSON string.
    pub document: Value,
    findings: Findings,
}

impl Converted {
    /// The document as it goes into a file, with JSON on one line.
    pub fn to_text(&self) -> String {
        self.document.as_str().map_or_else(|| self.document.to_json(false), |text| text.trim_end().to_owned())
    }

    /// The same, with JSON indented.
    pub fn to_pretty_text(&self) -> String {
        if self.document.as_str().is_some() { self.to_text() } else { self.document.to_json(true) }
    }
}

impl ConvertOptions {
    fn check(&self, to: Format) -> Result<(), Error> {
        let fault = match self.spelling {
            Spelling::Xml if !to.is_fhir() => "has no XML",
            Spelling::QrString if !to.is_emediplan() => "has no QR string",
            _ if !self.settings.is_empty() && !to.takes_settings() => "takes no settings",
            _ if self.segments.is_some_and(|times| !times.is_sorted_by(|a, b| a < b)) => {
                "needs segments whose times rise within one day"
            }
            _ => return Ok(()),
        };
        Err(Error::wrong_option(format!("{to} {fault}")))
    }
}

impl Document {
    /// Converts all of it, or refuses. What is left out is a finding; what would change the dosing is an error.
    pub fn convert(&self, to: Format, options: &ConvertOptions) -> Result<Converted, Error> {
        options.check(to)?;
        let fallback = if to == Format::Erecepta { "pl".parse().unwrap_or_default() } else { Language::default() };
        // FHIR can say a length without a start, so it is given none that the input lacks.
        let overview = self.starting(if to.is_fhir() && to != Format::ChEmed { None } else { options.start });
        let language = match to {
            Format::Text(language) => language.code().parse().unwrap_or_default(),
            _ => options.language.or_else(|| self.language()).unwrap_or(fallback),
        };
        let conversion = Conversion { source: self, overview: &overview, to, options, language };
        let mut notes = Vec::new();
        let written = conversion.run().map_err(|causes| self.refusal(causes))?.report_to(&mut notes);
        let document = spell(written, to, options.spelling).map_err(|causes| self.refusal(causes))?;
        Ok(Converted { document, findings: self.findings_with(notes) })
    }
}

fn spell(written: Written, to: Format, spelling: Spelling) -> Result<Value, chmed_model::Error> {
    Ok(match (written, spelling, to.release()) {
        #[cfg(feature = "fhir")]
        (Written::Fhir(document), Spelling::Xml, _) => document.to_xml()?.into(),
        (written, Spelling::QrString, Some(release)) => {
            transmission::encode(release, &written.into_value().to_json(false)).into()
        }
        (written, ..) => written.into_value(),
    })
}

impl Report for Converted {
    fn fields(&self) -> Value {
        object([("document", self.document.clone())])
    }

    fn findings(&self) -> &Findings {
        &self.findings
    }

    fn is_complete(&self) -> bool {
        true
    }
}

serialize_as_report!(Converted);
