//! Draws a diagnostic with the lines of the grammar that it points at.

use std::iter::once;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::Diagnostic;

/// A line with more bytes than this is cut down to the parts round its labels.
const LONGEST_LINE: usize = 200;
/// The bytes that such a line keeps on each side of a label's ends.
const CONTEXT: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Color {
    Plain,
    Ansi,
}

/// The diagnostic as a terminal shows it, with no line end after its last line.
pub fn render(diagnostic: &Diagnostic, file: &str, source: &str, color: Color) -> String {
    let labels = || once(&diagnostic.primary).chain(&diagnostic.secondary);
    let excerpt =
        Excerpt::new(source, labels().flat_map(|label| [label.span.start, label.span.end]).collect());
    let annotations = labels().enumerate().map(|(index, label)| {
        let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        let text = (!label.text.is_empty()).then(|| printable(&label.text));
        kind.span(excerpt.place(label.span.start)..excerpt.place(label.span.end)).label(text)
    });
    let file = printable(file);
    let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
    let report = level
        .primary_title(printable(&diagnostic.message))
        .id(diagnostic.code.name())
        .element(
            Snippet::source(&excerpt.text)
                .path(&file)
                .line_start(excerpt.first_line)
                .annotations(annotations),
        )
        .elements(diagnostic.notes.iter().map(|note| Level::NOTE.message(printable(note))))
        .elements(diagnostic.help.iter().map(|help| Level::HELP.message(printable(help))));
    let renderer = match color {
        Color::Plain => Renderer::plain(),
        Color::Ansi => Renderer::styled(),
    };
    // The excerpt is already cut to size.
    let text = renderer.term_width(10 * LONGEST_LINE).render(&[report]);

    // The renderer saw only the excerpt, where a long line has lost columns.
    let start = diagnostic.primary.span.start;
    let (line, column) = line_and_column(source, start);
    let (_, shown) = line_and_column(&excerpt.text, excerpt.place(start));
    text.replacen(&format!("{file}:{line}:{shown}"), &format!("{file}:{line}:{column}"), 1)
}

/// Both count from 1. A column is a character, and a byte-order mark takes none.
pub fn line_and_column(source: &str, offset: usize) -> (usize, usize) {
    let before = &source[..offset];
    let lone_returns = before.match_indices('\r').filter(|(at, _)| !source[at + 1..].starts_with('\n'));
    let line = 1 + before.matches('\n').count() + lone_returns.count();
    (line, 1 + source[line_start(source, offset)..offset].chars().count())
}

/// The lines from the first mark to the last, made safe and short enough to print.
struct Excerpt {
    text: String,
    first_line: usize,
    /// Offsets in the source, in order.
    marks: Vec<usize>,
    /// Where each mark is in `text`.
    places: Vec<usize>,
}

impl Excerpt {
    fn new(source: &str, mut marks: Vec<usize>) -> Self {
        marks.sort_unstable();
        let mut start = line_start(source, marks[0]);
        let first_line = line_and_column(source, start).0;
        let mut excerpt = Self { text: String::new(), first_line, marks, places: Vec::new() };
        let find = |end, range: Range<usize>| {
            source[range.clone()].find(end).map_or(range.end, |at| range.start + at)
        };
        let mut feed = 0;
        while excerpt.places.len() < excerpt.marks.len() {
            if feed <= start {
                feed = find('\n', start..source.len());
            }
            let end = find('\r', start..feed);
            excerpt.copy_line(source, start..end);
            excerpt.text.push('\n');
            start = end + if source[end..].starts_with("\r\n") { 2 } else { 1 };
        }
        excerpt
    }

    fn place(&self, mark: usize) -> usize {
        self.places[self.marks.partition_point(|&other| other < mark)]
    }

    fn copy_line(&mut self, source: &str, line: Range<usize>) {
        let mut at = line.start;
        let mut keep_until = if line.len() <= LONGEST_LINE { line.end } else { line.start + CONTEXT };
        loop {
            while self.next_mark() <= at {
                self.places.push(self.text.len());
                keep_until = keep_until.max(at + CONTEXT);
            }
            let Some(character) = source[at..line.end].chars().next() else { return };
            let resume = if self.next_mark() <= line.end {
                self.next_mark().saturating_sub(CONTEXT)
            } else {
                line.end
            };
            if at >= keep_until && at < resume {
                self.text.push_str("...");
                at = (resume..line.end).find(|&at| source.is_char_boundary(at)).unwrap_or(line.end);
            } else {
                self.text.push(visible(character));
                at += character.len_utf8();
            }
        }
    }

    fn next_mark(&self) -> usize {
        self.marks.get(self.places.len()).copied().unwrap_or(usize::MAX)
    }
}

fn line_start(source: &str, offset: usize) -> usize {
    let after_feed = source[..offset].rfind('\n').map_or(0, |at| at + 1);
    match source[after_feed..offset].rfind('\r') {
        Some(at) => after_feed + at + 1,
        None if after_feed == 0 && source[..offset].starts_with('\u{FEFF}') => '\u{FEFF}'.len_utf8(),
        None => after_feed,
    }
}

fn printable(text: &str) -> String {
    text.chars().map(visible).collect()
}

/// A stand-in for a character that would command the terminal or reorder the line.
fn visible(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\t' | '\n' => character,
        '\0'..' ' => {
            char::from_u32(CONTROL_PICTURES + character as u32).unwrap_or(char::REPLACEMENT_CHARACTER)
        }
        '\x7F'..='\u{9F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}
