use chmed_model::{
    Diagnostic, Item, Moment, Outcome, Purpose, Risk, Standing,
    chmed23a::{IdKind, MedicalData, Medication, MedicationKind, Repetition},
    json::Value,
    rules::CANNOT_CONVERT,
    wire::{Node, Report, Wire},
};

use super::{
    composed::{Party, Rests},
    *,
};
use crate::{
    Document,
    read::{
        self,
        index::Index,
        sites::{self, Found, Guide, Resource, is_type},
    },
};

/// Moves the data of a Bundle into a plan.
struct Taking<'a> {
    found: &'a Found<'a>,
    index: &'a Index<'a>,
    rests: Rests<'a>,
    plan: Value,
    /// Whether the Bundle was made from an eMediplan, so that what it does not carry was not there.
    is_from_emediplan: bool,
}

impl Document {
    /// The plan or prescription in a Bundle that has one Patient, with what is left out, and an error
    /// if it must not be used. `None` for anything else.
    ///
    /// The medicaments have no posologies yet: the `group` of each item is the index of its medicament. The plan may
    /// lack fields that eMediplan requires. Items that are [history](Standing::is_history) are not among them.
    pub fn to_plan(&self) -> Option<Outcome<(Medication, Vec<Item>)>> {
        let found = sites::find(&self.root);
        let index = Index::of(&found.resources);
        let patient = read::only_patient(&found, &index).filter(|_| is_type(&self.root, "Bundle"))?;
        let overview = self.overview();
        let is_prescription = overview.purpose == Some(Purpose::Prescription);
        let kind = if is_prescription { MedicationKind::Prescription } else { MedicationKind::Plan };
        let inner = found.resources.iter().filter(|resource| !resource.path.is_empty());
        let mut taking = Taking {
            found: &found,
            index: &index,
            rests: inner.map(|resource| (resource.path.as_str(), resource.value.clone())).collect(),
            plan: Value::object().with("medType", kind.code()).with("dt", self.root["timestamp"].clone()),
            is_from_emediplan: false,
        };
        if found.composition().is_some() {
            let id = self.root["identifier"]["value"].as_str();
            taking.plan.set("id", id.map(|id| id.strip_prefix("urn:uuid:").unwrap_or(id)));
            taking.plan.set("rmk", overview.remark.as_deref());
        }
        taking.header(patient, overview.language.as_deref());
        let items = taking.medicaments(&overview.items, is_prescription);
        let Taking { plan, rests, .. } = taking;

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
        diagnostics.extend(loss::left_out(rests.into_iter()));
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

/// The risks of the document's patient.
pub fn risks<'a>(found: &'a Found<'a>, index: &Index<'a>) -> Vec<Risk> {
    let mut data = Value::object();
    let mut conditions = found.resources.iter().filter(|resource| resource.kind() == "Condition").peekable();
    let Some(patient) = conditions.peek().and_then(|_| read::only_patient(found, index)) else { return Vec::new() };
    for condition in conditions.filter(|condition| is_about(condition, patient, index)) {
        medical::take(&mut condition.value.clone(), &mut data);
    }
    MedicalData::read(Node::new(&data, "", &Report::default())).map(|data| data.all_risks()).unwrap_or_default()
}

fn is_about<'a>(resource: &'a Resource<'a>, patient: &Resource<'_>, index: &Index<'a>) -> bool {
    index.one(resource, &resource.value["subject"], "Patient").is_none_or(|subject| subject.value == patient.value)
}

impl<'a> Taking<'a> {
    fn take(&mut self, resource: Option<&Resource<'_>>, how: impl FnOnce(&mut Value) -> Value) -> Value {
        resource.and_then(|resource| self.rests.get_mut(resource.path.as_str())).map_or(Value::NULL, how)
    }

    fn first(&self, kind: &str) -> Option<&'a Resource<'a>> {
        self.found.resources.iter().find(|resource| resource.kind() == kind)
    }

    fn header(&mut self, patient: &'a Resource<'a>, language: Option<&str>) {
        let mut person = self.take(Some(patient), take_patient);
        person.set("lng", language.and_then(|tag| tag.split('-').next()));
        let mut data = person.take("mData");
        for resource in
            self.found.resources.iter().filter(|resource| matches!(resource.kind(), "Observation" | "Condition"))
        {
            if let Some(rest) =
                self.rests.get_mut(resource.path.as_str()).filter(|_| is_about(resource, patient, self.index))
            {
                if data.is_null() {
                    data = Value::object();
                }
                medical::take(rest, &mut data);
            }
        }
        self.plan.set("patient", person.with("mData", data));

        let composition = self.found.composition();
        let author = match composition {
            Some(composition) => {
                composed::take_document(composition, self.index, &mut self.rests, &mut self.plan);
                Party::author(self.index, composition)
            }
            None => Party {
                person: self.first("Practitioner"),
                organization: self.first("Organization"),
                ..Party::default()
            },
        };
        self.author(author);
        if let Some(rest) =
            composition.or(self.first("List")).and_then(|holder| self.rests.get_mut(holder.path.as_str()))
        {
            if composition.is_none() {
                take_fields(&[("id", "/identifier/0/value"), ("rmk", "/note/0/text")], rest, &mut self.plan);
                self.plan.set_at("/dt", rest.take("date"));
            }
            let carried = take_carried(rest);
            self.is_from_emediplan = carried.get("medType").is_some();
            // The document needs a language, which says nothing about the patient's.
            if self.is_from_emediplan && patient.value.get("communication").is_none() {
                let patient = self.plan.take("patient").with("lng", Value::NULL);
                self.plan.set("patient", patient);
            }
            for member in carried.members() {
                self.plan.set(member.key(), member.value.clone());
            }
        }
    }

    fn author(&mut self, author: Party<'a>) {
        let person = self.take(author.person, |person| take_author(person, NAME, &[]));
        let organization = self.take(author.organization, |organization| {
            let in_r5 = organization.take_at("/contact/0/address");
            organization.set_at("/address/0", in_r5);
            take_author(organization, &[("name", "/name")], ADDRESS)
        });
        let zsr = self.take(author.role, |role| take_by_system(role, "identifier", ZSR).into_iter().next().into());
        let has_zsr = person.get("zsr").or(organization.get("zsr")).is_some();
        self.plan.set("auth", if author.is_patient { Some(2_u32) } else { author.person.map(|_| 1) });
        self.plan.set("hcPerson", if has_zsr || person.is_null() { person } else { person.with("zsr", zsr) });
        self.plan.set("hcOrg", organization);
        self.unlink(author);
        // CHMED16A can name a system as the author, and ChMed23A cannot.
        if let Some(name) = author.device.and_then(|device| device.value.at_pointer("/deviceName/0/name").as_str()) {
            let field = Value::object().with("nm", "Auth").with("val", Value::from(name).to_json(false));
            self.plan.push("exts", field.with("schema", "CHMED16A"));
        }
    }

    /// The links of a role are no loss.
    fn unlink(&mut self, party: Party<'a>) {
        self.take(party.role, |role| {
            role.take("practitioner");
            role.take("organization")
        });
    }

    /// Sets the medicaments, and gives the items that belong to them.
    fn medicaments(&mut self, all: &[Item], is_prescription: bool) -> Vec<Item> {
        let composition = self.found.composition();
        let positions = composition.map(|composition| composed::positions(composition, self.index)).unwrap_or_default();
        let mut sites: Vec<_> = self.found.sites.iter().zip(all).collect();
        sites
            .sort_by_key(|(site, _)| site.owner.and_then(|owner| positions.get(&owner).copied()).unwrap_or(usize::MAX));
        let (mut items, mut medicaments) = (Vec::new(), Vec::<Value>::new());
        for (site, item) in sites {
            let owner = self.found.owner(site);
            let mut rest = self.rests.remove(site.resource_path.as_str()).unwrap_or_default();
            let product = owner.and_then(|owner| read::medication(self.index, owner));
            if item.standing.is_history() {
                if let Some(product) = product.filter(|product| product.is_contained()) {
                    self.rests.remove(product.path.as_str());
                }
                continue;
            }
            self.take(product, |product| product.take("code"));
            let mut medicament = take_medicament(&mut rest, item, &mut self.plan, site.guide);
            if self.is_from_emediplan {
                medicament.take("reps");
            }
            let mut medicament = with_carried(medicament, &mut rest);
            let mut item = item.clone();
            if let Some(owner) = owner.filter(|_| composition.is_some() && !is_prescription && !self.is_from_emediplan)
            {
                let source = composed::take_source(owner, self.index, &mut rest, &mut medicament);
                item.prescriber = source.person.and_then(|person| read::person_name(person.value));
                self.unlink(source);
            }
            if self.is_from_emediplan {
                for key in ["identifier", "category", "informationSource", "dispenseRequest"] {
                    rest.take(key);
                }
            }
            // In ChMed23A, saying nothing grants one repeat.
            if is_prescription && !self.is_from_emediplan && medicament.get("reps").is_none() {
                medicament.set("reps", Repetition::none().to_value());
            }
            self.rests.insert(site.resource_path.as_str(), rest);
            medicament.take(WITHOUT_DOSAGE);
            let is_continued = medicament.take(CONTINUES).as_bool() == Some(true);
            match medicaments.last_mut().filter(|last| is_continued && last["id"] == medicament["id"]) {
                Some(last) if last.get("unit").is_none() => last.set("unit", medicament.take("unit")),
                Some(_) => {}
                None => medicaments.push(medicament),
            }
            item.group = medicaments.len() - 1;
            items.push(item);
        }
        self.plan.set("meds", medicaments);
        items
    }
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

fn take_patient(resource: &mut Value) -> Value {
    let mut patient = Value::object();
    [NAME, ADDRESS, &[("bdt", "/birthDate")]]
        .into_iter()
        .for_each(|fields| take_fields(fields, resource, &mut patient));
    if let Some(index) = GENDERS.iter().position(|gender| resource["gender"].as_str() == Some(gender)) {
        patient.set("gender", index + 1);
        resource.take("gender");
    }
    if resource["communication"].items().len() == 1 {
        resource.take("communication");
    }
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

fn take_medicament(resource: &mut Value, item: &Item, plan: &mut Value, guide: Guide) -> Value {
    let coded = item
        .product
        .code
        .as_ref()
        .and_then(|(kind, code)| Some((PRODUCT_KINDS.iter().find(|(known, _)| known == kind)?.1, code.as_str())));
    let (kind, id) = coded.or(item.product.label().map(|name| (IdKind::FreeText, name))).unzip();
    let mut medicament =
        Value::object().with("id", id).with("idType", kind.map(IdKind::code)).with("rsn", item.reason.as_deref());
    if is_type(resource, "MedicationRequest") {
        let issued =
            plan["dt"].as_str().or(resource["authoredOn"].as_str()).and_then(|date| date.parse::<Moment>().ok());
        order::take(resource, &mut medicament, issued.as_ref(), guide == Guide::Swiss);
        let performer = resource.at_pointer("/dispenseRequest/performer/identifier");
        if performer["system"].as_str() == Some(GLN) && plan.get("rec").is_none_or(|known| *known == performer["value"])
        {
            plan.set("rec", resource.take_at("/dispenseRequest/performer")["identifier"]["value"].clone());
        }
    }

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
    medicament
}
