//! The readings that the pages under `docs/` promise, and exact mappings.

use chmed::{Format, Strictness};
use serde_json::{Value, json};

use crate::support::*;

fn form(name: &str) -> Value {
    serde_json::from_str(&fixture(&format!("forms/{name}.json"))).unwrap()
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
    assert_eq!(converted("fhir-r4", form("weekdays"))["dosage"][0]["timing"]["repeat"]["frequency"], 3);
    let three_weeks = json!({"t": 5, "sos": [{"t": 1, "du": 21, "duU": 4, "po": {"t": 1, "ds": [1, 0, 1, 0]}}]});
    assert_eq!(converted("fhir-r4", &three_weeks)["dosage"][0]["timing"]["repeat"]["count"], 42);
    let week = |repeat| supplied(tablet(repeat), TODAY, 7)["items"][0]["max"].clone();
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
    let written = convert(
        r#"{"PO": {"t": 3, "td": {"t": 1, "d": {"t": 1, "a": 1.50, "own": [1.0]}}}, /* note */ "unit": "TABL"}"#,
        Format::Chmed23a,
        |_| (),
    )
    .unwrap();
    assert_eq!(written, r#"{"po":{"t":3,"tdo":{"t":1,"do":{"t":1,"a":1.50,"own":[1.0]}}},"unit":"TABL"}"#);
    assert_eq!(
        ["TABL", "Tb", "STK"]
            .map(|unit| said(json!({"unit": unit, "po": {"t": 3, "tdo": {"t": 1, "do": {"t": 1, "a": 2}}}}))),
        ["tablets", "tubes", "pieces"].map(|unit| format!("2 {unit} as a single dose"))
    );
}

#[test]
fn a_taper_needs_dates_and_ends() {
    let taper = fixture("taper.json");
    assert!(refusal(&taper, Format::Chmed23a).contains("start-needed"));
    let posology = parsed(&convert(&taper, Format::Chmed23a, |options| options.start = Some(day(TODAY))).unwrap());
    assert_eq!([&posology["dtFrom"], &posology["dtTo"]], ["2026-03-02", "2026-03-08"]);
    let in_words = parsed(&convert(&taper, Format::Chmed23a, |options| options.allow_loss = true).unwrap());
    assert_eq!(
        in_words["po"],
        json!({"t": 2, "text": "Days 1 to 4: 40 mg every morning; days 5 to 7: 20 mg every morning"})
    );
}

#[test]
fn in_a_swiss_profile_the_first_entry_of_a_split_dose_speaks_for_all() {
    let mut split = form("fhir-split-dose");
    split[0]["asNeededBoolean"] = true.into();
    split[0]["timing"]["repeat"]["boundsPeriod"] = json!({"start": "2026-03-02"});
    let swiss = json!({"resourceType": "MedicationStatement", "status": "active", "subject": {"display": "-"},
        "meta": {"profile": ["http://fhir.ch/ig/ch-emed/StructureDefinition/ch-emed-medicationstatement"]},
        "medicationCodeableConcept": {"text": "A"}, "dosage": split});
    assert_eq!(converted("chmed23a", &split)[1], json!({"unit": "tablet", "po": {"t": 1, "ds": [0, 0, 0.5, 0]}}));
    assert_eq!(
        converted("chmed23a", &swiss),
        json!({"dtFrom": "2026-03-02", "inRes": true, "unit": "tablet", "po": {"t": 1, "ds": [1, 0, 0.5, 0]}})
    );
}

#[test]
fn the_code_decides_the_unit_and_a_status_stops_the_intakes() {
    assert_eq!(said(fixture("rules/label-mismatch.json")), "5 micrograms once a day");
    let schedule = scheduled(form("fhir-stopped"), TODAY, 7);
    assert_eq!(
        [&schedule["intakes"], &schedule["unscheduled"]],
        [&json!([]), &json!([{"item": 0, "reason": "halted"}])]
    );
    assert!(read(fixture("rules/modifier-extension.json")).has_broken_item());
    assert!(refusal(form("fhir-do-not-perform"), Format::FhirStu3).contains("doNotPerform"));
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
    let items = items(bundle(5));
    assert_eq!([0, 1, 2, 3].map(|index| &items[index]["medicament"]), ["A", "B", "C", "D"]);
    assert_eq!(items[1]["text"], "Not taken: 1 tablet every evening");
    for (version, count) in [("fhir-r5", 5), ("fhir-stu3", 4)] {
        let there = converted(version, bundle(count));
        assert_eq!(
            (said(there.clone()), converted("fhir-r4", &there)),
            (said(bundle(count)), bundle(count)),
            "{version}"
        );
    }
    assert!(refusal(bundle(5), Format::FhirStu3).contains("MedicationKnowledge"));
}

#[test]
fn chmed16a_is_read_as_its_producers_mean_it() {
    let medicament = |route, posology| said(json!({"Unit": "STK", "Roa": route, "Pos": [posology]}));
    assert_eq!(
        medicament("SQ", json!({"D": [9, 9], "CyDu": 0, "TT": [{"Off": 3600, "DoFrom": 1}]})),
        "Every day, inject 1 piece under the skin at 01:00"
    );
    assert_eq!(medicament("SCINJ", json!({"D": [1], "TT": [{"DoFrom": 0}]})), "No dosage given, under the conjunctiva");
    assert_eq!(
        said(json!({"Pos": [], "AppInstr": "n\u{C3}\u{83}\u{C2}\u{BC}chtern"})),
        "No dosage given. Note: nüchtern"
    );

    let old =
        parsed(&convert(fixture("prescription.json"), Format::Chmed16a, |options| options.allow_loss = true).unwrap());
    assert_eq!([&old["Medicaments"][0]["Rep"], &old["Medicaments"][0]["Subs"], &old["rev"]], [6, 1, 2]);
    assert!(read(&old).validate(Strictness::Errors).is_valid);
}

#[test]
fn a_chmed16a_maximum_holds_for_the_whole_cycle_and_its_dates_are_days() {
    let medicament = |posology| json!({"Unit": "STK", "Pos": [posology]});
    let twice = medicament(json!({"InRes": 1, "TT": [{"Off": 0, "A": 1, "MA": 4}, {"Off": 0, "A": 2}]}));
    assert_eq!(needed(&twice), [4 * 28]);
    assert!(refusal(&twice, Format::Chmed23a).contains("cannot-convert"));
    assert_eq!(
        needed(&medicament(json!({"DtFrom": "2026-01-06T23:00:00Z", "DtTo": "2026-01-09T00:00:00", "D": [1, 0, 1]}))),
        [6]
    );
    assert_eq!(needed(&medicament(json!({"InRes": 1, "TT": [{"Off": 0, "A": 1}, {"Off": 28800, "A": 1}]}))), [2 * 28]);
    assert!(read(medicament(json!({"TT": [{"Off": 0, "DoFrom": 0, "A": 2}]}))).has_broken_item());

    let unknown = medicament(json!({"DtFrom": "2026-01-05", "InRes": 1, "D": [0, 0, 0, 0]}));
    assert_eq!(said(converted("chmed23a", &unknown)), said(unknown));
}

#[test]
fn a_plain_string_is_not_misread() {
    let plain = format!("CHMED16A0{}", serde_json::from_str::<Value>(&fixture("plan-chmed16a.json")).unwrap());
    assert_eq!(said(plain.replace("InRes", "In\r\nRes")), said(&plain));
    for (input, code) in [
        (plain.replace('y', "z"), "keyboard-layout"),
        (plain[..99].into(), "payload-cut-off"),
        (plain[9..].replace("InRes", "In\nRes"), "json-syntax"),
    ] {
        assert!(codes(input).contains(&code), "{code}");
    }
    assert!(read_as(Format::Chmed23a, &plain).map_or(true, |document| document.has_broken_item()));
}

#[test]
fn what_the_target_requires_is_named_and_can_be_supplied() {
    let old = fixture("plan-chmed16a.txt");
    assert!(refusal(&old, Format::Chmed23a).contains("--set /patient/ids/0/type=1"));
    let settings = vec![("/patient/ids/0/type".into(), "1".into()), ("/patient/ids/0/val".into(), "0807".into())];
    let new = parsed(&convert(&old, Format::Chmed23a, |options| options.settings = settings).unwrap());
    assert_eq!(new["patient"]["ids"], json!([{"type": 1, "val": "0807"}]));
    assert!(read(&new).validate(Strictness::Warnings).is_valid);
    assert_eq!(said(converted("chmed16a", &new)), said(old));
}

fn numbered(sequence: u32, mut dosage: Value) -> Value {
    dosage["sequence"] = sequence.into();
    dosage
}

/// The most that four weeks from 5 January 2026 need, for each medicament.
fn needed(document: &Value) -> Vec<Value> {
    let supply = supplied(document, "2026-01-05", 28);
    supply["items"].as_array().unwrap().iter().map(|item| item["max"].clone()).collect()
}

fn statement(medication: &str, subject: &str) -> Value {
    json!({"resource": {"resourceType": "MedicationStatement", "status": "active", "subject": {"reference": subject},
        "medicationReference": {"reference": medication}, "dosage": [daily(json!({}))]}})
}

#[test]
fn an_entry_with_no_sequence_keeps_its_own_clock() {
    let week = |sequence| numbered(sequence, daily(json!({"boundsDuration": ucum(7, "d")})));
    assert_eq!(needed(&json!([week(1), week(2), tablet(json!({"count": 1}))])), [15]);
    assert_eq!(needed(&json!([week(1), week(2), daily(json!({}))])), [14 + 28]);
    assert_eq!(needed(&json!([week(1), week(2), daily(json!({"period": 3}))])), [Value::Null]);
}

#[test]
fn a_step_ends_where_the_next_begins_and_a_dosage_where_its_resource_ends() {
    let from = |sequence, start| numbered(sequence, daily(json!({"boundsPeriod": {"start": start}})));
    assert_eq!(needed(&json!([from(1, "2026-01-05"), from(2, "2026-01-08")])), [28]);
    let mut ended = statement("Medication/1", "Patient/1")["resource"].clone();
    (ended["dosage"], ended["effectivePeriod"]) = (json!([from(1, "2026-01-01")]), json!({"end": "2026-01-07"}));
    assert_eq!(needed(&ended), [3]);
}

#[test]
fn an_unknown_number_of_intakes_is_not_taken_for_one_a_day() {
    let mut coded = tablet(json!({"when": ["MORN"]}));
    coded["timing"]["code"] = json!({"text": "every other day"});
    for dosage in [coded, tablet(json!({"when": ["AC", "HS"]}))] {
        assert_eq!(needed(&dosage), [Value::Null]);
        assert!(!said(dosage).contains("Every day"));
    }
}

#[test]
fn a_reference_stays_inside_its_bundle_and_a_plan_has_one_patient() {
    let bundle = |entries: Value| json!({"resourceType": "Bundle", "type": "collection", "entry": entries});
    let inner = |name| json!({"resource": bundle(json!([{"resource": {"resourceType": "Medication", "id": "1", "code": {"text": name}}}, statement("Medication/1/_history/2", "Patient/1")]))});
    let items = items(bundle(json!([inner("A"), inner("B")])));
    assert_eq!([&items[0]["medicament"], &items[1]["medicament"]], ["A", "B"]);

    let patient = json!({"resource": {"resourceType": "Patient", "id": "1", "name": [{"family": "Muster"}]}});
    let listed = |subject| said(bundle(json!([patient, statement("Medication/1", subject)])));
    assert_eq!(["Patient/1", "Patient/2"].map(|subject| listed(subject).contains("Muster")), [true, false]);
}

#[test]
fn a_maximum_is_compared_with_what_the_dates_and_times_give() {
    let exceeds = |mut dosage: Value, key: &str, limit: Value| {
        dosage[key] = limit;
        codes(dosage).contains(&"exceeds-maximum")
    };
    let tablets = |value| json!({"value": value, "unit": "tablet"});
    let until = |end| daily(json!({"boundsPeriod": {"start": "2026-01-01", "end": end}}));
    assert_eq!(
        ["2026-01-05", "2026-01-06"].map(|end| exceeds(until(end), "maxDosePerLifetime", tablets(5))),
        [false, true]
    );
    assert_eq!(
        ["2026-01-03", "2026-01-04"].map(|end| exceeds(
            until(end),
            "maxDosePerPeriod",
            json!({"numerator": tablets(3), "denominator": ucum(1, "wk")})
        )),
        [false, true]
    );
    let apart = |second| {
        exceeds(
            tablet(json!({"timeOfDay": ["08:00:00", second]})),
            "maxDosePerPeriod",
            json!({"numerator": tablets(1), "denominator": ucum(4, "h")}),
        )
    };
    assert_eq!(["12:00:00", "11:00:00"].map(apart), [false, true]);
}

#[test]
fn a_posology_with_no_dose_lends_nothing_to_the_next_in_fhir() {
    for reserve in [0, 1] {
        let first = format!(r#"{{"D":[0],"DtFrom":"2026-02-04","DtTo":"2026-03-01","InRes":{reserve}}}"#);
        let medicament = format!(r#"{{"Pos":[{first},{{"D":[2],"DtFrom":"2026-02-04"}}],"Unit":"STK"}}"#);
        let listed = scheduled(converted("fhir-r4", medicament), TODAY, 1);
        assert_eq!(listed["intakes"][0]["amount"], 2, "{listed}");
    }
}
