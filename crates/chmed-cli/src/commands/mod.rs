//! What each command makes of a document.

mod convert;
mod explain;
mod grid;
#[cfg(feature = "paper")]
mod paper;
mod schedule;
mod supply;
mod text;
mod validate;

use chmed_model::{
    Diagnostic, Severity,
    json::{Member, Value},
    regimen::Unit,
    rules::SIGNATURE_NOT_CHECKED,
};
pub use explain::explain;

use crate::{
    Input, Job,
    args::{CalendarShape, Command},
    input::{self, Unreadable},
    job::{Answer, Body, Misuse, Position},
};

/// An object that keeps its `null`s and empty lists.
pub fn object<const N: usize>(members: [(&str, Value); N]) -> Value {
    let mut all = Vec::with_capacity(N + 2);
    all.extend(members.map(|(key, value)| Member::new(key, value)));
    all.into()
}

/// The codes of the rules that mark an item.
fn doubt_codes<'a>(items: impl IntoIterator<Item = &'a chmed_model::Item>) -> Value {
    let mut codes: Vec<_> = items.into_iter().flat_map(|item| &item.doubts).map(|rule| rule.code).collect();
    codes.sort_unstable();
    codes.dedup();
    codes.into_iter().collect()
}

/// The eMediplan code where there is one, and else the unit's English name or its label.
fn unit_code(unit: &Unit) -> String {
    unit.measure
        .filter(|_| unit.per.is_empty())
        .and_then(|measure| measure.swiss_code())
        .map_or_else(|| unit.to_string(), str::to_owned)
}

/// Refuses options that do not go together, before any input is read.
pub fn check_call(job: &Job) -> Result<(), Misuse> {
    let fault = match &job.command {
        Command::Convert(args) if args.xml && args.to.version().is_none() => "--xml is for the FHIR formats",
        Command::Convert(args) if args.encode && args.to.release().is_none() => "--encode is for chmed23a and chmed16a",
        Command::Convert(args) if !args.set.is_empty() && args.to.release().is_none() => {
            "--set is for chmed23a and chmed16a"
        }
        #[cfg(feature = "paper")]
        Command::Qr(_) if paper::picture_kind(job).is_none() => {
            "give the picture's file with -o, ending in .png or .svg"
        }
        Command::Print(_) if job.common.output.is_none() => "give the PDF's file with -o",
        _ => return Ok(()),
    };
    Err(Misuse(fault.into()))
}

pub fn takes_one_document(job: &Job) -> bool {
    match &job.command {
        Command::Qr(_) | Command::Print(_) => true,
        Command::Convert(args) => args.xml && !job.is_json(),
        Command::Schedule(args) => matches!(args.format, CalendarShape::Csv | CalendarShape::Ics),
        _ => false,
    }
}

pub fn titles_files(job: &Job) -> bool {
    !job.is_json() && matches!(job.command, Command::Text(_) | Command::Schedule(_) | Command::Supply(_))
}

pub fn answer(job: &Job, input: &mut Input, position: Position<'_>) -> Result<Answer, Misuse> {
    match &job.command {
        Command::Text(args) => text::run(job, args, input),
        Command::Validate(args) => Ok(validate::run(job, args, input, position)),
        Command::Convert(args) => Ok(convert::run(job, args, input, position)),
        Command::Schedule(args) => schedule::run(job, args, input),
        Command::Supply(args) => supply::run(job, args, input, position),
        #[cfg(feature = "paper")]
        Command::Qr(_) => Ok(paper::qr(job, input)),
        #[cfg(feature = "paper")]
        Command::Print(_) => paper::print(job, input),
        #[cfg(not(feature = "paper"))]
        Command::Qr(_) | Command::Print(_) => Err(Misuse("this chmed was built without the feature `paper`".into())),
        Command::Decode(_) | Command::Explain { .. } | Command::Completions { .. } => {
            Err(Misuse("this command reads no document".into()))
        }
    }
}

/// The body for input that is no document, with the fields that the command's JSON always has.
pub fn refusal(job: &Job) -> Body {
    let empty = || Value::from(Vec::<Value>::new());
    match job.command {
        _ if !job.is_json() => Body::Nothing,
        Command::Validate(_) => Body::Json(object([("valid", false.into())])),
        Command::Text(_) | Command::Supply(_) => Body::Json(object([("items", empty())])),
        Command::Schedule(_) => Body::Json(object([("intakes", empty()), ("unscheduled", empty())])),
        _ => Body::Nothing,
    }
}

pub fn decode(job: &Job, bytes: &[u8]) -> Result<Answer, Box<Unreadable>> {
    let payload = input::payload_of(&input::text_of(bytes)?.value)?;
    let json = payload.value.json;
    let body = match job.is_json() {
        true => Body::Json(object([("document", json.parse().unwrap_or_else(|_| json.as_str().into()))])),
        // JSON has no raw control characters but white space, so escaping them changes no valid payload.
        false => {
            let safe = |c: char| {
                if c.is_control() && !matches!(c, '\n' | '\r' | '\t') {
                    format!("\\u{:04x}", u32::from(c))
                } else {
                    c.to_string()
                }
            };
            (json.chars().map(safe).collect::<String>() + if json.ends_with('\n') { "" } else { "\n" }).into()
        }
    };
    Ok(Answer { body, diagnostics: payload.diagnostics, failed: false })
}

/// Whether a command other than `validate` shows a finding of reading.
pub fn bears_on_dosing(found: &Diagnostic, has_broken_item: bool) -> bool {
    use chmed_fhir::rules::{NO_DOSAGE, RESOURCE_STRUCTURE, SPLIT_DOSE, TEXT_NOT_SAID};
    use chmed_validate::rules::{CHECK_DIGIT, DEPRECATED, UNUSED_FIELD};
    match found.severity() {
        Severity::Error => has_broken_item,
        Severity::Warning if found.rule().is_doubt => true,
        Severity::Warning => {
            !found.code().starts_with("nhs-")
                && ![&RESOURCE_STRUCTURE, &CHECK_DIGIT, &DEPRECATED, &UNUSED_FIELD].contains(&found.rule())
        }
        Severity::Info => [&SIGNATURE_NOT_CHECKED, &SPLIT_DOSE, &TEXT_NOT_SAID, &NO_DOSAGE].contains(&found.rule()),
    }
}
