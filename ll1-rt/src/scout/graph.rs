//! The frames that readings have pushed, on top of the real stack.
//!
//! Readings that call the same procedure at the same token share one frame, which then has several callers: the
//! graph-structured stack of Tomita's GLR and of Scott and Johnstone's GLL. A frame gains callers only on the token
//! that begins it, and never changes after that, so any number of readings can stand on it.

use alloc::vec::Vec;

use super::history::HistoryId;
use crate::stack::Frame;
use crate::tables::SiteId;

/// Up to the depth of the real stack, that many of its frames. Beyond it, a frame of the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FrameId(pub u32);

#[derive(Clone, Copy)]
pub struct Caller {
    pub site: SiteId,
    /// Of a frame's first caller: whether there is just one way down to the real stack.
    is_linear: bool,
    pub frame: FrameId,
    /// What happened in that frame before the call.
    pub history: HistoryId,
    /// The index of the next caller of the same frame. No frame's second caller is at zero.
    next: u32,
}

#[derive(Default)]
pub struct Graph {
    real_frames: u32,
    /// A frame is known by its first.
    callers: Vec<Caller>,
}

impl Graph {
    /// Empties it, and returns the top of the real stack.
    pub fn stand_on(&mut self, real_frames: usize) -> FrameId {
        self.real_frames = real_frames as u32;
        self.callers.clear();
        FrameId(self.real_frames)
    }

    /// The frame that will be pushed next.
    pub fn next_frame(&self) -> FrameId {
        FrameId(self.real_frames + 1 + self.callers.len() as u32)
    }

    #[inline]
    pub fn push(&mut self, site: SiteId, frame: FrameId, history: HistoryId) -> FrameId {
        let pushed = self.next_frame();
        self.callers.push(Caller { site, is_linear: self.is_linear(frame), frame, history, next: 0 });
        pushed
    }

    /// Returns an index for [`replace_history`](Self::replace_history).
    pub fn add_caller(&mut self, shared: FrameId, site: SiteId, frame: FrameId, history: HistoryId) -> u32 {
        let (added, first) = (self.callers.len() as u32, self.first_index(shared) as usize);
        let next = core::mem::replace(&mut self.callers[first].next, added);
        self.callers.push(Caller { site, is_linear: false, frame, history, next });
        added
    }

    pub fn first_index(&self, frame: FrameId) -> u32 {
        frame.0 - self.real_frames - 1
    }

    pub fn replace_history(&mut self, caller: u32, history: HistoryId) {
        self.callers[caller as usize].history = history;
    }

    /// Works out which of the frames from this one on are linear, now that they have all their callers.
    pub fn seal(&mut self, from: FrameId) {
        for index in self.first_index(from) as usize..self.callers.len() {
            let Caller { frame, next, .. } = self.callers[index];
            self.callers[index].is_linear &= next == 0 && self.is_linear(frame);
        }
    }

    /// `None` for a frame of the real stack.
    #[inline]
    pub fn first_caller(&self, frame: FrameId) -> Option<&Caller> {
        self.callers.get(frame.0.checked_sub(self.real_frames + 1)? as usize)
    }

    #[inline]
    pub fn next_caller(&self, caller: &Caller) -> Option<Caller> {
        (caller.next != 0).then(|| self.callers[caller.next as usize])
    }

    #[inline]
    pub fn is_linear(&self, frame: FrameId) -> bool {
        self.first_caller(frame).is_none_or(|caller| caller.is_linear)
    }

    /// The first callers from a frame down to the real stack.
    pub fn way_down(&self, frame: FrameId) -> impl Iterator<Item = &Caller> {
        core::iter::successors(self.first_caller(frame), |caller| self.first_caller(caller.frame))
    }

    /// The caller of a frame that has just one, be it of the graph or of the real stack.
    #[inline]
    pub fn only_caller(&self, frames: &[Frame], frame: FrameId) -> Option<Caller> {
        if let Some(&caller) = self.first_caller(frame) {
            return (caller.next == 0).then_some(caller);
        }
        let below = frame.0.checked_sub(1)?;
        let site = frames[below as usize].site;
        Some(Caller { site, is_linear: true, frame: FrameId(below), history: HistoryId::EMPTY, next: 0 })
    }

    pub fn len(&self) -> usize {
        self.callers.len()
    }

    pub fn truncate(&mut self, len: usize) {
        self.callers.truncate(len);
    }
}
