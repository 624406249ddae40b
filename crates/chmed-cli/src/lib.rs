//! The `chmed` command: it detects formats, reads and writes files, and talks to the terminal.
//!
//! This library exists for the project's own tests and tools, and promises nothing. Programs use the other crates.
#![doc(hidden)]
#![allow(missing_docs)]

mod args;
mod bulk;
mod commands;
mod convert;
mod draw;
mod files;
mod format;
mod input;
mod job;
mod products;
mod rules;
mod run;

pub use args::Cli;
pub use convert::{Conversion, Written};
pub use format::Format;
pub use input::{Input, Reading};
pub use job::{Job, Reply};
pub use products::Products;
pub use rules::all_rules;
pub use run::main;
