//! Input as practices write it.

use serde_json::{Value, json};

use crate::support::*;

#[test]
fn a_unit_is_never_a_bare_code_beside_a_number() {
    let two = |unit: Value| {
        said(with(daily(json!({})), json!({"doseAndRate": [{"doseQuantity": with(json!({"value": 2}), unit)}]})))
    };
    for (unit, expected) in [
        (json!({"system": "http://unitsofmeasure.org", "code": "1"}), "2"),
        (json!({"system": "http://standardterms.edqm.eu", "code": "15012000"}), "2 capsules"),
        (json!({"system": "http://snomed.info/sct", "code": "246205007"}), "2 pieces"),
        (json!({"unit": "Tropfen"}), "2 drops"),
        (json!({"system": "https://clinic.example/units", "code": "77"}), "2 (unit with the code 77)"),
    ] {
        let sentence = two(unit).to_lowercase();
        assert_eq!(sentence.replace("once a day", "").trim_matches([' ', ':']), expected);
    }
}

#[test]
fn a_unit_that_a_plan_spells_out_is_understood_and_comes_back_as_it_was() {
    let posology = json!({"po": {"t": 1, "ds": [5, 0, 0, 0]}, "unit": "Tropfen"});
    assert!(said_in("fr", &posology).contains("5 gouttes"));
    assert_eq!(converted("chmed23a", converted("fhir-r4", &posology)), posology);
}

#[test]
fn a_length_is_read_from_its_label_where_the_code_is_no_time() {
    let lasting = |length| total(daily(json!({"boundsDuration": length})), TODAY, 100);
    assert_eq!(lasting(json!({"value": 2, "unit": "Wochen"})), 14.0);
    assert_eq!(lasting(with(ucum(1, "m"), json!({"unit": "month"}))), 31.0);
}

#[test]
fn chmed16a_cycles_and_pauses_are_read_as_meant() {
    let medicament = |posologies| json!({"Unit": "STK", "AppInstr": "with food", "Pos": posologies});
    let at_24 = medicament(json!([{"DtFrom": TODAY, "TT": [{"Off": 86400, "DoFrom": 1}]}]));
    assert_eq!(scheduled(at_24, TODAY, 1)["intakes"][0]["date"], TODAY);
    let reserve = medicament(json!([{"DtFrom": TODAY, "InRes": 1, "CyDu": 28800, "TT": [{"Off": 0, "A": 1}]}]));
    assert_eq!(supplied(reserve, TODAY, 1)["items"][0]["max"], 3);
    let paused = medicament(
        json!([{"DtFrom": TODAY, "DtTo": "2026-03-03", "D": [0, 0, 0, 0]}, {"DtFrom": "2026-03-04", "D": [1]}]),
    );
    assert!(items(paused)[0]["text"].as_str().unwrap().to_lowercase().contains("no dose"));
}

#[test]
fn a_conversion_grants_no_repeat() {
    let mut prescription = parsed(&fixture("prescription.json"));
    prescription["meds"][0]["reps"] = json!({"t": 1, "v": 0});
    let old = parsed(&convert(&prescription, chmed::Format::Chmed16a, |options| options.allow_loss = true).unwrap());
    assert_eq!(old["Medicaments"][0]["Rep"].as_u64().unwrap_or(0), 0);
}

#[test]
fn measurements_packs_and_countries_are_checked() {
    for (pointer, value) in
        [("/patient/mData", json!({"w": 0})), ("/patient/country", json!("Schweiz")), ("/meds/0/nbPack", json!(0))]
    {
        let mut plan = parsed(&fixture("prescription.json"));
        let is_flagged = |plan: &Value| {
            read(plan).findings().iter().any(|found| found.is_within(pointer) && found.code() != "unused-field")
        };
        assert!(!is_flagged(&plan));
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        plan.pointer_mut(parent).unwrap()[key] = value;
        assert!(is_flagged(&plan), "{pointer}");
    }
}
