//! Reads children and whole subtrees in the order of the text, without a stack.

use core::iter::{self, FusedIterator};

use super::{Element, Node, Token};
use crate::Language;

/// The iterator of [`Node::children`].
#[derive(Clone, Debug)]
pub struct Children<'a, L: Language> {
    parent: Node<'a, L>,
    /// The parent's own tokens that come before `node`.
    token: u32,
    tokens_end: u32,
    /// The next child node, or the parent when none is left.
    node: u32,
}

/// The iterator of [`Node::walk`].
#[derive(Clone, Debug)]
pub struct Walk<'a, L: Language> {
    root: Node<'a, L>,
    token: u32,
    /// What follows the tokens that are still to come before it.
    boundary: Option<Boundary<'a, L>>,
}

/// One step of a [`Walk`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WalkEvent<'a, L: Language> {
    /// A node begins.
    Enter(Node<'a, L>),
    /// A token of the innermost node that has begun and not ended.
    Token(Token<'a, L>),
    /// A node ends.
    Leave(Node<'a, L>),
}

impl<'a, L: Language> Node<'a, L> {
    /// Its nodes and tokens, in order.
    #[inline]
    pub fn children(self) -> Children<'a, L> {
        let entry = self.entry();
        let (node, tokens_end) = match self.first_child_node() {
            Some(child) => (child.index, child.entry().first_token),
            None => (self.index, entry.end_token),
        };
        Children { parent: self, token: entry.first_token, tokens_end, node }
    }

    /// The node itself and every node within it, each before its children.
    #[inline]
    pub fn descendants(self) -> impl Iterator<Item = Self> + Clone {
        self.boundaries()
            .filter_map(|boundary| if let Boundary::Enter(node) = boundary { Some(node) } else { None })
    }

    /// Enters and leaves the node and every node within it, with the tokens in between.
    #[inline]
    pub fn walk(self) -> Walk<'a, L> {
        Walk { root: self, token: self.entry().first_token, boundary: Some(Boundary::Enter(self)) }
    }

    #[inline]
    pub(super) fn boundaries(self) -> impl Iterator<Item = Boundary<'a, L>> + Clone {
        iter::successors(Some(Boundary::Enter(self)), move |boundary| boundary.next_within(self))
    }
}

impl<'a, L: Language> Iterator for Children<'a, L> {
    type Item = Element<'a, L>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let tree = self.parent.tree;
        if self.token < self.tokens_end {
            self.token += 1;
            return Some(Element::Token(tree.token(self.token - 1)));
        }
        if self.node == self.parent.index {
            return None;
        }
        let (child, after) = (tree.node(self.node), tree.node(self.node + 1));
        self.token = child.entry().end_token;
        (self.node, self.tokens_end) = if after.index == self.parent.index {
            (after.index, after.entry().end_token)
        } else {
            let sibling = tree.node(after.entry().link);
            (sibling.index, sibling.entry().first_token)
        };
        Some(Element::Node(child))
    }
}

impl<L: Language> FusedIterator for Children<'_, L> {}

impl<'a, L: Language> Iterator for Walk<'a, L> {
    type Item = WalkEvent<'a, L>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let boundary = self.boundary?;
        let (tokens_end, event) = match boundary {
            Boundary::Enter(node) => (node.entry().first_token, WalkEvent::Enter(node)),
            Boundary::Leave(node) => (node.entry().end_token, WalkEvent::Leave(node)),
        };
        if self.token < tokens_end {
            self.token += 1;
            return Some(WalkEvent::Token(self.root.tree.token(self.token - 1)));
        }
        self.boundary = boundary.next_within(self.root);
        Some(event)
    }
}

impl<L: Language> FusedIterator for Walk<'_, L> {}

/// The beginning or the end of a node.
#[derive(Clone, Copy, Debug)]
pub(super) enum Boundary<'a, L: Language> {
    Enter(Node<'a, L>),
    Leave(Node<'a, L>),
}

impl<'a, L: Language> Boundary<'a, L> {
    #[inline]
    fn next_within(self, root: Node<'a, L>) -> Option<Self> {
        match self {
            Self::Enter(node) => Some(node.first_child_node().map_or(Self::Leave(node), Self::Enter)),
            Self::Leave(node) if node.index == root.index => None,
            Self::Leave(node) => {
                let parent = node.tree.node(node.index + 1);
                Some(node.next_sibling_node().map_or(Self::Leave(parent), Self::Enter))
            }
        }
    }
}
