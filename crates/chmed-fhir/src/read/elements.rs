//! What becomes of each element around a dosage. A test holds this table against the elements of every version.

use chmed_model::json::Value;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Use {
    /// It is read: as dosing, status, link, name or words.
    Read,
    /// It changes no dose.
    Harmless,
    /// It may change what is taken, and is not read.
    Warns,
}

use Use::{Harmless, Read, Warns};

/// For every resource. A modifier extension is read by the check of the structure.
const ANY: &str = "*";

const TABLE: &[(&str, Use, &str)] = &[
    (ANY, Read, "id meta language contained extension modifierExtension identifier status subject note"),
    (ANY, Warns, "implicitRules"),
    (ANY, Harmless, "text category encounter context supportingInformation eventHistory detectedIssue"),
    (
        "MedicationRequest",
        Read,
        "intent doNotPerform medicationCodeableConcept medicationReference medication authoredOn reasonCode reason \
         basedOn priorPrescription dosageInstruction renderedDosageInstruction effectiveDosePeriod",
    ),
    (
        "MedicationRequest",
        Harmless,
        "statusReason statusChanged priority reportedBoolean reportedReference reported informationSource requester \
         performer performerType recorder device reasonReference instantiatesCanonical instantiatesUri definition \
         groupIdentifier courseOfTherapyType insurance dispenseRequest substitution",
    ),
    (
        "MedicationStatement",
        Read,
        "basedOn partOf derivedFrom medicationCodeableConcept medicationReference medication effectiveDateTime \
         effectivePeriod effectiveTiming dateAsserted reasonCode reason dosage renderedDosageInstruction adherence taken",
    ),
    (
        "MedicationStatement",
        Harmless,
        "statusReason informationSource reasonReference reasonNotTaken relatedClinicalInformation",
    ),
    (
        "MedicationDispense",
        Read,
        "basedOn partOf authorizingPrescription medicationCodeableConcept medicationReference medication whenPrepared \
         whenHandedOver recorded dosageInstruction renderedDosageInstruction notDone",
    ),
    (
        "MedicationDispense",
        Harmless,
        "statusReasonCodeableConcept statusReasonReference statusChanged notPerformedReason notDoneReasonCodeableConcept \
         notDoneReasonReference performer location type quantity daysSupply destination receiver substitution",
    ),
    (
        "MedicationAdministration",
        Read,
        "medicationCodeableConcept medicationReference medication effectiveDateTime effectivePeriod occurenceDateTime \
         occurencePeriod recorded reasonCode reason dosage notGiven",
    ),
    ("MedicationAdministration", Warns, "occurenceTiming isSubPotent"),
    // A dose that was given is never scheduled, so its links cannot double one.
    (
        "MedicationAdministration",
        Harmless,
        "instantiates definition partOf basedOn request prescription statusReason performer reasonReference device \
         subPotentReason reasonNotGiven",
    ),
    ("Medication", Read, "code ingredient"),
    (
        "Medication",
        Harmless,
        "manufacturer marketingAuthorizationHolder form doseForm amount totalVolume batch definition isBrand \
         isOverTheCounter package image",
    ),
    ("ActivityDefinition", Read, "doNotPerform productReference productCodeableConcept dosage"),
    (
        "ActivityDefinition",
        Warns,
        "timingTiming timingDateTime timingAge timingPeriod timingRange timingDuration asNeededBoolean \
         asNeededCodeableConcept transform",
    ),
    (
        "ActivityDefinition",
        Harmless,
        "url version versionAlgorithmString versionAlgorithmCoding name title subtitle experimental \
         subjectCodeableConcept subjectReference subjectCanonical date publisher contact description useContext \
         jurisdiction purpose usage copyright copyrightLabel approvalDate lastReviewDate effectivePeriod topic author \
         editor reviewer endorser contributor relatedArtifact library kind profile code intent priority location \
         participant quantity bodySite specimenRequirement observationRequirement observationResultRequirement dynamicValue",
    ),
    ("List", Read, "entry"),
    ("List", Harmless, "mode title code date source orderedBy emptyReason"),
    ("ListEntry", Read, "flag deleted item"),
    ("ListEntry", Harmless, "date"),
    ("Composition", Read, "type date"),
    (
        "Composition",
        Harmless,
        "url version useContext name class author title confidentiality attester custodian relatesTo event section",
    ),
];

fn use_of(kind: &str, key: &str) -> Option<Use> {
    let mut rows = TABLE.iter().filter(|(owner, ..)| *owner == kind || *owner == ANY);
    rows.find(|(.., keys)| keys.split(' ').any(|known| known == key)).map(|(_, how, _)| *how)
}

/// The keys of a resource that may change what is taken, and are not read.
pub fn unread(resource: &Value) -> impl Iterator<Item = &'static str> {
    let kind = resource["resourceType"].as_str().unwrap_or_default();
    let rows = TABLE.iter().filter(move |(owner, how, _)| *how == Warns && (*owner == kind || *owner == ANY));
    let is_given = move |key: &&str| resource.get(key).is_some_and(|value| value.as_bool() != Some(false));
    rows.flat_map(|(.., keys)| keys.split(' ')).filter(is_given)
}

/// Whether the items hold what this element of a resource says.
pub fn is_read(kind: &str, key: &str) -> bool {
    use_of(kind, key) == Some(Read)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Version;

    fn elements(kind: &str) -> Vec<&'static str> {
        let types = Version::BY_PREFERENCE.into_iter().filter_map(|version| version.type_named(kind));
        types.flat_map(|found| found.elements().iter().map(|element| element.key)).collect()
    }

    #[test]
    fn every_element_of_every_version_has_one_use() {
        for (kind, ..) in TABLE.iter().filter(|(kind, ..)| *kind != ANY) {
            let rows = || TABLE.iter().filter(|(owner, ..)| owner == kind || *owner == ANY);
            for key in elements(kind) {
                let uses = rows().filter(|(.., keys)| keys.split(' ').any(|known| known == key)).count();
                assert_eq!(uses, 1, "{kind}.{key}");
            }
        }
    }

    #[test]
    fn the_table_names_no_element_that_no_version_has() {
        for (kind, _, keys) in TABLE.iter().filter(|(kind, ..)| *kind != ANY) {
            for key in keys.split(' ') {
                assert!(elements(kind).contains(&key), "{kind}.{key}");
            }
        }
    }
}
