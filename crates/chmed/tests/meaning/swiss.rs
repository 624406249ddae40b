use chmed::{Format, PrintOptions};
use serde_json::{Value, json};

use crate::support::*;

fn resources<'a>(bundle: &'a Value, kind: &'a str) -> impl Iterator<Item = &'a Value> {
    bundle["entry"]
        .as_array()
        .unwrap()
        .iter()
        .map(|entry| &entry["resource"])
        .filter(move |own| own["resourceType"] == kind)
}

/// As another sender would write it: without our extensions.
fn foreign(mut bundle: Value) -> Value {
    for entry in bundle["entry"].as_array_mut().unwrap() {
        entry["resource"].as_object_mut().unwrap().remove("extension");
    }
    bundle
}

fn taper() -> Value {
    let step = |dose: f64, days: u32| json!({"t": 1, "du": days, "duU": 4, "po": scheme([dose, 0.0, 0.0, 0.0])["po"]});
    json!({"dtFrom": TODAY, "dtTo": "2026-03-08", "unit": "tablet", "po": {"t": 5, "sos": [step(2.0, 4), step(1.0, 3)]}})
}

#[test]
fn a_card_gives_its_header_from_the_standard_elements() {
    let mut plan = parsed(&fixture("plan.json"));
    plan["patient"]["mData"] = json!({"w": 61, "rcs": [{"id": 6, "rIds": [571]}]});
    let back = converted("chmed23a", foreign(converted("ch-emed", &plan)));
    for pointer in
        ["/id", "/dt", "/rmk", "/patient/lng", "/patient/mData", "/hcPerson/gln", "/hcOrg/name", "/meds/0/autoMed"]
    {
        assert_eq!(back.pointer(pointer), plan.pointer(pointer), "{pointer}");
    }
    assert_eq!(back["meds"][0]["prscbBy"], plan["hcPerson"]["gln"]);
}

#[test]
fn a_split_dose_is_numbered_and_only_its_base_has_dates() {
    let card = converted("ch-emed", plan_of(with(scheme([1.0, 0.0, 0.5, 0.0]), json!({"unit": "Stk", "moa": "19"}))));
    let dosage = &resources(&card, "MedicationStatement").next().unwrap()["dosage"];
    assert_eq!([&dosage[0]["sequence"], &dosage[1]["sequence"]], [1, 2]);
    assert_eq!(dosage[0]["timing"]["repeat"]["boundsPeriod"]["start"], TODAY);
    assert!(dosage[1]["timing"]["repeat"].get("boundsPeriod").is_none() && dosage[1].get("method").is_none());
    assert_eq!(dosage[0]["method"]["coding"][0]["code"], "0019");
    assert_eq!(dosage[0]["doseAndRate"][0]["doseQuantity"]["code"], "246205007");
}

#[test]
fn a_taper_is_an_item_a_step_and_orders_its_packs_once() {
    let mut prescription = parsed(&fixture("prescription.json"));
    prescription["meds"] = json!([{"id": "Musterol", "idType": 1, "nbPack": 2, "pos": [taper()]}]);
    let document = converted("ch-emed", &prescription);
    let packs: Vec<_> =
        resources(&document, "MedicationRequest").map(|own| &own["dispenseRequest"]["quantity"]["value"]).collect();
    assert_eq!(packs, [2, 0]);
    assert_eq!(total(&document, TODAY, 30), 11.0);
    assert_eq!(converted("chmed23a", &document)["meds"].as_array().unwrap().len(), 1);
    assert_eq!(document, converted("ch-emed", &prescription));
}

#[test]
fn missing_data_is_asked_for_by_name() {
    let mut plan = plan_of(weekly());
    plan["patient"].as_object_mut().unwrap().remove("bdt");
    assert!(refusal(&plan, Format::ChEmed).contains("--set '/patient/bdt=VALUE'"));
    let settings = vec![("/patient/bdt".into(), "1950-06-01".into())];
    assert!(convert(&plan, Format::ChEmed, |options| options.settings = settings).unwrap().contains("1950-06-01"));
}

#[test]
fn the_code_of_a_card_is_chmed16a_unless_only_chmed23a_holds_it() {
    for (posology, format) in [(scheme([1.0, 0.0, 0.0, 0.0]), Format::Chmed16a), (weekly(), Format::Chmed23a)] {
        let card = converted("ch-emed", plan_of(posology));
        let pdf = read(card).print(&PrintOptions::default()).unwrap().value;
        assert_eq!(chmed::read(pdf).unwrap().format(), format);
    }
}

#[test]
fn chmed16a_gets_the_times_of_its_layout_and_a_dose_that_elexis_reads() {
    let medicament = &converted("chmed16a", plan_of(weekly()))["Medicaments"][0];
    // Two days and 18 hours from Monday.
    assert_eq!(medicament["Pos"][0]["TT"], json!([{"Off": 237_600, "DoFrom": 1}]));
    let words = medicament["AppInstr"].as_str().unwrap();
    assert!(words.starts_with("[Dosis: ") && words.contains("Mittwoch"), "{words}");

    let patch = plan_of(json!({"po": {"t": 4, "cyDu": 72, "cyDuU": 3, "tdo": {"t": 1, "do": {"t": 1, "a": 1}}}}));
    assert_eq!(total(converted("chmed16a", patch), TODAY, 9), 3.0);
}

#[test]
fn a_start_or_an_end_within_a_day_keeps_the_intakes() {
    let dates = json!({"dtFrom": "2026-03-02T14:26:00+01:00", "dtTo": "2026-03-05T10:00:00+01:00"});
    let old = converted("chmed16a", plan_of(with(scheme([1.0, 0.0, 2.0, 0.0]), dates)));
    let days = ["2026-03-02", "2026-03-03", "2026-03-04", "2026-03-05", "2026-03-06"];
    assert_eq!(days.map(|day| total(&old, day, 1)), [2.0, 3.0, 3.0, 1.0, 0.0]);
}

#[test]
fn a_taper_that_starts_after_its_daily_dose_starts_the_next_day() {
    let plan = plan_of(with(taper(), json!({"dtFrom": "2026-03-02T13:00:00Z", "dtTo": "2026-03-09"})));
    let old = converted("chmed16a", &plan);
    assert_eq!(old["Medicaments"][0]["Pos"][0]["DtFrom"], "2026-03-03");
    assert_eq!([total(&plan, TODAY, 30), total(&old, TODAY, 30)], [11.0; 2]);
}

#[test]
fn a_unit_can_be_given_for_one_medicament() {
    let medicament = |id: &str| json!({"Id": id, "IdType": 1, "Pos": [{"DtFrom": TODAY, "D": [1, 0, 0, 0]}]});
    let mut options = chmed::ReadOptions::default();
    (options.unit, options.units) = (Some("tablet".into()), vec![("sirup".into(), "ml".into())]);
    let plan =
        chmed::read_with(json!({"Medicaments": [medicament("Sirup"), medicament("Musterol")]}).to_string(), &options)
            .unwrap();
    let sentences = plan.sentences(&Default::default()).unwrap();
    assert!(sentences.texts()[0].starts_with("1 ml") && sentences.texts()[1].starts_with("1 tablet"));
}
