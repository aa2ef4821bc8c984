//! Errors with their source lines.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use super::escape::{escaped, width};
use super::{Diagnostic, Place, SyntaxError, TRUNCATED};

pub struct Rendered<'a> {
    pub diagnostic: &'a Diagnostic,
    pub file: &'a str,
    pub text: &'a str,
}

pub struct RenderedList<'a> {
    pub errors: &'a [SyntaxError],
    pub is_truncated: bool,
    pub file: &'a str,
    pub text: &'a str,
}

/// How many characters of the line show on each side of a span's start.
const CONTEXT: usize = 60;

/// What is drawn below a stretch of a line.
struct Mark<'a> {
    place: &'a Place,
    sign: &'static str,
    message: &'a str,
}

impl fmt::Display for RenderedList<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, error) in self.errors.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { "\n\n" })?;
            Diagnostic::from(error.clone()).render(self.file, self.text).fmt(f)?;
        }
        if self.is_truncated { write!(f, "\n\n{TRUNCATED}") } else { Ok(()) }
    }
}

impl fmt::Display for Rendered<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Diagnostic { code, place, message, labels } = self.diagnostic;
        let mut marks = Vec::from([Mark { place, sign: "^", message: "" }]);
        marks.extend(labels.iter().map(|label| Mark {
            place: &label.place,
            sign: "-",
            message: &label.message,
        }));
        marks.sort_by_key(|mark| mark.place.span.start);
        let gutter = marks.iter().map(|mark| mark.place.position.line.to_string().len()).max().unwrap_or(1);

        let code = code.as_ref().map(|code| format!("[{}]", escaped(code))).unwrap_or_default();
        writeln!(f, "error{code}: {}", escaped(message))?;
        write!(f, "{:gutter$}--> {}:{}\n{0:gutter$} |", "", escaped(self.file), place.position)?;
        let mut rest = &marks[..];
        while let Some(first) = rest.first() {
            let (near, later) = rest.split_at(rest.iter().take_while(|mark| is_in_view(first, mark)).count());
            self.excerpt(f, gutter, near)?;
            rest = later;
        }
        Ok(())
    }
}

impl Rendered<'_> {
    /// The line round the last of some marks, and the marks below it. They share a row where they fit.
    fn excerpt(&self, f: &mut fmt::Formatter<'_>, gutter: usize, marks: &[Mark<'_>]) -> fmt::Result {
        let Place { span, position } = marks[marks.len() - 1].place;
        // The caller may have passed some other text than was parsed.
        let Some((before, after)) = self.text.split_at_checked(span.start) else { return Ok(()) };
        let (before_len, cut_before) =
            extent(&mut before.strip_prefix('\u{FEFF}').unwrap_or(before).chars().rev());
        let (after_len, cut_after) = extent(&mut after.chars());
        let (start, end) = (span.start - before_len, span.start + after_len);
        write!(f, "\n{:>gutter$} | {cut_before}{}{cut_after}", position.line, shown(&self.text[start..end]))?;

        let columns = |from: usize, to: usize| self.text.get(from..to).map_or(0, |text| width(&shown(text)));
        let mut first_free_column = usize::MAX;
        for Mark { place: Place { span, .. }, sign, message } in marks {
            let indent = width(cut_before) + columns(start, span.start);
            let len = columns(span.start, span.end.min(end)).max(1);
            if indent < first_free_column {
                write!(f, "\n{:gutter$} | ", "")?;
                first_free_column = 0;
            }
            write!(f, "{:1$}{2}", "", indent - first_free_column, sign.repeat(len))?;
            first_free_column = indent + len;
            if !message.is_empty() {
                write!(f, " {}", escaped(message))?;
                first_free_column = usize::MAX;
            }
        }
        Ok(())
    }
}

fn is_in_view(earlier: &Mark<'_>, later: &Mark<'_>) -> bool {
    let (earlier, later) = (earlier.place.position, later.place.position);
    earlier.line == later.line && later.column.saturating_sub(earlier.column) <= CONTEXT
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
