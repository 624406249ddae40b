//! The document around the posologies. Every field is optional here, and `chmed-validate` checks the usage.

use super::Posology;
use crate::{
    Amount, Moment,
    chmed23a::{Gender, IdKind, MedicationKind, PatientIdKind, RiskKind},
    codes::{code_list, numbered_wire},
    json::Value,
    rules,
    wire::{Entry, Node, Wire},
};

/// Yes or no, written as 1 or 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flag(pub bool);

impl Wire for Flag {
    fn read(node: Node<'_>) -> Option<Self> {
        if let Some(value) = node.value.as_bool() {
            node.flag(&rules::LOOSE_TYPE, "a boolean is read as the 0 or 1 that belongs here");
            return Some(Self(value));
        }
        node.choice("flag", [(0, "no", Self(false)), (1, "yes", Self(true))].into_iter())
    }

    fn to_value(&self) -> Value {
        u32::from(self.0).into()
    }
}

code_list! {
    /// What is measured.
    pub enum MeasurementKind: u32 {
        Weight = 1, "weight";
        Height = 2, "height";
    }

    /// The unit of a measurement.
    pub enum MeasurementUnit: u32 {
        Centimetre = 1, "centimetre";
        Kilogram = 2, "kilogram";
    }
}

numbered_wire! {
    MeasurementKind, "kind of measurement";
    MeasurementUnit, "unit of measurement";
}

crate::record! {
    /// A medication plan, a polymedication check or a prescription.
    pub struct Medication {
        /// the revision of the prescription specification; 1 if absent.
        revision: Option<u32> = "rev",
        /// the patient.
        patient: Option<Patient> = "Patient",
        /// the medicaments.
        medicaments: Vec<Entry<Medicament>> = "Medicaments",
        /// the recommendations of a polymedication check.
        recommendations: Vec<Recommendation> = "Recoms",
        /// what the document is for.
        kind: Option<MedicationKind> = "MedType",
        /// its identifier.
        id: Option<String> = "Id",
        /// the author's GLN or name, or "patient".
        author: Option<String> = "Auth",
        /// the author's number in the Swiss register of paying agents.
        zsr: Option<String> = "Zsr",
        /// when it was written.
        created: Option<Moment> = "Dt",
        /// a remark about the whole.
        remark: Option<String> = "Rmk",
        /// the GLN of the professional who validated it.
        validated_by: Option<String> = "ValBy",
        /// when it was validated.
        validated: Option<Moment> = "ValDt",
        /// the author of a prescription.
        person: Option<HealthcarePerson> = "HcPerson",
        /// where that person works.
        organization: Option<HealthcareOrganization> = "HcOrg",
        /// how to interpret the private fields.
        private_schema: Option<String> = "PSchema",
        /// additional data.
        private_fields: Vec<PrivateField> = "PFields",
    }

    /// The patient.
    pub struct Patient {
        /// the first name.
        first_name: Option<String> = "FName",
        /// the last name.
        last_name: Option<String> = "LName",
        /// the date of birth.
        birth_date: Option<Moment> = "BDt",
        /// the gender.
        gender: Option<Gender> = "Gender",
        /// street and number.
        street: Option<String> = "Street",
        /// the postcode.
        zip: Option<String> = "Zip",
        /// the town.
        city: Option<String> = "City",
        /// the ISO 639-1 code.
        language: Option<String> = "Lng",
        /// the telephone number.
        phone: Option<String> = "Phone",
        /// the e-mail address.
        email: Option<String> = "Email",
        /// the GLN of a prescription's recipient.
        recipient: Option<String> = "Rcv",
        /// identifiers.
        ids: Vec<Entry<PatientId>> = "Ids",
        /// risks and measurements.
        medical_data: Option<MedicalData> = "Med",
        /// additional data.
        private_fields: Vec<PrivateField> = "PFields",
    }

    /// An identifier of the patient.
    pub struct PatientId {
        /// what kind it is. Only the insurance card is specified, but producers write local ones too.
        kind: Option<PatientIdKind> = "Type",
        /// the identifier.
        value: Option<String> = "Val",
    }

    /// The patient's risks and measurements.
    pub struct MedicalData {
        /// the first day of the last menstruation.
        last_menstruation: Option<Moment> = "DLstMen",
        /// whether the baby was premature.
        premature: Option<Flag> = "Prem",
        /// the time of gestation, as `week-day`.
        gestation: Option<String> = "ToG",
        /// the risks by category.
        risks: Vec<Entry<RiskCategory>> = "Rc",
        /// weight and height.
        measurements: Vec<Entry<Measurement>> = "Meas",
        /// additional data.
        private_fields: Vec<PrivateField> = "PFields",
    }

    /// The risks of one category.
    pub struct RiskCategory {
        /// the category.
        kind: Option<RiskKind> = "Id",
        /// the risks. With none, the category is ruled out.
        risks: Vec<u32> = "R",
    }

    /// A weight or a height.
    pub struct Measurement {
        /// which of the two.
        kind: Option<MeasurementKind> = "Type",
        /// the number, as text.
        value: Option<String> = "Val",
        /// its unit.
        unit: Option<MeasurementUnit> = "Unit",
    }

    /// A medicament and how it is taken.
    pub struct Medicament {
        /// its code, or its name.
        id: Option<String> = "Id",
        /// what the identifier is.
        id_kind: Option<IdKind> = "IdType",
        /// the posologies, which hold side by side.
        posologies: Vec<Entry<Posology>> = "Pos",
        /// the unit of all doses, as written.
        unit: Option<String> = "Unit",
        /// why it is taken.
        reason: Option<String> = "TkgRsn",
        /// free text on how to take it.
        instruction: Option<String> = "AppInstr",
        /// whether the patient takes it without a prescription.
        self_medication: Option<Flag> = "AutoMed",
        /// the GLN or name of the prescriber.
        prescriber: Option<String> = "PrscbBy",
        /// the route, as written.
        route: Option<String> = "Roa",
        /// the months for which a prescription is valid; not a number of repetitions.
        valid_months: Option<u32> = "Rep",
        /// whether it must **not** be substituted.
        no_substitution: Option<Flag> = "Subs",
        /// the number of packs; 1 if absent.
        packs: Option<Amount> = "NbPack",
        /// the code under which insurers pay for it, from revision 3 on.
        indication_code: Option<String> = "IndC",
        /// additional data.
        private_fields: Vec<PrivateField> = "PFields",
    }

    /// A recommendation of a polymedication check.
    pub struct Recommendation {
        /// its number or description.
        id: Option<String> = "Id",
        /// whether the patient agrees.
        patient_agrees: Option<Flag> = "PatAgr",
        /// a remark.
        remark: Option<String> = "Rmk",
    }

    /// Additional data.
    pub struct PrivateField {
        /// its name.
        name: Option<String> = "Nm",
        /// its value.
        value: Option<String> = "Val",
        /// nested fields.
        private_fields: Vec<PrivateField> = "PFields",
    }

    /// The author of a prescription.
    pub struct HealthcarePerson {
        /// the Global Location Number.
        gln: Option<String> = "Gln",
        /// the first name.
        first_name: Option<String> = "FName",
        /// the last name.
        last_name: Option<String> = "LName",
        /// the number in the Swiss register of paying agents.
        zsr: Option<String> = "Zsr",
    }

    /// The author's organisation.
    pub struct HealthcareOrganization {
        /// its name.
        name: Option<String> = "Name",
        /// a second line of the name.
        name_affix: Option<String> = "NameAffix",
        /// street and number.
        street: Option<String> = "Street",
        /// the postcode.
        zip: Option<String> = "Zip",
        /// the town.
        city: Option<String> = "City",
        /// the ISO 3166 code; Switzerland if absent.
        country: Option<String> = "Country",
        /// the number in the Swiss register of paying agents.
        zsr: Option<String> = "Zsr",
        /// the telephone number.
        phone: Option<String> = "Phone",
        /// the e-mail address.
        email: Option<String> = "Email",
    }
}

impl Medication {
    /// Whether this is a prescription. Anything else is held to the rules for a plan.
    pub fn is_prescription(&self) -> bool {
        self.kind == Some(MedicationKind::Prescription)
    }
}

crate::json_text!(Medication, Medicament, Posology);
