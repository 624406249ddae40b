//! Says a plan in another language: `cargo run -p chmed --example translate -- fixtures/plan-chmed16a.txt fr`.
#![allow(clippy::print_stdout)]

use std::error::Error;

use chmed::TextOptions;

fn translate(input: &[u8], language: &str) -> Result<String, Box<dyn Error>> {
    let plan = chmed::read(input)?;
    let listing = plan.listing(&TextOptions::in_language(language.parse()?))?;
    let mut text = listing.value;
    for finding in listing.findings.bearing_on_dosing() {
        text += &format!("{finding}\n");
    }
    Ok(text)
}

fn main() -> Result<(), Box<dyn Error>> {
    let [_, path, language] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("give a file and a language".into());
    };
    print!("{}", translate(&std::fs::read(path)?, language)?);
    Ok(())
}

#[test]
fn a_posology_is_said_in_italian() -> Result<(), Box<dyn Error>> {
    let text = translate(br#"{"po": {"t": 1, "ds": [0, 0, 2, 0]}, "unit": "tablet"}"#, "it")?;
    assert_eq!(text, "2 compresse ogni sera\n");
    Ok(())
}
