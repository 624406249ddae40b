//! One resource as an item, before the other resources of its document are looked at.

use std::collections::BTreeSet;

use chmed_model::{
    Diagnostic, Dosing, Item, Moment, Period, Regimen, SourceWords, Standing,
    json::Value,
    regimen::{Aspect, Component, Halt, Origin, Step},
    wire::{Node, Report},
};

use super::{
    course::Course,
    elements,
    sites::{MODIFIERS, Site},
    status, steps,
};
use crate::{
    extensions::{self, Meaning},
    rules,
};

/// `blocked` holds the paths of the errors that the check of the structure has found.
pub fn read(site: &Site<'_>, blocked: &BTreeSet<String>, report: &Report) -> Item {
    let dosing = if is_blocked(site, blocked) { Dosing::Broken } else { dosing(site, report) };
    let mut item = Item::new(site.path.as_str(), dosing);
    if !site.resource.is_null() {
        item.standing = status::standing(site.resource);
    }
    item.source = source_words(site, item.regimen());
    item
}

/// Whether an error lies in the dosages, or in an element of the resource itself that bears on them.
fn is_blocked(site: &Site<'_>, blocked: &BTreeSet<String>) -> bool {
    let inside = |path: &str| blocked.range(format!("{path}/")..format!("{path}0"));
    if blocked.is_empty() {
        return false;
    }
    let bears_on_dosing = |path: &String| {
        let rest = &path[site.resource_path.len() + 1..];
        rest.split_once('/').is_none_or(|(key, _)| MODIFIERS.contains(&key))
    };
    let modifiers = format!("{}/modifierExtension", site.resource_path);
    blocked.contains(&site.list_path)
        || inside(&site.list_path).next().is_some()
        || (site.path == site.resource_path
            && !site.resource.is_null()
            && inside(&site.resource_path).any(bears_on_dosing))
        || blocked.contains(&modifiers)
        || inside(&modifiers).next().is_some()
}

fn dosing(site: &Site<'_>, report: &Report) -> Dosing {
    let list = Node::new(site.list, &site.list_path, report);
    let read = || {
        let mut regimen = steps::regimen(list, site.guide, report)?;
        if !site.resource.is_null() {
            complete(&mut regimen, Node::new(site.resource, &site.resource_path, report));
        }
        Some(regimen)
    };
    let Some(mut regimen) = list.sound(read) else { return Dosing::Broken };
    if regimen == Regimen::default() {
        report.add(Diagnostic::new(&rules::NO_DOSAGE, site.path.as_str(), "there is no dosage here"));
        return Dosing::Absent;
    }
    regimen.issued = status::issued(site.resource);
    let unsafe_patterns = chmed_validate::check_regimen(&regimen);
    let is_sound = !unsafe_patterns.iter().any(Diagnostic::is_error);
    for found in unsafe_patterns {
        report.add(found);
    }
    if is_sound { regimen.into() } else { Dosing::Broken }
}

/// Adds the status, and the dates or the words where the dosages have none.
fn complete(regimen: &mut Regimen, resource: Node<'_>) {
    let has_amount = regimen
        .components()
        .any(|component| component.dose.is_some() || component.rate.is_some() || component.text.is_some());
    if let Some(words) = rendered(resource.value).filter(|_| !has_amount) {
        if regimen.components().next().is_none() {
            regimen.steps.push(Step::new(vec![Component::default()]));
        }
        if let Some(first) = regimen.components_mut().next() {
            first.text = Some(words.to_owned());
        }
    }
    regimen.halt = status::halt(resource.value);
    let course = Course::read(resource);
    course.apply(regimen, resource);
    course.stop(regimen, resource.value);
    if status::standing(resource.value) == Standing::Given && !regimen.steps.is_empty() {
        regimen.bounds = time_given(resource.value);
        regimen.halt.get_or_insert(Halt::Given);
    }
    for key in elements::unread(resource.value) {
        resource.child(key, &resource.value[key]).flag(&rules::UNREAD_ELEMENT, format!("`{key}` is not read"));
    }
    regimen.origin = Origin::new(&resource.path(), |aspect| if aspect == Aspect::Halt { "/status" } else { "" });
}

fn time_given(administration: &Value) -> Period {
    let moment = |value: &Value| value.as_str()?.parse::<Moment>().ok();
    let either = |suffix: &str| {
        ["effective", "occurence"].iter().find_map(|name| administration.get(&format!("{name}{suffix}")))
    };
    match (either("DateTime"), either("Period")) {
        (Some(at), _) => Period { start: moment(at), end: moment(at) },
        (None, Some(period)) => Period { start: moment(&period["start"]), end: moment(&period["end"]) },
        (None, None) => Period::default(),
    }
}

fn rendered(resource: &Value) -> Option<&str> {
    let national = || extensions::find(resource, Meaning::Rendered).find_map(|words| extensions::value(words).as_str());
    extensions::element(resource, "renderedDosageInstruction").as_str().or_else(national)
}

fn source_words(site: &Site<'_>, regimen: Option<&Regimen>) -> SourceWords {
    let mut said = BTreeSet::from(["-"]);
    if let Some(regimen) = regimen {
        said.extend(regimen.components().flat_map(Component::conditions).chain(regimen.directions.own_words()));
    }
    let mut source = SourceWords::default();
    for text in site.list.items().iter().filter_map(|dosage| dosage["text"].as_str()) {
        if said.insert(text) {
            source.texts.push(text.to_owned());
        }
    }
    source.rendered = rendered(site.resource).filter(|words| said.insert(words)).map(str::to_owned);
    source.notes = notes(site.resource).map(str::to_owned).collect();
    source
}

pub fn notes(resource: &Value) -> impl Iterator<Item = &str> {
    resource["note"].items().iter().filter_map(|note| note["text"].as_str())
}
