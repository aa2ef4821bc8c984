//! A sentence with its tree, and a dot where a choice is made.

use ll1_grammar::grammar::{Grammar, KindId, TerminalId};
use ll1_grammar::support::Span;

use super::routes::{Leg, Route};
use super::shortest::{Need, Shortest};
use crate::conflict::network::{Network, NetworkEdge, NodeId, Symbol};

/// The most events in a derivation. A shortest sentence can be exponentially long.
const LONGEST: usize = 200_000;

/// It begins inside the entry point, so there is one `Close` more than there are `Open`s.
#[derive(Clone, Default)]
pub struct Derivation(pub Vec<Event>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Event {
    /// Calls the automaton that starts at this node, from this place.
    Open(NodeId, Span),
    Token(TerminalId, Span),
    Close(Option<KindId>),
    Dot,
}

/// A sentence as a parser is given it.
pub struct Input {
    /// An index into the entry points.
    pub entry: usize,
    pub tokens: Vec<TerminalId>,
}

impl Derivation {
    /// The shortest that takes a route. Like all that build one, it returns `None` if it gets too long.
    pub(super) fn new(shortest: &Shortest, route: &Route) -> Option<Self> {
        let mut derivation = Self::up_to_choice(shortest, route)?;
        for leg in route.iter().rev() {
            if let Leg::Take(rest, need) | Leg::Into(NetworkEdge { target: rest, .. }, need) = *leg {
                derivation.add_rest(shortest, rest, need)?;
            }
        }
        Some(derivation)
    }

    /// The sentence without a written `$`, and how many of its tokens are before the dot.
    pub fn sentence(&self) -> (Vec<TerminalId>, usize) {
        let (mut tokens, mut dot) = (Vec::new(), 0);
        for event in &self.0 {
            match *event {
                Event::Token(token, _) if token != TerminalId::END => tokens.push(token),
                Event::Dot => dot = tokens.len(),
                _ => {}
            }
        }
        (tokens, dot)
    }

    /// For one in the network of the automata, whose first call is that of the entry point.
    pub fn as_input(&self, grammar: &Grammar, network: &Network) -> Option<Input> {
        let Event::Open(callee, _) = *self.0.iter().find(|&&event| event != Event::Dot)? else { return None };
        let entry = grammar.starts.iter().position(|&rule| network.nodes[callee].rule == Some(rule))?;
        Some(Input { entry, tokens: self.sentence().0 })
    }

    /// Whether no token comes after a written `$`.
    pub(super) fn is_possible(&self) -> bool {
        let is_end = |event: &Event| {
            if let Event::Token(token, _) = event { Some(*token == TerminalId::END) } else { None }
        };
        self.0.iter().filter_map(is_end).is_sorted()
    }

    pub(super) fn up_to_choice(shortest: &Shortest, route: &Route) -> Option<Self> {
        let mut derivation = Self::default();
        for leg in route {
            match *leg {
                Leg::Over(edge) => derivation.add_symbol(shortest, edge, Need::Nothing)?,
                Leg::Into(edge, _) => derivation.open(edge),
                Leg::Take(..) => derivation.0.push(Event::Dot),
            }
        }
        Some(derivation)
    }

    pub(super) fn add_symbol(&mut self, shortest: &Shortest, edge: NetworkEdge, need: Need) -> Option<()> {
        self.open(edge);
        if let Symbol::Call(callee) = edge.symbol { self.add_rest(shortest, callee, need) } else { Some(()) }
    }

    /// Adds the shortest way from a node to the end of its automaton.
    pub(super) fn add_rest(&mut self, shortest: &Shortest, node: NodeId, need: Need) -> Option<()> {
        let mut pending = vec![(node, need)];
        while let Some((id, need)) = pending.pop() {
            if self.0.len() > LONGEST {
                return None;
            }
            let node = &shortest.network.nodes[id];
            if let Some(kind) = node.ending.filter(|_| need == Need::Nothing) {
                self.0.push(Event::Close(kind));
                continue;
            }
            let edge =
                node.edges.iter().find(|edge| shortest.through(edge, need).0 == shortest.cost(id, need))?;
            let (_, [first, then]) = shortest.through(edge, need);
            self.open(*edge);
            pending.push((edge.target, then));
            if let Symbol::Call(callee) = edge.symbol {
                pending.push((callee, first));
            }
        }
        Some(())
    }

    /// Adds the token of an edge, or the beginning of its call.
    pub(super) fn open(&mut self, edge: NetworkEdge) {
        match edge.symbol {
            Symbol::Token(token) => self.0.push(Event::Token(token, edge.span)),
            Symbol::Call(callee) => self.0.push(Event::Open(callee, edge.span)),
            Symbol::Guard(_) => {}
        }
    }
}
