//! Measures and wraps text in DejaVu Sans Condensed.

use std::{cell::RefCell, collections::BTreeSet};

use chmed_model::printable;
use ttf_parser::Face;

#[derive(Clone, Copy, PartialEq)]
pub struct Style {
    pub size: f32,
    pub is_bold: bool,
}

impl Style {
    pub const BODY: Self = Self { size: 8.5, is_bold: false };
    pub const STRONG: Self = Self { size: 8.5, is_bold: true };
    pub const SMALL: Self = Self { size: 7.5, is_bold: false };
    pub const HEAD: Self = Self { size: 8.0, is_bold: true };
    pub const DOSE: Self = Self { size: 10.0, is_bold: true };
    pub const SECTION: Self = Self { size: 11.0, is_bold: true };
    pub const TITLE: Self = Self { size: 16.0, is_bold: true };

    pub fn line_height(self) -> f32 {
        self.size * 1.28
    }
}

/// Regular, then bold.
pub fn files() -> [&'static [u8]; 2] {
    [dejavu::sans_condensed::regular(), dejavu::sans_condensed::bold()]
}

pub struct Fonts {
    faces: [Face<'static>; 2],
    missing: RefCell<BTreeSet<char>>,
}

impl Fonts {
    pub fn load() -> Option<Self> {
        let [regular, bold] = files().map(|file| Face::parse(file, 0).ok());
        Some(Self { faces: [regular?, bold?], missing: RefCell::default() })
    }

    /// How many different characters have been replaced so far.
    pub fn missing(&self) -> usize {
        self.missing.borrow().len()
    }

    pub fn width(&self, text: &str, style: Style) -> f32 {
        let face = &self.faces[usize::from(style.is_bold)];
        let units: f32 = text.chars().filter_map(|c| face.glyph_hor_advance(face.glyph_index(c)?)).map(f32::from).sum();
        units * style.size / f32::from(face.units_per_em())
    }

    /// Breaks at spaces, and inside a word only where it is longer than a line. A number stays with the next word.
    pub fn wrap(&self, text: &str, style: Style, width: f32) -> Vec<String> {
        let mut lines = Vec::new();
        for paragraph in text.lines() {
            let paragraph: String = printable(paragraph).chars().map(|c| self.drawable(c, style)).collect();
            let (mut line, mut words) = (String::new(), paragraph.split_whitespace().peekable());
            while let Some(word) = words.next() {
                let fits_with = |next: &&str| {
                    word.chars().all(|c| c.is_numeric() || matches!(c, '.' | ','))
                        && self.width(&format!("{word} {next}"), style) <= width
                };
                let word = words
                    .next_if(|next| fits_with(next) || matches!(*next, ":" | ";"))
                    .map_or(word.to_owned(), |next| format!("{word} {next}"));
                if !line.is_empty() && self.width(&format!("{line} {word}"), style) > width {
                    lines.push(std::mem::take(&mut line));
                }
                line.extend((!line.is_empty()).then_some(' '));
                for c in word.chars() {
                    line.push(c);
                    if line.len() > c.len_utf8() && self.width(&line, style) > width {
                        let rest = line.split_off(line.len() - c.len_utf8());
                        lines.push(std::mem::replace(&mut line, rest));
                    }
                }
            }
            lines.extend((!line.is_empty()).then_some(line));
        }
        lines
    }

    fn drawable(&self, c: char, style: Style) -> char {
        // PDF/A forbids text that maps to these.
        let is_forbidden = matches!(c, '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}' | '\u{E000}'..='\u{F8FF}');
        if c.is_whitespace() || (!is_forbidden && self.faces[usize::from(style.is_bold)].glyph_index(c).is_some()) {
            return c;
        }
        self.missing.borrow_mut().insert(c);
        char::REPLACEMENT_CHARACTER
    }
}
