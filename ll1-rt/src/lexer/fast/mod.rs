//! The fast lexer.
//!
//! An ordinary lexer loses its time twice: each step of the DFA waits for the load of the one before, and
//! the processor mispredicts where each token ends. This one takes a block of the text in two passes.
//!
//! 1. [`lanes`] runs the DFA over every byte and stores the states. Ending a token begins the next, so there
//!    is nothing to branch on, and several parts of the block run at once to fill the waits.
//! 2. [`vector`] finds the states that begin a token, 64 at a time, and [`output`] writes the tokens.
//!
//! The table traps on whatever is more than a step: falling back, invalid text, a closer to look for, a
//! change of mode, or a character beyond ASCII whose class matters. The exact lexer then takes over from the
//! start of that token until it reaches the trap. So the fast lexer never goes back, and time stays linear.

mod lanes;
mod output;
mod vector;

use core::ops::Range;

use self::output::Output;
use self::vector::WORD;
use super::Stream;
use crate::tables::{END, LOST, LexerState, LexerTables, TRAP};
use crate::tokens::{Lexeme, TokenEntry, Tokens};

/// A text up to this long is not worth clearing a whole block for.
const SMALL_BLOCK: usize = 256;

/// Every token of a text, without trivia, and then [`END`].
pub fn lex(tables: &LexerTables<'_>, text: &str) -> Tokens {
    let mut lexer = Lexer {
        tables,
        text: text.as_bytes(),
        exact: Stream::new(tables, text),
        output: Output::new(text.len()),
    };
    if text.len() <= SMALL_BLOCK {
        lexer.run(&mut [TRAP; 1 + SMALL_BLOCK + WORD]);
    } else {
        lexer.run(&mut [TRAP; 1 + lanes::BLOCK + WORD]);
    }
    let end = text.len() as u32;
    lexer.output.push(Lexeme { kind: END, start: end, end });
    lexer.output.finish()
}

struct Lexer<'a> {
    tables: &'a LexerTables<'a>,
    text: &'a [u8],
    /// Its position is always the start of the first token that is not in the output.
    exact: Stream<'a>,
    output: Output,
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
            unfinished = if start == end || end - self.exact.position >= TokenEntry::LONG.into() {
                self.lex_exactly_to(start);
                None
            } else {
                states[0] = state;
                self.lex_block(start..end, states).map(|state| (end, state))
            };
        }
    }

    /// Returns the state at the end of the block, unless the exact lexer has gone that far.
    fn lex_block(&mut self, block: Range<usize>, states: &mut [LexerState]) -> Option<LexerState> {
        let bytes = &self.text[block.clone()];
        lanes::run(self.tables, self.exact.mode, bytes, states);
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
        let mut base = range.start;
        while base < range.end {
            if let Some(ahead) = self.text.get(base + lanes::BLOCK) {
                vector::prefetch(ahead);
            }
            let states: &[_; 1 + WORD] = states[base - range.start..].first_chunk().expect("they are padded");
            let [before @ .., _] = states;
            let [_, after @ ..] = states;
            let len = WORD.min(range.end - base);
            let in_range = u64::MAX >> (WORD - len);
            let traps = vector::at_most(after, LOST) & in_range;
            let before_trap = !traps & traps.wrapping_sub(1);
            let ends = vector::at_most(after, self.tables.first_inner - 1) & in_range & before_trap;
            self.write_tokens(base, len, before, ends);
            if traps != 0 {
                return Some(base + traps.trailing_zeros() as usize);
            }
            base += len;
        }
        None
    }

    /// Bit `n` of `ends` says that a token ends at `base + n`, in `states[n]`. None is beyond `len`.
    ///
    /// Trivia is written too, and then written over, which costs less than a branch.
    #[inline]
    fn write_tokens(&mut self, base: usize, len: usize, states: &[LexerState; WORD], mut ends: u64) {
        let (tables, entries) = (*self.tables, self.output.room(len, base));
        let (mut start, mut count) = (self.exact.position, 0);
        while ends != 0 {
            let offset = ends.trailing_zeros() as usize;
            let (accept, end) = (tables.accept(states[offset]), base + offset);
            entries[count] = TokenEntry { start: start as u32, len: (end - start) as u16, kind: accept.kind };
            count += accept.is_token as usize;
            start = end;
            ends &= ends - 1;
        }
        self.output.keep(count);
        self.exact.position = start;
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
