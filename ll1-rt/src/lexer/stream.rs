//! The tokens of a text, one at a time, with the stack of modes.

use core::ops::Range;

use super::scanner::{Filter, Scanner, Unfiltered};
use crate::stacks::{StackId, Stacks};
use crate::tables::{END, LexerState, LexerTables, ModeAction};
use crate::tokens::{Lexeme, ModeChange};

/// The tokens that [`lex`](super::lex) gives, [`END`] last, without storing them.
#[derive(Clone, Debug)]
pub struct Stream<'a> {
    scanner: Scanner<'a>,
    stacks: Stacks<LexerState>,
    pub(crate) position: usize,
    /// The modes that have been pushed.
    pub(crate) modes: StackId,
    has_ended: bool,
}

/// A token, and the modes before and after it.
#[derive(Clone, Copy)]
pub(crate) struct Found {
    pub token: Lexeme,
    pub modes_before: StackId,
    pub modes_after: StackId,
}

impl<'a> Stream<'a> {
    pub fn new(tables: &'a LexerTables<'a>, text: &'a str) -> Self {
        let (scanner, position) = (Scanner::new(tables, text), super::mark_len(text));
        Self { scanner, stacks: Stacks::new(), position, modes: StackId::EMPTY, has_ended: false }
    }

    pub(crate) fn tables(&self) -> &'a LexerTables<'a> {
        self.scanner.tables
    }

    pub(crate) fn text(&self) -> &'a str {
        self.scanner.text
    }

    pub(crate) fn restart(&mut self, position: usize, modes: StackId) {
        (self.position, self.modes) = (position.max(super::mark_len(self.text())), modes);
    }

    #[inline]
    pub fn mode(&self) -> LexerState {
        self.mode_of(self.modes)
    }

    /// The state in which the next token begins.
    #[inline]
    pub(crate) fn start_state(&self) -> LexerState {
        self.tables().start_state(self.mode(), self.text(), self.position)
    }

    pub(crate) fn mode_change(&self) -> ModeChange {
        self.change_to(self.modes, self.position as u32)
    }

    pub(crate) fn change_to(&self, stack: StackId, offset: u32) -> ModeChange {
        ModeChange { offset, mode: self.mode_of(stack), stack }
    }

    /// Passes one piece of the text, which must not be at its end. Returns it unless it is trivia.
    pub(super) fn advance(&mut self) -> Option<Lexeme> {
        let start = self.position;
        let piece = self.scanner.piece(self.mode(), start, &mut Unfiltered);
        (self.position, self.modes) = (piece.end, self.after(self.modes, piece.action));
        piece.is_token.then_some(Lexeme { kind: piece.kind, start: start as u32, end: piece.end as u32 })
    }

    /// The first token from an offset on, wherever the stream is.
    pub(crate) fn token_from(&mut self, offset: u32, mut modes: StackId, filter: &mut impl Filter) -> Found {
        let mut start = (offset as usize).max(super::mark_len(self.text()));
        while start < self.text().len() {
            let piece = self.scanner.piece(self.mode_of(modes), start, filter);
            let modes_after = self.after(modes, piece.action);
            if piece.is_token {
                let token = Lexeme { kind: piece.kind, start: start as u32, end: piece.end as u32 };
                return Found { token, modes_before: modes, modes_after };
            }
            (start, modes) = (piece.end, modes_after);
        }
        let token = Lexeme { kind: END, start: start as u32, end: start as u32 };
        Found { token, modes_before: modes, modes_after: modes }
    }

    /// Calls `visit` with each piece of trivia between two tokens, and the modes after it.
    pub(crate) fn for_each_trivia(
        &mut self,
        gap: Range<u32>,
        mut modes: StackId,
        mut visit: impl FnMut(&Self, Range<usize>, StackId),
    ) {
        let mut start = (gap.start as usize).max(super::mark_len(self.text()));
        while start < gap.end as usize {
            let piece = self.scanner.piece(self.mode_of(modes), start, &mut |_| false);
            modes = self.after(modes, piece.action);
            visit(self, start..piece.end.min(gap.end as usize), modes);
            start = piece.end;
        }
    }

    /// The modes after a token that recovery has made up, if its kind has this literal.
    pub(crate) fn after_literal(&mut self, modes: StackId, kind: u16, literal: &str) -> StackId {
        let tables = self.tables();
        let found = Scanner::new(tables, literal).longest_match(self.mode_of(modes), 0);
        let effect =
            found.filter(|(accept, _)| accept.kind == kind).and_then(|(accept, _)| tables.effect(accept));
        self.after(modes, effect.and_then(|effect| effect.action))
    }

    #[inline]
    fn mode_of(&self, modes: StackId) -> LexerState {
        self.stacks.top(modes).unwrap_or(self.scanner.tables.start)
    }

    #[inline]
    fn after(&mut self, modes: StackId, action: Option<ModeAction>) -> StackId {
        match action {
            Some(ModeAction::Push(mode)) => self.stacks.push(modes, mode),
            Some(ModeAction::Pop) => self.stacks.pop(modes),
            None => modes,
        }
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
