//! Finds the closer of a delimited token.
//!
//! A nested token is read from left to right, and a closer wins over an opener at the same place. With
//! `$1`, only an opener with the same group goes deeper, since the others could not use this closer.

use alloc::borrow::Cow;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::scanner::Scanner;
use crate::tables::{Closer, Cut, LexerState, LexerTables};
use crate::tokens::Lexeme;

/// If this invalid token is a delimited one that lacks its closer: the kind it has, and its opener's span.
pub fn unterminated(tables: &LexerTables<'_>, text: &str, mode: LexerState, token: Lexeme) -> Option<Lexeme> {
    let has_delimited = tables.effects.iter().any(|effect| effect.closer.is_some());
    if !has_delimited || token.kind != tables.invalid || token.end as usize != text.len() {
        return None;
    }
    let (accept, end) = Scanner::new(tables, text).longest_match(mode, token.start as usize)?;
    tables.effect(accept)?.closer?;
    Some(Lexeme { kind: accept.kind, start: token.start, end: end as u32 })
}

impl<'a> Scanner<'a> {
    /// The end of the token with this opener, unless it is unterminated.
    pub fn delimited_end(&mut self, closer: &Closer<'_>, opener: Range<usize>) -> Option<usize> {
        let group = self.group(closer, opener.clone());
        let wanted =
            group.map_or(Cow::Borrowed(closer.text), |group| closer.text.replace("$1", group).into());
        let mut search = OverlappingSearch::new(wanted.as_bytes(), self.text.as_bytes(), opener.end);
        let (mut position, mut depth) = (opener.end, 1_usize);
        loop {
            let found = search.next_start()?;
            while position < found {
                let Some(openers) = closer.nested else {
                    return Some(found + wanted.len());
                };
                if self.may_begin(openers, position)
                    && let Some((_, end)) = self.longest_match(openers, position)
                {
                    depth += usize::from(self.group(closer, position..end) == group);
                    position = end;
                } else {
                    position += 1;
                }
            }
            // Otherwise an opener or the previous closer has taken the start of this one.
            if position == found {
                position += wanted.len();
                depth -= 1;
                if depth == 0 {
                    return Some(position);
                }
            }
        }
    }

    /// A quick way to rule out most places in a nested token.
    #[inline]
    fn may_begin(&self, openers: LexerState, position: usize) -> bool {
        let state = openers + LexerState::from(self.tables.has_line_starts);
        match self.text.as_bytes()[position] {
            byte if byte.is_ascii() => self.tables.step(state, byte.into()).is_some(),
            _ => self.text.is_char_boundary(position),
        }
    }

    /// What `$1` stands for, if the closer has one. A group that took no part in the match is empty.
    fn group(&self, closer: &Closer<'_>, opener: Range<usize>) -> Option<&'a str> {
        let [start, end] = closer.group?;
        let rest = split(self.tables, start, &self.text[opener]).map(|(_, rest)| rest);
        Some(rest.and_then(|rest| split(self.tables, end, rest)).map_or("", |(group, _)| group))
    }
}

fn split<'t>(tables: &LexerTables<'_>, cut: Cut, text: &'t str) -> Option<(&'t str, &'t str)> {
    let mut ends_before = vec![false; text.len() + 1];
    let mut state = cut.before;
    ends_before[0] = tables.is_accepting(state);
    for (offset, character) in text.char_indices() {
        let Some(next) = tables.step(state, character) else { break };
        state = next;
        ends_before[offset + character.len_utf8()] = tables.is_accepting(state);
    }
    let (mut state, mut before) = (cut.after, text.chars());
    while !(ends_before[before.as_str().len()] && tables.is_accepting(state)) {
        state = tables.step(state, before.next_back()?)?;
    }
    Some(text.split_at(before.as_str().len()))
}

/// Knuth, Morris and Pratt's search. Unlike those of `str`, it also finds occurrences that overlap.
struct OverlappingSearch<'a> {
    needle: &'a [u8],
    text: &'a [u8],
    position: usize,
    /// How much of the needle ends at `position`.
    matched: usize,
    /// For each length of a prefix of the needle, the longest shorter prefix that also ends it.
    borders: Vec<usize>,
}

impl<'a> OverlappingSearch<'a> {
    /// The needle must not be empty.
    fn new(needle: &'a [u8], text: &'a [u8], position: usize) -> Self {
        let mut search = Self { needle, text, position, matched: 0, borders: vec![0; needle.len() + 1] };
        for (len, &byte) in needle.iter().enumerate().skip(1) {
            search.borders[len + 1] = search.extend(search.borders[len], byte);
        }
        search
    }

    fn next_start(&mut self) -> Option<usize> {
        while self.matched < self.needle.len() {
            if self.matched == 0 {
                self.position += first_candidate(self.needle, &self.text[self.position..])?;
            }
            self.matched = self.extend(self.matched, *self.text.get(self.position)?);
            self.position += 1;
        }
        self.matched = self.borders[self.matched];
        Some(self.position - self.needle.len())
    }

    fn extend(&self, mut matched: usize, byte: u8) -> usize {
        while matched > 0 && self.needle[matched] != byte {
            matched = self.borders[matched];
        }
        matched + usize::from(self.needle[matched] == byte)
    }
}

/// The first place at which the first and the last byte of the needle both fit.
fn first_candidate(needle: &[u8], text: &[u8]) -> Option<usize> {
    const AT_ONCE: usize = 16;
    let (first, last, lasts) = (needle[0], needle[needle.len() - 1], text.get(needle.len() - 1..)?);
    let fits = |(&one, &other): (&u8, &u8)| (one == first) & (other == last);
    let chunks = text.as_chunks::<AT_ONCE>().0.iter().zip(lasts.as_chunks::<AT_ONCE>().0);
    // With no branch inside a chunk, this compiles to vectors.
    let misses =
        chunks.take_while(|&(ones, others)| !ones.iter().zip(others).fold(false, |any, it| any | fits(it)));
    let passed = AT_ONCE * misses.count();
    Some(passed + text[passed..].iter().zip(&lasts[passed..]).position(fits)?)
}
