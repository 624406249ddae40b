//! How much a component gives.

use super::{Component, Dose, Pattern, Per, Quantity, Rate};
use crate::{Amount, Extent, Span};

impl Component {
    /// What one administration gives: the dose, the two ends of a ramp, or else the rate times the duration.
    pub fn amount(&self) -> Option<Extent<Quantity>> {
        match &self.dose {
            Some(Dose::Amount(extent)) => Some(extent.clone()),
            Some(ramp) => Extent::from_ends(ramp.least().cloned(), ramp.most().cloned()),
            None => self.infused(self.duration?),
        }
    }

    /// The amount and the day or week that it is for, where nothing says in how many intakes.
    pub fn total(&self) -> Option<(Extent<Quantity>, Span)> {
        let period = match self.rate.as_ref()? {
            Rate::Ratio(super::Ratio { per: Per::Time(span), .. }) => *span,
            Rate::Flow(flow) => {
                Span::new(1_u32, flow.last().unit.as_ref()?.per.iter().find_map(|per| per.time_unit())?)
            }
            Rate::Ratio(_) => return None,
        };
        let period = if period.stride() == Span::DAY.stride() { Span::DAY } else { period };
        if period.amount != Amount::ONE || period.cmp_day().is_lt() {
            return None;
        }
        Some((self.flow_during(period)?, period))
    }

    /// What a continuous infusion, which has nothing but a rate, gives in this time; `None` for anything else.
    pub fn flow_during(&self, time: Span) -> Option<Extent<Quantity>> {
        let has_only_rate = self.rate.is_some() && self.dose.is_none() && self.duration.is_none();
        if has_only_rate && self.timing.rhythm().pattern == Pattern::Unstated {
            self.infused(Extent::Exactly(time))
        } else {
            None
        }
    }

    fn infused(&self, duration: Extent<Span>) -> Option<Extent<Quantity>> {
        let times = |rate: &Quantity, per: Span, length: &Span| {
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
            rate.unit.take_if(|unit| *unit == super::Unit::default());
            times(&rate, Span::new(1_u32, per), length)
        };
        let (low, high) = match self.rate.as_ref()? {
            Rate::Flow(flow) => (flowing(flow.low()?, duration.low()?)?, flowing(flow.high()?, duration.high()?)?),
            Rate::Ratio(ratio) => {
                let Per::Time(per) = ratio.per else { return None };
                (times(&ratio.amount, per, duration.low()?)?, times(&ratio.amount, per, duration.high()?)?)
            }
        };
        Some(if low == high { Extent::Exactly(low) } else { Extent::Between(low, high) })
    }
}
