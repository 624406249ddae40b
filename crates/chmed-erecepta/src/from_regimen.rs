//! Writes bounded regimens as a scheme: lays them out in time, and cuts wherever something starts or ends.

use std::collections::BTreeSet;

use chmed_model::{
    Diagnostic, Error, Extent, Moment, NaiveDate, NaiveDateTime, Outcome, Precision, Regimen, Span, TimeUnit,
    codes::{Advice, Event},
    regimen::{Aspect, Component, Days, Directions, Dose, Origin, Pattern, Quantity, Reach, Repeat, Slot},
    rules::{CANNOT_CONVERT, DATA_LOST, MOVED_TO_TEXT, START_NEEDED, UNLISTED_CODE},
};

use crate::{Count, DoseRange, Measured, Prescription, Sequence, When, codes};

const MAX_PARTS: usize = 2000;
const HOUR: u64 = 3600;

type Fit<T> = Result<T, Error>;

fn refuse<T>(origin: &Origin, aspect: Aspect, what: &str) -> Fit<T> {
    Err(origin.flag(aspect, &CANNOT_CONVERT, format!("an e-Recepta scheme cannot hold {what}")).into())
}

/// A component while it runs.
struct Part<'a> {
    component: &'a Component,
    regimen: &'a Regimen,
    start: NaiveDateTime,
    end: NaiveDateTime,
}

impl Prescription {
    /// The bare scheme that means these regimens of one medicine together.
    ///
    /// A scheme has no codes for routes and the like, so `words` puts such directions into words.
    pub fn from_regimens(regimens: &[&Regimen], words: &dyn Fn(&Directions) -> String) -> Result<Outcome<Self>, Error> {
        let mut writer = Writer { words, notes: Vec::new() };
        let value = writer.scheme(regimens)?;
        let mut seen = BTreeSet::new();
        writer.notes.retain(|note| seen.insert((note.path().to_owned(), note.message().to_owned())));
        Ok(Outcome { value, diagnostics: writer.notes })
    }
}

struct Writer<'a> {
    words: &'a dyn Fn(&Directions) -> String,
    notes: Vec<Diagnostic>,
}

fn misfits(regimen: &Regimen, component: &Component) -> Vec<Diagnostic> {
    let (timing, limits) = (&component.timing, &component.limits);
    let rhythm = timing.rhythm();
    let misfits = [
        (regimen.halt.is_some(), Aspect::Halt, "a medicine that is not to be taken"),
        (regimen.is_as_needed(component), Aspect::AsNeeded, "as-needed dosing"),
        (component.is_alternative, Aspect::Whole, "doses that may be alternatives"),
        (!timing.times.is_empty(), Aspect::Times, "clock times (timeOfDay)"),
        (matches!(timing.days, Days::OfWeek(_)), Aspect::Days, "weekdays (dayOfWeek)"),
        (matches!(timing.days, Days::OfMonth(_)), Aspect::Days, "days of the month"),
        (!timing.dates.is_empty(), Aspect::Dates, "single dates"),
        (timing.min_gap.is_some(), Aspect::LimitPerPeriod, "a least interval"),
        (timing.offset.is_some(), Aspect::Offset, "an offset from an event"),
        (rhythm.code_adds, Aspect::Code, "this timing code"),
        (
            rhythm.count.is_some() && component.counted_length().is_none(),
            Aspect::Count,
            "a count that is no whole number of periods",
        ),
        (timing.length.is_some_and(|length| length.exact().is_none()), Aspect::Length, "a length that is a range"),
        (component.rate.is_some(), Aspect::Rate, "a rate"),
        (component.duration.is_some(), Aspect::Duration, "the duration of an administration"),
        (!component.restatements.is_empty(), Aspect::Restatement, "a second statement of the dose"),
        (!limits.is_empty(), Aspect::LimitPerPeriod, "a maximum dose"),
        (component.text.is_some(), Aspect::Text, "free text beside structured dosing"),
    ];
    let refusals = misfits
        .into_iter()
        .filter(|(applies, ..)| *applies)
        .filter_map(|(_, aspect, what)| refuse::<()>(&component.origin, aspect, what).err());
    refusals.flat_map(Error::into_diagnostics).collect()
}

impl Writer<'_> {
    fn scheme(&mut self, regimens: &[&Regimen]) -> Fit<Prescription> {
        let mut scheme = Prescription::default();
        if let [regimen] = regimens
            && let Some(text) = self.only_words(regimen)
        {
            scheme.instruction = Some(text);
            return Ok(scheme);
        }
        let refusals: Vec<_> = regimens
            .iter()
            .flat_map(|regimen| regimen.components().flat_map(|component| misfits(regimen, component)))
            .collect();
        if !refusals.is_empty() {
            return Err(refusals.into());
        }
        // Cycles that the regimen counts itself need not be written out.
        let cycles = match regimens {
            [Regimen { repeat: Repeat::Times(times), bounds, .. }] if bounds.end.is_none() => times.get(),
            _ => 1,
        };
        let (mut parts, mut cuts) = (Vec::new(), BTreeSet::new());
        for regimen in regimens {
            self.lay_out(
                regimen,
                regimens.iter().any(|other| other.start().is_some()),
                cycles > 1,
                &mut parts,
                &mut cuts,
            )?;
        }
        let Some(first) = parts.first() else {
            return refuse(&Origin::default(), Aspect::Whole, "a course in which nothing is taken");
        };
        let cuts: Vec<_> = cuts.into_iter().collect();
        let mut sequences =
            cuts.windows(2).map(|cut| self.sequence(&parts, first, cut[0], cut[1])).collect::<Fit<Vec<_>>>()?;

        let mut notes = sequences.iter_mut().flat_map(dosed).map(|sequence| &sequence.instruction);
        if let Some(shared) = notes.next().filter(|first| notes.all(|note| note == *first)).cloned() {
            scheme.info_for_patient = shared;
            sequences.iter_mut().flat_map(dosed).for_each(|sequence| sequence.instruction = None);
        }
        let total = sequences.len();
        let length = (1..total)
            .find(|length| {
                total.is_multiple_of(*length) && sequences.chunks(*length).all(|cycle| *cycle == sequences[..*length])
            })
            .unwrap_or(total);
        sequences.truncate(length);
        scheme.repeats =
            Some(Count(cycles.saturating_mul((total / length) as u32) - 1)).filter(|repeats| repeats.0 > 0);
        scheme.sequences = sequences;
        Ok(scheme)
    }

    fn only_words(&mut self, regimen: &Regimen) -> Option<String> {
        let [component] =
            &regimen.steps.first().filter(|step| regimen.steps.len() == 1 && step.length.is_none())?.components[..]
        else {
            return None;
        };
        let mut bare = Component::default();
        (bare.text, bare.directions) = (component.text.clone(), component.directions.clone());
        let is_only_words = *component == bare
            && regimen.bounds.is_open()
            && regimen.halt.is_none()
            && !regimen.is_as_needed(component);
        let note = is_only_words
            .then(|| self.note(&component.directions.with_shared(&regimen.directions), &component.origin))?;
        component.text.iter().cloned().chain(note).reduce(|text, note| format!("{text}; {note}"))
    }

    fn lay_out<'a>(
        &mut self,
        regimen: &'a Regimen,
        is_dated: bool,
        once: bool,
        parts: &mut Vec<Part<'a>>,
        cuts: &mut BTreeSet<NaiveDateTime>,
    ) -> Fit<()> {
        let origin = &regimen.origin;
        let bounds = || regimen.components().map(|component| &component.timing.bounds).chain([&regimen.bounds]);
        let lengths = || {
            regimen
                .steps
                .iter()
                .map(|step| step.length)
                .chain(regimen.components().map(|component| component.timing.length))
                .flatten()
        };
        if bounds()
            .flat_map(|bounds| bounds.start.iter().chain(&bounds.end))
            .any(|date| date.precision() != Precision::Day)
        {
            return refuse(origin, Aspect::Bounds, "a start or an end that is not a whole day");
        }
        if lengths().any(|length| length.exact().and_then(|length| length.stride()).is_none()) {
            return refuse(origin, Aspect::Length, "a length that is a range");
        }
        let needs_start = is_dated
            || bounds().any(|bounds| bounds.end.is_some())
            || lengths().any(|length| length.last().unit >= TimeUnit::Month);
        let start = match regimen.start() {
            Some(start) => {
                self.notes.push(origin.flag(
                    Aspect::Bounds,
                    &DATA_LOST,
                    "a scheme has lengths but no dates; the start is left out",
                ));
                start.local()
            }
            None if needs_start => {
                return Err(origin
                    .flag(Aspect::Bounds, &START_NEEDED, "the length in days of this course depends on its start")
                    .into());
            }
            None => NaiveDate::default().into(),
        };
        let last = regimen.bounds.end.as_ref().map(Moment::local_end);
        let clip = |end: Option<NaiveDateTime>| end.into_iter().chain(last).min();
        for (index, round) in regimen
            .timeline(start, Reach::Longest)
            .take_while(|round| last.is_none_or(|last| round.start < last))
            .take(if once { 1 } else { usize::MAX })
            .enumerate()
        {
            let end = clip(round.end).filter(|_| {
                round.placed_steps == regimen.steps.len() && (last.is_some() || regimen.repeat != Repeat::UntilEnd)
            });
            let Some(end) = end else {
                return refuse(origin, Aspect::Length, "a course with no end; give it a length or an end date");
            };
            if index.max(parts.len()) > MAX_PARTS {
                return refuse(origin, Aspect::Length, &format!("more than {MAX_PARTS} sequences"));
            }
            cuts.extend([round.start, end]);
            for stint in round.stints.iter().filter(|stint| !stint.component.is_pause() && stint.start < end) {
                let part = Part {
                    component: stint.component,
                    regimen,
                    start: stint.start,
                    end: clip(stint.end).unwrap_or(end),
                };
                cuts.extend([part.start, part.end]);
                parts.push(part);
            }
        }
        Ok(())
    }

    /// `any` gives a pause its unit.
    fn sequence(
        &mut self,
        parts: &[Part<'_>],
        any: &Part<'_>,
        start: NaiveDateTime,
        end: NaiveDateTime,
    ) -> Fit<Sequence> {
        let seconds = |from: NaiveDateTime, to: NaiveDateTime| (to - from).num_seconds().unsigned_abs();
        let mut intakes = Vec::new();
        for part in parts.iter().filter(|part| part.start <= start && start < part.end) {
            let (period, mut own) = self.intakes(part)?;
            if !seconds(part.start, start).is_multiple_of(period) {
                return refuse(&part.component.origin, Aspect::Period, "a change in the middle of this dose's period");
            }
            if seconds(start, end) < 24 * HOUR && own.iter().any(|intake| !intake.when.is_empty()) {
                return refuse(&part.component.origin, Aspect::Events, "a time of day in a step shorter than a day");
            }
            intakes.append(&mut own);
        }
        let mut sequence = Sequence::default();
        match &intakes[..] {
            [] => {
                let unit = any.component.dose.as_ref().and_then(|dose| dose.last().unit.clone());
                sequence.dose = Some(self.measured(&Quantity { amount: 0_u32.into(), unit }, &any.component.origin)?);
                (sequence.period, sequence.frequency) = (time(24 * HOUR), Some(Count(1)));
            }
            [only] if only.when.is_empty() => sequence = only.clone(),
            [first, ..] if intakes.iter().all(|intake| intake.period == first.period && !intake.when.is_empty()) => {
                sequence.period = first.period.clone();
                for mut intake in intakes {
                    (intake.period, intake.frequency) = (None, intake.frequency.filter(|frequency| frequency.0 > 1));
                    sequence.parts.push(intake);
                }
            }
            _ => {
                return refuse(
                    &any.component.origin,
                    Aspect::Whole,
                    "doses side by side that have different periods or no time of day",
                );
            }
        }
        sequence.duration = time(seconds(start, end));
        if sequence.duration.is_none() {
            refuse(&any.component.origin, Aspect::Length, "a length that is no whole number of hours")
        } else {
            Ok(sequence)
        }
    }

    /// The seconds of the period, and a sequence for each time of day, or one for all.
    fn intakes(&mut self, part: &Part<'_>) -> Fit<(u64, Vec<Sequence>)> {
        let Component { origin, timing, .. } = part.component;
        let rhythm = timing.rhythm();
        let (times, period) = match rhythm.pattern {
            Pattern::Once => {
                (1, Span::from_seconds((part.end - part.start).num_seconds().unsigned_abs().max(24 * HOUR)))
            }
            Pattern::Fixed { cycle } => (1, cycle),
            Pattern::Spread { times: Extent::Exactly(times), per: Extent::Exactly(per) } if rhythm.slots.is_empty() => {
                (times, per)
            }
            _ => {
                return refuse(
                    origin,
                    Aspect::Frequency,
                    "a frequency that is missing, a range, or at odds with the times of day",
                );
            }
        };
        let seconds = period.stride().filter(|stride| stride.months == 0).map_or(0, |stride| stride.seconds);
        let mut base =
            Sequence { period: time(seconds), frequency: times.try_into().ok().map(Count), ..Sequence::default() };
        if base.period.is_none() || base.frequency.is_none() {
            return refuse(
                origin,
                Aspect::Period,
                "a period in calendar months, or one that is no whole number of hours",
            );
        }
        match &part.component.dose {
            Some(Dose::Amount(Extent::Exactly(dose))) => base.dose = Some(self.measured(dose, origin)?),
            Some(Dose::Amount(Extent::Between(low, high))) => {
                base.range = Some(DoseRange {
                    low: Some(self.measured(low, origin)?),
                    high: Some(self.measured(high, origin)?),
                    ..DoseRange::default()
                });
            }
            _ => return refuse(origin, Aspect::Dose, "a dose that is missing, a ramp, or open at one end"),
        }
        let mut directions = part.component.directions.with_shared(&part.regimen.directions);
        let between = directions.advice.extract_if(.., |advice| matches!(advice.known, Some(Advice::Between(_))));
        let between: Vec<_> = between
            .filter_map(|advice| {
                if let Some(Advice::Between(between)) = advice.known {
                    Some(when(between.code(), codes::V3_EVENTS))
                } else {
                    None
                }
            })
            .collect();
        base.instruction = self.note(&directions, origin);

        let of_event = |event: &Event| {
            when(
                event.code(),
                if event.is_part_of_day() || *event == Event::Asleep { codes::FHIR_EVENTS } else { codes::V3_EVENTS },
            )
        };
        let at = |slot: Option<&Slot>| {
            let own = if let Some(Slot::Event(event, detail)) = slot { [Some(*event), *detail] } else { [None; 2] };
            Sequence {
                when: own
                    .iter()
                    .flatten()
                    .chain(&rhythm.qualifiers)
                    .map(of_event)
                    .chain(between.iter().cloned())
                    .collect(),
                ..base.clone()
            }
        };
        Ok((seconds, rhythm.slots.iter().map(Some).chain(rhythm.slots.is_empty().then_some(None)).map(at).collect()))
    }

    fn note(&mut self, directions: &Directions, origin: &Origin) -> Option<String> {
        let coded = Some((self.words)(directions)).filter(|words| !words.is_empty());
        self.notes.extend(coded.iter().map(|words| {
            origin.flag(Aspect::Whole, &MOVED_TO_TEXT, format!("\"{words}\" is moved to the note for the patient"))
        }));
        coded.into_iter().chain(directions.instruction.clone()).reduce(|coded, own| format!("{coded}; {own}"))
    }

    fn measured(&mut self, quantity: &Quantity, origin: &Origin) -> Fit<Measured> {
        let mut measured = Measured { quantity: Some(quantity.amount), ..Measured::default() };
        let Some(unit) = &quantity.unit else { return Ok(measured) };
        let code = codes::unit_code(unit).map_or_else(|| unit.to_string(), str::to_owned);
        if !codes::read_unit(&code).is_same(unit) {
            return refuse(origin, Aspect::Dose, &format!("a dose in {unit}"));
        }
        if codes::unit_code(unit).is_none() {
            self.notes.push(origin.flag(
                Aspect::Dose,
                &UNLISTED_CODE,
                format!("the unit \"{code}\" has no known e-Recepta code and is written as a word"),
            ));
        }
        measured.unit = Some(code);
        Ok(measured)
    }
}

/// The sequence, or its sub-sequences, unless it is a pause.
fn dosed(sequence: &mut Sequence) -> &mut [Sequence] {
    match sequence.dose.as_ref().and_then(|dose| dose.quantity) {
        Some(amount) if amount.is_zero() => &mut [],
        _ if sequence.parts.is_empty() => std::slice::from_mut(sequence),
        _ => &mut sequence.parts,
    }
}

fn time(seconds: u64) -> Option<Measured> {
    let span = Some(Span::from_seconds(seconds)).filter(|span| seconds > 0 && span.unit >= TimeUnit::Hour)?;
    Some(Measured { quantity: Some(span.amount), unit: Some(span.unit.code().to_owned()), ..Measured::default() })
}

fn when(code: &str, system: &str) -> When {
    When { code: Some(code.to_owned()), system: Some(system.to_owned()), ..When::default() }
}
