//! From a result to what goes to the two streams.

use chmed::{
    Document, Error, Findings, Made, Report,
    model::json::{Member, Value},
};

use crate::{args::Command, draw, job::Job};

#[derive(Debug, Default)]
pub struct Reply {
    pub output: Vec<u8>,
    /// With colours, for a stream that strips them where they are not wanted.
    pub messages: String,
    pub failed: bool,
    /// False where the output only explains a refusal, and must not replace a file.
    pub is_result: bool,
}

/// Where a document stands among others.
#[derive(Clone, Copy)]
pub enum Position<'a> {
    Alone(&'a str),
    File(&'a str),
    Line(&'a str, usize),
}

impl<'a> Position<'a> {
    pub fn name(self) -> &'a str {
        let (Self::Alone(name) | Self::File(name) | Self::Line(name, _)) = self;
        name
    }

    pub fn line(self) -> Option<usize> {
        if let Self::Line(_, line) = self { Some(line) } else { None }
    }
}

/// Answers for one input.
pub struct Replier<'a> {
    pub job: &'a Job,
    pub position: Position<'a>,
    /// `None` where the input has not been read as a document.
    pub document: Option<&'a Document>,
}

impl Replier<'_> {
    /// The result as JSON, with its findings inside.
    pub fn json(&self, report: &impl Report) -> Reply {
        let output = self.object(report.fields(), report.findings());
        Reply { output, messages: String::new(), failed: !report.is_complete(), is_result: true }
    }

    /// The result in another shape, with its findings as messages.
    pub fn shown(&self, output: impl Into<Vec<u8>>, report: &impl Report) -> Reply {
        let messages = self.messages(report.findings(), None);
        Reply { output: output.into(), messages, failed: !report.is_complete(), is_result: true }
    }

    pub fn made(&self, made: Made<impl Into<Vec<u8>>>) -> Reply {
        let messages = self.messages(&made.findings, None);
        Reply { output: made.value.into(), messages, failed: !made.is_complete, is_result: true }
    }

    pub fn refusal(&self, error: &Error) -> Reply {
        let is_result = self.document.is_none() && matches!(self.job.command, Command::Validate(_));
        let mut reply = Reply { failed: true, is_result, ..Reply::default() };
        if self.job.is_json {
            reply.output = self.object(self.empty_fields(), error.findings());
        } else if self.position.line().is_some() {
            let shown: Vec<_> = error.findings().bearing_on_dosing().cloned().collect();
            reply.output = self.object(Value::object(), &shown.into());
        } else {
            reply.messages = self.messages(error.findings(), Some(error));
        }
        reply
    }

    /// The fields that the command's JSON always has.
    fn empty_fields(&self) -> Value {
        let list = |key: &str| Member::new(key, Vec::<Value>::new());
        Value::from(match self.job.command {
            Command::Validate(_) => vec![Member::new("valid", false)],
            Command::Text(_) | Command::Supply(_) | Command::Parse(_) => vec![list("items")],
            Command::Diff(_) => vec![list("changes")],
            Command::Schedule(_) => vec![list("intakes"), list("unscheduled"), list("items")],
            _ => Vec::new(),
        })
    }

    fn object(&self, fields: Value, findings: &Findings) -> Vec<u8> {
        let file = if let Position::File(name) = self.position { Some(name) } else { None };
        let mut object = fields.with("line", self.position.line()).with("file", file);
        let mut diagnostics = findings.to_value();
        if let Some(line) = self.position.line() {
            for diagnostic in diagnostics.items_mut() {
                diagnostic.set("line", line);
            }
        }
        if let Some(members) = object.members_mut() {
            members.push(Member::new("diagnostics", diagnostics));
        }
        let mut output = object.to_json(matches!(self.position, Position::Alone(_)));
        output.push('\n');
        output.into_bytes()
    }

    fn messages(&self, findings: &Findings, error: Option<&Error>) -> String {
        let name = self.position.name();
        if let Some(line) = self.position.line() {
            return draw::one_line_each(findings, name, line);
        }
        draw::findings(findings, name, || match (self.document, error) {
            (Some(document), _) => document.source_text(),
            (None, Some(error)) => error.source_text(),
            (None, None) => Default::default(),
        })
    }
}
