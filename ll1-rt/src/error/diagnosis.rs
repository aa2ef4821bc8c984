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
}

/// A kind of token that would have fitted.
pub struct Expected {
    pub kind: u16,
    /// Differs for a soft keyword that fits only as something else.
    pub read_as: u16,
    /// The outermost rule that it would begin, of those that cannot be empty.
    pub begins: Option<RuleId>,
}
