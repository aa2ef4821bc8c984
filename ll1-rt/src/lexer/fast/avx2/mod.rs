//! The [`Routines`] for processors with AVX2.
//!
//! A block here asks the processor what it has, calls a function whose sole condition is that, or casts between
//! integers and vectors. Nothing is read through a pointer, so no table can make it unsound.

#![allow(unsafe_code)]

mod detection;
mod tokens;

use alloc::boxed::Box;
use core::arch::x86_64::*;
use core::mem::transmute;

use self::detection::has_avx2;
use self::tokens::Writer;
use super::entries;
use super::output::Output;
use super::routines::{Batch, Routines};
use super::vector::WORD;
use crate::tables::{LOST, LexerState, LexerTables};

/// There is one only if the processor has AVX2 and POPCNT, and each state and kind of token fits a byte.
pub struct Avx2(Writer);

impl Avx2 {
    pub fn new(tables: &LexerTables<'_>) -> Option<Box<Self>> {
        if has_avx2() { Some(Box::new(Self(Writer::new(tables)?))) } else { None }
    }
}

impl Routines for Avx2 {
    fn find_ends(
        &self,
        first_inner: LexerState,
        after: &[LexerState],
        len: usize,
        ends: &mut [u64],
    ) -> Option<usize> {
        // SAFETY: as above.
        unsafe { find_ends(first_inner, after, len, ends) }
    }

    fn write_tokens(
        &mut self,
        _: &LexerTables<'_>,
        batch: Batch<'_>,
        position: &mut usize,
        output: &mut Output<'_>,
    ) {
        // SAFETY: as above, and POPCNT too.
        unsafe { self.0.write(batch, position, output) }
    }
}

#[target_feature(enable = "avx2")]
fn find_ends(first_inner: LexerState, after: &[LexerState], len: usize, ends: &mut [u64]) -> Option<usize> {
    let at_most = |states, last: LexerState| {
        let excess = _mm256_subs_epu8(states, _mm256_set1_epi8(last as i8));
        u64::from(_mm256_movemask_epi8(_mm256_cmpeq_epi8(excess, _mm256_setzero_si256())) as u32)
    };
    entries::find_ends(after, len, ends, |word| {
        // SAFETY: any 128 bytes are valid as either type.
        let [first, second] = unsafe { transmute::<[LexerState; WORD], [[LexerState; 32]; 2]>(*word) };
        let (first, second) = (narrow(first), narrow(second));
        let ends = at_most(first, first_inner - 1) | at_most(second, first_inner - 1) << 32;
        (ends, at_most(_mm256_min_epu8(first, second), LOST) != 0)
    })
}

/// A byte for each state.
#[inline]
#[target_feature(enable = "avx2")]
fn narrow(states: [LexerState; 32]) -> __m256i {
    // SAFETY: any 64 bytes are valid as either type.
    let [first, second] = unsafe { transmute::<[LexerState; 32], [__m256i; 2]>(states) };
    // Packing takes the halves of the two in turn.
    _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packus_epi16(first, second))
}
