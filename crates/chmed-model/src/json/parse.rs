use jsonc_parser::{Scanner, ScannerOptions, tokens::Token};

use super::{Data, Member, Value};
use crate::{Diagnostic, Error, Rule, encoding::check_size, place, rules};

/// The deepest nesting that is read.
pub const MAX_DEPTH: usize = 128;

const STRICT: ScannerOptions = ScannerOptions {
    allow_single_quoted_strings: false,
    allow_hexadecimal_numbers: false,
    allow_unary_plus_numbers: false,
    allow_bare_decimal_point_numbers: false,
    allow_non_finite_numbers: false,
    allow_extended_string_escapes: false,
};

/// Reads JSON. Comments, trailing commas and a byte-order mark are allowed; a key given twice is kept twice.
pub fn parse(text: &str) -> Result<Value, Error> {
    check_size(text.len())?;
    if let Some(value) = super::plain::parse(text) {
        return Ok(value);
    }
    let body = text.trim_start_matches('\u{FEFF}');
    let mut parser = Parser { scanner: Scanner::new(body, &STRICT), body, skipped: text.len() - body.len() };
    parser.document().map_err(|diagnostic| {
        let mut diagnostics = vec![*diagnostic];
        place(&mut diagnostics, text, None);
        diagnostics.into()
    })
}

impl std::str::FromStr for Value {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        parse(text)
    }
}

type Parsed<T> = Result<T, Box<Diagnostic>>;

struct Parser<'a> {
    scanner: Scanner<'a>,
    body: &'a str,
    skipped: usize,
}

impl<'a> Parser<'a> {
    fn document(&mut self) -> Parsed<Value> {
        let Some(first) = self.next()? else {
            return Err(Diagnostic::new(&rules::EMPTY_INPUT, "", "the input is empty").into());
        };
        let value = self.value(Some(first), 0)?;
        match self.next()? {
            None => Ok(value),
            Some(Token::OpenBrace | Token::OpenBracket) => Err(self.fault(
                &rules::JSON_SYNTAX,
                "a second document follows the first; for one document a line, use --lines".into(),
            )),
            more => Err(self.unexpected(more, "the end of the input")),
        }
    }

    fn next(&mut self) -> Parsed<Option<Token<'a>>> {
        loop {
            match self.scanner.scan() {
                Ok(Some(Token::CommentLine(_) | Token::CommentBlock(_))) => {}
                // A key that a line break has cut in two would be taken for an unknown one, and ignored.
                Ok(Some(Token::String(_)))
                    if self
                        .body
                        .get(self.scanner.token_start()..self.scanner.token_end())
                        .is_some_and(|raw| raw.contains(['\n', '\r'])) =>
                {
                    return Err(self.fault(
                        &rules::JSON_SYNTAX,
                        "this string has a line break, or lacks its closing quote".into(),
                    ));
                }
                Ok(token) => return Ok(token),
                Err(error) => {
                    let span = error.range().start + self.skipped..error.range().end + self.skipped;
                    let message = format!("this is not JSON: {}", error.kind().to_string().to_lowercase());
                    return Err(Diagnostic::new(&rules::JSON_SYNTAX, "", message).with_span(span).into());
                }
            }
        }
    }

    fn value(&mut self, token: Option<Token<'a>>, depth: usize) -> Parsed<Value> {
        let start = self.scanner.token_start() + self.skipped;
        let data = match token {
            Some(Token::OpenBrace | Token::OpenBracket) if depth == MAX_DEPTH => {
                return Err(self.fault(&rules::LIMIT, format!("the nesting is deeper than the limit of {MAX_DEPTH}")));
            }
            Some(Token::OpenBrace) => Data::Object(self.members(depth + 1)?),
            Some(Token::OpenBracket) => Data::Array(self.items(depth + 1)?),
            Some(Token::String(text)) => Data::String(text.into()),
            Some(Token::Number(digits)) => Data::Number(digits.into()),
            Some(Token::Boolean(value)) => Data::Bool(value),
            Some(Token::Null) => Data::Null,
            other => return Err(self.unexpected(other, "a value")),
        };
        Ok(Value::new(data).at(start..self.scanner.token_end() + self.skipped))
    }

    fn members(&mut self, depth: usize) -> Parsed<Vec<Member>> {
        let mut members = Vec::new();
        loop {
            let key = match self.next()? {
                Some(Token::CloseBrace) => return Ok(members),
                Some(Token::String(key)) => key.into(),
                other => return Err(self.unexpected(other, "a key in double quotes or `}`")),
            };
            let first = match self.next()? {
                Some(Token::Colon) => self.next()?,
                other => return Err(self.unexpected(other, "`:`")),
            };
            members.push(Member { key, value: self.value(first, depth)? });
            match self.next()? {
                Some(Token::Comma) => {}
                Some(Token::CloseBrace) => return Ok(members),
                other => return Err(self.unexpected(other, "`,` or `}`")),
            }
        }
    }

    fn items(&mut self, depth: usize) -> Parsed<Vec<Value>> {
        let mut items = Vec::new();
        loop {
            match self.next()? {
                Some(Token::CloseBracket) => return Ok(items),
                first => items.push(self.value(first, depth)?),
            }
            match self.next()? {
                Some(Token::Comma) => {}
                Some(Token::CloseBracket) => return Ok(items),
                other => return Err(self.unexpected(other, "`,` or `]`")),
            }
        }
    }

    fn unexpected(&self, found: Option<Token<'_>>, expected: &str) -> Box<Diagnostic> {
        // The token's own text could be a patient's name.
        let found = match &found {
            None => "the end of the input".to_owned(),
            Some(Token::String(_)) => "a string".to_owned(),
            Some(Token::Number(_)) => "a number".to_owned(),
            Some(Token::Word(_)) => "a word without quotes".to_owned(),
            Some(token) => format!("`{}`", token.as_str()),
        };
        self.fault(&rules::JSON_SYNTAX, format!("expected {expected}, found {found}"))
    }

    fn fault(&self, rule: &'static Rule, message: String) -> Box<Diagnostic> {
        let span = self.scanner.token_start() + self.skipped..self.scanner.token_end() + self.skipped;
        Diagnostic::new(rule, "", message).with_span(span).into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fault(text: &str) -> (&'static str, usize, usize) {
        let diagnostic = parse(text).unwrap_err().into_diagnostics().remove(0);
        (diagnostic.code(), diagnostic.line().unwrap(), diagnostic.column().unwrap())
    }

    #[test]
    fn comments_and_trailing_commas_are_read_and_digits_kept() {
        let value = parse("\u{FEFF}{ // dose\n \"a\": [1.50, /* x */ 2e0,], }").unwrap();
        assert_eq!(value.to_string(), r#"{"a":[1.50,2e0]}"#);
    }

    #[test]
    fn faults_have_a_place() {
        assert_eq!(fault("[1 5]"), ("json-syntax", 1, 4));
        assert_eq!(fault("{\n \"ä\": 0,5}"), ("json-syntax", 2, 9));
        assert_eq!(fault("[1,"), ("json-syntax", 1, 4));
        assert_eq!(fault("[01]").0, "json-syntax");
        assert_eq!(fault(" // nothing"), ("empty-input", 1, 1));
    }

    #[test]
    fn nesting_is_limited() {
        let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
        assert!(parse(&nested(128)).is_ok());
        assert_eq!(fault(&nested(129)), ("limit", 1, 129));
    }
}
