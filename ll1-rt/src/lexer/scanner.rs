//! The exact lexer: one longest match at a time.
//!
//! Falling back to a shorter match throws away what was read beyond it, and doing so again and again is
//! quadratic. Reps ("Maximal-munch" tokenization in linear time, 1998) remembers each pair of position and
//! state that led to no match. We keep only pairs at every 32nd byte, and fewer in a run that stays in
//! one state: a scan that has joined a failed one
//! meets such a pair soon enough, and the usual short fall-back records nothing. What counts as a match depends
//! on which contextual tokens take part, so each set of those has its own pairs.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;
use core::ops::Range;

use crate::tables::{Accept, END, LexerState, LexerTables, ModeAction, RecentRange};

#[derive(Clone, Debug)]
pub(super) struct Scanner<'a> {
    pub tables: &'a LexerTables<'a>,
    /// No match goes beyond it.
    pub text: &'a str,
    /// It begins with `text`, and a test of the next character sees all of it.
    whole: &'a str,
    /// From these positions and states, no match comes later.
    dead_ends: BTreeSet<(u32, LexerState, FilterId)>,
    /// No dead end lies beyond this position.
    horizon: usize,
    /// By the contextual tokens that take no part, if there are any.
    filters: BTreeMap<Vec<u16>, FilterId>,
    recent: RecentRange,
    /// The last bytes that a match has run over in one state. If it fails, they are passed again.
    last_run: (LexerState, Range<usize>),
}

/// Says which contextual tokens take part in a match.
pub trait Filter {
    fn allows(&mut self, contextual: u16) -> bool;
}

/// Lets all take part, which is the lexer's first guess.
pub struct Unfiltered;

impl Filter for Unfiltered {
    #[inline(always)]
    fn allows(&mut self, _: u16) -> bool {
        true
    }
}

impl<F: FnMut(u16) -> bool> Filter for F {
    fn allows(&mut self, contextual: u16) -> bool {
        self(contextual)
    }
}

/// Zero where every token takes part.
type FilterId = u32;

/// A token, a piece of trivia or a run of invalid text.
pub(super) struct Scanned {
    pub kind: u16,
    pub is_token: bool,
    pub end: usize,
    pub action: Option<ModeAction>,
}

const CHECKPOINT_SPACING: usize = 32;
const LONGEST_LEAP: usize = 512;

impl<'a> Scanner<'a> {
    pub fn new(tables: &'a LexerTables<'a>, text: &'a str) -> Self {
        Self::up_to(tables, text, text.len())
    }

    pub fn up_to(tables: &'a LexerTables<'a>, whole: &'a str, end: usize) -> Self {
        Self {
            tables,
            text: &whole[..end],
            whole,
            dead_ends: BTreeSet::new(),
            horizon: 0,
            filters: BTreeMap::new(),
            recent: RecentRange::default(),
            last_run: Default::default(),
        }
    }

    /// The piece that begins at `start`, which is before the end of the text. If the filter leaves no token,
    /// it is the one that would have matched.
    pub fn piece(&mut self, mode: LexerState, start: usize, filter: &mut impl Filter) -> Scanned {
        let invalid =
            Scanned { kind: self.tables.invalid, is_token: true, end: self.text.len(), action: None };
        let found = self.longest_allowed(mode, start, filter);
        let Some((accept, end)) = found.or_else(|| self.longest_match(mode, start)) else {
            return Scanned { end: self.invalid_end(mode, start), ..invalid };
        };
        let piece = Scanned { kind: accept.kind, is_token: accept.is_token, end, action: None };
        let Some(effect) = self.tables.effect(accept) else { return piece };
        let end = match &effect.closer {
            Some(closer) => self.delimited_end(closer, start..end),
            None => Some(end),
        };
        end.map_or(invalid, |end| Scanned { end, action: effect.action, ..piece })
    }

    /// What the DFA of a mode or an opener accepts last, and where. Calls should not go far back in the text.
    pub fn longest_match(&mut self, mode: LexerState, start: usize) -> Option<(Accept, usize)> {
        self.longest_allowed(mode, start, &mut Unfiltered)
    }

    fn longest_allowed(
        &mut self,
        mode: LexerState,
        start: usize,
        filter: &mut impl Filter,
    ) -> Option<(Accept, usize)> {
        let mut state = self.tables.start_state(mode, self.text, start);
        let (mut position, mut end, mut end_state) = (start, start, state);
        let mut filter_id = None;
        while let Some(character) = self.text[position..].chars().next() {
            let Some(next) = self.tables.step_near(state, character, &mut self.recent) else { break };
            let before = position;
            position += character.len_utf8();
            if next == state && position > self.horizon {
                let end = position + self.tables.run_len(state, &self.text[position..]);
                (self.last_run, position) = ((state, position..end), end);
            } else if next == state {
                position = self.leap(state, position);
            }
            state = next;
            if self.allowed_accept(state, position, filter).is_some() {
                (end, end_state) = (position, state);
            } else if position <= self.horizon && passes_checkpoint(before..position) {
                let filter_id = *filter_id.get_or_insert_with(|| self.identify(filter));
                if self.dead_ends.contains(&(position as u32, state, filter_id)) {
                    break;
                }
            }
        }
        if position - end > CHECKPOINT_SPACING {
            let filter_id = self.identify(filter);
            self.record_dead_ends(end_state, filter_id, start, end..position);
        }
        if end > start { Some((self.allowed_accept(end_state, end, filter)?, end)) } else { None }
    }

    /// Where a scan that has stayed in a state comes to if it leaps over the like characters, up to a place at which
    /// all such scans land.
    #[inline]
    fn leap(&self, state: LexerState, start: usize) -> usize {
        let bound = (start.next_multiple_of(LONGEST_LEAP)..self.text.len())
            .find(|&it| self.text.is_char_boundary(it));
        self.run_end(state, start..bound.unwrap_or(self.text.len()))
    }

    /// How far the bytes in a range surely change nothing for a match in this state.
    #[inline]
    pub fn run_end(&self, state: LexerState, within: Range<usize>) -> usize {
        match &self.last_run {
            (known, run) if *known == state && run.contains(&within.start) => run.end.min(within.end),
            _ => within.start + self.tables.run_len(state, &self.text[within]),
        }
    }

    #[inline(always)]
    fn allowed_accept(&self, state: LexerState, end: usize, filter: &mut impl Filter) -> Option<Accept> {
        let tables = self.tables;
        let state = tables.verdict(state, self.whole, end);
        let mut takes_part =
            |accept: &Accept| !tables.contextual.contains(accept.kind) || filter.allows(accept.kind);
        match tables.accept(state) {
            Accept { kind: END, .. } => None,
            first if takes_part(&first) => Some(first),
            _ => tables.accepts_of(state).skip(1).find(takes_part),
        }
    }

    fn identify(&mut self, filter: &mut impl Filter) -> FilterId {
        let left_out: Vec<_> = self.tables.contextual.iter().filter(|&kind| !filter.allows(kind)).collect();
        let fresh = self.filters.len() as FilterId + 1;
        if left_out.is_empty() { 0 } else { *self.filters.entry(left_out).or_insert(fresh) }
    }

    #[cold]
    fn record_dead_ends(
        &mut self,
        mut state: LexerState,
        filter: FilterId,
        token_start: usize,
        vain: Range<usize>,
    ) {
        while self.dead_ends.first().is_some_and(|&(position, ..)| position as usize <= token_start) {
            self.dead_ends.pop_first();
        }
        let mut position = vain.start;
        while let Some(character) = self.text[position.min(vain.end)..vain.end].chars().next() {
            let (before, next) =
                (position, self.tables.step(state, character).expect("the scan came this way"));
            position += character.len_utf8();
            if core::mem::replace(&mut state, next) == next {
                position = self.leap(state, position);
            }
            if passes_checkpoint(before..position) {
                self.dead_ends.insert((position as u32, state, filter));
            }
        }
        self.horizon = self.horizon.max(vain.end);
    }
}

/// Whether reading these bytes reached or passed a multiple of the spacing.
fn passes_checkpoint(read: Range<usize>) -> bool {
    read.start / CHECKPOINT_SPACING < read.end / CHECKPOINT_SPACING
}
