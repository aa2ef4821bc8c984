//! What generated accessors call. Fields leave no mark in the tree, so they are found by the kinds of
//! a node's children.

use super::View;
use crate::{Children, Element, Kind, Language, Node, Token};

/// The children that have the type `V`.
#[inline]
pub fn typed<'a, V: View<'a>>(node: Node<'a, V::Language>) -> impl Iterator<Item = V> + Clone {
    node.children().filter_map(V::from_element)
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
    Matches { children: node.children(), states, state: 0 }.filter_map(V::from_element)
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

/// A state of the automaton that reads a node's children and picks out one field.
#[derive(Debug)]
pub enum State<'a> {
    /// More children must follow.
    Inner(&'a [Edge<'a>]),
    /// The children may end here.
    Final(&'a [Edge<'a>]),
}

/// Kinds of node, kinds of token, and what to do with a child that has one of them.
#[derive(Debug)]
pub struct Edge<'a>(pub &'a [u16], pub &'a [u16], pub Step);

/// Says whether a child belongs to the field, and names the next state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Take(u16),
    Skip(u16),
    /// The states after taking it and after skipping it, of which exactly one accepts the later children,
    /// and then the state that accepts whatever either does.
    Depends(u16, u16, u16),
}

#[derive(Clone)]
struct Matches<'a, L: Language> {
    children: Children<'a, L>,
    states: &'static [State<'static>],
    state: u16,
}

impl<'a, L: Language> Iterator for Matches<'a, L> {
    type Item = Element<'a, L>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let child = self.children.next()?;
            match self.step(self.state, child)? {
                Step::Skip(next) => self.state = next,
                Step::Depends(take, skip, _) if !self.outlives(take, skip) => self.state = skip,
                Step::Take(next) | Step::Depends(next, ..) => {
                    self.state = next;
                    return Some(child);
                }
            }
        }
    }
}

impl<L: Language> Matches<'_, L> {
    /// Whether `state`, and not `rival`, accepts the children to come. It reads only until one of them
    /// is stuck. Wrong guesses that were alive in one place of a rule would make the field ambiguous,
    /// so few overlap, and all look-ahead together is linear.
    fn outlives(&self, mut state: u16, mut rival: u16) -> bool {
        for child in self.children.clone() {
            match (self.step(state, child), self.step(rival, child)) {
                (Some(step), Some(rival_step)) => (state, rival) = (step.target(), rival_step.target()),
                (step, _) => return step.is_some(),
            }
        }
        matches!(self.states[usize::from(state)], State::Final(_))
    }

    fn step(&self, state: u16, child: Element<'_, L>) -> Option<Step> {
        let fits = |Edge(nodes, tokens, _): &&Edge| match child {
            Element::Node(node) => nodes.contains(&node.entry().kind),
            Element::Token(token) => tokens.contains(&token.raw_kind()),
        };
        let (State::Inner(edges) | State::Final(edges)) = self.states[usize::from(state)];
        edges.iter().find(fits).map(|&Edge(.., step)| step)
    }
}

impl Step {
    /// The next state for a reader that does not care about the field.
    pub fn target(self) -> u16 {
        let (Self::Take(next) | Self::Skip(next) | Self::Depends(.., next)) = self;
        next
    }
}
