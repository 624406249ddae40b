//! What can be wrong, and where it was found.

mod diagnostic;
mod rule;

pub use diagnostic::{Diagnostic, Error, InvalidValue, Outcome, printable};
pub(crate) use diagnostic::{has_unprintable, is_unprintable};
pub use rule::{Level, Rule, Severity};
