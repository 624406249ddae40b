//! What the extensions of other guides mean.

use chmed_model::json::Value;

use crate::urls;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meaning<'a> {
    /// It changes no dose.
    Harmless,
    /// One that this crate writes into a dosage.
    Own,
    /// HL7's stand-in for the element of this name in another version.
    Backport(&'a str),
    PeriodOfUse,
    DurationOfUse,
    /// Words on which the start or the end depends.
    PeriodCondition,
    StopType,
    /// The length of a cycle, of which the dosages fill the first part.
    Cycle,
    LeastGap,
    RampEnd,
    Rendered,
    Issued,
    /// The identifier of the treatment that a resource belongs to.
    Treatment,
    /// A reference to the agreement that this one follows on.
    Follows,
    /// CH EMED's links, each with an identifier in its part `id`.
    TreatmentPlan,
    Prescription,
    Dispense,
    /// A reference from an advice to the changed resource.
    Changed,
    Unknown,
}

/// The elements of other versions that are read from an extension.
const BACKPORTED: [&str; 16] = [
    "adherence",
    "asNeeded",
    "asNeededFor",
    "basedOn",
    "doNotPerform",
    "effectiveDosePeriod",
    "intent",
    "maxDosePerPeriod",
    "notDone",
    "notGiven",
    "partOf",
    "renderedDosageInstruction",
    "status",
    "statusChanged",
    "taken",
    "recorded",
];

pub fn meaning(extension: &Value) -> Meaning<'_> {
    let url = extension["url"].as_str().unwrap_or_default();
    let Some((base, name)) = url.split_once("/StructureDefinition/") else { return Meaning::Unknown };
    let name = name.split_once('|').map_or(name, |(name, _)| name);
    match (base, name) {
        _ if url == urls::DOSE_TO => Meaning::RampEnd,
        _ if urls::UNDERSTOOD.contains(&url) => Meaning::Own,
        ("http://hl7.org/fhir", name) => hl7(name),
        ("http://hl7.org/fhir/3.0" | "http://hl7.org/fhir/4.0" | "http://hl7.org/fhir/5.0", name) => {
            let element = name.split_once('.').map(|(_, element)| element).filter(|key| BACKPORTED.contains(key));
            element.map_or(Meaning::Unknown, Meaning::Backport)
        }
        ("http://nictiz.nl/fhir", name) => dutch(name),
        ("http://fhir.ch/ig/ch-emed", name) => swiss(name),
        ("http://chmed20af.emediplan.ch/fhir", "chmed20af-dosequantityto") => Meaning::RampEnd,
        ("http://ig.fhir.de/igs/medication", "MindestabstandZwischenGaben") => Meaning::LeastGap,
        ("http://ig.fhir.de/igs/medication", "GeneratedDosageInstructionsMeta") => Meaning::Harmless,
        // Flags for billing, and the days on which a part of a prescription can be redeemed.
        ("https://fhir.kbv.de", name) if name.starts_with("KBV_EX_") => Meaning::Harmless,
        ("https://gematik.de/fhir/epa-medication", "multiple-prescription-extension") => Meaning::Harmless,
        _ => Meaning::Unknown,
    }
}

fn hl7(name: &str) -> Meaning<'static> {
    match name {
        "iso21090-PQ-translation"
        | "timing-exact"
        | "translation"
        | "data-absent-reason"
        | "iso21090-nullFlavor"
        | "rendering-style"
        | "rendering-xhtml"
        | "narrativeLink"
        | "textLink"
        | "coding-sctdescid" => Meaning::Harmless,
        _ => Meaning::Unknown,
    }
}

fn dutch(name: &str) -> Meaning<'static> {
    match name {
        "ext-TimeInterval.Period" | "ext-TimeInterval-Period" | "ext-PeriodOfUse" | "zib-Medication-PeriodOfUse" => {
            Meaning::PeriodOfUse
        }
        "ext-TimeInterval.Duration" | "ext-TimeInterval-Duration" | "zib-MedicationUse-Duration" => {
            Meaning::DurationOfUse
        }
        "ext-PeriodOfUse.Condition" => Meaning::PeriodCondition,
        "ext-StopType" | "zib-Medication-StopType" => Meaning::StopType,
        "ext-InstructionsForUse.RepeatPeriodCyclicalSchedule" | "zib-Medication-RepeatPeriodCyclicalSchedule" => {
            Meaning::Cycle
        }
        "ext-RenderedDosageInstruction" => Meaning::Rendered,
        "ext-RegistrationDateTime" | "zib-AdministrationAgreement-AuthoredOn" => Meaning::Issued,
        "ext-PharmaceuticalTreatment.Identifier" | "zib-Medication-MedicationTreatment" => Meaning::Treatment,
        "zib-MedicationAgreement-BasedOnAgreementOrUse"
        | "ext-MedicationAgreement.RelationMedicationUse"
        | "ext-RelationAdministrationAgreement" => Meaning::Follows,
        _ => Meaning::Unknown,
    }
}

fn swiss(name: &str) -> Meaning<'static> {
    match name.strip_prefix("ch-emed-ext-").unwrap_or_default() {
        "treatmentplan" => Meaning::TreatmentPlan,
        "prescription" => Meaning::Prescription,
        "dispense" => Meaning::Dispense,
        "medicationstatement-changed" | "medicationrequest-changed" => Meaning::Changed,
        _ => Meaning::Unknown,
    }
}

/// The extensions and modifier extensions of an element that have this meaning.
pub fn find<'a>(element: &'a Value, wanted: Meaning<'a>) -> impl Iterator<Item = &'a Value> {
    let all = element["extension"].items().iter().chain(element["modifierExtension"].items());
    all.filter(move |extension| meaning(extension) == wanted)
}

/// The `value[x]` of an extension, or `null`.
pub fn value(extension: &Value) -> &Value {
    let member = extension.members().iter().find(|member| member.key().starts_with("value"));
    member.map_or(&extension["value"], |member| &member.value)
}

/// An element, or the extension that stands in for it in this version, or `null`.
pub fn element<'a>(owner: &'a Value, key: &'a str) -> &'a Value {
    owner.get(key).or_else(|| find(owner, Meaning::Backport(key)).next().map(value)).unwrap_or(&owner[key])
}

/// Whether a modifier extension is one that is read where it stands.
pub fn is_understood_modifier(extension: &Value, is_on_dosage: bool) -> bool {
    match meaning(extension) {
        Meaning::LeastGap | Meaning::Backport("asNeeded" | "asNeededFor" | "maxDosePerPeriod") => is_on_dosage,
        Meaning::StopType | Meaning::Cycle => !is_on_dosage,
        Meaning::Backport("doNotPerform" | "taken" | "notDone" | "notGiven" | "adherence") => !is_on_dosage,
        _ => false,
    }
}

/// Whether it, or a part of it, holds a period, a timing or an amount.
pub fn holds_dosing(extension: &Value) -> bool {
    const KEYS: [&str; 7] =
        ["valuePeriod", "valueTiming", "valueDuration", "valueQuantity", "valueRange", "valueRatio", "valueDosage"];
    KEYS.iter().any(|key| extension.get(key).is_some()) || extension["extension"].items().iter().any(holds_dosing)
}
