use std::cmp::Ordering;

use super::{Days, Timing};
use crate::{Extent, Span, TimeOfDay, TimeUnit, codes::Event};

/// What a [`Timing`] amounts to. Sentences, rules, calendars and conversions all start from it, so they agree.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rhythm {
    /// How the intakes recur.
    pub pattern: Pattern,
    /// The intakes of one day; none where no time is named.
    pub slots: Vec<Slot>,
    /// Events that say more about every intake without being intakes themselves, such as "before a meal".
    pub qualifiers: Vec<Event>,
    /// The number of intakes in all, unless the pattern implies it.
    pub count: Option<Extent<u64>>,
    /// Whether the timing's code says something that the pattern does not.
    pub code_adds: bool,
    named_days: u64,
}

/// When in a day an intake is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    /// At a clock time.
    Clock(TimeOfDay),
    /// At an event, perhaps narrowed by a second: in the morning, before breakfast.
    Event(Event, Option<Event>),
}

impl Slot {
    /// The clock time, or the usual time of the event's day segment. It orders intakes, and is never shown.
    pub fn nominal_time(self) -> Option<TimeOfDay> {
        match self {
            Self::Clock(time) => Some(time),
            Self::Event(event, _) => event.segment().map(crate::codes::DaySegment::usual_time),
        }
    }
}

/// How intakes recur.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pattern {
    /// Nothing says when or how often.
    Unstated,
    /// On the first day only.
    Once,
    /// On each of the timing's dates.
    OnDates,
    /// At every slot on every named day of a cycle, or on its first day where none is named.
    Fixed {
        /// The cycle.
        cycle: Span,
    },
    /// So many times in a period, with no days named. Each time is all the slots, or one intake if there are none.
    Spread {
        /// How many times.
        times: Extent<u64>,
        /// The period.
        per: Extent<Span>,
    },
    /// On the named days of a cycle, so many times in a period of at most a day.
    OnDays {
        /// The cycle.
        cycle: Span,
        /// How many times.
        times: Extent<u64>,
        /// The period.
        per: Extent<Span>,
    },
    /// The statements do not add up to one reading. They can be repeated, but not put on a calendar.
    Irregular {
        /// The frequency as stated.
        frequency: Option<Extent<u64>>,
        /// The period as stated.
        period: Option<Extent<Span>>,
    },
}

impl Rhythm {
    /// The number of intakes in a cycle, and the cycle, where both are fixed.
    pub fn per_cycle(&self) -> Option<(u64, Span)> {
        let slots = self.slots.len().max(1) as u64;
        match self.pattern {
            Pattern::Fixed { cycle } => Some((slots * self.named_days.max(1), cycle)),
            Pattern::Spread { times, per } => Some((times.exact()?.checked_mul(slots)?, *per.exact()?)),
            Pattern::OnDays { cycle, times, per } => {
                let period = per.exact()?.stride()?.seconds;
                let periods = 86_400_u64.checked_div(period).filter(|periods| periods * period == 86_400)?;
                Some((times.exact()?.checked_mul(periods * self.named_days)?, cycle))
            }
            _ => None,
        }
    }
}

/// Frequency and period in one, with a code's meaning where they are not stated.
#[derive(Clone, Copy)]
struct Beat {
    frequency: Option<Extent<u64>>,
    period: Option<Extent<Span>>,
}

impl Timing {
    /// Works out the intakes of a day, and how they recur.
    pub fn rhythm(&self) -> Rhythm {
        let coded = self.code.as_ref().and_then(|code| code.known).map(|code| code.meaning());
        let mut beat = Beat { frequency: self.frequency, period: self.period };
        let mut events = std::borrow::Cow::from(&self.events);
        let mut code_adds = self.code.is_some();
        if let Some((frequency, period, event)) = coded {
            if beat.frequency.is_none() && beat.period.is_none() {
                beat = Beat { frequency: Some(Extent::Exactly(frequency)), period: Some(Extent::Exactly(period)) };
            }
            if events.is_empty() && self.times.is_empty() {
                events.to_mut().extend(event);
            }
            code_adds = beat.frequency.map_or(Some(1), |stated| stated.exact().copied()) != Some(frequency)
                || beat.period.and_then(|stated| stated.exact()?.stride()) != period.stride()
                || event.is_some_and(|event| !events.contains(&event));
        }

        let (slots, qualifiers, is_clear) = self.slots(&events, beat);
        let daily = slots.len().max(1) as u64;
        let irregular = Pattern::Irregular { frequency: beat.frequency, period: beat.period };
        // A code that is not understood may say "every other day", so a time of day alone does not mean daily.
        // Nor does a date beside it mean a single dose.
        let has_occasions = !slots.is_empty() || !self.dates.is_empty();
        let is_clear = is_clear && !(code_adds && beat.period.is_none() && has_occasions);
        let pattern = is_clear.then(|| self.pattern(slots.len() as u64, beat)).flatten().unwrap_or(irregular);
        let implied = match pattern {
            Pattern::Once => Some(daily),
            Pattern::OnDates => Some(daily * self.dates.len() as u64),
            _ => None,
        };
        let count = self.count.filter(|count| implied.is_none() || count.exact() != implied.as_ref());
        Rhythm { pattern, slots, qualifiers, count, code_adds, named_days: self.days.named() }
    }

    /// The slots, the qualifiers, and whether the frequency settles which events are intakes of their own.
    fn slots(&self, events: &[Event], beat: Beat) -> (Vec<Slot>, Vec<Event>, bool) {
        let clocks = self.times.iter().copied().map(Slot::Clock);
        if events.is_empty() {
            return (clocks.collect(), Vec::new(), true);
        }
        if self.times.is_empty() && events.iter().all(|event| event.is_part_of_day()) {
            return (events.iter().map(|event| Slot::Event(*event, None)).collect(), Vec::new(), true);
        }
        let (mut qualifiers, specific): (Vec<_>, Vec<_>) = events.iter().partition(|event| event.is_any_meal());
        let separate: Vec<_> = specific.iter().map(|event| Slot::Event(*event, None)).chain(clocks.clone()).collect();
        // "Before a meal" with no frequency may be one meal a day or each.
        if separate.is_empty() && beat.frequency.is_none() && beat.period.is_none() && self.count.is_none() {
            return (separate, qualifiers, false);
        }

        let joined = if self.times.is_empty() { narrowed(&specific) } else { clocks.collect() };
        let fits = |slots: &[Slot]| {
            let intakes = slots.len() as u64;
            let frequency = beat.frequency.and_then(|frequency| frequency.exact().copied());
            let is_daily = beat.period.is_none_or(|period| period.last().cmp_day() == Ordering::Equal);
            frequency == Some(if is_daily { intakes } else { intakes * self.days.named().max(1) })
        };
        // "Before meals and at bedtime" are intakes of their own, and nothing says how many.
        if !qualifiers.is_empty()
            && specific.iter().any(|event| matches!(event, Event::BeforeSleep | Event::Asleep | Event::Waking))
        {
            return (separate, qualifiers, false);
        }
        if joined.len() == separate.len() || fits(&separate) {
            return (separate, qualifiers, true);
        }
        // "In the evening, at 21:00" is one intake.
        let holds_a_time = |event: &Event| self.times.iter().any(|time| event.can_be_at(*time));
        let is_clear = fits(&joined) || (beat.frequency.is_none() && specific.iter().all(holds_a_time));
        if !self.times.is_empty() {
            qualifiers.splice(0..0, specific);
        }
        (joined, qualifiers, is_clear)
    }

    /// `None` where the statements disagree.
    fn pattern(&self, slots: u64, Beat { frequency, period }: Beat) -> Option<Pattern> {
        let daily = slots.max(1);
        let is = |intakes: u64| frequency.is_none_or(|frequency| frequency.exact() == Some(&intakes));
        let times = frequency.unwrap_or(Extent::Exactly(1));
        let divided = |by: u64| times.try_map(|times| times.is_multiple_of(by).then(|| times / by));
        let natural = match self.days {
            Days::Any => None,
            Days::OfWeek(_) => Some(Span::new(1_u32, TimeUnit::Week)),
            Days::OfMonth(_) => Some(Span::new(1_u32, TimeUnit::Month)),
        };
        let Some(per) = period else {
            return match natural {
                _ if !self.dates.is_empty() => (natural.is_none() && is(daily)).then_some(Pattern::OnDates),
                // "Twice, on Monday and Thursday" is 2 a week or 4, so only a frequency that fits one reading counts.
                Some(cycle) => (is(daily) || is(daily * self.days.named())).then_some(Pattern::Fixed { cycle }),
                None if !is(daily) => None,
                None if self.count == Some(Extent::Exactly(daily)) => Some(Pattern::Once),
                None if slots > 0 => Some(Pattern::Fixed { cycle: Span::DAY }),
                None if frequency.is_some() && self.count.is_none() => Some(Pattern::Once),
                None => frequency.is_none().then_some(Pattern::Unstated),
            };
        };

        let exact = per.exact().copied();
        let is_day = exact.is_some_and(|period| period.cmp_day() == Ordering::Equal);
        match natural {
            None if slots == 0 => Some(Pattern::Spread { times, per }),
            None if per.low()?.cmp_day() == Ordering::Less => None,
            None if is(slots) => {
                Some(exact.map_or(Pattern::Spread { times: Extent::Exactly(1), per }, |cycle| Pattern::Fixed { cycle }))
            }
            None => {
                let times = divided(slots)?;
                let days = per.low()?.nominal_seconds().whole()? / 86_400;
                (*times.last() <= days).then_some(Pattern::Spread { times, per })
            }
            Some(cycle) if is_day && is(daily) => Some(Pattern::Fixed { cycle }),
            Some(cycle) if per.high()?.cmp_day() != Ordering::Greater => {
                (slots == 0).then_some(Pattern::OnDays { cycle, times, per })
            }
            Some(unit) => {
                let cycle = in_unit(exact?, unit)?;
                if is(daily * self.days.named()) {
                    return Some(Pattern::Fixed { cycle });
                }
                let times = divided(self.days.named()).filter(|times| slots == 0 && times.exact().is_some())?;
                Some(Pattern::OnDays { cycle, times, per: Extent::Exactly(Span::DAY) })
            }
        }
    }
}

/// The span as a whole number of weeks or of months, whichever `unit` is.
fn in_unit(span: Span, unit: Span) -> Option<Span> {
    let (whole, one) = (span.stride()?, unit.stride()?);
    let count = whole.months.checked_div(one.months).or(whole.seconds.checked_div(one.seconds))?;
    (one.checked_mul(count)? == whole).then(|| Span::new(count, unit.unit))
}

/// The slots if a meal or sleep event narrows the part of the day that it falls in.
fn narrowed(events: &[Event]) -> Vec<Slot> {
    let mut slots: Vec<_> = events.iter().map(|event| Some(Slot::Event(*event, None))).collect();
    for segment in crate::codes::DaySegment::ALL {
        let find = |is_part| {
            let mut found = events.iter().enumerate();
            found.find(|(_, event)| event.segment() == Some(*segment) && event.is_part_of_day() == is_part)
        };
        if let (Some((keep, part)), Some((drop, detail))) = (find(true), find(false)) {
            slots[keep] = Some(Slot::Event(*part, Some(*detail)));
            slots[drop] = None;
        }
    }
    slots.into_iter().flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Weekday::{Fri, Mon, Wed};

    const WEEK: fn() -> Span = || Span::new(1_u32, TimeUnit::Week);

    fn intakes(frequency: u64, period: Span, days: Days, events: &[Event]) -> Option<(u64, Span)> {
        Timing { days, events: events.to_vec(), ..Timing::every(frequency, period) }.rhythm().per_cycle()
    }

    #[test]
    fn frequency_counts_administrations() {
        let three_days = || Days::OfWeek(vec![Mon, Wed, Fri]);
        assert_eq!(intakes(2, Span::DAY, three_days(), &[]), Some((6, WEEK())));
        assert_eq!(intakes(3, WEEK(), three_days(), &[]), Some((3, WEEK())));
        assert_eq!(intakes(1, WEEK(), three_days(), &[]), None);
        let meals = [Event::Breakfast, Event::Lunch, Event::Dinner];
        assert_eq!(intakes(3, Span::DAY, Days::Any, &meals), Some((3, Span::DAY)));
        assert_eq!(intakes(2, Span::DAY, Days::Any, &meals), None);
    }

    #[test]
    fn the_frequency_decides_whether_a_meal_narrows_a_segment() {
        let events = [Event::Morning, Event::BeforeBreakfast];
        assert_eq!(intakes(1, Span::DAY, Days::Any, &events), Some((1, Span::DAY)));
        assert_eq!(intakes(2, Span::DAY, Days::Any, &events), Some((2, Span::DAY)));
        assert_eq!(Timing { events: events.to_vec(), ..Timing::default() }.rhythm().per_cycle(), None);
        assert_eq!(intakes(4, Span::DAY, Days::Any, &[Event::Meal, Event::AfterMeal]), Some((4, Span::DAY)));
    }
}
