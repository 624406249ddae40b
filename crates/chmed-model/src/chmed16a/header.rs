//! The data around the dosing, between CHMED16A and ChMed23A.
//!
//! Values are moved from one tree to the other. What is left of CHMED16A travels in ChMed23A extensions and comes
//! back from them; what is left of ChMed23A is reported.

use super::{Flag, Medication, Posology, Writing, from_regimen, mended};
use crate::{
    Diagnostic, Error, Item, Outcome, chmed23a,
    json::{self, Value},
    regimen::Directions,
    rules,
    wire::{Entry, Node, Report, Wire},
};

/// A key of CHMED16A, and the pointer to the same value in ChMed23A.
type Fields = &'static [(&'static str, &'static str)];

const DOCUMENT: Fields = &[("MedType", "/medType"), ("Id", "/id"), ("Dt", "/dt"), ("Rmk", "/rmk")];
const NAME: Fields = &[("FName", "/fName"), ("LName", "/lName")];
const ADDRESS: Fields = &[("Street", "/street"), ("Zip", "/zip"), ("City", "/city")];
const PATIENT: Fields =
    &[("BDt", "/bdt"), ("Gender", "/gender"), ("Lng", "/lng"), ("Phone", "/phones/0"), ("Email", "/emails/0")];
const MEDICAL: Fields = &[("DLstMen", "/dLstMen"), ("ToG", "/toG")];
const MEDICAMENT: Fields = &[
    ("Id", "/id"),
    ("IdType", "/idType"),
    ("Unit", "/unit"),
    ("TkgRsn", "/rsn"),
    ("PrscbBy", "/prscbBy"),
    ("NbPack", "/nbPack"),
];
const PERSON: Fields = &[("Gln", "/gln"), ("Zsr", "/zsr")];
const ORGANIZATION: Fields = &[("Name", "/name"), ("Country", "/country"), ("Zsr", "/zsr")];
const RISK: Fields = &[("Id", "/id"), ("R", "/rIds")];
const MEDICAMENT_FLAGS: Fields = &[("AutoMed", "autoMed"), ("Subs", "isNotSub")];
/// The key in ChMed23A, and the `Type` and `Unit` of the measurement.
const MEASUREMENTS: [(&str, u64, u64); 2] = [("w", 1, 2), ("h", 2, 1)];
const MONTHS: u64 = 6;
const YEARS: u64 = 7;

/// The `schema` of an extension whose value is a CHMED16A field as JSON.
const FIELD_SCHEMA: &str = "CHMED16A";

fn up(tables: &[Fields], old: &mut Value) -> Value {
    let mut new = Value::object();
    tables.iter().copied().flatten().for_each(|(key, pointer)| new.set_at(pointer, old.take(key)));
    new
}

fn down(tables: &[Fields], new: &mut Value) -> Value {
    tables.iter().copied().flatten().fold(Value::object(), |old, (key, pointer)| old.with(key, new.take_at(pointer)))
}

fn clean(value: &mut Value) {
    match value.as_str() {
        Some(text) => *value = Some(mended(text).into_owned()).filter(|text| !text.trim().is_empty()).into(),
        None if value.as_array().is_some() => value.items_mut().iter_mut().for_each(clean),
        None => value.members_mut().into_iter().flatten().for_each(|member| clean(&mut member.value)),
    }
}

fn typed<T: Wire + Default>(value: &Value) -> T {
    T::read(Node::new(value, "", &Report::default())).unwrap_or_default()
}

fn carry(mut rest: Value, mut new: Value) -> Value {
    rest.prune();
    for member in rest.members() {
        new.push(
            "exts",
            Value::object().with("nm", member.key()).with("val", member.value.to_string()).with("schema", FIELD_SCHEMA),
        );
    }
    new
}

fn restore(new: &mut Value, old: &mut Value) {
    for extension in new.get_mut("exts").map(Value::items_mut).unwrap_or_default() {
        if let (Some(FIELD_SCHEMA), Some(key), Some(Ok(value))) =
            (extension["schema"].as_str(), extension["nm"].as_str(), extension["val"].as_str().map(json::parse))
        {
            match (old.get_mut(key).filter(|kept| kept.as_object().is_some()), value.as_object()) {
                (Some(kept), Some(members)) => {
                    members.iter().for_each(|member| kept.set(member.key(), member.value.clone()))
                }
                _ => old.set(key, value),
            }
            *extension = Value::NULL;
        }
    }
}

impl Medication {
    /// The data around the dosing as a ChMed23A document with no posologies, which may lack fields that ChMed23A
    /// requires. Its medicaments have the same indexes.
    pub fn to_plan(&self) -> chmed23a::Medication {
        let mut old = self.to_value();
        clean(&mut old);
        let mut plan = up(&[DOCUMENT], &mut old).with("rec", old.take_at("/Patient/Rcv"));
        plan.set("patient", patient_up(old.take("Patient")));
        plan.set(
            "meds",
            Value::from_iter(
                old.take("Medicaments").into_items().into_iter().map(|old| medicament_up(old, self.is_prescription())),
            ),
        );
        plan.set("hcPerson", old.get_mut("HcPerson").map(|person| up(&[NAME, PERSON], person)));
        plan.set("hcOrg", old.get_mut("HcOrg").map(|organization| up(&[ORGANIZATION, ADDRESS], organization)));
        if let Some(author) = self.author.as_deref().map(str::trim) {
            plan.set("auth", if author.to_lowercase().starts_with("patient") { 2_u32 } else { 1 });
            if author.len() == 13 && author.bytes().all(|b| b.is_ascii_digit()) && plan["hcPerson"].get("gln").is_none()
            {
                plan.set_at("/hcPerson/gln", old.take("Auth"));
            }
        }
        if plan["hcPerson"].get("zsr").is_none() && plan["hcOrg"].get("zsr").is_none() {
            plan.set_at("/hcPerson/zsr", old.take("Zsr"));
        }
        typed(&carry(old, plan))
    }

    /// The document with the data of `plan` and the dosing of `items`, whose `group` is the index of a medicament.
    /// It may lack fields that CHMED16A requires. For `words`, see [`Document::from_regimens`](super::Document::from_regimens).
    pub fn from_plan(
        plan: &chmed23a::Medication,
        items: &[Item],
        words: &dyn Fn(&Directions) -> String,
    ) -> Result<Outcome<Self>, Error> {
        Self::from_plan_with(plan, items, &Writing::new(words))
    }

    /// Like [`from_plan`](Self::from_plan), with sentences or other times.
    pub fn from_plan_with(
        plan: &chmed23a::Medication,
        items: &[Item],
        writing: &Writing<'_>,
    ) -> Result<Outcome<Self>, Error> {
        let mut new = plan.to_value();
        let mut old = down(&[DOCUMENT], &mut new).with("Patient", new.get_mut("patient").map(patient_down));
        old.set_at("/Patient/Rcv", new.take("rec"));
        old.set(
            "Medicaments",
            Value::from_iter(
                new.get_mut("meds").map(Value::items_mut).unwrap_or_default().iter_mut().map(medicament_down),
            ),
        );
        author_down(plan, &mut new, &mut old);
        restore(&mut new, &mut old);

        let mut document: Self = typed(&old);
        let mut diagnostics = Vec::new();
        left_out(&new, &mut String::new(), &mut diagnostics);
        let mut groups = vec![Vec::new(); document.medicaments.len()];
        for item in items {
            groups
                .get_mut(item.group)
                .into_iter()
                .try_for_each(|group| item.convertible().map(|regimen| group.extend(regimen)))?;
        }
        for (entry, regimens) in std::mem::take(&mut document.medicaments).iter().zip(groups) {
            match entry.sound().map(|base| from_regimen::medicaments(base, &regimens, plan.is_prescription(), writing))
            {
                Some(Ok(written)) => {
                    for mut medicament in written.report_to(&mut diagnostics) {
                        // Elexis skips a medicament that has no posology.
                        if medicament.posologies.is_empty() && writing.sentence.is_some() {
                            medicament.posologies.push(Entry::Sound(without_dose(plan)));
                        }
                        // A unit is required beside any posology.
                        let has_dose = medicament.posologies.iter().filter_map(Entry::sound).any(Posology::has_dose);
                        if !has_dose && !medicament.posologies.is_empty() && writing.sentence.is_some() {
                            medicament.unit.get_or_insert_with(|| "N/A".to_owned());
                        }
                        document.medicaments.push(Entry::Sound(medicament));
                    }
                }
                Some(Err(refusal)) => diagnostics.extend(refusal.into_diagnostics()),
                None => {}
            }
        }
        Outcome { value: document, diagnostics }.without_errors()
    }
}

/// A plan requires a start, and the plan's own date claims no more than the plan does.
fn without_dose(plan: &chmed23a::Medication) -> Posology {
    let mut posology = Posology { in_reserve: Some(Flag(false)), ..Posology::default() };
    posology.bounds.start = plan.created.as_ref().map(|created| created.local().date().into());
    posology
}

fn left_out(rest: &Value, path: &mut String, found: &mut Vec<Diagnostic>) {
    let length = path.len();
    if rest.as_array().is_some() && !path.ends_with("/exts") {
        for (index, item) in rest.items().iter().enumerate() {
            json::push_segment(path, &index.to_string());
            left_out(item, path, found);
            path.truncate(length);
        }
    } else if rest.as_object().is_some() {
        for member in rest.members() {
            json::push_segment(path, member.key());
            left_out(&member.value, path, found);
            path.truncate(length);
        }
    } else if rest.items().iter().any(|item| !item.is_empty()) {
        found.push(Diagnostic::new(
            &rules::DATA_LOST,
            path.as_str(),
            format!("CHMED16A has no place for {path}; it is left out"),
        ));
    }
}

fn patient_up(mut old: Value) -> Value {
    let mut patient = up(&[NAME, ADDRESS, PATIENT], &mut old);
    patient.set("lng", patient["lng"].as_str().map(str::to_lowercase));
    for id in old.take("Ids").items() {
        // Producers write a local identifier as `system|value`.
        let local =
            id["Val"].as_str().and_then(|value| value.split_once('|')).filter(|_| id["Type"].as_u64() == Some(2));
        let value = local.map_or(id["Val"].clone(), |(_, value)| value.into());
        patient.push(
            "ids",
            Value::object()
                .with("type", id["Type"].clone())
                .with("sId", local.map(|(system, _)| system))
                .with("val", value),
        );
    }
    let mut medical = old.take("Med");
    let mut data = up(&[MEDICAL], &mut medical).with("prem", medical.take("Prem").as_u64().map(|flag| flag == 1));
    data.set("rcs", Value::from_iter(medical.take("Rc").items_mut().iter_mut().map(|category| up(&[RISK], category))));
    for measurement in medical.get_mut("Meas").map(Value::items_mut).unwrap_or_default() {
        let is_kind = |(key, kind, unit): &&(&str, u64, u64)| {
            (measurement["Type"].as_u64(), measurement["Unit"].as_u64()) == (Some(*kind), Some(*unit))
                && data.get(key).is_none()
        };
        if let Some(((key, ..), number)) = MEASUREMENTS
            .iter()
            .find(is_kind)
            .zip(measurement["Val"].as_str().and_then(|text| Value::number(&text.trim().replacen(',', ".", 1))))
        {
            data.set(key, number);
            *measurement = Value::NULL;
        }
    }
    patient.set("mData", carry(medical, data));
    patient.prune();
    carry(old, patient)
}

fn patient_down(new: &mut Value) -> Value {
    let other_gender =
        new.get("gender").filter(|gender| gender.as_u64() == Some(3)).cloned().map(|_| new.take("gender"));
    let mut old = down(&[NAME, ADDRESS, PATIENT], new);
    new.set("gender", other_gender);
    for id in new
        .get_mut("ids")
        .map(Value::items_mut)
        .unwrap_or_default()
        .iter_mut()
        .filter(|id| id["type"].as_u64() == Some(1))
    {
        old.push("Ids", Value::object().with("Type", id.take("type")).with("Val", id.take("val")));
    }
    if let Some(data) = new.get_mut("mData") {
        let mut medical = down(&[MEDICAL], data).with("Prem", data.take("prem").as_bool().map(u32::from));
        medical.set(
            "Rc",
            Value::from_iter(data.take("rcs").items_mut().iter_mut().map(|category| down(&[RISK], category))),
        );
        for (key, kind, unit) in MEASUREMENTS {
            if let Some(number) = data.take(key).as_number() {
                medical.push("Meas", Value::object().with("Type", kind).with("Val", number).with("Unit", unit));
            }
        }
        restore(data, &mut medical);
        old.set("Med", medical);
    }
    restore(new, &mut old);
    old
}

fn medicament_up(mut old: Value, is_prescription: bool) -> Value {
    ["Pos", "AppInstr", "Roa"].iter().for_each(|key| drop(old.take(key)));
    // Producers write these defaults into plans too, where the fields are not used.
    for key in
        if is_prescription { &["Rep", "NbPack", "AutoMed"][..] } else { &["Rep", "NbPack", "Subs"] }.iter().copied()
    {
        if old[key].as_u64() == Some(0) {
            old.take(key);
        }
    }
    if old["Unit"].as_str() == Some("-") {
        old.take("Unit");
    }
    let mut new = up(&[MEDICAMENT], &mut old);
    MEDICAMENT_FLAGS.iter().for_each(|(key, name)| new.set(name, old.take(key).as_u64().map(|flag| flag == 1)));
    match old.take("Rep").as_u64() {
        Some(months) => new.set("reps", Value::object().with("t", 2_u32).with("d", months).with("u", MONTHS)),
        // In ChMed23A, saying nothing grants one repeat.
        None if is_prescription => new.set("reps", chmed23a::Repetition::none().to_value()),
        None => {}
    }
    carry(old, new)
}

fn medicament_down(new: &mut Value) -> Value {
    let first_unit = new.take("pos").take_at("/0/unit");
    let mut old = down(&[MEDICAMENT], new);
    if old.get("Unit").is_none() {
        old.set("Unit", first_unit);
    }
    MEDICAMENT_FLAGS.iter().for_each(|(key, name)| old.set(key, new.take(name).as_bool().map(u32::from)));
    if let (Some(2), Some(unit @ (MONTHS | YEARS))) = (new["reps"]["t"].as_u64(), new["reps"]["u"].as_u64()) {
        old.set(
            "Rep",
            new.take("reps")["d"].as_u64().map(|count| count.saturating_mul(if unit == YEARS { 12 } else { 1 })),
        );
    }
    if new["reps"] == chmed23a::Repetition::none().to_value() {
        new.take("reps");
    }
    restore(new, &mut old);
    old
}

fn author_down(plan: &chmed23a::Medication, new: &mut Value, old: &mut Value) {
    new.take("auth");
    let person = plan.person.as_ref();
    let name = person.and_then(|person| crate::item::full_name(&person.first_name, &person.last_name));
    let gln =
        person.and_then(|person| person.gln.clone()).or_else(|| new.take_at("/hcOrg/gln").as_str().map(str::to_owned));
    old.set(
        "Auth",
        if plan.author == Some(chmed23a::Author::Patient) { Some("patient".to_owned()) } else { gln.or(name.clone()) },
    );
    if plan.is_prescription() && name.is_some() && plan.organization.is_some() {
        old.set("rev", 2_u32);
        old.set("HcPerson", new.get_mut("hcPerson").map(|person| down(&[NAME, PERSON], person)));
        old.set("HcOrg", new.get_mut("hcOrg").map(|organization| down(&[ORGANIZATION, ADDRESS], organization)));
    } else {
        new.take_at("/hcPerson/gln");
        if plan.is_prescription() {
            old.set("Zsr", new.take_at("/hcPerson/zsr"));
        }
    }
}
