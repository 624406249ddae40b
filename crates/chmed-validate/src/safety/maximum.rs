//! Compares the least that a schedule asks for with the limits stated beside it.

use chmed_model::{
    Amount, Diagnostic, Period, Regimen, Span, TimeOfDay,
    codes::Measure,
    regimen::{Aspect, Component, Pattern, Per, Quantity, Ratio, Repeat, Step, Timing},
};

use crate::rules::EXCEEDS_MAXIMUM;

/// Each limit is compared with all doses, so the work is capped for absurd input.
const MAX_LIMITS: usize = 32;

pub(super) fn check(regimen: &Regimen, found: &mut Vec<Diagnostic>) {
    for step in &regimen.steps {
        let mut seen: Vec<&Ratio> = Vec::new();
        for component in &step.components {
            per_dose(component, found);
            for limit in &component.limits.per_period {
                if seen.len() < MAX_LIMITS && !seen.contains(&limit) {
                    seen.push(limit);
                    found.extend(per_period(regimen, step, component, limit));
                }
            }
        }
    }
    let limited =
        regimen.components().filter_map(|component| Some((component, component.limits.per_lifetime.as_ref()?)));
    for (component, limit) in limited.take(MAX_LIMITS) {
        if let Some(total) = whole_course(regimen, limit).filter(|total| *total > limit.amount) {
            let message =
                format!("the course gives at least {}, and the lifetime maximum is {limit}", like(total, limit));
            found.push(component.origin.flag(Aspect::LimitPerLifetime, &EXCEEDS_MAXIMUM, message));
        }
    }
}

fn like(amount: Amount, other: &Quantity) -> Quantity {
    Quantity { amount, unit: other.unit.clone() }
}

fn per_dose(component: &Component, found: &mut Vec<Diagnostic>) {
    let given = component.amount();
    let dose = given.as_ref().and_then(|given| given.high().or(given.low()));
    if let Some((dose, limit)) = dose.zip(component.limits.per_dose.as_ref())
        && dose.in_unit_of(limit).is_some_and(|dose| dose > limit.amount)
    {
        let message = format!("the dose reaches {dose}, and the maximum per administration is {limit}");
        found.push(component.origin.flag(Aspect::LimitPerDose, &EXCEEDS_MAXIMUM, message));
    }
}

/// A limit of "4 doses" counts each administration as one, whatever its unit.
fn least_dose(component: &Component, unit_of: &Quantity) -> Option<Amount> {
    let in_unit = component.amount().and_then(|given| given.low()?.in_unit_of(unit_of));
    let counts_doses = unit_of.unit.as_ref().is_some_and(|unit| unit.measure == Some(Measure::Dose));
    in_unit.or((counts_doses && !component.is_pause()).then_some(Amount::ONE))
}

fn per_period(regimen: &Regimen, step: &Step, owner: &Component, limit: &Ratio) -> Option<Diagnostic> {
    let Per::Time(window) = limit.per else { return None };
    let runs_beside = |other: &&Component| {
        let timing = &other.timing;
        !regimen.is_as_needed(other)
            && timing.bounds == owner.timing.bounds
            && (timing.days == owner.timing.days || timing.days.named() == 0)
    };
    let amounts = step.components.iter().filter(runs_beside).filter_map(|component| {
        let window =
            own_length(&component.timing).into_iter().chain([window]).min_by_key(|span| span.nominal_seconds())?;
        match component.flow_during(window) {
            Some(flow) => flow.low()?.in_unit_of(&limit.amount),
            None => least_dose(component, &limit.amount)?.checked_mul(least_intakes(component, window)?),
        }
    });
    let total = amounts.fold(Amount::ZERO, |total, amount| total.checked_add(amount).unwrap_or(total));
    // One dose alone must fit too, unless it runs for longer than the limit's period.
    let is_within = |component: &&Component| {
        component.limits.per_period.contains(limit)
            && component.duration.is_none_or(|duration| duration.last().nominal_seconds() <= window.nominal_seconds())
    };
    let single = step.components.iter().filter(is_within).filter_map(|component| least_dose(component, &limit.amount));
    let total = single.fold(total, Amount::max);
    (total > limit.amount.amount).then(|| {
        let message = format!(
            "the schedule gives at least {} in {window}, and the maximum is {}",
            like(total, &limit.amount),
            limit.amount
        );
        owner.origin.flag(Aspect::LimitPerPeriod, &EXCEEDS_MAXIMUM, message)
    })
}

/// The intakes that some stretch of this length must hold.
fn least_intakes(component: &Component, window: Span) -> Option<u64> {
    let timing = &component.timing;
    let rhythm = timing.rhythm();
    let window = own_length(timing).into_iter().chain([window]).min_by_key(|span| span.nominal_seconds())?;
    let periods = |period: Span| {
        let whole = window.nominal_seconds().decimal().checked_div(period.nominal_seconds().decimal())?.floor();
        Amount::new(whole)?.whole()
    };
    let slots = rhythm.slots.len().max(1) as u64;
    let one_day = if periods(Span::DAY)? > 0 { slots } else { most_within(&timing.times, window) };
    let intakes = match (rhythm.pattern, rhythm.per_cycle()) {
        (Pattern::Once | Pattern::OnDates, _) => one_day,
        (Pattern::Spread { times, per }, _) => {
            times.low()?.saturating_mul(slots).saturating_mul(periods(*per.high()?)?).max(one_day)
        }
        (Pattern::OnDays { times, per, .. }, _) if window.cmp_day().is_le() => {
            times.low()?.saturating_mul(periods(*per.high()?)?)
        }
        (_, Some((intakes, cycle))) => intakes.saturating_mul(periods(cycle)?).max(one_day),
        _ => return None,
    };
    Some(rhythm.count.and_then(|count| count.low().copied()).map_or(intakes, |count| count.min(intakes)))
}

/// The least that the parts with a known length or count add up to.
fn whole_course(regimen: &Regimen, unit_of: &Quantity) -> Option<Amount> {
    let mut total = Amount::ZERO;
    for step in &regimen.steps {
        for component in step.components.iter().filter(|component| !regimen.is_as_needed(component)) {
            let timing = &component.timing;
            let length = own_length(timing)
                .or(step.length.and_then(|length| length.low().copied()))
                .or(between(&regimen.bounds).filter(|_| regimen.steps.len() == 1));
            let count = timing.count.and_then(|count| count.low().copied());
            let intakes = length.and_then(|length| least_intakes(component, length)).or(count).unwrap_or(1);
            total = total.checked_add(least_dose(component, unit_of).unwrap_or_default().checked_mul(intakes)?)?;
        }
    }
    if let Repeat::Times(rounds) = regimen.repeat { total.checked_mul(rounds.get()) } else { Some(total) }
}

fn own_length(timing: &Timing) -> Option<Span> {
    timing.length.and_then(|length| length.low().copied()).or(between(&timing.bounds))
}

fn between(bounds: &Period) -> Option<Span> {
    let length = bounds.end.as_ref()?.local_end() - bounds.start.as_ref()?.local();
    Some(Span::from_seconds(length.num_seconds().try_into().ok()?))
}

/// The most of these clock times that lie closer together than `window`.
fn most_within(times: &[TimeOfDay], window: Span) -> u64 {
    let mut times = times.to_vec();
    times.sort();
    let is_close = |first: &TimeOfDay, other: &TimeOfDay| {
        Amount::from((other.time() - first.time()).num_seconds().unsigned_abs()) < window.nominal_seconds()
    };
    times
        .iter()
        .enumerate()
        .map(|(index, first)| times[index..].partition_point(|other| is_close(first, other)) as u64)
        .max()
        .unwrap_or(0)
}
