//! Bounds the work of building a lexer, and with it the size of its table.

/// The steps that are left. All of them take a second or two without the optimiser.
pub struct Budget(usize);

impl Budget {
    /// The price of a cell of the table, which also has to be laid out, written and compiled.
    pub const CELL: usize = 4;
    /// The price of a node of an NFA, or of looking up a set of them.
    pub const NODE: usize = 32;

    pub fn new() -> Self {
        Self(32_000_000)
    }

    /// None once it has run out.
    pub fn spend(&mut self, steps: usize) -> Option<()> {
        self.0 = self.0.checked_sub(steps)?;
        Some(())
    }
}
