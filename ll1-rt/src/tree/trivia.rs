//! What lies between the tokens.

use core::ops::Range;
use core::{fmt, iter};

use super::{Token, Tree};
use crate::tokens::Lexeme;
use crate::{Kind, Language, lexer};

/// A piece of text that the rules do not see, such as white space or a comment.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Trivia<'a, L: Language> {
    kind: Option<L::TokenKind>,
    start: u32,
    text: &'a str,
}

impl<'a, L: Language> Trivia<'a, L> {
    /// Its `%skip`. A byte-order mark has none, nor has a gap that the user's own lexer left.
    pub fn kind(self) -> Option<L::TokenKind> {
        self.kind
    }

    /// Its bytes in the text.
    pub fn span(self) -> Range<usize> {
        self.start as usize..self.start as usize + self.text.len()
    }

    /// The text of its span.
    pub fn text(self) -> &'a str {
        self.text
    }
}

impl<'a, L: Language> Token<'a, L> {
    /// The trivia since the previous token, or since the start of the text.
    pub fn trivia_before(self) -> impl Iterator<Item = Trivia<'a, L>> + Clone {
        self.tree.trivia_before(self.index)
    }

    /// The trivia up to the next token, or up to the end of the text.
    pub fn trivia_after(self) -> impl Iterator<Item = Trivia<'a, L>> + Clone {
        self.tree.trivia_before(self.index + 1)
    }
}

impl<L: Language> Tree<'_, L> {
    /// All trivia in order. With the tokens, it makes up the text.
    pub fn trivia(&self) -> impl Iterator<Item = Trivia<'_, L>> + Clone {
        (0..self.tokens.entries.len() as u32).flat_map(|token| self.trivia_before(token))
    }

    pub(super) fn trivia_before(&self, token: u32) -> impl Iterator<Item = Trivia<'_, L>> + Clone {
        let start = token.checked_sub(1).map_or(0, |previous| self.tokens.get(previous as usize).end);
        let gap = start..self.tokens.entries[token as usize].start;
        let unnamed = self.tables.invalid_token();
        let listed = self
            .tokens
            .extras()
            .listed_trivia
            .as_deref()
            .map(|listed| listed_in(listed, gap.clone(), unnamed));
        let lexed =
            listed.is_none().then(|| lexer::Trivia::new(&self.tables.lexer, self.text(), &self.tokens, gap));
        listed.into_iter().flatten().chain(lexed.into_iter().flatten()).map(move |piece| Trivia {
            kind: (piece.kind != unnamed).then(|| Kind::from_raw(piece.kind)),
            start: piece.start,
            text: &self.text()[piece.start as usize..piece.end as usize],
        })
    }
}

impl<L: Language> fmt::Debug for Trivia<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}@{:?} {:?}", self.kind, self.span(), self.text)
    }
}

/// The listed pieces that hold text of the gap, and unnamed ones for the text between them.
fn listed_in(listed: &[Lexeme], mut gap: Range<u32>, unnamed: u16) -> impl Iterator<Item = Lexeme> + Clone {
    iter::from_fn(move || {
        if gap.is_empty() {
            return None;
        }
        let piece = match listed.get(listed.partition_point(|piece| piece.end <= gap.start)) {
            Some(&next) if next.start == gap.start => next,
            next => {
                let end = next.map_or(gap.end, |next| next.start.min(gap.end));
                Lexeme { kind: unnamed, start: gap.start, end }
            }
        };
        gap.start = piece.end;
        Some(piece)
    })
}
