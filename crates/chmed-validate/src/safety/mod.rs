//! The safety rules. They read only [`Regimen`], so they hold for every format.

mod doubts;
mod maximum;
mod product;

use chmed_model::{
    Diagnostic, Extent, Item, Overview, Regimen, Span,
    regimen::{Aspect, Component, Dose, Pattern, Per, Quantity, Rate, Rhythm, Step},
};

use crate::rules;

/// The safety findings about every item whose dosing is sound, and about the items of one product together.
pub fn check_items(items: &[Item]) -> Vec<Diagnostic> {
    let mut found: Vec<_> = items.iter().filter_map(Item::regimen).flat_map(check_regimen).collect();
    found.extend(product::findings(items, &product::meetings(items)));
    found
}

/// Makes an overview safe to show and to schedule. `findings` holds those about the document and about each regimen,
/// and gets those about the items of one product together.
///
/// Every doubt then marks its item, and items that may be alternatives are no longer added up. The FHIR and e-Recepta
/// readers have done this already.
pub fn review(overview: &mut Overview, findings: &mut Vec<Diagnostic>) {
    let meetings = product::meetings(&overview.items);
    findings.extend(product::findings(&overview.items, &meetings));
    for index in meetings.iter().filter(|meeting| meeting.are_alternatives).flat_map(|meeting| meeting.items) {
        for component in overview.items[index].regimen_mut().into_iter().flat_map(Regimen::components_mut) {
            component.is_alternative = true;
        }
    }
    overview.mark_doubts(findings);
}

/// The safety findings about one regimen, with paths into the input that it was read from.
pub fn check_regimen(regimen: &Regimen) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for (index, step) in regimen.steps.iter().enumerate() {
        let has_period_limit = step.components.iter().any(|component| !component.limits.per_period.is_empty());
        for component in &step.components {
            let rhythm = component.timing.rhythm();
            ranges(component, &mut found);
            frequency(component, &rhythm, &mut found);
            doubts::check_component(regimen, component, &rhythm, &mut found);
            if regimen.is_as_needed(component) && !has_period_limit && is_unlimited(component, &rhythm) {
                let message = "nothing says how often this as-needed dose may be taken";
                found.push(component.origin.flag(Aspect::AsNeeded, &rules::AS_NEEDED_WITHOUT_LIMIT, message));
            }
        }
        if let Some(next) = regimen.steps.get(index + 1)
            && let Some(endless) = endless_component(regimen, step, next)
        {
            let message = format!("step {} has no end, and step {} follows it", index + 1, index + 2);
            found.push(endless.origin.flag(Aspect::Whole, &rules::STEP_WITHOUT_END, message));
        }
    }
    maximum::check(regimen, &mut found);
    doubts::check_course(regimen, &mut found);
    found.dedup();
    found
}

fn is_unlimited(component: &Component, rhythm: &Rhythm) -> bool {
    let has_top = match rhythm.pattern {
        Pattern::Unstated => false,
        Pattern::Spread { times, .. } | Pattern::OnDays { times, .. } => times.high().is_some(),
        _ => true,
    };
    let may_be_in_words =
        component.dose.is_none() && (component.text.is_some() || component.directions.instruction.is_some());
    !(has_top || may_be_in_words || component.timing.min_gap.is_some() || component.timing.count.is_some())
}

fn endless_component<'a>(regimen: &Regimen, step: &'a Step, next: &Step) -> Option<&'a Component> {
    if step.length.is_some() {
        return None;
    }
    let ends = |component: &Component| {
        let timing = &component.timing;
        timing.length.is_some()
            || timing.count.is_some()
            || timing.bounds.end.is_some()
            || matches!(timing.rhythm().pattern, Pattern::Once | Pattern::OnDates)
            || next.components.iter().all(|component| component.timing.bounds.start.is_some())
    };
    let mut endless = step.components.iter().filter(|component| !ends(component));
    // What is taken as needed lasts as long as its neighbours do.
    let has_end = step.components.iter().any(ends);
    endless.find(|component| !has_end || !regimen.is_as_needed(component))
}

fn frequency(component: &Component, rhythm: &Rhythm, found: &mut Vec<Diagnostic>) {
    let timing = &component.timing;
    let listed = timing.times.len() as u64 + timing.events.len() as u64 + timing.days.named();
    let message = match rhythm.pattern {
        // Nothing says how many meals there are.
        _ if timing.min_gap.is_some()
            || (timing.events.len() > 1 && timing.events.iter().any(|event| event.is_any_meal())) =>
        {
            return;
        }
        Pattern::Irregular { .. } if listed > 0 && (timing.frequency.is_some() || timing.period.is_some()) => {
            "the frequency and period do not match the times and days that are listed"
        }
        _ if rhythm.code_adds && timing.code.as_ref().is_some_and(|code| code.known.is_some()) => {
            "the timing code says something other than the frequency, period or times"
        }
        _ => return,
    };
    found.push(component.origin.flag(Aspect::Frequency, &rules::FREQUENCY_MISMATCH, message));
}

fn ranges(component: &Component, found: &mut Vec<Diagnostic>) {
    let Component { timing, origin, .. } = component;
    let dose = match &component.dose {
        Some(Dose::Amount(extent)) => Some(extent),
        _ => None,
    };
    let rate = match &component.rate {
        Some(Rate::Flow(extent)) => Some(extent),
        _ => None,
    };
    let amounts = |extent: Option<&Extent<Quantity>>| matches!(extent, Some(Extent::Between(low, high)) if low.in_unit_of(high).is_some_and(|low| low > high.amount));
    let spans = |extent: Option<Extent<Span>>| matches!(extent, Some(Extent::Between(low, high)) if low.nominal_seconds() > high.nominal_seconds());
    let counts = |extent| matches!(extent, Some(Extent::Between(low, high)) if low > high);
    let reversed = [
        (amounts(dose), Aspect::Dose, "dose"),
        (amounts(rate), Aspect::Rate, "rate"),
        (spans(component.duration), Aspect::Duration, "duration"),
        (spans(timing.period), Aspect::Period, "period"),
        (spans(timing.length), Aspect::Length, "length"),
        (counts(timing.frequency), Aspect::Frequency, "frequency"),
        (counts(timing.count), Aspect::Count, "count"),
    ];
    for (_, aspect, what) in reversed.into_iter().filter(|(is_reversed, ..)| *is_reversed) {
        found.push(origin.flag(
            aspect,
            &rules::MAXIMUM_BELOW_MINIMUM,
            format!("the maximum {what} is below the minimum"),
        ));
    }

    if let Some(Extent::Between(low, high)) = dose
        && [low, high].iter().all(|end| end.unit.as_ref().is_some_and(|unit| unit.measure.is_some()))
        && low.in_unit_of(high).is_none()
    {
        found.push(origin.flag(Aspect::Dose, &rules::RANGE_UNITS, format!("{low} cannot be compared with {high}")));
    }

    let is_capped = component.limits.per_dose.is_some()
        || component.limits.per_period.iter().any(|limit| matches!(limit.per, Per::Time(_)));
    for (extent, aspect, what) in [(dose.filter(|_| !is_capped), Aspect::Dose, "dose"), (rate, Aspect::Rate, "rate")] {
        if let Some(extent) = extent.filter(|extent| extent.high().is_none()) {
            found.push(origin.flag(
                aspect,
                &rules::RANGE_WITHOUT_TOP,
                format!("the {what} starts at {} and has no top", extent.last()),
            ));
        }
    }
}
