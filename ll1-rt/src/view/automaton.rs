//! Picks a field out of a node's children where counting them is not enough.

use crate::{Element, Language};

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

/// The kind of a node or of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChildKind {
    Node(u16),
    Token(u16),
}

impl ChildKind {
    #[inline]
    pub(super) fn of<L: Language>(child: Element<'_, L>) -> Self {
        match child {
            Element::Node(node) => Self::Node(node.entry().kind),
            Element::Token(token) => Self::Token(token.raw_kind()),
        }
    }
}

impl Step {
    /// The next state for a reader that does not care about the field.
    pub fn target(self) -> u16 {
        let (Self::Take(next) | Self::Skip(next) | Self::Depends(.., next)) = self;
        next
    }
}

/// One run over the children of a node.
#[derive(Clone)]
pub(super) struct Matcher {
    states: &'static [State<'static>],
    state: u16,
}

impl Matcher {
    pub fn new(states: &'static [State<'static>]) -> Self {
        Self { states, state: 0 }
    }

    /// Whether the next child is in the field. One that cannot stand there, after recovery, is passed over.
    pub fn takes(&mut self, child: ChildKind, later: impl Iterator<Item = ChildKind>) -> bool {
        let is_taken;
        (self.state, is_taken) = match self.step(self.state, child) {
            None => (self.state, false),
            Some(Step::Skip(next)) => (next, false),
            Some(Step::Depends(take, skip, _)) if !self.outlives(take, skip, later) => (skip, false),
            Some(Step::Take(next) | Step::Depends(next, ..)) => (next, true),
        };
        is_taken
    }

    /// Whether `state`, and not `rival`, accepts the children to come. It reads only until one of them
    /// is stuck. Wrong guesses that were alive in one place of a rule would make the field ambiguous,
    /// so few overlap, and all look-ahead together is linear.
    fn outlives(&self, mut state: u16, mut rival: u16, later: impl Iterator<Item = ChildKind>) -> bool {
        for child in later {
            match (self.step(state, child), self.step(rival, child)) {
                (Some(step), Some(rival_step)) => (state, rival) = (step.target(), rival_step.target()),
                (step, _) => return step.is_some(),
            }
        }
        matches!(self.states[usize::from(state)], State::Final(_))
    }

    #[inline]
    fn step(&self, state: u16, child: ChildKind) -> Option<Step> {
        let fits = |Edge(nodes, tokens, _): &&Edge| match child {
            ChildKind::Node(kind) => nodes.contains(&kind),
            ChildKind::Token(kind) => tokens.contains(&kind),
        };
        let (State::Inner(edges) | State::Final(edges)) = self.states[usize::from(state)];
        edges.iter().find(fits).map(|&Edge(.., step)| step)
    }
}
