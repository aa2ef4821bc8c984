//! The loops of the fast lexer that wider vectors make faster. They are chosen once for a text.

use alloc::boxed::Box;

use super::entries;
use super::lanes::BLOCK;
use super::output::Output;
use super::vector;
use crate::tables::{LOST, LexerState, LexerTables};

/// The provided methods run on any processor.
pub trait Routines {
    /// See [`entries::find_ends`].
    fn find_ends(
        &self,
        first_inner: LexerState,
        after: &[LexerState],
        len: usize,
        ends: &mut [u64],
    ) -> Option<usize> {
        entries::find_ends(after, len, ends, |word| {
            (vector::below(word, first_inner), vector::any_below(word, LOST + 1))
        })
    }

    /// See [`entries::write_tokens`]. The batch has no more than [`BATCH`](super::output::BATCH) bytes.
    fn write_tokens(
        &mut self,
        tables: &LexerTables<'_>,
        batch: Batch<'_>,
        position: &mut usize,
        output: &mut Output<'_>,
    ) {
        let Batch { base, len, states, ends } = batch;
        let count = entries::write_tokens(tables, base, states, ends, position, output.room(len, base));
        output.keep(count);
    }
}

/// Bit `n` of `ends` says that a token ends at `base + n`, in `states[n]`. It has bits for `len` bytes.
#[derive(Clone, Copy)]
pub struct Batch<'b> {
    pub base: usize,
    pub len: usize,
    pub states: &'b [LexerState],
    pub ends: &'b [u64],
}

pub struct Baseline;

impl Routines for Baseline {}

#[inline]
#[allow(unused_variables, reason = "some targets have no choice")]
pub fn best(tables: &LexerTables<'_>, text_len: usize) -> Box<dyn Routines> {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if text_len >= BLOCK
        && let Some(avx2) = super::avx2::Avx2::new(tables)
    {
        return avx2;
    }
    Box::new(Baseline)
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;
    use core::array::from_fn;

    use super::super::output::BATCH;
    use super::super::vector::WORD;
    use super::*;
    use crate::tables::{Accept, TokenSet};
    use crate::tokens::{Lexeme, Tokens};

    const FIRST_INNER: LexerState = 200;

    /// Numbers below a limit, from a seed.
    fn numbers(mut seed: u64) -> impl FnMut(usize) -> usize {
        move |limit| {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (seed >> 33) as usize % limit
        }
    }

    /// Each third state is trivia.
    fn kind_of(state: LexerState) -> Option<u16> {
        (!state.is_multiple_of(3)).then_some(256 - state)
    }

    fn for_both(check: impl Fn(&LexerTables<'_>, &mut dyn Routines)) {
        let accept = |state| {
            let kind = kind_of(state as LexerState);
            Accept { kind: kind.unwrap_or(1), is_token: kind.is_some(), effect: 0 }.to_bytes()
        };
        let tables = LexerTables {
            start: FIRST_INNER,
            first_inner: FIRST_INNER,
            invalid: 256,
            byte_columns: &[0; 256],
            ranges: &[],
            transitions: &[],
            accepts: &from_fn::<_, 256, _>(accept),
            effects: &[],
            contextual: TokenSet(&[]),
            runners_up: &[],
            probes: &[],
            has_line_starts: false,
            layout: None,
        };
        check(&tables, &mut Baseline);
        check(&tables, &mut *best(&tables, BLOCK));
    }

    #[test]
    fn tokens_are_written_up_to_the_first_trap() {
        for_both(|tables, routines| {
            for seed in 0..300 {
                let mut below = numbers(seed);
                let (len, gap) = ([BATCH, below(BATCH)][below(2)], [1, 3, 10, 500][below(4)]);
                let mut states: [_; 1 + BATCH + WORD] =
                    from_fn(|_| if below(gap) == 0 { 2 + below(198) } else { 200 + below(56) } as LexerState);
                states[1 + below(BATCH)] = [0, 1, 2][below(3)];
                let (base, first_start) = (100_000, 100_000 - below(60_000));

                let trap = (0..len).find(|&byte| states[byte + 1] < 2);
                let (mut expected, mut start) = (Vec::new(), first_start as u32);
                for byte in (0..trap.unwrap_or(len)).filter(|&byte| states[byte + 1] < FIRST_INNER) {
                    let end = (base + byte) as u32;
                    expected.extend(kind_of(states[byte]).map(|kind| Lexeme { kind, start, end }));
                    start = end;
                }

                let (mut ends, mut tokens, mut position) =
                    ([0; BATCH / WORD], Tokens::default(), first_start);
                assert_eq!(
                    routines.find_ends(FIRST_INNER, &states[1..], len, &mut ends),
                    trap,
                    "seed {seed}"
                );
                let (ends, mut output) =
                    (&ends[..trap.unwrap_or(len).div_ceil(WORD)], Output::new(&mut tokens, 0));
                routines.write_tokens(
                    tables,
                    Batch { base, len, states: &states, ends },
                    &mut position,
                    &mut output,
                );
                output.finish();
                assert!(tokens.iter().eq(expected) && position == start as usize, "seed {seed}");
            }
        });
    }
}
