//! The tokens of a text, one at a time, with the stack of modes.

use alloc::vec::Vec;

use super::scanner::Scanner;
use crate::tables::{END, LexerState, LexerTables, ModeAction};
use crate::tokens::Lexeme;

/// The tokens that [`lex`](super::lex) gives, [`END`] last, without storing them.
#[derive(Clone, Debug)]
pub struct Stream<'a> {
    scanner: Scanner<'a>,
    pub(super) position: usize,
    pub(super) mode: LexerState,
    outer_modes: Vec<LexerState>,
    has_ended: bool,
}

/// If this invalid token is a delimited one that lacks its closer: the kind it has, and its opener's span.
///
/// With modes this lexes the text again, but only for the token that reaches its end.
pub fn unterminated(tables: &LexerTables<'_>, text: &str, token: Lexeme) -> Option<Lexeme> {
    if token.kind != tables.invalid || token.end as usize != text.len() {
        return None;
    }
    let mut stream = Stream::new(tables, text);
    if tables.changes_modes() {
        while stream.position < token.start as usize {
            stream.advance();
        }
    }
    let (accept, end) = Scanner::new(tables, text).longest_match(stream.mode, token.start as usize)?;
    tables.effect(accept)?.closer?;
    Some(Lexeme { kind: accept.kind, start: token.start, end: end as u32 })
}

impl<'a> Stream<'a> {
    pub fn new(tables: &'a LexerTables<'a>, text: &'a str) -> Self {
        Self {
            scanner: Scanner::new(tables, text),
            position: super::mark_len(text),
            mode: tables.start,
            outer_modes: Vec::new(),
            has_ended: false,
        }
    }

    /// Passes one piece of the text, which must not be at its end. Returns it unless it is trivia.
    pub(super) fn advance(&mut self) -> Option<Lexeme> {
        let start = self.position;
        let piece = self.scanner.piece(self.mode, start);
        self.position = piece.end;
        match piece.action {
            Some(ModeAction::Push(mode)) => self.outer_modes.push(core::mem::replace(&mut self.mode, mode)),
            Some(ModeAction::Pop) => self.mode = self.outer_modes.pop().unwrap_or(self.mode),
            None => {}
        }
        piece.is_token.then_some(Lexeme { kind: piece.kind, start: start as u32, end: piece.end as u32 })
    }
}

impl Iterator for Stream<'_> {
    type Item = Lexeme;

    fn next(&mut self) -> Option<Lexeme> {
        while self.position < self.scanner.text.len() {
            if let Some(token) = self.advance() {
                return Some(token);
            }
        }
        let end = self.position as u32;
        let had_ended = core::mem::replace(&mut self.has_ended, true);
        (!had_ended).then_some(Lexeme { kind: END, start: end, end })
    }
}
