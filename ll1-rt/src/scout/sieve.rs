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
    rests: [Place; 2],
    /// A repair has to read so many tokens beyond this place.
    goal: (Order, usize),
    /// Where the earlier kinds have led, unless they changed how the rest is lexed.
    seen: Vec<Reading>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Prospect {
    /// It plainly fails, or does just what an earlier one does.
    Useless,
    Open,
}

impl Sieve {
    pub fn new(rests: [Place; 2], goal: (Order, usize)) -> Self {
        Self { rests, goal, seen: Vec::new() }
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
        let [inserted, replaced] = &self.rests;
        if scout.input.is_moved_by(kind) {
            let rests = [scout.input.inserting(inserted, kind), scout.input.inserting(replaced, kind)];
            return [self.prospect(scout, reading, rests[0]), self.prospect(scout, reading, rests[1])];
        }
        let mut last_seen = self.seen.iter().rev().take(MOST_COMPARED);
        if last_seen.any(|&seen| scout.memory.runner.are_twins(scout.frames, seen, reading)) {
            return [Prospect::Useless; 2];
        }
        self.seen.push(reading);
        [self.prospect(scout, reading, *inserted), self.prospect(scout, reading, *replaced)]
    }

    fn prospect(&self, scout: &mut Scout<'_, '_>, mut reading: Reading, mut place: Place) -> Prospect {
        let (level, (goal, mut beyond)) = (scout.memory.runner.level(), self.goal);
        let prospect = loop {
            let Next { token, after } = scout.input.guess(&place);
            // Invalid text is an error of its own.
            if beyond == 0 || token.kind == scout.tables.invalid_token() {
                break Prospect::Open;
            }
            match scout.memory.runner.stride_surely(scout.tables, scout.frames, reading, token.kind) {
                Ok(next) => reading = next,
                Err(Glide::Refused) => break Prospect::Useless,
                Err(Glide::Stopped) => break Prospect::Open,
            }
            (beyond, place) = (beyond - usize::from(place.order >= goal), after);
        };
        scout.memory.runner.drain_to(level);
        prospect
    }
}
