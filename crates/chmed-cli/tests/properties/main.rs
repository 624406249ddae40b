//! Seeded property tests over generated documents of every format.
#![allow(clippy::unwrap_used, clippy::panic)]

mod conversions;
mod generate;
mod round_trips;
mod sentences;

use chmed_cli::{Cli, Input, Job, Reading};
use chmed_model::{Item, NaiveDate, Regimen};
use clap::Parser;
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;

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

/// The output, or the messages of a refusal.
fn chmed(call: &str, input: impl AsRef<[u8]>) -> Result<String, String> {
    let job = Job::new(Cli::parse_from(["chmed"].into_iter().chain(call.split(' '))), START);
    let reply = job.run(input.as_ref(), "input").map_err(|misuse| misuse.0)?;
    if reply.failed { Err(reply.messages) } else { Ok(String::from_utf8(reply.output).unwrap()) }
}

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

/// `None` where the document has an error.
fn regimens(text: &str) -> Option<Vec<Regimen>> {
    let input = Input::read(text.as_bytes(), &Reading::default()).ok()?;
    (!input.has_broken_item()).then(|| input.overview().items.iter().filter_map(Item::regimen).cloned().collect())
}
