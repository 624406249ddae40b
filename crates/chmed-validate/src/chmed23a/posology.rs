//! Posologies that are valid, but likely not what was meant.

use std::{collections::BTreeSet, fmt::Display};

use chmed_model::{
    Diagnostic, Span,
    chmed23a::{Application, Cyclic, Detail, Posology, TimedDosage},
    json::Value,
    wire::{Entry, Node, Report, Wire, find_member},
};

use crate::rules;

pub(super) fn entries(entries: &[Entry<Posology>], path: &dyn Display, found: &mut Vec<Diagnostic>) {
    for (index, entry) in entries.iter().enumerate() {
        match entry {
            Entry::Sound(posology) => detail(&posology.detail, &format_args!("{path}/{index}/po"), found),
            Entry::Broken(value) => remains(value, &format!("{path}/{index}"), found),
        }
    }
}

/// Checks the sound parts of a broken object, so that one run gives all findings.
pub(super) fn remains(value: &Value, path: &str, found: &mut Vec<Diagnostic>) {
    let member = |key| find_member(value, key).map(|member| (&member.value, format!("{path}/{key}")));
    if let Some((value, path)) = member("po") {
        match Detail::read(Node::new(value, "", &Report::default())) {
            Some(sound) => detail(&sound, &path, found),
            None => remains(value, &path, found),
        }
    }
    if let Some((value, path)) = member("tdo") {
        match TimedDosage::read(Node::new(value, "", &Report::default())) {
            Some(sound) => timed(&sound, &path, found),
            None => remains(value, &path, found),
        }
    }
    if let Some((steps, path)) = member("sos") {
        for (index, step) in steps.items().iter().enumerate() {
            remains(step, &format!("{path}/{index}"), found);
        }
    }
}

pub(super) fn detail(detail: &Detail, path: &dyn Display, found: &mut Vec<Diagnostic>) {
    let mut flag = |key, rule, message: &str| found.push(Diagnostic::new(rule, format!("{path}/{key}"), message));
    match detail {
        Detail::Daily(daily) if daily.doses.iter().all(|dose| dose.is_zero()) => {
            flag("ds", &rules::ALL_DOSES_ZERO, "all four doses are 0")
        }
        Detail::Single(single) if intakes(&single.timed) > 1 => {
            flag("tdo", &rules::SINGLE_WITH_SEVERAL, &format!("this Single has {} intakes", intakes(&single.timed)));
        }
        Detail::Cyclic(cycle) => cyclic(cycle, path, found),
        Detail::Sequence(sequence) => {
            if sequence.steps.iter().all(|step| step.detail.is_none()) {
                flag("sos", &rules::ALL_DOSES_ZERO, "this Sequence has only pauses");
            }
            for (index, step) in sequence.steps.iter().enumerate() {
                if let Some(inner) = &step.detail {
                    self::detail(inner, &format_args!("{path}/sos/{index}/po"), found);
                }
            }
        }
        _ => {}
    }
    if let Some(inner) = detail.timed() {
        timed(inner, &format_args!("{path}/tdo"), found);
    }
}

fn intakes(timed: &TimedDosage) -> usize {
    match timed {
        TimedDosage::Times { applications, .. } => applications.len(),
        TimedDosage::DaySegments { applications, .. } => applications.len(),
        _ => 1,
    }
}

fn cyclic(cyclic: &Cyclic, path: &dyn Display, found: &mut Vec<Diagnostic>) {
    let times = cyclic.per_cycle.map_or(1, |times| times.get());
    let cycle = Span::from(cyclic.cycle);
    match &cyclic.timed {
        TimedDosage::WeekDays { .. } | TimedDosage::DaysOfMonth { .. } if times > 1 => {
            let message = format!("`tdpc` {times} repeats each of the named days {times} times in a cycle");
            found.push(Diagnostic::new(&rules::TDPC_WITH_DAYS, format!("{path}/tdpc"), message));
        }
        TimedDosage::Interval { min_gap, .. } => {
            let gap = Span::from(*min_gap);
            if gap.nominal_seconds().checked_mul(times).is_none_or(|needed| needed > cycle.nominal_seconds()) {
                let message = format!("{times} × {gap} does not fit into a cycle of {cycle}");
                found.push(Diagnostic::new(&rules::INTERVAL_TOO_LONG, format!("{path}/tdo/miDu"), message));
            }
        }
        _ => {}
    }
}

pub(super) fn timed(timed: &TimedDosage, path: &dyn Display, found: &mut Vec<Diagnostic>) {
    let mut flag = |list, key, index, what| {
        let message = format!("this {what} is already in the list");
        found.push(Diagnostic::new(&rules::TIME_TWICE, format!("{path}/{list}/{index}/{key}"), message));
    };
    match timed {
        TimedDosage::Times { applications, .. } => {
            repeats(applications).for_each(|index| flag("ts", "dt", index, "time"))
        }
        TimedDosage::DaySegments { applications, .. } => {
            repeats(applications).for_each(|index| flag("ss", "s", index, "day segment"))
        }
        TimedDosage::WeekDays { timed, .. } | TimedDosage::DaysOfMonth { timed, .. } => {
            self::timed(timed, &format_args!("{path}/tdo"), found)
        }
        _ => {}
    }
}

fn repeats<At: Copy + Ord>(applications: &[Application<At>]) -> impl Iterator<Item = usize> {
    let mut seen = BTreeSet::new();
    (0..applications.len()).filter(move |index| !seen.insert(applications[*index].at))
}
