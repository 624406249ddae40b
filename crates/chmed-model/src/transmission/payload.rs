//! The data of a string: Base64 of gzip, or plain JSON.

use std::io::{ErrorKind, Read, Write};

use base64::{
    Engine, alphabet,
    engine::{GeneralPurpose, GeneralPurposeConfig, general_purpose::STANDARD},
};
use flate2::{Compression, bufread::GzDecoder, write::GzEncoder};

use super::MAX_PAYLOAD_BYTES;
use crate::{CodePage, Diagnostic, Error, Outcome, Rule, decode_text, rules};

/// A payload that is cut off may end in the middle of a byte.
const UNPADDED: GeneralPurpose = GeneralPurpose::new(
    &alphabet::STANDARD,
    GeneralPurposeConfig::new()
        .with_decode_allow_trailing_bits(true)
        .with_decode_padding_mode(base64::engine::DecodePaddingMode::RequireNone),
);

const SWAPPED: &str = "y and z are swapped in the payload; the likely cause is the scanner's keyboard layout";

/// JSON that is not compressed has no checksum, so its keys have to show that y and z are swapped.
pub fn plain(json: &str) -> Result<String, Error> {
    if ["\"MedTzpe\"", "\"IdTzpe\"", "\"CzDu\""].iter().any(|key| json.contains(key)) {
        return Err(Diagnostic::new(&rules::KEYBOARD_LAYOUT, "", SWAPPED).into());
    }
    let check = |json: &str| serde_json::from_str::<serde::de::IgnoredAny>(json);
    let json = if check(json).is_ok() { json.to_owned() } else { json.replace(['\r', '\n'], "") };
    if check(&json).is_err_and(|fault| fault.is_eof()) {
        return Err(Diagnostic::new(
            &rules::PAYLOAD_CUT_OFF,
            "",
            "the payload is cut off: it ends before its JSON does",
        )
        .into());
    }
    Ok(json.trim().to_owned())
}

pub fn deflate(json: &str) -> String {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
    // Writing to memory cannot fail.
    _ = encoder.write_all(json.as_bytes());
    STANDARD.encode(encoder.finish().unwrap_or_default())
}

pub fn inflate(data: &str) -> Result<Outcome<String>, Error> {
    let mut data: String = data.split_whitespace().collect();
    if data.contains('%') {
        data = [("%2B", "+"), ("%2F", "/"), ("%3D", "=")]
            .iter()
            .fold(data, |data, (code, sign)| data.replace(code, sign).replace(&code.to_lowercase(), sign));
    }
    let bytes = unzip(&data).map_err(|(rule, message)| {
        let swap = |c| match c {
            'y' | 'Y' => char::from(c as u8 + 1),
            'z' | 'Z' => char::from(c as u8 - 1),
            c => c,
        };
        if rule != &rules::LIMIT && unzip(&data.chars().map(swap).collect::<String>()).is_ok() {
            return Diagnostic::new(&rules::KEYBOARD_LAYOUT, "", SWAPPED);
        }
        Diagnostic::new(rule, "", message)
    })?;
    // The places of these findings are in the payload, which the caller has not seen yet.
    let unplaced = |found: Vec<Diagnostic>| {
        found.iter().map(|found| Diagnostic::new(found.rule(), "", found.message())).collect::<Vec<_>>()
    };
    let text = decode_text(&bytes, CodePage::default()).map_err(|error| unplaced(error.into_diagnostics()))?;
    Ok(Outcome { value: text.value.into_owned(), diagnostics: unplaced(text.diagnostics) })
}

fn unzip(data: &str) -> Result<Vec<u8>, (&'static Rule, &'static str)> {
    const CUT_OFF: (&Rule, &str) =
        (&rules::PAYLOAD_CUT_OFF, "the payload is cut off: it ends before its compressed data does");
    const SECOND: (&Rule, &str) = (&rules::CHUNK_FOREIGN, "a second document follows the first");
    if ["CHMED16A", "CHMED23A"].iter().any(|head| data.contains(head)) {
        return Err(SECOND);
    }
    let data = data.trim_end_matches('=').as_bytes();
    let whole = &data[..data.len() - usize::from(data.len() % 4 == 1)];
    let packed = UNPADDED
        .decode(whole)
        .map_err(|_| (&rules::PAYLOAD_DAMAGED, "the payload has a character that is not Base64"))?;
    let mut decoder = GzDecoder::new(&packed[..]);
    let mut bytes = Vec::new();
    match decoder.by_ref().take(MAX_PAYLOAD_BYTES as u64 + 1).read_to_end(&mut bytes) {
        Ok(size) if size > MAX_PAYLOAD_BYTES => Err((&rules::LIMIT, "the payload inflates past the limit of 8 MiB")),
        Ok(_) if decoder.get_ref().iter().any(|byte| *byte != 0) => {
            Err((&rules::PAYLOAD_DAMAGED, "more data follows the end of the payload"))
        }
        Ok(_) => Ok(bytes),
        Err(error) if error.kind() == ErrorKind::UnexpectedEof => Err(CUT_OFF),
        Err(error) if error.to_string().contains("checksum") => {
            Err((&rules::PAYLOAD_CHECKSUM, "the payload does not match its checksum"))
        }
        Err(_) => Err((&rules::PAYLOAD_DAMAGED, "the payload is damaged: it is not valid gzip data")),
    }
}
