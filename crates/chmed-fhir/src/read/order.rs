//! What a request orders, or a dispense hands over.

use chmed_model::{
    Amount, Moment, Order, Span, TimeUnit,
    codes::Measure,
    json::Value,
    regimen::{Quantity, Unit},
};

use crate::extensions;

const PACKAGES: [&str; 3] = ["{Package}", "1681000175101", "{package}"];

pub fn of(resource: &Value, issued: Option<&Moment>) -> Order {
    let request = &resource["dispenseRequest"];
    let is_dispense = resource["resourceType"].as_str() == Some("MedicationDispense");
    let mut order = Order::default();
    let ordered = if is_dispense { &resource["quantity"] } else { &request["quantity"] };
    match quantity(ordered) {
        Some(packs) if is_in_packs(ordered, &packs) => order.packs = Some(packs.amount),
        other => order.quantity = other,
    }
    order.repeats = request["numberOfRepeatsAllowed"].as_u64().and_then(|repeats| repeats.try_into().ok());
    order.valid_for = validity(&request["validityPeriod"], issued);
    order.forbids_substitution = forbids_substitution(resource);

    order
}

fn is_in_packs(ordered: &Value, quantity: &Quantity) -> bool {
    ordered["code"].as_str().is_some_and(|code| PACKAGES.contains(&code))
        || quantity.unit.as_ref().is_some_and(|unit| unit.measure == Some(Measure::Pack))
}

pub fn quantity(value: &Value) -> Option<Quantity> {
    let amount = Amount::new(value["value"].as_decimal()?).filter(|_| value.get("comparator").is_none())?;
    let coded = value["system"]
        .as_str()
        .zip(value["code"].as_str())
        .and_then(|(system, code)| Measure::from_fhir(system, code));
    let label = value["unit"].as_str().or(value["code"].as_str());
    let unit = coded.or_else(|| Measure::from_label(label?)).map(Unit::from).or(label.map(Unit::labelled));
    Some(Quantity { amount, unit })
}

/// How long it is valid from the day of issue, in months where they are whole. The end is included.
fn validity(period: &Value, issued: Option<&Moment>) -> Option<Span> {
    let day = |key: &str| period[key].as_str()?.parse::<Moment>().ok()?.date();
    let first = issued.and_then(Moment::date).or(day("start"))?;
    // One that begins later cannot be said as a length.
    if day("start").is_some_and(|start| start > first) {
        return None;
    }
    let after = day("end")?.succ_opt()?;
    let days = u32::try_from((after - first).num_days()).ok().filter(|days| *days > 0)?;
    let months = Span::new((days + 15) * 12 / 365, TimeUnit::Month);
    let is_whole = months.stride().and_then(|stride| stride.after(first.into())) == Some(after.into());
    Some(if is_whole { months } else { Span::new(days, TimeUnit::Day) })
}

fn forbids_substitution(resource: &Value) -> Option<bool> {
    let substitution = &resource["substitution"];
    if let Some(is_allowed) = substitution["allowedBoolean"].as_bool().or(substitution["allowed"].as_bool()) {
        return Some(!is_allowed);
    }
    let is_swiss =
        |extension: &&Value| extension["url"].as_str().is_some_and(|url| url.ends_with("/ch-emed-ext-substitution"));
    let stated = resource["extension"].items().iter().find(is_swiss).map(extensions::value);
    let codings = substitution.get("allowedCodeableConcept").or(stated)?["coding"].items();
    let is_hl7 = |coding: &&Value| {
        coding["system"].as_str().is_some_and(|system| system.ends_with("substanceAdminSubstitution"))
    };
    Some(codings.iter().find(is_hl7)?["code"].as_str()? == "N")
}

/// The amount of the one active ingredient, and the amount of the product that holds it.
pub fn strength(medication: &Value) -> Option<(Quantity, Quantity)> {
    let mut active = medication["ingredient"].items().iter().filter(|part| part["isActive"].as_bool() != Some(false));
    let part = active.next().filter(|_| active.next().is_none())?;
    let ratio = ["strength", "strengthRatio", "amount"].iter().find_map(|key| part.get(key))?;
    let (held, holder) = (quantity(&ratio["numerator"])?, quantity(&ratio["denominator"])?);
    (!held.amount.is_zero() && !holder.amount.is_zero()).then_some((held, holder))
}

/// What one pack holds.
pub fn pack_size(medication: &Value) -> Option<Quantity> {
    let per = quantity(&medication["amount"]["denominator"]).filter(|per| per.amount == Amount::ONE)?;
    quantity(&medication["amount"]["numerator"])
        .filter(|size| !size.amount.is_zero() && is_in_packs(&medication["amount"]["denominator"], &per))
}
