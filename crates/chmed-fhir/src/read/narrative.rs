//! The words of a section.

use chmed_model::json::Value;

/// The text of the Composition's section for remarks, with a line for each paragraph.
pub fn remark(composition: &Value) -> Option<String> {
    let is_remark = |section: &&Value| {
        section["code"]["coding"].items().iter().any(|coding| coding["code"].as_str() == Some("48767-8"))
    };
    let div = composition["section"].items().iter().find(is_remark)?["text"]["div"].as_str()?;
    // What is no XHTML is still someone's remark.
    let words = crate::xml::words_of(div).unwrap_or_else(|| div.to_owned());
    let lines = words.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    lines.filter(|line| !line.is_empty()).reduce(|all, line| format!("{all}\n{line}"))
}
