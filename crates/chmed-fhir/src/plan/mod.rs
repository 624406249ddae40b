//! An eMediplan document as a `collection` Bundle, and back.
//!
//! Both ways move values out of one tree and into the other. What is left of a plan travels in CHMED extensions,
//! and what is left of a Bundle is reported.

mod from_bundle;
mod to_bundle;

use chmed_model::{
    ProductCode,
    chmed23a::IdKind,
    json::{self, Value},
};

use crate::urls;

const EXTENSION: &str = "http://chmed.emediplan.ch/fhir/StructureDefinition/chmed-extension";
/// The `schema` of an extension whose value is a ChMed23A field as JSON.
const FIELD_SCHEMA: &str = "ChMed23A";
/// The name of the extension that marks a resource as one more posology of the medicament before it.
const CONTINUES: &str = "sameMedicament";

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

/// The key, the LOINC code, and the UCUM unit; without a unit the value is a date.
const MEASUREMENTS: [(&str, &str, Option<&str>); 3] =
    [("w", "29463-7", Some("kg")), ("h", "8302-2", Some("cm")), ("dLstMen", "8665-2", None)];

const PRODUCT_KINDS: [(ProductCode, IdKind); 3] = [
    (ProductCode::Gtin, IdKind::Gtin),
    (ProductCode::Pharmacode, IdKind::Pharmacode),
    (ProductCode::ProductNumber, IdKind::ProductNumber),
];

/// Puts every member of `rest` on the resource as an extension.
fn carry(rest: &Value, resource: &mut Value) {
    for member in rest.members().iter().filter(|member| !member.value.is_empty()) {
        let parts = [("nm", member.key()), ("val", &member.value.to_json(false)), ("schema", FIELD_SCHEMA)];
        let parts = parts.map(|(url, text)| urls::extension(url, "valueString", text));
        resource.push("extension", urls::extension(EXTENSION, "extension", Vec::from(parts)));
    }
}

/// Takes what [`carry`] put on a resource.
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
        }
    }
    fields
}
