//! Checks eMediplan documents, and any [`Regimen`](chmed_model::Regimen) for unsafe patterns.
//!
//! One run gives every finding, each with a stable code, a path, a line and a column.
//!
//! ```
//! let findings = chmed_validate::chmed23a::validate(r#"{"po": {"t": 1, "ds": [0, 0, 0, 0]}, "relMeal": 9}"#);
//! let found: Vec<_> = findings.iter().map(|d| (d.code(), d.path(), d.column())).collect();
//! assert_eq!(found, [("all-doses-zero", "/po/ds", Some(23)), ("unknown-code", "/relMeal", Some(49))]);
//! println!("{}", findings[0].rule().hint);
//! ```

pub mod chmed16a;
pub mod chmed23a;
#[doc(hidden)]
pub mod overlap;
pub mod rules;
mod safety;
mod usage;

pub use safety::{check_items, check_regimen, review};

use chmed_model::{Diagnostic, Error, Outcome, json::Value, wire};

/// The findings of reading and of `check`, placed in the text.
fn all_findings<D>(
    text: &str,
    read: fn(&Value) -> Result<Outcome<D>, Error>,
    check: fn(&D) -> Vec<Diagnostic>,
) -> Vec<Diagnostic> {
    let checked = wire::read_with(text, |root| {
        let mut outcome = read(root)?;
        outcome.diagnostics.extend(check(&outcome.value));
        Ok(outcome)
    });
    checked.map_or_else(Error::into_diagnostics, |outcome| outcome.diagnostics)
}
