//! A posology is read whole or not at all.

use super::{Flag, cycle};
use crate::{
    Amount, Period,
    json::Value,
    rules,
    wire::{Entry, Extra, Field, Fields, Node, Wire},
};

/// When and how much of a medicament is taken.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Posology {
    /// `DtFrom` and `DtTo`.
    pub bounds: Period,
    /// `CyDu`: the seconds in a cycle of the taking times; a day if 0 or absent.
    pub cycle: Option<u32>,
    /// `InRes`: whether it is taken only when needed.
    pub in_reserve: Option<Flag>,
    /// `D`: up to four doses, for morning, noon, evening and night. Ignored beside taking times.
    pub doses: Vec<Amount>,
    /// `TT`
    pub taking_times: Vec<Entry<TakingTime>>,
    /// All other members.
    pub extra: Extra,
}

crate::record! {
    /// One intake of a cycle.
    pub struct TakingTime {
        /// the seconds from the start of the cycle.
        offset: Option<u32> = "Off",
        /// the seconds that the application takes.
        duration: Option<u32> = "Du",
        /// the dose, or where it starts.
        dose: Option<Amount> = "DoFrom",
        /// where the dose ends.
        dose_to: Option<Amount> = "DoTo",
        /// the dose in reserve.
        amount: Option<Amount> = "A",
        /// the most in a cycle.
        maximum: Option<Amount> = "MA",
    }
}

impl Posology {
    /// Whether it is taken only when needed.
    pub fn is_reserve(&self) -> bool {
        self.in_reserve == Some(Flag(true))
    }

    /// Whether `D` or `TT` gives a dose above 0.
    pub(super) fn has_dose(&self) -> bool {
        cycle::dosed(self).next().is_some() || self.doses.iter().any(|dose| !dose.is_zero())
    }

    pub(super) fn cycle_seconds(&self) -> u64 {
        self.cycle.filter(|seconds| *seconds > 0).map_or(cycle::DAY, u64::from)
    }

    fn check_taking_times(&self, node: Node<'_>) {
        for (entry, item) in self.taking_times.iter().zip(node.items()) {
            let Some(time) = entry.sound() else { continue };
            let dose = time.ends(self.is_reserve());
            match time.offset {
                Some(offset) if u64::from(offset) > self.cycle_seconds() => {
                    item.flag(
                        &rules::TAKING_TIME,
                        format!("`Off` {offset} is not inside the cycle of {} seconds", self.cycle_seconds()),
                    );
                }
                None if dose.is_some() && !self.is_reserve() && !time.extra.holds("Off") => {
                    item.missing(&rules::MISSING_FIELD, "Off")
                }
                _ => {}
            }
            let has_other_amount = [time.dose_to, time.amount].iter().flatten().any(|amount| !amount.is_zero());
            match dose {
                None if has_other_amount => item.missing(&rules::MISSING_FIELD, "DoFrom"),
                Some((from, to)) if from != to && time.duration.unwrap_or(0) == 0 => {
                    item.flag(
                        &rules::RAMP_WITHOUT_DURATION,
                        format!("{from} to {to} has no duration, and is read as a range"),
                    );
                }
                _ => {}
            }
        }
        if cycle::in_days(self).is_none() {
            node.flag(
                &rules::TAKING_TIME,
                "these taking times do not come round to the same times of day within 500 intakes",
            );
        }
    }
}

impl TakingTime {
    /// The dose at the start and at the end; `None` where no dose is given.
    pub(super) fn ends(&self, is_reserve: bool) -> Option<(Amount, Amount)> {
        let in_reserve = self.amount.filter(|amount| is_reserve && !amount.is_zero());
        // Serialisers write 0 for a `DoTo` that was never set, so it counts only as the end of a ramp.
        let to = self.dose_to.filter(|to| !to.is_zero() || self.duration.is_some_and(|seconds| seconds > 0));
        let ends = in_reserve.map(|amount| (amount, amount)).or(self.dose.map(|from| (from, to.unwrap_or(from))));
        ends.filter(|(from, to)| !from.is_zero() || !to.is_zero())
    }
}

fn doses(node: Node<'_>) -> Option<Vec<Amount>> {
    let doses = node.list(|dose| {
        if dose.value.is_blank() {
            dose.flag(&rules::LOOSE_TYPE, "a blank dose is read as 0");
            return Some(Amount::ZERO);
        }
        dose.amount()
    })?;
    if doses.len() > 4 {
        return node.fail(&rules::DAILY_LENGTH, format!("expected at most 4 doses, found {}", doses.len()));
    }
    Some(doses).filter(|doses| !doses.is_empty())
}

impl Wire for Posology {
    fn read(node: Node<'_>) -> Option<Self> {
        node.sound(|| {
            let mut fields = Fields::of(node)?;
            let posology = Self {
                bounds: Period {
                    start: fields.optional("DtFrom", |node| node.date()),
                    end: fields.optional("DtTo", |node| node.date()),
                },
                cycle: fields.optional("CyDu", u32::read),
                in_reserve: fields.optional("InRes", Flag::read),
                doses: fields.optional("D", doses).unwrap_or_default(),
                taking_times: fields.optional("TT", Field::read).unwrap_or_default(),
                extra: fields.finish(),
            };
            if posology.bounds.is_reversed() {
                node.child("DtTo", node.value).flag(&rules::DATES_REVERSED, "`DtTo` is before `DtFrom`");
            }
            if let Some(member) = crate::wire::find_member(node.value, "TT") {
                posology.check_taking_times(node.child(member.key(), &member.value));
            }
            Some(posology)
        })
    }

    fn to_value(&self) -> Value {
        let object = Value::object()
            .with("DtFrom", self.bounds.start.as_ref())
            .with("DtTo", self.bounds.end.as_ref())
            .with("CyDu", self.cycle)
            .with("InRes", Field::to_value(&self.in_reserve))
            .with("D", Field::to_value(&self.doses))
            .with("TT", Field::to_value(&self.taking_times));
        self.extra.write_into(object)
    }
}
