//! The list of tokens while it grows.
//!
//! Doubling would waste up to half of the largest thing that a parse allocates, so the capacity is foreseen
//! from the density of tokens so far. Room is cleared just ahead of its use, while that is cheap.

use alloc::vec::Vec;

use super::lanes::BLOCK;
use crate::tokens::{Lexeme, ModeChange, TokenEntry, Tokens};

pub struct Output<'a> {
    /// The entries after the first `count` are room to write in.
    tokens: &'a mut Tokens,
    count: usize,
    /// How much of the text has its tokens in the list at once, in the end. Zero if they are let go.
    text_len: usize,
}

/// How many bytes have their tokens written at a time. A text of no more than this takes one allocation.
pub const BATCH: usize = BLOCK / 2;

impl<'a> Output<'a> {
    #[inline]
    pub fn new(tokens: &'a mut Tokens, text_len: usize) -> Self {
        if tokens.entries.capacity() == 0 {
            tokens.entries.reserve_exact(text_len.min(BATCH) + 2);
        }
        Self { count: tokens.entries.len(), tokens, text_len }
    }

    /// Room for `len` more entries, with the text lexed up to about `position`.
    #[inline]
    pub fn room(&mut self, len: usize, position: usize) -> &mut [TokenEntry] {
        if self.tokens.entries.len() < self.count + len {
            self.grow(self.count + len, position);
        }
        &mut self.tokens.entries[self.count..]
    }

    /// Keeps the first entries of the room.
    #[inline]
    pub fn keep(&mut self, count: usize) {
        self.count += count;
    }

    /// Lets `write` append up to `len` entries, which then need no clearing.
    #[inline(always)]
    #[allow(dead_code, reason = "only the routines for AVX2 call it")]
    pub fn append(&mut self, len: usize, position: usize, write: impl FnOnce(&mut Vec<TokenEntry>)) {
        self.tokens.entries.truncate(self.count);
        self.reserve(self.count + len, position);
        write(&mut self.tokens.entries);
        self.count = self.tokens.entries.len();
    }

    #[inline]
    pub fn push(&mut self, token: Lexeme) {
        let entry = self.tokens.entry_for(token);
        self.room(1, token.end as usize)[0] = entry;
        self.keep(1);
    }

    pub fn change_mode(&mut self, change: ModeChange) {
        self.tokens.extras_mut().mode_changes.push(change);
    }

    /// Gives up the room, until more tokens come.
    #[inline]
    pub fn pause(self) {
        self.tokens.entries.truncate(self.count);
    }

    #[inline]
    pub fn finish(self) {
        let entries = &mut self.tokens.entries;
        entries.truncate(self.count);
        if self.text_len > 0 && entries.capacity() > self.count + self.count / 8 + BATCH {
            // The parser reads one token ahead, also at the end.
            entries.shrink_to(self.count + 1);
        }
    }

    fn grow(&mut self, needed: usize, position: usize) {
        self.reserve(needed, position);
        self.tokens.entries.resize(needed, TokenEntry::default());
    }

    fn reserve(&mut self, needed: usize, position: usize) {
        let entries = &mut self.tokens.entries;
        if entries.capacity() < needed {
            // The start of a text may not be like the rest, so the first forecast is only for a part of it.
            let horizon = if position < self.text_len / 32 { self.text_len / 16 } else { self.text_len };
            let forecast = (self.count as u64 * horizon as u64 / position.max(1) as u64) as usize;
            let wanted = forecast.max(needed);
            // The margin also keeps growth geometric when every forecast falls short.
            entries.reserve_exact(wanted + wanted / 16 - entries.len());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The greatest capacity and the last, in hundredths of the number of tokens.
    fn capacities(token_len: fn(u32) -> u32) -> (usize, usize) {
        const TEXT_LEN: u32 = 2_000_000;
        let mut tokens = Tokens::default();
        let (mut output, mut start, mut peak) = (Output::new(&mut tokens, TEXT_LEN as usize), 0, 0);
        while start < TEXT_LEN {
            let end = TEXT_LEN.min(start + token_len(start));
            output.push(Lexeme { kind: 1, start, end });
            (start, peak) = (end, peak.max(output.tokens.entries.capacity()));
        }
        output.finish();
        let entries = tokens.entries;
        (100 * peak / entries.len(), 100 * entries.capacity() / entries.len())
    }

    #[test]
    fn capacity_follows_the_number_of_tokens() {
        assert!(capacities(|_| 7).0 <= 110);
        assert!(capacities(|start| if start < 4000 { 1 } else { 10 }).0 <= 140);
        assert!(capacities(|start| if start < 200_000 { 2 } else { 50 }).1 <= 110);
        assert!(capacities(|start| if start < 1_000_000 { 50 } else { 5 }).0 <= 110);
    }
}
