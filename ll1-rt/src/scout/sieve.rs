//! Sifts the repairs that make up a token at one place. Nearly all are of no use, and this finds out at a fraction of the
//! cost of making them.

use alloc::vec::Vec;

use super::glide::Glide;
use super::round::{Reading, Stride};
use super::{Front, Scout};
use crate::input::{Next, Order, Place};

/// A reading is compared with so many of the last.
const MOST_COMPARED: usize = 8;

pub struct Sieve {
    /// Where reading goes on if the token is inserted, and if it replaces one.
    rests: [Rest; 2],
    /// Where the earlier kinds have led, unless they changed how the rest is lexed.
    seen: Vec<Reading>,
}

/// A repair has to read so many tokens beyond this place.
#[derive(Clone, Copy)]
pub struct Confirmation {
    pub place: Order,
    pub tokens: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Prospect {
    /// It plainly fails, or does just what an earlier one does.
    Useless,
    Open,
}

/// The text after a repair. It is read once for all of them, and only as far as one gets.
struct Rest {
    start: Place,
    goal: Confirmation,
    /// Those of the tokens up to `end`.
    kinds: Vec<u16>,
    end: Place,
    /// How many of them are beyond the goal's place.
    beyond: usize,
}

impl Sieve {
    pub fn new(rests: [Place; 2], goal: Confirmation) -> Self {
        Self { rests: rests.map(|start| Rest::new(start, goal)), seen: Vec::new() }
    }

    /// The prospect for each of the rests. `None` if the token cannot come next. The front must always be the same.
    #[inline]
    pub fn sift(&mut self, scout: &mut Scout<'_, '_>, front: Front, kind: u16) -> Option<[Prospect; 2]> {
        if let Front::Alone(reading, _) = front {
            let runner = &mut scout.memory.runner;
            let level = runner.level();
            match runner.stride(scout.tables, scout.frames, reading, kind) {
                Stride::Took(next) => return Some(self.prospects(scout, next, kind)),
                Stride::Refused => {
                    runner.drain_to(level);
                    return None;
                }
                Stride::Unsure => runner.drain_to(level),
            }
        }
        scout.any_lane_can_take(front, kind).then_some([Prospect::Open; 2])
    }

    fn prospects(&mut self, scout: &mut Scout<'_, '_>, reading: Reading, kind: u16) -> [Prospect; 2] {
        if scout.input.is_moved_by(kind) {
            return self.rests.each_ref().map(|rest| {
                Rest::new(scout.input.inserting(&rest.start, kind), rest.goal).prospect(scout, reading)
            });
        }
        let mut last_seen = self.seen.iter().rev().take(MOST_COMPARED);
        if last_seen.any(|&seen| scout.memory.runner.are_twins(scout.frames, seen, reading)) {
            return [Prospect::Useless; 2];
        }
        self.seen.push(reading);
        self.rests.each_mut().map(|rest| rest.prospect(scout, reading))
    }
}

impl Rest {
    fn new(start: Place, goal: Confirmation) -> Self {
        Self { start, goal, kinds: Vec::new(), end: start, beyond: 0 }
    }

    fn prospect(&mut self, scout: &mut Scout<'_, '_>, mut reading: Reading) -> Prospect {
        let (level, mut taken) = (scout.memory.runner.level(), 0);
        let prospect = loop {
            if taken == self.kinds.len() && !self.extend(scout) {
                break Prospect::Open;
            }
            match scout.memory.runner.stride_surely(scout.tables, scout.frames, reading, self.kinds[taken]) {
                Ok(next) => (reading, taken) = (next, taken + 1),
                Err(Glide::Refused) => break Prospect::Useless,
                Err(Glide::Stopped) => break Prospect::Open,
            }
        };
        scout.memory.runner.drain_to(level);
        prospect
    }

    /// Reads one more kind. False if a repair need not get any further.
    fn extend(&mut self, scout: &mut Scout<'_, '_>) -> bool {
        if self.beyond == self.goal.tokens {
            return false;
        }
        let Next { token, after } = scout.input.guess(&self.end);
        // Invalid text is an error of its own.
        if token.kind == scout.tables.invalid_token() {
            return false;
        }
        self.kinds.push(token.kind);
        (self.beyond, self.end) = (self.beyond + usize::from(self.end.order >= self.goal.place), after);
        true
    }
}
