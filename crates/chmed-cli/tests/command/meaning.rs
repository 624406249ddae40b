//! The readings that the pages under `docs/` promise, and exact mappings.

use serde_json::{Value, json};

use crate::{chmed, fixture};

fn said(document: Value) -> String {
    chmed("text --lang en", document.to_string()).out.trim().to_owned()
}

fn converted(call: &str, document: &Value) -> Value {
    chmed(&format!("convert --to {call}"), document.to_string()).json()
}

fn form(name: &str) -> Value {
    serde_json::from_str(&fixture(&format!("forms/{name}.json"))).unwrap()
}

fn tablet(repeat: Value) -> Value {
    json!({"timing": {"repeat": repeat}, "doseAndRate": [{"doseQuantity": {"value": 1, "unit": "tablet"}}]})
}

#[test]
fn dates_meal_and_reserve_go_where_the_guide_puts_them() {
    let posology = json!({"dtFrom": "2026-07-13", "dtTo": "2026-08-13", "relMeal": 1, "inRes": false, "unit": "Stk", "po": {"t": 1, "ds": [1, 0, 0, 0]}});
    let entry = &converted("fhir-r4", &posology)["dosage"][0];
    assert_eq!(
        entry["additionalInstruction"],
        json!([{"coding": [{"system": "http://snomed.info/sct", "code": "307165006", "display": "Before meal (qualifier value)"}]}])
    );
    assert_eq!(
        entry["timing"],
        json!({"repeat": {"boundsPeriod": {"start": "2026-07-13", "end": "2026-08-13"}, "when": ["MORN"]}})
    );
    assert_eq!(entry["asNeededBoolean"], false);
}

#[test]
fn frequency_and_count_count_administrations() {
    assert_eq!(converted("fhir-r4", &form("weekdays"))["dosage"][0]["timing"]["repeat"]["frequency"], 3);
    let three_weeks = json!({"t": 5, "sos": [{"t": 1, "du": 21, "duU": 4, "po": {"t": 1, "ds": [1, 0, 1, 0]}}]});
    assert_eq!(converted("fhir-r4", &three_weeks)["dosage"][0]["timing"]["repeat"]["count"], 42);
    let week =
        |repeat| chmed("supply --days 7 --format json", tablet(repeat).to_string()).json()["items"][0]["max"].clone();
    assert_eq!(week(json!({"frequency": 3, "period": 1, "periodUnit": "d", "when": ["CM", "CD", "CV"]})), 21);
    assert_eq!(week(json!({"frequency": 2, "period": 1, "periodUnit": "d", "dayOfWeek": ["mon", "wed", "fri"]})), 6);
    assert_eq!(week(json!({"frequency": 3, "period": 1, "periodUnit": "wk", "dayOfWeek": ["mon", "wed", "fri"]})), 3);
    assert_eq!(week(json!({"frequency": 1, "period": 1, "periodUnit": "d", "when": ["MORN", "ACM"]})), 7);
}

#[test]
fn no_code_is_invented_and_free_text_keeps_apart_from_the_instruction() {
    let posology = json!({"po": {"t": 2, "text": "by the chart"}, "appInstr": "with water", "relMeal": 4});
    let fhir = converted("fhir-r4", &posology);
    let entry = &fhir["dosage"][0];
    assert_eq!(
        [&entry["text"], &entry["patientInstruction"], &entry["additionalInstruction"]],
        [&json!("by the chart"), &json!("with water"), &json!([{"text": "on an empty stomach"}])]
    );
    assert_eq!(converted("chmed23a", &fhir), posology);
}

#[test]
fn tolerated_spellings_are_never_written_and_unknown_keys_are_kept() {
    let ran = chmed(
        "convert --to chmed23a",
        r#"{"PO": {"t": 3, "td": {"t": 1, "d": {"t": 1, "a": 1.50, "own": [1.0]}}}, /* note */ "unit": "TABL"}"#,
    );
    assert_eq!(
        ran.out.split_whitespace().collect::<String>(),
        r#"{"po":{"t":3,"tdo":{"t":1,"do":{"t":1,"a":1.50,"own":[1.0]}}},"unit":"TABL"}"#
    );
    assert_eq!(
        ["TABL", "Tb", "STK"]
            .map(|unit| said(json!({"unit": unit, "po": {"t": 3, "tdo": {"t": 1, "do": {"t": 1, "a": 2}}}}))),
        ["tablets", "tubes", "pieces"].map(|unit| format!("One time only, 2 {unit}"))
    );
}

#[test]
fn a_taper_needs_dates_and_ends() {
    assert!(chmed("convert taper.json --to chmed23a", "").err.contains("start-needed"));
    let posology = chmed("convert taper.json --to chmed23a --start 2026-03-02", "").json();
    assert_eq!([&posology["dtFrom"], &posology["dtTo"]], ["2026-03-02", "2026-03-08"]);
    let in_words = chmed("convert taper.json --to chmed23a --allow-loss --lang en", "").json();
    assert_eq!(
        in_words["po"],
        json!({"t": 2, "text": "For 4 days, every day, 40 mg in the morning, then for 3 days, every day, 20 mg in the morning"})
    );
}

#[test]
fn a_split_dose_is_concurrent_and_its_first_entry_speaks_for_all() {
    let mut split = form("fhir-split-dose");
    split[0]["asNeededBoolean"] = true.into();
    split[0]["timing"]["repeat"]["boundsPeriod"] = json!({"start": "2026-03-02"});
    assert_eq!(
        converted("chmed23a", &split),
        json!({"dtFrom": "2026-03-02", "inRes": true, "unit": "tablet", "po": {"t": 1, "ds": [1, 0, 0.5, 0]}})
    );
}

#[test]
fn the_code_decides_the_unit_and_a_status_stops_the_intakes() {
    assert_eq!(chmed("text rules/label-mismatch.json", "").out, "5 micrograms once a day\n");
    let schedule = chmed("schedule forms/fhir-stopped.json --format json", "").json();
    assert_eq!(
        [&schedule["intakes"], &schedule["unscheduled"]],
        [&json!([]), &json!([{"item": 0, "reason": "halted"}])]
    );
    assert_eq!(chmed("text rules/modifier-extension.json", "").status, 1);
    assert!(chmed("convert forms/fhir-do-not-perform.json --to fhir-stu3", "").err.contains("doNotPerform"));
}

#[test]
fn noon_gets_an_entry_of_its_own_in_stu3() {
    let r4 = json!({"dosage": [tablet(json!({"frequency": 3, "period": 1, "periodUnit": "d", "when": ["MORN", "NOON", "EVE"]}))]});
    let stu3 = converted("fhir-stu3", &r4);
    let [rest, noon] = [0, 1].map(|index| &stu3["dosage"][index]["timing"]["repeat"]);
    assert_eq!(
        [&rest["when"], &rest["frequency"], &noon["timeOfDay"], &noon["frequency"]],
        [&json!(["MORN", "EVE"]), &json!(2), &json!(["12:00:00"]), &json!(1)]
    );
    assert_eq!(converted("fhir-r4", &stu3), r4);
}

#[test]
fn dosages_are_found_in_every_holder_and_survive_every_version() {
    let dosage = json!([tablet(json!({"when": ["EVE"]}))]);
    let named = |name: &str| json!({"text": name});
    let subject = json!({"display": "-"});
    let resources = [
        json!({"resourceType": "Medication", "id": "m", "code": named("A")}),
        json!({"resourceType": "MedicationDispense", "status": "completed", "subject": subject, "medicationReference": {"reference": "Medication/m"}, "dosageInstruction": dosage}),
        json!({"resourceType": "MedicationStatement", "status": "not-taken", "subject": subject, "medicationReference": {"reference": "#b"}, "contained": [{"resourceType": "Medication", "id": "b", "code": named("B")}], "dosage": dosage}),
        json!({"resourceType": "Parameters", "parameter": [{"name": "p", "part": [{"name": "q", "resource": {"resourceType": "ActivityDefinition", "status": "active", "productCodeableConcept": named("C"), "dosage": dosage}}]}]}),
        json!({"resourceType": "MedicationKnowledge", "code": named("D"), "administrationGuidelines": [{"dosage": [{"type": named("usual"), "dosage": dosage}]}]}),
    ];
    let bundle = |count| json!({"resourceType": "Bundle", "type": "collection", "entry": resources[..count].iter().map(|resource| json!({"resource": resource})).collect::<Vec<_>>()});
    let items = chmed("text --format json", bundle(5).to_string()).json()["items"].clone();
    assert_eq!([0, 1, 2, 3].map(|index| &items[index]["medicament"]), ["A", "B", "C", "D"]);
    assert_eq!(items[1]["text"], "Not taken: Every day, 1 tablet in the evening");
    for (version, count) in [("fhir-r5", 5), ("fhir-stu3", 4)] {
        let there = converted(version, &bundle(count));
        assert_eq!(
            (said(there.clone()), converted("fhir-r4", &there)),
            (said(bundle(count)), bundle(count)),
            "{version}"
        );
    }
    assert!(chmed("convert --to fhir-stu3", bundle(5).to_string()).err.contains("MedicationKnowledge"));
}

#[test]
fn chmed16a_is_read_as_its_producers_mean_it() {
    let medicament = |route, posology| said(json!({"Unit": "STK", "Roa": route, "Pos": [posology]}));
    assert_eq!(
        medicament("SQ", json!({"D": [9, 9], "CyDu": 0, "TT": [{"Off": 3600, "DoFrom": 1}]})),
        "Every day, 1 piece at 01:00, under the skin"
    );
    assert_eq!(medicament("SCINJ", json!({"D": [1], "TT": [{"DoFrom": 0}]})), "No dosage given, under the conjunctiva");
    assert_eq!(said(json!({"Pos": [], "AppInstr": "n\u{C3}\u{83}\u{C2}\u{BC}chtern"})), "nüchtern");

    let old = chmed("convert prescription.json --to chmed16a --allow-loss", "").json();
    assert_eq!([&old["Medicaments"][0]["Rep"], &old["Medicaments"][0]["Subs"], &old["rev"]], [6, 1, 2]);
    assert_eq!(chmed("validate", old.to_string()).status, 0);
}

#[test]
fn what_the_target_requires_is_named_and_can_be_supplied() {
    let refused = chmed("convert plan-chmed16a.txt --to chmed23a", "");
    assert!(
        refused.status == 1 && refused.out.is_empty() && refused.err.contains("--set /patient/ids/0/type=1"),
        "{}",
        refused.err
    );
    let new =
        chmed("convert plan-chmed16a.txt --to chmed23a --set /patient/ids/0/type=1 --set /patient/ids/0/val=0807", "")
            .json();
    assert_eq!(new["patient"]["ids"], json!([{"type": 1, "val": "0807"}]));
    assert_eq!(chmed("validate --strict", new.to_string()).status, 0);
    assert_eq!(said(converted("chmed16a", &new)), said(serde_json::from_str(&fixture("plan-chmed16a.json")).unwrap()));
}
