use std::fmt;

use super::{Code, Term};
use crate::{Amount, Extent, Span, codes::Measure};

impl Dose {
    /// Its one quantity, or its two ends.
    pub fn quantities_mut(&mut self) -> impl Iterator<Item = &mut Quantity> {
        let ends = match self {
            Self::Ramp { from: low, to: high } | Self::Amount(Extent::Between(low, high)) => [Some(low), Some(high)],
            Self::Amount(
                Extent::Exactly(one)
                | Extent::UpTo(one)
                | Extent::AtLeast(one)
                | Extent::Below(one)
                | Extent::Above(one),
            ) => [Some(one), None],
        };
        ends.into_iter().flatten()
    }
}

/// The unit of a quantity.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unit {
    /// What it is, where that is known: the milligram of mg/kg.
    pub measure: Option<Measure>,
    /// What the measure is divided by: the kilogram of mg/kg.
    pub per: Vec<Measure>,
    /// The source's own word for it.
    pub label: Option<String>,
    /// The source's code, where it is in no list that we know.
    pub code: Option<Box<Code>>,
}

impl Unit {
    /// A unit that is known only by its label.
    pub fn labelled(label: &str) -> Self {
        Self { label: Some(label.to_owned()), ..Self::default() }
    }

    /// The unit with this eMediplan code. An unlisted code is its own label, and may spell a known unit out.
    pub fn from_swiss_code(code: &str) -> Self {
        match Measure::from_swiss_code(code) {
            Some(measure) => measure.into(),
            // "a", "d" and "s" are units of time in UCUM, but anything in a plan.
            None if code.trim().len() < 2 => Self::labelled(code),
            None => {
                let measure = Measure::from_label(code);
                let unlisted = measure.map(|_| Box::new(Code { system: None, code: code.to_owned() }));
                Self { measure, code: unlisted, ..Self::labelled(code) }
            }
        }
    }

    /// The word that a plan has in place of the code of a known unit. It is written back as it came.
    pub fn spelled_out(&self) -> Option<&str> {
        let code = self.code.as_ref().filter(|code| code.system.is_none() && self.measure.is_some())?;
        Some(&code.code)
    }

    /// The label, or else the code, as given.
    pub fn as_given(&self) -> Option<&str> {
        self.label.as_deref().or(self.code.as_ref().map(|code| code.code.as_str()))
    }

    /// Whether both are the same unit, however they are labelled.
    pub fn is_same(&self, other: &Self) -> bool {
        let measure = |unit: &Self| {
            let measure = unit.measure.or_else(|| Measure::from_label(unit.label.as_deref()?))?;
            Some(if measure == Measure::UnitE { Measure::Unit } else { measure })
        };
        match (measure(self), measure(other), &self.code, &other.code) {
            (None, None, Some(a), Some(b)) => a == b,
            (None, None, ..) => self.as_given() == other.as_given(),
            (a, b, ..) => a == b && self.per == other.per,
        }
    }
}

impl From<Measure> for Unit {
    fn from(measure: Measure) -> Self {
        Self { measure: Some(measure), ..Self::default() }
    }
}

/// An English name, for messages.
impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.measure.map(Measure::name).or(self.as_given()).unwrap_or_default())?;
        self.per.iter().try_for_each(|per| write!(f, "/{}", per.name()))
    }
}

/// An amount of something.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quantity {
    /// How much.
    pub amount: Amount,
    /// Of what; `None` where the input names no unit.
    pub unit: Option<Unit>,
}

impl Quantity {
    /// Whether both have the same unit, or both none.
    pub fn has_unit_of(&self, other: &Self) -> bool {
        match (&self.unit, &other.unit) {
            (Some(a), Some(b)) => a.is_same(b),
            (a, b) => a.is_none() && b.is_none(),
        }
    }

    /// The amount in the unit of `other`. Grams become milligrams, but milligrams never tablets.
    pub fn in_unit_of(&self, other: &Self) -> Option<Amount> {
        if self.has_unit_of(other) {
            return Some(self.amount);
        }
        let (from, to) = (self.unit.as_ref()?, other.unit.as_ref()?);
        let ((base, size), (other_base, other_size)) = (from.measure?.in_base_unit(), to.measure?.in_base_unit());
        let factor =
            size.decimal().checked_div(other_size.decimal()).filter(|_| base == other_base && from.per == to.per)?;
        Some(self.amount.checked_mul(Amount::new(factor)?)?.normalized())
    }
}

/// English, for messages.
impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.amount.normalized().fmt(f)?;
        self.unit.iter().try_for_each(|unit| write!(f, " {unit}"))
    }
}

/// How much is given in one administration.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Dose {
    /// A fixed amount, or a range to choose from.
    Amount(Extent<Quantity>),
    /// An amount that changes steadily over the component's duration.
    Ramp {
        /// At the start.
        from: Quantity,
        /// At the end.
        to: Quantity,
    },
}

impl Dose {
    /// The quantity, where it is fixed.
    pub fn exact(&self) -> Option<&Quantity> {
        match self {
            Self::Amount(extent) => extent.exact(),
            Self::Ramp { .. } => None,
        }
    }

    /// The least that is named.
    pub fn least(&self) -> Option<&Quantity> {
        match self {
            Self::Amount(extent) => extent.low(),
            Self::Ramp { from, to } => {
                Some(if to.in_unit_of(from).is_some_and(|end| end < from.amount) { to } else { from })
            }
        }
    }

    /// The most that is named; `None` for a range with no top.
    pub fn most(&self) -> Option<&Quantity> {
        match self {
            Self::Amount(extent) => extent.high(),
            Self::Ramp { from, to } => Some(if self.least() == Some(from) { to } else { from }),
        }
    }

    /// The quantity that is named last, which gives the unit.
    pub fn last(&self) -> &Quantity {
        match self {
            Self::Amount(extent) => extent.last(),
            Self::Ramp { to, .. } => to,
        }
    }
}

impl From<Quantity> for Dose {
    fn from(quantity: Quantity) -> Self {
        Self::Amount(Extent::Exactly(quantity))
    }
}

/// An amount in relation to something.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ratio {
    /// The amount.
    pub amount: Quantity,
    /// What it is in relation to.
    pub per: Per,
}

/// The denominator of a ratio.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Per {
    /// A length of time.
    Time(Span),
    /// Something else, such as body weight.
    Other(Quantity),
}

/// How fast a dose is given.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rate {
    /// 100 ml in 2 hours.
    Ratio(Ratio),
    /// 50 ml/h, or a range of that.
    Flow(Extent<Quantity>),
}

/// A second statement of the same dose, such as the one it was calculated from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Restatement {
    /// What kind of statement it is.
    pub kind: Option<Term>,
    /// Its dose.
    pub dose: Option<Dose>,
    /// Its rate.
    pub rate: Option<Rate>,
}

/// What must not be exceeded.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// In a length of time.
    pub per_period: Vec<Ratio>,
    /// In one administration.
    pub per_dose: Option<Quantity>,
    /// In the patient's life.
    pub per_lifetime: Option<Quantity>,
}

impl Limits {
    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.per_period.is_empty() && self.per_dose.is_none() && self.per_lifetime.is_none()
    }
}
