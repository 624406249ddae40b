use std::{fmt, str::FromStr};

use rust_decimal::{Decimal, prelude::ToPrimitive};

use crate::InvalidValue;

/// An exact decimal that is not negative. It keeps its digits: `1.50` prints as `1.50` and equals `1.5`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Amount(Decimal);

impl Amount {
    /// Nothing.
    pub const ZERO: Self = Self(Decimal::ZERO);
    /// One.
    pub const ONE: Self = Self(Decimal::ONE);

    /// `None` for a negative number.
    pub fn new(value: Decimal) -> Option<Self> {
        (value.is_zero() || value.is_sign_positive()).then(|| Self(value.abs()))
    }

    /// The number, for arithmetic.
    pub fn decimal(self) -> Decimal {
        self.0
    }

    /// Whether this is 0.
    pub fn is_zero(self) -> bool {
        self.0.is_zero()
    }

    /// The same number without trailing zeros.
    pub fn normalized(self) -> Self {
        Self(self.0.normalize())
    }

    /// The number as an integer, if it is whole.
    pub fn whole(self) -> Option<u64> {
        if self.0.scale() == 0 || self.0.is_integer() { self.0.to_u64() } else { None }
    }

    /// The product; `None` on overflow.
    pub fn checked_mul(self, factor: impl Into<Self>) -> Option<Self> {
        self.0.checked_mul(factor.into().0).map(Self)
    }

    /// The sum; `None` on overflow.
    pub fn checked_add(self, other: Self) -> Option<Self> {
        self.0.checked_add(other.0).map(Self)
    }
}

/// Reads a number as JSON writes it, and fails rather than round.
pub(crate) fn exact_decimal(text: &str) -> Option<Decimal> {
    if let Some(whole) = text.parse::<u32>().ok().filter(|_| !text.starts_with('+')) {
        return Some(whole.into());
    }
    let (digits, exponent) = match text.split_once(['e', 'E']) {
        Some((digits, exponent)) => (digits, exponent.parse::<i32>().ok()?),
        None => (text, 0),
    };
    let unsigned = digits.strip_prefix('-').unwrap_or(digits);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, "0"));
    if ![whole, fraction].iter().all(|part| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit())) {
        return None;
    }
    let value = Decimal::from_str_exact(digits).ok()?;
    if exponent == 0 {
        return Some(value);
    }
    let scale = i64::from(value.scale()) - i64::from(exponent);
    let shift = 10_i128.checked_pow(u32::try_from((-scale).max(0)).ok()?)?;
    Decimal::try_from_i128_with_scale(value.mantissa().checked_mul(shift)?, u32::try_from(scale.max(0)).ok()?).ok()
}

impl FromStr for Amount {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        exact_decimal(text).and_then(Self::new).ok_or(InvalidValue::expected("a number such as 2 or 0.5"))
    }
}

impl From<u32> for Amount {
    fn from(value: u32) -> Self {
        Self(value.into())
    }
}

impl From<u64> for Amount {
    fn from(value: u64) -> Self {
        Self(value.into())
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match u64::try_from(self.0.mantissa()) {
            Ok(whole) if self.0.scale() == 0 && f.precision().is_none() => whole.fmt(f),
            _ => self.0.fmt(f),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exponents_are_exact() {
        for (text, digits) in [("1.50", "1.50"), ("25e-1", "2.5"), ("1.5E3", "1500"), ("1e+2", "100"), ("-0", "0")] {
            assert_eq!(text.parse::<Amount>().unwrap().to_string(), digits);
        }
    }

    #[test]
    fn what_would_be_rounded_or_guessed_is_refused() {
        let too_precise = "0.12345678901234567890123456789012";
        for text in ["1e400", "1e-400", "1e-2147483648", too_precise, "-1", "1_000", ".5", "0,5", "", "+1"] {
            assert!(text.parse::<Amount>().is_err(), "{text}");
        }
    }
}
