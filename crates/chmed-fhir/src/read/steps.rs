//! Puts the entries of a list together: side by side, or one after another.

use std::collections::{BTreeMap, BTreeSet};

use chmed_model::{
    Extent, Regimen, Span,
    regimen::{AsNeeded, Aspect, Component, Directions, Form, Pattern, Repeat, Step, Timing},
    rules::LIMIT,
    wire::{Node, Report},
};
use chmed_validate::overlap;

use super::{Entry, sites::Guide};
use crate::{check::guidance, rules};

/// An entry without `sequence` is copied into every step, which must not grow without bound.
const MAX_COPIES: usize = 10_000;

pub fn regimen(list: Node<'_>, guide: Guide, report: &Report) -> Option<Regimen> {
    let is_filled = |entry: &Node<'_>| entry.value.members().iter().any(|member| member.key() != "id");
    let mut entries: Vec<_> = list.items().filter(is_filled).map(Entry::read).collect();
    if guide == Guide::Swiss {
        drop_text_twins(&mut entries);
    }
    let Some(first) = entries.first() else { return Some(Regimen::default()) };
    let is_chmed = first.is_chmed();
    let is_swiss = is_chmed || guide == Guide::Swiss;
    let is_condition = texts_as_conditions(&entries);
    let repeats = entries.iter().any(|entry| entry.repeats);
    let mut regimen = Regimen::default();
    regimen.origin = first.component.origin.clone();

    let (mut form, mut sequence) = (Form::default(), None);
    for (entry, is_condition) in entries.iter_mut().zip(is_condition) {
        if entry.is_chmed() || (repeats && entry.sequence != sequence) {
            (form, sequence) = (entry.form, entry.sequence);
        }
        entry.apply(form);
        if entry.is_free_text() {
            form = Form::default();
        }
        if !is_condition && entry.drop_redundant_text(is_chmed) {
            report.add(entry.component.origin.flag(
                Aspect::Text,
                &rules::TEXT_NOT_SAID,
                "the structure is said, and `text` is not",
            ));
        }
    }
    if guide == Guide::General {
        guidance::check(&entries, is_chmed, report);
    }
    let first_ends = entries[0].component.timing.bounds.end.is_some();
    if !repeats && is_split_dose(&entries) && (is_swiss || !first_ends) {
        let how = "the entries differ in their time of day and have no length, so they are read as one split dose";
        if is_swiss {
            let inherited = "the first one's dates, route, as-needed and instructions hold where another has none";
            list.flag(&rules::SPLIT_DOSE, format!("{how}; {inherited}"));
        } else {
            list.flag(&rules::SPLIT_DOSE_ASSUMED, format!("{how}, though their numbers say one after another"));
        }
        for entry in &mut entries {
            entry.sequence = None;
        }
    }
    if repeats {
        regimen.repeat = Repeat::UntilEnd;
        hoist_first(&mut entries, &mut regimen);
    } else if let [header, _, ..] = &entries[..]
        && is_header(header)
    {
        regimen.bounds = entries.remove(0).component.timing.bounds;
    } else if is_swiss {
        inherit(&mut entries);
    }

    let (mut numbered, unnumbered): (Vec<_>, Vec<_>) = entries.into_iter().partition(|entry| entry.sequence.is_some());
    if numbered.len() * unnumbered.len() > MAX_COPIES {
        return list.fail(
            &LIMIT,
            format!("entries with and without `sequence` make more than the limit of {MAX_COPIES} combinations"),
        );
    }
    if numbered.is_empty() {
        regimen.steps.push(step(unnumbered, repeats));
        overlap::mark_alternatives(&mut regimen.steps[0]);
        return Some(regimen);
    }
    numbered.sort_by_key(|entry| entry.sequence);
    let mut numbered = numbered.into_iter().peekable();
    while let Some(first) = numbered.next() {
        let sequence = first.sequence;
        let entries =
            [first].into_iter().chain(std::iter::from_fn(|| numbered.next_if(|entry| entry.sequence == sequence)));
        regimen.steps.push(step(entries.collect(), repeats));
    }
    if let Some(entry) = add_beside(&mut regimen, unnumbered) {
        let message = "this entry has no `sequence`, and would have to run on across the end of a step";
        report.add(entry.component.origin.flag(Aspect::Whole, &rules::SEQUENCE_NEEDED, message));
    }
    for step in &mut regimen.steps {
        overlap::mark_alternatives(step);
    }
    Some(regimen)
}

/// CH EMED 1 and CHMED20AF say the structured entries again in one that has only `text`.
fn drop_text_twins(entries: &mut Vec<Entry>) {
    let is_twin = |entry: &Entry| {
        let mut words = Component::default();
        words.text.clone_from(&entry.component.text);
        entry.component == words && entry.sequence.is_none() && !entry.is_chmed()
    };
    let has_dose = entries.iter().any(|entry| entry.component.dose.is_some());
    if has_dose || entries.iter().all(|entry| is_twin(entry) && entry.component.text.is_none()) {
        entries.retain(|entry| !is_twin(entry));
    } else if let [a, b] = &mut entries[..] {
        // With no dose in the structure, the words are the dosing.
        let (twin, other) = if is_twin(a) { (a, b) } else { (b, a) };
        if is_twin(twin) && other.component.text.is_none() {
            other.component.text = twin.component.text.take();
            entries.retain(|entry| !is_twin(entry));
        }
    }
}

/// Where entries share a slot and differ in `text`, that may say which of them to take.
fn texts_as_conditions(entries: &[Entry]) -> Vec<bool> {
    let mut is_condition = vec![false; entries.len()];
    if entries.iter().filter(|entry| entry.component.text.is_some()).nth(1).is_some() && !entries[0].is_chmed() {
        let mut by_sequence: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (index, entry) in entries.iter().enumerate() {
            by_sequence.entry(entry.sequence).or_default().push(index);
        }
        for indexes in by_sequence.into_values() {
            let step = Step::new(indexes.iter().map(|index| entries[*index].component.clone()).collect());
            for (a, b) in overlap::shared_slots(&step) {
                if step.components[a].text != step.components[b].text {
                    (is_condition[indexes[a]], is_condition[indexes[b]]) = (true, true);
                }
            }
        }
    }
    is_condition
}

/// An entry with no `sequence` runs beside the steps on a clock of its own. It is copied into each step where that
/// gives the same intakes, and given back where it does not.
fn add_beside(regimen: &mut Regimen, entries: Vec<Entry>) -> Option<Entry> {
    let closed = regimen.steps.len() - usize::from(regimen.repeat == Repeat::Once);
    for step in regimen.steps.iter_mut().take(if entries.is_empty() { 0 } else { closed }) {
        take_length(step);
    }
    let seconds = |length: Option<Extent<Span>>| {
        length?.exact()?.stride().filter(|stride| stride.months == 0).map(|stride| stride.seconds)
    };
    for entry in entries {
        let component = &entry.component;
        let rhythm = component.timing.rhythm();
        let own_length = component.timing.length.or(component
            .counted_length()
            .or((rhythm.pattern == Pattern::Once).then_some(Span::DAY))
            .map(Extent::Exactly));
        let has_end = own_length.is_some()
            || component.timing.count.is_some()
            || !component.timing.bounds.is_open()
            || !component.timing.dates.is_empty();
        let cycle = rhythm.per_cycle().map(|(_, cycle)| cycle).filter(|_| !component.directions.as_needed.is_yes());
        let fits = |step: &Step| match (cycle, seconds(step.length)) {
            (Some(cycle), Some(length)) => {
                seconds(Some(Extent::Exactly(cycle))).is_some_and(|cycle| length.is_multiple_of(cycle))
            }
            (cycle, _) => cycle.is_none_or(|cycle| cycle.cmp_day().is_le()),
        };
        let ends_in_first =
            seconds(own_length).zip(seconds(regimen.steps[0].length)).is_some_and(|(own, first)| own <= first);
        let steps = match has_end {
            _ if closed == 0 => 1,
            true if ends_in_first && regimen.repeat == Repeat::Once => 1,
            false if regimen.steps[..closed].iter().all(fits) => regimen.steps.len(),
            _ => return Some(entry),
        };
        regimen.steps[..steps].iter_mut().for_each(|step| step.components.push(component.clone()));
    }
    None
}

fn is_split_dose(entries: &[Entry]) -> bool {
    let [first, .., last] = entries else { return false };
    let mut seen = BTreeSet::new();
    let is_part = |entry: &Entry| {
        let timing = &entry.component.timing;
        let slots = timing.rhythm().slots;
        let has_own_dates = !timing.bounds.is_open() && timing.bounds != first.component.timing.bounds;
        let has_length = timing.length.is_some() || timing.count.is_some() || has_own_dates || !timing.dates.is_empty();
        entry.sequence.is_some() && !has_length && !slots.is_empty() && slots.into_iter().all(|slot| seen.insert(slot))
    };
    first.sequence != last.sequence && entries.iter().all(is_part)
}

/// An entry that only gives the dates of the whole, since `bounds[x]` cannot hold both dates and a length.
fn is_header(entry: &Entry) -> bool {
    let mut dates = Timing::default();
    dates.bounds = entry.component.timing.bounds.clone();
    entry.sequence == Some(0)
        && !entry.is_free_text()
        && !dates.bounds.is_open()
        && entry.component == Component::new(None, dates, entry.component.origin.clone())
}

/// In a CHMED Sequence the first entry's dates and directions are those of the whole posology.
fn hoist_first(entries: &mut Vec<Entry>, regimen: &mut Regimen) {
    let Some((first, rest)) = entries.split_first_mut() else { return };
    regimen.bounds = std::mem::take(&mut first.component.timing.bounds);
    regimen.directions = std::mem::take(&mut first.component.directions);
    let mut shared = regimen.directions.clone();
    shared.instruction = None;
    for Entry { component, .. } in rest.iter_mut() {
        if component.timing.bounds == regimen.bounds {
            component.timing.bounds = Default::default();
        }
        if component.directions == shared || component.directions == regimen.directions {
            component.directions = Directions::default();
        }
    }
    if first.component == Component::default() && !rest.is_empty() {
        entries.remove(0);
    }
}

/// In Swiss data the first entry of a posology speaks for the others.
fn inherit(entries: &mut [Entry]) {
    let is_one_step = entries.windows(2).all(|pair| pair[0].sequence == pair[1].sequence);
    for posology in entries.chunk_by_mut(|last, next| !last.is_free_text() && !next.is_chmed()) {
        let Some((Entry { component: first, .. }, rest)) = posology.split_first_mut() else { continue };
        for Entry { component, .. } in rest {
            let (own, shared) = (&mut component.directions, &first.directions);
            if own.as_needed == AsNeeded::Unstated {
                own.as_needed = shared.as_needed.clone();
            }
            let instruction = own.instruction.take().or_else(|| shared.instruction.clone());
            *own = own.with_shared(shared);
            own.instruction = instruction;
            let timing = &mut component.timing;
            if is_one_step && timing.bounds.is_open() && timing.length.is_none() {
                (timing.bounds, timing.length) = (first.timing.bounds.clone(), first.timing.length);
            }
        }
    }
}

/// Moves a length or a count that all components agree on to the step.
pub fn take_length(step: &mut Step) {
    let mut lengths = step
        .components
        .iter()
        .map(|component| component.timing.length.or(component.counted_length().map(Extent::Exactly)));
    let Some(Some(length)) =
        lengths.next().filter(|first| step.length.is_none() && lengths.all(|length| length == *first))
    else {
        return;
    };
    step.length = Some(length);
    for Component { timing, .. } in &mut step.components {
        timing.count = timing.count.filter(|_| timing.length.is_some());
        timing.length = None;
    }
}

/// In a CHMED Sequence, `count` or `boundsDuration` gives the length of the step.
fn step(entries: Vec<Entry>, is_in_sequence: bool) -> Step {
    let mut forms = entries.iter().map(|entry| entry.form).filter(|form| *form != Form::default());
    let form = forms.next().filter(|first| forms.all(|form| form == *first)).unwrap_or_default();
    let mut step = Step::new(entries.into_iter().map(|entry| entry.component).collect());
    step.form = form;
    if is_in_sequence {
        take_length(&mut step);
    }
    let is_pause = |component: &Component| component.is_pause() && component.directions == Directions::default();
    if step.length.is_some() && form == Form::default() && step.components.iter().all(is_pause) {
        step.components.clear();
    }
    step
}
