//! Readings that have the same future, although they stand on different frames.
//!
//! Frames are shared only if they begin on one token. So after `(a)` on a new line, as a call and as a statement of its
//! own, two readings would go on side by side, and one more would join them on each such line.

use alloc::vec::Vec;

use super::round::{Reading, Runner};
use crate::stack::Frame;

/// More readings than this are not worth comparing in pairs.
const MOST_COMPARED: usize = 16;
/// Nor are stacks that differ in more frames.
const MOST_FRAMES: usize = 64;

impl Runner {
    /// Whether two readings are sure to have the same future on the same tokens.
    #[inline]
    pub fn are_twins(&self, frames: &[Frame], one: Reading, other: Reading) -> bool {
        if one.state != other.state {
            return false;
        }
        let mut tops = [one.frame, other.frame];
        for _ in 0..MOST_FRAMES {
            match tops.map(|top| self.graph.only_caller(frames, top)) {
                [Some(left), Some(right)] if tops[0] != tops[1] && left.site == right.site => {
                    tops = [left.frame, right.frame]
                }
                _ => break,
            }
        }
        tops[0] == tops[1]
    }

    /// Whether each reading of two lanes has a twin in the other.
    pub fn are_all_twins(&self, frames: &[Frame], [one, other]: [&[Reading]; 2]) -> bool {
        let is_within = |these: &[Reading], those: &[Reading]| {
            these.iter().all(|&this| those.iter().any(|&that| self.are_twins(frames, this, that)))
        };
        one.len() + other.len() <= MOST_COMPARED && is_within(one, other) && is_within(other, one)
    }

    /// Of the twins among the readings from `first` on, keeps the one that wins.
    #[inline]
    pub fn drop_twins(&mut self, frames: &[Frame], readings: &mut Vec<Reading>, first: usize) {
        let mut index = first + 1;
        while index < readings.len() && readings.len() - first <= MOST_COMPARED {
            let later = readings[index];
            let twin = (first..index).find(|&earlier| self.are_twins(frames, readings[earlier], later));
            match twin.and_then(|twin| Some((twin, self.winner(frames, [readings[twin], later])?))) {
                Some((twin, winner)) => {
                    readings[twin] = winner;
                    readings.remove(index);
                }
                None => index += 1,
            }
        }
    }

    /// `None` if what follows will decide.
    fn winner(&mut self, frames: &[Frame], twins: [Reading; 2]) -> Option<Reading> {
        let mut sides = twins;
        while sides[0].frame != sides[1].frame {
            for side in &mut sides {
                let caller = self.graph.only_caller(frames, side.frame)?;
                (side.frame, side.history) =
                    (caller.frame, self.histories.join(caller.history, side.history));
            }
        }
        let order = self.judge.compare(&self.histories, sides.map(|side| side.history), &mut self.steps)?;
        Some(twins[usize::from(order.is_gt())])
    }
}
