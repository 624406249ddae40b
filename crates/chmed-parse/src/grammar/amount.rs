//! Doses, schemes and limits.

use chmed_model::{
    Amount, Extent, Span, TimeUnit,
    codes::{Measure, Method},
    regimen::{Quantity, Unit},
};

use super::cursor::Cursor;
use crate::{
    fact::{Dose, Fact},
    symbol::{Key, Symbol},
    tokens::Literal,
};

impl Cursor<'_> {
    fn measure(&mut self) -> Option<Measure> {
        self.take(|symbol| if let Symbol::Unit(measure) = symbol { Some(measure) } else { None })
    }

    /// With the words that may stand before it, as in "half a tablet", and with "per kg".
    fn unit(&mut self) -> Option<Unit> {
        self.maybe(|cursor| {
            cursor.eat_hyphen();
            let mut measure = cursor.measure();
            for _ in 0..2 {
                if measure.is_none() && (cursor.eat(Key::Article) || cursor.eat(Key::Filler)) {
                    measure = cursor.measure();
                }
            }
            let mut unit = Unit::from(measure.filter(|measure| *measure != Measure::SquareMetre)?);
            let of_body = |measure: &Measure| matches!(measure, Measure::Kilogram | Measure::SquareMetre);
            unit.per
                .extend(cursor.maybe(|cursor| cursor.need(Key::Per).and_then(|()| cursor.measure().filter(of_body))));
            Some(unit)
        })
    }

    fn quantity(&mut self) -> Option<Quantity> {
        self.maybe(|cursor| {
            Some(Quantity { amount: cursor.number().filter(|amount| !amount.is_zero())?, unit: Some(cursor.unit()?) })
        })
    }

    /// An amount or a range, with its unit if it has one.
    fn amounts(&mut self) -> Option<(Extent<Amount>, Option<Unit>)> {
        let is_units = |unit: &Unit| matches!(unit.measure, Some(Measure::Unit | Measure::InternationalUnit));
        if let Some(Literal::Grouped(amount)) = self.peek()?.literal {
            self.skip();
            let unit = self.unit().filter(|unit| is_units(unit) && self.lexicon.habits.is_british)?;
            return Some((Extent::Exactly(amount), Some(unit)));
        }
        if let Some(measure) = self.maybe(|cursor| cursor.need(Key::Article).and_then(|()| cursor.measure())) {
            return Some((Extent::Exactly(Amount::ONE), Some(measure.into())));
        }
        let first = self.peek()?;
        let (amounts, unit) = self.extent(|cursor| {
            let is_time =
                cursor.sees_any(|symbol| matches!(symbol, Symbol::Time(_) | Symbol::Key(Key::OClock | Key::Ordinal)));
            let is_slashed =
                [first, cursor.previous()?].iter().any(|word| matches!(word.literal, Some(Literal::Slashed(..))));
            let unit = cursor.unit();
            let needs_unit = is_time || (is_slashed && cursor.lexicon.habits.is_british);
            (unit.is_some() || !needs_unit).then_some(unit)
        })?;
        let (Extent::Exactly(low), Some(own)) = (amounts, &unit) else { return Some((amounts, unit)) };
        // "5 ml or 10 ml", "1 comprimé et demi"
        let high = self.maybe(|cursor| {
            (cursor.eat(Key::To) || cursor.eat(Key::Or) || cursor.eat(Key::Dash)).then_some(())?;
            cursor.quantity().filter(|high| high.unit.as_ref() == Some(own) && high.amount > low)
        });
        match high {
            Some(high) => Some((Extent::Between(low, high.amount), unit)),
            None => Some((Extent::Exactly(self.and_a_half(low, true)?), unit)),
        }
    }
}

fn is_counted(unit: Option<&Unit>) -> bool {
    unit.is_some_and(|unit| unit.measure.is_some_and(Measure::is_counted))
}

/// `1-0-1`, `1-0-½-0 Tbl.`
pub fn scheme(cursor: &mut Cursor<'_>) -> Option<()> {
    let mut doses = [Amount::ZERO; 4];
    let mut places = 0;
    loop {
        let word = cursor.peek().filter(|word| word.literal.is_some())?;
        // "12-01-23" is a date.
        if matches!(cursor.text.as_bytes()[word.at.clone()], [b'0', b'0'..=b'9', ..]) {
            return None;
        }
        *doses.get_mut(places)? = cursor.number()?;
        places += 1;
        if !cursor.sees(Key::Dash) || cursor.ahead(1).is_none_or(|next| next.literal.is_none()) {
            break;
        }
        cursor.skip();
    }
    if places < 3 || doses.iter().all(|dose| dose.is_zero()) {
        return None;
    }
    let unit = cursor.unit();
    cursor.found(Fact::Scheme(doses, unit))
}

pub fn dose(cursor: &mut Cursor<'_>) -> Option<()> {
    let is_most = cursor.eat(Key::Most);
    let first = cursor.peek()?;
    let (mut amount, mut unit) = cursor.amounts()?;
    let is_measuring_spoons = unit.as_ref().is_some_and(|unit| unit.measure == Some(Measure::MeasuringSpoon));
    // So many spoons are millilitres in capitals.
    if amount.last().is_zero() || (is_measuring_spoons && *amount.last() > Amount::from(4_u32)) {
        return None;
    }
    let (mut restated, mut keeps_words) = (None, false);
    if unit.is_none() {
        if let Some((size, form)) = cursor.maybe(size_and_form) {
            match form {
                Some(form) if amount == Extent::Exactly(Amount::ONE) => (unit, restated) = (Some(form), Some(size)),
                Some(form) => (unit, keeps_words) = (Some(form), true),
                None => (amount, unit) = (amount.try_map(|count| count.checked_mul(size.amount))?, size.unit),
            }
        } else if is_unclear_before(cursor, &amount, first.literal.is_some()) {
            return None;
        }
    } else if amount.exact().is_some()
        && unit.as_ref().is_some_and(|unit| unit.measure == Some(Measure::Millilitre))
        && cursor.eat(Key::Spoon)
    {
        // "5 ml spoon" is one spoon of that size.
    } else if let Some(other) = cursor.maybe(|cursor| in_other_unit(cursor, unit.as_ref())) {
        // Beside several tablets, a strength may be that of one or of all.
        let is_same_dose = amount.exact().is_some()
            && (is_counted(other.unit.as_ref())
                || (amount == Extent::Exactly(Amount::ONE) && is_counted(unit.as_ref())));
        if is_same_dose { restated = Some(other) } else { keeps_words = true }
    }
    if is_most {
        amount = Extent::UpTo(*amount.exact()?);
    }
    let at = cursor.span();
    cursor.found(Fact::Dose(Dose { amount, unit, restated }))?;
    if keeps_words {
        cursor.facts.insert(cursor.facts.len() - 1, crate::fact::Placed { fact: Fact::Words { is_open: false }, at });
    }
    Some(())
}

/// The rest of "one 500mg tablet", "2 x 5ml" and "two 5ml spoonfuls". Spoons have no form, and are multiplied.
fn size_and_form(cursor: &mut Cursor<'_>) -> Option<(Quantity, Option<Unit>)> {
    if !cursor.lexicon.habits.is_british || cursor.previous()?.has_stop {
        return None;
    }
    let has_times = cursor.eat(Key::Times);
    let size = cursor.quantity().filter(|size| !is_counted(size.unit.as_ref()))?;
    if cursor.eat(Key::Spoon) {
        return Some((size, None));
    }
    let form = cursor.maybe(|cursor| cursor.unit().filter(|form| is_counted(Some(form))));
    (has_times || form.is_some()).then_some((size, form))
}

/// The rest of "1 tablet (500 mg)" and "1 tablet 500 mg".
fn in_other_unit(cursor: &mut Cursor<'_>, unit: Option<&Unit>) -> Option<Quantity> {
    let is_open = cursor.eat(Key::Open);
    cursor.eat(Key::Filler);
    let other = cursor.quantity().filter(|other| other.unit.as_ref() != unit)?;
    cursor.eat(Key::InAll);
    if is_open {
        cursor.need(Key::Close)?;
    }
    let is_strength = is_counted(unit) && !is_counted(other.unit.as_ref());
    let are_both_counted = is_counted(unit) && is_counted(other.unit.as_ref());
    ((is_open && !are_both_counted) || is_strength).then_some(other)
}

/// Whether what follows a number with no unit leaves open that the number is a dose.
fn is_unclear_before(cursor: &Cursor<'_>, amount: &Extent<Amount>, is_in_digits: bool) -> bool {
    let is_taken = matches!(cursor.last_fact(), Some(Fact::Take | Fact::Each));
    // In "bd 56", the number is how many to hand out.
    let follows_frequency = matches!(cursor.last_fact(), Some(Fact::Frequency(..) | Fact::Period { .. }));
    if cursor.lexicon.habits.is_british && follows_frequency && *amount.last() > Amount::from(6_u32) {
        return true;
    }
    let Some(next) = cursor.peek() else { return amount.exact().is_none() && cursor.facts.is_empty() };
    let is_more_than_one = *amount.last() > Amount::ONE;
    let is_next_number = |number: Amount| amount.last().checked_add(Amount::ONE) == Some(number);
    let is_applied = cursor.facts.iter().any(|placed| placed.fact == Fact::Method(Method::Application));
    match (next.literal, next.symbols) {
        // "2 3 times a day" may be a range, and "2 two times a day" the same number twice.
        (Some(Literal::Number(number)), _) => {
            is_applied || (is_in_digits && is_next_number(number) && !is_taken && amount.exact().is_some())
        }
        (_, [Symbol::Number(number)]) => {
            is_in_digits
                && number == amount.last()
                && is_more_than_one
                && cursor.ahead(1).is_some_and(|after| after.at != next.at)
        }
        // "3 monthly" is every 3 months.
        (_, [Symbol::Adverb(_)]) => is_more_than_one && !is_taken,
        _ => next.is(Key::Times) || next.is(Key::Am) || next.is(Key::Pm),
    }
}

/// "max 8 in 24 h", "no more than 2 tablets per dose"
pub fn limit(cursor: &mut Cursor<'_>) -> Option<()> {
    cursor.need(Key::Most)?;
    let early = cursor.maybe(limit_period);
    cursor.eat(Key::Comma);
    let (quantity, per) = match cursor.peek()?.literal {
        Some(Literal::Slashed(amount, 24)) => {
            cursor.skip();
            cursor.time_unit().filter(|unit| *unit == TimeUnit::Hour)?;
            (Quantity { amount: amount.into(), unit: None }, Some(Span::new(24_u32, TimeUnit::Hour)))
        }
        _ => {
            let (amount, unit) = cursor.amounts()?;
            (Quantity { amount: *amount.exact()?, unit }, early.or_else(|| limit_period(cursor))?)
        }
    };
    if quantity.amount.is_zero() {
        return None;
    }
    cursor.found(Fact::Limit(quantity, per))
}

/// `Some(None)` for a single dose.
fn limit_period(cursor: &mut Cursor<'_>) -> Option<Option<Span>> {
    if cursor.eat(Key::PerDose) {
        return Some(None);
    }
    if let Some(unit) = cursor.adverb() {
        return Some(Some(Span::new(1_u32, unit)));
    }
    (cursor.eat(Key::Per) || cursor.eat(Key::In) || cursor.eat(Key::Every)).then_some(())?;
    match cursor.time_unit() {
        Some(unit) => Some(Some(Span::new(1_u32, unit))),
        None => Some(Some(*cursor.spans()?.exact()?)),
    }
}

/// "In all" belongs to a dose for a period. Anywhere else it may mean the whole course.
pub fn total(cursor: &mut Cursor<'_>) -> Option<()> {
    cursor.need(Key::InAll)?;
    matches!(cursor.last_fact(), Some(Fact::Period { may_be_total: true, .. })).then_some(())?;
    cursor.found(Fact::InAll)
}
