use chmed_model::{Amount, NaiveDate};
use itertools::Itertools;

use crate::{Calendar, Need, TooManyIntakes, Window};

/// A stock that lasts this long is said to last.
const HORIZON_DAYS: u32 = 36_525;

/// How long a stock lasts if the most is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stock {
    /// It covers the rest of the course, or a hundred years.
    Lasts,
    /// It runs out.
    #[non_exhaustive]
    RunsOut {
        /// The first day that it does not cover in full.
        date: NaiveDate,
        /// The scheduled intakes that it covers.
        intakes: u64,
    },
    /// The need cannot be known, or is in several units.
    Unknown,
}

impl Stock {
    /// How long `amount` lasts from the day `from`, for the calendars of one medicament.
    pub fn of(amount: Amount, calendars: &[Calendar], from: NaiveDate) -> Result<Self, TooManyIntakes> {
        let needed = |days| {
            let needs: Vec<_> =
                calendars.iter().map(|calendar| calendar.supply(Window::new(from, days))).flatten_ok().try_collect()?;
            let used = Need::sum(needs).into_iter().filter(|need| need.max != Some(Amount::ZERO));
            Ok(used.at_most_one().ok().and_then(|need| need.map_or(Some(Amount::ZERO), |need| need.max)))
        };
        let (mut covered, mut short) = (0, 1);
        loop {
            match needed(short)? {
                None => return Ok(Self::Unknown),
                Some(most) if most > amount => break,
                Some(_) if short == HORIZON_DAYS => return Ok(Self::Lasts),
                Some(_) => (covered, short) = (short, (short * 2).min(HORIZON_DAYS)),
            }
        }
        while short - covered > 1 {
            let middle = covered.midpoint(short);
            if needed(middle)?.is_some_and(|most| most <= amount) { covered = middle } else { short = middle }
        }

        let date = Window::new(from, short).dates().last().unwrap_or(from);
        let mut intakes =
            calendars.iter().map(|calendar| calendar.count(Window::new(from, covered))).sum::<Result<u64, _>>()?;
        let mut used = needed(covered)?.unwrap_or_default();
        let last_day = Window::new(date, 1);
        calendars.iter().try_for_each(|calendar| calendar.count(last_day).map(drop))?;
        for intake in
            calendars.iter().map(|calendar| calendar.intakes(last_day)).kmerge_by(|a, b| a.order() < b.order())
        {
            match intake
                .amount()
                .and_then(|dose| used.checked_add(dose.high()?.amount))
                .filter(|total| *total <= amount)
            {
                Some(total) => (used, intakes) = (total, intakes + 1),
                None => break,
            }
        }
        Ok(Self::RunsOut { date, intakes })
    }
}
