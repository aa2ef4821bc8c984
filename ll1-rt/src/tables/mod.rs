//! The tables that describe a grammar. Generated code holds them as constants, and the `ll1`
//! command builds the same ones in memory.
//!
//! Saved source names these types through [`v2`](crate::v2), so their shape is a file format.

mod fused;
mod ids;
mod lexer;
mod neighbours;
pub mod packed;
mod parser;
mod verify;
pub mod written;

pub use fused::{Cell, Doubt, FusedTable, Stop};
pub use ids::{ExitId, GuardId, KindId, Rank, RowId, RuleId, SetId, SiteId, StateId};
pub(crate) use lexer::RecentRange;
pub use lexer::{
    Accept, Closer, Cut, Effect, LOST, Layout, LexerState, LexerTables, ModeAction, NO_PROBE, TRAP,
};
pub use parser::{Action, Arm, Begins, ParseTable, Row, Site, TokenSet};

use crate::tokens::Lexeme;

/// The kind of the token that ends the input.
pub const END: u16 = 0;

#[derive(Clone, Copy, Debug)]
pub struct Tables<'a> {
    /// By token kind. [`END`] is first, and the last is for text that no token matches.
    pub tokens: &'a [TokenInfo<'a>],
    /// The names of the node kinds. The last two are for error nodes and missing nodes.
    pub nodes: &'a [&'a str],
    /// The names of the rules.
    pub rules: &'a [&'a str],
    /// How messages speak of the symbols that have a `%describe`.
    pub descriptions: &'a [(Symbol, &'a str)],
    pub lexer: LexerTables<'a>,
    pub parser: ParseTable<'a>,
    pub fused: FusedTable<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct TokenInfo<'a> {
    /// The symbol as JSON output names it: `NAME`, `+` or `$`.
    pub name: &'a str,
    /// The text of a literal, named or not.
    pub literal: Option<&'a str>,
    pub role: TokenRole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenRole {
    Plain,
    Trivia,
    /// A keyword whose second reading is this other kind, with the same text.
    Soft(u16, SecondReading),
    /// Its second reading is what the lexer would find if it were not declared.
    Contextual(SecondReading),
}

/// When a token is read the other way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SecondReading {
    /// Where it cannot continue the parse.
    Instead,
    /// Also where it can, since `%lookahead` names it.
    AsWell,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Token(u16),
    Rule(RuleId),
}

impl<'a> Tables<'a> {
    /// The kind of text that no token matches, and of an unterminated token.
    pub fn invalid_token(&self) -> u16 {
        self.tokens.len() as u16 - 1
    }

    /// The kind of a node that holds skipped tokens.
    pub fn error_node(&self) -> u16 {
        self.nodes.len() as u16 - 2
    }

    /// The kind of an empty node that stands for a token or a rule that the input lacks.
    pub fn missing_node(&self) -> u16 {
        self.nodes.len() as u16 - 1
    }

    #[inline]
    pub fn role(&self, token: u16) -> TokenRole {
        self.tokens[usize::from(token)].role
    }

    /// The kinds that a rule can ask for, with [`END`] last.
    pub fn terminals(&self) -> impl Iterator<Item = u16> {
        (END + 1..self.invalid_token()).filter(|&kind| self.role(kind) != TokenRole::Trivia).chain([END])
    }

    /// Whether a token of the generated lexer stands for indentation that matches no open block.
    pub(crate) fn is_bad_indentation(&self, token: Lexeme) -> bool {
        self.lexer.layout.is_some() && token.kind == self.invalid_token() && token.start == token.end
    }

    pub fn description(&self, symbol: Symbol) -> Option<&'a str> {
        self.descriptions.iter().find(|(described, _)| *described == symbol).map(|&(_, text)| text)
    }
}
