//! Looks the tokens up, the longest phrase first.

use std::ops::Range;

use crate::{
    fact::{Read, decline},
    lexicon::{Lexicon, Meaning},
    symbol::{Key, Symbol},
    tokens::{self, Literal, Token, fold_into},
};

#[derive(Clone, Debug)]
pub struct Word {
    pub at: Range<usize>,
    /// What it may mean. Empty for a literal, and for a word that is not listed.
    pub symbols: &'static [Symbol],
    pub literal: Option<Literal>,
    pub is_attached: bool,
    pub has_stop: bool,
}

impl Word {
    pub fn is(&self, key: Key) -> bool {
        self.symbols.contains(&Symbol::Key(key))
    }

    pub fn is_unlisted(&self) -> bool {
        self.symbols.is_empty() && self.literal.is_none()
    }
}

fn sign(text: &str) -> Option<&'static [Symbol]> {
    use Symbol::Key as K;
    Some(match text {
        "/" => &[K(Key::Slash), K(Key::Per)],
        "-" | "–" | "‐" | "‑" | "−" => &[K(Key::Dash)],
        "," | ":" | "—" => &[K(Key::Comma)],
        ";" => &[K(Key::Semicolon)],
        "(" | "[" => &[K(Key::Open)],
        ")" | "]" => &[K(Key::Close)],
        "+" | "&" => &[K(Key::And)],
        "×" => &[K(Key::Times)],
        "@" => &[K(Key::At)],
        "°" => &[K(Key::Ordinal)],
        _ => return None,
    })
}

pub fn of(text: &str, lexicon: &'static Lexicon) -> Read<Vec<Word>> {
    let tokens = tokens::of(text)?;
    let (mut words, mut key, mut index) = (Vec::with_capacity(tokens.len() + 4), String::with_capacity(48), 0);
    while let Some(token) = tokens.get(index) {
        let written = &text[token.at.clone()];
        let plain = Word {
            at: token.at.clone(),
            symbols: &[],
            literal: token.literal,
            is_attached: token.is_attached,
            has_stop: token.has_stop,
        };
        let mut push = |meaning: &'static Meaning, last: &Token| {
            for symbols in meaning {
                words.push(Word {
                    at: token.at.start..last.at.end,
                    symbols,
                    literal: None,
                    has_stop: last.has_stop,
                    ..plain.clone()
                });
            }
        };
        index += 1;
        if let Some(meaning) = lexicon.find_exact(written) {
            if !text.contains(char::is_lowercase)
                && text.chars().filter(char::is_ascii_uppercase).count() > written.len()
            {
                return decline(token.at.clone(), "in capitals, this has two meanings");
            }
            push(meaning, token);
        } else if let Some((length, meaning)) = longest_phrase(text, &tokens[index - 1..], lexicon, &mut key) {
            index += length - 1;
            push(meaning, &tokens[index - 1]);
        } else if let Some(symbols) = sign(written) {
            words.push(Word { symbols, ..plain });
        } else if token.literal.is_none() && !written.starts_with(char::is_alphabetic) {
            return decline(token.at.clone(), "this sign is not understood");
        } else {
            match run_together(&tokens::fold(written), lexicon, 3) {
                Some(parts) => parts.into_iter().for_each(|meaning| push(meaning, token)),
                None => words.push(plain),
            }
        }
    }
    Ok(words)
}

fn longest_phrase(
    text: &str,
    tokens: &[Token],
    lexicon: &'static Lexicon,
    key: &mut String,
) -> Option<(usize, &'static Meaning)> {
    key.clear();
    let mut longest = None;
    for (index, token) in tokens.iter().enumerate() {
        let written = &text[token.at.clone()];
        if index > 0 {
            let is_hyphen =
                written == "-" && token.is_attached && tokens.get(index + 1).is_some_and(|next| next.is_attached);
            if is_hyphen {
                continue;
            }
            key.push(' ');
        }
        fold_into(written, key);
        match lexicon.find(key) {
            Some(meaning) if !meaning.is_empty() => longest = Some((index + 1, meaning)),
            Some(_) => {}
            None => break,
        }
    }
    longest
}

/// "BDPRN", "zweimal"
fn run_together(word: &str, lexicon: &'static Lexicon, most_parts: u8) -> Option<Vec<&'static Meaning>> {
    let listed = |word: &str| lexicon.find(word).filter(|meaning| !meaning.is_empty());
    if let Some(meaning) = listed(word) {
        return Some(vec![meaning]);
    }
    lexicon.joining.iter().filter(|_| most_parts > 1).find_map(|last| {
        let mut parts = run_together(word.strip_suffix(last)?, lexicon, most_parts - 1)?;
        parts.push(listed(last)?);
        Some(parts)
    })
}
