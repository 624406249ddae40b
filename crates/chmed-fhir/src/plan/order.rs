//! Packs, repeats and substitution between a medicament and a MedicationRequest.

use chmed_model::{
    Moment, Span,
    chmed23a::Repetition,
    codes::system::UCUM,
    json::Value,
    wire::{Node, Report, Wire},
};

use crate::{read::order, urls};

/// `rest` keeps what the request cannot give back exactly.
pub fn write(rest: &mut Value, request: &mut Value, issued: Option<&Moment>) {
    if rest["nbPack"].as_number().is_some() {
        let packs = Value::object().with("value", rest.take("nbPack")).with("unit", "Package");
        request.set_at("/dispenseRequest/quantity", packs.with("system", UCUM).with("code", "{Package}"));
    }
    let repetition = rest.get("reps").and_then(|reps| Repetition::read(Node::new(reps, "", &Report::default())));
    let repetition = repetition.unwrap_or_default();
    request.set_at("/dispenseRequest/numberOfRepeatsAllowed", repetition.number.filter(|repeats| *repeats > 0));
    if let Some((count, unit)) = repetition.duration.zip(repetition.unit)
        && let Some(first) = issued.map(|issued| issued.local().date())
        && let Some(after) = Span::new(count, unit).stride().and_then(|stride| stride.after(first.into()))
        && let Some(last) = after.date().pred_opt().filter(|last| *last >= first && last.to_string().len() == 10)
    {
        let period = Value::object().with("start", first.to_string()).with("end", last.to_string());
        request.set_at("/dispenseRequest/validityPeriod", period);
    }
    if let Some(is_forbidden) = rest.take("isNotSub").as_bool() {
        request.set_at("/substitution/allowedBoolean", !is_forbidden);
    }
}

/// Takes out of the request what it puts into the medicament.
pub fn take(request: &mut Value, medicament: &mut Value, issued: Option<&Moment>, is_swiss: bool) {
    let ordered = order::of(request, issued);
    if let Some(packs) = ordered.packs {
        medicament.set("nbPack", packs);
        request.take_at("/dispenseRequest/quantity");
    }
    let mut repetition = Repetition::default();
    repetition.number = ordered.repeats;
    if let Some(span) = ordered.valid_for {
        repetition.duration = span.amount.whole().and_then(|count| count.try_into().ok());
        repetition.unit = Some(span.unit);
        request.take_at("/dispenseRequest/validityPeriod");
    }
    request.take_at("/dispenseRequest/numberOfRepeatsAllowed");
    let kind = u32::from(repetition.number.is_some()) + 2 * u32::from(repetition.duration.is_some());
    // A duration alone allows any number of repeats within it, which only the Swiss guides mean by it.
    if kind == 2 && !is_swiss {
        medicament.set("reps", repetition.to_value().with("t", 3_u32).with("v", 0_u32));
    } else if kind > 0 {
        medicament.set("reps", repetition.to_value().with("t", kind));
    }
    if let Some(is_forbidden) = ordered.forbids_substitution {
        medicament.set("isNotSub", is_forbidden);
        for key in ["allowedBoolean", "allowed", "allowedCodeableConcept"] {
            request.take_at(&format!("/substitution/{key}"));
        }
    }
    let sic = urls::take_extension(request, "http://chmed.emediplan.ch/fhir/StructureDefinition/chmed-sic");
    medicament.set("sic", sic["valueBoolean"].as_bool());
}
