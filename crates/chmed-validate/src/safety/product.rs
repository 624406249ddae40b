//! The items of one product, taken together.

use std::collections::BTreeMap;

use chmed_model::{Diagnostic, Item, ProductCode, Regimen, Standing, regimen::Aspect};

use crate::{overlap, rules};

/// Two items of one product that meet in a slot.
pub(super) struct Meeting {
    pub items: [usize; 2],
    /// Both hold for the same days, each under a condition of its own.
    pub are_alternatives: bool,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Identity<'a> {
    Code(u8, &'a str),
    Name(String),
    Unnamed(usize),
}

fn identities(item: &Item) -> Vec<Identity<'_>> {
    let product = &item.product;
    // Any other code may be one for the substance, in whatever strength.
    let code = product.code.as_ref().filter(|(kind, _)| *kind != ProductCode::Other || product.name.is_none());
    let code = code.map(|(kind, code)| Identity::Code(*kind as u8, code.trim().trim_start_matches('0')));
    let name = product.name.as_ref().map(|name| Identity::Name(name.trim().to_lowercase()));
    let unnamed = product.label().is_none().then_some(Identity::Unnamed(item.group));
    [code, name, unnamed].into_iter().flatten().collect()
}

pub(super) fn meetings(all: &[Item]) -> Vec<Meeting> {
    if all.len() < 2 {
        return Vec::new();
    }
    let mut by_product: BTreeMap<_, Vec<(usize, &Regimen)>> = BTreeMap::new();
    for (index, item) in all.iter().enumerate() {
        let is_taken = item.standing == Standing::Current && item.halt().is_none();
        let Some(regimen) = item.regimen().filter(|_| is_taken) else { continue };
        for identity in identities(item) {
            let patient = item.patient.as_ref().map(|patient| patient.number);
            by_product.entry((patient, identity)).or_default().push((index, regimen));
        }
    }
    let mut found = Vec::new();
    for group in by_product.into_values().filter(|group| group.len() > 1) {
        let regimens: Vec<_> = group.iter().map(|(_, regimen)| *regimen).collect();
        for (a, b) in overlap::meetings(&regimens) {
            let items = [group[a.min(b)].0, group[a.max(b)].0];
            let are_alternatives = are_alternatives(regimens[a], regimens[b]);
            let is_one_medicament = all[items[0]].group == all[items[1]].group;
            if are_alternatives || !(is_one_medicament && are_separate_intakes(regimens[a], regimens[b])) {
                found.push(Meeting { items, are_alternatives });
            }
        }
    }
    found
}

/// Some producers of eMediplans say "twice a day" with two equal posologies that name neither time nor day.
fn are_separate_intakes(a: &Regimen, b: &Regimen) -> bool {
    let names_no_slot = a.components().all(|component| {
        let timing = &component.timing;
        timing.times.is_empty() && timing.events.is_empty() && timing.days == Default::default()
    });
    names_no_slot
        && a.steps.iter().all(|step| step.form.detail.is_some())
        && overlap::DosingKey::of(a) == overlap::DosingKey::of(b)
        && a.factored().bounds == b.factored().bounds
}

fn are_alternatives(a: &Regimen, b: &Regimen) -> bool {
    let (a, b) = (a.factored(), b.factored());
    let [own, others] = [&a, &b].map(|regimen| regimen.directions.own_words().collect::<Vec<_>>());
    !a.is_reserve() && a.bounds == b.bounds && !own.is_empty() && !others.is_empty() && own != others
}

/// One finding for each item that meets another.
pub(super) fn findings(items: &[Item], meetings: &[Meeting]) -> Vec<Diagnostic> {
    let mut found = BTreeMap::new();
    for Meeting { items: [a, b], are_alternatives } in meetings {
        for (own, other) in [(*a, *b), (*b, *a)] {
            let Some(regimen) = items[own].regimen() else { continue };
            found.entry((own, *are_alternatives)).or_insert_with(|| {
                let (rule, how) = match are_alternatives {
                    true => (&rules::ALTERNATIVE_DOSES, "under another condition"),
                    false => (&rules::DOSES_OVERLAP, "and both are counted"),
                };
                let message = format!("{} gives this product in the same slot, {how}", items[other].path);
                regimen.origin.flag(Aspect::Whole, rule, message)
            });
        }
    }
    found.into_values().collect()
}
