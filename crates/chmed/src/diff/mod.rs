//! What has changed from one plan to the next, by meaning.

mod same;
mod shapes;

use std::collections::{BTreeSet, HashMap};

use chmed_model::{Diagnostic, Item, NaiveDate, Overview, Product, ProductCode, Regimen};
use chmed_text::{Context, Label, Language, Renderer, TextError, is_rare};

use crate::{Document, Error, Findings, rules::DIFFERENT_PATIENTS};

/// How to compare.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DiffOptions {
    /// The default is that of the newer plan, or else English.
    pub language: Option<Language>,
}

/// The medicaments of two plans side by side.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diff {
    /// Those of the newer plan in its order, and then those that it no longer has.
    pub changes: Vec<Change>,
    language: Language,
    findings: Findings,
    is_complete: bool,
}

/// What has become of one medicament.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Change {
    /// The medicament.
    pub product: Product,
    /// How it has changed.
    pub kind: ChangeKind,
    /// Its sentences in the older plan.
    pub before: Option<String>,
    /// Its sentences in the newer plan.
    pub after: Option<String>,
    /// Whether it was not taken every day, and now is.
    pub has_become_daily: bool,
    /// The daily or weekly amount before and after, in words, where it has changed.
    pub amounts: Option<String>,
}

/// How a medicament has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChangeKind {
    /// Only the newer plan has it.
    Added,
    /// The newer plan lacks it, or has stopped it.
    Removed,
    /// Its dosing differs, or cannot be shown to be the same.
    Changed,
    /// Its dosing means the same.
    Unchanged,
}

impl ChangeKind {
    /// A stable name, such as `added`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Added => "added",
            Self::Removed => "removed",
            Self::Changed => "changed",
            Self::Unchanged => "unchanged",
        }
    }
}

impl Diff {
    /// Whether anything is new, stopped or changed.
    pub fn has_difference(&self) -> bool {
        self.changes.iter().any(|change| change.kind != ChangeKind::Unchanged)
    }
}

/// One product with all of its items that still count.
struct Medicament<'a> {
    product: &'a Product,
    items: Vec<(&'a Item, Context)>,
    /// Each has a start.
    regimens: Vec<Regimen>,
}

fn code(product: &Product) -> Option<(ProductCode, &str)> {
    product.code.as_ref().map(|(kind, code)| (*kind, code.trim().trim_start_matches('0')))
}

fn medicaments(overview: &Overview, start: NaiveDate) -> Vec<Medicament<'_>> {
    let (mut all, mut places) = (Vec::<Medicament<'_>>::new(), HashMap::new());
    for (item, context) in overview.items.iter().zip(Context::of(overview)) {
        let mut regimen = item.regimen().cloned();
        if let Some(regimen) = &mut regimen {
            regimen.assume_start(start);
        }
        let is_over = |regimen: &Regimen| {
            let has_passed = regimen.bounds.end.as_ref().is_some_and(|end| end.local_end() <= start.into());
            regimen.halt.is_some() || has_passed || same::last_day(regimen, start).is_some_and(|last| last < start)
        };
        if item.standing.is_history() || regimen.as_ref().is_some_and(is_over) {
            continue;
        }
        let identity = code(&item.product).ok_or(item.product.name.as_deref());
        let place = *places.entry(identity).or_insert(all.len());
        if place == all.len() {
            all.push(Medicament { product: &item.product, items: Vec::new(), regimens: Vec::new() });
        }
        all[place].items.push((item, context));
        all[place].regimens.extend(regimen.filter(|regimen| !same::says_nothing(regimen)));
    }
    all
}

/// For each new medicament, the place of the old one: by code, or else by exact name.
fn partners(old: &[Medicament<'_>], new: &[Medicament<'_>]) -> Vec<Option<usize>> {
    let by_code: HashMap<_, _> =
        old.iter().zip(0..).filter_map(|(own, place)| Some((code(own.product)?, place))).collect();
    let mut partners: Vec<Option<usize>> = new.iter().map(|own| by_code.get(&code(own.product)?).copied()).collect();
    let taken: std::collections::HashSet<_> = partners.iter().flatten().copied().collect();
    let is_free = |(own, place): &(&Medicament<'_>, usize)| {
        !taken.contains(place) && (own.product.name.is_some() || own.product.code.is_none())
    };
    let mut by_name: HashMap<_, _> =
        old.iter().zip(0..).filter(is_free).map(|(own, place)| (own.product.name.as_deref(), place)).collect();
    for (own, partner) in new.iter().zip(&mut partners).filter(|(_, partner)| partner.is_none()) {
        let name = own.product.name.as_deref();
        // Two codes of one kind are two products, whatever they are called.
        let is_other =
            |place: &usize| code(own.product).zip(code(old[*place].product)).is_some_and(|(a, b)| a.0 == b.0);
        if (name.is_some() || own.product.code.is_none()) && by_name.get(&name).is_some_and(|place| !is_other(place)) {
            *partner = by_name.remove(&name);
        }
    }
    partners
}

/// The parts of a name, however its umlauts and its order are written.
fn name_parts(name: &str) -> BTreeSet<String> {
    let plain = name.to_lowercase().replace('ä', "ae").replace('ö', "oe").replace('ü', "ue").replace('ß', "ss");
    plain.split(|c: char| !c.is_alphanumeric()).filter(|part| !part.is_empty()).map(str::to_owned).collect()
}

/// Why the plans are not of one patient, if they are not.
fn other_patient(old: &Overview, new: &Overview) -> Option<&'static str> {
    let differ = |(a, b): (&String, &String)| {
        let (a, b) = (name_parts(a), name_parts(b));
        // A middle name may be missing, where the date of birth confirms it.
        let has_birth_dates = old.birth_date.and(new.birth_date).is_some();
        a != b && !(has_birth_dates && (a.is_subset(&b) || b.is_subset(&a)))
    };
    let references = old.patient_reference.as_ref().zip(new.patient_reference.as_ref());
    if old.items.iter().chain(&new.items).any(|item| item.patient.is_some()) {
        Some("one of the plans has several patients")
    } else if old.birth_date.zip(new.birth_date).is_some_and(|(a, b)| a != b) {
        Some("the patients of the two plans have different dates of birth")
    } else if old.patient.as_ref().zip(new.patient.as_ref()).is_some_and(differ) {
        Some("the patients of the two plans have different names")
    } else {
        references
            .filter(|(a, b)| a.rsplit('/').next() != b.rsplit('/').next())
            .map(|_| "the two plans refer to different patients")
    }
}

impl Medicament<'_> {
    fn sentences(&self, renderer: &Renderer) -> Result<String, TextError> {
        let say = |(item, context): &(&Item, Context)| {
            let sentence = match item.regimen() {
                Some(regimen) => renderer.sentence_in(regimen, *context)?,
                None => renderer.label(if item.is_broken() { Label::Broken } else { Label::NoDosage })?,
            };
            Ok(if item.doubts.is_empty() { sentence } else { format!("{sentence} {}", renderer.label(Label::Check)?) })
        };
        Ok(self.items.iter().map(say).collect::<Result<Vec<_>, TextError>>()?.join("; "))
    }

    fn is_broken(&self) -> bool {
        self.items.iter().any(|(item, _)| item.is_broken())
    }

    fn is_rare(&self) -> bool {
        self.regimens.iter().any(is_rare)
    }
}

fn change(
    old: Option<&Medicament<'_>>,
    new: Option<&Medicament<'_>>,
    start: NaiveDate,
    renderer: &Renderer,
) -> Result<Change, TextError> {
    let named = [new, old].into_iter().flatten().map(|own| own.product).min_by_key(|product| product.name.is_none());
    let mut change = Change {
        product: named.cloned().unwrap_or_default(),
        kind: if old.is_none() { ChangeKind::Added } else { ChangeKind::Removed },
        before: old.map(|own| own.sentences(renderer)).transpose()?,
        after: new.map(|own| own.sentences(renderer)).transpose()?,
        has_become_daily: false,
        amounts: None,
    };
    let Some((old, new)) = old.zip(new) else { return Ok(change) };
    let is_broken = old.is_broken() || new.is_broken();
    if !is_broken && same::are_same(&old.regimens, &new.regimens, start)? {
        change.kind = ChangeKind::Unchanged;
        return Ok(change);
    }
    change.kind = ChangeKind::Changed;
    if !is_broken {
        change.has_become_daily =
            old.is_rare() && !shapes::is_daily(&old.regimens, start) && shapes::is_daily(&new.regimens, start);
        change.amounts =
            shapes::amounts([&old.regimens, &new.regimens], old.is_rare() || new.is_rare(), start, renderer)?;
    }
    Ok(change)
}

impl Document {
    /// What `newer` adds, stops, changes and keeps from `start` on. A regimen with no start begins then.
    ///
    /// Plans of different patients are refused. The findings are those of `newer`.
    pub fn diff(&self, newer: &Self, start: NaiveDate, options: &DiffOptions) -> Result<Diff, Error> {
        if let Some(cause) = other_patient(self.overview(), newer.overview()) {
            return Err(newer.refusal(Diagnostic::new(&DIFFERENT_PATIENTS, "", cause)));
        }
        let renderer = newer.renderer(options.language.or(newer.language()).or(self.language()))?;
        let (old, new) = (medicaments(self.overview(), start), medicaments(newer.overview(), start));
        let mut is_left = vec![true; old.len()];
        let mut changes = Vec::new();
        for (own, partner) in new.iter().zip(partners(&old, &new)) {
            if let Some(place) = partner {
                is_left[place] = false;
            }
            changes.push(change(partner.map(|place| &old[place]), Some(own), start, &renderer)?);
        }
        for (own, _) in old.iter().zip(is_left).filter(|(_, is_left)| *is_left) {
            changes.push(change(Some(own), None, start, &renderer)?);
        }
        let is_complete = !self.has_broken_item() && !newer.has_broken_item();
        Ok(Diff { changes, language: renderer.language(), findings: newer.findings_with(Vec::new()), is_complete })
    }
}
