//! The second pass: from the places where tokens end to their entries.

use core::hint::select_unpredictable;

use super::output::BATCH;
use super::vector::{self, WORD};
use crate::tables::{LOST, LexerState, LexerTables, NO_PROBE};
use crate::tokens::TokenEntry;

/// Sets bit `n` of `ends` if the state `after` byte `n` begins a token, for `len` bytes or up to the first trap.
/// Returns where that is. `survey` gives a word of those bits, and says whether it has a trap.
#[inline(always)] // So that it is compiled for the same processor as `survey`.
pub fn find_ends(
    after: &[LexerState],
    len: usize,
    ends: &mut [u64],
    survey: impl Fn(&[LexerState; WORD]) -> (u64, bool),
) -> Option<usize> {
    let mut trap = len;
    for (word, (after, ends)) in after.as_chunks().0.iter().zip(&mut ends[..len.div_ceil(WORD)]).enumerate() {
        let has_trap;
        (*ends, has_trap) = survey(after);
        if has_trap {
            trap = len.min(word * WORD + vector::below(after, LOST + 1).trailing_zeros() as usize);
            break;
        }
    }
    if let Some(last) = ends.get_mut(trap / WORD) {
        *last &= (1 << (trap % WORD)) - 1;
    }
    (trap < len).then_some(trap)
}

/// Bit `n` of `ends` says that a token ends at `base + n`, in `states[n]`. The first begins at `position`,
/// which moves to the end of the last. Returns how many it wrote.
///
/// Trivia is written too, and then written over, which costs less than a branch.
#[inline(never)] // It needs every register.
pub fn write_tokens(
    tables: &LexerTables<'_>,
    base: usize,
    states: &[LexerState],
    ends: &[u64],
    position: &mut usize,
    entries: &mut [TokenEntry],
) -> usize {
    let (mut base, mut start, mut count) = (base as u32, *position as u32, 0);
    for (&(mut ends), states) in ends.iter().zip(states.as_chunks::<WORD>().0) {
        // What will be cleared next, so that the clearing need not wait for memory.
        let ahead = entries.as_ptr().wrapping_add(count + 2 * BATCH);
        for line in 0..3 {
            vector::prefetch(ahead.wrapping_add(8 * line).cast());
        }
        while ends != 0 {
            let offset = ends.trailing_zeros();
            let ((kind, kept), end) = (tables.plain_match(states[offset as usize]), base + offset);
            entries[count] = TokenEntry { start, len: (end - start) as u16, kind };
            count += kept;
            start = end;
            ends &= ends - 1;
        }
        base = base.wrapping_add(WORD as u32);
    }
    *position = start as usize;
    count
}

/// Puts its verdict in place of each state that ends a token, for [`write_tokens`] to find.
#[inline]
pub fn apply_tests(
    tables: &LexerTables<'_>,
    text: &str,
    base: usize,
    states: &mut [LexerState],
    ends: &[u64],
) {
    if tables.probes.is_empty() {
        return;
    }
    for (word, &(mut ends)) in ends.iter().enumerate() {
        while ends != 0 {
            let offset = word * WORD + ends.trailing_zeros() as usize;
            let state = states[offset];
            states[offset] = match text.as_bytes().get(base + offset) {
                Some(&next) if next.is_ascii() => {
                    let probe = tables.probes[usize::from(state)];
                    select_unpredictable(probe == NO_PROBE, state, tables.step_byte(probe.into(), next))
                }
                _ => tables.verdict(state, text, base + offset),
            };
            ends &= ends - 1;
        }
    }
}
