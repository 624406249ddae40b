//! What a dosage means, in any format.
//!
//! A [`Regimen`] is a list of [`Step`]s, one after the other. A step holds [`Component`]s that run side by side,
//! each a dose with its [`Timing`]. A timing holds what was stated; its [`Rhythm`] is what follows from that.

mod directions;
mod dose;
mod ending;
mod factor;
mod form;
mod given;
mod origin;
mod rhythm;
mod timeline;
mod timing;

use std::num::NonZeroU32;

pub use directions::{AsNeeded, Code, Directions, Term};
pub use dose::{Dose, Limits, Per, Quantity, Rate, Ratio, Restatement, Unit};
pub use form::{DetailKind, Form, TimedKind};
pub use origin::{Aspect, Origin};
pub use rhythm::{Pattern, Rhythm, Slot};
pub use timeline::{Reach, Round, Stint, Timeline};
pub use timing::{Days, Timing};

use crate::{Extent, NaiveDate, Period, Span};

/// Everything that is said about how one medicament is taken.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Regimen {
    /// The steps, one after the other.
    pub steps: Vec<Step>,
    /// How often the steps are gone through.
    pub repeat: Repeat,
    /// The dates of the whole.
    pub bounds: Period,
    /// What holds for every component.
    pub directions: Directions,
    /// Why none of it is to be taken.
    pub halt: Option<Halt>,
    /// When it was ordered or written down. It is no start, but shows that an assumed one is doubtful.
    pub issued: Option<crate::Moment>,
    /// Where it stands in the input.
    pub origin: Origin,
}

/// How often the steps of a regimen are gone through.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Repeat {
    /// Once.
    #[default]
    Once,
    /// So many times in all.
    Times(NonZeroU32),
    /// Until the end date, or for ever.
    UntilEnd,
}

/// A reason why a regimen has no intakes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Halt {
    /// The order is not to take it.
    DoNotTake,
    /// It was stopped.
    Stopped,
    /// It is suspended.
    OnHold,
    /// It was cancelled or declined before it began.
    Cancelled,
    /// It is reported as not taken.
    NotTaken,
    /// The record is a mistake.
    EnteredInError,
    /// Another record replaces it, or says the same.
    Superseded,
    /// Records of one treatment disagree, and it cannot be told which counts.
    Undecided,
    /// It is the record of a dose that was given.
    Given,
}

/// One phase of a regimen. Without components it is a pause.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// How long it lasts. Without a length it lasts as long as its components.
    pub length: Option<Extent<Span>>,
    /// What is taken during it, side by side.
    pub components: Vec<Component>,
    /// The ChMed23A objects that it was written with. They change no dose; conversions keep them.
    pub form: Form,
}

/// One dose with its timing.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Component {
    /// How much each time. A dose of 0 is a pause.
    pub dose: Option<Dose>,
    /// How fast it is given.
    pub rate: Option<Rate>,
    /// How long one administration takes.
    pub duration: Option<Extent<Span>>,
    /// The dose stated in other ways, such as by body weight.
    pub restatements: Vec<Restatement>,
    /// When.
    pub timing: Timing,
    /// What must not be exceeded.
    pub limits: Limits,
    /// How, where and why.
    pub directions: Directions,
    /// Dosing that is given as free text only.
    pub text: Option<String>,
    /// Whether another dose falls into the same slot under another condition. Such doses are not added up.
    pub is_alternative: bool,
    /// Where it stands in the input.
    pub origin: Origin,
}

impl Step {
    /// A step with no length of its own.
    pub fn new(components: Vec<Component>) -> Self {
        Self { components, ..Self::default() }
    }

    /// The same step, lasting so long.
    pub fn lasting(self, length: Span) -> Self {
        Self { length: Some(Extent::Exactly(length)), ..self }
    }
}

impl Component {
    /// A dose with its timing.
    pub fn new(dose: Option<Dose>, timing: Timing, origin: Origin) -> Self {
        Self { dose, timing, origin, ..Self::default() }
    }

    /// The sender's words that may say under which condition it is taken.
    pub fn conditions(&self) -> impl Iterator<Item = &str> {
        self.directions.own_words().chain(self.text.as_deref())
    }

    /// Whether the dose is 0.
    pub fn is_pause(&self) -> bool {
        self.rate.is_none() && self.dose.as_ref().and_then(Dose::exact).is_some_and(|dose| dose.amount.is_zero())
    }

    /// Whether it has a dose, and nothing says how often or how much at most.
    #[doc(hidden)]
    pub fn is_unlimited_dose(&self) -> bool {
        self.dose.is_some()
            && !self.is_pause()
            && self.limits.is_empty()
            && self.timing.min_gap.is_none()
            && self.timing.rhythm().pattern == Pattern::Unstated
    }
}

impl Regimen {
    /// These steps, once.
    pub fn new(steps: Vec<Step>) -> Self {
        Self { steps, ..Self::default() }
    }

    /// The components of all steps.
    pub fn components(&self) -> impl Iterator<Item = &Component> + Clone {
        self.steps.iter().flat_map(|step| &step.components)
    }

    /// The components of all steps, to change them.
    pub fn components_mut(&mut self) -> impl Iterator<Item = &mut Component> {
        self.steps.iter_mut().flat_map(|step| &mut step.components)
    }

    /// Whether this component is taken only when needed, by its own word or the regimen's.
    pub fn is_as_needed(&self, component: &Component) -> bool {
        component.directions.as_needed.or(&self.directions.as_needed).is_yes()
    }

    /// Whether all of it is taken only when needed.
    pub fn is_reserve(&self) -> bool {
        let mut taken = self.components().filter(|component| !component.is_pause()).peekable();
        match taken.peek() {
            Some(_) => taken.all(|component| self.is_as_needed(component)),
            None => self.directions.as_needed.is_yes(),
        }
    }

    /// When it begins: its own start, or else the earliest in its first step if every component there has one.
    pub fn start(&self) -> Option<&crate::Moment> {
        let starts =
            self.steps.first().into_iter().flat_map(|step| &step.components).map(|Component { timing, .. }| {
                timing.bounds.start.as_ref().or_else(|| timing.dates.iter().min_by_key(|date| date.local()))
            });
        self.bounds.start.as_ref().or_else(|| starts.min_by_key(|start| start.map(crate::Moment::local))?)
    }

    /// Lets it begin on `date`, unless it has a start.
    pub fn assume_start(&mut self, date: NaiveDate) {
        if self.start().is_none() {
            self.bounds.start = Some(date.into());
        }
    }

    /// Gives `unit` to every dose that names none, and to the limits beside it.
    pub fn assume_unit(&mut self, unit: &Unit) {
        for component in self.components_mut() {
            let mut ends: Vec<_> = component.dose.iter_mut().flat_map(Dose::quantities_mut).collect();
            match &mut component.rate {
                Some(Rate::Ratio(total)) => ends.push(&mut total.amount),
                Some(Rate::Flow(Extent::Between(low, high))) => {
                    for bare in [low, high].into_iter().filter_map(|end| end.unit.as_mut()) {
                        if bare.measure.is_none() && bare.as_given().is_none() && unit.measure.is_some() {
                            bare.measure = unit.measure;
                        }
                    }
                }
                _ => {}
            }
            if ends.iter().all(|quantity| quantity.unit.is_none()) {
                let limits = component.limits.per_period.iter_mut().map(|limit| &mut limit.amount);
                for quantity in ends.into_iter().chain(limits) {
                    quantity.unit.get_or_insert_with(|| unit.clone());
                }
            }
        }
    }
}
