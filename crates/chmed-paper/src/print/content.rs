//! What stands in each cell of the plan.

use chmed_model::{Overview, Regimen, chmed23a::Medication};
use chmed_text::{Context, Label, Renderer, TextError};

use super::{
    Layout,
    font::Style,
    header,
    row::{COLUMNS, Row, WIDE_COLUMNS},
};

#[derive(Clone)]
pub struct Cell {
    pub width: f32,
    pub is_centred: bool,
    pub paragraphs: Vec<(Style, String)>,
}

impl Cell {
    pub fn new(width: f32, paragraphs: impl IntoIterator<Item = (Style, String)>) -> Self {
        Self { width, is_centred: false, paragraphs: paragraphs.into_iter().collect() }
    }

    pub fn centred(self) -> Self {
        Self { is_centred: true, ..self }
    }
}

pub struct Content {
    pub title: String,
    pub header: Vec<Cell>,
    pub head: Vec<Cell>,
    pub regular: Vec<Vec<Cell>>,
    pub reserve: Vec<Vec<Cell>>,
    pub remark: Option<String>,
    /// Says whose plan a loose page belongs to.
    pub footer: String,
}

impl Content {
    pub fn of(plan: &Medication, overview: &Overview, words: &Renderer, layout: &Layout) -> Result<Self, TextError> {
        let title = words.label(if plan.is_prescription() { Label::Prescription } else { Label::Plan })?;
        let mut languages = vec![words.clone()];
        languages.extend(layout.also.iter().map(|also| also.with_style(chmed_text::Style::Patient)));
        let is_wide = layout.is_large || layout.also.is_some();
        let (mut regular, mut reserve) = (Vec::new(), Vec::new());
        for (item, context) in overview.items.iter().zip(Context::of(overview)) {
            if item.standing.is_history() {
                continue;
            }
            let rows = if item.regimen().is_some_and(Regimen::is_reserve) { &mut reserve } else { &mut regular };
            let row = Row { item, context, plan, words };
            rows.push(if is_wide { row.wide_cells(&languages)? } else { row.cells()? });
        }
        if overview.items.is_empty() {
            regular.push(vec![Cell::new(COLUMNS.iter().sum(), [(Style::BODY, words.label(Label::NoMedicaments)?)])]);
        }
        let born = plan
            .patient
            .as_ref()
            .and_then(|patient| patient.birth_date.as_ref())
            .map(|date| words.date(date))
            .transpose()?;
        Ok(Self {
            header: header::cells(plan, overview, &title, words)?,
            head: if is_wide { wide_head(&languages)? } else { head(plan, words)? },
            footer: overview.patient.iter().cloned().chain(born).collect::<Vec<_>>().join(", "),
            remark: overview.remark.clone(),
            title,
            regular,
            reserve,
        })
    }
}

fn head(plan: &Medication, words: &Renderer) -> Result<Vec<Cell>, TextError> {
    let last = if plan.is_prescription() { Label::Packs } else { Label::PrescribedBy };
    let labels = [
        Label::Medicament,
        Label::Morning,
        Label::Noon,
        Label::Evening,
        Label::Night,
        Label::Unit,
        Label::From,
        Label::Until,
        Label::Instructions,
        Label::Reason,
        last,
    ];
    let head = labels.into_iter().enumerate().map(|(column, label)| {
        Ok(Cell {
            is_centred: (1..=7).contains(&column),
            ..Cell::new(COLUMNS[column], [(Style::HEAD, words.label(label)?)])
        })
    });
    head.collect()
}

fn wide_head(languages: &[Renderer]) -> Result<Vec<Cell>, TextError> {
    let cell = |width, words: &Renderer, label| Ok(Cell::new(width, [(Style::HEAD, words.label(label)?)]));
    let mut cells = vec![cell(WIDE_COLUMNS[0], &languages[0], Label::Medicament)?];
    for words in languages {
        cells.push(cell(WIDE_COLUMNS[1] / languages.len() as f32, words, Label::Dosage)?);
    }
    cells.push(cell(WIDE_COLUMNS[2], &languages[0], Label::ReasonAndSource)?);
    Ok(cells)
}
