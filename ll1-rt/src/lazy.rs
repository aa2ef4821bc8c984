//! A table that is worked out on first use, without a lock.

use alloc::boxed::Box;
use core::sync::atomic::{AtomicU32, Ordering};

/// Threads that race to fill it all store the same values, so none has to wait for another.
///
/// One more cell, the last, says whether it is filled. That keeps a tree small enough to be moved in registers.
#[derive(Debug)]
pub(crate) struct LazyTable(Box<[AtomicU32]>);

impl LazyTable {
    #[inline]
    pub fn new(len: usize) -> Self {
        if len == 0 { Self(Box::default()) } else { Self::with_cells(len + 1) }
    }

    /// Calls `fill` unless a call has finished before. It may give a cell nothing but its final value.
    pub fn fill_once(&self, fill: impl FnOnce()) {
        if let Some(is_filled) = self.0.last()
            && is_filled.load(Ordering::Acquire) == 0
        {
            fill();
            is_filled.store(1, Ordering::Release);
        }
    }

    pub fn len(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn get(&self, index: usize) -> u32 {
        self.0[index].load(Ordering::Relaxed)
    }

    pub fn set(&self, index: usize, value: u32) {
        self.0[index].store(value, Ordering::Relaxed);
    }

    fn with_cells(count: usize) -> Self {
        Self((0..count).map(|_| AtomicU32::new(0)).collect())
    }
}

impl Clone for LazyTable {
    fn clone(&self) -> Self {
        Self::new(self.len())
    }
}
