//! What is ordered, in the unit of the dose.

use chmed_model::{
    Amount, Diagnostic, Item, NaiveDate, Standing,
    codes::Measure,
    regimen::{Quantity, Unit},
};
use chmed_schedule::{Calendar, Need, Zone, rules::PACKS_SHORT};

use crate::Document;

/// Swiss plans count these as pieces. A piece of an inhaler is no puff.
fn is_piece(unit: Option<&Unit>) -> bool {
    use Measure::{Ampoule, Capsule, Patch, Pessary, Piece, Sachet, Suppository, Tablet};
    matches!(
        unit.and_then(|unit| unit.measure),
        Some(Piece | Ampoule | Tablet | Capsule | Suppository | Pessary | Patch | Sachet)
    )
}

fn directly(quantity: &Quantity, unit: Option<&Unit>) -> Option<Amount> {
    let names_piece = [quantity.unit.as_ref(), unit].iter().flatten().any(|own| own.measure == Some(Measure::Piece));
    if names_piece && is_piece(quantity.unit.as_ref()) && is_piece(unit) {
        return Some(quantity.amount);
    }
    quantity.in_unit_of(&Quantity { amount: Amount::ONE, unit: unit.cloned() })
}

/// The items of one medicament.
#[derive(Clone, Copy)]
pub struct Ordered<'a>(pub &'a [&'a Item]);

impl<'a> Ordered<'a> {
    /// The one that all of the items have that have any.
    fn strength(self) -> Option<&'a (Quantity, Quantity)> {
        let mut all = self.0.iter().filter_map(|item| item.order.as_ref()?.strength.as_ref());
        all.next().filter(|first| all.all(|other| other == *first))
    }

    pub fn pack_size(self) -> Option<&'a Quantity> {
        self.0.iter().find_map(|item| item.order.as_ref()?.pack_size.as_ref())
    }

    /// Tablets as milligrams or the other way, where the strength is known.
    pub fn convert(self, quantity: &Quantity, unit: Option<&Unit>) -> Option<Amount> {
        let through = |from: &Quantity, to: &Quantity| {
            let amount = directly(quantity, from.unit.as_ref())?.decimal().checked_mul(to.amount.decimal())?;
            let amount = Amount::new(amount.checked_div(from.amount.decimal())?.round_dp(5))?.normalized();
            directly(&Quantity { amount, unit: to.unit.clone() }, unit)
        };
        directly(quantity, unit).or_else(|| {
            let (held, holder) = self.strength()?;
            through(holder, held).or_else(|| through(held, holder))
        })
    }

    /// An amount of the ingredient as an amount of the product.
    pub fn as_product(self, need: &Need) -> Option<Quantity> {
        let (held, holder) = self.strength()?;
        let most = Quantity { amount: need.max?, unit: need.unit.clone() };
        holder.unit.as_ref().and(most.in_unit_of(held))?;
        Some(Quantity { amount: self.convert(&most, holder.unit.as_ref())?, unit: holder.unit.clone() })
    }

    /// All that may be dispensed, with the repeats. `pack_size` is in `unit`.
    pub fn total(self, unit: Option<&Unit>, pack_size: Option<Amount>) -> Option<Amount> {
        let mut total = None;
        for order in self.0.iter().filter_map(|item| item.order.as_deref()) {
            let once = match (&order.quantity, order.packs) {
                (Some(quantity), _) => {
                    self.convert(quantity, unit.or(quantity.unit.as_ref().filter(|own| is_piece(Some(own)))))?
                }
                (None, Some(packs)) => packs.checked_mul(pack_size?)?,
                (None, None) => continue,
            };
            // An eMediplan that is valid for a time may be dispensed again and again.
            if order.repeats.is_none() && order.valid_for.is_some() && order.quantity.is_none() && !once.is_zero() {
                return None;
            }
            let all = once.checked_mul(u64::from(order.repeats.unwrap_or(0)) + 1)?;
            total = Some(total.unwrap_or(Amount::ZERO).checked_add(all)?);
        }
        total
    }

    /// `given` is the size of a pack where the caller has named one.
    pub fn shortage(self, given: Option<&Quantity>) -> Option<Diagnostic> {
        // The length of a course does not depend on the day that it begins, months aside.
        let any_day = NaiveDate::from_ymd_opt(2001, 1, 1)?;
        let mut needs = Vec::new();
        for regimen in self.0.iter().filter_map(|item| item.regimen()) {
            let calendar = Calendar::new(regimen, any_day, Zone::default());
            needs.extend(calendar.supply(calendar.course()?).ok()?);
        }
        let [need] = &Need::sum(needs)[..] else { return None };
        let unit = need.unit.as_ref();
        let ordered = self.total(unit, given.or(self.pack_size()).and_then(|size| self.convert(size, unit)))?;
        let least = need.min.filter(|least| *least > ordered)?;
        let [ordered, least] =
            [ordered, least].map(|amount| Quantity { amount: amount.normalized(), unit: unit.cloned() });
        Some(Diagnostic::new(
            &PACKS_SHORT,
            self.0[0].path.as_str(),
            format!("the course needs at least {least}, and the order gives {ordered}"),
        ))
    }
}

impl Document {
    /// A warning for each order that ends before its course does.
    pub(crate) fn check_orders(&self) -> Vec<Diagnostic> {
        let has_amount = |item: &Item| {
            item.order
                .as_ref()
                .is_some_and(|order| order.quantity.is_some() || (order.packs.is_some() && order.pack_size.is_some()))
        };
        if !self.items().iter().any(has_amount) {
            return Vec::new();
        }
        let current = self.items().iter().filter(|item| item.standing == Standing::Current && item.halt().is_none());
        Item::by_medicament(current).iter().filter_map(|items| Ordered(items).shortage(None)).collect()
    }
}
