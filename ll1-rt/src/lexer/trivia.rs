//! Trivia is not stored. It is lexed again from the gap between two tokens, when someone asks.

use core::ops::Range;

use super::scanner::Scanner;
use crate::tables::{LexerState, LexerTables};
use crate::tokens::{Lexeme, Tokens};

/// The pieces of trivia that fill one gap, in order.
///
/// A piece that is no `%skip` of the grammar has the invalid kind: the byte-order mark, or the rest of a
/// gap that the user's own lexer left.
#[derive(Clone, Debug)]
pub struct Trivia<'a> {
    /// Its text stops where the gap does, so no match goes beyond it.
    scanner: Scanner<'a>,
    tokens: &'a Tokens,
    position: usize,
}

impl<'a> Trivia<'a> {
    /// The gap runs from the end of a token, or the start of the text, to the start of the next token.
    pub fn new(tables: &'a LexerTables<'a>, text: &'a str, tokens: &'a Tokens, gap: Range<u32>) -> Self {
        let scanner = Scanner::up_to(tables, text, gap.end as usize);
        Self { scanner, tokens, position: gap.start as usize }
    }

    fn mode(&self) -> LexerState {
        self.tokens.mode_at(self.position as u32).map_or(self.scanner.tables.start, |change| change.mode)
    }
}

impl Iterator for Trivia<'_> {
    type Item = Lexeme;

    fn next(&mut self) -> Option<Lexeme> {
        let (start, text, invalid) = (self.position, self.scanner.text, self.scanner.tables.invalid);
        if start >= text.len() {
            return None;
        }
        let (kind, end) = if start < super::mark_len(text) {
            (invalid, super::mark_len(text))
        } else {
            // A contextual token that could have matched here took no part, or the gap would not be one.
            let piece = self.scanner.piece(self.mode(), start, &mut |_| false);
            if piece.is_token { (invalid, text.len()) } else { (piece.kind, piece.end) }
        };
        self.position = end;
        Some(Lexeme { kind, start: start as u32, end: end as u32 })
    }
}
