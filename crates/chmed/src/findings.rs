use std::ops::Deref;

use chmed_model::{Diagnostic, Severity, json::Value};

use crate::report::object;

/// What reading a document and working on it have found, in the order of their places.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    all: Vec<Diagnostic>,
    /// For each finding.
    bears_on_dosing: Vec<bool>,
}

/// Notes that say how a dosage was read.
const READINGS: [&str; 4] = ["signature-not-checked", "split-dose", "read-from-text", "no-dosage"];
/// Warnings about the data around the dosing.
const ASIDE: [&str; 4] = ["resource-structure", "check-digit", "deprecated", "unused-field"];

fn bears_on_dosing(found: &Diagnostic, has_broken_item: bool) -> bool {
    match found.severity() {
        Severity::Error => has_broken_item,
        Severity::Warning => !found.code().starts_with("nhs-") && !ASIDE.contains(&found.code()),
        Severity::Info => READINGS.contains(&found.code()),
    }
}

impl Findings {
    /// Both lists have their places.
    pub(crate) fn merged(of_reading: &[Diagnostic], has_broken_item: bool, own: Vec<Diagnostic>) -> Self {
        let of_reading = of_reading.iter().map(|found| (found.clone(), bears_on_dosing(found, has_broken_item)));
        let mut both: Vec<_> = of_reading.chain(own.into_iter().map(|found| (found, true))).collect();
        both.sort_by_key(|(found, _)| found.span().map_or(0, |span| span.start));
        let (all, bears_on_dosing) = both.into_iter().unzip();
        Self { all, bears_on_dosing }
    }

    /// Those that a reader of the result should see.
    pub fn bearing_on_dosing(&self) -> impl Iterator<Item = &Diagnostic> {
        self.all.iter().zip(&self.bears_on_dosing).filter(|(_, bears)| **bears).map(|(found, _)| found)
    }

    /// The number of errors and warnings that change no dose.
    pub fn count_aside(&self) -> usize {
        let flagged = self.all.iter().zip(&self.bears_on_dosing);
        flagged.filter(|(found, bears)| !**bears && found.severity() > Severity::Info).count()
    }

    /// The list `diagnostics` of the command's JSON.
    pub fn to_value(&self) -> Value {
        let describe = |found: &Diagnostic| {
            object([
                ("code", found.code().into()),
                ("severity", found.severity().name().into()),
                ("path", found.path().into()),
                ("message", found.message().into()),
                ("line", found.line().into()),
                ("column", found.column().into()),
                ("hint", found.rule().hint.into()),
            ])
        };
        self.all.iter().map(describe).collect()
    }
}

/// Every one of them is to be shown.
impl From<Vec<Diagnostic>> for Findings {
    fn from(all: Vec<Diagnostic>) -> Self {
        Self { bears_on_dosing: vec![true; all.len()], all }
    }
}

impl Deref for Findings {
    type Target = [Diagnostic];

    fn deref(&self) -> &[Diagnostic] {
        &self.all
    }
}

impl serde::Serialize for Findings {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_value().serialize(serializer)
    }
}
