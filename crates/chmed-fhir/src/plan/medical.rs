//! A patient's measurements as Observations and risks as Conditions, and back.

use chmed_model::{
    Moment,
    codes::{
        risk_names,
        system::{SNOMED, UCUM},
    },
    json::Value,
};

use super::{LOINC, RISK_CATEGORIES, RISKS, has_code, resource};
use crate::urls;

/// The key, the LOINC code, and the UCUM unit.
const MEASUREMENTS: [(&str, &str, &str); 2] = [("w", "29463-7", "kg"), ("h", "8302-2", "cm")];
const LAST_MENSTRUATION: &str = "8665-2";

/// Moves what it can out of `data`.
pub fn resources(data: &mut Value, subject: &Value, language: &str) -> Vec<Value> {
    let observation = |code| {
        resource("Observation")
            .with("status", "final")
            .with("code", urls::concept(LOINC, code))
            .with("subject", subject.clone())
    };
    let mut resources = Vec::new();
    for (key, code, unit) in MEASUREMENTS {
        if data[key].as_number().is_some() {
            let quantity = Value::object()
                .with("value", data.take(key))
                .with("unit", unit)
                .with("system", UCUM)
                .with("code", unit);
            resources.push(observation(code).with("valueQuantity", quantity));
        }
    }
    if data["dLstMen"].as_str().and_then(|text| text.parse::<Moment>().ok()).is_some_and(|date| date.time().is_none()) {
        resources.push(observation(LAST_MENSTRUATION).with("valueDateTime", data.take("dLstMen")));
    }
    // These are for readers of plain FHIR. `rcs` travels too, since a Condition cannot say "ruled out" in every version.
    for category in data["rcs"].items() {
        for risk in category["rIds"].items().iter().filter_map(Value::as_number) {
            let active = urls::concept("http://terminology.hl7.org/CodeSystem/condition-clinical", "active");
            let category = Value::from_iter(category["id"].as_number().map(|id| urls::concept(RISK_CATEGORIES, id)));
            let name = risk.parse().ok().and_then(risk_names).map(|names| names.in_language(language));
            resources.push(
                resource("Condition")
                    .with("clinicalStatus", active)
                    .with("category", category)
                    .with("code", Value::object().with("coding", vec![urls::coding(RISKS, risk, name)]))
                    .with("subject", subject.clone()),
            );
        }
    }
    resources
}

/// Moves an Observation or a Condition into `data`, if that has a place for it.
pub fn take(resource: &mut Value, data: &mut Value) {
    let is_taken = match resource["resourceType"].as_str() {
        Some("Observation") => take_measurement(resource, data),
        Some("Condition") => take_risk(resource, data),
        _ => None,
    };
    if is_taken.is_some() {
        *resource = Value::NULL;
    }
}

fn take_measurement(observation: &Value, data: &mut Value) -> Option<()> {
    if matches!(observation["status"].as_str(), Some("entered-in-error" | "cancelled")) {
        return None;
    }
    let (code, quantity) = (&observation["code"], &observation["valueQuantity"]);
    let is_in = |unit| quantity["code"].as_str() == Some(unit);
    let (key, value) = if let Some((key, ..)) =
        MEASUREMENTS.iter().find(|(_, loinc, unit)| has_code(code, LOINC, loinc) && is_in(*unit))
    {
        (*key, quantity.get("value")?.clone())
    } else if has_code(code, LOINC, LAST_MENSTRUATION) || has_code(code, SNOMED, "161713000") {
        ("dLstMen", observation["valueDateTime"].as_str()?.get(..10)?.into())
    } else if has_code(code, SNOMED, "395507008") {
        ("prem", observation["valueBoolean"].as_bool()?.into())
    } else if has_code(code, LOINC, "49052-4") && is_in("d") {
        let days = quantity["value"].as_u64()?;
        ("toG", Value::from(format!("{}-{}", days / 7, days % 7)))
    } else {
        return None;
    };
    data.get(key).is_none().then(|| data.set(key, value))
}

/// The guides differ in the start of their systems.
fn number_in(concept: &Value, system_ending: &str) -> Option<u64> {
    let is_it = |coding: &&Value| coding["system"].as_str().is_some_and(|system| system.ends_with(system_ending));
    concept["coding"].items().iter().find(is_it)?["code"].as_str()?.parse().ok()
}

/// A category with no code is ruled out.
fn take_risk(condition: &Value, data: &mut Value) -> Option<()> {
    let status = |key: &str| condition[key].as_str().or(condition[key].at_pointer("/coding/0/code").as_str());
    if status("clinicalStatus").is_some_and(|status| !matches!(status, "active" | "recurrence" | "relapse"))
        || matches!(status("verificationStatus"), Some("refuted" | "entered-in-error"))
    {
        return None;
    }
    let category = condition["category"].items().iter().find_map(|own| number_in(own, "codesystem-risks-category"))?;
    let risk = match condition.get("code") {
        Some(code) => Some(number_in(code, "codesystem-risks-cdscode")?),
        None => None,
    };
    let mut categories = data.take("rcs").into_items();
    let at = categories.iter().position(|known| known["id"].as_u64() == Some(category)).unwrap_or(categories.len());
    if at == categories.len() {
        categories.push(Value::object().with("id", category));
    }
    let is_new = |risk: &u64| categories[at]["rIds"].items().iter().all(|known| known.as_u64() != Some(*risk));
    if let Some(risk) = risk.filter(is_new) {
        categories[at].push("rIds", risk.into());
    }
    data.set("rcs", categories);
    Some(())
}
