mod code_page;

use std::borrow::Cow;

pub use code_page::CodePage;

use crate::{Diagnostic, Error, Outcome, place, rules};

/// The largest document that is read: 64 MiB.
pub const MAX_DOCUMENT_BYTES: usize = 64 << 20;

#[derive(Clone, Copy, PartialEq)]
enum Unicode {
    Utf8,
    Utf16Le,
    Utf16Be,
}

impl Unicode {
    /// The encoding, and the length of its byte-order mark.
    fn of(bytes: &[u8]) -> (Self, usize) {
        match bytes {
            [0xEF, 0xBB, 0xBF, ..] => (Self::Utf8, 3),
            [0xFF, 0xFE, ..] => (Self::Utf16Le, 2),
            [0xFE, 0xFF, ..] => (Self::Utf16Be, 2),
            [1..=127, 0, _, 0, ..] => (Self::Utf16Le, 0),
            [0, 1..=127, 0, ..] => (Self::Utf16Be, 0),
            _ => (Self::Utf8, 0),
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "UTF-8",
            Self::Utf16Le => "UTF-16LE",
            Self::Utf16Be => "UTF-16BE",
        }
    }

    /// The text, and whether bytes that are no character had to be replaced in it.
    fn decode(self, bytes: &[u8]) -> (Cow<'_, str>, bool) {
        let to_unit = match self {
            Self::Utf16Le => u16::from_le_bytes,
            Self::Utf16Be => u16::from_be_bytes,
            Self::Utf8 => {
                return match str::from_utf8(bytes) {
                    Ok(text) => (text.into(), false),
                    Err(_) => (String::from_utf8_lossy(bytes), true),
                };
            }
        };
        let (pairs, odd_byte) = bytes.as_chunks();
        let mut units: Vec<u16> = pairs.iter().copied().map(to_unit).collect();
        // Half a unit is as bad as half a pair of surrogates.
        units.extend(odd_byte.iter().map(|_| 0xD800));
        match String::from_utf16(&units) {
            Ok(text) => (text.into(), false),
            Err(_) => (String::from_utf16_lossy(&units).into(), true),
        }
    }
}

pub(crate) fn check_size(bytes: usize) -> Result<(), Error> {
    if bytes > MAX_DOCUMENT_BYTES {
        return Err(
            placed(Diagnostic::new(&rules::LIMIT, "", "the document is larger than the limit of 64 MiB"), "").into()
        );
    }
    Ok(())
}

/// Turns a file into text: UTF-8 or UTF-16, with or without a byte-order mark, or else `fallback` with a warning.
pub fn decode_text(bytes: &[u8], fallback: CodePage) -> Result<Outcome<Cow<'_, str>>, Error> {
    check_size(bytes.len())?;
    let (encoding, mark) = Unicode::of(bytes);
    let bytes = bytes.get(mark..).unwrap_or_default();
    let (text, damaged) = encoding.decode(bytes);
    if !damaged {
        let warning =
            (encoding != Unicode::Utf8).then(|| Diagnostic::new(&rules::ENCODING, "", "the file is UTF-16, not UTF-8"));
        return Ok(Outcome {
            diagnostics: warning.map(|warning| placed(warning, &text)).into_iter().collect(),
            value: text,
        });
    }

    let at = text.find('\u{FFFD}').unwrap_or(0);
    // Sound multi-byte characters show that UTF-8 was meant. In Polish, two capitals can look like one by chance.
    let sound = text.chars().filter(|c| !c.is_ascii() && *c != '\u{FFFD}').count();
    let by_chance = if fallback == CodePage::Windows1250 { text.matches('\u{FFFD}').count() } else { 0 };
    let (text, message) = if mark == 0 && encoding == Unicode::Utf8 && sound <= by_chance {
        let message = format!("the file is not UTF-8 and is read as {}", fallback.name());
        (fallback.decode(bytes), message)
    } else if let Some(mended) = with_stray_letters(bytes, fallback).filter(|_| encoding == Unicode::Utf8) {
        (mended, format!("the file is UTF-8 with some bytes that are read as {}", fallback.name()))
    } else {
        let message = format!("the file is {}, but has bytes that are no character", encoding.name());
        return Err(placed(Diagnostic::new(&rules::ENCODING_DAMAGED, "", message).with_span(at..at), &text).into());
    };
    let warning = placed(Diagnostic::new(&rules::ENCODING, "", message).with_span(at..at), &text);
    Ok(Outcome { value: text.into(), diagnostics: vec![warning] })
}

/// UTF-8 into which a producer has copied text in a code page. `None` where the strays look like half a character.
fn with_stray_letters(bytes: &[u8], code_page: CodePage) -> Option<String> {
    let mut text = String::with_capacity(bytes.len() + 16);
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        let stray = code_page.decode(chunk.invalid());
        // C2 and C3 begin every accented letter in UTF-8, and are rare as letters of their own.
        if matches!(chunk.invalid(), [0xC2 | 0xC3] | [0xE2, 0x80..=0x82]) || stray.contains(char::is_control) {
            return None;
        }
        text.push_str(&stray);
    }
    Some(text)
}

fn placed(diagnostic: Diagnostic, text: &str) -> Diagnostic {
    let mut one = [diagnostic];
    place(&mut one, text, None);
    let [diagnostic] = one;
    diagnostic
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(bytes: &[u8]) -> (String, usize) {
        let outcome = decode_text(bytes, CodePage::default()).unwrap();
        (outcome.value.into_owned(), outcome.diagnostics.len())
    }

    #[test]
    fn marks_and_code_pages_give_the_same_text() {
        assert_eq!(decoded(b"\xEF\xBB\xBF\"\xC2\xBD\""), ("\"½\"".into(), 0));
        assert_eq!(decoded(b"\"\xBD\""), ("\"½\"".into(), 1));
        assert_eq!(decoded(b"\xFF\xFE\"\0\xBD\0\"\0"), ("\"½\"".into(), 1));
        assert_eq!(decoded(b"\0\"\0\xBD\0\""), ("\"½\"".into(), 1));
    }

    #[test]
    fn a_letter_from_a_code_page_is_read_among_utf8() {
        assert_eq!(decoded(b"L\xF6sung t\xC3\xA4glich"), ("Lösung täglich".into(), 1));
        assert_eq!(decoded(b"\xEF\xBB\xBF\xBD St\xFCck"), ("½ Stück".into(), 1));
        assert_eq!(decoded(b"\xE9t\xE9 \xE0 je\xC3\xBBn"), ("été à jeûn".into(), 1));
    }

    #[test]
    fn damaged_utf8_is_not_taken_for_a_code_page() {
        let error = decode_text(b"\xC3\xA4\xC3\xB6\n\xC3", CodePage::default()).unwrap_err();
        assert_eq!((error.diagnostics()[0].code(), error.diagnostics()[0].line()), ("encoding-damaged", Some(2)));
    }
}
