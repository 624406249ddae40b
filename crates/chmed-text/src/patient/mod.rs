//! The patient style: steps, and the directions around them.

mod group;
mod schedule;

use chmed_model::{
    Extent, Period, Regimen, Span,
    regimen::{AsNeeded, Directions, Pattern, Repeat, Step},
};

use compact_str::{CompactStringExt, ToCompactString};

use self::group::{Group, groups};
use crate::{
    Scheme, Style,
    words::{Role, Text, Voice, append, capitalised, plural_count, say},
};

impl Voice<'_> {
    pub(crate) fn patient(&self, regimen: &Regimen) -> Text {
        let regimen = regimen.factored();
        let steps: smallvec::SmallVec<[_; 2]> =
            regimen.steps.iter().map(|step| (step, groups(&regimen, step))).collect();
        let mut text = match (&steps[..], regimen.repeat) {
            ([(step, groups)], Repeat::Once) if groups.len() == 1 => self.simple(&regimen, step, &groups[0]),
            _ => self.compound(&regimen, &steps),
        };
        let notes = self.notes(&regimen.directions);
        if !notes.is_empty() {
            let note = if text.is_empty() { notes } else { say!(self, "instruction", words = &notes) };
            self.add_sentence(&mut text, &note);
        }
        let mut free_texts =
            regimen.components().filter_map(|component| component.text.as_ref()).chain(&regimen.directions.instruction);
        let starts_as_given = free_texts.any(|words| text.starts_with(words));
        self.halted(regimen.halt, if starts_as_given { text } else { capitalised(text) })
    }

    /// One rhythm: a single run of clauses.
    fn simple(&self, regimen: &Regimen, step: &Step, group: &Group<'_>) -> Text {
        let scheme = (self.style == Style::Compact)
            .then(|| Scheme::of_components(group.components.iter().map(|(component, _)| *component)));
        let mut core = scheme
            .flatten()
            .map_or_else(|| self.schedule(group, regimen.is_as_needed(group.first())), |scheme| self.scheme(&scheme));
        let mut clauses = self.own_clauses(group);
        // On days with no dose, "with food" alone would read as an order to take it.
        let is_all = regimen.bounds.is_open();
        let has_words = group.first().text.is_some() || (regimen.directions.instruction.is_some() && is_all);
        if core.is_empty() && clauses.is_empty() && !has_words {
            core = say!(self, "no-dosage");
        }
        if let Some(length) = step.length {
            self.add_clause(&mut clauses, &say!(self, "length", span = &self.spans(length, Role::Length)));
        }
        self.add_clause(&mut clauses, &self.directions(&regimen.directions));
        self.add_clause(&mut clauses, &self.bounds(&regimen.bounds));
        self.assemble(group, core, &clauses, &regimen.directions.as_needed)
    }

    /// Several rhythms or steps. What holds for all stands before or after them, so that it is not read as part of one.
    fn compound(&self, regimen: &Regimen, steps: &[(&Step, Vec<Group<'_>>)]) -> Text {
        let said: Vec<_> = steps.iter().map(|(step, groups)| self.step(step, groups, steps.len() > 1)).collect();
        let is_long = steps
            .iter()
            .any(|(_, groups)| groups.len() > 1 || groups.iter().any(|group| !self.own_clauses(group).is_empty()));
        let mut text = said.join_compact(say!(self, if is_long { "then-long" } else { "then" }));
        match regimen.repeat {
            Repeat::UntilEnd => text = say!(self, "repeat", text = &text),
            Repeat::Times(cycles) => text = self.cycles(text, cycles.get()),
            Repeat::Once => {}
        }
        let mut head = self.as_needed(&regimen.directions.as_needed);
        self.add_clause(&mut head, &self.bounds(&regimen.bounds));
        if !head.is_empty() {
            text = if text.is_empty() { head } else { say!(self, "headed", head = &head, text = &text) };
        }
        let shared = self.directions(&regimen.directions);
        if !shared.is_empty() {
            self.add_sentence(&mut text, &say!(self, "shared-directions", directions = &shared));
        }
        text
    }

    /// The number of cycles in all, since "repeat 3 times" is read in two ways.
    pub(crate) fn cycles(&self, text: Text, cycles: u32) -> Text {
        if cycles == 1 {
            text
        } else {
            say!(
                self,
                "cycles",
                text = &text,
                number = &cycles.to_compact_string(),
                count = plural_count(cycles.into())
            )
        }
    }

    fn step(&self, step: &Step, groups: &[Group<'_>], has_neighbours: bool) -> Text {
        let mut text = Text::default();
        for (index, group) in groups.iter().enumerate() {
            let is_apart = index > 0 && group.is_apart_from(&groups[index - 1]);
            let separator = match (is_apart, has_neighbours || step.length.is_some()) {
                (true, _) => "beside",
                (false, true) => "also-in-step",
                (false, false) => "also",
            };
            let said = self.assemble(
                group,
                self.schedule(
                    group,
                    step.length == Some(Extent::Exactly(Span::DAY)) || group.first().directions.as_needed.is_yes(),
                ),
                &self.own_clauses(group),
                &AsNeeded::Unstated,
            );
            append(&mut text, &say!(self, separator), &said);
        }
        let is_once = groups.iter().all(|group| group.rhythm().pattern == Pattern::Once);
        match step.length {
            None if groups.is_empty() => say!(self, "pause-open"),
            None if text.is_empty() && has_neighbours => say!(self, "no-dosage"),
            None => text,
            Some(length) if groups.is_empty() => say!(self, "pause", span = &self.spans(length, Role::Plain)),
            Some(length) if is_once => say!(self, "step-once", span = &self.spans(length, Role::Within), text = &text),
            Some(length) => say!(self, "step", span = &self.spans(length, Role::Length), text = &text),
        }
    }

    /// Puts a group's schedule, its clauses, its free text and its as-needed together.
    fn assemble(&self, group: &Group<'_>, mut text: Text, clauses: &str, shared: &AsNeeded) -> Text {
        let first = group.first();
        let is_free = text.is_empty() && first.text.is_some();
        match &first.text {
            Some(words) if is_free && clauses.is_empty() => text = words.into(),
            Some(words) if is_free => text = say!(self, "with-words", text = words, words = clauses),
            words => {
                self.add_clause(&mut text, clauses);
                if let Some(words) = words {
                    text = say!(self, "with-words", text = &text, words = words);
                }
            }
        }
        let notes = self.notes(&first.directions);
        if !notes.is_empty() {
            text = if text.is_empty() { notes } else { say!(self, "with-words", text = &text, words = &notes) };
        }
        let as_needed = first.directions.as_needed.or(shared);
        let head = self.as_needed(as_needed);
        match as_needed {
            AsNeeded::Yes(_) if text.is_empty() => head,
            AsNeeded::Yes(reasons) if reasons.is_empty() && !is_free => {
                say!(self, "as-needed-then", head = &head, text = &text)
            }
            AsNeeded::Yes(_) => say!(self, "headed", head = &head, text = &text),
            AsNeeded::No if shared.is_yes() => say!(self, "with-words", text = &text, words = &say!(self, "regularly")),
            AsNeeded::No | AsNeeded::Unstated => text,
        }
    }

    fn as_needed(&self, as_needed: &AsNeeded) -> Text {
        match as_needed {
            AsNeeded::Yes(reasons) if reasons.is_empty() => say!(self, "as-needed"),
            AsNeeded::Yes(reasons) => say!(self, "as-needed-for", reasons = &self.reasons(reasons)),
            AsNeeded::No | AsNeeded::Unstated => Text::default(),
        }
    }

    /// What a group says besides its doses and their timing.
    fn own_clauses(&self, group: &Group<'_>) -> Text {
        let (first, rhythm) = (group.first(), group.rhythm());
        let timing = &first.timing;
        let mut text = Text::default();
        let mut add = |clause: &str| self.add_clause(&mut text, clause);
        if !matches!(rhythm.pattern, Pattern::Irregular { .. }) {
            add(&self.qualifiers(&rhythm.qualifiers, timing.offset));
        }
        if let Some(offset) = timing.offset.filter(|_| timing.events.is_empty()) {
            add(&say!(self, "offset-alone", span = &self.span(offset, Role::Within)));
        }
        if rhythm.code_adds {
            add(&self.timing_code(timing));
        }
        timing.min_gap.iter().for_each(|gap| add(&say!(self, "gap", span = &self.span(*gap, Role::Within))));
        group::plain_duration(first)
            .iter()
            .for_each(|duration| add(&say!(self, "duration", span = &self.spans(*duration, Role::Over))));
        first.rate.iter().for_each(|rate| add(&self.rate(rate)));
        first
            .restatements
            .iter()
            .filter(|_| first.dose.is_none())
            .for_each(|restatement| add(&self.restatement(restatement)));
        if let Some(count) = group.count() {
            add(&say!(self, "count", times = &self.times(count), once = count.exact() == Some(&1)));
        }
        timing.length.iter().for_each(|length| add(&say!(self, "length", span = &self.spans(*length, Role::Length))));
        self.limits(&first.limits).iter().for_each(|limit| add(limit));
        match &timing.dates[..] {
            _ if rhythm.pattern == Pattern::OnDates => {}
            // One date beside a frequency is where that begins.
            [first] if timing.bounds.start.is_none() => {
                add(&self.bounds(&Period { start: Some(first.clone()), end: None }))
            }
            dates => add(&self.dates(dates)),
        }
        add(&self.directions(&first.directions));
        add(&self.bounds(&timing.bounds));
        text
    }

    /// The directions that have a name of ours, and the method, route and site.
    pub(crate) fn directions(&self, directions: &Directions) -> Text {
        let mut text = Text::default();
        let mut add = |clause: &str| self.add_clause(&mut text, clause);
        directions.advice.iter().filter(|advice| advice.known.is_some()).for_each(|advice| add(&self.advice(advice)));
        add(&self.method(directions));
        add(&self.route(directions));
        add(&self.site(directions));
        text
    }

    /// Instructions in the source's words. They may be whole sentences, so they stand apart from our clauses.
    pub(crate) fn notes(&self, directions: &Directions) -> Text {
        let mut text = Text::default();
        let advice = directions.advice.iter().filter(|advice| advice.known.is_none()).map(|advice| self.advice(advice));
        advice
            .chain(directions.instruction.as_ref().map(Text::new))
            .for_each(|note| self.add_sentence(&mut text, &note));
        text
    }

    fn scheme(&self, Scheme { doses, unit }: &Scheme) -> Text {
        let [morning, noon, evening, night] = doses.map(|dose| self.figure(dose, unit.as_ref()).text);
        let doses = say!(self, "scheme", morning = &morning, noon = &noon, evening = &evening, night = &night);
        match unit {
            Some(unit) => say!(self, "quantity", amount = &doses, unit = &self.unit_alone(unit)),
            None => doses,
        }
    }
}
