//! The document around the posologies. Whether a field is required depends on the kind of document, so every field
//! is optional here and `chmed-validate` checks the usage.

use super::{Author, Gender, IdKind, MedicationKind, PatientIdKind, Posology, RiskKind};
use crate::{
    Amount, Moment, Order, Risk, Span, TimeUnit,
    codes::{code_list, numbered_wire},
    wire::Entry,
};

code_list! {
    /// How the repetition of a prescription is limited.
    pub enum RepetitionKind: u32 {
        Number = 1, "Number";
        Duration = 2, "Duration";
        NumberAndDuration = 3, "NumberAndDuration";
    }
}

numbered_wire! {
    RepetitionKind, "repetition type";
}

crate::record! {
    /// A medication plan or a prescription.
    pub struct Medication {
        /// the patient.
        patient: Option<Patient> = "patient",
        /// the medicaments.
        medicaments: Vec<Entry<Medicament>> = "meds",
        /// plan or prescription.
        kind: Option<MedicationKind> = "medType",
        /// the creator's identifier for the document.
        id: Option<String> = "id",
        /// who wrote it.
        author: Option<Author> = "auth",
        /// when it was written.
        created: Option<Moment> = "dt",
        /// the GLN of a prescription's recipient.
        recipient: Option<String> = "rec",
        /// a remark about the whole.
        remark: Option<String> = "rmk",
        /// the professional who wrote it.
        person: Option<HealthcarePerson> = "hcPerson",
        /// where that person works.
        organization: Option<HealthcareOrganization> = "hcOrg",
        /// additional data.
        extensions: Vec<Extension> = "exts",
    }

    /// The patient.
    pub struct Patient {
        /// the first name.
        first_name: Option<String> = "fName",
        /// the last name.
        last_name: Option<String> = "lName",
        /// the date of birth.
        birth_date: Option<Moment> = "bdt",
        /// the gender.
        gender: Option<Gender> = "gender",
        /// street and number.
        street: Option<String> = "street",
        /// the postcode.
        zip: Option<String> = "zip",
        /// the town.
        city: Option<String> = "city",
        /// the ISO 3166 code; Switzerland if absent.
        country: Option<String> = "country",
        /// the ISO 639-1 code.
        language: Option<String> = "lng",
        /// telephone numbers.
        phones: Vec<String> = "phones",
        /// e-mail addresses.
        emails: Vec<String> = "emails",
        /// identifiers.
        ids: Vec<PatientId> = "ids",
        /// risks and measurements.
        medical_data: Option<MedicalData> = "mData",
        /// additional data.
        extensions: Vec<Extension> = "exts",
    }

    /// An identifier of the patient.
    pub struct PatientId {
        /// what kind it is.
        kind: Option<PatientIdKind> = "type",
        /// the system that issued a local identifier.
        system: Option<String> = "sId",
        /// the identifier.
        value: Option<String> = "val",
    }

    /// The patient's risks and measurements.
    pub struct MedicalData {
        /// the first day of the last menstruation.
        last_menstruation: Option<Moment> = "dLstMen",
        /// whether the baby was premature.
        premature: Option<bool> = "prem",
        /// the time of gestation, as `week-day`.
        gestation: Option<String> = "toG",
        /// the risks by category. A category that is not listed is unknown.
        risks: Vec<RiskCategory> = "rcs",
        /// the weight in kilograms.
        weight: Option<Amount> = "w",
        /// the height in centimetres.
        height: Option<Amount> = "h",
        /// additional data.
        extensions: Vec<Extension> = "exts",
    }

    /// The risks of one category.
    pub struct RiskCategory {
        /// the category.
        kind: Option<RiskKind> = "id",
        /// the risks. With none, the category is ruled out.
        risks: Vec<u32> = "rIds",
    }

    /// A medicament and how it is taken.
    pub struct Medicament {
        /// its code, or its name.
        id: Option<String> = "id",
        /// what the identifier is.
        id_kind: Option<IdKind> = "idType",
        /// the posologies, which hold side by side.
        posologies: Vec<Entry<Posology>> = "pos",
        /// the unit for posologies that name none. The specification wants it on the posology.
        unit: Option<String> = "unit",
        /// why it is taken.
        reason: Option<String> = "rsn",
        /// whether the patient takes it without a prescription.
        self_medication: Option<bool> = "autoMed",
        /// the GLN or name of the prescriber.
        prescriber: Option<String> = "prscbBy",
        /// how often or how long a prescription may be repeated.
        repetition: Option<Repetition> = "reps",
        /// whether it must not be substituted.
        no_substitution: Option<bool> = "isNotSub",
        /// whether the prescriber confirms an unusual order.
        sic: Option<bool> = "sic",
        /// the number of packs; 1 if absent.
        packs: Option<Amount> = "nbPack",
        /// additional data.
        extensions: Vec<Extension> = "exts",
    }

    /// How often or how long a prescription may be repeated.
    pub struct Repetition {
        /// which of the other fields apply.
        kind: Option<RepetitionKind> = "t",
        /// the number of repetitions after the first dispensing.
        number: Option<u32> = "v",
        /// how long the prescription is valid.
        duration: Option<u32> = "d",
        /// the unit of the duration.
        unit: Option<TimeUnit> = "u",
    }

    /// Additional data.
    pub struct Extension {
        /// its name.
        name: Option<String> = "nm",
        /// its value.
        value: Option<String> = "val",
        /// how to interpret it.
        schema: Option<String> = "schema",
        /// nested extensions.
        extensions: Vec<Extension> = "exts",
    }

    /// The professional who wrote a document.
    pub struct HealthcarePerson {
        /// the Global Location Number.
        gln: Option<String> = "gln",
        /// the first name.
        first_name: Option<String> = "fName",
        /// the last name.
        last_name: Option<String> = "lName",
        /// the number in the Swiss register of paying agents.
        zsr: Option<String> = "zsr",
    }

    /// The author's organisation.
    pub struct HealthcareOrganization {
        /// the Global Location Number.
        gln: Option<String> = "gln",
        /// its name.
        name: Option<String> = "name",
        /// street and number.
        street: Option<String> = "street",
        /// the postcode.
        zip: Option<String> = "zip",
        /// the town.
        city: Option<String> = "city",
        /// the ISO 3166 code; Switzerland if absent.
        country: Option<String> = "country",
        /// the number in the Swiss register of paying agents.
        zsr: Option<String> = "zsr",
    }
}

impl Patient {
    pub(crate) fn all_risks(&self) -> Vec<Risk> {
        let mut risks = self.medical_data.as_ref().map(MedicalData::all_risks).unwrap_or_default();
        risks.extend(self.extra.holds("mData").then_some(Risk::UNREADABLE));
        risks
    }
}

impl MedicalData {
    /// The risks one by one, also those that cannot be read.
    pub fn all_risks(&self) -> Vec<Risk> {
        let read = self.risks.iter().flat_map(|own| Risk::all_of(own.kind, &own.risks, own.extra.holds("rIds")));
        read.chain(self.extra.holds("rcs").then_some(Risk::UNREADABLE)).collect()
    }
}

impl Medicament {
    pub(super) fn order(&self) -> Order {
        let repetition = self.repetition.as_ref();
        Order {
            packs: self.packs,
            // Saying nothing grants one repeat.
            repeats: repetition.map_or(Some(1), |own| own.number),
            valid_for: repetition.and_then(|own| Some(Span::new(own.duration?, own.unit?))),
            forbids_substitution: self.no_substitution,
            indication_code: self.extensions.iter().find_map(Extension::indication_code),
            ..Order::default()
        }
    }
}

impl Extension {
    /// ChMed23A has no field for it, so that of CHMED16A travels as an extension.
    pub fn indication_code(&self) -> Option<String> {
        ((self.schema.as_deref(), self.name.as_deref()) == (Some("CHMED16A"), Some("IndC"))).then_some(())?;
        Some(crate::json::parse(self.value.as_ref()?).ok()?.as_str()?.to_owned())
    }
}

impl Repetition {
    /// No repeat. It has to be said, since a prescription with no `reps` may be repeated once.
    pub fn none() -> Self {
        Self { kind: Some(RepetitionKind::Number), number: Some(0), ..Self::default() }
    }
}
