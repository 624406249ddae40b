use chmed_model::{Severity, printable};

use super::object;
use crate::{
    Input, Job,
    args::Validate,
    job::{Answer, Body, Position},
};

pub fn run(job: &Job, args: &Validate, input: &Input, position: Position<'_>) -> Answer {
    let count = |severity| input.diagnostics.iter().filter(|found| found.severity() == severity).count();
    let (errors, warnings) = (count(Severity::Error), count(Severity::Warning));
    let failed = errors > 0 || (args.strict && warnings > 0) || input.has_broken_item();
    let body = if job.is_json() {
        Body::Json(object([("valid", (!failed).into()), ("format", input.format().name().into())]))
    } else {
        let (Position::Alone(name) | Position::File(name) | Position::Line(name, _)) = position;
        let counted = |number, noun| format!("{number} {noun}{}", if number == 1 { "" } else { "s" });
        let verdict = if failed { "not valid" } else { "valid" };
        format!(
            "{}: {verdict} ({}; {}, {})\n",
            printable(name),
            input.format().name(),
            counted(errors, "error"),
            counted(warnings, "warning")
        )
        .into()
    };
    Answer { body, diagnostics: Vec::new(), failed }
}
