//! Whole records as systems in several countries write them.

use std::{fs, path::Path};

use anyhow::{Result, ensure};
use chmed_model::json::Value;

use super::{Sample, Table, files, oracle::Oracle};
use crate::command;

/// The file, a day, and how much is taken on it in all, worked out from the data.
const TOTALS: [(&str, &str, u32); 5] = [
    // Three tablets of the first product, before the advice that changes it.
    ("ch-emed-epr-3/BundleUtc6bPml.json", "2023-10-02", 3),
    // Four tablets of 500 mg, and nothing of the first product.
    ("ch-emed-epr-3/BundleUtc6bPml.json", "2023-11-10", 4),
    ("nictiz-r4/mgsets-mp-smg-kwal-MGB-script1-v30.xml", "2024-02-04", 10),
    ("nictiz-r4/mgsets-mp-smg-kwal-MGB-script1-v30.xml", "2024-02-05", 0),
    ("nictiz-r4/mgsets-mp-smg-kwal-MA-script8-v30.xml", "2024-01-03", 0),
];

pub fn check(folder: &Path, table: &mut Table, oracle: &mut Oracle) -> Result<()> {
    let mut samples = Vec::new();
    for entry in fs::read_dir(folder)? {
        let source = entry?.path();
        for file in files(&source)? {
            let name = format!("{}/{}", source.file_name().unwrap_or_default().to_string_lossy(), file.name);
            samples.push(Sample { name, ..file });
        }
    }
    samples.sort_by(|a, b| a.name.cmp(&b.name));
    table.check("Records: said, scheduled and supplied", &samples, Sample::is_said);
    table.check("Records: same intakes in every format, or refused", &samples, |sample| {
        sample.converts_or_is_refused(oracle)
    });
    table.check("Records: a day's total, worked out on paper", &samples, |sample| {
        let mut applies = false;
        for (_, day, expected) in TOTALS.iter().filter(|(name, ..)| *name == sample.name) {
            let schedule = command::json(&format!("schedule --start {day} --days 1 --format json"), &sample.bytes)?;
            let amount = |intake: &Value| intake["amount"].as_number()?.parse::<f64>().ok();
            let total: f64 = schedule["intakes"].items().iter().filter_map(amount).sum();
            ensure!(total == f64::from(*expected), "{total} on {day}, not {expected}");
            applies = true;
        }
        Ok(applies)
    });
    Ok(())
}
