//! Links and the order of entries.

use proptest::prelude::*;
use serde_json::{Value, json};

use crate::{seeded, support::*};

/// Orders of two products, each perhaps linked to an earlier one.
fn record() -> impl Strategy<Value = Vec<Value>> {
    let when = prop::sample::select(vec!["MORN", "EVE"]);
    let link =
        prop::option::of((prop::sample::select(vec!["priorPrescription", "basedOn"]), any::<prop::sample::Index>()));
    let one =
        (1..4_u32, when, prop::option::of(1..9_u32), link, prop::sample::select(vec!["active", "active", "stopped"]));
    prop::collection::vec(one, 1..6).prop_map(|drawn| {
        let mut orders = Vec::new();
        for (number, (amount, when, start, link, status)) in drawn.into_iter().enumerate() {
            let mut dosage = at(amount, when);
            if let Some(start) = start {
                dosage["timing"]["repeat"]["boundsPeriod"] = json!({"start": format!("2026-03-0{start}")});
            }
            let mut order = order(&number.to_string(), dosage, json!({"status": status}));
            if let (Some((key, earlier)), true) = (link, number > 0) {
                let earlier = to_order(&earlier.index(number).to_string());
                order[key] = if key == "basedOn" { json!([earlier]) } else { earlier };
            }
            orders.push(order);
        }
        orders
    })
}

fn intakes(resources: &[Value]) -> Vec<String> {
    let schedule = scheduled(collection(resources.to_vec()), TODAY, 12);
    let describe = |intake: &Value| format!("{} {} {}", intake["date"], intake["slot"], intake["amount"]);
    let mut intakes: Vec<_> = schedule["intakes"].as_array().unwrap().iter().map(describe).collect();
    intakes.sort();
    intakes
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_order_of_entries_changes_no_intake((given, shuffled) in record().prop_flat_map(|given| (Just(given.clone()), Just(given).prop_shuffle()))) {
        prop_assert_eq!(intakes(&given), intakes(&shuffled));
    }

    #[test]
    fn a_linked_copy_changes_no_intake(given in record(), which: prop::sample::Index, is_dispense: bool) {
        let original = which.get(&given);
        let link = to_order(original["id"].as_str().unwrap());
        let copy = match is_dispense {
            true => dispense("copy", original["dosageInstruction"][0].clone(), link),
            false => order("copy", original["dosageInstruction"][0].clone(), json!({"status": original["status"], "basedOn": [link]})),
        };
        prop_assert_eq!(intakes(&given), intakes(&[&given[..], &[copy]].concat()));
    }
}
