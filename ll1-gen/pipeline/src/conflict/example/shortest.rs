//! The shortest way from each node to the end of its automaton (Knuth's form of Dijkstra's algorithm, 1977).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ll1_grammar::grammar::TerminalId;
use ll1_grammar::support::IdVec;

use crate::conflict::network::{Network, NetworkEdge, NodeId, Symbol};

/// Tokens in the high half. The low half counts calls, so that no cycle is free and small trees win ties.
pub type Cost = u64;

pub const TOKEN: Cost = 1 << 32;
pub const NEVER: Cost = Cost::MAX;
/// An example does not look at what a guard asks for, so it avoids guards where it can.
const GUARD: Cost = 1 << 16;

/// What a phrase has to begin with.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Need {
    Nothing,
    TheToken,
}

pub struct Shortest<'n> {
    pub network: &'n Network,
    pub token: Option<TerminalId>,
    /// By [`Need`].
    costs: [IdVec<NodeId, Cost>; 2],
    /// The edges whose cost depends on that of a node.
    dependents: IdVec<NodeId, Vec<NetworkEdge>>,
}

impl<'n> Shortest<'n> {
    pub fn new(network: &'n Network) -> Self {
        let mut dependents = IdVec::filled(Vec::new(), network.nodes.len());
        for &edge in network.nodes.iter().flat_map(|node| &node.edges) {
            dependents[edge.target].push(edge);
            if let Symbol::Call(callee) = edge.symbol {
                dependents[callee].push(edge);
            }
        }
        let mut shortest = Self { network, token: None, costs: Default::default(), dependents };
        shortest.solve(Need::Nothing);
        shortest
    }

    /// Says which token [`Need::TheToken`] means.
    pub fn aim_at(&mut self, token: Option<TerminalId>) {
        if self.token != token || self.costs[Need::TheToken as usize].is_empty() {
            self.token = token;
            self.solve(Need::TheToken);
        }
    }

    pub fn cost(&self, node: NodeId, need: Need) -> Cost {
        self.costs[need as usize][node]
    }

    /// The cost of matching nothing from a node on.
    pub fn empty(&self, node: NodeId) -> Cost {
        Some(self.cost(node, Need::Nothing)).filter(|&cost| cost < TOKEN).unwrap_or(NEVER)
    }

    pub fn symbol(&self, symbol: Symbol, need: Need) -> Cost {
        match symbol {
            Symbol::Call(callee) => self.cost(callee, need).saturating_add(1),
            Symbol::Token(token) if need == Need::Nothing || Some(token) == self.token => TOKEN,
            Symbol::Guard(_) if need == Need::Nothing => GUARD,
            _ => NEVER,
        }
    }

    /// The cost of going on by an edge, and what its symbol and then its target have to begin with.
    pub fn through(&self, edge: &NetworkEdge, need: Need) -> (Cost, [Need; 2]) {
        let here = self.symbol(edge.symbol, need).saturating_add(self.cost(edge.target, Need::Nothing));
        let skipped = self.symbol(edge.symbol, Need::Nothing);
        let later =
            if skipped < TOKEN { skipped.saturating_add(self.cost(edge.target, need)) } else { NEVER };
        if later < here { (later, [Need::Nothing, need]) } else { (here, [need, Need::Nothing]) }
    }

    fn solve(&mut self, need: Need) {
        let nodes = &self.network.nodes;
        self.costs[need as usize] = IdVec::filled(NEVER, nodes.len());
        let mut queue = BinaryHeap::new();
        for (id, node) in nodes.entries() {
            let at_once = match need {
                Need::Nothing => node.ending.map(|_| 0),
                Need::TheToken => node.edges.iter().map(|edge| self.through(edge, need).0).min(),
            };
            if let Some(cost) = at_once
                && cost != NEVER
            {
                queue.push(Reverse((cost, id)));
            }
        }
        while let Some(Reverse((cost, node))) = queue.pop() {
            if cost < self.cost(node, need) {
                self.costs[need as usize][node] = cost;
                for edge in &self.dependents[node] {
                    let (cost, _) = self.through(edge, need);
                    if cost < self.cost(edge.source, need) {
                        queue.push(Reverse((cost, edge.source)));
                    }
                }
            }
        }
    }
}
