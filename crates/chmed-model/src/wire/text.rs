use super::{Node, Report, Wire};
use crate::{Error, Outcome, json, place};

/// Reads a type from JSON text, and fails on any error.
pub fn parse<T: Wire>(text: &str) -> Result<T, Error> {
    let outcome = read_with(text, |root| {
        let report = Report::default();
        let value = T::read(Node::new(root, "", &report));
        report.conclude(value)
    })?;
    Ok(outcome.without_errors()?.value)
}

/// Parses JSON text, reads the tree with `read`, and gives every finding its line and column.
pub fn read_with<T>(
    text: &str,
    read: impl FnOnce(&json::Value) -> Result<Outcome<T>, Error>,
) -> Result<Outcome<T>, Error> {
    let root = json::parse(text)?;
    let placed = |mut diagnostics: Vec<_>| {
        place(&mut diagnostics, text, Some(&root));
        diagnostics
    };
    match read(&root) {
        Ok(Outcome { value, diagnostics }) => Ok(Outcome { value, diagnostics: placed(diagnostics) }),
        Err(error) => Err(placed(error.into_diagnostics()).into()),
    }
}

/// Gives [`Wire`] types `FromStr`, `Display` as JSON, and serde's traits.
#[doc(hidden)]
#[macro_export]
macro_rules! json_text {
    ($($type:ty),*) => {$(
        impl ::std::str::FromStr for $type {
            type Err = $crate::Error;

            fn from_str(text: &str) -> Result<Self, $crate::Error> {
                $crate::wire::parse(text)
            }
        }

        /// JSON; indented with `{:#}`.
        impl ::std::fmt::Display for $type {
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                ::std::fmt::Display::fmt(&$crate::wire::Wire::to_value(self), f)
            }
        }

        impl ::serde::Serialize for $type {
            fn serialize<S: ::serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                ::serde::Serialize::serialize(&$crate::wire::Wire::to_value(self), serializer)
            }
        }

        impl<'de> ::serde::Deserialize<'de> for $type {
            fn deserialize<D: ::serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let value: $crate::json::Value = ::serde::Deserialize::deserialize(deserializer)?;
                value.to_string().parse().map_err(::serde::de::Error::custom)
            }
        }
    )*};
}
