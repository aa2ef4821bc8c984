//! Follows a script one action of the parse table at a time, and builds the tree with its repairs. It leaves the valid
//! tokens at the start of a script to the fast path.

use core::iter::once;

use crate::brackets::Repair;
use crate::completion::{Forced, Missing, forced};
use crate::fast;
use crate::parse::{Halt, Parse};
use crate::scout::{Move, guards};
use crate::settings::Drivers;
use crate::stack::Frame;
use crate::tables::{Action, Begins, Cell, END, ExitId, RowId, SiteId, Tables};
use crate::tokens::Lexeme;
use crate::tree::builder::{Mark, NodeEntry};
use crate::tree::recovered::missing_detail;

pub struct Machine<'m, 'a> {
    pub parse: &'m mut Parse<'a>,
    /// The row of the parse's state, while the machine is at work.
    row: RowId,
    /// Tokens before the next one that wait for their error node. It comes as late as it can, so that the nodes which
    /// ended before them stay free of errors.
    skipped: u32,
    pub has_repaired: bool,
    max_depth: usize,
    /// Counted only once there are so many frames that the limit could be near.
    open_rules: Option<usize>,
    observer: Option<Observer<'m>>,
}

pub type Observer<'o> = &'o mut dyn FnMut(TraceStep<'_>);

/// What the machine is about to do.
#[derive(Clone, Copy, Debug)]
pub struct TraceStep<'a> {
    /// The row that it is in.
    pub row: RowId,
    /// Outermost first.
    pub stack: &'a [Frame],
    /// How many tokens have been consumed.
    pub index: usize,
    /// The current token, with the kind that it is read as.
    pub token: Lexeme,
    /// A token that `%lookahead` names, if the text has it here and is read the other way.
    pub passed_over: Option<u16>,
    /// None if the row has no arm for the token. How a guard or a fork turns out shows in the next step, if there is one.
    pub action: Option<Action>,
}

pub enum Interruption {
    Halted,
    TooDeep(Lexeme),
}

/// Where the outcomes of guards come from.
#[derive(Clone, Copy)]
enum Guide {
    Move(usize),
    /// The token does not fit, so no script has it.
    Text,
}

impl From<Halt> for Interruption {
    fn from(_: Halt) -> Self {
        Self::Halted
    }
}

impl<'m, 'a> Machine<'m, 'a> {
    pub fn new(parse: &'m mut Parse<'a>, observer: Option<Observer<'m>>) -> Self {
        let max_depth = parse.settings.max_depth;
        Self { parse, row: RowId(0), skipped: 0, has_repaired: false, max_depth, open_rules: None, observer }
    }

    /// Whether the fast path can go on from here, and is likely to get far. If so, it may.
    pub fn release(&mut self) -> bool {
        let (settings, frames) = (self.parse.settings, self.parse.stack.len);
        let is_free = settings.drivers != Drivers::ExactOnly
            && self.skipped == 0
            && frames + frames / 8 < settings.most_frames();
        if is_free {
            self.open_rules = None;
        }
        is_free
    }

    /// Makes the moves of the script that the scout has just written.
    pub fn follow(&mut self) -> Result<(), Interruption> {
        let first_token = self.parse.token;
        let taken = self.parse.script().moves.iter().take_while(|it| matches!(it, Move::Take)).count();
        // The fast path must leave the last of those, or it might end a node that a repair belongs in.
        if taken > 1 && self.release() {
            fast::follow(self.parse, taken as u32 - 1);
        }
        let mut nth = (self.parse.token - first_token) as usize;
        self.work(|machine| {
            while let rest @ &[next, ..] = &machine.parse.script().moves[nth..] {
                let skips = rest.iter().take_while(|it| matches!(it, Move::Skip)).count();
                machine.has_repaired |= !matches!(next, Move::Take);
                match next {
                    Move::Take => machine.consume(None, Guide::Move(nth))?,
                    Move::Insert(kind) => machine.consume(Some(kind), Guide::Move(nth))?,
                    Move::Skip => machine.skip(skips as u32),
                    Move::Complete => _ = machine.complete_one()?,
                }
                nth += skips.max(1);
            }
            Ok(())
        })
    }

    /// Runs for as long as it can on a token that does not fit.
    pub fn run_into(&mut self, token: Lexeme) -> Result<(), Interruption> {
        let parse = &mut *self.parse;
        if !parse.input.reaches(parse.token as usize) {
            return Ok(());
        }
        parse.input.rename(parse.token, token.kind);
        self.work(|machine| machine.consume(None, Guide::Text))
    }

    /// Supplies what is missing before the end of input, which must be the next token, and accepts.
    pub fn finish(&mut self) -> Result<(), Interruption> {
        loop {
            let (mut scout, front) = self.parse.scout();
            if let Some(accepted) = scout.decide(front, 1) {
                scout.adopt(accepted);
                return self.follow();
            }
            if !self.work(Self::complete_one)? {
                return Ok(());
            }
        }
    }

    /// Ends the tree with no work for each frame: one error node takes the place of the entry point's open child, and
    /// holds the rest of the input.
    pub fn abandon(&mut self) -> Result<(), Interruption> {
        let tables = self.parse.tables;
        // How far the scout had got must not show in the tokens that are left.
        self.parse.input.rewind(self.parse.token);
        let end = self.parse.input.store_rest().max(self.parse.token);
        (self.max_depth, self.open_rules) = (usize::MAX, None);
        if let Some(&child) = self.parse.stack.frames().get(1) {
            (self.parse.token, self.skipped) = (end, 0);
            self.append(NodeEntry::unlinked(tables.error_node(), child.start.get(), end))?;
            let site = outer_sites(tables, child.site).last().unwrap_or(child.site);
            (self.parse.state, self.parse.stack.len) = (tables.fused.resume(site, ExitId(0)), 1);
            self.parse.forget_frames_from(0);
        } else {
            self.skip(end - self.parse.token);
        }
        self.finish()
    }

    fn work<T>(&mut self, task: impl FnOnce(&mut Self) -> T) -> T {
        let fused = &self.parse.tables.fused;
        self.row = fused.row(self.parse.state);
        let result = task(self);
        self.parse.state = fused.state(self.row);
        result
    }

    /// Runs until the next token, or one that is `made_up`, is consumed or accepted.
    fn consume(&mut self, made_up: Option<u16>, guide: Guide) -> Result<(), Interruption> {
        let tables = self.parse.tables;
        let token = self.next_token();
        let token = Lexeme { kind: made_up.unwrap_or(token.kind), ..token };
        let passed_over =
            self.observer.as_ref().and_then(|_| self.parse.input.passed_over(self.parse.token, token.kind));
        let mut fused_push = None;
        loop {
            let action = tables.parser.action(self.row, token.kind);
            if let Some(observer) = &mut self.observer {
                let (stack, index) = (self.parse.stack.frames(), self.parse.token as usize);
                observer(TraceStep { row: self.row, stack, index, token, passed_over, action });
            }
            let next = match action {
                Some(Action::Shift(next)) if made_up.is_some() => {
                    return self.supply(Missing::Token(token.kind), next);
                }
                Some(Action::Shift(next)) if token.kind != END => return self.shift(next),
                Some(Action::Shift(next)) => self.shift(next).map(|()| Some(next))?,
                Some(Action::Call(site)) => {
                    let entry = self.call(site, token)?;
                    self.share_frame(&mut fused_push, token.kind);
                    Some(entry)
                }
                Some(Action::Close(kind, _, next)) => self.close(kind.0, token).map(|()| Some(next))?,
                Some(Action::Goto(next)) => Some(next),
                Some(Action::Return(exit)) => Some(self.leave(exit)),
                Some(Action::Guard { guard, pass, fail }) => {
                    let passes = match guide {
                        Guide::Move(nth) => self.parse.script().passes(guard, nth),
                        Guide::Text => {
                            guards::passes_at(tables, &mut self.parse.input, guard, self.parse.token)
                        }
                    };
                    if passes { Some(pass) } else { fail }
                }
                Some(Action::Fork { first, .. }) => {
                    self.parse.script().next_choice().map(|it| first.choice(it))
                }
                Some(Action::Accept | Action::Missing(..)) | None => None,
            };
            let Some(next) = next else { return Ok(()) };
            self.row = next;
        }
    }

    /// Follows the shortest way out until it has passed one missing thing. False at the accept.
    fn complete_one(&mut self) -> Result<bool, Interruption> {
        let token = self.next_token();
        loop {
            self.row = match forced(&self.parse.tables.parser, self.row) {
                Forced::Missing(missing, next) => return self.supply(missing, next).map(|()| true),
                Forced::Call(site) => self.call(site, token)?,
                Forced::Close(kind, next) => self.close(kind.0, token).map(|()| next)?,
                Forced::Goto(next) => next,
                Forced::Return(exit) => self.leave(exit),
                Forced::ShiftEnd(next) => self.shift(next).map(|()| next)?,
                Forced::Accept => return Ok(false),
            };
        }
    }

    /// While guessing pauses, only its place is known.
    fn next_token(&mut self) -> Lexeme {
        let Parse { input, token, tables, .. } = &mut *self.parse;
        if input.reaches(*token as usize) {
            return input.tokens.get(*token as usize);
        }
        let offset = input.end_before(*token);
        Lexeme { kind: tables.invalid_token(), start: offset, end: offset }
    }

    fn skip(&mut self, tokens: u32) {
        self.parse.token += tokens;
        self.skipped += tokens;
        let before = self.parse.token;
        self.parse.brackets().note(before, Repair::Skipped(tokens));
    }

    fn shift(&mut self, next: RowId) -> Result<(), Interruption> {
        self.flush()?;
        self.parse.token = self.parse.token.checked_add(1).filter(|&it| it < u32::MAX).ok_or(Halt)?;
        // After a written `$` the input ends again.
        self.parse.input.reaches(self.parse.token as usize);
        self.row = next;
        Ok(())
    }

    fn supply(&mut self, missing: Missing, next: RowId) -> Result<(), Interruption> {
        self.flush()?;
        let here = self.here();
        let node = NodeEntry::unlinked(self.parse.tables.missing_node(), here, here.token);
        self.append(NodeEntry { detail: missing_detail(missing), ..node })?;
        if let Missing::Token(kind) = missing {
            self.parse.brackets().note(here.token, Repair::MadeUp(kind));
        }
        self.row = next;
        Ok(())
    }

    /// Returns the row of the callee's entry.
    fn call(&mut self, site: SiteId, token: Lexeme) -> Result<RowId, Interruption> {
        self.flush()?;
        let tables = self.parse.tables;
        let call = tables.parser.site(site);
        let start = if call.begins == Begins::Here { self.here() } else { self.top().start.get() };
        self.parse.stack.push(Frame::new(&tables.fused, site, start));
        if let Some(open) = &mut self.open_rules {
            *open += rules_opened(tables, site);
        } else if self.parse.stack.len.saturating_mul(Cell::MOST_CALLS) > self.max_depth {
            self.open_rules =
                Some(self.parse.stack.frames().iter().map(|it| rules_opened(tables, it.site)).sum());
        }
        if self.open_rules > Some(self.max_depth) {
            Err(Interruption::TooDeep(token))
        } else {
            Ok(call.entry)
        }
    }

    /// Makes one frame of the top two if the fused table does, so that recovery finds the same stack whoever has built it.
    /// `fused_push` is the site that a cell pushes for the earlier calls on this token. A trace shows every call.
    fn share_frame(&mut self, fused_push: &mut Option<SiteId>, kind: u16) {
        let (Parse { tables, stack, .. }, None) = (&mut *self.parse, &self.observer) else { return };
        let (fused, &[.., outer, inner]) = (&tables.fused, stack.frames()) else { return };
        let mut sites = fused_push.iter().flat_map(|&site| once(site).chain(outer_sites(tables, site)));
        if let Some(shared) = sites.find(|&it| fused.tail_call(it) == Some([outer.site, inner.site])) {
            stack.len -= 2;
            stack.push(Frame::new(fused, shared, outer.start.get()));
        } else {
            let cell = fused.cell(fused.state(self.row), kind);
            *fused_push = (!cell.is_stop() && cell.has(Cell::PUSH)).then(|| cell.site());
        }
    }

    fn close(&mut self, kind: u16, token: Lexeme) -> Result<(), Interruption> {
        let tables = self.parse.tables;
        let mut above_first = self.parse.stack.frames()[1..].iter().rev();
        // This may be the root, which has to cover everything.
        if token.kind == END && above_first.all(|frame| rules_opened(tables, frame.site) == 0) {
            self.flush()?;
        }
        Ok(self.append(NodeEntry::unlinked(kind, self.top().start.get(), self.here().token))?)
    }

    /// Returns the row in which the caller goes on.
    fn leave(&mut self, exit: ExitId) -> RowId {
        let (tables, site) = (self.parse.tables, self.top().site);
        self.parse.stack.len -= 1;
        self.parse.forget_frames_from(self.parse.stack.len);
        if let Some(open) = &mut self.open_rules {
            *open -= rules_opened(tables, site);
        }
        match tables.fused.tail_call(site) {
            Some(_) => tables.fused.row(tables.fused.resume(site, exit)),
            None => tables.parser.resume(site, exit),
        }
    }

    fn flush(&mut self) -> Result<(), Halt> {
        if self.skipped == 0 {
            return Ok(());
        }
        let start = self.here();
        self.skipped = 0;
        self.append(NodeEntry::unlinked(self.parse.tables.error_node(), start, self.parse.token))
    }

    fn append(&mut self, node: NodeEntry) -> Result<(), Halt> {
        self.parse.make_room_for_node()?;
        self.parse.nodes.push(self.parse.tables, node);
        Ok(())
    }

    fn here(&self) -> Mark {
        Mark { token: self.parse.token - self.skipped, node: self.parse.nodes.len }
    }

    fn top(&self) -> Frame {
        self.parse.stack.frames()[self.parse.stack.len - 1]
    }
}

/// How many rules a frame with this site stands for.
fn rules_opened(tables: &Tables<'_>, site: SiteId) -> usize {
    match tables.parser.sites.get(site.index()) {
        Some(call) => usize::from(call.begins == Begins::Here),
        None => 1 + outer_sites(tables, site).count(),
    }
}

/// If the frame of a site is shared by tail calls, the sites that it had before each of them.
fn outer_sites(tables: &Tables<'_>, site: SiteId) -> impl Iterator<Item = SiteId> {
    let outer = |site: &SiteId| tables.fused.tail_call(*site).map(|[outer, _]| outer);
    core::iter::successors(outer(&site), outer)
}
