//! The differences between the versions of Dosage. A dosage goes up to the shape of R5, and down from there.

use chmed_model::json::Value;

use super::{Migration, noon};
use crate::{
    Version,
    urls::{self, take_extension},
};

const AMOUNTS: [&str; 5] = ["doseRange", "doseQuantity", "rateRatio", "rateRange", "rateQuantity"];

fn rename(entry: &mut Value, old: &str, new: &str) {
    for member in entry.members_mut().into_iter().flatten() {
        if let Some(prefix @ ("" | "_")) = member.key().strip_suffix(old) {
            *member = chmed_model::json::Member::new(&[prefix, new].concat(), std::mem::take(&mut member.value));
        }
    }
}

/// Replaces a member's value, and keeps its place.
fn change(entry: &mut Value, key: &str, convert: impl FnOnce(Vec<Value>) -> Value) {
    if let Some(slot) = entry.get_mut(key) {
        *slot = convert(std::mem::take(slot).into_items());
    }
}

impl Migration {
    pub(super) fn reshape_dosages(&mut self, mut entries: Vec<(Value, String)>) -> Vec<(Value, String)> {
        // In any version: STU3 with no dose has the shape of R4, and is read as that.
        entries = noon::rejoin(entries);
        for (entry, path) in &mut entries {
            if self.from == Version::Stu3 {
                stu3_to_r4(entry);
            }
            if self.from <= Version::R4 && self.to >= Version::R5 {
                r4_to_r5(entry);
            }
            if self.from >= Version::R5 && self.to <= Version::R4 {
                self.r5_to_r4(entry, path);
            }
            if self.to == Version::Stu3 {
                self.r4_to_stu3(entry, path);
            }
            self.check_codes(entry, path);
        }
        if self.to == Version::Stu3 { self.split_noon(entries) } else { entries }
    }

    fn check_codes(&mut self, entry: &Value, path: &str) {
        let when = self.to.type_named("TimingRepeat").and_then(|repeat| repeat.element("when"));
        for code in entry["timing"]["repeat"]["when"].items().iter().filter_map(Value::as_str) {
            if code != "NOON" && when.is_some_and(|when| !when.allows_code(code)) {
                self.refuse(format!("{path}/timing/repeat/when"), &format!("the `when` code {code}"));
            }
        }
    }

    fn r5_to_r4(&mut self, entry: &mut Value, path: &str) {
        for key in ["asNeededFor", "maxDosePerPeriod"] {
            if entry[key].items().len() > 1 {
                self.refuse(format!("{path}/{key}"), &format!("more than one `{key}`"));
            }
            change(entry, key, |mut items| items.pop().unwrap_or_default());
        }
        if entry.get("asNeededFor").is_some() && entry.get("asNeeded").is_some() {
            let explicit = urls::extension(urls::R5_AS_NEEDED, "valueBoolean", entry.take("asNeeded"))
                .with("_valueBoolean", entry.take("_asNeeded"));
            entry.push("extension", explicit);
        }
        rename(entry, "asNeeded", "asNeededBoolean");
        rename(entry, "asNeededFor", "asNeededCodeableConcept");
    }

    fn r4_to_stu3(&mut self, entry: &mut Value, path: &str) {
        for (index, mut statement) in entry.take("doseAndRate").into_items().into_iter().enumerate() {
            if index > 0 {
                return self.refuse(format!("{path}/doseAndRate/{index}"), "a second `doseAndRate`");
            }
            AMOUNTS.iter().for_each(|key| entry.set(key, statement.take(key)));
            if statement.get("type").is_some() {
                entry.push(
                    "extension",
                    urls::extension(urls::R4_DOSE_TYPE, "valueCodeableConcept", statement.take("type")),
                );
            }
            if !statement.is_empty() {
                self.lose(&format!("{path}/doseAndRate/0"), "the id and extensions of `doseAndRate`");
            }
        }
    }
}

fn stu3_to_r4(entry: &mut Value) {
    let mut statement =
        Value::object().with("type", take_extension(entry, urls::R4_DOSE_TYPE).take("valueCodeableConcept"));
    AMOUNTS.iter().for_each(|key| statement.set(key, entry.take(key)));
    if !statement.is_empty() {
        entry.set("doseAndRate", vec![statement]);
    }
}

fn r4_to_r5(entry: &mut Value) {
    rename(entry, "asNeededBoolean", "asNeeded");
    rename(entry, "asNeededCodeableConcept", "asNeededFor");
    ["asNeededFor", "maxDosePerPeriod"].into_iter().for_each(|key| change(entry, key, Value::from));
    for (key, value_key) in [("asNeededFor", "valueCodeableConcept"), ("maxDosePerPeriod", "valueRatio")] {
        let url = urls::element(Version::R5, "Dosage", key);
        while urls::extensions(entry, &url).next().is_some() {
            let value = take_extension(entry, &url).take(value_key);
            if !value.is_empty() && !entry[key].items().contains(&value) {
                entry.push(key, value);
            }
        }
    }
    if entry.get("asNeededFor").is_some() {
        let mut explicit = take_extension(entry, urls::R5_AS_NEEDED);
        if !explicit.is_null() {
            entry.set("asNeeded", explicit.take("valueBoolean").as_bool().filter(|is_true| *is_true));
            entry.set("_asNeeded", explicit.take("_valueBoolean"));
        }
    }
}
