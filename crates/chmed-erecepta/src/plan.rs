//! The data around the schemes, for formats that can hold it.

use chmed_model::{
    Diagnostic, Outcome,
    chmed23a::{IdKind, Medication, MedicationKind},
    json::Value,
    rules::DATA_LOST,
    wire::{Node, Report, Wire},
};

use crate::{Document, document::DOSING};

const PESEL: &str = "urn:oid:2.16.840.1.113883.3.4424.1.1.616";

const PATIENT: [(&str, &str); 6] = [
    ("/name/0/given/0", "/fName"),
    ("/name/0/family", "/lName"),
    ("/birthDate", "/bdt"),
    ("/address/0/city", "/city"),
    ("/address/0/postalCode", "/zip"),
    ("/telecom/0/value", "/phones/0"),
];

impl Document {
    /// The patient and the medicines as an eMediplan prescription with no posologies, with what is left out.
    ///
    /// `None` unless all prescriptions name one and the same patient. The medicaments have the indexes of the
    /// prescriptions, and the document lacks fields that eMediplan requires.
    pub fn to_plan(&self) -> Option<Outcome<Medication>> {
        let mut rests: Vec<_> = self.prescriptions().iter().map(Wire::to_value).collect();
        let patient = rests.first()?.get("patient")?.clone();
        if rests.iter().any(|rest| rest["patient"] != patient) {
            return None;
        }
        let mut plan =
            Value::object().with("medType", MedicationKind::Prescription.code()).with("dt", rests[0]["date"].clone());
        for rest in &mut rests {
            plan.set("patient", rest.get_mut("patient").map(take_patient));
            if rest["date"] == plan["dt"] {
                rest.take("date");
            }
            plan.push("meds", take_medicament(rest));
        }
        let plan = Medication::read(Node::new(&plan, "", &Report::default()))?;
        Some(Outcome { value: plan, diagnostics: self.left_out(rests) })
    }

    /// A warning for what stays behind when only the items' regimens are taken to another format.
    pub fn beyond_regimens(&self) -> Vec<Diagnostic> {
        self.left_out(self.prescriptions().iter().map(Wire::to_value).collect())
    }

    fn left_out(&self, mut rests: Vec<Value>) -> Vec<Diagnostic> {
        let warning = |item: &chmed_model::Item| {
            let rest = rests.get_mut(item.group)?;
            DOSING.iter().for_each(|pointer| drop(rest.take_at(pointer)));
            rest.prune();
            let keys: Vec<_> = rest.members().iter().map(|member| member.key()).collect();
            (!keys.is_empty()).then(|| {
                Diagnostic::new(
                    &DATA_LOST,
                    item.path.as_str(),
                    format!("left out, in whole or in part: {}", keys.join(", ")),
                )
            })
        };
        self.overview().items.iter().filter_map(warning).collect()
    }
}

fn take_patient(rest: &mut Value) -> Value {
    let mut patient = Value::object();
    PATIENT.iter().for_each(|(from, to)| patient.set_at(to, rest.take_at(from)));
    let [street, house, flat] =
        ["street", "houseNumber", "unitId"].map(|key| rest.take_at(&format!("/address/0/{key}")));
    let number = [house.as_str(), flat.as_str()].into_iter().flatten().collect::<Vec<_>>().join("/");
    patient.set("street", street.as_str().map(|street| format!("{street} {number}").trim().to_owned()));
    if let Some(gender) =
        [("M", 1_u32), ("F", 2), ("K", 2)].iter().find(|(letter, _)| rest["gender"].as_str() == Some(letter))
    {
        patient.set("gender", gender.1);
        rest.take("gender");
    }
    if rest.at_pointer("/identifier/0/type").as_str() == Some("pesel") {
        patient.push(
            "ids",
            Value::object()
                .with("type", 2_u32)
                .with("sId", PESEL)
                .with("val", rest.take_at("/identifier/0").take("value")),
        );
    }
    patient
}

fn take_medicament(rest: &mut Value) -> Value {
    let (ean, name) = (rest.take_at("/medication/ean"), rest.take_at("/medication/name"));
    let (kind, id) = if ean.is_blank() { (IdKind::FreeText, name) } else { (IdKind::Gtin, ean) };
    let no_repeat = chmed_model::chmed23a::Repetition::none().to_value();
    let mut medicament = Value::object().with("id", id).with("idType", kind.code()).with("reps", no_repeat);
    if rest["dispenseRequest"]["unit"].as_str().is_none_or(|unit| unit == "op.") {
        rest.take_at("/dispenseRequest/unit");
        medicament.set("nbPack", rest.take_at("/dispenseRequest/quantity"));
    }
    if rest["substanceAdminSubstitution"].as_str() == Some("N") {
        rest.take("substanceAdminSubstitution");
        medicament.set("isNotSub", true);
    }
    medicament
}
