//! Whether two dosings of one medicament mean the same from a day on.

use std::collections::BTreeSet;

use chmed_model::{
    Amount, NaiveDate, Regimen,
    codes::{Advice, DaySegment, Event},
    regimen::{AsNeeded, Component, Directions, Pattern, Quantity, Slot, Term},
};
use chmed_schedule::{Calendar, Window, Zone, first_difference};
use chmed_text::{Language, Renderer, TextError};

/// More than a year, so that every month and weekday comes round.
const DAYS_COMPARED: u32 = 400;

/// The last day of a course that ends.
pub fn last_day(regimen: &Regimen, start: NaiveDate) -> Option<NaiveDate> {
    let of_course = Calendar::new(regimen, start, Zone::default()).course().and_then(|course| course.dates().last());
    of_course.into_iter().chain(regimen.bounds.end.as_ref().map(|end| end.local_end().date())).min()
}

/// Whether it gives neither a dose nor any words, as a posology that is only there to be there.
pub fn says_nothing(regimen: &Regimen) -> bool {
    let is_bare = |directions: &Directions| {
        let mut rest = directions.clone();
        rest.as_needed = AsNeeded::default();
        rest == Directions::default()
    };
    let is_empty = |own: &Component| {
        own.dose.is_none()
            && own.rate.is_none()
            && own.text.is_none()
            && own.limits.is_empty()
            && own.timing.rhythm().pattern == Pattern::Unstated
    };
    is_bare(&regimen.directions)
        && regimen.components().all(|own| is_bare(&own.directions) && (own.is_pause() || is_empty(own)))
}

/// Each component has all of its directions, and the parts of the day are their usual times.
fn plain(regimen: &Regimen) -> Regimen {
    let mut plain = regimen.clone();
    let shared = std::mem::take(&mut plain.directions);
    let with_lengths = plain.steps.iter_mut().flat_map(|step| step.components.iter_mut().map(|own| (own, step.length)));
    for (component, length) in with_lengths {
        // The morning may lie outside such a step, and its dose would then never be compared.
        let is_in_hours = length.is_some_and(|length| length.last().cmp_day().is_lt());
        component.directions = component.directions.with_shared(&shared);
        let rhythm = component.timing.rhythm();
        let meals = rhythm.qualifiers.iter().chain(rhythm.slots.iter().filter_map(|slot| match slot {
            Slot::Event(event, narrowing) => narrowing.as_ref().or(Some(event)),
            Slot::Clock(_) => None,
        }));
        let meals: Vec<_> = meals.map(|event| event.meal()).collect();
        let is_segment = |event: &Event| event.as_segment().is_some() || event.meal().is_some();
        let has_one_meal = meals.iter().all(|meal| *meal == meals[0])
            || (rhythm.qualifiers.len() == 1 && meals[1..].iter().all(Option::is_none));
        if component.timing.offset.is_none() && component.timing.events.iter().all(is_segment) && has_one_meal {
            component
                .directions
                .advice
                .extend(meals.first().copied().flatten().map(|meal| Term::known(Advice::Meal(meal))));
            component.timing.events.clear();
            component.timing.times = rhythm.slots.iter().filter_map(|slot| slot.nominal_time()).collect();
        } else {
            let events: Vec<_> = component.timing.events.iter().map(|event| event.code()).collect();
            component.directions.advice.extend(events.into_iter().map(Term::worded));
        }
        // CHMED16A can hold such a dose only in the morning.
        let is_once_on_a_day = match rhythm.pattern {
            Pattern::Once => true,
            Pattern::Fixed { cycle } => cycle.whole_days().is_some(),
            Pattern::Spread { times, per } => {
                times.exact() == Some(&1) && per.exact().is_some_and(|per| per.whole_days().is_some())
            }
            _ => false,
        };
        if rhythm.slots.is_empty() && is_once_on_a_day && !is_in_hours && !component.directions.as_needed.is_yes() {
            let start = component.timing.bounds.start.as_ref().or(regimen.start()).and_then(|start| start.time());
            let start = start.filter(|time| time.time() != chmed_model::NaiveTime::MIN);
            component.timing.times = vec![start.unwrap_or(DaySegment::Morning.usual_time())];
        }
        // Free text has no dose, and would else not show on any day.
        if component.dose.is_none() && component.rate.is_none() {
            component.dose = Some(
                Quantity { amount: Amount::ONE, unit: Some(chmed_model::regimen::Unit::labelled("as said")) }.into(),
            );
        }
    }
    plain
}

/// What a component says beside amounts and times. Formats differ in which of it has a code.
fn phrases(component: &Component, renderer: &Renderer) -> Result<BTreeSet<String>, TextError> {
    let own = &component.directions;
    let mut alone = vec![Directions::default(); 4];
    (alone[0].route, alone[1].method, alone[2].site, alone[3].advice) =
        (own.route.clone(), own.method.clone(), own.site.clone(), own.advice.clone());
    let mut texts = alone.iter().map(|directions| renderer.directions(directions)).collect::<Result<Vec<_>, _>>()?;
    texts.extend(own.instruction.iter().chain(&component.text).cloned());
    if let AsNeeded::Yes(reasons) = &own.as_needed {
        texts.extend(reasons.iter().filter_map(Term::label).map(str::to_owned));
    }
    // A comma between digits is part of a number.
    let parts = texts.iter().flat_map(|text| text.split(';')).flat_map(|text| text.split(", "));
    let tidy = |part: &str| part.split_whitespace().collect::<Vec<_>>().join(" ").trim_end_matches('.').to_lowercase();
    Ok(parts.map(tidy).filter(|part| !part.is_empty()).collect())
}

/// The first year, and the time after each later date at which something begins, ends or first recurs.
fn windows(regimens: &[&Regimen], start: NaiveDate) -> Vec<Window> {
    let mut dates = BTreeSet::new();
    for regimen in regimens {
        let bounds = regimen.components().map(|own| &own.timing.bounds).chain([&regimen.bounds]);
        let named = bounds
            .flat_map(|own| own.start.iter().chain(&own.end))
            .chain(regimen.components().flat_map(|own| &own.timing.dates));
        dates.extend(named.map(|moment| moment.local().date()).chain(last_day(regimen, start)));
        let first = regimen.start().map_or(start.into(), |own| own.local());
        let stints =
            regimen.timeline(first, chmed_model::regimen::Reach::Longest).take(1).flat_map(|round| round.stints);
        for stint in stints {
            let period = stint.component.timing.period.and_then(|period| period.last().stride());
            let recurs = period.and_then(|period| period.after(stint.start.max(start.into())));
            dates.extend([Some(stint.start), stint.end, recurs].into_iter().flatten().map(|at| at.date()));
        }
    }
    let mut windows = vec![Window::new(start, DAYS_COMPARED)];
    for date in dates {
        let first = windows[windows.len() - 1].first();
        if (date - first).num_days() > i64::from(DAYS_COMPARED / 2) {
            windows.push(Window::new(date.pred_opt().unwrap_or(date), DAYS_COMPARED));
        }
    }
    windows
}

/// Each regimen has a start. What is too long to compare counts as changed.
pub fn are_same(old: &[Regimen], new: &[Regimen], start: NaiveDate) -> Result<bool, TextError> {
    let sides = [old, new].map(|side| side.iter().map(plain).collect::<Vec<_>>());
    if sides[0] == sides[1] {
        return Ok(true);
    }
    let windows = windows(&sides.iter().flatten().collect::<Vec<_>>(), start);
    let agree =
        |old: &[Regimen], new: &[Regimen]| windows.iter().all(|window| first_difference(old, new, *window) == Ok(None));
    if !agree(&sides[0], &sides[1]) {
        return Ok(false);
    }
    // Days and steps can miss each other so that nothing is ever due. The doses still differ for whoever reads them.
    if !have_same_doses(&sides[0], &sides[1]) && agree(&sides[0], &[]) {
        return Ok(false);
    }
    // A code may have become words in any language.
    for language in Language::all() {
        let renderer = crate::words::renderer(language)?;
        let said = |side: &[Regimen]| {
            side.iter()
                .flat_map(Regimen::components)
                .filter(|own| !own.is_pause())
                .map(|own| phrases(own, &renderer))
                .collect::<Result<Vec<_>, _>>()
        };
        let said = [said(&sides[0])?, said(&sides[1])?];
        let all: BTreeSet<_> = said.iter().flatten().flatten().collect();
        let holds_for_same_doses = |phrase: &&String| {
            said.iter().flatten().all(|own| own.contains(*phrase))
                || agree(&only_with(phrase, &sides[0], &said[0]), &only_with(phrase, &sides[1], &said[1]))
        };
        if all.iter().all(holds_for_same_doses) {
            return Ok(true);
        }
    }
    Ok(false)
}

fn have_same_doses(old: &[Regimen], new: &[Regimen]) -> bool {
    let amounts = |side: &[Regimen]| -> BTreeSet<_> {
        let doses =
            side.iter().flat_map(Regimen::components).filter(|own| !own.is_pause()).filter_map(|own| own.dose.as_ref());
        doses.map(|dose| [dose.least(), dose.most()].map(|end| end.map(|end| end.amount))).collect()
    };
    amounts(old) == amounts(new)
}

/// The regimens with a pause for each dose that the phrase is not said of.
fn only_with(phrase: &str, regimens: &[Regimen], said: &[BTreeSet<String>]) -> Vec<Regimen> {
    let mut regimens = regimens.to_vec();
    let components = regimens.iter_mut().flat_map(Regimen::components_mut).filter(|own| !own.is_pause());
    for (component, _) in components.zip(said).filter(|(_, phrases)| !phrases.contains(phrase)) {
        (component.dose, component.rate) = (Some(Quantity { amount: Amount::ZERO, unit: None }.into()), None);
        component.limits = Default::default();
    }
    regimens
}
