//! The fast lexer.
//!
//! An ordinary lexer loses its time twice: each step of the DFA waits for the load of the one before, and
//! the processor mispredicts where each token ends. This one takes a block of the text in two passes.
//!
//! 1. [`lanes`] runs the DFA over every byte and stores the states. Ending a token begins the next, so there
//!    is nothing to branch on, and several parts of the block run at once to fill the waits. A long text
//!    gets the [`wide`] form of the table.
//! 2. [`entries`] finds the states that begin a token, 64 at a time, and stores the tokens.
//!
//! Where the processor has AVX2, a long text gets [`routines`] that use it.
//!
//! The table traps on whatever is more than a step: falling back, invalid text, a closer to look for, a
//! change of mode, or a character beyond ASCII whose class matters. The exact lexer then takes over from the
//! start of that token until it reaches the trap. So the fast lexer never goes back, and time stays linear.
//!
//! A [`short`] text that meets no trap takes the same two passes, with none of that at hand.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
mod blocks;
mod entries;
mod lanes;
mod output;
mod routines;
mod short;
mod vector;
mod wide;

pub(crate) use blocks::{BlockLexer, Keeping};
pub(crate) use vector::prefetch;

use crate::tables::LexerTables;
use crate::tokens::Tokens;

/// The first guess at every token of a text, without trivia and layout, and then [`END`](crate::tables::END).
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
    BlockLexer::new(tables, text, Keeping::All).lex(&mut tokens, text.len());
    tokens
}
