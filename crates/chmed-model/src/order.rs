//! What a pharmacy needs to know beside the dosing.

use crate::{Amount, Span, codes::RiskKind, regimen::Quantity};

/// What is ordered or handed over, as far as the source says.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Order {
    /// The number of packs.
    pub packs: Option<Amount>,
    /// The amount, where it is not given in packs.
    pub quantity: Option<Quantity>,
    /// How often it may be dispensed again.
    pub repeats: Option<u32>,
    /// How long the order is valid.
    pub valid_for: Option<Span>,
    /// Whether the product must not be substituted.
    pub forbids_substitution: Option<bool>,
    /// The code under which Swiss insurers pay for it.
    pub indication_code: Option<String>,
    /// What one pack holds.
    pub pack_size: Option<Quantity>,
    /// The amount of its one active ingredient, and the amount of the product that holds it: 500 mg and 1 tablet.
    pub strength: Option<(Quantity, Quantity)>,
}

/// One risk of the patient. A part that the source gives but that cannot be read is `None`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Risk {
    /// Its category.
    pub kind: Option<RiskKind>,
    /// Its code. See [`risk_names`](crate::codes::risk_names).
    pub code: Option<u32>,
}

impl Risk {
    pub(crate) const UNREADABLE: Self = Self { kind: None, code: None };

    pub(crate) fn all_of(kind: Option<RiskKind>, codes: &[u32], has_unreadable: bool) -> impl Iterator<Item = Self> {
        codes.iter().copied().map(Some).chain(has_unreadable.then_some(None)).map(move |code| Self { kind, code })
    }
}

/// A recommendation of a polymedication check.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recommendation {
    /// Its number or description.
    pub id: Option<String>,
    /// Whether the patient agrees.
    pub is_agreed: Option<bool>,
    /// A remark.
    pub remark: Option<String>,
}
