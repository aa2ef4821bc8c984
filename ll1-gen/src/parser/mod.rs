//! From the rule automata to the parse table.
//!
//! For an LL(1) grammar this is the textbook table: one state for each position in a rule, and a
//! call for each rule that it names. Only where one token cannot choose does it take a *left-corner
//! step* (Rosenkrantz and Lewis, 1970): it parses what the choices share once, in one frame, and lets a
//! later token say which node that was. Left recursion and common prefixes are both that step.
//!
//! 1. [`explore`] finds the states, and in each the moves that FOLLOW cannot rule out.
//! 2. [`contexts`] works out what can really follow each rule at the place where it is used.
//! 3. [`settle`] applies guards, precedence and `%greedy`. What still overlaps is a conflict.
//! 4. [`table`] numbers what can be reached, and [`ways_out`] prepares it for recovery.
//!
//! If a conflict involves `_rules`, they are inlined and all of this is tried again: where such a rule ends
//! shows in no tree, so the parser need not know.

mod conflict;
mod contexts;
mod explore;
mod greedy;
mod loops;
mod machine;
mod settle;
mod table;
mod unused;
mod ways_out;

pub use conflict::{Conflict, Remedy};
pub use machine::Way;
pub use table::{ParseTable, Row};

use std::cell::Cell;

use machine::Choice;

use crate::automata::{self, Automata, Corners, Ending, GaveUp, Sets};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, LevelId, RuleId, TerminalSet};
use crate::support::IdSet;

/// Once failed attempts have taken this many steps, no more is inlined.
const RETRY_BUDGET: usize = 1_000_000;

pub enum Refusal {
    /// These are left, or the automata's clashes of fields.
    Conflicts(Box<Automata>, Vec<Conflict>),
    GaveUp(GaveUp),
    /// An error that needs no explaining has been reported.
    Reported,
}

pub fn build(
    grammar: &Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<(Automata, ParseTable), Refusal> {
    let (mut inlined, mut steps, mut earlier) = (IdSet::new(), 0, None);
    loop {
        let mut give_up = |why| earlier.take().unwrap_or(Refusal::GaveUp(why));
        let automata = Automata::new(grammar, &inlined).map_err(&mut give_up)?;
        let rules = Rules::new(grammar, &automata);
        let machine = explore::explore(&rules).map_err(&mut give_up)?;
        let settled = settle::settle(&rules, &machine).map_err(give_up)?;
        if settled.conflicts.is_empty() && automata.field_clashes.is_empty() {
            let mut table = ParseTable::new(&rules, &machine, &settled)
                .and_then(|table| loops::check(&rules, &settled.used, &table).map(|()| table))
                .map_err(|error| diagnostics.push(*error))
                .map_err(|()| Refusal::Reported)?;
            ways_out::put_first(grammar, &mut table, diagnostics);
            unused::warn(&rules, &settled.used, diagnostics);
            return Ok((automata, table));
        }
        let mut involved = Vec::new();
        for conflict in &settled.conflicts {
            conflict.add_involved(&rules, &mut involved);
        }
        let has_more =
            inlined.insert_all(&automata::inlinable(grammar).intersection(&involved.into_iter().collect()));
        let refusal = Refusal::Conflicts(Box::new(automata), settled.conflicts);
        if !has_more || steps > RETRY_BUDGET {
            return Err(refusal);
        }
        (steps, earlier) = (steps + machine.steps, Some(refusal));
    }
}

/// A grammar with all that the construction needs to know about it.
struct Rules<'g> {
    grammar: &'g Grammar,
    automata: &'g Automata,
    sets: Sets,
    corners: Corners,
    /// The steps that are left for seeing which of two moves continues a rule.
    budget: Cell<usize>,
}

impl<'g> Rules<'g> {
    fn new(grammar: &'g Grammar, automata: &'g Automata) -> Self {
        let sets = Sets::new(grammar, automata);
        let corners = Corners::new(automata, &sets);
        Self { grammar, automata, sets, corners, budget: Cell::new(greedy::BUDGET) }
    }

    fn spend(&self, steps: usize) {
        self.budget.set(self.budget.get().saturating_sub(steps));
    }

    /// The precedence of an ending, if it is an operator's or has a `%prec`.
    fn level(&self, rule: RuleId, ending: &Ending) -> Option<LevelId> {
        let has_prec = self.grammar.rules[rule].alternatives[ending.alternative?].precedence.is_some();
        ending.level.filter(|_| has_prec || self.corners.has_operators(rule))
    }

    /// The PREDICT set of a choice, if `follow` can come after its rule.
    fn predict(&self, choice: Choice, follow: &TerminalSet) -> TerminalSet {
        match choice.way {
            Way::Edge(index) => {
                let edge = &self.automata.positions[choice.item.position].edges[index];
                self.sets.predict(self.automata, edge, follow)
            }
            Way::End(_) => follow.clone(),
        }
    }
}
