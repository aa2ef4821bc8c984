//! The vocabulary of generated recursive-descent functions.

use alloc::vec::Vec;

use super::{Input, reserve_nodes};
use crate::Kind;
use crate::settings::Settings;
use crate::tables::{Action, END, StateId, Tables, TokenRole, guard_matches};
use crate::tree::builder::{Mark, TreeBuilder};

/// The functions may use this much of the call stack, whatever size their frames have in this build.
const STACK_BYTES: usize = 64 * 1024;

/// Parses the entry point with this index.
pub type DescentFn = fn(&mut Descent<'_, '_>, usize, Start) -> Result<(), GiveUp>;

/// The text has an error, or nests too deeply for the call stack. The exact driver takes over.
#[derive(Clone, Copy, Debug)]
pub struct GiveUp;

/// Where a rule began.
#[derive(Clone, Copy, Debug)]
pub struct Start {
    mark: Mark,
    depth_left: u32,
}

/// The tokens, and the nodes so far.
pub struct Descent<'d, 't> {
    tables: &'d Tables<'d>,
    input: &'d mut Input<'t>,
    nodes: TreeBuilder,
    /// The index and the kind of the next token.
    index: usize,
    kind: u16,
    stack_base: usize,
}

pub(super) fn parse(settings: &Settings<'_>, run: DescentFn, input: &mut Input<'_>) -> Option<TreeBuilder> {
    let nodes = TreeBuilder { nodes: Vec::with_capacity(input.tokens.len().min(1024)) };
    let kind = input.tokens.first()?.kind;
    let mut descent =
        Descent { tables: settings.tables, input, nodes, index: 0, kind, stack_base: stack_address() };
    let outside =
        Start { mark: Mark::default(), depth_left: u32::try_from(settings.max_depth).unwrap_or(u32::MAX) };
    run(&mut descent, settings.entry, outside).ok().filter(|()| descent.kind == END)?;
    while descent.index >= descent.input.tokens.len() {
        descent.input.repeat_end()?;
    }
    u32::try_from(descent.nodes.nodes.len()).ok()?;
    Some(descent.nodes)
}

impl Descent<'_, '_> {
    /// Begins a rule within the one that began at `outer`.
    #[inline]
    pub fn begin(&self, outer: Start) -> Result<Start, GiveUp> {
        if outer.depth_left == 0 || stack_address().abs_diff(self.stack_base) > STACK_BYTES {
            return Err(GiveUp);
        }
        Ok(Start { mark: self.nodes.mark(self.index as u32), depth_left: outer.depth_left - 1 })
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
        self.kind = self.input.tokens.get(self.index).map_or(END, |token| token.kind);
    }

    /// Consumes the next token if it has this kind.
    #[inline]
    pub fn expect(&mut self, token: impl Kind) -> Result<(), GiveUp> {
        (self.kind == token.into_raw()).then(|| self.bump()).ok_or(GiveUp)
    }

    /// Appends a node that covers everything since `start`.
    #[inline]
    pub fn close(&mut self, node: impl Kind, start: Start) {
        if self.nodes.nodes.len() == self.nodes.nodes.capacity() {
            reserve_nodes(&mut self.nodes.nodes, self.index, self.input.tokens.len());
        }
        self.nodes.close(node.into_raw(), start.mark, self.index as u32);
    }

    /// Whether the next tokens match the guard with this number.
    pub fn sees(&self, guard: u16) -> bool {
        let ahead = self.input.tokens.get(self.index..).unwrap_or_default();
        guard_matches(self.tables.guards[usize::from(guard)], ahead.iter().map(|token| token.kind))
    }

    /// Renames a soft keyword that this row of the parse table has no use for.
    #[inline]
    pub fn soften(&mut self, row: StateId) -> Result<(), GiveUp> {
        let TokenRole::Soft(other) = self.tables.tokens[usize::from(self.kind)].role else { return Ok(()) };
        let row = self.tables.rows[usize::from(row)];
        let is_dead_end =
            |action: &Action| matches!(*action, Action::Guard { guard, fail: None, .. } if !self.sees(guard));
        match (row.action(self.kind).filter(|action| !is_dead_end(action)), row.action(other)) {
            (None, Some(_)) => {
                self.input.rename(self.index, other).ok_or(GiveUp)?;
                self.kind = other;
            }
            (
                Some(Action::Guard { guard, pass, .. }),
                Some(Action::Guard { guard: rival, pass: rival_pass, .. }),
            ) if (guard, pass) == (rival, rival_pass) && self.sees(guard) => {}
            (as_keyword, as_other) if as_keyword != as_other => self.input.insisted = Some(self.index),
            _ => {}
        }
        Ok(())
    }
}

#[inline(always)]
fn stack_address() -> usize {
    let local = 0_u8;
    (&raw const local).addr()
}
