//! The flat, lossless tree.
//!
//! [`builder`] describes the two arrays. Every step forward or down is one look-up in them, and every
//! step back or up is a search of logarithmic time. Nothing recurses.

pub mod builder;
mod depth;
mod element;
mod min_tree;
mod node;
mod owned;
mod piece;
pub(crate) mod recovered;
#[cfg(feature = "serde")]
mod serialize;
mod sexp;
mod token;
mod trivia;
mod walk;

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::{fmt, ptr};

pub(crate) use depth::DepthGauge;
pub use element::Element;
pub use node::{Node, NodeId};
pub use owned::OwnedTree;
pub use piece::Piece;
pub use recovered::Missing;
pub use token::Token;
pub use trivia::Trivia;
pub use walk::{Children, Walk, WalkEvent};

use crate::tables::Tables;
use crate::tokens::Tokens;
use crate::{Language, LineIndex, Position, View};
use builder::{NodeEntry, TreeBuilder};
use min_tree::MinTree;

/// The syntax tree of a text. It borrows the text and loses no byte of it.
///
/// Two trees are equal when they have the same text, tokens and nodes.
///
/// ```
/// # mod sum { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/sum.rs")); }
/// let tree = sum::parse(" 1 + 2")?;
/// assert_eq!(tree.sexp().to_string(), r#"(Sum (Number "1") "+" (Number "2"))"#);
/// assert_eq!((tree.text(), tree.root().text()), (" 1 + 2", "1 + 2"));
/// # Ok::<_, ll1_rt::Errors>(())
/// ```
#[derive(Clone)]
pub struct Tree<'a, L: Language> {
    tables: &'a Tables<'a>,
    /// The last is a sentinel that no node covers.
    tokens: Tokens,
    /// In postorder, so the root is last and `end_token` never falls.
    nodes: Vec<NodeEntry>,
    /// Finds the parent of a node.
    links: MinTree,
    /// Finds the parent of a token.
    first_tokens: MinTree,
    /// It holds the text too.
    lines: LineIndex<'a>,
    language: PhantomData<L>,
}

impl<'a, L: Language> Tree<'a, L> {
    /// The last node must cover all others, and every token but the last.
    #[doc(hidden)]
    #[inline]
    pub fn new(tables: &'a Tables<'a>, text: &'a str, tokens: Tokens, builder: TreeBuilder) -> Self {
        let nodes = builder.nodes;
        debug_assert_eq!(
            nodes.last().map(|root| (root.first_token, root.end_token as usize + 1)),
            Some((0, tokens.entries.len()))
        );
        Self {
            tables,
            tokens,
            links: MinTree::new(nodes.len()),
            first_tokens: MinTree::new(nodes.len()),
            nodes,
            lines: LineIndex::new(text),
            language: PhantomData,
        }
    }

    /// The node of the entry point, which holds every token.
    #[inline]
    pub fn root(&self) -> Node<'_, L> {
        self.node(self.nodes.len() as u32 - 1)
    }

    /// The whole input, with the trivia at both ends.
    #[inline]
    pub fn text(&self) -> &'a str {
        self.lines.text()
    }

    /// The text of a node, a token or a view, borrowed from the input so that it outlives the tree.
    ///
    /// # Panics
    ///
    /// If it is part of the tree of another text.
    #[track_caller]
    pub fn text_of<'t>(&self, view: impl View<'t, Language = L>) -> &'a str {
        let text = self.text().get(view.span()).filter(|&text| ptr::eq(text, view.text()));
        text.expect("this view is of another text than the tree")
    }

    /// The node with this id. For an id from a different tree, that is any node or none.
    pub fn node_by_id(&self, NodeId(index): NodeId) -> Option<Node<'_, L>> {
        ((index as usize) < self.nodes.len()).then(|| self.node(index))
    }

    /// Every token in order, without trivia.
    pub fn tokens(&self) -> impl DoubleEndedIterator<Item = Token<'_, L>> + ExactSizeIterator + Clone {
        self.root().tokens()
    }

    /// The token that holds the byte at `offset`. In trivia, and at the end of the text, there is none.
    pub fn token_at(&self, offset: usize) -> Option<Token<'_, L>> {
        let begun = self.tokens.entries.partition_point(|token| token.start as usize <= offset);
        let token = self.token(begun.checked_sub(1)? as u32);
        token.span().contains(&offset).then_some(token)
    }

    /// The line and column of a byte offset.
    pub fn position(&self, offset: usize) -> Position {
        self.lines.position(offset)
    }

    /// The index of the text's lines, for offsets of positions, for UTF-16 and for the places of spans.
    pub fn lines(&self) -> &LineIndex<'a> {
        &self.lines
    }

    /// Whether the parser had to skip or invent anything.
    pub fn has_errors(&self) -> bool {
        self.root().has_errors()
    }

    /// The tree on one line; see [`Node::sexp`].
    pub fn sexp(&self) -> impl fmt::Display {
        self.root().sexp()
    }

    #[inline]
    fn node(&self, index: u32) -> Node<'_, L> {
        Node { tree: self, index }
    }

    #[inline]
    pub(crate) fn token(&self, index: u32) -> Token<'_, L> {
        Token { tree: self, index }
    }

    /// How many nodes were closed before the token with this index was consumed.
    fn nodes_before(&self, token: u32) -> u32 {
        self.nodes.partition_point(|node| node.end_token <= token) as u32
    }
}

impl<L: Language> PartialEq for Tree<'_, L> {
    fn eq(&self, other: &Self) -> bool {
        self.text() == other.text() && self.tokens.iter().eq(other.tokens.iter()) && self.nodes == other.nodes
    }
}

impl<L: Language> Eq for Tree<'_, L> {}

impl<L: Language> fmt::Debug for Tree<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.sexp())
    }
}
