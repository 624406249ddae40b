//! What stands around the doses and their timing, in the order that the language asks for.

use chmed_model::{
    Period,
    regimen::{Directions, Pattern},
};

use super::group::{Group, plain_duration};
use crate::words::{Role, Text, Voice, say};

/// A kind of clause.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Part {
    Dose,
    Pace,
    Way,
    Advice,
    Length,
    Limits,
    Dates,
}

impl Part {
    const NAMES: [(Self, &str); 7] = [
        (Self::Dose, "dose"),
        (Self::Pace, "pace"),
        (Self::Way, "way"),
        (Self::Advice, "advice"),
        (Self::Length, "length"),
        (Self::Limits, "limits"),
        (Self::Dates, "dates"),
    ];

    /// `None` unless each part is named once, since one that is left out would be lost.
    pub fn order(names: &str) -> Option<Vec<Self>> {
        let part = |name| Self::NAMES.iter().find(|(_, known)| *known == name).map(|(part, _)| *part);
        let order: Vec<_> = names.split(' ').map(part).collect::<Option<_>>()?;
        let is_complete = order.len() == Self::NAMES.len() && Self::NAMES.iter().all(|(part, _)| order.contains(part));
        is_complete.then_some(order)
    }
}

#[derive(Default)]
pub(super) struct Clauses([Text; Part::NAMES.len()]);

impl Clauses {
    pub fn add(&mut self, voice: &Voice<'_>, part: Part, clause: &str) {
        voice.add_clause(&mut self.0[part as usize], clause);
    }

    pub fn has(&self, part: Part) -> bool {
        !self.0[part as usize].is_empty()
    }

    pub fn joined(&self, voice: &Voice<'_>) -> Text {
        let mut text = Text::default();
        for part in &voice.punctuation.clause_order {
            voice.add_clause(&mut text, &self.0[*part as usize]);
        }
        text
    }
}

impl Voice<'_> {
    /// What a group says besides its doses, their timing and its directions.
    pub(super) fn own_clauses(&self, group: &Group<'_>, is_rate_said: bool) -> Clauses {
        let (first, rhythm) = (group.first(), group.rhythm());
        let timing = &first.timing;
        let mut clauses = Clauses::default();
        let mut add = |part, clause: &str| clauses.add(self, part, clause);
        if !matches!(rhythm.pattern, Pattern::Irregular { .. }) {
            add(Part::Pace, &self.for_each_intake(group, self.qualifiers(&rhythm.qualifiers, timing.offset)));
        }
        if let Some(offset) = timing.offset.filter(|_| timing.events.is_empty()) {
            add(Part::Pace, &say!(self, "offset-alone", span = &self.span(offset, Role::Within)));
        }
        if rhythm.code_adds {
            add(Part::Pace, &self.timing_code(timing));
        }
        if let Some(duration) = plain_duration(first) {
            add(Part::Pace, &say!(self, "duration", span = &self.spans(duration, Role::Over)));
        }
        if let (Some(rate), false) = (&first.rate, is_rate_said) {
            add(Part::Pace, &self.rate(rate));
        }
        if first.dose.is_none() {
            for restatement in &first.restatements {
                add(Part::Pace, &self.restatement(restatement));
            }
        }
        if let Some(count) = group.count() {
            add(Part::Length, &say!(self, "count", times = &self.times(count), once = count.exact() == Some(&1)));
        }
        if let Some(length) = timing.length {
            add(Part::Length, &say!(self, "length", span = &self.spans(length, Role::Length)));
        }
        if let Some(gap) = timing.min_gap {
            add(Part::Limits, &say!(self, "gap", span = &self.span(gap, Role::Within)));
        }
        for limit in self.limits(&first.limits) {
            add(Part::Limits, &limit);
        }
        match &timing.dates[..] {
            _ if rhythm.pattern == Pattern::OnDates => {}
            // One date beside a frequency is where that begins.
            [first] if timing.bounds.start.is_none() => {
                add(Part::Dates, &self.bounds(&Period { start: Some(first.clone()), end: None }));
            }
            dates => add(Part::Dates, &self.dates(dates)),
        }
        add(Part::Dates, &self.bounds(&timing.bounds));
        clauses
    }

    /// After a list of intakes, a meal could be read as belonging to the last one.
    fn for_each_intake(&self, group: &Group<'_>, clause: Text) -> Text {
        let intakes: usize = group.components.iter().map(|(_, rhythm)| rhythm.slots.len()).sum();
        if intakes > 1 && !clause.is_empty() { say!(self, "for-each-intake", clause = &clause) } else { clause }
    }

    /// The advice that has a name of ours. That for the end of a course goes with its length.
    pub(super) fn add_advice(&self, clauses: &mut Clauses, directions: &Directions, group: Option<&Group<'_>>) {
        use chmed_model::codes::Advice;
        for advice in &directions.advice {
            let said = || self.advice(advice);
            match (advice.known, group) {
                (None, _) => {}
                // Beside a length, "until finished" would be a second end.
                (Some(Advice::UntilFinished), _) if clauses.has(Part::Length) && advice.text.is_none() => {
                    clauses.add(self, Part::Dates, &say!(self, "advice-complete"));
                }
                (Some(Advice::ThenStop | Advice::UntilFinished), _) => clauses.add(self, Part::Dates, &said()),
                (Some(Advice::Meal(_) | Advice::WithOrAfterFood), Some(group)) => {
                    clauses.add(self, Part::Advice, &self.for_each_intake(group, said()));
                }
                _ => clauses.add(self, Part::Advice, &said()),
            }
        }
    }

    /// The directions that have a name of ours, away from any dose.
    pub(crate) fn plain_directions(&self, directions: &Directions) -> Text {
        let mut clauses = Clauses::default();
        clauses.add(self, Part::Way, &self.way(directions));
        self.add_advice(&mut clauses, directions, None);
        clauses.joined(self)
    }

    /// Warnings, and instructions in the source's words. They may be whole sentences, so they stand apart.
    pub(crate) fn notes(&self, directions: &Directions) -> Text {
        let mut text = Text::default();
        for advice in directions.advice.iter().filter(|advice| advice.known.is_none()) {
            self.add_sentence(&mut text, &self.advice(advice));
        }
        self.add_sentence(&mut text, directions.instruction.as_deref().unwrap_or_default());
        text
    }
}
