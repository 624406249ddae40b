//! CHMED16A has only dates. A start or an end within a day becomes the dates that give the same intakes.

use chrono::{Days, NaiveDate, NaiveTime, Timelike};

use super::{Posology, cycle::DAY};
use crate::{
    Amount, Span,
    chmed23a::{Detail, Sequence},
    codes::DaySegment,
    wire::Entry,
};

fn seconds(time: NaiveTime) -> u64 {
    time.num_seconds_from_midnight().into()
}

/// The posology with those intakes for whose offset `new_offset` gives one.
fn with_intakes(posology: &Posology, new_offset: impl Fn(u64) -> Option<u64>) -> Posology {
    let mut kept = posology.clone();
    for (dose, segment) in kept.doses.iter_mut().zip(DaySegment::ALL) {
        if new_offset(seconds(segment.usual_time().time())).is_none() {
            *dose = Amount::ZERO;
        }
    }
    kept.taking_times.clear();
    for mut time in posology.taking_times.iter().filter_map(Entry::sound).cloned() {
        if let Some(offset) = new_offset(time.offset.unwrap_or(0).into()) {
            time.offset = u32::try_from(offset).ok();
            kept.taking_times.push(Entry::Sound(time));
        }
    }
    kept
}

fn dates(posology: &Posology) -> [Option<NaiveDate>; 2] {
    [&posology.bounds.start, &posology.bounds.end].map(|moment| moment.as_ref()?.date())
}

fn between(mut posology: Posology, start: Option<NaiveDate>, end: Option<NaiveDate>) -> Posology {
    (posology.bounds.start, posology.bounds.end) = (start.map(Into::into), end.map(Into::into));
    posology
}

/// Whether the doses of every step lie before this time, or none does. `None` where some do, or a step is not daily,
/// since the steps would then change within a day.
pub fn all_lie_before(sequence: &Sequence, time: NaiveTime) -> Option<bool> {
    let mut answers = Vec::new();
    for step in &sequence.steps {
        Span::from(step.length).whole_days()?;
        match &step.detail {
            None => {}
            Some(Detail::Daily(daily)) => {
                let taken = DaySegment::ALL.iter().zip(daily.doses).filter(|(_, dose)| !dose.is_zero());
                answers.extend(taken.map(|(segment, _)| segment.usual_time().time() < time));
            }
            Some(_) => return None,
        }
    }
    answers.dedup();
    if let [answer] = answers[..] { Some(answer) } else { None }
}

/// Leaves out what falls before `from` on the first day, and from `until` on on the last. `None` where the cycle is
/// no whole number of days.
pub fn cut(posology: Posology, from: Option<NaiveTime>, until: Option<NaiveTime>) -> Option<Vec<Posology>> {
    let cycle = posology.cycle_seconds();
    cycle.is_multiple_of(DAY).then_some(())?;
    let [start, end] = dates(&posology);
    let mut parts = vec![posology.clone()];
    if let (Some(from), Some(start)) = (from, start) {
        let first = with_intakes(&posology, |offset| (offset >= seconds(from)).then_some(offset));
        if first != posology {
            let next = start.checked_add_days(Days::new(cycle / DAY))?;
            let last = next.pred_opt().into_iter().chain(end).min();
            parts = vec![between(first, Some(start), last), between(posology, Some(next), end)];
            parts.retain(|part| !part.bounds.is_reversed());
        }
    }
    if let (Some(until), Some(end), Some(body)) = (until, end, parts.last().cloned()) {
        let [start, _] = dates(&body);
        let day = start.map_or(0, |start| (end - start).num_days().unsigned_abs()) % (cycle / DAY) * DAY;
        let on_last_day = |before: u64| {
            let mut last = with_intakes(&body, |offset| offset.checked_sub(day).filter(|time| *time < before));
            last.cycle = None;
            between(last, Some(end), Some(end))
        };
        let last = on_last_day(seconds(until));
        if last != on_last_day(DAY) {
            parts.pop();
            parts.extend([between(body, start, end.pred_opt()), last]);
        }
    }
    parts.retain(|part| part.has_dose() && !part.bounds.is_reversed());
    Some(parts)
}
