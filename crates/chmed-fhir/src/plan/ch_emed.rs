//! A plan as a medication card of CH EMED 6.0.0, and a prescription as its prescription.

use base64::{Engine, engine::general_purpose::STANDARD};
use chmed_model::{
    Diagnostic, Error, Item, Outcome, Regimen,
    chmed23a::{Author, Medication},
    codes::system::SNOMED,
    json::Value,
    rules::DATA_NEEDED,
    wire::Wire,
};
use uuid::Uuid;

use super::{
    to_bundle::{Builder, keep_idle_unit, medicament_resource},
    *,
};
use crate::{Document, Version, check::primitive::date_time};

const PROFILES: &str = "http://fhir.ch/ig/ch-emed/StructureDefinition/ch-emed-document-";
const URI: &str = "urn:ietf:rfc:3986";

/// What a CH EMED document needs beside the plan. The words are in its language.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct ChEmed<'a> {
    /// The printed plan, as PDF/A-1 or PDF/A-2.
    pub pdf: &'a [u8],
    /// An ISO 639-1 code.
    pub language: &'a str,
    /// The title of the document and of its items.
    pub title: &'a str,
    /// The title of the remark.
    pub remark_title: &'a str,
    /// Says a dosage, or with `None` that none is given, where the profile requires words.
    pub sentence: &'a dyn Fn(Option<&Regimen>) -> Result<String, Error>,
}

impl<'a> ChEmed<'a> {
    /// The remark has the title of the document until it is given its own.
    pub fn new(
        pdf: &'a [u8],
        language: &'a str,
        title: &'a str,
        sentence: &'a dyn Fn(Option<&Regimen>) -> Result<String, Error>,
    ) -> Self {
        Self { pdf, language, title, remark_title: title, sentence }
    }
}

impl std::fmt::Debug for ChEmed<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("ChEmed").field("language", &self.language).finish_non_exhaustive()
    }
}

/// The references and the date that every item repeats.
struct Shared<'a> {
    plan: &'a Medication,
    subject: Value,
    author: Value,
    created: Option<String>,
    with: &'a ChEmed<'a>,
}

impl Document {
    /// A CH EMED 6.0.0 medication card, or a prescription. `plan` and `items` are as for [`from_plan`](Self::from_plan).
    ///
    /// It is refused if the plan lacks data that the profile requires, or a dosage does not fit it.
    pub fn ch_emed(plan: &Medication, items: &[Item], with: &ChEmed<'_>) -> Result<Outcome<Self>, Error> {
        let mut rest = plan.to_value();
        let mut bundle = Builder::new(&rest);
        bundle.diagnostics = missing(plan, &rest);
        let created = plan.created.as_ref().and_then(date_time).filter(|created| created.contains('T'));
        rest.take("dt");
        bundle.add(Value::NULL, None);
        let subject = bundle.patient(rest.take("patient"));
        mark_local_identifiers(&mut bundle.entries[1].0);
        let concerns: Vec<_> = (2..bundle.entries.len()).map(|index| reference(bundle.url(index))).collect();
        let author = if is_by_patient(plan) { subject.clone() } else { role(&mut bundle, &mut rest) };
        let shared = Shared { plan, subject, author, created, with };
        let listed = list(&mut bundle, rest.take("meds"), items, &shared);
        let pdf = resource("Binary").with("contentType", "application/pdf").with("data", STANDARD.encode(with.pdf));
        let pdf = bundle.add(pdf, None);

        let own_id = rest["id"].as_str().filter(|id| Uuid::try_parse(id).is_ok_and(|uuid| uuid.to_string() == *id));
        let id = match own_id.map(|id| format!("urn:uuid:{id}")) {
            Some(id) => {
                rest.take("id");
                identifier(URI, id)
            }
            None => identifier(URI, bundle.url(bundle.entries.len())),
        };
        let (profile, kind, items_code) = match plan.is_prescription() {
            true => ("medicationprescription", [(SNOMED, "761938008"), (LOINC, "57833-6")], "57828-6"),
            false => ("medicationcard", [(SNOMED, "736378000"), (LOINC, "56445-0")], "10160-0"),
        };
        let mut sections = vec![section(with.title, items_code, listed.is_empty().then_some("–"), listed)];
        if let Some(remark) = plan.remark.as_deref().filter(|remark| !remark.trim().is_empty()) {
            sections.push(section(with.remark_title, "48767-8", Some(remark), Vec::new()));
            if remark.split_whitespace().eq(remark.split(' ')) {
                rest.take("rmk");
            }
        }
        if !concerns.is_empty() {
            sections.push(section("Health concerns", "75310-3", None, concerns));
        }
        sections.push(section("PDF", "55108-5", Some(with.title), vec![pdf]));
        let mut composition = composition(&shared, kind).with("identifier", id.clone()).with("section", sections);
        carry(&rest, &mut composition);
        bundle.entries[0].0 = composition;

        let meta = Value::object().with("profile", vec![Value::from(format!("{PROFILES}{profile}"))]);
        let outer = resource("Bundle").with("meta", meta).with("identifier", id).with("type", "document");
        bundle.finish(outer.with("timestamp", shared.created), Version::R4)
    }

    /// Why CH EMED cannot hold this dosage, if it cannot.
    pub fn check_ch_emed(regimen: &Regimen) -> Result<(), Error> {
        card_dosage::parts(regimen)?.iter().try_for_each(|part| card_dosage::entries(part).map(drop))
    }
}

fn is_by_patient(plan: &Medication) -> bool {
    plan.author == Some(Author::Patient) && !plan.is_prescription()
}

/// What the profile requires and the plan lacks, by its pointer in ChMed23A.
fn missing(plan: &Medication, value: &Value) -> Vec<Diagnostic> {
    let mut required = vec!["/patient/lName", "/patient/bdt", "/patient/gender"];
    if !is_by_patient(plan) {
        required.extend(["/hcPerson/gln", "/hcPerson/lName", "/hcOrg/city"]);
    }
    required.retain(|pointer| value.at_pointer(pointer).is_blank());
    let mut needs: Vec<_> =
        required.iter().map(|pointer| format!("{pointer}; supply it with --set '{pointer}=VALUE'")).collect();
    if !value["patient"]["ids"]
        .items()
        .iter()
        .any(|id| to_bundle::as_identifier(id).is_some_and(|own| is_allowed(&own)))
    {
        needs.push("/patient/ids, other than the AHV number; supply it with --set /patient/ids/0/type=1 --set /patient/ids/0/val=CARD_NUMBER".into());
    }
    if plan.created.as_ref().and_then(date_time).is_none_or(|created| !created.contains('T')) {
        needs.push("/dt with a time and an offset; supply it with --set /dt=2026-01-31T09:00:00+01:00".into());
    }
    if plan.is_prescription() && plan.medicaments.is_empty() {
        needs.push("a medicament in a prescription".into());
    }
    needs.iter().map(|need| Diagnostic::new(&DATA_NEEDED, "", format!("CH EMED needs {need}"))).collect()
}

/// The law keeps the AHV number and the record's own identifier out of documents.
fn is_allowed(id: &Value) -> bool {
    !matches!(id["system"].as_str(), Some("urn:oid:2.16.756.5.32" | "urn:oid:2.16.756.5.30.1.127.3.10.3"))
}

fn mark_local_identifiers(patient: &mut Value) {
    let mut ids = patient.take("identifier").into_items();
    ids.retain(is_allowed);
    for id in ids.iter_mut().filter(|id| id["system"].as_str() != Some(INSURANCE_CARD)) {
        id.set("type", urls::concept("http://terminology.hl7.org/CodeSystem/v2-0203", "MR"));
    }
    patient.set("identifier", ids);
}

fn reference(url: Value) -> Value {
    Value::object().with("reference", url)
}

fn role(bundle: &mut Builder, rest: &mut Value) -> Value {
    let person = bundle.author(rest.take("hcPerson"), "Practitioner", NAME);
    let organization = bundle.author(rest.take("hcOrg"), "Organization", &[("name", "/name")]);
    bundle.add(resource("PractitionerRole").with("practitioner", person).with("organization", organization), None)
}

fn section(title: &str, code: &str, words: Option<&str>, entries: Vec<Value>) -> Value {
    let text = words.map(|words| {
        let lines: Vec<_> =
            words.lines().map(|line| quick_xml::escape::escape(&*chmed_model::printable(line)).into_owned()).collect();
        let div = format!("<div xmlns=\"http://www.w3.org/1999/xhtml\">{}</div>", lines.join("<br/>"));
        Value::object().with("status", "generated").with("div", div)
    });
    Value::object()
        .with("title", title)
        .with("code", urls::concept(LOINC, code))
        .with("text", text)
        .with("entry", entries)
}

fn composition(shared: &Shared<'_>, kind: [(&str, &str); 2]) -> Value {
    let url = "http://fhir.ch/ig/ch-core/StructureDefinition/ch-ext-epr-confidentialitycode";
    let normal = urls::extension(url, "valueCodeableConcept", urls::concept(SNOMED, "17621005"));
    let language = shared.with.language;
    let is_swiss = matches!(language, "de" | "fr" | "it" | "en");
    resource("Composition")
        .with("language", if is_swiss { format!("{language}-CH") } else { language.to_owned() })
        .with("status", "final")
        .with(
            "type",
            Value::object().with("coding", Vec::from(kind.map(|(system, code)| urls::coding(system, code, None)))),
        )
        .with("subject", shared.subject.clone())
        .with("date", shared.created.clone())
        .with("author", vec![shared.author.clone()])
        .with("title", shared.with.title)
        .with("confidentiality", "N")
        .with("_confidentiality", Value::object().with("extension", vec![normal]))
}

/// Adds a resource for each part of each item, and gives the references.
fn list(bundle: &mut Builder, mut medicaments: Value, items: &[Item], shared: &Shared<'_>) -> Vec<Value> {
    let posologies: Vec<_> = medicaments.items_mut().iter_mut().map(|medicament| medicament.take("pos")).collect();
    let mut listed = Vec::new();
    for (index, item) in items.iter().enumerate() {
        let lists = dosages(item, shared, &mut bundle.diagnostics).unwrap_or_else(|refusal| {
            bundle.diagnostics.extend(refusal.into_diagnostics());
            Vec::new()
        });
        for (number, dosages) in lists.into_iter().enumerate() {
            let mut medicament = medicaments.items().get(item.group).cloned().unwrap_or_default();
            keep_idle_unit(&mut medicament, posologies.get(item.group).map_or(&[], Value::items), item);
            medicament.set(WITHOUT_DOSAGE, item.regimen().is_none().then_some(true));
            if number > 0 || is_continued(items, index) {
                medicament.set(CONTINUES, true);
                // The first item has ordered the packs for all.
                if shared.plan.is_prescription() {
                    medicament = medicament.with("nbPack", 0_u32).with("reps", Value::NULL);
                }
            }
            let key = if shared.plan.is_prescription() { "dosageInstruction" } else { "dosage" };
            let id = identifier(URI, bundle.url(bundle.entries.len()));
            listed.push(bundle.add(
                item_resource(medicament, item, shared).with("identifier", vec![id]),
                Some((key, dosages.into())),
            ));
        }
    }
    listed
}

fn dosages(item: &Item, shared: &Shared<'_>, notes: &mut Vec<Diagnostic>) -> Result<Vec<Vec<Value>>, Error> {
    let say = shared.with.sentence;
    let Some(regimen) = item.convertible()? else {
        return Ok(vec![vec![Value::object().with("patientInstruction", say(None)?)]]);
    };
    let mut lists = Vec::new();
    for part in card_dosage::parts(regimen)? {
        let mut entries = card_dosage::entries(&part)?.report_to(notes);
        if entries.is_empty() {
            entries.push(Value::object());
        }
        let is_structured = ["timing", "doseAndRate"].iter().all(|key| entries[0].get(key).is_some());
        let needs_words = (shared.plan.is_prescription() && !is_structured) || entries[0].is_empty();
        if needs_words && entries[0].get("patientInstruction").is_none() {
            entries[0].set("patientInstruction", say(Some(&part))?);
        }
        lists.push(entries);
    }
    Ok(lists)
}

fn item_resource(medicament: Value, item: &Item, shared: &Shared<'_>) -> Value {
    let is_own_choice = medicament["autoMed"].as_bool() == Some(true);
    // In ChMed23A, saying nothing grants one repeat.
    let repeats = match medicament.get("reps") {
        Some(repetition) => repetition["v"].as_u64(),
        None => Some(u64::from(medicament.get(CONTINUES).is_none())),
    };
    let kind = CODES_AS_TEXT.iter().find(|(kind, _)| medicament["idType"].as_u64() == Some(kind.code().into()));
    let as_text = kind.map(|(_, prefix)| format!("{prefix}{}", medicament["id"].as_str().unwrap_or_default().trim()));
    let mut resource = medicament_resource(medicament, item, shared.plan, &shared.subject);

    let mut code = resource.take("medicationCodeableConcept");
    if code.get("text").is_none() {
        code.set("text", as_text);
    }
    let product =
        super::resource("Medication").with("id", "medication").with("code", code.get("text").map(|_| code.clone()));
    resource = resource.with("contained", vec![product]).with("medicationReference", reference("#medication".into()));
    if !shared.plan.is_prescription() {
        let source = if is_own_choice { &shared.subject } else { &shared.author };
        let category = is_own_choice.then(|| urls::concept(STATEMENT_CATEGORIES, "patientspecified"));
        return resource
            .with("category", category)
            .with("dateAsserted", shared.created.clone())
            .with("informationSource", source.clone());
    }
    resource.set_at("/dispenseRequest/numberOfRepeatsAllowed", repeats);
    if let Some(packs) = resource.pointer_mut("/dispenseRequest/quantity") {
        *packs = std::mem::take(packs).with("system", SNOMED).with("code", "1681000175101");
    }
    if let Some(is_allowed) = resource.take("substitution")["allowedBoolean"].as_bool() {
        let system = "http://terminology.hl7.org/CodeSystem/v3-substanceAdminSubstitution";
        resource
            .set_at("/substitution/allowedCodeableConcept", urls::concept(system, if is_allowed { "E" } else { "N" }));
    }
    resource.with("authoredOn", shared.created.clone()).with("requester", shared.author.clone())
}
