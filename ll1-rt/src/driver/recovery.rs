//! Choosing how to go on after an error.
//!
//! The candidates are every edit of one token at or shortly before the error, and every point of the
//! completion at which the input can resume. Those that the next tokens confirm then race through the
//! input, and of those that get furthest the smallest wins. If there are none, tokens are skipped until
//! there is one. The end of input always fits somewhere, so each recovery moves past its error.

use alloc::vec;
use alloc::vec::Vec;

use super::diagnosis::Failure;
use super::lookahead::{Edit, Lookahead, Queue};
use super::probe::Probe;
use super::stack::Stack;
use crate::tables::{END, TokenRole};

/// How many tokens before the error an edit may be.
pub const REACH_BACK: usize = 8;
/// How many tokens must parse after a repair and after the error.
const CONFIRMATION: usize = 2;
/// How many tokens a race may last.
const HORIZON: usize = 4096;
/// How many steps of the completion are searched for a place to resume.
const WINDOW: usize = 256;
/// How many places to resume are tried once the [`Budget`] is spent.
const NEAREST_POINTS: usize = 4;

/// Positions are indices into the queue.
#[derive(Clone, Copy)]
pub enum Repair {
    Edit(Edit),
    /// Skips tokens, and then supplies so many missing things; at the end of input, as many as it takes.
    Complete {
        at: usize,
        skipped: usize,
        missing: usize,
    },
}

/// The steps that searches have taken. They may take a fixed number, and a few more for each token. Beyond
/// that they try only the cheapest repairs, so an input full of errors costs little more than any other.
#[derive(Default)]
pub struct Budget {
    spent: u64,
}

impl Budget {
    const INITIAL: u64 = 1 << 21;
    const PER_TOKEN: u64 = 16;
}

pub fn search(
    stack: &mut Stack<'_>,
    queue: &mut Queue<'_>,
    failure: &Failure,
    budget: &mut Budget,
) -> Repair {
    stack.steps = budget.spent;
    let points = vec![failure.trail[failure.stuck].clone()];
    let repair = Search { stack, queue, failure, points, window: WINDOW, trials: Vec::new() }.run();
    budget.spent = stack.steps;
    repair
}

struct Search<'a, 'b, 'c> {
    stack: &'a mut Stack<'b>,
    queue: &'a mut Queue<'c>,
    failure: &'a Failure,
    /// The parser after none, one, two… missing things, as far as anyone has asked.
    points: Vec<Probe>,
    /// The steps left for finding more points.
    window: usize,
    /// The confirmed candidates.
    trials: Vec<Trial>,
}

struct Trial {
    repair: Repair,
    probe: Probe,
    /// The index of the first token that it has not read, or [`Trial::ACCEPTED`].
    reach: usize,
}

impl Search<'_, '_, '_> {
    fn run(mut self) -> Repair {
        let Failure { stuck, culprit, .. } = *self.failure;
        for skipped in 0.. {
            self.queue.fill(culprit + skipped + 2 + CONFIRMATION + self.stack.peeked);
            self.try_completions(skipped);
            let is_at_end = self.queue.get(stuck + skipped).kind == END;
            if skipped == 0 && !is_at_end && self.can_afford(0) {
                self.try_completions(1);
                self.try_edits();
            }
            if self.trials.is_empty() && is_at_end {
                return Repair::Complete { at: stuck, skipped, missing: usize::MAX };
            }
            if !self.trials.is_empty() {
                break;
            }
        }
        self.race()
    }

    fn can_afford(&self, tokens_ahead: usize) -> bool {
        self.stack.steps < Budget::INITIAL + Budget::PER_TOKEN * (self.queue.discarded + tokens_ahead) as u64
    }

    fn try_edits(&mut self) {
        let (tables, culprit) = (self.stack.tables, self.failure.culprit);
        // An input that merely stops short is right as far as it goes.
        let is_cut_short = self.queue.get(culprit).kind == END;
        let earliest = if is_cut_short { culprit } else { culprit.saturating_sub(REACH_BACK) };
        for at in (earliest..=culprit).rev() {
            if !is_cut_short {
                self.try_edit(Edit { at, deleted: 1, inserted: None });
            }
            for kind in END + 1..tables.invalid_token() {
                if tables.tokens[usize::from(kind)].role != TokenRole::Trivia {
                    self.try_edit(Edit { at, deleted: 0, inserted: Some(kind) });
                    if !is_cut_short {
                        self.try_edit(Edit { at, deleted: 1, inserted: Some(kind) });
                    }
                }
            }
        }
    }

    fn try_edit(&mut self, edit: Edit) {
        let unaffected = edit.at.saturating_sub(self.stack.peeked);
        let affected = unaffected..edit.at + usize::from(edit.inserted.is_some());
        let mut probe = self.failure.trail[unaffected].clone();
        if probe.read_all(self.stack, &mut Lookahead::edited(self.queue, edit), affected).is_ok() {
            self.confirm(Trial { repair: Repair::Edit(edit), probe, reach: edit.at + edit.deleted });
        }
    }

    fn try_completions(&mut self, skipped: usize) {
        let at = self.failure.stuck;
        let is_thorough = self.can_afford(skipped);
        for missing in usize::from(skipped == 0)..if is_thorough { usize::MAX } else { NEAREST_POINTS } {
            let Some(probe) = self.point(missing) else { return };
            self.confirm(Trial {
                repair: Repair::Complete { at, skipped, missing },
                probe,
                reach: at + skipped,
            });
            if !is_thorough && !self.trials.is_empty() {
                return;
            }
        }
    }

    fn point(&mut self, missing: usize) -> Option<Probe> {
        if missing == self.points.len() {
            let mut next = self.points[missing - 1].clone();
            if next.complete_one(self.stack, &mut self.window).is_none() {
                self.window = 0;
                return None;
            }
            self.points.push(next);
        }
        Some(self.points[missing].clone())
    }

    /// Keeps a trial if it parses on. Stopping at invalid text is no fault: that is an error of its own.
    fn confirm(&mut self, mut trial: Trial) {
        let culprit = self.failure.culprit;
        let goal = trial.reach.max(culprit) + CONFIRMATION;
        trial.run(self.stack, self.queue, goal);
        if trial.reach >= goal
            || (trial.reach > culprit
                && self.queue.get(trial.reach).kind == self.stack.tables.invalid_token())
        {
            self.trials.push(trial);
        }
    }

    /// Runs the trials side by side in ever longer laps. Of two that have come to the same configuration
    /// the larger drops out, so most races are soon over.
    fn race(mut self) -> Repair {
        let culprit = self.failure.culprit;
        let mut trials = core::mem::take(&mut self.trials);
        let running = trials.iter().map(|trial| trial.reach).filter(|&reach| reach != Trial::ACCEPTED);
        let start = running.max().unwrap_or(culprit);
        let mut lap = 1;
        while trials.len() > 1 && lap <= HORIZON && self.can_afford(lap) {
            let goal = start + lap;
            self.queue.fill(goal + self.stack.peeked);
            trials.iter_mut().for_each(|trial| trial.run(self.stack, self.queue, goal));
            if trials.iter().all(|trial| trial.reach != goal) {
                break;
            }
            for trial in core::mem::take(&mut trials).into_iter().filter(|trial| trial.reach >= goal) {
                match trials.iter_mut().find(|rival| rival.probe == trial.probe) {
                    Some(rival) if trial.rank(culprit) < rival.rank(culprit) => *rival = trial,
                    Some(_) => {}
                    None => trials.push(trial),
                }
            }
            lap *= 2;
        }
        let winner = (0..trials.len()).min_by_key(|&index| trials[index].rank(culprit)).unwrap_or(0);
        trials[winner].repair
    }
}

impl Trial {
    const ACCEPTED: usize = usize::MAX;

    fn run(&mut self, stack: &mut Stack<'_>, queue: &Queue<'_>, goal: usize) {
        if self.reach < goal {
            self.reach = match self.probe.read_all(stack, &mut Lookahead::new(queue), self.reach..goal) {
                Err(stuck) => stuck,
                Ok(()) if queue.get(goal - 1).kind == END => Self::ACCEPTED,
                Ok(()) => goal,
            };
        }
    }

    /// Lower is better: it gets far; it is small and near the error; it keeps the user's tokens; and it leaves
    /// a rule missing, not one token of it.
    fn rank(&self, culprit: usize) -> [usize; 4] {
        let (deleted, added, distance, guesses) = match self.repair {
            Repair::Complete { skipped, missing, .. } => (skipped, missing, 0, 0),
            Repair::Edit(edit) => (edit.deleted, usize::from(edit.inserted.is_some()), culprit - edit.at, 1),
        };
        [Self::ACCEPTED - self.reach, deleted + added + distance, deleted, guesses]
    }
}
