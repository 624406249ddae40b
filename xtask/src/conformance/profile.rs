//! Holds the CH EMED documents that we write against the profiles, with a checker that lies beside the corpus.

use std::{fs, path::Path, process::Command};

use anyhow::{Result, ensure};
use chmed_model::json::Value;

use super::{Sample, Table, files};
use crate::{
    cases,
    command::{self, TODAY},
};

/// Our plan and our prescription, as they are and with each ChMed23A form of dosing.
fn own_plans() -> Result<Vec<Sample>> {
    let mut samples = Vec::new();
    for (kind, plan) in [("plan", cases::PLAN), ("prescription", cases::PRESCRIPTION)] {
        samples.push(Sample { name: kind.into(), bytes: plan.into() });
        for form in files(&crate::root().join("fixtures/forms"))? {
            let Some(posology) = form.json().ok().filter(|form| form.get("po").is_some() && form.get("unit").is_some())
            else {
                continue;
            };
            let mut plan: Value = plan.parse()?;
            plan.set_at("/meds/0/pos", vec![posology]);
            samples.push(Sample { name: format!("{kind} with {}", form.name), bytes: plan.to_string().into() });
        }
    }
    Ok(samples)
}

/// It needs Node, and `fhirpath` on `NODE_PATH`.
pub fn check(corpus: &Path, table: &mut Table) -> Result<()> {
    let checker = corpus.with_file_name("tools").join("check_profile.js");
    let has_node =
        Command::new("node").args(["-e", "require('fhirpath')"]).output().is_ok_and(|ran| ran.status.success());
    if !checker.is_file() || !has_node {
        println!("CH EMED is not held against its profiles: that needs Node with fhirpath, and check_profile.js");
        return Ok(());
    }
    let mut samples = own_plans()?;
    for folder in ["chmed23a", "chmed16a"] {
        samples.extend(files(&corpus.join(folder))?);
    }
    for folder in ["ch-emed-6", "ch-emed-epr-3", "chmed-3", "chmed20af"] {
        samples.extend(files(&corpus.with_file_name("records").join(folder))?);
    }
    let (folder, mut written) = (tempfile::tempdir()?, Vec::new());
    for sample in samples {
        let ran = command::run(&format!("convert --to ch-emed --allow-loss --start {TODAY}"), &sample.bytes)?;
        if !ran.failed {
            let path = folder.path().join(format!("{}.json", written.len()));
            fs::write(&path, ran.output)?;
            written.push(Sample { name: sample.name, bytes: path.to_string_lossy().as_bytes().to_vec() });
        }
    }
    let path = |sample: &Sample| String::from_utf8_lossy(&sample.bytes).into_owned();
    let verdicts = Command::new("node").arg(&checker).args(written.iter().map(path)).output()?.stdout;
    let verdicts = String::from_utf8_lossy(&verdicts);
    table.check("CH EMED: what we write fits the profiles", &written, |sample| {
        let causes = verdicts.split_once(&format!("REJECT {}\n", path(sample))).map_or("", |(_, rest)| rest);
        let causes: Vec<_> = causes.lines().take_while(|line| line.starts_with(' ')).collect();
        ensure!(verdicts.contains(&format!("accept {}\n", path(sample))), "{}", causes.join("\n"));
        Ok(true)
    });
    Ok(())
}
