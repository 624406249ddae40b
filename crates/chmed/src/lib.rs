//! Medication dosages in one call: read any format, then check it, say it, convert it, schedule it or print it.
//!
//! ```
//! # let qr_string = r#"CHMED16A0{"Medicaments": [{"Unit": "tablet", "Pos": [{"D": [1, 0, 0, 0]}]}]}"#;
//! let plan = chmed::read(qr_string)?;
//! let french = plan.sentences(&chmed::TextOptions::in_language("fr".parse()?))?;
//! assert_eq!(french.texts(), ["1 comprimé chaque matin"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`read`] gives a [`Document`], and its methods do the rest. Each result carries its [`Findings`], and serialises to
//! the JSON of the `chmed` command. What would change a dose is refused with an [`Error`] that says why:
//!
//! ```
//! use chmed::{ConvertOptions, Format};
//!
//! let monthly = r#"{"unit": "tablet", "po": {"t": 4, "cyDuU": 6, "cyDu": 1, "tdo": {"t": 1, "do": {"t": 1, "a": 1}}}}"#;
//! let refusal = chmed::read(monthly)?.convert(Format::Chmed16a, &ConvertOptions::default()).unwrap_err();
//! assert!(refusal.findings().iter().any(|found| found.code() == "cannot-convert"));
//! # Ok::<(), chmed::Error>(())
//! ```
//!
//! Nothing here touches a file, the clock or the environment: "today" is an argument.
//!
//! # Features
//!
//! The eMediplan formats, sentences and the reader of typed text, which checks every note, are always there.
//! `fhir`, `erecepta`, `schedule`, `products`, `workbooks`, `scan`, `qr` and `print`
//! are on by default; with none of them, no XML, QR or PDF code is compiled.

#[cfg(feature = "schedule")]
#[doc(hidden)]
pub mod arguments;
mod convert;
#[cfg(feature = "schedule")]
mod diff;
mod document;
mod error;
#[cfg(feature = "schedule")]
mod figures;
mod findings;
mod format;
mod own_words;
#[cfg(any(feature = "qr", feature = "print"))]
mod paper;
#[cfg(feature = "products")]
mod products;
mod read;
mod report;
pub mod rules;
#[cfg(feature = "schedule")]
mod schedule;
mod sentences;
mod source;
#[cfg(feature = "schedule")]
mod supply;
mod unwrap;
mod validate;
mod words;

pub use convert::{ConvertOptions, Converted, Spelling};
#[cfg(feature = "schedule")]
pub use diff::{Change, ChangeKind, Diff, DiffOptions};
pub use document::{Content, Document};
pub use error::{Error, ErrorKind};
#[cfg(feature = "schedule")]
pub use figures::{Bounds, Figures};
pub use findings::Findings;
pub use format::Format;
#[cfg(feature = "qr")]
pub use paper::Picture;
#[cfg(feature = "print")]
pub use paper::PrintOptions;
#[cfg(feature = "products")]
pub use products::Products;
pub use read::{ReadOptions, read, read_with};
pub use report::{Made, Report, object};
#[cfg(feature = "schedule")]
pub use schedule::{ReminderOptions, Schedule, ScheduleOptions, pill_box};
pub use sentences::{Sentence, Sentences, TextOptions};
pub use source::SourceText;
#[cfg(feature = "schedule")]
pub use supply::{Assignment, Supply, SupplyLine, SupplyOptions};
#[cfg(feature = "scan")]
pub use unwrap::scan;
pub use unwrap::{Decoded, QrStrings, decode};
pub use validate::{Strictness, Validation};

pub use chmed_model::{Amount, Diagnostic, Item, NaiveDate, Regimen, Severity};
pub use chmed_text::{Language, Style};

#[cfg(feature = "erecepta")]
pub use chmed_erecepta as erecepta;
#[cfg(feature = "fhir")]
pub use chmed_fhir as fhir;
pub use chmed_model as model;
pub use chmed_parse as parse;
#[cfg(feature = "schedule")]
pub use chmed_schedule as calendar;
pub use chmed_text as text;
