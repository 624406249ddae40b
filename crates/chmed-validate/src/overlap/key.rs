//! A dosing in one canonical form, so that equal ones can be looked up.

use std::collections::BTreeSet;

use chmed_model::{
    Amount, Extent, Regimen, Span,
    regimen::{Component, Days, Dose, Pattern, Quantity, Unit},
};

/// What is taken and when, without the dates of the whole, words and directions. 1 g equals 1000 mg, and one dosage for
/// morning and evening equals two.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DosingKey(Vec<String>);

impl DosingKey {
    /// The key of a regimen.
    pub fn of(regimen: &Regimen) -> Self {
        let regimen = regimen.factored();
        let mut facts = Vec::new();
        for (index, step) in regimen.steps.iter().enumerate() {
            let place = format!("{:?} {index} {:?}", regimen.repeat, step.length.map(spans));
            if step.components.is_empty() {
                facts.push(place.clone());
            }
            for component in &step.components {
                let dosing = dosing(component, regimen.is_as_needed(component));
                facts.extend(occasions(component).iter().map(|occasion| format!("{place} {dosing} {occasion}")));
            }
        }
        facts.sort();
        Self(facts)
    }

    /// Whether these, each counted once, say just what this one says.
    pub fn is_sum_of<'a>(&self, parts: impl IntoIterator<Item = &'a Self>) -> bool {
        parts.into_iter().flat_map(|part| &part.0).collect::<BTreeSet<_>>() == self.0.iter().collect()
    }
}

fn amount(quantity: &Quantity) -> String {
    let in_base = |unit: &Unit| {
        let mut base = Unit::from(unit.measure?.in_base_unit().0);
        base.per.clone_from(&unit.per);
        let base = Quantity { amount: Amount::ONE, unit: Some(base) };
        Some(Quantity { amount: quantity.in_unit_of(&base)?, ..base })
    };
    quantity.unit.as_ref().and_then(in_base).as_ref().unwrap_or(quantity).to_string()
}

fn spans(extent: Extent<Span>) -> Option<Extent<chmed_model::Stride>> {
    extent.try_map(|span| span.stride())
}

fn dosing(component: &Component, is_as_needed: bool) -> String {
    let Component { timing, rate, duration, .. } = component;
    let rhythm = timing.rhythm();
    let dose = component.dose.as_ref().map(|dose| [dose.least().map(amount), dose.most().map(amount)]);
    let is_ramp = matches!(component.dose, Some(Dose::Ramp { .. }));
    let recurrence = match rhythm.pattern {
        Pattern::Fixed { cycle } => format!("{:?}", (Extent::Exactly(1), spans(Extent::Exactly(cycle)))),
        Pattern::Spread { times, per } => format!("{:?}", (times, spans(per))),
        other => format!("{other:?}"),
    };
    // A dispense often leaves out the limits that its order has, so they are no part of the key.
    let words = component.text.as_ref().filter(|_| dose.is_none() || rhythm.pattern == Pattern::Unstated);
    let dates: Vec<_> =
        timing.bounds.start.iter().chain(&timing.bounds.end).chain(&timing.dates).map(|date| date.local()).collect();
    let course = (rhythm.count, timing.length.map(spans), dates);
    format!("{:?}", (dose, is_ramp, rate, duration.map(spans), recurrence, course, is_as_needed, words))
}

fn occasions(component: &Component) -> Vec<String> {
    let days: Vec<_> = match &component.timing.days {
        Days::OfWeek(days) => days.iter().map(ToString::to_string).collect(),
        Days::OfMonth(days) => days.iter().map(|day| day.get().to_string()).collect(),
        _ => vec![String::new()],
    };
    let slots = component.timing.rhythm().slots;
    if slots.is_empty() {
        return days;
    }
    days.iter().flat_map(|day| slots.iter().map(move |slot| format!("{day} {slot:?}"))).collect()
}
