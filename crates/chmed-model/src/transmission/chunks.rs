//! Puts the chunks of a ChMed23A string in order.

use std::collections::BTreeMap;

use crate::{Diagnostic, Error, Rule, rules};

pub const HEAD: &str = "CHMED23A.";

/// The payload of `string`, which starts with [`HEAD`] and is a slice of `input`.
pub fn join(string: &str, input: &str) -> Result<String, Error> {
    // Base64 has no full stop, so the head cannot occur inside a payload.
    let starts: Vec<_> =
        string.to_ascii_uppercase().match_indices(HEAD).map(|(start, _)| start).chain([string.len()]).collect();
    let shift = string.as_ptr().addr() - input.as_ptr().addr();
    let mut chunks = BTreeMap::new();
    let mut expected = None;
    for pair in starts.windows(2) {
        let body = string[pair[0] + HEAD.len()..pair[1]].replace(|c: char| c.is_whitespace() || c == '\u{FEFF}', "");
        let fail = |rule: &'static Rule, message: String| {
            Err(Diagnostic::new(rule, "", message).with_span(shift + pair[0]..shift + pair[0] + HEAD.len()).into())
        };
        let numbered = body.split_once('.').and_then(|(numbers, data)| {
            let (index, total) = numbers.split_once('/')?;
            Some((index.parse::<u32>().ok()?, total.parse::<u32>().ok()?, data))
        });
        let (index, total, data) = numbered.unwrap_or((1, 1, &body));
        let data = data.to_owned();
        let first_total = *expected.get_or_insert(total);
        if total != first_total {
            return fail(
                &rules::CHUNK_FOREIGN,
                format!(
                    "this chunk is one of {total} and the first is one of {first_total}, so it is from another document"
                ),
            );
        }
        if !(1..=total).contains(&index) {
            return fail(&rules::CHUNK_FOREIGN, format!("chunk {index} does not belong to a document of {total}"));
        }
        match chunks.get(&index) {
            Some(earlier) if *earlier == data => {
                return fail(&rules::CHUNK_TWICE, format!("chunk {index} of {total} is given twice"));
            }
            Some(_) => {
                return fail(
                    &rules::CHUNK_FOREIGN,
                    format!("two different chunks are number {index} of {total}, so one is from another document"),
                );
            }
            None => chunks.insert(index, data),
        };
    }
    let total = expected.unwrap_or(1);
    let missing: Vec<_> =
        (1..=total).filter(|index| !chunks.contains_key(index)).take(10).map(|index| index.to_string()).collect();
    if !missing.is_empty() {
        let message = format!("only {} of {total} chunks are here; missing: {}", chunks.len(), missing.join(", "));
        return Err(Diagnostic::new(&rules::CHUNK_MISSING, "", message).into());
    }
    Ok(chunks.into_values().collect())
}
