use chmed_model::{Severity, json::Value};

use crate::{
    Document, Findings, Format, Report,
    report::{object, serialize_as_report},
};

/// What makes a document invalid.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strictness {
    /// Only errors.
    #[default]
    Errors,
    /// Warnings too.
    Warnings,
}

/// The verdict on a document.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Validation {
    /// Whether it passes.
    pub is_valid: bool,
    /// The format that it was read as.
    pub format: Format,
    findings: Findings,
}

impl Document {
    /// Judges the findings of reading.
    pub fn validate(&self, strictness: Strictness) -> Validation {
        let limit = match strictness {
            Strictness::Errors => Severity::Error,
            Strictness::Warnings => Severity::Warning,
        };
        let is_valid = !self.has_broken_item() && self.findings.iter().all(|found| found.severity() < limit);
        Validation { is_valid, format: self.format(), findings: self.findings.clone().into() }
    }
}

impl Report for Validation {
    fn fields(&self) -> Value {
        object([("valid", self.is_valid.into()), ("format", self.format.name().into())])
    }

    fn findings(&self) -> &Findings {
        &self.findings
    }

    fn is_complete(&self) -> bool {
        self.is_valid
    }
}

serialize_as_report!(Validation);
