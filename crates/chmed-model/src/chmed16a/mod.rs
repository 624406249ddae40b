//! CHMED16A, the eMediplan format that circulates today.
//!
//! ```
//! use chmed_model::chmed16a;
//!
//! let document = chmed16a::read(r#"{"Unit": "STK", "Pos": [{"DtFrom": "2026-01-05", "D": [1, 0, 0.5]}]}"#)?.value;
//! let overview = document.overview();
//! assert_eq!(overview.items[0].regimen().map(|regimen| regimen.components().count()), Some(2));
//! # Ok::<(), chmed_model::Error>(())
//! ```

mod clock;
mod counter;
mod cycle;
mod document;
mod elexis;
mod from_regimen;
mod header;
mod medication;
mod part_days;
mod posology;
mod route;
mod to_regimen;
mod write_posologies;

pub use document::{Document, read};
pub use elexis::{bracketed as elexis_brackets, elexis_dose};
pub use from_regimen::Writing;
pub use medication::{
    Flag, HealthcareOrganization, HealthcarePerson, Measurement, MeasurementKind, MeasurementUnit, MedicalData,
    Medicament, Medication, Patient, PatientId, PrivateField, Recommendation, RiskCategory,
};
pub use posology::{Posology, TakingTime};
pub use route::is_listed_route;
pub use to_regimen::mended;
