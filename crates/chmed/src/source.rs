use std::ops::Range;

use chmed_model::json::Value;

/// Below these keys stands what a log must not learn from a finding.
const PERSONAL: [&str; 9] = ["patient", "subject", "rmk", "note", "div", "rsn", "tkgrsn", "reasoncode", "reason"];

/// The text that findings point into, for showing them in place without a patient's details.
#[derive(Clone, Debug)]
pub struct SourceText<'a> {
    text: &'a str,
    /// In order. `None` where the text could not be parsed, but may have some.
    personal: Option<Vec<Range<usize>>>,
}

impl<'a> SourceText<'a> {
    pub(crate) fn new(text: &'a str, root: Option<&Value>) -> Self {
        let mut spans = Vec::new();
        if let Some(root) = root {
            collect_personal(root, false, &mut spans);
            spans.sort_by_key(|span| span.start);
            return Self { text, personal: Some(spans) };
        }
        let lower = text.to_lowercase();
        let may_be_personal =
            ["patient\"", "patient>", "subject", "name\"", "bdt"].iter().any(|word| lower.contains(word));
        Self { text, personal: (!may_be_personal).then_some(spans) }
    }

    /// The whole text. For a QR string it is the JSON inside.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// Whether the byte at this offset may belong to a patient's details.
    pub fn is_personal(&self, offset: usize) -> bool {
        let Some(spans) = &self.personal else { return true };
        spans.get(spans.partition_point(|span| span.end <= offset)).is_some_and(|span| span.contains(&offset))
    }
}

impl Default for SourceText<'_> {
    fn default() -> Self {
        Self::new("", None)
    }
}

fn collect_personal(value: &Value, is_personal: bool, spans: &mut Vec<Range<usize>>) {
    let kind = value["resourceType"].as_str();
    let is_personal =
        is_personal || matches!(kind, Some("Patient" | "RelatedPerson" | "Coverage" | "Condition" | "Observation"));
    if let Some(items) = value.as_array() {
        for item in items {
            collect_personal(item, is_personal, spans);
        }
    } else if let Some(members) = value.as_object() {
        for member in members {
            let is_personal = is_personal || PERSONAL.iter().any(|key| key.eq_ignore_ascii_case(member.key()));
            collect_personal(&member.value, is_personal, spans);
        }
    } else if is_personal {
        spans.push(value.span());
    }
}
