//! What an editor asks without wanting a tree.

use alloc::collections::VecDeque;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::driver;
use crate::error::Expected;
use crate::input::Input;
use crate::lexer::{Keeping, Trivia, lex};
use crate::parse::Parse;
use crate::run::MAX_LEN;
use crate::settings::Settings;
use crate::tables::{END, TokenRole};
use crate::tokens::{Lexeme, Tokens};

/// Stands for what is yet to be typed. Hardly any grammar takes it for trivia.
const PLACEHOLDER: char = '\0';

/// The tokens and the named trivia of a text.
#[derive(Clone)]
pub struct Pieces<'a> {
    settings: Settings<'a>,
    text: &'a str,
    tokens: Tokens,
    /// The index of the first token that has not been in `pending`.
    next: usize,
    pending: VecDeque<(u16, Range<usize>)>,
}

impl<'a> Pieces<'a> {
    pub fn new(settings: Settings<'a>, text: &'a str) -> Self {
        let mut pieces =
            Self { settings, text, tokens: Tokens::default(), next: 0, pending: VecDeque::new() };
        if text.len() > settings.max_len {
            pieces.pending.push_back((settings.tables.invalid_token(), 0..text.len()));
        } else {
            let mut input = Input::lexed(settings.tables, text, Keeping::All);
            input.store_rest();
            pieces.tokens = input.tokens;
        }
        pieces
    }
}

impl Iterator for Pieces<'_> {
    type Item = (u16, Range<usize>);

    fn next(&mut self) -> Option<Self::Item> {
        if self.pending.is_empty() && self.next < self.tokens.entries.len() {
            let (tables, token) = (self.settings.tables, self.tokens.get(self.next));
            let gap =
                self.next.checked_sub(1).map_or(0, |previous| self.tokens.get(previous).end)..token.start;
            let trivia = Trivia::new(&tables.lexer, self.text, &self.tokens, gap);
            let named = trivia.filter(|piece| piece.kind != tables.invalid_token());
            for Lexeme { kind, start, end } in named.chain((token.kind != END).then_some(token)) {
                self.pending.push_back((kind, start as usize..end as usize));
            }
            self.next += 1;
        }
        self.pending.pop_front()
    }
}

pub fn expected_at(settings: &Settings<'_>, text: &str, offset: usize) -> Vec<Expected> {
    if text.len() > settings.max_len.min(MAX_LEN - PLACEHOLDER.len_utf8()) {
        return Vec::new();
    }
    let mut cursor = offset.min(text.len());
    let mut stand_in = None;
    if settings.tables.lexer.layout.is_some() {
        let is_in_space;
        (cursor, is_in_space) = out_of_comment(settings, text, cursor);
        // Layout tokens depend on where the next token is, so the cursor has to be one.
        stand_in = text.get(..cursor).filter(|_| is_in_space).map(|before| format!("{before}{PLACEHOLDER}"));
    }
    if stand_in.is_none() && text.get(cursor..).is_some_and(|rest| rest.trim().is_empty()) {
        stand_in = left_open(settings, text);
    }
    let text = stand_in.as_deref().unwrap_or(text);
    let input = Input::lexed(settings.tables, text, Keeping::All);
    driver::expected_at(&mut Parse::new(settings, input, None), cursor as u32)
}

/// The text with an invalid token at its end, where that changes no other token. Recovery then has no reason to
/// prefer a repair that closes everything.
fn left_open(settings: &Settings<'_>, text: &str) -> Option<String> {
    let extended = format!("{text}{PLACEHOLDER}");
    let tokens = lex(&settings.tables.lexer, &extended);
    let last = tokens.get(tokens.entries.len().checked_sub(2)?);
    (last.kind == settings.tables.invalid_token() && last.start as usize == text.len()).then_some(extended)
}

/// Moves a cursor in a comment to its start, and says whether white space comes just before it.
fn out_of_comment(settings: &Settings<'_>, text: &str, offset: usize) -> (usize, bool) {
    let (mut cursor, mut is_in_space) = (offset, false);
    for (kind, span) in Pieces::new(*settings, text).take_while(|(_, span)| span.start < offset) {
        if settings.tables.role(kind) != TokenRole::Trivia {
            (cursor, is_in_space) = (offset, is_in_space && span.is_empty());
        } else if text[span.clone()].trim().is_empty() {
            (cursor, is_in_space) = (offset, true);
        } else {
            cursor = span.start;
        }
    }
    (cursor, is_in_space)
}
