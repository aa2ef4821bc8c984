use crate::fast::DescentFn;
use crate::tables::{Cell, Tables};

/// Which entry point to parse, and within what limits.
#[derive(Clone, Copy)]
pub struct Settings<'a> {
    pub tables: &'a Tables<'a>,
    pub entry: usize,
    pub max_len: usize,
    pub max_depth: usize,
    pub max_errors: usize,
    /// The functions of the descent back end, which are tried first.
    pub descent: Option<DescentFn>,
    pub drivers: Drivers,
}

impl Settings<'_> {
    /// How many frames the fast path may use, so that the exact driver would be within `max_depth` too. The first stands
    /// for one rule. Each other one, and the step on top of them, stands for [`Cell::MOST_CALLS`] at most.
    #[inline]
    pub fn most_frames(&self) -> usize {
        self.max_depth.saturating_sub(1) / Cell::MOST_CALLS
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Drivers {
    All,
    /// For a trace, and for tests that compare the others with it.
    ExactOnly,
}
