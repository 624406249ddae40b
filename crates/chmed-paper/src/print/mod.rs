//! The printed plan: `content` says what stands in each cell, `layout` where, and `pdf` draws it.

mod content;
mod font;
mod header;
mod layout;
mod pdf;
mod row;

use chmed_model::{Diagnostic, Error, Outcome, Overview, chmed23a::Medication};
use chmed_text::{Renderer, Style};

use self::{content::Content, font::Fonts};
use crate::{code::Code, rules};

/// Departures from the official layout. With either of them, every dosage is printed as a sentence.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Layout {
    /// All type has 12 points or more.
    pub is_large: bool,
    /// A second language, in a column of its own.
    pub also: Option<Renderer>,
}

/// The plan as PDF/A-2b on A4 landscape, in the official layout and the renderer's language.
///
/// `plan` gives the data around the dosing; for CHMED16A it is what `to_plan` gives. `overview` gives the items,
/// and `string` is what the QR code holds. A broken item is marked, and the same input gives the same bytes.
pub fn print(
    plan: &Medication,
    overview: &Overview,
    string: &str,
    renderer: &Renderer,
) -> Result<Outcome<Vec<u8>>, Error> {
    print_with(plan, overview, string, renderer, &Layout::default())
}

/// Like [`print()`], in large type or in two languages.
pub fn print_with(
    plan: &Medication,
    overview: &Overview,
    string: &str,
    renderer: &Renderer,
    layout: &Layout,
) -> Result<Outcome<Vec<u8>>, Error> {
    let codes = Code::all(string)?;
    let fonts = Fonts::load(layout.is_large).ok_or_else(|| cannot_print("the font is damaged"))?;
    let content = Content::of(plan, overview, &renderer.with_style(Style::Patient), layout).map_err(cannot_print)?;
    let pages = layout::pages(&content, codes.len(), &fonts, renderer).map_err(cannot_print)?;
    let value = pdf::write(&pages, &codes, &content.title, renderer.language().code(), plan.created.as_ref())?;
    let missing = fonts.missing();
    // The characters themselves could be a patient's name.
    let message = format!("the font lacks {missing} different characters of the text; each is printed as \u{FFFD}");
    Ok(Outcome {
        value,
        diagnostics: (missing > 0).then(|| Diagnostic::new(&rules::MISSING_GLYPH, "", message)).into_iter().collect(),
    })
}

fn cannot_print(cause: impl std::fmt::Display) -> Error {
    Diagnostic::new(&rules::CANNOT_PRINT, "", format!("the PDF cannot be written: {cause}")).into()
}
