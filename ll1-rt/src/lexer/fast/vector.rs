//! The few things that the fast lexer asks of every processor, which take `unsafe`.
//!
//! A block here either casts between integers and vectors, or calls a function whose sole condition is SSE2, and is
//! compiled only for targets that promise that. Nothing is read through a pointer, so no table can make it unsound.
//! docs/performance.md has the gain over the portable code.

#![allow(unsafe_code)]

use crate::tables::LexerState;

/// How many states one mask covers.
pub const WORD: usize = 64;
/// How many rows and columns are transposed at once.
pub const SQUARE: usize = 8;

/// Keeps the vectors of an array from straddling two lines of the cache.
#[repr(align(32))]
pub struct Aligned<T>(pub T);

/// Bit `n` is set if `states[n] < limit`. All must be below 2¹⁵.
#[inline]
pub fn below(states: &[LexerState; WORD], limit: LexerState) -> u64 {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    // SAFETY: the target has SSE2.
    return unsafe { sse2::below(states, limit) };
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    portable_below(states, limit)
}

/// Whether [`below`] has any bit set, at half the cost.
#[inline]
pub fn any_below(states: &[LexerState; WORD], limit: LexerState) -> bool {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    // SAFETY: the target has SSE2.
    return unsafe { sse2::any_below(states, limit) };
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    portable_any_below(states, limit)
}

/// Turns columns into rows, and widens each state.
#[inline]
pub fn transpose(columns: &[[u8; SQUARE]; SQUARE]) -> [[LexerState; SQUARE]; SQUARE] {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    // SAFETY: the target has SSE2.
    return unsafe { sse2::transpose(columns) };
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    portable_transpose(columns)
}

/// Hints that an address, which need not be valid, will be used soon.
#[inline]
pub fn prefetch(#[allow(unused_variables)] address: *const u8) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    // SAFETY: the target has SSE2.
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
}

#[inline]
#[allow(dead_code, reason = "with SSE2, only the test calls it")]
fn portable_below(states: &[LexerState; WORD], limit: LexerState) -> u64 {
    /// Multiplying by this gathers the low bits of eight bytes in the highest byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let flags = states.map(|state| u8::from(state < limit));
    let eights =
        flags.as_chunks().0.iter().map(|&eight| u64::from_le_bytes(eight).wrapping_mul(GATHER) >> 56);
    eights.rfold(0, |mask, eight| mask << 8 | eight)
}

#[inline]
#[allow(dead_code, reason = "with SSE2, only the test calls it")]
fn portable_any_below(states: &[LexerState; WORD], limit: LexerState) -> bool {
    states.iter().fold(false, |any, &state| any | (state < limit))
}

#[inline]
#[allow(dead_code, reason = "with SSE2, only the test calls it")]
fn portable_transpose(columns: &[[u8; 8]; 8]) -> [[LexerState; 8]; 8] {
    core::array::from_fn(|row| columns.map(|column| column[row].into()))
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2 {
    use core::arch::x86_64::*;
    use core::mem::transmute;

    #[inline]
    #[target_feature(enable = "sse2")]
    pub fn below(states: &[u16; super::WORD], limit: u16) -> u64 {
        // Packing keeps the sign of each difference.
        let difference = |eight| _mm_sub_epi16(load(eight), _mm_set1_epi16(limit as i16));
        let mut mask = 0;
        for [low, high] in states.as_chunks().0.as_chunks().0.iter().rev() {
            mask = mask << 16 | _mm_movemask_epi8(_mm_packs_epi16(difference(low), difference(high))) as u64;
        }
        mask
    }

    #[inline]
    #[target_feature(enable = "sse2")]
    pub fn any_below(states: &[u16; super::WORD], limit: u16) -> bool {
        let mut least = _mm_set1_epi16(i16::MAX);
        for eight in states.as_chunks().0 {
            least = _mm_min_epi16(least, load(eight));
        }
        _mm_movemask_epi8(_mm_cmplt_epi16(least, _mm_set1_epi16(limit as i16))) != 0
    }

    #[inline]
    #[target_feature(enable = "sse2")]
    pub fn transpose(columns: &[[u8; 8]; 8]) -> [[u16; 8]; 8] {
        let zip = |one, other| [_mm_unpacklo_epi8(one, other), _mm_unpackhi_epi8(one, other)];
        // SAFETY: any 64 bytes are valid as either type.
        let [mut a, mut b, mut c, mut d] = unsafe { transmute::<[[u8; 8]; 8], [__m128i; 4]>(*columns) };
        // Zipping the two halves rotates the six bits of each byte's index by one.
        for _ in 0..3 {
            [[a, b], [c, d]] = [zip(a, c), zip(b, d)];
        }
        let widen = |two_rows| zip(two_rows, _mm_setzero_si128());
        // SAFETY: any 128 bytes are valid as either type.
        unsafe { transmute([widen(a), widen(b), widen(c), widen(d)]) }
    }

    #[inline]
    #[target_feature(enable = "sse2")]
    fn load(&[a, b, c, d, e, f, g, h]: &[u16; 8]) -> __m128i {
        _mm_setr_epi16(a as _, b as _, c as _, d as _, e as _, f as _, g as _, h as _)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_ways_give_the_plain_mask() {
        let values = [0, 1, 2, 255, 256, 0x4000, 0x7FFE, 0x7FFF];
        for seed in 0..200 {
            let states =
                core::array::from_fn(|index| values[(seed + index * (seed + index) / 7) % values.len()]);
            for limit in values {
                let plain = (0..WORD).map(|index| u64::from(states[index] < limit) << index).sum();
                assert_eq!((below(&states, limit), portable_below(&states, limit)), (plain, plain));
                assert_eq!([any_below(&states, limit), portable_any_below(&states, limit)], [plain != 0; 2]);
            }
        }
    }

    #[test]
    fn both_ways_transpose() {
        use core::array::from_fn;
        let number = |column: usize, row: usize| (100 + 8 * column + row) as u8;
        let columns = from_fn(|column| from_fn(|row| number(column, row)));
        let rows = from_fn(|row| from_fn(|column| number(column, row).into()));
        assert_eq!([transpose(&columns), portable_transpose(&columns)], [rows; 2]);
    }
}
