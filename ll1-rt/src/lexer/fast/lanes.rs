//! The first pass: the state of the DFA after each byte of a block.
//!
//! The block is cut into lanes, which take their steps in turn. Only the first knows its state; the others mostly
//! guess that a token begins where they do, or just before. A lexer's DFA soon forgets how it began, so each
//! seam is then repaired by running the true state on until it meets the stored one. The rows of the traps
//! improve a guess that was wrong, as one inside a string is. At worst the repair is a plain run of the DFA.
//!
//! Throughout, `states[n]` comes before `bytes[n]`. Afterwards each state but those that come after a trap
//! follows from the one before it.

use core::array::from_fn;

use super::wide::Wide;
use crate::tables::{LOST, LexerState, LexerTables};

pub const BLOCK: usize = LANES * LANE;

/// Enough to fill the wait for a load, and few enough to stay in registers.
pub const LANES: usize = 8;
/// No power of two, at which the lanes would compete for the same sets of the cache.
pub const LANE: usize = 528;
/// In a whole block, a lane begins so many bytes early. Then most seams need no repair, whose end is hard to predict.
const RUN_UP: usize = 8;

/// Fills in the states after the first, which is given. The other lanes begin with `guess`. With `wide`, half a
/// block or more is run as a whole one, so it needs the states of one.
pub fn run(
    tables: &LexerTables<'_>,
    wide: Option<&Wide>,
    guess: LexerState,
    bytes: &[u8],
    states: &mut [LexerState],
) {
    let mut padded;
    let block = match bytes.first_chunk() {
        Some(block) => block,
        None if wide.is_none() || bytes.len() < BLOCK / 2 => return run_short(tables, guess, bytes, states),
        None => {
            padded = [0; BLOCK];
            padded[..bytes.len()].copy_from_slice(bytes);
            &padded
        }
    };
    let mut firsts = [guess; LANES];
    for offset in LANE - RUN_UP..LANE {
        for lane in 1..LANES {
            firsts[lane] = tables.step_byte(firsts[lane].into(), block[(lane - 1) * LANE + offset]);
        }
    }
    firsts[0] = states[0];
    let Some(wide) = wide else { return run_block(tables, firsts, block, states) };
    wide.run_lanes(firsts, block, states[1..].first_chunk_mut().expect("each byte has a state"));
    repair_seams::<LANES>(tables, block, states);
}

/// As [`run`], for a short stretch.
#[inline(never)] // It needs every register.
pub fn run_short(tables: &LexerTables<'_>, guess: LexerState, bytes: &[u8], states: &mut [LexerState]) {
    // Lanes of a length that is not constant take more registers, and short ones are all seam.
    if bytes.len() >= 48 {
        run_lanes(tables, [states[0], guess, guess], bytes, states);
    } else {
        run_lanes(tables, [states[0]], bytes, states);
    }
}

/// Makes the states follow from the first again, after that has changed. There is no use in passing a trap.
#[inline]
pub fn repair(tables: &LexerTables<'_>, bytes: &[u8], states: &mut [LexerState]) {
    let mut state = states[0];
    for (&byte, stored) in bytes.iter().zip(&mut states[1..]) {
        state = tables.step_byte(state as usize, byte);
        if core::mem::replace(stored, state) == state || state <= LOST {
            return;
        }
    }
}

#[inline(never)] // It needs every register.
fn run_block(
    tables: &LexerTables<'_>,
    firsts: [LexerState; LANES],
    block: &[u8; BLOCK],
    states: &mut [LexerState],
) {
    run_lanes(tables, firsts, block, states);
}

#[inline(always)] // So that for a whole block every offset is a constant.
fn run_lanes<const N: usize>(
    tables: &LexerTables<'_>,
    firsts: [LexerState; N],
    bytes: &[u8],
    states: &mut [LexerState],
) {
    let lane_len = bytes.len() / N;
    let mut current = firsts.map(usize::from);
    let (mut inputs, mut outputs) = (bytes, &mut states[1..]);
    let inputs: [_; N] = from_fn(|_| inputs.split_off(..lane_len).expect("the lanes fit"));
    let outputs: [_; N] = from_fn(|_| outputs.split_off_mut(..lane_len).expect("the lanes fit"));
    for offset in 0..lane_len {
        // In a debug build, an iterator here would cost more than the step.
        let mut lane = 0;
        while lane < N {
            let next = tables.step_byte(current[lane], inputs[lane][offset]);
            (outputs[lane][offset], current[lane]) = (next, next as usize);
            lane += 1;
        }
    }
    for index in N * lane_len..bytes.len() {
        states[index + 1] = tables.step_byte(states[index] as usize, bytes[index]);
    }
    repair_seams::<N>(tables, bytes, states);
}

#[inline(always)]
fn repair_seams<const N: usize>(tables: &LexerTables<'_>, bytes: &[u8], states: &mut [LexerState]) {
    let lane_len = bytes.len() / N;
    for lane in 1..N {
        repair(tables, &bytes[lane * lane_len..], &mut states[lane * lane_len..]);
    }
}
