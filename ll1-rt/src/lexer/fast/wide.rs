//! The DFA spread out over all 256 bytes, which a long text repays: a step is then one addition and one load,
//! where [`LexerTables`] needs two loads, an addition and a bounds check.
//!
//! At that pace the stores would set the speed, if each went to another line of the cache than the last. So a lane
//! takes two steps at a time.

use alloc::vec;
use alloc::vec::Vec;
use core::array::from_fn;

use super::lanes::{BLOCK, LANE, LANES};
use super::vector::{SQUARE, transpose};
use crate::tables::{LexerState, LexerTables};

pub struct Wide {
    /// A row for each state up to `last`. Each cell holds the index at which one of those rows begins.
    cells: Vec<u16>,
    last: usize,
}

/// With one cell to spare, the low byte of a row's index is its state.
const ROW: usize = 257;
/// Which byte of a [`LexerState`] that is.
const LOW: usize = cfg!(target_endian = "big") as usize;
/// Filling a row costs less than is saved on this many bytes of text.
const BYTES_PER_STATE: usize = 512;

const _: () = assert!(LANE.is_multiple_of(2), "a lane takes two steps at a time");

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
        Some(Self { cells, last: last.into() })
    }

    /// `firsts` has the state in which each lane begins. `after` must hold states of this DFA already, since only the
    /// low byte of each is written.
    #[inline(never)] // It needs every register.
    #[allow(unsafe_code)]
    pub fn run_lanes(
        &self,
        firsts: [LexerState; LANES],
        block: &[u8; BLOCK],
        after: &mut [LexerState; BLOCK],
    ) {
        // SAFETY: a state is two bytes, and any two bytes are a state.
        let after: &mut [[u8; 2]; BLOCK] = unsafe { core::mem::transmute(after) };
        let (cells, mut rows) =
            (self.cells.as_slice(), firsts.map(|it| usize::from(it).min(self.last) * ROW));
        for pair in 0..LANE / 2 {
            // In a debug build, an iterator here would cost more than the steps.
            let mut lane = 0;
            while lane < LANES {
                let at = lane * LANE + 2 * pair;
                // SAFETY: a row up to the last begins at `rows[lane]` and at `between`, and has a cell for each byte.
                let between = unsafe { *cells.get_unchecked(rows[lane] + block[at] as usize) } as usize;
                rows[lane] = unsafe { *cells.get_unchecked(between + block[at + 1] as usize) } as usize;
                // Two stores to one line go together if nothing comes between them.
                (after[at][LOW], after[at + 1][LOW]) = (between as u8, rows[lane] as u8);
                lane += 1;
            }
        }
    }
}
