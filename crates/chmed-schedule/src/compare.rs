//! The proof for conversions: two sets of regimens give the same intakes and limits.

use std::fmt;

use chmed_model::{
    Amount, Decimal, Extent, NaiveDate, Regimen, Span,
    regimen::{Component, Days, Dose, Pattern, Per, Quantity, Rate, Reach, Slot, Unit},
};
use itertools::Itertools;

use crate::{Calendar, Intake, TooManyIntakes, Unscheduled, Window, Zone, beat::last_day};

/// The first point at which two regimens differ.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The day on which it shows.
    pub date: NaiveDate,
    /// What only the first has there, in English.
    pub left: Option<String>,
    /// What only the second has there, in English.
    pub right: Option<String>,
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [left, right] = [&self.left, &self.right].map(|side| side.as_deref().unwrap_or("nothing"));
        write!(f, "on {}, the first has {left} and the second has {right}", self.date)
    }
}

/// Compares the intakes in a window, and for what is not scheduled the doses and limits; `None` if all agree.
///
/// Each side may be several regimens that hold together, since one format can need several for what another says in
/// one. A regimen with no start begins with the window. Words, routes and other directions are not compared.
pub fn first_difference(
    left: &[Regimen],
    right: &[Regimen],
    window: Window,
) -> Result<Option<Difference>, TooManyIntakes> {
    Ok(compare(facts(left, window, true)?, facts(right, window, true)?))
}

/// Like [`first_difference`], but the time of day of an intake is not compared.
pub fn first_difference_by_day(
    left: &[Regimen],
    right: &[Regimen],
    window: Window,
) -> Result<Option<Difference>, TooManyIntakes> {
    Ok(compare(facts(left, window, false)?, facts(right, window, false)?))
}

type Facts = Vec<(NaiveDate, String)>;

fn compare(left: Facts, right: Facts) -> Option<Difference> {
    let unmatched: Vec<_> =
        left.into_iter().merge_join_by(right, Ord::cmp).filter(|pair| !pair.is_both()).take(64).collect();
    let date = unmatched.first().map(|pair| pair.as_ref().reduce(|left, _| left).0)?;
    let on_date = |(day, fact): &(NaiveDate, String)| (*day == date).then(|| fact.clone());
    let left = unmatched.iter().filter_map(|pair| pair.as_ref().left()).find_map(on_date);
    let right = unmatched.iter().filter_map(|pair| pair.as_ref().right()).find_map(on_date);
    Some(Difference { date, left, right })
}

/// Everything in one canonical wording, so that equal meanings give equal text.
fn facts(regimens: &[Regimen], window: Window, has_times: bool) -> Result<Facts, TooManyIntakes> {
    let (mut intakes, mut standing) = (Vec::new(), Vec::new());
    for regimen in regimens {
        // Whether doses are alternatives follows from their words, which are not compared.
        let mut regimen = regimen.clone();
        for component in regimen.components_mut() {
            component.is_alternative = false;
        }
        let calendar = Calendar::new(&regimen, window.first(), Zone::default());
        calendar.count(window)?;
        intakes.extend(calendar.intakes(window).map(|intake| (intake.date, describe(&intake, has_times))));
        let is_open = calendar.unscheduled().contains(&Unscheduled::Range);
        // A range of lengths shows as days that only the longest reading has.
        for (reach, label) in [(Reach::Shortest, ""), (Reach::Longest, "possibly ")] {
            for round in calendar.rounds(window, reach).filter(|_| regimen.halt.is_none()) {
                for (stint, bounds) in calendar.runs(&round).filter(|(_, bounds)| !bounds.is_empty()) {
                    let days =
                        window.dates().filter(|date| (bounds.start.date()..=last_day(bounds.end)).contains(date));

                    let rules = allowances(
                        stint.component,
                        calendar.reason(stint.component).or(is_open.then_some(Unscheduled::Range)),
                    );
                    standing.extend(days.cartesian_product(rules).map(|(date, rule)| (date, format!("{label}{rule}"))));
                }
            }
        }
    }
    intakes.extend(standing.into_iter().sorted().dedup());
    intakes.sort();
    Ok(intakes)
}

/// The amount in the smallest unit of its kind, so that 1 g equals 1000 mg.
fn in_base_unit(quantity: &Quantity) -> Quantity {
    let convert = |unit: &Unit| {
        let mut base = Unit::from(unit.measure?.in_base_unit().0);
        base.per.clone_from(&unit.per);
        let base = Quantity { amount: Amount::ONE, unit: Some(base) };
        Some(Quantity { amount: quantity.in_unit_of(&base)?, ..base })
    };
    quantity.unit.as_ref().and_then(convert).unwrap_or_else(|| quantity.clone())
}

fn extent<T: PartialEq>(extent: &Extent<T>, say: impl Fn(&T) -> String) -> String {
    let is_strict = matches!(extent, Extent::Below(_) | Extent::Above(_));
    let [low, high] = [extent.low(), extent.high()].map(|end| end.map_or_else(|| "open".to_owned(), &say));
    if low == high { low } else { format!("{low} to {high}{}", if is_strict { " exclusive" } else { "" }) }
}

fn amount(quantity: &Quantity) -> String {
    // Milligrams and millilitres read better than the base units, and are as canonical.
    let base = in_base_unit(quantity);
    let usual = [chmed_model::codes::Measure::Milligram, chmed_model::codes::Measure::Millilitre].into_iter().find_map(
        |measure| {
            let target = Quantity { amount: Amount::ONE, unit: Some(measure.into()) };
            Some(Quantity { amount: base.in_unit_of(&target)?, ..target })
        },
    );
    usual.unwrap_or(base).to_string()
}

fn length(span: &Span) -> String {
    match span.stride() {
        Some(stride) if stride.months > 0 => format!("{} months", stride.months),
        Some(stride) => Span::from_seconds(stride.seconds).to_string(),
        None => span.to_string(),
    }
}

fn per(per: &Per) -> String {
    match per {
        Per::Time(span) => length(span),
        Per::Other(quantity) => amount(quantity),
    }
}

fn dose(component: &Component) -> String {
    let dose = component.dose.as_ref().map(|dose| match dose {
        Dose::Amount(amounts) => extent(amounts, amount),
        Dose::Ramp { from, to } => format!("a ramp from {} to {}", amount(from), amount(to)),
    });
    let rate = component.rate.as_ref().map(|rate| match rate {
        Rate::Flow(flow) => format!("at {}", extent(flow, amount)),
        Rate::Ratio(ratio) => format!("at {} in {}", amount(&ratio.amount), per(&ratio.per)),
    });
    let duration = component.duration.map(|duration| format!("over {}", extent(&duration, length)));
    let offset = component.timing.offset.map(|offset| format!("offset by {}", length(&offset)));
    [dose.or(Some("a dose".into())), rate, duration, offset].into_iter().flatten().join(" ")
}

fn slot(slot: Slot) -> String {
    match slot {
        Slot::Clock(time) => format!("at {time}"),
        // The meal is a direction, so "before breakfast" is the morning.
        Slot::Event(event, _) => {
            let part = event.segment().filter(|_| event.meal().is_some()).map_or(event, Into::into);
            format!("({})", part.name())
        }
    }
}

fn describe(intake: &Intake<'_>, has_time: bool) -> String {
    let until = intake.until.map(|until| format!("by {until}"));
    [Some(dose(intake.component)), intake.slot.filter(|_| has_time).map(slot), until].into_iter().flatten().join(" ")
}

/// What holds on every day of a component, besides its intakes.
fn allowances(component: &Component, reason: Option<Unscheduled>) -> Vec<String> {
    let (timing, limits) = (&component.timing, &component.limits);
    let rhythm = timing.rhythm();
    let mut rules: Vec<_> = limits.per_dose.iter().map(|limit| format!("at most {} at once", amount(limit))).collect();
    rules.extend(limits.per_lifetime.iter().map(|limit| format!("at most {} in a lifetime", amount(limit))));
    let mut caps: Vec<_> =
        limits.per_period.iter().map(|limit| (in_base_unit(&limit.amount), limit.per.clone())).collect();

    if let Some(reason) =
        reason.filter(|_| component.dose.is_some() || component.rate.is_some() || rhythm.pattern != Pattern::Unstated)
    {
        let is_optional = matches!(reason, Unscheduled::AsNeeded | Unscheduled::Interval);
        let most = component.dose.as_ref().and_then(Dose::most).map(in_base_unit).filter(|_| is_optional);
        let cap = |times: u64, span| {
            Some((
                Quantity { amount: most.as_ref()?.amount.checked_mul(times)?, unit: most.as_ref()?.unit.clone() },
                Per::Time(span),
            ))
        };
        caps.extend(timing.min_gap.and_then(|gap| cap(1, gap)));
        let by_frequency = match rhythm.pattern {
            Pattern::Spread { times, per } if rhythm.slots.is_empty() => {
                times.high().zip(per.low()).and_then(|(times, per)| cap(*times, *per))
            }
            _ => None,
        };
        let counted = |times: &Extent<u64>| extent(times, u64::to_string);
        let how_often = match rhythm.pattern {
            _ if by_frequency.is_some() => String::new(),
            Pattern::Fixed { cycle } => format!("every {}", length(&cycle)),
            Pattern::Once | Pattern::OnDates => format!("every {}", length(&Span::DAY)),
            Pattern::Spread { times, per } => format!("{} times in {}", counted(&times), extent(&per, length)),
            _ => {
                // The frequency counts all slots together, so each has its share, however they are split into dosages.
                let slots = rhythm.slots.len().max(1) as u64;
                let share = |times: &u64| (Decimal::from(*times) / Decimal::from(slots)).normalize().to_string();
                let times = timing.frequency.map(|times| extent(&times, share));
                times.into_iter().chain(timing.period.map(|per| extent(&per, length))).join(" times in ")
            }
        };
        caps.extend(by_frequency);
        let days = match &timing.days {
            Days::OfWeek(days) => days.iter().map(ToString::to_string).collect(),
            Days::OfMonth(days) => days.iter().map(|day| format!("day {}", day.get())).collect(),
            _ => vec![String::new()],
        };
        let slots = rhythm.slots.iter().copied().map(slot).pad_using(1, |_| String::new());
        let count = rhythm
            .count
            .filter(|_| component.counted_length().is_none())
            .map(|count| format!("{} in all", counted(&count)))
            .unwrap_or_default();
        for (day, slot) in days.into_iter().cartesian_product(slots) {
            rules.push(
                [&dose(component), &how_often, &day, &slot, &count, &format!("[{}]", reason.code())]
                    .into_iter()
                    .filter(|part| !part.is_empty())
                    .join(" "),
            );
        }
    }

    // "1 in 6 hours" already says "4 a day".
    let implies = |(tight, tight_per): &(Quantity, Per), (loose, loose_per): &(Quantity, Per)| {
        let (Per::Time(short), Per::Time(long)) = (tight_per, loose_per) else { return None };
        let periods =
            Amount::new(long.nominal_seconds().decimal().checked_div(short.nominal_seconds().decimal())?.ceil())?;
        Some(tight.in_unit_of(loose)?.checked_mul(periods)? <= loose.amount)
    };
    let is_needed = |cap: &&(Quantity, Per)| {
        !caps.iter().any(|other| implies(other, cap) == Some(true) && implies(cap, other) != Some(true))
    };
    rules.extend(
        caps.iter().filter(is_needed).map(|(most, period)| format!("at most {} in {}", amount(most), per(period))),
    );
    rules
}
