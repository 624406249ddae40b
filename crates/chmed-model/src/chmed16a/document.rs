//! Tells a whole document from its parts, and reads either.

use super::{Medicament, Medication, Posology};
use crate::{
    Error, Outcome,
    json::Value,
    rules,
    wire::{self, Entry, Node, Report, Wire, find_member},
};

/// A CHMED16A document, or a part of one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Document {
    /// A plan or a prescription.
    Medication(Box<Medication>),
    /// An array of medicaments.
    Medicaments(Vec<Entry<Medicament>>),
    /// One medicament, which is the smallest part that has a unit.
    Medicament(Box<Medicament>),
    /// One posology.
    Posology(Entry<Posology>),
}

/// Reads a document or a part. It fails only if the text is not JSON or not CHMED16A at all.
///
/// The findings are those of reading; `chmed-validate` adds the usage rules.
pub fn read(text: &str) -> Result<Outcome<Document>, Error> {
    wire::read_with(text, Document::from_value)
}

fn has(value: &Value, keys: &[&str]) -> bool {
    keys.iter().any(|key| find_member(value, key).is_some())
}

fn is_medicament(value: &Value) -> bool {
    value.get("Pos").is_some() || value.get("IdType").is_some()
}

/// The specification's table has one `Med`, and its diagram a list of them.
fn with_one_medical_record(root: &Value, report: &Report) -> Option<Value> {
    const PATH: &str = "/Patient/Med";
    let list = root.pointer(PATH)?;
    let records = list.as_array().filter(|records| records.iter().all(|record| record.as_object().is_some()))?;
    let mut joined = Value::object().at(list.span());
    for member in records.iter().flat_map(Value::members) {
        match (member.value.as_array(), joined.get(member.key())) {
            (Some(entries), _) => {
                for entry in entries {
                    joined.push(member.key(), entry.clone());
                }
            }
            (None, Some(earlier)) if *earlier != member.value => return None,
            (None, _) => joined.set(member.key(), member.value.clone()),
        }
    }
    Node::new(list, PATH, report).flag(&rules::LOOSE_TYPE, "a list is read as the one object that belongs here");
    let mut root = root.clone();
    *root.pointer_mut(PATH)? = joined;
    Some(root)
}

impl Document {
    /// Whether the keys of a JSON value are those of CHMED16A. ChMed23A has some of them in another letter case.
    pub fn recognises(value: &Value) -> bool {
        let is_own = |keys: &[&str]| keys.iter().any(|key| value.get(key).is_some());
        let is_posology = has(value, &["TT"]) || value["D"].as_array().is_some() || is_own(&["DtFrom", "DtTo"]);
        let is_document =
            has(value, &["Medicaments"]) || is_own(&["MedType"]) || value["Patient"].get("FName").is_some();
        !has(value, &["meds", "po", "t"]) && (is_document || is_posology || value.items().iter().any(is_medicament))
    }

    /// Like [`read`], from a parsed tree. The findings have no line and column yet.
    pub fn from_value(root: &Value) -> Result<Outcome<Self>, Error> {
        let report = Report::default();
        let joined = with_one_medical_record(root, &report);
        let root = joined.as_ref().unwrap_or(root);
        let node = Node::new(root, "", &report);
        let document = match () {
            () if root.as_array().is_some() && root.items().iter().any(is_medicament) => node.list(Entry::read).map(Self::Medicaments),
            () if has(root, &["meds", "po"]) => node.fail(&rules::UNKNOWN_FORMAT, "expected CHMED16A, but these keys are those of ChMed23A"),
            () if has(root, &["Medicaments", "MedType", "Patient"]) => Medication::read(node).map(|medication| Self::Medication(medication.into())),
            () if is_medicament(root) => Medicament::read(node).map(|medicament| Self::Medicament(medicament.into())),
            () if has(root, &["D", "TT", "DtFrom", "DtTo"]) => Entry::read(node).map(Self::Posology),
            () => node.fail(&rules::UNKNOWN_FORMAT, "expected a CHMED16A document with `Medicaments`, a medicament with `Pos`, or a posology with `D` or `TT`"),
        };
        report.conclude(document)
    }

    /// Gives the unit with this code to every medicament that has a posology but no unit.
    pub fn assume_unit(&mut self, code: &str) {
        let fill = |medicament: &mut Medicament| {
            if medicament.unit_code().is_none() && !medicament.posologies.is_empty() {
                medicament.unit = Some(code.to_owned());
            }
        };
        match self {
            Self::Medication(medication) => {
                medication.medicaments.iter_mut().filter_map(Entry::sound_mut).for_each(fill)
            }
            Self::Medicaments(medicaments) => medicaments.iter_mut().filter_map(Entry::sound_mut).for_each(fill),
            Self::Medicament(medicament) => fill(medicament),
            Self::Posology(_) => {}
        }
    }

    /// The document as JSON.
    pub fn to_value(&self) -> Value {
        match self {
            Self::Medication(medication) => medication.to_value(),
            Self::Medicaments(medicaments) => medicaments.iter().map(Wire::to_value).collect(),
            Self::Medicament(medicament) => medicament.to_value(),
            Self::Posology(posology) => posology.to_value(),
        }
    }
}
