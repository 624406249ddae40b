use std::fmt::{self, Write};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use serde_json::value::RawValue;

use super::{Data, Value, parse};
use crate::findings::{has_unprintable, is_unprintable};

impl Value {
    /// The value as JSON text, indented or on one line.
    pub fn to_json(&self, indented: bool) -> String {
        let mut text = String::with_capacity(1000);
        // Writing to a string cannot fail.
        _ = write_value(&mut text, self, indented.then_some(0));
        text
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_json(f.alternate()))
    }
}

fn write_value(out: &mut String, value: &Value, indent: Option<usize>) -> fmt::Result {
    let inner = indent.map(|indent| indent + 1);
    match &value.data {
        Data::Null => out.push_str("null"),
        Data::Bool(value) => out.push_str(if *value { "true" } else { "false" }),
        Data::Number(digits) => out.push_str(digits),
        Data::String(text) => write_string(out, text)?,
        Data::Array(items) => {
            // A list of numbers, such as 1-0-1-0, reads best on one line.
            let flat = items.iter().all(|item| item.as_number().is_some());
            out.push('[');
            for (index, item) in items.iter().enumerate() {
                if index > 0 {
                    out.push_str(if flat && indent.is_some() { ", " } else { "," });
                }
                new_line(out, inner.filter(|_| !flat));
                write_value(out, item, inner)?;
            }
            new_line(out, indent.filter(|_| !flat));
            out.push(']');
        }
        Data::Object(members) => {
            out.push('{');
            for (index, member) in members.iter().enumerate() {
                if index > 0 {
                    out.push(',');
                }
                new_line(out, inner);
                write_string(out, &member.key)?;
                out.push_str(if indent.is_some() { ": " } else { ":" });
                write_value(out, &member.value, inner)?;
            }
            new_line(out, indent.filter(|_| !members.is_empty()));
            out.push('}');
        }
    }
    Ok(())
}

fn new_line(out: &mut String, indent: Option<usize>) {
    if let Some(indent) = indent {
        out.push('\n');
        out.extend(std::iter::repeat_n("  ", indent));
    }
}

fn is_plain_ascii(text: &str) -> bool {
    static IS_PLAIN: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], b' ');
        while byte < 0x7F {
            table[byte as usize] = byte != b'"' && byte != b'\\';
            byte += 1;
        }
        table
    };
    let (chunks, tail) = text.as_bytes().as_chunks::<4>();
    let is_plain = |byte: &u8| IS_PLAIN[usize::from(*byte)];
    chunks.iter().all(|chunk| chunk.iter().all(is_plain)) && tail.iter().all(is_plain)
}

/// Escapes more than JSON demands, so that no control character reaches a terminal.
fn write_string(out: &mut String, text: &str) -> fmt::Result {
    out.push('"');
    // The second check takes longer to start, and is faster from there.
    if (text.len() < 32 && is_plain_ascii(text))
        || (super::plain::first_special(text.as_bytes()).is_none() && !has_unprintable(text))
    {
        out.push_str(text);
    } else {
        for c in text.chars() {
            match c {
                '"' | '\\' => out.extend(['\\', c]),
                '\n' => out.push_str("\\n"),
                '\r' => out.push_str("\\r"),
                '\t' => out.push_str("\\t"),
                c if is_unprintable(c) => write!(out, "\\u{:04x}", u32::from(c))?,
                c => out.push(c),
            }
        }
    }
    out.push('"');
    Ok(())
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
