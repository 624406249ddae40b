use std::{borrow::Cow, fmt, ops::Range};

use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::{Rule, Severity};

/// One finding about an input. Its message names paths and dosing values, never a patient's details.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    rule: &'static Rule,
    message: String,
    pub(crate) path: String,
    pub(crate) span: Option<Range<usize>>,
    pub(crate) position: Option<(usize, usize)>,
}

impl Diagnostic {
    /// A finding at a JSON pointer. [`place`](crate::place) adds line and column.
    pub fn new(rule: &'static Rule, path: impl Into<String>, message: impl AsRef<str>) -> Self {
        Self { rule, message: printable(message.as_ref()).into_owned(), path: path.into(), span: None, position: None }
    }

    /// The same finding at these bytes of the input text.
    pub fn with_span(self, span: Range<usize>) -> Self {
        Self { span: Some(span), ..self }
    }

    /// The rule that fired.
    pub fn rule(&self) -> &'static Rule {
        self.rule
    }

    /// The rule's stable code.
    pub fn code(&self) -> &'static str {
        self.rule.code
    }

    /// How serious it is.
    pub fn severity(&self) -> Severity {
        self.rule.severity
    }

    /// Whether it is an error.
    pub fn is_error(&self) -> bool {
        self.severity() == Severity::Error
    }

    /// What was found.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// A JSON pointer into the input. For a missing field it points to where the field belongs.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// Whether the finding is at `path` or below it.
    pub fn is_within(&self, path: &str) -> bool {
        self.path.strip_prefix(path).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    }

    /// The bytes of the input text that it is about.
    pub fn span(&self) -> Option<Range<usize>> {
        self.span.clone()
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.position.map(|(line, _)| line)
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> Option<usize> {
        self.position.map(|(_, column)| column)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]: {}", self.severity(), self.code(), self.message)?;
        if !self.path.is_empty() {
            write!(f, " at {}", printable(&self.path))?;
        }
        self.position.map_or(Ok(()), |(line, column)| write!(f, " (line {line}, column {column})"))
    }
}

impl Serialize for Diagnostic {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Diagnostic", 7)?;
        fields.serialize_field("code", self.code())?;
        fields.serialize_field("severity", &self.severity().to_string())?;
        fields.serialize_field("path", &self.path)?;
        fields.serialize_field("message", &self.message)?;
        fields.serialize_field("line", &self.line())?;
        fields.serialize_field("column", &self.column())?;
        fields.serialize_field("hint", self.rule.hint)?;
        fields.end()
    }
}

/// Input that cannot be read, or a conversion that is refused, with every finding.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n"))]
pub struct Error(Vec<Diagnostic>);

impl Error {
    /// The errors, and the warnings found beside them.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0
    }

    /// The findings, owned.
    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        self.0
    }
}

impl From<Vec<Diagnostic>> for Error {
    fn from(diagnostics: Vec<Diagnostic>) -> Self {
        Self(diagnostics)
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(vec![diagnostic])
    }
}

/// A result, and what was found on the way to it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Outcome<T> {
    /// The result.
    pub value: T,
    /// The findings.
    pub diagnostics: Vec<Diagnostic>,
}

impl<T> Outcome<T> {
    /// The same findings beside another result.
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Outcome<U> {
        Outcome { value: convert(self.value), diagnostics: self.diagnostics }
    }

    /// Moves the findings to `diagnostics` and gives the result.
    pub fn report_to(self, diagnostics: &mut Vec<Diagnostic>) -> T {
        diagnostics.extend(self.diagnostics);
        self.value
    }

    /// Fails if any finding is an error.
    pub fn without_errors(self) -> Result<Self, Error> {
        if self.diagnostics.iter().any(Diagnostic::is_error) { Err(Error(self.diagnostics)) } else { Ok(self) }
    }
}

/// A text that is not the value it should be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected {0}")]
pub struct InvalidValue(&'static str);

impl InvalidValue {
    /// Says what was expected instead.
    pub const fn expected(what: &'static str) -> Self {
        Self(what)
    }
}

pub(crate) fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

pub(crate) fn has_unprintable(text: &str) -> bool {
    // Every such character starts with one of these bytes. With no early exit, the check is vectorised.
    let is_suspect = text
        .bytes()
        .fold(false, |found, byte| found | (byte < b' ') | (byte == 0x7F) | (byte == 0xC2) | (byte == 0xE2));
    is_suspect && text.contains(is_unprintable)
}

/// The text on one line and safe for a terminal.
///
/// Line breaks and tabs become a space. Other control characters become U+FFFD, and so do the marks that reorder
/// text, since they could make 15 look like 51.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !has_unprintable(text) {
        return text.into();
    }
    let mut clean = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            c if !is_unprintable(c) => clean.push(c),
            c if !c.is_whitespace() => clean.push(char::REPLACEMENT_CHARACTER),
            _ if clean.ends_with(' ') => {}
            _ => clean.push(' '),
        }
    }
    clean.into()
}
