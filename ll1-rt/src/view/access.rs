//! What generated accessors call. Fields leave no mark in the tree, so they are found by the kinds of
//! a node's children.

use core::iter;

pub use super::automaton::{ChildKind, Edge, State, Step};
pub use super::debug::debug;
pub use super::shapes::{Count, Field, Selection, Shapes, Struct};

use super::View;
use super::automaton::Matcher;
use crate::{Element, Kind, Language, Node, Token};

/// The children that have the type `V`.
#[inline]
pub fn typed<'a, V: View<'a>>(node: Node<'a, V::Language>) -> impl Iterator<Item = V> + Clone {
    node.children().filter_map(V::from_element)
}

/// The child node of this rank, whatever the kinds of those before it.
#[inline]
pub fn nth_node<'a, V: View<'a>>(node: Node<'a, V::Language>, rank: usize) -> Option<V> {
    V::from_element(node.child_nodes().nth(rank)?.into())
}

/// The last child node, of which there must be one.
#[inline]
pub fn last_node<'a, V: View<'a>>(node: Node<'a, V::Language>) -> Option<V> {
    V::from_element(node.last_child_node().into())
}

/// The token that has `nodes` child nodes before it, and `tokens` tokens since the last of them.
#[inline]
pub fn token_after<'a, V: View<'a>>(node: Node<'a, V::Language>, nodes: usize, tokens: u32) -> Option<V> {
    let first = match nodes.checked_sub(1) {
        Some(rank) => node.child_nodes().nth(rank)?.entry().end_token,
        None => node.entry().first_token,
    };
    V::from_element(node.tree().token(first + tokens).into())
}

/// The children that are tokens of one kind.
#[inline]
pub fn tokens<L: Language>(
    node: Node<'_, L>,
    kind: L::TokenKind,
) -> impl Iterator<Item = Token<'_, L>> + Clone {
    node.children().filter_map(move |child| token_of_kind(child, kind))
}

/// The children that an automaton takes. It starts in its first state.
pub fn matched<'a, V: View<'a>>(
    node: Node<'a, V::Language>,
    states: &'static [State<'static>],
) -> impl Iterator<Item = V> + Clone {
    let (mut children, mut matcher) = (node.children(), Matcher::new(states));
    iter::from_fn(move || {
        loop {
            let child = children.next()?;
            if matcher.takes(ChildKind::of(child), children.clone().map(ChildKind::of)) {
                return V::from_element(child);
            }
        }
    })
}

/// A child that the grammar promises.
#[inline]
#[track_caller]
pub fn required<V>(child: Option<V>) -> V {
    child.expect("a node without errors has the children of its rule")
}

#[inline]
pub fn node_of_kind<L: Language>(element: Element<'_, L>, kind: L::NodeKind) -> Option<Node<'_, L>> {
    element.as_node().filter(|node| node.entry().kind == kind.into_raw())
}

#[inline]
pub fn token_of_kind<L: Language>(element: Element<'_, L>, kind: L::TokenKind) -> Option<Token<'_, L>> {
    element.as_token().filter(|token| token.raw_kind() == kind.into_raw())
}
