//! From a file, a picture or a QR string to the text inside.

use std::borrow::Cow;

use chmed_model::{
    CodePage, Outcome, decode_text,
    json::Value,
    place,
    rules::CHUNK_MISSING,
    transmission::{self, Payload},
};

use crate::{
    Error, Findings, Report,
    report::{object, serialize_as_report},
};

/// The text of a file, or the strings in its QR codes.
pub(crate) fn text_of(bytes: &[u8]) -> Result<Outcome<String>, Error> {
    #[cfg(feature = "scan")]
    if chmed_paper::is_scannable(bytes) {
        let strings = chmed_paper::scan(bytes).map_err(|error| Error::unreadable("", error))?;
        return Ok(Outcome { value: strings.join("\n"), diagnostics: Vec::new() });
    }
    let text = decode_text(bytes, CodePage::default()).map_err(|error| Error::unreadable("", error))?;
    Ok(text.map(Cow::into_owned))
}

pub(crate) fn payload_of(text: &str) -> Result<Outcome<Payload>, Error> {
    transmission::decode(text).map_err(|error| Error::unreadable(text, error))
}

/// The QR strings of one file. Those of several files, joined by line breaks, are read as one document.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct QrStrings {
    /// One a line.
    pub text: String,
    /// Whether they are only some chunks of a plan.
    pub is_partial: bool,
}

impl QrStrings {
    /// Scans a picture, or takes the strings of a text file. `None` for any other input.
    pub fn of(bytes: &[u8]) -> Option<Self> {
        let text = text_of(bytes).ok()?.value;
        transmission::recognises(&text).then(|| Self::new(text))
    }

    fn new(text: String) -> Self {
        // Only a chunk is numbered, as in `CHMED23A.1/3.`, so a whole plan is not inflated here.
        let is_chunk =
            text.trim_start().split('.').nth(1).is_some_and(|number| number.len() < 10 && number.contains('/'));
        let lacks_chunk =
            |error: chmed_model::Error| error.diagnostics().iter().any(|found| found.rule() == &CHUNK_MISSING);
        let is_partial = is_chunk && transmission::decode(&text).is_err_and(lacks_chunk);
        Self { text, is_partial }
    }
}

/// Finds the QR strings in a PNG, JPEG or PDF file, and says why where there are none.
#[cfg(feature = "scan")]
pub fn scan(picture: impl AsRef<[u8]>) -> Result<QrStrings, Error> {
    let strings = chmed_paper::scan(picture.as_ref()).map_err(|error| Error::unreadable("", error))?;
    Ok(QrStrings::new(strings.join("\n")))
}

/// The JSON inside a QR string, as it was written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decoded {
    /// It has not been checked, and may be no JSON at all.
    pub json: String,
    findings: Findings,
}

/// Unwraps a QR string, an e-prescription URL, or with the feature `scan` a picture or PDF.
pub fn decode(input: impl AsRef<[u8]>) -> Result<Decoded, Error> {
    let Outcome { value: payload, mut diagnostics } = payload_of(&text_of(input.as_ref())?.value)?;
    if diagnostics.iter().any(|found| found.line().is_none()) {
        place(&mut diagnostics, "", None);
    }
    Ok(Decoded { json: payload.json, findings: diagnostics.into() })
}

impl Report for Decoded {
    fn fields(&self) -> Value {
        object([("document", self.json.parse().unwrap_or_else(|_| self.json.as_str().into()))])
    }

    fn findings(&self) -> &Findings {
        &self.findings
    }

    fn is_complete(&self) -> bool {
        true
    }
}

serialize_as_report!(Decoded);
