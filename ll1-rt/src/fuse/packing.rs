//! Gives each row its place in one array of cells.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::SparseRow;
use crate::tables::{Cell, FusedTable, StateId};

/// Up to so many cells, every row has one for every token, which saves a check in each step.
const MOST_DENSE_CELLS: usize = 48 * 1024;
/// How many places before the end of the array are tried for a row. It keeps the search linear.
const SEARCHED: usize = 512;

pub struct Packing {
    pub cells: Vec<Cell>,
    pub checks: Vec<u16>,
    /// By row.
    pub states: Vec<StateId>,
}

impl Packing {
    pub fn new(rows: &[SparseRow], tokens: usize, may_be_dense: bool) -> Option<Self> {
        if may_be_dense && rows.len() * (1 + tokens) <= MOST_DENSE_CELLS {
            return Some(Self::dense(rows, tokens));
        }
        Self::overlaid(rows, tokens)
    }

    fn dense(rows: &[SparseRow], tokens: usize) -> Self {
        let (mut cells, mut states) = (Vec::new(), Vec::new());
        for row in rows {
            let state = cells.len() + 1;
            cells.resize(state + tokens, row.default);
            for &(token, cell) in &row.others {
                cells[state + usize::from(token)] = cell;
            }
            states.push(StateId::new(state));
        }
        Self { cells, checks: Vec::new(), states }
    }

    /// First fit, the fullest rows first. Two rows never have one state, since each needs the slot before it.
    fn overlaid(rows: &[SparseRow], tokens: usize) -> Option<Self> {
        let mut packing =
            Self { cells: Vec::new(), checks: Vec::new(), states: vec![StateId(0); rows.len()] };
        let mut is_taken = Vec::new();
        let (mut first_free, mut last_state) = (0, 0);
        let mut order: Vec<_> = (0..rows.len()).collect();
        order.sort_unstable_by_key(|&row| (Reverse(rows[row].others.len()), row));
        // Where the search begins for a row with so many cells. Each size gets one pass over the gaps.
        let mut cursor = (usize::MAX, 0);
        for index in order {
            let row = &rows[index];
            let len = last_state + 2 * tokens + 2;
            if len >= Cell::MOST {
                return None;
            }
            is_taken.resize(len, false);
            while is_taken[first_free] {
                first_free += 1;
            }
            if cursor.0 != row.others.len() {
                cursor = (
                    row.others.len(),
                    if row.others.len() <= 4 { 0 } else { last_state.saturating_sub(SEARCHED) },
                );
            }
            let mut state = 1 + first_free.max(cursor.1);
            while is_taken[state - 1]
                || row.others.iter().any(|&(token, _)| is_taken[state + usize::from(token)])
            {
                state += 1;
            }
            (cursor.1, last_state) =
                (state.saturating_sub(tokens.min(SEARCHED)).max(cursor.1), last_state.max(state));

            packing.cells.resize(last_state + tokens, Cell::REJECT);
            packing.checks.resize(last_state + tokens, FusedTable::NO_TOKEN);
            packing.states[index] = StateId::new(state);
            (packing.cells[state - 1], is_taken[state - 1]) = (row.default, true);
            for &(token, cell) in &row.others {
                let slot = state + usize::from(token);
                (packing.cells[slot], packing.checks[slot], is_taken[slot]) = (cell, token, true);
            }
        }
        Some(packing)
    }
}
