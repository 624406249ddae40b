//! The code lists: units, routes, methods, events of the day, and standard instructions.

mod advice;
mod event;
mod measure;
mod route;
mod unit_words;

pub use advice::{Advice, BetweenMeals, Meal, Shorthand};
pub use event::{DaySegment, Event};
pub use measure::Measure;
pub use route::{Method, Route};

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

/// Defines an enum as `Variant = code, "English name";`.
macro_rules! code_list {
    ($($(#[$meta:meta])* pub enum $list:ident: $code_type:ty { $($variant:ident = $code:literal, $name:literal;)* })*) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum $list {
            $(#[doc = concat!("`", stringify!($code), "`: ", $name)] $variant,)*
        }

        impl $list {
            /// Every value.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its code.
            pub const fn code(self) -> $code_type {
                match self {
                    $(Self::$variant => $code,)*
                }
            }

            /// Its English name, for messages and displays.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// The value with this code.
            #[allow(dead_code, reason = "private lists are read through `ALL`")]
            pub fn from_code<C>(code: C) -> Option<Self>
            where
                $code_type: PartialEq<C>,
            {
                Self::ALL.iter().copied().find(|value| value.code() == code)
            }
        }
    )*};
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

pub(crate) use {code_list, numbered_wire};
