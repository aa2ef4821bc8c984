//! Draws a diagnostic with the lines of the grammar that it points at.

use std::iter::once;
use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Level, Renderer, Snippet};
use ll1_grammar::diagnostic::{Diagnostic, Label};

/// A line with more bytes than this is cut down to the parts round its labels.
const LONGEST_LINE: usize = 200;
/// The bytes that such a line keeps on each side of a label's ends.
const CONTEXT: usize = 40;
/// How many bytes one underline may cover, and how far from the primary label one excerpt reaches.
const REACH: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Color {
    Plain,
    #[cfg(feature = "tooling")]
    Ansi,
}

/// The diagnostic as a terminal shows it, with no line end after its last line.
pub fn render(diagnostic: &Diagnostic, file: &str, source: &str, color: Color) -> String {
    let file = printable(file);
    let primary = &diagnostic.primary;
    let is_near = |label: &&Label| label.span.start.abs_diff(primary.span.start) <= REACH;
    let (near, far): (Vec<_>, Vec<_>) = once(primary).chain(&diagnostic.secondary).partition(is_near);
    let mut excerpts = vec![Excerpt::new(source, near)];
    for label in far {
        excerpts.push(Excerpt::new(source, vec![label]));
    }

    let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
    let report = level
        .primary_title(printable(&diagnostic.message))
        .id(diagnostic.code.name())
        .elements(excerpts.iter().map(|excerpt| excerpt.snippet(primary).path(&file)))
        .elements(diagnostic.notes.iter().map(|note| Level::NOTE.message(printable(note))))
        .elements(diagnostic.help.iter().map(|help| Level::HELP.message(printable(help))));
    let renderer = match color {
        Color::Plain => Renderer::plain(),
        #[cfg(feature = "tooling")]
        Color::Ansi => Renderer::styled(),
    };
    // The excerpts are already cut to size.
    let text = renderer.term_width(10 * LONGEST_LINE).render(&[report]);

    // The renderer counted columns in the excerpts, where a long line has lost some.
    excerpts.iter().fold(text, |text, excerpt| {
        let start = excerpt.labels[0].span.start;
        let (line, column) = line_and_column(source, start);
        let (_, shown) = line_and_column(&excerpt.text, excerpt.place(start));
        text.replacen(&format!("{file}:{line}:{shown}\n"), &format!("{file}:{line}:{column}\n"), 1)
    })
}

/// Both count from 1. A column is a character, and a byte-order mark takes none.
fn line_and_column(source: &str, offset: usize) -> (usize, usize) {
    let before = &source[..offset];
    let lone_returns = before.match_indices('\r').filter(|(at, _)| !source[at + 1..].starts_with('\n'));
    let line = 1 + before.matches('\n').count() + lone_returns.count();
    (line, 1 + source[line_start(source, offset)..offset].chars().count())
}

/// The lines from the first of some labels to the last, made safe and short enough to print.
struct Excerpt<'d> {
    labels: Vec<&'d Label>,
    text: String,
    first_line: usize,
    /// Where underlines start and end in the source, in order.
    marks: Vec<usize>,
    /// Where each mark is in `text`.
    places: Vec<usize>,
}

impl<'d> Excerpt<'d> {
    fn new(source: &str, labels: Vec<&'d Label>) -> Self {
        let mut marks = Vec::new();
        for label in &labels {
            marks.extend_from_slice(&[label.span.start, underline_end(label)]);
        }
        marks.sort_unstable();
        let mut start = line_start(source, marks[0]);
        let first_line = line_and_column(source, start).0;
        let mut excerpt = Self { labels, text: String::new(), first_line, marks, places: Vec::new() };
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

    fn snippet(&self, primary: &Label) -> Snippet<'_, Annotation<'_>> {
        let annotations = self.labels.iter().map(|&label| {
            let kind = if label == primary { AnnotationKind::Primary } else { AnnotationKind::Context };
            let text = (!label.text.is_empty()).then(|| printable(&label.text));
            kind.span(self.place(label.span.start)..self.place(underline_end(label))).label(text)
        });
        Snippet::source(&self.text).line_start(self.first_line).annotations(annotations)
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

fn underline_end(label: &Label) -> usize {
    label.span.end.min(label.span.start + REACH)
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
        _ if ll1_rt::printing::is_unsafe(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}
