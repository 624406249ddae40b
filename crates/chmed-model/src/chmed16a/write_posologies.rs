//! The doses, taking times and cycles of CHMED16A for one posology of ChMed23A.

use chrono::{Datelike, NaiveDate, NaiveTime, Timelike};

use super::{Flag, Posology, TakingTime, clock::Clock, cycle::DAY, part_days};
use crate::{
    Amount, Moment, Period, Span,
    chmed23a::{self, Application, Cyclic, Detail, Dosage, Sequence, TimedDosage},
    wire::Entry,
};

const MAX_POSOLOGIES: usize = 1000;

/// Says what CHMED16A cannot hold.
pub(super) enum Misfit {
    Dosing(&'static str),
    /// The doses have no clock times, and `D` cannot hold them.
    NoClock,
    Start,
}

type Fit<T> = Result<T, Misfit>;

pub(super) fn is_pause(detail: &Detail) -> bool {
    matches!(detail, Detail::Daily(daily) if daily.doses.iter().all(|dose| dose.is_zero()))
}

pub(super) fn time_of_day(moment: &Moment) -> Option<NaiveTime> {
    Some(moment.swiss_local().time()).filter(|time| *time != NaiveTime::MIN)
}

/// Assumes no more than it has to: first nothing, then the morning for a dose with no time, then clock times.
pub(super) fn with_times(source: &chmed23a::Posology, is_prescription: bool, clock: &mut Clock) -> Fit<Vec<Posology>> {
    let mut source = source.clone();
    let is_reserve = source.in_reserve == Some(true);
    if !is_reserve {
        clock.place(&mut source.detail);
    }
    match posologies(&source, is_prescription) {
        Err(Misfit::NoClock) if !is_reserve => {
            clock.set(&mut source.detail);
            posologies(&source, is_prescription)
        }
        written => written,
    }
}

fn posologies(source: &chmed23a::Posology, is_prescription: bool) -> Fit<Vec<Posology>> {
    const WITHIN_A_DAY: Misfit = Misfit::Dosing("this dosage with a start or an end in the middle of a day");
    let from = source.bounds.start.as_ref().and_then(time_of_day);
    let until = source.bounds.end.as_ref().filter(|end| end.time().is_some());
    let until = until.and_then(|end| end.swiss_local().checked_add_signed(end.local_end() - end.local()));
    let until = until.map(|end| end.time()).filter(|time| *time != NaiveTime::MIN);
    let has_part_days = from.or(until).is_some();
    let [mut start, mut end] =
        [&source.bounds.start, &source.bounds.end].map(|moment| Some(moment.as_ref()?.swiss_local().date()));
    if let Detail::Sequence(sequence) = &source.detail {
        if let Some(from) = from
            && part_days::all_lie_before(sequence, from).ok_or(WITHIN_A_DAY)?
        {
            start = start.and_then(|day| day.succ_opt());
        }
        if let Some(until) = until
            && !part_days::all_lie_before(sequence, until).ok_or(WITHIN_A_DAY)?
        {
            end = end.and_then(|day| day.pred_opt());
        }
    }
    let [start, end] = [start, end].map(|day| day.map(Into::into));
    let blank =
        Posology { bounds: Period { start, end }, in_reserve: source.in_reserve.map(Flag), ..Posology::default() };
    let written = match &source.detail {
        Detail::Sequence(sequence) if source.bounds.end.is_some() => unrolled(sequence, &blank)?,
        Detail::Sequence(sequence) => vec![as_one_cycle(sequence, blank)?],
        detail @ (Detail::Daily(_) | Detail::Cyclic(_)) if has_part_days && !blank.is_reserve() => {
            part_days::cut(simple(detail, blank)?, from, until).ok_or(WITHIN_A_DAY)?
        }
        detail => vec![simple(detail, blank)?],
    };
    if written.iter().all(|posology| {
        posology.bounds.is_reversed() || (posology.doses.is_empty() && posology.taking_times.is_empty())
    }) && !matches!(source.detail, Detail::FreeText(_))
    {
        return Err(Misfit::Dosing("a course in which nothing is taken"));
    }
    let is_plain = |posology: &Posology| posology.taking_times.is_empty() && !posology.is_reserve();
    if is_prescription && !(written.len() == 1 && written.iter().all(is_plain)) {
        return Err(Misfit::Dosing("reserve, clock times, cycles or steps in a prescription"));
    }
    Ok(written)
}

fn start(posology: &Posology) -> Fit<NaiveDate> {
    posology.bounds.start.as_ref().and_then(|start| start.date()).ok_or(Misfit::Start)
}

fn seconds(span: impl Into<Span>) -> Fit<u32> {
    let stride =
        span.into().stride().filter(|stride| stride.months == 0).ok_or(Misfit::Dosing("a cycle in months or years"))?;
    i32::try_from(stride.seconds).map(i32::unsigned_abs).map_err(|_| Misfit::Dosing("a cycle this long"))
}

fn simple(detail: &Detail, mut posology: Posology) -> Fit<Posology> {
    match detail {
        Detail::FreeText(_) => {}
        Detail::Daily(daily) => posology.doses = daily.doses.to_vec(),
        Detail::Single(single) => {
            let day = Some(start(&posology)?.into());
            if posology.is_reserve() && posology.bounds.end != day {
                return Err(Misfit::Dosing("one reserve dose on a day of the patient's choice"));
            }
            posology.bounds.end = day;
            within_day(&single.timed, &mut posology)?;
        }
        Detail::Cyclic(cyclic) => in_cycle(cyclic, &mut posology)?,
        Detail::Sequence(_) => return Err(Misfit::Dosing("a sequence inside a sequence")),
    }
    Ok(posology)
}

fn within_day(timed: &TimedDosage, posology: &mut Posology) -> Fit<()> {
    let TimedDosage::DaySegments { applications, .. } = timed else { return add_times(timed, 0, posology) };
    posology.doses = vec![Amount::ZERO; 4];
    for Application { at, dosage, .. } in applications {
        match (dosage, &mut posology.doses[*at as usize]) {
            (Dosage::Simple { amount, .. }, dose) if dose.is_zero() => *dose = *amount,
            _ => return Err(Misfit::NoClock),
        }
    }
    Ok(())
}

fn add_times(timed: &TimedDosage, day: u64, posology: &mut Posology) -> Fit<()> {
    let TimedDosage::Times { applications, .. } = timed else { return Err(Misfit::NoClock) };
    for Application { at, dosage, .. } in applications {
        if posology.is_reserve() && day == 0 && at.time() == NaiveTime::MIN {
            return Err(Misfit::Dosing("a reserve dose at midnight, since its offset 0 stands for any time"));
        }
        let offset = seconds(Span::from_seconds(day * DAY + u64::from(at.time().num_seconds_from_midnight())))?;
        posology.taking_times.push(Entry::Sound(taking_time(dosage, offset, posology.is_reserve())?));
    }
    Ok(())
}

fn taking_time(dosage: &Dosage, offset: u32, is_reserve: bool) -> Fit<TakingTime> {
    let blank = TakingTime { offset: Some(offset), ..TakingTime::default() };
    Ok(match *dosage {
        Dosage::Simple { amount, .. } if is_reserve => TakingTime { amount: Some(amount), ..blank },
        _ if is_reserve => return Err(Misfit::Dosing("a range or a ramp in reserve")),
        Dosage::Simple { amount, .. } => TakingTime { dose: Some(amount), ..blank },
        Dosage::FromTo { from, to, over, .. } => {
            TakingTime { dose: Some(from), dose_to: Some(to), duration: Some(seconds(over)?), ..blank }
        }
        Dosage::Range { min, max, .. } => TakingTime { dose: Some(min), dose_to: Some(max), ..blank },
    })
}

fn in_cycle(cyclic: &Cyclic, posology: &mut Posology) -> Fit<()> {
    let (cycle, times) = (seconds(cyclic.cycle)?, cyclic.per_cycle.map_or(1, |times| times.get()));
    let is_in_days = u64::from(cycle).is_multiple_of(DAY);
    let mut reserve = |dosage, cycle, times: u32| {
        let time = taking_time(dosage, 0, true)?;
        posology.taking_times.push(Entry::Sound(TakingTime {
            maximum: time.amount.and_then(|amount| amount.checked_mul(times)),
            ..time
        }));
        posology.cycle = Some(cycle);
        Ok(())
    };
    match (&cyclic.timed, posology.in_reserve == Some(Flag(true))) {
        (TimedDosage::DosageOnly { dosage, .. }, true) => return reserve(dosage, cycle, times),
        (TimedDosage::Interval { dosage, min_gap, .. }, true) if times >= cycle.div_ceil(seconds(*min_gap)?) => {
            return reserve(dosage, seconds(*min_gap)?, 1);
        }
        (TimedDosage::Interval { .. }, _) => {
            return Err(Misfit::Dosing("a least interval beside another limit, or outside reserve"));
        }
        _ if times > 1 => return Err(Misfit::NoClock),
        (TimedDosage::DosageOnly { dosage, .. }, false) if !is_in_days => {
            posology.taking_times.push(Entry::Sound(taking_time(dosage, 0, false)?))
        }
        (timed, _) if u64::from(cycle) == DAY => return within_day(timed, posology),
        (TimedDosage::WeekDays { days, timed, .. }, _) => {
            if !matches!(**timed, TimedDosage::Times { .. }) {
                return Err(Misfit::NoClock);
            }
            let first = start(posology)?.weekday();
            days.iter().try_for_each(|day| add_times(timed, day.days_since(first).into(), posology))?;
        }
        (timed, _) if is_in_days => add_times(timed, 0, posology)?,
        _ => return Err(Misfit::Dosing("times of day in a cycle that is no whole number of days")),
    }
    posology.cycle = Some(cycle);
    Ok(())
}

fn whole_days(length: chmed23a::Duration) -> Fit<u64> {
    Span::from(length).whole_days().ok_or(Misfit::Dosing("a step that is no whole number of days"))
}

/// A posology with dates for every step until the end.
fn unrolled(sequence: &Sequence, blank: &Posology) -> Fit<Vec<Posology>> {
    let (mut first, end) = (start(blank)?, blank.bounds.end.as_ref().and_then(|end| end.date()).ok_or(Misfit::Start)?);
    let mut written = Vec::new();
    for (index, step) in sequence.steps.iter().cycle().enumerate() {
        if index == MAX_POSOLOGIES {
            return as_one_cycle(sequence, blank.clone()).map(|posology| vec![posology]);
        }
        // A month from the 29th on is clamped, and then depends on the steps before.
        let stride = Span::from(step.length)
            .stride()
            .filter(|stride| stride.seconds % DAY == 0 && (stride.months == 0 || first.day() <= 28));
        let after = stride.ok_or(Misfit::Dosing("a step that is no fixed number of days"))?.after(first.into());
        let last = after.and_then(|after| after.date().pred_opt()).map_or(end, |last| last.min(end));
        // Four zeros beside an instruction would read as a dosage in words.
        if let Some(detail) = step.detail.as_ref().filter(|detail| !is_pause(detail)) {
            if matches!(detail, Detail::FreeText(_)) {
                return Err(Misfit::Dosing("free text for one step only"));
            }
            written.push(simple(
                detail,
                Posology { bounds: Period { start: Some(first.into()), end: Some(last.into()) }, ..blank.clone() },
            )?);
        }
        match last.succ_opt().filter(|_| last < end) {
            Some(next) => first = next,
            None => break,
        }
    }
    Ok(written)
}

/// One long cycle, where every step is a pause or has the same clock times each day.
fn as_one_cycle(sequence: &Sequence, mut posology: Posology) -> Fit<Posology> {
    let mut day = 0;
    for step in &sequence.steps {
        let days = day..day + whole_days(step.length)?;
        day = days.end;
        seconds(Span::new(day, crate::TimeUnit::Day))?;
        match &step.detail {
            None => {}
            Some(Detail::Single(_)) if posology.is_reserve() && days.end - days.start > 1 => {
                return Err(Misfit::Dosing("one reserve dose on a day of the patient's choice"));
            }
            Some(Detail::Single(single)) => add_times(&single.timed, days.start, &mut posology)?,
            Some(Detail::Cyclic(cyclic))
                if cyclic.per_cycle.is_none_or(|times| times.get() == 1) && days.end <= MAX_POSOLOGIES as u64 =>
            {
                days.step_by(whole_days(cyclic.cycle)? as usize)
                    .try_for_each(|day| add_times(&cyclic.timed, day, &mut posology))?;
            }
            Some(_) => return Err(Misfit::NoClock),
        }
    }
    posology.cycle = Some(seconds(Span::new(day, crate::TimeUnit::Day))?);
    Ok(posology)
}
