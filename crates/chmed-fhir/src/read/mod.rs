//! What a checked tree means.

mod course;
pub mod elements;
mod entry;
mod frequency;
pub mod index;
mod item;
mod narrative;
pub mod order;
mod product;
pub mod sites;
mod status;
mod steps;
mod treatment;
pub mod values;

use std::collections::{BTreeSet, HashMap};

use chmed_model::{Diagnostic, Item, Overview, Purpose, Standing, json::Value, regimen::Aspect, wire::Report};
pub use entry::Entry;
pub use product::{PRODUCT_SYSTEMS, medication, only_patient, person_name};
pub use status::halt;

use self::{
    index::Index,
    sites::{Found, Guide, Site},
};
use crate::rules;

/// The items of a tree. `diagnostics` holds the findings of the structure check, and gets those of reading.
pub fn overview(root: &Value, diagnostics: &mut Vec<Diagnostic>) -> Overview {
    let blocked: BTreeSet<String> =
        diagnostics.iter().filter(|found| rules::blocks(found)).map(|found| found.path().to_owned()).collect();
    let found = sites::find(root);
    let (index, report) = (Index::of(&found.resources), Report::default());
    let mut overview = Overview::default();
    for site in &found.sites {
        let mut item = item::read(site, &blocked, &report);
        if let Some(owner) = found.owner(site) {
            (item.product, item.reason) = (product::product(&index, owner), product::reason(root, site));
            let medication = product::medication(&index, owner).map(|medication| medication.value);
            check_medication(&item, medication, &report);
            let mut order = order::of(owner.value, item.regimen().and_then(|regimen| regimen.issued.as_ref()));
            crate::plan::read_carried(owner.value, &mut item, &mut order);
            (order.strength, order.pack_size) =
                (medication.and_then(order::strength), medication.and_then(order::pack_size));
            item.set_order(order);
        }
        overview.items.push(item);
    }
    if found.sites.is_empty() {
        report.add(Diagnostic::new(&rules::NO_DOSAGE, "", "there is no resource here that can have a dosage"));
    }
    if found.resources.len() > 1 {
        for (item, patient) in overview.items.iter_mut().zip(product::patients(&found, &index)) {
            item.patient = patient;
        }
        let treatments = treatment::consolidate(&found, &index, &mut overview.items, &report);
        group(&found.sites, &treatments, &mut overview.items);
    } else {
        for (number, item) in overview.items.iter_mut().enumerate() {
            item.group = number;
        }
    }
    for (site, item) in found.sites.iter().zip(&overview.items) {
        check_standing(site, item, &report);
    }
    describe(root, &found, &index, &mut overview);
    diagnostics.extend(report.finish());
    drop_doubts_of_history(&overview.items, diagnostics);
    chmed_validate::review(&mut overview, diagnostics);
    overview
}

fn check_medication(item: &Item, medication: Option<&Value>, report: &Report) {
    let Some(medication) = medication else { return };
    let is_in_error = medication["status"].as_str() == Some("entered-in-error");
    let modifiers = ["modifierExtension"].into_iter().filter(|key| medication.get(key).is_some());
    for key in elements::unread(medication).chain(modifiers).chain(is_in_error.then_some("status")) {
        let message = format!("the `{key}` of its Medication may mean that this is not the medicament to take");
        report.add(Diagnostic::new(&rules::UNREAD_ELEMENT, item.path.as_str(), message));
    }
}

fn check_standing(site: &Site<'_>, item: &Item, report: &Report) {
    let Some(regimen) = item.regimen().filter(|regimen| regimen.halt.is_none()) else { return };
    let what = match item.standing {
        Standing::Draft => Some("a draft or a proposal"),
        Standing::Optional => Some("an option, or only intended"),
        _ => None,
    };
    if let Some(what) = what {
        report.add(regimen.origin.flag(
            Aspect::Halt,
            &rules::NOT_IN_FORCE,
            format!("this is {what}, and is only previewed"),
        ));
    }
    // A dispense is completed once it is handed over, and the first Swiss guides allow no other status.
    let is_completed = site.resource["status"].as_str() == Some("completed")
        && site.guide != Guide::Swiss
        && !sites::is_type(site.resource, "MedicationDispense");
    let has_end = regimen.bounds.end.is_some()
        || regimen.components().all(|component| component.timing.bounds.end.is_some())
        || regimen.start().is_some_and(|start| regimen.end_from(start.local()).is_some());
    if is_completed && !has_end {
        let message = "this course is completed, but has no end date and is read as current";
        report.add(regimen.origin.flag(Aspect::Halt, &rules::COMPLETED, message));
    }
}

/// What another item has replaced cannot change what is taken.
fn drop_doubts_of_history(items: &[Item], diagnostics: &mut Vec<Diagnostic>) {
    let replaced: BTreeSet<_> =
        items.iter().filter(|item| item.standing == Standing::Superseded).map(|item| item.path.as_str()).collect();
    if replaced.is_empty() {
        return;
    }
    let is_replaced = |path: &str| {
        let mut ends = path.match_indices('/').map(|(end, _)| end).chain([path.len()]);
        ends.any(|end| replaced.contains(&path[..end]) && !path[end..].starts_with("/contained/"))
    };
    diagnostics
        .retain(|found| !found.rule().is_doubt || found.rule() == &rules::NOT_IN_FORCE || !is_replaced(found.path()));
}

/// Items are for one medicament if they are of one treatment, or of one kind and for one reason.
fn group(sites: &[Site<'_>], treatments: &[usize], items: &mut [Item]) {
    let (mut by_treatment, mut by_reason) = (HashMap::new(), HashMap::new());
    let mut groups = Vec::new();
    for (number, ((site, item), treatment)) in sites.iter().zip(&*items).zip(treatments).enumerate() {
        let kind = site.resource["resourceType"].as_str();
        let adds_up = matches!(kind, Some("MedicationStatement" | "MedicationRequest"))
            && item.standing != Standing::Optional
            && item.product.label().is_some();
        let patient = item.patient.as_ref().map(|patient| patient.number);
        let linked = by_treatment.get(&(treatment, &item.product)).copied();
        let group = match adds_up {
            true => *by_reason.entry((patient, kind, &item.product, &item.reason)).or_insert(linked.unwrap_or(number)),
            false => number,
        };
        groups.push(*by_treatment.entry((treatment, &item.product)).or_insert(group));
    }
    for (item, group) in items.iter_mut().zip(groups) {
        item.group = group;
    }
}

/// The kind of document, its patient, language and remark.
fn describe<'a>(root: &Value, found: &'a Found<'a>, index: &Index<'a>, overview: &mut Overview) {
    let patient = only_patient(found, index).map(|patient| patient.value);
    if sites::is_type(root, "Bundle") {
        overview.purpose = Some(purpose(found, &overview.items));
        overview.patient = patient.and_then(product::person_name);
        let list = found.resources.iter().find(|found| found.kind() == "List");
        let dated = found.composition().or(list).map(|holder| &holder.value["date"]);
        overview.date = dated.and_then(Value::as_str).and_then(|date| date.parse().ok());
        overview.remark = list.and_then(|list| item::notes(list.value).next()).map(str::to_owned);
        if let Some(remark) = found.composition().and_then(|composition| narrative::remark(composition.value)) {
            overview.remark = Some(remark);
        }
        overview.risks = crate::plan::risks(found, index);
    }
    overview.birth_date = patient.and_then(|patient| patient["birthDate"].as_str()?.parse().ok());
    if patient.is_none() {
        let subject = found.sites.iter().find_map(|site| site.resource["subject"]["reference"].as_str());
        overview.patient_reference = subject.map(|url| index::unversioned(url).to_owned());
    }
    if overview.purpose == Some(Purpose::Advice) {
        overview.remark = treatment::advice_in_words(found);
    }
    let languages = patient.map(|patient| patient["communication"].items()).unwrap_or_default();
    let preferred = languages.iter().find(|own| own["preferred"].as_bool() == Some(true)).or(languages.first());
    let spoken = preferred.and_then(|own| own.at_pointer("/language/coding/0/code").as_str());
    let written = found.composition().and_then(|composition| composition.value["language"].as_str());
    overview.language = spoken.or(written).or(root["language"].as_str()).map(str::to_owned);
}

fn purpose(found: &Found<'_>, items: &[Item]) -> Purpose {
    let codings =
        found.composition().map(|composition| composition.value["type"]["coding"].items()).unwrap_or_default();
    let has_type =
        |codes: &[&str]| codings.iter().any(|coding| coding["code"].as_str().is_some_and(|code| codes.contains(&code)));
    let counted =
        || found.sites.iter().zip(items).filter(|(_, item)| !item.standing.is_history()).map(|(site, _)| site);
    let are_all = |sites: &mut dyn Iterator<Item = &Site<'_>>, kinds: &[&str]| {
        let mut sites = sites.peekable();
        sites.peek().is_some() && sites.all(|site| kinds.iter().any(|kind| sites::is_type(site.resource, kind)))
    };
    // SNOMED CT 419891008 is any record, so only the LOINC code says that it is an advice.
    if has_type(&["61356-2"]) {
        Purpose::Advice
    } else if has_type(&["60593-1", "82291000195104"])
        || are_all(&mut found.sites.iter(), &["MedicationDispense", "MedicationAdministration"])
    {
        Purpose::Dispense
    } else if has_type(&["56445-0", "721912009", "736378000", "77603-9", "761931002"]) {
        Purpose::Plan
    } else if are_all(&mut counted(), &["MedicationRequest"])
        || are_all(&mut found.sites.iter(), &["MedicationRequest"])
    {
        Purpose::Prescription
    } else {
        Purpose::Plan
    }
}
