//! Parsing ahead, without building anything or changing the stack.
//!
//! All that one token cannot decide is decided here, for the fast path, the exact driver and descent alike: which
//! choice of a fork is right, whether a soft keyword or a contextual token is one, and whether a [guard](guards)
//! passes. The scout advances a [`Front`] of readings, a [round] for each token, until one reading is alone. The
//! parser then follows that one's [`Script`].
//!
//! A front is a small value that never changes, since all that it refers to is in arenas. So recovery can go back
//! to an earlier one, and try many repairs from there.

mod fit;
mod glide;
mod graph;
pub mod guards;
mod history;
mod lanes;
mod preference;
mod repairs;
mod round;
mod script;
mod shortcuts;
mod sieve;
mod twins;
mod visits;

use alloc::vec::Vec;

pub use repairs::Candidates;
pub use script::{Move, Script};
pub use sieve::{Confirmation, Prospect, Sieve};

use self::glide::Glide;
use self::guards::{Edit, Guesses};
use self::history::HistoryId;
use self::lanes::{Lane, Span};
use self::round::{Pace, Reading, Runner, RunnerLevel};
use crate::input::{Fresh, Input, Next, Order, Place, Track};
use crate::stack::Frame;
use crate::tables::{RowId, StateId, Tables};

/// Rival readings may take so many steps in any text. For each byte they may take a few more, and more again in
/// a large grammar, where even a few readings have far to go. One decision has fewer, and earns more by the token.
const FREE_STEPS: u64 = 1 << 27;
const FREE_STEPS_AT_ONCE: u64 = 1 << 24;
const STEPS_PER_BYTE: u64 = 256;
const ROWS_PER_STEP: u64 = 8;

pub struct Scout<'s, 'a> {
    pub tables: &'a Tables<'a>,
    pub input: &'s mut Input<'a>,
    frames: &'s [Frame],
    memory: &'s mut Memory,
    /// The index at which it set out, and the steps that had been taken by then.
    first_token: u32,
    earlier_steps: u64,
    /// What guards see in place of the text.
    pub edit: Option<Edit>,
    pub guesses: Guesses,
    /// Tells whether any guard was asked between two moments.
    pub guards_asked: u32,
    pace: Pace,
}

/// What one parse keeps from one scout to the next.
#[derive(Default)]
pub struct Memory {
    pub script: Script,
    runner: Runner,
    taken: Vec<Taken>,
    readings: Vec<Reading>,
    lanes: Vec<Lane>,
    /// The lanes of the front that is being made.
    next_lanes: Vec<Lane>,
    /// Whether each contextual token that the lexer has asked about takes part.
    allowed: Vec<(u16, bool)>,
}

/// All the readings that are alive at some point.
#[derive(Clone, Copy)]
pub enum Front {
    /// There is one way to have come here.
    Alone(Reading, Place),
    /// The lanes are in the order of their places.
    Rivals(Span),
}

#[derive(Clone, Copy)]
struct Taken {
    fresh: Fresh,
    /// Whether it differs from a stored token in its kind at most.
    is_stored: bool,
}

/// How full the arenas were at some moment.
#[derive(Clone, Copy, Default)]
pub struct Level(RunnerLevel, [usize; 3]);

impl Memory {
    /// The frames from this depth on may have changed.
    #[inline]
    pub fn forget_frames_from(&mut self, depth: usize) {
        self.runner.shortcuts.forget_from(depth);
    }

    /// The work that has been done on rival readings.
    pub fn steps(&mut self) -> &mut u64 {
        &mut self.runner.steps
    }
}

impl Front {
    pub fn is_alone(&self) -> bool {
        matches!(self, Self::Alone(..))
    }

    pub fn is_accepted(&self) -> bool {
        matches!(self, Self::Alone(_, place) if place.order == Order::ACCEPTED)
    }
}

impl<'s, 'a> Scout<'s, 'a> {
    /// Sets out from where the parser is: in a state, before the stored token with this index.
    #[inline]
    pub fn new(
        tables: &'a Tables<'a>,
        input: &'s mut Input<'a>,
        frames: &'s [Frame],
        memory: &'s mut Memory,
        (state, token): (StateId, u32),
    ) -> (Self, Front) {
        let (frame, place) = (memory.runner.graph.stand_on(frames.len()), input.place(token));
        memory.runner.judge.has_rival_tokens = false;
        let mut scout = Self {
            tables,
            input,
            frames,
            first_token: token,
            earlier_steps: memory.runner.steps,
            memory,
            edit: None,
            guesses: Guesses::default(),
            guards_asked: 0,
            pace: Pace::Fused,
        };
        scout.drain_to(Level::default());
        (scout, Front::Alone(Reading { state, frame, history: HistoryId::EMPTY }, place))
    }

    /// Takes the readings that are furthest behind over their next token. `None` if no reading is left.
    #[inline]
    pub fn step(&mut self, front: Front) -> Option<Front> {
        match self.glide_once(front) {
            Ok(next) => Some(next),
            Err(Glide::Refused) => None,
            Err(Glide::Stopped) => self.advance(front, 1).ok(),
        }
    }

    /// Takes so many steps, or as many as lead to the accept. Fails with the last front if it has none to follow it.
    pub fn advance(&mut self, mut front: Front, mut steps: usize) -> Result<Front, Front> {
        while steps > 0 && !front.is_accepted() {
            if let Front::Alone(reading, place) = &mut front
                && self.glide(reading, place, &mut steps) == Glide::Refused
            {
                return Err(front);
            }
            if steps > 0 {
                front = self.step_lanes(front).ok_or(front)?;
                steps -= 1;
            }
        }
        Ok(front)
    }

    /// Goes on until one reading is alone, by one step at least and so many at most.
    pub fn decide(&mut self, mut front: Front, most_steps: u32) -> Option<Front> {
        for _ in 0..most_steps {
            front = self.step_lanes(front)?;
            if front.is_alone() {
                return Some(front);
            }
        }
        None
    }

    /// Whether the last step failed only because rival readings took too much work.
    pub fn is_exhausted(&self) -> bool {
        self.memory.runner.steps > self.memory.runner.most_steps
    }

    pub fn steps(&mut self) -> &mut u64 {
        self.memory.steps()
    }

    /// Compares readings from now on as if rival tokens had been met, so that the work is the same wherever it has set out.
    pub fn assume_rival_tokens(&mut self) {
        self.memory.runner.judge.has_rival_tokens = !self.tables.fused.doubts.is_empty();
    }

    /// How much input lies before a place, for budgets. It is the bytes, wherever the scout has set out, unless
    /// there are more tokens: the user's own may all be empty.
    pub fn progress(&self, at: Order) -> u64 {
        let tokens = self.input.discarded.0 as u64 + u64::from(self.first_token) + u64::from(at.empties);
        tokens.max(at.offset.into())
    }

    /// Steps until the readings that are furthest behind have come to a place, or beyond it.
    pub fn advance_to(&mut self, mut front: Front, goal: Order) -> Result<Front, Front> {
        while self.place(front).order < goal {
            if let Front::Alone(reading, place) = &mut front
                && let Track::Stored(index) = place.track
            {
                let mut steps = self.input.tokens.count_before(index as usize, goal.offset);
                if self.glide(reading, place, &mut steps) == Glide::Refused {
                    return Err(front);
                }
                if place.order >= goal {
                    break;
                }
            }
            front = self.advance(front, 1)?;
        }
        Ok(front)
    }

    /// The place of the readings that are furthest behind.
    #[inline]
    pub fn place(&self, front: Front) -> Place {
        self.first_reading(front).1
    }

    /// The row of the first of those.
    pub fn row(&self, front: Front) -> RowId {
        self.tables.fused.row(self.first_reading(front).0.state)
    }

    /// The token that the first of those reads next.
    #[inline]
    pub fn peek(&mut self, front: Front) -> Next {
        if self.input.is_guided() { self.peek_guided(front) } else { self.input.guess(&self.place(front)) }
    }

    fn peek_guided(&mut self, front: Front) -> Next {
        let level = self.level();
        let lanes = self.lanes(front);
        let next = self.next_in(self.memory.lanes[lanes.start]);
        self.drain_to(level);
        next
    }

    /// Whether two fronts are sure to have the same future.
    pub fn are_alike(&self, one: Front, other: Front) -> bool {
        matches!((one, other), (Front::Alone(left, here), Front::Alone(right, there))
            if self.memory.runner.are_twins(self.frames, left, right) && self.input.common_place(&here, &there).is_some())
    }

    pub fn level(&self) -> Level {
        let Memory { runner, taken, readings, lanes, .. } = &*self.memory;
        Level(runner.level(), [taken.len(), readings.len(), lanes.len()])
    }

    /// Frees all the fronts that have been made since.
    #[inline]
    pub fn drain_to(&mut self, Level(runner, [taken, readings, lanes]): Level) {
        self.memory.runner.drain_to(runner);
        self.memory.taken.truncate(taken);
        self.memory.readings.truncate(readings);
        self.memory.lanes.truncate(lanes);
    }

    fn step_lanes(&mut self, front: Front) -> Option<Front> {
        self.for_hindmost(front, Self::advance_lane)
    }

    /// Makes the next front from what `advance` makes of the lanes that are furthest behind, and from the others.
    fn for_hindmost(&mut self, front: Front, mut advance: impl FnMut(&mut Self, Lane)) -> Option<Front> {
        let lanes = self.lanes(front);
        let hindmost = self.memory.lanes[lanes.start].place.order;
        for index in lanes {
            let lane = self.memory.lanes[index];
            if lane.place.order == hindmost { advance(self, lane) } else { self.memory.next_lanes.push(lane) }
        }
        self.gather().filter(|_| !self.is_exhausted())
    }

    /// One limit is for the whole text, and bounds the time. The other is for this scout, and bounds its memory.
    fn allow_steps(&mut self, at: Order) {
        let per_byte = STEPS_PER_BYTE + self.tables.parser.rows.len() as u64 / ROWS_PER_STEP;
        let in_all = FREE_STEPS + per_byte * self.progress(at);
        let in_this = self.earlier_steps + FREE_STEPS_AT_ONCE + per_byte * self.memory.taken.len() as u64;
        let runner = &mut self.memory.runner;
        runner.most_steps = in_all.min(in_this).max(runner.steps);
    }

    /// The lanes of a front, in which rounds are about to be run.
    fn lanes(&mut self, front: Front) -> core::ops::Range<usize> {
        self.allow_steps(self.place(front).order);
        let Memory { readings, lanes, .. } = &mut *self.memory;
        match front {
            Front::Rivals(lanes) => lanes.range(),
            Front::Alone(reading, place) => {
                readings.push(reading);
                let only = Span::of(readings.len() - 1..readings.len());
                lanes.push(Lane { place, readings: only, is_mixed: false });
                lanes.len() - 1..lanes.len()
            }
        }
    }

    #[inline]
    fn first_reading(&self, front: Front) -> (Reading, Place) {
        match front {
            Front::Alone(reading, place) => (reading, place),
            Front::Rivals(lanes) => {
                let lane = self.memory.lanes[lanes.range().start];
                (self.memory.readings[lane.readings.range().start], lane.place)
            }
        }
    }
}
