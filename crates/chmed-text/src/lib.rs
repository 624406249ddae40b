//! Puts a medication dosage into words.
//!
//! ```
//! use chmed_model::chmed23a::Posology;
//! use chmed_text::{Renderer, Style};
//!
//! let posology: Posology = r#"{"po": {"t": 1, "ds": [1, 0, 0.5, 0]}, "unit": "tablet"}"#.parse()?;
//! let german = Renderer::new("de".parse()?)?;
//! assert_eq!(german.sentence(&posology.regimen())?, "Täglich morgens 1 Tablette und abends ½ Tablette");
//!
//! let compact = german.with_style(Style::Compact);
//! assert_eq!(compact.sentence(&posology.regimen())?, "1-0-½-0 Tabletten");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The translations are model-written and have not been checked by a pharmacist.

mod catalog;
mod clinical;
mod context;
mod counter;
mod label;
mod language;
mod line;
mod listing;
mod patient;
mod renderer;
mod scheme;
mod selectors;
mod words;

pub use catalog::TextError;
pub use context::{Context, is_rare};
pub use label::Label;
pub use language::{Language, UnsupportedLanguage};
pub use line::{Line, LineKind};
pub use renderer::{Renderer, Style};
pub use scheme::Scheme;
