//! Writes the entries of a batch eight at a time, so that no branch depends on where its tokens end.
//!
//! A *piece* is a token or a piece of trivia. The pieces are listed, their ends and kinds are worked out, and those that
//! are tokens are stored. To keep some of eight numbers, a shuffle moves them to the front. All eight are written, and the
//! next ones go over those that were not to be kept.

use alloc::vec::Vec;
use core::arch::x86_64::*;
use core::array::from_fn;
use core::mem::transmute;

use super::narrow;
use crate::lexer::fast::output::{BATCH, Output};
use crate::lexer::fast::routines::Batch;
use crate::lexer::fast::vector::{self, WORD};
use crate::tables::{END, LexerState, LexerTables};
use crate::tokens::TokenEntry;

pub struct Writer {
    /// The kind that each state accepts, or [`TRIVIA`]. A shuffle looks up in one row, and so many are in use.
    kinds_by_state: [[u8; 16]; 16],
    rows: usize,
    /// For each piece its last state, and in the high byte where it ends within its page.
    listed: [u16; LISTED],
    pages: [u8; LISTED],
    /// Where in the batch the first piece begins, which wraps round, and then where each one ends.
    bounds: [u16; 1 + LISTED],
    kinds: [u8; LISTED],
}

const LISTED: usize = BATCH + 8;
/// So many bytes can be told apart by one.
const PAGE: usize = 256;
/// No state accepts the end of input, so its kind is free.
const TRIVIA: u8 = END as u8;

/// By mask: the shuffle that keeps those of eight 16-bit numbers whose bits are set. It names both bytes of each.
static KEEP: [[u16; 8]; 256] = {
    let (mut shuffles, mut mask) = ([[0; 8]; 256], 0);
    while mask < 256 {
        let (mut rest, mut nth) = (mask, 0);
        while rest != 0 {
            let low_byte = 2 * usize::trailing_zeros(rest) as u8;
            shuffles[mask][nth] = u16::from_le_bytes([low_byte, low_byte + 1]);
            (rest, nth) = (rest & (rest - 1), nth + 1);
        }
        mask += 1;
    }
    shuffles
};

impl Writer {
    #[inline]
    pub fn new(tables: &LexerTables<'_>) -> Option<Self> {
        let (states, mut kinds_by_state) = (tables.accepts.len(), [[TRIVIA; 16]; 16]);
        for (state, kind) in (0..).zip(kinds_by_state.as_flattened_mut().get_mut(..states)?) {
            let accept = tables.accept(state);
            *kind = if accept.is_token { accept.kind.try_into().ok()? } else { TRIVIA };
        }
        Some(Self {
            kinds_by_state,
            rows: states.div_ceil(16),
            listed: [0; LISTED],
            pages: [0; LISTED],
            bounds: [0; 1 + LISTED],
            kinds: [0; LISTED],
        })
    }

    #[target_feature(enable = "avx2,popcnt")]
    pub fn write(
        &mut self,
        Batch { base, states, ends, .. }: Batch<'_>,
        position: &mut usize,
        output: &mut Output<'_>,
    ) {
        self.bounds[0] = position.wrapping_sub(base) as u16;
        let pieces = self.list(states, ends);
        self.unpack(pieces);
        if pieces > 0 {
            *position = base + usize::from(self.bounds[pieces]);
        }
        output.append(pieces.next_multiple_of(8), base, |entries| self.store(base as u32, pieces, entries));
    }

    #[inline(never)]
    #[target_feature(enable = "avx2,popcnt")]
    fn list(&mut self, states: &[LexerState], ends: &[u64]) -> usize {
        let sixteen = _mm256_setr_epi16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
        let (mut pieces, mut offsets) = (0, _mm256_slli_epi16::<8>(sixteen));
        for (word, (&ends, states)) in ends.iter().zip(states.as_chunks::<WORD>().0).enumerate() {
            let room = &mut self.listed[pieces..pieces + WORD + 8];
            for (nth, &states) in states.as_chunks().0.as_chunks().0.iter().enumerate() {
                let keep = |half: usize| KEEP[usize::from((ends >> (16 * nth + 8 * half)) as u8)];
                let all = _mm256_or_si256(join(states), offsets);
                let kept = halves(_mm256_shuffle_epi8(all, join([keep(0), keep(1)])));
                for (half, kept) in kept.iter().enumerate() {
                    let before = (ends & ((1 << (16 * nth + 8 * half)) - 1)).count_ones() as usize;
                    room[before..before + 8].copy_from_slice(kept);
                }
                offsets = _mm256_add_epi16(offsets, _mm256_set1_epi16(16 << 8));
            }
            self.pages[pieces..pieces + WORD].fill((word * WORD / PAGE) as u8);
            pieces += ends.count_ones() as usize;
        }
        pieces
    }

    /// Fills in `bounds` and `kinds`.
    #[inline(never)]
    #[target_feature(enable = "avx2")]
    fn unpack(&mut self, pieces: usize) {
        let from = self.listed.as_chunks::<32>().0.iter().zip(self.pages.as_chunks::<32>().0);
        let to = self.bounds[1..].as_chunks_mut().0.iter_mut().zip(self.kinds.as_chunks_mut().0);
        for ((listed, pages), (to_bounds, to_kinds)) in from.zip(to).take(pieces.div_ceil(32)) {
            *to_bounds = from_fn::<_, 32, _>(|nth| u16::from(pages[nth]) * PAGE as u16 + (listed[nth] >> 8));
            let (mut states, mut kinds) = (narrow(listed.map(|it| it & 0xFF)), _mm256_setzero_si256());
            for &row in &self.kinds_by_state[..self.rows] {
                // SAFETY: any 32 bytes are valid as either type.
                let row = unsafe { transmute::<[[u8; 16]; 2], __m256i>([row; 2]) };
                // An index of 16 or more gets its high bit set, for which a shuffle gives zero.
                let indices = _mm256_adds_epu8(states, _mm256_set1_epi8(0x70));
                kinds = _mm256_or_si256(kinds, _mm256_shuffle_epi8(row, indices));
                states = _mm256_sub_epi8(states, _mm256_set1_epi8(16));
            }
            // SAFETY: as above.
            *to_kinds = unsafe { transmute::<__m256i, [u8; 32]>(kinds) };
        }
        self.kinds[pieces..pieces + 8].fill(TRIVIA);
    }

    #[inline(never)]
    #[target_feature(enable = "avx2,popcnt")]
    fn store(&self, base: u32, pieces: usize, entries: &mut Vec<TokenEntry>) {
        // SAFETY: any 16 bytes are valid as either type.
        let load = |eight| unsafe { transmute::<[u16; 8], __m128i>(eight) };
        let bounds = self.bounds.as_chunks().0.iter().zip(self.bounds[1..].as_chunks().0);
        for (&kinds, (&starts, &ends)) in self.kinds.as_chunks().0[..pieces.div_ceil(8)].iter().zip(bounds) {
            // So that later stores need not wait for memory.
            vector::prefetch(entries.as_ptr().wrapping_add(entries.len() + BATCH).cast());
            let kinds = _mm_cvtsi64_si128(i64::from_le_bytes(kinds));
            let is_token = !_mm_movemask_epi8(_mm_cmpeq_epi8(kinds, _mm_set1_epi8(TRIVIA as i8))) as u8;
            let shuffle = load(KEEP[usize::from(is_token)]);
            let of_tokens = |eight| _mm256_cvtepu16_epi32(_mm_shuffle_epi8(eight, shuffle));
            let lens = of_tokens(_mm_sub_epi16(load(ends), load(starts)));
            let ends = _mm256_add_epi32(_mm256_set1_epi32(base as i32), of_tokens(load(ends)));
            let kinds = _mm256_slli_epi32::<16>(of_tokens(_mm_cvtepu8_epi16(kinds)));
            let eight = zip_entries(_mm256_sub_epi32(ends, lens), _mm256_or_si256(lens, kinds));
            entries.extend_from_slice(&eight);
            entries.truncate(entries.len() - is_token.count_zeros() as usize);
        }
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn zip_entries(starts: __m256i, lens_and_kinds: __m256i) -> [TokenEntry; 8] {
    let (low, high) =
        (_mm256_unpacklo_epi32(starts, lens_and_kinds), _mm256_unpackhi_epi32(starts, lens_and_kinds));
    let in_order =
        [_mm256_permute2x128_si256::<0x20>(low, high), _mm256_permute2x128_si256::<0x31>(low, high)];
    // SAFETY: an entry is `repr(C)`, and any 8 bytes are one.
    unsafe { transmute(in_order) }
}

#[inline]
fn join(halves: [[u16; 8]; 2]) -> __m256i {
    // SAFETY: any 32 bytes are valid as either type.
    unsafe { transmute(halves) }
}

#[inline]
fn halves(vector: __m256i) -> [[u16; 8]; 2] {
    // SAFETY: any 32 bytes are valid as either type.
    unsafe { transmute(vector) }
}
