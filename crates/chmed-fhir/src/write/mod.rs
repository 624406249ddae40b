//! Writes regimens as lists of R5 dosages, the shape that can hold what all the others can.

mod entry;
pub mod values;

use chmed_model::{
    Amount, Diagnostic, Extent, Outcome, Period, Regimen, Span,
    chmed23a::{DetailKind, TimedKind},
    json::Value,
    regimen::{Aspect, Component, Directions, Form, Origin, Quantity, Repeat, Step, Timing},
    rules::{CANNOT_CONVERT, LIMIT},
};

use crate::{rules, urls};

/// Cycles are written out, and no receiver wants more entries than this.
const MAX_ENTRIES: usize = 10_000;

type Fit<T> = Result<T, Box<Diagnostic>>;

fn refuse<T>(origin: &Origin, aspect: Aspect, what: &str) -> Fit<T> {
    Err(origin.flag(aspect, &CANNOT_CONVERT, format!("FHIR cannot hold {what}")).into())
}

/// The dosages of regimens that hold side by side. A halt is for the resource to say.
pub fn dosages(regimens: &[&Regimen]) -> Fit<Outcome<Vec<Value>>> {
    let mut written = Outcome { value: Vec::new(), diagnostics: Vec::new() };
    for regimen in regimens {
        let mut entries = entries(regimen)?;
        if regimens.len() > 1 {
            if regimen.repeat != Repeat::Once
                || entries.iter().any(|entry| entry["sequence"].as_u64().is_some_and(|number| number > 0))
            {
                return refuse(
                    &regimen.origin,
                    Aspect::Whole,
                    "a sequence beside another posology in one list of dosages; convert them one by one, or in a plan",
                );
            }
            entries.iter_mut().for_each(|entry| entry.set("sequence", 0_u32));
        }
        if regimen.repeat == Repeat::UntilEnd {
            let message = "a reader that does not know the CHMED Sequence extension sees the steps only once";
            written.diagnostics.push(regimen.origin.flag(Aspect::Length, &rules::SEQUENCE_REPEATS, message));
        }
        written.value.append(&mut entries);
    }
    Ok(written)
}

/// A component with all that its entry says.
struct Draft {
    component: Component,
    sequence: Option<usize>,
    /// Set on the first entry of a step.
    form: Form,
}

fn entries(regimen: &Regimen) -> Fit<Vec<Value>> {
    let repeats = regimen.repeat == Repeat::UntilEnd;
    let rounds = if let Repeat::Times(times) = regimen.repeat { times.get() as usize } else { 1 };
    if rounds > 1 && rounds.saturating_mul(regimen.steps.len() + regimen.components().count()) > 2 * MAX_ENTRIES {
        return Err(regimen
            .origin
            .flag(Aspect::Whole, &LIMIT, format!("the cycles make more than the limit of {MAX_ENTRIES} dosages"))
            .into());
    }
    let is_stepped = repeats || rounds * regimen.steps.len() > 1;
    let is_chmed = repeats || regimen.steps.iter().any(|step| step.form != Form::default());
    let mut drafts = Vec::new();
    for (index, step) in regimen.steps.iter().cycle().take(rounds * regimen.steps.len()).enumerate() {
        let components = components(regimen, step, repeats)?;
        let sequence = if is_stepped { Some(index + 1) } else { (components.len() > 1).then_some(0) };
        for (position, mut component) in components.into_iter().enumerate() {
            let mut shared = regimen.directions.clone();
            if !drafts.is_empty() && is_chmed {
                shared.instruction = None;
            }
            if step.components.is_empty() && !(drafts.is_empty() && is_chmed) {
                shared = Directions::default();
            }
            component.directions = component.directions.with_shared(&shared);
            drafts.push(Draft { component, sequence, form: if position == 0 { step.form } else { Form::default() } });
        }
    }
    place_dates(regimen, &mut drafts, is_stepped);

    let mut entries = Vec::with_capacity(drafts.len());
    for (index, draft) in drafts.iter().enumerate() {
        let extensions = type_extensions(draft, repeats && index == 0);
        entries.push(entry::write(
            &draft.component,
            draft.form,
            Value::object().with("extension", extensions).with("sequence", draft.sequence),
        )?);
    }
    entries.retain(|entry| !entry.is_empty());
    Ok(entries)
}

/// Each component carries the length of its step. A pause is a dose of 0.
fn components(regimen: &Regimen, step: &Step, prefers_count: bool) -> Fit<Vec<Component>> {
    let mut components = step.components.clone();
    if components.is_empty() {
        let unit = regimen.components().find_map(|component| component.dose.as_ref()?.last().unit.clone());
        let each =
            step.length.filter(|_| prefers_count).map(|length| Timing::every(1, Span::new(1_u32, length.last().unit)));
        components.push(Component::new(
            Some(Quantity { amount: Amount::ZERO, unit }.into()),
            each.unwrap_or_default(),
            regimen.origin.clone(),
        ));
    }
    let Some(length) = step.length else { return Ok(components) };
    let counts = components.iter().map(|component| count_for(component, *length.exact().filter(|_| prefers_count)?));
    let counts: Option<Vec<_>> = counts.collect();
    for (index, Component { timing, origin, .. }) in components.iter_mut().enumerate() {
        match &counts {
            Some(counts) => timing.count = Some(Extent::Exactly(counts[index])),
            None if timing.length.is_some_and(|own| own != length) || !timing.bounds.is_open() => {
                return refuse(
                    origin,
                    Aspect::Length,
                    "a dose with a length or dates of its own inside a step that has a length",
                );
            }
            None => timing.length = Some(length),
        }
    }
    Ok(components)
}

/// The number of administrations that says the same as `length`, in the same unit.
fn count_for(component: &Component, length: Span) -> Option<u64> {
    let (intakes, cycle) = component.timing.rhythm().per_cycle()?;
    let count = intakes
        .checked_mul(length.amount.whole()?.checked_div(cycle.amount.whole()?)?)
        .filter(|count| i32::try_from(*count).is_ok())?;
    let mut counted = component.clone();
    counted.timing.count = Some(Extent::Exactly(count));
    (component.timing.count.is_none() && component.timing.length.is_none() && counted.counted_length() == Some(length))
        .then_some(count)
}

/// The dates go on every entry that has room for them. Where that could mislead, they get an entry of their own.
fn place_dates(regimen: &Regimen, drafts: &mut Vec<Draft>, is_stepped: bool) {
    if regimen.bounds.is_open() {
        return;
    }
    let has_room = |draft: &Draft| draft.component.timing.length.is_none() && draft.component.timing.bounds.is_open();
    let repeats = regimen.repeat == Repeat::UntilEnd;
    let needs_header =
        if repeats { !drafts.first().is_some_and(has_room) } else { is_stepped || !drafts.iter().all(has_room) };
    if repeats || !needs_header {
        drafts
            .iter_mut()
            .filter(|draft| has_room(draft))
            .for_each(|draft| draft.component.timing.bounds = regimen.bounds.clone());
    }
    if needs_header {
        let mut header = Component::new(None, Timing::default(), regimen.origin.clone());
        header.timing.bounds = Period::clone(&regimen.bounds);
        if let Some(first) = drafts.first_mut().filter(|_| repeats) {
            header.directions = regimen.directions.clone();
            first
                .component
                .directions
                .instruction
                .take_if(|own| Some(&*own) == regimen.directions.instruction.as_ref());
        }
        drafts.iter_mut().for_each(|draft| draft.sequence = draft.sequence.max(Some(1)));
        drafts.insert(0, Draft { component: header, sequence: Some(0), form: Form::default() });
    }
}

fn type_extensions(draft: &Draft, starts_sequence: bool) -> Vec<Value> {
    let typed = |url, system, code: u32, name| {
        urls::extension(url, "valueCoding", urls::coding(system, &code.to_string(), Some(name)))
    };
    let details = starts_sequence.then_some(DetailKind::Sequence).into_iter().chain(draft.form.detail);
    let interval = draft
        .component
        .timing
        .min_gap
        .map(|_| TimedKind::Interval)
        .filter(|interval| draft.form.timed != Some(*interval));
    let details = details.map(|kind| typed(urls::DETAIL_TYPE, urls::DETAIL_CODES, kind.code(), kind.name()));
    details
        .chain(
            draft
                .form
                .timed
                .into_iter()
                .chain(interval)
                .map(|kind| typed(urls::TIMED_TYPE, urls::TIMED_CODES, kind.code(), kind.name())),
        )
        .collect()
}
