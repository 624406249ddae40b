//! What the resource around a dosage says: the medication, the reason, the status.

use std::collections::HashMap;

use chmed_model::{
    Period, Product, ProductCode, Regimen,
    json::Value,
    regimen::{Aspect, Component, Halt, Origin, Step},
};

use super::sites::{Resource, is_type};
use crate::urls;

pub const PRODUCT_SYSTEMS: [(ProductCode, &str); 4] = [
    (ProductCode::Gtin, "urn:oid:2.51.1.1"),
    (ProductCode::Gtin, "https://www.gs1.org/gtin"),
    (ProductCode::Pharmacode, "urn:oid:2.16.756.5.30.2.6.1"),
    (ProductCode::ProductNumber, "https://mednet.swiss/fhir/productNumber"),
];

/// The resources of a document, by the ways in which a reference can name them.
pub struct Index<'a> {
    resources: &'a [Resource<'a>],
    by_url: HashMap<&'a str, &'a Value>,
    by_id: HashMap<&'a str, &'a Value>,
}

impl<'a> Index<'a> {
    pub fn of(resources: &'a [Resource<'a>]) -> Self {
        let medications = || {
            resources
                .iter()
                .filter(|resource| is_type(resource.value, "Medication") && !resource.path.contains("/contained/"))
        };
        Self {
            resources,
            by_url: medications().filter_map(|resource| Some((resource.full_url?, resource.value))).collect(),
            by_id: medications()
                .filter_map(|resource| Some((resource.value["id"].as_str()?, resource.value)))
                .collect(),
        }
    }

    pub fn only_patient(&self) -> Option<&'a Value> {
        let mut patients =
            self.resources.iter().map(|resource| resource.value).filter(|value| is_type(value, "Patient"));
        patients.next().filter(|_| patients.next().is_none())
    }

    fn medication(&self, owner: &'a Value, reference: &str) -> Option<&'a Value> {
        if let Some(id) = reference.strip_prefix('#') {
            return owner["contained"].items().iter().find(|contained| contained["id"].as_str() == Some(id));
        }
        let id = reference.rsplit_once("Medication/").map(|(_, id)| id).or(reference.strip_prefix("urn:uuid:"));
        self.by_url.get(reference).or_else(|| self.by_id.get(id?)).copied()
    }

    pub fn product(&self, resource: &'a Value) -> Product {
        let first = |values: [&'a Value; 3]| values.into_iter().find(|value| !value.is_null());
        let reference = first([
            &resource["medicationReference"],
            &resource["medication"]["reference"],
            &resource["productReference"],
        ]);
        let medication = reference.and_then(|reference| self.medication(resource, reference["reference"].as_str()?));
        let concept = first([
            &resource["medicationCodeableConcept"],
            &resource["medication"]["concept"],
            &resource["productCodeableConcept"],
        ])
        .or_else(|| medication?.get("code"))
        .or_else(|| resource.get("code").filter(|_| is_type(resource, "MedicationKnowledge")));

        let codes = concept.into_iter().flat_map(|concept| concept["coding"].items()).filter_map(|coding| {
            let kind = PRODUCT_SYSTEMS.iter().find(|(_, system)| coding["system"].as_str() == Some(system));
            Some((kind.map_or(ProductCode::Other, |(kind, _)| *kind), coding["code"].as_str()?))
        });
        let mut product = Product::default();
        product.code =
            codes.min_by_key(|(kind, _)| *kind == ProductCode::Other).map(|(kind, code)| (kind, code.to_owned()));
        product.name = (concept.and_then(words).or_else(|| reference?["display"].as_str()).map(str::to_owned))
            .or_else(|| ingredients(medication?))
            .or_else(|| reference.filter(|_| product.code.is_none())?["reference"].as_str().map(str::to_owned));
        product
    }
}

fn words(concept: &Value) -> Option<&str> {
    concept["text"].as_str().or_else(|| concept["coding"].items().iter().find_map(|coding| coding["display"].as_str()))
}

fn ingredients(medication: &Value) -> Option<String> {
    let names = medication["ingredient"]
        .items()
        .iter()
        .filter_map(|part| words(&part["itemCodeableConcept"]).or(words(&part["item"]["concept"])));
    names.map(str::to_owned).reduce(|all, name| format!("{all} + {name}"))
}

pub fn reason(resource: &Value) -> Option<String> {
    let concepts =
        resource["reasonCode"].items().iter().chain(resource["reason"].items().iter().map(|reason| &reason["concept"]));
    concepts.filter_map(words).map(str::to_owned).reduce(|all, reason| format!("{all}, {reason}"))
}

pub fn person_name(person: &Value) -> Option<String> {
    let name = person["name"].items().first()?;
    let parts = name["given"].items().iter().chain(name["family"].items()).filter_map(Value::as_str);
    parts
        .map(str::to_owned)
        .reduce(|all, part| format!("{all} {part}"))
        .or_else(|| name["text"].as_str().map(str::to_owned))
}

/// Why the dosage of a resource is not to be followed.
pub fn halt(resource: &Value) -> Option<Halt> {
    let by_code = |code: &Value| match code.as_str()? {
        "entered-in-error" => Some(Halt::EnteredInError),
        "stopped" | "ended" => Some(Halt::Stopped),
        "cancelled" | "declined" => Some(Halt::Cancelled),
        "not-taken" | "not-taking" | "n" => Some(Halt::NotTaken),
        code if code.starts_with("on-hold") => Some(Halt::OnHold),
        code => code.starts_with("stopped-").then_some(Halt::Stopped),
    };
    let adherence = resource["adherence"]["code"]["coding"].items().iter().map(|coding| &coding["code"]);
    let is_set = |key| resource[key].as_bool() == Some(true);
    (is_set("doNotPerform").then_some(Halt::DoNotTake))
        .or_else(|| [&resource["status"], &resource["taken"]].into_iter().chain(adherence).find_map(by_code))
        .or(is_set("notDone").then_some(Halt::Cancelled))
}

/// Adds the status, and the dates or the words where the dosages have none.
pub fn complete(regimen: &mut Regimen, resource: &Value, path: &str) {
    if resource.is_null() {
        return;
    }
    let carried = |url, key| urls::extensions(resource, url).next().and_then(|extension| extension.get(key));
    let rendered = resource.get("renderedDosageInstruction").or_else(|| carried(urls::R5_RENDERED, "valueMarkdown"));
    if let Some(words) = rendered.and_then(Value::as_str).filter(|_| regimen.steps.is_empty()) {
        let mut component = Component::default();
        component.text = Some(words.to_owned());
        regimen.steps.push(Step::new(vec![component]));
    }
    let period = resource.get("effectiveDosePeriod").or_else(|| carried(urls::R5_DOSE_PERIOD, "valuePeriod"));
    let period =
        period.or_else(|| resource.get("effectivePeriod").filter(|_| is_type(resource, "MedicationStatement")));
    let has_dates =
        !regimen.bounds.is_open() || regimen.components().any(|component| !component.timing.bounds.is_open());
    if let Some(period) = period.filter(|_| !has_dates && !regimen.steps.is_empty()) {
        let moment = |key: &str| period[key].as_str()?.parse().ok();
        regimen.bounds = Period { start: moment("start"), end: moment("end") };
    }
    regimen.halt = halt(resource);
    regimen.origin = Origin::new(path, |aspect| if aspect == Aspect::Halt { "/status" } else { "" });
}
