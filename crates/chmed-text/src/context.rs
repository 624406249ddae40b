//! What the rest of a document tells about one dosage.

use std::collections::BTreeMap;

use chmed_model::{
    Item, Moment, NaiveTime, Overview, Regimen, Span,
    regimen::{Component, Days, Pattern},
};

/// What a dosage cannot know by itself. The default is for one that is given alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Context {
    /// The product has no other dosage, so a rare one may say "only".
    pub is_whole: bool,
    /// The product has another dosage that is still to be taken.
    pub has_siblings: bool,
    /// Its last day lies before the date of the document.
    pub has_ended: bool,
}

impl Context {
    /// That of each item.
    pub fn of(overview: &Overview) -> Vec<Self> {
        let ended: Vec<_> = overview.items.iter().map(|item| has_ended(item, overview.date.as_ref())).collect();
        let mut counts: BTreeMap<_, usize> = BTreeMap::new();
        for (item, has_ended) in overview.items.iter().zip(&ended) {
            if !has_ended && !item.standing.is_history() {
                for name in names(item) {
                    *counts.entry(name).or_default() += 1;
                }
            }
        }
        let context = |(item, has_ended): (&Item, bool)| {
            let has_siblings = names(item).any(|name| counts.get(&name).is_some_and(|count| *count > 1));
            let is_current = !has_ended && !item.standing.is_history();
            Self { is_whole: is_current && !has_siblings && item.product.label().is_some(), has_siblings, has_ended }
        };
        overview.items.iter().zip(ended).map(context).collect()
    }
}

/// Each way to tell that two items are one product for one patient.
fn names(item: &Item) -> impl Iterator<Item = (Option<usize>, u8, &str)> {
    let (patient, product) = (item.patient.as_ref().map(|patient| patient.number), &item.product);
    let code = product.code.as_ref().map(|(_, code)| (patient, 0, code.as_str()));
    let name = product.name.as_deref().map(|name| (patient, 1, name));
    code.into_iter().chain(name).chain(product.label().is_none().then_some((patient, 2, "")))
}

fn has_ended(item: &Item, written: Option<&Moment>) -> bool {
    let (Some(regimen), Some(day)) = (item.regimen(), written.and_then(Moment::date)) else { return false };
    let has_end_date = regimen.bounds.end.is_some() || regimen.components().any(|own| own.timing.bounds.end.is_some());
    let end = match regimen.start() {
        Some(start) if start.date().is_some() => regimen.end_from(start.local()),
        _ if has_end_date => regimen.factored().bounds.end.as_ref().map(Moment::local_end),
        _ => None,
    };
    regimen.halt.is_none() && end.is_some_and(|end| end <= day.and_time(NaiveTime::MIN))
}

/// Whether a dose comes less often than daily, so that it should stand out.
pub fn is_rare(regimen: &Regimen) -> bool {
    let is_spaced = |component: &Component| match (&component.timing.days, component.timing.rhythm().pattern) {
        (Days::OfWeek(days), _) => days.len() < 7,
        (Days::OfMonth(_), _) => true,
        (_, Pattern::Fixed { cycle }) => cycle.cmp_day().is_gt(),
        (_, Pattern::Spread { per, .. }) => per.last().cmp_day().is_gt(),
        _ => false,
    };
    // One day of a cycle, and a break for the rest of it.
    let has_long_break = regimen.repeat != chmed_model::regimen::Repeat::Once
        && regimen.steps.iter().any(|step| step.components.is_empty())
        && regimen.steps.iter().filter(|step| !step.components.is_empty()).all(|step| {
            step.length
                .and_then(|length| length.exact().copied())
                .is_some_and(|length| length.stride() == Span::DAY.stride())
        });
    has_long_break || regimen.components().any(|component| !component.is_pause() && is_spaced(component))
}
