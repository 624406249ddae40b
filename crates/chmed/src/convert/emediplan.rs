//! Fields that the caller supplies, and the promise that no invalid eMediplan is written.

use chmed_model::{
    Diagnostic, Error, Outcome, chmed16a, chmed23a,
    json::Value,
    rules::{DATA_NEEDED, MISSING_FIELD, MISSPELT_KEY, UNKNOWN_KEY},
};

use crate::Format;

/// The document as its reader writes it, with every finding.
fn reread(value: &Value, format: Format) -> Result<Outcome<Value>, Error> {
    let mut diagnostics = Vec::new();
    let value = if format == Format::Chmed16a {
        let document = chmed16a::Document::from_value(value)?.report_to(&mut diagnostics);
        diagnostics.extend(chmed_validate::chmed16a::check(&document));
        document.to_value()
    } else {
        let document = chmed23a::Document::from_value(value)?.report_to(&mut diagnostics);
        diagnostics.extend(chmed_validate::chmed23a::check(&document));
        document.to_value()
    };
    Ok(Outcome { value, diagnostics })
}

pub fn with_settings(mut value: Value, format: Format, settings: &[(String, Value)]) -> Result<Value, Error> {
    if settings.is_empty() {
        return Ok(value);
    }
    let bad = |pointer: &str, cause: &str| {
        Error::from(Diagnostic::new(&DATA_NEEDED, "", format!("--set {pointer} cannot be used: {cause}")))
    };
    let before = reread(&value, format)?.diagnostics;
    for (pointer, setting) in settings {
        set(&mut value, pointer, setting, true).ok_or_else(|| bad(pointer, "the document has no such place"))?;
    }
    let after = reread(&value, format)?;
    let known: std::collections::HashSet<_> = before.iter().map(|found| (found.code(), found.path())).collect();
    let is_fault = |found: &&Diagnostic| {
        (found.is_error() && found.rule() != &MISSING_FIELD) || [&UNKNOWN_KEY, &MISSPELT_KEY].contains(&found.rule())
    };
    match after.diagnostics.iter().filter(is_fault).find(|found| !known.contains(&(found.code(), found.path()))) {
        Some(fault) => Err(bad(fault.path(), fault.message())),
        None => Ok(after.value),
    }
}

/// Below a `*`, only what is absent is filled.
fn set(value: &mut Value, pointer: &str, setting: &Value, overwrites: bool) -> Option<()> {
    if let Some((list, rest)) = pointer.split_once("/*") {
        let entries = value.pointer_mut(list).map(Value::items_mut).unwrap_or_default();
        return entries.iter_mut().try_for_each(|entry| set(entry, rest, setting, false));
    }
    let slot = value.pointer_or_insert(pointer)?;
    if overwrites || slot.is_blank() {
        *slot = setting.clone();
    }
    Some(())
}

/// The document, or for each field that keeps it from being valid, how to supply it.
pub fn valid(value: Value, format: Format) -> Result<Value, Error> {
    let name = if format == Format::Chmed16a { "CHMED16A" } else { "ChMed23A" };
    let mut needed: Vec<String> = Vec::new();
    for breach in reread(&value, format)?.diagnostics.iter().filter(|found| found.is_error()) {
        let mut keys: Vec<_> = breach.path().split('/').collect();
        if breach.rule() == &MISSING_FIELD {
            for key in keys.iter_mut().filter(|key| key.parse::<usize>().is_ok()) {
                *key = "*";
            }
        }
        let path = keys.join("/");
        let remedy = match keys.last().copied().unwrap_or_default() {
            "unit" | "Unit" => "--unit CODE".to_owned(),
            "DtFrom" => "--start DATE".to_owned(),
            "ids" => format!("--set {path}/0/type=1 --set {path}/0/val=CARD_NUMBER"),
            "hcPerson" => format!("--set {path}/fName=… --set {path}/lName=… --set {path}/gln=…"),
            "hcOrg" => format!("--set {path}/name=… --set {path}/street=… --set {path}/zip=… --set {path}/city=…"),
            _ => format!("--set '{path}=VALUE'"),
        };
        let message = format!("{name} needs {path} ({}); supply it with {remedy}", breach.message());
        if !needed.contains(&message) && needed.len() < 100 {
            needed.push(message);
        }
    }
    if needed.is_empty() {
        Ok(value)
    } else {
        Err(needed.iter().map(|message| Diagnostic::new(&DATA_NEEDED, "", message)).collect::<Vec<_>>().into())
    }
}
