//! Turns offsets in a cycle of seconds into days and clock times.

use super::{Posology, TakingTime};
use crate::{TimeOfDay, wire::Entry};

pub const DAY: u64 = 86_400;

const MAX_INTAKES: u64 = 500;

/// The taking times that give a dose.
pub fn dosed(posology: &Posology) -> impl Iterator<Item = &TakingTime> {
    posology.taking_times.iter().filter_map(Entry::sound).filter(|time| time.ends(posology.is_reserve()).is_some())
}

/// Reserve doses that are all at offset 0 have one only because the field is required. So has the one dose of
/// "every 8 hours".
pub fn is_untimed(posology: &Posology) -> bool {
    let is_hourly = !posology.cycle_seconds().is_multiple_of(DAY) && dosed(posology).nth(1).is_none();
    (posology.is_reserve() || is_hourly) && dosed(posology).all(|time| time.offset.unwrap_or(0) == 0)
}

/// The intakes of a whole number of days.
pub struct DayCycle<'a> {
    pub days: u64,
    /// In order; the days count from 0.
    pub intakes: Vec<(u64, TimeOfDay, &'a TakingTime)>,
}

/// Repeats the cycle until it ends at midnight. `None` where that takes too many intakes.
pub fn in_days(posology: &Posology) -> Option<DayCycle<'_>> {
    let cycle = posology.cycle_seconds();
    let (mut divisor, mut rest) = (cycle, DAY);
    while rest > 0 {
        (divisor, rest) = (rest, divisor % rest);
    }
    let rounds = DAY / divisor;
    let timed: Vec<_> = if is_untimed(posology) { Vec::new() } else { dosed(posology).collect() };
    if rounds > 1 && rounds * timed.len() as u64 > MAX_INTAKES {
        return None;
    }
    let mut intakes = Vec::new();
    for time in timed {
        // 24:00 belongs to the day that it ends, so it becomes that day's last minute.
        let offset = u64::from(time.offset.unwrap_or(0));
        let offset = if offset == cycle { cycle.saturating_sub(60) } else { offset };
        for at in (0..rounds).map(|round| round * cycle + offset) {
            let clock = chrono::NaiveTime::from_num_seconds_from_midnight_opt((at % DAY) as u32, 0)?;
            intakes.push((at / DAY, clock.into(), time));
        }
    }
    intakes.sort_by_key(|(day, clock, _)| (*day, *clock));
    Some(DayCycle { days: cycle / divisor, intakes })
}
