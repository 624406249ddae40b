//! Results for corpus files that were worked out on paper.

use std::{fs, path::Path};

use anyhow::{Result, ensure};

use super::{Sample, Table};
use crate::command;

const NEED: &[&str] = &["min", "max", "packs"];

/// The file, the call, the fields of each item, and their values.
const WORKED: [(&str, &str, &[&str], &str); 7] = [
    ("erecepta/as-printed-one-sequence.txt", "supply", NEED, "96 96 4"),
    ("erecepta/as-printed-two-sequences.txt", "supply", NEED, "47 47 2"),
    ("erecepta/medfile-2024-08-subsequences-range.json", "supply", NEED, "41 61 3"),
    ("erecepta/as-printed-pause-and-cycles.txt", "supply", NEED, "88 88 4"),
    ("erecepta/medfile-new-pause-5-cycles.json", "supply", NEED, "110 110 5"),
    ("fhir/stu3/dose-syntax-prednisolone.json", "supply", &["max", "unit", "days"], "390 \"mg\" 9"),
    ("chmed23a/spec-example-2.json", "schedule --start 2024-01-10 --days 9", &["date", "amount"], ANTICOAGULANT),
];

const ANTICOAGULANT: &str = "\"2024-01-10\" 0.5 \"2024-01-11\" 0.5 \"2024-01-13\" 0.75 \"2024-01-14\" 0.75 \"2024-01-15\" 0.75 \
    \"2024-01-17\" 0.5 \"2024-01-18\" 0.5";

pub fn check(corpus: &Path, table: &mut Table) -> Result<()> {
    let samples: Vec<_> = WORKED
        .iter()
        .filter_map(|(name, ..)| Some(Sample { name: (*name).into(), bytes: fs::read(corpus.join(name)).ok()? }))
        .collect();
    table.check("Supplies and intakes worked out on paper", &samples, |sample| {
        for (_, call, fields, expected) in WORKED.iter().filter(|(name, ..)| *name == sample.name) {
            let result = command::json(&format!("{call} --format json"), &sample.bytes)?;
            let of_second = result["intakes"]
                .items()
                .iter()
                .filter(|intake| intake["medicament"].as_str() == Some("7680216930020"));
            let supplied = if call.starts_with("supply") { result["items"].items() } else { &[] };
            let found: Vec<_> = supplied
                .iter()
                .chain(of_second)
                .flat_map(|item| fields.iter().map(|field| item[*field].to_string()))
                .collect();
            ensure!(found.join(" ") == *expected, "{}", found.join(" "));
        }
        let is_short = command::run("validate", &sample.bytes)?.messages.contains("16 tablets short");
        ensure!(
            is_short == sample.name.ends_with("pause-and-cycles.txt"),
            "only the last printed example is 16 tablets short"
        );
        Ok(true)
    });
    Ok(())
}
