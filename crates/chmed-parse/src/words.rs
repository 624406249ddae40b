//! Looks the tokens up, the longest phrase first.

use std::ops::Range;

use crate::{
    fact::{Read, decline},
    lexicon::{Lexicon, Meaning},
    symbol::{Key, Symbol},
    tokens::{Literal, Token, Tokens},
};

/// What to do at a word that is not listed, and that no rule can take as free words.
#[derive(Clone, Copy, PartialEq)]
pub enum Unlisted {
    /// The grammar then names the first fault, which may come before it.
    Keep,
    /// For a caller that only asks whether the text is understood. Most texts are in another language.
    GiveUp,
}

#[derive(Clone, Debug)]
pub struct Word {
    pub at: Range<usize>,
    /// What it may mean. Empty for a literal, and for a word that is not listed.
    pub symbols: &'static [Symbol],
    /// A bit for each key among the symbols, since the rules ask for keys all the time.
    keys: u128,
    pub literal: Option<Literal>,
    pub is_attached: bool,
    pub has_stop: bool,
}

impl Word {
    pub fn is(&self, key: Key) -> bool {
        self.keys & bit(key) != 0
    }

    pub fn is_unlisted(&self) -> bool {
        self.symbols.is_empty() && self.literal.is_none()
    }
}

const fn bit(key: Key) -> u128 {
    1 << key as u32
}

fn keys_of(symbols: &[Symbol]) -> u128 {
    symbols.iter().fold(0, |keys, symbol| if let Symbol::Key(key) = symbol { keys | bit(*key) } else { keys })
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

pub fn of(tokens: &Tokens<'_>, lexicon: &'static Lexicon, unlisted: Unlisted) -> Read<Vec<Word>> {
    let (text, mut index) = (tokens.text, 0);
    let (mut words, mut key) = (Vec::with_capacity(tokens.all.len() + 4), String::with_capacity(48));
    // Free words come only after a purpose or an as-needed.
    let mut allows_free_words = unlisted == Unlisted::Keep;
    while let Some(token) = tokens.all.get(index) {
        let written = tokens.written(token);
        let plain = Word {
            at: token.at.clone(),
            symbols: &[],
            keys: 0,
            literal: token.literal,
            is_attached: token.is_attached,
            has_stop: token.has_stop,
        };
        let mut push = |meaning: &'static Meaning, last: &Token| {
            for symbols in meaning {
                words.push(Word {
                    at: token.at.start..last.at.end,
                    symbols,
                    keys: keys_of(symbols),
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
        } else if let Some((length, meaning)) = longest_phrase(tokens, index - 1, lexicon, &mut key) {
            index += length - 1;
            push(meaning, &tokens.all[index - 1]);
        } else if let Some(symbols) = sign(written) {
            words.push(Word { symbols, keys: keys_of(symbols), ..plain });
        } else if token.literal.is_none() && !written.starts_with(char::is_alphabetic) {
            return decline(token.at.clone(), "this sign is not understood");
        } else if token.literal.is_some() {
            words.push(plain);
        } else if let Some(parts) = run_together(tokens.folded(token), lexicon, 3) {
            parts.into_iter().for_each(|meaning| push(meaning, token));
        } else {
            allows_free_words =
                allows_free_words || words.iter().any(|word| word.is(Key::Purpose) || word.is(Key::AsNeeded));
            if !allows_free_words {
                return decline(token.at.clone(), "this word is not understood");
            }
            words.push(plain);
        }
    }
    Ok(words)
}

fn longest_phrase(
    all: &Tokens<'_>,
    first: usize,
    lexicon: &'static Lexicon,
    key: &mut String,
) -> Option<(usize, &'static Meaning)> {
    key.clear();
    let (tokens, mut longest) = (&all.all[first..], None);
    for (index, token) in tokens.iter().enumerate() {
        let written = all.folded(token);
        if index > 0 {
            let is_hyphen =
                written == "-" && token.is_attached && tokens.get(index + 1).is_some_and(|next| next.is_attached);
            if is_hyphen {
                continue;
            }
            key.push(' ');
        }
        key.push_str(written);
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
        let mut parts = run_together(word.strip_suffix(last.as_str())?, lexicon, most_parts - 1)?;
        parts.push(listed(last)?);
        Some(parts)
    })
}
