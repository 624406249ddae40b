//! The patient style.

mod act;
mod clauses;
mod course;
mod group;
mod schedule;
mod weekly;

use chmed_model::{
    Extent, Period, Precision, Regimen, Span,
    regimen::{AsNeeded, Repeat, Step},
};

use self::{
    act::Act,
    group::{Group, groups},
    schedule::Frame,
};
pub(crate) use self::{clauses::Part, course::has_one_round};
use crate::{
    Context, Scheme, Style,
    words::{Role, Text, Voice, capitalised, say},
};

/// What a group is said within.
#[derive(Clone, Copy)]
struct Setting<'a> {
    /// It has been factored.
    regimen: &'a Regimen,
    context: Context,
    /// Set where the group is the whole regimen, and so says the step's length and all that is shared.
    sole_step: Option<&'a Step>,
    /// It is taken on one day only, so that "every day" would mislead.
    is_one_day: bool,
}

fn is_one_day(length: Option<Extent<Span>>) -> bool {
    length.is_some_and(|length| length.exact().is_some_and(|length| length.stride() == Span::DAY.stride()))
}

impl Voice<'_> {
    pub(crate) fn patient(&self, regimen: &Regimen, context: Context) -> Text {
        let regimen = regimen.factored();
        let mut text = match (&regimen.steps[..], regimen.repeat) {
            ([step], Repeat::Once) if let [group] = &groups(&regimen, step)[..] => {
                self.simple(&regimen, step, group, context)
            }
            _ => self.course_sentence(&regimen, context),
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
    fn simple(&self, regimen: &Regimen, step: &Step, group: &Group<'_>, context: Context) -> Text {
        let Period { start, end } = &regimen.bounds;
        let has_one_date = start == end && start.as_ref().is_some_and(|start| start.precision() == Precision::Day);
        let is_one_day = (has_one_date || is_one_day(step.length)) && group.is_daily();
        self.group(group, Setting { regimen, context, sole_step: Some(step), is_one_day })
    }

    fn group(&self, group: &Group<'_>, setting: Setting<'_>) -> Text {
        let (first, regimen) = (group.first(), setting.regimen);
        let merged = first.directions.with_shared(&regimen.directions);
        let directions = if setting.sole_step.is_some() { &merged } else { &first.directions };
        self.is_sprayed.set(act::is_sprayed(&merged));

        let scheme = match self.style {
            Style::Compact if setting.sole_step.is_some() && !setting.is_one_day => {
                Scheme::of_components(group.components.iter().map(|(component, _)| *component))
            }
            _ => None,
        };
        let act = match scheme {
            Some(_) => Act { rest: self.way(directions), ..Act::default() },
            None => self.act(group, directions),
        };
        let frame = Frame {
            act: &act,
            is_as_needed: regimen.is_as_needed(first),
            is_one_day: setting.is_one_day,
            is_whole: setting.context.is_whole && setting.sole_step.is_some(),
            has_siblings: setting.context.has_siblings,
        };
        let core = scheme.map_or_else(|| self.schedule(group, frame), |scheme| self.scheme(&scheme));
        let mut clauses = self.own_clauses(group, first.total().is_some());
        let has_dosing =
            !core.is_empty() || [Part::Pace, Part::Limits, Part::Length].iter().any(|part| clauses.has(*part));
        clauses.add(self, Part::Dose, &core);
        clauses.add(self, Part::Way, &act.rest);

        let mut day = None;
        if let Some(step) = setting.sole_step {
            if let Some(length) = step.length {
                clauses.add(self, Part::Length, &say!(self, "length", span = &self.spans(length, Role::Length)));
            }
            if setting.is_one_day && regimen.bounds.start.is_some() && regimen.bounds.start == regimen.bounds.end {
                day = Some(self.bounds(&regimen.bounds));
            } else {
                clauses.add(self, Part::Dates, &self.bounds(&regimen.bounds));
            }
        }
        self.add_advice(&mut clauses, directions, Some(group));

        // "With food" alone would read as an order to take it. Only in FHIR can an instruction be the whole dosing.
        let is_all_in_words = setting.sole_step.is_some_and(|step| step.form.detail.is_none())
            && regimen.directions.instruction.is_some()
            && clauses.joined(self).is_empty();
        let is_missing = setting.sole_step.is_some() && !has_dosing && first.text.is_none() && !is_all_in_words;
        let mut text = clauses.joined(self);
        let as_needed = self.as_needed(&directions.as_needed);
        if is_missing {
            let mut missing = say!(self, "no-dosage");
            if !as_needed.is_empty() {
                missing = say!(self, "with-words", text = &as_needed, words = &missing);
            }
            self.add_clause(&mut missing, &text);
            return missing;
        }
        let is_free = core.is_empty() && first.text.is_some();
        text = match &first.text {
            Some(words) if is_free && text.is_empty() => words.into(),
            Some(words) if is_free => say!(self, "with-words", text = words, words = &text),
            Some(words) => say!(self, "with-words", text = &text, words = words),
            None => text,
        };
        let notes = self.notes(&first.directions);
        if !notes.is_empty() {
            text = if text.is_empty() { notes } else { say!(self, "with-words", text = &text, words = &notes) };
        }
        text = match &directions.as_needed {
            AsNeeded::Yes(_) if text.is_empty() => as_needed,
            AsNeeded::Yes(reasons) if reasons.is_empty() && !is_free => {
                say!(self, "as-needed-then", head = &as_needed, text = &text)
            }
            AsNeeded::Yes(_) => say!(self, "headed", head = &as_needed, text = &text),
            AsNeeded::No if regimen.directions.as_needed.is_yes() => {
                say!(self, "with-words", text = &text, words = &say!(self, "regularly"))
            }
            AsNeeded::No | AsNeeded::Unstated => text,
        };
        match day {
            Some(day) => say!(self, "only-on-date", date = &day, text = &text),
            None => text,
        }
    }

    fn as_needed(&self, as_needed: &AsNeeded) -> Text {
        match as_needed {
            AsNeeded::Yes(reasons) if reasons.is_empty() => say!(self, "as-needed"),
            AsNeeded::Yes(reasons) => say!(self, "as-needed-for", reasons = &self.reasons(reasons)),
            AsNeeded::No | AsNeeded::Unstated => Text::default(),
        }
    }

    fn scheme(&self, scheme: &Scheme) -> Text {
        let [morning, noon, evening, night] = scheme.doses.map(|dose| self.figure(dose, scheme.unit.as_ref()).text);
        let doses = say!(self, "scheme", morning = &morning, noon = &noon, evening = &evening, night = &night);
        match self.scheme_unit(scheme) {
            unit if unit.is_empty() => doses,
            unit if unit.starts_with(char::is_numeric) => say!(self, "quantity-times", amount = &doses, unit = &unit),
            unit => say!(self, "quantity", amount = &doses, unit = &unit),
        }
    }
}
