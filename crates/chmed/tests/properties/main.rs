//! Seeded property tests over generated documents of every format.
#![allow(clippy::unwrap_used, clippy::panic)]

mod conversions;
mod generate;
mod links;
mod plans;
mod round_trips;
mod sentences;
#[path = "../support/mod.rs"]
mod support;
mod typed;

use chmed::{Item, NaiveDate, Regimen};
use proptest::test_runner::{Config, RngSeed};

const START: NaiveDate = NaiveDate::from_ymd_opt(2026, 1, 29).unwrap();

/// `PROPTEST_CASES` raises the number of cases for a longer search.
fn seeded(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    Config {
        cases,
        max_global_rejects: cases * 4,
        rng_seed: RngSeed::Fixed(23),
        failure_persistence: None,
        ..Config::default()
    }
}

/// `None` where the document has an error.
fn regimens(text: &str) -> Option<Vec<Regimen>> {
    let input = chmed::read(text).ok()?;
    (!input.has_broken_item()).then(|| input.overview().items.iter().filter_map(Item::regimen).cloned().collect())
}
