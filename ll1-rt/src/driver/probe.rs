//! Parsing ahead without building anything or changing the stack.

use alloc::vec::Vec;
use core::ops::Range;

use super::completion::{Forced, Missing, forced};
use super::lookahead::Lookahead;
use super::stack::{Landing, STRIDE, Stack, exit_state};
use crate::tables::{Action, Call, END, StateId, TokenRole};

/// Where the machine would be after more tokens. Valid until the machine moves.
#[derive(Clone, PartialEq, Eq)]
pub struct Probe {
    pub state: StateId,
    /// How many frames of the real stack it still stands on.
    base: usize,
    /// Its own frames, above those.
    pushed: Vec<Call>,
}

/// How a token was read.
#[derive(Clone, Copy)]
pub struct Reading {
    /// Differs from the token's own for a soft keyword that is no keyword here.
    pub kind: u16,
    /// How many frames were there before the token and still are.
    pub kept: usize,
}

impl Probe {
    pub fn new(state: StateId, stack: &Stack<'_>) -> Self {
        Self { state, base: stack.frames.len(), pushed: Vec::new() }
    }

    pub fn depth(&self) -> usize {
        self.base + self.pushed.len()
    }

    /// The calls that the token just read has begun, outermost first.
    pub fn begun(&self, reading: Reading) -> &[Call] {
        &self.pushed[reading.kept - self.base..]
    }

    /// The state in which the parse will go on once only `depth` frames are left.
    pub fn state_at(&self, stack: &Stack<'_>, depth: usize) -> StateId {
        let returns = match depth.checked_sub(self.base) {
            Some(own) if own == self.pushed.len() => return self.state,
            Some(own) => self.pushed[own].returns,
            None => stack.frames[depth].returns,
        };
        exit_state(stack.tables, returns, 0)
    }

    /// Reads a range of tokens, or as far as the accept. Fails with the index of one that does not fit.
    pub fn read_all(
        &mut self,
        stack: &mut Stack<'_>,
        lookahead: &mut Lookahead<'_>,
        tokens: Range<usize>,
    ) -> Result<(), usize> {
        for index in tokens {
            if self.read(stack, lookahead, index).ok_or(index)?.kind == END {
                break;
            }
        }
        Ok(())
    }

    /// Reads one token. If it does not fit, the probe stays as it was. [`END`] fits if it is accepted.
    #[inline]
    pub fn read(
        &mut self,
        stack: &mut Stack<'_>,
        lookahead: &mut Lookahead<'_>,
        index: usize,
    ) -> Option<Reading> {
        let kind = lookahead.kind(index);
        let reading = self.read_as(stack, lookahead, index, kind);
        match stack.tables.tokens[usize::from(kind)].role {
            TokenRole::Soft(other) if reading.is_none() => self.read_as(stack, lookahead, index, other),
            _ => reading,
        }
    }

    /// Follows the shortest way out until it has passed one missing thing, for at most `steps` steps.
    pub fn complete_one(&mut self, stack: &Stack<'_>, steps: &mut usize) -> Option<Missing> {
        loop {
            *steps = steps.checked_sub(1)?;
            self.state = match forced(stack.tables, self.state) {
                Forced::Missing(missing, next) => {
                    self.state = next;
                    return Some(missing);
                }
                Forced::Close(_, next) | Forced::Goto(next) => next,
                Forced::Call(call) => {
                    self.pushed.push(call);
                    call.entry
                }
                Forced::Return(exit) => {
                    let returns = self.pushed.pop().map(|call| call.returns).unwrap_or_else(|| {
                        self.base -= 1;
                        stack.frames[self.base].returns
                    });
                    exit_state(stack.tables, returns, exit)
                }
                Forced::ShiftEnd(_) | Forced::Accept => return None,
            };
        }
    }

    fn read_as(
        &mut self,
        stack: &mut Stack<'_>,
        lookahead: &mut Lookahead<'_>,
        index: usize,
        kind: u16,
    ) -> Option<Reading> {
        let tables = stack.tables;
        // Until the token is known to fit, older frames of `pushed` are only passed over, not popped.
        let older = self.pushed.len();
        let mut unpassed = older;
        let mut state = self.state;
        let mut walk =
            Walk { at: Landing { depth: self.base, state }, passed: Vec::new(), guards: Vec::new() };
        let fits = loop {
            stack.steps += 1;
            let Some(action) = tables.rows[usize::from(state)].action(kind) else { break false };
            state = match action {
                Action::Shift(next) if kind != END => {
                    state = next;
                    break true;
                }
                Action::Shift(next) | Action::Close(_, next) | Action::Goto(next) => next,
                Action::Call(call) => {
                    self.pushed.push(call);
                    call.entry
                }
                Action::Return(exit) if self.pushed.len() > older => {
                    exit_state(tables, self.pushed.remove(self.pushed.len() - 1).returns, exit)
                }
                Action::Return(exit) if unpassed > 0 => {
                    unpassed -= 1;
                    exit_state(tables, self.pushed[unpassed].returns, exit)
                }
                Action::Return(exit) => {
                    walk.descend(stack, exit, kind, &mut |guard| lookahead.passes(tables, guard, index, kind))
                }
                Action::Guard { guard, pass, fail } => {
                    let passes = lookahead.passes(tables, guard, index, kind);
                    walk.note(guard, passes);
                    let Some(next) = (if passes { Some(pass) } else { fail }) else { break false };
                    next
                }
                Action::Accept => break true,
                Action::Lack(..) => break false,
            };
        };
        if !walk.passed.is_empty() {
            stack.remember(&walk.passed, kind, &walk.guards, walk.at);
        }
        if !fits {
            self.pushed.truncate(older);
            return None;
        }
        if unpassed < older {
            self.pushed.drain(unpassed..older);
        }
        (self.state, self.base) = (state, walk.at.depth);
        Some(Reading { kind, kept: self.base + unpassed })
    }
}

/// One token's way down the real stack.
struct Walk {
    at: Landing,
    /// The checkpoints at which it found no shortcut.
    passed: Vec<Landing>,
    /// The outcomes of the guards that it has met since the first of those.
    guards: Vec<(u16, bool)>,
}

impl Walk {
    /// Returns from one frame, or from many if there is a shortcut.
    fn descend(
        &mut self,
        stack: &Stack<'_>,
        exit: u16,
        kind: u16,
        passes: &mut dyn FnMut(u16) -> bool,
    ) -> StateId {
        let depth = self.at.depth - 1;
        let state = exit_state(stack.tables, stack.frames[depth].returns, exit);
        self.at = Landing { depth, state };
        if depth > 0 && depth.is_multiple_of(STRIDE) {
            let shortcut = stack.shortcuts(depth).iter().find(|shortcut| {
                (shortcut.state, shortcut.kind) == (state, kind)
                    && shortcut.guards.iter().all(|&(guard, outcome)| passes(guard) == outcome)
            });
            match shortcut {
                Some(shortcut) => {
                    shortcut.guards.iter().for_each(|&(guard, outcome)| self.note(guard, outcome));
                    self.at = shortcut.to;
                }
                None => self.passed.push(self.at),
            }
        }
        self.at.state
    }

    fn note(&mut self, guard: u16, outcome: bool) {
        if !self.passed.is_empty() && !self.guards.contains(&(guard, outcome)) {
            self.guards.push((guard, outcome));
        }
    }
}
