//! Reads dosages as people type them, in German, French, Italian, English and Polish.
//!
//! It understands all of a text, or declines it and points at the word. Nothing is guessed, least of all a dose of 1.
//!
//! ```
//! use chmed_parse::{Language, parse};
//!
//! let regimen = parse("3x tgl. 1 Tbl. nach dem Essen", Language::German)?;
//! let timing = &regimen.steps[0].components[0].timing;
//! assert_eq!(timing.rhythm().per_cycle(), Some((3, chmed_model::Span::DAY)));
//!
//! let declined = parse("1-0-0 (STOPP)", Language::German).unwrap_err();
//! assert_eq!(declined.diagnostics()[0].span(), Some(7..12));
//! # Ok::<(), chmed_model::Error>(())
//! ```
//!
//! [`read_texts`] does that for the free texts of a document, and [`check_texts`] holds the words beside a structured
//! dosage against it.

mod compare;
mod course;
mod documents;
mod fact;
mod grammar;
mod intakes;
mod language;
mod lexicon;
mod rhythm;
pub mod rules;
mod symbol;
mod tokens;
mod words;

use chmed_model::{Diagnostic, Error, Regimen, place, rules::LIMIT};

pub use documents::{Checked, check_texts, read_texts};
pub use language::Language;
use tokens::Tokens;
use words::Unlisted;

/// The longest text that is read, in characters.
pub const MAX_CHARACTERS: usize = 2000;

/// The regimen that a text describes. The error's one finding has the span of the word that was not understood.
pub fn parse(text: &str, language: Language) -> Result<Regimen, Error> {
    let found = if is_too_long(text) {
        Diagnostic::new(&LIMIT, "", "the text is longer than the limit of 2,000 characters")
    } else {
        match Tokens::of(text).and_then(|tokens| understand(&tokens, language, Unlisted::Keep)) {
            Ok(regimen) => return Ok(regimen),
            Err(declined) => Diagnostic::new(&rules::NOT_UNDERSTOOD, "", declined.cause).with_span(declined.at),
        }
    };
    let mut found = [found];
    place(&mut found, text, None);
    Err(found.to_vec().into())
}

fn is_too_long(text: &str) -> bool {
    text.len() > MAX_CHARACTERS && text.trim_end().chars().nth(MAX_CHARACTERS).is_some()
}

fn understand(tokens: &Tokens<'_>, language: Language, unlisted: Unlisted) -> fact::Read<Regimen> {
    let (text, lexicon) = (tokens.text, language.lexicon());
    let words = words::of(tokens, lexicon, unlisted)?;
    course::regimen(&grammar::facts(text, &words, lexicon)?, text)
}
