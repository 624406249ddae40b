use std::fmt;

use chmed_model::{Diagnostic, place, rules::CANNOT_CONVERT};
use chmed_text::TextError;

use crate::{Findings, SourceText};

/// Why there is no result. Its findings name each cause with its place.
pub struct Error(Box<Inner>);
struct Inner {
    kind: ErrorKind,
    findings: Findings,
    text: String,
}

/// Whose fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is no document.
    Unreadable,
    /// The result would be wrong, incomplete or invalid.
    Refused,
    /// The options do not fit each other, or the document.
    WrongOption,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, findings: Findings) -> Self {
        Self(Box::new(Inner { kind, findings, text: String::new() }))
    }

    pub(crate) fn unreadable(text: &str, error: chmed_model::Error) -> Self {
        let mut diagnostics = error.into_diagnostics();
        if diagnostics.iter().any(|found| found.line().is_none()) {
            place(&mut diagnostics, text, None);
        }
        Self(Box::new(Inner { kind: ErrorKind::Unreadable, findings: diagnostics.into(), text: text.to_owned() }))
    }

    pub(crate) fn wrong_option(message: impl AsRef<str>) -> Self {
        let mut found = vec![Diagnostic::new(&chmed_model::rules::DATA_NEEDED, "", message)];
        place(&mut found, "", None);
        Self::new(ErrorKind::WrongOption, found.into())
    }

    /// Whose fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The causes, and for a refusal also what reading has found.
    pub fn findings(&self) -> &Findings {
        &self.0.findings
    }

    /// The text that the findings point into, where the input was unreadable.
    pub fn source_text(&self) -> SourceText<'_> {
        SourceText::new(&self.0.text, None)
    }
}

impl From<TextError> for Error {
    fn from(error: TextError) -> Self {
        Self::new(ErrorKind::Refused, vec![Diagnostic::new(&CANNOT_CONVERT, "", error.to_string())].into())
    }
}

/// One cause a line.
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let causes = self.0.findings.bearing_on_dosing().filter(|found| found.is_error());
        f.write_str(&causes.map(ToString::to_string).collect::<Vec<_>>().join("\n"))
    }
}

/// The input stays out of it, since that may hold a patient's details.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.0.kind)
    }
}

impl std::error::Error for Error {}
