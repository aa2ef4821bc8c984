//! Takes a text block by block, and calls on the exact lexer at each trap.

use alloc::boxed::Box;
use core::ops::Range;

use super::entries::apply_tests;
use super::lanes;
use super::output::{BATCH, Output};
use super::routines::{self, Batch, Routines};
use super::vector::{self, Aligned, WORD};
use super::wide::Wide;
use crate::lexer::stream::Stream;
use crate::stacks::StackId;
use crate::tables::{END, LexerState, LexerTables, TRAP};
use crate::tokens::{Lexeme, TokenEntry, Tokens};

/// So little text is not worth clearing a whole block for.
const SMALL_BLOCK: usize = 1024;

/// A lexer that can stop after any block, and go on from any token.
pub struct BlockLexer<'a> {
    /// Its position is always the start of the first token that has not been written.
    pub exact: Stream<'a>,
    wide: Option<Wide>,
    routines: Box<dyn Routines>,
    /// Where the next block starts and in what state, if that is inside a token.
    unfinished: Option<(usize, LexerState)>,
    keeping: Keeping,
}

/// What becomes of the tokens, which says how much room to reserve for them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keeping {
    All,
    OnlyRecent,
}

impl<'a> BlockLexer<'a> {
    /// How many bytes are best lexed at a time.
    pub const BLOCK: usize = lanes::BLOCK;

    #[inline]
    pub fn new(tables: &'a LexerTables<'a>, text: &'a str, keeping: Keeping) -> Self {
        Self {
            exact: Stream::new(tables, text),
            wide: Wide::new(tables, text.len()),
            routines: routines::best(tables, text.len()),
            unfinished: None,
            keeping,
        }
    }

    /// How far the text has been read.
    pub fn reach(&self) -> usize {
        self.unfinished.map_or(self.exact.position, |(position, _)| position)
    }

    pub fn restart(&mut self, position: usize, modes: StackId) {
        self.exact.restart(position, modes);
        self.unfinished = None;
    }

    /// Reads at least so many more bytes, and appends the tokens that end within them. [`END`] is the last.
    #[inline]
    pub fn lex(&mut self, tokens: &mut Tokens, bytes: usize) {
        let (tables, text) = (self.exact.tables(), self.exact.text());
        let goal = text.len().min(self.reach() + bytes);
        let output = Output::new(tokens, if self.keeping == Keeping::All { text.len() } else { 0 });
        let (wide, routines) = (self.wide.as_ref(), &mut *self.routines);
        let mut pass = Pass { tables, wide, routines, text: text.as_bytes(), exact: &mut self.exact, output };
        self.unfinished = if bytes <= SMALL_BLOCK {
            pass.run(self.unfinished, goal, &mut [TRAP; 1 + SMALL_BLOCK + WORD])
        } else {
            // Vectors begin with the second state.
            pass.run(self.unfinished, goal, &mut Aligned([TRAP; 2 * WORD + lanes::BLOCK]).0[WORD - 1..])
        };
        if pass.exact.position < text.len() {
            pass.output.pause();
        } else {
            let end = text.len() as u32;
            pass.output.push(Lexeme { kind: END, start: end, end });
            pass.output.finish();
        }
    }
}

struct Pass<'p, 'a> {
    tables: &'a LexerTables<'a>,
    wide: Option<&'p Wide>,
    routines: &'p mut dyn Routines,
    text: &'a [u8],
    exact: &'p mut Stream<'a>,
    output: Output<'p>,
}

impl Pass<'_, '_> {
    /// `states` holds the state before each byte of a block and after the last, and a word of padding.
    fn run(
        &mut self,
        mut unfinished: Option<(usize, LexerState)>,
        goal: usize,
        states: &mut [LexerState],
    ) -> Option<(usize, LexerState)> {
        while self.exact.position < self.text.len() {
            let (start, state) =
                unfinished.unwrap_or_else(|| (self.exact.position, self.exact.start_state()));
            if start >= goal && start < self.text.len() {
                break;
            }
            let end = goal.max(start).min(start + states.len() - 1 - WORD);
            // No byte ends the last token, and the length of a very long one does not fit its entry.
            unfinished = if start == end && self.end_last_token(state) {
                None
            } else if start == end || end - self.exact.position >= TokenEntry::LONG.into() {
                self.lex_exactly_to(start);
                None
            } else {
                states[0] = state;
                self.lex_block(start..end, states).map(|state| (end, state))
            };
        }
        unfinished
    }

    /// Takes the rest of the text as one token, if that is all that the state after it asks for.
    fn end_last_token(&mut self, state: LexerState) -> bool {
        let accept = self.tables.accept(state);
        if !accept.is_plain_match() {
            return false;
        }
        let start = core::mem::replace(&mut self.exact.position, self.text.len());
        if accept.is_token {
            self.output.push(Lexeme { kind: accept.kind, start: start as u32, end: self.text.len() as u32 });
        }
        true
    }

    /// Returns the state at the end of the block, unless the exact lexer has gone that far.
    fn lex_block(&mut self, block: Range<usize>, states: &mut [LexerState]) -> Option<LexerState> {
        let bytes = &self.text[block.clone()];
        // A token that has filled a block is likely to fill the next.
        let is_in_long_token = block.start - self.exact.position >= lanes::BLOCK;
        let guess = if is_in_long_token { states[0] } else { self.exact.mode() };
        lanes::run(self.tables, self.wide, guess, bytes, states);
        let mut done = 0;
        while let Some(trap) = self.collect(block.start + done..block.end, &mut states[done..]) {
            self.lex_exactly_to(trap);
            if self.exact.position >= block.end {
                return None;
            }
            done = self.exact.position - block.start;
            states[done] = self.exact.start_state();
            lanes::repair(self.tables, &bytes[done..], &mut states[done..]);
        }
        Some(states[bytes.len()])
    }

    /// Writes the tokens that the bytes in `range` end, up to the first trap. Returns where that is.
    fn collect(&mut self, range: Range<usize>, states: &mut [LexerState]) -> Option<usize> {
        for base in range.clone().step_by(BATCH) {
            let (len, states) = (BATCH.min(range.end - base), &mut states[base - range.start..]);
            // With all masks at hand, a mispredicted end of a word's tokens does not have to wait for the next.
            let mut ends = [0; BATCH / WORD];
            let trap = self.routines.find_ends(self.tables.first_inner, &states[1..], len, &mut ends);
            let ends = &ends[..trap.unwrap_or(len).div_ceil(WORD)];
            for word in 0..ends.len() {
                vector::prefetch(self.text.as_ptr().wrapping_add(base + word * WORD + lanes::BLOCK));
            }
            apply_tests(self.tables, self.exact.text(), base, states, ends);
            let batch = Batch { base, len, states, ends };
            self.routines.write_tokens(self.tables, batch, &mut self.exact.position, &mut self.output);
            if let Some(offset) = trap {
                return Some(base + offset);
            }
        }
        None
    }

    /// Lets the exact lexer take one piece, and more until it has reached `position`.
    fn lex_exactly_to(&mut self, position: usize) {
        loop {
            let modes = self.exact.modes;
            if let Some(token) = self.exact.advance() {
                self.output.push(token);
            }
            if self.exact.modes != modes {
                self.output.change_mode(self.exact.mode_change());
            }
            if self.exact.position >= position {
                return;
            }
        }
    }
}
