//! What a run of tokens does to the brackets that are open.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Bracket, Effect, effects};
use crate::tables::Tables;
use crate::tokens::{Lexeme, Tokens};

#[derive(Default)]
pub struct Balance {
    /// How many of those that were open before it are closed.
    pub closed: usize,
    /// Those that it leaves open. One that recovery made up is empty.
    pub open: Vec<Lexeme>,
    /// The [`effects`] for brackets of any shape.
    effects: Vec<Effect>,
}

impl Balance {
    pub fn pass(&mut self, tables: &Tables<'_>, token: Lexeme) {
        self.close(usize::from(Bracket::closed_by(tables, token.kind).is_some()));
        if Bracket::opened_by(tables, token.kind).is_some() {
            self.open.push(token);
        }
    }

    pub fn pass_all(&mut self, tables: &Tables<'_>, tokens: &Tokens, indices: Range<usize>) {
        if self.effects.is_empty() {
            self.effects = effects(tables, |_| true);
        }
        // From the last token back, a count is enough to tell which openers stay open.
        let mut rest = tokens.entries.get(indices.clone()).unwrap_or_default().iter();
        let (mut closers, mut opened) = (0, Vec::new());
        while let Some(token) = rest.next_back() {
            let Effect { closes, change } = self.effects[usize::from(token.kind)];
            closers -= i64::from(change);
            if closers < closes.into() {
                opened.push(tokens.get(indices.start + rest.len()));
                closers += 1;
            }
        }
        self.close(closers as usize);
        self.open.extend(opened.iter().rev());
    }

    /// The innermost that is still open after so many `closers`. If there is none, those become the closers that
    /// reach back beyond this run.
    pub fn innermost(&self, closers: &mut usize) -> Option<Lexeme> {
        let innermost = self.open.iter().nth_back(*closers).copied();
        *closers = closers.saturating_sub(self.open.len()) + self.closed;
        innermost
    }

    fn close(&mut self, count: usize) {
        self.closed += count.saturating_sub(self.open.len());
        self.open.truncate(self.open.len().saturating_sub(count));
    }
}
