//! Takes a reading that is alone over tokens that need no decision, at a fraction of the cost of a round.

use super::history::{Event, HistoryId};
use super::round::{Reading, Runner, Stride};
use super::{Front, Scout};
use crate::input::{Place, Track};
use crate::stack::Frame;
use crate::tables::{Cell, Doubt, END, ExitId, FusedTable, SiteId, Tables};
use crate::tokens::TokenEntry;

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

    /// A glide over one stored token, without the cost of setting up for many.
    #[inline]
    pub(super) fn glide_once(&mut self, front: Front) -> Result<Front, Glide> {
        let (tokens, runner) = (&self.input.tokens, &mut self.memory.runner);
        let Front::Alone(reading, Place { order, track: Track::Stored(index) }) = front else {
            return Err(Glide::Stopped);
        };
        if tokens.entries.get(index as usize).is_none_or(|token| token.kind == END) {
            return Err(Glide::Stopped);
        }
        let token = tokens.get(index as usize);
        let mut reading = runner.stride_surely(self.tables, self.frames, reading, token.kind)?;
        reading.history = runner.histories.add(reading.history, Event::Stored(1));
        Ok(Front::Alone(reading, Place { order: order.after(token), track: Track::Stored(index + 1) }))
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
        let (taken, end) =
            runner.stride_over(tables, self.frames, reading, &ahead[..ahead.len().min(*steps)]);
        (*place, *steps) = (self.input.past_stored(place.order, first, taken), *steps - taken);
        if taken > 0 {
            reading.history = self.memory.runner.histories.add(reading.history, Event::Stored(taken as u32));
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
    /// Returns how many of the tokens it has taken, and why no more.
    #[inline(never)] // It needs every register.
    fn stride_over(
        &mut self,
        tables: &Tables<'_>,
        frames: &[Frame],
        reading: &mut Reading,
        tokens: &[TokenEntry],
    ) -> (usize, Glide) {
        let (mut now, mut taken) = (*reading, 0);
        let end = loop {
            taken += self.shift_over(&tables.fused, &mut now, &tokens[taken..]);
            let Some(token) = tokens.get(taken) else { break Glide::Stopped };
            match self.stride_surely(tables, frames, now, token.kind) {
                Ok(next) => (now, taken) = (next, taken + 1),
                Err(reason) => break reason,
            }
        };
        *reading = now;
        (taken, end)
    }

    /// Most tokens need only one cell, and most calls soon return. So those wait here, and only the rest get a frame.
    #[inline(always)]
    fn shift_over(&mut self, fused: &FusedTable<'_>, reading: &mut Reading, tokens: &[TokenEntry]) -> usize {
        let (mut state, mut taken) = (reading.state, 0);
        let (mut calls, mut depth) = ([SiteId(0); 8], 0_usize);
        for &TokenEntry { kind, .. } in tokens {
            let cell = fused.cell(state, kind);
            if !cell.has(Cell::SHIFT) || kind == END || fused.doubt(kind) == Doubt::Always {
                break;
            } else if cell.has(Cell::PUSH) {
                let Some(slot) = calls.get_mut(depth) else { break };
                (*slot, depth, state) = (cell.site(), depth + 1, cell.next());
            } else if cell.has(Cell::RETURN) {
                let Some(&site) = calls.get(depth.wrapping_sub(1)) else { break };
                (depth, state) = (depth - 1, fused.resume(site, ExitId(0)));
            } else {
                state = cell.next();
            }
            taken += 1;
        }
        reading.state = state;
        for &site in &calls[..depth] {
            reading.frame = self.graph.push(site, reading.frame, HistoryId::EMPTY);
        }
        taken
    }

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
