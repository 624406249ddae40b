//! Splits a text into letters, numbers, clock times, dates and signs.

use std::ops::Range;

use chmed_model::{Amount, Decimal, NaiveDate, TimeOfDay};

use crate::fact::{Read, decline};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Literal {
    Number(Amount),
    /// Written with a slash, and so perhaps no fraction at all.
    Slashed(u32, u32),
    /// `½`, which may follow a whole number.
    Sign(Amount),
    /// `24,000`, which is a number only in English.
    Grouped(Amount),
    Clock(TimeOfDay),
    Date(NaiveDate),
}

#[derive(Clone, Debug)]
pub struct Token {
    pub at: Range<usize>,
    /// `None` for letters and signs.
    pub literal: Option<Literal>,
    /// No space stands before it.
    pub is_attached: bool,
    /// A full stop follows it, of a sentence, an abbreviation or an ordinal.
    pub has_stop: bool,
    /// Its place in the folded text.
    folded: Range<usize>,
}

/// What all languages share, so that a text is split and folded only once.
pub struct Tokens<'a> {
    pub text: &'a str,
    pub all: Vec<Token>,
    folded: String,
}

impl<'a> Tokens<'a> {
    pub fn of(text: &'a str) -> Read<Self> {
        let (mut all, mut folded) = (split(text)?, String::with_capacity(text.len()));
        for token in &mut all {
            let start = folded.len();
            fold_into(&text[token.at.clone()], &mut folded);
            token.folded = start..folded.len();
        }
        Ok(Self { text, all, folded })
    }

    pub fn written(&self, token: &Token) -> &'a str {
        &self.text[token.at.clone()]
    }

    pub fn folded(&self, token: &Token) -> &str {
        &self.folded[token.folded.clone()]
    }
}

/// In lower case and without accents, as people often type.
pub fn fold(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    fold_into(text, &mut folded);
    folded
}

fn fold_into(text: &str, folded: &mut String) {
    let start = folded.len();
    if text.is_ascii() {
        folded.push_str(text);
        return folded[start..].make_ascii_lowercase();
    }
    for letter in text.chars() {
        if letter.is_ascii() {
            folded.push(letter.to_ascii_lowercase());
            continue;
        }
        for lower in letter.to_lowercase() {
            match lower {
                'ä' => folded.push_str("ae"),
                'ö' => folded.push_str("oe"),
                'ü' => folded.push_str("ue"),
                'ß' => folded.push_str("ss"),
                'œ' => folded.push_str("oe"),
                'à' | 'â' | 'á' | 'ą' => folded.push('a'),
                'é' | 'è' | 'ê' | 'ë' | 'ę' => folded.push('e'),
                'ì' | 'î' | 'ï' => folded.push('i'),
                'ò' | 'ô' | 'ó' => folded.push('o'),
                'ù' | 'û' => folded.push('u'),
                'ç' | 'ć' => folded.push('c'),
                'ł' => folded.push('l'),
                'ń' => folded.push('n'),
                'ś' => folded.push('s'),
                'ź' | 'ż' => folded.push('z'),
                'μ' => folded.push('µ'),
                // Some systems store an accent after its letter.
                '\u{308}' if folded[start..].ends_with(['a', 'o', 'u']) => folded.push('e'),
                mark if is_accent(mark) => {}
                other => folded.push(other),
            }
        }
    }
}

fn is_accent(mark: char) -> bool {
    ('\u{300}'..='\u{36F}').contains(&mark)
}

fn fraction_sign(sign: char) -> Option<Amount> {
    let ten_thousandths = match sign {
        '½' => 5000,
        '¼' => 2500,
        '¾' => 7500,
        '⅛' => 1250,
        '⅓' => 3333,
        '⅔' => 6667,
        _ => return None,
    };
    Amount::new(Decimal::new(ten_thousandths, 4).normalize())
}

fn split(text: &str) -> Read<Vec<Token>> {
    let mut tokens: Vec<Token> = Vec::with_capacity(16);
    let (mut start, mut is_attached) = (0, false);
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let follows_word = is_attached && text[..start].ends_with(char::is_alphanumeric);
        let is_plural_mark = follows_word
            && rest
                .get(..3)
                .is_some_and(|mark| ["(s)", "(e)", "(n)"].iter().any(|known| mark.eq_ignore_ascii_case(known)));
        let is_fraction = first == '.' && !is_attached && rest[1..].starts_with(|next: char| next.is_ascii_digit());
        let (length, literal) = match first {
            _ if is_plural_mark => {
                start += 3;
                continue;
            }
            _ if first.is_ascii_digit() || is_fraction => {
                // "Tbl.5" may be a half or five.
                if text[..start].ends_with('.') && !text[..start - 1].ends_with(char::is_alphabetic) {
                    return decline(start..start + 1, "a point stands before this number");
                }
                let (length, literal) = figure(rest)
                    .map_err(|(length, cause)| crate::fact::Declined { at: start..start + length, cause })?;
                (length, Some(literal))
            }
            _ if first.is_whitespace() || matches!(first, '.' | '!' | '\'' | '’' | '"' | '\u{200B}' | '\u{FEFF}') => {
                if let (Some(last), '.' | '!') = (tokens.last_mut(), first) {
                    last.has_stop = true;
                }
                (start, is_attached) = (start + first.len_utf8(), !first.is_whitespace() && start > 0);
                continue;
            }
            _ if first.is_alphabetic() => {
                (rest.find(|next: char| !next.is_alphabetic() && !is_accent(next)).unwrap_or(rest.len()), None)
            }
            _ => (first.len_utf8(), fraction_sign(first).map(Literal::Sign)),
        };
        tokens.push(Token { at: start..start + length, literal, is_attached, has_stop: false, folded: 0..0 });
        (start, is_attached) = (start + length, true);
    }
    Ok(tokens)
}

fn digits(text: &str) -> &str {
    &text[..text.find(|next: char| !next.is_ascii_digit()).unwrap_or(text.len())]
}

/// The digits after the sign at the start of `text`.
fn after<'a>(text: &'a str, signs: &[char]) -> Option<&'a str> {
    Some(digits(text.strip_prefix(signs)?)).filter(|digits| !digits.is_empty())
}

fn date(text: &str) -> Option<(usize, Literal)> {
    let first = digits(text);
    let sign = text[first.len()..].chars().next().filter(|sign| matches!(sign, '.' | '-'))?;
    let second = after(&text[first.len()..], &[sign])?;
    let third = after(&text[first.len() + 1 + second.len()..], &[sign])?;
    let (year, day) = match (sign, first.len(), third.len()) {
        ('-', 4, 2) if second.len() == 2 => (first, third),
        ('.', 1..=2, 4) => (third, first),
        _ => return None,
    };
    let date = NaiveDate::from_ymd_opt(
        year.parse().ok().filter(|year| (1900..3000).contains(year))?,
        second.parse().ok()?,
        day.parse().ok()?,
    )?;
    Some((first.len() + second.len() + third.len() + 2, Literal::Date(date)))
}

/// The length and the value of the figure that `text` begins with.
fn figure(text: &str) -> Result<(usize, Literal), (usize, &'static str)> {
    if let Some(date) = date(text) {
        return Ok(date);
    }
    let whole = digits(text);
    let rest = &text[whole.len()..];
    let amount = |length: usize, digits: &str| match digits.parse::<Amount>() {
        Ok(amount) if digits.len() <= 12 => Ok((length, amount)),
        _ => Err((length, "this number is too long")),
    };
    if let Some(minutes) = after(rest, &[':']).filter(|minutes| minutes.len() == 2) {
        let time =
            whole.parse().ok().zip(minutes.parse().ok()).and_then(|(hour, minute)| TimeOfDay::new(hour, minute, 0));
        return time
            .map(|time| (whole.len() + 3, Literal::Clock(time)))
            .ok_or((whole.len() + 3, "this is no time of day"));
    }
    if let Some(below) = after(rest, &['/', '⁄']) {
        let length = whole.len() + rest.chars().next().map_or(1, char::len_utf8) + below.len();
        let slashed = whole.parse().ok().zip(below.parse().ok());
        return slashed
            .map(|(above, below)| (length, Literal::Slashed(above, below)))
            .ok_or((length, "this number is too long"));
    }
    if let Some(part) = after(rest, &['.', ',']) {
        let length = whole.len() + 1 + part.len();
        let is_zero = whole.bytes().all(|digit| digit == b'0');
        return match () {
            () if after(&text[length..], &['.', ',']).is_some() => {
                Err((length + 2, "this is neither one number nor a whole date"))
            }
            () if part.len() == 3 && whole.len() > 1 && rest.starts_with(',') => {
                amount(length, &[whole, part].concat()).map(|(length, amount)| (length, Literal::Grouped(amount)))
            }
            () if part.len() == 3 && !is_zero => Err((length, "this may be a decimal or thousands")),
            () => {
                let whole = if is_zero { "0" } else { whole.trim_start_matches('0') };
                amount(length, &format!("{whole}.{part}")).map(|(length, amount)| (length, Literal::Number(amount)))
            }
        };
    }
    // Thousands, set off by a no-break space or an apostrophe, or by a plain space before three zeros.
    let (mut length, mut all) = (whole.len(), whole.trim_start_matches('0').to_owned());
    while let Some(group) =
        after(&text[length..], &['\u{A0}', '\u{202F}', '\'', '’', ' ']).filter(|group| group.len() == 3)
    {
        let sign = text[length..].chars().next().unwrap_or(' ');
        if whole.len() > 3 || all.is_empty() || (sign == ' ' && group != "000") {
            break;
        }
        length += sign.len_utf8() + 3;
        all += group;
    }
    amount(length, if all.is_empty() { "0" } else { &all }).map(|(length, amount)| (length, Literal::Number(amount)))
}
