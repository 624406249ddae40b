use chmed::{Assignment, ScheduleOptions, SupplyOptions, model::codes::Measure};
use serde_json::{Value, json};

use crate::support::*;

fn calendar(plan: &Value, first: &str) -> String {
    let document = read(plan);
    let schedule = document.schedule(day(first), &ScheduleOptions::default()).unwrap();
    schedule.to_icalendar(&Default::default()).unwrap().value
}

fn lines_with<'a>(calendar: &'a str, start: &str) -> Vec<&'a str> {
    calendar.lines().filter(|line| line.starts_with(start)).collect()
}

#[test]
fn risks_have_their_official_names_and_an_unreadable_one_is_marked() {
    let mut plan = plan_of(weekly());
    plan["patient"]["mData"] = json!({"rcs": [{"id": 6, "rIds": [571]}, {"id": 1, "rIds": ["?"]}]});
    assert!(said_in("fr", &plan).contains("Allergie aux pénicillines"));
    assert!(
        said(&plan).contains("Allergies: Penicillin-Allergie (code 571)\nRenal impairment: (!)"),
        "{}",
        said(&plan)
    );
}

#[test]
fn what_is_ordered_is_listed_in_every_format() {
    let medicament = json!({"Id": "Musterol", "IdType": 1, "Unit": "Stk", "Pos": [{"D": [1, 0, 0, 0]}], "NbPack": 2, "Rep": 6, "Subs": 1, "IndC": "12345.01"});
    let old = json!({"MedType": 3, "Dt": "2026-03-01T10:00:00+01:00", "Patient": {"LName": "Muster"}, "Medicaments": [medicament]});
    for document in [old.clone(), converted("fhir-r4", &old)] {
        assert!(
            said(&document).contains("Packs: 2. Valid for: 6 months. Do not substitute. Indication code: 12345.01"),
            "{}",
            said(&document)
        );
    }
}

#[test]
fn milligrams_are_counted_in_tablets_through_the_strength() {
    let strength = json!({"numerator": ucum(500, "mg"), "denominator": {"value": 1, "unit": "tablet"}});
    let dosage = json!({"timing": {"repeat": {"frequency": 3, "period": 1, "periodUnit": "d", "boundsDuration": ucum(7, "d")}},
        "doseAndRate": [{"doseQuantity": ucum(1000, "mg")}]});
    let request = json!({"resourceType": "MedicationRequest", "dosageInstruction": [dosage], "medicationReference": {"reference": "#m"},
        "contained": [{"resourceType": "Medication", "id": "m", "ingredient": [{"itemCodeableConcept": {"text": "musterol"}, "strength": strength}]}]});
    let (mut options, mut size) = (SupplyOptions::default(), Assignment::new(None, 20_u32.into()));
    size.unit = Some(Measure::Tablet.into());
    options.pack_sizes = vec![size];
    let text = read(request).supply(day(TODAY), &options).unwrap().to_text(None).unwrap();
    assert!(
        text.contains("(42 tablets)") && text.contains("Packs: 3") && text.contains("Left over: 18 tablets"),
        "{text}"
    );
}

#[test]
fn an_order_lasts_with_its_repeats_and_is_held_against_the_course() {
    let request = |repeats: u32| {
        let dispense = json!({"quantity": {"value": 20, "unit": "tablet"}, "numberOfRepeatsAllowed": repeats});
        order("1", daily(json!({"boundsDuration": ucum(30, "d")})), json!({"dispenseRequest": dispense}))
    };
    assert!(codes(request(0)).contains(&"packs-short") && !codes(request(1)).contains(&"packs-short"));
    assert_eq!(supplied(request(0), TODAY, 30)["items"][0]["runsOut"], "2026-03-22");
}

#[test]
fn events_belong_to_one_patient_and_a_newer_plan_wins() {
    let plan = plan_of(scheme([1.0, 0.0, 0.0, 0.0]));
    let (mut twin, newer) = (plan.clone(), with(plan.clone(), json!({"dt": "2026-03-02T10:00:00+01:00"})));
    twin["patient"]["fName"] = "Eva".into();
    let [own, twin, newer] = [plan, twin, newer].map(|plan| calendar(&plan, TODAY));
    assert!(lines_with(&own, "UID").iter().all(|uid| !twin.contains(uid) && newer.contains(uid)));
    assert_eq!(lines_with(&newer, "DTSTAMP")[0], "DTSTAMP:20260302T090000Z");
    assert!(lines_with(&own, "SEQUENCE")[0] < lines_with(&newer, "SEQUENCE")[0]);
    assert_eq!(lines_with(&own, "BEGIN:VALARM").len(), 7);
}

#[test]
fn several_doses_with_no_time_ring_once_a_day() {
    let plan =
        plan_of(json!({"po": {"t": 4, "cyDuU": 4, "cyDu": 1, "tdo": {"t": 1, "do": {"t": 1, "a": 1}}, "tdpc": 3}}));
    assert_eq!(lines_with(&calendar(&plan, TODAY), "BEGIN:VALARM").len(), 7);
}

#[test]
fn a_calendar_has_short_lines_and_is_never_empty() {
    let mut plan = plan_of(scheme([1.0, 0.0, 0.0, 0.0]));
    plan["meds"][0]["id"] = "Kühlgel für Gelenke, ".repeat(9).into();
    assert!(calendar(&plan, TODAY).split("\r\n").all(|line| line.len() <= 75));
    assert_eq!(lines_with(&calendar(&plan, "2020-01-01"), "BEGIN:V"), ["BEGIN:VCALENDAR", "BEGIN:VEVENT"]);
}

#[test]
fn each_category_of_risks_has_a_line_of_its_own() {
    let mut plan = plan_of(weekly());
    plan["patient"]["mData"] = json!({"rcs": [{"id": 1, "rIds": [577]}, {"id": 3, "rIds": [571]}]});
    let document = read(plan);
    let lines = document.renderer("en".parse().ok()).unwrap().risks(&document.overview().risks).unwrap();
    assert_eq!(lines, ["Renal impairment: mild", "Reproduction: (!) Penicillin-Allergie (code 571)"]);
}
