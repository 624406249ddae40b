use super::{Component, Directions, Regimen, Step};
use crate::Extent;

impl Regimen {
    /// The same meaning, with what all components share said once.
    ///
    /// Shared directions and dates move to the regimen, a shared length moves to its step, and a step whose doses
    /// are all 0 becomes a pause.
    #[must_use]
    #[doc(hidden)]
    pub fn factored(&self) -> Self {
        let mut regimen = self.clone();
        let mut shared = std::mem::take(&mut regimen.directions);
        regimen.lift(&mut shared.as_needed, |component| &mut component.directions.as_needed);
        regimen.lift(&mut shared.route, |component| &mut component.directions.route);
        regimen.lift(&mut shared.site, |component| &mut component.directions.site);
        regimen.lift(&mut shared.method, |component| &mut component.directions.method);
        regimen.lift(&mut shared.advice, |component| &mut component.directions.advice);
        regimen.lift(&mut shared.instruction, |component| &mut component.directions.instruction);
        regimen.directions = shared;

        // The dates of a pause matter, and a step that ends on a date must keep that end.
        regimen.drop_ends_out_of_reach();
        if regimen.steps.len() == 1 {
            let mut bounds = std::mem::take(&mut regimen.bounds);
            if bounds.start.is_none() && bounds.end.is_some() {
                regimen.lift(&mut bounds.start, |component| &mut component.timing.bounds.start);
            }
            regimen.lift(&mut bounds, |component| &mut component.timing.bounds);
            regimen.bounds = bounds;
        }
        for step in &mut regimen.steps {
            step.factor();
        }
        regimen
    }

    /// An order that was cut short must not be said with the end that it had before.
    fn drop_ends_out_of_reach(&mut self) {
        let Some(last) = self.bounds.end.as_ref().map(crate::Moment::local_end) else { return };
        let Some(step) = self.steps.last_mut() else { return };
        for component in &mut step.components {
            component.timing.bounds.end.take_if(|end| end.local_end() > last);
        }
    }

    /// Moves a field to `shared` if every component has the same; a pause that states nothing does not count.
    fn lift<T: Default + PartialEq>(&mut self, shared: &mut T, field: fn(&mut Component) -> &mut T) {
        let unstated = T::default();
        if *shared != unstated {
            for value in self.components_mut().map(field) {
                if value == shared {
                    *value = T::default();
                }
            }
            return;
        }
        let is_shared = {
            let stated = self.components_mut().map(|component| (component.is_pause(), &*field(component)));
            let mut values =
                stated.filter(|(is_pause, value)| !is_pause || **value != unstated).map(|(_, value)| value);
            values.next().is_some_and(|first| *first != unstated && values.all(|value| value == first))
        };
        if is_shared {
            for value in self.components_mut().map(field).filter(|value| **value != unstated) {
                *shared = std::mem::take(value);
            }
        }
    }
}

impl Step {
    fn factor(&mut self) {
        for component in &mut self.components {
            component.settle_infusion();
        }
        for pause in self.components.iter_mut().filter(|component| component.is_pause()) {
            if let (None, Some(length)) = (pause.timing.length, pause.counted_length()) {
                (pause.timing.length, pause.timing.count) = (Some(Extent::Exactly(length)), None);
            }
        }
        let mut lengths = self.components.iter().map(|component| component.timing.length);
        if let (None, Some(Some(first))) = (self.length, lengths.next())
            && lengths.all(|length| length == Some(first))
            && self.components.iter().all(|component| component.timing.bounds.is_open())
        {
            self.length = Some(first);
            self.components.iter_mut().for_each(|component| component.timing.length = None);
        }
        let says_no_more = |component: &Component| {
            component.is_pause()
                && component.directions == Directions::default()
                && component.text.is_none()
                && component.timing.bounds.is_open()
                && component.limits.is_empty()
        };
        if self.length.is_some() && self.components.iter().all(says_no_more) {
            self.components.clear();
        }
    }
}

impl Component {
    /// "2 g in 30 minutes" that comes back every 8 hours is a dose with its duration.
    fn settle_infusion(&mut self) {
        let (None, None, Some(super::Rate::Ratio(super::Ratio { amount, per: super::Per::Time(span) }))) =
            (&self.dose, self.duration, &self.rate)
        else {
            return;
        };
        let Some((intakes, cycle)) = self.timing.rhythm().per_cycle() else { return };
        let fits = span.nominal_seconds().checked_mul(intakes).is_some_and(|busy| busy < cycle.nominal_seconds());
        // So much in 1 hour is a speed.
        if fits && span.amount != crate::Amount::ONE {
            (self.dose, self.duration) = (Some(amount.clone().into()), Some(Extent::Exactly(*span)));
            self.rate = None;
        }
    }
    /// The length that the count amounts to, where it is a whole number of cycles.
    pub fn counted_length(&self) -> Option<crate::Span> {
        let count = *self.timing.count?.exact()?;
        let (intakes, cycle) = self.timing.rhythm().per_cycle()?;
        cycle.checked_mul(count.checked_div(intakes).filter(|cycles| cycles * intakes == count)?)
    }
}
