//! The usage columns: which fields a plan needs, and which a prescription.

use chmed_model::{
    Diagnostic,
    chmed23a::{
        Author, Extension, IdKind, MedicalData, Medicament, Medication, MedicationKind, Patient, PatientIdKind,
        Repetition, RepetitionKind,
    },
    rules::{NOT_POSITIVE, UNIT_ON_MEDICAMENT},
};

use crate::{
    rules,
    usage::{PREGNANCY, Scope, is_digits},
};

pub(super) fn check(document: &Medication, found: &mut Vec<Diagnostic>) {
    let is_prescription = document.is_prescription();
    let mut scope = Scope::root(&document.extra, found);
    scope.require(&[
        ("patient", document.patient.is_some()),
        ("medType", document.kind.is_some()),
        ("auth", document.author.is_some()),
        ("dt", document.created.is_some()),
    ]);
    scope.date_time("dt", document.created.as_ref());
    if document.kind == Some(MedicationKind::PolymedicationCheck) {
        scope.flag("medType", &rules::DEPRECATED, "the polymedication check is deprecated");
    }
    if is_prescription {
        scope.require_when(&[("meds", !document.medicaments.is_empty())], "in a prescription");
        scope.gln("rec", document.recipient.as_deref());
        if document.author == Some(Author::Patient) {
            scope.flag("auth", &rules::NOT_ALLOWED_HERE, "a patient cannot write a prescription");
        }
    } else {
        scope.unused(&[("rec", document.recipient.is_some())], false);
    }
    author(document, &mut scope);
    if let Some(person) = &document.patient {
        patient(person, is_prescription, scope.child("patient", &person.extra));
    }
    for (index, entry) in document.medicaments.iter().enumerate() {
        if let Some(entry) = entry.sound() {
            medicament(entry, is_prescription, scope.item("meds", index, &entry.extra));
        }
    }
    extensions(&document.extensions, &mut scope);
}

fn author(document: &Medication, scope: &mut Scope<'_>) {
    if document.author == Some(Author::HealthcarePerson) {
        let fields = [("hcPerson", document.person.is_some()), ("hcOrg", document.organization.is_some())];
        scope.require_when(&fields, "where a professional is the author");
    }
    let person = document.person.as_ref();
    if let Some(person) = person {
        let mut scope = scope.child("hcPerson", &person.extra);
        scope.require(&[("fName", person.first_name.is_some()), ("lName", person.last_name.is_some())]);
        scope.require_when(&[("gln", person.gln.is_some() || !document.is_prescription())], "in a prescription");
        scope.gln("gln", person.gln.as_deref());
    }
    if let Some(organization) = &document.organization {
        let mut scope = scope.child("hcOrg", &organization.extra);
        scope.require(&[
            ("name", organization.name.is_some()),
            ("street", organization.street.is_some()),
            ("zip", organization.zip.is_some()),
            ("city", organization.city.is_some()),
        ]);
        let has_gln = organization.gln.is_some() || person.is_some_and(|person| person.gln.is_some());
        scope.require_when(&[("gln", has_gln || document.is_prescription())], "where the person has none");
        scope.gln("gln", organization.gln.as_deref());
        scope.country("country", organization.country.as_deref());
        if organization.zsr.is_some() && person.is_some_and(|person| person.zsr.is_some()) {
            scope.flag("zsr", &rules::NOT_ALLOWED_HERE, "`zsr` stands on the person already");
        }
    }
}

fn patient(patient: &Patient, is_prescription: bool, mut scope: Scope<'_>) {
    scope.require(&[
        ("fName", patient.first_name.is_some()),
        ("lName", patient.last_name.is_some()),
        ("bdt", patient.birth_date.is_some()),
        ("gender", patient.gender.is_some()),
        ("ids", !patient.ids.is_empty()),
    ]);
    if is_prescription {
        scope.unused(&[("lng", patient.language.is_some()), ("mData", patient.medical_data.is_some())], true);
    } else {
        scope.require_when(&[("lng", patient.language.is_some())], "in a plan");
    }
    scope.iso_code("lng", patient.language.as_deref());
    scope.country("country", patient.country.as_deref());
    for (index, id) in patient.ids.iter().enumerate() {
        let mut scope = scope.item("ids", index, &id.extra);
        scope.require(&[("type", id.kind.is_some()), ("val", id.value.is_some())]);
        match id.kind {
            Some(PatientIdKind::Local) => scope.require_when(&[("sId", id.system.is_some())], "for a local identifier"),
            Some(PatientIdKind::InsuranceCard) if id.system.is_some() => {
                scope.flag("sId", &rules::NOT_ALLOWED_HERE, "only a local identifier has `sId`");
            }
            _ => {}
        }
    }
    if let Some(data) = &patient.medical_data {
        medical_data(data, scope.child("mData", &data.extra));
    }
    extensions(&patient.extensions, &mut scope);
}

fn medical_data(data: &MedicalData, mut scope: Scope<'_>) {
    if data.risks.iter().any(|category| category.risks.contains(&PREGNANCY)) {
        scope.require_when(&[("dLstMen", data.last_menstruation.is_some())], "by one of the listed risks");
    }
    scope.gestation("toG", data.gestation.as_deref());
    scope.above_zero("w", data.weight);
    scope.above_zero("h", data.height);
    for (index, category) in data.risks.iter().enumerate() {
        scope.item("rcs", index, &category.extra).risks(["id", "rIds"], category.kind, &category.risks);
    }
    extensions(&data.extensions, &mut scope);
}

fn medicament(medicament: &Medicament, is_prescription: bool, mut scope: Scope<'_>) {
    scope.product(["id", "idType"], medicament.id.as_deref(), medicament.id_kind);
    scope.gln("prscbBy", medicament.prescriber.as_deref().filter(|given| is_digits(given)));
    if medicament.unit.is_some() {
        scope.flag("unit", &UNIT_ON_MEDICAMENT, "`unit` belongs on the posology");
    }
    if is_prescription {
        scope.unused(
            &[("autoMed", medicament.self_medication.is_some()), ("prscbBy", medicament.prescriber.is_some())],
            true,
        );
        scope.above_zero("nbPack", medicament.packs);
        if medicament.id_kind == Some(IdKind::ProductNumber) {
            scope.flag("idType", &rules::NOT_ALLOWED_HERE, "a prescription cannot name a product number");
        }
    } else {
        scope.require_when(&[("autoMed", medicament.self_medication.is_some())], "in a plan");
        let unused = [
            ("reps", medicament.repetition.is_some()),
            ("sic", medicament.sic.is_some()),
            ("nbPack", medicament.packs.is_some()),
        ];
        scope.unused(&unused, false);
        for (index, entry) in medicament.posologies.iter().enumerate().filter(|_| medicament.unit.is_none()) {
            if let Some(posology) = entry.sound() {
                let mut scope = scope.item("pos", index, &posology.extra);
                scope.require_when(&[("unit", posology.unit.is_some())], "in a plan");
            }
        }
    }
    if let Some(given) = &medicament.repetition {
        repetition(given, scope.child("reps", &given.extra));
    }
    extensions(&medicament.extensions, &mut scope);
}

fn repetition(repetition: &Repetition, mut scope: Scope<'_>) {
    scope.require(&[("t", repetition.kind.is_some())]);
    if matches!(repetition.kind, Some(RepetitionKind::Number | RepetitionKind::NumberAndDuration)) {
        scope.require(&[("v", repetition.number.is_some())]);
    }
    if matches!(repetition.kind, Some(RepetitionKind::Duration | RepetitionKind::NumberAndDuration)) {
        scope.require(&[("d", repetition.duration.is_some()), ("u", repetition.unit.is_some())]);
    }
    if repetition.duration == Some(0) {
        scope.flag("d", &NOT_POSITIVE, "expected 1 or more, found 0");
    }
}

fn extensions(list: &[Extension], scope: &mut Scope<'_>) {
    for (index, extension) in list.iter().enumerate() {
        let mut scope = scope.item("exts", index, &extension.extra);
        scope.require(&[("nm", extension.name.is_some()), ("schema", extension.schema.is_some())]);
        extensions(&extension.extensions, &mut scope);
    }
}
