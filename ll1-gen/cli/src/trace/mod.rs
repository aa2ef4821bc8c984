//! The steps of one parse, as data.
//!
//! A BNF grammar that is LL(1) as written gets the `classroom` machine of the textbooks. For any other,
//! `driver` watches the parser that ll1 really builds.

mod classroom;
pub mod derivation;
mod driver;
mod readings;
mod wording;

use std::ops::Range;

use ll1_gen::tooling::Compiled;
use ll1_gen::tooling::grammar::{KindId, RuleId, TerminalId};
use ll1_gen::tooling::textbook::{NonterminalId, Overview, ProductionId};
use ll1_rt::tables::{GuardId, RowId, Tables};
use ll1_rt::{ErrorKind, Errors, Parser};

use crate::load::Input;

/// How much of the top of the stack a step keeps.
const MAX_STACK: usize = 40;
/// How many of a state's places in the rules a step keeps.
const MAX_ITEMS: usize = 4;

/// All that a trace is made from.
pub struct Tracer<'a> {
    pub compiled: &'a Compiled,
    pub tables: &'a Tables<'a>,
    pub overview: &'a Overview,
    pub entry: usize,
    pub markers: Markers,
    /// Of the steps after so many, only the last is kept.
    pub max_steps: usize,
}

/// Whether the classroom machine puts a marker under each production that it predicts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Markers {
    Shown,
    Hidden,
}

pub struct Trace {
    /// The kind and span of each token. The last is the end of input.
    pub tokens: Vec<(u16, Range<usize>)>,
    pub steps: Vec<Snapshot>,
    /// The error that stopped the parse, if any.
    pub errors: Errors,
}

/// The machine as it stands, and what it does next.
pub struct Snapshot {
    /// Counts from 1, with the steps that were not kept.
    pub number: usize,
    /// The top of the stack, top first: symbols in the classroom, and else the rules that are open.
    pub stack: Vec<String>,
    /// The height of the whole stack.
    pub depth: usize,
    /// The index of the current token, where the remaining input begins.
    pub token: usize,
    /// The row of the table that is consulted, if one is. The column is the current token.
    pub row: Option<NonterminalId>,
    /// For the real driver, its row in the parse table.
    pub state: Option<RowId>,
    /// For the real driver, its places in the rules as written: `expr = expr • "+" expr`.
    pub items: Vec<String>,
    pub action: Action,
    /// Those that part at an [`Action::Fork`].
    pub readings: Vec<Reading>,
}

/// One way to go on from a fork.
pub struct Reading {
    /// What it does first: `build place`.
    pub action: String,
    /// Its places in the rules after that.
    pub items: Vec<String>,
}

/// `Predict` and `Match` grow the tree from the top. In the real driver, `Match` and `Close` grow it from below.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Predict(ProductionId),
    Match(TerminalId),
    /// Pops the end-of-production marker.
    End(ProductionId),
    Enter(RuleId),
    /// Builds a node over the last so many tokens and nodes that have no parent yet.
    Close {
        kind: KindId,
        children: usize,
    },
    /// Ends a production that builds no node.
    Pass,
    Leave(RuleId),
    /// Tests the guard with this index in the tables.
    Guard {
        guard: GuardId,
        holds: bool,
    },
    /// Readings part here. `taken` is the index of the one that the text bears out.
    Fork {
        taken: Option<u16>,
    },
    Accept,
    Fail(Failure),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Failure {
    EmptyCell,
    /// This terminal is on top of the stack, and the current token is another.
    Mismatch(TerminalId),
    InputLeftOver,
    /// The readings have used up their budget of steps.
    TooAmbiguous,
}

impl Tracer<'_> {
    pub fn trace(&self, input: &Input) -> Trace {
        let mut log = Log { steps: Vec::new(), count: 0, max_steps: self.max_steps };
        let parser = Parser::new(self.tables, self.entry);
        let tokens = input.tokens(parser);
        let outcome = if self.suits_classroom() {
            self.run_classroom(&tokens, &mut log);
            input.observe(parser, |_| {})
        } else {
            let mut watcher = driver::Watcher::new(self, input, &mut log, tokens.len() - 1);
            let outcome = input.observe(parser, |step| watcher.watch(step));
            if outcome
                .as_ref()
                .is_err_and(|errors| errors.iter().any(|it| it.kind == ErrorKind::TooAmbiguous))
            {
                watcher.give_up();
            }
            outcome
        };
        Trace { tokens, steps: log.steps, errors: outcome.err().unwrap_or_default() }
    }
}

struct Log {
    steps: Vec<Snapshot>,
    count: usize,
    max_steps: usize,
}

impl Log {
    /// Counts a step, and keeps it if there is room or it may be the last. `step` gets its number.
    fn record(&mut self, action: Action, step: impl FnOnce(usize) -> Snapshot) {
        self.count += 1;
        if self.count <= self.max_steps
            || matches!(
                action,
                Action::Accept | Action::Fail(_) | Action::Guard { .. } | Action::Fork { taken: None }
            )
        {
            self.steps.truncate(self.max_steps);
            self.steps.push(step(self.count));
        }
    }
}
