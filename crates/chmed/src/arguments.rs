//! The values of options as people type them, so that every front end reads them alike.

use chmed_model::{
    NaiveDate,
    codes::Measure,
    json::Value,
    rules::WRONG_TYPE,
    wire::{Node, Report},
};
use chrono::Datelike;

use crate::Assignment;

/// The longest schedule or supply: a hundred years.
pub const MAX_DAYS: u32 = 36_600;

/// A day, as `2026-01-31` or `31.01.2026`.
pub fn date(text: &str) -> Result<NaiveDate, String> {
    let text = text.trim();
    if text.contains('/') {
        return Err("a date with slashes is ambiguous, since countries put day and month in different orders; write 2026-01-31 or 31.01.2026".into());
    }
    let parsed = ["%Y-%m-%d", "%d.%m.%Y"].iter().find_map(|pattern| NaiveDate::parse_from_str(text, pattern).ok());
    parsed
        .filter(|date| (1000..=9000).contains(&Datelike::year(date)))
        .ok_or_else(|| "expected a date with a year of four digits, such as 2026-01-31 or 31.01.2026".into())
}

/// The code of a unit, perhaps after a medicament and `=`.
pub fn unit(text: &str) -> Result<String, &'static str> {
    Some(text.trim().to_owned())
        .filter(|code| !code.is_empty() && !code.ends_with('='))
        .ok_or("expected a unit such as Stk, tablet or mg")
}

/// `30`, `20 tablet` or `NAME=30`.
pub fn assignment(text: &str) -> Result<Assignment, String> {
    let (medicament, number) = text.rsplit_once('=').map_or((None, text), |(name, number)| (Some(name.trim()), number));
    let (number, word) = number.split_at(number.find(char::is_alphabetic).filter(|at| *at > 0).unwrap_or(number.len()));
    let unit = match word.trim() {
        "" => None,
        word => Some(
            Measure::from_label(word)
                .ok_or("expected a number such as 30 or 0.5, perhaps with a unit such as tablet or ml")?,
        ),
    };
    let number = if unit.is_some() { number.trim() } else { number };
    let report = Report::default();
    let amount = Node::new(&number.into(), "", &report).amount();
    let cause =
        || report.finish().iter().rfind(|found| found.rule() != &WRONG_TYPE).map(|found| found.message().to_owned());
    let amount = amount.ok_or_else(|| cause().unwrap_or_else(|| "expected a number such as 30 or 0.5".into()))?;
    let mut assignment = Assignment::new(medicament, amount);
    assignment.unit = unit.map(Into::into);
    Ok(assignment)
}

/// Like [`assignment`], and more than 0.
pub fn pack_size(text: &str) -> Result<Assignment, String> {
    Some(assignment(text)?).filter(|size| !size.amount.is_zero()).ok_or_else(|| "a pack holds more than 0".into())
}

/// A plain value is given as a string; the reader makes a number or a boolean of it where one belongs.
pub fn setting(text: &str) -> Result<(String, Value), String> {
    let (pointer, value) = text
        .split_once('=')
        .filter(|(pointer, _)| pointer.starts_with('/'))
        .ok_or("expected a pointer and a value, such as /patient/lng=de")?;
    let value =
        if value.starts_with(['{', '[']) { value.parse().map_err(|error| format!("{error}"))? } else { value.into() };
    Ok((pointer.to_owned(), value))
}
