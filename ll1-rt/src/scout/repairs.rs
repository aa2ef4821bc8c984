//! The steps that only diagnosis and recovery take.

use alloc::vec;
use alloc::vec::Vec;

use super::guards::Ahead;
use super::history::{Event, HistoryId};
use super::lanes::{Lane, Span};
use super::round::{Reading, Stride};
use super::{Front, Scout};
use crate::completion::{Forced, Missing, forced};
use crate::input::{Next, Place, Track};
use crate::tables::END;
use crate::tokens::Lexeme;

/// By kind, whether a token has not been ruled out.
pub struct Candidates(Vec<bool>);

impl Candidates {
    pub const ALL: Self = Self(Vec::new());

    #[inline]
    pub fn contains(&self, kind: u16) -> bool {
        self.0.get(usize::from(kind)) != Some(&false)
    }
}

impl Scout<'_, '_> {
    /// Whether a token of this kind can come next, whatever follows it.
    #[inline]
    pub fn can_take(&mut self, front: Front, kind: u16) -> bool {
        if let Front::Alone(reading, _) = front {
            match self.memory.runner.try_stride(self.tables, self.frames, reading, kind) {
                Stride::Took(()) => return true,
                Stride::Refused => return false,
                Stride::Unsure => {}
            }
        }
        self.any_lane_can_take(front, kind)
    }

    /// The tokens that may come next, at a fraction of the cost of asking for each. Those that have no cell of their
    /// own all go the way of the defaults, and mostly are refused together.
    pub fn candidates(&mut self, front: Front) -> Candidates {
        let (tables, runner) = (self.tables, &mut self.memory.runner);
        let (Front::Alone(reading, _), true) = (front, tables.fused.has_defaults()) else {
            return Candidates::ALL;
        };
        let (level, mut has_own) = (runner.level(), vec![false; tables.tokens.len()]);
        let default_in = |state| tables.fused.default_cell(state, &mut has_own);
        let others = runner.stride_by(tables, self.frames, reading, default_in);
        runner.drain_to(level);
        if matches!(others, Stride::Refused) { Candidates(has_own) } else { Candidates::ALL }
    }

    pub(super) fn any_lane_can_take(&mut self, front: Front, kind: u16) -> bool {
        let level = self.level();
        let lanes = self.lanes(front);
        let hindmost = self.memory.lanes[lanes.start].place.order;
        let fits = lanes.into_iter().any(|index| {
            let lane = self.memory.lanes[index];
            lane.place.order == hindmost && self.lane_can_take(lane, kind)
        });
        self.drain_to(level);
        fits
    }

    /// Reads a token that is not in the text.
    pub fn insert(&mut self, front: Front, kind: u16) -> Option<Front> {
        if let Front::Alone(reading, place) = front {
            match self.memory.runner.stride(self.tables, self.frames, reading, kind) {
                Stride::Took(mut next) => {
                    next.history = self.memory.runner.histories.add(next.history, Event::Insert(kind));
                    return Some(Front::Alone(next, self.input.inserting(&place, kind)));
                }
                Stride::Refused => return None,
                Stride::Unsure => {}
            }
        }
        self.for_hindmost(self.without_leaders(front), |scout, lane| {
            let after = scout.input.inserting(&lane.place, kind);
            scout.run_lane(lane, kind, Event::Insert(kind), Ahead::Text(after), after);
        })
    }

    /// Each of the lanes that are furthest behind as a front of its own, with the last token that it tries.
    pub fn last_tries(&mut self, front: Front) -> Vec<(Front, Lexeme)> {
        let lanes = self.lanes(self.without_leaders(front));
        let alone = |index| Front::Rivals(Span::of(index..index + 1));
        lanes.map(|index| (alone(index), self.last_in(self.memory.lanes[index]).token)).collect()
    }

    /// Whether the next token is refused before any rule ends, and so whatever frames there are below.
    pub fn fails_in_place(&mut self, front: Front) -> bool {
        let Front::Alone(reading, _) = front else { return false };
        self.tables.fused.refuses_in_place(reading.state, self.peek(front).token.kind)
    }

    /// Passes over a token that [`peek`](Self::peek) has found.
    pub fn skip(&mut self, front: Front, next: Next) -> Front {
        let place = self.place(front);
        let after = self.input.deleting(&place, &next);
        let event = Event::Skip(self.note_taken(&place, Next { after, ..next }));
        if let Front::Alone(reading, _) = front {
            let history = self.memory.runner.histories.add(reading.history, event);
            return Front::Alone(Reading { history, ..reading }, after);
        }
        let lanes = self.lanes(front);
        let first = self.memory.readings.len();
        for index in lanes {
            let lane = self.memory.lanes[index];
            if self.input.common_place(&lane.place, &place).is_none() {
                continue;
            }
            for index in lane.readings.range() {
                let reading = self.memory.readings[index];
                let history = self.memory.runner.histories.add(reading.history, event);
                self.memory.readings.push(Reading { history, ..reading });
            }
        }
        self.front_of_last_readings(first, after)
    }

    /// Passes over so many stored tokens at most, for as long as their kinds are flagged. Returns how many it did.
    pub fn skip_stored(&mut self, front: &mut Front, by_kind: &[bool], most: usize) -> usize {
        let Front::Alone(reading, place) = front else { return 0 };
        let Track::Stored(first) = place.track else { return 0 };
        let is_flagged = |kind: u16| kind != END && by_kind.get(usize::from(kind)) == Some(&true);
        let ahead = self.input.tokens.entries.iter().skip(first as usize).take(most);
        let count = ahead.take_while(|token| is_flagged(token.kind)).count();
        if count > 0 {
            *place = self.input.past_stored(place.order, first, count);
            reading.history =
                self.memory.runner.histories.add(reading.history, Event::SkipStored(count as u32));
        }
        count
    }

    /// Takes the first reading along the shortest way out, until it has passed one missing thing. `steps` are spent
    /// on nodes and missing things.
    pub fn complete_one(&mut self, front: Front, steps: &mut usize) -> Option<(Front, Missing)> {
        let (parser, fused) = (&self.tables.parser, &self.tables.fused);
        let (mut reading, mut place) = self.first_reading(front);
        let (runner, mut row) = (&mut self.memory.runner, fused.row(reading.state));
        // A chain of rules that builds no nodes has to be given up at some point too.
        for _ in 0..4 * *steps + 16 {
            row = match forced(parser, row) {
                Forced::Missing(missing, next) => {
                    *steps = steps.checked_sub(1)?;
                    let history = runner.histories.add(reading.history, Event::Complete);
                    if let Missing::Token(kind) = missing {
                        place = self.input.inserting(&place, kind);
                    }
                    self.memory.readings.push(Reading { state: fused.state(next), history, ..reading });
                    return Some((
                        self.front_of_last_readings(self.memory.readings.len() - 1, place),
                        missing,
                    ));
                }
                Forced::Close(_, next) => {
                    *steps = steps.checked_sub(1)?;
                    next
                }
                Forced::Goto(next) => next,
                Forced::Call(site) => {
                    reading.frame = runner.graph.push(site, reading.frame, HistoryId::EMPTY);
                    parser.site(site).entry
                }
                Forced::Return(exit) => {
                    reading = runner.leave_by_first_caller(self.tables, self.frames, reading, exit);
                    fused.row(reading.state)
                }
                Forced::ShiftEnd(_) | Forced::Accept => break,
            };
        }
        None
    }

    /// Lanes that are further on have passed the place of a repair, and must not seem to profit from it.
    pub(super) fn without_leaders(&self, front: Front) -> Front {
        let Front::Rivals(lanes) = front else { return front };
        let all = &self.memory.lanes[lanes.range()];
        let count = all.partition_point(|lane| lane.place.order == all[0].place.order);
        Front::Rivals(Span::of(lanes.range().start..lanes.range().start + count))
    }

    fn front_of_last_readings(&mut self, first: usize, place: Place) -> Front {
        let readings = Span::of(first..self.memory.readings.len());
        self.memory.next_lanes.push(Lane { place, readings, is_mixed: false });
        self.gather().expect("there is a lane")
    }
}
