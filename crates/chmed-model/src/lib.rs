//! What a medication dosage means, and the Swiss eMediplan formats.
//!
//! Every format is read into a [`Regimen`]. Sentences, safety rules and conversions know only that.
//!
//! ```
//! use chmed_model::chmed23a::{Detail, Posology};
//!
//! let posology: Posology = r#"{"po": {"t": 1, "ds": [1.50, 0, 2, 0]}, "unit": "tablet"}"#.parse()?;
//! let Detail::Daily(daily) = &posology.detail else { unreachable!() };
//! assert_eq!(daily.doses[0].to_string(), "1.50"); // exact, with the digits it came with
//!
//! // Morning and evening differ in dose, so they are two components of one step.
//! assert_eq!(posology.regimen().steps[0].components.len(), 2);
//! # Ok::<(), chmed_model::Error>(())
//! ```
//!
//! Bad input gives every finding at once, each with its place:
//!
//! ```
//! use chmed_model::chmed23a::Posology;
//!
//! let error = r#"{"po": {"t": 1, "ds": [1, 0, -1]}}"#.parse::<Posology>().unwrap_err();
//! let found: Vec<_> = error.diagnostics().iter().map(|d| (d.code(), d.path())).collect();
//! assert_eq!(found, [("daily-length", "/po/ds"), ("amount-negative", "/po/ds/2")]);
//! ```

// The layers, from the bottom. Each uses only those above it here, and a test holds that.

// Findings and values
mod findings;
pub mod rules;
mod values;

// JSON and wire plumbing
mod encoding;
pub mod json;
mod place;
#[doc(hidden)]
pub mod wire;

// The meaning
pub mod codes;
mod item;
mod order;
pub mod regimen;

// The formats
pub mod chmed16a;
pub mod chmed23a;
pub mod transmission;

pub use encoding::{CodePage, MAX_DOCUMENT_BYTES, decode_text};
pub use findings::{Diagnostic, Error, InvalidValue, Outcome, Rule, Severity, printable};
pub use item::{Dosing, Item, Overview, Person, Product, ProductCode, Purpose, SourceWords, Standing};
pub use order::{Order, Recommendation, Risk};
pub use place::place;
pub use regimen::Regimen;
pub use values::{Amount, DayOfMonth, Extent, Moment, Period, Precision, Span, Stride, TimeOfDay, TimeUnit};
#[doc(inline)]
pub use wire::{Entry, Extra};

pub use chrono::{NaiveDate, NaiveDateTime, NaiveTime, Weekday};
pub use rust_decimal::Decimal;
