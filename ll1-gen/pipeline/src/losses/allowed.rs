//! `// allow(lost-text)`, the comment that says that a loss is meant.

use std::ops::Range;

use ll1_grammar::diagnostic::Code;
use ll1_grammar::read::{Role, lexemes};
use ll1_grammar::support::Span;

/// The comments, each with the bytes that it speaks for: its own line, or the next one if it stands alone.
pub struct Allowed<'g>(Vec<(&'g str, Range<usize>)>);

impl<'g> Allowed<'g> {
    pub fn new(source: &'g str) -> Self {
        const LINE_ENDS: [char; 2] = ['\n', '\r'];
        let lexemes = if source.contains("allow(") { lexemes(source) } else { Vec::new() };
        let mut comments = Vec::new();
        for (index, comment) in lexemes.iter().enumerate().filter(|(_, it)| it.role == Role::Comment) {
            let Span { start, end } = comment.span;
            let Some((_, rest)) = source[start..end].split_once("allow(") else { continue };
            let Some((codes, _)) = rest.split_once(')') else { continue };
            let line_start = source[..start].rfind(LINE_ENDS).map_or(0, |at| at + 1);
            let next = lexemes[index..].iter().find(|it| it.role != Role::Comment);
            let stands_alone = source[line_start..start].trim().is_empty();
            let last = next.filter(|_| stands_alone).map_or(end, |next| next.span.start);
            let line_end = source[last..].find(LINE_ENDS).map_or(source.len(), |at| last + at);
            comments.push((codes, line_start..line_end + 1));
        }
        Self(comments)
    }

    /// Whether a warning that points at this span is waved aside.
    pub fn covers(&self, code: Code, span: Span) -> bool {
        self.0.iter().any(|(codes, lines)| {
            lines.contains(&span.start) && codes.split(',').any(|named| named.trim() == code.name())
        })
    }
}
