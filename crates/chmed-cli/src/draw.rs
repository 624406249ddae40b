//! Findings for people, drawn like a compiler's.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use chmed::{Diagnostic, Findings, Severity, SourceText, model::printable};

/// Bytes shown on each side of a finding in a long line.
const CONTEXT: usize = 44;
const LONGEST_MARK: usize = 60;

pub fn one_line_each(findings: &Findings, name: &str, line: usize) -> String {
    let one = |found: &Diagnostic| {
        format!("{}:{line}: {}[{}]: {}\n", printable(name), found.severity(), found.code(), found.message())
    };
    findings.bearing_on_dosing().map(one).collect()
}

/// Those that bear on dosing, and the number of the others.
pub fn findings<'a>(findings: &Findings, name: &str, source: impl FnOnce() -> SourceText<'a>) -> String {
    let mut drawn = String::new();
    if findings.bearing_on_dosing().next().is_some() {
        let source = source();
        for found in findings.bearing_on_dosing() {
            drawn += &finding(found, &printable(name), &source);
            drawn += "\n\n";
        }
    }
    let hidden = findings.count_aside();
    if hidden > 0 {
        let findings = if hidden == 1 { "finding changes" } else { "findings change" };
        drawn += &format!("note: {hidden} other {findings} no dose; `chmed validate` lists all\n");
    }
    drawn
}

fn finding(found: &Diagnostic, name: &str, source: &SourceText<'_>) -> String {
    let level = match found.severity() {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Info => Level::INFO,
    };
    let (line, path) = (found.line().unwrap_or(1), printable(found.path()));
    let title = Group::with_title(level.primary_title(found.message()).id(found.code()));
    let draw = |group: Group<'_>| Renderer::styled().render(&[group.element(Level::HELP.message(found.rule().hint))]);
    let column = found.column().unwrap_or(1);
    let is_about_all = found.path().is_empty()
        && found.span().is_none_or(|span| span.start == 0)
        && found.rule() != &chmed::parse::rules::NOT_UNDERSTOOD;
    let Some((excerpt, mark)) = found.span().filter(|_| !is_about_all).and_then(|span| excerpt(source, span)) else {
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
fn excerpt(source: &SourceText<'_>, span: Range<usize>) -> Option<(String, Range<usize>)> {
    let text = source.text();
    let before = text.get(text.floor_char_boundary(span.start.saturating_sub(2 * CONTEXT))..span.start)?;
    let first = match before.rfind('\n') {
        Some(newline) => span.start - before.len() + newline + 1,
        None if before.len() == span.start => 0,
        None => text.ceil_char_boundary(span.start - CONTEXT),
    };
    let mark_end = text.floor_char_boundary(span.end.min(span.start + LONGEST_MARK));
    let after = &text[span.start..text.floor_char_boundary(mark_end + CONTEXT)];
    let last = span.start + after.find(['\r', '\n']).unwrap_or(after.len());

    let shown = |range: Range<usize>| -> String {
        let mask = |(offset, c): (usize, char)| match c {
            _ if c.is_alphanumeric() && source.is_personal(range.start + offset) => '·',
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
