//! The least and the most that is needed.

use std::ops::Range;

use chmed_model::{
    Amount, Decimal, Extent, NaiveDateTime, Span,
    codes::Measure,
    regimen::{Component, Halt, Pattern, Per, Quantity, Ratio, Reach, Stint, Unit},
};

use crate::{Calendar, TooManyIntakes, Unscheduled, Window, beat::Beat};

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

    /// The need of so many equal cycles.
    #[must_use]
    pub fn times(self, cycles: u32) -> Self {
        let all = |amount: Option<Amount>| thirds(amount?, self.unit.as_ref())?.checked_mul(cycles);
        Self { min: all(self.min), max: all(self.max), ..self }.untripled()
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
            if self.regimen.halt == Some(Halt::Undecided) {
                add(&mut totals, Need::unknown(unit_of(component)));
                continue;
            }
            let max = (!has_unplaced || self.regimen.halt.is_some()).then_some(Amount::ZERO);
            add(&mut totals, Need { unit: unit_of(component), min: Some(Amount::ZERO), max });
        }
        for reach in [Reach::Shortest, Reach::Longest].into_iter().filter(|_| self.regimen.halt.is_none()) {
            // Between the ends of a range of lengths, a later step can reach a window that it misses at both ends.
            let is_shifting =
                reach == Reach::Longest && self.regimen.steps.len() > 1 && self.first_open_step().is_some();
            let Some(window) = (if is_shifting { self.course() } else { Some(window) }) else {
                totals.iter_mut().for_each(|total| total.max = None);
                continue;
            };
            self.check_steps(window)?;
            for round in self.rounds(window, reach) {
                let mut shared = SharedLimits::default();
                for (stint, bounds) in self.runs(&round) {
                    let (unit, zero) = (unit_of(stint.component), Some(Amount::ZERO));
                    let (min, max) = self.needed(&stint, bounds, window, &mut shared);
                    add(
                        &mut totals,
                        if reach == Reach::Shortest {
                            Need { unit, min, max: zero }
                        } else {
                            Need { unit, min: zero, max }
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
        component.amount().is_some()
            && matches!(
                self.reason(component),
                None | Some(Unscheduled::AsNeeded | Unscheduled::Interval | Unscheduled::Range)
            )
    }

    /// The least and the most, in thirds.
    fn needed<'a>(
        &self,
        stint: &Stint<'a>,
        bounds: Range<NaiveDateTime>,
        window: Window,
        shared: &mut SharedLimits<'a>,
    ) -> (Option<Amount>, Option<Amount>) {
        let component = stint.component;
        let seconds = (bounds.end.min(window.range().end) - bounds.start.max(window.range().start))
            .num_seconds()
            .max(0)
            .unsigned_abs();
        let is_optional = matches!(self.reason(component), Some(Unscheduled::AsNeeded | Unscheduled::Interval));
        let flowing = component.flow_during(Span::from_seconds(seconds));
        let [fewest, most] = match flowing {
            Some(_) => [Some(1); 2],
            None => self.intakes_between(stint, bounds, window, seconds, is_optional),
        };
        let amounts = flowing.or_else(|| component.amount());
        let unit = amounts.as_ref().map(Extent::last).or(first_limit(component));
        let in_thirds = |quantity: &Quantity| thirds(quantity.in_unit_of(unit?)?, unit?.unit.as_ref());
        let total = |dose: Option<Amount>, intakes: Option<u64>| {
            if intakes? == 0 { Some(Amount::ZERO) } else { dose?.checked_mul(intakes?) }
        };

        let low = amounts.as_ref().and_then(|amounts| amounts.low().map_or(Some(Amount::ZERO), in_thirds));
        let least = if is_optional { Some(Amount::ZERO) } else { total(low, fewest) };
        let limits = &component.limits;
        let high =
            amounts.as_ref().and_then(Extent::high).into_iter().chain(&limits.per_dose).filter_map(in_thirds).min();
        // A limit of "4 doses" is 4 times the most of one.
        let allowance = |limit: &Quantity| {
            let counts_doses = limit.unit.as_ref().is_some_and(|unit| unit.measure == Some(Measure::Dose));
            in_thirds(limit).or_else(|| high.filter(|_| counts_doses)?.checked_mul(limit.amount))
        };
        let by_period = limits.per_period.iter().filter_map(|ratio| match ratio.per {
            Per::Time(span) => allowance(&ratio.amount)?.checked_mul(periods(seconds, span)?),
            Per::Other(_) => None,
        });
        // One limit on several doses of a step holds for all of them together.
        let used = shared.used(stint);
        let allowed =
            by_period.min().map(|allowed| Amount::new(allowed.decimal() - used.decimal()).unwrap_or_default());
        let most = allowed
            .into_iter()
            .chain(limits.per_lifetime.as_ref().and_then(in_thirds))
            .chain(total(high, most))
            .min()
            .map(|most| most.max(least.unwrap_or_default()));
        *used = most.and_then(|most| used.checked_add(most)).unwrap_or(*used);
        (least, most)
    }

    /// The fewest and the most intakes. `seconds` is how long the stint runs inside the window.
    fn intakes_between(
        &self,
        stint: &Stint<'_>,
        bounds: Range<NaiveDateTime>,
        window: Window,
        seconds: u64,
        is_optional: bool,
    ) -> [Option<u64>; 2] {
        let timing = &stint.component.timing;
        let rhythm = timing.rhythm();
        let beat = |reach| {
            Beat::new(stint, bounds.clone(), reach).filter(|_| {
                !matches!(self.reason(stint.component), Some(Unscheduled::Unclear | Unscheduled::Alternative))
            })
        };
        let at_most = |times: Extent<u64>, per: Extent<Span>| times.high()?.checked_mul(periods(seconds, *per.low()?)?);
        let by_frequency = match rhythm.pattern {
            _ if seconds == 0 && (is_optional || beat(Reach::Longest).is_none()) => Some(0),
            // What may be taken on any day of its period may be taken in any part of that period.
            Pattern::Irregular { frequency: Some(times), period: Some(per) } if is_optional => at_most(times, per),
            Pattern::Spread { times, per } if is_optional && rhythm.slots.is_empty() => at_most(times, per),
            Pattern::Once if is_optional => Some(rhythm.slots.len().max(1) as u64),
            _ => beat(Reach::Longest)
                .map(|beat| if is_optional { beat.uncounted() } else { beat })
                .map(|beat| beat.count(&window.range()).saturating_add(beat.still_open(&window.range()))),
        };
        let by_count = timing.count.as_ref().and_then(Extent::high).copied();
        let most =
            [by_frequency, timing.min_gap.and_then(|gap| periods(seconds, gap)), by_count].into_iter().flatten().min();
        [beat(Reach::Shortest).map(|beat| beat.count(&window.range())), most]
    }
}

/// How much of each limit of a step the doses before have used.
#[derive(Default)]
struct SharedLimits<'a>(Vec<(usize, &'a [Ratio], Amount)>);

impl<'a> SharedLimits<'a> {
    fn used(&mut self, stint: &Stint<'a>) -> &mut Amount {
        let limits = &stint.component.limits.per_period[..];
        self.0.retain(|(step, ..)| *step == stint.step);
        let index = self.0.iter().position(|(_, known, _)| *known == limits).unwrap_or_else(|| {
            self.0.push((stint.step, limits, Amount::ZERO));
            self.0.len() - 1
        });
        &mut self.0[index].2
    }
}

/// The periods that so many seconds touch.
fn periods(seconds: u64, period: Span) -> Option<u64> {
    Amount::new(Decimal::from(seconds).checked_div(period.nominal_seconds().decimal())?.ceil())?.whole()
}

fn first_limit(component: &Component) -> Option<&Quantity> {
    component.limits.per_period.first().map(|limit| &limit.amount)
}

fn unit_of(component: &Component) -> Option<Unit> {
    let amounts = component.amount().or_else(|| component.flow_during(Span::DAY));
    amounts.map_or_else(|| first_limit(component)?.unit.clone(), |amounts| amounts.last().unit.clone())
}
