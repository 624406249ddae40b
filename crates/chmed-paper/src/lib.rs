//! The eMediplan on paper: finds its QR code in a scan, draws the code, and prints the plan as PDF/A.
//!
//! Each job is a feature: `scan`, `qr` and `print`. All are on by default.
//!
//! ```
//! # #[cfg(all(feature = "qr", feature = "scan"))] {
//! use chmed_model::transmission::{self, Release};
//!
//! let string = transmission::encode(Release::Chmed23a, r#"{"medType":1,"meds":[]}"#);
//! let png = chmed_paper::qr_png(&string)?;
//! assert_eq!(chmed_paper::scan(&png)?, [string]);
//! # }
//! # Ok::<(), chmed_model::Error>(())
//! ```

#[cfg(any(feature = "qr", feature = "print"))]
mod code;
#[cfg(feature = "print")]
mod print;
#[cfg(feature = "qr")]
mod qr;
pub mod rules;
#[cfg(feature = "scan")]
mod scan;

#[cfg(feature = "print")]
pub use print::{Layout, print, print_with};
#[cfg(feature = "qr")]
pub use qr::{qr_png, qr_svg};
#[cfg(feature = "scan")]
pub use scan::{MAX_PAGES, MAX_PIXELS, is_scannable, page_png, scan};
