//! Converts to FHIR R4, and shows what is left out: `cargo run -p chmed --example to_fhir -- fixtures/plan.json`.
#![allow(clippy::print_stdout, clippy::print_stderr)]

use std::error::Error;

use chmed::{ConvertOptions, Converted, Format, Report};

fn to_fhir(input: &[u8]) -> Result<Converted, chmed::Error> {
    chmed::read(input)?.convert(Format::FhirR4, &ConvertOptions::default())
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("give a file")?;
    let converted = to_fhir(&std::fs::read(path)?).map_err(|refusal| refusal.to_string())?;
    for finding in converted.findings().bearing_on_dosing() {
        eprintln!("{finding}");
    }
    println!("{}", converted.to_pretty_text());
    Ok(())
}

#[test]
fn a_night_dose_becomes_a_timing() -> Result<(), Box<dyn Error>> {
    let converted = to_fhir(br#"{"po": {"t": 1, "ds": [0, 0, 0, 1]}, "unit": "tablet"}"#)?;
    assert_eq!(converted.document.at_pointer("/dosage/0/timing/repeat/when/0").as_str(), Some("NIGHT"));
    Ok(())
}
