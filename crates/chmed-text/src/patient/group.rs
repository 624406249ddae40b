//! Finds the components that one phrase can say together.

use chmed_model::{
    Extent, Regimen, Span,
    regimen::{Component, Days, Dose, Pattern, Rhythm, Step},
};

use smallvec::SmallVec;

/// Components that differ only in their dose and time of day.
pub(super) struct Group<'a> {
    /// Never empty.
    pub components: SmallVec<[(&'a Component, Rhythm); 1]>,
}

/// A component is compared with this many groups before it, so that long lists stay cheap.
const LOOK_BACK: usize = 16;

impl<'a> Group<'a> {
    pub fn first(&self) -> &'a Component {
        self.components[0].0
    }

    pub fn rhythm(&self) -> &Rhythm {
        &self.components[0].1
    }

    /// Whether it comes back on every day.
    pub fn is_daily(&self) -> bool {
        let is_day = |span: &Span| span.stride() == Span::DAY.stride();
        match self.rhythm().pattern {
            Pattern::Fixed { cycle } => is_day(&cycle) && self.first().timing.days.named() == 0,
            Pattern::Spread { per, .. } => per.exact().is_some_and(is_day),
            _ => false,
        }
    }

    /// The intakes of all components together.
    pub fn count(&self) -> Option<Extent<u64>> {
        let [(_, only)] = &self.components[..] else {
            let counts = self.components.iter().map(|(_, rhythm)| rhythm.count?.exact().copied());
            return counts.reduce(|sum, count| Some(sum?.saturating_add(count?)))?.map(Extent::Exactly);
        };
        only.count
    }

    /// Whether the two are for different days, so that one is not "in addition" to the other.
    pub fn is_apart_from(&self, other: &Self) -> bool {
        let (a, b) = (&self.first().timing, &other.first().timing);
        let has_dates = |timing: &chmed_model::regimen::Timing| !timing.bounds.is_open() || !timing.dates.is_empty();
        (has_dates(a) && has_dates(b) && (&a.bounds, &a.dates) != (&b.bounds, &b.dates))
            || (a.days.named() > 0 && b.days.named() > 0 && a.days != b.days)
            || (self.first().dose.is_none() && self.first().rate.is_none())
            || (self.first().is_alternative && other.first().is_alternative)
    }

    fn takes(&self, component: &Component, rhythm: &Rhythm) -> bool {
        let (first, own) = (self.first(), self.rhythm());
        let (a, b) = (&first.timing, &component.timing);
        let is_timed = |component: &Component, rhythm: &Rhythm| {
            component.dose.is_some() && !rhythm.slots.is_empty() && !rhythm.code_adds
        };
        let counts_agree = match (own.count, rhythm.count) {
            (None, None) => true,
            _ => first.counted_length().is_some_and(|length| component.counted_length() == Some(length)),
        };
        is_timed(first, own)
            && is_timed(component, rhythm)
            && !matches!(own.pattern, Pattern::Irregular { .. })
            && counts_agree
            && (own.pattern, &own.qualifiers) == (rhythm.pattern, &rhythm.qualifiers)
            && (&a.days, a.offset, a.min_gap, &a.dates, a.length, &a.bounds)
                == (&b.days, b.offset, b.min_gap, &b.dates, b.length, &b.bounds)
            && (&first.rate, &first.limits, &first.directions, &first.text)
                == (&component.rate, &component.limits, &component.directions, &component.text)
            && plain_duration(first) == plain_duration(component)
            && first.restatements.is_empty()
            && component.restatements.is_empty()
    }
}

/// The duration, unless it belongs to a ramp and is said with that.
pub(super) fn plain_duration(component: &Component) -> Option<Extent<Span>> {
    component.duration.filter(|_| !matches!(component.dose, Some(Dose::Ramp { .. })))
}

/// Regular doses come first, so that "when needed" is not read as covering them, and weekdays in their order.
pub(super) fn groups<'a>(regimen: &Regimen, step: &'a Step) -> Vec<Group<'a>> {
    let mut groups: Vec<Group<'a>> = Vec::new();
    for component in &step.components {
        let rhythm = component.timing.rhythm();
        match groups.iter_mut().rev().take(LOOK_BACK).find(|group| group.takes(component, &rhythm)) {
            Some(group) => group.components.push((component, rhythm)),
            None => groups.push(Group { components: [(component, rhythm)].into() }),
        }
    }
    let first_weekday = |group: &Group<'_>| match &group.first().timing.days {
        Days::OfWeek(days) => days.iter().map(|day| day.number_from_monday()).min(),
        _ => None,
    };
    groups.sort_by_key(|group| (regimen.is_as_needed(group.first()), first_weekday(group)));
    groups
}
