//! The subset construction.
//!
//! A subset keeps only the nodes that read or accept. That leaves so few equivalent states in the DFAs of
//! real lexers that they are not minimised.

use std::collections::HashSet;

use super::alphabet::Alphabet;
use super::budget::Budget;
use super::nfa::{Nfa, Node};
use super::regex::Regex;
use crate::support::{Id, Interner, define_id};

/// State 0 is the start.
pub struct Dfa {
    pub states: Vec<State>,
}

pub struct State {
    /// By class: a state, or [`DEAD`].
    pub next: Vec<u16>,
    /// The indices of the regexes that match here, in order.
    pub accepted: Vec<usize>,
}

pub const DEAD: u16 = u16::MAX;

/// The automaton grew too large, and the regex with this index did most to make it so.
pub struct Explosion(pub usize);

impl Dfa {
    pub fn new(regexes: &[&Regex], alphabet: &Alphabet, budget: &mut Budget) -> Result<Self, Explosion> {
        let mut nfa = Nfa::default();
        for (index, regex) in regexes.iter().enumerate() {
            nfa.add(regex, budget).ok_or(Explosion(index))?;
        }
        let mut builder = Builder {
            nfa: &nfa,
            alphabet,
            budget,
            subsets: Interner::default(),
            visits: vec![0; nfa.nodes.len()],
            closures: 0,
            targets: vec![Vec::new(); alphabet.class_count],
        };
        builder.build().ok_or_else(|| builder.blame())
    }
}

define_id!(SubsetId);

/// A DFA may have this many states, and a few more for each node of its NFA. Beyond that it is exploding.
const FREE_STATES: usize = 10_000;
const STATES_PER_NODE: usize = 4;

struct Builder<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    budget: &'a mut Budget,
    subsets: Interner<SubsetId, Vec<usize>>,
    /// For each node, the number of the last closure that came by.
    visits: Vec<usize>,
    closures: usize,
    /// For each class, the nodes that it leads to from the subset at hand.
    targets: Vec<Vec<usize>>,
}

impl Builder<'_> {
    fn build(&mut self) -> Option<Dfa> {
        self.state_of(self.nfa.starts.clone())?;
        let mut states = Vec::new();
        while states.len() < self.subsets.len() {
            states.push(self.expand(SubsetId::new(states.len()))?);
        }
        Some(Dfa { states })
    }

    fn expand(&mut self, subset: SubsetId) -> Option<State> {
        self.budget.spend(self.targets.len() * Budget::CELL)?;
        let mut state = State { next: vec![DEAD; self.targets.len()], accepted: Vec::new() };
        for &node in &self.subsets[subset] {
            let Node::Read(set, next) = self.nfa.nodes[node] else {
                state.accepted.push(self.nfa.owners[node]);
                continue;
            };
            let (classes, targets) = (&self.alphabet.members[set], &mut self.targets[..]);
            self.budget.spend(classes.len())?;
            for &class in classes {
                targets[class].push(next);
            }
        }
        // Neighbouring classes mostly go the same way, as letters do in a name.
        let (mut last_nodes, mut last_state) = (Vec::new(), DEAD);
        for class in 0..self.targets.len() {
            let nodes = &mut self.targets[class];
            if nodes.is_empty() {
                continue;
            }
            if *nodes != last_nodes {
                last_nodes.clone_from(nodes);
                last_state = self.state_of(last_nodes.clone())?;
            }
            state.next[class] = last_state;
            self.targets[class].clear();
        }
        Some(state)
    }

    /// The state for the ε-closure of some nodes.
    fn state_of(&mut self, mut pending: Vec<usize>) -> Option<u16> {
        self.closures += 1;
        let (mut subset, mut steps) = (Vec::new(), Budget::NODE);
        while let Some(node) = pending.pop() {
            steps += 4;
            if std::mem::replace(&mut self.visits[node], self.closures) == self.closures {
                continue;
            }
            match self.nfa.nodes[node] {
                Node::Fork(first, second) => pending.extend_from_slice(&[first, second]),
                Node::Read(..) | Node::Accept => subset.push(node),
            }
        }
        self.budget.spend(steps)?;
        subset.sort();
        let state = self.subsets.intern(subset).index();
        let limit = (FREE_STATES + STATES_PER_NODE * self.nfa.nodes.len()).min(DEAD.into());
        (state < limit).then_some(state as u16)
    }

    /// Blames the regex whose own part of the latest subsets varies most.
    fn blame(&self) -> Explosion {
        let owners = &self.nfa.owners;
        let mut seen = HashSet::new();
        let mut variety = vec![0; self.nfa.starts.len()];
        for subset in self.subsets.iter().rev().take(1000) {
            for part in subset.chunk_by(|&first, &second| owners[first] == owners[second]) {
                variety[owners[part[0]]] += usize::from(seen.insert(part));
            }
        }
        Explosion((0..variety.len()).max_by_key(|&regex| variety[regex]).unwrap_or(0))
    }
}
