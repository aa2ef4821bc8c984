//! `// allow(lost-text)`, the comment that says that a loss is meant.

use std::ops::Range;

use ll1_grammar::diagnostic::Code;
use ll1_grammar::read::{Lexeme, Role, lexemes};
use ll1_grammar::support::Span;

/// The comments, each with the bytes that it speaks for: each declaration and alternative with a part on its line, or on
/// the next if it stands alone. Above a rule it speaks for all of that. So breaking a long line changes nothing.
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
            let is_for_rule = stands_alone && next.is_some_and(|next| next.role == Role::Head);
            let starts_unit = |it: &&Lexeme| match it.role {
                Role::Declaration | Role::Head => true,
                Role::Sign => !is_for_rule && &source[it.span.range()] == "|",
                _ => false,
            };
            let first =
                lexemes.partition_point(|it| it.span.start < if stands_alone { last } else { line_start });
            let from = lexemes.iter().take(first + 1).rfind(starts_unit).map_or(0, |it| it.span.start);
            let beyond =
                lexemes[lexemes.partition_point(|it| it.span.start < line_end)..].iter().find(starts_unit);
            comments.push((codes, from..beyond.map_or(source.len() + 1, |it| it.span.start)));
        }
        Self(comments)
    }

    /// Whether a warning that points at this span is waved aside.
    pub fn covers(&self, code: Code, span: Span) -> bool {
        self.0.iter().any(|(codes, bytes)| {
            bytes.contains(&span.start) && codes.split(',').any(|named| named.trim() == code.name())
        })
    }
}
