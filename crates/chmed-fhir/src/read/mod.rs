//! What a checked tree means.

mod entry;
mod resource;
pub mod sites;
mod steps;
pub mod values;

use std::collections::BTreeSet;

use chmed_model::{
    Diagnostic, Dosing, Item, Overview, Purpose, Regimen,
    json::Value,
    wire::{Node, Report},
};
pub use entry::Entry;
pub use resource::{PRODUCT_SYSTEMS, halt, only_patient};

use self::{
    resource::Index,
    sites::{MODIFIERS, Site},
};
use crate::rules;

/// The items of a tree. `diagnostics` holds the findings of the structure check, and gets those of reading.
pub fn overview(root: &Value, diagnostics: &mut Vec<Diagnostic>) -> Overview {
    let blocked: BTreeSet<String> =
        diagnostics.iter().filter(|found| rules::blocks(found)).map(|found| found.path().to_owned()).collect();
    let found = sites::find(root);
    let index = Index::of(root, &found.resources);
    let report = Report::default();
    let mut overview = Overview::default();
    for (number, site) in found.sites.iter().enumerate() {
        let dosing = if is_blocked(site, &blocked) { Dosing::Broken } else { dosing(site, &report) };
        let mut item = Item::new(site.path.as_str(), dosing);
        (item.product, item.reason) = (index.product(site), index.reason(site));
        let continues = |last: &&Item| {
            item.product.label().is_some()
                && (&last.product, &last.reason) == (&item.product, &item.reason)
                && add_up(found.sites[number - 1].resource, site.resource)
        };
        item.group = overview.items.last().filter(continues).map_or(number, |last| last.group);
        overview.items.push(item);
    }
    if found.sites.is_empty() {
        report.add(Diagnostic::new(&rules::NO_DOSAGE, "", "there is no resource here that can have a dosage"));
    }
    let patient = only_patient(&found);
    if sites::is_type(root, "Bundle") {
        let is_order = !found.sites.is_empty()
            && found.sites.iter().all(|site| sites::is_type(site.resource, "MedicationRequest"));
        overview.purpose = Some(if is_order { Purpose::Prescription } else { Purpose::Plan });
        overview.patient = patient.and_then(resource::person_name);
        let list = found.resources.iter().find(|found| sites::is_type(found.value, "List"));
        overview.remark = list.and_then(|list| list.value.at_pointer("/note/0/text").as_str()).map(str::to_owned);
    }
    let spoken = patient.and_then(|patient| patient.at_pointer("/communication/0/language/coding/0/code").as_str());
    overview.language = spoken.or(root["language"].as_str()).map(str::to_owned);
    diagnostics.extend(report.finish());
    overview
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
    blocked.contains(&site.list_path)
        || inside(&site.list_path).next().is_some()
        || (site.path == site.resource_path
            && !site.resource.is_null()
            && inside(&site.resource_path).any(bears_on_dosing))
        || blocked.contains(&format!("{}/modifierExtension", site.resource_path))
}

fn dosing(site: &Site<'_>, report: &Report) -> Dosing {
    let list = Node::new(site.list, &site.list_path, report);
    let Some(mut regimen) = list.sound(|| steps::regimen(list, site.is_swiss, report)) else { return Dosing::Broken };
    resource::complete(&mut regimen, site.resource, &site.resource_path);
    if regimen == Regimen::default() {
        report.add(Diagnostic::new(&rules::NO_DOSAGE, site.path.as_str(), "there is no dosage here"));
        return Dosing::Absent;
    }
    let has_end =
        regimen.bounds.end.is_some() || regimen.components().all(|component| component.timing.bounds.end.is_some());
    if site.resource["status"].as_str() == Some("completed")
        && !has_end
        && !sites::is_type(site.resource, "MedicationDispense")
    {
        report.add(regimen.origin.flag(
            chmed_model::regimen::Aspect::Halt,
            &rules::COMPLETED,
            "this course is completed, but has no end date and is read as current",
        ));
    }
    let unsafe_patterns = chmed_validate::check_regimen(&regimen);
    let is_sound = !unsafe_patterns.iter().any(Diagnostic::is_error);
    unsafe_patterns.into_iter().for_each(|found| report.add(found));
    if is_sound { regimen.into() } else { Dosing::Broken }
}

/// Whether two resources for one medicament are both taken. A request and its dispense are not, nor are options.
fn add_up(first: &Value, second: &Value) -> bool {
    let are_both = |name| {
        [first, second]
            .iter()
            .all(|resource| sites::is_type(resource, name) && resource["intent"].as_str() != Some("option"))
    };
    are_both("MedicationStatement") || are_both("MedicationRequest")
}
