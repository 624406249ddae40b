//! Reports what is left of a Bundle once the plan has been taken out of it.

use chmed_model::{Diagnostic, json::Value, rules::DATA_LOST};

use crate::read::{elements, sites::HOLDERS};

/// Elements that only tie a Bundle together, or that the items have given already.
const PLUMBING: [&str; 18] = [
    "resourceType",
    "id",
    "meta",
    "language",
    "text",
    "subject",
    "source",
    "entry",
    "mode",
    "intent",
    "dosage",
    "dosageInstruction",
    "medication",
    "medicationCodeableConcept",
    "medicationReference",
    "reasonCode",
    "reason",
    // Each is a resource, and is reported as one.
    "contained",
];

fn lost_keys<'a>(name: &str, rest: &'a Value) -> impl Iterator<Item = &'a str> {
    let is_said = move |key: &str| {
        // These are read, but a plan holds neither them nor all of them.
        let is_kept = !matches!(
            key,
            "note" | "renderedDosageInstruction" | "extension" | "identifier" | "dispenseRequest" | "substitution"
        );
        PLUMBING.contains(&key)
            || (is_kept && elements::is_read(name, key) && (HOLDERS.contains(&name) || name == "List"))
    };
    rest.members().iter().map(|member| member.key()).filter(move |key| !is_said(key))
}

/// One finding for each kind of resource, at the first of them that loses something.
pub fn left_out<'a>(rests: impl Iterator<Item = (&'a str, Value)>) -> Vec<Diagnostic> {
    struct Kind<'a> {
        name: String,
        path: &'a str,
        count: usize,
        keys: Vec<String>,
    }
    let mut kinds: Vec<Kind<'_>> = Vec::new();
    for (path, mut rest) in rests {
        rest.prune();
        let Some(name) = rest["resourceType"].as_str() else { continue };
        let keys: Vec<_> = lost_keys(name, &rest).map(str::to_owned).collect();
        if keys.is_empty() {
            continue;
        }
        match kinds.iter_mut().find(|kind| kind.name == name) {
            Some(kind) => {
                kind.count += 1;
                let new: Vec<_> = keys.into_iter().filter(|key| !kind.keys.contains(key)).collect();
                kind.keys.extend(new.into_iter().take(50_usize.saturating_sub(kind.keys.len())));
            }
            None => kinds.push(Kind { name: name.to_owned(), path, count: 1, keys }),
        }
    }
    let finding = |kind: Kind<'_>| {
        let times = if kind.count > 1 { format!(" ({} resources)", kind.count) } else { String::new() };
        let message =
            format!("these elements of {}{times} do not go into the eMediplan: {}", kind.name, kind.keys.join(", "));
        Diagnostic::new(&DATA_LOST, kind.path, message)
    };
    kinds.into_iter().map(finding).collect()
}
