//! `qr` and `print`.

use chmed_model::{Diagnostic, Error, chmed16a, chmed23a, transmission};
use chmed_paper::rules::CANNOT_PRINT;
use chmed_text::Language;

use crate::{
    Input, Job,
    input::Document,
    job::{Answer, Body, Misuse},
};

#[derive(Clone, Copy)]
pub enum Picture {
    Png,
    Svg,
}

pub fn picture_kind(job: &Job) -> Option<Picture> {
    match job.common.output.as_ref()?.extension()?.to_str()?.to_lowercase().as_str() {
        "png" => Some(Picture::Png),
        "svg" => Some(Picture::Svg),
        _ => None,
    }
}

fn not_a_plan(input: &Input) -> Error {
    Diagnostic::new(
        &CANNOT_PRINT,
        "",
        format!("expected a whole ChMed23A or CHMED16A document, found {} that is none", input.format().name()),
    )
    .into()
}

/// The plan in the format it came in. A string is passed on as it is, since a URL may carry a signature.
fn string(job: &Job, input: &Input) -> Result<String, Error> {
    let release = input.format().release().ok_or_else(|| not_a_plan(input))?;
    let is_proper = |string: &&String| {
        job.common.unit.is_none()
            && (string.starts_with("http") || string.starts_with("CHMED16A1") || string.starts_with("CHMED23A.H"))
    };
    let json = || {
        input
            .source
            .root
            .as_ref()
            .filter(|_| job.common.unit.is_none())
            .map_or_else(|| input.to_value().to_json(false), |root| root.to_json(false))
    };
    Ok(input.string.as_ref().filter(is_proper).cloned().unwrap_or_else(|| transmission::encode(release, &json())))
}

pub fn qr(job: &Job, input: &Input) -> Answer {
    let picture =
        input.overview().items.iter().try_for_each(|item| item.convertible().map(drop)).and_then(
            |()| match picture_kind(job) {
                Some(Picture::Svg) => chmed_paper::qr_svg(&string(job, input)?).map(String::into_bytes),
                _ => chmed_paper::qr_png(&string(job, input)?),
            },
        );
    picture.map_or_else(
        |error| Answer::refused(error.into_diagnostics()),
        |bytes| Answer { body: Body::Bytes(bytes), diagnostics: Vec::new(), failed: false },
    )
}

pub fn print(job: &Job, input: &Input) -> Result<Answer, Misuse> {
    let renderer = job.renderer(input, Language::default())?;
    let print = |plan| chmed_paper::print(plan, input.overview(), &string(job, input)?, &renderer);
    let converted;
    let printed = match &input.document {
        Document::Chmed23a(chmed23a::Document::Medication(plan)) => print(&**plan),
        Document::Chmed16a(chmed16a::Document::Medication(plan)) => {
            converted = plan.to_plan();
            print(&converted)
        }
        _ => Err(not_a_plan(input)),
    };
    Ok(match printed {
        Ok(pdf) => {
            Answer { body: Body::Bytes(pdf.value), diagnostics: pdf.diagnostics, failed: input.has_broken_item() }
        }
        Err(error) => Answer::refused(error.into_diagnostics()),
    })
}
