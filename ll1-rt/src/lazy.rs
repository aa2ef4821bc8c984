//! A table that is worked out on first use, without a lock.

use alloc::boxed::Box;
use core::sync::atomic::{AtomicBool, AtomicU32, Ordering};

/// Threads that race to fill it all store the same values, so none has to wait for another.
#[derive(Debug)]
pub(crate) struct LazyTable {
    cells: Box<[AtomicU32]>,
    is_filled: AtomicBool,
}

impl LazyTable {
    #[inline]
    pub fn new(len: usize) -> Self {
        Self { cells: (0..len).map(|_| AtomicU32::new(0)).collect(), is_filled: AtomicBool::new(false) }
    }

    /// Calls `fill` unless a call has finished before. It may give a cell nothing but its final value.
    pub fn fill_once(&self, fill: impl FnOnce()) {
        if !self.is_filled.load(Ordering::Acquire) {
            fill();
            self.is_filled.store(true, Ordering::Release);
        }
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    pub fn get(&self, index: usize) -> u32 {
        self.cells[index].load(Ordering::Relaxed)
    }

    pub fn set(&self, index: usize, value: u32) {
        self.cells[index].store(value, Ordering::Relaxed);
    }
}

impl Clone for LazyTable {
    fn clone(&self) -> Self {
        Self::new(self.len())
    }
}
