//! Runs a corpus of files that others wrote, and prints a table.

mod emediplan;
mod fhir;
mod oracle;
mod profile;
mod records;
mod worked;

use std::{fs, path::Path};

use anyhow::{Context, Result, bail, ensure};
use chmed::Format;
use chmed_model::{Item, Regimen, json::Value};
use chmed_schedule::{Difference, TooManyIntakes, Window, first_difference, first_difference_by_day};
use chmed_text::{Language, Style};

use crate::command::{self, TODAY};

/// A file, or one line of a file.
pub struct Sample {
    pub name: String,
    pub bytes: Vec<u8>,
}

#[derive(Default)]
pub struct Table {
    rows: Vec<(String, usize, usize)>,
    failures: Vec<String>,
}

impl Table {
    /// A check gives false where it does not apply to the sample.
    pub fn check<'a>(
        &mut self,
        title: &str,
        samples: impl IntoIterator<Item = &'a Sample>,
        mut check: impl FnMut(&Sample) -> Result<bool>,
    ) {
        let (mut passed, mut total) = (0, 0);
        for sample in samples {
            match check(sample) {
                Ok(applies) => (passed, total) = (passed + usize::from(applies), total + usize::from(applies)),
                Err(error) => {
                    total += 1;
                    self.failures.push(format!("{title}: {}: {error:#}", sample.name));
                }
            }
        }
        self.rows.push((title.to_owned(), passed, total));
    }
}

pub fn files(folder: &Path) -> Result<Vec<Sample>> {
    let mut samples = Vec::new();
    for entry in fs::read_dir(folder).into_iter().flatten() {
        let path = entry?.path();
        if path.is_file() {
            samples.push(Sample {
                name: path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
                bytes: fs::read(&path)?,
            });
        }
    }
    samples.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(samples)
}

fn lines(file: &Path) -> Vec<Sample> {
    let text = fs::read_to_string(file).unwrap_or_default();
    (1..)
        .zip(text.lines())
        .map(|(number, line): (u32, _)| Sample { name: format!("line {number}"), bytes: line.into() })
        .collect()
}

impl Sample {
    fn json(&self) -> Result<Value> {
        Ok(String::from_utf8_lossy(&self.bytes).parse()?)
    }

    fn is_said(&self) -> Result<bool> {
        let input = command::read(&self.bytes)?;
        ensure!(
            !input.has_broken_item(),
            "{:?}",
            input.findings().iter().find(|found| found.is_error()).map(ToString::to_string)
        );
        for renderer in renderers() {
            for regimen in input.overview().items.iter().filter_map(Item::regimen) {
                ensure!(!renderer.sentence(regimen)?.is_empty(), "an empty sentence");
            }
        }
        command::run("schedule", &self.bytes)?.done()?;
        command::run("supply --days 30", &self.bytes)?.done()?;
        Ok(true)
    }

    fn is_refused(&self, code: &str) -> Result<bool> {
        let ran = command::run("text", &self.bytes)?;
        ensure!(ran.failed && ran.messages.contains(&format!("error[{code}]")), "expected {code}:\n{}", ran.shown());
        Ok(true)
    }

    /// In every format, the sample has the same intakes and limits, or is refused.
    fn converts_or_is_refused(&self, oracle: &mut oracle::Oracle) -> Result<bool> {
        for &format in Format::ALL.iter().filter(|format| !matches!(format, Format::Text(_))) {
            let ran = command::run(&format!("convert --to {} --start {TODAY}", format.name()), &self.bytes)?;
            if ran.failed {
                ensure!(
                    ["cannot-convert", "data-needed", "start-needed"].iter().any(|code| ran.messages.contains(code)),
                    "{}",
                    ran.messages
                );
                continue;
            }
            // ChMed23A has only a sentence for a reserve dose with no limit, and says so.
            if format == Format::Chmed23a && ran.messages.contains("has no reserve dose without a limit") {
                continue;
            }
            let has_new_times = ["segments-as-times", "time-assumed"].iter().any(|code| ran.messages.contains(code));
            let compare = if has_new_times { first_difference_by_day } else { first_difference };
            agree(&self.bytes, &ran.output, format == Format::Erecepta, compare).context(format.name())?;
            if format.is_fhir() && format != Format::ChEmed && format != command::read(&self.bytes)?.format() {
                oracle.add(&self.name, format, &self.bytes)?;
            }
        }
        Ok(true)
    }
}

/// Every language in every style.
fn renderers() -> &'static [chmed_text::Renderer] {
    static ALL: std::sync::LazyLock<Vec<chmed_text::Renderer>> = std::sync::LazyLock::new(|| {
        let languages = Language::all().filter_map(|language| chmed_text::Renderer::new(language).ok());
        languages.flat_map(|renderer| Style::ALL.iter().map(move |style| renderer.with_style(*style))).collect()
    });
    &ALL
}

fn regimens(bytes: &[u8]) -> Result<Vec<Regimen>> {
    Ok(command::read(bytes)?.overview().items.iter().filter_map(Item::regimen).cloned().collect())
}

/// A scheme has no dates, so `from_own_start` lets it begin when the source does.
fn same_intakes(source: &[u8], result: &[u8], from_own_start: bool) -> Result<()> {
    agree(source, result, from_own_start, first_difference)
}

type Comparison = fn(&[Regimen], &[Regimen], Window) -> Result<Option<Difference>, TooManyIntakes>;

fn agree(source: &[u8], result: &[u8], from_own_start: bool, compare: Comparison) -> Result<()> {
    let (source, result) = (regimens(source)?, regimens(result)?);
    let own = source.iter().filter_map(|regimen| regimen.start()).map(|start| start.local().date()).min();
    let all_dated = source.iter().all(|regimen| regimen.start().is_some());
    for first in own.filter(|_| all_dated).into_iter().chain((!from_own_start || !all_dated).then_some(TODAY)) {
        if let Some(difference) = compare(&source, &result, Window::new(first, 400))? {
            bail!("{difference}");
        }
    }
    Ok(())
}

pub fn conformance(corpus: &Path) -> Result<()> {
    ensure!(corpus.is_dir(), "{} is no folder", corpus.display());
    let (mut table, mut oracle) = (Table::default(), oracle::Oracle::default());
    emediplan::chmed23a(&corpus.join("chmed23a"), &mut table, &mut oracle)?;
    emediplan::chmed16a(&corpus.join("chmed16a"), &mut table, &mut oracle)?;
    fhir::check(&corpus.join("fhir"), &mut table, &mut oracle)?;

    let (faulty, sound): (Vec<_>, Vec<_>) =
        files(&corpus.join("erecepta"))?.into_iter().partition(|sample| sample.name == "as-printed-subsequences.txt");
    table.check("e-Recepta: said, scheduled and supplied", &sound, Sample::is_said);
    table
        .check("e-Recepta: the example that is no JSON is refused", &faulty, |sample| sample.is_refused("json-syntax"));
    table.check("e-Recepta: same intakes in every format, or refused", &sound, |sample| {
        sample.converts_or_is_refused(&mut oracle)
    });

    worked::check(corpus, &mut table)?;
    let records = corpus.with_file_name("records");
    if records.is_dir() {
        records::check(&records, &mut table, &mut oracle)?;
    }

    profile::check(corpus, &mut table)?;

    let images = files(&corpus.join("images"))?;
    table.check(
        "Images: the payload, or a clear refusal",
        images.iter().filter(|sample| !sample.name.ends_with(".txt")),
        |image| {
            let stem = image.name.rsplit_once('.').map_or("", |(stem, _)| stem);
            let Some(payload) = images.iter().find(|sample| sample.name == format!("{stem}.payload.txt")) else {
                return image.is_refused("no-code");
            };
            ensure!(
                command::run("decode", &image.bytes)?.done()?.output
                    == command::run("decode", &payload.bytes)?.done()?.output,
                "another payload"
            );
            Ok(true)
        },
    );
    oracle.judge(&mut table)?;

    for failure in &table.failures {
        println!("FAILED {failure}");
    }
    println!("| Check | Passed |\n|---|---|");
    for (title, passed, total) in &table.rows {
        println!("| {title} | {passed} of {total} |");
    }
    ensure!(table.rows.iter().any(|(.., total)| *total > 0), "{} holds no corpus", corpus.display());
    ensure!(table.failures.is_empty(), "{} checks failed", table.failures.len());
    Ok(())
}
