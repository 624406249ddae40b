use chmed_model::{
    Extent, NaiveDate, TimeOfDay,
    codes::Event,
    regimen::{Component, Quantity, Slot},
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
        self.component.amount()
    }

    /// A key that sorts intakes in the order of the days and of each day.
    pub fn order(&self) -> impl Ord + Copy + use<> {
        (self.date, self.slot.and_then(Slot::nominal_time), self.slot)
    }
}
