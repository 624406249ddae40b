//! What a scheme means.

use std::num::NonZeroU32;

use chmed_model::{
    Diagnostic, Error, Extent, Outcome, Regimen, Rule, Span, TimeUnit,
    codes::{Advice, BetweenMeals, Event, Measure},
    regimen::{Aspect, Component, Dose, Origin, Quantity, Repeat, Step, Term, Timing},
    rules::{MISSING_FIELD, NOT_POSITIVE, UNKNOWN_CODE, UNLISTED_CODE},
};

use crate::{Measured, Prescription, Sequence, codes, rules::SCHEME_CONFLICT};

fn layout(aspect: Aspect) -> &'static str {
    match aspect {
        Aspect::Frequency => "/frequency",
        Aspect::Period => "/period",
        Aspect::Events => "/when",
        _ => "",
    }
}

impl Prescription {
    /// What its dosing means; `None` where it has none. It fails if the scheme is incomplete or contradictory.
    pub fn regimen(&self) -> Result<Option<Regimen>, Error> {
        Ok(self.regimen_at("").without_errors()?.value)
    }

    /// The sequences, and the pointer to them.
    pub(crate) fn scheme(&self) -> (&[Sequence], &'static str) {
        match self
            .medication
            .as_ref()
            .filter(|medication| self.sequences.is_empty() && !medication.sequences.is_empty())
        {
            Some(medication) => (&medication.sequences, "/medication/dosage"),
            None => (&self.sequences, "/dosage"),
        }
    }

    pub(crate) fn regimen_at(&self, path: &str) -> Outcome<Option<Regimen>> {
        let mut reader = Reader(Vec::new());
        let (sequences, key) = self.scheme();
        if !self.sequences.is_empty()
            && self.medication.as_ref().is_some_and(|medication| !medication.sequences.is_empty())
        {
            reader.flag(
                &format!("{path}/medication/dosage"),
                &SCHEME_CONFLICT,
                "there is a second scheme inside `medication`",
            );
        }
        let steps = sequences
            .iter()
            .enumerate()
            .map(|(index, sequence)| reader.step(sequence, &format!("{path}{key}/{index}")));
        let mut regimen = Regimen::new(steps.collect());
        let parts = sequences
            .iter()
            .flat_map(|sequence| sequence.parts.iter().chain([sequence]))
            .map(|sequence| &sequence.extra);
        if self
            .medication
            .iter()
            .map(|medication| &medication.extra)
            .chain(parts)
            .any(|extra| extra.holds("dosageRepeat"))
        {
            reader.flag(
                &format!("{path}{key}"),
                &SCHEME_CONFLICT,
                "`dosageRepeat` belongs on the prescription, and stands somewhere inside it",
            );
        }
        regimen.origin = Origin::new(path, |_| "");
        regimen.directions.instruction = self.info_for_patient.clone();
        if sequences.is_empty() {
            let mut component = Component::new(None, Timing::default(), regimen.origin.clone());
            component.text = self.instruction.clone();
            regimen.steps.push(Step::new(vec![component]));
        } else {
            regimen.directions.instruction = joined([&self.info_for_patient, &self.instruction]);
            let cycles = self
                .repeats
                .and_then(|repeats| NonZeroU32::new(repeats.0.checked_add(1).filter(|cycles| *cycles > 1)?));
            regimen.repeat = cycles.map_or(Repeat::Once, Repeat::Times);
        }
        let has_dosing = !sequences.is_empty() || self.instruction.is_some() || self.info_for_patient.is_some();
        Outcome { value: has_dosing.then_some(regimen), diagnostics: reader.0 }
    }
}

fn joined(texts: [&Option<String>; 2]) -> Option<String> {
    texts.into_iter().flatten().cloned().reduce(|first, second| format!("{first}; {second}"))
}

struct Reader(Vec<Diagnostic>);

impl Reader {
    fn flag(&mut self, path: &str, rule: &'static Rule, message: impl AsRef<str>) {
        self.0.push(Diagnostic::new(rule, path, message));
    }

    /// A field that could not be read has been reported already.
    fn require<T>(&mut self, value: Option<T>, extra: &chmed_model::wire::Extra, path: &str, key: &str) -> Option<T> {
        if value.is_none() && !extra.holds(key) {
            self.flag(&format!("{path}/{key}"), &MISSING_FIELD, format!("`{key}` is required"));
        }
        value
    }

    fn step(&mut self, sequence: &Sequence, path: &str) -> Step {
        let period = sequence.period.as_ref().and_then(|period| self.span(period, &format!("{path}/period")));
        let mut components = Vec::new();
        if sequence.parts.is_empty() {
            components.push(self.component(sequence, None, period, path));
        } else if sequence.dose.is_some() || sequence.range.is_some() || !sequence.when.is_empty() {
            self.flag(path, &SCHEME_CONFLICT, "this sequence has a dose or a time beside its sub-sequences");
        } else if sequence
            .frequency
            .is_some_and(|frequency| frequency.0 != 1 && frequency.0 as usize != sequence.parts.len())
        {
            self.flag(
                &format!("{path}/frequency"),
                &SCHEME_CONFLICT,
                "the frequency is not the number of sub-sequences",
            );
        }
        for (index, part) in sequence.parts.iter().enumerate() {
            let path = format!("{path}/dosage/{index}");
            if !part.parts.is_empty() || (part.duration.is_some() && part.duration != sequence.duration) {
                self.flag(&path, &SCHEME_CONFLICT, "a sub-sequence cannot have a duration or sub-sequences of its own");
            }
            let own_period = part.period.as_ref().and_then(|period| self.span(period, &format!("{path}/period")));
            components.push(self.component(part, Some(sequence), own_period.or(period), &path));
        }

        let is_in_packs = |component: &Component| {
            component.dose.as_ref().and_then(|dose| dose.last().unit.as_ref()?.measure) == Some(Measure::Pack)
        };
        let length = match &sequence.duration {
            None if components.iter().all(is_in_packs) => period,
            duration => self
                .require(duration.as_ref(), &sequence.extra, path, "duration")
                .and_then(|duration| self.span(duration, &format!("{path}/duration"))),
        };
        if components.iter().all(|component| component.is_pause() && component.directions.instruction.is_none()) {
            components.clear();
        }
        let mut step = Step::new(components);
        step.length = length.map(Extent::Exactly);
        step
    }

    fn component(
        &mut self,
        sequence: &Sequence,
        parent: Option<&Sequence>,
        period: Option<Span>,
        path: &str,
    ) -> Component {
        let mut component = Component::new(self.dose(sequence, path), Timing::default(), Origin::new(path, layout));
        component.directions.instruction =
            joined([parent.map_or(&None, |parent| &parent.instruction), &sequence.instruction]);
        if component.is_pause() && parent.is_none() {
            return component;
        }
        let given = sequence.period.as_ref().or(parent.and_then(|parent| parent.period.as_ref()));
        self.require(given, &parent.unwrap_or(sequence).extra, path, "period");
        let frequency = sequence.frequency.map_or(1, |frequency| frequency.0);
        if frequency == 0 {
            self.flag(&format!("{path}/frequency"), &NOT_POSITIVE, "expected 1 or more, found 0");
        }
        component.timing = Timing::every(frequency.into(), period.unwrap_or(Span::DAY));
        for (index, when) in sequence.when.iter().enumerate() {
            let path = format!("{path}/when/{index}");
            let Some(code) = self.require(when.code.as_deref(), &when.extra, &path, "code") else { continue };
            match (Event::from_code(code), BetweenMeals::from_code(code)) {
                (Some(event), _) => component.timing.events.push(event),
                (_, Some(between)) => component.directions.advice.push(Term::known(Advice::Between(between))),
                _ => self.flag(
                    &format!("{path}/code"),
                    &UNKNOWN_CODE,
                    format!("\"{code}\" is no HL7 timing event, such as MORN, EVE or ICV"),
                ),
            }
        }
        // Bedtime narrows the evening to itself. In FHIR the two would be two intakes.
        if frequency == 1 && component.timing.events == [Event::Evening, Event::BeforeSleep] {
            component.timing.events.remove(0);
        }
        component
    }

    fn dose(&mut self, sequence: &Sequence, path: &str) -> Option<Dose> {
        let Some(range) = &sequence.range else {
            let dose = if sequence.extra.holds("doseRange") {
                None
            } else {
                self.require(sequence.dose.as_ref(), &sequence.extra, path, "doseQuantity")
            };
            return self.quantity(dose?, &format!("{path}/doseQuantity")).map(Dose::from);
        };
        if sequence.dose.is_some() {
            self.flag(path, &SCHEME_CONFLICT, "`doseQuantity` and `doseRange` exclude each other");
        }
        let path = format!("{path}/doseRange");
        let [low, high] = [("low", &range.low), ("high", &range.high)].map(|(key, end)| {
            let end = self.require(end.as_ref(), &range.extra, &path, key)?;
            self.quantity(end, &format!("{path}/{key}"))
        });
        Some(Dose::Amount(Extent::Between(low?, high?)))
    }

    fn quantity(&mut self, measured: &Measured, path: &str) -> Option<Quantity> {
        let unit = measured.unit.as_deref().map(codes::read_unit);
        if let Some(unit) = unit.as_ref().filter(|unit| unit.measure.is_none()) {
            self.flag(
                &format!("{path}/unit"),
                &UNLISTED_CODE,
                format!("\"{unit}\" is not a listed unit and is printed as given"),
            );
        }
        Some(Quantity { amount: self.require(measured.quantity, &measured.extra, path, "quantity")?, unit })
    }

    /// A month is 30 days, and 24 hours are a day.
    fn span(&mut self, measured: &Measured, path: &str) -> Option<Span> {
        let amount = self.require(measured.quantity, &measured.extra, path, "quantity");
        let (code, amount) =
            (self.require(measured.unit.as_deref(), &measured.extra, path, "unit")?, amount?.normalized());
        if amount.is_zero() {
            self.flag(&format!("{path}/quantity"), &NOT_POSITIVE, "a length of time must be above 0");
        }
        let span = match TimeUnit::from_code(code.trim()) {
            Some(TimeUnit::Month) => Span::new(amount, TimeUnit::Day).checked_mul(30),
            Some(TimeUnit::Hour) => Some(Span::new(amount, TimeUnit::Hour))
                .map(|hours| hours.whole_days().map_or(hours, |days| Span::new(days, TimeUnit::Day))),
            Some(unit @ (TimeUnit::Day | TimeUnit::Week)) => Some(Span::new(amount, unit)),
            _ => None,
        };
        if span.is_none() {
            self.flag(
                &format!("{path}/unit"),
                &UNKNOWN_CODE,
                format!("\"{code}\" is not a unit of time here; expected h, d, wk or mo"),
            );
        }
        span
    }
}
