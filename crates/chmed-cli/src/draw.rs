//! Findings for people, drawn like a compiler's, and for programs.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use chmed_model::{Diagnostic, Severity, json::Value, printable};

use crate::{commands::object, input::Source};

/// Bytes shown on each side of a finding in a long line.
const CONTEXT: usize = 44;
const LONGEST_MARK: usize = 60;

/// Below these keys stands what a log must not learn from a finding.
const PERSONAL: [&str; 9] = ["patient", "subject", "rmk", "note", "div", "rsn", "tkgrsn", "reasoncode", "reason"];

pub fn as_json(found: &Diagnostic, line: Option<usize>) -> Value {
    object([
        ("code", found.code().into()),
        ("severity", found.severity().name().into()),
        ("path", found.path().into()),
        ("message", found.message().into()),
        ("line", line.or(found.line()).into()),
        ("column", found.column().into()),
        ("hint", found.rule().hint.into()),
    ])
}

pub fn one_line_each(diagnostics: &[Diagnostic], name: &str, line: usize) -> String {
    let one = |found: &Diagnostic| {
        format!("{}:{line}: {}[{}]: {}\n", printable(name), found.severity(), found.code(), found.message())
    };
    diagnostics.iter().map(one).collect()
}

/// `hidden` counts the findings that the command has left out.
pub fn findings(diagnostics: &[Diagnostic], hidden: usize, name: &str, source: &Source) -> String {
    let mut drawn = String::new();
    if !diagnostics.is_empty() {
        let secrets = secrets(source);
        diagnostics
            .iter()
            .for_each(|found| drawn += &(finding(found, &printable(name), &source.text, secrets.as_deref()) + "\n\n"));
    }
    if hidden > 0 {
        let findings = if hidden == 1 { "finding changes" } else { "findings change" };
        drawn += &format!("note: {hidden} other {findings} no dose; `chmed validate` lists all\n");
    }
    drawn
}

fn finding(found: &Diagnostic, name: &str, text: &str, secrets: Option<&[Range<usize>]>) -> String {
    let level = match found.severity() {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Info => Level::INFO,
    };
    let (line, path) = (found.line().unwrap_or(1), printable(found.path()));
    let title = Group::with_title(level.primary_title(found.message()).id(found.code()));
    let draw = |group: Group<'_>| Renderer::styled().render(&[group.element(Level::HELP.message(found.rule().hint))]);
    let column = found.column().unwrap_or(1);
    let is_about_all = found.path().is_empty() && found.span().is_none_or(|span| span.start == 0);
    let Some((excerpt, mark)) = found.span().filter(|_| !is_about_all).and_then(|span| excerpt(text, span, secrets))
    else {
        return draw(title.element(Origin::path(name).line(line).char_column(column)));
    };
    // The drawing counts columns in the excerpt, which may be clipped.
    let clipped = format!("{name}:{line}:{}", excerpt[..mark.start].chars().count() + 1);
    let snippet = Snippet::source(excerpt)
        .path(name)
        .line_start(line)
        .annotation(AnnotationKind::Primary.span(mark).label(path.into_owned()));
    draw(title.element(snippet)).replacen(&clipped, &format!("{name}:{line}:{column}"), 1)
}

/// The line around a span, clipped and masked, and the span within it.
fn excerpt(text: &str, span: Range<usize>, secrets: Option<&[Range<usize>]>) -> Option<(String, Range<usize>)> {
    let before = text.get(text.floor_char_boundary(span.start.saturating_sub(2 * CONTEXT))..span.start)?;
    let first = match before.rfind('\n') {
        Some(newline) => span.start - before.len() + newline + 1,
        None if before.len() == span.start => 0,
        None => text.ceil_char_boundary(span.start - CONTEXT),
    };
    let mark_end = text.floor_char_boundary(span.end.min(span.start + LONGEST_MARK));
    let after = &text[span.start..text.floor_char_boundary(mark_end + CONTEXT)];
    let last = span.start + after.find(['\r', '\n']).unwrap_or(after.len());

    let is_secret = |at: usize| match secrets {
        Some(secrets) => {
            secrets.get(secrets.partition_point(|secret| secret.end <= at)).is_some_and(|secret| secret.contains(&at))
        }
        None => true,
    };
    let shown = |range: Range<usize>| -> String {
        let mask = |(offset, c): (usize, char)| match c {
            _ if c.is_alphanumeric() && is_secret(range.start + offset) => '·',
            _ if c.is_whitespace() => ' ',
            _ => c,
        };
        printable(&text[range.clone()].char_indices().map(mask).collect::<String>()).into_owned()
    };
    let is_line_start = first == 0 || text[..first].ends_with('\n');
    let head = if is_line_start { "" } else { "…" }.to_owned() + &shown(first..span.start);
    let (marked, tail) = (shown(span.start..mark_end.min(last)), shown(mark_end.min(last)..last));
    let is_line_end = text[last..].starts_with(['\r', '\n']) || last == text.len();
    let mark = head.len()..head.len() + marked.len();
    Some((head + &marked + &tail + if is_line_end { "" } else { "…" }, mark))
        .filter(|(excerpt, _)| !excerpt.trim().is_empty())
}

/// The spans of personal values, in order. `None` where the text could not be parsed but may have some.
fn secrets(source: &Source) -> Option<Vec<Range<usize>>> {
    fn collect(value: &Value, is_personal: bool, spans: &mut Vec<Range<usize>>) {
        let is_personal = is_personal
            || matches!(
                value["resourceType"].as_str(),
                Some("Patient" | "RelatedPerson" | "Coverage" | "Condition" | "Observation")
            );
        match (value.as_array(), value.as_object()) {
            (Some(items), _) => items.iter().for_each(|item| collect(item, is_personal, spans)),
            (_, Some(members)) => {
                for member in members {
                    collect(
                        &member.value,
                        is_personal || PERSONAL.iter().any(|key| key.eq_ignore_ascii_case(member.key())),
                        spans,
                    );
                }
            }
            _ => spans.extend(is_personal.then(|| value.span())),
        }
    }
    let mut spans = Vec::new();
    match &source.root {
        Some(root) => collect(root, false, &mut spans),
        None => {
            let text = source.text.to_lowercase();
            if ["patient\"", "patient>", "subject", "name\"", "bdt"].iter().any(|word| text.contains(word)) {
                return None;
            }
        }
    }
    spans.sort_by_key(|span| span.start);
    Some(spans)
}
