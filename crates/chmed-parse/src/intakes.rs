//! Finds which times belong to which dose, within one step.

use chmed_model::{
    Extent,
    codes::{Advice, Event, Measure, Method, Route},
    regimen::{AsNeeded, Component, Days, Per, Quantity, Rate, Ratio, Slot, Term},
};

use crate::{
    fact::{Fact, Placed, Read, once},
    rhythm,
};

const SECOND_DOSE: &str = "it is not clear when this second amount is taken";

/// The components of one step.
pub fn components(facts: &[&Placed], text: &str) -> Read<Vec<Component>> {
    let mut parts: Vec<Vec<&Placed>> = vec![Vec::new()];
    for (index, placed) in facts.iter().enumerate() {
        let has_dose = |facts: &[&Placed]| facts.iter().any(|placed| placed.is_dose());
        let is_break = matches!(placed.fact, Fact::Semicolon | Fact::Also);
        match parts.last_mut() {
            Some(part) if is_break && has_dose(part) && has_dose(&facts[index..]) => {
                let next = opening_of(placed, part)?;
                parts.push(next);
            }
            Some(part) if placed.fact == Fact::Also && part.iter().any(|earlier| !earlier.is_separator()) => {
                return placed.decline("it is not clear what this adds");
            }
            Some(part) => part.push(placed),
            None => {}
        }
    }
    let mut all: Vec<Component> = Vec::new();
    for (number, part) in parts.iter().enumerate() {
        let found = of_part(part, text)?;
        let is_added = part.iter().any(|placed| placed.fact == Fact::Also);
        let stands_alone = if number == 0 {
            !is_added
        } else {
            is_added || found.iter().all(|new| all.iter().all(|old| are_apart(old, new)))
        };
        if let (false, Some(dose)) =
            (stands_alone, part.iter().find(|placed| placed.is_dose() || placed.fact == Fact::Also))
        {
            return dose.decline(SECOND_DOSE);
        }
        all.extend(found);
    }
    Ok(all)
}

/// In "1-0-1, when needed in addition 1", the condition belongs to what is added.
fn opening_of<'a>(joint: &'a Placed, before: &mut Vec<&'a Placed>) -> Read<Vec<&'a Placed>> {
    let is_condition = |placed: &Placed| joint.fact == Fact::Also && matches!(placed.fact, Fact::AsNeeded(_));
    match before[..] {
        [.., comma, condition] if is_condition(condition) && comma.is_separator() => {
            before.truncate(before.len() - 2);
            Ok(vec![joint, condition])
        }
        [.., condition] if is_condition(condition) => condition.decline("it is not clear to which dose this belongs"),
        _ => Ok(vec![joint]),
    }
}

fn are_apart(a: &Component, b: &Component) -> bool {
    let (a, b) = (&a.timing, &b.timing);
    if let (Days::OfWeek(own), Days::OfWeek(others)) = (&a.days, &b.days)
        && own.iter().all(|day| !others.contains(day))
    {
        return true;
    }
    let (own, others) = (a.rhythm().slots, b.rhythm().slots);
    let is_daily =
        |period: Option<Extent<chmed_model::Span>>| period.is_none_or(|period| period.last().cmp_day().is_eq());
    // A rhythm that only one of them names may be meant for both.
    let has_same_days =
        a.days == b.days && a.count == b.count && (a.period == b.period || (is_daily(a.period) && is_daily(b.period)));
    has_same_days && !own.is_empty() && !others.is_empty() && own.iter().all(|slot| !others.contains(slot))
}

/// "And" joins times to times and doses to doses. "Daily and at night" is more than either.
fn check_joins(facts: &[&Placed], doses: usize) -> Read<()> {
    let is_anchor = |placed: &Placed| matches!(placed.fact, Fact::Slot(..) | Fact::Weekdays(_));
    for (index, and) in facts.iter().enumerate().filter(|(_, placed)| placed.fact == Fact::And) {
        let tells = |placed: &&&Placed| !placed.is_separator() && placed.fact != Fact::Each;
        let before = facts[..index].iter().rev().filter(tells).find(|placed| !placed.is_manner());
        let (Some(before), Some(after)) = (before, facts[index..].iter().find(tells)) else { continue };
        let after = match after.is_manner() {
            true => match facts[index..].iter().filter(tells).find(|placed| !placed.is_manner()) {
                Some(after) if before.is_timing() => after,
                _ => continue,
            },
            false => after,
        };
        let is_list = matches!((&before.fact, &after.fact), (Fact::Slot(..), Fact::Slot(..)));
        let is_limit =
            matches!(after.fact, Fact::Limit(..) | Fact::Gap(_) | Fact::Frequency(Extent::UpTo(_), _) | Fact::Also);
        if !(is_list || is_limit || (doses > 1 && (after.is_dose() || is_anchor(after)))) {
            return and.decline("it is not clear what this adds");
        }
    }
    Ok(())
}

fn of_part(facts: &[&Placed], text: &str) -> Read<Vec<Component>> {
    let doses: Vec<_> = facts.iter().filter(|placed| placed.is_dose()).collect();
    check_joins(facts, doses.len())?;
    let mut components = match doses[..] {
        [] | [_] => rhythm::components(facts, 0)?,
        [_, second, ..] => match several(facts)? {
            Some(components) => components,
            None => return second.decline(SECOND_DOSE),
        },
    };
    for placed in facts {
        for component in &mut components {
            add(placed, component, text)?;
        }
    }
    Ok(components)
}

/// Doses and their times must take turns, with either always first. All else stands before or after them.
fn several(facts: &[&Placed]) -> Read<Option<Vec<Component>>> {
    let count = |wanted: fn(&Fact) -> bool| facts.iter().filter(|placed| wanted(&placed.fact)).count();
    let are_days_own = count(|fact| matches!(fact, Fact::Weekdays(_))) > 1;
    let is_anchor = |placed: &Placed| {
        matches!(placed.fact, Fact::Slot(..)) || (are_days_own && matches!(placed.fact, Fact::Weekdays(_)))
    };
    let is_own = |placed: &&Placed| placed.is_dose() || is_anchor(placed);
    let (Some(first), Some(last)) = (facts.iter().position(is_own), facts.iter().rposition(is_own)) else {
        return Ok(None);
    };

    let mut runs: Vec<Vec<&Placed>> = Vec::new();
    for placed in &facts[first..=last] {
        match runs.last_mut() {
            Some(run) if is_anchor(run[0]) && (is_anchor(placed) || placed.fact == Fact::And) => run.push(placed),
            _ if is_own(placed) => runs.push(vec![placed]),
            _ if placed.is_separator() || placed.is_manner() || placed.fact == Fact::Each => {}
            _ => return placed.decline("it is not clear to which of the doses this belongs"),
        }
    }
    let belongs_to_last = |placed: &&&Placed| {
        matches!(placed.fact, Fact::AsNeeded(_) | Fact::Weekdays(_) | Fact::DaysOfMonth(_) | Fact::Single)
            || matches!(&placed.fact, Fact::Period { span, .. } | Fact::Frequency(_, span) if span.last().cmp_day().is_ne())
    };
    if let Some(placed) = facts[last + 1..].iter().find(belongs_to_last) {
        return placed.decline("it is not clear to which of the doses this belongs");
    }
    let takes_turns =
        runs.len().is_multiple_of(2) && runs.windows(2).all(|pair| pair[0][0].is_dose() != pair[1][0].is_dose());
    if !takes_turns {
        return Ok(None);
    }
    let shared: Vec<_> = facts[..first].iter().chain(&facts[last + 1..]).copied().collect();
    let slots = |facts: &[&Placed]| facts.iter().filter(|placed| matches!(placed.fact, Fact::Slot(..))).count() as u64;
    // Each dose has its own times, so a period beside one of them makes no total of it.
    let each = Placed { fact: Fact::Each, at: 0..0 };
    let mut all: Vec<Component> = Vec::new();
    for pair in runs.chunks(2) {
        let own = pair.concat();
        let others = if are_days_own { 0 } else { slots(facts) - slots(&own) };
        let found = rhythm::components(&[&shared[..], &[&each], &own].concat(), others)?;
        let lacks_days = are_days_own && found.iter().any(|component| component.timing.days.named() == 0);
        if lacks_days || !found.iter().all(|new| all.iter().all(|old| are_apart(old, new))) {
            return Ok(None);
        }
        all.extend(found);
    }
    Ok(Some(all))
}

fn unit_of(component: &Component) -> Option<chmed_model::regimen::Unit> {
    match (&component.dose, &component.rate) {
        (Some(dose), _) => dose.last().unit.clone(),
        (_, Some(Rate::Ratio(ratio))) => ratio.amount.unit.clone(),
        _ => None,
    }
}

/// Adds what is neither dose nor rhythm.
fn add(placed: &Placed, component: &mut Component, text: &str) -> Read<()> {
    let timing = &mut component.timing;
    match &placed.fact {
        Fact::Gap(gap) => once(&mut timing.min_gap, *gap, placed)?,
        Fact::Count(count) => once(&mut timing.count, Extent::Exactly(*count), placed)?,
        Fact::Duration(duration) => once(&mut component.duration, *duration, placed)?,
        Fact::BesideMeal(event, offset) => {
            once(&mut timing.offset, *offset, placed)?;
            timing.events.push(*event);
        }
        Fact::AsNeeded(reasons) => {
            let mut all = match std::mem::take(&mut component.directions.as_needed) {
                AsNeeded::Yes(earlier) => earlier,
                _ => Vec::new(),
            };
            all.extend(reasons.iter().map(|reason| Term::worded(&text[reason.clone()])));
            component.directions.as_needed = AsNeeded::Yes(all);
        }
        Fact::Advice { advice, is_plural } => {
            // "After meals, at bedtime" are four intakes.
            let is_at_night = |slot: &Slot| matches!(slot, Slot::Event(Event::BeforeSleep | Event::Night, _));
            let slots = timing.rhythm().slots;
            if *is_plural && !slots.is_empty() && slots.iter().all(is_at_night) {
                return placed.decline("the meals may be intakes of their own");
            }
            let is_meal = |advice: Option<Advice>| matches!(advice, Some(Advice::Meal(_) | Advice::WithOrAfterFood));
            let known = &mut component.directions.advice;
            if !known.contains(&Term::known(*advice)) {
                if is_meal(Some(*advice))
                    && known.iter().any(|earlier| is_meal(earlier.known))
                    && *advice != Advice::Meal(chmed_model::codes::Meal::EmptyStomach)
                {
                    return placed.decline("this contradicts what stands before it");
                }
                known.push(Term::known(*advice));
            }
        }
        // French "gel" is a gel too.
        Fact::Method(Method::Application) | Fact::Route(Route::Cutaneous)
            if unit_of(component).is_some_and(|unit| unit.measure == Some(Measure::Capsule)) =>
        {
            return placed.decline("this does not fit a capsule");
        }
        Fact::Limit(most, per) => {
            let own = unit_of(component);
            if most.unit.is_none() && own.as_ref().is_some_and(|unit| !unit.measure.is_some_and(Measure::is_counted)) {
                return placed.decline("this limit may count doses or their unit");
            }
            let amount = Quantity { amount: most.amount, unit: most.unit.clone().or(own) };
            match per {
                Some(span) => component.limits.per_period.push(Ratio { amount, per: Per::Time(*span) }),
                None => once(&mut component.limits.per_dose, amount, placed)?,
            }
        }
        _ => {}
    }
    Ok(())
}
