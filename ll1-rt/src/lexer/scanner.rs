//! The exact lexer: one longest match at a time.
//!
//! Falling back to a shorter match throws away what was read beyond it, and doing so again and again is
//! quadratic. Reps ("Maximal-munch" tokenization in linear time, 1998) remembers each pair of position and
//! state that led to no match. We keep only pairs at every 32nd byte: a scan that has joined a failed one
//! meets such a pair soon enough, and the usual short fall-back records nothing.

use alloc::collections::BTreeSet;

use crate::tables::{Accept, LexerState, LexerTables, ModeAction};

#[derive(Clone, Debug)]
pub(super) struct Scanner<'a> {
    pub tables: &'a LexerTables<'a>,
    pub text: &'a str,
    /// From these positions and states, no accepting state comes later.
    dead_ends: BTreeSet<(u32, LexerState)>,
    /// No dead end lies beyond this position.
    horizon: usize,
}

/// A token, a piece of trivia or a run of invalid text.
pub(super) struct Piece {
    pub kind: u16,
    pub is_token: bool,
    pub end: usize,
    pub action: Option<ModeAction>,
}

const CHECKPOINT_SPACING: usize = 32;

impl<'a> Scanner<'a> {
    pub fn new(tables: &'a LexerTables<'a>, text: &'a str) -> Self {
        Self { tables, text, dead_ends: BTreeSet::new(), horizon: 0 }
    }

    /// The piece that begins at `start`, which is before the end of the text.
    pub fn piece(&mut self, mode: LexerState, start: usize) -> Piece {
        let invalid = Piece { kind: self.tables.invalid, is_token: true, end: self.text.len(), action: None };
        let Some((accept, end)) = self.longest_match(mode, start) else {
            return Piece { end: self.invalid_end(mode, start), ..invalid };
        };
        let piece = Piece { kind: accept.kind, is_token: accept.is_token, end, action: None };
        let Some(effect) = self.tables.effect(accept) else { return piece };
        let end = match &effect.closer {
            Some(closer) => self.delimited_end(closer, start..end),
            None => Some(end),
        };
        end.map_or(invalid, |end| Piece { end, action: effect.action, ..piece })
    }

    /// What the DFA that starts in `state` accepts last, and where. Calls must not go back in the text.
    pub fn longest_match(&mut self, mut state: LexerState, start: usize) -> Option<(Accept, usize)> {
        let (mut position, mut end, mut end_state) = (start, start, state);
        for character in self.text[start..].chars() {
            let Some(next) = self.tables.step(state, character) else { break };
            state = next;
            position += character.len_utf8();
            if self.tables.is_accepting(state) {
                (end, end_state) = (position, state);
            } else if position <= self.horizon
                && is_checkpoint(position, character)
                && self.dead_ends.contains(&(position as u32, state))
            {
                break;
            }
        }
        if position - end > CHECKPOINT_SPACING {
            self.record_dead_ends(end_state, end, position);
        }
        (end > start).then(|| (self.tables.accept(end_state), end))
    }

    #[cold]
    fn record_dead_ends(&mut self, mut state: LexerState, start: usize, end: usize) {
        while self.dead_ends.first().is_some_and(|&(position, _)| position as usize <= start) {
            self.dead_ends.pop_first();
        }
        let mut position = start;
        for character in self.text[start..end].chars() {
            state = self.tables.step(state, character).expect("the scan came this way");
            position += character.len_utf8();
            if is_checkpoint(position, character) {
                self.dead_ends.insert((position as u32, state));
            }
        }
        self.horizon = self.horizon.max(end);
    }
}

/// Whether reading `last`, which ends at `position`, reached or passed a multiple of the spacing.
fn is_checkpoint(position: usize, last: char) -> bool {
    position % CHECKPOINT_SPACING < last.len_utf8()
}
