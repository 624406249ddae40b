//! Turns a medication dosage into intakes, a supply and an iCalendar.
//!
//! ```
//! use chmed_model::chmed23a::Posology;
//! use chmed_schedule::{Calendar, Window, Zone};
//!
//! let posology: Posology = r#"{"po": {"t": 1, "ds": [1, 0, 0.5, 0]}, "unit": "tablet"}"#.parse()?;
//! let monday = "2026-01-05".parse()?;
//! let calendar = Calendar::new(&posology.regimen(), monday, Zone::default());
//! let week = Window::new(monday, 7);
//!
//! assert_eq!(calendar.intakes(week).count(), 14);
//! assert_eq!(calendar.supply(week)?[0].max, Some("10.5".parse()?));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! All times are wall-clock times, so a clock change neither adds, drops nor shifts an intake. Nothing here reads the
//! clock: "today" is an argument.

mod beat;
mod calendar;
mod compare;
mod ical;
mod intake;
pub mod rules;
mod stock;
mod supply;
mod window;

pub use calendar::{Calendar, MAX_INTAKES, TooManyIntakes, Unscheduled};
pub use compare::{Difference, first_difference, first_difference_by_day};
pub use ical::{ICalendar, SegmentTimes};
pub use intake::Intake;
pub use stock::Stock;
pub use supply::Need;
pub use window::{Window, Zone};
