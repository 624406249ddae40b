//! The code lists: units, routes, methods, events of the day, and standard instructions.

mod advice;
mod event;
mod measure;
mod risk;
mod route;
mod site;
mod unit_words;

pub use advice::{Advice, BetweenMeals, Meal, Shorthand};
pub use event::{DaySegment, Event};
pub use measure::Measure;
pub use risk::{RiskKind, RiskNames, risk_names};
pub use route::{Method, Route};
pub use site::Site;

/// The URIs of code systems.
pub mod system {
    /// UCUM, the units of measure.
    pub const UCUM: &str = "http://unitsofmeasure.org";
    /// SNOMED CT.
    pub const SNOMED: &str = "http://snomed.info/sct";
    /// The EDQM Standard Terms, for routes.
    pub const EDQM: &str = "urn:oid:0.4.0.127.0.16.1.1.2.1";
    /// The other name of the EDQM Standard Terms.
    pub const EDQM_URL: &str = "http://standardterms.edqm.eu";
    /// The eMediplan units.
    pub const SWISS_UNITS: &str = "http://chmed.emediplan.ch/fhir/CodeSystem/chmed-codesystem-cdtyp9";
    /// The eMediplan methods.
    pub const SWISS_METHODS: &str = "http://chmed.emediplan.ch/fhir/CodeSystem/chmed-codesystem-cdtyp62";
}

/// Makes numbered code lists readable and writable; the text names the list in a message.
macro_rules! numbered_wire {
    ($($list:ty, $what:literal;)*) => {$(
        impl $crate::wire::Wire for $list {
            fn read(node: $crate::wire::Node<'_>) -> Option<Self> {
                node.choice($what, Self::ALL.iter().map(|value| (value.code(), value.name(), *value)))
            }

            fn to_value(&self) -> $crate::json::Value {
                self.code().into()
            }
        }
    )*};
}

pub(crate) use numbered_wire;

pub(crate) use crate::values::code_list;
