//! Writes a regimen as CHMED16A. It goes through ChMed23A, which has already turned lengths into dates.

use chrono::{Datelike, NaiveDate, NaiveTime, Timelike};

use super::{Document, Flag, Medicament, Posology, TakingTime, cycle::DAY, route};
use crate::{
    Amount, Diagnostic, Error, Outcome, Period, Regimen, Span,
    chmed23a::{self, Application, Cyclic, Detail, Dosage, Sequence, TimedDosage},
    codes::Method,
    regimen::{Aspect, Directions},
    rules,
    wire::Entry,
};

const MAX_POSOLOGIES: usize = 1000;

/// Says what CHMED16A cannot hold.
enum Misfit {
    Dosing(&'static str),
    Start,
}

type Fit<T> = Result<T, Misfit>;

const NO_CLOCK: Misfit =
    Misfit::Dosing("this dose without clock times: `D` is the same every day, and `TT` would invent times");

impl Document {
    /// The medicament that means these regimens, or an array where they differ in unit, route or instruction.
    ///
    /// CHMED16A has no codes for meals and methods, so `words` puts such directions into words for `AppInstr`.
    pub fn from_regimens(regimens: &[&Regimen], words: &dyn Fn(&Directions) -> String) -> Result<Outcome<Self>, Error> {
        Ok(medicaments(&Medicament::default(), regimens, false, words)?.map(|medicaments| {
            match <[Medicament; 1]>::try_from(medicaments) {
                Ok([one]) => Self::Medicament(one.into()),
                Err(several) => Self::Medicaments(several.into_iter().map(Entry::Sound).collect()),
            }
        }))
    }
}

/// Copies of `base` with the dosing filled in.
pub(super) fn medicaments(
    base: &Medicament,
    regimens: &[&Regimen],
    is_prescription: bool,
    words: &dyn Fn(&Directions) -> String,
) -> Result<Outcome<Vec<Medicament>>, Error> {
    let (mut written, mut diagnostics): (Vec<Medicament>, _) = (Vec::new(), Vec::new());
    let renamed = |found: Vec<Diagnostic>| {
        found
            .into_iter()
            .map(|found| {
                Diagnostic::new(
                    found.rule(),
                    found.path(),
                    found.message().replace("ChMed23A", "CHMED16A").replace("appInstr", "AppInstr"),
                )
            })
            .collect::<Vec<_>>()
    };
    for regimen in regimens {
        let pivot = chmed23a::Posology::from_regimen(regimen).map_err(|refusal| renamed(refusal.into_diagnostics()))?;
        diagnostics.extend(renamed(pivot.diagnostics));
        for source in &pivot.value {
            let posologies = posologies(source, is_prescription).map_err(|misfit| match misfit {
                Misfit::Dosing(what) => {
                    regimen.origin.flag(Aspect::Dose, &rules::CANNOT_CONVERT, format!("CHMED16A cannot hold {what}"))
                }
                Misfit::Start => regimen.origin.flag(
                    Aspect::Bounds,
                    &rules::START_NEEDED,
                    "CHMED16A counts from `DtFrom`, and this dosage has no start date",
                ),
            })?;
            let medicament = described(base, source, words, &mut |message| {
                diagnostics.push(regimen.origin.flag(Aspect::Whole, &rules::MOVED_TO_TEXT, message))
            });
            // Zeros are a pause only beside the doses of their own medicament.
            let is_bare_pause = is_pause(source) && medicament.instruction.is_none();
            let is_same = |last: &&mut Medicament| {
                let has_same_directions =
                    (&last.instruction, &last.route) == (&medicament.instruction, &medicament.route);
                !is_prescription && last.unit == medicament.unit && (has_same_directions || is_bare_pause)
            };
            match written.last_mut().filter(is_same) {
                Some(last) => last.posologies.extend(posologies.into_iter().map(Entry::Sound)),
                None => written
                    .push(Medicament { posologies: posologies.into_iter().map(Entry::Sound).collect(), ..medicament }),
            }
        }
    }
    if let (true, [.., regimen]) = (is_prescription && written.len() > 1, regimens) {
        return Err(regimen
            .origin
            .flag(
                Aspect::Whole,
                &rules::CANNOT_CONVERT,
                "a CHMED16A prescription cannot hold several posologies for one medicament",
            )
            .into());
    }
    diagnostics.dedup();
    Ok(Outcome { value: if written.is_empty() { vec![base.clone()] } else { written }, diagnostics })
}

fn is_pause(posology: &chmed23a::Posology) -> bool {
    matches!(&posology.detail, Detail::Daily(daily) if daily.doses.iter().all(|dose| dose.is_zero()))
}

/// The unit, route and instruction, which CHMED16A keeps on the medicament.
fn described(
    base: &Medicament,
    source: &chmed23a::Posology,
    words: &dyn Fn(&Directions) -> String,
    note: &mut dyn FnMut(String),
) -> Medicament {
    let mut uncoded = source.regimen().directions;
    let route = source
        .route
        .as_deref()
        .and_then(|edqm| route::write(edqm, source.method.as_deref().and_then(Method::from_code)));
    if let Some((_, says_method)) = route {
        uncoded.route = None;
        uncoded.method.take_if(|_| says_method);
    }
    let in_words = Some(words(&uncoded)).filter(|text| !text.is_empty());
    in_words.iter().for_each(|text| note(format!("\"{text}\" is moved to `AppInstr`")));
    let free_text = if let Detail::FreeText(free) = &source.detail { free.words() } else { None };
    Medicament {
        unit: source.unit.clone().or(base.unit.clone()),
        route: route.map(|(code, _)| code.to_owned()),
        instruction: [free_text, in_words, source.instruction.clone()]
            .into_iter()
            .flatten()
            .reduce(|all, part| format!("{all}; {part}")),
        ..base.clone()
    }
}

fn posologies(source: &chmed23a::Posology, is_prescription: bool) -> Fit<Vec<Posology>> {
    let (start, end) = (source.bounds.start.as_ref(), source.bounds.end.as_ref());
    if start
        .map(|start| start.local())
        .into_iter()
        .chain(end.map(|end| end.local_end()))
        .any(|moment| moment.time() != NaiveTime::MIN)
    {
        return Err(Misfit::Dosing("a start or an end in the middle of a day"));
    }
    let [start, end] = [start, end].map(|moment| moment.map(|moment| moment.local().date().into()));
    let blank =
        Posology { bounds: Period { start, end }, in_reserve: source.in_reserve.map(Flag), ..Posology::default() };
    let written = match &source.detail {
        Detail::Sequence(sequence) if source.bounds.end.is_some() => unrolled(sequence, &blank)?,
        Detail::Sequence(sequence) => vec![as_one_cycle(sequence, blank)?],
        detail => vec![simple(detail, blank)?],
    };
    if written.iter().all(|posology| posology.doses.is_empty() && posology.taking_times.is_empty())
        && !matches!(source.detail, Detail::FreeText(_))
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
            _ => return Err(NO_CLOCK),
        }
    }
    Ok(())
}

fn add_times(timed: &TimedDosage, day: u64, posology: &mut Posology) -> Fit<()> {
    let TimedDosage::Times { applications, .. } = timed else { return Err(NO_CLOCK) };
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
        _ if times > 1 => return Err(NO_CLOCK),
        (TimedDosage::DosageOnly { dosage, .. }, false) if !is_in_days => {
            posology.taking_times.push(Entry::Sound(taking_time(dosage, 0, false)?))
        }
        (timed, _) if u64::from(cycle) == DAY => return within_day(timed, posology),
        (TimedDosage::WeekDays { days, timed, .. }, _) => {
            if !matches!(**timed, TimedDosage::Times { .. }) {
                return Err(NO_CLOCK);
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
        if let Some(detail) = &step.detail {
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
            Some(Detail::Single(single)) => add_times(&single.timed, days.start, &mut posology)?,
            Some(Detail::Cyclic(cyclic))
                if cyclic.per_cycle.is_none_or(|times| times.get() == 1) && days.end <= MAX_POSOLOGIES as u64 =>
            {
                days.step_by(whole_days(cyclic.cycle)? as usize)
                    .try_for_each(|day| add_times(&cyclic.timed, day, &mut posology))?;
            }
            Some(_) => return Err(NO_CLOCK),
        }
    }
    posology.cycle = Some(seconds(Span::new(day, crate::TimeUnit::Day))?);
    Ok(posology)
}
