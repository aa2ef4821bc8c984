//! The DFA spread out over all 256 bytes, which a long text repays: a step is then one addition and one load,
//! where [`LexerTables`] needs two loads, an addition and a bounds check.
//!
//! At that pace the stores would set the speed, if each went to another line of the cache than the last. So the
//! lanes store their states side by side, and are then taken apart.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::array::from_fn;

use super::lanes::{BLOCK, LANE, LANES};
use super::vector::{Aligned, SQUARE, transpose};
use crate::tables::{LexerState, LexerTables};

pub struct Wide {
    /// A row for each state up to `last`. Each cell holds the index at which one of those rows begins.
    cells: Vec<u16>,
    last: usize,
    side_by_side: Box<Aligned<SideBySide>>,
}

/// The state after each byte of a block, by step and then by lane.
pub type SideBySide = [[u8; LANES]; LANE];

/// With one cell to spare, the low byte of a row's index is its state.
const ROW: usize = 257;
/// Filling a row costs less than is saved on this many bytes of text.
const BYTES_PER_STATE: usize = 512;

impl Wide {
    pub fn new(tables: &LexerTables<'_>, text_len: usize) -> Option<Self> {
        let states = tables.accepts.len();
        let last = u8::try_from(states.checked_sub(1)?).ok()?;
        if text_len < BLOCK.max(BYTES_PER_STATE * states) {
            return None;
        }
        let mut columns = vec![0; tables.transitions.len() + SQUARE];
        for (narrow, &[next, _]) in columns.iter_mut().zip(tables.transitions) {
            *narrow = next.min(last);
        }
        // The transitions are stored by column, so the rows are filled a square at a time.
        let mut cells = vec![0; states.next_multiple_of(SQUARE) * ROW];
        for (nth, rows) in cells.as_chunks_mut::<ROW>().0.as_chunks_mut::<SQUARE>().0.iter_mut().enumerate() {
            for (index, starts) in tables.byte_columns.as_chunks::<SQUARE>().0.iter().enumerate() {
                let column = |byte: usize| columns[starts[byte] as usize + nth * SQUARE..].as_chunks().0[0];
                for (row, nexts) in rows.iter_mut().zip(transpose(&from_fn(column))) {
                    row.as_chunks_mut::<SQUARE>().0[index] = nexts.map(|next| next * ROW as u16);
                }
            }
        }
        Some(Self { cells, last: last.into(), side_by_side: Box::new(Aligned([[0; LANES]; LANE])) })
    }

    /// `firsts` has the state in which each lane begins.
    #[inline(never)] // It needs every register.
    #[allow(unsafe_code)]
    pub fn run_lanes(&mut self, firsts: [LexerState; LANES], block: &[u8; BLOCK]) -> &SideBySide {
        let mut rows = firsts.map(|state| usize::from(state).min(self.last) * ROW);
        let (cells, side_by_side) = (self.cells.as_slice(), &mut self.side_by_side.0);
        for offset in 0..LANE {
            // In a debug build, an iterator here would cost more than the step.
            let mut lane = 0;
            while lane < LANES {
                let cell = rows[lane] + block[lane * LANE + offset] as usize;
                // SAFETY: a row up to the last begins at `rows[lane]`, and has a cell for each byte.
                rows[lane] = unsafe { *cells.get_unchecked(cell) } as usize;
                lane += 1;
            }
            // Stores to one line go in pairs if nothing comes between them.
            while lane > 0 {
                lane -= 1;
                side_by_side[offset][lane] = rows[lane] as u8;
            }
        }
        side_by_side
    }
}

/// Puts the states in the order of their bytes.
pub fn take_apart(side_by_side: &SideBySide, states: &mut [LexerState; BLOCK]) {
    let eights = states.as_chunks_mut().0;
    for (index, steps) in side_by_side.as_chunks().0.iter().enumerate() {
        let by_lane = transpose(steps);
        for lane in 0..LANES {
            eights[lane * (LANE / SQUARE) + index] = by_lane[lane];
        }
    }
}
