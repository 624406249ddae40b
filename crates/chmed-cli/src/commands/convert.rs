use chmed_model::{Error, json::Value, transmission};

use super::object;
use crate::{
    Conversion, Format, Input, Job, Written,
    args::Convert,
    job::{Answer, Body, Position},
};

pub fn run(job: &Job, args: &Convert, input: &mut Input, position: Position<'_>) -> Answer {
    // FHIR can say a length without a start, so it is given none that the input lacks.
    if let Some(start) = job.common.start.filter(|_| args.to.version().is_none()) {
        input.change_regimens(|regimen| regimen.assume_start(start));
    }
    let fallback = if args.to == Format::Erecepta { "pl".parse().unwrap_or_default() } else { Default::default() };
    let renderer = || job.renderer(input, fallback);
    let conversion = Conversion {
        to: args.to,
        allow_loss: args.allow_loss,
        fills_text: job.common.lang.is_some(),
        settings: &args.set,
        renderer: &renderer,
    };
    let mut diagnostics = Vec::new();
    let document = conversion.run(input).and_then(|written| spell(written.report_to(&mut diagnostics), args));
    let body = match document {
        Err(refusal) => return Answer::refused(refusal.into_diagnostics()),
        Ok(document) if job.is_json() => Body::Json(object([("document", document)])),
        Ok(document) => {
            let text = document.as_str().map_or_else(
                || document.to_json(matches!(position, Position::Alone(_))),
                |text| text.trim_end().to_owned(),
            );
            (text + "\n").into()
        }
    };
    Answer { body, diagnostics, failed: false }
}

/// XML and QR strings come as a JSON string.
fn spell(written: Written, args: &Convert) -> Result<Value, Error> {
    Ok(match (written, args.to.release().filter(|_| args.encode)) {
        (Written::Fhir(document), _) if args.xml => document.to_xml()?.into(),
        (written, Some(release)) => transmission::encode(release, &written.into_value().to_json(false)).into(),
        (written, None) => written.into_value(),
    })
}
