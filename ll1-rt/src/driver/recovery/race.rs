//! Finds which of the confirmed repairs parses furthest.

use super::{Search, Trial};
use crate::input::Order;
use crate::scout::Front;

/// How many tokens the last lap of a race has, and so about half of all.
const HORIZON: usize = 2048;
/// A leader that has come as far as a lap of so many tokens is not to blame for an error within the current rule.
const FAR: usize = 256;
/// Rivals keep up with the leader in short laps, and in longer ones while they read no more tokens together than this.
/// Later they run only if it fails.
const SHORT_LAP: usize = 64;
const CLOSE_RACE: usize = 1024;
/// A rival is compared with so many others at most.
const MOST_COMPARED: usize = 16;

impl Search<'_, '_, '_> {
    /// The smallest trial leads, in ever longer laps, until it has no rival left or fails. A rival that comes to the
    /// same configuration drops out, so most races are soon over.
    pub(super) fn race(&mut self) -> Option<Front> {
        let mut best: Option<(Order, Trial)> = None;
        while !self.trials.is_empty() {
            let mut leader = self.trials.remove(0);
            let has_failed = self.lead(&mut leader, best.map(|(reach, _)| reach));
            let reach = self.scout.place(leader.front).order;
            if best.is_none_or(|(furthest, _)| reach > furthest) {
                best = Some((reach, leader));
            }
            if !has_failed {
                break;
            }
        }
        let (_, winner) = best?;
        self.winning_recipe = winner.recipe;
        Some(winner.repaired)
    }

    /// Returns whether the leader has failed where a rival might not. `to_beat` is where the best of those before it did.
    fn lead(&mut self, leader: &mut Trial, to_beat: Option<Order>) -> bool {
        let mut lap = 1;
        while lap <= HORIZON && !leader.front.is_accepted() && self.can_afford() {
            if self.trials.is_empty() && Some(self.scout.place(leader.front).order) > to_beat {
                break;
            }
            self.spent += lap as u64;
            let outcome = self.scout.advance(leader.front, lap);
            leader.front = outcome.unwrap_or_else(|stuck| stuck);
            if outcome.is_err() {
                return lap < FAR || !self.scout.fails_in_place(leader.front);
            }
            if lap <= SHORT_LAP || 2 * lap * self.trials.len() <= CLOSE_RACE {
                self.spent += (lap * self.trials.len()) as u64;
                self.keep_up_with(leader.front);
            }
            lap *= 2;
        }
        false
    }

    /// Drops the rivals that fail on the way, or that come to the same configuration as a smaller trial.
    fn keep_up_with(&mut self, leader: Front) {
        let (goal, mut kept) = (self.scout.place(leader).order, 0);
        for index in 0..self.trials.len() {
            let Ok(front) = self.scout.advance_to(self.trials[index].front, goal) else { continue };
            let mut smaller =
                self.trials[..kept].iter().take(MOST_COMPARED).map(|it| it.front).chain([leader]);
            if !smaller.any(|other| self.scout.are_alike(front, other)) {
                self.trials[kept] = Trial { front, ..self.trials[index] };
                kept += 1;
            }
        }
        self.trials.truncate(kept);
    }
}
