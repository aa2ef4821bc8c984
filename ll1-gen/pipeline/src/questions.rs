//! Questions about a parser that has been built. To run it, see [`Compiled::with_tables`].

use ll1_grammar::grammar::{RuleId, TerminalSet};
use ll1_rt::tables::{Action, RowId};

use super::Compiled;
use crate::conflict::{self, CoveredConflict};

/// A row of the parse table, in terms of the grammar.
pub struct RowOutline<'a> {
    /// The rule that the row's frame is named after.
    pub rule: RuleId,
    /// The first row of its procedure, which the calls of it go to.
    pub procedure: RowId,
    /// What the row does on which tokens, leaving out recovery.
    pub arms: &'a [(TerminalSet, Action)],
}

impl Compiled {
    /// The size of the parse table.
    pub fn row_count(&self) -> usize {
        self.table.rows.len()
    }

    /// What a row does.
    pub fn row(&self, row: RowId) -> RowOutline<'_> {
        let row = self.table.row(row);
        RowOutline { rule: row.rule, procedure: row.entry, arms: row.arms_with_tokens() }
    }

    /// At most so many of the conflicts that `%lookahead` covers, and how many there are.
    pub fn covered_conflicts(&self, most: usize) -> (Vec<CoveredConflict>, usize) {
        conflict::covered(self, most)
    }

    /// The alternatives that are in progress in a row, each with a dot: `e = e "+" • e`.
    pub fn items(&self, row: RowId) -> impl Iterator<Item = String> {
        let positions = self.table.row(row).positions.iter();
        positions.flat_map(|&position| self.automata.describe(&self.grammar, position))
    }
}
