use crate::fast::DescentFn;
use crate::tables::Tables;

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

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Drivers {
    All,
    /// For a trace, and for tests that compare the others with it.
    ExactOnly,
}
