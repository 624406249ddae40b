//! Reads a posology and its detail. All fields are read before any is missed, so that one run finds everything.

use std::num::NonZeroU32;

use super::{
    Cyclic, Daily, Detail, DetailKind, Duration, FreeText, Posology, Sequence, SequenceStep, Single, TimedDosage,
    TimedKind,
    codes::StepKind,
    read_dosage::{non_empty, timed_dosage},
};
use crate::{
    Period, TimeUnit,
    codes::{Meal, Measure, Method, Route},
    rules,
    wire::{Fields, Node, Wire, find_member, suggestion},
};

pub(super) fn posology(node: Node<'_>) -> Option<Posology> {
    let mut fields = Fields::of(node)?;
    let start = fields.optional("dtFrom", |node| node.date());
    let end = fields.optional("dtTo", |node| {
        let period = Period { start: start.clone(), end: Some(node.date()?) };
        if period.is_reversed() { node.fail(&rules::DATES_REVERSED, "`dtTo` is before `dtFrom`") } else { period.end }
    });
    let detail = fields.required("po", detail);
    let meal = fields.optional("relMeal", Meal::read);
    let in_reserve = fields.optional("inRes", bool::read);
    let unit = fields.optional("unit", unit);
    let instruction = fields.optional("appInstr", String::read);
    let route = fields.optional("roa", |node| open_code(node, "route", |code| Route::from_code(code).is_some()));
    let method = fields.optional("moa", |node| open_code(node, "method", |code| Method::from_code(code).is_some()));
    let extra = fields.finish();
    Some(Posology {
        bounds: Period { start, end },
        in_reserve,
        detail: detail?,
        meal,
        unit,
        instruction,
        route,
        method,
        extra,
    })
}

fn open_code(node: Node<'_>, what: &str, is_listed: impl Fn(&str) -> bool) -> Option<String> {
    let code = node.text()?;
    if !is_listed(code.trim()) {
        node.flag(&rules::UNLISTED_CODE, format!("\"{code}\" is not a listed {what}"));
    }
    Some(code.to_owned())
}

fn unit(node: Node<'_>) -> Option<String> {
    let code = node.text()?;
    if Measure::from_swiss_code(code).is_none() {
        let close = suggestion(code, Measure::ALL.iter().filter_map(|measure| measure.swiss_code()));
        let hint = close.map(|close| format!("; the closest is \"{close}\"")).unwrap_or_default();
        node.flag(&rules::UNLISTED_CODE, format!("\"{code}\" is not a listed unit and is printed as given{hint}"));
    }
    Some(code.to_owned())
}

pub(super) fn detail(node: Node<'_>) -> Option<Detail> {
    let mut fields = Fields::of(node)?;
    Some(match fields.required("t", DetailKind::read)? {
        DetailKind::Daily => {
            let doses = fields.required("ds", |node| {
                if let Some(found) = node.value.as_array().map(<[_]>::len).filter(|found| *found != 4) {
                    node.flag(&rules::DAILY_LENGTH, format!("expected 4 doses, found {found}"));
                }
                node.list(|node| node.amount())?.try_into().ok()
            });
            Detail::Daily(Daily { extra: fields.finish(), doses: doses? })
        }
        DetailKind::FreeText => {
            let text =
                match find_member(node.value, "text").filter(|text| text.value.is_blank() && !text.value.is_null()) {
                    Some(blank) => {
                        node.child(blank.key(), &blank.value).flag(&rules::EMPTY_TEXT, "the text is empty");
                        fields.optional("text", String::read)
                    }
                    None => fields.required("text", String::read),
                };
            Detail::FreeText(FreeText { extra: fields.finish(), text: text? })
        }
        DetailKind::Single => {
            let timed = fields.required("tdo", |node| {
                timed_dosage(node, &|kind, node| {
                    if !matches!(kind, TimedKind::DosageOnly | TimedKind::Times | TimedKind::DaySegments) {
                        node.flag(
                            &rules::TIMED_DOSAGE_NOT_ALLOWED,
                            format!("{} cannot stand in a Single", kind.name()),
                        );
                    }
                })
            });
            Detail::Single(Single { extra: fields.finish(), timed: timed? })
        }
        DetailKind::Cyclic => cyclic(fields)?,
        DetailKind::Sequence => {
            let steps = fields.required("sos", |node| non_empty(node, step));
            Detail::Sequence(Sequence { extra: fields.finish(), steps: steps? })
        }
    })
}

fn cyclic(mut fields: Fields<'_>) -> Option<Detail> {
    let unit = fields.required("cyDuU", TimeUnit::read);
    let count = fields.required("cyDu", positive);
    let timed: Option<TimedDosage> = fields.required("tdo", |node| {
        timed_dosage(node, &|kind, node| {
            let needed = match kind {
                TimedKind::WeekDays => TimeUnit::Week,
                TimedKind::DaysOfMonth => TimeUnit::Month,
                _ => return,
            };
            if let Some(unit) = unit.filter(|unit| *unit != needed) {
                let message = format!("{} needs a cycle in {}s, not in {}s", kind.name(), needed.name(), unit.name());
                node.flag(&rules::CYCLE_UNIT, message);
            }
        })
    });
    let per_cycle = fields.optional("tdpc", positive);
    let extra = fields.finish();
    Some(Detail::Cyclic(Cyclic { cycle: Duration { count: count?, unit: unit? }, timed: timed?, per_cycle, extra }))
}

fn step(node: Node<'_>) -> Option<SequenceStep> {
    let mut fields = Fields::of(node)?;
    let kind = fields.required("t", StepKind::read);
    let length = duration(&mut fields, "du", "duU");
    let detail = match kind? {
        StepKind::Pause => Some(None),
        StepKind::Posology => fields
            .required("po", |node| match detail(node)? {
                Detail::Sequence(_) => node.fail(&rules::NESTED_SEQUENCE, "a Sequence cannot be a step of a Sequence"),
                detail => Some(detail),
            })
            .map(Some),
    };
    Some(SequenceStep { extra: fields.finish(), length: length?, detail: detail? })
}

fn positive(node: Node<'_>) -> Option<NonZeroU32> {
    node.at_least(1, &rules::NOT_POSITIVE).and_then(NonZeroU32::new)
}

pub(super) fn duration(fields: &mut Fields<'_>, count: &'static str, unit: &'static str) -> Option<Duration> {
    let (count, unit) = (fields.required(count, positive), fields.required(unit, TimeUnit::read));
    Some(Duration { count: count?, unit: unit? })
}
