//! A node or a token.

use core::ops::Range;

use super::{Node, Token};
use crate::{Language, Position};

/// A child of a node: another node, or a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Element<'a, L: Language> {
    /// A node.
    Node(Node<'a, L>),
    /// A token.
    Token(Token<'a, L>),
}

/// Evaluates the same expression for a node and for a token.
macro_rules! either {
    ($element:expr, $inner:ident => $value:expr) => {
        match $element {
            Element::Node($inner) => $value,
            Element::Token($inner) => $value,
        }
    };
}

impl<'a, L: Language> Element<'a, L> {
    /// The node, if it is one.
    #[inline]
    pub fn as_node(self) -> Option<Node<'a, L>> {
        if let Self::Node(node) = self { Some(node) } else { None }
    }

    /// The token, if it is one.
    #[inline]
    pub fn as_token(self) -> Option<Token<'a, L>> {
        if let Self::Token(token) = self { Some(token) } else { None }
    }

    /// Its kind as the grammar writes it.
    pub fn name(self) -> &'a str {
        either!(self, inner => inner.name())
    }

    /// Its bytes in the text.
    #[inline]
    pub fn span(self) -> Range<usize> {
        either!(self, inner => inner.span())
    }

    /// The text of its span.
    #[inline]
    pub fn text(self) -> &'a str {
        either!(self, inner => inner.text())
    }

    /// The line and column at which it begins.
    pub fn position(self) -> Position {
        either!(self, inner => inner.position())
    }

    /// The node that it is a child of. The root has none.
    pub fn parent(self) -> Option<Node<'a, L>> {
        match self {
            Self::Node(node) => node.parent(),
            Self::Token(token) => Some(token.parent()),
        }
    }

    /// The next child of its parent.
    pub fn next_sibling(self) -> Option<Self> {
        either!(self, inner => inner.next_sibling())
    }

    /// The previous child of its parent.
    pub fn previous_sibling(self) -> Option<Self> {
        either!(self, inner => inner.previous_sibling())
    }
}

impl<'a, L: Language> From<Node<'a, L>> for Element<'a, L> {
    #[inline]
    fn from(node: Node<'a, L>) -> Self {
        Self::Node(node)
    }
}

impl<'a, L: Language> From<Token<'a, L>> for Element<'a, L> {
    #[inline]
    fn from(token: Token<'a, L>) -> Self {
        Self::Token(token)
    }
}
