//! The lines of a listing, each with what it is.

use chmed_model::printable;

/// One line of a listing, without control characters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Line {
    /// What it is.
    pub kind: LineKind,
    /// Its words.
    pub text: String,
}

/// What a line of a listing is. Show one of a kind that you do not know as plain text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LineKind {
    /// The kind of document, and whose it is.
    Title,
    /// A category of the patient's risks.
    Risk,
    /// The heading for one of several patients.
    Patient,
    /// The heading of the medicines to use when needed.
    Reserve,
    /// The heading of the entries that no longer count.
    History,
    /// A medicament, with the reason for it.
    Medicament,
    /// A dosage, or one step of it.
    Dosage,
    /// The words that stand in for a dosage with an error.
    Broken,
    /// The sender's own words, under a dosage.
    Note,
    /// That the dosage above is a draft, or should be checked.
    Doubt,
    /// Packs, repeats and substitution.
    Order,
    /// A remark or a recommendation for the whole document.
    Remark,
}

impl LineKind {
    /// A stable name, such as `medicament`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Title => "title",
            Self::Risk => "risk",
            Self::Patient => "patient",
            Self::Reserve => "reserve",
            Self::History => "history",
            Self::Medicament => "medicament",
            Self::Dosage => "dosage",
            Self::Broken => "broken",
            Self::Note => "note",
            Self::Doubt => "doubt",
            Self::Order => "order",
            Self::Remark => "remark",
        }
    }

    pub(crate) fn line(self, text: impl AsRef<str>) -> Line {
        Line { kind: self, text: printable(text.as_ref()).into_owned() }
    }
}

/// Blocks are set apart by an empty line, headings are underlined, and what belongs to a line is indented.
pub(crate) fn to_plain_text(blocks: &[Vec<Line>]) -> String {
    const INDENT: &str = "  ";
    let mut plain = String::new();
    for block in blocks {
        if !plain.is_empty() {
            plain.push('\n');
        }
        let mut depth = 0;
        for Line { kind, text } in block {
            let own_depth = usize::from(matches!(kind, LineKind::Note | LineKind::Doubt));
            plain.extend([&INDENT.repeat(depth + own_depth), text, "\n"]);
            match kind {
                LineKind::Medicament => depth = 1,
                LineKind::Patient => plain.extend([&"═".repeat(text.chars().count()), "\n"]),
                LineKind::Reserve | LineKind::History => plain.extend([&"─".repeat(text.chars().count()), "\n"]),
                _ => {}
            }
        }
    }
    plain
}
