//! Each command is one call of the library. Nothing here touches a file or the terminal.

use chmed::{
    ConvertOptions, Document, Error, ErrorKind, Report, ScheduleOptions, Severity, Spelling, Strictness, SupplyOptions,
    TextOptions, model::printable,
};

use crate::{
    args::{self, CalendarShape, Command},
    grid,
    job::Job,
    reply::{Position, Replier, Reply},
    stop::Stop,
};

impl Job {
    /// Runs the command on a document that stands alone.
    pub fn run(&self, bytes: &[u8], name: &str) -> Result<Reply, Stop> {
        self.run_at(bytes, Position::Alone(name))
    }

    /// Compares two documents, each given with its name.
    pub fn run_diff(&self, [old, new]: [(&[u8], &str); 2]) -> Reply {
        let replier = |name, document| Replier { job: self, position: Position::Alone(name), document };
        let read =
            |(bytes, name)| chmed::read_with(bytes, &self.reading).map_err(|error| replier(name, None).refusal(&error));
        let (older, newer) = match (read(old), read(new)) {
            (Ok(older), Ok(newer)) => (older, newer),
            (Err(refusal), _) | (_, Err(refusal)) => return refusal,
        };
        let to = Replier { job: self, position: Position::Alone(new.1), document: Some(&newer) };
        let mut options = chmed::DiffOptions::default();
        options.language = self.common.lang;
        let answer = older.diff(&newer, self.first_day(), &options).and_then(|diff| {
            let mut reply = if self.is_json { to.json(&diff) } else { to.shown(diff.to_text()?, &diff) };
            reply.failed |= diff.has_difference() && matches!(&self.command, Command::Diff(args) if args.exit_code);
            let of_older = Replier { job: self, position: Position::Alone(old.1), document: Some(&older) };
            reply.messages.insert_str(0, &of_older.shown("", &older.sentences(&TextOptions::default())?).messages);
            Ok(reply)
        });
        answer.unwrap_or_else(|error| to.refusal(&error))
    }

    pub(crate) fn run_at(&self, bytes: &[u8], position: Position<'_>) -> Result<Reply, Stop> {
        let unread = Replier { job: self, position, document: None };
        if let Command::Decode(_) = self.command {
            return Ok(decode(bytes, &unread).unwrap_or_else(|error| unread.refusal(&error)));
        }
        let document = match chmed::read_with(bytes, &self.reading) {
            Ok(document) => document,
            Err(error) => return Ok(unread.refusal(&error)),
        };
        let to = Replier { document: Some(&document), ..unread };
        let answer = match &self.command {
            Command::Text(args) => text(&document, args, &to),
            Command::Validate(args) => Ok(validate(&document, args, &to)),
            Command::Convert(args) => convert(&document, args, &to),
            Command::Parse(args) => parse(&document, args, &to),
            Command::Schedule(args) => schedule(&document, args, &to),
            Command::Supply(args) => supply(&document, args, &to),
            #[cfg(feature = "paper")]
            Command::Qr(_) => qr(&document, &to),
            #[cfg(feature = "paper")]
            Command::Print(args) => print(&document, args, &to),
            _ => return Err(Stop::misuse("this command reads no document")),
        };
        answer.or_else(|error| match error.findings().first() {
            // In a bulk run, the option may fit the other lines.
            Some(fault) if error.kind() == ErrorKind::WrongOption && position.line().is_none() => {
                Err(Stop::misuse(fault.message()))
            }
            _ => Ok(to.refusal(&error)),
        })
    }
}

fn decode(bytes: &[u8], to: &Replier<'_>) -> Result<Reply, Error> {
    let decoded = chmed::decode(bytes)?;
    if to.job.is_json {
        return Ok(to.json(&decoded));
    }
    let mut text = String::with_capacity(decoded.json.len() + 1);
    for character in decoded.json.chars() {
        // JSON has no raw control characters but white space, so escaping them changes no valid payload.
        if character.is_control() && !matches!(character, '\n' | '\r' | '\t') {
            text += &format!("\\u{:04x}", u32::from(character));
        } else {
            text.push(character);
        }
    }
    if !text.ends_with('\n') {
        text.push('\n');
    }
    Ok(to.shown(text, &decoded))
}

fn text(document: &Document, args: &args::Text, to: &Replier<'_>) -> Result<Reply, Error> {
    let mut options = TextOptions::default();
    (options.language, options.style, options.start) = (args.common.lang, args.style, args.common.start);
    Ok(if to.job.is_json { to.json(&document.sentences(&options)?) } else { to.made(document.listing(&options)?) })
}

fn parse(document: &Document, args: &args::Parse, to: &Replier<'_>) -> Result<Reply, Error> {
    let mut wording = TextOptions::in_language(args.lang);
    wording.start = args.start;
    let Some(format) = args.to else {
        return Ok(if to.job.is_json {
            to.json(&document.sentences(&wording)?)
        } else {
            to.made(document.listing(&wording)?)
        });
    };
    let mut options = ConvertOptions::default();
    options.start = args.start;
    let converted = document.convert(format, &options)?;
    if to.job.is_json {
        return Ok(to.json(&converted));
    }
    let mut reply = to.shown(converted.to_pretty_text() + "\n", &converted);
    reply.messages += &document.listing(&wording)?.value;
    Ok(reply)
}

fn validate(document: &Document, args: &args::Validate, to: &Replier<'_>) -> Reply {
    let validation = document.validate(if args.strict { Strictness::Warnings } else { Strictness::Errors });
    if to.job.is_json {
        return to.json(&validation);
    }
    let counted = |severity: Severity| {
        let number = validation.findings().iter().filter(|found| found.severity() == severity).count();
        format!("{number} {severity}{}", if number == 1 { "" } else { "s" })
    };
    let line = format!(
        "{}: {} ({}; {}, {})\n",
        printable(to.position.name()),
        if validation.is_valid { "valid" } else { "not valid" },
        validation.format,
        counted(Severity::Error),
        counted(Severity::Warning)
    );
    to.shown(line, &validation)
}

fn convert(document: &Document, args: &args::Convert, to: &Replier<'_>) -> Result<Reply, Error> {
    let mut options = ConvertOptions::default();
    (options.allow_loss, options.language, options.start) = (args.allow_loss, args.common.lang, args.common.start);
    options.settings.clone_from(&args.set);
    options.segments = args.segments.map(|times| times.0);
    if args.xml {
        options.spelling = Spelling::Xml;
    } else if args.encode {
        options.spelling = Spelling::QrString;
    }
    let converted = document.convert(args.to, &options)?;
    Ok(match to.position {
        _ if to.job.is_json => to.json(&converted),
        Position::Alone(_) => to.shown(converted.to_pretty_text() + "\n", &converted),
        _ => to.shown(converted.to_text() + "\n", &converted),
    })
}

fn schedule(document: &Document, args: &args::Schedule, to: &Replier<'_>) -> Result<Reply, Error> {
    let mut options = ScheduleOptions::default();
    (options.days, options.zone) = (args.days, args.zone);
    let schedule = document.schedule(to.job.first_day(), &options)?;
    Ok(match args.format {
        CalendarShape::Text => to.shown(
            grid::draw(&schedule.pill_box(args.common.lang)?, &document.renderer(args.common.lang)?, to.job.width)?,
            &schedule,
        ),
        CalendarShape::Json => to.json(&schedule),
        CalendarShape::Csv => to.made(schedule.to_csv()?),
        CalendarShape::Ics => {
            let mut reminders = chmed::ReminderOptions::default();
            (reminders.language, reminders.segments, reminders.has_alarms) =
                (args.common.lang, args.segments, !args.no_alarms);
            to.made(schedule.to_icalendar(&reminders)?)
        }
    })
}

fn supply(document: &Document, args: &args::Supply, to: &Replier<'_>) -> Result<Reply, Error> {
    let mut options = SupplyOptions::default();
    (options.days, options.zone) = (args.days, args.zone);
    (options.pack_sizes, options.stocks) = (args.pack_size.clone(), args.stock.clone());
    options.passes_over_unknown = to.position.line().is_some();
    let supply = document.supply(to.job.first_day(), &options)?;
    Ok(if to.job.is_json { to.json(&supply) } else { to.shown(supply.to_text(args.common.lang)?, &supply) })
}

#[cfg(feature = "paper")]
fn qr(document: &Document, to: &Replier<'_>) -> Result<Reply, Error> {
    let is_svg = to.job.output_ending().as_deref() == Some("svg");
    Ok(to.made(document.qr_code(if is_svg { chmed::Picture::Svg } else { chmed::Picture::Png })?))
}

#[cfg(feature = "paper")]
fn print(document: &Document, args: &args::Print, to: &Replier<'_>) -> Result<Reply, Error> {
    let mut options = chmed::PrintOptions::default();
    (options.language, options.also, options.is_large) = (args.common.lang, args.also, args.large);
    Ok(to.made(document.print(&options)?))
}
