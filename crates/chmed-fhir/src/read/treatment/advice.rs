//! CH EMED's pharmaceutical advices, which end or change an entry that may still say `active`.

use std::collections::BTreeMap;

use chmed_model::{
    Diagnostic, Moment, Standing,
    codes::Advice,
    json::Value,
    regimen::{Halt, Term},
};

use super::{
    Records,
    links::{Links, Relation, swiss_id},
    versions::instant,
};
use crate::{
    extensions::{self, Meaning},
    read::{
        index::Identifier,
        item::notes,
        sites::{Found, Resource},
    },
    rules,
};

const SYSTEM: &str = "urn:oid:1.3.6.1.4.1.19376.1.9.2.1";

fn code(resource: &Value) -> Option<&str> {
    let coding = resource["code"]["coding"].items().iter().find(|coding| coding["system"].as_str() == Some(SYSTEM))?;
    let counts = !matches!(resource["status"].as_str(), Some("entered-in-error" | "cancelled"));
    coding["code"].as_str().filter(|_| counts)
}

fn advices<'a>(found: &'a Found<'a>) -> impl Iterator<Item = (&'a Resource<'a>, &'a str)> {
    let observations = found.resources.iter().filter(|resource| resource.kind() == "Observation");
    observations.filter_map(|advice| Some((advice, code(advice.value)?)))
}

fn date(advice: &Value) -> &Value {
    advice.get("effectiveDateTime").or(advice["effectivePeriod"].get("start")).unwrap_or(&advice["issued"])
}

/// The code and the notes of each advice.
pub fn advice_in_words(found: &Found<'_>) -> Option<String> {
    let one = |(advice, code): (&Resource<'_>, &str)| {
        [code].into_iter().chain(notes(advice.value)).collect::<Vec<_>>().join(" – ")
    };
    advices(found).map(one).reduce(|all, advice| format!("{all}; {advice}"))
}

pub fn apply<'a>(records: &mut Records<'a, '_>, links: &mut Links<'a>) {
    let mut all: Vec<_> = advices(records.found).collect();
    // At the same moment, a suspension outlasts its end.
    all.sort_by_key(|(advice, code)| (instant(date(advice.value)), *code != "OK"));
    let replacements = |advice: &Resource<'a>| -> Vec<usize> {
        let references = extensions::find(advice.value, Meaning::Changed).map(extensions::value);
        references.flat_map(|reference| records.items_among(records.index.resolve(advice, reference))).collect()
    };
    let changes: Vec<_> =
        all.iter().map(|(advice, code)| if *code == "CHANGE" { replacements(advice) } else { Vec::new() }).collect();
    let mut is_pending = vec![false; records.items.len()];
    for item in changes.iter().flatten() {
        is_pending[*item] = true;
    }
    // For each entry or treatment that advices name: its last change, and what ends it.
    let mut changed: BTreeMap<Target<'a>, Vec<usize>> = BTreeMap::new();
    let mut endings: BTreeMap<Target<'a>, (Halt, &Value)> = BTreeMap::new();
    for ((advice, code), new) in all.into_iter().zip(changes) {
        let Some(target) = target(advice.value, links) else {
            if matches!(code, "CANCEL" | "SUSPEND" | "REFUSE") && !records.items.is_empty() {
                let message = format!("this advice says {code} of an entry that is not in the document");
                records.report.add(Diagnostic::new(&rules::ADVICE_UNMATCHED, advice.path.as_str(), message));
            }
            continue;
        };
        let is_final = endings.get(&target).is_some_and(|(halt, _)| *halt != Halt::OnHold);
        let old = changed.get(&target).cloned().unwrap_or_else(|| {
            let mut named: Vec<_> =
                target.members(links).iter().copied().filter(|item| !is_pending[*item]).take(32).collect();
            // What carries out a plan ends with it.
            if named.iter().any(|item| records.is(*item, "MedicationStatement")) {
                named.retain(|item| records.is(*item, "MedicationStatement"));
            }
            named
        });
        let noted = if new.is_empty() { &old } else { &new };
        for item in noted {
            records.items[*item].source.notes.extend(notes(advice.value).map(str::to_owned));
        }
        match code {
            "CANCEL" if !is_final => drop(endings.insert(target, (target.cancelled(), advice.value))),
            "REFUSE" if !is_final => drop(endings.insert(target, (Halt::Cancelled, advice.value))),
            "SUSPEND" if !is_final => drop(endings.insert(target, (Halt::OnHold, advice.value))),
            "OK" if !is_final => drop(endings.remove(&target)),
            "CHANGE" if new.is_empty() => {
                for item in target.members(links).to_vec() {
                    records.undecided(item, "an advice changes it, and the changed entry is not in the document");
                }
            }
            "CHANGE" => {
                for (child, parent) in new.iter().flat_map(|child| old.iter().map(move |parent| (*child, *parent))) {
                    links.add(records, child, parent, Relation::Replaces);
                }
                if let Target::Treatment(id) = target {
                    links.treatments.entry(id).or_default().extend(&new);
                }
                links.changed.extend(&new);
                changed.insert(target, new);
            }
            _ => {}
        }
    }
    let written = records.found.composition().and_then(|composition| instant(&composition.value["date"]));
    for (target, (halt, advice)) in endings {
        let is_ahead = written.zip(instant(date(advice))).is_some_and(|(written, due)| due.date() > written.date());
        let due = date(advice).as_str().and_then(|date| date.parse::<Moment>().ok()).filter(|_| is_ahead);
        for item in target.members(links).iter().chain(changed.get(&target).into_iter().flatten()) {
            withdraw(records, *item, halt, due.as_ref());
        }
    }
}

/// An advice that takes effect after the document's date leaves the days up to then.
fn withdraw(records: &mut Records<'_, '_>, item: usize, halt: Halt, due: Option<&Moment>) {
    let due = due.filter(|due| records.start(item).is_none_or(|start| start.local() < due.local()));
    if let (Some(due), Some(regimen)) = (due, records.items[item].regimen_mut()) {
        regimen.end_before(due);
        let stop = Term::known(Advice::ThenStop);
        if !regimen.directions.advice.contains(&stop) {
            regimen.directions.advice.push(stop);
        }
    } else {
        records.halt(item, halt);
        records.items[item].standing = Standing::Withdrawn;
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Target<'a> {
    Treatment(Identifier<'a>),
    Entry(Identifier<'a>),
}

/// The narrowest thing that an advice names and that is here.
fn target<'a>(advice: &'a Value, links: &mut Links<'a>) -> Option<Target<'a>> {
    let mut entries = [Meaning::Dispense, Meaning::Prescription].into_iter().filter_map(|link| swiss_id(advice, link));
    if let Some(id) = entries.find(|id| links.entries.contains_key(id)) {
        return Some(Target::Entry(id));
    }
    let id = swiss_id(advice, Meaning::TreatmentPlan)?;
    if !links.treatments.contains_key(&id) {
        let plan = links.entries.get(&id)?.clone();
        links.treatments.insert(id, plan);
    }
    Some(Target::Treatment(id))
}

impl<'a> Target<'a> {
    fn members<'l>(self, links: &'l Links<'a>) -> &'l [usize] {
        let members = match self {
            Self::Treatment(id) => links.treatments.get(&id),
            Self::Entry(id) => links.entries.get(&id),
        };
        members.map(Vec::as_slice).unwrap_or_default()
    }

    /// A treatment is cancelled when it is no longer needed, and a prescription when it should not have been written.
    fn cancelled(self) -> Halt {
        if matches!(self, Self::Treatment(_)) { Halt::Stopped } else { Halt::Cancelled }
    }
}
