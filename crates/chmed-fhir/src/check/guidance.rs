//! The advice of the NHS dose syntax guide.

use chmed_model::{
    codes::{Advice, Meal},
    regimen::{Aspect, Component, Days},
    wire::Report,
};

use crate::{read::Entry, rules};

pub fn check(entries: &[Entry], is_chmed: bool, report: &Report) {
    let last = entries.iter().filter_map(|entry| entry.sequence).max();
    for Entry { sequence, component, .. } in entries {
        let flag = |aspect, rule, message: &str| report.add(component.origin.flag(aspect, rule, message));
        let Component { timing, directions, .. } = component;
        if last.is_some() && sequence.is_none() {
            flag(
                Aspect::Whole,
                &rules::SEQUENCE_MIXED,
                "this entry has no `sequence`, and is read as running beside every step",
            );
        }
        if component.limits.per_lifetime.is_some() && sequence.is_some() && *sequence < last {
            flag(Aspect::LimitPerLifetime, &rules::LIFETIME_NOT_LAST, "the lifetime maximum is not in the last step");
        }
        let advice_words = directions.advice.iter().flat_map(|advice| advice.text.iter().chain(&advice.displays));
        let mut words = advice_words.chain(&directions.instruction).chain(&component.text);
        let is_as_directed =
            |words: &String| words.as_bytes().windows(11).any(|part| part.eq_ignore_ascii_case(b"as directed"));
        if words.any(is_as_directed) || directions.advice.iter().any(|advice| advice.known == Some(Advice::AsDirected))
        {
            flag(Aspect::Whole, &rules::AS_DIRECTED, "\"as directed\" does not say what the directions are");
        }
        if is_chmed {
            continue;
        }
        if timing.count.is_some() && matches!(timing.days, Days::OfWeek(_)) {
            flag(Aspect::Count, &rules::COUNT_WITH_DAYS, "`count` is the number of doses in all, not per week");
        }
        if timing.code.is_some() && timing.frequency.is_none() && timing.period.is_none() {
            flag(Aspect::Code, &rules::TIMING_CODE, "the timing is given only as a code");
        }
        let is_meal = |advice| {
            matches!(advice, Advice::WithOrAfterFood | Advice::Meal(Meal::Before | Meal::During | Meal::After))
        };
        if timing.times.is_empty() && directions.advice.iter().any(|advice| advice.known.is_some_and(is_meal)) {
            flag(Aspect::Advice, &rules::MEAL_AS_INSTRUCTION, "this relation to a meal can be a `when` code");
        }
        if directions.advice.iter().any(|advice| advice.code.is_none() && advice.known.is_none()) {
            flag(Aspect::Advice, &rules::FREE_TEXT_INSTRUCTION, "an additional instruction has no code");
        }
        if directions.instruction.is_some() {
            flag(Aspect::Whole, &rules::FREE_TEXT_INSTRUCTION, "`patientInstruction` is free text");
        }
    }
}
