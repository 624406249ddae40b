use std::collections::HashMap;

use crate::{Diagnostic, Error, Regimen, Rule, regimen::Halt, rules};

/// What a document says about dosing, whatever its format.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Overview {
    /// What kind of document it is; `None` for a part of one.
    pub purpose: Option<Purpose>,
    /// The patient's name.
    pub patient: Option<String>,
    /// The patient's date of birth.
    pub birth_date: Option<crate::NaiveDate>,
    /// How FHIR refers to a patient whose data it does not hold.
    pub patient_reference: Option<String>,
    /// The document's language tag, as written.
    pub language: Option<String>,
    /// When it was written.
    pub date: Option<crate::Moment>,
    /// A remark about the whole document.
    pub remark: Option<String>,
    /// The items, in the order of the input.
    pub items: Vec<Item>,
    /// The patient's risks. One that is ruled out is not among them.
    pub risks: Vec<crate::Risk>,
    /// What a polymedication check recommends.
    pub recommendations: Vec<crate::Recommendation>,
}

impl Overview {
    /// The items of each medicament, in the order in which the medicaments first occur.
    pub fn medicaments(&self) -> Vec<Vec<&Item>> {
        Item::by_medicament(&self.items)
    }

    /// Gives each item the rules of the [doubts](Rule::is_doubt) that lie in it. What is not taken has none.
    pub fn mark_doubts(&mut self, findings: &[Diagnostic]) {
        let mut doubts = findings.iter().filter(|found| found.rule().is_doubt).peekable();
        if doubts.peek().is_none() {
            return;
        }
        // A finding has the input's own spelling of keys.
        let by_path: HashMap<_, _> = self.items.iter().map(|item| item.path.to_lowercase()).zip(0..).collect();
        for doubt in doubts {
            let path = doubt.path().to_lowercase();
            let mut ends = [path.len()].into_iter().chain(path.rmatch_indices('/').map(|(end, _)| end));
            let Some(index) = ends.find_map(|end| by_path.get(&path[..end])) else { continue };
            let item: &mut Item = &mut self.items[*index];
            let is_taken = item.halt().is_none_or(|halt| halt == Halt::Undecided);
            if is_taken && item.standing != Standing::Superseded && !item.doubts.contains(&doubt.rule()) {
                item.doubts.push(doubt.rule());
            }
        }
    }
}

/// What a document is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// A list of what the patient takes.
    Plan,
    /// An order to dispense.
    Prescription,
    /// A record of what was handed over or given.
    Dispense,
    /// A professional's change to, or comment on, a treatment that stands in another document.
    Advice,
}

/// One posology (or a medicament that has none), one FHIR resource or one prescription.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Item {
    /// A JSON pointer to the item in the input.
    pub path: String,
    /// Items with the same number are for the same medicament.
    pub group: usize,
    /// The medicament, as far as the input names it.
    pub product: Product,
    /// Why it is taken.
    pub reason: Option<String>,
    /// How it is taken.
    pub dosing: Dosing,
    /// Whether it is in force.
    pub standing: Standing,
    /// Whose it is, where a document has several patients.
    pub patient: Option<Person>,
    /// The sender's words beside the dosing, as far as the regimen does not hold them.
    pub source: SourceWords,
    /// The warnings that could change what is taken. See [`Overview::mark_doubts`].
    pub doubts: Vec<&'static Rule>,
    /// The unit that the source names apart from the amounts, which a free text may count in.
    pub unit: Option<crate::regimen::Unit>,
    /// The prescriber's name, where a plan made from the source has only a number for it.
    pub prescriber: Option<String>,
    /// What is ordered. Where the source says that once for a medicament, its first item has it.
    pub order: Option<Box<crate::Order>>,
}

/// Whether an item is in force.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Standing {
    /// Nothing says otherwise.
    #[default]
    Current,
    /// Another item replaces it, or says the same. It has no intakes and goes into no plan.
    Superseded,
    /// A later advice has ended it. It has no intakes and goes into no plan.
    Withdrawn,
    /// A draft or a proposal. It may be previewed, but never becomes a plan or a prescription.
    Draft,
    /// One of several options, or only intended.
    Optional,
    /// A record of a dose that was given. It has no intakes and goes into no plan.
    Given,
}

impl Standing {
    /// A stable name, such as `superseded`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Current => "current",
            Self::Superseded => "superseded",
            Self::Withdrawn => "withdrawn",
            Self::Draft => "draft",
            Self::Optional => "optional",
            Self::Given => "given",
        }
    }

    /// Whether the item only tells what was, so that a plan is whole without it.
    pub const fn is_history(self) -> bool {
        matches!(self, Self::Superseded | Self::Withdrawn | Self::Given)
    }
}

/// One of the several patients of a document.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Person {
    /// The same for all items of this patient. Two patients may share a name.
    pub number: usize,
    /// The name, or else the reference.
    pub label: String,
}

impl Person {
    /// The patient with this number.
    pub fn new(number: usize, label: impl Into<String>) -> Self {
        Self { number, label: label.into() }
    }
}

/// What a sender wrote beside the structure.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SourceWords {
    /// The dosages in words: FHIR's `Dosage.text`.
    pub texts: Vec<String>,
    /// The whole dosing in words: FHIR's `renderedDosageInstruction`.
    pub rendered: Option<String>,
    /// Remarks on the item.
    pub notes: Vec<String>,
    /// Those of the texts that are known only to repeat the structure.
    pub repeated: Vec<String>,
    /// Whether the regimen has been read from the first of the texts.
    pub is_read: bool,
}

impl Item {
    /// An item that names no medicament yet.
    pub fn new(path: impl Into<String>, dosing: Dosing) -> Self {
        Self {
            path: path.into(),
            group: 0,
            product: Product::default(),
            reason: None,
            dosing,
            standing: Standing::Current,
            patient: None,
            source: SourceWords::default(),
            doubts: Vec::new(),
            unit: None,
            prescriber: None,
            order: None,
        }
    }

    /// These items by their `group`, in the order in which the groups first occur.
    pub fn by_medicament<'a>(items: impl IntoIterator<Item = &'a Self>) -> Vec<Vec<&'a Self>> {
        let (mut groups, mut positions) = (Vec::<Vec<&Self>>::new(), HashMap::new());
        for item in items {
            let position = *positions.entry(item.group).or_insert(groups.len());
            if position == groups.len() {
                groups.push(Vec::new());
            }
            groups[position].push(item);
        }
        groups
    }

    /// Sets what is ordered, unless that says nothing.
    pub fn set_order(&mut self, order: crate::Order) {
        self.order = (order != crate::Order::default()).then(|| order.into());
    }

    /// The regimen, to change it.
    pub fn regimen_mut(&mut self) -> Option<&mut Regimen> {
        match &mut self.dosing {
            Dosing::Sound(regimen) => Some(regimen),
            Dosing::Absent | Dosing::Broken => None,
        }
    }

    /// Why it is not to be taken.
    pub fn halt(&self) -> Option<Halt> {
        self.regimen()?.halt
    }

    /// The regimen, where the dosing is given and sound.
    pub fn regimen(&self) -> Option<&Regimen> {
        match &self.dosing {
            Dosing::Sound(regimen) => Some(regimen),
            Dosing::Absent | Dosing::Broken => None,
        }
    }

    /// The regimen, if there is one. A broken item gives the refusal that every conversion owes for it.
    pub fn convertible(&self) -> Result<Option<&Regimen>, Error> {
        if self.is_broken() {
            return Err(Diagnostic::new(
                &rules::CANNOT_CONVERT,
                self.path.as_str(),
                "a dosage with an error is not converted",
            )
            .into());
        }
        Ok(self.regimen())
    }

    /// Whether an error touches the dosing.
    pub fn is_broken(&self) -> bool {
        matches!(self.dosing, Dosing::Broken)
    }
}

/// The dosing of an item.
#[derive(Clone, Debug, PartialEq)]
pub enum Dosing {
    /// It is given, and no error touches it.
    Sound(Box<Regimen>),
    /// None is given.
    Absent,
    /// An error touches it, so nothing may be said about it.
    Broken,
}

impl From<Regimen> for Dosing {
    fn from(regimen: Regimen) -> Self {
        Self::Sound(Box::new(regimen))
    }
}

/// A medicament.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Product {
    /// Its code, and the kind of code.
    pub code: Option<(ProductCode, String)>,
    /// Its name.
    pub name: Option<String>,
}

impl Product {
    /// The name, or else the code.
    pub fn label(&self) -> Option<&str> {
        self.name.as_deref().or(self.code.as_ref().map(|(_, code)| code.as_str()))
    }
}

pub(crate) fn full_name(first: &Option<String>, last: &Option<String>) -> Option<String> {
    [first, last].into_iter().flatten().cloned().reduce(|first, last| format!("{first} {last}"))
}

/// A kind of product code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ProductCode {
    /// A Global Trade Item Number.
    Gtin,
    /// A Swiss pharmacode.
    Pharmacode,
    /// A Swiss product number.
    ProductNumber,
    /// Any other.
    Other,
}
