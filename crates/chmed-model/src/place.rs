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
    let (mut line, mut column) = (1, 1);
    let mut chars = text.char_indices().peekable();
    for diagnostic in diagnostics {
        while let Some((_, c)) = chars.next_if(|(offset, _)| *offset < start(diagnostic)) {
            (line, column) = if c == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        diagnostic.position = Some((line, column));
    }
}
