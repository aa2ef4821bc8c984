//! What the driver knows about a token that does not fit.

use alloc::vec::Vec;

use crate::tables::{LexerState, RuleId};
use crate::tokens::Lexeme;

pub struct Diagnosis {
    pub found: Lexeme,
    /// The lexer's mode there.
    pub mode: LexerState,
    pub expected: Vec<Expected>,
    /// The token to name first if there are too many to name them all.
    pub likeliest: u16,
    pub opener: Option<Lexeme>,
    /// The token before the one found, if that is within reach.
    pub previous: Option<Lexeme>,
    /// A word at or just before the error, and the keyword that would let the parse go on in its place.
    pub misspelt: Option<(Lexeme, u16)>,
}

/// A kind of token that would have fitted.
#[derive(Clone, Copy)]
pub struct Expected {
    pub kind: u16,
    /// Differs for a soft keyword that fits only as something else.
    pub read_as: u16,
    pub fit: Fit,
}

/// Where a token would go.
#[derive(Clone, Copy, Default)]
pub struct Fit {
    /// The outermost rule that it would begin, of those that cannot be empty.
    pub begins: Option<RuleId>,
    /// The more rules it would leave open, the greater.
    pub depth: u32,
}
