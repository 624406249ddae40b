//! Which medicament a dosage is for, why it is taken, and by whom.

use std::collections::HashMap;

use chmed_model::{Person, Product, ProductCode, json::Value};

use super::{
    index::{Index, identifier, unversioned},
    sites::{Found, Resource, Site},
};

pub const PRODUCT_SYSTEMS: [(ProductCode, &str); 4] = [
    (ProductCode::Gtin, "urn:oid:2.51.1.1"),
    (ProductCode::Gtin, "https://www.gs1.org/gtin"),
    (ProductCode::Pharmacode, "urn:oid:2.16.756.5.30.2.6.1"),
    (ProductCode::ProductNumber, "https://mednet.swiss/fhir/productNumber"),
];

fn first<const N: usize>(values: [&Value; N]) -> Option<&Value> {
    values.into_iter().find(|value| !value.is_null())
}

fn medication_reference(resource: &Value) -> Option<&Value> {
    first([&resource["medicationReference"], &resource["medication"]["reference"], &resource["productReference"]])
}

/// The Medication that a resource refers to.
pub fn medication<'a>(index: &Index<'a>, owner: &Resource<'a>) -> Option<&'a Resource<'a>> {
    index.one(owner, medication_reference(owner.value)?, "Medication")
}

pub fn product<'a>(index: &Index<'a>, owner: &Resource<'a>) -> Product {
    let resource = owner.value;
    let (reference, medication) = (medication_reference(resource), medication(index, owner));
    let concept = first([
        &resource["medicationCodeableConcept"],
        &resource["medication"]["concept"],
        &resource["productCodeableConcept"],
    ])
    .or_else(|| medication?.value.get("code"))
    .or_else(|| resource.get("code").filter(|_| owner.kind() == "MedicationKnowledge"));
    let codes = concept.into_iter().flat_map(|concept| concept["coding"].items()).filter_map(|coding| {
        let kind = PRODUCT_SYSTEMS.iter().find(|(_, system)| coding["system"].as_str() == Some(system));
        Some((kind.map_or(ProductCode::Other, |(kind, _)| *kind), coding["code"].as_str()?))
    });
    let mut product = Product::default();
    product.code =
        codes.min_by_key(|(kind, _)| *kind == ProductCode::Other).map(|(kind, code)| (kind, code.to_owned()));

    let parts = medication.map(|medication| ingredients(index, medication)).unwrap_or_default();
    let strengths: Option<Vec<_>> = parts.iter().map(|(_, strength)| strength.as_deref()).collect();
    let strengths = strengths.unwrap_or_default().join(" + ");
    let composed = parts.iter().filter_map(|(name, strength)| {
        Some(
            strength
                .as_ref()
                .map_or((*name)?.to_owned(), |strength| format!("{} {strength}", name.unwrap_or_default())),
        )
    });
    product.name = match concept.and_then(words).or_else(|| reference?["display"].as_str()) {
        // The name of a substance alone would make two strengths one medicament.
        Some(name) if !strengths.is_empty() && !name.contains(|c: char| c.is_ascii_digit()) => {
            Some(format!("{name} {strengths}"))
        }
        Some(name) => Some(name.to_owned()),
        None => composed.reduce(|all, part| format!("{all} + {part}")),
    };
    if let Some((kind, code)) = product.name.as_deref().and_then(code_as_text)
        && product.code.as_ref().is_none_or(|own| own.1 == code)
    {
        (product.code, product.name) = (Some((kind, code.to_owned())), None);
    }
    if product.label().is_none() {
        product.name = reference.and_then(|reference| reference["reference"].as_str()).map(str::to_owned);
    }
    product
}

/// CH EMED requires a text, and senders that know no name write the code there.
fn code_as_text(text: &str) -> Option<(ProductCode, &str)> {
    let (kind, code) = text.rsplit_once(' ').filter(|(_, code)| code.bytes().all(|b| b.is_ascii_digit()))?;
    match kind {
        "GTIN" => Some((ProductCode::Gtin, code)),
        "Pharmacode" => Some((ProductCode::Pharmacode, code)),
        "Product number" => Some((ProductCode::ProductNumber, code)),
        _ => None,
    }
}

/// The name and the strength of each active ingredient.
fn ingredients<'a>(index: &Index<'a>, medication: &Resource<'a>) -> Vec<(Option<&'a str>, Option<String>)> {
    let active = medication.value["ingredient"].items().iter().filter(|part| part["isActive"].as_bool() != Some(false));
    let describe = |part: &'a Value| {
        let reference = first([&part["itemReference"], &part["item"]["reference"]]);
        let referenced = reference.and_then(|reference| {
            let target = index.resolve(medication, reference).first().map(|found| index.resources[*found].value);
            reference["display"].as_str().or_else(|| words(&target?["code"]))
        });
        (words(&part["itemCodeableConcept"]).or(words(&part["item"]["concept"])).or(referenced), strength(part))
    };
    active.map(describe).collect()
}

fn strength(ingredient: &Value) -> Option<String> {
    let spelled = |quantity: &Value| {
        let number = quantity["value"].as_decimal()?.normalize();
        let symbol =
            quantity["code"].as_str().filter(|code| code.len() <= 4 && code.bytes().all(|b| b.is_ascii_alphabetic()));
        let unit = symbol.map(|code| if code == "ug" { "µg" } else { code }).or(quantity["unit"].as_str());
        Some((number, unit.unwrap_or_default().to_owned(), symbol.is_some()))
    };
    let Some(ratio) = first([&ingredient["strength"], &ingredient["strengthRatio"], &ingredient["amount"]]) else {
        let quantity = spelled(&ingredient["strengthQuantity"]).map(|(number, unit, _)| format!("{number} {unit}"));
        return quantity.or_else(|| words(&ingredient["strengthCodeableConcept"]).map(str::to_owned));
    };
    let (number, unit, _) = spelled(&ratio["numerator"])?;
    let per = match spelled(&ratio["denominator"]) {
        Some((size, unit, _)) if size != 1.into() => format!("/{size} {unit}"),
        Some((_, unit, true)) => format!("/{unit}"),
        _ => String::new(),
    };
    Some(format!("{number} {unit}{per}").trim().to_owned())
}

/// Why it is taken. For a guideline of MedicationKnowledge, its indication and kind, which tell it from the others.
pub fn reason(root: &Value, site: &Site<'_>) -> Option<String> {
    let above = site
        .path
        .match_indices('/')
        .filter(|(end, _)| *end > site.resource_path.len())
        .map(|(end, _)| root.at_pointer(&site.path[..end]));
    let guidelines = above.flat_map(|level| {
        [&level["indicationCodeableConcept"], level.at_pointer("/indication/0/concept"), &level["type"]]
    });
    let reasons = site.resource["reasonCode"]
        .items()
        .iter()
        .chain(site.resource["reason"].items().iter().map(|reason| &reason["concept"]));
    reasons.chain(guidelines).filter_map(words).map(str::to_owned).reduce(|all, reason| format!("{all}, {reason}"))
}

pub fn words(concept: &Value) -> Option<&str> {
    concept["text"].as_str().or_else(|| concept["coding"].items().iter().find_map(|coding| coding["display"].as_str()))
}

pub fn person_name(person: &Value) -> Option<String> {
    let name = person["name"].items().first()?;
    let parts = name["given"].items().iter().chain(name["family"].items()).filter_map(Value::as_str);
    parts
        .map(str::to_owned)
        .reduce(|all, part| format!("{all} {part}"))
        .or_else(|| name["text"].as_str().map(str::to_owned))
}

/// The one Patient of a document, unless a dosage is for someone else. A Composition says which one that is.
pub fn only_patient<'a>(found: &'a Found<'a>, index: &Index<'a>) -> Option<&'a Resource<'a>> {
    let composed = found
        .composition()
        .and_then(|composition| index.one(composition, composition.value["subject"].items().first()?, "Patient"));
    let mut patients = found.resources.iter().filter(|resource| resource.kind() == "Patient");
    let patient = composed.or_else(|| patients.next().filter(|_| patients.next().is_none()))?;
    let id = patient.value["id"].as_str();
    let is_named_by = |reference: &str| {
        Some(reference) == patient.full_url || unversioned(reference).rsplit(['/', ':', '#']).next() == id
    };
    // A list holds the patient once for each document that it was made from.
    let ids = |person: &'a Value| person["identifier"].items().iter().filter_map(identifier);
    let is_same_person = |site: &Site<'a>| {
        let other = found.owner(site).and_then(|owner| index.one(owner, &site.resource["subject"], "Patient"));
        other.is_some_and(|other| ids(other.value).any(|id| ids(patient.value).any(|own| own == id)))
    };
    let is_for_patient = |site: &Site<'a>| {
        site.resource["subject"]["reference"].as_str().is_none_or(is_named_by) || is_same_person(site)
    };
    found.sites.iter().all(is_for_patient).then_some(patient)
}

/// The patient of each site, if they are not all the same.
pub fn patients<'a>(found: &'a Found<'a>, index: &Index<'a>) -> Vec<Option<Person>> {
    let mut numbers: HashMap<String, usize> = HashMap::new();
    let mut people = Vec::new();
    for site in &found.sites {
        let subject = &site.resource["subject"];
        let resolved = found.owner(site).and_then(|owner| index.resolve(owner, subject).first());
        let resolved = resolved.map(|number| &found.resources[*number]);
        let url = subject["reference"].as_str().or(resolved.and_then(|patient| patient.full_url)).map(unversioned);
        // The same person may come once for each document of a Bundle, or be named in several ways.
        let identifiers =
            resolved.iter().flat_map(|patient| patient.value["identifier"].items()).chain([&subject["identifier"]]);
        let mut keys: Vec<_> =
            identifiers.filter_map(identifier).map(|(system, value)| format!("{system}|{value}")).collect();
        match (resolved, url) {
            (Some(patient), _) => keys.push(patient.path.clone()),
            (None, Some(url)) => {
                keys.push(url.rmatch_indices('/').nth(1).map_or(url, |(start, _)| &url[start + 1..]).into())
            }
            (None, None) if keys.is_empty() => keys.extend(subject["display"].as_str().map(str::to_owned)),
            (None, None) => {}
        }
        let number = keys.iter().find_map(|key| numbers.get(key).copied()).unwrap_or(people.len());
        let name = resolved.and_then(|patient| person_name(patient.value));
        let label = name.as_deref().or(subject["display"].as_str()).or(url).or(subject["identifier"]["value"].as_str());
        people.push((!keys.is_empty()).then(|| Person::new(number, label.unwrap_or("?"))));
        for key in keys {
            numbers.entry(key).or_insert(number);
        }
    }
    let first = people.iter().flatten().next().map(|person| person.number);
    if people.iter().flatten().all(|person| Some(person.number) == first) {
        people.fill(None);
    }
    people
}
