//! The usage columns of CHMED16A.

use chmed_model::{
    Amount, Diagnostic, Span,
    chmed16a::{
        Document, MeasurementKind, MeasurementUnit, MedicalData, Medicament, Medication, Patient, PrivateField,
        is_listed_route, mended,
    },
    chmed23a::{Gender, IdKind, MedicationKind, PatientIdKind},
    codes::Measure,
    rules::{UNKNOWN_CODE, UNLISTED_CODE},
    wire::Entry,
};

use crate::{
    rules,
    usage::{PREGNANCY, Scope, is_digits},
};

/// Every finding about a document or a part of one, in the order of the text.
pub fn validate(text: &str) -> Vec<Diagnostic> {
    crate::all_findings(text, Document::from_value, |document| {
        [check(document), crate::check_items(&document.overview().items)].concat()
    })
}

/// The breaches of the usage columns. The safety rules are apart, in [`check_items`](crate::check_items).
pub fn check(document: &Document) -> Vec<Diagnostic> {
    let (mut found, none) = (Vec::new(), Default::default());
    match document {
        Document::Medication(medication) => self::medication(medication, Scope::root(&medication.extra, &mut found)),
        Document::Medicament(part) => dosing(part, &mut Scope::root(&part.extra, &mut found)),
        Document::Medicaments(parts) => sound(parts).for_each(|(index, part)| {
            dosing(part, &mut Scope::root(&none, &mut found).child(&index.to_string(), &part.extra))
        }),
        _ => {}
    }
    found
}

fn sound<T>(entries: &[Entry<T>]) -> impl Iterator<Item = (usize, &T)> {
    entries.iter().enumerate().filter_map(|(index, entry)| Some((index, entry.sound()?)))
}

fn medication(document: &Medication, mut scope: Scope<'_>) {
    let kind = document.kind.unwrap_or(MedicationKind::Plan);
    scope.require(&[
        ("Patient", document.patient.is_some()),
        ("MedType", document.kind.is_some()),
        ("Id", document.id.is_some()),
        ("Auth", document.author.is_some()),
        ("Dt", document.created.is_some()),
    ]);
    scope.date_time("Dt", document.created.as_ref());
    scope.gln("Auth", document.author.as_deref().filter(|author| is_digits(author)));
    scope.gln("ValBy", document.validated_by.as_deref());
    encoded_twice(&mut scope, &[("Rmk", &document.remark)]);
    if document.is_prescription() && document.revision >= Some(2) {
        scope.require_when(
            &[("HcPerson", document.person.is_some()), ("HcOrg", document.organization.is_some())],
            "from revision 2",
        );
    }
    if let Some(person) = &document.person {
        let mut scope = scope.child("HcPerson", &person.extra);
        scope.require(&[
            ("Gln", person.gln.is_some()),
            ("FName", person.first_name.is_some()),
            ("LName", person.last_name.is_some()),
        ]);
        scope.gln("Gln", person.gln.as_deref());
        if person.gln.is_some() && document.author.is_some() && person.gln != document.author {
            scope.flag("Gln", &rules::NOT_ALLOWED_HERE, "`Gln` differs from the document's `Auth`");
        }
    }
    if let Some(place) = &document.organization {
        let fields = [("Name", &place.name), ("Street", &place.street), ("Zip", &place.zip), ("City", &place.city)];
        let mut scope = scope.child("HcOrg", &place.extra);
        scope.require(&fields.map(|(key, value)| (key, value.is_some())));
        scope.country("Country", place.country.as_deref());
    }
    for (index, recommendation) in document.recommendations.iter().enumerate() {
        scope.item("Recoms", index, &recommendation.extra).require(&[("Id", recommendation.id.is_some())]);
    }
    if let Some(person) = &document.patient {
        patient(person, kind, scope.child("Patient", &person.extra));
    }
    for (index, entry) in sound(&document.medicaments) {
        medicament(entry, kind, scope.item("Medicaments", index, &entry.extra));
    }
    private_fields(&document.private_fields, &mut scope);
}

fn patient(patient: &Patient, kind: MedicationKind, mut scope: Scope<'_>) {
    if kind == MedicationKind::Plan {
        scope.require_when(&[("Lng", patient.language.is_some())], "in a plan");
    } else {
        scope.require(&[
            ("FName", patient.first_name.is_some()),
            ("LName", patient.last_name.is_some()),
            ("BDt", patient.birth_date.is_some()),
        ]);
    }
    scope.iso_code("Lng", patient.language.as_deref());
    scope.gln("Rcv", patient.recipient.as_deref());
    if patient.gender == Some(Gender::Other) {
        scope.flag("Gender", &UNKNOWN_CODE, "CHMED16A has only the genders 1 and 2");
    }
    for (index, id) in sound(&patient.ids) {
        let mut scope = scope.item("Ids", index, &id.extra);
        scope.require(&[("Type", id.kind.is_some()), ("Val", id.value.is_some())]);
        if id.kind == Some(PatientIdKind::Local) {
            scope.flag("Type", &UNLISTED_CODE, "2 is not a listed kind of identifier; it is read as a local one");
        }
    }
    if let Some(data) = &patient.medical_data {
        medical_data(data, scope.child("Med", &data.extra));
    }
    private_fields(&patient.private_fields, &mut scope);
}

fn medical_data(data: &MedicalData, mut scope: Scope<'_>) {
    if sound(&data.risks).any(|(_, category)| category.risks.contains(&PREGNANCY)) {
        scope.require_when(&[("DLstMen", data.last_menstruation.is_some())], "by one of the listed risks");
    }
    scope.gestation("ToG", data.gestation.as_deref());
    for (index, category) in sound(&data.risks) {
        scope.item("Rc", index, &category.extra).risks(["Id", "R"], category.kind, &category.risks);
    }
    for (index, measurement) in sound(&data.measurements) {
        let mut scope = scope.item("Meas", index, &measurement.extra);
        scope.require(&[
            ("Type", measurement.kind.is_some()),
            ("Val", measurement.value.is_some()),
            ("Unit", measurement.unit.is_some()),
        ]);
        let is_measured =
            |text: &str| text.replacen(',', ".", 1).parse::<Amount>().is_ok_and(|number| !number.is_zero());
        scope.form("Val", measurement.value.as_deref(), "a number above 0", is_measured);
        if measurement
            .kind
            .zip(measurement.unit)
            .is_some_and(|(kind, unit)| (kind == MeasurementKind::Weight) != (unit == MeasurementUnit::Kilogram))
        {
            scope.flag(
                "Unit",
                &rules::NOT_ALLOWED_HERE,
                "a weight is in kilograms (2), and a height in centimetres (1)",
            );
        }
    }
    private_fields(&data.private_fields, &mut scope);
}

fn medicament(medicament: &Medicament, kind: MedicationKind, mut scope: Scope<'_>) {
    scope.product(["Id", "IdType"], medicament.id.as_deref(), medicament.id_kind);
    let is_prescription = kind == MedicationKind::Prescription;
    if is_prescription && medicament.id_kind == Some(IdKind::ProductNumber) {
        scope.flag("IdType", &rules::NOT_ALLOWED_HERE, "a prescription cannot name a product number");
    }
    if is_prescription {
        scope.above_zero("NbPack", medicament.packs);
    }
    scope.gln("PrscbBy", medicament.prescriber.as_deref().filter(|given| is_digits(given)));
    if kind != MedicationKind::Plan && medicament.posologies.len() > 1 {
        scope.flag("Pos", &rules::NOT_ALLOWED_HERE, "only a plan has several posologies for one medicament");
    }
    scope.require_when(&[("AutoMed", is_prescription || medicament.self_medication.is_some())], "in a plan");
    scope.require_when(&[("Unit", medicament.posologies.is_empty() || medicament.unit.is_some())], "beside a posology");
    for (index, posology) in sound(&medicament.posologies) {
        let mut scope = scope.item("Pos", index, &posology.extra);
        scope.require_when(&[("DtFrom", is_prescription || posology.bounds.start.is_some())], "in a plan");
        if is_prescription {
            scope.unused(&[("TT", !posology.taking_times.is_empty()), ("InRes", posology.is_reserve())], true);
        }
    }
    dosing(medicament, &mut scope);
    private_fields(&medicament.private_fields, &mut scope);
}

fn dosing(medicament: &Medicament, scope: &mut Scope<'_>) {
    if let Some(code) = medicament.unit_code().filter(|code| Measure::from_swiss_code(code).is_none()) {
        scope.flag("Unit", &UNLISTED_CODE, format!("\"{code}\" is not a listed unit and is printed as given"));
    }
    if let Some(code) = medicament.route.as_deref().filter(|code| !is_listed_route(code)) {
        scope.flag("Roa", &UNLISTED_CODE, format!("\"{code}\" is not a listed route"));
    }
    encoded_twice(
        scope,
        &[("AppInstr", &medicament.instruction), ("TkgRsn", &medicament.reason), ("Id", &medicament.id)],
    );
    for (index, posology) in sound(&medicament.posologies) {
        let mut scope = scope.item("Pos", index, &posology.extra);
        let has_daily_dose = posology.doses.iter().any(|dose| !dose.is_zero());
        if has_daily_dose && sound(&posology.taking_times).next().is_some() {
            scope.flag("D", &rules::DOSES_OVERRIDDEN, "`D` is ignored, because `TT` is given");
        } else if let Some(seconds) = posology.cycle.filter(|seconds| has_daily_dose && ![0, 86_400].contains(seconds))
        {
            let message =
                format!("the cycle of {} is ignored, and `D` is read as every day", Span::from_seconds(seconds.into()));
            scope.flag("CyDu", &rules::CYCLE_BESIDE_DAILY, message);
        }
        for (index, time) in sound(&posology.taking_times) {
            let mut scope = scope.item("TT", index, &time.extra);
            if posology.is_reserve() {
                scope.require_when(&[("A", time.amount.or(time.dose).is_some())], "in reserve");
            } else {
                scope.require_when(&[("DoFrom", time.dose.is_some())], "outside reserve");
            }
        }
    }
}

fn encoded_twice(scope: &mut Scope<'_>, texts: &[(&str, &Option<String>)]) {
    for (key, _) in texts.iter().filter(|(_, text)| text.as_ref().is_some_and(|text| mended(text) != *text)) {
        scope.flag(key, &rules::ENCODED_TWICE, format!("`{key}` was encoded more than once"));
    }
}

fn private_fields(fields: &[PrivateField], scope: &mut Scope<'_>) {
    for (index, field) in fields.iter().enumerate() {
        let mut scope = scope.item("PFields", index, &field.extra);
        scope.require(&[("Nm", field.name.is_some())]);
        private_fields(&field.private_fields, &mut scope);
    }
}
