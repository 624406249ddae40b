use crate::{
    TimeUnit, Weekday,
    codes::{DaySegment, Meal, RiskKind, code_list, numbered_wire},
    json::Value,
    regimen::{DetailKind, TimedKind},
    wire::{Node, Wire},
};

code_list! {
    /// The type of a dosage.
    pub enum DosageKind: u32 {
        Simple = 1, "DosageSimple";
        FromTo = 2, "DosageFromTo";
        Range = 3, "DosageRange";
    }

    /// The type of a sequence object.
    pub enum StepKind: u32 {
        Posology = 1, "PosologySequence";
        Pause = 2, "Pause";
    }

    /// What a document is for.
    pub enum MedicationKind: u32 {
        Plan = 1, "medication plan";
        PolymedicationCheck = 2, "polymedication check";
        Prescription = 3, "prescription";
    }

    /// Who wrote a document.
    pub enum Author: u32 {
        HealthcarePerson = 1, "healthcare person";
        Patient = 2, "patient";
    }

    /// A patient's gender.
    pub enum Gender: u32 {
        Male = 1, "male";
        Female = 2, "female";
        Other = 3, "other";
    }

    /// What a patient's identifier is.
    pub enum PatientIdKind: u32 {
        InsuranceCard = 1, "insurance card number";
        Local = 2, "local identifier";
    }

    /// What a medicament's identifier is.
    pub enum IdKind: u32 {
        FreeText = 1, "free text";
        Gtin = 2, "GTIN";
        Pharmacode = 3, "pharmacode";
        ProductNumber = 4, "product number";
    }
}

numbered_wire! {
    DetailKind, "posology detail type";
    TimedKind, "timed dosage type";
    DosageKind, "dosage type";
    StepKind, "sequence object type";
    MedicationKind, "document type";
    Author, "kind of author";
    Gender, "gender";
    PatientIdKind, "kind of patient identifier";
    IdKind, "kind of product identifier";
    RiskKind, "risk category";
    DaySegment, "day segment";
    Meal, "relation to a meal";
}

impl Wire for TimeUnit {
    fn read(node: Node<'_>) -> Option<Self> {
        node.choice("time unit", (1..).zip(Self::ALL).map(|(number, unit)| (number, unit.name(), *unit)))
    }

    fn to_value(&self) -> Value {
        (*self as u32 + 1).into()
    }
}

impl Wire for Weekday {
    fn read(node: Node<'_>) -> Option<Self> {
        use Weekday::{Fri, Mon, Sat, Sun, Thu, Tue, Wed};
        let days = [(Mon, "Mon"), (Tue, "Tue"), (Wed, "Wed"), (Thu, "Thu"), (Fri, "Fri"), (Sat, "Sat"), (Sun, "Sun")];
        node.choice("day of the week", days.iter().map(|(day, name)| (day.number_from_monday(), *name, *day)))
    }

    fn to_value(&self) -> Value {
        self.number_from_monday().into()
    }
}
