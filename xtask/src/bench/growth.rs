//! How time and memory grow with ten times the input.

use std::{fs, path::Path};

use anyhow::Result;
use chmed_model::json::Value;
use serde_json::json;

use super::measure::{chmed, peak_megabytes, time};
use crate::{cases, command};

/// What grows, how many there are at first, the call, and the content of its `FILE`.
type Row<'a> = (&'a str, usize, &'a str, &'a dyn Fn(usize) -> String);

pub fn print(folder: &Path) -> Result<()> {
    let plan: Value = cases::PLAN.parse()?;
    let bundle = command::json("convert --to fhir-r4", cases::PLAN)?;
    let faulty = Value::object().with("meds", vec![r#"{"pos":[{"po":{"t":1,"ds":[1,0,-1]}}]}"#.parse::<Value>()?]);
    let rows: [Row<'_>; 7] = [
        ("medicaments", 2000, "convert --to fhir-r4 FILE", &|count| repeated(&plan, "meds", count)),
        ("Bundle entries", 2000, "text FILE", &|count| repeated(&bundle, "entry", count)),
        ("findings", 2000, "validate FILE", &|count| repeated(&faulty, "meds", count)),
        ("linked orders in a chain", 2000, "schedule --format json FILE", &linked_orders),
        ("posologies of one product", 2000, "schedule --format json FILE", &posologies),
        ("articles in Refdata's XML", 20_000, "text --products FILE PLAN", &articles),
        ("medicaments, half of them changed", 1000, "diff OLD FILE", &|count| medicaments(count, 2)),
    ];
    let path = |name: &str| folder.join(name);
    fs::write(path("PLAN"), cases::PLAN)?;
    let idle = peak_megabytes(chmed("text PLAN")?.current_dir(folder).spawn()?)?;

    println!("\n| Input | Command | Seconds | Time over that of a tenth | Megabytes | Memory over that of a tenth |");
    println!("|---|---|---|---|---|---|");
    for (title, count, call, content) in rows {
        let measure = |count| -> Result<_> {
            fs::write(path("FILE"), content(count))?;
            fs::write(path("OLD"), medicaments(if call.contains("OLD") { count } else { 0 }, 1))?;
            Ok((time(3, call, folder)?, peak_megabytes(chmed(call)?.current_dir(folder).spawn()?)?))
        };
        let ((few_seconds, few_megabytes), (seconds, megabytes)) = (measure(count)?, measure(count * 10)?);
        println!(
            "| {},000 {title} | `{}` | {seconds:.2} | {:.1} | {megabytes:.0} | {:.1} |",
            count / 100,
            call.split(' ').next().unwrap_or_default(),
            seconds / few_seconds,
            (megabytes - idle) / (few_megabytes - idle)
        );
    }
    Ok(())
}

fn repeated(document: &Value, key: &str, count: usize) -> String {
    document.clone().with(key, Value::from_iter(document[key].items().iter().cycle().take(count).cloned())).to_string()
}

fn in_the_morning(tablets: usize) -> serde_json::Value {
    json!({"po": {"t": 1, "ds": [tablets, 0, 0, 0]}, "unit": "tablet"})
}

/// They all meet in one slot, which is the most work for the rules.
fn posologies(count: usize) -> String {
    let all: Vec<_> = (0..count).map(|number| in_the_morning(1 + number % 3)).collect();
    json!({"meds": [{"id": "Muster", "idType": 1, "pos": all}]}).to_string()
}

fn medicaments(count: usize, every_other_dose: usize) -> String {
    let medicament = |number: usize| {
        let tablets = if number.is_multiple_of(2) { 1 } else { every_other_dose };
        json!({"id": format!("Muster {number}"), "idType": 1, "pos": [in_the_morning(tablets)]})
    };
    json!({"meds": (0..count).map(medicament).collect::<Vec<_>>()}).to_string()
}

fn articles(count: usize) -> String {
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
    format!("<Articles>{}</Articles>", (0..count as u64).map(article).collect::<String>())
}

/// Each order replaces the one before it.
fn linked_orders(count: usize) -> String {
    let order = |number: usize| {
        json!({"resource": {"resourceType": "MedicationRequest", "id": format!("{}", number + 1),
            "status": "active", "intent": "order", "subject": {"reference": "Patient/1"},
            "priorPrescription": {"reference": format!("MedicationRequest/{number}")},
            "medicationCodeableConcept": {"text": "Example"},
            "dosageInstruction": [{"timing": {"repeat": {"when": ["MORN"]}},
                "doseAndRate": [{"doseQuantity": {"value": 1 + number % 3, "unit": "tablet"}}]}]}})
    };
    let entries: Vec<_> = (0..count).map(order).collect();
    json!({"resourceType": "Bundle", "type": "collection", "entry": entries}).to_string()
}
