//! A place in the text, always at the start of a lexeme.
//!
//! What a lexeme is depends on where it stands (`/` opens a regex in a declaration, and is a terminal in a
//! textbook rule), so there is no list of tokens: the parser asks for what it expects, and looks ahead
//! on a copy.

use crate::read::syntax::{PRIMES, Word, is_name, is_name_character};
use crate::support::Span;

pub const ARROWS: [&str; 3] = ["->", "→", "::="];
pub const LINE_ENDS: [char; 2] = ['\n', '\r'];

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    source: &'a str,
    pub offset: usize,
    /// Where the last lexeme ended. White space and comments lie between there and `offset`.
    pub previous_end: usize,
    /// For the first lexeme of a line, the characters of white space before it.
    pub indent: Option<usize>,
    /// The `/*` that took the rest of the file.
    pub open_comment: Option<Span>,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a str) -> Self {
        let mut cursor = Self { source, offset: 0, previous_end: 0, indent: Some(0), open_comment: None };
        cursor.skip_trivia();
        cursor
    }

    pub fn rest(&self) -> &'a str {
        &self.source[self.offset..]
    }

    pub fn at_end(&self) -> bool {
        self.offset == self.source.len()
    }

    pub fn at(&self, text: &str) -> bool {
        self.rest().starts_with(text)
    }

    pub fn at_any<'t>(&self, texts: &[&'t str]) -> Option<&'t str> {
        let rest = self.rest();
        texts.iter().copied().find(|text| rest.starts_with(text))
    }

    pub fn starts_line(&self) -> bool {
        self.indent.is_some()
    }

    /// Whether nothing parts this lexeme from the last.
    pub fn is_joined(&self) -> bool {
        self.offset == self.previous_end && !self.at_end()
    }

    /// The next `length` bytes.
    pub fn peek(&self, length: usize) -> Word<'a> {
        Word { text: &self.rest()[..length], span: Span::new(self.offset, self.offset + length) }
    }

    /// Takes the next `length` bytes as a lexeme.
    pub fn bump(&mut self, length: usize) -> Word<'a> {
        let word = self.peek(length);
        (self.offset, self.previous_end, self.indent) = (word.span.end, word.span.end, None);
        self.skip_trivia();
        word
    }

    /// A copy that has taken the next `length` bytes.
    pub fn after(mut self, length: usize) -> Self {
        self.bump(length);
        self
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.at(text) && !self.bump(text.len()).text.is_empty()
    }

    pub fn eat_keyword(&mut self, keyword: &str) -> bool {
        self.at(keyword) && !self.rest()[keyword.len()..].starts_with(is_name_character) && self.eat(keyword)
    }

    /// From `start` to the end of the last lexeme. If none was taken since, the empty span after that lexeme.
    pub fn span_from(&self, start: usize) -> Span {
        Span::new(start.min(self.previous_end), self.previous_end)
    }

    /// The white space and comments just before this lexeme.
    pub fn gap(&self) -> &'a str {
        &self.source[self.previous_end..self.offset]
    }

    /// The comments just before this lexeme.
    pub fn comments(&self) -> Vec<Span> {
        let (mut end, mut comments) = (self.previous_end, Vec::new());
        while let Some(distance) = self.source[end..self.offset].find('/') {
            let start = end + distance;
            end = comment_length(&self.source[start..]).map_or(self.offset, |length| start + length);
            comments.push(Span::new(start, end));
        }
        comments
    }

    /// The `///` lines just before this lexeme.
    pub fn doc(&self) -> Option<String> {
        let mut lines = Vec::new();
        for span in self.comments() {
            let comment = &self.source[span.range()];
            if let Some(line) = comment.strip_prefix("///").filter(|line| !line.starts_with('/')) {
                lines.push(line.strip_prefix(is_space).unwrap_or(line).trim_end());
            }
        }
        (!lines.is_empty()).then(|| lines.join("\n"))
    }

    /// The name of the full notation that starts here.
    pub fn name(&self) -> Option<Word<'a>> {
        let after_stem = self.rest().strip_prefix(is_name_character)?.trim_start_matches(is_name_character);
        let after =
            if opens_short_literal(after_stem) { after_stem } else { after_stem.trim_start_matches(PRIMES) };
        Some(self.peek(self.rest().len() - after.len())).filter(|name| is_name(name.text))
    }

    /// The `%name` that starts here.
    pub fn directive(&self) -> Option<Word<'a>> {
        let after = self.rest().strip_prefix('%')?.trim_start_matches(is_name_character);
        Some(self.peek(self.rest().len() - after.len())).filter(|word| word.text.len() > 1)
    }

    /// The textbook symbol that starts here, which is empty at an arrow and at the end.
    pub fn word(&self) -> Word<'a> {
        self.word_before(&[])
    }

    /// The same, but ended by any of `stops` too.
    pub fn word_before(&self, stops: &[char]) -> Word<'a> {
        let rest = self.rest();
        let start = bracketed_name_length(rest);
        let ends_word = |&(at, character): &(usize, char)| match character {
            '/' | '-' | '→' | ':' => {
                ["//", "/*", "-->"].iter().chain(&ARROWS).any(|end| rest[start + at..].starts_with(end))
            }
            _ => is_space(character) || stops.contains(&character),
        };
        self.peek(rest[start..].char_indices().find(ends_word).map_or(rest.len(), |(at, _)| start + at))
    }

    /// The run of name characters that starts here, or else one character.
    pub fn lexeme(&self) -> Word<'a> {
        let run = self.rest().len() - self.rest().trim_start_matches(is_name_character).len();
        self.peek(run.max(self.rest().chars().next().map_or(0, char::len_utf8)))
    }

    /// The rest of the line, without the white space at its end.
    pub fn line(&self) -> Word<'a> {
        self.peek(self.rest().split(LINE_ENDS).next().unwrap_or_default().trim_end().len())
    }

    fn skip_trivia(&mut self) {
        while let Some(character) = self.rest().chars().next() {
            if is_space(character) {
                self.offset += character.len_utf8();
                self.indent = match character {
                    '\n' | '\r' => Some(0),
                    '\u{FEFF}' => self.indent,
                    _ => self.indent.map(|indent| indent + 1),
                };
            } else if character == '/' && (self.at("//") || self.at("/*")) {
                let length = comment_length(self.rest());
                if length.is_none() {
                    self.open_comment = Some(self.peek(2).span);
                }
                self.offset += length.unwrap_or(self.rest().len());
            } else {
                return;
            }
        }
    }
}

/// White space, with the characters of no width that come along when text is pasted.
pub fn is_space(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '\u{FEFF}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{2060}')
}

/// The length of the comment that `text` starts with, unless it is never closed.
fn comment_length(text: &str) -> Option<usize> {
    match text.strip_prefix("/*") {
        Some(inside) => inside.find("*/").map(|length| length + "/**/".len()),
        None => Some(text.find(LINE_ENDS).unwrap_or(text.len())),
    }
}

/// Tells the literal in `NAME','NAME` from the primes in `(E'|T')`: it is all letters or all punctuation.
fn opens_short_literal(text: &str) -> bool {
    let Some(inside) = text.strip_prefix('\'') else { return false };
    let after_letters = inside.trim_start_matches(is_name_character);
    let after_punctuation =
        inside.trim_start_matches(|next: char| next.is_ascii_punctuation() && next != '\'');
    [after_letters, after_punctuation]
        .iter()
        .any(|after| after.len() < inside.len() && after.starts_with('\''))
}

/// The length of a leading `<name>` or `<name with spaces>`, or else 0.
fn bracketed_name_length(text: &str) -> usize {
    let Some(inside) = text.strip_prefix('<').filter(|inside| inside.starts_with(char::is_alphabetic)) else {
        return 0;
    };
    let after = inside.trim_start_matches(|next| is_name_character(next) || next == ' ' || next == '-');
    let length = text.len() - after.len();
    if after.starts_with('>') && text[..length].ends_with(is_name_character) { length + 1 } else { 0 }
}
