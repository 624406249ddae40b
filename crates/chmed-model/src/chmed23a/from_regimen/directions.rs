//! Fills the fields of a posology around its detail.

use super::{Fit, Writer, refuse};
use crate::{
    Period, Precision,
    chmed23a::{Detail, Posology},
    codes::{Advice, Measure, system},
    regimen::{AsNeeded, Aspect, Directions, Origin, Term, Unit},
    rules,
};

impl Writer<'_> {
    pub(super) fn posology(
        &mut self,
        detail: Detail,
        unit: Option<&Unit>,
        directions: &Directions,
        bounds: Period,
        origin: &Origin,
    ) -> Fit<Posology> {
        if bounds.start.iter().chain(&bounds.end).any(|date| date.precision() < Precision::Day) {
            return refuse(origin, Aspect::Bounds, "a date that names no day");
        }
        if bounds.is_reversed() {
            return refuse(origin, Aspect::Bounds, "an end that lies before the start");
        }
        if matches!(&directions.as_needed, AsNeeded::Yes(reasons) if !reasons.is_empty()) {
            return refuse(origin, Aspect::AsNeeded, "the condition for an as-needed dose");
        }
        let mut posology = Posology { bounds, in_reserve: directions.as_needed.stated(), ..Posology::new(detail) };
        posology.unit = unit.map(|unit| self.unit_code(unit, origin)).transpose()?;

        let mut words = Vec::new();
        let mut as_words = |aspect, label: Option<&str>| {
            let label = label.unwrap_or_default();
            self.notes.push(origin.flag(aspect, &rules::MOVED_TO_TEXT, format!("\"{label}\" is moved to `appInstr`")));
            words.push(label.to_owned());
        };
        if let Some(method) = &directions.method {
            posology.method = code_in(method, system::SWISS_METHODS, |method| method.code());
            if posology.method.is_none() || adds_words(method) {
                as_words(Aspect::Method, method.label());
            }
        }
        if let Some(route) = &directions.route {
            posology.route = code_in(route, system::EDQM, |route| route.code());
            if posology.route.is_none() || adds_words(route) {
                as_words(Aspect::Route, route.label());
            }
        }
        if let Some(site) = &directions.site {
            as_words(Aspect::Site, site.label());
        }
        for advice in &directions.advice {
            match advice.known {
                Some(Advice::Meal(meal)) if posology.meal.is_none_or(|first| first == meal) => {
                    posology.meal = Some(meal)
                }
                Some(known) if advice.text.is_none() && advice.displays.is_empty() => {
                    as_words(Aspect::Advice, Some(known.name()))
                }
                _ => as_words(Aspect::Advice, advice.label()),
            }
        }
        let is_the_text =
            |instruction: &&String| matches!(&posology.detail, Detail::FreeText(free) if free.text == **instruction);
        let has_text = self.regimen.components().any(|component| component.text.is_some());
        words.extend(
            directions.instruction.as_ref().filter(|instruction| has_text || !is_the_text(instruction)).cloned(),
        );
        posology.instruction = (!words.is_empty()).then(|| words.join("; "));
        Ok(posology)
    }

    fn unit_code(&mut self, unit: &Unit, origin: &Origin) -> Fit<String> {
        if !unit.per.is_empty() {
            return refuse(origin, Aspect::Dose, format!("a dose in {unit}"));
        }
        if let Some(code) = unit.measure.and_then(Measure::swiss_code).filter(|_| unit.spelled_out().is_none()) {
            return Ok(code.to_owned());
        }
        let name = unit.label.clone().unwrap_or_else(|| unit.to_string());
        // The Swiss codes ignore case, so milliunits (mU) would be read as million units.
        if name.is_empty() || Measure::from_swiss_code(&name).is_some() {
            return refuse(origin, Aspect::Dose, format!("the unit \"{name}\", which it would read as another"));
        }
        self.notes.push(origin.flag(
            Aspect::Dose,
            &rules::UNLISTED_CODE,
            format!("the unit \"{name}\" has no eMediplan code and is written as a word"),
        ));
        Ok(name)
    }
}

/// The listed code, or an unlisted one from the same system.
fn code_in<Known: Copy>(term: &Term<Known>, system: &str, code: fn(Known) -> &'static str) -> Option<String> {
    let unlisted = term.code.as_ref().filter(|code| code.system.as_deref() == Some(system));
    term.known.map(|known| code(known).to_owned()).or(unlisted.map(|unlisted| unlisted.code.clone()))
}

fn adds_words<Known>(term: &Term<Known>) -> bool {
    term.text.as_ref().is_some_and(|text| !term.displays.iter().any(|display| display.eq_ignore_ascii_case(text)))
}
