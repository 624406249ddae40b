//! From bytes to text, schedule, supply and every conversion. No control character gets out.
#![no_main]

use chmed_cli::{Cli, Job};
use clap::Parser;

const CALLS: [&str; 13] = [
    "validate",
    "text --lang pl --style compact",
    "text --lang en --style clinical",
    "text --lang de --read-text --format json",
    "schedule --lang de --days 3",
    "schedule --lang fr --days 2 --format ics",
    "supply --stock #1=50 --format json",
    "convert --to chmed23a --allow-loss --start 2026-03-02",
    "convert --to chmed16a --start 2026-03-02",
    "convert --to fhir-stu3 --xml --lang it --allow-loss",
    "convert --to fhir-r6",
    "convert --to erecepta --start 2026-03-02",
    "convert --to text-fr",
];

thread_local! {
    static JOBS: [Job; CALLS.len()] = CALLS.map(|call| {
        Job::new(Cli::parse_from(["chmed"].into_iter().chain(call.split(' '))), "2026-03-02".parse().unwrap())
    });
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // One call a run keeps it fast. The length picks it, so a space more reaches the next one.
    JOBS.with(|jobs| {
        if let Ok(reply) = jobs[bytes.len() % jobs.len()].run(bytes, "input") {
            assert!(!String::from_utf8(reply.output).unwrap().contains(|c: char| c.is_control() && !c.is_whitespace()));
        }
    });
});
