use chmed_model::{Dosing, Item, json::Value};
use chmed_text::{Label, Language};

use super::object;
use crate::{
    Input, Job,
    args::Text,
    job::{Answer, Body, Misuse},
};

pub fn run(job: &Job, args: &Text, input: &mut Input) -> Result<Answer, Misuse> {
    if let Some(start) = job.common.start {
        input.change_regimens(|regimen| regimen.assume_start(start));
    }
    let renderer = job.renderer(input, Language::default())?.with_style(args.style);
    let describe = |item: &Item| {
        let text = match &item.dosing {
            Dosing::Sound(regimen) => Some(renderer.sentence(regimen)?),
            Dosing::Absent => Some(renderer.label(Label::NoDosage)?),
            Dosing::Broken => None,
        };
        Ok(object([
            ("medicament", item.product.label().into()),
            ("text", text.into()),
            ("code", item.product.code.as_ref().map(|(_, code)| code.as_str()).into()),
            ("reserve", item.regimen().is_some_and(chmed_model::Regimen::is_reserve).into()),
            ("path", item.path.as_str().into()),
            ("patient", item.patient.as_ref().map(|patient| patient.label.as_str()).into()),
            ("standing", item.standing.name().into()),
            ("superseded", (item.standing == chmed_model::Standing::Superseded).into()),
            ("doubts", super::doubt_codes([item])),
            ("sourceTexts", item.source.texts.iter().map(String::as_str).collect()),
            ("renderedDosageInstruction", item.source.rendered.as_deref().into()),
            ("notes", item.source.notes.iter().map(String::as_str).collect()),
        ]))
    };
    let body = if job.is_json() {
        Body::Json(object([("items", input.overview().items.iter().map(describe).collect::<Result<Value, Misuse>>()?)]))
    } else {
        renderer.listing(input.overview())?.into()
    };
    Ok(Answer { body, diagnostics: Vec::new(), failed: input.has_broken_item() })
}
