//! What documents mean, through the library's front door.
#![allow(clippy::unwrap_used, clippy::panic)]

mod doubts;
mod fuzzed;
mod ordinary;
mod readings;
mod records;
#[path = "../support/mod.rs"]
mod support;
mod typed;
mod wording;
