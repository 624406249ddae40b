//! The JSON shapes that every front end shares.

use chmed_model::{
    Item,
    json::{Member, Value},
};

use crate::Findings;

/// A result that the `chmed` command can give as JSON. Each also implements `Serialize`, for `serde_json`.
pub trait Report {
    /// The JSON object without its `diagnostics`.
    fn fields(&self) -> Value;

    /// What reading and this work have found.
    fn findings(&self) -> &Findings;

    /// False where a part is broken or could not be worked out. That part is marked, and the rest holds.
    fn is_complete(&self) -> bool;

    /// The JSON object.
    fn to_value(&self) -> Value {
        let mut object = self.fields();
        if let Some(members) = object.members_mut() {
            members.push(Member::new("diagnostics", self.findings().to_value()));
        }
        object
    }
}

/// A listing, a picture or a file, with the findings.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Made<T> {
    /// What was made.
    pub value: T,
    /// What reading and making it have found.
    pub findings: Findings,
    /// False where a broken item is marked in it.
    pub is_complete: bool,
}

macro_rules! serialize_as_report {
    ($report:ty) => {
        impl serde::Serialize for $report {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serde::Serialize::serialize(&crate::Report::to_value(self), serializer)
            }
        }
    };
}
pub(crate) use serialize_as_report;

/// An object that keeps its `null`s and empty lists.
#[doc(hidden)]
pub fn object<const N: usize>(members: [(&str, Value); N]) -> Value {
    let mut all = Vec::with_capacity(N + 2);
    all.extend(members.map(|(key, value)| Member::new(key, value)));
    all.into()
}

/// The codes of the rules that mark the items.
pub(crate) fn doubt_codes<'a>(items: impl IntoIterator<Item = &'a Item>) -> Vec<&'static str> {
    let mut codes: Vec<_> = items.into_iter().flat_map(|item| &item.doubts).map(|rule| rule.code).collect();
    codes.sort_unstable();
    codes.dedup();
    codes
}

pub(crate) fn patient(item: &Item) -> Value {
    item.patient.as_ref().map(|patient| patient.label.as_str()).into()
}

/// The eMediplan code where there is one, and else the unit's English name or its label.
pub(crate) fn unit_code(unit: &chmed_model::regimen::Unit) -> String {
    let code = unit.measure.filter(|_| unit.per.is_empty()).and_then(|measure| measure.swiss_code());
    code.map_or_else(|| unit.to_string(), str::to_owned)
}

/// `amount` and `unit`, or `null`.
pub(crate) fn quantity(quantity: Option<&chmed_model::regimen::Quantity>) -> Value {
    let describe = |own: &chmed_model::regimen::Quantity| {
        object([("amount", own.amount.into()), ("unit", own.unit.as_ref().map(unit_code).into())])
    };
    quantity.map(describe).into()
}
