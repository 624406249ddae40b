//! What documents mean, through the library's front door.
#![allow(clippy::unwrap_used, clippy::panic)]

mod bombs;
mod changes;
mod counter;
mod doubts;
mod figures;
mod fuzzed;
mod ordinary;
mod products;
mod readings;
mod records;
#[path = "../support/mod.rs"]
mod support;
mod swiss;
mod typed;
mod wording;
