//! Short ways to call the library, and parts to build documents from.
#![allow(dead_code, reason = "each test program uses some")]

use chmed::{
    ConvertOptions, Document, Error, Format, NaiveDate, ReadOptions, ScheduleOptions, SupplyOptions, TextOptions,
};
use serde_json::{Value, json};

/// A Monday.
pub const TODAY: &str = "2026-03-02";

pub fn day(text: &str) -> NaiveDate {
    text.parse().unwrap()
}

pub fn parsed(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

pub fn fixture_bytes(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/../../fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

pub fn fixture(name: &str) -> String {
    String::from_utf8(fixture_bytes(name)).unwrap()
}

pub fn read(input: impl ToString) -> Document {
    chmed::read(input.to_string()).unwrap()
}

pub fn read_as(format: Format, input: impl ToString) -> Result<Document, Error> {
    let mut options = ReadOptions::default();
    options.from = Some(format);
    chmed::read_with(input.to_string(), &options)
}

pub fn said_in(language: &str, input: impl ToString) -> String {
    read(input).listing(&TextOptions::in_language(language.parse().unwrap())).unwrap().value.trim().to_owned()
}

pub fn said(input: impl ToString) -> String {
    said_in("en", input)
}

pub fn items(input: impl ToString) -> Value {
    let document = read(input);
    let sentences = document.sentences(&TextOptions::in_language("en".parse().unwrap())).unwrap();
    serde_json::to_value(sentences).unwrap()["items"].take()
}

/// The rules that mark any item.
pub fn doubts(input: impl ToString) -> Vec<&'static str> {
    let mut codes: Vec<_> = read(input).items().iter().flat_map(|item| &item.doubts).map(|rule| rule.code).collect();
    codes.sort_unstable();
    codes.dedup();
    codes
}

/// Of every finding, also where the input is unreadable.
pub fn codes(input: impl ToString) -> Vec<&'static str> {
    match chmed::read(input.to_string()) {
        Ok(document) => document.findings().iter().map(|found| found.code()).collect(),
        Err(error) => error.findings().iter().map(|found| found.code()).collect(),
    }
}

pub fn convert_read(document: &Document, to: Format, set: impl FnOnce(&mut ConvertOptions)) -> Result<String, String> {
    let mut options = ConvertOptions::default();
    set(&mut options);
    document.convert(to, &options).map(|converted| converted.to_text()).map_err(|error| error.to_string())
}

pub fn convert(input: impl ToString, to: Format, set: impl FnOnce(&mut ConvertOptions)) -> Result<String, String> {
    convert_read(&read(input), to, set)
}

pub fn converted(to: &str, input: impl ToString) -> Value {
    parsed(&convert(input, to.parse().unwrap(), |_| ()).unwrap())
}

pub fn refusal(input: impl ToString, to: Format) -> String {
    convert(input, to, |_| ()).unwrap_err()
}

pub fn scheduled(input: impl ToString, first: &str, days: u32) -> Value {
    let mut options = ScheduleOptions::default();
    options.days = days;
    serde_json::to_value(read(input).schedule(day(first), &options).unwrap()).unwrap()
}

/// The sum of all intakes.
pub fn total(input: impl ToString, first: &str, days: u32) -> f64 {
    let schedule = scheduled(input, first, days);
    schedule["intakes"].as_array().unwrap().iter().map(|intake| intake["amount"].as_f64().unwrap()).sum::<f64>() + 0.0
}

pub fn supplied(input: impl ToString, first: &str, days: u32) -> Value {
    let mut options = SupplyOptions::default();
    options.days = Some(days);
    serde_json::to_value(read(input).supply(day(first), &options).unwrap()).unwrap()
}

/// The members of both objects.
pub fn with(mut object: Value, more: Value) -> Value {
    object.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    object
}

pub fn ucum(value: u32, code: &str) -> Value {
    json!({"value": value, "system": "http://unitsofmeasure.org", "code": code})
}

pub fn tablets(amount: u32, repeat: Value) -> Value {
    json!({"timing": {"repeat": repeat}, "doseAndRate": [{"doseQuantity": {"value": amount, "unit": "tablet"}}]})
}

pub fn tablet(repeat: Value) -> Value {
    tablets(1, repeat)
}

pub fn daily(more: Value) -> Value {
    tablet(with(json!({"frequency": 1, "period": 1, "periodUnit": "d"}), more))
}

pub fn at(amount: u32, when: &str) -> Value {
    tablets(amount, json!({"when": [when]}))
}

pub fn order(id: &str, dosage: Value, more: Value) -> Value {
    let order = json!({"resourceType": "MedicationRequest", "id": id, "status": "active", "intent": "order",
        "subject": {"reference": "Patient/1"}, "medicationCodeableConcept": {"text": "Musterol 5 mg"},
        "dosageInstruction": [dosage]});
    with(order, more)
}

pub fn dispense(id: &str, dosage: Value, of: Value) -> Value {
    json!({"resourceType": "MedicationDispense", "id": id, "status": "completed", "subject": {"reference": "Patient/1"},
        "medicationCodeableConcept": {"text": "Musterol 5 mg"}, "authorizingPrescription": [of], "dosageInstruction": [dosage]})
}

pub fn to_order(id: &str) -> Value {
    json!({"reference": format!("MedicationRequest/{id}")})
}

pub fn collection(resources: impl IntoIterator<Item = Value>) -> Value {
    let entries: Vec<_> = resources.into_iter().map(|resource| json!({"resource": resource})).collect();
    json!({"resourceType": "Bundle", "type": "collection", "entry": entries})
}

/// A ChMed23A plan of one medicament, by its patient.
pub fn plan_of(posology: Value) -> Value {
    json!({"patient": {"fName": "Ida", "lName": "Muster", "bdt": "1970-01-01", "gender": 2, "lng": "de", "ids": [{"type": 1, "val": "80756"}]},
        "meds": [{"id": "Musterol", "idType": 1, "autoMed": false, "pos": [with(json!({"unit": "tablet", "dtFrom": TODAY}), posology)]}],
        "medType": 1, "id": "5f0c1d52-7c0e-4b57-9a53-0d6f3b1e2a09", "auth": 2, "dt": "2026-03-01T10:00:00+01:00"})
}

pub fn scheme(doses: [f64; 4]) -> Value {
    json!({"po": {"t": 1, "ds": doses}})
}

/// One tablet on Wednesday evenings.
pub fn weekly() -> Value {
    json!({"po": {"t": 4, "cyDu": 1, "cyDuU": 5, "tdo": {"t": 4, "wds": [3], "tdo": {"t": 3, "ss": [{"s": 3, "do": {"t": 1, "a": 1}}]}}}})
}
