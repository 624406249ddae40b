//! The clinical style: each element as it was stated, in the order of the NHS dose syntax.

use chmed_model::{
    Extent, Regimen,
    regimen::{AsNeeded, Component, Directions, Pattern, Repeat, Slot, Step, Timing},
};

use crate::words::{Role, Text, Voice, append, say};

impl Voice<'_> {
    pub(crate) fn clinical(&self, regimen: &Regimen) -> Text {
        let (then, and) = (say!(self, "clinical-then"), say!(self, "clinical-and"));
        let is_plain = regimen.steps.len() == 1 && regimen.repeat == Repeat::Once;
        let dates = self.bounds(&regimen.bounds);
        let mut text = Text::default();
        for step in &regimen.steps {
            let mut entries = Text::default();
            let pause = Component::default();
            for component in step.components.iter().chain(step.components.is_empty().then_some(&pause)) {
                append(&mut entries, &and, &self.entry(regimen, step, component, if is_plain { &dates } else { "" }));
            }
            append(&mut text, &then, &entries);
        }
        match regimen.repeat {
            _ if crate::patient::has_one_round(regimen) => {}
            Repeat::UntilEnd => append(&mut text, &then, &say!(self, "clinical-repeat")),
            Repeat::Times(cycles) => append(&mut text, &say!(self, "beside"), &self.cycles_in_all(cycles.get())),
            Repeat::Once => {}
        }
        if !is_plain && !dates.is_empty() {
            text = say!(self, "headed", head = &dates, text = &text);
        }
        self.halted(regimen.halt, text)
    }

    fn entry(&self, regimen: &Regimen, step: &Step, component: &Component, dates: &str) -> Text {
        let is_pause = step.components.is_empty();
        let directions =
            if is_pause { Directions::default() } else { component.directions.with_shared(&regimen.directions) };
        let timing = &component.timing;
        let separator = say!(self, "clinical-between-parts");
        let mut text = if is_pause { say!(self, "clinical-pause") } else { Text::default() };
        let mut add = |part: &str| append(&mut text, &separator, part);

        if let Some(dose) = &component.dose {
            // Before the separator, a bare number would be read as the start of a range.
            let is_bare = matches!(dose, chmed_model::regimen::Dose::Amount(extent) if extent.last().unit.is_none());
            let said = self.dose(dose);
            add(&if is_bare { say!(self, "clinical-bare-dose", dose = &said) } else { said });
        }
        add(&component.rate.as_ref().map(|rate| self.rate(rate)).unwrap_or_default());
        for restatement in &component.restatements {
            add(&self.restatement(restatement));
        }
        match component.duration {
            Some(Extent::Between(usual, most)) => {
                add(&say!(
                    self,
                    "clinical-duration",
                    span = &self.span(usual, Role::Over),
                    most = &self.span(most, Role::Plain)
                ));
            }
            Some(duration) => add(&say!(self, "duration", span = &self.spans(duration, Role::Over))),
            None => {}
        }
        self.clinical_timing(timing, &mut add);
        add(&self.route(&directions, "clinical"));
        add(&self.site(&directions));
        match &directions.as_needed {
            AsNeeded::Yes(reasons) if reasons.is_empty() => add(&say!(self, "clinical-as-needed")),
            AsNeeded::Yes(reasons) => add(&say!(self, "clinical-as-needed-for", reasons = &self.reasons(reasons))),
            AsNeeded::No | AsNeeded::Unstated => {}
        }
        for length in [timing.length, step.length].into_iter().flatten() {
            add(&say!(self, "clinical-length", span = &self.spans(length, Role::Length)));
        }
        add(&self.bounds(&timing.bounds));
        add(dates);
        if let Some(count) = timing.count {
            add(&say!(self, "clinical-count", times = &self.times(count), once = count.exact() == Some(&1)));
        }
        add(&self.dates(&timing.dates));
        if let Some(gap) = timing.min_gap {
            add(&say!(self, "gap", span = &self.span(gap, Role::Within)));
        }
        for limit in self.limits(&component.limits) {
            add(&limit);
        }
        add(&self.list(directions.advice.iter().map(|advice| self.advice(advice))));
        add(directions.instruction.as_deref().unwrap_or_default());
        add(component.text.as_deref().unwrap_or_default());

        let mut entry = self.method(&directions);
        // The digits of a bare code must not run into those of the dose.
        let between = if entry.ends_with(|c: char| c.is_ascii_digit()) {
            separator
        } else {
            say!(self, "clinical-between-words")
        };
        append(&mut entry, &between, &text);
        entry
    }

    /// The NHS text lists the codes, and says an offset once. Elsewhere one intake is never worded as two.
    fn clinical_events(&self, timing: &Timing) -> Text {
        let rhythm = timing.rhythm();
        if self.repeats_source() || timing.events.is_empty() || matches!(rhythm.pattern, Pattern::Irregular { .. }) {
            let offset = |index| timing.offset.filter(|_| index == 0 || !self.repeats_source());
            return self.list(timing.events.iter().enumerate().map(|(index, event)| self.event(*event, offset(index))));
        }
        let events = rhythm.slots.iter().filter(|slot| matches!(slot, Slot::Event(..)));
        let mut text =
            self.list(events.map(|slot| self.slot(*slot, timing.offset.filter(|_| rhythm.qualifiers.is_empty()))));
        self.add_clause(&mut text, &self.qualifiers(&rhythm.qualifiers, timing.offset));
        text
    }

    fn clinical_timing(&self, timing: &Timing, add: &mut impl FnMut(&str)) {
        add(&self.frequency(timing.frequency, timing.period));
        if timing.code.is_some() {
            let has_event = timing.code.as_ref().and_then(|code| code.known?.meaning().2).is_some();
            let is_alone = timing.frequency.is_none() && timing.period.is_none();
            if is_alone || timing.rhythm().code_adds || (has_event && timing.events.is_empty()) {
                add(&self.timing_code(timing));
            }
        }
        add(&self.clinical_events(timing));
        if let Some(offset) = timing.offset.filter(|_| timing.events.is_empty()) {
            add(&say!(self, "offset-alone", span = &self.span(offset, Role::Within)));
        }
        let mut days = self.days(&timing.days, true);
        if !timing.times.is_empty() {
            let times =
                say!(self, "clinical-times", times = &self.list(timing.times.iter().map(|time| self.clock(*time))));
            append(&mut days, &say!(self, "clinical-between-words"), &times);
        }
        add(&days);
    }
}
