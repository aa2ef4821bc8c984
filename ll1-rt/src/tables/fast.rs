//! The parse table again, made for speed on valid input: one cell does several actions at once.

use super::TokenSet;
use crate::fast::DescentFn;

/// What runs first. It builds the tree of a valid text, and otherwise leaves the text to the exact driver.
#[derive(Clone, Copy, Debug)]
pub enum FastPath<'a> {
    /// The grammar is too large for a dense table.
    None,
    Table(FastTable<'a>),
    Descent(DescentFn),
}

/// A state is the index at which its row begins.
#[derive(Clone, Copy, Debug)]
pub struct FastTable<'a> {
    /// By state, and then by token kind.
    pub cells: &'a [Cell],
    /// Runs of states to return to, for the frames that have several exits.
    pub returns: &'a [u32],
    /// The state in which each entry point begins. They all return to state 0.
    pub entries: &'a [u32],
}

/// An [`Op`] with its operands: from the low end, 8 bits of op, 16 of kind, and 20 for each of two states.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell(pub u64);

/// The names list actions in order. *Close* takes the cell's kind, *push* its `other` state as the one
/// to return to, and unless an op returns it goes on in the `next` state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Reject,
    Shift,
    ShiftClose,
    ShiftReturn,
    ShiftCloseReturn,
    PushShift,
    PushShiftClose,
    /// Push, shift, close and return: a node of one token.
    Leaf,
    Close,
    CloseShift,
    CloseReturn,
    Return,
    Push,
    Goto,
    /// Returns by the exit in `kind`, from a frame whose `other` was an index into the returns.
    Exit,
    /// Goes on in `next` if the guard in `kind` matches, and else in `other`.
    Guard,
    /// The soft keyword cannot continue here, so it becomes a token of this `kind`.
    Rename,
    /// From here on the soft keyword and its other kind part ways, so it is too late to rename it.
    Insist,
    Accept,
}

impl Cell {
    pub const REJECT: Self = Self(0);
    /// A table has at most this many cells.
    pub const MOST: usize = 1 << 20;
    /// A cell stands for at most this many calls, and so does a frame.
    pub const MOST_CALLS: usize = 3;

    pub const fn new(op: Op, kind: u16, next: u32, other: u32) -> Self {
        Self(op as u64 | (kind as u64) << 8 | (other as u64) << 24 | (next as u64) << 44)
    }

    #[inline(always)]
    pub fn op(self) -> Op {
        match self.0 as u8 {
            1 => Op::Shift,
            2 => Op::ShiftClose,
            3 => Op::ShiftReturn,
            4 => Op::ShiftCloseReturn,
            5 => Op::PushShift,
            6 => Op::PushShiftClose,
            7 => Op::Leaf,
            8 => Op::Close,
            9 => Op::CloseShift,
            10 => Op::CloseReturn,
            11 => Op::Return,
            12 => Op::Push,
            13 => Op::Goto,
            14 => Op::Exit,
            15 => Op::Guard,
            16 => Op::Rename,
            17 => Op::Insist,
            18 => Op::Accept,
            _ => Op::Reject,
        }
    }

    #[inline(always)]
    pub fn kind(self) -> u16 {
        (self.0 >> 8) as u16
    }

    #[inline(always)]
    pub fn other(self) -> u32 {
        (self.0 >> 24) as u32 & 0xF_FFFF
    }

    #[inline(always)]
    pub fn next(self) -> u32 {
        (self.0 >> 44) as u32
    }

    /// Spreads a table out at compile time, since most of its cells reject and source should be small.
    /// Three bytes of `places` give a cell: how many to skip first, and a little-endian index into `distinct`.
    pub const fn unpack<const LEN: usize>(distinct: &[u64], mut places: &[u8]) -> [Self; LEN] {
        let mut cells = [Self::REJECT; LEN];
        let mut index = 0;
        while let [skipped, low, high, rest @ ..] = places {
            index += *skipped as usize;
            cells[index] = Self(distinct[*low as usize | (*high as usize) << 8]);
            index += 1;
            places = rest;
        }
        cells
    }
}

/// Whether the tokens of these kinds, and then the end of input for ever, match a guard.
pub(crate) fn guard_matches(guard: &[TokenSet<'_>], kinds: impl Iterator<Item = u16>) -> bool {
    guard.iter().zip(kinds.chain(core::iter::repeat(super::END))).all(|(set, kind)| set.contains(kind))
}
