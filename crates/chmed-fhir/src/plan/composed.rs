//! What a Composition and its references say about a plan: who wrote it, who prescribed, and in which order.

use std::collections::{BTreeMap, HashMap};

use chmed_model::json::Value;

use super::{GLN, STATEMENT_CATEGORIES, has_code};
use crate::{
    read::{self, index::Index, sites::Resource},
    urls,
};

/// Copies of the resources by their paths, from which the plan takes what it holds.
pub type Rests<'a> = BTreeMap<&'a str, Value>;

/// The sections of items, the printed plan, the remark and the health concerns.
const KNOWN_SECTIONS: [&str; 6] = ["10160-0", "57828-6", "77604-7", "55108-5", "48767-8", "75310-3"];

/// Who stands behind a reference.
#[derive(Clone, Copy, Default)]
pub struct Party<'a> {
    pub person: Option<&'a Resource<'a>>,
    pub organization: Option<&'a Resource<'a>>,
    pub device: Option<&'a Resource<'a>>,
    pub role: Option<&'a Resource<'a>>,
    pub is_patient: bool,
}

impl<'a> Party<'a> {
    pub fn of(index: &Index<'a>, from: &Resource<'a>, reference: &'a Value) -> Self {
        let find = |kind| index.one(from, reference, kind);
        match find("PractitionerRole") {
            Some(role) => Self {
                person: index.one(role, &role.value["practitioner"], "Practitioner"),
                organization: index.one(role, &role.value["organization"], "Organization"),
                role: Some(role),
                ..Self::default()
            },
            None => Self {
                person: find("Practitioner"),
                organization: find("Organization"),
                device: find("Device"),
                role: None,
                is_patient: find("Patient").is_some(),
            },
        }
    }

    /// The first author that is a professional, or else the patient, or else a device.
    pub fn author(index: &Index<'a>, composition: &'a Resource<'a>) -> Self {
        let all: Vec<_> =
            composition.value["author"].items().iter().map(|own| Self::of(index, composition, own)).collect();
        let mut author =
            all.iter().copied().min_by_key(|own| (own.person.is_none(), !own.is_patient)).unwrap_or_default();
        // The first guides list the organisation as a second author, or as the custodian.
        let beside = all.iter().find_map(|own| own.organization);
        let custodian = || index.one(composition, &composition.value["custodian"], "Organization");
        if author.person.is_some() {
            author.organization = author.organization.or(beside).or_else(custodian);
        }
        author
    }

    /// The GLN, or else the name.
    pub fn label(&self) -> Option<String> {
        let person = self.person?.value;
        let gln = person["identifier"].items().iter().find(|id| id["system"].as_str() == Some(GLN));
        gln.and_then(|id| id["value"].as_str()).map(str::to_owned).or_else(|| read::person_name(person))
    }
}

/// Takes the Composition's own elements, and drops the printed plan, which only shows the same again.
pub fn take_document<'a>(composition: &'a Resource<'a>, index: &Index<'a>, rests: &mut Rests<'a>, plan: &mut Value) {
    for section in composition.value["section"].items().iter().filter(|section| is_section(section, &["55108-5"])) {
        for binary in section["entry"].items().iter().filter_map(|entry| index.one(composition, entry, "Binary")) {
            rests.remove(binary.path.as_str());
        }
    }
    let Some(rest) = rests.get_mut(composition.path.as_str()) else { return };
    plan.set_at("/dt", rest.take("date"));
    let recipient = urls::take_extension(rest, "http://chmed.emediplan.ch/fhir/StructureDefinition/chmed-recipient");
    plan.set("rec", recipient["valueIdentifier"]["value"].clone());
    for key in ["identifier", "status", "type", "author", "title"] {
        rest.take(key);
    }
    if rest["confidentiality"].as_str() == Some("N") {
        rest.take("confidentiality");
        rest.take("_confidentiality");
    }
    let mut others = rest.take("section").into_items();
    others.retain(|section| !is_section(section, &KNOWN_SECTIONS));
    rest.set("section", others);
}

fn is_section(section: &Value, codes: &[&str]) -> bool {
    section["code"]["coding"]
        .items()
        .iter()
        .any(|coding| coding["code"].as_str().is_some_and(|code| codes.contains(&code)))
}

/// The place in the sections of each resource that they list.
pub fn positions<'a>(composition: &'a Resource<'a>, index: &Index<'a>) -> HashMap<usize, usize> {
    let entries = composition.value["section"].items().iter().flat_map(|section| section["entry"].items());
    entries.filter_map(|entry| index.resolve(composition, entry).first().copied()).zip(0..).collect()
}

/// Self-medication and the prescriber, from the source of a statement.
pub fn take_source<'a>(
    owner: &'a Resource<'a>,
    index: &Index<'a>,
    rest: &mut Value,
    medicament: &mut Value,
) -> Party<'a> {
    let keys = ["informationSource", "requester"];
    let reference = keys.iter().find_map(|key| owner.value[key].items().first());
    let source = reference.map(|reference| Party::of(index, owner, reference)).unwrap_or_default();
    let is_own_choice =
        owner.value["category"].items().iter().any(|own| has_code(own, STATEMENT_CATEGORIES, "patientspecified"));
    if is_own_choice {
        rest.take("category");
    }
    medicament.set("autoMed", is_own_choice || source.is_patient);
    medicament.set("prscbBy", source.label().filter(|_| !is_own_choice));
    if source.is_patient || source.person.is_some() {
        for key in keys {
            rest.take(key);
        }
    }
    source
}
