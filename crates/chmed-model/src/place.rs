use crate::{Diagnostic, json::Value};

/// Gives each finding its line and column in `text`, and sorts them by place.
///
/// `root` is the tree read from `text`. Paths are respelled with the keys that the input really has.
pub fn place(diagnostics: &mut [Diagnostic], text: &str, root: Option<&Value>) {
    for diagnostic in diagnostics.iter_mut().filter(|diagnostic| diagnostic.span.is_none()) {
        let (path, span) = root.map_or((diagnostic.path.clone(), 0..0), |root| root.locate(&diagnostic.path));
        (diagnostic.path, diagnostic.span) = (path, Some(span));
    }
    let start = |diagnostic: &Diagnostic| diagnostic.span.as_ref().map_or(0, |span| span.start);
    diagnostics.sort_by_key(start);

    // One sweep, so that many findings on one long line stay cheap.
    let (mut line, mut column, mut swept) = (1, 1, 0);
    for diagnostic in diagnostics {
        let end = text.ceil_char_boundary(start(diagnostic));
        let passed = &text[std::mem::replace(&mut swept, end)..end];
        (line, column) = match passed.rsplit_once('\n') {
            Some((above, last)) => (line + 1 + above.matches('\n').count(), 1 + last.chars().count()),
            None => (line, column + passed.chars().count()),
        };
        diagnostic.position = Some((line, column));
    }
}
