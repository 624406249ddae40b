//! Whether the dosage of a resource is to be followed.

use chmed_model::{Moment, Standing, json::Value, regimen::Halt};

use crate::extensions::{self, Meaning};

fn codes(concept: &Value) -> impl Iterator<Item = &str> {
    concept["coding"].items().iter().filter_map(|coding| coding["code"].as_str())
}

/// Why the dosage of a resource is not to be followed, by its own elements.
pub fn halt(resource: &Value) -> Option<Halt> {
    let by_code = |code: &str| match code {
        "entered-in-error" => Some(Halt::EnteredInError),
        "stopped" | "ended" => Some(Halt::Stopped),
        "cancelled" | "declined" => Some(Halt::Cancelled),
        "not-taken" | "not-taking" | "not-done" | "n" => Some(Halt::NotTaken),
        code if code.starts_with("on-hold") => Some(Halt::OnHold),
        code => code.starts_with("stopped-").then_some(Halt::Stopped),
    };
    let backported = extensions::find(resource, Meaning::Backport("adherence"))
        .flat_map(|adherence| adherence["extension"].items())
        .flat_map(|part| codes(&part["valueCodeableConcept"]));
    let stated = [&resource["status"], extensions::element(resource, "taken")].into_iter().filter_map(Value::as_str);
    let is_set = |key| extensions::element(resource, key).as_bool() == Some(true);
    (is_set("doNotPerform").then_some(Halt::DoNotTake))
        .or_else(|| stated.chain(codes(&resource["adherence"]["code"])).chain(backported).find_map(by_code))
        .or(is_set("notDone").then_some(Halt::Cancelled))
        .or(is_set("notGiven").then_some(Halt::NotTaken))
}

/// What a Dutch stop type says. One that is not known still says that the use has stopped.
pub fn stop_type(resource: &Value) -> Option<Halt> {
    let stop = extensions::find(resource, Meaning::StopType).next()?;
    let by_code = |code| match code {
        "385655000" | "113381000146106" | "1" => Some(Halt::OnHold),
        "89925002" => Some(Halt::Cancelled),
        _ => None,
    };
    Some(codes(&stop["valueCodeableConcept"]).find_map(by_code).unwrap_or(Halt::Stopped))
}

pub fn standing(resource: &Value) -> Standing {
    let original = extensions::find(resource, Meaning::Backport("status")).next();
    let was_draft = original.is_some_and(|status| status["valueCode"].as_str() == Some("draft"));
    let was_option = extensions::find(resource, Meaning::Backport("intent"))
        .any(|intent| intent["valueCode"].as_str() == Some("option"));
    match [&resource["resourceType"], &resource["status"], &resource["intent"]]
        .map(|code| code.as_str().unwrap_or_default())
    {
        ["MedicationAdministration", ..] => Standing::Given,
        // These describe a kind of order, and their status is that of the description.
        ["ActivityDefinition" | "MedicationKnowledge", ..] => Standing::Current,
        [_, "draft", _] => Standing::Draft,
        [_, "intended", _] if was_draft => Standing::Draft,
        [_, _, "proposal"] if !was_option => Standing::Draft,
        [_, "intended", _] | [_, _, "option" | "proposal"] => Standing::Optional,
        _ => Standing::Current,
    }
}

/// When it was written down.
pub fn issued(resource: &Value) -> Option<Moment> {
    let own = ["authoredOn", "dateAsserted", "whenHandedOver", "whenPrepared", "recorded"].map(|key| &resource[key]);
    let extended = extensions::find(resource, Meaning::Issued).map(|extension| &extension["valueDateTime"]);
    own.into_iter().chain(extended).find_map(|date| date.as_str()?.parse().ok())
}
