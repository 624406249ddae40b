//! What goes back.

use chmed::{
    Error, ErrorKind, Findings, Made, Report,
    model::json::{Member, Value},
    object,
};

/// A result.
#[derive(Debug)]
pub struct Answer {
    /// An object with `complete` and `diagnostics`.
    pub json: String,
    /// A PDF or a picture; otherwise empty.
    pub file: Vec<u8>,
}

impl Answer {
    pub(crate) fn new(mut fields: Value, findings: &Findings, is_complete: bool) -> Self {
        if let Some(members) = fields.members_mut() {
            members.extend([Member::new("complete", is_complete), Member::new("diagnostics", findings.to_value())]);
        }
        Self { json: fields.to_json(false), file: Vec::new() }
    }

    /// With only those findings that bear on dosing.
    pub(crate) fn for_people(fields: Value, findings: &Findings, is_complete: bool) -> Self {
        Self::new(fields, &findings.bearing_on_dosing().cloned().collect::<Vec<_>>().into(), is_complete)
    }

    pub(crate) fn report(report: &impl Report) -> Self {
        Self::new(report.fields(), report.findings(), report.is_complete())
    }

    /// The report, and the same as `text`.
    pub(crate) fn worded(report: &impl Report, text: String) -> Self {
        let mut fields = report.fields();
        if let Some(members) = fields.members_mut() {
            members.push(Member::new("text", text));
        }
        Self::new(fields, report.findings(), report.is_complete())
    }

    pub(crate) fn made(made: Made<String>) -> Self {
        Self::new(object([("value", made.value.into())]), &made.findings, made.is_complete)
    }

    #[cfg(feature = "paper")]
    pub(crate) fn file(made: Made<Vec<u8>>) -> Self {
        Self { file: made.value, ..Self::new(Value::object(), &made.findings, made.is_complete) }
    }
}

/// Why there is no result.
#[derive(Debug)]
pub struct Refusal(Value);

impl Refusal {
    /// An object with `kind`, `message` and `diagnostics`. For a typed dosage it also has the `word` that was not
    /// understood, and the text `before` it.
    pub fn to_json(&self) -> String {
        self.0.to_json(false)
    }

    fn new(kind: ErrorKind, message: String, findings: &Findings) -> Self {
        let kind = match kind {
            ErrorKind::Unreadable => "unreadable",
            ErrorKind::WrongOption => "wrong-option",
            _ => "refused",
        };
        Self(object([("kind", kind.into()), ("message", message.into()), ("diagnostics", findings.to_value())]))
    }

    pub(crate) fn wrong_option(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::WrongOption, message.into(), &Findings::default())
    }

    pub(crate) fn is_wrong_option(&self) -> bool {
        self.0["kind"].as_str() == Some("wrong-option")
    }

    pub(crate) fn declined(error: &Error) -> Self {
        let Self(fields) = Self::new(error.kind(), error.to_string(), error.findings());
        let (before, word) = declined_word(error).unzip();
        Self(fields.with("before", before).with("word", word))
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        let message = match error.findings().first() {
            Some(fault) if error.kind() == ErrorKind::WrongOption => fault.message().to_owned(),
            _ => error.to_string(),
        };
        Self::new(error.kind(), message, error.findings())
    }
}

/// The text before the word that was not understood, and that word.
pub(crate) fn declined_word(error: &Error) -> Option<(&str, &str)> {
    let (text, span) = (error.source_text().text(), error.findings().first()?.span()?);
    Some((text.get(..span.start)?, text.get(span).filter(|word| !word.is_empty())?))
}
