//! Two kinds of equation over nonterminals, and their least solutions.
//!
//! Textbooks apply all equations again and again until nothing changes; `pass` is one such round.
//! A chain of n rules can need n rounds, so `solve` reaches the same fixed point in linear time.

use super::{Bnf, NonterminalId, NonterminalSet, Production};
use crate::grammar::TerminalSet;
use crate::support::{Components, IdVec};

pub type TerminalSets = IdVec<NonterminalId, TerminalSet>;

/// Statements of the form "if all these nonterminals have the property, so has that one".
pub struct Implications {
    nonterminals: usize,
    implications: Vec<(Vec<NonterminalId>, NonterminalId)>,
}

/// Statements of the form "the set of this nonterminal includes that".
pub struct Inclusions {
    nonterminals: usize,
    inclusions: Vec<(NonterminalId, Included)>,
}

pub(super) enum Included {
    Terminals(TerminalSet),
    SetOf(NonterminalId),
}

impl Implications {
    /// Each implication is its premises and its conclusion.
    pub fn new(nonterminals: usize, implications: Vec<(Vec<NonterminalId>, NonterminalId)>) -> Self {
        Self { nonterminals, implications }
    }

    /// Each production for which `premises` gives some implies its left side.
    pub fn of(bnf: &Bnf, premises: &dyn Fn(&Production) -> Option<Vec<NonterminalId>>) -> Self {
        let implications: Vec<_> =
            bnf.productions.iter().filter_map(|it| Some((premises(it)?, it.lhs))).collect();
        Self::new(bnf.nonterminals.len(), implications)
    }

    /// Applies each implication once, in order.
    pub fn pass(&self, known: &mut NonterminalSet) {
        for (premises, conclusion) in &self.implications {
            if premises.iter().all(|&premise| known.contains(premise)) {
                known.insert(*conclusion);
            }
        }
    }

    /// Counts down the premises that each implication still waits for.
    pub fn solve(&self) -> NonterminalSet {
        let mut waiting_for = IdVec::<NonterminalId, Vec<usize>>::filled(Vec::new(), self.nonterminals);
        let mut unproved = Vec::new();
        let mut proved = Vec::new();
        for (index, (premises, conclusion)) in self.implications.iter().enumerate() {
            for &premise in premises {
                waiting_for[premise].push(index);
            }
            unproved.push(premises.len());
            if premises.is_empty() {
                proved.push(*conclusion);
            }
        }
        let mut known = NonterminalSet::new();
        while let Some(nonterminal) = proved.pop() {
            if !known.insert(nonterminal) {
                continue;
            }
            for &index in &waiting_for[nonterminal] {
                unproved[index] -= 1;
                if unproved[index] == 0 {
                    proved.push(self.implications[index].1);
                }
            }
        }
        known
    }
}

impl Inclusions {
    pub(super) fn new(bnf: &Bnf) -> Self {
        Self { nonterminals: bnf.nonterminals.len(), inclusions: Vec::new() }
    }

    pub(super) fn add(&mut self, nonterminal: NonterminalId, included: Included) {
        self.inclusions.push((nonterminal, included));
    }

    /// Where the passes begin.
    pub fn empty_sets(&self) -> TerminalSets {
        IdVec::filled(TerminalSet::new(), self.nonterminals)
    }

    /// Applies each inclusion once, in order.
    pub fn pass(&self, sets: &mut TerminalSets) {
        for (nonterminal, included) in &self.inclusions {
            let terminals = match included {
                Included::Terminals(terminals) => terminals,
                Included::SetOf(other) => &sets[*other].clone(),
            };
            sets[*nonterminal].insert_all(terminals);
        }
    }

    /// Sets that include each other are equal, so each strongly connected component is solved once,
    /// after those that it includes.
    pub fn solve(&self) -> TerminalSets {
        let mut sets = self.empty_sets();
        let mut includes = IdVec::filled(Vec::new(), self.nonterminals);
        for (nonterminal, included) in &self.inclusions {
            match included {
                Included::Terminals(terminals) => _ = sets[*nonterminal].insert_all(terminals),
                Included::SetOf(other) => includes[*nonterminal].push(*other),
            }
        }
        Components::new(&includes).gather(&includes, &mut sets);
        sets
    }
}
