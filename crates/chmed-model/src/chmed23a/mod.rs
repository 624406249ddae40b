//! ChMed23A, the Swiss eMediplan format of 2023.
//!
//! [`read`] takes any input and gives all findings beside what it could read. Parsing a [`Posology`] or a
//! [`Medication`] with `str::parse` or serde fails on the first document with an error.

mod codes;
mod document;
mod from_regimen;
mod medication;
mod posology;
mod read_dosage;
mod read_posology;
mod to_regimen;
mod write;

pub use crate::codes::RiskKind;
pub use crate::regimen::{DetailKind, TimedKind};
pub use codes::{Author, Gender, IdKind, MedicationKind, PatientIdKind};
pub use document::{Document, read};
pub use medication::{
    Extension, HealthcareOrganization, HealthcarePerson, MedicalData, Medicament, Medication, Patient, PatientId,
    Repetition, RepetitionKind, RiskCategory,
};
pub use posology::{
    Application, Cyclic, Daily, Detail, Dosage, Duration, FreeText, Posology, Sequence, SequenceStep, Single,
    TimedDosage,
};
