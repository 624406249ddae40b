use std::{fmt, str::FromStr};

use chmed_model::{InvalidValue, chmed16a, chmed23a, json::Value, transmission::Release};
use chmed_parse::Language::{English, French, German, Italian, Polish};

/// A format that is read and written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// The Swiss eMediplan of 2023.
    Chmed23a,
    /// The Swiss eMediplan of 2016.
    Chmed16a,
    /// FHIR STU3.
    FhirStu3,
    /// FHIR R4 and R4B.
    FhirR4,
    /// FHIR R5.
    FhirR5,
    /// FHIR R6, ballot 1.
    FhirR6,
    /// Polish e-Recepta dosing schemes.
    Erecepta,
    /// One dosage as people type it. It is never detected.
    Text(chmed_parse::Language),
    /// A medication card or a prescription of CH EMED 6.0.0. It is read as the FHIR R4 that it is.
    ChEmed,
}

impl Format {
    /// Every format, also those whose feature is off.
    pub const ALL: &[Self] = &[
        Self::Chmed23a,
        Self::Chmed16a,
        Self::FhirStu3,
        Self::FhirR4,
        Self::FhirR5,
        Self::FhirR6,
        Self::ChEmed,
        Self::Erecepta,
        Self::Text(German),
        Self::Text(French),
        Self::Text(Italian),
        Self::Text(English),
        Self::Text(Polish),
    ];

    /// Its stable name, such as `fhir-r4`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Chmed23a => "chmed23a",
            Self::Chmed16a => "chmed16a",
            Self::FhirStu3 => "fhir-stu3",
            Self::FhirR4 => "fhir-r4",
            Self::FhirR5 => "fhir-r5",
            Self::FhirR6 => "fhir-r6",
            Self::ChEmed => "ch-emed",
            Self::Erecepta => "erecepta",
            Self::Text(German) => "text-de",
            Self::Text(French) => "text-fr",
            Self::Text(Italian) => "text-it",
            Self::Text(English) => "text-en",
            Self::Text(Polish) => "text-pl",
            Self::Text(_) => "text",
        }
    }

    /// What it is, in a few English words.
    pub const fn description(self) -> &'static str {
        match self {
            Self::Chmed23a => "The Swiss eMediplan of 2023",
            Self::Chmed16a => "The Swiss eMediplan of 2016",
            Self::FhirStu3 => "FHIR STU3",
            Self::FhirR4 => "FHIR R4 and R4B",
            Self::FhirR5 => "FHIR R5",
            Self::FhirR6 => "FHIR R6, ballot 1",
            Self::ChEmed => "A medication card or prescription of CH EMED 6.0.0",
            Self::Erecepta => "Polish e-Recepta dosing schemes",
            Self::Text(_) => "A dosage in words",
        }
    }

    /// Whether it is a version of FHIR.
    pub const fn is_fhir(self) -> bool {
        matches!(self, Self::FhirStu3 | Self::FhirR4 | Self::FhirR5 | Self::FhirR6 | Self::ChEmed)
    }

    /// Whether data that it requires can be supplied by a pointer: into an eMediplan, or for CH EMED into ChMed23A.
    pub const fn takes_settings(self) -> bool {
        self.is_emediplan() || matches!(self, Self::ChEmed)
    }

    /// Whether it is an eMediplan, and so has a QR string.
    pub const fn is_emediplan(self) -> bool {
        self.release().is_some()
    }

    #[cfg(feature = "fhir")]
    pub(crate) fn version(self) -> Option<chmed_fhir::Version> {
        use chmed_fhir::Version;
        match self {
            Self::FhirStu3 => Some(Version::Stu3),
            Self::FhirR4 | Self::ChEmed => Some(Version::R4),
            Self::FhirR5 => Some(Version::R5),
            Self::FhirR6 => Some(Version::R6),
            _ => None,
        }
    }

    pub(crate) const fn release(self) -> Option<Release> {
        match self {
            Self::Chmed23a => Some(Release::Chmed23a),
            Self::Chmed16a => Some(Release::Chmed16a),
            _ => None,
        }
    }

    /// The message for a format that this build leaves out.
    pub(crate) fn left_out(self) -> String {
        let features = match self {
            Self::ChEmed => "the features `fhir` and `print` (in JavaScript, the entry chmed/paper)",
            Self::Erecepta => "the feature `erecepta`",
            _ => "the feature `fhir`",
        };
        format!("{self} needs {features}, which this build of chmed lacks")
    }

    /// The family that the keys belong to. The FHIR version is found later, so any FHIR is R4 here.
    pub(crate) fn detect(root: &Value) -> Option<Self> {
        if root.get("resourceType").is_some() {
            return Some(Self::FhirR4);
        }
        if root.get("po").is_some() || root.get("meds").is_some() {
            return Some(Self::Chmed23a);
        }
        #[cfg(feature = "erecepta")]
        if chmed_erecepta::Document::recognises(root) {
            return Some(Self::Erecepta);
        }
        if root.get("erecepta").is_some() {
            return Some(Self::Erecepta);
        }
        let first = root.items().first().unwrap_or(root);
        let is_dosage =
            first.get("po").is_none() && ["timing", "doseAndRate"].iter().any(|key| first.get(key).is_some());
        if is_dosage || root.get("dosage").is_some() {
            return Some(Self::FhirR4);
        }
        if chmed16a::Document::recognises(root) {
            return Some(Self::Chmed16a);
        }
        if chmed23a::Document::recognises(root) {
            return Some(Self::Chmed23a);
        }
        #[cfg(feature = "fhir")]
        if chmed_fhir::Document::recognises(root) {
            return Some(Self::FhirR4);
        }
        None
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Format {
    type Err = InvalidValue;

    fn from_str(name: &str) -> Result<Self, InvalidValue> {
        let found = Self::ALL.iter().copied().find(|format| format.name() == name);
        found.ok_or(InvalidValue::expected("a format such as chmed23a, chmed16a, fhir-r4 or erecepta"))
    }
}
