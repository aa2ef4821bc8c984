//! Best-first search that remembers the way.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};
use std::hash::Hash;

use super::shortest::{Cost, NEVER};

pub struct Search<State, Move> {
    visits: Vec<Visit<State, Move>>,
    /// Among equal estimates the latest comes first, so that the search goes deep.
    queue: BinaryHeap<(Reverse<Cost>, usize)>,
    expanded: HashSet<State>,
    current: Option<usize>,
}

struct Visit<State, Move> {
    state: State,
    cost: Cost,
    previous: Option<usize>,
    by: Move,
}

impl<State: Copy + Eq + Hash, Move: Copy> Search<State, Move> {
    pub fn new() -> Self {
        Self { visits: Vec::new(), queue: BinaryHeap::new(), expanded: HashSet::new(), current: None }
    }

    /// Adds a move from the current state, with its cost and an estimate of what then remains.
    pub fn offer(&mut self, state: State, by: Move, cost: Cost, remaining: Cost) {
        let cost = cost.saturating_add(self.current.map_or(0, |current| self.visits[current].cost));
        let estimate = cost.saturating_add(remaining);
        if estimate != NEVER {
            self.queue.push((Reverse(estimate), self.visits.len()));
            self.visits.push(Visit { state, cost, previous: self.current, by });
        }
    }

    /// Makes the most promising new state the current one, unless more than `budget` have been offered.
    pub fn advance(&mut self, budget: usize) -> Option<State> {
        while let Some((_, index)) = self.queue.pop().filter(|_| self.visits.len() <= budget) {
            if self.expanded.insert(self.visits[index].state) {
                self.current = Some(index);
                return Some(self.visits[index].state);
            }
        }
        None
    }

    /// The moves that led to the current state, last first.
    pub fn way_back(&self) -> Vec<Move> {
        let (mut moves, mut next) = (Vec::new(), self.current);
        while let Some(index) = next {
            moves.push(self.visits[index].by);
            next = self.visits[index].previous;
        }
        moves
    }
}
