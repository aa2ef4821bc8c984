//! One step of the DFA, in whichever form it is held.

use crate::tables::{LexerState, LexerTables};

/// A form of the DFA, with its own way to hold the current state.
pub trait Stepper {
    fn enter(state: LexerState) -> usize;
    fn step(&self, current: usize, byte: u8, stored: &mut LexerState) -> usize;
}

impl Stepper for LexerTables<'_> {
    #[inline(always)]
    fn enter(state: LexerState) -> usize {
        state as usize
    }

    #[inline(always)]
    fn step(&self, current: usize, byte: u8, stored: &mut LexerState) -> usize {
        *stored = self.step_byte(current, byte);
        *stored as usize
    }
}
