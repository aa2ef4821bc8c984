//! Takes a reading that is alone over tokens that need no decision, at a fraction of the cost of a round.

use super::Scout;
use super::history::Event;
use super::round::{Reading, Runner, Stride};
use crate::input::{Place, Track};
use crate::stack::Frame;
use crate::tables::{Doubt, Tables};

#[derive(PartialEq, Eq)]
pub enum Glide {
    Stopped,
    /// The next token surely does not fit.
    Refused,
}

impl Scout<'_, '_> {
    /// Takes at most so many tokens, and counts them off.
    #[inline]
    pub(super) fn glide(&mut self, reading: &mut Reading, place: &mut Place, steps: &mut usize) -> Glide {
        match place.track {
            Track::Stored(index) => self.glide_over_stored(reading, place, index, steps),
            Track::Beside(..) | Track::Own(_) => self.glide_over_fresh(reading, place, steps),
        }
    }

    #[inline]
    fn glide_over_stored(
        &mut self,
        reading: &mut Reading,
        place: &mut Place,
        first: u32,
        steps: &mut usize,
    ) -> Glide {
        self.input.reaches(first as usize);
        let (tables, tokens, runner) = (self.tables, &self.input.tokens, &mut self.memory.runner);
        let ahead = tokens.entries.get(first as usize..).unwrap_or_default();
        let (mut current, mut taken, mut end) = (*reading, 0, Glide::Stopped);
        for token in &ahead[..ahead.len().min(*steps)] {
            match runner.stride_surely(tables, self.frames, current, token.kind) {
                Ok(next) => (current, taken) = (next, taken + 1),
                Err(reason) => {
                    end = reason;
                    break;
                }
            }
        }
        // Only the last token that is not empty, and those after it, say what the order is.
        let decisive = ahead[..taken].iter().rposition(|token| token.len > 0).unwrap_or(0);
        for nth in decisive..taken {
            place.order = place.order.after(tokens.get(first as usize + nth));
        }
        (*reading, place.track, *steps) = (current, Track::Stored(first + taken as u32), *steps - taken);
        if taken > 0 {
            reading.history = runner.histories.add(reading.history, Event::Stored(taken as u32));
        }
        end
    }

    fn glide_over_fresh(&mut self, reading: &mut Reading, place: &mut Place, steps: &mut usize) -> Glide {
        while *steps > 0 {
            let next = self.input.guess(place);
            *reading =
                match self.memory.runner.stride_surely(self.tables, self.frames, *reading, next.token.kind) {
                    Ok(reading) => reading,
                    Err(reason) => return reason,
                };
            let event = Event::Token(self.note_taken(place, next));
            reading.history = self.memory.runner.histories.add(reading.history, event);
            (*place, *steps) = (next.after, *steps - 1);
        }
        Glide::Stopped
    }
}

impl Runner {
    /// A [stride](Self::stride) over a guessed token, where no second reading of that could matter.
    #[inline(always)]
    pub fn stride_surely(
        &mut self,
        tables: &Tables<'_>,
        frames: &[Frame],
        reading: Reading,
        kind: u16,
    ) -> Result<Reading, Glide> {
        match (self.stride(tables, frames, reading, kind), tables.fused.doubt(kind)) {
            (Stride::Took(next), Doubt::None | Doubt::UnlessConsumed) => Ok(next),
            (Stride::Refused, Doubt::None) => Err(Glide::Refused),
            _ => Err(Glide::Stopped),
        }
    }
}
