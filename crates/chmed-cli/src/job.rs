//! One call of the command: what was asked for, and in which shape.

use std::sync::Arc;

use chmed::{NaiveDate, Products, ReadOptions};

use crate::{
    args::{Bulk, CalendarShape, Cli, Command, Common, Shape},
    stop::Stop,
};

#[derive(Clone)]
pub struct Job {
    pub command: Command,
    pub common: Common,
    pub bulk: Bulk,
    pub today: NaiveDate,
    /// The columns of the terminal.
    pub width: u16,
    pub reading: ReadOptions,
    pub is_json: bool,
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
            Command::Parse(args) => {
                let from = args.lang.code().parse().ok().map(chmed::Format::Text);
                let common = Common {
                    from,
                    unit: args.unit.iter().cloned().collect(),
                    start: args.start,
                    lang: Some(args.lang),
                    ..Common::default()
                };
                (common, Bulk::default(), args.format == Shape::Json)
            }
            Command::Diff(args) => (args.common.clone(), Bulk::default(), args.format == Shape::Json),
            Command::Qr(args) => (args.common.clone(), Bulk::default(), false),
            Command::Print(args) => (args.common.clone(), Bulk::default(), false),
            Command::Explain { .. } | Command::Completions { .. } => Default::default(),
        };
        let mut reading = ReadOptions::default();
        (reading.from, reading.language, reading.reads_text) = (common.from, common.lang, common.read_text);
        for unit in &common.unit {
            match unit.rsplit_once('=') {
                Some((medicament, code)) => reading.units.push((medicament.to_owned(), code.trim().to_owned())),
                None => reading.unit = Some(unit.clone()),
            }
        }
        Self { command: cli.command, common, bulk, today, width: 80, reading, is_json }
    }

    pub fn with_products(mut self, products: Products) -> Self {
        self.reading.products = Some(Arc::new(products));
        self
    }

    /// The input, where it stands among the arguments.
    pub fn typed_input(&self) -> Option<&str> {
        if let Command::Parse(args) = &self.command { Some(&args.text) } else { None }
    }

    /// The first day of a schedule or a supply.
    pub fn first_day(&self) -> NaiveDate {
        self.common.start.unwrap_or(self.today)
    }

    /// The ending of the output file, in lower case.
    pub fn output_ending(&self) -> Option<String> {
        Some(self.common.output.as_ref()?.extension()?.to_str()?.to_lowercase())
    }

    /// Refuses options that do not go together, before any input is read.
    pub fn check(&self) -> Result<(), Stop> {
        let fault = match &self.command {
            Command::Convert(args) if args.xml && !args.to.is_fhir() => "--xml is for the FHIR formats",
            Command::Convert(args) if args.encode && !args.to.is_emediplan() => "--encode is for chmed23a and chmed16a",
            Command::Convert(args) if !args.set.is_empty() && !args.to.takes_settings() => {
                "--set is for chmed23a and chmed16a, and for ch-emed"
            }
            Command::Diff(_) if self.common.files.len() != 2 => "give two files: the older plan, then the newer",
            Command::Qr(_) | Command::Print(_) if !cfg!(feature = "paper") => {
                "this chmed was built without the feature `paper`"
            }
            Command::Qr(_) if !matches!(self.output_ending().as_deref(), Some("png" | "svg")) => {
                "give the picture's file with -o, ending in .png or .svg"
            }
            Command::Print(_) if self.common.output.is_none() => "give the PDF's file with -o",
            _ => return Ok(()),
        };
        Err(Stop::misuse(fault))
    }

    pub fn takes_one_document(&self) -> bool {
        match &self.command {
            Command::Qr(_) | Command::Print(_) => true,
            Command::Convert(args) => args.xml && !self.is_json,
            Command::Schedule(args) => matches!(args.format, CalendarShape::Csv | CalendarShape::Ics),
            _ => false,
        }
    }

    pub fn titles_files(&self) -> bool {
        !self.is_json && matches!(self.command, Command::Text(_) | Command::Schedule(_) | Command::Supply(_))
    }
}
