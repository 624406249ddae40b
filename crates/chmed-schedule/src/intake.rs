use chmed_model::{
    Amount, Extent, NaiveDate, TimeOfDay,
    codes::Event,
    regimen::{Component, Dose, Pattern, Per, Quantity, Rate, Slot},
};

/// One administration.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Intake<'a> {
    /// Its day. The night belongs to the day before it.
    pub date: NaiveDate,
    /// The last possible day, where the day is the patient's choice.
    pub until: Option<NaiveDate>,
    /// Its clock time or event; `None` where the dosage names none.
    pub slot: Option<Slot>,
    /// The component that it comes from, with its dose, duration and directions.
    pub component: &'a Component,
}

impl Intake<'_> {
    /// The clock time, where the dosage names one.
    pub fn time(&self) -> Option<TimeOfDay> {
        if let Some(Slot::Clock(time)) = self.slot { Some(time) } else { None }
    }

    /// The part of the day or the event, where the dosage names one.
    pub fn event(&self) -> Option<Event> {
        if let Some(Slot::Event(event, _)) = self.slot { Some(event) } else { None }
    }

    /// How much is given: the dose, the two ends of a ramp, or else the rate times the duration.
    pub fn amount(&self) -> Option<Extent<Quantity>> {
        amount(self.component)
    }

    /// A key that sorts intakes in the order of the days and of each day.
    pub fn order(&self) -> impl Ord + Copy + use<> {
        (self.date, self.slot.and_then(Slot::nominal_time), self.slot)
    }
}

pub(crate) fn amount(component: &Component) -> Option<Extent<Quantity>> {
    match &component.dose {
        Some(Dose::Amount(extent)) => Some(extent.clone()),
        Some(ramp) => Extent::from_ends(ramp.least().cloned(), ramp.most().cloned()),
        None => infused(component, component.duration?),
    }
}

/// What a continuous infusion, which has nothing but a rate, gives in this time.
pub(crate) fn flowing(component: &Component, time: chmed_model::Span) -> Option<Extent<Quantity>> {
    let is_continuous = component.dose.is_none()
        && component.duration.is_none()
        && component.timing.rhythm().pattern == Pattern::Unstated;
    infused(component, Extent::Exactly(time)).filter(|_| is_continuous)
}

fn infused(component: &Component, duration: Extent<chmed_model::Span>) -> Option<Extent<Quantity>> {
    let times = |rate: &Quantity, per: chmed_model::Span, length: &chmed_model::Span| {
        let total = rate
            .amount
            .checked_mul(length.nominal_seconds())?
            .decimal()
            .checked_div(per.nominal_seconds().decimal())?;
        Some(Quantity { amount: Amount::new(total)?.normalized(), unit: rate.unit.clone() })
    };
    let flowing = |rate: &Quantity, length| {
        let mut rate = rate.clone();
        let unit = rate.unit.as_mut()?;
        let per = unit.per.remove(unit.per.iter().position(|per| per.time_unit().is_some())?).time_unit()?;
        unit.label = None;
        times(&rate, chmed_model::Span::new(1_u32, per), length)
    };
    let (low, high) = match component.rate.as_ref()? {
        Rate::Flow(flow) => (flowing(flow.low()?, duration.low()?)?, flowing(flow.high()?, duration.high()?)?),
        Rate::Ratio(ratio) => {
            let Per::Time(per) = ratio.per else { return None };
            (times(&ratio.amount, per, duration.low()?)?, times(&ratio.amount, per, duration.high()?)?)
        }
    };
    Some(if low == high { Extent::Exactly(low) } else { Extent::Between(low, high) })
}
