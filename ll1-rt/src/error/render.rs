//! Errors with their source lines.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt;
use core::ops::Range;

use super::escape::{escaped, width};
use super::{SyntaxError, TRUNCATED};
use crate::Position;

pub struct Rendered<'a> {
    pub errors: &'a [SyntaxError],
    pub is_truncated: bool,
    pub file: &'a str,
    pub text: &'a str,
}

/// How many characters of the line show on each side of a span's start.
const CONTEXT: usize = 60;

impl fmt::Display for Rendered<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, error) in self.errors.iter().enumerate() {
            let gutter = error.position.line.to_string().len();
            f.write_str(if index == 0 { "" } else { "\n\n" })?;
            writeln!(f, "error[{}]: {}", error.kind.code(), error.message)?;
            write!(f, "{:gutter$}--> {}:{}\n{0:gutter$} |", "", escaped(self.file), error.position)?;
            let mut nearby_opener = None;
            match &error.opener {
                Some(opener) if is_in_view(opener.position, error.position) => {
                    nearby_opener = Some(&opener.span)
                }
                Some(opener) => self.excerpt(f, gutter, opener.position, &opener.span, '-', None)?,
                None => {}
            }
            self.excerpt(f, gutter, error.position, &error.span, '^', nearby_opener)?;
        }
        if self.is_truncated { write!(f, "\n\n{TRUNCATED}") } else { Ok(()) }
    }
}

impl Rendered<'_> {
    /// The line round a span, and below it marks for the span and for an opener before it.
    fn excerpt(
        &self,
        f: &mut fmt::Formatter<'_>,
        gutter: usize,
        Position { line, .. }: Position,
        span: &Range<usize>,
        mark: char,
        opener: Option<&Range<usize>>,
    ) -> fmt::Result {
        // The caller may have passed some other text than was parsed.
        let Some((before, after)) = self.text.split_at_checked(span.start) else { return Ok(()) };
        let before = before.strip_prefix('\u{FEFF}').unwrap_or(before);
        let (before_len, cut_before) = extent(&mut before.chars().rev());
        let (after_len, cut_after) = extent(&mut after.chars());
        let (before, after) = (shown(&before[before.len() - before_len..]), &after[..after_len]);

        let since_opener = opener.and_then(|opener| self.text.get(opener.start..span.start));
        let dash = since_opener.map(|text| format!("{:1$}", "-", width(&shown(text)))).unwrap_or_default();
        let indent = width(cut_before) + width(&before);
        let marked = width(&shown(after.get(..span.len()).unwrap_or(after))).max(1);
        write!(f, "\n{line:>gutter$} | {cut_before}{before}{}{cut_after}", shown(after))?;
        write!(f, "\n{:gutter$} | {dash:>indent$}{}", "", mark.to_string().repeat(marked))
    }
}

fn is_in_view(opener: Position, error: Position) -> bool {
    opener.line == error.line && error.column <= opener.column + CONTEXT
}

/// How many bytes to show in one direction, and an ellipsis if the line goes on.
fn extent(characters: &mut dyn Iterator<Item = char>) -> (usize, &'static str) {
    let mut line = characters.take_while(|character| !matches!(character, '\n' | '\r')).fuse();
    let len = line.by_ref().take(CONTEXT).map(char::len_utf8).sum();
    (len, if line.next().is_some() { "…" } else { "" })
}

fn shown(source: &str) -> String {
    escaped(&source.replace('\t', "    "))
}
