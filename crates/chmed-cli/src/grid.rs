//! The schedule as a pill box: a table for each week, with days across and medicaments and times down.

use std::collections::{BTreeMap, BTreeSet};

use chmed::{
    Schedule,
    calendar::Intake,
    model::{
        Dosing, Item, NaiveDate, Standing,
        regimen::{Component, Quantity, Slot},
    },
    text::{Label, Renderer, TextError},
};
use chrono::Datelike;
use comfy_table::{CellAlignment, ColumnConstraint, ContentArrangement, Table, presets};

type Said<T = String> = Result<T, TextError>;

pub fn draw(schedule: &Schedule<'_>, renderer: &Renderer, width: u16) -> Said {
    let (items, intakes) = (schedule.items(), schedule.intakes());
    let mut blocks = Vec::new();
    let dates: Vec<_> = schedule.window().dates().collect();
    let mut rest = &intakes[..];
    for week in dates.chunks(7) {
        let (own, later) = rest.split_at(rest.partition_point(|(_, intake)| week.contains(&intake.date)));
        rest = later;
        let title = format!("{} – {}", renderer.date(&week[0].into())?, renderer.date(&week[week.len() - 1].into())?);
        let body =
            if own.is_empty() { renderer.label(Label::NoIntakes)? } else { table(items, own, week, renderer, width)? };
        blocks.push(format!("{title}\n{body}\n"));
    }

    // An item with no intake in the window is named too, so that nothing seems to have been stopped.
    let is_plain = |intake: &Intake<'_>| {
        let Component { duration, rate, timing, directions, .. } = intake.component;
        let has_more_timing = timing.offset.is_some()
            || timing.events.iter().any(|event| event.is_any_meal())
            || !directions.advice.is_empty();
        intake.until.is_none() && duration.is_none() && rate.is_none() && !has_more_timing
    };
    let shown: BTreeSet<_> = intakes.iter().filter(|(_, intake)| is_plain(intake)).map(|(index, _)| *index).collect();
    let unscheduled: BTreeSet<_> = schedule.unscheduled().iter().map(|(index, _)| *index).collect();
    let in_grid: BTreeSet<_> = intakes.iter().map(|(index, _)| *index).collect();
    let contexts = schedule.contexts();
    let mut lists = [(Label::Instructions, Vec::new()), (Label::Unscheduled, Vec::new())];
    for (index, item) in items.iter().enumerate().filter(|(_, item)| item.standing != Standing::Superseded) {
        if shown.contains(&index) && !unscheduled.contains(&index) && item.doubts.is_empty() {
            continue;
        }
        let value = match &item.dosing {
            Dosing::Sound(regimen) => renderer.lines(regimen, contexts[index])?.join("\n"),
            Dosing::Absent => renderer.label(Label::NoDosage)?,
            Dosing::Broken => renderer.label(Label::Broken)?,
        };
        let value = if item.doubts.is_empty() { value } else { format!("{value}\n{}", renderer.label(Label::Check)?) };
        let line = if item.product.label().is_some() {
            renderer.label(Label::Named { name: &renderer.item_name(item)?, value: "" })? + &value
        } else {
            value
        };
        lists[usize::from(unscheduled.contains(&index) || !in_grid.contains(&index))].1.push(line);
    }
    for (title, lines) in lists.iter().filter(|(_, lines)| !lines.is_empty()) {
        let mut list = Table::new();
        list.load_style(presets::NOTHING)
            .set_content_arrangement(ContentArrangement::Dynamic)
            .set_width(width)
            .add_rows(lines.iter().map(|line| ["•", line]));
        for column in list.column_iter_mut() {
            column.set_padding((1, 0));
        }
        blocks.push(format!("{}\n{}\n", renderer.label(*title)?, list.trim_fmt()));
    }
    Ok(blocks.join("\n"))
}

/// The amounts of one medicament at one time of day, by date.
struct Row {
    label: String,
    cells: BTreeMap<NaiveDate, Vec<(String, u64)>>,
}

fn table(items: &[Item], intakes: &[(usize, Intake<'_>)], week: &[NaiveDate], renderer: &Renderer, width: u16) -> Said {
    let mut medicaments = BTreeMap::new();
    for (index, intake) in intakes {
        let amount = intake.amount();
        let unit = amount.as_ref().and_then(|amount| amount.last().unit.as_ref());
        let mut timeless = *intake;
        timeless.date = week[0];
        let item = &items[*index];
        let (_, is_doubtful, rows) = medicaments.entry(item.group).or_insert_with(|| (item, false, BTreeMap::new()));
        *is_doubtful |= !item.doubts.is_empty();
        let row = match rows.entry((timeless.order(), intake.until, unit.map(ToString::to_string))) {
            std::collections::btree_map::Entry::Occupied(row) => row.into_mut(),
            std::collections::btree_map::Entry::Vacant(slot) => {
                let unit = unit.map(|unit| renderer.unit(unit)).transpose()?.map(|unit| format!(" ({unit})"));
                slot.insert(Row {
                    label: when(intake.slot, intake.until, renderer)? + &unit.unwrap_or_default(),
                    cells: BTreeMap::new(),
                })
            }
        };
        let text = amount.as_ref().map_or("•".to_owned(), |amount| {
            let end =
                |end: &Quantity| end.in_unit_of(amount.last()).map_or("?".to_owned(), |end| renderer.amount(end, unit));
            match (amount.exact(), amount.low().map(end), amount.high().map(end)) {
                (Some(exact), ..) => end(exact),
                (_, Some(low), Some(high)) => format!("{low}–{high}"),
                (_, Some(low), None) => format!("≥{low}"),
                (_, None, high) => format!("≤{}", high.unwrap_or_default()),
            }
        });
        let cell = row.cells.entry(intake.date).or_default();
        match cell.last_mut().filter(|(last, _)| *last == text) {
            Some((_, times)) => *times += 1,
            None => cell.push((text, 1)),
        }
    }

    let mut table = Table::new();
    table
        .load_style(presets::UTF8_FULL_CONDENSED)
        .set_content_arrangement(ContentArrangement::Dynamic)
        .set_width(width);
    let days = week.iter().map(|date| Ok(format!("{}\n{}", renderer.weekday(date.weekday())?, date.day())));
    table.set_header([Ok(String::new())].into_iter().chain(days).collect::<Said<Vec<_>>>()?);
    for (item, is_doubtful, rows) in medicaments.into_values() {
        let product = &item.product;
        if product.label().is_some() {
            let name = renderer.item_name(item)? + if is_doubtful { " (!)" } else { "" };
            table.add_row([name].into_iter().chain(week.iter().map(|_| String::new())));
        }
        for Row { label, cells } in rows.into_values() {
            let one =
                |(text, times): &(String, u64)| if *times > 1 { format!("{times}× {text}") } else { text.clone() };
            let cell = |date| {
                cells
                    .get(date)
                    .map_or("·".to_owned(), |amounts| amounts.iter().map(one).collect::<Vec<_>>().join("\n"))
            };
            table.add_row(
                [if product.label().is_some() { format!("› {label}") } else { label }]
                    .into_iter()
                    .chain(week.iter().map(cell)),
            );
        }
    }
    // An amount is never broken over two lines.
    for column in table.column_iter_mut().skip(1) {
        column.set_constraint(ColumnConstraint::ContentWidth).set_cell_alignment(CellAlignment::Center);
    }
    Ok(table.to_string())
}

fn when(slot: Option<Slot>, until: Option<NaiveDate>, renderer: &Renderer) -> Said {
    let choice = until.map(|until| renderer.label(Label::DayOfChoice { date: &renderer.date(&until.into())? }));
    let parts = slot.map(|slot| renderer.slot(slot)).into_iter().chain(choice).collect::<Said<Vec<_>>>()?;
    if parts.is_empty() { renderer.label(Label::AnyTime) } else { Ok(parts.join(", ")) }
}
