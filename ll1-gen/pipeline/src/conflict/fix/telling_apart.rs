//! Finds a guard that tells one choice from its rivals and loses no sentence.

use std::collections::{HashMap, HashSet};

use ll1_grammar::grammar::{TerminalId, TerminalSet};

use crate::conflict::example::{NEVER, Shortest};
use crate::conflict::network::{Choice, NetworkEdge, NodeId, Symbol};

const LONGEST_GUARD: usize = 5;
/// How many items one token of lookahead may take.
const BUDGET: usize = 20_000;

/// What each of the next tokens can be after a choice, up to one that it cannot be after any rival. A guard
/// wins over all other edges from its node, so those count as rivals too.
pub fn telling_apart(shortest: &Shortest, choice: Choice, rivals: &[NodeId]) -> Option<Vec<TerminalSet>> {
    let nodes = &shortest.network.nodes;
    let (mut own, mut others) = (Lookahead::new(shortest, &[choice.way]), Lookahead::new(shortest, rivals));
    let is_own = |edge: &NetworkEdge| nodes[choice.way].edges.iter().any(|own| own.symbol == edge.symbol);
    for edge in &nodes[choice.at].edges {
        if !is_own(edge) {
            others.edges.push((*edge, None));
        }
    }
    let mut guard = Vec::new();
    while guard.len() < LONGEST_GUARD {
        let tokens = own.advance(guard.len(), None).filter(|tokens| !tokens.contains(TerminalId::END))?;
        let shared = others.advance(guard.len(), Some(&tokens))?;
        guard.push(tokens);
        if shared.is_empty() {
            return Some(guard);
        }
    }
    None
}

/// A node, and how many tokens ahead its automaton began. `None` is before the choice, from any caller.
type Item = (NodeId, Option<usize>);

/// Earley's recogniser, run on all inputs at once.
struct Lookahead<'s> {
    shortest: &'s Shortest<'s>,
    items: Vec<Item>,
    /// Edges to follow, each with the origin of its item.
    edges: Vec<(NetworkEdge, Option<usize>)>,
    /// Where the callers of an automaton that has begun go on.
    returns: HashMap<Item, Vec<Item>>,
}

impl<'s> Lookahead<'s> {
    fn new(shortest: &'s Shortest<'s>, nodes: &[NodeId]) -> Self {
        let items: Vec<_> = nodes.iter().map(|&node| (node, None)).collect();
        Self { shortest, items, edges: Vec::new(), returns: HashMap::new() }
    }

    /// Steps over the token that is `offset` ahead, if it is one of those `allowed`, and says what it can be.
    fn advance(&mut self, offset: usize, allowed: Option<&TerminalSet>) -> Option<TerminalSet> {
        let network = self.shortest.network;
        let (mut tokens, mut seen) = (TerminalSet::new(), HashSet::new());
        let mut pending = std::mem::take(&mut self.items);
        while seen.len() <= BUDGET {
            while let Some((edge, origin)) = self.edges.pop() {
                let next = (edge.target, origin);
                match edge.symbol {
                    Symbol::Token(token) if allowed.is_some_and(|allowed| !allowed.contains(token)) => {}
                    Symbol::Token(token) => {
                        tokens.insert(token);
                        self.items.push(next);
                    }
                    Symbol::Guard(_) => pending.push(next),
                    Symbol::Call(callee) => {
                        self.returns.entry((callee, Some(offset))).or_default().push(next);
                        pending.push((callee, Some(offset)));
                        if self.shortest.empty(callee) != NEVER {
                            pending.push(next);
                        }
                    }
                }
            }
            let Some((id, origin)) = pending.pop() else { return Some(tokens) };
            if !seen.insert((id, origin)) {
                continue;
            }
            let node = &network.nodes[id];
            for &edge in &node.edges {
                self.edges.push((edge, origin));
            }
            match (node.ending, origin) {
                (None, _) => {}
                (Some(_), Some(_)) => pending.extend(&self.returns[&(node.start, origin)]),
                (Some(_), None) => {
                    for call in &network.nodes[node.start].calls {
                        pending.push((call.target, None));
                    }
                    if allowed.is_none() && network.entries.contains(&node.start) {
                        tokens.insert(TerminalId::END);
                    }
                }
            }
        }
        None
    }
}
