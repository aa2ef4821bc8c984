//! How far a run of invalid text reaches.
//!
//! It ends where a token matches. But the words in a string with a bad escape are not tokens, and its
//! closing quote opens no string, so a broken string is taken whole and makes one error.

use super::scanner::Scanner;
use crate::tables::LexerState;

/// The most characters that may open a string. The bound keeps a run of false starts linear.
const LONGEST_QUOTE: usize = 8;

impl Scanner<'_> {
    /// The end of the run that begins at `position`, where no token matches.
    #[cold]
    pub fn invalid_end(&mut self, mode: LexerState, mut position: usize) -> usize {
        while let Some(first) = self.text[position..].chars().next() {
            let state = self.tables.start_state(mode, self.text, position);
            position = self.broken_string_end(state, position).unwrap_or(position + first.len_utf8());
            if self.longest_match(mode, position).is_some() {
                break;
            }
        }
        position
    }

    /// If a string opens at `start`: the end of its closing quote, or a line end that it cannot hold.
    fn broken_string_end(&self, mut state: LexerState, start: usize) -> Option<usize> {
        let (tables, text) = (self.tables, self.text);
        let mut characters = text[start..].char_indices();
        for _ in 0..LONGEST_QUOTE {
            state = tables.step(state, characters.next()?.1)?;
            if self.is_string_body(state) {
                break;
            }
        }
        let body = Some(state).filter(|&state| self.is_string_body(state))?;
        let mut offset = start + characters.offset();
        while let Some(character) = text[offset..].chars().next() {
            state = match tables.step(state, character) {
                Some(next) => next,
                None if matches!(character, '\n' | '\r') => return Some(offset),
                None => tables.step(body, character).unwrap_or(body),
            };
            offset += character.len_utf8();
            if tables.is_accepting(state) || tables.probe(state).is_some() {
                return Some(offset);
            }
            offset = self.run_end(state, offset..text.len());
        }
        Some(text.len())
    }

    /// Whether a state takes any number of words.
    fn is_string_body(&self, state: LexerState) -> bool {
        self.tables.step(state, 'a') == Some(state) && self.tables.step(state, ' ') == Some(state)
    }
}
