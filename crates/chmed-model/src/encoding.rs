use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1252};

use crate::{Diagnostic, Error, Outcome, place, rules};

/// The largest document that is read: 64 MiB.
pub const MAX_DOCUMENT_BYTES: usize = 64 << 20;

/// The code page to assume for a file that is not Unicode.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CodePage {
    /// Western Europe; includes Latin-1.
    #[default]
    Windows1252,
    /// Central Europe.
    Windows1250,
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
    let marked = Encoding::for_bom(bytes);
    let (encoding, mark) = marked.unwrap_or(match bytes {
        [1..=127, 0, _, 0, ..] => (UTF_16LE, 0),
        [0, 1..=127, 0, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    let bytes = bytes.get(mark..).unwrap_or_default();
    let (text, damaged) = encoding.decode_without_bom_handling(bytes);
    if !damaged {
        let warning =
            (encoding != UTF_8).then(|| Diagnostic::new(&rules::ENCODING, "", "the file is UTF-16, not UTF-8"));
        return Ok(Outcome {
            diagnostics: warning.map(|warning| placed(warning, &text)).into_iter().collect(),
            value: text,
        });
    }

    let code_page = match fallback {
        CodePage::Windows1252 => WINDOWS_1252,
        CodePage::Windows1250 => WINDOWS_1250,
    };
    let at = text.find('\u{FFFD}').unwrap_or(0);
    // Sound multi-byte characters show that UTF-8 was meant. In Polish, two capitals can look like one by chance.
    let sound = text.chars().filter(|c| !c.is_ascii() && *c != '\u{FFFD}').count();
    let by_chance = if fallback == CodePage::Windows1250 { text.matches('\u{FFFD}').count() } else { 0 };
    let (text, message) = if mark == 0 && encoding == UTF_8 && sound <= by_chance {
        let message = format!("the file is not UTF-8 and is read as {}", code_page.name());
        (code_page.decode_without_bom_handling(bytes).0, message)
    } else if let Some(mended) = with_stray_letters(bytes, code_page).filter(|_| encoding == UTF_8) {
        (mended.into(), format!("the file is UTF-8 with some bytes that are read as {}", code_page.name()))
    } else {
        let message = format!("the file is {}, but has bytes that are no character", encoding.name());
        return Err(placed(Diagnostic::new(&rules::ENCODING_DAMAGED, "", message).with_span(at..at), &text).into());
    };
    let warning = placed(Diagnostic::new(&rules::ENCODING, "", message).with_span(at..at), &text);
    Ok(Outcome { value: text, diagnostics: vec![warning] })
}

/// UTF-8 into which a producer has copied text in a code page. `None` where the strays look like half a character.
fn with_stray_letters(bytes: &[u8], code_page: &'static Encoding) -> Option<String> {
    let mut text = String::with_capacity(bytes.len() + 16);
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        let stray = code_page.decode_without_bom_handling(chunk.invalid()).0;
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
