//! Dosing that is valid, but probably does not say what was meant.

use chmed_model::{
    Amount, Decimal, Diagnostic, Regimen, Span,
    regimen::{Aspect, Component, Pattern, Quantity, Reach, Repeat, Rhythm, Step},
};

use crate::rules;

/// Eye drops every quarter of an hour are the most that is prescribed for a whole day.
const MOST_A_DAY: u32 = 96;

pub(super) fn check_component(regimen: &Regimen, component: &Component, rhythm: &Rhythm, found: &mut Vec<Diagnostic>) {
    let timing = &component.timing;
    let is_scheduled = !regimen.is_as_needed(component) && !component.is_pause();
    let mut flag = |aspect, rule, message: &str| found.push(component.origin.flag(aspect, rule, message));
    if component.is_alternative {
        flag(Aspect::Whole, &rules::ALTERNATIVE_DOSES, "another dose falls into this slot under another condition");
    }
    let is_unnumbered = rhythm.pattern == Pattern::Irregular { frequency: None, period: None };
    if is_scheduled && is_unnumbered && timing.events.iter().any(|event| event.is_any_meal()) {
        flag(Aspect::Events, &rules::WHICH_MEAL, "nothing says whether this is one meal a day or each");
    }
    if !timing.times.is_empty() && timing.events.iter().any(|event| event.segment().is_some()) {
        flag(Aspect::Times, &rules::TIME_BESIDE_SEGMENT, "this may narrow the part of the day, or be another intake");
    }
    let Some((intakes, cycle)) = least_recurrence(rhythm) else { return };
    if let Some(duration) = component.duration.and_then(|duration| duration.low().copied())
        && duration.nominal_seconds().checked_mul(intakes).is_none_or(|busy| busy > cycle.nominal_seconds())
    {
        let message = format!("one administration takes {duration}, and {cycle} should hold {intakes}");
        flag(Aspect::Duration, &rules::DURATION_TOO_LONG, &message);
    }
    if is_scheduled && is_too_frequent(component, rhythm, intakes, cycle) {
        flag(Aspect::Frequency, &rules::TOO_FREQUENT, &format!("the timing gives {intakes} in {cycle}"));
    }
}

/// The fewest intakes in a cycle, and the cycle at its longest.
fn least_recurrence(rhythm: &Rhythm) -> Option<(u64, Span)> {
    match rhythm.pattern {
        Pattern::Spread { times, per } => {
            Some((times.low()?.saturating_mul(rhythm.slots.len().max(1) as u64), *per.high()?))
        }
        _ => rhythm.per_cycle(),
    }
}

fn is_too_frequent(component: &Component, rhythm: &Rhythm, intakes: u64, cycle: Span) -> bool {
    let length = component.timing.length.and_then(|length| length.high().copied());
    let stretch = length.filter(|length| length.cmp_day().is_lt()).unwrap_or(Span::DAY);
    let cycles = stretch.nominal_seconds().decimal().checked_div(cycle.nominal_seconds().decimal());
    let a_day = cycles.and_then(|cycles| cycles.checked_mul(intakes.into())).unwrap_or(Decimal::MAX);
    let a_day = rhythm.count.and_then(|count| count.high().copied()).map_or(a_day, |count| a_day.min(count.into()));
    let is_counted_by_day = cycle.cmp_day().is_ge() && rhythm.slots.is_empty();
    a_day > Decimal::from(if is_counted_by_day { 24 } else { MOST_A_DAY })
}

pub(super) fn check_course(regimen: &Regimen, found: &mut Vec<Diagnostic>) {
    let is_dosed = |component: &&Component| component.dose.is_some() && !component.is_pause();
    let own = regimen.components().filter(is_dosed).map(|component| (&component.timing.bounds, &component.origin));
    let has_doses = own.clone().next().is_some();
    let mut bounds = [(&regimen.bounds, &regimen.origin)].into_iter().chain(own);
    if let Some((_, origin)) =
        bounds.find(|(bounds, _)| has_doses && bounds.end.as_ref().is_some_and(|end| end.is_midnight()))
    {
        found.push(origin.flag(
            Aspect::Bounds,
            &rules::END_AT_MIDNIGHT,
            "the end is at 00:00, so its day has no intake",
        ));
    }
    if restarts(regimen) {
        let message = "after its last step this course begins again at its first dose";
        found.push(regimen.origin.flag(Aspect::Bounds, &rules::COURSE_RESTARTS, message));
    }
}

/// Whether a taper or a titration is gone through more than once.
fn restarts(regimen: &Regimen) -> bool {
    if regimen.repeat != Repeat::UntilEnd {
        return false;
    }
    let Some(unit) = regimen.components().find_map(|component| Some(component.dose.as_ref()?.last())) else {
        return false;
    };
    let doses: Option<Vec<_>> = regimen.steps.iter().map(|step| daily_amount(step, unit)).collect();
    let mut doses = doses.unwrap_or_default();
    doses.retain(|dose| !dose.is_zero());
    doses.dedup();
    if doses.len() < 2 || !(doses.is_sorted() || doses.iter().rev().is_sorted()) {
        return false;
    }
    let start = regimen.start().map(|start| start.local());
    let first = regimen.timeline(start.unwrap_or_default(), Reach::Longest).next();
    let Some(round) = first.and_then(|round| Some(round.end? - round.start)) else { return false };
    let whole = start.zip(regimen.bounds.end.as_ref()).map(|(start, end)| end.local_end() - start);
    // Alternating days and the weekly pattern of an anticoagulant are meant to repeat.
    let is_pattern = round.num_days() <= regimen.steps.len() as i64 || round.num_days() == 7;
    match whole {
        Some(whole) if whole <= round => false,
        Some(whole) if whole - round < round && (doses.len() > 2 || !is_pattern) => true,
        _ => doses.len() > 2 && !is_pattern,
    }
}

/// What a step gives in a day, on average.
fn daily_amount(step: &Step, unit: &Quantity) -> Option<Amount> {
    let mut total = Decimal::ZERO;
    for component in step.components.iter().filter(|component| !component.is_pause()) {
        let rhythm = component.timing.rhythm();
        let (intakes, cycle) = rhythm.per_cycle().unwrap_or((rhythm.slots.len().max(1) as u64, Span::DAY));
        let dose = component.dose.as_ref()?.last().in_unit_of(unit)?.checked_mul(intakes)?;
        let days = cycle.nominal_seconds().decimal().checked_div(Span::DAY.nominal_seconds().decimal())?;
        total = total.checked_add(dose.decimal().checked_div(days)?)?;
    }
    Amount::new(total)
}
