//! Adds the facts about one dose up to its timing, or finds that they do not add up.

use chmed_model::{
    Amount, Extent, Span, TimeUnit,
    codes::{DaySegment, Event, Measure},
    regimen::{self, Component, Days, Per, Quantity, Rate, Ratio, Restatement, Slot, Timing, Unit},
};

use crate::fact::{Dose, Fact, Placed, Read, once};

const UNCLEAR: &str = "this does not fit the rest of the timing";

#[derive(Default)]
struct Stated<'a> {
    dose: Option<&'a Placed>,
    times: Option<Extent<u64>>,
    period: Option<Extent<Span>>,
    /// The period is worded as for a total, and stands next to the dose.
    may_be_total: bool,
    is_total: bool,
    is_each: bool,
    is_single: bool,
    is_as_needed: bool,
    slots: Vec<(Slot, Option<Span>)>,
    days: Option<Days>,
    /// A frequency that is only a limit beside the interval.
    most: Option<Ratio>,
    /// The last fact about the timing, which a refusal points at.
    last: Option<&'a Placed>,
}

fn is_day(period: Extent<Span>) -> bool {
    period.exact().is_some_and(|span| span.stride() == Span::DAY.stride())
}

fn follows_comma(facts: &[&Placed], placed: &Placed) -> bool {
    facts.windows(2).any(|pair| pair[0].fact == Fact::Comma && pair[1].at == placed.at)
}

/// "In the evening" and "at bedtime" side by side are one intake.
fn narrowed(a: Slot, b: Slot) -> Option<bool> {
    let narrows = |part: Slot, detail: Slot| match (part, detail) {
        (Slot::Event(part, _), Slot::Clock(time)) => {
            let is_late_evening = part == Event::Night && Event::Evening.can_be_at(time);
            part.is_part_of_day() && (part.can_be_at(time) || is_late_evening)
        }
        (Slot::Event(part, _), Slot::Event(detail, _)) => {
            let is_at_bedtime = part == Event::Evening && detail == Event::BeforeSleep;
            part.is_part_of_day() && !detail.is_part_of_day() && (part.segment() == detail.segment() || is_at_bedtime)
        }
        _ => false,
    };
    if narrows(a, b) { Some(true) } else { narrows(b, a).then_some(false) }
}

/// "At night after dinner" and "morning, 14:00" may be one intake or two.
fn may_be_one(a: Slot, b: Slot, has_comma: bool) -> bool {
    let is_part = |slot: Slot| matches!(slot, Slot::Event(event, _) if event.is_part_of_day());
    let is_clock = |slot: Slot| matches!(slot, Slot::Clock(_));
    let is_late = |slot: Slot| matches!(slot, Slot::Event(event, _) if matches!(event.segment(), Some(DaySegment::Evening | DaySegment::Night)));
    let is_other_kind = is_part(a) != is_part(b) || is_clock(a) != is_clock(b);
    is_other_kind && (!has_comma || is_clock(a) || is_clock(b) || (is_late(a) && is_late(b)))
}

impl<'a> Stated<'a> {
    fn of(facts: &[&'a Placed]) -> Read<Self> {
        let mut stated = Self::default();
        let (mut frequencies, mut periods, mut is_daily, mut days_per_week) = (Vec::new(), Vec::new(), false, None);
        let telling: Vec<_> = facts
            .iter()
            .filter(|placed| !placed.is_manner() && !matches!(placed.fact, Fact::Comma | Fact::NotForEyes))
            .collect();
        for (index, placed) in telling.iter().enumerate() {
            let before = index.checked_sub(1).map(|index| telling[index]);
            if placed.is_timing() {
                stated.last = Some(placed);
            }
            match &placed.fact {
                Fact::Dose(_) | Fact::Scheme(..) => stated.dose = Some(placed),
                Fact::Each => stated.is_each = true,
                Fact::InAll => stated.is_total = true,
                Fact::Single => stated.is_single = true,
                Fact::AsNeeded(_) => stated.is_as_needed = true,
                Fact::Frequency(times, period) => frequencies.push((*times, *period, **placed)),
                Fact::Times { times, is_daily: by_habit } => {
                    once(&mut stated.times, *times, placed)?;
                    is_daily = *by_habit;
                }
                Fact::Period { span, may_be_total } => {
                    stated.may_be_total |= *may_be_total
                        && before.into_iter().chain(telling.get(index + 1).copied()).any(|next| next.is_dose());
                    periods.push((*span, **placed));
                }
                Fact::Slot(slot, offset) => {
                    let last = stated.slots.last().filter(|_| before.is_some_and(|before| before.fact != Fact::And));
                    match last.and_then(|last| narrowed(last.0, *slot)) {
                        Some(true) => {
                            stated.slots.pop();
                            stated.slots.push((*slot, *offset));
                        }
                        Some(false) => {}
                        None if stated.slots.iter().any(|(earlier, _)| earlier == slot) => {
                            return placed.decline("this time is named twice");
                        }
                        None if last.is_some_and(|last| may_be_one(last.0, *slot, follows_comma(facts, placed))) => {
                            return placed.decline("this may be the time before it, or a further one");
                        }
                        None => stated.slots.push((*slot, *offset)),
                    }
                }
                Fact::Weekdays(days) => once(&mut stated.days, Days::OfWeek(days.clone()), placed)?,
                Fact::DaysOfMonth(days) => once(&mut stated.days, Days::OfMonth(days.clone()), placed)?,
                Fact::DaysPerWeek(days) => days_per_week = Some((*days, placed)),
                _ => {}
            }
        }
        if let Some((days, placed)) = days_per_week
            && !matches!(&stated.days, Some(Days::OfWeek(named)) if named.len() as u64 == days)
        {
            return placed.decline("the days of the week are not named, or are not this many");
        }
        // In "morning 1 evening", a second amount is missing.
        let dose = telling.iter().position(|placed| placed.is_dose()).unwrap_or_default();
        let has_slot = |facts: &[&&Placed]| facts.iter().any(|placed| matches!(placed.fact, Fact::Slot(..)));
        if stated.slots.len() > 1 && stated.dose.is_some() && has_slot(&telling[..dose]) && has_slot(&telling[dose..]) {
            return stated.unclear();
        }
        stated.settle(&frequencies, &periods)?;
        if is_daily && stated.period.is_none() {
            stated.period = Some(Extent::Exactly(Span::DAY));
        }
        stated.settle_interval(!frequencies.is_empty())?;
        Ok(stated)
    }

    /// "3x1 every 8 hours" says one thing twice, and "2x1 every other day" may be twice on such a day.
    /// As one phrase, "3 times every 8 hours" may also be 9 a day.
    fn settle_interval(&mut self, is_one_phrase: bool) -> Read<()> {
        let (Some(times), Some(period)) = (self.times, self.period) else { return Ok(()) };
        let span = *period.last();
        let is_interval = span.cmp_day().is_lt() || (span.amount > Amount::ONE && span.cmp_day().is_gt());
        if matches!(times, Extent::UpTo(_))
            || *times.last() == 1
            || !is_interval
            || !self.slots.is_empty()
            || self.days.is_some()
        {
            return Ok(());
        }
        let fills_day = span.nominal_seconds().checked_mul(*times.last()) == Some(Span::DAY.nominal_seconds());
        // "2 x 500 mg" may be one dose.
        let is_measured = matches!(self.dose.map(|placed| &placed.fact), Some(Fact::Dose(dose))
            if dose.unit.as_ref().is_some_and(|unit| !unit.measure.is_some_and(Measure::is_counted)));
        if !fills_day || is_one_phrase || is_measured || times.exact().is_none() || period.exact().is_none() {
            return self.unclear();
        }
        self.times = Some(Extent::Exactly(1));
        Ok(())
    }

    /// Finds the one frequency and period among those that are stated.
    fn settle(
        &mut self,
        frequencies: &[(Extent<u64>, Extent<Span>, &Placed)],
        periods: &[(Extent<Span>, &Placed)],
    ) -> Read<()> {
        for (span, placed) in periods {
            once(&mut self.period, *span, placed)?;
        }
        for (index, (times, span, placed)) in frequencies.iter().enumerate() {
            let is_second = index > 0 || self.period.is_some_and(|own| own != *span);
            let seconds = |span: &Span| span.nominal_seconds();
            let interval = self.period.and_then(|own| own.exact().map(seconds)).filter(|_| self.times.is_none());
            match (times, span.exact()) {
                // "Twice a day up to 4 times a day" is a range, and no limit.
                (Extent::UpTo(most), Some(span))
                    if is_second && self.most.is_none() && !self.is_below(*most, *span) =>
                {
                    let doses = Quantity { amount: (*most).into(), unit: Some(Measure::Dose.into()) };
                    self.most = Some(Ratio { amount: doses, per: Per::Time(*span) });
                }
                // "3 times a day, every 8 hours"
                (Extent::Exactly(times), Some(span))
                    if is_second && interval.and_then(|one| one.checked_mul(*times)) == Some(seconds(span)) => {}
                _ => {
                    once(&mut self.times, *times, placed)?;
                    once(&mut self.period, *span, placed)?;
                }
            }
        }
        Ok(())
    }

    /// Whether a fixed frequency for this period is stated, and is less than `most`.
    fn is_below(&self, most: u64, period: Span) -> bool {
        self.period == Some(Extent::Exactly(period)) && self.times.is_some_and(|times| *times.last() < most)
    }

    fn unclear<T>(&self) -> Read<T> {
        match self.last.or(self.dose) {
            Some(placed) => placed.decline(UNCLEAR),
            None => crate::fact::decline(0..0, UNCLEAR),
        }
    }

    /// The timing of `intakes` a day, which are some of the `all` that the text names.
    fn timing(&self, intakes: u64, all: u64) -> Read<Timing> {
        let mut timing = Timing::default();
        let named = self.days.as_ref().map_or(0, Days::named);
        // What is taken when needed is at most that anyway.
        let is_most = |stated, times| self.is_as_needed && all > 0 && stated == Extent::UpTo(times);
        let is =
            |times: u64| self.times.is_none_or(|stated| stated == Extent::Exactly(times) || is_most(stated, times));
        if self.is_single || (self.times.is_some() && self.period.is_none() && named == 0 && all == 0) {
            if self.period.is_some() || named > 0 || all > 1 || !is(1) {
                return self.unclear();
            }
            timing.count = Some(Extent::Exactly(1));
            return Ok(timing);
        }
        timing.days = self.days.clone().unwrap_or_default();
        let Some(period) = self.period else { return if is(all.max(1)) { Ok(timing) } else { self.unclear() } };
        let natural = match &self.days {
            Some(Days::OfWeek(_)) => Some(TimeUnit::Week),
            Some(_) => Some(TimeUnit::Month),
            None => None,
        };
        let on_days = |intakes: u64| Some(Extent::Exactly(intakes.max(1) * named.max(1)));
        timing.frequency = match natural {
            None if all == 0 => self.times.or((!is_day(period) || self.dose.is_some()).then_some(Extent::Exactly(1))),
            // "Twice a week, morning and evening" may be two intakes or four.
            None if all > 1 && self.times.is_some() && !is_day(period) => return self.unclear(),
            None if period.exact().is_some_and(|span| span.cmp_day().is_ge()) && is(all) => on_days(intakes),
            // A limit for each of the days is no number of intakes.
            Some(_)
                if all == 0
                    && (self.most.is_some() || (is_day(period) && matches!(self.times, Some(Extent::UpTo(_))))) =>
            {
                return self.unclear();
            }
            Some(_) if is_day(period) && all == 0 && !is(1) => self.times,
            Some(_) if is_day(period) && is(all.max(1)) => return Ok(timing),
            Some(unit)
                if period.exact().is_some_and(|span| span.unit == unit) && (is(all.max(1) * named) || is(named)) =>
            {
                on_days(intakes)
            }
            _ => return self.unclear(),
        };
        timing.period = Some(period);
        Ok(timing)
    }

    /// A dose for a whole period, with no number of intakes.
    fn total(&self, dose: &Dose) -> Option<Rate> {
        let period = *self.period?.exact()?;
        let is_whole_piece = dose.unit.as_ref().is_none_or(|unit| unit.measure.is_some_and(Measure::is_counted));
        let is_one_intake = is_whole_piece && *dose.amount.last() <= Amount::ONE && !self.is_total;
        if !self.may_be_total
            || self.is_each
            || self.times.is_some()
            || !self.slots.is_empty()
            || self.days.is_some()
            || is_one_intake
        {
            return None;
        }
        Some(match dose.amount {
            Extent::Exactly(amount) => {
                Rate::Ratio(Ratio { amount: Quantity { amount, unit: dose.unit.clone() }, per: Per::Time(period) })
            }
            range => {
                let mut unit = dose.unit.clone().unwrap_or_default();
                let per = if is_day(Extent::Exactly(period)) { TimeUnit::Day } else { period.unit };
                unit.per.push(Measure::ALL.iter().copied().find(|measure| measure.time_unit() == Some(per))?);
                Rate::Flow(quantities(range, Some(&unit)))
            }
        })
    }
}

fn quantities(amount: Extent<Amount>, unit: Option<&Unit>) -> Extent<Quantity> {
    let quantity = |amount| Quantity { amount, unit: unit.cloned() };
    match amount {
        Extent::Between(low, high) => Extent::Between(quantity(low), quantity(high)),
        Extent::UpTo(most) => Extent::UpTo(quantity(most)),
        other => Extent::Exactly(quantity(*other.last())),
    }
}

fn with_slots(mut timing: Timing, slots: &[(Slot, Option<Span>)]) -> Timing {
    for (slot, offset) in slots {
        match slot {
            Slot::Clock(time) => timing.times.push(*time),
            Slot::Event(event, _) => timing.events.push(*event),
        }
        timing.offset = *offset;
    }
    timing
}

/// The components of at most one dose. `other_intakes` are those of the doses beside it, which share its frequency.
pub fn components(facts: &[&Placed], other_intakes: u64) -> Read<Vec<Component>> {
    let stated = Stated::of(facts)?;
    let mut components = Vec::with_capacity(1);
    let mut add = |dose: Option<Extent<Quantity>>, timing| {
        let mut component = Component::default();
        (component.dose, component.timing) = (dose.map(regimen::Dose::Amount), timing);
        component.limits.per_period.extend(stated.most.clone());
        components.push(component);
    };
    let dose = match stated.dose.map(|placed| &placed.fact) {
        Some(Fact::Scheme(doses, unit)) => {
            let taken: Vec<_> = DaySegment::ALL.iter().zip(doses).filter(|(_, amount)| !amount.is_zero()).collect();
            // "1-0-1 every other week" may be daily in those weeks, and "1-0-0 at once" from now on.
            let skips_weeks = stated.days.is_none()
                && stated
                    .period
                    .is_some_and(|period| period.last().unit == TimeUnit::Week && period.last().amount > Amount::ONE);
            if !stated.slots.is_empty() || stated.is_total || stated.is_single || skips_weeks {
                return stated.unclear();
            }
            for (index, (_, amount)) in taken.iter().enumerate() {
                let same = || taken.iter().enumerate().filter(|(_, (_, other))| other == amount);
                if same().next().is_some_and(|(first, _)| first == index) {
                    let mut timing = stated.timing(same().count() as u64, taken.len() as u64)?;
                    timing.events = same().map(|(_, (segment, _))| (**segment).into()).collect();
                    add(Some(quantities(Extent::Exactly(**amount), unit.as_ref())), timing);
                }
            }
            return Ok(components);
        }
        Some(Fact::Dose(dose)) => Some(dose),
        _ => None,
    };

    let all = stated.slots.len() as u64 + other_intakes;
    let mut amount = dose.map(|dose| dose.amount);
    if let Some(rate) = dose.and_then(|dose| stated.total(dose)) {
        add(None, Timing::default());
        components[0].rate = Some(rate);
    } else {
        if stated.may_be_total && stated.slots.len() > 1 && !stated.is_each && stated.times.is_none() {
            // "3 a day, morning, noon and evening" is 1 each time. Any other number could be split in several ways.
            let is_counted = dose.is_some_and(|dose| {
                dose.unit.as_ref().is_none_or(|unit| unit.measure.is_some_and(Measure::is_counted))
            });
            if !is_counted || amount != Some(Extent::Exactly(all.into())) {
                return stated.unclear();
            }
            amount = Some(Extent::Exactly(Amount::ONE));
        } else if stated.is_total
            || (stated.may_be_total && stated.times.is_some_and(|times| *times.last() > 1) && is_before_period(facts))
        {
            return stated.unclear();
        }
        let said = || amount.map(|amount| quantities(amount, dose.and_then(|dose| dose.unit.as_ref())));
        // A timing holds either clock times or events, and one offset.
        let kind = |(slot, offset): &(Slot, Option<Span>)| (matches!(slot, Slot::Clock(_)), *offset);
        if stated.slots.is_empty() {
            add(said(), stated.timing(0, all)?);
        }
        for slots in stated.slots.chunk_by(|a, b| kind(a) == kind(b)) {
            add(said(), with_slots(stated.timing(slots.len() as u64, all)?, slots));
        }
    }
    if let Some(restated) = dose.and_then(|dose| dose.restated.clone()) {
        for component in &mut components {
            component.restatements.push(Restatement { kind: None, dose: Some(restated.clone().into()), rate: None });
        }
    }
    Ok(components)
}

/// In "60 mg a day, 3 times" the dose is a total. In "3 x 20 mg a day" it is not.
fn is_before_period(facts: &[&Placed]) -> bool {
    let position = |wanted: fn(&Fact) -> bool| facts.iter().position(|placed| wanted(&placed.fact));
    let dose = position(|fact| matches!(fact, Fact::Dose(_)));
    let times = position(|fact| matches!(fact, Fact::Times { .. } | Fact::Frequency(..)));
    dose < position(|fact| matches!(fact, Fact::Period { .. })) && dose < times
}
