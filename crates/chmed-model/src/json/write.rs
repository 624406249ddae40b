use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use serde_json::value::RawValue;

use super::{Data, Value, parse};
use crate::findings::{has_unprintable, is_unprintable};

impl Value {
    /// The value as JSON text, indented or on one line.
    pub fn to_json(&self, indented: bool) -> String {
        let mut text = String::with_capacity(1000);
        if indented {
            write_indented(&mut text, self, 0);
        } else {
            write_compact(&mut text, self);
        }
        text
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_json(f.alternate()))
    }
}

fn write_compact(out: &mut String, value: &Value) {
    match &value.data {
        Data::Null => out.push_str("null"),
        Data::Bool(true) => out.push_str("true"),
        Data::Bool(false) => out.push_str("false"),
        Data::Number(digits) => out.push_str(digits),
        Data::String(text) => write_string(out, text),
        Data::Array(items) => {
            out.push('[');
            for (index, item) in items.iter().enumerate() {
                if index > 0 {
                    out.push(',');
                }
                write_compact(out, item);
            }
            out.push(']');
        }
        Data::Object(members) if members.is_empty() => out.push_str("{}"),
        Data::Object(members) => {
            for (index, member) in members.iter().enumerate() {
                // Keys are most of what is written, so each comes in as few pieces as can be.
                out.push_str(if index == 0 { "{\"" } else { ",\"" });
                write_escaped(out, &member.key);
                out.push_str("\":");
                write_compact(out, &member.value);
            }
            out.push('}');
        }
    }
}

fn write_indented(out: &mut String, value: &Value, depth: usize) {
    let new_line = |out: &mut String, depth| {
        out.push('\n');
        out.extend(std::iter::repeat_n("  ", depth));
    };
    match &value.data {
        // A list of numbers, such as 1-0-1-0, reads best on one line.
        Data::Array(items) if items.iter().all(|item| item.as_number().is_some()) => {
            let numbers: Vec<_> = items.iter().filter_map(Value::as_number).collect();
            out.extend(["[", &numbers.join(", "), "]"]);
        }
        Data::Array(items) => {
            for (index, item) in items.iter().enumerate() {
                out.push(if index == 0 { '[' } else { ',' });
                new_line(out, depth + 1);
                write_indented(out, item, depth + 1);
            }
            new_line(out, depth);
            out.push(']');
        }
        Data::Object(members) if !members.is_empty() => {
            for (index, member) in members.iter().enumerate() {
                out.push(if index == 0 { '{' } else { ',' });
                new_line(out, depth + 1);
                write_string(out, &member.key);
                out.push_str(": ");
                write_indented(out, &member.value, depth + 1);
            }
            new_line(out, depth);
            out.push('}');
        }
        _ => write_compact(out, value),
    }
}

/// Whether no byte needs a closer look. It tests eight at a time, and the last word overlaps the one before it.
#[inline]
fn is_plain_ascii(bytes: &[u8]) -> bool {
    const ONES: u64 = u64::MAX / 255;
    let special = |word: u64| {
        let is_zero = |word: u64| word.wrapping_sub(ONES);
        // A byte below the space borrows, and one above the tilde has its top bit or gets it.
        let out_of_range = word.wrapping_sub(ONES * 0x20) | word | word.wrapping_add(ONES);
        (out_of_range | is_zero(word ^ (ONES * u64::from(b'"'))) | is_zero(word ^ (ONES * u64::from(b'\\'))))
            & (ONES << 7)
    };
    if let Some(last) = bytes.last_chunk() {
        let words = bytes.as_chunks().0.iter();
        return words
            .fold(special(u64::from_le_bytes(*last)), |found, word| found | special(u64::from_le_bytes(*word)))
            == 0;
    }
    if let Some((first, last)) = bytes.first_chunk().zip(bytes.last_chunk()) {
        return special(u64::from(u32::from_le_bytes(*first)) << 32 | u64::from(u32::from_le_bytes(*last))) == 0;
    }
    bytes.iter().all(|byte| matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'\\'))
}

fn write_string(out: &mut String, text: &str) {
    out.push('"');
    write_escaped(out, text);
    out.push('"');
}

#[inline]
fn write_escaped(out: &mut String, text: &str) {
    if is_plain_ascii(text.as_bytes()) { out.push_str(text) } else { write_unusual(out, text) }
}

/// Escapes more than JSON demands, so that no control character reaches a terminal.
#[cold]
fn write_unusual(out: &mut String, text: &str) {
    if super::plain::first_special(text.as_bytes()).is_none() && !has_unprintable(text) {
        return out.push_str(text);
    }
    for c in text.chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            c if is_unprintable(c) => out.push_str(&format!("\\u{:04x}", u32::from(c))),
            c => out.push(c),
        }
    }
}

/// For `serde_json` only, since no other data format keeps the digits of a number.
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.data {
            Data::Null => serializer.serialize_unit(),
            Data::Bool(value) => serializer.serialize_bool(*value),
            Data::Number(digits) => {
                RawValue::from_string(digits.to_string()).map_err(ser::Error::custom)?.serialize(serializer)
            }
            Data::String(text) => serializer.serialize_str(text),
            Data::Array(items) => serializer.collect_seq(items),
            Data::Object(members) => serializer.collect_map(members.iter().map(|member| (member.key(), &member.value))),
        }
    }
}

/// For `serde_json` only, since no other data format keeps the digits of a number.
impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        parse(Box::<RawValue>::deserialize(deserializer)?.get()).map_err(de::Error::custom)
    }
}

#[test]
fn every_byte_that_needs_a_closer_look_is_seen_in_every_place() {
    for byte in 0..=255 {
        let is_plain = (0x20..0x7F).contains(&byte) && byte != b'"' && byte != b'\\';
        for (length, neighbour) in (1..20).flat_map(|length| b" !#[]~".map(|neighbour| (length, neighbour))) {
            for place in 0..length {
                let mut bytes = vec![neighbour; length];
                bytes[place] = byte;
                assert_eq!(is_plain_ascii(&bytes), is_plain, "{bytes:?}");
            }
        }
    }
}
