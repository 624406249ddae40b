//! Finds which items point at which, and which belong together without that.

use std::collections::{BTreeMap, HashMap};

use chmed_model::{Standing, json::Value};

use super::{Records, versions::Versions};
use crate::{
    extensions::{self, Meaning},
    read::{
        index::{Identifier, identifier, unversioned},
        sites::Resource,
        status,
    },
};

/// Where two items are linked in several ways, the later of these counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relation {
    /// It only carries out a plan or an order.
    CarriesOut,
    /// It reports on the other.
    Derives,
    /// It is a new decision.
    Replaces,
}

#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub child: usize,
    pub parent: usize,
    pub relation: Relation,
}

#[derive(Default)]
pub struct Links<'a> {
    pub links: Vec<Link>,
    /// Items that share a treatment, or a parent that is not here, by patient and a name for that.
    pub families: BTreeMap<(Option<usize>, String), Vec<usize>>,
    /// Dispenses for a version that has been changed since.
    pub outdated: Vec<usize>,
    /// CH EMED's treatments, and the identifiers under which its advices and dispenses name an entry.
    pub treatments: BTreeMap<Identifier<'a>, Vec<usize>>,
    pub entries: HashMap<Identifier<'a>, Vec<usize>>,
    /// The entries that an advice has put in place of others.
    pub changed: Vec<usize>,
}

const KEYS: [(&str, Relation); 5] = [
    ("priorPrescription", Relation::Replaces),
    ("derivedFrom", Relation::Derives),
    ("basedOn", Relation::CarriesOut),
    ("authorizingPrescription", Relation::CarriesOut),
    ("partOf", Relation::CarriesOut),
];
const KINDS: [&str; 3] = ["MedicationRequest", "MedicationStatement", "MedicationDispense"];

/// The identifier in one of CH EMED's links.
pub fn swiss_id<'a>(resource: &'a Value, link: Meaning<'a>) -> Option<Identifier<'a>> {
    let extension = extensions::find(resource, link).next()?;
    identifier(&crate::urls::extensions(extension, "id").next()?["valueIdentifier"])
}

pub fn find<'a>(records: &Records<'a, '_>, versions: &Versions) -> Links<'a> {
    let mut links = Links::default();
    let counts = |item: usize| versions.latest[item] == item && records.items[item].standing != Standing::Given;
    for (item, resource) in
        records.resources().filter(|(item, resource)| counts(*item) && KINDS.contains(&resource.kind()))
    {
        let value = resource.value;
        for (key, relation) in KEYS {
            let backported = extensions::find(value, Meaning::Backport(key)).map(extensions::value);
            for reference in value[key].items().iter().chain(backported) {
                links.follow(records, versions, (item, resource), reference, relation);
            }
        }
        for extension in extensions::find(value, Meaning::Follows) {
            links.follow(records, versions, (item, resource), extensions::value(extension), Relation::Replaces);
        }
        for treatment in
            extensions::find(value, Meaning::Treatment).filter_map(|link| identifier(extensions::value(link)))
        {
            links.join(records, item, format!("treatment {treatment:?}"));
        }
        for own in value["identifier"].items().iter().filter_map(identifier) {
            // The lines of one prescription may share its number.
            links.join(records, item, format!("{} {own:?} {}", resource.kind(), records.product(item)));
            links.entries.entry(own).or_default().push(item);
        }
        // In a list an entry has a new identifier, and names its first one.
        let own_link = if records.is_dispense(item) { Meaning::Dispense } else { Meaning::Prescription };
        if let Some(original) = swiss_id(value, own_link).filter(|_| resource.kind() != "MedicationStatement") {
            links.entries.entry(original).or_default().push(item);
        }
        if let Some(treatment) = swiss_id(value, Meaning::TreatmentPlan) {
            links.treatments.entry(treatment).or_default().push(item);
        }
    }
    for (treatment, members) in &mut links.treatments {
        members.extend(links.entries.get(treatment).into_iter().flatten());
        members.sort_unstable();
        members.dedup();
    }
    links
}

impl<'a> Links<'a> {
    pub fn add(&mut self, records: &Records<'_, '_>, child: usize, parent: usize, relation: Relation) {
        let are_different_patients = records.patient(child).zip(records.patient(parent)).is_some_and(|(a, b)| a != b);
        if child != parent && !are_different_patients && records.items[parent].standing != Standing::Given {
            self.links.push(Link { child, parent, relation });
        }
    }

    fn join(&mut self, records: &Records<'_, '_>, item: usize, family: String) {
        self.families.entry((records.patient(item), family)).or_default().push(item);
    }

    fn follow(
        &mut self,
        records: &Records<'a, '_>,
        versions: &Versions,
        (child, resource): (usize, &Resource<'a>),
        reference: &'a Value,
        relation: Relation,
    ) {
        let targets = records.index.resolve(resource, reference);
        let url = reference["reference"].as_str();
        let kind = reference["type"].as_str().or_else(|| unversioned(url?).rsplit('/').nth(1));
        let mut parents: Vec<_> = records.items_among(targets).into_iter().map(|item| versions.latest[item]).collect();
        parents.retain(|parent| *parent != child && kind.is_none_or(|kind| records.is(*parent, kind)));
        // A dispense may share the number of its prescription with other dispenses.
        if parents.iter().any(|parent| !records.is_dispense(*parent)) {
            parents.retain(|parent| !records.is_dispense(*parent));
        }
        if parents.iter().any(|parent| records.product(*parent) == records.product(child)) {
            parents.retain(|parent| records.product(*parent) == records.product(child));
        }
        for parent in parents
            .iter()
            .copied()
            .filter(|parent| KINDS.iter().any(|kind| records.is(*parent, kind)))
            .collect::<Vec<_>>()
        {
            let version = url.and_then(|url| url.split_once("/_history/")).map(|(_, version)| version);
            let is_earlier =
                version.zip(records.value(parent)["meta"]["versionId"].as_str()).is_some_and(|(a, b)| a != b);
            let had_its_dosing =
                records.key(child).is_some_and(|key| versions.earlier_dosings.contains(&(parent, key.clone())));
            if records.is_dispense(child) && (is_earlier || had_its_dosing) && !records.has_same_dosing(child, parent) {
                self.outdated.push(child);
            }
            self.add(records, child, parent, relation);
        }
        let name = url
            .map(|url| unversioned(url).to_owned())
            .or_else(|| Some(format!("{:?}", identifier(&reference["identifier"])?)));
        if let Some(name) = name.filter(|_| targets.is_empty() && kind.is_none_or(|kind| KINDS.contains(&kind))) {
            // What is not here may be a CarePlan, or a prescription of several lines.
            self.join(records, child, format!("absent {name} {}", records.product(child)));
        }
    }

    /// In a CH EMED treatment a dispense carries out its prescription, and a prescription the plan.
    pub fn add_swiss(&mut self, records: &Records<'a, '_>) {
        let mut is_changed = vec![false; records.items.len()];
        for item in &self.changed {
            is_changed[*item] = true;
        }
        let mut is_reported = vec![false; records.items.len()];
        for link in self.links.iter().filter(|link| link.relation == Relation::Derives) {
            is_reported[link.parent] = true;
        }
        for (treatment, members) in std::mem::take(&mut self.treatments) {
            let of_kind =
                |kind| members.iter().copied().filter(|item| records.is(*item, kind)).take(32).collect::<Vec<_>>();
            let (mut plans, orders) = (of_kind("MedicationStatement"), of_kind("MedicationRequest"));
            let is_first = |item: &usize| {
                records.value(*item)["identifier"].items().iter().any(|own| identifier(own) == Some(treatment))
            };
            if plans.iter().any(is_first) {
                plans.retain(|plan| is_first(plan) || is_changed[*plan]);
            }
            for &member in &members {
                let is_statement = records.is(member, "MedicationStatement");
                let prescribed =
                    swiss_id(records.value(member), Meaning::Prescription).and_then(|id| self.entries.get(&id));
                let candidates = match (records.is_dispense(member), prescribed) {
                    _ if plans.contains(&member) => Vec::new(),
                    (true, Some(named)) => {
                        named.iter().copied().filter(|item| !records.is_dispense(*item)).take(32).collect()
                    }
                    (true, None)
                        if plans.is_empty() || orders.iter().any(|order| records.has_same_dosing(member, *order)) =>
                    {
                        orders.clone()
                    }
                    _ => plans.clone(),
                };
                let parent = in_force_for(records, member, &candidates);
                // Consolidated cards name the plan of another medicament by mistake; their own links say better.
                let is_foreign = parent.is_some_and(|plan| records.product(plan) != records.product(member));
                if is_statement && is_foreign && is_reported[member] {
                    continue;
                }
                if let Some(parent) = parent {
                    let relation =
                        if is_changed[member] || is_statement { Relation::Derives } else { Relation::CarriesOut };
                    self.add(records, member, parent, relation);
                }
                self.join(records, member, format!("treatment {treatment:?}"));
            }
        }
    }

    /// Pairs of items that belong to one treatment.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        let kin = self.families.values().flat_map(|family| family.windows(2).map(|pair| (pair[0], pair[1])));
        self.links.iter().map(|link| (link.child, link.parent)).chain(kin)
    }
}

/// Of an entry and its changes, the one with the same dosing, or else the last that was there before `item`.
fn in_force_for(records: &Records<'_, '_>, item: usize, candidates: &[usize]) -> Option<usize> {
    let issued = |item: usize| status::issued(records.value(item)).map(|date| date.local());
    let rank = |candidate: &usize| {
        let was_there = issued(*candidate).filter(|date| Some(*date) <= issued(item));
        (
            records.has_same_dosing(item, *candidate),
            was_there,
            std::cmp::Reverse((issued(*candidate), records.key(*candidate))),
        )
    };
    candidates.iter().copied().max_by_key(rank)
}
