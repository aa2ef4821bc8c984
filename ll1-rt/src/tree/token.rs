//! A handle on one token.

use core::hash::{Hash, Hasher};
use core::ops::Range;
use core::{fmt, ptr};

use super::{Element, Node, Tree};
use crate::{Kind, Language, Position};

/// A token of a [`Tree`]. Two handles are equal when they are the same token of the same tree.
///
/// A `$` that the grammar writes is an empty token at the end of the text.
///
/// ```
/// # mod sum { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/sum.rs")); }
/// let tree = sum::parse("1 +\n 23")?;
/// let token = tree.token_at(6).unwrap();
/// assert_eq!((token.kind(), token.text()), (sum::TokenKind::Number, "23"));
/// assert_eq!(token.position().to_string(), "2:2");
/// # Ok::<_, ll1_rt::Errors>(())
/// ```
#[derive(Clone, Copy)]
pub struct Token<'a, L: Language> {
    pub(super) tree: &'a Tree<'a, L>,
    pub(crate) index: u32,
}

impl<'a, L: Language> Token<'a, L> {
    /// Which token of the grammar it is.
    #[inline]
    pub fn kind(self) -> L::TokenKind {
        Kind::from_raw(self.raw_kind())
    }

    /// The name of its kind, or else its literal: `NAME`, `+`.
    pub fn name(self) -> &'a str {
        self.tree.tables.tokens[usize::from(self.raw_kind())].name
    }

    /// Its bytes in the text.
    #[inline]
    pub fn span(self) -> Range<usize> {
        let lexeme = self.tree.tokens.get(self.index as usize);
        lexeme.start as usize..lexeme.end as usize
    }

    /// The text of its span.
    #[inline]
    pub fn text(self) -> &'a str {
        &self.tree.text()[self.span()]
    }

    /// The line and column at which it begins.
    pub fn position(self) -> Position {
        self.tree.position(self.span().start)
    }

    /// The node that it is a child of.
    pub fn parent(self) -> Node<'a, L> {
        let Tree { nodes, first_tokens, .. } = self.tree;
        let closed_later = self.tree.nodes_before(self.index);
        self.tree.node(first_tokens.find(nodes, |node| node.first_token, closed_later, self.index))
    }

    /// The next child of its parent, node or token.
    pub fn next_sibling(self) -> Option<Element<'a, L>> {
        let (parent, next) = (self.parent(), self.index + 1);
        let closed_next = self.tree.node(self.tree.nodes_before(self.index));
        let node = match parent.first_child_node() {
            Some(first) if first.index >= closed_next.index => Some(first),
            Some(_) => self.tree.node(closed_next.index - 1).next_sibling_node(),
            None => None,
        };
        let tokens_end = node.map_or(parent.entry().end_token, |node| node.entry().first_token);
        if next < tokens_end { Some(self.tree.token(next).into()) } else { node.map(Element::Node) }
    }

    /// The previous child of its parent, node or token.
    pub fn previous_sibling(self) -> Option<Element<'a, L>> {
        let (parent, closed) = (self.parent(), self.tree.nodes_before(self.index));
        let has_earlier_node = parent.first_child_node().is_some_and(|first| first.index < closed);
        parent.child_before(self.index, has_earlier_node.then(|| self.tree.node(closed - 1)))
    }

    /// The next token of the text, whatever its parent.
    pub fn next_token(self) -> Option<Self> {
        let next = self.index + 1;
        (next < self.tree.root().entry().end_token).then(|| self.tree.token(next))
    }

    /// The previous token of the text, whatever its parent.
    pub fn previous_token(self) -> Option<Self> {
        Some(self.tree.token(self.index.checked_sub(1)?))
    }

    #[inline]
    pub(crate) fn raw_kind(self) -> u16 {
        self.tree.tokens.entries[self.index as usize].kind
    }
}

impl<L: Language> PartialEq for Token<'_, L> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl<L: Language> Eq for Token<'_, L> {}

impl<L: Language> Hash for Token<'_, L> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

impl<L: Language> fmt::Debug for Token<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?} {:?}", self.name(), self.span(), self.text())
    }
}
