//! The tables that describe a grammar. Generated code holds them as constants, and the `ll1`
//! command builds the same ones in memory.
//!
//! Saved source names these types through [`v1`](crate::v1), so their shape is a file format.

mod fast;
mod lexer;
mod parser;

pub(crate) use fast::guard_matches;
pub use fast::{Cell, FastPath, FastTable, Stop};
pub use lexer::{Accept, Closer, Cut, Effect, LOST, LexerState, LexerTables, ModeAction, TRAP};
pub use parser::{Action, Arm, Call, Row, StateId, TokenSet};

/// The kind of the token that ends the input.
pub const END: u16 = 0;

#[derive(Debug)]
pub struct Tables<'a> {
    /// By token kind. [`END`] is first, and the last is for text that no token matches.
    pub tokens: &'a [TokenInfo<'a>],
    /// The names of the node kinds. The last two are for error nodes and missing nodes.
    pub nodes: &'a [&'a str],
    /// The names of the rules.
    pub rules: &'a [&'a str],
    pub lexer: LexerTables<'a>,
    /// The parse table, by state.
    pub rows: &'a [Row<'a>],
    /// For each guard, what each of the next tokens may be.
    pub guards: &'a [&'a [TokenSet<'a>]],
    /// Runs of states to return to; see [`Call::returns`].
    pub returns: &'a [StateId],
    /// A parse begins as if the call for its entry point had just been made.
    pub entries: &'a [Call],
    pub fast: FastPath<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct TokenInfo<'a> {
    /// The symbol as JSON output names it: `NAME`, `+` or `$`.
    pub name: &'a str,
    /// The text of a literal, named or not.
    pub literal: Option<&'a str>,
    pub role: TokenRole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenRole {
    Plain,
    Trivia,
    /// A keyword that is read as this other kind wherever it cannot continue the parse itself.
    Soft(u16),
}

impl Tables<'_> {
    /// The kind of text that no token matches, and of an unterminated token.
    pub fn invalid_token(&self) -> u16 {
        self.tokens.len() as u16 - 1
    }

    /// The kind of a node that holds skipped tokens.
    pub fn error_node(&self) -> u16 {
        self.nodes.len() as u16 - 2
    }

    /// The kind of an empty node that stands for a token or a rule that the input lacks.
    pub fn missing_node(&self) -> u16 {
        self.nodes.len() as u16 - 1
    }
}
