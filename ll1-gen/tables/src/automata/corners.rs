//! Which rules begin or end with which: left and right recursion.

use ll1_grammar::grammar::{RuleId, TerminalSet};
use ll1_grammar::support::{Components, Graph, IdSet, IdVec};

use super::{Automata, PositionId, Sets};

pub struct Corners {
    /// Of the relation "begins with". Rules in one component are left-recursive through each other.
    pub left: Components<RuleId>,
    /// Of the relation "ends with".
    pub right: Components<RuleId>,
    /// The tokens with which left recursion can extend a rule once it is complete.
    pub extension: IdVec<RuleId, TerminalSet>,
    /// The positions that left recursion leads to.
    pub after_first_operand: IdSet<PositionId>,
    /// The positions that right recursion leads to.
    pub after_last_operand: IdSet<PositionId>,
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

        let (mut ends_with, mut last_calls) = (no_edges(), Vec::new());
        for (id, position) in automata.positions.entries() {
            for (callee, rest) in position.calls() {
                if sets.nullable[rest] && id != automata.of(position.rule).goal {
                    ends_with[position.rule].push(callee);
                    last_calls.push((position.rule, callee, rest));
                }
            }
        }
        let (right, mut after_last_operand) = (Components::new(&ends_with), IdSet::new());
        for &(rule, callee, rest) in &last_calls {
            if right.rank[rule] == right.rank[callee] {
                after_last_operand.insert(rest);
            }
        }

        let mut extension = IdVec::filled(TerminalSet::new(), automata.rules.len());
        let (mut becomes, mut after_first_operand) = (no_edges(), IdSet::new());
        for start in starts() {
            for (corner, rest) in
                start.calls().filter(|&(corner, _)| left.rank[corner] == left.rank[start.rule])
            {
                after_first_operand.insert(rest);
                extension[corner].insert_all(&sets.first[rest]);
                if sets.nullable[rest] {
                    becomes[corner].push(start.rule);
                }
            }
        }
        Components::new(&becomes).gather(&becomes, &mut extension);
        Self { left, right, extension, after_first_operand, after_last_operand }
    }

    /// Whether a rule has itself as its first or last operand, so that precedence applies to it.
    pub fn has_operators(&self, rule: RuleId) -> bool {
        self.left.is_on_cycle[rule] || self.right.is_on_cycle[rule]
    }
}
