//! Which rules begin or end with which: left and right recursion.

use super::{Automata, Sets};
use crate::grammar::{RuleId, TerminalSet};
use crate::support::{Components, Graph, IdVec};

#[derive(Debug)]
pub struct Corners {
    /// Of the relation "begins with". Rules in one component are left-recursive through each other.
    pub left: Components<RuleId>,
    /// Of the relation "ends with".
    pub right: Components<RuleId>,
    /// The tokens with which left recursion can extend a rule once it is complete.
    pub extension: IdVec<RuleId, TerminalSet>,
}

impl Corners {
    pub fn new(automata: &Automata, sets: &Sets) -> Self {
        let no_edges = || Graph::filled(Vec::new(), automata.rules.len());
        let starts = || automata.rules.iter().flatten().map(|automaton| &automata.positions[automaton.start]);

        let mut begins_with = no_edges();
        for start in starts() {
            begins_with[start.rule].extend(start.calls().map(|(corner, _)| corner));
        }
        let left = Components::new(&begins_with);

        let mut ends_with = no_edges();
        for (id, position) in automata.positions.entries() {
            if id != automata.of(position.rule).goal {
                let last_calls = position.calls().filter(|&(_, rest)| sets.nullable[rest]);
                ends_with[position.rule].extend(last_calls.map(|(corner, _)| corner));
            }
        }

        let mut extension = IdVec::filled(TerminalSet::new(), automata.rules.len());
        let mut becomes = no_edges();
        for start in starts() {
            for (corner, rest) in
                start.calls().filter(|&(corner, _)| left.rank[corner] == left.rank[start.rule])
            {
                extension[corner].insert_all(&sets.first[rest]);
                becomes[corner].extend(sets.nullable[rest].then_some(start.rule));
            }
        }
        Components::new(&becomes).gather(&becomes, &mut extension);
        Self { left, right: Components::new(&ends_with), extension }
    }

    /// Whether a rule has itself as its first or last operand, so that precedence applies to it.
    pub fn has_operators(&self, rule: RuleId) -> bool {
        self.left.is_on_cycle[rule] || self.right.is_on_cycle[rule]
    }
}
