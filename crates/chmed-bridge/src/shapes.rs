//! JSON for the results that the command only draws.

use chmed::{
    model::json::Value,
    object,
    pill_box::{List, Medicament, PillBox, Row, Week},
    text::Line,
};

fn strings(texts: &[String]) -> Value {
    texts.iter().map(String::as_str).collect()
}

pub fn outline(blocks: &[Vec<Line>]) -> Value {
    let line = |line: &Line| object([("kind", line.kind.name().into()), ("text", line.text.as_str().into())]);
    object([("blocks", blocks.iter().map(|block| block.iter().map(line).collect::<Value>()).collect())])
}

pub fn pill_box(pill_box: &PillBox) -> Value {
    let list = |list: &List| object([("title", list.title.as_str().into()), ("entries", strings(&list.entries))]);
    object([("weeks", pill_box.weeks.iter().map(week).collect()), ("lists", pill_box.lists.iter().map(list).collect())])
}

fn week(week: &Week) -> Value {
    let days = week.days.iter();
    let days = days.map(|(date, name)| object([("date", date.to_string().into()), ("weekday", name.as_str().into())]));
    object([
        ("title", week.title.as_str().into()),
        ("days", days.collect()),
        ("medicaments", week.medicaments.iter().map(medicament).collect()),
    ])
}

fn medicament(medicament: &Medicament) -> Value {
    let row = |row: &Row| {
        let cells = row.cells.iter().map(|cell| strings(cell)).collect();
        object([("label", row.label.as_str().into()), ("cells", cells)])
    };
    object([
        ("name", medicament.name.as_deref().into()),
        ("doubtful", medicament.is_doubtful.into()),
        ("rows", medicament.rows.iter().map(row).collect()),
    ])
}
