//! Finishes a parse that has come to some spot, shortest texts first (A*).
//!
//! What lies below the frame is left open until the frame returns. Then each of its callers is tried, and the text grows
//! at the front.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use ll1_grammar::grammar::{TerminalId, TerminalSet};
use ll1_grammar::support::{Id, IdVec};
use ll1_rt::tables::{Action, ExitId, SiteId};
use ll1_tables::parser::ParseTable;

use super::reach::{ArrivalId, Reach, RunId};
use super::steps::{Advance, Spot, Stepper};
use crate::losses::Sentence;
use crate::losses::trial::Lost;

/// How often the estimates are improved at most. Poor ones cost only steps.
const ROUNDS: usize = 32;
/// The most frames that a trail opens.
const MOST_FRAMES: usize = 100;

pub struct Trails<'a> {
    pub stepper: Stepper<'a>,
    pub reach: &'a Reach,
    /// For each row, how many tokens it takes at least to leave the frame.
    to_exit: Vec<u32>,
    /// For each run, how many there are at least before and after it.
    around: IdVec<RunId, u32>,
}

/// A parse under way.
#[derive(Clone)]
pub struct Trail {
    pub spot: Spot,
    /// What the next token may be.
    pub tokens: TerminalSet,
    /// The arrival that it began at, and then the calls that turned out to lead there.
    start: ArrivalId,
    callers: Vec<(ArrivalId, SiteId)>,
    /// The calls that are open inside the outermost of those.
    frames: Vec<SiteId>,
    consumed: Vec<TerminalId>,
}

impl Trail {
    pub fn new(start: ArrivalId, spot: Spot, tokens: TerminalSet) -> Self {
        Self { spot, tokens, start, callers: Vec::new(), frames: Vec::new(), consumed: Vec::new() }
    }

    /// The same, which has not moved yet, inside the calls that another trail from its start has found.
    pub fn within(self, other: Self) -> Self {
        let frames = other.callers.iter().rev().map(|&(_, site)| site).collect();
        Self { callers: other.callers, frames, ..self }
    }

    /// Its text so far, and where in that it began.
    fn sentence(&self, reach: &Reach) -> Option<(Sentence, usize)> {
        let mut tokens = Vec::new();
        for &(call, _) in self.callers.iter().rev() {
            reach.add_text(call, &mut tokens);
        }
        reach.add_text(self.start, &mut tokens);
        let start = tokens.len();
        tokens.extend(&self.consumed);
        Some((Sentence::new(reach.run_of(self.outermost()).index(), tokens)?, start))
    }

    fn outermost(&self) -> ArrivalId {
        self.callers.last().map_or(self.start, |&(call, _)| call)
    }
}

impl<'a> Trails<'a> {
    pub fn new(stepper: Stepper<'a>, reach: &'a Reach) -> Self {
        let to_exit = distances_to_exit(stepper.table);
        let mut around: IdVec<RunId, _> =
            reach.runs.iter().map(|run| if run.callers.is_empty() { 0 } else { u32::MAX }).collect();
        for _ in 0..ROUNDS {
            let before = around.clone();
            for (id, run) in reach.runs.entries() {
                for &(call, site) in &run.callers {
                    let after = after_call(stepper.table, &to_exit, site);
                    around[id] = around[id].min(sum(&[
                        around[reach.run_of(call)],
                        reach.arrivals[call].length,
                        after,
                    ]));
                }
            }
            if around == before {
                break;
            }
        }
        Self { stepper, reach, to_exit, around }
    }

    /// How many tokens a sentence that finishes the trail has at least.
    pub fn estimate(&self, trail: &Trail) -> u32 {
        let around = self.around[self.reach.run_of(trail.outermost())];
        let length = |arrival| self.reach.arrivals[arrival].length;
        let mut estimate = sum(&[
            length(trail.start),
            trail.consumed.len() as u32,
            self.to_exit[trail.spot.row.index()],
            around,
        ]);
        for &(call, _) in &trail.callers {
            estimate = estimate.saturating_add(length(call));
        }
        for &site in &trail.frames {
            estimate = estimate.saturating_add(after_call(self.stepper.table, &self.to_exit, site));
        }
        estimate
    }

    /// The trail once it has consumed a token.
    pub fn past_token(&mut self, trail: Trail, budget: &mut usize) -> Option<Trail> {
        self.search(trail, 1, budget, &mut |trail, _| !trail.consumed.is_empty())
    }

    /// Shows `choose` sentences that finish a trail, and where in them it began, until it likes one. They differ in the
    /// first `varied` tokens from there.
    pub fn finish(
        &mut self,
        trail: Trail,
        varied: usize,
        budget: &mut usize,
        choose: &dyn Fn(Sentence, usize) -> Option<Lost>,
    ) -> Option<Lost> {
        let (reach, mut chosen) = (self.reach, None);
        self.search(trail, varied, budget, &mut |trail, is_accepted| {
            if is_accepted {
                chosen = trail.sentence(reach).and_then(|(sentence, start)| choose(sentence, start));
            }
            chosen.is_some()
        });
        chosen
    }

    /// The first trail that `is_wanted`, which is told whether the parser accepts there. With `dyn` it is compiled once.
    fn search(
        &mut self,
        start: Trail,
        varied: usize,
        budget: &mut usize,
        is_wanted: &mut dyn FnMut(&Trail, bool) -> bool,
    ) -> Option<Trail> {
        // Of equals, the one that has consumed most goes first, and then the latest.
        let mut queue = BinaryHeap::new();
        queue.push((Reverse(self.estimate(&start)), 0, 0));
        let (mut trails, mut seen) = (vec![start], HashSet::new());
        while let Some((Reverse(estimate), _, index)) = queue.pop() {
            if *budget == 0 || estimate as usize > Sentence::LONGEST {
                break;
            }
            let trail = trails[index].clone();
            let beginning = trail.consumed[..varied.min(trail.consumed.len())].to_vec();
            let run = self.reach.run_of(trail.outermost());
            if !seen.insert((trail.spot, trail.tokens.clone(), trail.frames.clone(), run, beginning)) {
                continue;
            }
            let steps = self.stepper.steps(trail.spot, &trail.tokens);
            if is_wanted(&trail, steps.iter().any(|(_, step)| matches!(step, Advance::Accept))) {
                return Some(trail);
            }
            for (on, step) in steps {
                for next in self.after(&trail, on, step) {
                    *budget = budget.saturating_sub(1);
                    queue.push((Reverse(self.estimate(&next)), next.consumed.len(), trails.len()));
                    trails.push(next);
                }
            }
        }
        None
    }

    fn after(&self, trail: &Trail, on: TerminalSet, step: Advance) -> Vec<Trail> {
        let mut next = Trail { tokens: on, ..trail.clone() };
        match step {
            Advance::Stay(spot) => next.spot = spot,
            Advance::Shift(spot, tokens) => {
                next.consumed.extend(next.tokens.iter().next());
                (next.spot, next.tokens) = (spot, tokens);
            }
            Advance::Call(site) if next.frames.len() < MOST_FRAMES => {
                next.spot.row = self.stepper.table.sites[site.index()].entry;
                next.frames.push(site);
            }
            Advance::Return(exit) => match next.frames.pop() {
                Some(site) => next.spot.row = self.stepper.table.exits_of(site)[exit.index()].resume,
                None => return self.in_each_caller(&next, exit),
            },
            Advance::Call(_) | Advance::Accept => return Vec::new(),
        }
        vec![next]
    }

    fn in_each_caller(&self, trail: &Trail, exit: ExitId) -> Vec<Trail> {
        let (table, mut sites, mut trails) = (self.stepper.table, HashSet::new(), Vec::new());
        for &(call, site) in &self.reach.runs[self.reach.run_of(trail.outermost())].callers {
            let row = table.exits_of(site)[exit.index()].resume;
            if table.row(row).arms.iter().any(|(on, _)| on.intersects(&trail.tokens))
                && sites.insert((site, self.reach.run_of(call)))
            {
                let mut next = Trail { spot: Spot { row, ..trail.spot }, ..trail.clone() };
                next.callers.push((call, site));
                trails.push(next);
            }
        }
        trails
    }
}

fn distances_to_exit(table: &ParseTable) -> Vec<u32> {
    let mut distances = vec![u32::MAX; table.rows.len()];
    for _ in 0..ROUNDS {
        let before = distances.clone();
        for (index, row) in table.rows.iter().enumerate().rev() {
            let lengths = row.arms_with_tokens().iter().map(|&(_, action)| match action {
                Action::Shift(next) => sum(&[1, distances[next.index()]]),
                Action::Close(.., next) | Action::Goto(next) | Action::Missing(_, next) => {
                    distances[next.index()]
                }
                Action::Guard { pass, fail, .. } => {
                    distances[pass.index()].min(distances[fail.unwrap_or(pass).index()])
                }
                Action::Fork { first, choices } => {
                    (0..choices).map(|it| distances[first.choice(it).index()]).fold(u32::MAX, u32::min)
                }
                Action::Call(site) => sum(&[
                    distances[table.sites[site.index()].entry.index()],
                    after_call(table, &distances, site),
                ]),
                Action::Return(_) | Action::Accept => 0,
            });
            distances[index] = lengths.fold(u32::MAX, u32::min);
        }
        if distances == before {
            break;
        }
    }
    distances
}

fn after_call(table: &ParseTable, to_exit: &[u32], site: SiteId) -> u32 {
    table.exits_of(site).iter().map(|exit| to_exit[exit.resume.index()]).fold(u32::MAX, u32::min)
}

fn sum(lengths: &[u32]) -> u32 {
    lengths.iter().fold(0, |sum, &length| sum.saturating_add(length))
}
