//! Puts the facts of a text together: its steps, their lengths and dates, and what holds for all.

use chmed_model::{
    Extent, Regimen, Span, TimeUnit,
    codes::{Measure, Route, Site, system::SNOMED},
    regimen::{Component, Directions, Pattern, Repeat, Step, Term, Timing, Unit},
};

use crate::{
    fact::{Fact, Placed, Read, decline, once},
    intakes,
};

pub fn regimen(facts: &[Placed], text: &str) -> Read<Regimen> {
    check_order(facts, text)?;
    let mut regimen = Regimen::default();
    let (mut site, mut words, mut repeat) = (None, Vec::new(), None);
    let mut rest = Vec::with_capacity(facts.len());
    let mut whole = Vec::new();
    for placed in facts {
        match &placed.fact {
            Fact::From(date) => once(&mut regimen.bounds.start, (*date).into(), placed)?,
            Fact::Until(date) => once(&mut regimen.bounds.end, (*date).into(), placed)?,
            Fact::Route(route) => once(&mut regimen.directions.route, Term::known(*route), placed)?,
            Fact::Method(method) => _ = regimen.directions.method.get_or_insert(Term::known(*method)),
            Fact::Site(known) => once(&mut site, *known, placed)?,
            Fact::Words { .. } => words.push(text[placed.at.clone()].trim()),
            Fact::Repeat => once(&mut repeat, Repeat::UntilEnd, placed)?,
            Fact::Cycles(cycles) => {
                once(&mut repeat, (*cycles).try_into().map_or(Repeat::Once, Repeat::Times), placed)?
            }
            _ => {}
        }
        if placed.fact == Fact::Whole || !whole.is_empty() { whole.push(placed) } else { rest.push(placed) }
    }
    if let Some(placed) =
        facts.iter().rfind(|placed| matches!(placed.fact, Fact::Until(_))).filter(|_| regimen.bounds.is_reversed())
    {
        return placed.decline("the end lies before the start");
    }
    regimen.directions.site = site.map(|site: Site| {
        let mut term = Term::coded(None, SNOMED, site.code());
        term.displays.push(site.name().to_owned());
        term
    });
    regimen.directions.instruction = (!words.is_empty()).then(|| words.join("; "));
    for placed in whole {
        match &placed.fact {
            Fact::Advice { advice, .. } => regimen.directions.advice.push(Term::known(*advice)),
            _ if placed.fact == Fact::Whole || placed.is_manner() || placed.is_separator() => {}
            _ => return placed.decline("this is not understood for the whole treatment"),
        }
    }

    if rest.iter().any(|placed| matches!(placed.fact, Fact::Alternating | Fact::NextDay)) {
        (regimen.steps, regimen.repeat) = (alternating(&rest, text)?, Repeat::UntilEnd);
    } else {
        (regimen.steps, regimen.repeat) = (steps(&rest, text, repeat.is_some())?, repeat.unwrap_or_default());
    }
    for placed in facts {
        let days = regimen.steps.iter().map(|step| step.length?.exact()?.whole_days()).sum::<Option<u64>>();
        if matches!(placed.fact, Fact::CycleOf(span) if repeat.is_none() || days.is_none() || span.whole_days() != days)
        {
            return placed.decline("the steps do not fill this cycle, or nothing says that it repeats");
        }
    }
    share_unit(&mut regimen, facts);
    check_eyes(&regimen, site, facts)?;
    // On one day, a dose with no timing is that day's dose.
    if regimen.bounds.start.is_some() && regimen.bounds.start == regimen.bounds.end {
        regimen.components_mut().for_each(once_that_day);
    }
    Ok(regimen)
}

fn check_order(facts: &[Placed], text: &str) -> Read<()> {
    let says_something = |placed: &Placed| match &placed.fact {
        Fact::Dose(dose) => {
            dose.unit.is_some()
                || facts.iter().any(|other| other.is_manner() || matches!(other.fact, Fact::Advice { .. }))
        }
        Fact::Limit(..) | Fact::AsNeeded(_) | Fact::Length { is_bare: false, .. } | Fact::Until(_) => true,
        _ => placed.is_timing(),
    };
    if !facts.iter().any(says_something) {
        return decline(0..text.trim_end().len(), "this gives no dosage");
    }
    // After unlisted words, a time may be that of something else: "for a blood test every Monday".
    let open = facts.iter().position(|placed| placed.fact == Fact::Words { is_open: true }).unwrap_or(facts.len());
    let is_limit = |placed: &Placed| matches!(placed.fact, Fact::Frequency(Extent::UpTo(_), _));
    let is_dated = |placed: &Placed| {
        matches!(placed.fact, Fact::From(_) | Fact::Until(_) | Fact::Days(..) | Fact::Length { is_bare: true, .. })
    };
    match facts[open..]
        .iter()
        .find(|placed| (placed.is_dose() || placed.is_timing() || is_dated(placed)) && !is_limit(placed))
    {
        Some(placed) => placed.decline("this may belong to the words before it"),
        None => Ok(()),
    }
}

fn once_that_day(component: &mut Component) {
    if component.dose.is_some() && component.timing == Timing::default() && !component.directions.as_needed.is_yes() {
        component.timing = Timing::every(1, Span::DAY);
    }
}

/// Splits at "then", and before numbered days or a pause.
fn split<'a>(facts: &[&'a Placed]) -> Vec<Vec<&'a Placed>> {
    let mut steps: Vec<Vec<&Placed>> = vec![Vec::new()];
    for (index, placed) in facts.iter().enumerate() {
        let Some(step) = steps.last_mut() else { break };
        let begins = match placed.fact {
            Fact::Then => {
                facts[index + 1..].iter().find(|next| !next.is_separator()).is_none_or(|next| next.fact != Fact::Repeat)
            }
            Fact::Days(..) => step.iter().any(|earlier| matches!(earlier.fact, Fact::Days(..))),
            Fact::Pause(_) => step.iter().any(|earlier| earlier.is_dose() || earlier.is_timing()),
            _ => false,
        };
        if begins {
            while step.pop_if(|last| last.is_separator()).is_some() {}
            steps.push(vec![placed]);
        } else {
            step.push(placed);
        }
    }
    steps
}

fn steps(facts: &[&Placed], text: &str, repeats: bool) -> Read<Vec<Step>> {
    let parts = split(facts);
    let (mut steps, mut next_day): (Vec<Step>, _) = (Vec::new(), Some(1));
    for (number, facts) in parts.iter().enumerate() {
        let Some(first) = facts.first() else { return parts[1][0].decline("nothing stands before this") };
        let (is_first, is_last) = (number == 0, number + 1 == parts.len());
        let length = length(facts, next_day)?;
        next_day = next_day.zip(length.and_then(|length| length.exact()?.whole_days())).map(|(day, days)| day + days);
        let mut step = Step::default();
        step.length = length;
        for placed in facts {
            let is_misplaced = match placed.fact {
                Fact::From(_) => !is_first,
                // Before numbered days it is the end of the whole.
                Fact::Until(_) => {
                    let mut earlier = facts.iter().take_while(|own| own.at != placed.at);
                    let leads = is_first && length.is_some() && earlier.all(|own| !own.is_dose() && !own.is_timing());
                    !is_last && !leads
                }
                Fact::Repeat | Fact::Cycles(_) => !is_last || parts.len() == 1,
                // At the head of several steps, it may be meant for all.
                Fact::AsNeeded(_) => is_first && !is_last,
                _ => false,
            };
            if is_misplaced {
                return placed.decline("it is not clear to which of the steps this belongs");
            }
        }
        if let Some(pause) = facts.iter().find(|placed| matches!(placed.fact, Fact::Pause(_))) {
            let has_dosing = facts
                .iter()
                .any(|placed| placed.is_dose() || placed.is_timing() || matches!(placed.fact, Fact::AsNeeded(_)));
            if has_dosing || length.is_none() || parts.len() == 1 || (is_last && !repeats) {
                return pause.decline("it is not clear how long this pause is, or what follows it");
            }
            steps.push(step);
            continue;
        }
        step.components = intakes::components(facts, text)?;
        if length.is_some_and(|length| length.exact().and_then(|length| length.whole_days()) == Some(1)) {
            step.components.iter_mut().for_each(once_that_day);
        }
        if parts.len() > 1 {
            check_step(&step, steps.last(), is_last && !repeats).or_else(|cause| first.decline(cause))?;
        }
        steps.push(step);
    }
    Ok(steps)
}

/// A step takes nothing over from the one before it, so each must say as much.
fn check_step(step: &Step, before: Option<&Step>, may_go_on: bool) -> Result<(), &'static str> {
    let has_amount = |step: &Step| step.components.iter().any(|own| own.dose.is_some() || own.rate.is_some());
    let pattern = |component: &Component| component.timing.rhythm().pattern;
    let is_timed =
        |own: &Component| own.rate.is_some() || pattern(own) != Pattern::Unstated || own.directions.as_needed.is_yes();
    if !step.components.iter().all(is_timed) {
        return Err("this step does not say when");
    }
    if !may_go_on && step.length.is_none() && step.components.iter().any(|own| own.timing.count.is_none()) {
        return Err("this step has no end, and another follows it");
    }
    let Some(before) = before.filter(|before| !before.components.is_empty()) else { return Ok(()) };
    if has_amount(before) != has_amount(step) {
        return Err("only one of two steps gives an amount");
    }
    // The next step begins on the next day, which is wrong for "2 now, then 1 every 4 hours".
    let is_daily_at_most = |own: &Component| {
        own.timing.rhythm().per_cycle().is_some_and(|(intakes, cycle)| intakes == 1 && cycle.cmp_day().is_ge())
    };
    if before.length.is_none() && !(step.components.len() == 1 && step.components.iter().all(is_daily_at_most)) {
        return Err("it is not clear when this step begins");
    }
    Ok(())
}

fn length(facts: &[&Placed], first_day: Option<u64>) -> Read<Option<Extent<Span>>> {
    let mut length = None;
    let second_part = facts.iter().position(|placed| matches!(placed.fact, Fact::Semicolon | Fact::Also));
    let doses = |facts: &[&Placed]| facts.iter().any(|placed| placed.is_dose());
    let has_parts = second_part.is_some_and(|at| doses(&facts[..at]) && doses(&facts[at..]));
    for (index, placed) in facts.iter().enumerate() {
        let span = match placed.fact {
            Fact::Length { is_bare: true, .. } if !facts.iter().any(|other| other.is_timing()) => {
                return placed.decline("this may be a length or an interval");
            }
            Fact::Length { span, .. } | Fact::Pause(Some(span)) => span,
            Fact::Days(first, _) if Some(first) != first_day => {
                return placed.decline("these days do not follow those before them");
            }
            Fact::Days(first, Some(last)) => Extent::Exactly(Span::new(last + 1 - first, TimeUnit::Day)),
            Fact::From(_) | Fact::Until(_) if has_parts && doses(&facts[..index]) => {
                return placed.decline("it is not clear to which of the doses this belongs");
            }
            _ => continue,
        };
        if has_parts && doses(&facts[..index]) {
            return placed.decline("it is not clear to which of the doses this belongs");
        }
        once(&mut length, span, placed)?;
    }
    Ok(length)
}

/// "1 tablet on one day and ½ on the next"
fn alternating(facts: &[&Placed], text: &str) -> Read<Vec<Step>> {
    let unclear = || {
        let marker = facts.iter().find(|placed| matches!(placed.fact, Fact::Alternating | Fact::NextDay));
        decline(marker.map_or(0..0, |placed| placed.at.clone()), "it is not clear what takes turns")
    };
    let positions =
        |wanted: fn(&Placed) -> bool| (0..facts.len()).filter(|index| wanted(facts[*index])).collect::<Vec<_>>();
    let is_other = |placed: &&Placed| {
        use Fact::*;
        matches!(
            placed.fact,
            Then | Days(..)
                | Length { .. }
                | Pause(_)
                | Repeat
                | Cycles(_)
                | AsNeeded(_)
                | Weekdays(_)
                | Count(_)
                | Limit(..)
        )
    };
    let (&[first, second], &[_]) =
        (&positions(Placed::is_dose)[..], &positions(|placed| placed.fact == Fact::Alternating)[..])
    else {
        return unclear();
    };
    let between = (first..second).rfind(|index| facts[*index].is_separator());
    let Some(between) =
        between.filter(|_| positions(|placed| placed.fact == Fact::NextDay).len() == 2 && !facts.iter().any(is_other))
    else {
        return unclear();
    };
    let mut steps = Vec::new();
    for side in [&facts[..between], &facts[between + 1..]] {
        let mut components = intakes::components(side, text)?;
        components.iter_mut().for_each(once_that_day);
        if components.iter().any(|own| own.timing.rhythm().per_cycle().is_none_or(|(_, cycle)| cycle.cmp_day().is_ne()))
        {
            return unclear();
        }
        steps.push(Step::new(components).lasting(Span::DAY));
    }
    let slots = |step: &Step| step.components.iter().any(|own| !own.timing.rhythm().slots.is_empty());
    if slots(&steps[0]) == slots(&steps[1]) { Ok(steps) } else { unclear() }
}

/// In "2 tablets in the morning and 1 at night", the 1 is a tablet too.
fn share_unit(regimen: &mut Regimen, facts: &[Placed]) {
    let is_piece = |unit: &&Unit| unit.measure.is_some_and(|measure| measure.is_counted() && measure != Measure::Dose);
    let mut units = facts.iter().filter_map(|placed| match &placed.fact {
        Fact::Dose(dose) => dose.unit.as_ref(),
        Fact::Scheme(_, unit) => unit.as_ref(),
        Fact::Limit(most, _) => most.unit.as_ref().filter(is_piece),
        _ => None,
    });
    // After "10 mg in the morning", a bare 1 may be a tablet.
    if let Some(first) = units.next().filter(is_piece)
        && units.all(|other| other == first)
    {
        regimen.assume_unit(first);
    }
}

fn check_eyes(regimen: &Regimen, site: Option<Site>, facts: &[Placed]) -> Read<()> {
    let Some(od) = facts.iter().find(|placed| placed.fact == Fact::NotForEyes) else { return Ok(()) };
    let Directions { route, method, .. } = &regimen.directions;
    let is_drop = |placed: &Placed| matches!(&placed.fact, Fact::Dose(dose) if dose.unit.as_ref().is_some_and(|unit| unit.measure == Some(Measure::Drop)));
    let is_ocular = route.as_ref().and_then(|route| route.known).or(site.and_then(Site::route)) == Some(Route::Ocular);
    let is_instilled =
        method.as_ref().is_some_and(|method| method.known == Some(chmed_model::codes::Method::Instillation));
    if is_ocular || is_instilled || facts.iter().any(is_drop) {
        od.decline("with drops, this may be the right eye")
    } else {
        Ok(())
    }
}
