//! The dosage of CH EMED: one base entry, and split entries that run beside it. What needs more becomes more items.

use chmed_model::{
    Diagnostic, Error, Moment, Outcome, Period, Regimen,
    codes::{Measure, system},
    json::Value,
    regimen::{Aspect, Code, Component, DetailKind, Form, Origin, Reach, Repeat, Step, Term},
    rules::{CANNOT_CONVERT, DATA_NEEDED, MOVED_TO_TEXT, START_NEEDED},
};

use crate::{Version, migrate::Migration, urls, write};

/// More items for one dosage than anyone reads.
const MAX_ITEMS: usize = 60;

/// The base entry's values hold for the split entries.
const OF_BASE_ONLY: [&str; 12] = [
    "text",
    "additionalInstruction",
    "patientInstruction",
    "asNeededBoolean",
    "asNeededCodeableConcept",
    "site",
    "route",
    "method",
    "maxDosePerPeriod",
    "maxDosePerAdministration",
    "maxDosePerLifetime",
    "extension",
];

fn refuse<T>(origin: &Origin, aspect: Aspect, what: &str) -> Result<T, Error> {
    Err(origin.flag(aspect, &CANNOT_CONVERT, format!("CH EMED cannot hold {what}")).into())
}

/// The regimens of the items that together mean `regimen`. Each has one step.
pub fn parts(regimen: &Regimen) -> Result<Vec<Regimen>, Error> {
    if regimen.halt.is_some() {
        return refuse(&regimen.origin, Aspect::Halt, "a medicament that is not to be taken");
    }
    let mut parts = Vec::new();
    for step in dated_steps(regimen)? {
        let mut groups: Vec<Vec<Component>> = Vec::new();
        let has_doses = step.components.iter().any(|component| !component.is_pause());
        for mut component in step.components.into_iter().filter(|own| !(has_doses && own.is_pause())) {
            component.directions = component.directions.with_shared(&regimen.directions);
            match groups.iter_mut().rev().take(16).find(|group| group.iter().all(|own| is_split_of(own, &component))) {
                Some(group) => group.push(component),
                None => groups.push(vec![component]),
            }
        }
        let is_bound_to_others = |own: &&Component| own.is_alternative || !own.limits.is_empty();
        if let Some(bound) = groups.iter().flatten().find(is_bound_to_others).filter(|_| groups.len() > 1) {
            return refuse(
                &bound.origin,
                Aspect::Whole,
                "a limit or a choice across doses that need items of their own",
            );
        }
        for group in groups {
            let mut step = Step::new(group);
            if step.components.iter().all(|own| own.dose.is_none() && own.rate.is_none()) {
                step.form = regimen.steps.iter().map(|own| own.form).find(is_free_text).unwrap_or_default();
            }
            let mut part = Regimen::new(vec![step]);
            part.origin = regimen.origin.clone();
            parts.push(part);
        }
    }
    if parts.len() > MAX_ITEMS {
        return refuse(&regimen.origin, Aspect::Length, "a course of more than 60 parts");
    }
    Ok(parts)
}

fn is_free_text(form: &Form) -> bool {
    form.detail == Some(DetailKind::FreeText)
}

fn is_split_of(base: &Component, other: &Component) -> bool {
    // Entries with a length or at the same time of day would be taken for steps.
    let can_be_split = |Component { timing, dose, .. }: &Component| {
        let is_open = timing.length.is_none() && timing.count.is_none() && timing.min_gap.is_none();
        !timing.events.is_empty() && dose.is_some() && is_open
    };
    can_be_split(base)
        && base.timing.events.iter().all(|event| !other.timing.events.contains(event))
        && can_be_split(other)
        && (&base.directions, &base.limits, &base.text) == (&other.directions, &other.limits, &other.text)
        && base.timing.bounds == other.timing.bounds
}

/// The steps, with the dates or the length of each on its components.
fn dated_steps(regimen: &Regimen) -> Result<Vec<Step>, Error> {
    if let (Repeat::Once, [step]) = (regimen.repeat, &regimen.steps[..]) {
        let has_length = step.length.is_some() || step.components.iter().any(|own| own.timing.length.is_some());
        if regimen.bounds.is_open() || !has_length {
            let mut step = step.clone();
            for Component { timing, .. } in &mut step.components {
                timing.length = timing.length.or(step.length);
                timing.bounds.start = timing.bounds.start.take().or(regimen.bounds.start.clone());
                timing.bounds.end = earlier(timing.bounds.end.take(), regimen);
            }
            return Ok(vec![step]);
        }
    }
    if regimen.repeat == Repeat::UntilEnd && regimen.bounds.end.is_none() {
        return refuse(&regimen.origin, Aspect::Length, "steps that repeat with no end");
    }
    let Some(start) = regimen.start() else {
        let message = "CH EMED has an item with dates for each step, and this course has no start";
        return Err(regimen.origin.flag(Aspect::Length, &START_NEEDED, message).into());
    };
    let lengths = regimen.steps.iter().map(|step| step.length).chain(regimen.components().map(|own| own.timing.length));
    if lengths.flatten().any(|length| length.exact().and_then(|length| length.stride()).is_none()) {
        return refuse(&regimen.origin, Aspect::Length, "dates for a length that is a range");
    }
    let mut steps = Vec::new();
    for (number, round) in regimen.timeline(start.local(), Reach::Longest).enumerate() {
        if regimen.bounds.end.as_ref().is_some_and(|end| round.start >= end.local_end()) {
            break;
        }
        if number > MAX_ITEMS || round.placed_steps < regimen.steps.len() {
            return refuse(
                &regimen.origin,
                Aspect::Length,
                "a course this long, or a step that follows one with no end",
            );
        }
        for stints in round.stints.chunk_by(|a, b| a.step == b.step) {
            let mut components = Vec::new();
            for stint in stints.iter().filter(|stint| !stint.component.is_pause()) {
                let mut component = stint.component.clone();
                let is_monthly = component
                    .timing
                    .period
                    .is_some_and(|period| period.last().stride().is_some_and(|own| own.months > 0));
                let is_whole = [Some(stint.start), stint.end].into_iter().flatten().all(|at| at == at.date().into());
                if !is_whole || (is_monthly && stint.is_clamped()) {
                    return refuse(
                        &component.origin,
                        Aspect::Length,
                        "a step that begins or ends within a day, or drifts with short months",
                    );
                }
                let last = stint.end.and_then(|end| end.date().pred_opt()).map(Moment::from);
                component.timing.bounds =
                    Period { start: Some(stint.start.date().into()), end: earlier(last, regimen) };
                component.timing.length = None;
                if !component.timing.bounds.is_reversed() {
                    components.push(component);
                }
            }
            steps.push(Step::new(components));
        }
    }
    if steps.iter().all(|step| step.components.is_empty()) {
        return refuse(&regimen.origin, Aspect::Dose, "a course in which nothing is taken");
    }
    Ok(steps)
}

fn earlier(end: Option<Moment>, regimen: &Regimen) -> Option<Moment> {
    end.into_iter().chain(regimen.bounds.end.clone()).min_by_key(Moment::local_end)
}

/// The R4 dosages of one of the [`parts`].
pub fn entries(part: &Regimen) -> Result<Outcome<Vec<Value>>, Error> {
    let (mut part, mut diagnostics) = (part.clone(), Vec::new());
    for component in part.components_mut() {
        fit(component, &mut diagnostics)?;
    }
    let written = write::dosages(&[&part]).map_err(|refusal| *refusal)?.report_to(&mut diagnostics);
    let path = part.origin.path(Aspect::Whole);
    let mut entries = Migration::new(Version::R5, Version::R4).own_dosages(written, &path).report_to(&mut diagnostics);
    let is_split = entries.len() > 1;
    for (number, (entry, component)) in (1_u32..).zip(entries.iter_mut().zip(part.components())) {
        entry.set("sequence", is_split.then_some(number));
        if number > 1 {
            for key in OF_BASE_ONLY {
                entry.take(key);
            }
            for key in ["boundsPeriod", "boundsDuration", "boundsRange"] {
                entry.take_at(&format!("/timing/repeat/{key}"));
            }
        } else if let Some(method) = component.directions.method.as_ref().and_then(|method| method.known) {
            let coding = urls::coding(system::EDQM, &format!("{:0>4}", method.code()), Some(method.name()));
            entry.set_at("/method/coding", vec![coding]);
        }
        if let Some(dose) =
            component.dose.as_ref().and_then(|dose| dose.exact()).filter(|_| entry.get("doseAndRate").is_none())
        {
            entry.set_at("/doseAndRate/0/doseQuantity", write::values::quantity(dose));
        }
        entry.prune();
        code_units(entry, &component.origin)?;
    }
    Outcome { value: entries, diagnostics }.without_errors()
}

/// Route and method need EDQM codes, so any other goes among the instructions.
fn fit(component: &mut Component, notes: &mut Vec<Diagnostic>) -> Result<(), Error> {
    if !component.restatements.is_empty() {
        return refuse(&component.origin, Aspect::Restatement, "a second statement of the dose");
    }
    let Component { directions, origin, .. } = component;
    let is_edqm = |code: &Code| code.system.as_deref() == Some(system::EDQM) && code.code.len() == 8;
    let route = directions.route.take_if(|route| route.known.is_none() && !route.code.as_deref().is_some_and(is_edqm));
    let method = directions.method.take_if(|method| method.known.is_none());
    for (aspect, words) in [(Aspect::Route, route.map(words_of)), (Aspect::Method, method.map(words_of))] {
        match words {
            None => {}
            Some(None) => return refuse(origin, aspect, "a route or a method that has only an unknown code"),
            Some(Some(words)) => {
                notes.push(origin.flag(
                    aspect,
                    &MOVED_TO_TEXT,
                    format!("\"{words}\" is moved to `additionalInstruction`"),
                ));
                directions.advice.push(Term::worded(&words));
            }
        }
    }
    if let Some(route) = directions.route.as_mut().filter(|route| route.known.is_some()) {
        (route.code, route.displays) = (None, Vec::new());
    }
    Ok(())
}

fn words_of<Known>(term: Term<Known>) -> Option<String> {
    term.text.or(term.displays.into_iter().next())
}

/// Every quantity needs a coded unit, and the piece has a code of its own here.
fn code_units(value: &mut Value, origin: &Origin) -> Result<(), Error> {
    if value["value"].as_number().is_none() {
        if value.as_array().is_some() {
            return value.items_mut().iter_mut().try_for_each(|item| code_units(item, origin));
        }
        return value.members_mut().into_iter().flatten().try_for_each(|member| code_units(&mut member.value, origin));
    }
    if value.get("code").is_none() {
        let Some(word) = value["unit"].as_str() else {
            let message = "CH EMED needs the unit of this dose; supply it with --unit CODE";
            return Err(origin.flag(Aspect::Dose, &DATA_NEEDED, message).into());
        };
        let Some((system, code, _)) = Measure::from_label(word).map(Measure::fhir) else {
            return refuse(origin, Aspect::Dose, &format!("the unit \"{word}\", which has no code"));
        };
        *value = std::mem::take(value).with("system", system).with("code", code);
    }
    if value["code"].as_str() == Some("{Piece}") {
        *value = std::mem::take(value).with("system", system::SNOMED).with("code", "246205007");
    }
    if value.get("unit").is_none() {
        value.set("unit", value["code"].clone());
    }
    value.get_mut("extension").map_or(Ok(()), |end_of_ramp| code_units(end_of_ramp, origin))
}
