//! Items that only share a parent or a treatment: once if equal, together if they never meet, and else not at all.

use std::{cmp::Reverse, collections::BTreeMap};

use chmed_model::{Moment, NaiveDateTime, Standing, regimen::Halt};
use chmed_validate::overlap;

use super::Records;
use crate::{read::status, rules};

/// A treatment has few stops, and each is compared with all its items.
const MAX_STOPS: usize = 32;

pub fn settle(records: &mut Records<'_, '_>, mut families: Vec<Vec<usize>>, treatments: &[usize]) {
    let mut by_product: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (item, treatment) in treatments.iter().enumerate() {
        by_product.entry((treatment, records.product(item))).or_default().push(item);
    }
    families.extend(by_product.into_values());
    for family in &mut families {
        family.sort_unstable();
        family.dedup();
    }
    families.retain(|family| family.len() > 1);
    families.sort();
    families.dedup();
    for family in &families {
        apply_stops(records, family);
        drop_drafts(records, family);
    }
    for family in &families {
        count_equals_once(records, family);
    }
    let mut conflicts = BTreeMap::new();
    for family in &families {
        let taken = taken(records, family);
        let regimens: Vec<_> = taken.iter().filter_map(|item| records.regimen(*item)).collect();
        for (a, b) in overlap::meetings(&regimens) {
            conflicts.extend([(taken[a], taken[b]), (taken[b], taken[a])]);
        }
    }
    for (item, other) in conflicts {
        let why =
            format!("{} is of the same treatment, and gives another dose in the same slot", records.items[other].path);
        records.undecided(item, &why);
    }
}

/// The members that would be scheduled. Options are shown side by side.
fn taken(records: &Records<'_, '_>, family: &[usize]) -> Vec<usize> {
    let is_taken = |item: &usize| {
        matches!(records.items[*item].standing, Standing::Current | Standing::Draft)
            && records.regimen(*item).is_some_and(|regimen| regimen.halt.is_none())
    };
    family.iter().copied().filter(is_taken).collect()
}

fn drop_drafts(records: &mut Records<'_, '_>, family: &[usize]) {
    let (current, drafts): (Vec<_>, Vec<_>) =
        taken(records, family).into_iter().partition(|item| records.items[*item].standing == Standing::Current);
    for draft in drafts.into_iter().filter(|_| !current.is_empty()) {
        records.flag(
            draft,
            &rules::NOT_IN_FORCE,
            "this is a draft or a proposal, and another record of its treatment counts",
        );
        records.supersede(draft);
    }
}

/// A Dutch stop ends the agreement that it repeats, and gives way to the one that follows.
fn apply_stops(records: &mut Records<'_, '_>, family: &[usize]) {
    let counts = |item: &usize| records.is_stop(*item) && records.items[*item].standing == Standing::Current;
    let stops: Vec<_> = family.iter().copied().filter(counts).take(MAX_STOPS).collect();
    for stop in stops {
        let start = records.start(stop).cloned();
        let has_no_dosage =
            records.regimen(stop).is_none_or(|regimen| regimen.components().all(|part| part.dose.is_none()));
        let end = records.regimen(stop).and_then(|regimen| regimen.bounds.end.as_ref().map(Moment::local_end));
        let issued = |item: usize| status::issued(records.value(item)).map(|date| date.local());
        let (halt, stopped_on) = (records.items[stop].halt(), issued(stop));
        let others: Vec<_> = taken(records, family)
            .into_iter()
            .filter(|item| !records.is_stop(*item))
            .map(|item| (item, issued(item)))
            .collect();
        for (other, written) in others {
            let other_start = records.start(other).cloned();
            let begins = other_start.as_ref().map(Moment::local);
            let is_newer = written.zip(stopped_on).is_some_and(|(written, stopped)| written > stopped);
            let is_after = begins.zip(end).is_some_and(|(begins, end)| begins >= end);
            let is_stopped = (has_no_dosage || records.has_same_dosing(stop, other)) && !is_newer && !is_after;
            match halt {
                Some(Halt::EnteredInError) => {}
                Some(halt) if is_stopped => records.halt(other, halt),
                None if is_stopped && has_no_dosage => records.cut(other, end.map(Moment::from).as_ref()),
                None if is_stopped => records.cut(other, start.as_ref()),
                None if begins > start.as_ref().map(Moment::local) => records.cut(stop, other_start.as_ref()),
                _ => {}
            }
        }
    }
}

fn count_equals_once(records: &mut Records<'_, '_>, family: &[usize]) {
    let mut equals: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for item in taken(records, family) {
        let Some(regimen) = records.regimen(item) else { continue };
        let start = regimen.start().map(Moment::local);
        let end = match start {
            Some(start) => regimen.end_from(start),
            None => regimen.factored().bounds.end.as_ref().map(Moment::local_end),
        };
        let dates = (start, Reverse(end.unwrap_or(NaiveDateTime::MAX)), records.is_dispense(item), item);
        equals.entry((records.product(item), records.key(item).cloned(), regimen.is_steady())).or_default().push(dates);
    }
    for ((.., is_steady), mut items) in equals {
        items.sort();
        let mut kept: Option<(Option<NaiveDateTime>, NaiveDateTime, usize)> = None;
        for (start, Reverse(end), _, item) in items {
            match kept {
                Some((first, last, _)) if end <= last && (first == start || is_steady) => {
                    records.supersede(item);
                    continue;
                }
                // A course says more with a start than without.
                Some((None, _, earlier)) if !is_steady => records.supersede(earlier),
                Some((.., earlier)) if is_steady => records.cut(earlier, records.start(item).cloned().as_ref()),
                _ => {}
            }
            kept = Some((start, end, item));
        }
    }
}
