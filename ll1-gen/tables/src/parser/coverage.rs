//! Which conflicts `%lookahead` covers: those in which a choice is in a named rule, begins one or ends one.
//!
//! Left-corner steps put a conflict off, so it is often met deep inside the rules that the author sees it between. A
//! choice is therefore *in* every rule that is in progress in its frame or was handed down to it.

use std::collections::HashSet;

use ll1_grammar::grammar::{RuleId, TerminalSet};
use ll1_grammar::support::{IdSet, IdVec};

use super::Facts;
use super::contexts::{ContextId, Parent};
use super::machine::{Candidate, Machine, Way};
use crate::automata::{Edge, PositionId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cover {
    None,
    Covered,
}

pub struct Coverage<'a> {
    facts: &'a Facts<'a>,
    machine: &'a Machine,
    named: IdSet<RuleId>,
    /// For each rule, itself and the `_rules` that are inlined in it, as far as they are named.
    named_within: IdVec<RuleId, IdSet<RuleId>>,
}

/// A search for the rules that take part in one conflict.
struct Search<'s> {
    coverage: &'s Coverage<'s>,
    tokens: &'s TerminalSet,
    found: IdSet<RuleId>,
    begun: IdSet<PositionId>,
    /// Each with whether the conflict's tokens can come after its rule has ended.
    contexts: Vec<(ContextId, bool)>,
}

impl<'a> Coverage<'a> {
    pub fn new(facts: &'a Facts<'a>, machine: &'a Machine) -> Self {
        let named: IdSet<_> = facts.grammar.lookahead.rules.iter().map(|&(rule, _)| rule).collect();
        let mut named_within = IdVec::filled(IdSet::new(), facts.grammar.rules.len());
        for position in facts.automata.positions.iter() {
            let mut add = |rule| {
                if named.contains(rule) {
                    named_within[position.rule].insert(rule);
                }
            };
            add(position.rule);
            for edge in &position.edges {
                for written in &edge.written {
                    add(written.rule);
                }
            }
        }
        Self { facts, machine, named, named_within }
    }

    /// Adds the names that cover a conflict to `used`.
    pub fn of(&self, rivals: &[&Candidate], tokens: &TerminalSet, used: &mut IdSet<RuleId>) -> Cover {
        let is_bare = self.facts.grammar.lookahead.everywhere.is_some();
        let mut is_covered = is_bare;
        let all_are_used = *used == self.named;
        let is_known = self.named.is_empty() || (is_bare && all_are_used);
        if !is_known {
            let found = self.names_in(rivals, tokens, all_are_used);
            used.insert_all(&found);
            is_covered |= !found.is_empty();
        }
        if is_covered { Cover::Covered } else { Cover::None }
    }

    fn names_in(&self, rivals: &[&Candidate], tokens: &TerminalSet, is_one_enough: bool) -> IdSet<RuleId> {
        let Facts { automata, sets, .. } = self.facts;
        let mut search =
            Search { coverage: self, tokens, found: IdSet::new(), begun: IdSet::new(), contexts: Vec::new() };
        for choice in rivals.iter().flat_map(|rival| &rival.choices) {
            let position = &automata.positions[choice.item.position];
            if !position.ends_goal() {
                search.found.insert_all(&self.named_within[position.rule]);
            }
            let can_end = match choice.way {
                Way::Edge(index) => search.begin_edge(&position.edges[index]),
                Way::End(_) => true,
            };
            search.contexts.push((choice.item.context, can_end));
        }
        let mut seen = HashSet::new();
        while let Some((context, has_ended)) = search.contexts.pop() {
            if is_one_enough && !search.found.is_empty() {
                break;
            }
            let context_of = &self.machine.contexts.0;
            if !seen.insert((context, has_ended)) {
                continue;
            }
            for &parent in &context_of[context].parents {
                let (outer, rest) = match parent {
                    Parent::Entry => continue,
                    Parent::Same(outer) => {
                        search.contexts.push((outer, has_ended));
                        continue;
                    }
                    Parent::Corner { context, rest } => (context, rest),
                    Parent::Caller { context, rest } => {
                        if !has_ended || !sets.next(rest, &context_of[context].lookahead).intersects(tokens) {
                            continue;
                        }
                        (context, rest)
                    }
                };
                search.found.insert_all(&self.named_within[automata.positions[rest].rule]);
                if has_ended {
                    search.begin(rest);
                }
                search.contexts.push((outer, has_ended && sets.nullable[rest]));
            }
        }
        search.found
    }
}

impl Search<'_> {
    /// Adds the rules that can be next on an edge. Returns whether its own rule can end without a token.
    fn begin_edge(&mut self, edge: &Edge) -> bool {
        let Facts { automata, sets, .. } = self.coverage.facts;
        let Some(start) = edge.label.rule().map(|rule| automata.of(rule).start) else { return false };
        self.found.insert_all(&self.coverage.named_within[automata.positions[start].rule]);
        self.begin(start);
        if sets.nullable[start] {
            self.begin(edge.target);
        }
        sets.nullable[start] && sets.nullable[edge.target]
    }

    /// Adds the rules that the tokens can begin at a position, and those that can be empty before them.
    fn begin(&mut self, position: PositionId) {
        let Facts { automata, sets, .. } = self.coverage.facts;
        let mut pending = vec![position];
        while let Some(position) = pending.pop() {
            if !self.begun.insert(position) {
                continue;
            }
            for (rule, rest) in automata.positions[position].calls() {
                let start = automata.of(rule).start;
                if sets.nullable[start] || sets.first[start].intersects(self.tokens) {
                    self.found.insert_all(&self.coverage.named_within[rule]);
                    pending.push(start);
                }
                if sets.nullable[start] {
                    pending.push(rest);
                }
            }
        }
    }
}
