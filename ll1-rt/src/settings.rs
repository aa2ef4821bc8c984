use crate::tables::Tables;

/// Which entry point to parse, and within what limits.
#[derive(Clone, Copy)]
pub struct Settings<'a> {
    pub tables: &'a Tables<'a>,
    pub entry: usize,
    pub max_len: usize,
    pub max_depth: usize,
    pub max_errors: usize,
}
