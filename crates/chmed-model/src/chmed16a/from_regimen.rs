//! Writes a regimen as CHMED16A. It goes through ChMed23A, which has already turned lengths into dates.

use chrono::{Datelike, NaiveDate, NaiveTime, Timelike};

use super::{Document, Flag, Medicament, Posology, TakingTime, clock::Clock, cycle::DAY, elexis, part_days, route};
use crate::{
    Amount, Diagnostic, Error, Moment, Outcome, Period, Regimen, Span, TimeOfDay,
    chmed23a::{self, Application, Cyclic, Detail, Dosage, Sequence, TimedDosage},
    codes::{DaySegment, Method},
    regimen::{Aspect, Directions, Pattern, Timing},
    rules,
    wire::Entry,
};

const MAX_POSOLOGIES: usize = 1000;

/// Says what CHMED16A cannot hold.
enum Misfit {
    Dosing(&'static str),
    /// The doses have no clock times, and `D` cannot hold them.
    NoClock,
    Start,
}

/// What the writer needs from its caller.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Writing<'a> {
    /// Puts into words the directions that CHMED16A has no codes for, such as meals and methods.
    pub words: &'a dyn Fn(&Directions) -> String,
    /// Says a dosage. Where `D` does not hold it, that goes into `AppInstr` as `[Dosis: …]`, which Elexis reads.
    pub sentence: Option<&'a dyn Fn(&Regimen) -> String>,
    /// The times of morning, noon, evening and night, for what is not the same every day.
    pub segments: [TimeOfDay; 4],
}

impl<'a> Writing<'a> {
    /// With no sentences, and the times of CHMED16A's own layout.
    pub fn new(words: &'a dyn Fn(&Directions) -> String) -> Self {
        Self { words, sentence: None, segments: std::array::from_fn(|index| DaySegment::ALL[index].usual_time()) }
    }
}

impl std::fmt::Debug for Writing<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Writing").field("segments", &self.segments).finish_non_exhaustive()
    }
}

type Fit<T> = Result<T, Misfit>;

impl Document {
    /// The medicament that means these regimens, or an array where they differ in unit, route or instruction.
    ///
    /// CHMED16A has no codes for meals and methods, so `words` puts such directions into words for `AppInstr`.
    pub fn from_regimens(regimens: &[&Regimen], words: &dyn Fn(&Directions) -> String) -> Result<Outcome<Self>, Error> {
        Self::from_regimens_with(regimens, &Writing::new(words))
    }

    /// Like [`from_regimens`](Self::from_regimens), with sentences or other times.
    pub fn from_regimens_with(regimens: &[&Regimen], writing: &Writing<'_>) -> Result<Outcome<Self>, Error> {
        Ok(medicaments(&Medicament::default(), regimens, false, writing)?.map(|medicaments| {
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
    writing: &Writing<'_>,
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
        let open_reserve = as_daily_reserve(regimen);
        let pivot = chmed23a::Posology::from_regimen(open_reserve.as_ref().unwrap_or(regimen))
            .map_err(|refusal| renamed(refusal.into_diagnostics()))?;
        diagnostics.extend(renamed(pivot.diagnostics));
        for source in &pivot.value {
            let start = source.bounds.start.as_ref().and_then(time_of_day).map(Into::into);
            let mut clock =
                Clock { segments: writing.segments, start, has_used_segments: false, has_assumed_time: false };
            let mut posologies = with_times(source, is_prescription, &mut clock).map_err(|misfit| match misfit {
                Misfit::NoClock => regimen.origin.flag(
                    Aspect::Dose,
                    &rules::CANNOT_CONVERT,
                    "CHMED16A cannot hold these doses without inventing their days or times",
                ),
                Misfit::Dosing(what) => {
                    regimen.origin.flag(Aspect::Dose, &rules::CANNOT_CONVERT, format!("CHMED16A cannot hold {what}"))
                }
                Misfit::Start => regimen.origin.flag(
                    Aspect::Bounds,
                    &rules::START_NEEDED,
                    "CHMED16A counts from `DtFrom`, and this dosage has no start date",
                ),
            })?;
            diagnostics.extend(assumptions(regimen, &clock));
            for time in
                posologies.iter_mut().flat_map(|posology| &mut posology.taking_times).filter_map(Entry::sound_mut)
            {
                time.maximum.take_if(|_| open_reserve.is_some());
            }
            let is_free_text = regimen.components().any(|component| component.text.is_some());
            let medicament = described(base, source, writing, is_free_text, &mut |message| {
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
    if let Some(sentence) = writing.sentence {
        for medicament in &mut written {
            say_taking_times(medicament, sentence);
        }
    }
    diagnostics.dedup();
    Ok(Outcome { value: if written.is_empty() { vec![base.clone()] } else { written }, diagnostics })
}

fn assumptions(regimen: &Regimen, clock: &Clock) -> Option<Diagnostic> {
    let [morning, noon, evening, night] = clock.segments;
    if clock.has_assumed_time {
        let time = if clock.start.is_some() { "that of its start" } else { "the morning" };
        Some(regimen.origin.flag(
            Aspect::Dose,
            &rules::TIME_ASSUMED,
            format!("this dose has no time of day, and takes {time}"),
        ))
    } else if clock.has_used_segments {
        let message =
            format!("morning, noon, evening and night are written as {morning}, {noon}, {evening} and {night}");
        Some(regimen.origin.flag(Aspect::Dose, &rules::SEGMENTS_AS_TIMES, message))
    } else {
        None
    }
}

/// ChMed23A has no reserve dose without a limit. It gets one on the way, which is taken off again.
fn as_daily_reserve(regimen: &Regimen) -> Option<Regimen> {
    let mut limited = regimen.clone();
    let [step] = &mut limited.steps[..] else { return None };
    let [component] = &mut step.components[..] else { return None };
    let is_open = regimen.is_reserve()
        && component.dose.is_some()
        && !component.is_pause()
        && component.limits.is_empty()
        && component.timing.min_gap.is_none()
        && component.timing.count.is_none()
        && component.timing.rhythm().pattern == Pattern::Unstated;
    if !is_open {
        return None;
    }
    let Timing { frequency, period, .. } = Timing::every(1, Span::DAY);
    (component.timing.frequency, component.timing.period) = (frequency, period);
    let words = component.text.take().into_iter().chain(component.directions.instruction.take());
    component.directions.instruction = words.reduce(|all, part| format!("{all}; {part}"));
    Some(limited)
}

/// A program that reads no `TT` must not show the medicament without a dose.
fn say_taking_times(medicament: &mut Medicament, sentence: &dyn Fn(&Regimen) -> String) {
    let has_times = medicament.posologies.iter().filter_map(Entry::sound).any(|own| !own.taking_times.is_empty());
    if !has_times || medicament.instruction.as_deref().and_then(elexis::split).is_some() {
        return;
    }
    let bare = Medicament { instruction: None, route: None, ..medicament.clone() };
    let items = Document::Medicament(bare.into()).overview().items;
    let sentences: Vec<_> = items.iter().filter_map(crate::Item::regimen).map(sentence).collect();
    let dose = elexis::bracketed(&sentences.join("; "));
    medicament.instruction =
        Some(medicament.instruction.take().map_or(dose.clone(), |words| format!("{words} {dose}")));
}

fn is_pause(posology: &chmed23a::Posology) -> bool {
    matches!(&posology.detail, Detail::Daily(daily) if daily.doses.iter().all(|dose| dose.is_zero()))
}

/// The unit, route and instruction, which CHMED16A keeps on the medicament.
fn described(
    base: &Medicament,
    source: &chmed23a::Posology,
    writing: &Writing<'_>,
    is_free_text: bool,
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
    let in_words = Some((writing.words)(&uncoded)).filter(|text| !text.is_empty());
    in_words.iter().for_each(|text| note(format!("\"{text}\" is moved to `AppInstr`")));
    let free_text = if let Detail::FreeText(free) = &source.detail { free.words() } else { None };
    let (dose, free_text) = match free_text {
        Some(text) if is_free_text && writing.sentence.is_some() => (Some(elexis::bracketed(&text)), None),
        text => (None, text),
    };
    let words = [free_text, in_words, source.instruction.clone()].into_iter().flatten();
    let words = words.reduce(|all, part| format!("{all}; {part}"));
    Medicament {
        unit: source.unit.clone().or(base.unit.clone()),
        route: route.map(|(code, _)| code.to_owned()),
        instruction: words.into_iter().chain(dose).reduce(|words, dose| format!("{words} {dose}")),
        ..base.clone()
    }
}

fn time_of_day(moment: &Moment) -> Option<NaiveTime> {
    Some(moment.swiss_local().time()).filter(|time| *time != NaiveTime::MIN)
}

/// Assumes no more than it has to: first nothing, then the morning for a dose with no time, then clock times.
fn with_times(source: &chmed23a::Posology, is_prescription: bool, clock: &mut Clock) -> Fit<Vec<Posology>> {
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
