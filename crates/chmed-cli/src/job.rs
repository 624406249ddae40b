//! One command, applied to one document at a time. Nothing here touches a file or the terminal.

use std::{cell::RefCell, sync::Arc};

use chmed_model::{Diagnostic, NaiveDate, Severity, json::Value, place};
use chmed_text::{Language, Renderer, TextError};

use crate::{
    Cli, Input, Reading,
    args::{Bulk, CalendarShape, Command, Common, Shape},
    commands, draw,
    input::{Document, Source, Unreadable},
    products::Products,
};

/// A wrong call or an I/O failure: exit status 2.
#[derive(Debug)]
pub struct Misuse(pub String);

impl From<TextError> for Misuse {
    fn from(error: TextError) -> Self {
        Self(error.to_string())
    }
}

pub enum Body {
    /// The input was refused.
    Nothing,
    Bytes(Vec<u8>),
    /// An object that the findings are added to.
    Json(Value),
}

impl From<String> for Body {
    fn from(text: String) -> Self {
        Self::Bytes(text.into_bytes())
    }
}

/// What a command makes of a document.
pub struct Answer {
    pub body: Body,
    /// Besides those of reading.
    pub diagnostics: Vec<Diagnostic>,
    pub failed: bool,
}

impl Answer {
    pub fn refused(diagnostics: Vec<Diagnostic>) -> Self {
        Self { body: Body::Nothing, diagnostics, failed: true }
    }
}

/// What goes to the two streams.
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

pub struct Job {
    pub command: Command,
    pub common: Common,
    pub bulk: Bulk,
    pub today: NaiveDate,
    /// The columns of the terminal.
    pub width: u16,
    reading: Arc<Reading>,
    is_json: bool,
    /// Each thread has its own, since Fluent takes a lock for every plural.
    renderers: RefCell<Vec<Renderer>>,
}

impl Job {
    pub fn new(cli: Cli, today: NaiveDate) -> Self {
        let (common, bulk, is_json) = match &cli.command {
            Command::Text(args) => (args.common.clone(), args.bulk, args.format == Shape::Json || args.bulk.lines),
            Command::Validate(args) => (args.common.clone(), args.bulk, args.format == Shape::Json || args.bulk.lines),
            Command::Supply(args) => (args.common.clone(), args.bulk, args.format == Shape::Json || args.bulk.lines),
            Command::Convert(args) => {
                (args.common.clone(), args.bulk, args.format == Shape::Json || (args.bulk.lines && args.xml))
            }
            Command::Schedule(args) => (args.common.clone(), Bulk::default(), args.format == CalendarShape::Json),
            Command::Decode(args) => (
                Common { files: args.files.clone(), output: args.output.clone(), ..Common::default() },
                Bulk::default(),
                args.format == Shape::Json,
            ),
            Command::Qr(args) => (args.common.clone(), Bulk::default(), false),
            Command::Print(args) => (args.common.clone(), Bulk::default(), false),
            Command::Explain { .. } | Command::Completions { .. } => Default::default(),
        };
        let reading = Arc::new(Reading { from: common.from, unit: common.unit.clone(), products: None });
        Self { command: cli.command, common, bulk, today, width: 80, reading, is_json, renderers: RefCell::default() }
    }

    /// The same job for another thread.
    pub fn fork(&self) -> Self {
        let (command, common, reading) = (self.command.clone(), self.common.clone(), self.reading.clone());
        Self { command, common, reading, renderers: RefCell::default(), ..*self }
    }

    pub fn with_products(self, products: Products) -> Self {
        Self {
            reading: Arc::new(Reading {
                from: self.common.from,
                unit: self.common.unit.clone(),
                products: Some(products),
            }),
            ..self
        }
    }

    pub fn is_json(&self) -> bool {
        self.is_json
    }

    /// The language asked for, or else the document's if there are sentences in it, or else `fallback`.
    pub fn renderer(&self, input: &Input, fallback: Language) -> Result<Renderer, TextError> {
        let language =
            self.common.lang.or_else(|| input.overview().language.as_deref()?.parse().ok()).unwrap_or(fallback);
        let mut renderers = self.renderers.borrow_mut();
        if let Some(known) = renderers.iter().find(|renderer| renderer.language() == language) {
            return Ok(known.clone());
        }
        let renderer = Renderer::new(language)?;
        // Regions make the tags of a bulk run unbounded.
        renderers.truncate(15);
        renderers.push(renderer.clone());
        Ok(renderer)
    }

    /// Runs the command on a document that stands alone.
    pub fn run(&self, bytes: &[u8], name: &str) -> Result<Reply, Misuse> {
        self.run_at(bytes, Position::Alone(name))
    }

    pub fn run_at(&self, bytes: &[u8], position: Position<'_>) -> Result<Reply, Misuse> {
        let unreadable = |unreadable: Box<Unreadable>| {
            let Unreadable { source, diagnostics } = *unreadable;
            let body = commands::refusal(self);
            Ok(Reply {
                is_result: matches!(self.command, Command::Validate(_)),
                ..self.reply(Answer { body, diagnostics, failed: true }, 0, &source, position)
            })
        };
        if let Command::Decode(_) = self.command {
            return commands::decode(self, bytes)
                .map_or_else(unreadable, |answer| Ok(self.reply(answer, 0, &Source::default(), position)));
        }
        let mut input = match Input::read(bytes, &self.reading) {
            Ok(input) => input,
            Err(error) => return unreadable(error),
        };
        let mut answer = commands::answer(self, &mut input, position)?;
        let mut diagnostics = std::mem::take(&mut input.diagnostics);
        let total = diagnostics.iter().filter(|found| found.severity() > Severity::Info).count();
        let shows_all = self.is_json || matches!(self.command, Command::Validate(_));
        if !shows_all {
            let has_broken_item = input.has_broken_item();
            diagnostics.retain(|found| commands::bears_on_dosing(found, has_broken_item));
        }
        let hidden = total - diagnostics.iter().filter(|found| found.severity() > Severity::Info).count();
        diagnostics.append(&mut answer.diagnostics);
        if !diagnostics.is_empty() {
            input.place(&mut diagnostics);
        }
        if let (Document::Fhir(document), false) = (&input.document, self.is_json || diagnostics.is_empty()) {
            input.source.root = Some(document.to_value());
        }
        Ok(self.reply(Answer { diagnostics, ..answer }, hidden, &input.source, position))
    }

    fn reply(
        &self,
        Answer { body, mut diagnostics, failed }: Answer,
        hidden: usize,
        source: &Source,
        position: Position<'_>,
    ) -> Reply {
        if diagnostics.iter().any(|found| found.line().is_none()) {
            place(&mut diagnostics, &source.text, None);
        }
        let is_result = !matches!(body, Body::Nothing);
        let (name, line) = match position {
            Position::Alone(name) | Position::File(name) => (name, None),
            Position::Line(name, line) => (name, Some(line)),
        };
        let object = match body {
            Body::Json(object) => object,
            Body::Nothing if self.is_json || line.is_some() => {
                if let Body::Json(empty) = commands::refusal(self) {
                    empty
                } else {
                    Value::object()
                }
            }
            Body::Nothing => {
                return Reply {
                    output: Vec::new(),
                    messages: draw::findings(&diagnostics, hidden, name, source),
                    failed,
                    is_result,
                };
            }
            Body::Bytes(output) => {
                let messages = line.map_or_else(
                    || draw::findings(&diagnostics, hidden, name, source),
                    |line| draw::one_line_each(&diagnostics, name, line),
                );
                return Reply { output, messages, failed, is_result };
            }
        };
        let mut object = object.with("line", line).with("file", matches!(position, Position::File(_)).then_some(name));
        if let Some(members) = object.members_mut() {
            members.push(chmed_model::json::Member::new(
                "diagnostics",
                Value::from_iter(diagnostics.iter().map(|found| draw::as_json(found, line))),
            ));
        }
        let mut output = object.to_json(matches!(position, Position::Alone(_)));
        output.push('\n');
        Reply { output: output.into_bytes(), messages: String::new(), failed, is_result }
    }
}
