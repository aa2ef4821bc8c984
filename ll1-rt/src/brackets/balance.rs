//! What a run of tokens does to the brackets that are open.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Bracket, effects};
use crate::tables::Tables;
use crate::tokens::{Lexeme, Tokens};

/// How many tokens are scanned at a time.
const CHUNK: usize = 512;

#[derive(Default)]
pub struct Balance {
    /// How many of those that were open before it are closed.
    pub closed: usize,
    /// Those that it leaves open. One that recovery made up is empty.
    pub open: Vec<Lexeme>,
    /// The [`effects`] for brackets of any shape.
    effects: Vec<[u8; 2]>,
}

impl Balance {
    pub fn pass(&mut self, tables: &Tables<'_>, token: Lexeme) {
        self.close(usize::from(Bracket::closed_by(tables, token.kind).is_some()));
        if Bracket::opened_by(tables, token.kind).is_some() {
            self.open.push(token);
        }
    }

    /// Brackets come too unpredictably to branch on. So each token is written just above the top of a stack, and only
    /// an opener moves the top past itself.
    pub fn pass_all(&mut self, tables: &Tables<'_>, tokens: &Tokens, indices: Range<usize>) {
        if self.effects.is_empty() {
            self.effects = effects(tables, |_| true);
        }
        let mut stack = [0_u16; 2 * CHUNK];
        for first in indices.clone().step_by(CHUNK) {
            let (mut top, mut lowest) = (CHUNK, CHUNK);
            for (index, token) in tokens.entries[first..indices.end.min(first + CHUNK)].iter().enumerate() {
                let [closes, opens] = self.effects[usize::from(token.kind)];
                top -= usize::from(closes);
                lowest = lowest.min(top);
                stack[top % (2 * CHUNK)] = index as u16;
                top += usize::from(opens);
            }
            self.close(CHUNK - lowest);
            self.open.extend(stack[lowest..top].iter().map(|&index| tokens.get(first + usize::from(index))));
        }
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
