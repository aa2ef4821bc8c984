//! The explicit stack, and shortcuts down it.
//!
//! After a long right-recursive chain, a token may have to return through millions of frames before it is
//! known whether it fits. The machine pops those frames, which pays for the walk, but a probe does not.
//! So every [`STRIDE`]th frame is a checkpoint that remembers where each walk past it landed.

use alloc::vec::Vec;

use crate::tables::{Call, StateId, Tables};
use crate::tree::builder::Mark;

/// A rule that has begun and not ended.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    /// As in the [`Call`] that pushed it.
    pub rule: u16,
    /// As in the [`Call`] that pushed it.
    pub returns: u16,
    pub(super) start: Mark,
}

const _: () = assert!(size_of::<Frame>() == 12);

pub const STRIDE: usize = 32;

pub struct Stack<'a> {
    pub tables: &'a Tables<'a>,
    pub frames: Vec<Frame>,
    /// The most tokens that a guard looks at beyond the current one.
    pub peeked: usize,
    /// The work that probes have done on this stack.
    pub steps: u64,
    /// By checkpoint. Each holds for as long as the frames below its checkpoint stay.
    shortcuts: Vec<Vec<Shortcut>>,
}

/// A state that was just returned to, with so many frames left.
#[derive(Clone, Copy)]
pub struct Landing {
    pub depth: usize,
    pub state: StateId,
}

/// From this state at its checkpoint, a token of this kind goes down as far as `to`.
pub struct Shortcut {
    pub state: StateId,
    pub kind: u16,
    /// It holds only if these guards have these outcomes again.
    pub guards: Vec<(u16, bool)>,
    pub to: Landing,
}

impl<'a> Stack<'a> {
    pub fn new(tables: &'a Tables<'a>) -> Self {
        let peeked = tables.guards.iter().map(|guard| guard.len().saturating_sub(1)).max().unwrap_or(0);
        Self { tables, frames: Vec::new(), peeked, steps: 0, shortcuts: Vec::new() }
    }

    #[inline]
    pub fn push(&mut self, call: Call, start: Mark) {
        self.frames.push(Frame { rule: call.rule, returns: call.returns, start });
    }

    #[inline]
    pub fn truncate(&mut self, depth: usize) {
        self.frames.truncate(depth);
        if self.shortcuts.len() > depth / STRIDE + 1 {
            self.shortcuts.truncate(depth / STRIDE + 1);
        }
    }

    pub fn shortcuts(&self, checkpoint: usize) -> &[Shortcut] {
        self.shortcuts.get(checkpoint / STRIDE).map_or(&[], Vec::as_slice)
    }

    /// Records a walk that passed these checkpoints, highest first. Beyond the nearest ones it marks only
    /// every [`STRIDE`]th, which saves memory and still bounds the next walk.
    pub fn remember(&mut self, passed: &[Landing], kind: u16, guards: &[(u16, bool)], to: Landing) {
        for (nth, from) in passed.iter().enumerate() {
            let slot = from.depth / STRIDE;
            if from.depth > to.depth && (nth < STRIDE || slot.is_multiple_of(STRIDE)) {
                if self.shortcuts.len() <= slot {
                    self.shortcuts.resize_with(slot + 1, Vec::new);
                }
                self.shortcuts[slot].push(Shortcut { state: from.state, kind, guards: guards.to_vec(), to });
            }
        }
    }
}

/// The state that a frame returns to by one of its exits.
#[inline]
pub fn exit_state(tables: &Tables<'_>, returns: u16, exit: u16) -> StateId {
    tables.returns[usize::from(returns) + usize::from(exit)]
}
