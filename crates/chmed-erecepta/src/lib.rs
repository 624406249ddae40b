//! The dosing schemes of Polish e-prescriptions, as the Medfile API takes them.
//!
//! The format is one vendor's JSON in front of the national platform, not the platform's own.
//!
//! ```
//! let scheme = r#"{"dosage": [
//!     {"duration": {"quantity": 5, "unit": "d"}, "period": {"quantity": 24, "unit": "h"},
//!      "frequency": 3, "doseQuantity": {"quantity": 1, "unit": "tabl."}}
//! ], "dosageRepeat": 1}"#;
//! let document = chmed_erecepta::read(scheme)?.value;
//!
//! // One repetition makes two cycles in all.
//! let need = document.prescriptions()[0].sound().and_then(|prescription| prescription.need());
//! assert_eq!(need.unwrap()[0].max, Some(30_u32.into()));
//! # Ok::<(), chmed_model::Error>(())
//! ```

mod check;
mod codes;
mod document;
mod from_regimen;
mod plan;
mod prescription;
pub mod rules;
mod to_regimen;

pub use document::{Document, read, read_parsed, with_outer_braces};
pub use prescription::{Count, Dispense, DoseRange, Measured, Medication, Prescription, Sequence, Validity, When};
