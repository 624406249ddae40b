use chmed_fhir::Version;
use chmed_model::{chmed16a, chmed23a, json::Value, transmission::Release};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// The Swiss eMediplan of 2023
    Chmed23a,
    /// The Swiss eMediplan of 2016
    Chmed16a,
    /// FHIR STU3
    FhirStu3,
    /// FHIR R4 and R4B
    FhirR4,
    /// FHIR R5
    FhirR5,
    /// FHIR R6, ballot 1
    FhirR6,
    /// Polish e-Recepta dosing schemes
    Erecepta,
}

impl Format {
    pub const ALL: [Self; 7] =
        [Self::Chmed23a, Self::Chmed16a, Self::FhirStu3, Self::FhirR4, Self::FhirR5, Self::FhirR6, Self::Erecepta];

    pub fn name(self) -> &'static str {
        ["chmed23a", "chmed16a", "fhir-stu3", "fhir-r4", "fhir-r5", "fhir-r6", "erecepta"][self as usize]
    }

    pub fn version(self) -> Option<Version> {
        match self {
            Self::FhirStu3 => Some(Version::Stu3),
            Self::FhirR4 => Some(Version::R4),
            Self::FhirR5 => Some(Version::R5),
            Self::FhirR6 => Some(Version::R6),
            Self::Chmed23a | Self::Chmed16a | Self::Erecepta => None,
        }
    }

    pub fn release(self) -> Option<Release> {
        match self {
            Self::Chmed23a => Some(Release::Chmed23a),
            Self::Chmed16a => Some(Release::Chmed16a),
            _ => None,
        }
    }

    /// The family that the keys belong to. The FHIR version is found later, so any FHIR is R4 here.
    pub fn detect(root: &Value) -> Option<Self> {
        let first = root.items().first().unwrap_or(root);
        let is_dosage =
            first.get("po").is_none() && ["timing", "doseAndRate"].iter().any(|key| first.get(key).is_some());
        Some(match root {
            _ if root.get("resourceType").is_some() => Self::FhirR4,
            _ if root.get("po").is_some() || root.get("meds").is_some() => Self::Chmed23a,
            _ if chmed_erecepta::Document::recognises(root) => Self::Erecepta,
            _ if is_dosage || root.get("dosage").is_some() => Self::FhirR4,
            _ if chmed16a::Document::recognises(root) => Self::Chmed16a,
            _ if chmed23a::Document::recognises(root) => Self::Chmed23a,
            _ if chmed_fhir::Document::recognises(root) => Self::FhirR4,
            _ => return None,
        })
    }
}
