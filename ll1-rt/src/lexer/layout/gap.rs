//! Where in the trivia between two tokens a line begins, and how it is indented.

use core::cell::Cell;

use crate::lexer::{Stream, mark_len};
use crate::stacks::StackId;
use crate::tokens::Lexeme;

/// The trivia before a token of the text.
pub struct Gap {
    pub start: u32,
    /// The lexer's modes at its start.
    pub modes: StackId,
    pub next: Lexeme,
    /// Filled when it is first asked for.
    line: Cell<Option<Option<Line>>>,
}

/// What follows the last line break that counts.
#[derive(Clone, Copy)]
struct Line {
    start: usize,
    /// Whether it surely has nothing but spaces and tabs before the token.
    is_only_blanks: bool,
}

impl Gap {
    #[inline]
    pub fn new(start: u32, modes: StackId, next: Lexeme) -> Self {
        Self { start, modes, next, line: Cell::new(None) }
    }

    #[inline]
    pub fn has_line_break(&self, lexer: &mut Stream<'_>) -> bool {
        self.line(lexer).is_some()
    }

    /// The white space that begins the line of the next token.
    #[inline]
    pub fn indentation<'a>(&self, lexer: &mut Stream<'a>) -> &'a str {
        let (text, line) = (lexer.text(), self.line(lexer));
        let start = line.map_or_else(|| (self.start as usize).max(mark_len(text)), |line| line.start);
        let rest = text.get(start..self.next.start as usize).unwrap_or_default();
        if line.is_some_and(|line| line.is_only_blanks) {
            return rest;
        }
        let len =
            rest.find(|it: char| !it.is_whitespace() || matches!(it, '\n' | '\r')).unwrap_or(rest.len());
        &rest[rest[..len].rfind('\x0C').map_or(0, |form_feed| form_feed + 1)..len]
    }

    #[inline]
    fn line(&self, lexer: &mut Stream<'_>) -> Option<Line> {
        let line = self.line.get().unwrap_or_else(|| self.find_line(lexer));
        self.line.set(Some(line));
        line
    }

    fn find_line(&self, lexer: &mut Stream<'_>) -> Option<Line> {
        let bytes = &lexer.text().as_bytes()[self.start as usize..self.next.start as usize];
        let before_blanks = bytes.iter().rposition(|byte| !matches!(byte, b' ' | b'\t'))?;
        if is_line_break(&bytes[before_blanks]) && bytes[..before_blanks].iter().all(u8::is_ascii_whitespace)
        {
            return Some(Line { start: self.start as usize + before_blanks + 1, is_only_blanks: true });
        }
        self.line_among_pieces(lexer)
    }

    /// Only lexing the gap again tells which line breaks are inside a comment.
    fn line_among_pieces(&self, lexer: &mut Stream<'_>) -> Option<Line> {
        let (text, mut start) = (lexer.text(), None);
        lexer.for_each_trivia(self.start..self.next.start, self.modes, |_, piece, _| {
            if text[piece.clone()].chars().all(char::is_whitespace)
                && let Some(last_break) = text.as_bytes()[piece.clone()].iter().rposition(is_line_break)
            {
                start = Some(piece.start + last_break + 1);
            }
        });
        Some(Line { start: start?, is_only_blanks: false })
    }
}

#[inline]
pub fn is_line_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}
