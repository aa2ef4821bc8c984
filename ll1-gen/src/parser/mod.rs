//! From the rule automata to the parse table.
//!
//! For an LL(1) grammar this is the textbook table: one state for each position in a rule, and a
//! call for each rule that it names. Only where one token cannot choose does it take a *left-corner
//! step* (Rosenkrantz and Lewis, 1970): it parses what the choices share once, in one frame, and lets a
//! later token say which node that was. Left recursion and common prefixes are both that step.
//!
//! 1. [`explore`] finds the states, and in each the moves that FOLLOW cannot rule out.
//! 2. [`Contexts`] works out what can really follow each rule at the place where it is used.
//! 3. [`settle`] applies guards, precedence and `%greedy`. What still overlaps is a conflict.
//! 4. [`table`] numbers what can be reached.

mod contexts;
mod explore;
mod greedy;
mod loops;
mod machine;
mod settle;
mod table;
mod unused;

pub use contexts::{Context, ContextId, Contexts, Parent};
pub use machine::{Arrival, Choice, Machine, StateId, Way};
pub use settle::Conflict;
pub use table::{ParseTable, Row};

use crate::automata::{Automata, Corners, Ending, GaveUp, Sets};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, LevelId, RuleId, TerminalSet};

/// A grammar with all that the construction needs to know about it.
pub struct Rules<'g> {
    pub grammar: &'g Grammar,
    pub automata: &'g Automata,
    pub sets: Sets,
    pub corners: Corners,
}

impl<'g> Rules<'g> {
    pub fn new(grammar: &'g Grammar, automata: &'g Automata) -> Self {
        let sets = Sets::new(grammar, automata);
        let corners = Corners::new(automata, &sets);
        Self { grammar, automata, sets, corners }
    }

    /// The precedence of an ending, if it is an operator's or has a `%prec`.
    pub fn level(&self, rule: RuleId, ending: &Ending) -> Option<LevelId> {
        let has_prec = self.grammar.rules[rule].alternatives[ending.alternative?].precedence.is_some();
        ending.level.filter(|_| has_prec || self.corners.has_operators(rule))
    }

    /// The PREDICT set of a choice, if `follow` can come after its rule.
    pub fn predict(&self, choice: Choice, follow: &TerminalSet) -> TerminalSet {
        match choice.way {
            Way::Edge(index) => {
                let edge = &self.automata.positions[choice.item.position].edges[index];
                self.sets.predict(self.automata, edge, follow)
            }
            Way::End(_) => follow.clone(),
        }
    }
}

pub enum Refusal {
    Conflicts(Box<Machine>, Vec<Conflict>),
    GaveUp(GaveUp),
    /// An error that needs no explaining has been reported.
    Reported,
}

pub fn build(rules: &Rules, diagnostics: &mut Vec<Diagnostic>) -> Result<ParseTable, Refusal> {
    let mut machine = explore::explore(rules).map_err(Refusal::GaveUp)?;
    machine.contexts.find_lookaheads(&rules.sets);
    let settled = settle::settle(rules, &machine);
    if !settled.conflicts.is_empty() || !rules.automata.field_clashes.is_empty() {
        return Err(Refusal::Conflicts(Box::new(machine), settled.conflicts));
    }
    let table = ParseTable::new(rules, &machine, &settled);
    match table.and_then(|table| loops::check(rules, &table).map(|()| table)) {
        Ok(table) => {
            unused::warn(rules, &settled.used, diagnostics);
            Ok(table)
        }
        Err(error) => {
            diagnostics.push(*error);
            Err(Refusal::Reported)
        }
    }
}
