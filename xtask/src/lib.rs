//! The tasks behind `cargo xtask`, and the snapshots that the tests share with them.
#![allow(missing_docs, clippy::print_stdout)]

mod bench;
mod cases;
mod command;
mod compat;
mod conformance;
mod dist;
mod pages;
mod process;
mod regen;
mod snapshots;

pub use bench::bench;
pub use compat::{check_interface, compat};
pub use conformance::conformance;
pub use dist::{Part, dist};
pub use regen::regen;
pub use snapshots::snapshots;

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/library.md")]
struct Guide;

/// The top of the workspace.
pub fn root() -> &'static std::path::Path {
    std::path::Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap_or(std::path::Path::new(".."))
}
