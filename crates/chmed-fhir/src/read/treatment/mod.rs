//! One treatment counts once: finds what the resources of a document say about each other, and what is left to take.

mod advice;
mod links;
mod lists;
mod replace;
mod siblings;
mod versions;

use std::cell::OnceCell;

pub use advice::advice_in_words;
use chmed_model::{
    Diagnostic, Dosing, Item, Moment, Regimen, Rule, Standing, json::Value, regimen::Halt, wire::Report,
};
use chmed_validate::overlap::DosingKey;

use super::{
    index::Index,
    sites::{Found, Resource},
    status,
};
use crate::rules;

/// The items of a document with their resources. Everything here names an item by its index.
struct Records<'a, 'b> {
    found: &'a Found<'a>,
    index: &'b Index<'a>,
    items: &'b mut [Item],
    /// For each resource, the item that it is.
    item_of: Vec<Option<usize>>,
    keys: Vec<OnceCell<Option<DosingKey>>>,
    report: &'b Report,
}

/// Marks what is withdrawn, replaced or in doubt. Items of one treatment get the same number.
pub fn consolidate<'a>(found: &'a Found<'a>, index: &Index<'a>, items: &mut [Item], report: &Report) -> Vec<usize> {
    let mut item_of = vec![None; found.resources.len()];
    for (number, site) in found.sites.iter().enumerate().filter(|(_, site)| site.path == site.resource_path) {
        if let Some(owner) = site.owner {
            item_of[owner] = Some(number);
        }
    }
    let keys = vec![OnceCell::new(); items.len()];
    let mut records = Records { found, index, items, item_of, keys, report };

    let versions = versions::keep_latest(&mut records);
    lists::withdraw(&mut records);
    let mut links = links::find(&records, &versions);
    advice::apply(&mut records, &mut links);
    links.add_swiss(&records);
    let mut treatments = Sets::new(records.items.len());
    for (item, latest) in versions.latest.iter().enumerate() {
        treatments.join(item, *latest);
    }
    for (a, b) in links.pairs() {
        treatments.join(a, b);
    }
    let treatments: Vec<_> = (0..records.items.len()).map(|item| treatments.find(item)).collect();
    let families = replace::apply(&mut records, links);
    siblings::settle(&mut records, families, &treatments);
    treatments
}

impl<'a> Records<'a, '_> {
    fn value(&self, item: usize) -> &'a Value {
        self.found.sites[item].resource
    }

    /// Each item that is a whole resource, with that resource.
    fn resources(&self) -> impl Iterator<Item = (usize, &'a Resource<'a>)> + use<'a> {
        let pairs = self.item_of.iter().zip(&self.found.resources);
        let mut all: Vec<_> = pairs.filter_map(|(item, resource)| Some(((*item)?, resource))).collect();
        all.sort_by_key(|(item, _)| *item);
        all.into_iter()
    }

    /// The items among some resources. No reference means more than a few, so the work stays linear.
    fn items_among(&self, resources: &[usize]) -> Vec<usize> {
        resources.iter().take(32).filter_map(|resource| self.item_of[*resource]).collect()
    }

    fn is(&self, item: usize, kind: &str) -> bool {
        self.value(item)["resourceType"].as_str() == Some(kind)
    }

    fn is_dispense(&self, item: usize) -> bool {
        self.is(item, "MedicationDispense")
    }

    /// Whether it is a Dutch stop, with or without a last day.
    fn is_stop(&self, item: usize) -> bool {
        status::stop_type(self.value(item)).is_some()
    }

    fn regimen(&self, item: usize) -> Option<&Regimen> {
        self.items[item].regimen()
    }

    fn start(&self, item: usize) -> Option<&Moment> {
        self.regimen(item)?.start()
    }

    /// The dosing as it was read, whatever dates it has got since.
    fn key(&self, item: usize) -> Option<&DosingKey> {
        self.keys[item].get_or_init(|| self.regimen(item).map(DosingKey::of)).as_ref()
    }

    fn has_same_dosing(&self, a: usize, b: usize) -> bool {
        self.key(a).is_some() && self.key(a) == self.key(b)
    }

    fn patient(&self, item: usize) -> Option<usize> {
        self.items[item].patient.as_ref().map(|patient| patient.number)
    }

    /// What makes two items the same product: a name can be spelled in several ways beside one code of a pack.
    fn product(&self, item: usize) -> String {
        let product = &self.items[item].product;
        match &product.code {
            Some((kind, code)) if *kind != chmed_model::ProductCode::Other => code.clone(),
            _ => product.label().unwrap_or_default().trim().to_lowercase(),
        }
    }

    fn halt(&mut self, item: usize, halt: Halt) {
        let item = &mut self.items[item];
        if item.dosing == Dosing::Absent && !matches!(halt, Halt::Superseded | Halt::Undecided) {
            item.dosing = Regimen::default().into();
        }
        if let Some(regimen) = item.regimen_mut() {
            regimen.halt.get_or_insert(halt);
        }
    }

    fn supersede(&mut self, item: usize) {
        self.items[item].standing = Standing::Superseded;
        // That it was stopped or a mistake says more, and stays.
        self.halt(item, Halt::Superseded);
    }

    /// Ends an item where another begins, or supersedes it if nothing of it is left.
    fn cut(&mut self, item: usize, from: Option<&Moment>) {
        self.key(item);
        let leaves_a_part = |from: &&Moment| self.start(item).is_none_or(|start| start.local() < from.local());
        match (from.filter(leaves_a_part), self.items[item].regimen_mut()) {
            (Some(from), Some(regimen)) if regimen.halt.is_none() => regimen.end_before(from),
            _ => self.supersede(item),
        }
    }

    fn undecided(&mut self, item: usize, why: &str) {
        if self.items[item].halt().is_none() && !self.items[item].standing.is_history() {
            self.halt(item, Halt::Undecided);
            self.flag(item, &rules::UNDECIDED, &format!("{why}; it is not scheduled"));
        }
    }

    fn flag(&self, item: usize, rule: &'static Rule, message: &str) {
        self.report.add(Diagnostic::new(rule, self.items[item].path.as_str(), message));
    }
}

/// Disjoint sets of items.
struct Sets(Vec<usize>);

impl Sets {
    fn new(size: usize) -> Self {
        Self((0..size).collect())
    }

    fn find(&mut self, mut item: usize) -> usize {
        while self.0[item] != item {
            self.0[item] = self.0[self.0[item]];
            item = self.0[item];
        }
        item
    }

    fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b)] = a.min(b);
    }
}
