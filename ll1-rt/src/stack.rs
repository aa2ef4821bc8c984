//! The explicit stack, which the fast path and the exact driver hand to each other.

use alloc::vec::Vec;
use core::ops::Range;

use crate::tables::{ExitId, FusedTable, SiteId, StateId};
use crate::tree::builder::Mark;

/// A parse that stays this shallow allocates no stack.
pub const FIRST_FRAMES: usize = 16;
/// Slots are cleared when they are added, so not too many at once.
const MOST_ADDED: usize = 64 * 1024;

/// A procedure that has begun and not ended.
#[derive(Clone, Copy, Debug, Default)]
pub struct Frame {
    pub(crate) start: PackedMark,
    /// Where its first exit leads. The site says that too, but the fast path has no time to ask.
    pub(crate) resume: StateId,
    /// The call that pushed it.
    pub site: SiteId,
}

const _: () = assert!(size_of::<Frame>() == 16);

/// A [`Mark`] that fits one register: the token in the low half, and the node in the high one.
#[derive(Clone, Copy, Debug, Default)]
pub struct PackedMark(pub u64);

pub struct Stack {
    first: [Frame; FIRST_FRAMES],
    /// Takes the place of `first` once that is too small.
    more: Vec<Frame>,
    /// How many slots hold a frame.
    pub len: usize,
    /// The frames that the fast path's current leg began with and may have overwritten, from the top down.
    saved: Vec<Frame>,
}

impl Frame {
    #[inline]
    pub(crate) fn new(fused: &FusedTable<'_>, site: SiteId, start: Mark) -> Self {
        Self { start: start.into(), resume: fused.resume(site, ExitId(0)), site }
    }
}

impl Stack {
    #[inline(always)]
    pub fn new(entry_point: Frame) -> Self {
        Self { first: [entry_point; FIRST_FRAMES], more: Vec::new(), len: 1, saved: Vec::new() }
    }

    /// Outermost first.
    #[inline]
    pub fn frames(&self) -> &[Frame] {
        &(if self.more.is_empty() { &self.first[..] } else { &self.more })[..self.len]
    }

    /// The frames, and then room for more.
    #[inline]
    pub fn slots(&mut self) -> &mut [Frame] {
        if self.more.is_empty() { &mut self.first } else { &mut self.more }
    }

    #[inline]
    pub fn push(&mut self, frame: Frame) {
        let len = self.len;
        if len == self.slots().len() {
            self.add_slots();
        }
        self.slots()[len] = frame;
        self.len += 1;
    }

    /// Saves the slots in a range, which must lie just below those that are saved already, if any are.
    #[inline]
    pub fn save(&mut self, range: Range<usize>) {
        let slots = if self.more.is_empty() { &self.first[..] } else { &self.more };
        self.saved.extend(slots[range].iter().rev());
    }

    #[inline]
    pub fn forget_saved(&mut self) {
        self.saved.clear();
    }

    /// Puts the saved frames back, below this depth.
    pub fn restore(&mut self, depth: usize) {
        let slots = if self.more.is_empty() { &mut self.first[..] } else { &mut self.more };
        for (slot, &frame) in slots[..depth].iter_mut().rev().zip(&self.saved) {
            *slot = frame;
        }
    }

    #[cold]
    pub fn add_slots(&mut self) {
        if self.more.is_empty() {
            self.more.reserve(4 * FIRST_FRAMES);
            self.more.extend(self.first);
        }
        let slots = self.more.len();
        self.more.resize(slots + slots.min(MOST_ADDED), Frame::default());
    }
}

impl From<Mark> for PackedMark {
    #[inline(always)]
    fn from(mark: Mark) -> Self {
        Self(u64::from(mark.token) | u64::from(mark.node) << 32)
    }
}

impl PackedMark {
    #[inline(always)]
    pub fn get(self) -> Mark {
        Mark { token: self.0 as u32, node: (self.0 >> 32) as u32 }
    }
}
