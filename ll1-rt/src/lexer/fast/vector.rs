//! The two things that the fast lexer asks of the processor, which take `unsafe`.
//!
//! Every block here calls a function whose sole condition is that the processor has SSE2, and is compiled
//! only for targets that promise it. Nothing is read through a pointer, so no table can make it unsound.
//! On 10 MB of JSON or of expressions, lexing is about a fifth faster with them than with the portable code.

#![allow(unsafe_code)]

use crate::tables::LexerState;

/// How many states one mask covers.
pub const WORD: usize = 64;

/// Bit `n` is set if `states[n] <= limit`.
#[inline]
pub fn at_most(states: &[LexerState; WORD], limit: LexerState) -> u64 {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    // SAFETY: the target has SSE2.
    return unsafe { sse2::at_most(states, limit) };
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    portable_at_most(states, limit)
}

/// Hints that a byte will be read soon. The lanes hop about too much for the processor to foresee it.
#[inline]
pub fn prefetch(#[allow(unused_variables)] byte: &u8) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    // SAFETY: the target has SSE2.
    unsafe {
        sse2::prefetch(byte);
    }
}

#[inline]
#[allow(dead_code, reason = "with SSE2, only the test calls it")]
fn portable_at_most(states: &[LexerState; WORD], limit: LexerState) -> u64 {
    /// Multiplying by this gathers the low bits of eight bytes in the highest byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let flags = states.map(|state| u8::from(state <= limit));
    let eights =
        flags.as_chunks().0.iter().map(|&eight| u64::from_le_bytes(eight).wrapping_mul(GATHER) >> 56);
    eights.rfold(0, |mask, eight| mask << 8 | eight)
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2 {
    use core::arch::x86_64::*;

    #[inline]
    #[target_feature(enable = "sse2")]
    pub fn at_most(states: &[u16; super::WORD], limit: u16) -> u64 {
        let (limit, zero) = (_mm_set1_epi16(limit as i16), _mm_setzero_si128());
        let compare = |&[a, b, c, d, e, f, g, h]: &[u16; 8]| {
            let eight = _mm_setr_epi16(a as _, b as _, c as _, d as _, e as _, f as _, g as _, h as _);
            _mm_cmpeq_epi16(_mm_subs_epu16(eight, limit), zero)
        };
        let mut mask = 0;
        for [low, high] in states.as_chunks().0.as_chunks().0.iter().rev() {
            mask = mask << 16 | _mm_movemask_epi8(_mm_packs_epi16(compare(low), compare(high))) as u64;
        }
        mask
    }

    #[inline]
    #[target_feature(enable = "sse2")]
    pub fn prefetch(byte: &u8) {
        _mm_prefetch::<_MM_HINT_T0>(core::ptr::from_ref(byte).cast());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_ways_give_the_plain_mask() {
        let values = [0, 1, 2, 255, 256, 0x7FFF, 0x8000, 0xFFFE, 0xFFFF];
        for seed in 0..200 {
            let states =
                core::array::from_fn(|index| values[(seed + index * (seed + index) / 7) % values.len()]);
            for limit in values {
                let plain = (0..WORD).map(|index| u64::from(states[index] <= limit) << index).sum();
                assert_eq!((at_most(&states, limit), portable_at_most(&states, limit)), (plain, plain));
            }
        }
    }
}
