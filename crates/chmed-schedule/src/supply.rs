//! The least and the most that is needed.

use std::ops::Range;

use chmed_model::{
    Amount, Decimal, Extent, NaiveDateTime, Span,
    codes::Measure,
    regimen::{Component, Pattern, Per, Quantity, Reach, Stint, Unit},
};

use crate::{Calendar, TooManyIntakes, Unscheduled, Window, beat::Beat, intake};

/// How much of one unit is needed. Units are never mixed, and unknown is never zero.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Need {
    /// The unit; `None` where the dosage names none.
    pub unit: Option<Unit>,
    /// The least; `None` where it cannot be known.
    pub min: Option<Amount>,
    /// The most; `None` where it cannot be known.
    pub max: Option<Amount>,
}

impl Need {
    /// A need that cannot be known.
    pub fn unknown(unit: Option<Unit>) -> Self {
        Self { unit, min: None, max: None }
    }

    /// The packs that cover the most, where one holds `size` of the unit.
    pub fn packs(&self, size: Amount) -> Option<u64> {
        Amount::new(self.max?.decimal().checked_div(size.decimal())?.ceil())?.whole()
    }

    /// Whether it is counted in this unit.
    pub fn has_unit(&self, unit: Option<&Unit>) -> bool {
        self.unit.as_ref().zip(unit).map_or(self.unit.is_none() && unit.is_none(), |(own, other)| own.is_same(other))
    }

    /// Adds up the needs of several posologies, unit by unit.
    pub fn sum(needs: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let tripled = |need: Self| Self {
            min: need.min.and_then(|min| thirds(min, need.unit.as_ref())),
            max: need.max.and_then(|max| thirds(max, need.unit.as_ref())),
            ..need
        };
        let mut totals = Vec::new();
        needs.into_iter().for_each(|need| add(&mut totals, tripled(need)));
        totals.into_iter().map(Self::untripled).collect()
    }

    fn untripled(self) -> Self {
        let divide = |amount: Amount| {
            let (amount, three) = (amount.decimal(), Decimal::from(3));
            let third = amount / three;
            Amount::new(if third.scale() > amount.scale().max(5) {
                third.round_dp(amount.scale().max(5))
            } else {
                third
            })
            .map(Amount::normalized)
        };
        Self { min: self.min.and_then(divide), max: self.max.and_then(divide), ..self }
    }
}

/// Sums are kept in thirds, so that three times 0.33333 tablets make exactly one.
fn thirds(amount: Amount, unit: Option<&Unit>) -> Option<Amount> {
    let tripled = amount.checked_mul(3_u32)?.decimal();
    let is_counted = unit.is_some_and(|unit| unit.per.is_empty() && unit.measure.is_some_and(Measure::is_counted));
    Amount::new(
        if is_counted && (tripled - tripled.round()).abs() <= Decimal::new(2, 3) && tripled.round() > Decimal::ZERO {
            tripled.round()
        } else {
            tripled
        },
    )
}

/// An unknown part leaves the least as a lower bound, and makes the most unknown.
fn add(totals: &mut Vec<Need>, need: Need) {
    let Some(total) = totals.iter_mut().find(|total| total.has_unit(need.unit.as_ref())) else {
        return totals.push(need);
    };
    total.min = match (total.min, need.min) {
        (Some(a), Some(b)) => a.checked_add(b),
        (a, b) => a.or(b).filter(|known| !known.is_zero()),
    };
    total.max = total.max.zip(need.max).and_then(|(a, b)| a.checked_add(b));
}

impl Calendar {
    /// What is needed on these days, by unit. For the whole course, pass the window of [`course`](Self::course).
    ///
    /// A dose that is taken as needed counts from 0 to what its limits allow.
    pub fn supply(&self, window: Window) -> Result<Vec<Need>, TooManyIntakes> {
        self.check_steps(window)?;
        let mut totals = Vec::new();
        let has_unplaced = self.has_unplaced_steps();
        for component in self.regimen.components() {
            let max = (!has_unplaced || self.regimen.halt.is_some()).then_some(Amount::ZERO);
            add(&mut totals, Need { unit: unit_of(component), min: Some(Amount::ZERO), max });
        }
        for reach in [Reach::Shortest, Reach::Longest].into_iter().filter(|_| self.regimen.halt.is_none()) {
            for round in self.rounds(window, reach) {
                for (stint, bounds) in self.runs(&round) {
                    let (unit, zero) = (unit_of(stint.component), Some(Amount::ZERO));
                    let amount = self.needed(&stint, bounds, window, reach);
                    add(
                        &mut totals,
                        if reach == Reach::Shortest {
                            Need { unit, min: amount, max: zero }
                        } else {
                            Need { unit, min: zero, max: amount }
                        },
                    );
                }
            }
        }
        let has_floor = |need: &Need| {
            self.regimen
                .components()
                .any(|component| need.has_unit(unit_of(component).as_ref()) && self.has_floor(component))
        };
        for total in &mut totals {
            // With a range of lengths, short steps can put more into a window than long ones.
            (total.min, total.max) = match (total.min.or(has_floor(total).then_some(Amount::ZERO)), total.max) {
                (Some(min), Some(max)) => (Some(min.min(max)), Some(min.max(max))),
                (None, Some(max)) => (Some(Amount::ZERO), Some(max)),
                (min, None) => (min.filter(|min| !min.is_zero() || has_floor(total)), None),
            };
        }
        Ok(totals.into_iter().map(Need::untripled).collect())
    }

    /// Whether 0 is a true least for it, rather than a sign that nothing is known.
    fn has_floor(&self, component: &Component) -> bool {
        intake::amount(component).is_some()
            && matches!(
                self.reason(component),
                None | Some(Unscheduled::AsNeeded | Unscheduled::Interval | Unscheduled::Range)
            )
    }

    /// In thirds.
    fn needed(&self, stint: &Stint<'_>, bounds: Range<NaiveDateTime>, window: Window, reach: Reach) -> Option<Amount> {
        let component = stint.component;
        let overlap = bounds.start.max(window.range().start)..bounds.end.min(window.range().end);
        let reason = self.reason(component);
        let is_optional = matches!(reason, Some(Unscheduled::AsNeeded | Unscheduled::Interval));
        let beat = |reach| Beat::new(stint, bounds.clone(), reach).filter(|_| reason != Some(Unscheduled::Unclear));
        let amounts = intake::amount(component);
        let dose = |end: Option<&Quantity>| {
            let last = amounts.as_ref()?.last();
            thirds(end?.in_unit_of(last)?, last.unit.as_ref())
        };
        let total = |dose: Option<Amount>, intakes: Option<u64>| {
            if intakes? == 0 { Some(Amount::ZERO) } else { dose?.checked_mul(intakes?) }
        };
        let intakes = |reach| beat(reach).map(|beat| beat.count(&window.range()));

        let low = amounts.as_ref().and_then(|amounts| amounts.low().map_or(Some(Amount::ZERO), |low| dose(Some(low))));
        let least = if is_optional { Some(Amount::ZERO) } else { total(low, intakes(Reach::Shortest)) };
        if reach == Reach::Shortest {
            return least;
        }
        if overlap.is_empty() && beat(reach).is_none() {
            return Some(Amount::ZERO);
        }
        let seconds = Decimal::from((overlap.end - overlap.start).num_seconds().max(0));
        let periods = |span: Span| Amount::new(seconds.checked_div(span.nominal_seconds().decimal())?.ceil())?.whole();
        let timing = &component.timing;
        let by_frequency = match timing.rhythm().pattern {
            Pattern::Irregular { frequency: Some(times), period: Some(per) } if is_optional => {
                times.high().zip(per.low()).and_then(|(times, per)| times.checked_mul(periods(*per)?))
            }
            // What may be taken on any day of its period may be taken in any part of that period.
            Pattern::Spread { times, per } if is_optional && timing.rhythm().slots.is_empty() => {
                times.high().zip(per.low()).and_then(|(times, per)| times.checked_mul(periods(*per)?))
            }
            _ => intakes(Reach::Longest),
        };
        let by_count = timing.count.as_ref().and_then(Extent::high).copied();
        let most_intakes = [by_frequency, timing.min_gap.and_then(periods), by_count].into_iter().flatten().min();
        let limits = &component.limits;
        let high =
            [amounts.as_ref().and_then(Extent::high), limits.per_dose.as_ref()].into_iter().filter_map(dose).min();
        let limit = |limit: &Quantity| {
            if amounts.is_some() {
                dose(Some(limit))
            } else {
                thirds(limit.amount, limit.unit.as_ref()).filter(|_| Some(limit) == first_limit(component))
            }
        };
        let by_period = limits.per_period.iter().filter_map(|ratio| match ratio.per {
            Per::Time(span) => limit(&ratio.amount)?.checked_mul(periods(span)?),
            Per::Other(_) => None,
        });
        let most =
            by_period.chain(limits.per_lifetime.as_ref().and_then(limit)).chain(total(high, most_intakes)).min()?;
        Some(most.max(least.unwrap_or_default()))
    }
}

fn first_limit(component: &Component) -> Option<&Quantity> {
    component.limits.per_period.first().map(|limit| &limit.amount)
}

fn unit_of(component: &Component) -> Option<Unit> {
    intake::amount(component)
        .map_or_else(|| first_limit(component)?.unit.clone(), |amounts| amounts.last().unit.clone())
}
