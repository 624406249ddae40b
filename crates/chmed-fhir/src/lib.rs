//! FHIR Dosage from STU3 to R6 ballot 1, in JSON and XML: reading, checking, writing and converting.
//!
//! ```
//! use chmed_fhir::{Document, Version};
//! use chmed_model::chmed23a::Posology;
//!
//! let posology: Posology = r#"{"po": {"t": 1, "ds": [1, 0, 1, 0]}, "unit": "tablet"}"#.parse()?;
//! let fhir = Document::from_regimen(&posology.regimen(), Version::R4)?.value;
//! assert!(fhir.to_json().contains("MORN"));
//!
//! // The syntax and the version are detected.
//! let read = chmed_fhir::read(&fhir.to_version(Version::Stu3)?.value.to_xml()?)?.value;
//! assert_eq!(read.version(), Version::Stu3);
//! let regimen = read.overview().items[0].regimen().expect("the dosage is sound");
//! assert_eq!(Posology::from_regimen(regimen)?.value, [posology]);
//! # Ok::<(), chmed_model::Error>(())
//! ```

mod check;
mod document;
mod extensions;
mod migrate;
mod plan;
mod read;
pub mod rules;
mod schema;
mod urls;
mod version;
mod write;
mod xml;

pub use document::{Document, read, read_as};
pub use plan::ChEmed;
pub use version::Version;
