//! Nullable, FIRST and FOLLOW again, for the rest of a rule from each position.
//!
//! A guard counts as a token here: it is not nullable, and its FIRST is the first set that it names.

use ll1_grammar::grammar::{Grammar, RuleId, TerminalId, TerminalSet};
use ll1_grammar::support::{Components, Graph, IdVec};

use super::{Automata, Edge, Label, PositionId};

pub struct Sets {
    pub nullable: IdVec<PositionId, bool>,
    pub first: IdVec<PositionId, TerminalSet>,
    /// The part of FIRST that comes from guards.
    pub guarded: IdVec<PositionId, TerminalSet>,
    pub follow: IdVec<RuleId, TerminalSet>,
}

impl Sets {
    pub fn new(grammar: &Grammar, automata: &Automata) -> Self {
        let nullable = nullable(automata);
        let mut first = IdVec::filled(TerminalSet::new(), automata.positions.len());
        let mut guarded = first.clone();
        let mut begins_with = Graph::filled(Vec::new(), automata.positions.len());
        for (id, position) in automata.positions.entries() {
            for edge in &position.edges {
                match edge.label {
                    Label::Terminal(terminal) => _ = first[id].insert(terminal),
                    Label::Guard(guard) => _ = guarded[id].insert_all(&automata.guards[guard].0[0]),
                    Label::Rule(rule) => {
                        let start = automata.of(rule).start;
                        begins_with[id].push(start);
                        if nullable[start] {
                            begins_with[id].push(edge.target);
                        }
                    }
                }
            }
            first[id].insert_all(&guarded[id]);
        }
        let components = Components::new(&begins_with);
        components.gather(&begins_with, &mut first);
        components.gather(&begins_with, &mut guarded);

        let mut follow = IdVec::filled(TerminalSet::new(), grammar.rules.len());
        let mut ends = Graph::filled(Vec::new(), grammar.rules.len());
        for &start in &grammar.starts {
            follow[start].insert(TerminalId::END);
        }
        for position in automata.positions.iter() {
            for (rule, rest) in position.calls() {
                follow[rule].insert_all(&first[rest]);
                if nullable[rest] {
                    ends[rule].push(position.rule);
                }
            }
        }
        Components::new(&ends).gather(&ends, &mut follow);
        Self { nullable, first, guarded, follow }
    }

    /// The tokens that can come next at a position, if `follow` can come after its rule.
    pub fn next(&self, position: PositionId, follow: &TerminalSet) -> TerminalSet {
        let mut next = self.first[position].clone();
        if self.nullable[position] {
            next.insert_all(follow);
        }
        next
    }

    /// The PREDICT set of an edge, if `follow` can come after its rule.
    pub fn predict(&self, automata: &Automata, edge: &Edge, follow: &TerminalSet) -> TerminalSet {
        match edge.label {
            Label::Terminal(terminal) => TerminalSet::of(terminal),
            Label::Guard(guard) => automata.guards[guard].0[0].clone(),
            Label::Rule(rule) => {
                let start = automata.of(rule).start;
                if self.nullable[start] {
                    self.next(start, &self.next(edge.target, follow))
                } else {
                    self.first[start].clone()
                }
            }
        }
    }
}

/// A position is nullable if it ends its rule, or a nullable rule leads from it to a nullable position.
fn nullable(automata: &Automata) -> IdVec<PositionId, bool> {
    let mut nullable = IdVec::filled(false, automata.positions.len());
    let mut waiting = IdVec::<PositionId, Vec<(PositionId, PositionId)>>::filled(Vec::new(), nullable.len());
    let mut found = Vec::new();
    for (id, position) in automata.positions.entries() {
        if !position.endings.is_empty() {
            found.push(id);
        }
        for (rule, rest) in position.calls() {
            let start = automata.of(rule).start;
            waiting[start].push((id, rest));
            waiting[rest].push((id, start));
        }
    }
    while let Some(position) = found.pop() {
        if !std::mem::replace(&mut nullable[position], true) {
            for &(waiter, other) in &waiting[position] {
                if nullable[other] {
                    found.push(waiter);
                }
            }
        }
    }
    nullable
}
