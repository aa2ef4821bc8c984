//! Takes some readings over one token.
//!
//! Each runs the fused table until it has consumed the token or is refused. At a fork it becomes several. Where
//! two come to the same [`Point`], only the one that [wins](super::preference) goes on; if the other has gone on
//! already, the winner follows it and beats it again at each point. A reading that is alone needs none of that.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::graph::{Caller, FrameId, Graph};
use super::history::{Event, Histories, HistoryId};
use super::preference::Judge;
use super::shortcuts::{Landing, STRIDE, Shortcuts};
use super::visits::{Point, Visits};
use crate::stack::Frame;
use crate::tables::{Cell, END, ExitId, GuardId, StateId, Stop, Tables};

/// One way to have parsed the text so far.
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    pub state: StateId,
    pub frame: FrameId,
    /// What has happened since the last call that has a history of its own.
    pub history: HistoryId,
}

/// The token of a round, and what it is run on.
pub struct Round<'r> {
    pub tables: &'r Tables<'r>,
    pub frames: &'r [Frame],
    pub kind: u16,
    /// What a history says where it is consumed.
    pub event: Event,
    pub passes: &'r mut dyn FnMut(GuardId) -> bool,
    pub pace: Pace,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    Fused,
    /// One action at a time, so that each call has a frame.
    Singly,
}

/// How a token went for a reading that is alone.
pub enum Stride<T = Reading> {
    Took(T),
    Refused,
    /// It takes a whole [`Round`] to say.
    Unsure,
}

#[derive(Default)]
pub struct Runner {
    pub graph: Graph,
    pub histories: Histories,
    pub judge: Judge,
    pub shortcuts: Shortcuts,
    /// The work that has been done on rival readings, and how much may be.
    pub steps: u64,
    pub most_steps: u64,
    /// The readings that took the token of the last round.
    pub survivors: Vec<Reading>,
    is_alone: bool,
    /// The frames from this one on began in this round, and may gain more callers.
    first_new: u32,
    visits: Visits,
    pending: Vec<Reading>,
    /// How those frames have returned, for the callers that come later.
    returns: Vec<(Reading, ExitId)>,
    /// Readings that have taken the token, and return once all callers are known.
    leaving: Vec<Reading>,
}

/// How many frames and entries of history there were at some moment.
#[derive(Clone, Copy, Default)]
pub struct RunnerLevel(usize, usize);

/// What a reading finds at a point.
enum Arrival {
    First,
    /// It beats the one that is kept in this slot.
    Replaces(u32),
    Beaten,
}

impl Runner {
    #[inline]
    pub fn level(&self) -> RunnerLevel {
        RunnerLevel(self.graph.len(), self.histories.len())
    }

    /// Frees all the readings that have been made since.
    #[inline]
    pub fn drain_to(&mut self, RunnerLevel(frames, entries): RunnerLevel) {
        self.graph.truncate(frames);
        if entries < self.histories.len() {
            self.histories.truncate(entries);
            self.judge.forget_from(entries);
        }
    }

    /// The common case of a round, for a reading with a linear stack. It notes nothing in the history.
    #[inline(always)]
    pub fn stride(&mut self, tables: &Tables<'_>, frames: &[Frame], reading: Reading, kind: u16) -> Stride {
        match self.stride_by(tables, frames, reading, |state| tables.fused.cell(state, kind)) {
            Stride::Took(_) if kind == END => Stride::Unsure,
            stride => stride,
        }
    }

    /// A [stride](Self::stride) for whatever token has these cells.
    #[inline(always)]
    pub fn stride_by(
        &mut self,
        tables: &Tables<'_>,
        frames: &[Frame],
        mut reading: Reading,
        mut cell_in: impl FnMut(StateId) -> Cell,
    ) -> Stride {
        for _ in 0..STRIDE {
            let cell = cell_in(reading.state);
            if cell.is_stop() {
                match cell.as_stop() {
                    Some(Stop::Reject) => return Stride::Refused,
                    Some(Stop::Exit(exit)) => {
                        reading = self.leave_by_first_caller(tables, frames, reading, exit)
                    }
                    _ => break,
                }
                continue;
            }
            reading.state = cell.next();
            if cell.has(Cell::PUSH) {
                reading.frame = self.graph.push(cell.site(), reading.frame, HistoryId::EMPTY);
            } else if cell.has(Cell::RETURN) {
                reading = self.leave_by_first_caller(tables, frames, reading, ExitId(0));
            }
            if cell.has(Cell::SHIFT) {
                return Stride::Took(reading);
            }
        }
        Stride::Unsure
    }

    /// As [`stride`](Self::stride), but it leaves nothing behind.
    #[inline]
    pub fn try_stride(
        &mut self,
        tables: &Tables<'_>,
        frames: &[Frame],
        reading: Reading,
        kind: u16,
    ) -> Stride<()> {
        // Most of the kinds that are tried end here, with nothing to free.
        if tables.fused.cell(reading.state, kind) == Cell::REJECT {
            return Stride::Refused;
        }
        let level = self.level();
        let stride = self.stride(tables, frames, reading, kind);
        self.drain_to(level);
        match stride {
            Stride::Took(_) => Stride::Took(()),
            Stride::Refused => Stride::Refused,
            Stride::Unsure => Stride::Unsure,
        }
    }

    /// Leaves its result in `survivors`. There are none if the steps run out.
    pub fn run(&mut self, round: &mut Round<'_>, readings: &[Reading]) {
        self.is_alone = matches!(readings, [only] if self.graph.is_linear(only.frame));
        self.first_new = self.graph.next_frame().0;
        self.survivors.clear();
        self.returns.clear();
        self.visits.clear();
        self.pending.extend(readings.iter().rev());
        while let Some(reading) = self.pending.pop() {
            self.follow(round, reading);
            self.shortcuts.end_walk(round.kind);
            if self.steps > self.most_steps && !self.is_alone {
                self.pending.clear();
                self.leaving.clear();
                return self.survivors.clear();
            }
        }
        for index in 0..self.leaving.len() {
            let reading = self.leaving[index];
            let mut caller = self.graph.first_caller(reading.frame).copied();
            if caller.is_none() {
                let left = self.leave_by_first_caller(round.tables, round.frames, reading, ExitId(0));
                self.survive(left);
            }
            while let Some(current) = caller {
                let left = self.return_to(round.tables, current, reading, ExitId(0));
                self.survive(left);
                caller = self.graph.next_caller(&current);
            }
        }
        self.leaving.clear();
        self.graph.seal(FrameId(self.first_new));
    }

    #[inline(always)]
    pub fn leave_by_first_caller(
        &mut self,
        tables: &Tables<'_>,
        frames: &[Frame],
        reading: Reading,
        exit: ExitId,
    ) -> Reading {
        if let Some(&caller) = self.graph.first_caller(reading.frame) {
            return self.return_to(tables, caller, reading, exit);
        }
        let frame = FrameId(reading.frame.0 - 1);
        Reading { state: tables.fused.resume(frames[frame.0 as usize].site, exit), frame, ..reading }
    }

    /// Runs one reading until it has taken the token, or has ended in some other way.
    fn follow(&mut self, round: &mut Round<'_>, mut reading: Reading) {
        let Round { tables, kind, .. } = *round;
        // A token that does not fit can be led round hidden left recursion by default cells.
        let mut pushes = 0;
        while pushes <= tables.parser.rows.len() {
            self.steps += u64::from(!self.is_alone);
            let cell = match round.pace {
                Pace::Fused => tables.fused.cell(reading.state, kind),
                Pace::Singly => crate::fuse::single_action(tables, reading.state, kind),
            };
            let depth = reading.frame;
            let next = match cell.as_stop() {
                None => self.step(round, reading, cell),
                Some(Stop::Exit(exit)) => self.leave(round, reading, exit),
                Some(Stop::Guard { guard, pass, fail }) => {
                    let passes = (round.passes)(guard);
                    self.shortcuts.note_guard(guard, passes);
                    if passes {
                        let history = self.histories.add(reading.history, Event::Passed(guard));
                        Some(Reading { state: pass, history, ..reading })
                    } else {
                        fail.map(|row| Reading { state: tables.fused.state(row), ..reading })
                    }
                }
                Some(Stop::Fork { first, choices }) => {
                    self.is_alone = false;
                    if self.goes_on(Point::Fork(reading.state, reading.frame), reading) {
                        for choice in (0..choices).rev() {
                            let history = self.histories.add(reading.history, Event::Choice(choice));
                            let state = tables.fused.state(first.choice(choice));
                            self.pending.push(Reading { state, history, ..reading });
                        }
                    }
                    None
                }
                Some(Stop::Accept) => {
                    reading.history = self.histories.add(reading.history, round.event);
                    self.survive(reading);
                    None
                }
                Some(Stop::Reject) => None,
            };
            let Some(next) = next else { return };
            pushes = match next.frame.cmp(&depth) {
                Ordering::Greater => pushes + 1,
                Ordering::Equal => pushes,
                Ordering::Less => pushes.saturating_sub(1),
            };
            reading = next;
        }
    }

    /// Returns the reading if it is to go on with the same token.
    #[inline]
    fn step(&mut self, round: &mut Round<'_>, mut reading: Reading, cell: Cell) -> Option<Reading> {
        if cell.has(Cell::PUSH) {
            reading = self.enter(round.tables, reading, cell)?;
        }
        reading.state = cell.next();
        let notes_close = cell.has(Cell::CLOSE) && !cell.has(Cell::PUSH) && !self.is_alone;
        // After a written `$`, the token is still there.
        let consumes = cell.has(Cell::SHIFT) && round.kind != END;
        if notes_close && !cell.has(Cell::WITH_TOKEN) {
            reading.history = self.histories.add(reading.history, Event::Close(cell.rank()));
        }
        if consumes {
            reading.history = self.histories.add(reading.history, round.event);
        }
        if notes_close && cell.has(Cell::WITH_TOKEN) {
            reading.history = self.histories.add(reading.history, Event::Close(cell.rank()));
        }
        match (consumes, cell.has(Cell::RETURN)) {
            (false, false) => return Some(reading),
            (false, true) => return self.leave(round, reading, ExitId(0)),
            (true, false) => self.survive(reading),
            (true, true) => self.leaving.push(reading),
        }
        None
    }

    /// Pushes a frame, or else becomes one more caller of a frame that has begun in the same way.
    fn enter(&mut self, tables: &Tables<'_>, reading: Reading, cell: Cell) -> Option<Reading> {
        let Reading { frame: caller, history, .. } = reading;
        let site = cell.site();
        if self.is_alone {
            return Some(Reading { frame: self.graph.push(site, caller, HistoryId::EMPTY), ..reading });
        }
        let entry = Point::Entry(cell.next(), cell.has(Cell::SHIFT));
        let Some(known) = self.visits.find(entry, None) else {
            let frame = self.graph.push(site, caller, history);
            self.visits.add(entry, HistoryId::EMPTY, frame.0);
            self.visits.add(Point::Call(caller, site, frame), history, self.graph.first_index(frame));
            return Some(Reading { frame, history: HistoryId::EMPTY, ..reading });
        };
        let shared = FrameId(self.visits.all[known].slot);
        let index = match self.arrive(Point::Call(caller, site, shared), history, self.graph.len() as u32) {
            Arrival::First => self.graph.add_caller(shared, site, caller, history),
            Arrival::Replaces(index) => index,
            Arrival::Beaten => return None,
        };
        self.graph.replace_history(index, history);
        self.steps += self.returns.len() as u64;
        for &(returned, exit) in self.returns.iter().filter(|(returned, _)| returned.frame == shared) {
            let history = self.histories.join(history, returned.history);
            self.pending.push(Reading { state: tables.fused.resume(site, exit), frame: caller, history });
        }
        None
    }

    /// Returns the reading in the frame's first caller, and leaves those in the others pending.
    fn leave(&mut self, round: &mut Round<'_>, reading: Reading, exit: ExitId) -> Option<Reading> {
        if !self.is_alone && !self.goes_on(Point::Return(reading.frame, exit), reading) {
            return None;
        }
        let mut left = self.leave_by_first_caller(round.tables, round.frames, reading, exit);
        let Some(&first) = self.graph.first_caller(reading.frame) else {
            let at = Landing { depth: left.frame.0 as usize, state: left.state };
            let (to, guards) = self.shortcuts.land(at, round.kind, round.passes);
            for &(guard, _) in guards.iter().filter(|(_, passed)| *passed) {
                left.history = self.histories.add(left.history, Event::Passed(guard));
            }
            return Some(Reading { state: to.state, frame: FrameId(to.depth as u32), ..left });
        };
        if !self.is_alone && reading.frame.0 >= self.first_new {
            self.returns.push((reading, exit));
        }
        let mut caller = first;
        while let Some(next) = self.graph.next_caller(&caller) {
            let other = self.return_to(round.tables, next, reading, exit);
            self.pending.push(other);
            caller = next;
        }
        Some(left)
    }

    #[inline]
    fn return_to(&mut self, tables: &Tables<'_>, caller: Caller, reading: Reading, exit: ExitId) -> Reading {
        let history = self.histories.join(caller.history, reading.history);
        Reading { state: tables.fused.resume(caller.site, exit), frame: caller.frame, history }
    }

    fn survive(&mut self, reading: Reading) {
        if self.is_alone {
            return self.survivors.push(reading);
        }
        match self.arrive(
            Point::End(reading.state, reading.frame),
            reading.history,
            self.survivors.len() as u32,
        ) {
            Arrival::First => self.survivors.push(reading),
            Arrival::Replaces(index) => self.survivors[index as usize] = reading,
            Arrival::Beaten => {}
        }
    }

    fn goes_on(&mut self, point: Point, reading: Reading) -> bool {
        !matches!(self.arrive(point, reading.history, 0), Arrival::Beaten)
    }

    /// `slot` is where the reading will be kept if it replaces none.
    #[inline]
    fn arrive(&mut self, point: Point, history: HistoryId, slot: u32) -> Arrival {
        self.steps += 1;
        let mut rival = self.visits.find(point, None);
        while let Some(index) = rival {
            let visit = &mut self.visits.all[index];
            match self.judge.compare(&self.histories, [history, visit.history], &mut self.steps) {
                Some(Ordering::Less) => {
                    visit.history = history;
                    return Arrival::Replaces(visit.slot);
                }
                Some(_) => return Arrival::Beaten,
                None => rival = self.visits.find(point, Some(index)),
            }
        }
        self.visits.add(point, history, slot);
        Arrival::First
    }
}
