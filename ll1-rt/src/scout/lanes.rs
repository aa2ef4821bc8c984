//! Decides what the next token is. This is the one place where soft keywords and contextual tokens are told from
//! their second readings.
//!
//! Readings with the same tokens so far are a *lane*, and lex together. A token that `%lookahead` names splits
//! a lane, and lanes that have come to the same place are joined again.

use alloc::vec::Vec;
use core::ops::Range;

use super::guards::{self, Ahead, Guesses};
use super::history::{Event, TakenId};
use super::round::{Pace, Reading, Round, Runner, Stride};
use super::{Front, Memory, Scout, Taken};
use crate::input::{Next, Order, Place, Track};
use crate::stack::Frame;
use crate::tables::{Doubt, END, GuardId, SecondReading, Tables, TokenRole};
use crate::tokens::TokenEntry;

/// In a joined lane, a token that fits for one part is the token for all. So where that can matter, lanes stay apart
/// up to these limits, which keep their number from doubling with each named token.
const MOST_LANES: usize = 16;
const MOST_STEPS_APART: u32 = 64;

#[derive(Clone, Copy)]
pub struct Lane {
    pub place: Place,
    /// A range of [`Memory::readings`].
    pub readings: Span,
}

#[derive(Clone, Copy)]
pub struct Span(u32, u32);

impl Span {
    pub fn of(range: Range<usize>) -> Self {
        Self(range.start as u32, range.end as u32)
    }

    pub fn range(self) -> Range<usize> {
        self.0 as usize..self.1 as usize
    }
}

impl Scout<'_, '_> {
    /// The token that a lane reads next, or the first of them if it reads several.
    pub(super) fn next_in(&mut self, lane: Lane) -> Next {
        self.next_without(lane, &[])
    }

    /// Adds the lanes that this one becomes with its next token.
    pub(super) fn advance_lane(&mut self, lane: Lane) {
        let lanes_before = self.memory.next_lanes.len();
        let (mut next, mut left_out) = (self.next_in(lane), Vec::new());
        loop {
            let fits = self.take(lane, next);
            match self.tables.role(next.token.kind) {
                TokenRole::Soft(other, second) if !fits || second == SecondReading::AsWell => {
                    next.token.kind = other;
                    self.take(lane, next);
                }
                TokenRole::Contextual(SecondReading::AsWell) if self.input.is_guided() => {
                    left_out.push(next.token.kind);
                    next = self.next_without(lane, &left_out);
                    if !left_out.contains(&next.token.kind) {
                        continue;
                    }
                }
                _ => {}
            }
            break;
        }
        self.memory.runner.judge.has_rival_tokens |= self.memory.next_lanes.len() > lanes_before + 1;
    }

    /// The last token that a lane tries, if it reads several.
    pub(super) fn last_in(&mut self, lane: Lane) -> Next {
        let (mut next, mut left_out) = (self.next_in(lane), Vec::new());
        while self.tables.role(next.token.kind) == TokenRole::Contextual(SecondReading::AsWell)
            && self.input.is_guided()
            && !left_out.contains(&next.token.kind)
        {
            left_out.push(next.token.kind);
            next = self.next_without(lane, &left_out);
        }
        next
    }

    /// Decides the next token of a reading that is alone, where a stride or two can. Most doubts are of that sort.
    #[inline]
    pub fn decide_at_once(&mut self, front: Front) -> bool {
        let Front::Alone(reading, _) = front else { return false };
        let Some(&TokenEntry { kind, .. }) = self.input.tokens.entries.get(self.first_token as usize) else {
            return false;
        };
        let mut stride = |kind| self.memory.runner.stride(self.tables, self.frames, reading, kind);
        let kind = match (self.tables.role(kind), stride(kind)) {
            (TokenRole::Soft(_, second) | TokenRole::Contextual(second), Stride::Took(_))
                if second == SecondReading::Instead =>
            {
                kind
            }
            (TokenRole::Soft(other, _), Stride::Took(_)) if matches!(stride(other), Stride::Refused) => kind,
            (TokenRole::Soft(other, _), Stride::Refused) if matches!(stride(other), Stride::Took(_)) => other,
            _ => return false,
        };
        self.input.rename(self.first_token, kind);
        true
    }

    /// Runs a round, and adds a lane at `after` if any reading survives it.
    pub(super) fn run_lane(
        &mut self,
        lane: Lane,
        kind: u16,
        event: Event,
        ahead: Ahead,
        after: Place,
    ) -> bool {
        let Self { tables, frames, edit, pace, .. } = *self;
        let Memory { runner, readings, next_lanes, .. } = &mut *self.memory;
        let mut passes = |guard| {
            self.guards_asked += 1;
            guards::matches(tables, self.input, guard, ahead, edit)
                .unwrap_or_else(|| self.guesses.outcome(guard, lane.place.order))
        };
        let round = &mut Round { tables, frames, kind, event, passes: &mut passes, pace };
        runner.run(round, &readings[lane.readings.range()]);
        if runner.survivors.is_empty() {
            return false;
        }
        let first = readings.len();
        readings.extend(&runner.survivors);
        let order = if kind == END { Order::ACCEPTED } else { after.order };
        next_lanes.push(Lane { place: Place { order, ..after }, readings: Span::of(first..readings.len()) });
        true
    }

    /// Makes a front of the lanes that have been added, if there are any.
    pub(super) fn gather(&mut self, steps_apart: u32) -> Option<Front> {
        if self.memory.next_lanes.len() > 1 {
            self.memory.next_lanes.sort_by_key(|lane| lane.place.order);
            if self.memory.next_lanes[0].place.order == Order::ACCEPTED {
                return Some(self.best_accepted());
            }
            if self.memory.next_lanes.len() > MOST_LANES
                || steps_apart > MOST_STEPS_APART
                || !self.tables.fused.doubts.contains(&Doubt::UnlessConsumed)
            {
                self.join_lanes();
            }
        }
        let Memory { runner, readings, lanes, next_lanes, .. } = &mut *self.memory;
        if let [lane] = next_lanes[..]
            && let [reading] = readings[lane.readings.range()]
            && runner.graph.is_linear(reading.frame)
        {
            next_lanes.clear();
            return Some(Front::Alone(reading, lane.place));
        }
        let steps_apart = if next_lanes.len() > 1 { steps_apart + 1 } else { 0 };
        let first = lanes.len();
        lanes.append(next_lanes);
        (lanes.len() > first).then_some(Front::Rivals { lanes: Span::of(first..lanes.len()), steps_apart })
    }

    /// Whether a token of this kind can continue the parse, whatever comes after it.
    pub(super) fn lane_can_take(&mut self, lane: Lane, kind: u16) -> bool {
        let Memory { runner, readings, .. } = &mut *self.memory;
        can_take(self.tables, self.frames, runner, &readings[lane.readings.range()], kind)
    }

    fn take(&mut self, lane: Lane, next: Next) -> bool {
        let taken = self.note_taken(&lane.place, next);
        self.run_lane(lane, next.token.kind, Event::Token(taken), Ahead::Text(next.after), next.after)
    }

    pub(super) fn note_taken(&mut self, place: &Place, next: Next) -> TakenId {
        let is_stored = matches!(next.after.track, Track::Stored(_));
        self.memory.taken.push(Taken { fresh: self.input.fresh(place, next.token), is_stored });
        TakenId(self.memory.taken.len() as u32 - 1)
    }

    /// Lexes as if some contextual tokens were not declared.
    fn next_without(&mut self, lane: Lane, left_out: &[u16]) -> Next {
        let Self { tables, frames, .. } = *self;
        let Memory { runner, readings, allowed, .. } = &mut *self.memory;
        allowed.clear();
        allowed.extend(left_out.iter().map(|&kind| (kind, false)));
        self.input.next(&lane.place, &mut |kind| {
            if let Some(&(_, answer)) = allowed.iter().rev().find(|(asked, _)| *asked == kind) {
                return answer;
            }
            let answer = can_take(tables, frames, runner, &readings[lane.readings.range()], kind);
            allowed.push((kind, answer));
            answer
        })
    }

    fn join_lanes(&mut self) {
        let Memory { readings, next_lanes, .. } = &mut *self.memory;
        let mut index = 1;
        while index < next_lanes.len() {
            let lane = next_lanes[index];
            let mut earlier = next_lanes[..index].iter_mut();
            let Some((same, place)) = earlier
                .find_map(|it| self.input.common_place(&it.place, &lane.place).map(|place| (it, place)))
            else {
                index += 1;
                continue;
            };
            let first = readings.len();
            readings.extend_from_within(same.readings.range());
            readings.extend_from_within(lane.readings.range());
            *same = Lane { place, readings: Span::of(first..readings.len()) };
            next_lanes.remove(index);
        }
    }

    /// Each lane that has been accepted has one reading.
    fn best_accepted(&mut self) -> Front {
        let Memory { runner, readings, next_lanes, .. } = &mut *self.memory;
        let only = |lane: &Lane| readings[lane.readings.range()][0];
        let mut best = next_lanes[0];
        for lane in next_lanes.drain(..).skip(1) {
            let pair = [only(&lane).history, only(&best).history];
            if runner.judge.compare(&runner.histories, pair, &mut runner.steps).is_some_and(|it| it.is_lt()) {
                best = lane;
            }
        }
        Front::Alone(only(&best), best.place)
    }
}

fn can_take(
    tables: &Tables<'_>,
    frames: &[Frame],
    runner: &mut Runner,
    readings: &[Reading],
    kind: u16,
) -> bool {
    if let [only] = *readings
        && runner.graph.is_linear(only.frame)
    {
        match runner.try_stride(tables, frames, only, kind) {
            Stride::Took(()) => return true,
            Stride::Refused => return false,
            Stride::Unsure => {}
        }
    }
    let (graph_len, histories_len) = (runner.graph.len(), runner.histories.len());
    let mut guesses = Guesses::default();
    let fits = loop {
        let mut passes = |guard: GuardId| {
            tables.parser.guards[guard.index()].len() == 1 || guesses.outcome(guard, Order::default())
        };
        let (event, pace) = (Event::Insert(kind), Pace::Fused);
        runner.run(&mut Round { tables, frames, kind, event, passes: &mut passes, pace }, readings);
        if !runner.survivors.is_empty() || !guesses.change() {
            break !runner.survivors.is_empty();
        }
    };
    runner.judge.forget_from(histories_len);
    runner.graph.truncate(graph_len);
    runner.histories.truncate(histories_len);
    fits
}
