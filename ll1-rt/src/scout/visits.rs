//! Where readings have been on the current token, so that those which meet go on as one.
//!
//! A small hash table, since `alloc` has none, and a `BTreeMap` would allocate for every token.

use alloc::vec::Vec;

use super::graph::FrameId;
use super::history::HistoryId;
use crate::tables::{ExitId, SiteId, StateId};

const FIRST_BUCKETS: usize = 64;

/// A point at which readings can meet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Point {
    Fork(StateId, FrameId),
    /// A frame begins in this state, and has perhaps taken the token already.
    Entry(StateId, bool),
    /// The first frame calls the second.
    Call(FrameId, SiteId, FrameId),
    Return(FrameId, ExitId),
    /// The token has been taken.
    End(StateId, FrameId),
}

pub struct Visit {
    pub point: Point,
    pub history: HistoryId,
    /// Where the visitor is kept, if a better one has to replace it there.
    pub slot: u32,
    /// The visit before it in its bucket, counting from 1.
    earlier: u32,
}

#[derive(Default)]
pub struct Visits {
    pub all: Vec<Visit>,
    /// The latest visit in each, counting from 1.
    buckets: Vec<u32>,
}

impl Visits {
    #[inline]
    pub fn clear(&mut self) {
        while let Some(visit) = self.all.pop() {
            let bucket = self.bucket(visit.point);
            self.buckets[bucket] = 0;
        }
    }

    /// The index of the latest visit to a point, or of the latest before the one given.
    #[inline]
    pub fn find(&self, point: Point, before: Option<usize>) -> Option<usize> {
        let mut next = match before {
            Some(later) => self.all[later].earlier,
            None => *self.buckets.get(self.bucket(point))?,
        };
        loop {
            let index = next.checked_sub(1)? as usize;
            if self.all[index].point == point {
                return Some(index);
            }
            next = self.all[index].earlier;
        }
    }

    #[inline]
    pub fn add(&mut self, point: Point, history: HistoryId, slot: u32) {
        if self.all.len() >= self.buckets.len() / 2 {
            self.grow();
        }
        self.all.push(Visit { point, history, slot, earlier: 0 });
        self.file(self.all.len() - 1);
    }

    #[cold]
    fn grow(&mut self) {
        let buckets = FIRST_BUCKETS.max(2 * self.buckets.len());
        self.buckets.clear();
        self.buckets.resize(buckets, 0);
        for index in 0..self.all.len() {
            self.file(index);
        }
    }

    #[inline]
    fn file(&mut self, index: usize) {
        let bucket = self.bucket(self.all[index].point);
        self.all[index].earlier = core::mem::replace(&mut self.buckets[bucket], index as u32 + 1);
    }

    /// Fibonacci hashing.
    #[inline]
    fn bucket(&self, point: Point) -> usize {
        let (high, low) = match point {
            Point::Fork(state, frame) | Point::End(state, frame) => (state.0, frame.0),
            Point::Entry(state, _) => (state.0, 0),
            Point::Call(caller, site, callee) => (callee.0 ^ u32::from(site.0) << 16, caller.0),
            Point::Return(frame, exit) => (exit.0.into(), frame.0),
        };
        let hash = (u64::from(high) * 0x1_0001 + u64::from(low)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (hash >> 32) as usize & self.buckets.len().wrapping_sub(1)
    }
}
