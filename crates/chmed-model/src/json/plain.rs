//! The fast way through JSON that has no comments and no faults. Anything else is left to [`parse`](super::parse),
//! which knows how to explain it.

use compact_str::CompactString;

use super::{Data, MAX_DEPTH, Member, Value};

pub fn parse(text: &str) -> Option<Value> {
    let mut reader = Reader { text, at: 0, members: Vec::with_capacity(18) };
    let value = reader.value(0)?;
    reader.peek().is_none().then_some(value)
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    /// Those of all open objects, so that each object is allocated once and at its size.
    members: Vec<Member>,
}

impl Reader<'_> {
    fn rest(&self) -> &[u8] {
        self.text.as_bytes().get(self.at..).unwrap_or_default()
    }

    /// The next byte that is not white space.
    fn peek(&mut self) -> Option<u8> {
        loop {
            match self.text.as_bytes().get(self.at)? {
                byte @ b'!'.. => return Some(*byte),
                b' ' | b'\n' | b'\r' | b'\t' => self.at += 1,
                byte => return Some(*byte),
            }
        }
    }

    fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.at += usize::from(is_next);
        is_next
    }

    fn value(&mut self, depth: usize) -> Option<Value> {
        let first = self.peek()?;
        let start = self.at;
        let data = match first {
            b'"' => Data::String(self.string()?),
            b'{' if depth < MAX_DEPTH => {
                let outer = self.members.len();
                self.list(b'}', |reader| {
                    reader.peek().filter(|byte| *byte == b'"')?;
                    let key = reader.string()?;
                    reader.eat(b':').then_some(())?;
                    let value = reader.value(depth + 1)?;
                    reader.members.push(Member { key, value });
                    Some(())
                })?;
                Data::Object(self.members.split_off(outer))
            }
            b'[' if depth < MAX_DEPTH => {
                let mut items = Vec::with_capacity(2);
                self.list(b']', |reader| reader.value(depth + 1).map(|item| items.push(item)))?;
                Data::Array(items)
            }
            b't' => self.word("true", Data::Bool(true))?,
            b'f' => self.word("false", Data::Bool(false))?,
            b'n' => self.word("null", Data::Null)?,
            _ => Data::Number(self.number()?),
        };
        Some(Value::new(data).at(start..self.at))
    }

    fn list(&mut self, close: u8, mut item: impl FnMut(&mut Self) -> Option<()>) -> Option<()> {
        self.at += 1;
        if self.eat(close) {
            return Some(());
        }
        loop {
            item(self)?;
            if !self.eat(b',') {
                return self.eat(close).then_some(());
            }
        }
    }

    fn word(&mut self, word: &str, data: Data) -> Option<Data> {
        self.rest().starts_with(word.as_bytes()).then(|| self.at += word.len()).map(|()| data)
    }

    /// From its opening quote.
    #[inline]
    fn string(&mut self) -> Option<CompactString> {
        let rest = self.text.get(self.at + 1..)?;
        let (plain, after) = rest.split_at_checked(first_special(rest.as_bytes())?)?;
        if !after.starts_with('"') {
            return self.escaped_string();
        }
        self.at += plain.len() + 2;
        Some(CompactString::new(plain))
    }

    #[cold]
    fn escaped_string(&mut self) -> Option<CompactString> {
        let mut strings = serde_json::Deserializer::from_str(self.text.get(self.at..)?).into_iter::<String>();
        let unescaped = strings.next()?.ok()?;
        self.at += strings.byte_offset();
        Some(unescaped.into())
    }

    fn number(&mut self) -> Option<CompactString> {
        let start = self.at;
        self.sign(b"-");
        let has_zero = self.rest().first() == Some(&b'0');
        self.digits().filter(|count| !has_zero || *count == 1)?;
        if self.sign(b".") {
            self.digits()?;
        }
        if self.sign(b"eE") {
            self.sign(b"+-");
            self.digits()?;
        }
        self.text.get(start..self.at).map(CompactString::new)
    }

    fn sign(&mut self, signs: &[u8]) -> bool {
        let is_next = self.rest().first().is_some_and(|byte| signs.contains(byte));
        self.at += usize::from(is_next);
        is_next
    }

    fn digits(&mut self) -> Option<usize> {
        let count = self.rest().iter().take_while(|byte| byte.is_ascii_digit()).count();
        self.at += count;
        (count > 0).then_some(count)
    }
}

/// The first quote, backslash or control character, looked for in eight bytes at a time.
pub fn first_special(bytes: &[u8]) -> Option<usize> {
    const ONES: u64 = u64::MAX / 255;
    let below = |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit)) & !word & (ONES << 7);
    let (words, tail) = bytes.as_chunks::<8>();
    for (index, word) in words.iter().map(|word| u64::from_le_bytes(*word)).enumerate() {
        let found =
            below(word, b' ') | below(word ^ (ONES * u64::from(b'"')), 1) | below(word ^ (ONES * u64::from(b'\\')), 1);
        if found != 0 {
            return Some(index * 8 + found.trailing_zeros() as usize / 8);
        }
    }
    tail.iter().position(|byte| matches!(byte, ..b' ' | b'"' | b'\\')).map(|position| words.len() * 8 + position)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_takes_just_what_serde_json_takes() {
        let pieces = [
            "{",
            "}",
            "[",
            "]",
            ",",
            ":",
            "\"k\"",
            "\"ä\\u00e4\\n, a long one\"",
            "\"\\x\"",
            "\"\t\"",
            "0",
            "1",
            "-",
            ".",
            "e",
            "true",
            "nul",
            " ",
        ];
        for number in 0..pieces.len().pow(4) {
            let inner: String = (0..4).map(|place| pieces[number / pieces.len().pow(place) % pieces.len()]).collect();
            for text in [format!("{{{inner}}}"), inner] {
                let reread =
                    parse(&text).map(|value| serde_json::from_str::<serde_json::Value>(&value.to_string()).unwrap());
                assert_eq!(reread, serde_json::from_str(&text).ok(), "{text}");
            }
        }
    }
}
