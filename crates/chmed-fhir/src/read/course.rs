//! What a resource says about the time during which its dosages hold: dates, a length, a cycle, a stop.

use chmed_model::{
    Extent, Moment, Period, Regimen, Span,
    codes::Advice,
    json::Value,
    regimen::{Halt, Repeat, Step, Term},
    rules::{DATES_REVERSED, INVALID_DATE},
    wire::Node,
};

use super::{status, steps::take_length, values};
use crate::{
    extensions::{self, Meaning},
    rules,
};

/// The time of use, as the resource states it.
#[derive(Default)]
pub struct Course {
    pub period: Period,
    length: Option<Span>,
    cycle: Option<Span>,
    condition: Option<String>,
}

impl Course {
    /// Reports what it cannot read; the caller must then discard the result.
    pub fn read(resource: Node<'_>) -> Self {
        let mut course = Self::default();
        match resource.value["resourceType"].as_str() {
            Some("MedicationStatement") => course.read_effective(resource),
            Some("MedicationAdministration") => return course,
            _ => {}
        }
        if let Some(period) = resource.get("effectiveDosePeriod") {
            course.read_period(period);
        }
        course.read_extensions(resource);
        if let (Some(start), None, Some(length)) = (&course.period.start, &course.period.end, course.length)
            && let Some(after) = start.after(length)
        {
            (course.period.end, course.length) = (Some(after.just_before()), None);
        }
        if course.period.is_reversed() {
            resource.flag(&DATES_REVERSED, "the period of use ends before it starts");
        }
        course
    }

    fn read_effective(&mut self, statement: Node<'_>) {
        self.period.start = statement.get("effectiveDateTime").and_then(|date| moment(date, "T00:00:00"));
        if let Some(period) = statement.get("effectivePeriod") {
            self.read_period(period);
        }
        let Some(timing) = statement.get("effectiveTiming") else { return };
        let repeat = timing.child("repeat", &timing.value["repeat"]);
        if let Some(period) = repeat.get("boundsPeriod") {
            self.read_period(period);
        }
        self.length = repeat.get("boundsDuration").and_then(values::length).or(self.length);
        let is_bounds = |key: &str| matches!(key, "repeat" | "boundsPeriod" | "boundsDuration" | "id");
        if !timing.value.members().iter().chain(repeat.value.members()).all(|member| is_bounds(member.key())) {
            timing.flag(&rules::UNREAD_ELEMENT, "of `effectiveTiming`, only the bounds are read");
        }
    }

    fn read_period(&mut self, period: Node<'_>) {
        // From 00:00 to 23:59 are whole days, in whatever zone they were written.
        let start = period.get("start").and_then(|date| moment(date, "T00:00:00"));
        let end = period.get("end").and_then(|date| moment(date, "T23:59"));
        self.period = Period { start: start.or(self.period.start.take()), end: end.or(self.period.end.take()) };
        self.read_extensions(period);
    }

    fn read_extensions(&mut self, owner: Node<'_>) {
        for list in ["extension", "modifierExtension"].into_iter().filter_map(|key| owner.get(key)) {
            for extension in list.items() {
                let with_value = |key| {
                    extension.get(key).or_else(|| {
                        extension.missing(&chmed_model::rules::MISSING_FIELD, key);
                        None
                    })
                };
                match extensions::meaning(extension.value) {
                    Meaning::PeriodOfUse | Meaning::Backport("effectiveDosePeriod") => {
                        if let Some(period) = with_value("valuePeriod") {
                            self.read_period(period);
                        }
                    }
                    Meaning::DurationOfUse => self.length = with_value("valueDuration").and_then(values::length),
                    Meaning::Cycle => self.cycle = with_value("valueDuration").and_then(values::length),
                    Meaning::PeriodCondition => {
                        self.condition = extension.value["valueString"].as_str().map(str::to_owned);
                        extension.flag(&rules::UNREAD_ELEMENT, "the start or the end depends on a condition in words");
                    }
                    Meaning::Unknown if extensions::holds_dosing(extension.value) => {
                        let url = extension.value["url"].as_str().unwrap_or_default();
                        let message =
                            format!("the extension {url} holds a period, a timing or an amount, and is not read");
                        extension.flag(&rules::UNKNOWN_EXTENSION, message);
                    }
                    _ => {}
                }
            }
        }
    }

    /// Adds the cycle, and the dates where the dosages have none or run longer.
    pub fn apply(&self, regimen: &mut Regimen, resource: Node<'_>) {
        if regimen.steps.is_empty() {
            return;
        }
        if let Some(cycle) = self.cycle
            && repeat_in(regimen, cycle).is_none()
        {
            resource.flag(
                &rules::MODIFIER_EXTENSION,
                format!("the dosages need lengths that fit into their cycle of {cycle}"),
            );
        }
        let own = || regimen.components().map(|component| &component.timing.bounds);
        let has_start = regimen.start().is_some() || own().any(|own| own.start.is_some());
        let ends_later =
            |own: &Period, end: &Moment| own.end.as_ref().is_none_or(|own| own.local_end() > end.local_end());
        let end = self
            .period
            .end
            .clone()
            .filter(|end| ends_later(&regimen.bounds, end) && own().any(|own| ends_later(own, end)));
        if !has_start {
            regimen.bounds.start.clone_from(&self.period.start);
        }
        regimen.bounds.end = end.or(regimen.bounds.end.take());
        if let Some(length) = self.length.filter(|_| self.period.end.is_none()) {
            let end = regimen.start().and_then(|start| start.after(length));
            match (end, regimen.is_steady(), regimen.steps.first_mut()) {
                (Some(end), ..) => regimen.end_before(&end),
                (None, true, Some(step)) => step.length = Some(Extent::Exactly(length)),
                _ => resource
                    .flag(&rules::UNREAD_ELEMENT, format!("the use lasts {length}, but has no start to count from")),
            }
        }
        if let Some(condition) = &self.condition {
            regimen.directions.advice.push(Term::worded(condition));
        }
    }

    /// A Dutch stop repeats the dosage, and ends its period of use on the day of the stop. Up to then it holds.
    pub fn stop(&self, regimen: &mut Regimen, resource: &Value) {
        let Some(halt) = status::stop_type(resource) else { return };
        // A statement's period is that in which the medicament is not used.
        let has_last_day =
            self.period.end.is_some() && resource["resourceType"].as_str() != Some("MedicationStatement");
        if has_last_day && halt != Halt::Cancelled && !regimen.steps.is_empty() {
            regimen.directions.advice.push(Term::known(Advice::ThenStop));
        } else {
            regimen.halt.get_or_insert(halt);
        }
    }
}

/// The date alone, where its time begins with `whole_day`.
fn moment(date: Node<'_>, whole_day: &str) -> Option<Moment> {
    let text = date.value.as_str().unwrap_or_default();
    let text = text.split_once(whole_day).map_or(text, |(day, _)| day);
    text.parse().ok().or_else(|| date.fail(&INVALID_DATE, "this is no ISO 8601 date"))
}

/// Lets the steps repeat, with a pause for the rest of the cycle.
fn repeat_in(regimen: &mut Regimen, cycle: Span) -> Option<()> {
    let seconds = |span: Span| span.stride().filter(|stride| stride.months == 0).map(|stride| stride.seconds);
    let mut rest = seconds(cycle)?;
    for step in &mut regimen.steps {
        take_length(step);
        rest = rest.checked_sub(seconds(*step.length?.exact()?)?)?;
    }
    if rest > 0 {
        regimen.steps.push(Step::default().lasting(Span::from_seconds(rest)));
    }
    regimen.repeat = Repeat::UntilEnd;
    Some(())
}
