//! Holds what a text says against a structured dosage. What the text leaves out is no difference.

use chmed_model::{
    Amount, Decimal, Extent, Regimen, Span,
    codes::Measure,
    regimen::{Component, Days, Pattern, Per, Quantity, Rate, Repeat, Slot, Step},
};

/// From best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Repeats,
    /// It says more, or something that cannot be compared.
    Adds,
    Differs(&'static str),
}

/// More parts than this are not compared one by one.
const MOST_PARTS: usize = 24;

/// `is_whole` for a text that is meant to say the whole dosage, and not a note beside it.
pub fn compare(words: &Regimen, structure: &Regimen, is_whole: bool) -> Verdict {
    let sides = |regimen: &'_ Regimen| regimen.steps.len();
    if structure.components().nth(MOST_PARTS).is_some() {
        return Verdict::Adds;
    }
    if sides(words) > 1 {
        // Steps may be spelled as components with dates, which cannot be matched up.
        return match sides(structure) {
            1 if structure.components().all(|own| own.timing.bounds.is_open() && own.timing.length.is_none())
                && !has_end(structure, None)
                && structure.repeat == Repeat::Once =>
            {
                Verdict::Differs("steps")
            }
            steps if steps == sides(words) => {
                let pairs = words.steps.iter().zip(&structure.steps);
                let verdicts = pairs
                    .map(|(said, own)| Side::of_step(words, said).against(&Side::of_step(structure, own), is_whole));
                verdicts.max().unwrap_or(Verdict::Adds).max(Verdict::Adds)
            }
            _ => Verdict::Adds,
        };
    }
    let Some(said) = words.steps.first().map(|step| Side::of_step(words, step)) else { return Verdict::Adds };
    // A text may belong to the whole, to one step or to one entry.
    let mut best = Verdict::Differs("amount");
    for (index, step) in structure.steps.iter().enumerate() {
        let whole = Side::of_step(structure, step);
        let verdict = said.against(&whole, is_whole);
        best = if index == 0 { verdict } else { best.min(verdict) };
        // A note beside four daily doses speaks of all of them.
        if step.components.len() > 1 && step.form.detail.is_none() {
            for component in &step.components {
                best = best.min(said.against(&Side { components: vec![component], ..whole }, is_whole));
            }
        }
    }
    if structure.steps.len() > 1 && !is_whole { best.min(Verdict::Adds) } else { best }
}

fn has_end(regimen: &Regimen, step: Option<&Step>) -> bool {
    let ends = |own: &Component| {
        own.timing.bounds.end.is_some()
            || own.timing.length.is_some()
            || own.timing.count.is_some()
            || !own.timing.dates.is_empty()
    };
    let mut steps = regimen.steps.iter().filter(|own| step.is_none_or(|step| std::ptr::eq(*own, step)));
    regimen.bounds.end.is_some() || steps.any(|step| step.length.is_some() || step.components.iter().any(ends))
}

struct Side<'a> {
    regimen: &'a Regimen,
    step: &'a Step,
    components: Vec<&'a Component>,
}

fn days_of(span: Span) -> Option<Decimal> {
    span.nominal_seconds().decimal().checked_div(86_400.into())
}

/// Months have no one length.
fn is_close(a: Decimal, b: Decimal) -> bool {
    a.checked_sub(b).is_some_and(|gap| gap.abs() <= a.max(b) / Decimal::from(12))
}

/// The most intakes a day, on average.
fn intakes(component: &Component) -> Option<Decimal> {
    let rhythm = component.timing.rhythm();
    let (intakes, cycle) = match rhythm.pattern {
        Pattern::Spread { times, per } => (times.high()?.checked_mul(rhythm.slots.len().max(1) as u64)?, *per.low()?),
        _ => rhythm.per_cycle()?,
    };
    Decimal::from(intakes).checked_div(days_of(cycle)?)
}

/// The most a day, on average.
fn daily_amount(component: &Component) -> Option<Quantity> {
    let (each, times) = match (&component.dose, &component.rate) {
        (Some(dose), _) => (dose.most()?.clone(), intakes(component)?),
        (None, Some(Rate::Ratio(ratio))) if let Per::Time(span) = ratio.per => {
            (ratio.amount.clone(), Decimal::ONE.checked_div(days_of(span)?)?)
        }
        _ => (component.flow_during(Span::DAY)?.high()?.clone(), Decimal::ONE),
    };
    Some(Quantity { amount: Amount::new(each.amount.decimal().checked_mul(times)?)?, ..each })
}

/// `None` where the units cannot be compared. A bare number goes with anything that is counted.
fn is_same_amount(said: &Quantity, own: &Quantity) -> Option<bool> {
    let is_piece = |quantity: &Quantity| {
        quantity.unit.as_ref().is_none_or(|unit| {
            matches!(unit.measure, Some(Measure::Piece | Measure::Tablet | Measure::Capsule))
                || *unit == Default::default()
        })
    };
    let is_bare_count =
        said.unit.is_none() && own.unit.as_ref().is_some_and(|unit| unit.measure.is_some_and(Measure::is_counted));
    let amount = said
        .in_unit_of(own)
        .or((is_bare_count || (is_piece(said) && is_piece(own) && own.unit.is_some())).then_some(said.amount))?;
    Some(is_close(amount.decimal(), own.amount.decimal()))
}

impl<'a> Side<'a> {
    fn of_step(regimen: &'a Regimen, step: &'a Step) -> Self {
        Self { regimen, step, components: step.components.iter().filter(|own| !own.is_pause()).collect() }
    }

    fn intakes(&self) -> Option<Decimal> {
        self.components.iter().try_fold(Decimal::ZERO, |sum, own| sum.checked_add(intakes(own)?))
    }

    fn daily_amount(&self) -> Option<Quantity> {
        let mut amounts = self.components.iter().map(|own| daily_amount(own));
        let first = amounts.next()??;
        amounts.try_fold(first, |sum, next| {
            Some(Quantity { amount: sum.amount.checked_add(next?.in_unit_of(&sum)?)?, ..sum })
        })
    }

    fn slots(&self) -> Vec<Slot> {
        self.components.iter().flat_map(|own| own.timing.rhythm().slots).collect()
    }

    fn weekdays(&self) -> Vec<u32> {
        let mut all = Vec::new();
        for component in &self.components {
            if let Days::OfWeek(days) = &component.timing.days {
                all.extend(days.iter().map(|day| day.number_from_monday()));
            }
        }
        all.sort_unstable();
        all.dedup();
        all
    }

    /// Whether there are days with no dose.
    fn is_rare(&self) -> bool {
        let is_rare = |own: &&Component| {
            let is_spaced = own.timing.period.is_some_and(|period| period.last().cmp_day().is_gt());
            (1..7).contains(&own.timing.days.named())
                || (is_spaced && intakes(own).is_some_and(|intakes| intakes < Decimal::ONE))
        };
        self.components.iter().all(is_rare) && self.weekdays().len() < 7
    }

    fn is_as_needed(&self) -> bool {
        self.components.iter().any(|own| self.regimen.is_as_needed(own))
    }

    fn length_in_days(&self) -> Option<Decimal> {
        let first = self.components.first()?;
        if let Some(length) = self.step.length.or(first.timing.length).or(first.counted_length().map(Extent::Exactly)) {
            return days_of(*length.high()?);
        }
        let bounds = if first.timing.bounds.is_open() { &self.regimen.bounds } else { &first.timing.bounds };
        Some((bounds.end.as_ref()?.date()? - bounds.start.as_ref()?.date()?).num_days().saturating_add(1).into())
    }

    fn last_day(&self) -> Option<chmed_model::NaiveDate> {
        self.components.first()?.timing.bounds.end.as_ref().or(self.regimen.bounds.end.as_ref())?.date()
    }

    fn against(&self, own: &Side<'_>, is_whole: bool) -> Verdict {
        if own.components.is_empty() || self.components.is_empty() {
            return if own.components.len() == self.components.len() { Verdict::Repeats } else { Verdict::Adds };
        }
        [
            self.rhythm_against(own),
            self.amount_against(own),
            self.end_against(own),
            self.need_against(own, is_whole),
            self.rest_against(own),
        ]
        .into_iter()
        .fold(
            Verdict::Repeats,
            |worst, next| if matches!(worst, Verdict::Differs(_)) { worst } else { worst.max(next) },
        )
    }

    /// Whether the text says how often, and does not only name a time of day.
    fn is_complete(&self) -> bool {
        let says_how_often = |own: &&Component| {
            own.timing.frequency.is_some() || (own.dose.is_some() && !own.timing.rhythm().slots.is_empty())
        };
        self.components.iter().all(says_how_often)
    }

    fn rhythm_against(&self, own: &Side<'_>) -> Verdict {
        let differs = Verdict::Differs("rhythm");
        let is_single =
            |side: &Side<'_>| side.components.iter().all(|own| own.timing.rhythm().pattern == Pattern::Once);
        let names_period = self
            .components
            .iter()
            .any(|said| said.timing.period.is_some() || said.timing.days.named() > 0 || said.rate.is_some());
        let Some(intakes) = own.intakes() else {
            return if names_period || !self.slots().is_empty() || is_single(self) != is_single(own) {
                Verdict::Adds
            } else {
                Verdict::Repeats
            };
        };
        let is_total = self.components.iter().any(|said| said.rate.is_some());
        let is_daily_total = self
            .components
            .iter()
            .any(|said| matches!(&said.rate, Some(Rate::Ratio(ratio)) if ratio.per == Per::Time(Span::DAY)));
        let is_other_kind =
            if is_total { is_daily_total && own.is_rare() } else { names_period && self.is_rare() != own.is_rare() };
        let is_other_day =
            !self.weekdays().is_empty() && !own.weekdays().is_empty() && self.weekdays() != own.weekdays();
        let is_repeated = is_single(self) && !has_end(own.regimen, None) && !own.is_as_needed();
        if is_other_kind || is_other_day || is_repeated {
            return differs;
        }
        let is_limit = self.components.iter().any(|said| matches!(said.timing.frequency, Some(Extent::UpTo(_))));
        // "Once a week" beside two intakes on one day speaks of the day.
        let counts_days = own.is_rare() && own.slots().len() > 1 && self.slots().is_empty();
        match self.intakes().filter(|_| self.is_complete() && (names_period || !own.is_rare())) {
            Some(said) if is_close(said, intakes) || (is_limit && said > intakes) => {}
            Some(said) if counts_days && is_close(said * Decimal::from(own.slots().len()), intakes) => {}
            Some(_) => return differs,
            None => {}
        }
        let (said, slots) = (self.slots(), own.slots());
        let hour = |slot: &Slot| {
            slot.nominal_time().map(|time| time.time().signed_duration_since(chmed_model::NaiveTime::MIN).num_hours())
        };
        let is_near =
            |said: &Slot| slots.iter().any(|slot| hour(slot).zip(hour(said)).is_none_or(|(a, b)| (a - b).abs() <= 4));
        if !slots.is_empty() && !said.iter().all(is_near) {
            return Verdict::Differs("time of day");
        }
        let adds_days = !self.weekdays().is_empty() && own.weekdays().is_empty();
        if adds_days || !said.iter().all(|slot| slots.contains(slot)) { Verdict::Adds } else { Verdict::Repeats }
    }

    fn amount_against(&self, own: &Side<'_>) -> Verdict {
        let verdict = |is_same| match is_same {
            Some(true) => Verdict::Repeats,
            Some(false) => Verdict::Differs("amount"),
            None => Verdict::Adds,
        };
        if self.components.iter().all(|said| said.dose.is_none()) {
            return match (self.daily_amount(), own.daily_amount()) {
                (None, _) => Verdict::Repeats,
                (Some(said), total) => verdict(total.and_then(|total| is_same_amount(&said, &total))),
            };
        }
        let mut worst = Verdict::Repeats;
        for said in &self.components {
            let Some(dose) = &said.dose else { continue };
            let slots = said.timing.rhythm().slots;
            let shares_slot = |other: &&&Component| other.timing.rhythm().slots.iter().any(|slot| slots.contains(slot));
            let is_any = own.components.iter().find(shares_slot).is_none();
            let candidates = own.components.iter().filter(|other| is_any || shares_slot(other));
            let matches = candidates.map(|other| {
                let other = other.dose.as_ref()?;
                let is_top_same = is_same_amount(dose.last(), other.last())?;
                let is_low_same = dose.least().zip(other.least()).and_then(|(said, own)| is_same_amount(said, own));
                // A structure often holds only one end of the range that the text gives.
                if is_top_same == is_low_same.unwrap_or(is_top_same) { Some(is_top_same) } else { None }
            });
            worst = worst.max(matches.map(verdict).min().unwrap_or(Verdict::Adds));
        }
        worst
    }

    fn end_against(&self, own: &Side<'_>) -> Verdict {
        let differs = Verdict::Differs("end");
        if self.step.length.is_none() && self.regimen.bounds.end.is_none() {
            let is_counted =
                self.components.iter().any(|said| said.timing.count.is_some_and(|count| *count.last() > 1));
            return if is_counted { Verdict::Adds } else { Verdict::Repeats };
        }
        if !has_end(own.regimen, Some(own.step)) {
            return differs;
        }
        if let (Some(said), Some(last)) = (self.last_day(), own.last_day()) {
            return if said == last { Verdict::Repeats } else { differs };
        }
        match (self.length_in_days(), own.length_in_days()) {
            (Some(said), Some(days)) if said == days => Verdict::Repeats,
            // Senders disagree on whether the last day counts.
            (Some(said), Some(days)) if (said - days).abs() > Decimal::ONE && !is_close(said, days) => differs,
            _ => Verdict::Adds,
        }
    }

    fn need_against(&self, own: &Side<'_>, is_whole: bool) -> Verdict {
        let is_open = |side: &Side<'_>| {
            side.components
                .iter()
                .any(|own| matches!(own.timing.frequency, Some(Extent::UpTo(_))) || !own.limits.is_empty())
        };
        let names_reason = |side: &Side<'_>| {
            let has_reason = |need: &chmed_model::regimen::AsNeeded| matches!(need, chmed_model::regimen::AsNeeded::Yes(reasons) if !reasons.is_empty());
            side.components.iter().any(|own| has_reason(&own.directions.as_needed))
        };
        match (self.is_as_needed(), own.is_as_needed()) {
            (true, false) if own.intakes().is_some() && !is_open(own) => Verdict::Differs("need"),
            (false, true)
                if is_whole
                    && self.is_complete()
                    && !is_open(self)
                    && self.regimen.directions.instruction.is_none() =>
            {
                Verdict::Differs("need")
            }
            (true, false) => Verdict::Adds,
            _ if names_reason(self) => Verdict::Adds,
            _ => Verdict::Repeats,
        }
    }

    /// Whether all else that the text says is in the structure too.
    fn rest_against(&self, own: &Side<'_>) -> Verdict {
        let (Some(said), Some(first)) = (self.components.first(), own.components.first()) else { return Verdict::Adds };
        let (words, directions) = (
            said.directions.with_shared(&self.regimen.directions),
            first.directions.with_shared(&own.regimen.directions),
        );
        let route =
            |directions: &chmed_model::regimen::Directions| directions.route.as_ref().and_then(|route| route.known);
        let method =
            |directions: &chmed_model::regimen::Directions| directions.method.as_ref().and_then(|method| method.known);
        let start = |regimen: &Regimen| regimen.start().and_then(chmed_model::Moment::date);
        let is_held = words.instruction.is_none()
            && words.site.is_none()
            && route(&words).is_none_or(|said| route(&directions) == Some(said))
            && method(&words).is_none_or(|said| method(&directions) == Some(said))
            && words.advice.iter().all(|said| directions.advice.iter().any(|advice| advice.known == said.known))
            && start(self.regimen).is_none_or(|said| start(own.regimen) == Some(said))
            && self
                .components
                .iter()
                .all(|said| said.limits.is_empty() && said.restatements.is_empty() && said.duration.is_none())
            && (said.timing.min_gap, said.timing.offset)
                == (said.timing.min_gap.and(first.timing.min_gap), said.timing.offset.and(first.timing.offset));
        if is_held { Verdict::Repeats } else { Verdict::Adds }
    }
}
