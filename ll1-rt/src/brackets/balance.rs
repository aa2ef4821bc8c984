//! What a run of tokens does to the brackets that are open.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Bracket, Effect, effects};
use crate::tables::Tables;
use crate::tokens::{Lexeme, TokenEntry, Tokens};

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
        let (effects, mut closers, mut opened) = (&self.effects[..], 0, Vec::new());
        let mut pass = |index: usize, token: &TokenEntry| {
            let Effect { closes, change } = effects[usize::from(token.kind)];
            closers -= change;
            if closers < closes {
                push_rarely(&mut opened, indices.start + index);
                closers += 1;
            }
        };
        // Four at a time take a third less time.
        let (fours, rest) = tokens.entries.get(indices.clone()).unwrap_or_default().as_chunks::<4>();
        for (nth, token) in rest.iter().enumerate().rev() {
            pass(4 * fours.len() + nth, token);
        }
        for (index, four) in fours.iter().enumerate().rev() {
            for nth in (0..4).rev() {
                pass(4 * index + nth, &four[nth]);
            }
        }
        self.close(closers as usize);
        self.open.extend(opened.iter().rev().map(|&index| tokens.get(index)));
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

#[cold]
#[inline(never)] // So that the loop around it is small enough to unroll.
fn push_rarely(indices: &mut Vec<usize>, index: usize) {
    indices.push(index);
}
