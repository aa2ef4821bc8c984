//! Runs a parse table one token at a time, following every fork, so that a search can branch at each token.

use std::collections::HashSet;

use ll1_grammar::grammar::{TerminalId, TerminalSet};
use ll1_grammar::support::{Id, Interner, define_id};
use ll1_rt::tables::{Action, RowId, SiteId};
use ll1_tables::automata::GuardId;
use ll1_tables::parser::Rehearsal;

define_id!(FrameId);

pub struct Simulator<'a> {
    built: &'a Rehearsal,
    frames: Interner<FrameId, (SiteId, Option<FrameId>)>,
    pub steps_left: usize,
}

/// One way to have read the tokens so far.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Reading {
    row: RowId,
    stack: Option<FrameId>,
    bets: Vec<Bet>,
}

/// A guard that the reading has taken to pass or to fail, and whose later tokens have not come yet.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Bet {
    guard: GuardId,
    matched: usize,
    passes: bool,
}

impl<'a> Simulator<'a> {
    pub fn new(built: &'a Rehearsal) -> Self {
        Self { built, frames: Interner::default(), steps_left: 0 }
    }

    pub fn start(&mut self, entry: usize) -> Vec<Reading> {
        let site = self.built.table.entries[entry];
        let stack = Some(self.frames.intern((site, None)));
        vec![Reading { row: self.built.table.sites[site.index()].entry, stack, bets: Vec::new() }]
    }

    /// All that can come next, and perhaps more.
    pub fn next_tokens(&self, readings: &[Reading]) -> TerminalSet {
        let mut tokens = TerminalSet::new();
        for reading in readings {
            for (on, _) in &self.built.table.row(reading.row).arms {
                tokens.insert_all(on);
            }
        }
        tokens
    }

    /// The readings that take a token, or that accept at the end of input. `None` if the steps run out.
    pub fn step(&mut self, readings: &[Reading], token: TerminalId) -> Option<Vec<Reading>> {
        let table = &self.built.table;
        let (mut pending, mut seen, mut taken) = (readings.to_vec(), HashSet::new(), Vec::new());
        while let Some(mut reading) = pending.pop() {
            self.steps_left = self.steps_left.checked_sub(1)?;
            let Some(action) = table.action(reading.row, token) else { continue };
            match action {
                Action::Shift(next) if token == TerminalId::END => reading.row = next,
                Action::Close(.., next) | Action::Goto(next) => reading.row = next,
                Action::Shift(next) => {
                    taken.extend(self.settle_bets(Reading { row: next, ..reading }, token));
                    continue;
                }
                Action::Accept => {
                    taken.extend(self.settle_bets(reading, token));
                    continue;
                }
                Action::Call(site) => {
                    reading.stack = Some(self.frames.intern((site, reading.stack)));
                    reading.row = table.sites[site.index()].entry;
                }
                Action::Return(exit) => {
                    let (site, below) = self.frames[reading.stack?];
                    (reading.row, reading.stack) = (table.exits_of(site)[exit.index()].resume, below);
                }
                Action::Guard { guard, pass, fail } => {
                    let bet = |passes| Bet { guard: GuardId::new(guard.index()), matched: 0, passes };
                    let with = |row, passes| Reading {
                        row,
                        bets: [&reading.bets[..], &[bet(passes)]].concat(),
                        ..reading
                    };
                    pending.push(with(pass, true));
                    pending.extend(fail.map(|fail| with(fail, false)));
                    continue;
                }
                Action::Fork { first, choices } => {
                    if seen.insert(reading.clone()) {
                        for choice in 0..choices {
                            pending.push(Reading { row: first.choice(choice), ..reading.clone() });
                        }
                    }
                    continue;
                }
                Action::Missing(..) => continue,
            }
            pending.push(reading);
        }
        taken.sort_unstable();
        taken.dedup();
        Some(taken)
    }

    /// The reading after a token, unless that loses it a bet.
    fn settle_bets(&self, reading: Reading, token: TerminalId) -> Option<Reading> {
        let mut bets = Vec::new();
        for bet in reading.bets {
            let rest = &self.built.automata.guards[bet.guard].0[bet.matched..];
            let known = if token == TerminalId::END { rest.len() } else { 1 };
            let fits = rest[..known].iter().all(|tokens| tokens.contains(token));
            if fits && known < rest.len() {
                bets.push(Bet { matched: bet.matched + 1, ..bet });
            } else if fits != bet.passes {
                return None;
            }
        }
        Some(Reading { bets, ..reading })
    }
}
