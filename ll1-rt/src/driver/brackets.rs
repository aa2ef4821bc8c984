//! The brackets that are open, so that an error can point back at one.
//!
//! A literal that ends with `(`, `[` or `{` opens, one that begins with `)`, `]` or `}` closes, and the
//! two pair up only within one frame.

use alloc::vec::Vec;

use crate::tables::Tables;
use crate::tokens::Lexeme;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
}

#[derive(Default)]
pub struct OpenBrackets(Vec<Open>);

#[derive(Clone, Copy)]
pub struct Open {
    /// The depth of the frame that consumed it.
    pub depth: u32,
    /// Empty if recovery made it up.
    pub token: Lexeme,
}

impl Bracket {
    #[inline]
    pub fn opened_by(tables: &Tables<'_>, kind: u16) -> Option<Self> {
        match tables.tokens[usize::from(kind)].literal?.as_bytes() {
            [.., b'('] => Some(Self::Round),
            [.., b'['] => Some(Self::Square),
            [.., b'{'] => Some(Self::Curly),
            _ => None,
        }
    }

    #[inline]
    pub fn closed_by(tables: &Tables<'_>, kind: u16) -> Option<Self> {
        match tables.tokens[usize::from(kind)].literal?.as_bytes() {
            [b')', ..] => Some(Self::Round),
            [b']', ..] => Some(Self::Square),
            [b'}', ..] => Some(Self::Curly),
            _ => None,
        }
    }

    /// Whether these tokens close a bracket of this shape that they did not open.
    pub fn is_closed_among(self, tables: &Tables<'_>, mut kinds: impl Iterator<Item = u16>) -> bool {
        let mut open = 1;
        kinds.any(|kind| {
            open -= i32::from(Self::closed_by(tables, kind) == Some(self));
            open += i32::from(open > 0 && Self::opened_by(tables, kind) == Some(self));
            open == 0
        })
    }
}

impl OpenBrackets {
    /// Notes a token that the frame at this depth has consumed.
    #[inline]
    pub fn shift(&mut self, tables: &Tables<'_>, token: Lexeme, depth: usize) {
        if Bracket::closed_by(tables, token.kind).is_some() {
            self.0.pop_if(|open| open.depth as usize == depth);
        }
        if Bracket::opened_by(tables, token.kind).is_some() {
            self.0.push(Open { depth: depth as u32, token });
        }
    }

    /// Forgets those of frames that have returned.
    #[inline]
    pub fn truncate(&mut self, depth: usize) {
        while self.0.pop_if(|open| open.depth as usize > depth).is_some() {}
    }

    pub fn innermost(&self) -> Option<Open> {
        self.0.last().copied()
    }

    /// A copy of enough of them to follow `tokens` more tokens.
    pub fn fork(&self, tokens: usize) -> Self {
        Self(self.0[self.0.len().saturating_sub(tokens + 1)..].to_vec())
    }
}
