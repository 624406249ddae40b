//! Draws a pill box for the terminal.

use chmed::{
    pill_box::{PillBox, Week},
    text::{Label, Renderer, TextError},
};
use chrono::Datelike;
use comfy_table::{CellAlignment, ColumnConstraint, ContentArrangement, Table, presets};

pub fn draw(pill_box: &PillBox, renderer: &Renderer, width: u16) -> Result<String, TextError> {
    let mut blocks = Vec::new();
    for week in &pill_box.weeks {
        let body = if week.medicaments.is_empty() { renderer.label(Label::NoIntakes)? } else { table(week, width) };
        blocks.push(format!("{}\n{body}\n", week.title));
    }
    for list in &pill_box.lists {
        let mut table = Table::new();
        table
            .load_style(presets::NOTHING)
            .set_content_arrangement(ContentArrangement::Dynamic)
            .set_width(width)
            .add_rows(list.entries.iter().map(|entry| ["•", entry]));
        for column in table.column_iter_mut() {
            column.set_padding((1, 0));
        }
        blocks.push(format!("{}\n{}\n", list.title, table.trim_fmt()));
    }
    Ok(blocks.join("\n"))
}

fn table(week: &Week, width: u16) -> String {
    let mut table = Table::new();
    table
        .load_style(presets::UTF8_FULL_CONDENSED)
        .set_content_arrangement(ContentArrangement::Dynamic)
        .set_width(width);
    let days = week.days.iter().map(|(date, weekday)| format!("{weekday}\n{}", date.day()));
    table.set_header([String::new()].into_iter().chain(days));
    for medicament in &week.medicaments {
        if let Some(name) = &medicament.name {
            let name = if medicament.is_doubtful { format!("{name} (!)") } else { name.clone() };
            table.add_row([name].into_iter().chain(week.days.iter().map(|_| String::new())));
        }
        for row in &medicament.rows {
            let label = if medicament.name.is_some() { format!("› {}", row.label) } else { row.label.clone() };
            let cell = |amounts: &Vec<String>| if amounts.is_empty() { "·".to_owned() } else { amounts.join("\n") };
            table.add_row([label].into_iter().chain(row.cells.iter().map(cell)));
        }
    }
    // An amount is never broken over two lines.
    for column in table.column_iter_mut().skip(1) {
        column.set_constraint(ColumnConstraint::ContentWidth).set_cell_alignment(CellAlignment::Center);
    }
    table.to_string()
}
