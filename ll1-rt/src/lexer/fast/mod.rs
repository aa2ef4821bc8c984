//! The fast lexer.
//!
//! An ordinary lexer loses its time twice: each step of the DFA waits for the load of the one before, and
//! the processor mispredicts where each token ends. This one takes a block of the text in two passes.
//!
//! 1. [`lanes`] runs the DFA over every byte and stores the states. Ending a token begins the next, so there
//!    is nothing to branch on, and several parts of the block run at once to fill the waits. A long text
//!    gets the [`wide`] form of the table.
//! 2. [`vector`] finds the states that begin a token, 64 at a time, and [`write_tokens`] stores the tokens.
//!
//! The table traps on whatever is more than a step: falling back, invalid text, a closer to look for, a
//! change of mode, or a character beyond ASCII whose class matters. The exact lexer then takes over from the
//! start of that token until it reaches the trap. So the fast lexer never goes back, and time stays linear.
//!
//! A [`short`] text that meets no trap takes the same two passes, with none of that at hand.

mod entries;
mod lanes;
mod output;
mod short;
mod vector;
mod wide;

use core::ops::Range;

use self::entries::write_tokens;
use self::output::{BATCH, Output};
use self::vector::WORD;
use self::wide::Wide;
use super::Stream;
use crate::tables::{END, LOST, LexerState, LexerTables, TRAP};
use crate::tokens::{Lexeme, TokenEntry, Tokens};

/// A text up to this long is not worth clearing a whole block for.
const SMALL_BLOCK: usize = 1024;

/// Every token of a text, without trivia, and then [`END`].
#[inline]
pub fn lex(tables: &LexerTables<'_>, text: &str) -> Tokens {
    match short::lex(tables, text) {
        Some(entries) => Tokens::from_entries(entries),
        None => lex_in_blocks(tables, text),
    }
}

#[inline(never)] // A short text should not pay for its large frame.
fn lex_in_blocks(tables: &LexerTables<'_>, text: &str) -> Tokens {
    let mut tokens = Tokens::default();
    let mut lexer = Lexer {
        tables,
        wide: Wide::new(tables, text.len()),
        text: text.as_bytes(),
        exact: Stream::new(tables, text),
        output: Output::new(&mut tokens, text.len()),
    };
    if text.len() <= SMALL_BLOCK {
        lexer.run(&mut [TRAP; 1 + SMALL_BLOCK + WORD]);
    } else {
        lexer.run(&mut [TRAP; 1 + lanes::BLOCK + WORD]);
    }
    let end = text.len() as u32;
    lexer.output.push(Lexeme { kind: END, start: end, end });
    lexer.output.finish();
    tokens
}

struct Lexer<'a> {
    tables: &'a LexerTables<'a>,
    wide: Option<Wide>,
    text: &'a [u8],
    /// Its position is always the start of the first token that is not in the output.
    exact: Stream<'a>,
    output: Output<'a>,
}

impl Lexer<'_> {
    /// `states` holds the state before each byte of a block and after the last, and a word of padding.
    fn run(&mut self, states: &mut [LexerState]) {
        // Where the next block starts and in what state, if that is inside a token.
        let mut unfinished = None;
        while self.exact.position < self.text.len() {
            let (start, state) = unfinished.unwrap_or((self.exact.position, self.exact.mode));
            let end = self.text.len().min(start + states.len() - 1 - WORD);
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
        lanes::run(self.tables, self.wide.as_ref(), self.exact.mode, bytes, states);
        let mut done = 0;
        while let Some(trap) = self.collect(block.start + done..block.end, &states[done..]) {
            self.lex_exactly_to(trap);
            if self.exact.position >= block.end {
                return None;
            }
            done = self.exact.position - block.start;
            states[done] = self.exact.mode;
            lanes::repair(self.tables, &bytes[done..], &mut states[done..]);
        }
        Some(states[bytes.len()])
    }

    /// Writes the tokens that the bytes in `range` end, up to the first trap. Returns where that is.
    fn collect(&mut self, range: Range<usize>, states: &[LexerState]) -> Option<usize> {
        for base in range.clone().step_by(BATCH) {
            let (len, states) = (BATCH.min(range.end - base), &states[base - range.start..]);
            // With all masks at hand, a mispredicted end of a word's tokens does not have to wait for the next.
            let (mut ends, mut words, mut trap) = ([0; BATCH / WORD], 0, None);
            while words * WORD < len && trap.is_none() {
                let offset = words * WORD;
                vector::prefetch(self.text.as_ptr().wrapping_add(base + offset + lanes::BLOCK));
                let after = states[offset + 1..].first_chunk().expect("they are padded");
                let in_range = u64::MAX >> WORD.saturating_sub(len - offset);
                ends[words] = vector::below(after, self.tables.first_inner) & in_range;
                if vector::any_below(after, LOST + 1) {
                    let traps = vector::below(after, LOST + 1) & in_range;
                    ends[words] &= !traps & traps.wrapping_sub(1);
                    trap = (traps != 0).then(|| base + offset + traps.trailing_zeros() as usize);
                }
                words += 1;
            }
            let room = self.output.room(len, base);
            let count =
                write_tokens(self.tables, base, states, &ends[..words], &mut self.exact.position, room);
            self.output.keep(count);
            if trap.is_some() {
                return trap;
            }
        }
        None
    }

    /// Lets the exact lexer take one piece, and more until it has reached `position`.
    fn lex_exactly_to(&mut self, position: usize) {
        loop {
            let mode = self.exact.mode;
            if let Some(token) = self.exact.advance() {
                self.output.push(token);
            }
            if self.exact.mode != mode {
                self.output.change_mode(self.exact.position, self.exact.mode);
            }
            if self.exact.position >= position {
                return;
            }
        }
    }
}
