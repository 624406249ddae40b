//! Ratios from one run, against `serde_json` parsing the same lines into `Value` and doing nothing else.

mod growth;
mod measure;
mod npm;

use std::{
    fs,
    hint::black_box,
    io::{BufWriter, Write},
    path::Path,
    process::{Command, Stdio},
    time::Instant,
};

use anyhow::{Context, Result};
use chmed_model::json::Value;

use self::measure::{chmed, peak_megabytes, time};
use crate::{
    cases,
    conformance::files,
    process::{cargo, run, target_folder},
};

const LINES: usize = 40_000;
const ROUNDS: usize = 15;
const TYPED: [&str; 6] = [
    "TAKE ONE DAILY",
    "1-2 QDS PRN",
    "two 5ml spoonfuls three times a day for 7 days",
    "1 tablet in the morning and half a tablet at night",
    "2 tablets every 4-6 hours when required for pain, max 8 in 24 hours",
    "40 mg once daily for 5 days then 20 mg once daily for 5 days",
];

pub fn bench(corpus: Option<&Path>) -> Result<()> {
    if cfg!(debug_assertions) {
        run(&mut cargo("build --release -p chmed-cli -p xtask"))?;
        return run(Command::new(target_folder().join("release/xtask")).arg("bench").args(corpus));
    }
    let folder = tempfile::tempdir()?;
    let has_npm = npm::install(folder.path())?;
    let lists = dosage_lists(corpus)?;
    print_throughput(&lists, has_npm, folder.path())?;
    growth::print(folder.path())?;
    print_single_measures(&lists, corpus, has_npm, folder.path())
}

/// One a line.
fn dosage_lists(corpus: Option<&Path>) -> Result<Vec<String>> {
    let mut resources = vec![cases::TAPER.as_bytes().to_vec()];
    if let Some(corpus) = corpus {
        let examples = files(&corpus.join("fhir/r4"))?.into_iter().filter(|file| file.name.starts_with("hl7-"));
        resources = examples.map(|file| file.bytes).collect();
    }
    let list = |bytes: &Vec<u8>| Ok(String::from_utf8_lossy(bytes).parse::<Value>()?["dosageInstruction"].to_string());
    resources.iter().map(list).collect()
}

/// The seconds to parse the lines.
fn baseline(lines: &[&str]) -> f64 {
    let start = Instant::now();
    for line in lines {
        drop(black_box(serde_json::from_str::<serde_json::Value>(line)));
    }
    start.elapsed().as_secs_f64()
}

fn print_throughput(lists: &[String], has_npm: bool, folder: &Path) -> Result<()> {
    let plans = [cases::PLAN.parse::<Value>()?.to_string(), cases::PRESCRIPTION.parse::<Value>()?.to_string()];
    let typed = TYPED.map(String::from);
    println!(
        "| Job | Bytes a line | Baseline, µs | Command, µs | Ratio | Median ratio | Gain from two threads | npm package, µs |"
    );
    println!("|---|---|---|---|---|---|---|---|");
    for (title, lines, arguments, npm_job) in [
        ("FHIR to German text", lists, "text --lang de", "text"),
        ("ChMed23A to German text", &plans, "text --lang de", "text"),
        ("ChMed23A to FHIR R4", &plans, "convert --to fhir-r4", "convert"),
        ("Typed English to German text", &typed, "text --lang de --from text-en", "typed"),
    ] {
        let text: String = lines.iter().cycle().take(LINES).flat_map(|line| [line, "\n"]).collect();
        fs::write(folder.join("FILE"), &text)?;
        let lines: Vec<_> = text.lines().collect();
        let ours = |jobs| time(1, &format!("{arguments} --lines --jobs {jobs} FILE"), folder);
        // In turns, so that a slow minute of the machine falls on all alike.
        let rounds = (0..ROUNDS).map(|_| Ok([baseline(&lines), ours(1)?, ours(2)?]));
        let rounds: Vec<_> = rounds.collect::<Result<_>>()?;
        let median = |figure: fn(&[f64; 3]) -> f64| {
            let mut figures: Vec<_> = rounds.iter().map(figure).collect();
            figures.sort_by(f64::total_cmp);
            figures[ROUNDS / 2]
        };
        let least = |at: usize| rounds.iter().map(|round| round[at]).fold(f64::MAX, f64::min) * 1e6 / LINES as f64;
        // Typed text is no JSON, so it has no baseline.
        let for_json = |figure: f64| if npm_job == "typed" { String::new() } else { format!("{figure:.1}") };
        println!(
            "| {title} | {} | {} | {:.1} | {} | {} | {:.2} | {} |",
            text.len() / LINES,
            for_json(least(0)),
            least(1),
            for_json(least(1) / least(0)),
            for_json(median(|[baseline, one, _]| one / baseline)),
            median(|[_, one, two]| one / two),
            if has_npm { format!("{:.0}", npm::measure(npm_job, folder)?) } else { "not built".into() },
        );
    }
    Ok(())
}

fn print_single_measures(lists: &[String], corpus: Option<&Path>, has_npm: bool, folder: &Path) -> Result<()> {
    println!("\n| Measure | Result |\n|---|---|");
    fs::write(folder.join("FILE"), cases::PLAN)?;
    println!("| `chmed text` on one plan, as a whole process | {:.1} ms |", time(200, "text FILE", folder)? * 1e3);
    if let Some(corpus) = corpus {
        let mut slowest = 0.0;
        for image in files(&corpus.join("images"))?.iter().filter(|file| chmed_paper::is_scannable(&file.bytes)) {
            fs::write(folder.join("FILE"), &image.bytes)?;
            slowest = time(3, "decode FILE", folder)?.max(slowest);
        }
        println!("| `chmed decode` on the slowest image of the corpus | {slowest:.2} s |");
    }
    println!("| Peak memory for a million FHIR lines on two threads | {:.0} MB |", streaming_megabytes(lists)?);
    if has_npm {
        println!("| Importing the npm package in Node | {:.0} ms |", npm::measure("load", folder)?);
    }
    Ok(())
}

fn streaming_megabytes(lines: &[String]) -> Result<f64> {
    let mut child = chmed("text --lang de --lines --jobs 2")?.stdin(Stdio::piped()).spawn()?;
    let mut input = BufWriter::new(child.stdin.take().context("no pipe")?);
    for line in lines.iter().cycle().take(1_000_000) {
        writeln!(input, "{line}")?;
    }
    drop(input);
    peak_megabytes(child)
}
