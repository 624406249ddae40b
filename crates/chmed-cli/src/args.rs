//! The command line.

use std::{num::NonZeroUsize, path::PathBuf};

use chmed::{
    Assignment, Format, Language, NaiveDate, Style,
    arguments::{MAX_DAYS, assignment, date, pack_size, setting, unit},
    calendar::{SegmentTimes, Zone},
    model::json::Value,
};
use clap::{
    Args, Parser, Subcommand, ValueEnum,
    builder::{PossibleValue, PossibleValuesParser, TypedValueParser},
};

fn format() -> impl TypedValueParser<Value = Format> {
    let values = Format::ALL.iter().map(|format| PossibleValue::new(format.name()).help(format.description()));
    PossibleValuesParser::new(values).try_map(|name| name.parse::<Format>())
}

/// Reads, checks, converts and puts into words medication dosages: Swiss eMediplan, FHIR, Polish e-Recepta and typed text.
#[derive(Debug, Parser)]
#[command(
    name = "chmed",
    version,
    after_help = "\
Examples:
  chmed text plan.json --lang fr           Say a plan in French
  chmed validate request.xml               List every finding
  chmed convert plan.json --to fhir-r4     Convert without loss, or refuse
  chmed schedule plan.json                 Show this week as a pill box
  chmed print scan.jpg --lang it -o p.pdf  Print a scanned plan in Italian

Input is JSON, XML, a QR string, an e-prescription URL, PNG, JPEG or PDF; its format is detected.
Exit status: 0 done, 1 bad input or refusal, 2 wrong call or I/O failure.
chmed is not a medical device, and its translations are model-written."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Clone, Debug, Subcommand)]
pub enum Command {
    /// Say each dosage as a sentence
    #[command(
        after_help = "Examples:\n  chmed text plan.json --lang de --products names.csv\n  chmed text --style clinical --lines export.ndjson"
    )]
    Text(Text),
    /// List every finding, with its place
    #[command(
        after_help = "Examples:\n  chmed validate plan.json\n  chmed validate --strict --format json request.xml"
    )]
    Validate(Validate),
    /// Convert to another format, or say why that would change the dosing
    #[command(
        after_help = "Examples:\n  chmed convert plan.json --to fhir-r4 --lang de\n  chmed convert taper.xml --to chmed23a --start 2026-03-02\n  chmed convert qr.txt --to chmed23a --set '/meds/*/autoMed=false' --encode"
    )]
    Convert(Convert),
    /// List the intakes of the next days
    #[command(
        after_help = "Examples:\n  chmed schedule plan.json --start 2026-03-02\n  chmed schedule plan.json --days 28 --format ics -o plan.ics"
    )]
    Schedule(Schedule),
    /// Work out how much is needed
    #[command(
        after_help = "Examples:\n  chmed supply prescription.json\n  chmed supply plan.json --days 90 --pack-size 7680000000014=30 --stock 7680000000014=12"
    )]
    Supply(Supply),
    /// Say what is new, stopped, changed and the same from one plan to the next
    #[command(
        after_help = "Examples:\n  chmed diff admission.txt discharge.json --lang de\n  chmed diff old.pdf new.xml --exit-code --format json"
    )]
    Diff(Diff),
    /// Read a dosage as people type it, and say what was understood
    #[command(
        after_help = "Examples:\n  chmed parse '3x tgl. 1 Tbl. nach dem Essen' --lang de\n  chmed parse '1-2 QDS PRN' --lang en --to fhir-r4"
    )]
    Parse(Parse),
    /// Print the JSON inside a QR string, URL, image or PDF, unchanged
    #[command(after_help = "Example:\n  chmed decode scan.pdf")]
    Decode(Decode),
    /// Draw the QR code of a plan, as PNG or SVG
    #[command(after_help = "Example:\n  chmed qr plan.json -o plan.svg")]
    Qr(Qr),
    /// Print a plan as PDF/A, in the official layout
    #[command(after_help = "Example:\n  chmed print scan.jpg --lang it --products names.csv -o piano.pdf")]
    Print(Print),
    /// Explain a rule, or list all of them
    #[command(after_help = "Example:\n  chmed explain tim-9")]
    Explain {
        /// The code of a finding
        code: Option<String>,
    },
    /// Write the completions for a shell
    #[command(after_help = "Example:\n  chmed completions bash > ~/.local/share/bash-completion/completions/chmed")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Clone, Debug, Default, Args)]
#[command(next_help_heading = "Input and output")]
pub struct Common {
    /// Files to read; standard input for `-` or none
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Write to this file, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The format of the input, if it is not to be detected
    #[arg(long, value_name = "FORMAT", value_parser = format())]
    pub from: Option<Format>,
    /// The unit for doses that name none, as an eMediplan code such as Stk, tablet or mg; perhaps for one medicament
    #[arg(long, value_name = "[MEDICAMENT=]CODE", value_parser = unit)]
    pub unit: Vec<String>,
    /// The start of a regimen that has none, and the first day of a schedule or supply: 2026-01-31 or 31.01.2026
    #[arg(long, value_name = "DATE", value_parser = date)]
    pub start: Option<NaiveDate>,
    /// Turn a dosage that is only free text into structure, if all of it is understood
    #[arg(long)]
    pub read_text: bool,
    /// A list of product codes and names: CSV, a workbook or a Swiss publisher's file [default: $CHMED_PRODUCTS]
    #[arg(long, value_name = "FILE")]
    pub products: Vec<PathBuf>,
    /// The language: de, fr, it, en or pl, perhaps with a region [default: the document's, else en]
    #[arg(long, value_name = "TAG")]
    pub lang: Option<Language>,
}

#[derive(Clone, Copy, Debug, Default, Args)]
#[command(next_help_heading = "Bulk")]
pub struct Bulk {
    /// Read one document a line, and write one JSON line for each, in the same order
    #[arg(long)]
    pub lines: bool,
    /// The number of threads for --lines [default: all cores]
    #[arg(long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, ValueEnum)]
pub enum Shape {
    /// For people; findings go to standard error
    #[default]
    Text,
    /// For programs; findings are part of it
    Json,
}

#[derive(Clone, Debug, Args)]
pub struct Text {
    /// For whom to write
    #[arg(long, default_value = "patient", value_parser = PossibleValuesParser::new(Style::ALL.iter().map(|style| style.name())).try_map(|name| name.parse::<Style>()))]
    pub style: Style,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    pub format: Shape,
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub bulk: Bulk,
}

#[derive(Clone, Debug, Args)]
pub struct Validate {
    /// Fail on warnings too
    #[arg(long)]
    pub strict: bool,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    pub format: Shape,
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub bulk: Bulk,
}

#[derive(Clone, Debug, Args)]
pub struct Convert {
    /// The format to write
    #[arg(long, value_name = "FORMAT", value_parser = format())]
    pub to: Format,
    /// Write a dosage that the target cannot hold as a sentence
    #[arg(long)]
    pub allow_loss: bool,
    /// Write FHIR as XML
    #[arg(long, conflicts_with = "encode")]
    pub xml: bool,
    /// Write an eMediplan as its QR string
    #[arg(long)]
    pub encode: bool,
    /// Supply a field that an eMediplan or CH EMED requires, by JSON pointer; `*` stands for every entry that lacks it
    #[arg(long, value_name = "POINTER=VALUE", value_parser = setting)]
    pub set: Vec<(String, Value)>,
    /// The clock times of morning, noon, evening and night where CHMED16A needs them [default: 08:00,12:00,18:00,22:00]
    #[arg(long, value_name = "TIMES")]
    pub segments: Option<SegmentTimes>,
    /// The form of the output; `json` puts the document and the findings into one object
    #[arg(long, value_enum, default_value_t)]
    pub format: Shape,
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub bulk: Bulk,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, ValueEnum)]
pub enum CalendarShape {
    /// A grid like a pill box
    #[default]
    Text,
    /// For programs
    Json,
    /// For spreadsheets
    Csv,
    /// iCalendar, for calendar programs
    Ics,
}

#[derive(Clone, Debug, Args)]
pub struct Schedule {
    /// The number of days, from --start or else today
    #[arg(long, default_value_t = 7, value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_DAYS)))]
    pub days: u32,
    /// The time zone of the patient's clock
    #[arg(long, default_value_t)]
    pub zone: Zone,
    /// The clock times of morning, noon, evening and night in an iCalendar
    #[arg(long, value_name = "TIMES", default_value = "08:00,12:00,18:00,22:00")]
    pub segments: SegmentTimes,
    /// Leave the alarms out of an iCalendar
    #[arg(long)]
    pub no_alarms: bool,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    pub format: CalendarShape,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Clone, Debug, Args)]
pub struct Supply {
    /// The number of days, from --start or else today [default: the whole course]
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_DAYS)))]
    pub days: Option<u32>,
    /// How much one pack holds, in the unit of the dose or as in '20 tablet'. With several medicaments, name one by its code or name
    #[arg(long, value_name = "[MEDICAMENT=]N", value_parser = pack_size)]
    pub pack_size: Vec<Assignment>,
    /// How much is at hand on the first day, in the unit of the dose
    #[arg(long, value_name = "[MEDICAMENT=]N", value_parser = assignment)]
    pub stock: Vec<Assignment>,
    /// The time zone of the patient's clock
    #[arg(long, default_value_t)]
    pub zone: Zone,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    pub format: Shape,
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub bulk: Bulk,
}

#[derive(Clone, Debug, Args)]
pub struct Diff {
    /// Exit with 1 if the plans differ
    #[arg(long)]
    pub exit_code: bool,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    pub format: Shape,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Clone, Debug, Args)]
pub struct Parse {
    /// The dosage
    #[arg(allow_hyphen_values = true)]
    pub text: String,
    /// Its language: de, fr, it, en or pl
    #[arg(long, value_name = "TAG")]
    pub lang: Language,
    /// Write it in this format, and what was understood to standard error
    #[arg(long, value_name = "FORMAT", value_parser = format())]
    pub to: Option<Format>,
    /// The unit for doses that name none, as an eMediplan code such as Stk, tablet or mg
    #[arg(long, value_name = "CODE", value_parser = unit)]
    pub unit: Option<String>,
    /// Its start, if it names none: 2026-01-31 or 31.01.2026
    #[arg(long, value_name = "DATE", value_parser = date)]
    pub start: Option<NaiveDate>,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    pub format: Shape,
}

#[derive(Clone, Debug, Args)]
pub struct Decode {
    /// Files to read; standard input for `-` or none
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Write to this file, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The form of the output; `json` puts the document and the findings into one object
    #[arg(long, value_enum, default_value_t)]
    pub format: Shape,
}

#[derive(Clone, Debug, Args)]
pub struct Qr {
    #[command(flatten)]
    pub common: Common,
}

#[derive(Clone, Debug, Args)]
pub struct Print {
    /// Set all type in 12 points or more
    #[arg(long)]
    pub large: bool,
    /// Give each sentence in this language too
    #[arg(long, value_name = "TAG")]
    pub also: Option<Language>,
    #[command(flatten)]
    pub common: Common,
}
