//! A schedule in words and cells, to be drawn as a pill box: days across, and medicaments and times down.

use std::collections::{BTreeMap, BTreeSet, btree_map::Entry};

use chmed_model::{
    Dosing, Extent, Item, NaiveDate, Standing,
    regimen::{Component, Quantity, Slot},
};
use chmed_schedule::Intake;
use chmed_text::{Label, Language, Renderer, TextError};
use chrono::Datelike;

use super::Schedule;
use crate::Error;

type Said<T = String> = Result<T, TextError>;

/// All of a schedule. Show the lists too: they hold what no cell can say.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PillBox {
    /// Seven days each, and the last perhaps fewer.
    pub weeks: Vec<Week>,
    /// The instructions that go with the cells, and what is not on the calendar. An empty list is left out.
    pub lists: Vec<List>,
}

/// One table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Week {
    /// Its first and last day, in words.
    pub title: String,
    /// Each day, with the short name of its weekday.
    pub days: Vec<(NaiveDate, String)>,
    /// Those with an intake on these days.
    pub medicaments: Vec<Medicament>,
}

/// The rows of one medicament.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Medicament {
    /// `None` for a dosage that came alone.
    pub name: Option<String>,
    /// Whether a doubt marks it.
    pub is_doubtful: bool,
    /// In the order of the day.
    pub rows: Vec<Row>,
}

/// One time of day.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    /// The time and the unit, in words.
    pub label: String,
    /// The amounts for each day of the week, such as `½` or `3× 1`.
    pub cells: Vec<Vec<String>>,
}

/// Sentences under a heading.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct List {
    /// The heading.
    pub title: String,
    /// One for each item, with a line for each step.
    pub entries: Vec<String>,
}

impl Schedule<'_> {
    /// The intakes as a table for each week.
    pub fn pill_box(&self, language: Option<Language>) -> Result<PillBox, Error> {
        let renderer = self.document.renderer(language)?;
        let intakes = self.intakes();
        let dates: Vec<_> = self.window().dates().collect();
        let (mut weeks, mut rest) = (Vec::new(), &intakes[..]);
        for week in dates.chunks(7) {
            let (own, later) = rest.split_at(rest.partition_point(|(_, intake)| week.contains(&intake.date)));
            rest = later;
            let (first, last) = (renderer.date(&week[0].into())?, renderer.date(&week[week.len() - 1].into())?);
            let day = |date: &NaiveDate| Ok((*date, renderer.weekday(date.weekday())?));
            weeks.push(Week {
                title: format!("{first} – {last}"),
                days: week.iter().map(day).collect::<Said<_>>()?,
                medicaments: medicaments(self.items(), own, week, &renderer)?,
            });
        }
        Ok(PillBox { weeks, lists: self.lists(&intakes, &renderer)? })
    }

    /// An item with no intake in the window is named too, so that nothing seems to have been stopped.
    fn lists(&self, intakes: &[(usize, Intake<'_>)], renderer: &Renderer) -> Said<Vec<List>> {
        let shown: BTreeSet<_> =
            intakes.iter().filter(|(_, intake)| fits_a_cell(intake)).map(|(index, _)| *index).collect();
        let unscheduled: BTreeSet<_> = self.unscheduled().iter().map(|(index, _)| *index).collect();
        let in_grid: BTreeSet<_> = intakes.iter().map(|(index, _)| *index).collect();
        let mut instructions = List { title: renderer.label(Label::Instructions)?, entries: Vec::new() };
        let mut others = List { title: renderer.label(Label::Unscheduled)?, entries: Vec::new() };
        for (index, (item, context)) in self.items().iter().zip(self.contexts()).enumerate() {
            let is_all_in_cells = shown.contains(&index) && !unscheduled.contains(&index) && item.doubts.is_empty();
            if is_all_in_cells || item.standing == Standing::Superseded {
                continue;
            }
            let mut entry = String::new();
            if item.product.label().is_some() {
                entry = renderer.label(Label::Named { name: &renderer.item_name(item)?, value: "" })?;
            }
            entry += &match &item.dosing {
                Dosing::Sound(regimen) => renderer.lines(regimen, context)?.join("\n"),
                Dosing::Absent => renderer.label(Label::NoDosage)?,
                Dosing::Broken => renderer.label(Label::Broken)?,
            };
            if !item.doubts.is_empty() {
                entry += &format!("\n{}", renderer.label(Label::Check)?);
            }
            let is_scheduled = in_grid.contains(&index) && !unscheduled.contains(&index);
            if is_scheduled { &mut instructions } else { &mut others }.entries.push(entry);
        }
        Ok([instructions, others].into_iter().filter(|list| !list.entries.is_empty()).collect())
    }
}

fn fits_a_cell(intake: &Intake<'_>) -> bool {
    let Component { duration, rate, timing, directions, .. } = intake.component;
    let has_more_timing = timing.offset.is_some()
        || timing.events.iter().any(|event| event.is_any_meal())
        || !directions.advice.is_empty();
    intake.until.is_none() && duration.is_none() && rate.is_none() && !has_more_timing
}

fn medicaments(
    items: &[Item],
    intakes: &[(usize, Intake<'_>)],
    week: &[NaiveDate],
    renderer: &Renderer,
) -> Said<Vec<Medicament>> {
    let mut by_group = BTreeMap::new();
    for (index, intake) in intakes {
        let (item, amount) = (&items[*index], intake.amount());
        let unit = amount.as_ref().and_then(|amount| amount.last().unit.as_ref());
        let mut timeless = *intake;
        timeless.date = week[0];
        let (_, is_doubtful, rows) = by_group.entry(item.group).or_insert_with(|| (item, false, BTreeMap::new()));
        *is_doubtful |= !item.doubts.is_empty();
        let row = match rows.entry((timeless.order(), intake.until, unit.map(ToString::to_string))) {
            Entry::Occupied(row) => row.into_mut(),
            Entry::Vacant(slot) => {
                let mut label = when(intake.slot, intake.until, renderer)?;
                if let Some(unit) = unit {
                    label += &format!(" ({})", renderer.unit(unit)?);
                }
                slot.insert(Row { label, cells: vec![Vec::new(); week.len()] })
            }
        };
        if let Some(day) = week.iter().position(|date| *date == intake.date) {
            row.cells[day].push(amount.as_ref().map_or("•".to_owned(), |amount| figure(amount, renderer)));
        }
    }
    let mut medicaments = Vec::new();
    for (item, is_doubtful, rows) in by_group.into_values() {
        let mut rows: Vec<Row> = rows.into_values().collect();
        for cell in rows.iter_mut().flat_map(|row| &mut row.cells) {
            *cell = cell.chunk_by(|a, b| a == b).map(counted).collect();
        }
        let name = item.product.label().map(|_| renderer.item_name(item)).transpose()?;
        medicaments.push(Medicament { name, is_doubtful, rows });
    }
    Ok(medicaments)
}

fn counted(equal: &[String]) -> String {
    if equal.len() > 1 { format!("{}× {}", equal.len(), equal[0]) } else { equal.concat() }
}

fn figure(amount: &Extent<Quantity>, renderer: &Renderer) -> String {
    let unit = amount.last().unit.as_ref();
    let end = |end: &Quantity| end.in_unit_of(amount.last()).map_or("?".to_owned(), |end| renderer.amount(end, unit));
    match (amount.exact(), amount.low().map(end), amount.high().map(end)) {
        (Some(exact), ..) => end(exact),
        (_, Some(low), Some(high)) => format!("{low}–{high}"),
        (_, Some(low), None) => format!("≥{low}"),
        (_, None, high) => format!("≤{}", high.unwrap_or_default()),
    }
}

fn when(slot: Option<Slot>, until: Option<NaiveDate>, renderer: &Renderer) -> Said {
    let choice = until.map(|until| renderer.label(Label::DayOfChoice { date: &renderer.date(&until.into())? }));
    let parts = slot.map(|slot| renderer.slot(slot)).into_iter().chain(choice).collect::<Said<Vec<_>>>()?;
    if parts.is_empty() { renderer.label(Label::AnyTime) } else { Ok(parts.join(", ")) }
}
