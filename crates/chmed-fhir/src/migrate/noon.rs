//! STU3 has no NOON. That intake becomes 12:00 in an entry of its own, marked so that it can be put back.

use chmed_model::{Diagnostic, codes::Event, json::Value};

use super::Migration;
use crate::{rules, urls};

const REPEAT: &str = "/timing/repeat";
const MIDDAY: &str = "12:00:00";
/// These count administrations, so they are shared out between the two entries.
const COUNTS: [&str; 4] = ["frequency", "frequencyMax", "count", "countMax"];

pub fn is_marked(repeat: &Value) -> bool {
    urls::extensions(repeat, urls::R4_WHEN).any(|marker| marker["valueCode"].as_str() == Some("NOON"))
        && repeat.get("when").is_none()
        && repeat["timeOfDay"].items() == [Value::from(MIDDAY)]
}

/// The entry without noon, if anything is left of it, and the one for noon. `None` where it cannot be split.
fn split(entry: &Value, position: usize, id: &str) -> Option<(Option<Value>, Value)> {
    let repeat = entry.pointer(REPEAT)?;
    let mut events = repeat["when"].items().to_vec();
    let total = events.len() as u64;
    // Beside a meal, noon may be one intake or two.
    let is_part_of_day = |event: &Value| {
        event
            .as_str()
            .and_then(Event::from_code)
            .is_some_and(|event| event.is_part_of_day() || event == Event::BeforeSleep)
    };
    if !events.iter().all(is_part_of_day)
        || ["offset", "timeOfDay", "_when"].iter().any(|key| repeat.get(key).is_some())
    {
        return None;
    }
    events.remove(position);
    // A code or a text speaks of the whole day, and cannot be shared out.
    let has_dose = entry.get("doseQuantity").or(entry.get("doseRange")).is_some();
    let is_whole = entry["timing"].get("code").is_some() || (entry.get("text").is_some() && !has_dose);
    if events.contains(&"NOON".into()) || (is_whole && total > 1) {
        return None;
    }
    let (mut rest, mut noon) = (entry.clone(), entry.clone());
    let (rest_repeat, noon_repeat) = (rest.pointer_mut(REPEAT)?, noon.pointer_mut(REPEAT)?);
    for (key, count) in COUNTS.iter().filter_map(|key| Some((key, repeat[*key].as_u64()?))) {
        let share = count.is_multiple_of(total).then_some(count / total)?;
        rest_repeat.set(key, count - share);
        noon_repeat.set(key, share);
    }
    noon_repeat.take("when");
    noon_repeat.set("timeOfDay", vec![Value::from(MIDDAY)]);
    noon_repeat
        .push("extension", urls::extension(urls::R4_WHEN, "valueCode", "NOON").with("id", (total > 1).then_some(id)));
    if events.is_empty() {
        return Some((None, noon));
    }
    rest_repeat.set("when", events);
    ["id", "extension", "text", "_text"].iter().for_each(|key| drop(noon.take(key)));
    Some((Some(rest), noon))
}

impl Migration {
    pub(super) fn split_noon(&mut self, entries: Vec<(Value, String)>) -> Vec<(Value, String)> {
        let mut result = Vec::new();
        for (index, (entry, path)) in entries.into_iter().enumerate() {
            let Some(position) =
                entry.at_pointer(REPEAT)["when"].items().iter().position(|event| event.as_str() == Some("NOON"))
            else {
                result.push((entry, path));
                continue;
            };
            let when = format!("{path}{REPEAT}/when");
            match split(&entry, position, &format!("noon-{index}-{position}")) {
                Some((rest, noon)) => {
                    self.diagnostics.push(Diagnostic::new(
                        &rules::NOON_AS_TIME,
                        when,
                        "STU3 has no NOON; it is written as 12:00:00",
                    ));
                    result.extend(rest.into_iter().chain([noon]).map(|entry| (entry, path.clone())));
                }
                None => self
                    .refuse(when, "NOON beside a meal, an offset, or a count, code or text that cannot be shared out"),
            }
        }
        result
    }
}

/// Undoes [`split`], unless either entry has been changed since.
fn join(rest: &Value, noon: &Value) -> Option<Value> {
    let noon_repeat = noon.pointer(REPEAT)?;
    let id = urls::extensions(noon_repeat, urls::R4_WHEN).next()?["id"].as_str()?;
    let position = id.rsplit('-').next()?.parse().ok()?;
    let mut joined = rest.clone();
    let repeat = joined.pointer_mut(REPEAT)?;
    let mut events = repeat["when"].items().to_vec();
    events.insert(Some(position).filter(|position| *position <= events.len())?, "NOON".into());
    repeat.set("when", events);
    for key in COUNTS {
        repeat.set(key, repeat[key].as_u64().zip(noon_repeat[key].as_u64()).map(|(rest, noon)| rest + noon));
    }
    (split(&joined, position, id)? == (Some(rest.clone()), noon.clone())).then_some(joined)
}

pub fn rejoin(entries: Vec<(Value, String)>) -> Vec<(Value, String)> {
    let mut result: Vec<(Value, String)> = Vec::new();
    for (mut entry, path) in entries {
        if is_marked(entry.at_pointer(REPEAT)) {
            if let Some((rest, _)) = result.last_mut()
                && let Some(joined) = join(rest, &entry)
            {
                *rest = joined;
                continue;
            }
            if let Some(repeat) = entry.pointer_mut(REPEAT) {
                urls::take_extension(repeat, urls::R4_WHEN);
                repeat.take("timeOfDay");
                repeat.take("_timeOfDay");
                repeat.set("when", vec![Value::from("NOON")]);
            }
        }
        result.push((entry, path));
    }
    result
}
