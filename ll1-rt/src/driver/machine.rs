//! The steps that count: they change the stack and go to the sink.

use super::brackets::OpenBrackets;
use super::completion::{Forced, Missing, forced};
use super::lookahead::{Lookahead, Queue};
use super::probe::Probe;
use super::sink::{Halt, Sink, Step};
use super::stack::{Stack, exit_state};
use crate::settings::Settings;
use crate::tables::{Action, Call, END, StateId, TokenRole};
use crate::tokens::Lexeme;

pub struct Machine<'a> {
    pub stack: Stack<'a>,
    pub brackets: OpenBrackets,
    state: StateId,
    max_depth: usize,
    sink: &'a mut dyn Sink,
    /// How many tokens the sink has had.
    index: usize,
    /// Tokens that wait for their error node. It comes as late as it can, so that the nodes which ended
    /// before these tokens stay free of errors.
    skipped: usize,
}

pub enum Interruption {
    Halted,
    TooDeep(Lexeme),
}

impl From<Halt> for Interruption {
    fn from(_: Halt) -> Self {
        Self::Halted
    }
}

impl<'a> Machine<'a> {
    pub fn new(settings: &Settings<'a>, first: Lexeme, sink: &'a mut dyn Sink) -> Self {
        let entry = settings.tables.entries[settings.entry];
        let mut stack = Stack::new(settings.tables);
        stack.push(entry, sink.mark(0, first));
        let brackets = OpenBrackets::default();
        Self {
            stack,
            brackets,
            state: entry.entry,
            max_depth: settings.max_depth,
            sink,
            index: 0,
            skipped: 0,
        }
    }

    pub fn probe(&self) -> Probe {
        Probe::new(self.state, &self.stack)
    }

    /// Runs until the token is consumed or accepted, or for as long as it can if the token does not fit.
    pub fn consume(&mut self, lookahead: &mut Lookahead<'_>, index: usize) -> Result<(), Interruption> {
        let tables = self.stack.tables;
        let mut token = lookahead.token(index);
        if let TokenRole::Soft(_) = tables.tokens[usize::from(token.kind)].role
            && let Some(reading) = self.probe().read(&mut self.stack, lookahead, index)
        {
            token.kind = reading.kind;
        }
        loop {
            let action = tables.rows[usize::from(self.state)].action(token.kind);
            let step =
                Step { state: self.state, stack: &self.stack.frames, index: self.index, token, action };
            self.sink.observe(step);
            match action {
                Some(Action::Shift(next)) if lookahead.is_inserted(index) => {
                    return self.lack(Missing::Token(token.kind), next, token);
                }
                Some(Action::Shift(next)) if token.kind == END => self.shift(next, token)?,
                Some(Action::Shift(next)) => return self.shift(next, token),
                Some(Action::Call(call)) => self.call(call, token)?,
                Some(Action::Close(kind, next)) => self.close(kind, next, token)?,
                Some(Action::Goto(next)) => self.state = next,
                Some(Action::Return(exit)) => self.unwind(self.stack.frames.len() - 1, exit),
                Some(Action::Guard { guard, pass, fail }) => {
                    let passes = lookahead.passes(tables, guard, index, token.kind);
                    let Some(next) = (if passes { Some(pass) } else { fail }) else { return Ok(()) };
                    self.state = next;
                }
                Some(Action::Accept | Action::Lack(..)) | None => return Ok(()),
            }
        }
    }

    pub fn skip(&mut self, tokens: usize) {
        self.skipped += tokens;
    }

    /// Follows the shortest way out until it has passed one missing thing. False at the accept.
    pub fn complete_one(&mut self, next: Lexeme) -> Result<bool, Interruption> {
        loop {
            match forced(self.stack.tables, self.state) {
                Forced::Missing(missing, state) => return self.lack(missing, state, next).map(|()| true),
                Forced::Call(call) => self.call(call, next)?,
                Forced::Close(kind, state) => self.close(kind, state, next)?,
                Forced::Goto(state) => self.state = state,
                Forced::Return(exit) => self.unwind(self.stack.frames.len() - 1, exit),
                Forced::ShiftEnd(state) => self.shift(state, next)?,
                Forced::Accept => return Ok(false),
            }
        }
    }

    /// Supplies what is missing before the end of input, which must be the next token, and accepts.
    pub fn finish(&mut self, queue: &Queue<'_>) -> Result<(), Interruption> {
        let lookahead = &mut Lookahead::new(queue);
        while self.probe().read(&mut self.stack, lookahead, 0).is_none() {
            if !self.complete_one(queue.get(0))? {
                return Ok(());
            }
        }
        self.consume(lookahead, 0)
    }

    /// After [`Interruption::TooDeep`], ends the tree with no work for each frame: one error node takes the
    /// place of the entry point's open child, and holds the rest of the input.
    pub fn abandon(&mut self, queue: &mut Queue<'_>) -> Result<(), Interruption> {
        while queue.get(0).kind != END {
            queue.discard(1);
        }
        self.index = self.index.max(queue.discarded);
        self.sink.close(self.index, self.stack.tables.error_node(), self.stack.frames[1].start)?;
        self.unwind(1, 0);
        self.max_depth = usize::MAX;
        self.finish(queue)
    }

    #[inline]
    fn shift(&mut self, next: StateId, token: Lexeme) -> Result<(), Interruption> {
        self.flush(token)?;
        self.sink.token(self.index, token)?;
        self.brackets.shift(self.stack.tables, token, self.stack.frames.len());
        self.index += 1;
        self.state = next;
        Ok(())
    }

    fn lack(&mut self, missing: Missing, next: StateId, token: Lexeme) -> Result<(), Interruption> {
        self.flush(token)?;
        self.sink.missing(self.index, missing)?;
        if let Missing::Token(kind) = missing {
            self.brackets.shift(
                self.stack.tables,
                Lexeme { kind, start: 0, end: 0 },
                self.stack.frames.len(),
            );
        }
        self.state = next;
        Ok(())
    }

    #[inline]
    fn call(&mut self, call: Call, token: Lexeme) -> Result<(), Interruption> {
        self.flush(token)?;
        self.stack.push(call, self.sink.mark(self.index, token));
        self.state = call.entry;
        if self.stack.frames.len() > self.max_depth { Err(Interruption::TooDeep(token)) } else { Ok(()) }
    }

    #[inline]
    fn close(&mut self, kind: u16, next: StateId, token: Lexeme) -> Result<(), Interruption> {
        let top = self.stack.frames.len() - 1;
        // This may be the root, which has to cover everything.
        if top == 0 && token.kind == END {
            self.flush(token)?;
        }
        self.state = next;
        Ok(self.sink.close(self.index, kind, self.stack.frames[top].start)?)
    }

    /// Pops all but `depth` frames, and leaves the last of them by this exit.
    #[inline]
    fn unwind(&mut self, depth: usize, exit: u16) {
        self.state = exit_state(self.stack.tables, self.stack.frames[depth].returns, exit);
        self.stack.truncate(depth);
        self.brackets.truncate(depth);
    }

    #[inline]
    fn flush(&mut self, next: Lexeme) -> Result<(), Halt> {
        if self.skipped == 0 {
            return Ok(());
        }
        let start = self.sink.mark(self.index, next);
        self.index += core::mem::take(&mut self.skipped);
        self.sink.close(self.index, self.stack.tables.error_node(), start)
    }
}
