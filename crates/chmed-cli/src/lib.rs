//! The `chmed` command: arguments, files, threads and the terminal. The crate `chmed` does the work.
//!
//! This library exists for the project's own tools, and promises nothing.
#![doc(hidden)]
#![allow(missing_docs)]

// Each module uses only those above it.
mod stop;

mod args;

mod files;

mod draw;

mod grid;

mod explain;

mod job;

mod reply;

mod commands;

mod bulk;

mod run;

pub use args::Cli;
pub use job::Job;
pub use reply::Reply;
pub use run::{main, main_with};
