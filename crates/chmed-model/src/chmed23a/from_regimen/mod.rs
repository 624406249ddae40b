//! Writes a regimen as ChMed23A, or names what does not fit.

mod detail;
mod directions;

use chrono::{NaiveDateTime, NaiveTime};

use self::detail::{Block, blocks, duration};
use super::{Daily, Detail, DetailKind, Document, Medication, Posology, Sequence, SequenceStep};
use crate::{
    Diagnostic, Error, Item, Moment, Outcome, Period, Regimen,
    regimen::{Aspect, Directions, Halt, Origin, Pattern, Reach, Repeat, Step, Unit},
    rules,
    wire::{Entry, Extra},
};

/// More posologies than any plan can show.
const MAX_POSOLOGIES: usize = 1000;

type Fit<T> = Result<T, Box<Diagnostic>>;

fn refuse<T>(origin: &Origin, aspect: Aspect, what: impl std::fmt::Display) -> Fit<T> {
    Err(origin.flag(aspect, &rules::CANNOT_CONVERT, format!("ChMed23A cannot hold {what}")).into())
}

impl Posology {
    /// The posologies that together mean `regimen`: one where that is possible.
    ///
    /// A course that ends after a length, a count or its last step needs a start, because ChMed23A ends one only by
    /// a date. See [`Regimen::assume_start`].
    pub fn from_regimen(regimen: &Regimen) -> Result<Outcome<Vec<Self>>, Error> {
        let unit = regimen.components().find_map(|component| component.dose.as_ref()?.last().unit.as_ref());
        let mut factored = regimen.factored();
        let is_reserve = factored.directions.as_needed.is_yes();
        // A limit that several doses share cannot become a frequency of each.
        let is_alone = factored.components().filter(|component| !component.limits.is_empty()).count() == 1;
        for component in factored
            .components_mut()
            .filter(|component| is_alone && (is_reserve || component.directions.as_needed.is_yes()))
        {
            detail::limit_as_frequency(component);
        }
        let mut writer = Writer { regimen: &factored, pause_unit: unit, notes: Vec::new() };
        let mut refusals: Vec<_> = writer.regimen.components().flat_map(detail::misfits).collect();
        for counted in factored
            .components()
            .filter(|component| factored.is_as_needed(component) && component.timing.rhythm().count.is_some())
        {
            refusals.extend(
                refuse::<()>(&counted.origin, Aspect::Count, "a count of as-needed doses")
                    .err()
                    .map(|refusal| *refusal),
            );
        }
        if let Some(halt) = regimen.halt {
            let what = match halt {
                Halt::Undecided => "a dosage of which it cannot be told whether it counts",
                Halt::Given => "the record of a dose that was given",
                _ => "a medicament that is not to be taken",
            };
            refusals.extend(refuse::<()>(&regimen.origin, Aspect::Halt, what).err().map(|refusal| *refusal));
        }
        // As posologies they would be added up.
        if let Some(alternative) = factored.components().find(|component| component.is_alternative)
            && factored.components().any(|other| !other.conditions().eq(alternative.conditions()))
        {
            let what = "doses that may be alternatives";
            refusals.extend(refuse::<()>(&alternative.origin, Aspect::Whole, what).err().map(|refusal| *refusal));
        }
        if !refusals.is_empty() {
            return Err(refusals.into());
        }
        let value = writer.posologies().map_err(|refusal| *refusal)?;
        writer.notes.dedup();
        Ok(Outcome { value, diagnostics: writer.notes })
    }
}

impl Medication {
    /// This document with the posologies that mean `items`. The `group` of an item is the index of its medicament.
    ///
    /// A plan requires a unit even where there is no amount, so such a posology gets `N/A` unless its medicament has one.
    pub fn with_items(mut self, items: &[Item]) -> Result<Outcome<Self>, Error> {
        let is_plan = !self.is_prescription();
        let mut diagnostics = Vec::new();
        let mut written = vec![Vec::new(); self.medicaments.len()];
        for item in items {
            match (
                item.convertible().and_then(|regimen| regimen.map(Posology::from_regimen).transpose()),
                written.get_mut(item.group),
            ) {
                (Ok(Some(posologies)), Some(list)) => list.extend(posologies.report_to(&mut diagnostics)),
                (Err(refusal), _) => diagnostics.extend(refusal.into_diagnostics()),
                _ => {}
            }
        }
        for (entry, mut posologies) in self.medicaments.iter_mut().zip(written) {
            let Some(medicament) = entry.sound_mut() else { continue };
            let unit = medicament.unit.take().or(is_plan.then(|| "N/A".to_owned()));
            let names_no_amount = |posology: &&mut Posology| {
                !posology.detail.has_amount() || posology.detail == Detail::Daily(Daily::default())
            };
            posologies
                .iter_mut()
                .filter(names_no_amount)
                .for_each(|posology| posology.unit = posology.unit.take().or(unit.clone()));
            medicament.posologies = posologies.into_iter().map(Entry::Sound).collect();
        }
        Outcome { value: self, diagnostics }.without_errors()
    }
}

impl Document {
    /// The part that means `regimen`: a posology, or an array where it takes several.
    ///
    /// A dose with no timing and nothing else becomes a dosage or a timed dosage, since any posology would add a
    /// timing of its own.
    pub fn from_regimen(regimen: &Regimen) -> Result<Outcome<Self>, Error> {
        match detail::untimed_part(regimen) {
            Some(part) => Ok(part),
            None => Ok(Posology::from_regimen(regimen)?.map(Self::from_posologies)),
        }
    }

    /// Like [`from_regimen`](Self::from_regimen), for regimens of one medicament that hold side by side.
    pub fn from_regimens(regimens: &[&Regimen]) -> Result<Outcome<Self>, Error> {
        if let [regimen] = regimens {
            return Self::from_regimen(regimen);
        }
        let (mut posologies, mut diagnostics) = (Vec::new(), Vec::new());
        for regimen in regimens {
            posologies.extend(Posology::from_regimen(regimen)?.report_to(&mut diagnostics));
        }
        Ok(Outcome { value: Self::from_posologies(posologies), diagnostics })
    }
}

struct Writer<'a> {
    regimen: &'a Regimen,
    /// The unit of a regimen whose doses of 0 have become pauses.
    pause_unit: Option<&'a Unit>,
    notes: Vec<Diagnostic>,
}

impl Writer<'_> {
    fn posologies(&mut self) -> Fit<Vec<Posology>> {
        let regimen = self.regimen;
        let is_open = |step: &Step| {
            let mut timings = step.components.iter().map(|component| &component.timing);
            step.length.is_none() && timings.all(|timing| timing.length.is_none() && timing.rhythm().count.is_none())
        };
        match (regimen.repeat, &regimen.steps[..]) {
            (Repeat::UntilEnd, _) => Ok(vec![self.sequence(regimen.bounds.clone())?]),
            (Repeat::Once, [step]) if is_open(step) => {
                let mut posologies = Vec::new();
                for block in blocks(regimen, step)? {
                    let bounds = &block.first.timing.bounds;
                    let start = bounds.start.clone().or_else(|| regimen.bounds.start.clone());
                    self.place(&block, Period { start, end: self.earliest_end(bounds.end.clone()) }, &mut posologies)?;
                }
                Ok(posologies)
            }
            _ => self.course(),
        }
    }

    /// A regimen that ends by itself: one Sequence with an end date, or else a dated posology for each part.
    fn course(&mut self) -> Fit<Vec<Posology>> {
        let regimen = self.regimen;
        let blocks = regimen.steps.iter().map(|step| blocks(regimen, step)).collect::<Fit<Vec<_>>>()?;
        if regimen
            .steps
            .iter()
            .filter_map(|step| step.length)
            .any(|length| length.exact().and_then(|length| length.stride()).is_none())
        {
            return refuse(&regimen.origin, Aspect::Length, "a length that is a range or a fraction of a month");
        }
        let Some(start) = regimen.start() else {
            let message = "ChMed23A ends a course by a date, and this one has a length but no start";
            return Err(regimen.origin.flag(Aspect::Length, &rules::START_NEEDED, message).into());
        };
        let mut timeline = regimen.timeline(start.local(), Reach::Longest);
        if regimen.steps.len() > 1 || regimen.repeat != Repeat::Once {
            let rounds = if let Repeat::Times(times) = regimen.repeat { times.get().into() } else { 1 };
            let end = match timeline.round_length() {
                Some(length) => length.checked_mul(rounds).and_then(|length| length.after(start.local())),
                None => timeline.clone().take(MAX_POSOLOGIES).nth(rounds as usize - 1).and_then(|round| round.end),
            };
            let notes = self.notes.len();
            if let Some(Ok(end)) = end.map(|end| self.last_day(end))
                && let Ok(sequence) =
                    self.sequence(Period { start: Some(start.clone()), end: self.earliest_end(Some(end)) })
            {
                return Ok(vec![sequence]);
            }
            self.notes.truncate(notes);
        }

        let mut posologies = Vec::new();
        for (index, round) in timeline.by_ref().enumerate() {
            if round.placed_steps < regimen.steps.len() || (round.end.is_none() && regimen.repeat != Repeat::Once) {
                return refuse(&regimen.origin, Aspect::Length, "a step that follows one with no end");
            }
            if index.max(posologies.len()) > MAX_POSOLOGIES {
                return refuse(
                    &regimen.origin,
                    Aspect::Length,
                    format!("a course of more than {MAX_POSOLOGIES} parts"),
                );
            }
            for stint in &round.stints {
                let Some(block) = blocks[stint.step].iter().find(|block| std::ptr::eq(block.first, stint.component))
                else {
                    continue;
                };
                if stint.is_clamped()
                    && stint.component.timing.period.is_some_and(|period| period.last().unit >= crate::TimeUnit::Month)
                {
                    return refuse(
                        &regimen.origin,
                        Aspect::Period,
                        "a monthly step that begins at the end of a short month",
                    );
                }
                let own = &stint.component.timing.bounds;
                let from = match own.start.as_ref().or(Some(start).filter(|start| start.local() == stint.start)) {
                    Some(from) => from.clone(),
                    None => self.day_at(stint.start)?.into(),
                };
                let to = match own.end.as_ref().filter(|end| Some(end.local_end()) == stint.end) {
                    Some(to) => Some(to.clone()),
                    None => stint.end.map(|end| self.last_day(end)).transpose()?,
                };
                let bounds = Period { start: Some(from), end: self.earliest_end(to) };
                if !bounds.is_reversed() {
                    self.place(block, bounds, &mut posologies)?;
                }
            }
        }
        if posologies.is_empty() {
            return refuse(&regimen.origin, Aspect::Dose, "a course in which nothing is taken");
        }
        Ok(posologies)
    }

    fn sequence(&mut self, bounds: Period) -> Fit<Posology> {
        let regimen = self.regimen;
        let mut unit = None;
        let mut steps = Vec::new();
        for step in &regimen.steps {
            let Some(length) = step.length.and_then(|length| duration(*length.exact()?)) else {
                return refuse(&regimen.origin, Aspect::Length, "a repeating step that has no fixed length");
            };
            let detail = match &blocks(regimen, step)?[..] {
                [] => (step.form.detail == Some(DetailKind::Daily)).then(|| Detail::Daily(Daily::default())),
                [block]
                    if block.stands_alone()
                        && (block.unit.is_none() || *unit.get_or_insert(block.unit) == block.unit) =>
                {
                    Some(block.detail.clone())
                }
                [.., block] => {
                    let what = "a repeating step with two rhythms, or with a unit, dates or instructions of its own";
                    return refuse(&block.first.origin, Aspect::Whole, what);
                }
            };
            steps.push(SequenceStep { length, detail, extra: Extra::default() });
        }
        let detail = Detail::Sequence(Sequence { steps, extra: Extra::default() });
        self.posology(detail, unit.flatten().or(self.pause_unit), &regimen.directions, bounds, &regimen.origin)
    }

    /// Adds the block's posology, or one for each of its dates.
    fn place(&mut self, block: &Block<'_>, bounds: Period, posologies: &mut Vec<Posology>) -> Fit<()> {
        let timing = &block.first.timing;
        let periods = match timing.rhythm().pattern {
            Pattern::OnDates => {
                let is_within = |date: &&Moment| {
                    let (start, end) = (bounds.start.clone(), bounds.end.clone());
                    !Period { start, end: Some((*date).clone()) }.is_reversed()
                        && !Period { start: Some((*date).clone()), end }.is_reversed()
                };
                if !timing.dates.iter().all(|date| is_within(&date)) {
                    return refuse(&block.first.origin, Aspect::Dates, "a date that lies outside the bounds");
                }
                timing.dates.iter().map(|date| Period { start: Some(date.clone()), end: Some(date.clone()) }).collect()
            }
            _ => vec![bounds],
        };
        let directions: Directions = block.directions.with_shared(&self.regimen.directions);
        for bounds in periods {
            posologies.push(self.posology(
                block.detail.clone(),
                block.unit,
                &directions,
                bounds,
                &block.first.origin,
            )?);
        }
        Ok(())
    }

    fn earliest_end(&self, end: Option<Moment>) -> Option<Moment> {
        end.into_iter().chain(self.regimen.bounds.end.clone()).min_by_key(Moment::local_end)
    }

    fn day_at(&self, moment: NaiveDateTime) -> Fit<chrono::NaiveDate> {
        match moment.time() {
            NaiveTime::MIN if chrono::Datelike::year(&moment) <= 9999 => Ok(moment.date()),
            _ => refuse(&self.regimen.origin, Aspect::Length, "a step that ends within a day, or after the year 9999"),
        }
    }

    fn last_day(&self, end: NaiveDateTime) -> Fit<Moment> {
        let after = self.day_at(end)?;
        Ok(after.pred_opt().unwrap_or(after).into())
    }
}
