//! From the rule automata to the parse table.
//!
//! For an LL(1) grammar it makes the textbook's predictions: one state for each position in a rule and one to
//! return, and a call for each rule that it names. Only where one token cannot choose does it take a *left-corner
//! step* (Rosenkrantz and Lewis, 1970): it parses what the choices share once, in one frame, and lets a
//! later token say which node that was. Left recursion and common prefixes are both that step.
//!
//! 1. [`explore`] finds the states, and in each the moves that FOLLOW cannot rule out. It has a worked example.
//! 2. [`contexts`] works out what can really follow each rule at the place where it is used.
//! 3. [`settle`] applies guards, precedence and `%greedy`. What still overlaps is a conflict, and becomes a fork if
//!    `%lookahead` [covers](coverage) it.
//! 4. [`table`] numbers what can be reached, and [`ways_out`] prepares it for recovery.
//!
//! If a conflict involves `_rules`, they are inlined and all of this is tried again: where such a rule ends
//! shows in no tree, so the parser need not know.

mod conflict;
mod contexts;
mod coverage;
mod explore;
mod facts;
mod greedy;
mod loops;
mod machine;
mod operator_levels;
mod precedence;
mod settle;
mod table;
mod unused;
mod ways_out;

pub use conflict::{Conflict, Remedy};
pub use machine::Way;
pub use settle::Overruling;
pub use table::{ParseTable, Row};

use ll1_grammar::diagnostic::Diagnostic;
use ll1_grammar::grammar::{Grammar, RuleId};
use ll1_grammar::support::IdSet;

use self::explore::Strategy;
use self::facts::Facts;
use self::machine::Machine;
use self::settle::{Leftovers, Settled};
use crate::automata::{self, Automata, GaveUp};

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
    let attempt = construct(grammar, Leftovers::Refuse).map_err(Refusal::GaveUp)?;
    if !attempt.is_sound() {
        return Err(Refusal::Conflicts(Box::new(attempt.automata), attempt.settled.conflicts));
    }
    let Attempt { automata, machine, mut settled, .. } = attempt;
    let facts = Facts::new(grammar, &automata);
    let mut table = checked_table(&facts, &machine, &settled, diagnostics).ok_or(Refusal::Reported)?;
    ways_out::put_first(grammar, &mut table, diagnostics);
    unused::warn(&facts, &settled.used, &table, diagnostics);
    operator_levels::warn(&facts, &settled.used, diagnostics);
    table.covered = std::mem::take(&mut settled.covered);
    Ok((automata, table))
}

/// The table that a grammar would have if `%lookahead` covered all its conflicts.
pub struct Rehearsal {
    pub automata: Automata,
    pub table: ParseTable,
    /// Those that nothing covers, without their remedies.
    pub conflicts: Vec<Conflict>,
    /// About how much work it took.
    pub steps: usize,
}

/// Builds a grammar in spite of its conflicts, so that a fix for one can be tried while others remain.
pub fn rehearse(grammar: &Grammar, errors: &mut Vec<Diagnostic>) -> Option<Rehearsal> {
    let Attempt { automata, machine, settled, steps, .. } = construct(grammar, Leftovers::Fork).ok()?;
    let mut table = checked_table(&Facts::new(grammar, &automata), &machine, &settled, errors)?;
    ways_out::put_first(grammar, &mut table, &mut Vec::new());
    Some(Rehearsal { automata, table, conflicts: settled.conflicts, steps })
}

fn construct(grammar: &Grammar, leftovers: Leftovers) -> Result<Attempt, GaveUp> {
    let may_fork = grammar.lookahead.everywhere.is_some() || !grammar.lookahead.rules.is_empty();
    match best_attempt(grammar, Strategy::PutOff, leftovers) {
        Err(_) if may_fork => best_attempt(grammar, Strategy::ForkEarly, leftovers)
            .map(|attempt| Attempt { steps: attempt.steps + explore::BUDGET, ..attempt }),
        attempt => attempt,
    }
}

/// The construction, with some `_rules` inlined.
struct Attempt {
    automata: Automata,
    machine: Machine,
    settled: Settled,
    /// The rules that its conflicts involve, whether they are covered or not.
    involved: IdSet<RuleId>,
    /// Its work, or that of all attempts once it is the best.
    steps: usize,
}

impl Attempt {
    fn new(
        grammar: &Grammar,
        inlined: &IdSet<RuleId>,
        strategy: Strategy,
        leftovers: Leftovers,
    ) -> Result<Self, GaveUp> {
        let automata = Automata::new(grammar, inlined)?;
        let facts = Facts::new(grammar, &automata);
        let machine = explore::explore(&facts, strategy)?;
        let settled = settle::settle(&facts, &machine, leftovers)?;
        let mut involved = Vec::new();
        for conflict in settled.conflicts.iter().chain(&settled.covered) {
            conflict.add_involved(&facts, &mut involved);
        }
        Ok(Self {
            automata,
            steps: machine.steps,
            machine,
            settled,
            involved: involved.into_iter().collect(),
        })
    }

    fn is_sound(&self) -> bool {
        self.settled.conflicts.is_empty() && self.automata.field_clashes.is_empty()
    }
}

/// Inlines more and more, and returns the last attempt that is sound, or else the last that ended.
fn best_attempt(grammar: &Grammar, strategy: Strategy, leftovers: Leftovers) -> Result<Attempt, GaveUp> {
    let mut inlined = IdSet::new();
    let mut best = Attempt::new(grammar, &inlined, strategy, leftovers)?;
    let (mut involved, mut steps, mut last_steps) = (best.involved.clone(), 0, best.machine.steps);
    while steps <= RETRY_BUDGET && inlined.insert_all(&automata::inlinable(grammar).intersection(&involved)) {
        let Ok(attempt) = Attempt::new(grammar, &inlined, strategy, leftovers) else { break };
        (involved, steps, last_steps) = (attempt.involved.clone(), steps + last_steps, attempt.machine.steps);
        if attempt.is_sound() || !best.is_sound() {
            best = attempt;
        }
    }
    Ok(Attempt { steps: steps + last_steps, ..best })
}

/// Returns `None` if it has reported an error.
fn checked_table(
    facts: &Facts,
    machine: &Machine,
    settled: &Settled,
    errors: &mut Vec<Diagnostic>,
) -> Option<ParseTable> {
    let error = match ParseTable::new(facts, machine, settled) {
        Ok(table) => match loops::check(facts, &settled.used, &table) {
            Ok(()) => return Some(table),
            Err(error) => error,
        },
        Err(error) => error,
    };
    errors.push(*error);
    None
}
