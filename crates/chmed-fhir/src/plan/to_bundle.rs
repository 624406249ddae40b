use chmed_model::{
    Diagnostic, Error, Item, Moment, Outcome, Precision, Regimen, chmed23a::Medication, json::Value, regimen::Halt,
    wire::Wire,
};
use sha1::{Digest, Sha1};
use uuid::Uuid;

use super::*;
use crate::{Document, Version, check::primitive::date_time, migrate::Migration, read::PRODUCT_SYSTEMS, write};

impl Document {
    /// A `collection` Bundle with the patient, the author, and one resource for each item.
    ///
    /// `plan` gives the data around the dosing, and its own posologies are not looked at. The `group` of an item is
    /// the index of its medicament. The same input gives the same identifiers.
    pub fn from_plan(plan: &Medication, items: &[Item], version: Version) -> Result<Outcome<Self>, Error> {
        let mut rest = plan.to_value();
        let mut bundle = Builder::new(&rest);
        let created = plan.created.as_ref().and_then(date_time);
        if created.is_some() {
            rest.take("dt");
        }
        let subject = bundle.patient(rest.take("patient"));
        let author = bundle.author(rest.take("hcPerson"), "Practitioner", NAME);
        bundle.author(rest.take("hcOrg"), "Organization", &[("name", "/name")]);

        let mut medicaments = rest.take("meds");
        let posologies: Vec<_> = medicaments.items_mut().iter_mut().map(|medicament| medicament.take("pos")).collect();
        let mut listed = Vec::new();
        for (index, item) in items.iter().enumerate() {
            let mut medicament = medicaments.items().get(item.group).cloned().unwrap_or_default();
            medicament.set(CONTINUES, is_continued(items, index).then_some(true));
            keep_idle_unit(&mut medicament, posologies.get(item.group).map_or(&[], Value::items), item);
            let mut resource = medicament_resource(medicament, item, plan, &subject);
            let [date, source, dosage] = if plan.is_prescription() {
                ["authoredOn", "requester", "dosageInstruction"]
            } else {
                ["dateAsserted", "informationSource", "dosage"]
            };
            resource = resource.with(date, created.clone()).with(source, author.clone());
            let dosages = bundle.dosages(item, version);
            listed.push(Value::object().with("item", bundle.add(resource, Some((dosage, dosages.into())))));
        }

        let mut list = resource("List").with("status", "current").with("mode", "snapshot").with("subject", subject);
        list = list.with("date", created).with("source", author).with("entry", listed);
        list.set_at("/identifier/0/value", rest.take("id"));
        list.set_at("/note/0/text", rest.take("rmk"));
        carry(&rest, &mut list);
        bundle.entries.push((list, None));
        bundle.finish(resource("Bundle").with("type", "collection"), version)
    }
}

pub struct Builder {
    seed: Uuid,
    /// R4 resources, each with the key and the dosages that are in the target version already.
    pub entries: Vec<(Value, Option<(&'static str, Value)>)>,
    pub diagnostics: Vec<Diagnostic>,
}

/// `Uuid::new_v5`, with a SHA-1 that uses the processor's instructions for it.
fn uuid_of(name: &str) -> Uuid {
    let hash: [u8; 20] = Sha1::new().chain_update(Uuid::NAMESPACE_OID).chain_update(name).finalize().into();
    let [first @ .., _, _, _, _] = hash;
    uuid::Builder::from_sha1_bytes(first).into_uuid()
}

fn move_fields(fields: Fields, from: &mut Value, to: &mut Value) {
    fields.iter().for_each(|(key, pointer)| to.set_at(pointer, from.take(key)));
}

pub fn as_identifier(id: &Value) -> Option<Value> {
    match (id["type"].as_u64(), id["sId"].as_str(), id.members().len()) {
        (Some(1), None, 2) => Some(identifier(INSURANCE_CARD, id.get("val")?.clone())),
        (Some(2), Some(system), 3) if !system.contains(char::is_whitespace) && system != INSURANCE_CARD => {
            Some(identifier(system, id.get("val")?.clone()))
        }
        _ => None,
    }
}

impl Builder {
    pub fn new(plan: &Value) -> Self {
        Self { seed: uuid_of(&plan.to_json(false)), entries: Vec::new(), diagnostics: Vec::new() }
    }
    /// The hash of the plan, counted up in its last bits, which leaves the version and variant as they are.
    pub fn url(&self, index: usize) -> Value {
        let id = Uuid::from_u128(self.seed.as_u128() ^ index as u128);
        Value::from(&*id.urn().encode_lower(&mut Uuid::encode_buffer()))
    }

    /// Adds a resource, and gives a reference to it.
    pub fn add(&mut self, resource: Value, dosages: Option<(&'static str, Value)>) -> Value {
        self.entries.push((resource, dosages));
        Value::object().with("reference", self.url(self.entries.len() - 1))
    }

    fn dosages(&mut self, item: &Item, version: Version) -> Vec<Value> {
        let written = item
            .convertible()
            .and_then(|regimen| write::dosages(regimen.as_slice()).map_err(|refusal| (*refusal).into()));
        let written =
            written.unwrap_or_else(|refusal| Outcome { value: Vec::new(), diagnostics: refusal.into_diagnostics() });
        let entries = written.report_to(&mut self.diagnostics);
        Migration::new(Version::R5, version).own_dosages(entries, &item.path).report_to(&mut self.diagnostics)
    }

    pub fn patient(&mut self, mut rest: Value) -> Value {
        let mut patient = resource("Patient");
        let identifiers: Vec<_> = rest["ids"].items().iter().filter_map(as_identifier).collect();
        // Only a list that can be rebuilt from the identifiers goes there alone.
        if identifiers.len() == rest["ids"].items().len() {
            rest.take("ids");
        }
        patient.set("identifier", identifiers);
        move_fields(NAME, &mut rest, &mut patient);
        for (key, system) in CONTACTS {
            rest.take(key)
                .into_items()
                .into_iter()
                .for_each(|value| patient.push("telecom", identifier(system, value)));
        }
        if let Some(gender) =
            rest["gender"].as_u64().and_then(|number| GENDERS.get(usize::try_from(number).ok()?.checked_sub(1)?))
        {
            patient.set("gender", *gender);
            rest.take("gender");
        }
        if let Some(born) = rest["bdt"].as_str().and_then(|text| text.parse::<Moment>().ok()) {
            patient.set("birthDate", born.local().date().to_string());
            if born.precision() == Precision::Day {
                rest.take("bdt");
            }
        }
        move_fields(ADDRESS, &mut rest, &mut patient);
        let language = rest.take("lng");
        patient.set_at(LANGUAGE, language.as_str().map(|code| urls::coding("urn:ietf:bcp:47", code, None)));

        let subject = Value::object().with("reference", self.url(self.entries.len()));
        let language = language.as_str().unwrap_or_default();
        let findings =
            rest.get_mut("mData").map(|data| medical::resources(data, &subject, language)).unwrap_or_default();
        carry(&rest, &mut patient);
        [patient].into_iter().chain(findings).for_each(|resource| drop(self.add(resource, None)));
        subject
    }

    pub fn author(&mut self, mut rest: Value, name: &str, fields: Fields) -> Value {
        if rest.is_empty() {
            return Value::NULL;
        }
        let mut author = resource(name);
        for (key, system) in AUTHOR_IDS.iter().filter(|(key, _)| rest.get(key).is_some()).collect::<Vec<_>>() {
            author.push("identifier", identifier(system, rest.take(key)));
        }
        move_fields(fields, &mut rest, &mut author);
        move_fields(ADDRESS, &mut rest, &mut author);
        carry(&rest, &mut author);
        self.add(author, None)
    }

    /// Puts the entries into `bundle`.
    pub fn finish(mut self, bundle: Value, version: Version) -> Result<Outcome<Document>, Error> {
        let mut entries = Vec::new();
        for (index, (mut resource, dosages)) in std::mem::take(&mut self.entries).into_iter().enumerate() {
            if version != Version::R4 {
                resource = Migration::new(Version::R4, version).resource(resource).report_to(&mut self.diagnostics);
            }
            dosages.into_iter().for_each(|(key, dosages)| resource.set(key, dosages));
            entries.push(Value::object().with("fullUrl", self.url(index)).with("resource", resource));
        }
        let bundle = bundle.with("entry", entries);
        Outcome { value: Document::written(bundle, version), diagnostics: self.diagnostics }.without_errors()
    }
}

pub fn medicament_resource(mut rest: Value, item: &Item, plan: &Medication, subject: &Value) -> Value {
    let is_prescription = plan.is_prescription();
    let status = match item.regimen().and_then(|regimen| regimen.halt) {
        None => "active",
        Some(Halt::OnHold) => "on-hold",
        Some(Halt::EnteredInError) => "entered-in-error",
        Some(_) => "stopped",
    };
    let mut resource = resource(if is_prescription { "MedicationRequest" } else { "MedicationStatement" });
    resource = resource.with("status", status).with("intent", is_prescription.then_some("order"));

    let kind = PRODUCT_KINDS.iter().find(|(_, kind)| rest["idType"].as_u64() == Some(kind.code().into()));
    let system = kind.and_then(|(kind, _)| PRODUCT_SYSTEMS.iter().find(|(known, _)| known == kind));
    let id = rest.take("id");
    let concept = match (system, id.as_str().map(str::trim)) {
        (Some((_, system)), Some(code)) => urls::concept(system, code).with("text", item.product.name.as_deref()),
        _ => Value::object().with("text", id),
    };
    rest.take("idType");
    let unknown =
        || urls::extension("http://hl7.org/fhir/StructureDefinition/data-absent-reason", "valueCode", "unknown");
    resource.set(
        "medicationCodeableConcept",
        if concept.is_empty() { concept.with("extension", vec![unknown()]) } else { concept },
    );
    resource.set("subject", subject.clone());
    resource.set_at("/reasonCode/0/text", rest.take("rsn"));
    if is_prescription {
        order::write(&mut rest, &mut resource, plan.created.as_ref());
    }

    carry(&rest, &mut resource);
    resource
}

/// A dosage without a dose has no place for its unit, so that stays on the medicament.
pub fn keep_idle_unit(medicament: &mut Value, posologies: &[Value], item: &Item) {
    let unit = medicament.take("unit");
    let has_dose = |regimen: &Regimen| regimen.components().any(|component| component.dose.is_some());
    if !item.regimen().is_some_and(has_dose) {
        let index = item.path.rsplit_once("/pos/").and_then(|(_, index)| index.parse::<usize>().ok());
        medicament.set("unit", index.and_then(|index| posologies.get(index)?.get("unit")).cloned().unwrap_or(unit));
    }
}

#[test]
fn identifiers_are_those_of_rfc_9562() {
    assert_eq!(uuid_of("plan"), Uuid::new_v5(&Uuid::NAMESPACE_OID, b"plan"));
}
