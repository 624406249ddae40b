//! The strings in eMediplan QR codes: `CHMED16A…`, `CHMED23A.…`, their chunks, and e-prescription URLs.
//!
//! ```
//! use chmed_model::transmission::{self, Release};
//!
//! let string = transmission::encode(Release::Chmed23a, r#"{"meds":[]}"#);
//! let mut chunks = transmission::split(&string, 30);
//! chunks.reverse();
//! let payload = transmission::decode(&chunks.join("\n"))?.value;
//! assert_eq!((payload.release, payload.json.as_str()), (Release::Chmed23a, r#"{"meds":[]}"#));
//! # Ok::<(), chmed_model::Error>(())
//! ```

mod chunks;
mod payload;

use crate::{Diagnostic, Error, Outcome, encoding::check_size, place, rules};

/// The largest payload that is inflated: 8 MiB.
pub const MAX_PAYLOAD_BYTES: usize = 8 << 20;

const PREFIX: &str = "CHMED";

/// The format that a string says it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Release {
    /// CHMED16A.
    Chmed16a,
    /// ChMed23A.
    Chmed23a,
}

/// What a string holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Payload {
    /// Its format.
    pub release: Release,
    /// The JSON, unchanged.
    pub json: String,
}

fn strip_prefix<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    text.split_at_checked(prefix.len()).filter(|(head, _)| head.eq_ignore_ascii_case(prefix)).map(|(_, rest)| rest)
}

/// The string itself, and whether it came out of a URL.
fn unwrapped(text: &str) -> Option<(&str, bool)> {
    let text = text.trim_start_matches('\u{FEFF}').trim_start();
    let in_url = strip_prefix(text, "http").and_then(|url| url.split_once('#')?.1.split('&').next());
    let string = in_url.unwrap_or(text);
    strip_prefix(string, PREFIX).map(|_| (string, in_url.is_some()))
}

/// Whether the text starts like a QR string or an e-prescription URL.
pub fn recognises(text: &str) -> bool {
    unwrapped(text).is_some()
}

/// Reads one string, one URL, or all the chunks of one document in any order.
///
/// The prefix may be in any letter case, and the payload may have white space and lack its padding.
pub fn decode(text: &str) -> Result<Outcome<Payload>, Error> {
    check_size(text.len())?;
    let (value, mut diagnostics) = match read(text) {
        Ok(outcome) => (Some(outcome.value), outcome.diagnostics),
        Err(error) => (None, error.into_diagnostics()),
    };
    place(&mut diagnostics, text, None);
    match value {
        Some(value) => Ok(Outcome { value, diagnostics }),
        None => Err(diagnostics.into()),
    }
}

fn read(text: &str) -> Result<Outcome<Payload>, Error> {
    let Some((string, is_url)) = unwrapped(text) else {
        return Err(Diagnostic::new(
            &rules::UNKNOWN_FORMAT,
            "",
            "expected a string that starts with CHMED, or a URL with one after #",
        )
        .into());
    };
    let (release, json) = if let Some(json) = strip_prefix(string, "CHMED16A0") {
        (Release::Chmed16a, Outcome { value: payload::plain(json)?, diagnostics: Vec::new() })
    } else if let Some(data) = strip_prefix(string, "CHMED16A1") {
        (Release::Chmed16a, payload::inflate(data)?)
    } else if strip_prefix(string, chunks::HEAD).is_some() {
        (Release::Chmed23a, payload::inflate(&chunks::join(string, text)?)?)
    } else {
        return Err(Diagnostic::new(
            &rules::UNKNOWN_VERSION,
            "",
            "expected CHMED16A0, CHMED16A1 or CHMED23A. at the start",
        )
        .into());
    };
    let mut outcome = json.map(|json| Payload { release, json });
    outcome.diagnostics.extend(is_url.then(|| {
        Diagnostic::new(&rules::SIGNATURE_NOT_CHECKED, "", "the signature of this e-prescription is not checked")
    }));
    Ok(outcome)
}

/// The compressed string for some JSON. The same JSON always gives the same string.
pub fn encode(release: Release, json: &str) -> String {
    let head = match release {
        Release::Chmed16a => "CHMED16A1",
        Release::Chmed23a => chunks::HEAD,
    };
    head.to_owned() + &payload::deflate(json)
}

/// Splits a ChMed23A string into chunks of about equal size, each with at most `most` characters of payload.
///
/// A string that fits, and any other string, is given back whole: CHMED16A has no chunks.
pub fn split(string: &str, most: usize) -> Vec<String> {
    let Some(data) =
        string.strip_prefix(chunks::HEAD).filter(|data| data.len() > most && data.is_ascii() && !data.contains('.'))
    else {
        return vec![string.to_owned()];
    };
    let pieces = data.as_bytes().chunks(data.len().div_ceil(data.len().div_ceil(most.max(1))));
    let total = pieces.len();
    (1..)
        .zip(pieces)
        .map(|(index, piece)| format!("{}{index}/{total}.{}", chunks::HEAD, String::from_utf8_lossy(piece)))
        .collect()
}
