//! A place between two tokens, from which reading can go on.

use crate::lexer::layout::LayoutState;
use crate::stacks::StackId;
use crate::tokens::Lexeme;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub order: Order,
    pub track: Track,
}

/// Where the next token comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Track {
    /// It is the stored one with this index.
    Stored(u32),
    /// A repair has changed the layout's state. The tokens of the text are still the stored ones, from this index on.
    Beside(u32, LayoutState),
    /// The reading has left the stored tokens, so it has to be lexed.
    Own(LexerContext),
}

/// All that the lexer knows of the text before a place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LexerContext {
    pub modes: StackId,
    pub layout: LayoutState,
}

/// Says which of two places is further, also if they were reached by different tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Order {
    /// Where the last token ended.
    pub offset: u32,
    /// How many empty tokens have been read there.
    pub empties: u32,
}

/// A token, and the place after it.
#[derive(Clone, Copy, Debug)]
pub struct Next {
    pub token: Lexeme,
    pub after: Place,
}

impl Order {
    /// Beyond the end of input.
    pub const ACCEPTED: Self = Self { offset: u32::MAX, empties: 0 };

    pub fn at(offset: u32) -> Self {
        Self { offset, empties: 0 }
    }

    #[inline]
    pub fn after(self, token: Lexeme) -> Self {
        Self { offset: token.end, empties: if token.end == self.offset { self.empties + 1 } else { 0 } }
    }
}
