//! Tokens and trivia together.

use core::iter;
use core::ops::Range;

use super::{Node, Token, Tree, Trivia};
use crate::Language;

/// A token, or a piece of trivia.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Piece<'a, L: Language> {
    /// A token.
    Token(Token<'a, L>),
    /// White space, a comment or the like.
    Trivia(Trivia<'a, L>),
}

impl<'a, L: Language> Piece<'a, L> {
    /// Which token or `%skip` of the grammar it is; see [`Trivia::kind`].
    pub fn kind(self) -> Option<L::TokenKind> {
        match self {
            Self::Token(token) => Some(token.kind()),
            Self::Trivia(trivia) => trivia.kind(),
        }
    }

    /// Its bytes in the text.
    pub fn span(self) -> Range<usize> {
        match self {
            Self::Token(token) => token.span(),
            Self::Trivia(trivia) => trivia.span(),
        }
    }

    /// The text of its span.
    pub fn text(self) -> &'a str {
        match self {
            Self::Token(token) => token.text(),
            Self::Trivia(trivia) => trivia.text(),
        }
    }
}

impl<L: Language> Tree<'_, L> {
    /// All tokens and trivia in order. They make up the text.
    pub fn pieces(&self) -> impl Iterator<Item = Piece<'_, L>> + Clone {
        let leading = self.trivia_before(0).map(Piece::Trivia);
        let with_trivia_after =
            |token| iter::once(Piece::Token(token)).chain(token.trivia_after().map(Piece::Trivia));
        leading.chain(self.tokens().flat_map(with_trivia_after))
    }
}

impl<'a, L: Language> Node<'a, L> {
    /// Its tokens and the trivia between them, in order. They make up its text.
    pub fn pieces(self) -> impl Iterator<Item = Piece<'a, L>> + Clone {
        let with_trivia_before =
            |token: Token<'a, L>| token.trivia_before().map(Piece::Trivia).chain([Piece::Token(token)]);
        self.first_token()
            .map(Piece::Token)
            .into_iter()
            .chain(self.tokens().skip(1).flat_map(with_trivia_before))
    }
}
