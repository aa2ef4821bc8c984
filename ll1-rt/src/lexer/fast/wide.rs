//! The DFA spread out over all 256 bytes, which a long text repays: a step is then one `xor` and one load,
//! where [`LexerTables`] needs two loads, an addition and a bounds check.

use alloc::boxed::Box;
use alloc::vec;

use super::stepper::Stepper;
use crate::tables::{LexerState, LexerTables};

/// A state is held in both bytes of a `u16`. Its high byte picks the row, and `xor` with a byte of the text
/// then picks a cell within it. No index can be out of range.
pub struct Wide(Box<[u16; 1 << 16]>);

/// Filling a row costs about as much as is saved on this many bytes of text.
const BYTES_PER_STATE: usize = 4096;

impl Wide {
    pub fn new(tables: &LexerTables<'_>, text_len: usize) -> Option<Self> {
        let states = tables.accepts.len();
        if states > 256 || text_len < BYTES_PER_STATE * states.max(16) {
            return None;
        }
        let mut cells: Box<[u16; 1 << 16]> = vec![0; 1 << 16].try_into().ok()?;
        for state in 0..states {
            for byte in 0..=u8::MAX {
                let next = Self::enter(tables.step_byte(state, byte));
                cells[Self::enter(state as LexerState) ^ usize::from(byte)] = next as u16;
            }
        }
        Some(Self(cells))
    }
}

impl Stepper for Wide {
    #[inline(always)]
    fn enter(state: LexerState) -> usize {
        usize::from(state as u8) * 0x0101
    }

    #[inline(always)]
    fn step(&self, current: usize, byte: u8, stored: &mut LexerState) -> usize {
        let next = self.0[(current & 0xFFFF) ^ byte as usize];
        // The high byte is zero already, and keeping it lets this compile to the store of one byte.
        *stored = *stored & 0xFF00 | next & 0xFF;
        next as usize
    }
}
