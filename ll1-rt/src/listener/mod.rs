//! Translation without a tree. The parser builds a batch of nodes as it would for one, and lets them go once they
//! have been announced.

mod announcer;
mod extents;

use core::ops::Range;

pub(crate) use announcer::Announcer;

use crate::Language;
use crate::parse::Halt;
use crate::stack::Frame;
use crate::tokens::Tokens;
use crate::tree::builder::NodeEntry;

/// What a listener hears: the tokens and nodes of the tree that is not built, each node after its children.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event<'a, L: Language> {
    /// A token was consumed.
    #[non_exhaustive]
    Token {
        /// Its kind.
        kind: L::TokenKind,
        /// Its bytes in the text.
        span: Range<usize>,
        /// The text of its span.
        text: &'a str,
    },
    /// A production ended.
    #[non_exhaustive]
    Node {
        /// The kind of its node.
        kind: L::NodeKind,
        /// From its first token to its last. Without tokens, it is empty and just after the previous one.
        span: Range<usize>,
        /// How many tokens and nodes are its children. A listener that pushes one value for each event
        /// finds theirs on top of its stack.
        children: usize,
    },
}

/// What has been parsed since the last batch. Marks count from its start.
pub(crate) struct Batch<'b> {
    pub tokens: &'b Tokens,
    /// How many of the tokens have been consumed.
    pub count: u32,
    /// Not linked.
    pub nodes: &'b [NodeEntry],
    pub frames: &'b mut [Frame],
}

pub(crate) trait Drain {
    /// Afterwards the marks of the frames mean something only to the drain.
    fn drain(&mut self, batch: Batch<'_>) -> Result<(), Halt>;
}
