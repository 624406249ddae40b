//! Ratios from one run, against `serde_json` parsing the same lines into `Value` and doing nothing else.

use std::{
    fs,
    hint::black_box,
    io::Write,
    path::Path,
    process::{Command, Stdio},
    time::Instant,
};

use anyhow::{Context, Result, ensure};
use chmed_model::json::Value;

use crate::{cases, command, conformance::files, root};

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

/// The least of several runs, in seconds: noise only ever adds time.
fn best(runs: usize, mut work: impl FnMut() -> Result<()>) -> Result<f64> {
    (0..runs).try_fold(f64::MAX, |best, _| {
        let start = Instant::now();
        work()?;
        Ok(best.min(start.elapsed().as_secs_f64()))
    })
}

/// Parses the lines, on so many threads.
fn baseline(lines: &[&str], threads: usize) -> Result<f64> {
    let parse =
        |lines: &[&str]| lines.iter().for_each(|line| drop(black_box(serde_json::from_str::<serde_json::Value>(line))));
    best(1, || {
        std::thread::scope(|scope| {
            lines.chunks(lines.len().div_ceil(threads)).for_each(|part| drop(scope.spawn(move || parse(part))));
        });
        Ok(())
    })
}

fn chmed(arguments: &str) -> Result<Command> {
    let mut command = Command::new(std::env::current_exe()?.with_file_name("chmed"));
    command.args(arguments.split(' ')).stdout(Stdio::null()).stderr(Stdio::null());
    Ok(command)
}

fn time(runs: usize, arguments: &str, file: &Path) -> Result<f64> {
    best(runs, || {
        let status = chmed(arguments)?.arg(file).status()?;
        ensure!(matches!(status.code(), Some(0 | 1)), "chmed {arguments}: {status}");
        Ok(())
    })
}

/// One document a line: FHIR dosage lists, and ChMed23A plans.
fn workloads(corpus: Option<&Path>) -> Result<[Vec<String>; 2]> {
    let plans = vec![cases::PLAN.parse::<Value>()?.to_string(), cases::PRESCRIPTION.parse::<Value>()?.to_string()];
    let resources = match corpus {
        Some(corpus) => files(&corpus.join("fhir/r4"))?
            .into_iter()
            .filter(|file| file.name.starts_with("hl7-"))
            .map(|file| file.bytes)
            .collect(),
        None => vec![cases::TAPER.as_bytes().to_vec()],
    };
    let lists = resources
        .iter()
        .map(|bytes| Ok(String::from_utf8_lossy(bytes).parse::<Value>()?["dosageInstruction"].to_string()));
    Ok([lists.collect::<Result<_>>()?, plans])
}

pub fn bench(corpus: Option<&Path>) -> Result<()> {
    if cfg!(debug_assertions) {
        let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
        ensure!(
            cargo.args("build --release -p chmed-cli -p xtask".split(' ')).current_dir(root()).status()?.success(),
            "the release build failed"
        );
        let release =
            std::env::current_exe()?.parent().and_then(Path::parent).context("no target folder")?.join("release/xtask");
        ensure!(Command::new(release).arg("bench").args(corpus).status()?.success(), "the benchmark failed");
        return Ok(());
    }
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("input");
    let [lists, plans] = workloads(corpus)?;
    let typed: Vec<String> = TYPED.into_iter().map(String::from).collect();
    println!(
        "| Job | Bytes a line | Baseline, µs a line | chmed, µs a line | Ratio | Median ratio | Two threads | Two threads, baseline |\n|---|---|---|---|---|---|---|---|"
    );
    for (title, lines, arguments) in [
        ("FHIR to German text", &lists, "text --lang de"),
        ("ChMed23A to German text", &plans, "text --lang de"),
        ("ChMed23A to FHIR R4", &plans, "convert --to fhir-r4"),
        ("Typed English to German text", &typed, "text --lang de --from text-en"),
    ] {
        let text: String = lines.iter().cycle().take(LINES).flat_map(|line| [line, "\n"]).collect();
        fs::write(&file, &text)?;
        let lines: Vec<_> = text.lines().collect();
        let ours = |jobs| time(1, &format!("{arguments} --lines --jobs {jobs}"), &file);
        // In turns, so that a slow minute of the machine falls on all four alike.
        let rounds = (0..ROUNDS).map(|_| Ok([baseline(&lines, 1)?, ours(1)?, ours(2)?, baseline(&lines, 2)?]));
        let rounds: Vec<_> = rounds.collect::<Result<_>>()?;
        let median = |figure: fn(&[f64; 4]) -> f64| {
            let mut figures: Vec<_> = rounds.iter().map(figure).collect();
            figures.sort_by(f64::total_cmp);
            figures[ROUNDS / 2]
        };
        let [baseline, one] = [0, 1].map(|at| rounds.iter().map(|round| round[at]).fold(f64::MAX, f64::min));
        let each = 1e6 / LINES as f64;
        if arguments.contains("--from text") {
            // Typed text is no JSON, so it has no baseline.
            let gain = median(|[_, one, two, _]| one / two);
            println!("| {title} | {} | | {:.1} | | | {gain:.2} | |", text.len() / LINES, one * each);
            continue;
        }
        println!(
            "| {title} | {} | {:.1} | {:.1} | {:.1} | {:.1} | {:.2} | {:.2} |",
            text.len() / LINES,
            baseline * each,
            one * each,
            one / baseline,
            median(|[baseline, one, ..]| one / baseline),
            median(|[_, one, two, _]| one / two),
            median(|[one, .., two]| one / two),
        );
    }

    println!("\n| Measure | Result |\n|---|---|");
    let plan: Value = cases::PLAN.parse()?;
    let bundle = command::json("convert --to fhir-r4", cases::PLAN)?;
    let faulty = Value::object().with("meds", vec![r#"{"pos":[{"po":{"t":1,"ds":[1,0,-1]}}]}"#.parse::<Value>()?]);
    for (title, document, key, arguments) in [
        ("medicaments", &plan, "meds", "convert --to fhir-r4"),
        ("Bundle entries", &bundle, "entry", "text"),
        ("findings", &faulty, "meds", "validate"),
    ] {
        let [small, large] = [2000, 20_000].map(|size| {
            fs::write(
                &file,
                document
                    .clone()
                    .with(key, Value::from_iter(document[key].items().iter().cycle().take(size).cloned()))
                    .to_string(),
            )?;
            time(5, arguments, &file)
        });
        println!("| Time for 20,000 {title} over that for 2,000 (`{arguments}`) | {:.1} |", large? / small?);
    }
    let [small, large] = [2000, 20_000].map(|size| {
        fs::write(&file, linked_orders(size))?;
        time(5, "schedule --format json", &file)
    });
    println!("| Time for a chain of 20,000 linked orders over that for 2,000 | {:.1} |", large? / small?);
    let [small, large] = [20_000, 200_000].map(|size| {
        let list = folder.path().join("articles.xml");
        fs::write(&list, articles(size))?;
        fs::write(&file, cases::PLAN)?;
        time(3, &format!("text --products {}", list.display()), &file)
    });
    let (small, large) = (small?, large?);
    println!(
        "| Loading 200,000 articles as Refdata's XML | {large:.2} s, {:.1} times that for 20,000 |",
        large / small
    );
    fs::write(&file, cases::PLAN)?;
    println!("| `chmed text` on one plan, as a whole process | {:.1} ms |", time(200, "text", &file)? * 1e3);
    if let Some(corpus) = corpus {
        let mut slowest = 0.0;
        for image in files(&corpus.join("images"))?.iter().filter(|file| chmed_paper::is_scannable(&file.bytes)) {
            fs::write(&file, &image.bytes)?;
            slowest = time(3, "decode", &file)?.max(slowest);
        }
        println!("| `chmed decode` on the slowest image of the corpus | {slowest:.2} s |");
    }
    println!("| Peak memory for a million FHIR lines on two threads | {} |", peak_memory(&lists)?);
    Ok(())
}

fn articles(count: u64) -> String {
    let article = |number: u64| {
        let name = |language| {
            format!("<Name><Language>{language}</Language><FullName>Muster {number} 30 Stk</FullName></Name>")
        };
        let code = 7_680_000_000_000 + number;
        format!(
            "<Article><PackagedProduct><DataCarrierIdentifier>{code}</DataCarrierIdentifier>{}{}</PackagedProduct></Article>\n",
            name("DE"),
            name("FR")
        )
    };
    format!("<Articles>{}</Articles>", (0..count).map(article).collect::<String>())
}

/// Each order replaces the one before it.
fn linked_orders(count: usize) -> String {
    let order = |number: usize| {
        serde_json::json!({"resource": {"resourceType": "MedicationRequest", "id": format!("{}", number + 1),
            "status": "active", "intent": "order", "subject": {"reference": "Patient/1"},
            "priorPrescription": {"reference": format!("MedicationRequest/{number}")},
            "medicationCodeableConcept": {"text": "Example"},
            "dosageInstruction": [{"timing": {"repeat": {"when": ["MORN"]}},
                "doseAndRate": [{"doseQuantity": {"value": 1 + number % 3, "unit": "tablet"}}]}]}})
    };
    let entries: Vec<_> = (0..count).map(order).collect();
    serde_json::json!({"resourceType": "Bundle", "type": "collection", "entry": entries}).to_string()
}

/// Read from `/proc` just before the input ends, so on Linux only.
fn peak_memory(lines: &[String]) -> Result<String> {
    let mut child = chmed("text --lang de --lines --jobs 2")?.stdin(Stdio::piped()).spawn()?;
    let mut input = std::io::BufWriter::new(child.stdin.take().context("no pipe")?);
    lines.iter().cycle().take(1_000_000).try_for_each(|line| writeln!(input, "{line}"))?;
    let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
    drop(input);
    child.wait()?;
    let kilobytes =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok());
    Ok(kilobytes.map_or("not measured".into(), |kilobytes| format!("{:.0} MB", kilobytes / 1000.0)))
}
