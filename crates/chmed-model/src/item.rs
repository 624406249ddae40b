use crate::{Diagnostic, Error, Regimen, rules};

/// What a document says about dosing, whatever its format.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Overview {
    /// What kind of document it is; `None` for a part of one.
    pub purpose: Option<Purpose>,
    /// The patient's name.
    pub patient: Option<String>,
    /// The document's language tag, as written.
    pub language: Option<String>,
    /// A remark about the whole document.
    pub remark: Option<String>,
    /// The items, in the order of the input.
    pub items: Vec<Item>,
}

/// What a document is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// A list of what the patient takes.
    Plan,
    /// An order to dispense.
    Prescription,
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
}

impl Item {
    /// An item that names no medicament yet.
    pub fn new(path: impl Into<String>, dosing: Dosing) -> Self {
        Self { path: path.into(), group: 0, product: Product::default(), reason: None, dosing }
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
#[derive(Clone, Debug, Default, PartialEq, Eq)]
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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
