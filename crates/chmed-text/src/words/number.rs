//! Numbers that are safe to read: 0.5 and never .5, 1 and never 1.0, and thousands grouped from five digits on.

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
    /// The whole number before a half: 0 for ½, and 1 for 1½.
    pub before_half: Option<Amount>,
}

/// In thousandths. Only thirds cannot be written exactly, so only they have a tolerance.
const FRACTIONS: [(char, i64, i64); 6] =
    [('½', 500, 500), ('¼', 250, 250), ('¾', 750, 750), ('⅛', 125, 125), ('⅓', 333, 334), ('⅔', 666, 667)];

impl Voice<'_> {
    pub fn number(&self, amount: Amount) -> Figure {
        let mut text = match amount.whole() {
            Some(whole) => whole.to_compact_string(),
            None => amount.normalized().to_compact_string(),
        };
        let digits = text.find('.').unwrap_or(text.len());
        if digits < text.len() {
            text.replace_range(digits..=digits, &self.punctuation.decimal);
        }
        if digits > 4 && !self.repeats_source() {
            for at in (1..=(digits - 1) / 3).map(|group| digits - 3 * group) {
                text.insert_str(at, &self.punctuation.thousands);
            }
        }
        Figure { text, count: plural_count(amount), is_part: false, before_half: None }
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
        let text = match sign {
            Some((sign, ..)) if whole.is_zero() => sign.to_compact_string(),
            Some((sign, low, high))
                if value < Decimal::ONE_THOUSAND && (self.punctuation.mixed_fractions || low != high) =>
            {
                format_compact!("{}{sign}", whole.normalize())
            }
            _ => self.number(amount).text,
        };
        let before_half = if part == Decimal::new(5, 1) { Amount::new(whole.normalize()) } else { None };
        Figure { text, count: plural_count(amount), is_part: sign.is_some() && whole.is_zero(), before_half }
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
