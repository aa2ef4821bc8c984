//! A stretch of the fast path that can be taken back. Its [steps](super::steps) are taken in a hot loop, and this
//! does whatever stops that.

use super::steps::{Counters, Lap, is_in_doubt};
use crate::parse::Parse;
use crate::stack::Frame;
use crate::tables::{Begins, Cell, StateId, Stop};
use crate::tokens::TokenEntry;
use crate::tree::builder::Mark;

/// The hot loop gets only so many frames below the top, so that only those have to be saved.
const WINDOW: usize = 32;

pub struct Leg<'l, 'a> {
    parse: &'l mut Parse<'a>,
    start: Checkpoint,
    /// The stack has saved the frames that it began with, from the top down to this one.
    lowest: usize,
    /// The first frame that the hot loop gets. It has changed none below since the scout last looked.
    floor: usize,
    /// The tokens before this index are known to fit.
    fitting: u32,
}

#[derive(Clone, Copy)]
struct Checkpoint {
    state: StateId,
    here: Mark,
    depth: usize,
    scout_steps: u64,
}

/// The index of a token. A leg cannot end in the middle of a decision.
#[derive(Clone, Copy)]
pub enum Goal {
    AtLeast(u32),
    AtMost(u32),
}

pub enum End {
    Reached,
    Accepted,
    Trouble,
}

/// Why the hot loop has stopped.
enum Pause {
    OutOfTokens,
    /// The next token is in doubt, or has not even been guessed.
    Doubt,
    At(Cell),
}

impl<'l, 'a> Leg<'l, 'a> {
    #[inline]
    pub fn new(parse: &'l mut Parse<'a>) -> Self {
        let (here, depth) = (Mark { token: parse.token, node: parse.nodes.len }, parse.stack.len);
        let scout_steps = parse.steps().map_or(0, |steps| *steps);
        parse.stack.forget_saved();
        let start = Checkpoint { state: parse.state, here, depth, scout_steps };
        let mut leg = Self { parse, start, lowest: depth, floor: depth, fitting: 0 };
        leg.move_window();
        leg
    }

    #[inline]
    pub fn run(&mut self, goal: Goal) -> End {
        let (Goal::AtLeast(limit) | Goal::AtMost(limit)) = goal;
        loop {
            let Parse { token, decided, .. } = *self.parse;
            let until = if token < decided { decided } else { limit };
            if token >= until {
                return End::Reached;
            }
            match self.lap(until) {
                Pause::OutOfTokens => {}
                Pause::Doubt if self.decide(goal) => {}
                Pause::Doubt => return End::Trouble,
                Pause::At(cell) => {
                    if let Some(end) = self.attend_to(cell, goal) {
                        return end;
                    }
                }
            }
        }
    }

    /// Whether enough tokens fit after the leg that no repair can reach it.
    pub fn is_confirmed(&mut self) -> bool {
        self.has_fitting(self.parse.deferral() + 1)
    }

    fn has_fitting(&mut self, tokens: usize) -> bool {
        self.parse.forget_frames_from(self.floor);
        let (mut scout, front) = self.parse.scout();
        scout.advance(front, tokens).is_ok()
    }

    /// Goes back to a point that no repair of the trouble ahead can reach.
    #[cold]
    pub fn retreat(&mut self) {
        let goal = self.parse.token.saturating_sub(self.parse.deferral() as u32 + 1);
        let Checkpoint { state, here, depth, scout_steps } =
            self.open_call_before(goal).unwrap_or_else(|| self.restore_start());
        let parse = &mut *self.parse;
        parse.input.rewind(here.token);
        (parse.state, parse.token, parse.nodes.len, parse.stack.len) = (state, here.token, here.node, depth);
        parse.decided = 0;
        if let Some(steps) = parse.steps() {
            *steps = scout_steps;
        }
        self.floor = self.lowest.saturating_sub(1);
        self.move_window();
        self.run_up_to(goal);
    }

    /// Whatever stops it on the way, the exact driver can go on from there.
    pub fn run_up_to(&mut self, goal: u32) {
        self.run(Goal::AtMost(goal));
        self.parse.forget_frames_from(self.floor);
    }

    /// The last call of this leg before a token, of those that have not returned. Its frame says all about that moment,
    /// unless the scout has decided anything.
    fn open_call_before(&self, token: u32) -> Option<Checkpoint> {
        let (Parse { tables, stack, nodes, decided, .. }, first) = (&*self.parse, self.start.here.token);
        if *decided > first {
            return None;
        }
        (self.floor..stack.len).rev().find_map(|index| {
            let Frame { start, site, .. } = stack.frames()[index];
            let call = tables.parser.site(tables.fused.tail_call(site).map_or(site, |[_, inner]| inner));
            let (state, here) = (tables.fused.state(call.entry), start.get());
            // In a frame from before the leg, a listener has put a mark of its own, beyond any node.
            let is_within = first < here.token && here.token < token && here.node <= nodes.len;
            (is_within && call.begins == Begins::Here).then_some(Checkpoint {
                state,
                here,
                depth: index + 1,
                ..self.start
            })
        })
    }

    fn restore_start(&mut self) -> Checkpoint {
        self.parse.stack.restore(self.start.depth);
        self.start
    }

    /// Runs the hot loop, not beyond the token with index `until`.
    #[inline]
    fn lap(&mut self, until: u32) -> Pause {
        let most_frames = self.parse.settings.most_frames();
        let Parse { tables, input, stack, nodes, state, token, decided, last_batch, .. } = &mut *self.parse;
        let has_next = input.reaches(*token as usize + 1);
        let tokens = &mut input.tokens.entries;
        if !has_next {
            if *token as usize >= tokens.len() {
                return Pause::Doubt;
            }
            tokens.push(TokenEntry::default());
        }
        let (table, len) = (&tables.fused, tokens.len().min((until as usize).saturating_add(1)));
        let doubts = if token < decided { &[] } else { table.doubts };
        let here = Mark { token: *token, node: nodes.len };
        let mut at = Counters { state: *state, here, depth: (stack.len - self.floor).wrapping_sub(1) };
        let slots = stack.slots();
        let end = slots.len().min(most_frames).max(self.floor);
        let lap = Lap {
            table,
            doubts,
            tokens: &tokens[..len],
            nodes: &mut nodes.slots,
            frames: &mut slots[self.floor..end],
        };
        let cell = lap.run(&mut at, last_batch.unwrap_or(here));
        (*state, *token, nodes.len) = (at.state, at.here.token, at.here.node);
        stack.len = self.floor + at.depth.wrapping_add(1);
        let kind = usize::from(tokens[*token as usize].kind);
        if !has_next {
            tokens.pop();
        }
        if *token as usize + 1 == len {
            Pause::OutOfTokens
        } else if is_in_doubt(doubts, kind, cell) {
            Pause::Doubt
        } else {
            Pause::At(cell)
        }
    }

    /// Does what the hot loop could not, unless that ends the leg.
    #[inline]
    fn attend_to(&mut self, cell: Cell, goal: Goal) -> Option<End> {
        if self.parse.stack.len == self.floor && self.floor > 0 {
            // A token that does not fit could take the whole stack down by default cells, at each error again.
            if self.parse.token >= self.parse.decided.max(self.fitting) {
                if !self.has_fitting(1) {
                    return Some(End::Trouble);
                }
                self.fitting = self.parse.token + 1;
            }
            self.move_window();
            return None;
        }
        let (fused, parse) = (&self.parse.tables.fused, &mut *self.parse);
        self.parse.state = match cell.as_stop() {
            None => return if self.make_room() { None } else { Some(End::Trouble) },
            Some(Stop::Reject) => return Some(End::Trouble),
            Some(Stop::Accept) => return Some(End::Accepted),
            Some(Stop::Exit(exit)) => {
                let site = parse.stack.frames()[parse.stack.len - 1].site;
                parse.stack.len -= 1;
                fused.resume(site, exit)
            }
            Some(Stop::Guard { guard, pass, .. }) if parse.passes(guard) => pass,
            Some(Stop::Guard { fail: Some(row), .. }) => fused.state(row),
            Some(Stop::Guard { fail: None, .. }) => return Some(End::Trouble),
            Some(Stop::Fork { first, .. }) => {
                if parse.token >= parse.decided && !self.decide(goal) {
                    return Some(End::Trouble);
                }
                let choice = self.parse.script().next_choice().expect("the script has come this way");
                fused.state(first.choice(choice))
            }
        };
        None
    }

    fn decide(&mut self, goal: Goal) -> bool {
        self.move_window();
        self.parse.decide(match goal {
            Goal::AtLeast(_) => u32::MAX,
            Goal::AtMost(limit) => limit - self.parse.token,
        })
    }

    /// For a node or a frame. False if there may not be another.
    fn make_room(&mut self) -> bool {
        if self.parse.nodes.is_full() {
            return self.parse.make_room_for_node().is_ok();
        }
        let Parse { settings, tables, stack, token, .. } = &mut *self.parse;
        // A token that does not fit can be led round hidden left recursion by default cells.
        let far_below =
            stack.len.checked_sub(2 * tables.parser.rows.len()).map(|depth| stack.frames()[depth]);
        let is_endless = stack.len > self.start.depth + 2 * tables.parser.rows.len()
            && far_below.is_some_and(|frame| frame.start.get().token == *token);
        if is_endless || stack.len >= settings.most_frames() {
            return false;
        }
        self.parse.stack.add_slots();
        true
    }

    /// Puts the floor just below the top of the stack.
    #[inline]
    fn move_window(&mut self) {
        self.parse.forget_frames_from(self.floor);
        self.floor = self.parse.stack.len.saturating_sub(WINDOW);
        // The first frame is never overwritten.
        let lowest = self.floor.max(1);
        if lowest < self.lowest {
            self.parse.stack.save(lowest..self.lowest);
            self.lowest = lowest;
        }
    }
}
