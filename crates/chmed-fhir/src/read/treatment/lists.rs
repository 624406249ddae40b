//! What a List or a Composition says about the resources in it.

use std::collections::{BTreeMap, HashMap};

use chmed_model::{Standing, json::Value, regimen::Halt};

use super::Records;
use crate::{
    read::{elements, index::bundle_of, sites::Resource},
    rules,
};

#[derive(Default)]
struct Listed {
    is_current: bool,
    is_retired: bool,
    in_error: bool,
    ended: Option<Halt>,
}

pub fn withdraw(records: &mut Records<'_, '_>) {
    apply_compositions(records);
    let mut listings: BTreeMap<usize, Listed> = BTreeMap::new();
    for list in records.found.resources.iter().filter(|resource| resource.kind() == "List") {
        for entry in list.value["entry"].items() {
            for item in records.items_among(records.index.resolve(list, &entry["item"])) {
                let listed = listings.entry(item).or_default();
                match (list.value["status"].as_str(), ending(entry)) {
                    (Some("entered-in-error"), _) => listed.in_error = true,
                    (_, Some(halt)) => listed.ended = Some(halt),
                    (Some("retired"), None) => listed.is_retired = true,
                    (_, None) => listed.is_current = true,
                }
                flag_unread(records, item, list, entry);
            }
        }
    }
    for (item, listed) in listings {
        match listed {
            Listed { is_current: true, ended: Some(_), .. } => {
                records.undecided(item, "it is listed both as current and as ended")
            }
            Listed { is_current: true, .. } => {}
            Listed { ended: Some(halt), .. } => records.halt(item, halt),
            Listed { in_error: true, .. } => records.halt(item, Halt::EnteredInError),
            Listed { .. } => records.flag(item, &rules::NOT_IN_FORCE, "its List is retired, so this is only previewed"),
        }
    }
}

/// By `deleted`, or by a flag of HL7 or of HL7 Australia.
fn ending(entry: &Value) -> Option<Halt> {
    let by_flag = |coding: &Value| match (coding["system"].as_str().unwrap_or_default(), coding["code"].as_str()?) {
        (system, "03") if system.ends_with("list-item-flag") => Some(Halt::Cancelled),
        (system, "05") if system.ends_with("list-item-flag") => Some(Halt::Stopped),
        (system, "06") if system.ends_with("list-item-flag") => Some(Halt::OnHold),
        (_, "cancelled") => Some(Halt::Cancelled),
        (_, "ceased" | "stopped" | "discontinued") => Some(Halt::Stopped),
        (_, "suspended") => Some(Halt::OnHold),
        _ => None,
    };
    let flagged = entry["flag"]["coding"].items().iter().find_map(by_flag);
    flagged.or((entry["deleted"].as_bool() == Some(true)).then_some(Halt::Stopped))
}

fn flag_unread(records: &Records<'_, '_>, item: usize, holder: &Resource<'_>, entry: &Value) {
    let modifiers = [holder.value, entry].into_iter().flat_map(|owner| owner["modifierExtension"].items());
    let urls = modifiers.map(|extension| extension["url"].as_str().unwrap_or("modifierExtension"));
    for what in urls.chain(elements::unread(holder.value).map(|key| -> &str { key })).take(4) {
        records.flag(item, &rules::UNREAD_ELEMENT, &format!("its {} has `{what}`, which is not read", holder.kind()));
    }
}

/// A Composition speaks for its whole Bundle.
fn apply_compositions(records: &mut Records<'_, '_>) {
    let compositions = records.found.resources.iter().filter(|resource| resource.kind() == "Composition");
    let by_bundle: HashMap<_, _> =
        compositions.map(|composition| (bundle_of(&composition.path), composition)).collect();
    for (item, resource) in records.resources() {
        let Some(composition) = by_bundle.get(bundle_of(&resource.path)) else { continue };
        match composition.value["status"].as_str() {
            Some("entered-in-error") => records.halt(item, Halt::EnteredInError),
            Some("cancelled" | "deprecated") => records.halt(item, Halt::Cancelled),
            Some("registered" | "partial" | "preliminary") if records.items[item].standing == Standing::Current => {
                records.items[item].standing = Standing::Draft;
            }
            _ => {}
        }
        flag_unread(records, item, composition, &Value::NULL);
    }
}
