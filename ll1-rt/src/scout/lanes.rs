//! Decides what the next token is. This is the one place where soft keywords and contextual tokens are told from
//! their second readings.
//!
//! Readings with the same tokens so far are a *lane*, and lex together. A token that `%lookahead` names splits
//! a lane. Lanes that have come to the same place are joined again if they are sure to lex alike, or are too many.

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

/// More lanes than this are mixed, which keeps their number from doubling with each named token.
const MOST_LANES: usize = 16;

#[derive(Clone, Copy)]
pub struct Lane {
    pub place: Place,
    /// A range of [`Memory::readings`].
    pub readings: Span,
    /// Its readings have had different tokens, and so might lex differently. To lose none, each token that has a second
    /// reading is read both ways.
    pub is_mixed: bool,
}

#[derive(Clone, Copy)]
pub struct Span(u32, u32);

impl Lane {
    fn reads_both_ways(self, second: SecondReading) -> bool {
        second == SecondReading::AsWell || self.is_mixed
    }
}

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
        let (mut tried, mut left_out) = (Some(self.next_in(lane)), Vec::new());
        while let Some(mut next) = tried {
            let fits = self.take(lane, next);
            tried = self.lex_another_way(lane, next, &mut left_out);
            if let TokenRole::Soft(other, second) = self.tables.role(next.token.kind)
                && (!fits || lane.reads_both_ways(second))
            {
                next.token.kind = other;
                self.take(lane, next);
            }
        }
        self.memory.runner.judge.has_rival_tokens |= self.memory.next_lanes.len() > lanes_before + 1;
    }

    /// The last token that a lane tries, if it reads several.
    pub(super) fn last_in(&mut self, lane: Lane) -> Next {
        let (mut next, mut left_out) = (self.next_in(lane), Vec::new());
        while let Some(another) = self.lex_another_way(lane, next, &mut left_out) {
            next = another;
        }
        next
    }

    /// What a lane reads besides a contextual token that it has found, and besides those that are `left_out` already.
    #[inline]
    fn lex_another_way(&mut self, lane: Lane, found: Next, left_out: &mut Vec<u16>) -> Option<Next> {
        let TokenRole::Contextual(second) = self.tables.role(found.token.kind) else { return None };
        if !lane.reads_both_ways(second) || !self.input.is_guided() {
            return None;
        }
        left_out.push(found.token.kind);
        Some(self.next_without(lane, left_out)).filter(|next| !left_out.contains(&next.token.kind))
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
        runner.drop_twins(frames, readings, first);
        let order = if kind == END { Order::ACCEPTED } else { after.order };
        next_lanes.push(Lane {
            place: Place { order, ..after },
            readings: Span::of(first..readings.len()),
            ..lane
        });
        true
    }

    /// Makes a front of the lanes that have been added, if there are any.
    pub(super) fn gather(&mut self) -> Option<Front> {
        if self.memory.next_lanes.len() > 1 {
            self.memory.next_lanes.sort_by_key(|lane| lane.place.order);
            if self.memory.next_lanes[0].place.order == Order::ACCEPTED {
                return Some(self.best_accepted());
            }
            self.join_lanes();
        }
        let Memory { runner, readings, lanes, next_lanes, .. } = &mut *self.memory;
        if let [lane] = next_lanes[..]
            && let [reading] = readings[lane.readings.range()]
            && runner.graph.is_linear(reading.frame)
        {
            next_lanes.clear();
            return Some(Front::Alone(reading, lane.place));
        }
        let first = lanes.len();
        lanes.append(next_lanes);
        (lanes.len() > first).then_some(Front::Rivals(Span::of(first..lanes.len())))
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
        let Memory { runner, readings, next_lanes, .. } = &mut *self.memory;
        let is_crowded = next_lanes.len() > MOST_LANES;
        let lexing_can_differ = self.tables.fused.doubts.contains(&Doubt::UnlessConsumed);
        let mut index = 1;
        'lanes: while index < next_lanes.len() {
            let lane = next_lanes[index];
            for earlier in &mut next_lanes[..index] {
                let Some(place) = self.input.common_place(&earlier.place, &lane.place) else { continue };
                let both = [earlier.readings, lane.readings];
                let mixes = lexing_can_differ
                    && !runner.are_all_twins(self.frames, both.map(|it| &readings[it.range()]));
                if mixes && !is_crowded {
                    continue;
                }
                let first = readings.len();
                readings.extend_from_within(both[0].range());
                readings.extend_from_within(both[1].range());
                runner.drop_twins(self.frames, readings, first);
                let is_mixed = mixes || earlier.is_mixed || lane.is_mixed;
                *earlier = Lane { place, readings: Span::of(first..readings.len()), is_mixed };
                next_lanes.remove(index);
                continue 'lanes;
            }
            index += 1;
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
    let (level, mut guesses) = (runner.level(), Guesses::default());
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
    runner.drain_to(level);
    fits
}
