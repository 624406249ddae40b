//! The extensions and systems that this crate reads and writes.

use chmed_model::json::Value;

use crate::Version;

pub const DETAIL_TYPE: &str = "http://chmed.emediplan.ch/fhir/StructureDefinition/chmed-posology-detail-object-type";
pub const DETAIL_CODES: &str = "http://chmed.emediplan.ch/fhir/CodeSystem/chmed-codesystem-posology-detail-object-type";
pub const TIMED_TYPE: &str = "http://chmed.emediplan.ch/fhir/StructureDefinition/chmed-timed-dosage-object-type";
pub const TIMED_CODES: &str = "http://chmed.emediplan.ch/fhir/CodeSystem/chmed-codesystem-timed-dosage-object-type";
pub const DOSE_TO: &str = "http://chmed.emediplan.ch/fhir/StructureDefinition/chmed-dose-quantity-to";
pub const DAY_OF_MONTH: &str = "http://hl7.org/fhir/StructureDefinition/timing-dayOfMonth";
pub const SHORTHANDS: &str = "http://terminology.hl7.org/CodeSystem/v3-GTSAbbreviation";

// HL7's cross-version extensions, for what another version has no element for.
pub const R4_WHEN: &str = "http://hl7.org/fhir/4.0/StructureDefinition/extension-Timing.repeat.when";
pub const R4_DOSE_TYPE: &str = "http://hl7.org/fhir/4.0/StructureDefinition/extension-Dosage.doseAndRate.type";
pub const R5_AS_NEEDED: &str = "http://hl7.org/fhir/5.0/StructureDefinition/extension-Dosage.asNeeded";

/// Elements of R5 resources that bear on the dosing, each with the key of its value in an extension.
pub const CARRIED: [(&str, &str); 2] =
    [("effectiveDosePeriod", "valuePeriod"), ("renderedDosageInstruction", "valueMarkdown")];

/// HL7's extension that carries an element of this version through the others.
pub fn element(version: Version, resource: &str, key: &str) -> String {
    let number = match version {
        Version::Stu3 => "3.0",
        Version::R4 => "4.0",
        Version::R5 | Version::R6 => "5.0",
    };
    format!("http://hl7.org/fhir/{number}/StructureDefinition/extension-{resource}.{key}")
}

/// Those that have a meaning inside a dosage.
pub const UNDERSTOOD: [&str; 6] = [DETAIL_TYPE, TIMED_TYPE, DAY_OF_MONTH, R4_WHEN, R4_DOSE_TYPE, R5_AS_NEEDED];

pub fn has_url(extension: &Value, url: &str) -> bool {
    extension["url"].as_str() == Some(url)
}

pub fn extensions<'a>(element: &'a Value, url: &'a str) -> impl Iterator<Item = &'a Value> {
    element["extension"].items().iter().filter(move |extension| has_url(extension, url))
}

pub fn extension(url: &str, key: &str, value: impl Into<Value>) -> Value {
    Value::object().with("url", url).with(key, value)
}

/// Removes the first extension with this URL and gives it, or `null`.
pub fn take_extension(element: &mut Value, url: &str) -> Value {
    let Some(index) = element["extension"].items().iter().position(|extension| has_url(extension, url)) else {
        return Value::NULL;
    };
    let mut all = element.take("extension").into_items();
    let found = all.remove(index);
    element.set("extension", all);
    found
}

pub fn coding(system: &str, code: &str, display: Option<&str>) -> Value {
    Value::object().with("system", system).with("code", code).with("display", display)
}

pub fn concept(system: &str, code: &str) -> Value {
    Value::object().with("coding", vec![coding(system, code, None)])
}
