//! Tells a whole document from its parts, and reads either.

use super::{Detail, Dosage, Medication, Posology, TimedDosage};
use crate::{
    Error, Outcome,
    json::Value,
    rules,
    wire::{self, Entry, Node, Report, Wire, find_member},
};

/// A ChMed23A document, or a part of one as the specification prints them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Document {
    /// A plan or a prescription.
    Medication(Box<Medication>),
    /// An array of posologies.
    Posologies(Vec<Entry<Posology>>),
    /// One posology.
    Posology(Box<Posology>),
    /// A posology detail.
    Detail(Detail),
    /// A timed dosage.
    TimedDosage(TimedDosage),
    /// A dosage.
    Dosage(Dosage),
    /// A part with an error in its dosing, kept as it came.
    Broken(Value),
}

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Medication,
    Posologies,
    Posology,
    Detail,
    TimedDosage,
    Dosage,
    Draft,
    /// An application or a sequence object, which means nothing without its parent.
    Fragment,
}

impl Shape {
    /// The type numbers overlap, so the keys decide.
    fn of(value: &Value) -> Option<Self> {
        if let Some(items) = value.as_array() {
            return items.iter().any(|item| Self::of(item) == Some(Self::Posology)).then_some(Self::Posologies);
        }
        let has = |keys: &[&str]| keys.iter().any(|key| find_member(value, key).is_some());
        let is_draft = value["Meds"].items().iter().any(|med| med.get("Ps").is_some()) || value.get("Ps").is_some();
        Some(match () {
            () if is_draft => Self::Draft,
            () if has(&["meds", "patient", "medType", "hcPerson"]) => Self::Medication,
            () if has(&["t"]) && has(&["du", "duU"]) && !has(&["aFrom", "aTo"]) => Self::Fragment,
            () if has(&["do"]) && has(&["dt", "s"]) && !has(&["t"]) => Self::Fragment,
            () if has(&["po", "dtFrom", "dtTo", "inRes", "relMeal", "appInstr"]) && !has(&["t"]) => Self::Posology,
            () if has(&["wds", "doms"]) => Self::TimedDosage,
            () if has(&["ds", "tdo", "cyDu", "cyDuU", "sos"]) => Self::Detail,
            () if has(&["do", "ts", "ss", "miDu"]) => Self::TimedDosage,
            () if has(&["a", "aFrom", "aTo", "aMin", "aMax"]) => Self::Dosage,
            () if has(&["t"]) => Self::Detail,
            () => return None,
        })
    }
}

/// Reads a document or a part. It fails only if the text is not JSON or not ChMed23A at all.
///
/// The findings are those of reading; `chmed-validate` adds the usage rules and the warnings about odd dosing.
pub fn read(text: &str) -> Result<Outcome<Document>, Error> {
    wire::read_with(text, Document::from_value)
}

impl Document {
    /// Whether the keys of a JSON value are those of ChMed23A.
    pub fn recognises(value: &Value) -> bool {
        Shape::of(value).is_some()
    }

    /// Like [`read`], from a parsed tree. The findings have no line and column yet.
    pub fn from_value(root: &Value) -> Result<Outcome<Self>, Error> {
        let report = Report::default();
        let node = Node::new(root, "", &report);
        let or_broken = |read: Option<Self>| Some(read.unwrap_or_else(|| Self::Broken(root.clone())));
        let document = match Shape::of(root) {
            _ if find_member(root, "Medicaments").is_some() => {
                node.fail(&rules::UNKNOWN_FORMAT, "expected ChMed23A, but these keys are those of CHMED16A")
            }
            Some(Shape::Medication) => Medication::read(node).map(|medication| Self::Medication(medication.into())),
            Some(Shape::Posologies) => node.list(Entry::read).map(Self::Posologies),
            Some(Shape::Posology) => or_broken(Posology::read(node).map(|posology| Self::Posology(posology.into()))),
            Some(Shape::Detail) => or_broken(Detail::read(node).map(Self::Detail)),
            Some(Shape::TimedDosage) => or_broken(TimedDosage::read(node).map(Self::TimedDosage)),
            Some(Shape::Dosage) => or_broken(Dosage::read(node).map(Self::Dosage)),
            Some(Shape::Draft) => {
                node.fail(&rules::DRAFT_FORMAT, "this is the early draft of ChMed23A with `Meds`, `Ps` and `PO`")
            }
            Some(Shape::Fragment) => node.fail(
                &rules::UNKNOWN_FORMAT,
                "an application or a sequence object does not stand alone; give the timed dosage or Sequence around it",
            ),
            None => node.fail(
                &rules::UNKNOWN_FORMAT,
                "expected a ChMed23A document with `meds`, a posology with `po`, or an object with `t`",
            ),
        };
        report.conclude(document)
    }

    /// One posology alone, and several as an array.
    pub fn from_posologies(posologies: Vec<Posology>) -> Self {
        match <[Posology; 1]>::try_from(posologies) {
            Ok([one]) => Self::Posology(one.into()),
            Err(several) => Self::Posologies(several.into_iter().map(Entry::Sound).collect()),
        }
    }

    /// Gives the unit with this code to every posology that has none.
    pub fn assume_unit(&mut self, code: &str) {
        let fill = |posology: &mut Posology| _ = posology.unit.get_or_insert_with(|| code.to_owned());
        let fill_all = |entries: &mut [Entry<Posology>]| entries.iter_mut().filter_map(Entry::sound_mut).for_each(fill);
        match self {
            Self::Medication(medication) => {
                let medicaments = medication.medicaments.iter_mut().filter_map(Entry::sound_mut);
                medicaments
                    .filter(|medicament| medicament.unit.is_none())
                    .for_each(|medicament| fill_all(&mut medicament.posologies));
            }
            Self::Posologies(entries) => fill_all(entries),
            Self::Posology(posology) => fill(posology),
            _ => {}
        }
    }

    /// The document as JSON.
    pub fn to_value(&self) -> Value {
        match self {
            Self::Medication(medication) => medication.to_value(),
            Self::Posologies(entries) => entries.iter().map(Wire::to_value).collect(),
            Self::Posology(posology) => posology.to_value(),
            Self::Detail(detail) => detail.to_value(),
            Self::TimedDosage(timed) => timed.to_value(),
            Self::Dosage(dosage) => dosage.to_value(),
            Self::Broken(value) => value.clone(),
        }
    }
}

crate::json_text!(Medication, Posology, Detail, TimedDosage, Dosage);
