//! A dosage as a few numbers, for a table of many.

use chmed_model::{
    Amount, Decimal, Extent, Item, NaiveDate, Regimen, Span,
    json::Value,
    regimen::{Component, Dose, Limits, Pattern, Quantity, Unit},
};
use chmed_schedule::{Calendar, Need, Window, Zone};

use crate::{
    Document,
    report::{object, unit_code},
};

const DAY_SECONDS: u64 = 86_400;
/// A pattern that takes longer to repeat has no mean.
const LONGEST_CYCLE_DAYS: u32 = 400;
const MEAN_DECIMALS: u32 = 6;

/// The least and the most. What is unknown is `None`, and never 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    /// The least.
    pub min: Option<Amount>,
    /// The most.
    pub max: Option<Amount>,
}

/// The numbers of one dosage. They leave out its times, conditions and advice, so they are no instruction.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Figures {
    /// The unit of all amounts. Where the doses differ in unit, no amount is given.
    pub unit: Option<Unit>,
    /// The smallest and the largest single dose.
    pub dose: Bounds,
    /// The intakes of a day that the timing allows, as a mean over its cycle. A dosage in steps has none.
    pub times_per_day: Bounds,
    /// The amount of a day within the limits, as a mean over the cycle. A dosage in steps has none.
    pub per_day: Bounds,
    /// Whether all of it is taken only when needed. Its least is then 0.
    pub is_as_needed: bool,
    /// The length of the course at its longest, if it has an end.
    pub days: Option<u32>,
    /// The amount for the whole course.
    pub total: Bounds,
}

impl Document {
    /// The numbers of each item; `None` for one that is broken, has no dosage or is not to be taken.
    ///
    /// A regimen with no start begins on `first`.
    pub fn figures(&self, first: NaiveDate) -> Vec<Option<Figures>> {
        let of_item = |item: &Item| Some(Figures::of(item.regimen().filter(|own| own.halt.is_none())?, first));
        self.items().iter().map(of_item).collect()
    }
}

impl Figures {
    fn of(regimen: &Regimen, first: NaiveDate) -> Self {
        let calendar = Calendar::new(regimen, first, Zone::default());
        let course = calendar.course();
        let mut figures =
            Self { is_as_needed: regimen.is_reserve(), days: course.map(Window::days), ..Self::default() };
        let cycle = one_cycle(regimen, first);
        if let Some((endless, window)) = &cycle {
            figures.times_per_day = mean(&counting_intakes(endless), *window);
        }
        let mut taken = regimen.components().filter(|component| !component.is_pause());
        let has_amounts = taken.all(|component| component.dose.is_some() || component.rate.is_some());
        let window = course.unwrap_or(Window::new(first, 1));
        let Some(need) = only_need(&calendar, window).filter(|_| has_amounts) else { return figures };
        figures.dose = doses(regimen, &need).unwrap_or_default();
        if let Some((endless, window)) = &cycle {
            figures.per_day = mean(endless, *window);
        }
        if course.is_some() {
            figures.total = Bounds { min: need.min, max: need.max };
        }
        figures.unit = need.unit;
        figures
    }

    /// A flat JSON object, with `null` for what is unknown.
    pub fn to_value(&self) -> Value {
        object([
            ("unit", self.unit.as_ref().map(unit_code).into()),
            ("doseMin", self.dose.min.into()),
            ("doseMax", self.dose.max.into()),
            ("timesPerDayMin", self.times_per_day.min.into()),
            ("timesPerDayMax", self.times_per_day.max.into()),
            ("perDayMin", self.per_day.min.into()),
            ("perDayMax", self.per_day.max.into()),
            ("asNeeded", self.is_as_needed.into()),
            ("days", self.days.into()),
            ("totalMin", self.total.min.into()),
            ("totalMax", self.total.max.into()),
        ])
    }
}

/// `None` unless every intake has a dose in the unit of the need. An amount for a whole day is no dose.
fn doses(regimen: &Regimen, need: &Need) -> Option<Bounds> {
    let taken = regimen.components().filter(|component| !component.is_pause());
    let amounts: Vec<_> = taken.map(Component::amount).collect::<Option<_>>()?;

    let mut ends = amounts.iter().flat_map(|amount| amount.low().into_iter().chain(amount.high()));
    if !ends.all(|end| need.has_unit(end.unit.as_ref())) {
        return None;
    }
    let lows: Option<Vec<_>> = amounts.iter().map(|amount| Some(amount.low()?.amount.normalized())).collect();
    let highs: Option<Vec<_>> = amounts.iter().map(|amount| Some(amount.high()?.amount.normalized())).collect();
    let (min, max) = (lows.and_then(|lows| lows.into_iter().min()), highs.and_then(|highs| highs.into_iter().max()));
    Some(Bounds { min, max })
}

/// The regimen without its dates and lengths, and the days after which all of it repeats.
fn one_cycle(regimen: &Regimen, first: NaiveDate) -> Option<(Regimen, Window)> {
    let [step] = &regimen.steps[..] else { return None };
    let course = |Component { timing, .. }: &Component| (timing.count, timing.length, timing.bounds.clone());
    if !step.components.windows(2).all(|pair| course(&pair[0]) == course(&pair[1])) {
        return None;
    }
    let mut periods: Vec<Span> = Vec::new();
    for component in &step.components {
        match component.timing.rhythm().pattern {
            Pattern::Fixed { cycle } | Pattern::OnDays { cycle, .. } => periods.push(cycle),
            Pattern::Spread { per, .. } => periods.extend(per.low().into_iter().chain(per.high())),
            Pattern::Unstated | Pattern::Irregular { .. } => {}
            _ => return None,
        }
    }
    let repeats_after = |days: u32| {
        let divides = |stride: chmed_model::Stride| {
            stride.months == 0 && (u64::from(days) * DAY_SECONDS).checked_rem(stride.seconds) == Some(0)
        };
        periods.iter().all(|period| period.stride().is_some_and(divides))
    };
    let days = (1..=LONGEST_CYCLE_DAYS).find(|days| repeats_after(*days))?;

    let mut endless = Regimen::new(vec![chmed_model::regimen::Step::new(step.components.clone())]);
    endless.directions = regimen.directions.clone();
    for Component { timing, .. } in endless.components_mut() {
        (timing.count, timing.length, timing.bounds) = Default::default();
    }
    Some((endless, Window::new(first, days)))
}

/// With a dose of 1, the supply is the number of intakes.
fn counting_intakes(regimen: &Regimen) -> Regimen {
    let mut counting = regimen.clone();
    for component in counting.components_mut() {
        let amount = if component.is_pause() { Amount::ZERO } else { Amount::ONE };
        component.dose = Some(Dose::Amount(Extent::Exactly(Quantity { amount, unit: None })));
        (component.rate, component.limits) = (None, Limits::default());
    }
    counting
}

fn only_need(calendar: &Calendar, window: Window) -> Option<Need> {
    let [need] = <[Need; 1]>::try_from(calendar.supply(window).ok()?).ok()?;
    Some(need)
}

fn mean(regimen: &Regimen, window: Window) -> Bounds {
    let Some(need) = only_need(&Calendar::new(regimen, window.first(), Zone::default()), window) else {
        return Bounds::default();
    };
    let per_day = |total: Amount| {
        Some(Amount::new((total.decimal() / Decimal::from(window.days())).round_dp(MEAN_DECIMALS))?.normalized())
    };
    Bounds { min: need.min.and_then(per_day), max: need.max.and_then(per_day) }
}
