//! Has the FHIR that we write read by an independent library, `fhir.resources`.

use std::{collections::HashMap, fs, process::Command};

use anyhow::{Context, Result, bail, ensure};
use chmed::Format;

use super::{Sample, Table};
use crate::{command, root};

/// A Python with the packages of `xtask/python/requirements.txt`.
const PYTHON: &str = "CHMED_PYTHON";

#[derive(Default)]
pub struct Oracle(Vec<(Format, Sample)>);

impl Oracle {
    /// Converts the source, as JSON and as XML.
    pub fn add(&mut self, name: &str, format: Format, source: &[u8]) -> Result<()> {
        for option in ["", "--xml"] {
            let bytes = command::run(&format!("convert --to {} {option}", format.name()), source)?.done()?.output;
            self.0.push((format, Sample { name: format!("{name} {option}"), bytes }));
        }
        Ok(())
    }

    pub fn judge(self, table: &mut Table) -> Result<()> {
        let Some(python) = std::env::var_os(PYTHON) else {
            println!("fhir.resources was not asked: set {PYTHON} to a Python that has it");
            return Ok(());
        };
        let folder = tempfile::tempdir()?;
        let file_name = |index: usize| format!("{}.{index}", self.0[index].0.name());
        for (index, (_, sample)) in self.0.iter().enumerate() {
            fs::write(folder.path().join(file_name(index)), &sample.bytes)?;
        }
        let output = Command::new(python)
            .arg(root().join("xtask/python/check.py"))
            .arg(folder.path())
            .output()
            .context(PYTHON)?;
        ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let verdicts = String::from_utf8_lossy(&output.stdout);
        let verdicts: HashMap<_, _> = verdicts.lines().filter_map(|line| line.split_once('\t')).collect();
        for format in Format::ALL.iter().copied().filter(|format| format.is_fhir() && *format != Format::ChEmed) {
            let mut indexes = (0..self.0.len()).filter(|index| self.0[*index].0 == format);
            let samples = self.0.iter().filter(|(own, _)| *own == format).map(|(_, sample)| sample);
            table.check(&format!("fhir.resources reads our {}, as JSON and XML", format.name()), samples, |_| {
                match indexes.next().and_then(|index| verdicts.get(&*file_name(index))) {
                    Some(&"ok") => Ok(true),
                    verdict => bail!("{}", verdict.unwrap_or(&"no verdict")),
                }
            });
        }
        Ok(())
    }
}
