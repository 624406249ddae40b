//! Finds the posology details for the components of one step.

use std::num::NonZeroU32;

use super::{Fit, refuse};
use crate::{
    Amount, Diagnostic, Extent, Outcome, Regimen, Span, TimeUnit,
    chmed23a::{
        Application, Cyclic, Daily, Detail, DetailKind, Document, Dosage, Duration, FreeText, Single, TimedDosage,
        TimedKind,
    },
    codes::{Advice, Meal},
    regimen::{
        Aspect, Component, Days, Directions, Dose, Pattern, Per, Ratio, Repeat, Rhythm, Slot, Step, Term, Timing, Unit,
    },
    rules,
    wire::Extra,
};

/// The components that one posology detail can say together.
pub(super) struct Block<'a> {
    pub first: &'a Component,
    pub detail: Detail,
    pub unit: Option<&'a Unit>,
    pub directions: Directions,
}

impl Block<'_> {
    /// Whether the detail says it all, as a step of a Sequence must.
    pub fn stands_alone(&self) -> bool {
        let timing = &self.first.timing;
        self.directions == Directions::default()
            && timing.bounds.is_open()
            && timing.dates.is_empty()
            && timing.length.is_none()
            && timing.rhythm().count.is_none()
    }
}

/// The elements of a component that ChMed23A has no field for.
pub(super) fn misfits(component: &Component) -> Vec<Diagnostic> {
    let Component { timing, limits, .. } = component;
    let rhythm = timing.rhythm();
    let is_ramp = matches!(component.dose, Some(Dose::Ramp { .. }));
    let has_structure = component.dose.is_some() || rhythm.pattern != Pattern::Unstated;
    let misfits = [
        (component.rate.is_some(), Aspect::Rate, "a rate"),
        (component.duration.is_some() && !is_ramp, Aspect::Duration, "the duration of an administration"),
        (!component.restatements.is_empty(), Aspect::Restatement, "a second statement of the dose"),
        (!limits.per_period.is_empty(), Aspect::LimitPerPeriod, "a maximum dose per period"),
        (limits.per_dose.is_some(), Aspect::LimitPerDose, "a maximum dose per administration"),
        (limits.per_lifetime.is_some(), Aspect::LimitPerLifetime, "a maximum dose per lifetime"),
        (timing.offset.is_some(), Aspect::Offset, "an offset from a meal or another event"),
        (rhythm.code_adds, Aspect::Code, "this timing code"),
        (
            !timing.dates.is_empty() && rhythm.pattern != Pattern::OnDates,
            Aspect::Dates,
            "single dates beside a frequency",
        ),
        (
            rhythm.count.is_some() && component.counted_length().is_none(),
            Aspect::Count,
            "a count that is no whole number of cycles",
        ),
        (
            timing.length.is_some_and(|length| length.exact().and_then(|length| length.stride()).is_none()),
            Aspect::Length,
            "a length that is a range",
        ),
        (
            component.text.is_some() && has_structure,
            Aspect::Text,
            "dosing that is partly structure and partly free text",
        ),
    ];
    let refusal = |(_, aspect, what)| refuse::<()>(&component.origin, aspect, what).err().map(|refusal| *refusal);
    misfits.into_iter().filter(|(applies, ..)| *applies).filter_map(refusal).collect()
}

/// For an as-needed dose, "1 tablet, at most 4 tablets a day" is "1 tablet at most 4 times a day".
pub(super) fn limit_as_frequency(component: &mut Component) {
    let times = |limit: &Ratio| {
        let dose = component.dose.as_ref()?.exact()?;
        let times =
            Amount::new(limit.amount.in_unit_of(dose)?.decimal().checked_div(dose.amount.decimal())?)?.whole()?;
        (component.timing.rhythm().pattern == Pattern::Unstated).then_some(times)
    };
    if let [limit @ Ratio { per: Per::Time(period), .. }] = &component.limits.per_period[..]
        && let Some(times) = times(limit)
    {
        (component.timing.frequency, component.timing.period) =
            (Some(Extent::UpTo(times)), Some(Extent::Exactly(*period)));
        component.limits.per_period.clear();
    }
}

/// How often the timed dosage occurs.
#[derive(Clone, Copy, PartialEq)]
enum Beat {
    Once,
    Cyclic(Duration, NonZeroU32),
}

/// A component in the terms of ChMed23A.
struct Piece<'a> {
    component: &'a Component,
    beat: Beat,
    slots: Vec<Slot>,
    dosage: Dosage,
    unit: Option<&'a Unit>,
    directions: Directions,
}

impl Piece<'_> {
    fn joins(&self, other: &Self) -> bool {
        let (a, b) = (&self.component.timing, &other.component.timing);
        let is_same_kind = matches!(
            (self.slots.first(), other.slots.first()),
            (Some(Slot::Clock(_)), Some(Slot::Clock(_))) | (Some(Slot::Event(..)), Some(Slot::Event(..)))
        );
        is_same_kind
            && (self.beat, &self.directions) == (other.beat, &other.directions)
            && self.unit.zip(other.unit).map_or(self.unit == other.unit, |(a, b)| a.is_same(b))
            && (&a.days, &a.bounds, &a.dates, a.length) == (&b.days, &b.bounds, &b.dates, b.length)
            && self.component.counted_length() == other.component.counted_length()
    }
}

pub(super) fn blocks<'a>(regimen: &Regimen, step: &'a Step) -> Fit<Vec<Block<'a>>> {
    let mut blocks = Vec::new();
    let mut groups: Vec<Vec<Piece>> = Vec::new();
    let only_pauses = step.components.iter().all(Component::is_pause);
    for first in &step.components {
        let block = |detail| Block {
            first,
            detail,
            unit: first.dose.as_ref().and_then(|dose| dose.last().unit.as_ref()),
            directions: first.directions.clone(),
        };
        let is_untimed = first.timing.rhythm().pattern == Pattern::Unstated;
        let words =
            first.text.as_ref().or(first.directions.instruction.as_ref()).or(regimen.directions.instruction.as_ref());
        match (&first.dose, words) {
            (None, Some(words)) if is_untimed => blocks.push(block(Detail::free_text(words))),
            // Four zeros would say that nothing is taken, where all that is known is that no dose is given.
            (None, None) if is_untimed && step.form.detail == Some(DetailKind::FreeText) => {
                blocks.push(block(Detail::free_text(FreeText::NONE)))
            }
            (None, _) => return refuse(&first.origin, Aspect::Dose, "a dosage that has no dose"),
            _ if first.is_pause() && (only_pauses || first.directions != Directions::default()) => {
                blocks.push(block(Detail::Daily(Daily::default())));
            }
            _ if first.is_pause() => {}
            _ => {
                let piece = piece(first, regimen.is_as_needed(first), step.form.detail == Some(DetailKind::Cyclic))?;
                match groups.iter_mut().rev().take(16).find(|group| group[0].joins(&piece)) {
                    Some(group) => group.push(piece),
                    None => groups.push(vec![piece]),
                }
            }
        }
    }
    for group in groups {
        let may_be_daily = step.form.detail != Some(DetailKind::Cyclic) && step.form.timed.is_none();
        let detail = match daily(&group).filter(|_| may_be_daily) {
            Some(daily) => Detail::Daily(daily),
            None => detail(&group)?,
        };
        blocks.extend(group.into_iter().next().map(|piece| Block {
            first: piece.component,
            detail,
            unit: piece.unit,
            directions: piece.directions,
        }));
    }
    Ok(blocks)
}

fn piece(component: &Component, is_as_needed: bool, was_cyclic: bool) -> Fit<Piece<'_>> {
    let Component { timing, origin, .. } = component;
    let mut rhythm = timing.rhythm();
    // "Before breakfast" is the morning, before the meal.
    for slot in &mut rhythm.slots {
        if let Slot::Event(event, None) = *slot
            && let (Some(_), Some(segment)) = (event.meal(), event.segment())
        {
            *slot = Slot::Event(segment.into(), Some(event));
        }
    }
    let mut directions = component.directions.clone();
    directions.advice.extend(meal(component, &rhythm)?.map(|meal| Term::known(Advice::Meal(meal))));

    // In reserve, and with an Interval, the number per cycle is the most allowed.
    let is_most = is_as_needed || timing.min_gap.is_some();
    let number = |times: Extent<u64>| match times {
        Extent::UpTo(most) | Extent::Between(1, most) if is_most => Ok(most),
        times => {
            times.exact().copied().map_or_else(|| refuse(origin, Aspect::Frequency, "a frequency that is a range"), Ok)
        }
    };
    let cyclic = |cycle: Extent<Span>, times: u64| {
        let Some(cycle) = cycle.exact().and_then(|cycle| duration(*cycle)) else {
            return refuse(origin, Aspect::Period, "a period that is a range or a fraction of a month");
        };
        positive(times)
            .map_or_else(|| refuse(origin, Aspect::Frequency, "this frequency"), |times| Ok(Beat::Cyclic(cycle, times)))
    };
    let intakes = rhythm.slots.len().max(1) as u64 * timing.days.named().max(1);
    let fits_days = |period: &Extent<Span>| match timing.days {
        Days::Any => true,
        Days::OfWeek(_) => period.last().unit == TimeUnit::Week,
        Days::OfMonth(_) => period.last().unit == TimeUnit::Month,
    };
    let beat = match (rhythm.pattern, timing.frequency.zip(timing.period.filter(fits_days))) {
        (_, Some((frequency, period))) if was_cyclic && number(frequency)?.is_multiple_of(intakes) => {
            cyclic(period, number(frequency)? / intakes)?
        }
        (Pattern::Once | Pattern::OnDates, _) if timing.min_gap.is_none() => Beat::Once,
        (Pattern::Fixed { cycle }, _) => cyclic(Extent::Exactly(cycle), 1)?,
        (Pattern::Spread { times, per }, _) => cyclic(per, number(times)?)?,
        (Pattern::Unstated, _) => return refuse(origin, Aspect::Frequency, "a dose that has no frequency or time"),
        (Pattern::OnDays { .. }, _) => {
            return refuse(origin, Aspect::Frequency, "several intakes with no times on named days");
        }
        _ => return refuse(origin, Aspect::Frequency, "a frequency that does not match the times and days"),
    };
    let unit = component.dose.as_ref().and_then(|dose| dose.last().unit.as_ref());
    Ok(Piece { component, beat, slots: rhythm.slots, dosage: dosage(component)?, unit, directions })
}

/// The one meal relation that says all that the events say beyond their day segments.
fn meal(component: &Component, rhythm: &Rhythm) -> Fit<Option<Meal>> {
    let unfit = |event: crate::codes::Event| {
        refuse(&component.origin, Aspect::Events, format!("the time \"{}\" ({})", event.name(), event.code()))
    };
    let mut narrowings = Vec::new();
    for slot in &rhythm.slots {
        match *slot {
            Slot::Event(event, _) if event.as_segment().is_none() => return unfit(event),
            Slot::Event(_, narrowing) => narrowings.push(narrowing),
            Slot::Clock(_) => narrowings.push(None),
        }
    }
    let is_clock = |slot: &Slot| matches!(slot, Slot::Clock(_));
    if rhythm.slots.iter().any(is_clock) && !rhythm.slots.iter().all(is_clock) {
        return refuse(&component.origin, Aspect::Times, "clock times and day segments in one dosage");
    }
    let mut events = narrowings.iter().flatten().chain(&rhythm.qualifiers);
    let Some(first) = events.next() else { return Ok(None) };
    let is_partial = narrowings.contains(&None) && rhythm.qualifiers.is_empty();
    let names_a_meal = rhythm.qualifiers.iter().any(|event| !event.is_any_meal());
    if first.meal().is_none() || is_partial || names_a_meal || events.any(|event| event.meal() != first.meal()) {
        return unfit(*first);
    }
    Ok(first.meal())
}

fn dosage(component: &Component) -> Fit<Dosage> {
    let extra = Extra::default();
    let unfit = |what| refuse(&component.origin, Aspect::Dose, what);
    match &component.dose {
        Some(Dose::Ramp { from, to }) => {
            let over = component.duration.and_then(|over| duration(*over.exact()?));
            match (from.in_unit_of(to).filter(|from| *from < to.amount), over) {
                (Some(from), Some(over)) => Ok(Dosage::FromTo { from, to: to.amount, over, extra }),
                _ => unfit("a ramp that does not rise, or has no fixed duration"),
            }
        }
        Some(Dose::Amount(Extent::Between(low, high))) if low != high => match low.in_unit_of(high) {
            Some(min) if min == high.amount => Ok(Dosage::Simple { amount: min, extra }),
            Some(min) if !min.is_zero() && min < high.amount => Ok(Dosage::Range { min, max: high.amount, extra }),
            _ => unfit("a range that starts at 0, falls or changes its unit"),
        },
        dose => match dose.as_ref().and_then(Dose::exact) {
            Some(quantity) => Ok(Dosage::Simple { amount: quantity.amount, extra }),
            None => unfit("a dose range that is open at one end"),
        },
    }
}

fn daily(group: &[Piece]) -> Option<Daily> {
    let mut doses = [Amount::ZERO; 4];
    for piece in group {
        let (Beat::Cyclic(cycle, NonZeroU32::MIN), Dosage::Simple { amount, .. }) = (piece.beat, &piece.dosage) else {
            return None;
        };
        if Span::from(cycle).whole_days() != Some(1)
            || piece.slots.is_empty()
            || piece.component.timing.min_gap.is_some()
        {
            return None;
        }
        for slot in &piece.slots {
            let Slot::Event(event, _) = slot else { return None };
            *doses.get_mut(event.as_segment()? as usize).filter(|dose| dose.is_zero())? = *amount;
        }
    }
    Some(Daily { doses, extra: Extra::default() })
}

fn detail(group: &[Piece]) -> Fit<Detail> {
    let first = &group[0];
    let extra = Extra::default;
    let (mut times, mut segments) = (Vec::new(), Vec::new());
    for (slot, dosage) in group.iter().flat_map(|piece| piece.slots.iter().map(|slot| (*slot, piece.dosage.clone()))) {
        match slot {
            Slot::Clock(at) => times.push(Application { at, dosage, extra: extra() }),
            Slot::Event(event, _) => {
                segments.extend(event.as_segment().map(|at| Application { at, dosage, extra: extra() }))
            }
        }
    }
    let timed = match first.slots.first() {
        None => untimed(first.component, first.dosage.clone())?,
        Some(_) if first.component.timing.min_gap.is_some() => {
            return refuse(&first.component.origin, Aspect::Times, "times beside a least interval");
        }
        Some(Slot::Clock(_)) => TimedDosage::Times { applications: times, extra: extra() },
        Some(Slot::Event(..)) => TimedDosage::DaySegments { applications: segments, extra: extra() },
    };
    let timed = match &first.component.timing.days {
        Days::Any => timed,
        Days::OfWeek(days) => TimedDosage::WeekDays { days: days.clone(), timed: timed.into(), extra: extra() },
        Days::OfMonth(days) if days.iter().all(|day| day.get() <= 28) => {
            TimedDosage::DaysOfMonth { days: days.clone(), timed: timed.into(), extra: extra() }
        }
        Days::OfMonth(_) => return refuse(&first.component.origin, Aspect::Days, "a day of the month after the 28th"),
    };
    Ok(match first.beat {
        Beat::Once => Detail::Single(Single { timed, extra: extra() }),
        Beat::Cyclic(cycle, times) => Detail::Cyclic(Cyclic { cycle, timed, per_cycle: Some(times), extra: extra() }),
    })
}

fn untimed(component: &Component, dosage: Dosage) -> Fit<TimedDosage> {
    let extra = Extra::default();
    match component.timing.min_gap.map(duration) {
        None => Ok(TimedDosage::DosageOnly { dosage, extra }),
        Some(Some(min_gap)) => Ok(TimedDosage::Interval { dosage, min_gap, extra }),
        Some(None) => refuse(&component.origin, Aspect::LimitPerPeriod, "this interval"),
    }
}

/// The dosage or timed dosage for a regimen that is one dose and nothing else.
pub(super) fn untimed_part(regimen: &Regimen) -> Option<Outcome<Document>> {
    let [step @ Step { length: None, components, .. }] = &regimen.steps[..] else { return None };
    let [component] = &components[..] else { return None };
    let is_bare = (regimen.repeat, regimen.halt) == (Repeat::Once, None)
        && regimen.bounds.is_open()
        && [&regimen.directions, &component.directions] == [&Directions::default(); 2]
        && component.timing == Timing { min_gap: component.timing.min_gap, ..Timing::default() }
        && !component.is_pause()
        && misfits(component).is_empty();
    let dosage = dosage(component).ok().filter(|_| is_bare)?;
    let value = match step.form.timed {
        Some(TimedKind::DosageOnly | TimedKind::Interval) => Document::TimedDosage(untimed(component, dosage).ok()?),
        _ => Document::Dosage(dosage),
    };
    let unit = component.dose.as_ref()?.last().unit.as_ref();
    let message =
        |unit| format!("with no timing this is only a part of a posology, which has no field for its unit ({unit})");
    let note = unit.map(|unit| component.origin.flag(Aspect::Dose, &rules::DATA_LOST, message(unit)));
    unit.is_none_or(|unit| unit.per.is_empty()).then(|| Outcome { value, diagnostics: note.into_iter().collect() })
}

fn positive(number: u64) -> Option<NonZeroU32> {
    NonZeroU32::new(i32::try_from(number).ok()?.unsigned_abs())
}

/// The span in its own unit if that is whole, or else in a smaller one.
pub(super) fn duration(span: Span) -> Option<Duration> {
    let whole = match (span.amount.whole(), span.stride()) {
        (Some(_), _) => span,
        (None, Some(stride)) if stride.months > 0 => Span::new(stride.months, TimeUnit::Month),
        (None, stride) => Span::from_seconds(stride?.seconds),
    };
    Some(Duration { count: positive(whole.amount.whole()?)?, unit: whole.unit })
}
