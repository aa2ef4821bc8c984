//! What ties a tree to the kinds of one grammar.

use core::fmt::Debug;
use core::hash::Hash;

/// The kinds of one grammar. Each generated module implements it on a marker type, and nothing else may.
pub trait Language: Copy + Debug + Eq + Hash + Send + Sync + 'static {
    /// The kinds of token and of trivia.
    type TokenKind: Kind;
    /// The kinds of node.
    type NodeKind: Kind;
}

/// A kind of token or of node. Only generated code may implement it.
pub trait Kind: Copy + Debug + Eq + Hash + Send + Sync + 'static {
    #[doc(hidden)]
    fn from_raw(raw: u16) -> Self;
    #[doc(hidden)]
    fn into_raw(self) -> u16;
}

/// How a kind of token is written, for completions and messages. A generated `TokenKind` implements it.
pub trait Spelling: Kind {
    /// Its symbol as [`SyntaxError::expected`](crate::SyntaxError::expected) has it: its name, or else its
    /// literal, or `$` for the end of input.
    fn name(self) -> &'static str;

    /// The text of a keyword or a mark, named or not. A token with a regex, or without a pattern, has none.
    fn literal(self) -> Option<&'static str>;
}

/// The language of tables that were built in memory, whose kinds are only numbers.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Untyped {}

#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RawKind(pub u16);

impl Language for Untyped {
    type TokenKind = RawKind;
    type NodeKind = RawKind;
}

impl Kind for RawKind {
    fn from_raw(raw: u16) -> Self {
        Self(raw)
    }

    fn into_raw(self) -> u16 {
        self.0
    }
}
