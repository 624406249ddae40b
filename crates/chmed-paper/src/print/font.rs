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

/// The groups of a large number are joined by a no-break space.
fn is_break(character: char) -> bool {
    character.is_whitespace() && character != '\u{A0}'
}

/// Regular, then bold.
pub fn files() -> [&'static [u8]; 2] {
    [dejavu::sans_condensed::regular(), dejavu::sans_condensed::bold()]
}

pub struct Fonts {
    faces: [Face<'static>; 2],
    missing: RefCell<BTreeSet<char>>,
    is_large: bool,
}

impl Fonts {
    pub fn load(is_large: bool) -> Option<Self> {
        let [regular, bold] = files().map(|file| Face::parse(file, 0).ok());
        Some(Self { faces: [regular?, bold?], missing: RefCell::default(), is_large })
    }

    /// The style in the size of this plan.
    pub fn sized(&self, style: Style) -> Style {
        if self.is_large { Style { size: (style.size * 1.6).clamp(12.0, 18.0), ..style } } else { style }
    }

    /// A word such as "Internationale" is set smaller rather than broken, but never below 12 points in large type.
    pub fn fitted(&self, text: &str, style: Style, width: f32) -> Style {
        let style = self.sized(style);
        let longest = text.split(' ').map(|word| self.width(word, style)).fold(0.0, f32::max);
        let size = style.size * (width - 0.1) / longest;
        let least = if self.is_large { 12.0 } else { style.size * 0.72 };
        if (least..style.size).contains(&size) { Style { size, ..style } } else { style }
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
            let (mut line, mut words) =
                (String::new(), paragraph.split(is_break).filter(|word| !word.is_empty()).peekable());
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
