//! Several steps or rhythms. What holds for all stands before or after them, so that it is not read as part of one.

use chmed_model::{
    Moment, NaiveDate, Period, Precision, Regimen,
    regimen::{Pattern, Repeat, Step},
};
use chrono::Days;
use compact_str::{CompactStringExt, ToCompactString};

use super::{Setting, group::groups, is_one_day};
use crate::{
    Context,
    words::{Role, Text, Voice, append, capitalised, plural_count, say},
};

/// The first day of a step, counted from 1, and its last unless it goes on.
#[derive(Clone, Copy)]
struct DayRange(u64, Option<u64>);

/// How often the dates let the steps run.
#[derive(Clone, Copy, PartialEq)]
enum Rounds {
    One,
    /// The end date comes before the last step is over.
    CutShort,
    Several(u32),
    UntilEnd,
}

impl Rounds {
    fn of(regimen: &Regimen) -> Self {
        let end = regimen.bounds.end.as_ref().map(Moment::local_end);
        let mut once = regimen.clone();
        (once.repeat, once.bounds.end) = (Repeat::Once, None);
        let round_end = regimen.start().and_then(|start| once.end_from(start.local()));
        match (regimen.repeat, end.zip(round_end)) {
            (_, Some((end, round_end))) if end < round_end && regimen.steps.len() > 1 => Self::CutShort,
            (Repeat::Once, _) => Self::One,
            (_, Some((end, round_end))) if end <= round_end => Self::One,
            (Repeat::Times(times), _) if times.get() == 1 => Self::One,
            (Repeat::Times(times), _) => Self::Several(times.get()),
            (Repeat::UntilEnd, _) => Self::UntilEnd,
        }
    }
}

pub(crate) fn has_one_round(regimen: &Regimen) -> bool {
    regimen.repeat == Repeat::Once || matches!(Rounds::of(regimen), Rounds::One | Rounds::CutShort)
}

/// `None` unless the steps follow each other in whole days.
fn day_ranges(regimen: &Regimen) -> Option<Vec<DayRange>> {
    let has_own_dates = regimen.components().any(|own| !own.timing.bounds.is_open() || !own.timing.dates.is_empty());
    let starts_in_a_day = regimen.bounds.start.as_ref().is_some_and(|start| start.precision() == Precision::Time);
    if regimen.steps.len() < 2 || has_own_dates || starts_in_a_day {
        return None;
    }
    let (mut ranges, mut first) = (Vec::new(), 1_u64);
    for (index, step) in regimen.steps.iter().enumerate() {
        let Some(length) = step.length else {
            let goes_on = step.components.iter().all(|own| own.timing.length.is_none() && own.timing.count.is_none())
                && step.components.iter().all(|own| own.timing.rhythm().pattern != Pattern::Once);
            ranges.push(DayRange(first, None));
            return (index + 1 == regimen.steps.len() && regimen.repeat == Repeat::Once && goes_on).then_some(ranges);
        };
        let next = first.checked_add(length.exact()?.whole_days().filter(|days| (1..10_000).contains(days))?)?;
        ranges.push(DayRange(first, Some(next - 1)));
        first = next;
    }
    Some(ranges)
}

/// The pieces of a course, to be joined on one line or set on several.
struct Course {
    head: Text,
    /// Each step's groups, each after the id of the separator before it.
    steps: Vec<Vec<(&'static str, Text)>>,
    is_numbered: bool,
    ending: Text,
    shared: Text,
}

impl Voice<'_> {
    pub(super) fn course_sentence(&self, regimen: &Regimen, context: Context) -> Text {
        let course = self.course(regimen, context, false);
        let steps: Vec<_> = course.steps.iter().map(|parts| self.joined(parts)).collect();
        let is_long = steps.iter().any(|step| step.contains([',', ';']));
        let between = match (course.is_numbered, is_long) {
            (true, _) => "beside",
            (false, true) => "then-long",
            (false, false) => "then",
        };
        let mut text = steps.join_compact(say!(self, between));
        append(&mut text, &say!(self, "beside"), &course.ending);
        if !course.head.is_empty() {
            let id = if course.is_numbered { "headed-days" } else { "headed" };
            text = if text.is_empty() { course.head } else { say!(self, id, head = &course.head, text = &text) };
        }
        self.add_sentence(&mut text, &course.shared);
        text
    }

    /// `None` where one line says it best.
    pub(crate) fn patient_lines(&self, regimen: &Regimen, context: Context) -> Option<Vec<Text>> {
        if regimen.components().nth(1).is_none() && regimen.steps.len() < 2 {
            return None;
        }
        let regimen = regimen.factored();
        let course = self.course(&regimen, context, true);
        let mut lines: Vec<Text> = match &course.steps[..] {
            [parts] if parts.len() > 1 && regimen.steps[0].length.is_none() => {
                let line = |(index, (separator, said)): (usize, &(&str, Text))| match *separator {
                    "beside" => said.clone(),
                    _ if index == 0 => said.clone(),
                    _ => say!(self, "line-also", text = said),
                };
                parts.iter().enumerate().map(line).collect()
            }
            [] | [_] => return None,
            steps => {
                let line = |(index, parts): (usize, &Vec<_>)| match self.joined(parts) {
                    text if course.is_numbered || index == 0 => text,
                    text => say!(self, "line-then", text = &text),
                };
                steps.iter().enumerate().map(line).collect()
            }
        };
        let mut head = self.halted(regimen.halt, capitalised(course.head));
        if context.has_ended {
            let ended = say!(self, "halt-ended");
            head = if head.is_empty() { ended } else { say!(self, "headed", head = &ended, text = &head) };
        }
        if !head.is_empty() {
            lines.insert(0, say!(self, "line-head", head = &head));
        }
        let notes = self.notes(&regimen.directions);
        let notes = if notes.is_empty() { notes } else { say!(self, "instruction", words = &notes) };
        lines.extend([course.ending, course.shared, notes].into_iter().filter(|line| !line.is_empty()));
        let is_as_given =
            |line: &Text| regimen.components().filter_map(|own| own.text.as_ref()).any(|words| line.starts_with(words));
        Some(lines.into_iter().map(|line| if is_as_given(&line) { line } else { capitalised(line) }).collect())
    }

    fn joined(&self, parts: &[(&'static str, Text)]) -> Text {
        let mut text = Text::default();
        for (separator, said) in parts {
            append(&mut text, &say!(self, separator), said);
        }
        text
    }

    fn course(&self, regimen: &Regimen, context: Context, dates_each_step: bool) -> Course {
        let (rounds, ranges) = (Rounds::of(regimen), day_ranges(regimen));
        let shared = self.plain_directions(&regimen.directions);
        let shared = if shared.is_empty() { shared } else { say!(self, "shared-directions", directions = &shared) };
        let mut head = self.as_needed(&regimen.directions.as_needed);
        if let Some(alternating) = self.alternating(regimen, context, rounds) {
            self.add_clause(&mut head, &self.bounds(&regimen.bounds));
            return Course {
                head,
                steps: vec![vec![("beside", alternating)]],
                is_numbered: false,
                ending: Text::default(),
                shared,
            };
        }

        let start =
            regimen.bounds.start.as_ref().and_then(Moment::date).filter(|_| dates_each_step && rounds == Rounds::One);
        let mut steps = Vec::new();
        for (index, step) in regimen.steps.iter().enumerate() {
            let parts = self.step_parts(regimen, step, context);
            steps.push(match &ranges {
                Some(ranges) => vec![("beside", self.numbered_step(step, regimen, &parts, ranges[index], start))],
                None if step.length.is_none() && !parts.is_empty() && regimen.steps.len() == 1 => parts,
                None => vec![("beside", self.lasting_step(step, regimen, &parts))],
            });
        }

        let (from, until) =
            (Period { end: None, ..regimen.bounds.clone() }, Period { start: None, ..regimen.bounds.clone() });
        let again = || say!(self, "repeat", numbered = ranges.is_some());
        let (dates, ending) = match rounds {
            Rounds::One => (&regimen.bounds, Text::default()),
            Rounds::CutShort => (&from, say!(self, "cut-short", until = &self.bounds(&until))),
            Rounds::Several(times) => (&regimen.bounds, self.cycles_in_all(times)),
            Rounds::UntilEnd if until.is_open() => (&from, again()),
            Rounds::UntilEnd => (&from, say!(self, "repeat-until", repeat = &again(), until = &self.bounds(&until))),
        };
        // The steps' own dates say those of the whole, unless the last one has no end.
        let are_dates_said = start.is_some()
            && ranges.as_ref().is_some_and(|ranges| until.is_open() || ranges.iter().all(|range| range.1.is_some()));
        // Without it, the numbers of the days could be taken for those of the month.
        if let (Some([.., DayRange(_, Some(days))]), Rounds::UntilEnd | Rounds::Several(_)) =
            (ranges.as_deref(), rounds)
        {
            let span = self.span(chmed_model::Span::new(*days, chmed_model::TimeUnit::Day), Role::Within);
            self.add_clause(&mut head, &say!(self, "cycle-of", span = &span));
        }
        if !are_dates_said {
            self.add_clause(&mut head, &self.bounds(dates));
        }
        Course { head, steps, is_numbered: ranges.is_some(), ending, shared }
    }

    /// The number of cycles in all, since "repeat 3 times" is read in two ways.
    pub(crate) fn cycles_in_all(&self, cycles: u32) -> Text {
        say!(self, "cycles", number = &cycles.to_compact_string(), count = plural_count(cycles.into()))
    }

    /// Two doses that take turns from day to day.
    fn alternating(&self, regimen: &Regimen, context: Context, rounds: Rounds) -> Option<Text> {
        let [first, second] = &regimen.steps[..] else { return None };
        let said = |step: &Step| {
            let fits = is_one_day(step.length) && matches!(&groups(regimen, step)[..], [group] if group.is_daily());
            fits.then(|| self.joined(&self.step_parts(regimen, step, context)))
        };
        if rounds != Rounds::UntilEnd || day_ranges(regimen).is_none() {
            return None;
        }
        Some(say!(self, "alternating", first = &said(first)?, second = &said(second)?))
    }

    fn step_parts(&self, regimen: &Regimen, step: &Step, mut context: Context) -> Vec<(&'static str, Text)> {
        let groups = groups(regimen, step);
        context.has_siblings |= groups.len() > 1;
        let mut parts = Vec::new();
        for (index, group) in groups.iter().enumerate() {
            let separator = if index > 0 && group.is_apart_from(&groups[index - 1]) {
                "beside"
            } else if regimen.steps.len() > 1 || step.length.is_some() {
                "also-in-step"
            } else {
                "also"
            };
            let is_one_day = is_one_day(step.length) && group.is_daily();
            parts.push((separator, self.group(group, Setting { regimen, context, sole_step: None, is_one_day })));
        }
        parts.retain(|(_, said)| !said.is_empty());
        parts
    }

    fn step_text(&self, step: &Step, parts: &[(&'static str, Text)]) -> Text {
        match parts {
            _ if step.components.is_empty() => say!(self, "pause-open"),
            [] => say!(self, "no-dosage"),
            _ => self.joined(parts),
        }
    }

    fn numbered_step(
        &self,
        step: &Step,
        regimen: &Regimen,
        parts: &[(&'static str, Text)],
        DayRange(first, last): DayRange,
        start: Option<NaiveDate>,
    ) -> Text {
        let (from, to) = (first.to_compact_string(), last.unwrap_or_default().to_compact_string());
        let mut days = match last {
            None => say!(self, "from-day", first = &from),
            Some(last) if last == first => say!(self, "on-day", first = &from),
            Some(_) => say!(self, "on-days-from-to", first = &from, last = &to),
        };
        let date = |day: u64| start?.checked_add_days(Days::new(day - 1)).map(Moment::from);
        if let Some(start) = date(first) {
            let dates = self.bounds(&Period { start: Some(start), end: last.and_then(date) });
            days = say!(self, "with-words", text = &days, words = &dates);
        }
        let mut text = self.step_text(step, parts);
        if last != Some(first) && is_once(regimen, step) {
            text = say!(self, "on-first-day", text = &text);
        }
        say!(self, "headed", head = &days, text = &text)
    }

    fn lasting_step(&self, step: &Step, regimen: &Regimen, parts: &[(&'static str, Text)]) -> Text {
        let text = self.step_text(step, parts);
        match step.length {
            None => text,
            Some(length) if step.components.is_empty() => say!(self, "pause", span = &self.spans(length, Role::Plain)),
            Some(length) if is_once(regimen, step) => {
                say!(self, "step-once", span = &self.spans(length, Role::Within), text = &text)
            }
            Some(length) => say!(self, "step", span = &self.spans(length, Role::Length), text = &text),
        }
    }
}

fn is_once(regimen: &Regimen, step: &Step) -> bool {
    !step.components.is_empty() && groups(regimen, step).iter().all(|group| group.rhythm().pattern == Pattern::Once)
}
