//! A short text, as one block. Setting up for more, and for the exact lexer, would show in its time.

use alloc::vec::Vec;

use super::entries::{apply_tests, write_tokens};
use super::lanes;
use super::vector::{self, WORD};
use crate::tables::{END, LOST, LexerTables};
use crate::tokens::TokenEntry;

/// A short text has fewer bytes than this many masks have bits, which leaves one for its end.
const WORDS: usize = 4;

/// The tokens and then [`END`], unless the text is too long or needs the exact lexer.
#[inline]
pub fn lex(tables: &LexerTables<'_>, text: &str) -> Option<Vec<TokenEntry>> {
    let len = text.len();
    if len >= WORDS * WORD || crate::lexer::mark_len(text) != 0 {
        return None;
    }
    // Beyond the text, an inner state is neither the end of a token nor a trap.
    let mut states = [tables.first_inner; 1 + WORDS * WORD];
    states[0] = tables.start_state(tables.start, text, 0);
    lanes::run_short(tables, tables.start, text.as_bytes(), &mut states);
    if !tables.accept(states[len]).is_plain_match() {
        return None;
    }
    let mut ends = [0; WORDS];
    let ends = &mut ends[..=len / WORD];
    // No byte ends the last token.
    ends[len / WORD] = 1 << (len % WORD);
    let mut pieces = 0;
    for (ends, after) in ends.iter_mut().zip(states[1..].as_chunks().0) {
        if vector::any_below(after, LOST + 1) {
            return None;
        }
        *ends |= vector::below(after, tables.first_inner);
        pieces += ends.count_ones() as usize;
    }
    apply_tests(tables, text, 0, &mut states, ends);
    // The end of input takes one entry, and the parser repeats it.
    let mut entries = Vec::with_capacity(pieces + 2);
    entries.resize(pieces + 1, TokenEntry::default());
    let count = write_tokens(tables, 0, &states, ends, &mut 0, &mut entries);
    entries[count] = TokenEntry { start: len as u32, len: 0, kind: END };
    entries.truncate(count + 1);
    Some(entries)
}
