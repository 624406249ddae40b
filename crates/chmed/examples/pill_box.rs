//! Lists one day's intakes: `cargo run -p chmed --example pill_box -- fixtures/plan.json 2026-03-02`.
#![allow(clippy::print_stdout)]

use std::error::Error;

use chmed::{NaiveDate, ScheduleOptions};

fn one_day(input: &[u8], day: NaiveDate) -> Result<Vec<String>, Box<dyn Error>> {
    let plan = chmed::read(input)?;
    let words = plan.renderer(None)?;
    let mut options = ScheduleOptions::default();
    options.days = 1;
    let schedule = plan.schedule(day, &options)?;

    let mut lines = Vec::new();
    for (index, intake) in schedule.intakes() {
        let mut parts = vec![words.item_name(&schedule.items()[index])?];
        if let Some(amount) = intake.amount() {
            parts.push(words.quantity(&amount)?);
        }
        if let Some(slot) = intake.slot {
            parts.push(words.slot(slot)?);
        }
        lines.push(parts.join(", "));
    }
    // What has no fixed time is still to be taken, so it must not vanish.
    for (index, reason) in schedule.unscheduled() {
        lines.push(format!("{}: not listed ({reason})", words.item_name(&schedule.items()[index])?));
    }
    Ok(lines)
}

fn main() -> Result<(), Box<dyn Error>> {
    let [_, path, day] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("give a file and a day".into());
    };
    println!("{}", one_day(&std::fs::read(path)?, day.parse()?)?.join("\n"));
    Ok(())
}

#[test]
fn a_reserve_is_named_beside_the_intakes() -> Result<(), Box<dyn Error>> {
    let tea = br#"{"meds": [{"id": "Tea", "idType": 1, "pos": [{"po": {"t": 1, "ds": [0, 0, 5, 0]}, "unit": "ml"},
        {"po": {"t": 1, "ds": [5, 0, 0, 0]}, "unit": "ml", "inRes": true}]}]}"#;
    assert_eq!(one_day(tea, "2026-03-02".parse()?)?, ["Tea, 5 ml, in the evening", "Tea: not listed (as-needed)"]);
    Ok(())
}
