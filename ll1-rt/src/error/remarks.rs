//! What the lexer can add to an error: how a text was read, and what it might have been.

use alloc::vec;
use core::cell::LazyCell;

use super::diagnosis::Diagnosis;
use crate::tables::{END, LexerState, LexerTables, Tables};
use crate::tokens::Lexeme;

/// The most characters that may open a string or a comment.
const LONGEST_OPENER: usize = 8;

/// The opener of a string or comment that begins with this token and is never closed, with the kind that it would have.
pub fn unclosed(tables: &Tables<'_>, text: &str, mode: LexerState, token: Lexeme) -> Option<Lexeme> {
    let (lexer, start) = (&tables.lexer, token.start as usize);
    let (mut state, mut position) = (lexer.start_state(mode, text, start), start);
    let mut opener = text[start..].chars().take(LONGEST_OPENER + 1);
    loop {
        let character = opener.next()?;
        (state, position) = (lexer.step(state, character)?, position + character.len_utf8());
        if !lexer.is_accepting(state) && ['a', ' '].iter().all(|&it| lexer.step(state, it).is_some()) {
            break;
        }
    }
    let end = position as u32;
    while let Some(character) = text[position..].chars().next() {
        match lexer.step(state, character) {
            Some(next) if !lexer.is_accepting(next) => state = next,
            None if matches!(character, '\n' | '\r') => break,
            _ => return None,
        }
        position += character.len_utf8();
        position += lexer.run_len(state, &text[position..]);
    }
    Some(Lexeme { end, kind: nearest_kind(lexer, state)?, ..token })
}

/// Whether the found text is also that of an expected token, which the lexer has passed over.
pub fn looks_expected(tables: &Tables<'_>, diagnosis: &Diagnosis, text: &str) -> bool {
    let found = tables.tokens[usize::from(diagnosis.found.kind)];
    let state = LazyCell::new(|| state_after(&tables.lexer, diagnosis.mode, text.chars()));
    let is_runner_up = |kind: u16| {
        state.is_some_and(|state| tables.lexer.accepts_of(state).skip(1).any(|it| it.kind == kind))
    };
    diagnosis.expected.iter().any(|it| match tables.tokens[usize::from(it.kind)].literal {
        Some(literal) => literal == text || (found.literal.is_none() && literal.eq_ignore_ascii_case(text)),
        None => found.literal.is_none() && is_runner_up(it.kind),
    })
}

/// Whether a word would be an expected token if it were a letter longer.
pub fn could_be_name(tables: &Tables<'_>, diagnosis: &Diagnosis, word: &str) -> bool {
    let state = state_after(&tables.lexer, diagnosis.mode, word.chars().chain(word.chars().next_back()));
    let kind = state.map_or(END, |state| tables.lexer.accept(state).kind);
    kind != END && diagnosis.expected.iter().any(|it| it.kind == kind)
}

/// Whether a word differs from a keyword only in case, or by one slip of the fingers.
pub fn is_misspelling(word: &str, keyword: &str) -> bool {
    let (word, keyword) = (word.as_bytes(), keyword.as_bytes());
    if word.len() < 2
        || keyword.len() < 3
        || word.len().abs_diff(keyword.len()) > 1
        || !keyword[0].is_ascii_alphabetic()
    {
        return false;
    }
    let shared = word.iter().zip(keyword).take_while(|(one, other)| one.eq_ignore_ascii_case(other)).count();
    let (word, keyword) = (&word[shared..], &keyword[shared..]);
    let agree_after = |one: usize, other: usize| {
        word.get(one..).zip(keyword.get(other..)).is_some_and(|(one, other)| one.eq_ignore_ascii_case(other))
    };
    let is_swap = matches!((word, keyword), ([a, b, ..], [c, d, ..]) if a.eq_ignore_ascii_case(d) && b.eq_ignore_ascii_case(c));
    [(0, 0), (1, 0), (0, 1), (1, 1)].iter().any(|&(one, other)| agree_after(one, other))
        || (is_swap && agree_after(2, 2))
}

fn state_after(
    lexer: &LexerTables<'_>,
    mode: LexerState,
    mut text: impl Iterator<Item = char>,
) -> Option<LexerState> {
    text.try_fold(mode, |state, character| lexer.step(state, character))
}

/// What is matched by the shortest way on from a state.
fn nearest_kind(lexer: &LexerTables<'_>, from: LexerState) -> Option<u16> {
    let (mut found, mut next) = (vec![from], 0);
    while let Some(&state) = found.get(next) {
        if lexer.is_accepting(state) {
            return Some(lexer.accept(state).kind);
        }
        for reached in ('\t'..='~').filter_map(|character| lexer.step(state, character)) {
            if !found.contains(&reached) {
                found.push(reached);
            }
        }
        next += 1;
    }
    None
}
