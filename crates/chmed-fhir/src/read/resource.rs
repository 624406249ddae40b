//! What the resource around a dosage says: the medication, the reason, the status.

use std::collections::HashMap;

use chmed_model::{
    Moment, Period, Product, ProductCode, Regimen,
    json::Value,
    regimen::{Aspect, Component, Halt, Origin, Step},
};

use super::sites::{Found, Resource, Site, is_type};
use crate::urls;

pub const PRODUCT_SYSTEMS: [(ProductCode, &str); 4] = [
    (ProductCode::Gtin, "urn:oid:2.51.1.1"),
    (ProductCode::Gtin, "https://www.gs1.org/gtin"),
    (ProductCode::Pharmacode, "urn:oid:2.16.756.5.30.2.6.1"),
    (ProductCode::ProductNumber, "https://mednet.swiss/fhir/productNumber"),
];

/// The resources of a document, by the ways in which a reference can name them.
pub struct Index<'a> {
    root: &'a Value,
    /// By the path of their Bundle, and their URL or id there. `None` where that names two different ones.
    medications: HashMap<(&'a str, &'a str), Option<&'a Value>>,
}

/// The path of the nearest Bundle around a resource.
fn bundle_of(path: &str) -> &str {
    path.rsplit_once("/entry/").map_or("", |(bundle, _)| bundle)
}

/// The one Patient of a document, unless a dosage is for someone else.
pub fn only_patient<'a>(found: &Found<'a>) -> Option<&'a Value> {
    let mut patients = found.resources.iter().filter(|resource| is_type(resource.value, "Patient"));
    let patient = patients.next().filter(|_| patients.next().is_none())?;
    let id = patient.value["id"].as_str();
    let is_named_by = |reference: &str| {
        Some(reference) == patient.full_url || unversioned(reference).rsplit(['/', ':', '#']).next() == id
    };
    let mut subjects = found.sites.iter().filter_map(|site| site.resource["subject"]["reference"].as_str());
    subjects.all(is_named_by).then_some(patient.value)
}

fn unversioned(reference: &str) -> &str {
    reference.split_once("/_history/").map_or(reference, |(resource, _)| resource)
}

impl<'a> Index<'a> {
    pub fn of(root: &'a Value, resources: &'a [Resource<'a>]) -> Self {
        let mut medications = HashMap::new();
        for resource in resources
            .iter()
            .filter(|resource| is_type(resource.value, "Medication") && !resource.path.contains("/contained/"))
        {
            for name in resource.full_url.into_iter().chain(resource.value["id"].as_str()) {
                let known = medications.entry((bundle_of(&resource.path), name)).or_insert(Some(resource.value));
                known.take_if(|known| **known != *resource.value);
            }
        }
        Self { root, medications }
    }

    fn medication(&self, site: &'a Site<'a>, reference: &str) -> Option<&'a Value> {
        let path = site.resource_path.as_str();
        if let Some(id) = reference.strip_prefix('#') {
            let container =
                path.rsplit_once("/contained/").map_or(site.resource, |(container, _)| self.root.at_pointer(container));
            return container["contained"].items().iter().find(|contained| contained["id"].as_str() == Some(id));
        }
        let reference = unversioned(reference);
        let own_url = path.strip_suffix("/resource").and_then(|entry| self.root.at_pointer(entry)["fullUrl"].as_str());
        let absolute = own_url.and_then(|url| Some(format!("{}/{reference}", url.rsplitn(3, '/').nth(2)?)));
        let id = reference.strip_prefix("Medication/").or(reference.strip_prefix("urn:uuid:"));
        [Some(reference), absolute.as_deref(), id]
            .into_iter()
            .flatten()
            .find_map(|name| self.medications.get(&(bundle_of(path), name)).copied())?
    }

    pub fn product(&self, site: &'a Site<'a>) -> Product {
        let resource = site.resource;
        let first = |values: [&'a Value; 3]| values.into_iter().find(|value| !value.is_null());
        let reference = first([
            &resource["medicationReference"],
            &resource["medication"]["reference"],
            &resource["productReference"],
        ]);
        let medication = reference.and_then(|reference| self.medication(site, reference["reference"].as_str()?));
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

    /// Why it is taken. For a guideline of MedicationKnowledge, its indication and kind, which tell it from the others.
    pub fn reason(&self, site: &Site<'_>) -> Option<String> {
        let above = site
            .path
            .match_indices('/')
            .filter(|(end, _)| *end > site.resource_path.len())
            .map(|(end, _)| self.root.at_pointer(&site.path[..end]));
        let guidelines = above.flat_map(|level| {
            [&level["indicationCodeableConcept"], level.at_pointer("/indication/0/concept"), &level["type"]]
        });
        let reasons = site.resource["reasonCode"]
            .items()
            .iter()
            .chain(site.resource["reason"].items().iter().map(|reason| &reason["concept"]));
        reasons.chain(guidelines).filter_map(words).map(str::to_owned).reduce(|all, reason| format!("{all}, {reason}"))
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
    let name = resource["resourceType"].as_str().unwrap_or_default();
    let [period, rendered] = urls::CARRIED.map(|(key, value_key)| {
        resource.get(key).or_else(|| {
            resource
                .get("extension")?
                .items()
                .iter()
                .find(|extension| urls::has_url(extension, &urls::element(crate::Version::R5, name, key)))?
                .get(value_key)
        })
    });
    let has_amount = regimen
        .components()
        .any(|component| component.dose.is_some() || component.rate.is_some() || component.text.is_some());
    if let Some(words) = rendered.and_then(Value::as_str).filter(|_| !has_amount) {
        if regimen.components().next().is_none() {
            regimen.steps.push(Step::new(vec![Component::default()]));
        }
        regimen.components_mut().take(1).for_each(|component| component.text = Some(words.to_owned()));
    }
    let effective = resource.get("effectivePeriod").or(resource["effectiveTiming"]["repeat"].get("boundsPeriod"));
    if let Some(period) =
        period.or(effective.filter(|_| name == "MedicationStatement")).filter(|_| !regimen.steps.is_empty())
    {
        let moment = |key: &str| period[key].as_str()?.parse::<Moment>().ok();
        let own = || regimen.components().map(|component| &component.timing.bounds);
        let start = moment("start").filter(|_| regimen.bounds.start.is_none() && own().all(|own| own.start.is_none()));
        let ends_later =
            |own: &Period, end: &Moment| own.end.as_ref().is_none_or(|own| own.local_end() > end.local_end());
        let end = moment("end").filter(|end| ends_later(&regimen.bounds, end) && own().any(|own| ends_later(own, end)));
        regimen.bounds =
            Period { start: start.or(regimen.bounds.start.take()), end: end.or(regimen.bounds.end.take()) };
    }
    regimen.halt = halt(resource);
    regimen.origin = Origin::new(path, |aspect| if aspect == Aspect::Halt { "/status" } else { "" });
}
