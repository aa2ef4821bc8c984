//! Looks for one way to finish a sentence that suits two routes, as Isradisaikul and Myers (2015) do.
//!
//! Ambiguity is undecidable, so finding none within the budget proves nothing.

use std::collections::HashMap;

use ll1_grammar::grammar::TerminalId;
use ll1_grammar::support::{IdVec, define_id};

use super::derivation::Derivation;
use super::routes::{Leg, Route};
use super::search::Search;
use super::shortest::{Cost, NEVER, Need, Shortest, TOKEN};
use crate::conflict::network::{NetworkEdge, NodeId, Symbol};

define_id!(StackId);

/// How many pairs of stacks the search may look at, beyond a few for each leg of the routes.
const BUDGET: usize = 1500;
/// What it costs to look inside a rule, so that matching whole rules is tried first.
const EXPANSION: Cost = TOKEN / 16;

/// Derivations of one sentence, one by each route. Their trees may still be the same.
pub fn unify(shortest: &Shortest, routes: &[Route; 2]) -> Option<[Derivation; 2]> {
    let mut unifier = Unifier { shortest, frames: IdVec::new(), ids: HashMap::new(), search: Search::new() };
    let mut stacks = [None; 2];
    for side in 0..2 {
        for leg in &routes[side] {
            if let Leg::Into(NetworkEdge { target: node, .. }, _) | Leg::Take(node, _) = *leg {
                stacks[side] = unifier.push(node, stacks[side]);
            }
        }
    }
    unifier.offer(stacks, Need::TheToken, [Move::Stay; 2], 0);
    let rest = loop {
        let (stacks, need) = unifier.search.advance(BUDGET + 4 * routes[0].len())?;
        let is_at_end = stacks[0].is_none() && shortest.token == Some(TerminalId::END);
        if stacks[0] == stacks[1] && (need == Need::Nothing || is_at_end) {
            break stacks[0];
        }
        unifier.offer_moves(stacks, need);
    };
    let moves = unifier.search.way_back();
    let derive = |side: usize| {
        let mut derivation = Derivation::up_to_choice(shortest, &routes[side])?;
        for moves in moves.iter().rev() {
            match moves[side] {
                Move::Stay => {}
                Move::Match(edge, need) => derivation.add_symbol(shortest, edge, need)?,
                Move::Expand(edge) => derivation.open(edge),
                Move::End(node) => derivation.add_rest(shortest, node, Need::Nothing)?,
            }
        }
        for stack in std::iter::successors(rest, |&stack| unifier.frames[stack].below) {
            derivation.add_rest(shortest, unifier.frames[stack].node, Need::Nothing)?;
        }
        Some(derivation)
    };
    Some([derive(0)?, derive(1)?])
}

/// What one side has left to match.
type Stack = Option<StackId>;

#[derive(Clone, Copy)]
struct Frame {
    node: NodeId,
    below: Stack,
    /// Of the shortest way to finish the whole stack.
    cost: Cost,
}

#[derive(Clone, Copy)]
enum Move {
    Stay,
    /// Both sides match one symbol, in the same way.
    Match(NetworkEdge, Need),
    Expand(NetworkEdge),
    End(NodeId),
}

struct Unifier<'s> {
    shortest: &'s Shortest<'s>,
    frames: IdVec<StackId, Frame>,
    ids: HashMap<(NodeId, Stack), StackId>,
    search: Search<([Stack; 2], Need), [Move; 2]>,
}

impl Unifier<'_> {
    fn offer_moves(&mut self, stacks: [Stack; 2], need: Need) {
        let shortest = self.shortest;
        let top = |side: usize| stacks[side].map(|stack| self.frames[stack]);
        let tops = [top(0), top(1)];
        for (side, &top) in tops.iter().enumerate() {
            let Some(Frame { node, below, .. }) = top else { continue };
            let alone = |unifier: &mut Self, stack, leg, cost| {
                let (mut stacks, mut moves) = (stacks, [Move::Stay; 2]);
                (stacks[side], moves[side]) = (stack, leg);
                unifier.offer(stacks, need, moves, cost);
            };
            let edges = &shortest.network.nodes[node].edges;
            if shortest.network.nodes[node].ending.is_some() {
                alone(self, below, Move::End(node), 0);
                if edges.is_empty() {
                    return;
                }
            }
            for edge in edges {
                if let Symbol::Call(callee) = edge.symbol
                    && shortest.cost(callee, need).min(shortest.empty(callee)) != NEVER
                {
                    let rest = self.push(edge.target, below);
                    let stack = self.push(callee, rest);
                    alone(self, stack, Move::Expand(*edge), EXPANSION);
                }
            }
        }
        let [Some(one), Some(other)] = tops else { return };
        for edge in &shortest.network.nodes[one.node].edges {
            let passes_need_on = matches!(edge.symbol, Symbol::Guard(_));
            let (now, later) = if passes_need_on { (Need::Nothing, need) } else { (need, Need::Nothing) };
            let cost = shortest.symbol(edge.symbol, now);
            let twins = shortest.network.nodes[other.node].edges.iter().take_while(|_| cost != NEVER);
            for twin in twins.filter(|twin| twin.symbol == edge.symbol) {
                let stacks = [self.push(edge.target, one.below), self.push(twin.target, other.below)];
                self.offer(stacks, later, [Move::Match(*edge, now), Move::Match(*twin, now)], cost);
            }
        }
    }

    fn offer(&mut self, stacks: [Stack; 2], need: Need, moves: [Move; 2], cost: Cost) {
        let remaining = self.cost(stacks[0]).max(self.cost(stacks[1]));
        self.search.offer((stacks, need), moves, cost, remaining);
    }

    fn push(&mut self, node: NodeId, below: Stack) -> Stack {
        let cost = self.cost(below).saturating_add(self.shortest.cost(node, Need::Nothing));
        Some(*self.ids.entry((node, below)).or_insert_with(|| self.frames.push(Frame { node, below, cost })))
    }

    fn cost(&self, stack: Stack) -> Cost {
        stack.map_or(0, |stack| self.frames[stack].cost)
    }
}
