//! Which resources of a record count, and what is read around their dosages.

use chmed::Format;
use serde_json::{Value, json};

use crate::support::*;

fn a_day(resources: impl IntoIterator<Item = Value>) -> f64 {
    total(collection(resources), TODAY, 1)
}

fn morning(id: &str, amount: u32, more: Value) -> Value {
    order(id, at(amount, "MORN"), more)
}

fn patient() -> Value {
    json!({"resourceType": "Patient", "id": "1", "name": [{"family": "Beispiel", "given": ["Vreni"]}]})
}

#[test]
fn a_link_is_followed_however_it_is_written() {
    let uuid = "urn:uuid:0e1f6a52-7a40-4f0b-9d55-2c1b3a4d5e6f";
    let identifier = json!({"system": "https://clinic.example/orders", "value": "7"});
    for (full_url, link) in [
        ("https://clinic.example/MedicationRequest/a", to_order("a")),
        (
            "https://clinic.example/MedicationRequest/a",
            json!({"reference": "https://clinic.example/MedicationRequest/a"}),
        ),
        ("https://clinic.example/MedicationRequest/a", json!({"reference": "MedicationRequest/a/_history/3"})),
        (uuid, json!({"reference": uuid})),
        (uuid, json!({"identifier": identifier})),
    ] {
        let mut bundle = collection([
            morning("a", 2, json!({"identifier": [identifier]})),
            dispense("d", at(2, "MORN"), link.clone()),
        ]);
        bundle["entry"][0]["fullUrl"] = full_url.into();
        bundle["entry"][1]["fullUrl"] = "https://clinic.example/MedicationDispense/d".into();
        assert_eq!((total(&bundle, TODAY, 1), doubts(&bundle)), (2.0, vec![]), "{link}");
    }
}

#[test]
fn a_successor_replaces_its_prior_order_from_its_own_start() {
    let later = tablets(3, json!({"when": ["MORN"], "boundsPeriod": {"start": "2026-03-04"}}));
    let first = tablets(1, json!({"when": ["MORN"], "boundsPeriod": {"start": "2026-01-01", "end": "2026-12-31"}}));
    let record =
        collection([order("a", first, json!({})), order("b", later, json!({"priorPrescription": to_order("a")}))]);
    assert_eq!(total(&record, TODAY, 4), 1.0 + 1.0 + 3.0 + 3.0);
    let text = items(&record)[0]["text"].to_string();
    assert!(text.contains("3 March 2026") && !text.contains("December"), "{text}");
}

#[test]
fn only_the_last_version_counts_and_the_others_keep_their_place() {
    let version = |number: u32| morning("a", number, json!({"meta": {"versionId": number.to_string()}}));
    let record = collection([patient(), version(2), version(10), version(9)]);
    assert_eq!(total(&record, TODAY, 1), 10.0);
    assert_eq!([0, 1, 2].map(|index| items(&record)[index]["superseded"].clone()), [true, false, true]);
    assert_eq!(supplied(&record, TODAY, 2)["items"].as_array().unwrap().len(), 1);
}

#[test]
fn a_dispense_revives_nothing_and_may_not_differ_in_silence() {
    let stopped = morning("a", 1, json!({"status": "stopped"}));
    assert_eq!(a_day([stopped, dispense("d", at(1, "MORN"), to_order("a"))]), 0.0);
    let doubled = collection([morning("a", 1, json!({})), dispense("d", at(2, "MORN"), to_order("a"))]);
    assert_eq!(doubts(doubled), ["linked-differs"]);
}

#[test]
fn orders_under_one_plan_count_once_add_up_or_are_undecided() {
    let under = |id, dosage| order(id, dosage, json!({"basedOn": [to_order("plan")]}));
    assert_eq!(a_day([under("a", at(1, "MORN")), under("b", at(1, "MORN"))]), 1.0);
    assert_eq!(a_day([under("a", at(1, "MORN")), under("b", at(2, "EVE"))]), 3.0);
    let rivals = collection([under("a", at(1, "MORN")), under("b", at(2, "MORN"))]);
    assert_eq!((total(&rivals, TODAY, 1), doubts(&rivals)), (0.0, vec!["undecided"]));

    let cared = |id, name| {
        morning(id, 1, json!({"basedOn": [{"reference": "CarePlan/1"}], "medicationCodeableConcept": {"text": name}}))
    };
    assert_eq!(a_day([cared("a", "Musterol"), cared("b", "Beispielin")]), 2.0);
}

#[test]
fn a_circle_of_links_ends_and_schedules_nothing() {
    for length in [2, 3, 50] {
        let link = |number: u32| {
            morning(
                &number.to_string(),
                1 + number,
                json!({"priorPrescription": to_order(&((number + 1) % length).to_string())}),
            )
        };
        let circle = collection((0..length).map(link));
        assert_eq!((total(&circle, TODAY, 1), doubts(&circle)), (0.0, vec!["undecided"]));
    }
}

#[test]
fn patients_and_strengths_are_never_merged() {
    let other = morning("b", 1, json!({"subject": {"reference": "Patient/2"}}));
    let two = collection([morning("a", 1, json!({})), other]);
    assert_eq!([0, 1].map(|index| supplied(&two, TODAY, 5)["items"][index]["max"].clone()), [5, 5]);
    assert_eq!(doubts(&two), [""; 0]);

    let of_strength = |milligrams: u32| {
        let strength = json!({"numerator": ucum(milligrams, "mg"), "denominator": {"value": 1}});
        let mut order = morning(
            &milligrams.to_string(),
            1,
            json!({"medicationReference": {"reference": "#m"},
            "contained": [{"resourceType": "Medication", "id": "m", "ingredient": [{"itemCodeableConcept": {"text": "Musterol"}, "strength": strength}]}]}),
        );
        order.as_object_mut().unwrap().remove("medicationCodeableConcept");
        order
    };
    let named = items(collection([of_strength(5), of_strength(20)]));
    assert_eq!([&named[0]["medicament"], &named[1]["medicament"]], ["Musterol 5 mg", "Musterol 20 mg"]);
}

#[test]
fn an_advice_withdraws_the_entry_that_it_names() {
    let id = json!({"system": "urn:ietf:rfc:3986", "value": "urn:uuid:5a6b7c8d-0000-4000-8000-00000000000a"});
    let entry = json!({"resourceType": "MedicationStatement", "identifier": [id], "status": "active",
        "subject": {"reference": "Patient/1"}, "medicationCodeableConcept": {"text": "Musterol"}, "dosage": [at(1, "MORN")]});
    for (code, expected) in [("CANCEL", 0.0), ("SUSPEND", 0.0), ("REFUSE", 0.0), ("COMMENT", 1.0), ("OK", 1.0)] {
        let advice = json!({"resourceType": "Observation", "status": "final", "subject": {"reference": "Patient/1"},
            "code": {"coding": [{"system": "urn:oid:1.3.6.1.4.1.19376.1.9.2.1", "code": code}]},
            "extension": [{"url": "http://fhir.ch/ig/ch-emed/StructureDefinition/ch-emed-ext-treatmentplan",
                "extension": [{"url": "id", "valueIdentifier": id}]}]});
        assert_eq!(a_day([entry.clone(), advice]), expected, "{code}");
    }
}

#[test]
fn a_list_or_a_composition_can_take_its_entries_back() {
    let list = |status, deleted| json!({"resourceType": "List", "status": status, "mode": "changes", "entry": [{"deleted": deleted, "item": to_order("a")}]});
    let composition =
        |status| json!({"resourceType": "Composition", "status": status, "section": [{"entry": [to_order("a")]}]});
    for (holder, expected) in [
        (list("current", false), 1.0),
        (list("current", true), 0.0),
        (list("entered-in-error", false), 0.0),
        (composition("final"), 1.0),
        (composition("entered-in-error"), 0.0),
    ] {
        assert_eq!(a_day([holder.clone(), morning("a", 1, json!({}))]), expected, "{holder}");
    }
}

#[test]
fn a_draft_is_previewed_but_replaces_nothing_and_becomes_no_plan() {
    for more in [json!({"status": "draft"}), json!({"intent": "proposal"})] {
        let draft = collection([patient(), morning("b", 2, more.clone())]);
        assert_eq!((total(&draft, TODAY, 1), doubts(&draft)), (2.0, vec!["not-in-force"]));
        assert!(refusal(&draft, Format::Chmed23a).contains("cannot-convert"));
        let beside = collection([
            morning("a", 1, json!({})),
            morning("b", 2, with(more, json!({"priorPrescription": to_order("a")}))),
        ]);
        assert_eq!(items(beside)[0]["standing"], "current");
    }
}

fn dutch(name: &str, value: Value) -> Value {
    with(json!({"url": format!("http://nictiz.nl/fhir/StructureDefinition/{name}")}), value)
}

#[test]
fn the_dutch_period_stop_and_cycle_are_read() {
    let period = dutch("ext-TimeInterval.Period", json!({"valuePeriod": {"start": "2026-03-03", "end": "2026-03-05"}}));
    let stop = dutch(
        "ext-StopType",
        json!({"valueCodeableConcept": {"coding": [{"system": "http://snomed.info/sct", "code": "410546004"}]}}),
    );
    assert_eq!(total(morning("a", 1, json!({"extension": [period]})), TODAY, 7), 3.0);
    assert_eq!(total(morning("a", 1, json!({"modifierExtension": [stop]})), TODAY, 7), 0.0);
    assert_eq!(total(morning("a", 1, json!({"extension": [period], "modifierExtension": [stop]})), TODAY, 7), 3.0);

    let cycle = dutch("ext-InstructionsForUse.RepeatPeriodCyclicalSchedule", json!({"valueDuration": ucum(7, "d")}));
    let five_in_seven =
        order("a", daily(json!({"boundsDuration": ucum(5, "d")})), json!({"modifierExtension": [cycle]}));
    assert_eq!(total(five_in_seven, TODAY, 15), 11.0);
}

#[test]
fn an_extension_warns_only_if_it_may_hold_dosing() {
    for (value, expected) in [
        (json!({"valuePeriod": {"end": "2026-01-01"}}), 1),
        (json!({"extension": [{"url": "most", "valueQuantity": ucum(5, "mg")}]}), 1),
        (json!({"valueTiming": {"repeat": {"count": 1}}}), 1),
        (json!({"valueBoolean": true}), 0),
        (json!({"valueIdentifier": {"value": "4B"}}), 0),
    ] {
        let extension = with(json!({"url": "https://clinic.example/own"}), value);
        assert_eq!(doubts(morning("a", 1, json!({"extension": [extension]}))).len(), expected, "{extension}");
    }
}

#[test]
fn the_ordered_dose_a_snomed_frequency_and_a_least_gap_are_read() {
    let typed = |code, amount| json!({"type": {"coding": [{"code": code}]}, "doseQuantity": ucum(amount, "mg")});
    let dosage = with(at(1, "MORN"), json!({"doseAndRate": [typed("calculated", 480), typed("ordered", 500)]}));
    assert_eq!(total(dosage, TODAY, 1), 500.0);

    let coded = |code| {
        with(
            at(1, "MORN"),
            json!({"timing": {"event": [TODAY], "code": {"coding": [{"system": "http://snomed.info/sct", "code": code}]}}}),
        )
    };
    assert_eq!(["229798009", "307468000", "1"].map(|code| total(coded(code), TODAY, 2)), [6.0, 8.0, 0.0]);

    let gap = json!({"url": "http://ig.fhir.de/igs/medication/StructureDefinition/MindestabstandZwischenGaben", "valueDuration": ucum(4, "h")});
    let as_needed =
        json!({"asNeededBoolean": true, "modifierExtension": [gap], "doseAndRate": [{"doseQuantity": ucum(5, "mg")}]});
    assert!(said(as_needed).contains("at least 4 hours between doses"));
}

#[test]
fn the_words_of_the_source_stand_beside_our_sentence() {
    let dosage = with(at(1, "MORN"), json!({"text": "one each morning, not on dialysis days"}));
    let noted = order("a", dosage.clone(), json!({"note": [{"text": "halve in summer"}]}));
    assert!(["not on dialysis days", "halve in summer"].iter().all(|words| said(&noted).contains(words)));
    assert_eq!(items(&noted)[0]["notes"], json!(["halve in summer"]));
    assert_eq!(said(dosage).lines().count(), 1);
}

#[test]
fn a_dose_that_was_given_is_said_and_not_scheduled() {
    let given = json!({"resourceType": "MedicationAdministration", "status": "completed", "subject": {"display": "-"},
        "medicationCodeableConcept": {"text": "Musterol"}, "effectiveDateTime": TODAY, "dosage": {"dose": ucum(5, "mg")}});
    assert!(said(&given).contains("Already given: 5 mg"));
    assert_eq!(total(&given, TODAY, 7), 0.0);
    assert_eq!(converted("fhir-r5", &given)["occurenceDateTime"], TODAY);
}
