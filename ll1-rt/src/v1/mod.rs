//! All that source generated in format 1 names, besides the public API and the hidden macros.
//!
//! Saved source must keep compiling, so nothing here may change its shape. Its tables are converted when a
//! parser is first asked for. Its fast table and its descent functions are not used: the converted tables are fused anew.

mod cache;
mod convert;
mod descent;
mod refusals;

pub use descent::{Descent, GiveUp, Start};

pub use crate::tables::{Closer, Cut, Effect, ModeAction, TokenSet};
pub use crate::view::access;
use crate::{Language, Parser};

pub fn parser<L: Language>(tables: &'static Tables<'static>, entry: usize) -> Parser<'static, L> {
    Parser::new(cache::converted(tables), entry)
}

pub struct Tables<'a> {
    pub tokens: &'a [TokenInfo<'a>],
    pub nodes: &'a [&'a str],
    pub rules: &'a [&'a str],
    pub lexer: LexerTables<'a>,
    pub rows: &'a [Row<'a>],
    pub guards: &'a [&'a [TokenSet<'a>]],
    /// Runs of rows to return to; see [`Call::returns`].
    pub returns: &'a [u16],
    pub entries: &'a [Call],
    pub fast: FastPath<'a>,
}

pub struct TokenInfo<'a> {
    pub name: &'a str,
    pub literal: Option<&'a str>,
    pub role: TokenRole,
}

#[derive(Clone, Copy)]
pub enum TokenRole {
    Plain,
    Trivia,
    Soft(u16),
}

pub struct LexerTables<'a> {
    pub start: u16,
    pub first_inner: u16,
    pub invalid: u16,
    pub byte_columns: &'a [u32; 256],
    pub ranges: &'a [[u8; 6]],
    pub transitions: &'a [[u8; 2]],
    pub accepts: &'a [[u8; 4]],
    pub effects: &'a [Effect<'a>],
}

pub struct Row<'a> {
    pub arms: &'a [Arm<'a>],
}

pub struct Arm<'a>(pub TokenSet<'a>, pub Action);

#[derive(Clone, Copy)]
pub enum Action {
    Shift(u16),
    Call(Call),
    Close(u16, u16),
    Goto(u16),
    Return(u16),
    Guard { guard: u16, pass: u16, fail: Option<u16> },
    Accept,
    Lack(u16, u16),
}

#[derive(Clone, Copy)]
pub struct Call {
    pub rule: u16,
    pub entry: u16,
    /// Exit `n` goes to the row at `returns + n` in [`Tables::returns`]. No two calls share any, but for entry points.
    pub returns: u16,
}

pub enum FastPath<'a> {
    None,
    Table(FastTable<'a>),
    Descent(fn(&mut Descent<'_, '_>, usize, Start) -> Result<(), GiveUp>),
}

pub struct FastTable<'a> {
    pub cells: &'a [Cell],
    pub returns: &'a [u32],
    pub entries: &'a [u32],
}

/// It takes no room, since nothing reads it.
#[derive(Clone, Copy)]
pub struct Cell;

impl Cell {
    pub const fn unpack<const LEN: usize>(_distinct: &[u64], _places: &[u8]) -> [Self; LEN] {
        [Self; LEN]
    }
}
