//! A parse in progress, which the fast path and the exact driver take turns to advance.

use alloc::boxed::Box;

use crate::brackets::Brackets;
use crate::input::Input;
use crate::listener::{Batch, Drain};
use crate::nodes::{Nodes, TooMany};
use crate::scout::{Front, Memory, Scout, Script, guards};
use crate::settings::Settings;
use crate::stack::{Frame, Stack};
use crate::tables::{Doubt, GuardId, StateId, Tables};
use crate::tree::builder::Mark;

/// How many tokens before an error a repair may be.
pub const REACH_BACK: usize = 8;

pub struct Parse<'a> {
    pub settings: &'a Settings<'a>,
    pub tables: &'a Tables<'a>,
    pub input: Input<'a>,
    pub stack: Stack,
    pub nodes: Nodes,
    pub state: StateId,
    /// The index of the next token.
    pub token: u32,
    /// The tokens before this index are as the scout has decided, and its script covers those that are left.
    pub decided: u32,
    /// How many tokens and nodes the listener was last told of.
    pub last_batch: Option<Mark>,
    /// Most parses need neither of these.
    memory: Option<Box<Memory>>,
    brackets: Option<Box<Brackets>>,
    /// Without one, all that is parsed is kept for the tree.
    listener: Option<&'a mut dyn Drain>,
}

/// The listener takes no more, or the tree can hold no more.
pub struct Halt;

impl From<TooMany> for Halt {
    fn from(_: TooMany) -> Self {
        Self
    }
}

impl<'a> Parse<'a> {
    #[inline(always)] // A short text would show the copy.
    pub fn new(
        settings: &'a Settings<'a>,
        mut input: Input<'a>,
        listener: Option<&'a mut dyn Drain>,
    ) -> Self {
        let tables = settings.tables;
        let site = tables.parser.entries[settings.entry];
        input.reaches(0);
        Self {
            settings,
            tables,
            nodes: Nodes::for_tokens(input.tokens.entries.len()),
            input,
            stack: Stack::new(Frame::new(&tables.fused, site, Mark::default())),
            state: tables.fused.state(tables.parser.site(site).entry),
            token: 0,
            decided: 0,
            last_batch: None,
            memory: None,
            brackets: None,
            listener,
        }
    }

    /// How many tokens must fit beyond a point before no repair can reach back to it, or to a guard before it.
    pub fn deferral(&self) -> usize {
        REACH_BACK + self.tables.parser.peeked()
    }

    #[inline]
    pub fn scout(&mut self) -> (Scout<'_, 'a>, Front) {
        let memory = self.memory.get_or_insert_default();
        Scout::new(self.tables, &mut self.input, self.stack.frames(), memory, (self.state, self.token))
    }

    pub fn scout_with_brackets(&mut self) -> (Scout<'_, 'a>, Front, &mut Brackets) {
        let (memory, at) = (self.memory.get_or_insert_default(), (self.state, self.token));
        let (scout, front) = Scout::new(self.tables, &mut self.input, self.stack.frames(), memory, at);
        (scout, front, self.brackets.get_or_insert_default())
    }

    pub fn brackets(&mut self) -> &mut Brackets {
        self.brackets.get_or_insert_default()
    }

    #[inline]
    pub fn script(&mut self) -> &mut Script {
        &mut self.memory.get_or_insert_default().script
    }

    /// Has the scout decide the next token and all that hangs on it. False if no reading is left, or if it takes more
    /// than so many tokens.
    pub fn decide(&mut self, most_tokens: u32) -> bool {
        let next = self.input.tokens.entries.get(self.token as usize);
        let is_in_doubt = next.is_some_and(|next| self.tables.fused.doubt(next.kind) != Doubt::None);
        let (mut scout, start) = self.scout();
        if is_in_doubt && scout.decide_at_once(start) {
            self.decided = self.token + 1;
            return true;
        }
        let Some(front) = scout.decide(start, most_tokens) else { return false };
        scout.adopt(front);
        self.decided = self.script().tokens.end;
        true
    }

    /// Whether a guard passes at the next token.
    #[inline]
    pub fn passes(&mut self, guard: GuardId) -> bool {
        let token = self.token;
        if token >= self.decided {
            return guards::passes_at(self.tables, &mut self.input, guard, token);
        }
        let script = self.script();
        script.passes(guard, (token - script.tokens.start) as usize)
    }

    /// The frames from this depth on may have changed.
    #[inline]
    pub fn forget_frames_from(&mut self, depth: usize) {
        if let Some(memory) = &mut self.memory {
            memory.forget_frames_from(depth);
        }
    }

    /// The work that has been done on rival readings.
    #[inline]
    pub fn steps(&mut self) -> Option<&mut u64> {
        self.memory.as_deref_mut().map(Memory::steps)
    }

    #[inline]
    pub fn make_room_for_node(&mut self) -> Result<(), TooMany> {
        if self.nodes.is_full() { self.nodes.add_slots(self.token, self.input.foreseen()) } else { Ok(()) }
    }

    /// Nothing so far will be taken back, and a token has just been consumed.
    pub fn settle(&mut self) -> Result<(), Halt> {
        self.input.settle(self.token);
        if self.listener.is_none() {
            self.nodes.link(self.tables);
            return Ok(());
        }
        self.tell_listener(self.stack.len)?;
        self.brackets.get_or_insert_default().let_go(self.tables, &self.input, self.token);
        self.input.discard(self.token);
        self.last_batch = Some(Mark { token: self.token, node: self.nodes.len });
        (self.token, self.decided, self.nodes.len) = (0, 0, 0);
        Ok(())
    }

    /// Passes on what the listener has not heard yet, if there is one. So many frames will still be needed.
    pub fn tell_listener(&mut self, frames: usize) -> Result<(), Halt> {
        let Some(listener) = &mut self.listener else { return Ok(()) };
        let (tokens, nodes) = (&self.input.tokens, self.nodes.as_slice());
        listener.drain(Batch { tokens, count: self.token, nodes, frames: &mut self.stack.slots()[..frames] })
    }
}
