//! Lays a grammar out. Only white space changes, so every comment stays between the same two lexemes.
//!
//! `item` and `spacing` say what stands between two lexemes, which keeps most of the author's line breaks.
//! `wrap` adds those that are lacking, `columns` indents, and `align` lines neighbours up. The result depends on
//! the lexemes and the line breaks alone, and has all the breaks that it needs, so a second run changes nothing.

mod align;
mod columns;
mod item;
mod spacing;
mod wrap;

use ll1_gen::tooling::diagnostic::Diagnostic;
use ll1_gen::tooling::{Lexeme, Role, check_syntax, lexemes};

/// The columns that a line may take, before alignment and comments.
const WIDTH: usize = 110;
const INDENT: usize = 4;
const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// Why a text is left alone.
pub enum Refusal {
    Syntax(Vec<Diagnostic>),
    WouldDiffer,
}

impl Refusal {
    pub const WOULD_DIFFER: &str = "the formatted grammar would be too large, or would not read the same";
}

pub fn format(source: &str) -> Result<String, Refusal> {
    let warnings = warnings_of(source)?;
    let lexemes = lexemes(source);
    let mut items = item::read(source, &lexemes, &warnings);
    for item in &mut items {
        spacing::settle(item);
        wrap::add_breaks(item);
    }
    let line_end = line_end(source, &lexemes);
    let mut formatted = String::from(if source.starts_with('\u{FEFF}') { "\u{FEFF}" } else { "" });
    for line in align::lines(&items) {
        formatted.extend([&line, line_end]);
    }
    // Layout has a meaning in corners of both notations, so make sure.
    if formatted == source || warnings_of(&formatted).is_ok() && reads_as(&formatted, source, &lexemes) {
        Ok(formatted)
    } else {
        Err(Refusal::WouldDiffer)
    }
}

fn warnings_of(source: &str) -> Result<Vec<Diagnostic>, Refusal> {
    let mut found = Vec::new();
    check_syntax(source, &mut found);
    if found.iter().any(Diagnostic::is_error) { Err(Refusal::Syntax(found)) } else { Ok(found) }
}

fn reads_as(formatted: &str, source: &str, original: &[Lexeme]) -> bool {
    let before = original.iter().map(|lexeme| (lexeme.role, text_of(source, lexeme)));
    before.eq(lexemes(formatted).iter().map(|lexeme| (lexeme.role, text_of(formatted, lexeme))))
}

fn text_of<'a>(source: &'a str, lexeme: &Lexeme) -> &'a str {
    let text = &source[lexeme.span.range()];
    if lexeme.role == Role::Comment { text.trim_end() } else { text }
}

/// The first one outside a lexeme, since those inside are never changed.
fn line_end(source: &str, lexemes: &[Lexeme]) -> &'static str {
    let after_lexemes = lexemes.iter().map(|lexeme| &source[lexeme.span.end..]);
    let gaps = after_lexemes.map(|rest| &rest[..rest.len() - rest.trim_start().len()]);
    match gaps.chain([source]).find_map(|text| text.find(LINE_ENDS).map(|at| &text.as_bytes()[at..])) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}
