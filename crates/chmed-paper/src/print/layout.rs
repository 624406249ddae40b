//! Places cells on pages. Lengths are points, measured from the top left corner.

use std::collections::VecDeque;

use chmed_text::{Label, Renderer, TextError};

use super::{
    content::{Cell, Content},
    font::{Fonts, Style},
};

pub const PAGE: (f32, f32) = (841.89, 595.28);
/// 4 cm.
pub const CODE_SIDE: f32 = 113.39;
/// 0.8 cm.
const MARGIN: f32 = 22.68;
const WIDTH: f32 = PAGE.0 - 2.0 * MARGIN;
const BOTTOM: f32 = PAGE.1 - MARGIN - 16.0;
const PADDING: f32 = 3.0;
const LEAST_ROW: f32 = 25.0;
/// Between blocks, and the quiet zone around a code.
const GAP: f32 = 12.0;

pub enum Mark {
    Text { x: f32, baseline: f32, style: Style, text: String },
    Frame { x: f32, y: f32, width: f32, height: f32, is_shaded: bool },
    Code { x: f32, y: f32, index: usize },
}

#[derive(Clone, Copy, PartialEq)]
enum Look {
    Open,
    Framed,
    Shaded,
}

type Lines = VecDeque<(Style, String)>;

struct Flow<'a> {
    fonts: &'a Fonts,
    done: Vec<Vec<Mark>>,
    marks: Vec<Mark>,
    y: f32,
    /// What stands at the top of each page that the current table runs onto.
    repeated: Vec<(Vec<Cell>, Look)>,
}

pub fn pages(content: &Content, codes: usize, fonts: &Fonts, words: &Renderer) -> Result<Vec<Vec<Mark>>, TextError> {
    let first_code = Mark::Code { x: MARGIN + WIDTH - CODE_SIDE, y: MARGIN, index: 0 };
    let mut flow = Flow { fonts, done: Vec::new(), marks: vec![first_code], y: MARGIN, repeated: Vec::new() };
    flow.code_caption(MARGIN + WIDTH - CODE_SIDE, 0, codes);
    flow.row(&content.header, Look::Open);
    if flow.done.is_empty() {
        flow.y = flow.y.max(MARGIN + CODE_SIDE + if codes > 1 { GAP } else { 0.0 });
    }
    let heading = |label| Ok((vec![Cell::new(WIDTH, [(Style::SECTION, words.label(label)?)])], Look::Open));
    let head = (content.head.clone(), Look::Shaded);
    flow.table(vec![head.clone()], &content.regular);
    flow.table(vec![heading(Label::Reserve)?, head], &content.reserve);
    let remark: Vec<_> =
        content.remark.iter().map(|remark| vec![Cell::new(WIDTH, [(Style::BODY, remark.clone())])]).collect();
    flow.table(vec![heading(Label::Remark)?], &remark);
    flow.further_codes(codes);
    flow.done.push(flow.marks);

    let total = flow.done.len().to_string();
    for (number, marks) in (1_usize..).zip(&mut flow.done) {
        let page = words.label(Label::Page { number: &number.to_string(), total: &total })?;
        let (style, baseline) = (fonts.sized(Style::SMALL), PAGE.1 - MARGIN);
        let owner = fonts.wrap(&content.footer, style, WIDTH - 150.0).into_iter().next();
        marks.extend(owner.map(|text| Mark::Text { x: MARGIN, baseline, style, text }));
        marks.push(Mark::Text { x: MARGIN + WIDTH - fonts.width(&page, style), baseline, style, text: page });
    }
    Ok(flow.done)
}

fn height(lines: &Lines) -> f32 {
    lines.iter().map(|(style, _)| style.line_height()).sum()
}

fn row_height(cells: &[Lines], look: Look) -> f32 {
    (cells.iter().map(height).fold(0.0, f32::max) + 2.0 * PADDING).max(if look == Look::Open { 0.0 } else { LEAST_ROW })
}

impl Flow<'_> {
    fn wrapped(&self, cells: &[Cell]) -> Vec<Lines> {
        let lines = |cell: &Cell| {
            let wrap = |(style, text): &(Style, String)| {
                let width = cell.width - 2.0 * PADDING;
                let style = self.fonts.fitted(text, *style, width);
                self.fonts.wrap(text, style, width).into_iter().map(move |line| (style, line))
            };
            cell.paragraphs.iter().flat_map(wrap).collect()
        };
        cells.iter().map(lines).collect()
    }

    fn new_page(&mut self) {
        self.done.push(std::mem::take(&mut self.marks));
        self.y = MARGIN;
        let repeated = std::mem::take(&mut self.repeated);
        for (cells, look) in &repeated {
            self.row(cells, *look);
        }
        self.repeated = repeated;
    }

    /// A head never stands alone at the foot of a page.
    fn table(&mut self, heads: Vec<(Vec<Cell>, Look)>, rows: &[Vec<Cell>]) {
        let Some(first) = rows.first() else { return };
        self.y += GAP;
        let needed: f32 = heads.iter().map(|(cells, look)| row_height(&self.wrapped(cells), *look)).sum();
        let first = Some(row_height(&self.wrapped(first), Look::Framed)).filter(|height| self.fits_a_page(*height));
        if self.y + needed + first.unwrap_or(2.0 * LEAST_ROW) > BOTTOM {
            self.new_page();
        }
        for (cells, look) in &heads {
            self.row(cells, *look);
        }
        self.repeated = heads;
        for cells in rows {
            self.row(cells, Look::Framed);
        }
        self.repeated.clear();
    }

    fn fits_a_page(&self, height: f32) -> bool {
        height < (BOTTOM - MARGIN) / 2.0
    }

    /// A row moves to the next page whole. Only a very tall one runs on over the break.
    fn row(&mut self, cells: &[Cell], look: Look) {
        let mut rest = self.wrapped(cells);
        let whole = row_height(&rest, look);
        if self.y + if self.fits_a_page(whole) { whole } else { 2.0 * LEAST_ROW } > BOTTOM {
            self.new_page();
        }
        loop {
            let room = BOTTOM - self.y - 2.0 * PADDING + 0.01;
            let take = |lines: &mut Lines| {
                let mut used = 0.0;
                let fitting = lines.iter().take_while(|(style, _)| {
                    used += style.line_height();
                    used <= room
                });
                let count = fitting.count();
                lines.drain(..count).collect()
            };
            let part: Vec<Lines> = rest.iter_mut().map(take).collect();
            self.draw(cells, part, look);
            if rest.iter().all(VecDeque::is_empty) {
                return;
            }
            self.new_page();
        }
    }

    fn draw(&mut self, cells: &[Cell], lines: Vec<Lines>, look: Look) {
        let row = row_height(&lines, look);
        let mut left = MARGIN;
        for (cell, lines) in cells.iter().zip(lines) {
            if look != Look::Open {
                self.marks.push(Mark::Frame {
                    x: left,
                    y: self.y,
                    width: cell.width,
                    height: row,
                    is_shaded: look == Look::Shaded,
                });
            }
            let mut top = self.y
                + if look == Look::Open || !self.fits_a_page(row) { PADDING } else { (row - height(&lines)) / 2.0 };
            for (style, text) in lines {
                let indent = match look {
                    _ if cell.is_centred => (cell.width - self.fonts.width(&text, style)) / 2.0,
                    Look::Open => 0.0,
                    _ => PADDING,
                };
                self.marks.push(Mark::Text { x: left + indent, baseline: top + style.size, style, text });
                top += style.line_height();
            }
            left += cell.width;
        }
        self.y += row;
    }

    fn code_caption(&mut self, x: f32, index: usize, total: usize) {
        let text = format!("{}/{total}", index + 1);
        let style = self.fonts.sized(Style::SMALL);
        let (x, baseline) = (
            x + (CODE_SIDE - self.fonts.width(&text, style)) / 2.0,
            self.y + CODE_SIDE + GAP + style.size - Style::SMALL.size,
        );
        if total > 1 {
            self.marks.push(Mark::Text { x, baseline, style, text });
        }
    }

    /// The other chunks follow the plan, far enough apart for a hand scanner to aim at one.
    fn further_codes(&mut self, total: usize) {
        const PER_ROW: usize = 5;
        for first in (1..total).step_by(PER_ROW) {
            self.y += 2.0 * GAP;
            if self.y + CODE_SIDE + GAP > BOTTOM {
                self.new_page();
            }
            for index in first..total.min(first + PER_ROW) {
                let x = MARGIN + (index - first) as f32 * (WIDTH - CODE_SIDE) / (PER_ROW - 1) as f32;
                self.marks.push(Mark::Code { x, y: self.y, index });
                self.code_caption(x, index, total);
            }
            self.y += CODE_SIDE + GAP;
        }
    }
}
