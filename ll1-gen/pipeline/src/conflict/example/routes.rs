//! Finds one beginning of a sentence after which two choices are both right for the next token.
//!
//! It searches backwards from the pair of choices to an entry point. The two sides step back over the same
//! symbols, and each climbs to callers of its own. A side *awaits* the token while all that it has left to
//! match is empty, so that some caller must go on with the token.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ll1_grammar::grammar::TerminalId;
use ll1_grammar::support::IdVec;

use super::search::Search;
use super::shortest::{Cost, NEVER, Need, Shortest};
use crate::conflict::network::{Choice, NetworkEdge, NodeId, Symbol};

/// How many pairs a search may look at, beyond a few for each node.
const BUDGET: usize = 20_000;

/// From an entry point to a choice, and on into it.
pub type Route = Vec<Leg>;

#[derive(Clone, Copy)]
pub enum Leg {
    Over(NetworkEdge),
    /// Enters the callee. What comes after it has this need.
    Into(NetworkEdge, Need),
    /// Takes the choice: the last step.
    Take(NodeId, Need),
}

pub struct Routes<'s> {
    shortest: &'s Shortest<'s>,
    /// The least cost of the rest of a sentence round a node: when the token is not awaited, and when it is.
    around: IdVec<NodeId, [Cost; 2]>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Side {
    node: NodeId,
    awaits: bool,
}

/// Whether the sides differ, or have done. A rule that is in progress twice can make one choice its own rival.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Parting {
    NotYet,
    Done,
}

type PairSearch = Search<([Side; 2], Parting), [Option<Leg>; 2]>;

/// Where one side goes, by which step if it does not stay, and at what cost.
type Move = (Side, Option<Leg>, Cost);

impl<'s> Routes<'s> {
    pub fn new(shortest: &'s Shortest<'s>) -> Self {
        let nodes = &shortest.network.nodes;
        let mut routes = Self { shortest, around: IdVec::filled([NEVER; 2], nodes.len()) };
        let mut queue = BinaryHeap::new();
        for &node in &shortest.network.entries {
            for side in [Side { node, awaits: false }, Side { node, awaits: true }] {
                if routes.is_done(side) {
                    queue.push(Reverse((0, side)));
                }
            }
        }
        while let Some(Reverse((cost, side))) = queue.pop() {
            if cost >= routes.remaining(side) {
                continue;
            }
            routes.around[side.node][usize::from(side.awaits)] = cost;
            let mut reach = |node, awaits, more: Cost| {
                if more != NEVER {
                    queue.push(Reverse((cost.saturating_add(more), Side { node, awaits })));
                }
            };
            for edge in &nodes[side.node].edges {
                reach(edge.target, side.awaits, shortest.symbol(edge.symbol, Need::Nothing));
                let Symbol::Call(callee) = edge.symbol else { continue };
                for awaits in [false, true] {
                    for (more, _, still_awaits) in routes.rests(edge.target, awaits) {
                        if still_awaits == side.awaits {
                            reach(callee, awaits, more);
                        }
                    }
                }
            }
        }
        routes
    }

    /// The shortest two different routes to two choices that pass over the same symbols.
    pub fn to_both(&self, choices: [Choice; 2]) -> Option<[Route; 2]> {
        self.search(choices, if choices[0].way == choices[1].way { Parting::NotYet } else { Parting::Done })
    }

    pub fn to_one(&self, choice: Choice) -> Option<Route> {
        self.search([choice, choice], Parting::Done).map(|[route, _]| route)
    }

    fn search(&self, choices: [Choice; 2], parting: Parting) -> Option<[Route; 2]> {
        let nodes = &self.shortest.network.nodes;
        let mut search = PairSearch::new();
        let takings = |Choice { at, way }| {
            let rests = self.rests(way, self.shortest.token.is_some());
            rests.map(|(cost, need, awaits)| (Side { node: at, awaits }, Some(Leg::Take(way, need)), cost))
        };
        for first in takings(choices[0]) {
            for second in takings(choices[1]) {
                self.offer(&mut search, [first, second], parting);
            }
        }
        let mut budget = BUDGET + 4 * nodes.len();
        while let Some(([one, other], parting)) = search.advance(budget) {
            let has_parted = parting == Parting::Done;
            if has_parted && one.node == other.node && self.is_done(one) && self.is_done(other) {
                let route = |side: usize| search.way_back().iter().filter_map(|steps| steps[side]).collect();
                return Some([route(0), route(1)]);
            }
            if has_parted && one == other {
                for edge in &nodes[one.node].arrivals {
                    self.offer(&mut search, [self.step_back(one, edge); 2], parting);
                }
                for climb in self.climbs(one) {
                    self.offer(&mut search, [climb; 2], parting);
                }
                continue;
            }
            for edge in &nodes[one.node].arrivals {
                budget = budget.checked_sub(nodes[other.node].arrivals.len() / 16)?;
                for twin in nodes[other.node].arrivals.iter().filter(|twin| twin.symbol == edge.symbol) {
                    self.offer(
                        &mut search,
                        [self.step_back(one, edge), self.step_back(other, twin)],
                        parting,
                    );
                }
            }
            if has_parted {
                for climb in self.climbs(one) {
                    self.offer(&mut search, [climb, (other, None, 0)], parting);
                }
                for climb in self.climbs(other) {
                    self.offer(&mut search, [(one, None, 0), climb], parting);
                }
            }
        }
        None
    }

    /// The ways to match the rest of an automaton: each with its cost, its need, and whether the token is
    /// awaited after it.
    fn rests(&self, rest: NodeId, awaits: bool) -> [(Cost, Need, bool); 2] {
        let (need, empty) =
            if awaits { (Need::TheToken, self.shortest.empty(rest)) } else { (Need::Nothing, NEVER) };
        [(self.shortest.cost(rest, need), need, false), (empty, Need::Nothing, true)]
    }

    fn step_back(&self, side: Side, edge: &NetworkEdge) -> Move {
        (
            Side { node: edge.source, ..side },
            Some(Leg::Over(*edge)),
            self.shortest.symbol(edge.symbol, Need::Nothing),
        )
    }

    fn climbs(&self, side: Side) -> Vec<Move> {
        let mut climbs = Vec::new();
        for &call in &self.shortest.network.nodes[side.node].calls {
            for (cost, need, awaits) in self.rests(call.target, side.awaits) {
                climbs.push((Side { node: call.source, awaits }, Some(Leg::Into(call, need)), cost));
            }
        }
        climbs
    }

    fn offer(&self, search: &mut PairSearch, [one, other]: [Move; 2], parting: Parting) {
        let parting = if one.0.node == other.0.node { parting } else { Parting::Done };
        let remaining = self.remaining(one.0).saturating_add(self.remaining(other.0));
        search.offer(([one.0, other.0], parting), [one.1, other.1], one.2.saturating_add(other.2), remaining);
    }

    fn remaining(&self, side: Side) -> Cost {
        self.around[side.node][usize::from(side.awaits)]
    }

    fn is_done(&self, side: Side) -> bool {
        self.shortest.network.entries.contains(&side.node)
            && (!side.awaits || self.shortest.token == Some(TerminalId::END))
    }
}
