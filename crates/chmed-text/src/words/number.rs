//! Numbers that are safe to read: 0.5 and never .5, 1 and never 1.0, and no separator between thousands.

use chmed_model::{Amount, Decimal, codes::Measure, regimen::Unit};

use compact_str::{ToCompactString, format_compact};

use super::{Text, Voice};
use crate::catalog::Arg;

/// A number as it is printed, and what grammar needs to know about it.
pub(crate) struct Figure {
    pub text: Text,
    pub count: Arg<'static>,
    /// A fraction sign alone, as in "½ tablet".
    pub is_part: bool,
}

/// In thousandths. Only thirds cannot be written exactly, so only they have a tolerance.
const FRACTIONS: [(char, i64, i64); 6] =
    [('½', 500, 500), ('¼', 250, 250), ('¾', 750, 750), ('⅛', 125, 125), ('⅓', 333, 334), ('⅔', 666, 667)];

impl Voice<'_> {
    pub fn number(&self, amount: Amount) -> Figure {
        if let Some(whole) = amount.whole() {
            return Figure { text: whole.to_compact_string(), count: whole_count(whole), is_part: false };
        }
        let mut text = amount.normalized().to_compact_string();
        if let Some(point) = text.find('.') {
            text.replace_range(point..=point, &self.punctuation.decimal);
        }
        Figure { text, count: plural_count(amount), is_part: false }
    }

    /// Things that are counted take fraction signs. An amount with no unit could be milligrams, so it takes none.
    pub fn figure(&self, amount: Amount, unit: Option<&Unit>) -> Figure {
        let is_counted = unit.is_some_and(|unit| unit.per.is_empty() && unit.measure.is_some_and(Measure::is_counted));
        let value = amount.decimal();
        if !is_counted || self.is_clinical() || value.is_integer() {
            return self.number(amount);
        }
        let (whole, part) = (value.trunc(), value.fract());
        let sign =
            FRACTIONS.iter().find(|(_, low, high)| (Decimal::new(*low, 3)..=Decimal::new(*high, 3)).contains(&part));
        match sign {
            Some((sign, ..)) if whole.is_zero() => {
                Figure { text: sign.to_compact_string(), count: plural_count(amount), is_part: true }
            }
            Some((sign, low, high)) if self.punctuation.mixed_fractions || low != high => Figure {
                text: format_compact!("{}{sign}", whole.normalize()),
                count: plural_count(amount),
                is_part: false,
            },
            _ => self.number(amount),
        }
    }
}

fn whole_count(whole: u64) -> Arg<'static> {
    u32::try_from(if whole < 1000 { whole } else { 1000 + whole % 1000 }).unwrap_or_default().into()
}

/// At least two digits.
pub(super) fn padded(number: u32) -> Text {
    Text::const_new(if number < 10 { "0" } else { "" }) + &number.to_compact_string()
}

/// A small number with the same plural category, since Fluent computes with floats.
pub(crate) fn plural_count(amount: Amount) -> Arg<'static> {
    if let Some(whole) = amount.whole() {
        return whole_count(whole);
    }
    let value = amount.decimal();
    let thousand = Decimal::ONE_THOUSAND;
    let small = if value < thousand { value.trunc() } else { thousand + value.trunc() % thousand };
    let whole = u32::try_from(small).unwrap_or_default();
    Arg::Halves(2 * whole + u32::from(!value.is_integer()))
}
