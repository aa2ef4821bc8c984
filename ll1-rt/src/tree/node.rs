//! A handle on one node.

use core::hash::{Hash, Hasher};
use core::ops::Range;
use core::{fmt, iter, ptr};

use super::builder::NodeEntry;
use super::{Element, Token, Tree};
use crate::{Kind, Language, Position};

/// A node of a [`Tree`]. Two handles are equal when they are the same node of the same tree.
///
/// ```
/// # mod sum { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/sum.rs")); }
/// let tree = sum::parse("1 + 2 + 3")?;
/// let children: Vec<_> = tree.root().children().map(|child| child.text()).collect();
/// assert_eq!(children, ["1 + 2", "+", "3"]);
/// # Ok::<_, ll1_rt::Errors>(())
/// ```
#[derive(Clone, Copy)]
pub struct Node<'a, L: Language> {
    pub(super) tree: &'a Tree<'a, L>,
    pub(crate) index: u32,
}

/// Names a node within its tree and borrows nothing, as a key for side tables. Equal trees have the same ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct NodeId(pub(super) u32);

impl NodeId {
    /// Counts from 0 without gaps, in the order in which nodes end. So the root's is the greatest.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl<'a, L: Language> Node<'a, L> {
    /// What [`Tree::node_by_id`] finds it by.
    #[inline]
    pub fn id(self) -> NodeId {
        NodeId(self.index)
    }

    /// Which rule or `=> Kind` built it.
    #[inline]
    pub fn kind(self) -> L::NodeKind {
        Kind::from_raw(self.entry().kind)
    }

    /// Its kind as the grammar writes it.
    pub fn name(self) -> &'a str {
        self.tree.tables.nodes[usize::from(self.entry().kind)]
    }

    /// The bytes from its first token to its last. A node without tokens is an empty span within its
    /// parent's: just after the token before it, or else at the parent's start.
    #[inline]
    pub fn span(self) -> Range<usize> {
        let (&NodeEntry { first_token, end_token, .. }, tokens) = (self.entry(), &self.tree.tokens);
        if first_token == end_token {
            return self.empty_span();
        }
        tokens.entries[first_token as usize].start as usize..tokens.get(end_token as usize - 1).end as usize
    }

    /// The text of its span, with the trivia between its tokens.
    #[inline]
    pub fn text(self) -> &'a str {
        &self.tree.text()[self.span()]
    }

    /// The line and column at which it begins.
    pub fn position(self) -> Position {
        self.tree.position(self.span().start)
    }

    /// The tree that it is part of.
    pub fn tree(self) -> &'a Tree<'a, L> {
        self.tree
    }

    /// The node that it is a child of. The root has none.
    pub fn parent(self) -> Option<Self> {
        let Tree { nodes, links, .. } = self.tree;
        // Later nodes whose first child is no later than this one are its ancestors, innermost first.
        let find = || self.tree.node(links.find(nodes, |node| node.link, self.index + 1, self.index));
        (self != self.tree.root()).then(find)
    }

    /// The node itself, its parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        iter::successors(Some(self), |node| node.parent())
    }

    /// Its children that are nodes, in order.
    #[inline]
    pub fn child_nodes(self) -> impl Iterator<Item = Self> + Clone {
        iter::successors(self.first_child_node(), |child| child.next_sibling_node())
    }

    /// The next child of its parent, node or token.
    pub fn next_sibling(self) -> Option<Element<'a, L>> {
        let sibling = self.next_sibling_node();
        // In postorder, a last child node comes just before its parent.
        let parent_end = || Some(self.tree.nodes.get(self.index as usize + 1)?.end_token);
        let tokens_end = sibling.map(|sibling| sibling.entry().first_token).or_else(parent_end)?;
        let token = self.entry().end_token;
        if token < tokens_end { Some(self.tree.token(token).into()) } else { sibling.map(Element::Node) }
    }

    /// The previous child of its parent, node or token.
    pub fn previous_sibling(self) -> Option<Element<'a, L>> {
        self.parent()?.child_before(self.entry().first_token, self.previous_sibling_node())
    }

    /// The next child of its parent that is a node.
    #[inline]
    pub fn next_sibling_node(self) -> Option<Self> {
        let link = self.tree.nodes.get(self.index as usize + 1)?.link;
        (link > self.index).then(|| self.tree.node(link))
    }

    /// The previous child of its parent that is a node.
    pub fn previous_sibling_node(self) -> Option<Self> {
        if self.parent()?.entry().link == self.index {
            return None;
        }
        // The sibling comes just before the leaf that links to this node. Only empty nodes lie between
        // that leaf and the first node that holds a token of this one.
        let latest = self.tree.nodes_before(self.entry().first_token).min(self.index);
        let leaf = self.tree.nodes[..=latest as usize].iter().rposition(|node| node.link == self.index)?;
        Some(self.tree.node(leaf as u32 - 1))
    }

    /// Every token within it in order, at any depth.
    #[inline]
    pub fn tokens(self) -> impl DoubleEndedIterator<Item = Token<'a, L>> + ExactSizeIterator + Clone {
        let entry = self.entry();
        (entry.first_token..entry.end_token).map(move |index| self.tree.token(index))
    }

    /// The first token within it, unless it is empty.
    #[inline]
    pub fn first_token(self) -> Option<Token<'a, L>> {
        self.tokens().next()
    }

    /// The last token within it, unless it is empty.
    #[inline]
    pub fn last_token(self) -> Option<Token<'a, L>> {
        self.tokens().next_back()
    }

    #[inline]
    pub(crate) fn entry(self) -> &'a NodeEntry {
        &self.tree.nodes[self.index as usize]
    }

    #[inline]
    pub(super) fn first_child_node(self) -> Option<Self> {
        let link = self.entry().link;
        (link < self.index).then(|| self.tree.node(link))
    }

    /// There must be one. In postorder, it comes just before its parent.
    #[inline]
    pub(crate) fn last_child_node(self) -> Self {
        self.tree.node(self.index - 1)
    }

    /// The child that ends where `token` begins, given the last child node before that place.
    pub(super) fn child_before(self, token: u32, node: Option<Self>) -> Option<Element<'a, L>> {
        let tokens_start = node.map_or(self.entry().first_token, |node| node.entry().end_token);
        if tokens_start < token { Some(self.tree.token(token - 1).into()) } else { node.map(Element::Node) }
    }

    #[cold]
    fn empty_span(self) -> Range<usize> {
        let next = self.tree.token(self.entry().first_token);
        let offset = match (self.ancestors().find_map(Self::first_token), next.previous_token()) {
            (Some(first), Some(previous)) if first != next => previous.span().end,
            _ => next.span().start,
        };
        offset..offset
    }
}

impl<L: Language> PartialEq for Node<'_, L> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl<L: Language> Eq for Node<'_, L> {}

impl<L: Language> Hash for Node<'_, L> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

impl<L: Language> fmt::Debug for Node<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.name(), self.span())
    }
}
