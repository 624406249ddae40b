//! Whether dosings are the same, and whether they meet in a slot. The FHIR reader shares this with the safety rules.

mod key;
mod stretch;

use chmed_model::{
    Moment, NaiveDateTime, Regimen,
    regimen::{Component, Step},
};
pub use key::DosingKey;

use self::stretch::Stretch;

/// Each dose is compared with at most this many that run beside it. Any more count as meeting.
const MAX_BESIDE: usize = 128;

/// Pairs of indexes of regimens that have an intake in the same slot on some day. Each such regimen is in a pair.
pub fn meetings(regimens: &[&Regimen]) -> Vec<(usize, usize)> {
    if regimens.len() < 2 {
        return Vec::new();
    }
    let origin = common_start(regimens);
    let mut stretches = Vec::new();
    for (owner, regimen) in regimens.iter().enumerate() {
        stretches.extend(Stretch::all(regimen, origin).into_iter().map(|stretch| (owner, stretch)));
    }
    sweep(stretches)
}

/// Regimens with no start begin together, and before any other ends.
fn common_start(regimens: &[&Regimen]) -> NaiveDateTime {
    let bounds = regimens.iter().flat_map(|regimen| {
        [&regimen.bounds].into_iter().chain(regimen.components().map(|component| &component.timing.bounds))
    });
    let ends = bounds.filter_map(|bounds| bounds.end.as_ref());
    let dates = regimens.iter().filter_map(|regimen| regimen.start()).chain(ends);
    dates.map(Moment::local).min().unwrap_or_default().date().into()
}

fn sweep(mut stretches: Vec<(usize, Stretch<'_>)>) -> Vec<(usize, usize)> {
    stretches.sort_by_key(|(_, stretch)| stretch.start);
    let (mut pairs, mut running) = (Vec::new(), Vec::<&(usize, Stretch<'_>)>::new());
    for entry @ (owner, stretch) in &stretches {
        running.retain(|(_, other)| other.end > stretch.start);
        let mut is_covered = false;
        for (other_owner, other) in &running {
            if other_owner != owner && other.meets(stretch) {
                pairs.push((*other_owner, *owner));
                is_covered |= other.covers(stretch);
            }
        }
        if running.len() == MAX_BESIDE {
            let (oldest, _) = running.remove(0);
            if oldest != owner {
                pairs.push((*oldest, *owner));
            }
        }
        // Whatever would meet it meets the one that covers it, so a thousand copies cost no more than two.
        if !is_covered {
            running.push(entry);
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}

/// Pairs of indexes of components that the step gives by schedule, in the same slot and at the same place.
pub fn shared_slots(step: &Step) -> Vec<(usize, usize)> {
    let is_scheduled = |component: &Component| component.dose.is_some() && !component.directions.as_needed.is_yes();
    if step.components.iter().filter(|component| is_scheduled(component)).nth(1).is_none() {
        return Vec::new();
    }
    let alone = |component: &Component| Regimen::new(vec![Step::new(vec![component.clone()])]);
    let regimens: Vec<_> = step.components.iter().map(alone).collect();
    let mut pairs = meetings(&regimens.iter().collect::<Vec<_>>());
    pairs.retain(|(a, b)| {
        let (a, b) = (&step.components[*a], &step.components[*b]);
        let has_times = |component: &Component| !component.timing.rhythm().slots.is_empty();
        // "Once a day" beside "at night" names no slot that they share.
        let is_same_slot = (has_times(a) && has_times(b)) || a.timing.rhythm().pattern == b.timing.rhythm().pattern;
        is_scheduled(a) && is_scheduled(b) && is_same_slot
    });
    pairs
}

/// Marks the doses of a step that share a slot and differ in their conditions.
pub fn mark_alternatives(step: &mut Step) {
    let has_conditions = step.components.iter().any(|component| component.conditions().next().is_some());
    if !has_conditions {
        return;
    }
    let pairs = shared_slots(step);
    let differs = |(a, b): &(usize, usize)| !step.components[*a].conditions().eq(step.components[*b].conditions());
    let mut is_marked = vec![false; step.components.len()];
    for (a, b) in pairs.iter().filter(|pair| differs(pair)) {
        (is_marked[*a], is_marked[*b]) = (true, true);
    }
    for (a, b) in pairs {
        if is_marked[a] || is_marked[b] {
            (step.components[a].is_alternative, step.components[b].is_alternative) = (true, true);
        }
    }
}
