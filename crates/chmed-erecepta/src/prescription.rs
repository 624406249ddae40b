//! The wire types. Fields that do not bear on dosing or packs are kept as JSON.

use chmed_model::{
    Amount, Moment,
    json::Value,
    rules,
    wire::{Node, Wire},
};

/// A whole number. A fraction is an error, since rounding would change the dosing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count(pub u32);

impl Wire for Count {
    fn read(node: Node<'_>) -> Option<Self> {
        let amount = node.amount()?;
        let whole = amount.whole().and_then(|whole| i32::try_from(whole).ok());
        whole
            .map(|whole| Self(whole.unsigned_abs()))
            .or_else(|| node.fail(&rules::WRONG_TYPE, format!("expected a whole number of 32 bits, found {amount}")))
    }

    fn to_value(&self) -> Value {
        self.0.into()
    }
}

chmed_model::record! {
    /// A prescription. A bare scheme is one that has only its dosing.
    pub struct Prescription {
        /// the issuer's number for it.
        id: Option<String> = "id",
        /// the day of issue.
        date: Option<Moment> = "date",
        /// `prepared`, `recipe` or `product`.
        product_type: Option<String> = "type",
        /// the issuing organisation.
        organization: Option<Value> = "organization",
        /// the prescriber.
        practitioner: Option<Value> = "practitioner",
        /// the patient.
        patient: Option<Value> = "patient",
        /// the medicine.
        medication: Option<Medication> = "medication",
        /// the sequences of the scheme, one after the other.
        sequences: Vec<Sequence> = "dosage",
        /// the number of cycles after the first.
        repeats: Option<Count> = "dosageRepeat",
        /// for whom it is issued.
        kind: Option<Value> = "kind",
        /// the profession that issues it.
        issue_mode: Option<Value> = "issueMode",
        /// `N` forbids substitution.
        substitution: Option<String> = "substanceAdminSubstitution",
        /// its urgency.
        priority: Option<Value> = "priorityCode",
        /// a note beside a scheme.
        info_for_patient: Option<String> = "infoForPatient",
        /// the dosing in words, where there is no scheme.
        instruction: Option<String> = "dosageInstruction",
        /// what is to be dispensed.
        dispense: Option<Dispense> = "dispenseRequest",
    }

    /// The medicine.
    pub struct Medication {
        /// its name.
        name: Option<String> = "name",
        /// its code in the national register.
        code: Option<String> = "code",
        /// its GTIN.
        ean: Option<String> = "ean",
        /// its category of availability, such as `Rp` or `OTC`.
        category: Option<String> = "kdlek",
        /// the share that the patient pays.
        payment: Option<String> = "payment",
        /// the content of one container.
        package: Option<Measured> = "package",
        /// the number of containers in a pack.
        containers: Option<Measured> = "superContent",
        /// the scheme, where the oldest documents have it.
        sequences: Vec<Sequence> = "dosage",
    }

    /// A sequence or a sub-sequence.
    pub struct Sequence {
        /// a note, in older documents.
        instruction: Option<String> = "dosageInstruction",
        /// how long it lasts.
        duration: Option<Measured> = "duration",
        /// the period of the frequency.
        period: Option<Measured> = "period",
        /// the intakes in a period; 1 if absent.
        frequency: Option<Count> = "frequency",
        /// the time of one intake; a second code narrows the first.
        when: Vec<When> = "when",
        /// the dose; 0 is a pause.
        dose: Option<Measured> = "doseQuantity",
        /// the range of the dose.
        range: Option<DoseRange> = "doseRange",
        /// the sub-sequences, side by side.
        parts: Vec<Sequence> = "dosage",
    }

    /// A number with its unit.
    pub struct Measured {
        /// the number.
        quantity: Option<Amount> = "quantity",
        /// the unit, as written.
        unit: Option<String> = "unit",
    }

    /// A dose to choose from.
    pub struct DoseRange {
        /// the least.
        low: Option<Measured> = "low",
        /// the most.
        high: Option<Measured> = "high",
    }

    /// A time of day.
    pub struct When {
        /// an HL7 timing event.
        code: Option<String> = "code",
        /// the OID of its system.
        system: Option<String> = "codeSystem",
        /// its name.
        display: Option<String> = "display",
    }

    /// What is to be dispensed.
    pub struct Dispense {
        /// how many.
        quantity: Option<Amount> = "quantity",
        /// of what; packs if absent.
        unit: Option<String> = "unit",
        /// a note for the pharmacy.
        info_for_performer: Option<String> = "infoForPerformer",
        /// when it can be dispensed.
        validity: Option<Validity> = "validityPeriod",
    }

    /// When a prescription can be dispensed.
    pub struct Validity {
        /// the first day.
        start: Option<Moment> = "start",
        /// the last day, which only an annual prescription has.
        end: Option<Moment> = "end",
    }
}

chmed_model::json_text!(Prescription);
