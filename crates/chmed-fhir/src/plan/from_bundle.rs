use chmed_model::{
    Diagnostic, Item, Outcome, Purpose, Standing,
    chmed23a::{IdKind, Medication, MedicationKind, Repetition},
    json::Value,
    rules::{CANNOT_CONVERT, DATA_LOST},
    wire::{Node, Report, Wire},
};

use super::*;
use crate::{
    Document,
    read::{
        elements,
        index::Index,
        sites::{self, HOLDERS, is_type},
    },
};

/// Elements that only tie a Bundle together, or that the items have given already.
const PLUMBING: [&str; 16] = [
    "resourceType",
    "id",
    "meta",
    "text",
    "subject",
    "source",
    "entry",
    "mode",
    "intent",
    "dosage",
    "dosageInstruction",
    "medication",
    "medicationCodeableConcept",
    "medicationReference",
    "reasonCode",
    "reason",
];

impl Document {
    /// The plan or prescription in a Bundle that has one Patient, with what is left out, and an error
    /// if it must not be used. `None` for anything else.
    ///
    /// The medicaments have no posologies yet: the `group` of each item is the index of its medicament. The plan may
    /// lack fields that eMediplan requires. Items that are [history](Standing::is_history) are not among them.
    pub fn to_plan(&self) -> Option<Outcome<(Medication, Vec<Item>)>> {
        let found = sites::find(&self.root);
        let index = Index::of(&found.resources);
        let patient = crate::read::only_patient(&found, &index).filter(|_| is_type(&self.root, "Bundle"))?;
        let is_prescription = self.overview().purpose == Some(Purpose::Prescription);
        let mut plan = Value::object()
            .with("medType", if is_prescription { MedicationKind::Prescription } else { MedicationKind::Plan }.code());
        plan.set("dt", self.root["timestamp"].clone());
        let mut rests: Vec<_> = found
            .resources
            .iter()
            .filter(|resource| !resource.path.is_empty())
            .map(|resource| (resource.path.as_str(), resource.value.clone()))
            .collect();
        rests.sort_by_key(|(path, _)| *path != patient.path);
        // Only a Bundle that was made from an eMediplan says which kind of document it was.
        let is_from_emediplan = rests
            .iter()
            .any(|(_, list)| is_type(list, "List") && take_carried(&mut list.clone()).get("medType").is_some());
        for (_, resource) in &mut rests {
            take_header(resource, &mut plan);
        }
        if plan.get("auth").is_none() && plan.get("hcPerson").is_some() {
            plan.set("auth", 1_u32);
        }

        let mut rests: std::collections::BTreeMap<_, _> = rests.into_iter().collect();
        let (mut items, mut medicaments) = (Vec::new(), Vec::<Value>::new());
        for (site, item) in found.sites.iter().zip(&self.overview().items) {
            if item.standing.is_history() {
                rests.remove(site.resource_path.as_str());
                continue;
            }
            let mut medicament = rests
                .get_mut(site.resource_path.as_str())
                .map_or_else(Value::object, |resource| take_medicament(resource, item, &mut plan));
            // In ChMed23A, saying nothing grants one repeat.
            if is_prescription && !is_from_emediplan && medicament.get("reps").is_none() {
                medicament.set("reps", Repetition::none().to_value());
            }
            let is_continued = medicament.take(CONTINUES).as_bool() == Some(true);
            match medicaments.last_mut().filter(|last| is_continued && last["id"] == medicament["id"]) {
                Some(last) if last.get("unit").is_none() => last.set("unit", medicament.take("unit")),
                Some(_) => {}
                None => medicaments.push(medicament),
            }
            let mut item = item.clone();
            item.group = medicaments.len() - 1;
            items.push(item);
        }
        plan.set("meds", medicaments);

        let mut diagnostics = self.beyond_dosing();
        diagnostics.extend(self.refusals_as_plan());
        let is_withdrawn = |list: &Value| {
            list["status"].as_str() != Some("current")
                || list["entry"].items().iter().any(|entry| entry["deleted"].as_bool() == Some(true))
        };
        for list in
            found.resources.iter().filter(|resource| is_type(resource.value, "List") && is_withdrawn(resource.value))
        {
            diagnostics.push(Diagnostic::new(
                &CANNOT_CONVERT,
                list.path.as_str(),
                "a plan cannot say that this list is not current, or has deleted entries",
            ));
        }
        diagnostics.extend(rests.into_iter().filter_map(|(path, rest)| left_out(path, rest)));
        let plan = Medication::read(Node::new(&plan, "", &Report::default()))?;
        Some(Outcome { value: (plan, items), diagnostics })
    }

    fn refusals_as_plan(&self) -> Vec<Diagnostic> {
        let refusal = |path: &str, what| {
            Diagnostic::new(&CANNOT_CONVERT, path, format!("{what} is neither a plan nor a prescription"))
        };
        match self.overview().purpose {
            Some(Purpose::Advice) => vec![refusal("", "a pharmaceutical advice")],
            Some(Purpose::Dispense) => vec![refusal("", "a record of a dispense")],
            _ => {
                let drafts = self.overview().items.iter().filter(|item| item.standing == Standing::Draft);
                drafts.map(|draft| refusal(&draft.path, "a draft or a proposal")).collect()
            }
        }
    }
}

fn left_out(path: &str, mut rest: Value) -> Option<Diagnostic> {
    rest.prune();
    let name = rest["resourceType"].as_str()?;
    let is_said = |key: &str| {
        // These are read, but a plan holds neither them nor all of them.
        let is_kept = !matches!(key, "note" | "renderedDosageInstruction" | "extension" | "identifier" | "contained");
        PLUMBING.contains(&key)
            || (is_kept && elements::is_read(name, key) && (HOLDERS.contains(&name) || name == "List"))
    };
    let keys: Vec<_> = rest.members().iter().map(|member| member.key()).filter(|key| !is_said(key)).collect();
    (!keys.is_empty()).then(|| {
        Diagnostic::new(
            &DATA_LOST,
            path,
            format!("an eMediplan has no place for these elements of {name}: {}", keys.join(", ")),
        )
    })
}

fn take_fields(fields: Fields, resource: &mut Value, object: &mut Value) {
    fields.iter().for_each(|(key, pointer)| object.set(key, resource.take_at(pointer)));
}

/// Takes the values of the identifiers or contact points with this system.
fn take_by_system(resource: &mut Value, key: &str, system: &str) -> Vec<Value> {
    let entries = resource.get_mut(key).map(Value::items_mut).unwrap_or_default().iter_mut();
    entries
        .filter(|entry| entry["system"].as_str() == Some(system))
        .map(|entry| std::mem::take(entry).take("value"))
        .collect()
}

fn with_carried(mut object: Value, resource: &mut Value) -> Value {
    take_carried(resource).members().iter().for_each(|member| object.set(member.key(), member.value.clone()));
    object
}

fn has_code(concept: &Value, system: &str, code: Option<&str>) -> bool {
    concept["coding"].items().iter().any(|coding| {
        coding["system"].as_str() == Some(system) && code.is_none_or(|code| coding["code"].as_str() == Some(code))
    })
}

fn take_header(resource: &mut Value, plan: &mut Value) {
    match resource["resourceType"].as_str().unwrap_or_default() {
        "Patient" if plan.get("patient").is_none() => plan.set("patient", take_patient(resource)),
        "Practitioner" if plan.get("hcPerson").is_none() => plan.set("hcPerson", take_author(resource, NAME, &[])),
        "Organization" if plan.get("hcOrg").is_none() => {
            let in_r5 = resource.take_at("/contact/0/address");
            resource.set_at("/address/0", in_r5);
            plan.set("hcOrg", take_author(resource, &[("name", "/name")], ADDRESS))
        }
        "Composition" if plan.get("dt").is_none() => plan.set("dt", resource.take("date")),
        "List" if plan.get("id").is_none() && plan.get("rmk").is_none() => {
            take_fields(&[("id", "/identifier/0/value"), ("rmk", "/note/0/text")], resource, plan);
            plan.set_at("/dt", resource.take("date"));
            *plan = with_carried(std::mem::take(plan), resource);
        }
        "Observation" => {
            for (key, code, unit) in MEASUREMENTS {
                let is_new = plan["patient"]["mData"].get(key).is_none();
                if is_new
                    && has_code(&resource["code"], LOINC, Some(code))
                    && resource["valueQuantity"]["code"].as_str() == unit
                {
                    let value = std::mem::take(resource).take_at(if unit.is_some() {
                        "/valueQuantity/value"
                    } else {
                        "/valueDateTime"
                    });
                    plan.set_at(&format!("/patient/mData/{key}"), value);
                }
            }
        }
        "Condition" if has_code(&resource["code"], RISKS, None) && plan["patient"]["mData"].get("rcs").is_some() => {
            *resource = Value::NULL
        }
        _ => {}
    }
}

fn take_patient(resource: &mut Value) -> Value {
    let mut patient = Value::object();
    [NAME, ADDRESS, &[("bdt", "/birthDate")]]
        .into_iter()
        .for_each(|fields| take_fields(fields, resource, &mut patient));
    if let Some(index) = GENDERS.iter().position(|gender| resource["gender"].as_str() == Some(gender)) {
        patient.set("gender", index + 1);
        resource.take("gender");
    }
    let language = resource.take_at(LANGUAGE);
    patient.set("lng", language["code"].as_str().and_then(|tag| tag.split('-').next()));
    CONTACTS.iter().for_each(|(key, system)| patient.set(key, take_by_system(resource, "telecom", system)));
    for entry in resource.get_mut("identifier").map(Value::items_mut).unwrap_or_default() {
        let Some(system) = entry["system"].as_str().filter(|_| entry.get("value").is_some()) else { continue };
        let is_card = system == INSURANCE_CARD;
        let id =
            Value::object().with("type", if is_card { 1_u32 } else { 2 }).with("sId", (!is_card).then_some(system));
        patient.push("ids", id.with("val", std::mem::take(entry).take("value")));
    }
    with_carried(patient, resource)
}

fn take_author(resource: &mut Value, name: Fields, address: Fields) -> Value {
    let mut author = Value::object();
    AUTHOR_IDS
        .iter()
        .for_each(|(key, system)| author.set(key, take_by_system(resource, "identifier", system).into_iter().next()));
    [name, address].into_iter().for_each(|fields| take_fields(fields, resource, &mut author));
    with_carried(author, resource)
}

fn take_medicament(resource: &mut Value, item: &Item, plan: &mut Value) -> Value {
    let coded = item
        .product
        .code
        .as_ref()
        .and_then(|(kind, code)| Some((PRODUCT_KINDS.iter().find(|(known, _)| known == kind)?.1, code.as_str())));
    let (kind, id) = coded.or(item.product.label().map(|name| (IdKind::FreeText, name))).unzip();
    let mut medicament =
        Value::object().with("id", id).with("idType", kind.map(IdKind::code)).with("rsn", item.reason.as_deref());
    if resource.at_pointer("/dispenseRequest/quantity/code").as_str() == Some("{Package}") {
        medicament.set("nbPack", resource.take_at("/dispenseRequest/quantity").take("value"));
    }
    let repeats = resource.take_at("/dispenseRequest/numberOfRepeatsAllowed");
    medicament.set("reps", (!repeats.is_null()).then(|| Value::object().with("t", 1_u32).with("v", repeats)));
    let allowed = ["/substitution/allowedBoolean", "/substitution/allowed"]
        .iter()
        .find_map(|pointer| resource.take_at(pointer).as_bool());
    medicament.set("isNotSub", allowed.map(|allowed| !allowed));

    // These repeat what the document says once.
    for date in ["authoredOn", "dateAsserted"].map(|key| resource.take(key)) {
        if plan.get("dt").is_none() {
            plan.set("dt", date);
        }
    }
    if plan.get("hcPerson").is_some() {
        ["requester", "informationSource"].iter().for_each(|key| drop(resource.take(key)));
    }
    for extension in resource.get_mut("extension").map(Value::items_mut).unwrap_or_default() {
        if extension["url"]
            .as_str()
            .is_some_and(|url| url.starts_with("http://hl7.org/fhir/") && url.ends_with(".status"))
        {
            *extension = Value::NULL;
        }
    }
    with_carried(medicament, resource)
}
