//! Reads timed dosages, applications and dosages.

use super::{Application, Dosage, TimedDosage, TimedKind, codes::DosageKind, read_posology::duration};
use crate::{
    Amount, DayOfMonth, TimeOfDay, Weekday,
    codes::DaySegment,
    rules,
    wire::{Fields, Node, Wire},
};

/// `check_kind` reports a type that the parent does not allow, even if the rest cannot be read.
pub(super) fn timed_dosage(node: Node<'_>, check_kind: &dyn Fn(TimedKind, Node<'_>)) -> Option<TimedDosage> {
    let mut fields = Fields::of(node)?;
    let kind = fields.required("t", TimedKind::read)?;
    check_kind(kind, node);
    Some(match kind {
        TimedKind::DosageOnly => {
            let dosage = fields.required("do", dosage);
            TimedDosage::DosageOnly { extra: fields.finish(), dosage: dosage? }
        }
        TimedKind::Times => {
            let read = fields.required("ts", |node| non_empty(node, |node| application(node, "dt", time_of_day)));
            TimedDosage::Times { extra: fields.finish(), applications: read? }
        }
        TimedKind::DaySegments => {
            let read = fields.required("ss", |node| non_empty(node, |node| application(node, "s", DaySegment::read)));
            TimedDosage::DaySegments { extra: fields.finish(), applications: read? }
        }
        TimedKind::WeekDays => {
            let days = fields.required("wds", |node| distinct_days(node, Weekday::read));
            let timed = fields.required("tdo", within_days);
            TimedDosage::WeekDays { extra: fields.finish(), days: days?, timed: timed? }
        }
        TimedKind::DaysOfMonth => {
            let days = fields.required("doms", |node| distinct_days(node, day_of_month));
            let timed = fields.required("tdo", within_days);
            TimedDosage::DaysOfMonth { extra: fields.finish(), days: days?, timed: timed? }
        }
        TimedKind::Interval => {
            let (dosage, min_gap) = (fields.required("do", dosage), duration(&mut fields, "miDu", "miDuU"));
            TimedDosage::Interval { extra: fields.finish(), dosage: dosage?, min_gap: min_gap? }
        }
    })
}

fn within_days(node: Node<'_>) -> Option<Box<TimedDosage>> {
    let check = |kind: TimedKind, node: Node<'_>| match kind {
        TimedKind::Interval => {
            node.flag(&rules::INTERVAL_IN_DAYS, "an Interval inside named days is not allowed everywhere")
        }
        TimedKind::WeekDays | TimedKind::DaysOfMonth => {
            node.flag(&rules::TIMED_DOSAGE_NOT_ALLOWED, format!("{} cannot stand inside named days", kind.name()));
        }
        _ => {}
    };
    timed_dosage(node, &check).map(Box::new)
}

pub(super) fn non_empty<T>(node: Node<'_>, read: impl FnMut(Node<'_>) -> Option<T>) -> Option<Vec<T>> {
    let items = node.list(read)?;
    if items.is_empty() { node.fail(&rules::EMPTY_LIST, "this list needs at least one entry") } else { Some(items) }
}

fn distinct_days<Day: Copy + PartialEq>(node: Node<'_>, read: fn(Node<'_>) -> Option<Day>) -> Option<Vec<Day>> {
    let mut seen = Vec::new();
    non_empty(node, |node| {
        let day = read(node)?;
        if seen.contains(&day) {
            return node.fail(&rules::DAY_TWICE, "this day is already in the list");
        }
        seen.push(day);
        Some(day)
    })
}

fn day_of_month(node: Node<'_>) -> Option<DayOfMonth> {
    let number = node.integer()?;
    let day = u32::try_from(number).ok().filter(|day| *day <= 28).and_then(DayOfMonth::new);
    day.or_else(|| node.fail(&rules::DAY_OF_MONTH, format!("expected a day from 1 to 28, found {number}")))
}

fn time_of_day(node: Node<'_>) -> Option<TimeOfDay> {
    let Some(text) = node.value.as_str() else { return node.wrong_type("a time in quotes") };
    text.trim().parse().map_err(|error| node.flag(&rules::INVALID_TIME, format!("{error}, found \"{text}\""))).ok()
}

fn application<At>(node: Node<'_>, key: &'static str, read: fn(Node<'_>) -> Option<At>) -> Option<Application<At>> {
    let mut fields = Fields::of(node)?;
    let (at, dosage) = (fields.required(key, read), fields.required("do", dosage));
    Some(Application { extra: fields.finish(), at: at?, dosage: dosage? })
}

pub(super) fn dosage(node: Node<'_>) -> Option<Dosage> {
    let mut fields = Fields::of(node)?;
    Some(match fields.required("t", DosageKind::read)? {
        DosageKind::Simple => {
            let amount = fields.required("a", above_zero);
            Dosage::Simple { extra: fields.finish(), amount: amount? }
        }
        DosageKind::FromTo => {
            let from = fields.required("aFrom", Amount::read);
            let to = fields.required("aTo", |node| above(node, "aFrom", from));
            let over = duration(&mut fields, "du", "duU");
            Dosage::FromTo { extra: fields.finish(), from: from?, to: to?, over: over? }
        }
        DosageKind::Range => {
            let min = fields.required("aMin", above_zero);
            let max = fields.required("aMax", |node| above(node, "aMin", min));
            Dosage::Range { extra: fields.finish(), min: min?, max: max? }
        }
    })
}

fn above_zero(node: Node<'_>) -> Option<Amount> {
    let amount = node.amount()?;
    if amount.is_zero() { node.fail(&rules::AMOUNT_ZERO, "this amount must be greater than 0") } else { Some(amount) }
}

fn above(node: Node<'_>, key: &str, first: Option<Amount>) -> Option<Amount> {
    let amount = node.amount()?;
    match first.filter(|first| amount <= *first) {
        Some(first) => {
            node.fail(&rules::AMOUNTS_NOT_RISING, format!("{amount} is not greater than `{key}`, which is {first}"))
        }
        None => Some(amount),
    }
}
