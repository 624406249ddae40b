use chmed_model::{
    Amount, Regimen, Span,
    regimen::{Component, Pattern, Repeat, Slot, Timing, Unit},
};

/// The Swiss scheme of four doses a day.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Scheme {
    /// The doses in the morning, at noon, in the evening and at night.
    pub doses: [Amount; 4],
    /// Their unit.
    pub unit: Option<Unit>,
}

impl Scheme {
    /// The scheme, where it says all of the regimen but its dates, status and shared directions.
    ///
    /// Those are in the `bounds`, `halt` and `directions` of [`Regimen::factored`].
    pub fn of(regimen: &Regimen) -> Option<Self> {
        let regimen = regimen.factored();
        let ([step], Repeat::Once) = (&regimen.steps[..], regimen.repeat) else { return None };
        let is_bare = |component: &Component| {
            let timing = &component.timing;
            let mut bare = Timing::default();
            (bare.frequency, bare.period, bare.events) = (timing.frequency, timing.period, timing.events.clone());
            *component == Component::new(component.dose.clone(), bare, component.origin.clone())
        };
        (step.length.is_none() && step.components.iter().all(is_bare)).then(|| Self::of_components(&step.components))?
    }

    pub(crate) fn of_components<'a>(components: impl IntoIterator<Item = &'a Component>) -> Option<Self> {
        let mut doses = [Amount::ZERO; 4];
        let mut first = None;
        for component in components {
            let dose = component.dose.as_ref()?.exact()?;
            let rhythm = component.timing.rhythm();
            let is_daily = rhythm.pattern == Pattern::Fixed { cycle: Span::DAY } && rhythm.qualifiers.is_empty();
            let is_empty = dose.amount.is_zero() && component.timing == Timing::default();
            if !(is_daily || is_empty)
                || component.timing.offset.is_some()
                || !component.restatements.is_empty()
                || !first.get_or_insert(dose).has_unit_of(dose)
            {
                return None;
            }
            for slot in rhythm.slots {
                let Slot::Event(event, None) = slot else { return None };
                *doses.get_mut(event.as_segment()? as usize).filter(|taken| taken.is_zero())? = dose.amount;
            }
        }
        Some(Self { doses, unit: first?.unit.clone() })
    }
}
