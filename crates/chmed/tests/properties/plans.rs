use chmed::{ChangeKind, DiffOptions, Format};
use chmed_schedule::{Window, first_difference};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::{START, generate, regimens, seeded, support::*};

fn plan_with(posologies: Vec<Value>, is_prescription: bool) -> Value {
    let mut plan = parsed(&fixture(if is_prescription { "prescription.json" } else { "plan.json" }));
    plan["meds"] = json!([with(plan["meds"][0].clone(), json!({"pos": posologies}))]);
    plan
}

fn header(mut plan: Value) -> Value {
    for medicament in plan["meds"].as_array_mut().unwrap() {
        medicament.as_object_mut().unwrap().remove("pos");
    }
    plan
}

fn kinds(old: &Value, new: &str) -> Vec<ChangeKind> {
    let diff = read(old).diff(&read(new), START, &DiffOptions::default()).unwrap();
    diff.changes.iter().map(|change| change.kind).collect()
}

/// Every amount doubled.
fn doubled(value: &Value) -> Value {
    let twice = |amount: &Value| json!(amount.as_f64().unwrap() * 2.0);
    let member = |(key, value): (&String, &Value)| {
        let changed = match key.as_str() {
            "a" | "aMin" | "aMax" | "aFrom" | "aTo" => twice(value),
            "ds" => value.as_array().unwrap().iter().map(twice).collect(),
            _ => doubled(value),
        };
        (key.clone(), changed)
    };
    match value {
        Value::Object(members) => Value::Object(members.iter().map(member).collect()),
        Value::Array(items) => items.iter().map(doubled).collect(),
        other => other.clone(),
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_plan_through_ch_emed_keeps_its_intakes_and_header(posologies in prop::collection::vec(generate::posology(), 1..3), is_prescription: bool) {
        let plan = plan_with(posologies, is_prescription);
        let Some(mut source) = regimens(&plan.to_string()) else { return Ok(()) };
        let document = match convert(&plan, Format::ChEmed, |options| options.start = Some(START)) {
            Ok(document) => document,
            Err(refusal) => {
                prop_assert!(refusal.contains("cannot-convert"), "{refusal}");
                return Ok(());
            }
        };
        for regimen in &mut source {
            regimen.assume_start(START);
        }
        let result = regimens(&document).unwrap_or_else(|| panic!("not sound: {}", plan["meds"]));
        prop_assert_eq!(first_difference(&source, &result, Window::new(START, 200)).unwrap(), None, "{}", plan["meds"]);
        let back = convert(&document, Format::Chmed23a, |options| options.allow_loss = true).map_err(TestCaseError::fail)?;
        let (back, own) = (header(parsed(&back)), header(plan.clone()));
        prop_assert!(back == own, "{}\n{back}\n{own}", plan["meds"]);
    }

    #[test]
    fn a_plan_does_not_differ_from_its_own_conversion(posology in generate::posology()) {
        let plan = plan_with(vec![posology], false);
        // CHMED16A cannot say that nothing is taken, so there that does differ.
        let is_taken = |own: &chmed::Regimen| own.components().any(|component| !component.is_pause());
        prop_assume!(regimens(&plan.to_string()).is_some_and(|all| all.iter().all(is_taken)));
        for format in [Format::FhirR4, Format::FhirR5, Format::Chmed16a, Format::ChEmed] {
            let Ok(written) = convert(&plan, format, |options| options.start = Some(START)) else { continue };
            prop_assert!(kinds(&plan, &written).iter().all(|kind| *kind == ChangeKind::Unchanged), "{format}: {}\n{}\n{}", plan["meds"], said(&plan), said(&written));
        }
    }

    #[test]
    fn a_plan_differs_from_one_with_another_dose(posology in generate::posology()) {
        let plan = plan_with(vec![posology], false);
        prop_assume!(regimens(&plan.to_string()).is_some());
        prop_assume!(supplied(&plan, &START.to_string(), 400)["items"][0]["max"].as_f64().is_some_and(|most| most > 0.0));
        prop_assert_eq!(kinds(&plan, &doubled(&plan).to_string()), [ChangeKind::Changed], "{}", plan["meds"]);
    }
}
