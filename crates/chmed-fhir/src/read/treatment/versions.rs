//! Only the last version of a resource counts.

use std::collections::{BTreeMap, HashSet};

use chmed_model::{Moment, NaiveDateTime, json::Value, regimen::Halt};
use chmed_validate::overlap::DosingKey;

use super::Records;
use crate::read::index::{bundle_of, unversioned};

pub struct Versions {
    /// For each item, the version of it that counts.
    pub latest: Vec<usize>,
    /// The latest version, and a dosing that an earlier one had.
    pub earlier_dosings: HashSet<(usize, DosingKey)>,
}

pub fn keep_latest(records: &mut Records<'_, '_>) -> Versions {
    let mut lineages: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (item, resource) in records.resources().filter(|(_, resource)| !resource.is_contained()) {
        let is_versioned = ["versionId", "lastUpdated"].iter().any(|key| resource.value["meta"].get(key).is_some());
        let url = resource.full_url.map(unversioned).filter(|url| !(is_versioned && url.starts_with("urn:")));
        let name = match (url, resource.value["id"].as_str()) {
            (Some(url), _) => url.to_owned(),
            (None, Some(id)) => format!("{} {}/{id}", bundle_of(&resource.path), resource.kind()),
            (None, None) => continue,
        };
        // Hand-made Bundles give one id to different medicaments.
        let product = if is_versioned { String::new() } else { records.product(item) };
        lineages.entry((records.patient(item), name, product)).or_default().push(item);
    }
    let mut versions = Versions { latest: (0..records.items.len()).collect(), earlier_dosings: HashSet::new() };
    for lineage in lineages.into_values().filter(|lineage| lineage.len() > 1) {
        settle(records, &lineage, &mut versions);
    }
    withdraw_deleted(records, &versions);
    versions
}

fn settle(records: &mut Records<'_, '_>, lineage: &[usize], versions: &mut Versions) {
    let meta = |item: &usize| &records.value(*item)["meta"];
    let numbers: Option<Vec<_>> =
        lineage.iter().map(|item| meta(item)["versionId"].as_str()?.parse::<u64>().ok()).collect();
    let times: Option<Vec<_>> = lineage.iter().map(|item| instant(&meta(item)["lastUpdated"])).collect();
    let rank = |at: usize| (numbers.as_ref().map(|all| all[at]), times.as_ref().map(|all| all[at]));
    let top = (0..lineage.len()).map(rank).max();
    let newest: Vec<_> = (0..lineage.len()).filter(|at| Some(rank(*at)) == top).map(|at| lineage[at]).collect();
    let Some(&latest) = newest.first() else { return };
    let is_clear = newest.iter().all(|item| records.items[*item].dosing == records.items[latest].dosing);
    for (at, &item) in lineage.iter().enumerate() {
        versions.latest[item] = latest;
        if !is_clear && Some(rank(at)) == top {
            records
                .undecided(item, "this resource is here in versions that differ, and nothing says which is the last");
        } else if item != latest {
            versions.earlier_dosings.extend(records.key(item).map(|key| (latest, key.clone())));
            records.supersede(item);
        }
    }
}

/// In UTC.
pub fn instant(value: &Value) -> Option<NaiveDateTime> {
    let moment: Moment = value.as_str()?.parse().ok()?;
    moment.offset().map_or(Some(moment.local()), |offset| moment.local().checked_sub_offset(offset))
}

/// In a history, a deletion is an entry with no resource.
fn withdraw_deleted(records: &mut Records<'_, '_>, versions: &Versions) {
    for bundle in records.found.resources.iter().filter(|resource| resource.kind() == "Bundle") {
        let inside = crate::read::sites::Resource { path: format!("{}/entry/0", bundle.path), ..*bundle };
        for entry in
            bundle.value["entry"].items().iter().filter(|entry| entry["request"]["method"].as_str() == Some("DELETE"))
        {
            let deleted = instant(&entry["response"]["lastModified"]);
            let urls = [&entry["fullUrl"], &entry["request"]["url"]].into_iter().filter_map(Value::as_str);
            let named: Vec<_> = urls.flat_map(|url| records.items_among(records.index.by_url(&inside, url))).collect();
            for item in named.into_iter().map(|item| versions.latest[item]) {
                let updated = instant(&records.value(item)["meta"]["lastUpdated"]);
                if deleted.zip(updated).is_none_or(|(deleted, updated)| updated <= deleted) {
                    records.halt(item, Halt::Cancelled);
                }
            }
        }
    }
}
