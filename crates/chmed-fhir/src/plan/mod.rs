//! An eMediplan document as a `collection` Bundle or a CH EMED document, and back.
//!
//! Both ways move values out of one tree and into the other. What is left of a plan travels in CHMED extensions,
//! and what is left of a Bundle is reported.

mod card_dosage;
mod ch_emed;
mod composed;
mod from_bundle;
mod loss;
mod medical;
mod order;
mod to_bundle;

use chmed_model::{
    Dosing, Item, Order, ProductCode, Regimen,
    chmed23a::{Extension, IdKind},
    json::{self, Value},
    wire::{Node, Report, Wire},
};

pub use self::{ch_emed::ChEmed, from_bundle::risks};
use crate::urls;

const EXTENSION: &str = "http://chmed.emediplan.ch/fhir/StructureDefinition/chmed-extension";
/// The `schema` of an extension whose value is a ChMed23A field as JSON.
const FIELD_SCHEMA: &str = "ChMed23A";
/// The name of the extension that marks a resource as one more posology of the medicament before it.
const CONTINUES: &str = "sameMedicament";

/// The name of the extension that marks a resource whose dosage only says that none is given.
const WITHOUT_DOSAGE: &str = "withoutDosage";

const STATEMENT_CATEGORIES: &str = "http://terminology.hl7.org/CodeSystem/medication-statement-category";
const GLN: &str = "urn:oid:2.51.1.3";
const ZSR: &str = "urn:oid:2.16.756.5.30.1.123.100.2.1.1";
const INSURANCE_CARD: &str = "urn:oid:2.16.756.5.30.1.123.100.1.1.1";
const LOINC: &str = "http://loinc.org";
const RISK_CATEGORIES: &str = "http://chmed.emediplan.ch/fhir/CodeSystem/chmed-codesystem-risks-category";
const RISKS: &str = "http://chmed.emediplan.ch/fhir/CodeSystem/chmed-codesystem-risks-cdscode";

/// A key of ChMed23A, and the pointer to the same value in a resource.
type Fields = &'static [(&'static str, &'static str)];

const NAME: Fields = &[("lName", "/name/0/family"), ("fName", "/name/0/given/0")];
const ADDRESS: Fields = &[
    ("street", "/address/0/line/0"),
    ("city", "/address/0/city"),
    ("zip", "/address/0/postalCode"),
    ("country", "/address/0/country"),
];
const LANGUAGE: &str = "/communication/0/language/coding/0";
const CONTACTS: Fields = &[("phones", "phone"), ("emails", "email")];
const AUTHOR_IDS: Fields = &[("gln", GLN), ("zsr", ZSR)];
const GENDERS: [&str; 3] = ["male", "female", "other"];

/// How a code that has no system in CH EMED is written as text.
const CODES_AS_TEXT: [(IdKind, &str); 3] =
    [(IdKind::Gtin, "GTIN "), (IdKind::Pharmacode, "Pharmacode "), (IdKind::ProductNumber, "Product number ")];

const PRODUCT_KINDS: [(ProductCode, IdKind); 3] = [
    (ProductCode::Gtin, IdKind::Gtin),
    (ProductCode::Pharmacode, IdKind::Pharmacode),
    (ProductCode::ProductNumber, IdKind::ProductNumber),
];

fn resource(name: &str) -> Value {
    Value::object().with("resourceType", name)
}

fn identifier(system: &str, value: impl Into<Value>) -> Value {
    Value::object().with("system", system).with("value", value)
}

fn has_code(concept: &Value, system: &str, code: &str) -> bool {
    let is_it = |coding: &Value| coding["system"].as_str() == Some(system) && coding["code"].as_str() == Some(code);
    concept["coding"].items().iter().any(is_it)
}

/// Whether the item is one more posology of the medicament before it.
fn is_continued(items: &[Item], index: usize) -> bool {
    index > 0 && items[index - 1].group == items[index].group
}

/// Puts every member of `rest` on the resource as an extension.
fn carry(rest: &Value, resource: &mut Value) {
    for member in rest.members().iter().filter(|member| !member.value.is_empty()) {
        let parts = [("nm", member.key()), ("val", &member.value.to_json(false)), ("schema", FIELD_SCHEMA)];
        let parts = parts.map(|(url, text)| urls::extension(url, "valueString", text));
        resource.push("extension", urls::extension(EXTENSION, "extension", Vec::from(parts)));
    }
}

/// Gives an item what [`carry`] says about it.
pub fn read_carried(resource: &Value, item: &mut Item, order: &mut Order) {
    if urls::extensions(resource, EXTENSION).next().is_none() {
        return;
    }
    let carried = take_carried(&mut Value::object().with("extension", resource["extension"].clone()));
    let indication = |own| Extension::read(Node::new(own, "", &Report::default()))?.indication_code();
    order.indication_code = carried["exts"].items().iter().find_map(indication);
    if carried[CONTINUES].as_bool() == Some(true) {
        *order = Order::default();
    }
    let has_no_dose = |regimen: &Regimen| regimen.components().all(|own| own.dose.is_none() && own.rate.is_none());
    if carried[WITHOUT_DOSAGE].as_bool() == Some(true) && item.regimen().is_some_and(has_no_dose) {
        item.dosing = Dosing::Absent;
    }
}

/// A ChMed23A extension from the CHMED guide's, or from a private field of CHMED20AF.
fn foreign_extension(extension: &Value) -> Option<Value> {
    let part = |url| urls::extensions(extension, url).next().and_then(|part| part["valueString"].as_str());
    let url = extension["url"].as_str()?;
    let own = if url == EXTENSION {
        Value::object().with("nm", part("nm")?).with("val", part("val")).with("schema", part("schema")?)
    } else if url.ends_with("/chmed20af-privatefield") {
        Value::object().with("nm", part("name")?).with("val", part("value")).with("schema", "CHMED20AF")
    } else {
        return None;
    };
    Some(own.with("exts", Value::from_iter(extension["extension"].items().iter().filter_map(foreign_extension))))
}

/// Takes what [`carry`] put on a resource, and the extensions of other senders.
fn take_carried(resource: &mut Value) -> Value {
    let mut fields = Value::object();
    for extension in resource.get_mut("extension").map(Value::items_mut).unwrap_or_default() {
        let part = |url| urls::extensions(extension, url).next().and_then(|part| part["valueString"].as_str());
        if urls::has_url(extension, EXTENSION)
            && part("schema") == Some(FIELD_SCHEMA)
            && let (Some(key), Some(Ok(value))) = (part("nm"), part("val").map(json::parse))
        {
            fields.set(key, value);
            *extension = Value::NULL;
        } else if let Some(own) = foreign_extension(extension) {
            fields.push("exts", own);
            *extension = Value::NULL;
        }
    }
    fields
}
