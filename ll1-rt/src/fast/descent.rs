//! The vocabulary of generated recursive-descent functions.

use crate::Kind;
use crate::nodes::reserve;
use crate::parse::Parse;
use crate::stack::Frame;
use crate::tables::{Doubt, END, GuardId, RowId, SiteId};
use crate::tree::builder::{Mark, TreeBuilder};

/// The functions may use this much of the call stack, whatever size their frames have in this build.
const STACK_BYTES: usize = 64 * 1024;

/// Parses the entry point with this index.
pub type DescentFn = fn(&mut Descent<'_, '_>, usize, Start) -> Result<(), GiveUp>;

/// The text has an error, or nests too deeply for the call stack. The table takes over.
#[derive(Clone, Copy, Debug)]
pub struct GiveUp;

/// Where a rule began.
#[derive(Clone, Copy, Debug)]
pub struct Start {
    mark: Mark,
    /// How many rules are open, with this one.
    depth: u32,
}

/// The tokens, and the nodes so far.
pub struct Descent<'d, 'a> {
    /// Only a grammar that needs the scout keeps its stack up to date.
    parse: &'d mut Parse<'a>,
    nodes: TreeBuilder,
    /// The index and the kind of the next token.
    index: u32,
    kind: u16,
    max_depth: u32,
    stack_base: usize,
}

/// Leaves the parse at its end if it succeeds, and otherwise as it was.
pub(crate) fn descend(parse: &mut Parse<'_>, run: DescentFn) -> Option<TreeBuilder> {
    let (settings, first_state) = (parse.settings, parse.state);
    let mut nodes = TreeBuilder { nodes: core::mem::take(&mut parse.nodes.slots) };
    nodes.nodes.clear();
    let max_depth = u32::try_from(settings.max_depth).unwrap_or(u32::MAX);
    let mut descent = Descent { parse, nodes, index: 0, kind: END, max_depth, stack_base: stack_address() };
    descent.look();
    let outcome = run(&mut descent, settings.entry, Start { mark: Mark::default(), depth: 0 });
    let Descent { nodes, index, kind, .. } = descent;
    if outcome.is_ok() && kind == END && u32::try_from(nodes.nodes.len()).is_ok() {
        parse.token = index;
        return Some(nodes);
    }
    parse.input.rewind(0);
    (parse.state, parse.token, parse.decided, parse.stack.len) = (first_state, 0, 0, 1);
    parse.forget_frames_from(0);
    if let Some(steps) = parse.steps() {
        *steps = 0;
    }
    None
}

impl Descent<'_, '_> {
    /// Begins a rule within the one that began at `outer`.
    #[inline]
    pub fn begin(&self, outer: Start) -> Result<Start, GiveUp> {
        Ok(Start { mark: self.nodes.mark(self.index), ..self.go_on(outer)? })
    }

    /// Begins a function that parses the rest of the rule that began at `outer`.
    #[inline]
    pub fn go_on(&self, outer: Start) -> Result<Start, GiveUp> {
        if outer.depth == self.max_depth || stack_address().abs_diff(self.stack_base) > STACK_BYTES {
            return Err(GiveUp);
        }
        Ok(Start { depth: outer.depth + 1, ..outer })
    }

    /// The kind of the next token.
    #[inline]
    pub fn peek<K: Kind>(&self) -> K {
        K::from_raw(self.kind)
    }

    /// Consumes the next token.
    #[inline]
    pub fn bump(&mut self) {
        self.index += 1;
        self.look();
    }

    /// Consumes the next token if it has this kind.
    #[inline]
    pub fn expect(&mut self, token: impl Kind) -> Result<(), GiveUp> {
        if self.kind != token.into_raw() {
            return Err(GiveUp);
        }
        self.bump();
        Ok(())
    }

    /// Appends a node that covers everything since `start`.
    #[inline]
    pub fn close(&mut self, node: impl Kind, start: Start) {
        if self.nodes.nodes.len() == self.nodes.nodes.capacity() {
            reserve(&mut self.nodes.nodes, self.index, self.parse.input.foreseen());
        }
        self.nodes.close(node.into_raw(), start.mark, self.index);
    }

    /// Whether the next tokens match the guard with this number.
    pub fn sees(&mut self, guard: u16) -> bool {
        self.parse.token = self.index;
        self.parse.passes(GuardId(guard))
    }

    /// Notes which call of the parse table is about to be made, for [`decide`](Self::decide) and [`fork`](Self::fork).
    #[inline]
    pub fn call_site(&mut self, site: u16, start: Start) {
        self.parse.stack.len = start.depth as usize;
        self.parse.stack.push(Frame { site: SiteId(site), ..Frame::default() });
    }

    /// Settles what the next token is, if that depends on the parse. `row` is where the table would be.
    #[inline]
    pub fn decide(&mut self, row: u16, start: Start) -> Result<(), GiveUp> {
        if self.parse.tables.fused.doubt(self.kind) == Doubt::None {
            Ok(())
        } else {
            self.consult(row, start)
        }
    }

    /// The choice to take at the fork in this row.
    pub fn fork(&mut self, row: u16, start: Start) -> Result<u16, GiveUp> {
        self.consult(row, start)?;
        self.parse.script().next_choice().ok_or(GiveUp)
    }

    fn consult(&mut self, row: u16, start: Start) -> Result<(), GiveUp> {
        let parse = &mut *self.parse;
        if self.index < parse.decided {
            return Ok(());
        }
        (parse.state, parse.token) = (parse.tables.fused.state(RowId(row)), self.index);
        parse.stack.len = start.depth as usize;
        parse.forget_frames_from(0);
        if !parse.decide(u32::MAX) {
            return Err(GiveUp);
        }
        self.look();
        Ok(())
    }

    #[inline]
    fn look(&mut self) {
        self.kind = match self.parse.input.tokens.entries.get(self.index as usize) {
            Some(token) => token.kind,
            None => self.fetch(),
        };
    }

    /// While guessing pauses, the next token counts as invalid, which is always in doubt.
    #[cold]
    fn fetch(&mut self) -> u16 {
        let (input, index) = (&mut self.parse.input, self.index as usize);
        if input.reaches(index) {
            input.tokens.entries[index].kind
        } else {
            self.parse.tables.invalid_token()
        }
    }
}

#[inline(always)]
fn stack_address() -> usize {
    let local = 0_u8;
    (&raw const local).addr()
}
