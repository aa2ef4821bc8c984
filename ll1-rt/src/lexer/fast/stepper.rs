//! One step of the DFA, in whichever form it is held.

use crate::tables::{LexerState, LexerTables};

/// A form of the DFA, with its own way to hold the current state.
pub trait Stepper {
    fn enter(state: LexerState) -> usize;
    fn step(&self, current: &mut usize, byte: u8) -> LexerState;
}

impl Stepper for LexerTables<'_> {
    #[inline(always)]
    fn enter(state: LexerState) -> usize {
        state as usize
    }

    #[inline(always)]
    fn step(&self, current: &mut usize, byte: u8) -> LexerState {
        *current = self.step_byte(*current, byte) as usize;
        *current as LexerState
    }
}
