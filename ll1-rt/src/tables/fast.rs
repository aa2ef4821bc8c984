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

/// From the low end: 8 bits of code, 16 of kind, and 20 each for the `other` state and the `next` one.
///
/// The code is a [`Stop`], or else the flags of a step. A step may push, shift, close and return, in
/// that order unless it closes before it shifts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell(pub u64);

/// What a cell may ask for besides a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Reject,
    /// Returns by the exit in `kind`, from a frame whose `other` was an index into the returns.
    Exit,
    /// Goes on in `next` if the guard in `kind` matches, and else in `other`.
    Guard,
    /// The soft keyword cannot continue here, so it becomes a token of this `kind`, to be read in `next`.
    Rename,
    /// From here on the soft keyword and its other kind part ways, so it is too late to rename it.
    Insist,
    Accept,
}

impl Cell {
    pub const SHIFT: u8 = 1;
    /// Appends a node of the cell's kind.
    pub const CLOSE: u8 = 1 << 1;
    /// That node includes the token that is shifted.
    pub const WITH_TOKEN: u8 = 1 << 2;
    /// That node begins here, and not where the frame did.
    pub const FROM_HERE: u8 = 1 << 3;
    /// Pushes a frame that returns to `other`.
    pub const PUSH: u8 = 1 << 4;
    /// Pops a frame, and goes on where that says and not in `next`.
    pub const RETURN: u8 = 1 << 5;
    const STOP: u8 = 1 << 7;

    pub const REJECT: Self = Self::stop(Stop::Reject, 0, 0, 0);
    /// A table has at most this many cells.
    pub const MOST: usize = 1 << 20;
    /// A cell stands for at most this many calls, and so does a frame.
    pub const MOST_CALLS: usize = 3;

    pub const fn step(flags: u8, kind: u16, next: u32, other: u32) -> Self {
        Self(flags as u64 | (kind as u64) << 8 | (other as u64) << 24 | (next as u64) << 44)
    }

    pub const fn stop(stop: Stop, kind: u16, next: u32, other: u32) -> Self {
        Self::step(Self::STOP | stop as u8, kind, next, other)
    }

    #[inline(always)]
    pub fn is_stop(self) -> bool {
        self.has(Self::STOP)
    }

    pub fn as_stop(self) -> Option<Stop> {
        const STOPS: [Stop; 6] =
            [Stop::Reject, Stop::Exit, Stop::Guard, Stop::Rename, Stop::Insist, Stop::Accept];
        STOPS.get(usize::from(self.code() ^ Self::STOP)).copied()
    }

    #[inline(always)]
    pub fn code(self) -> u8 {
        self.0 as u8
    }

    #[inline(always)]
    pub fn has(self, flag: u8) -> bool {
        self.0 as u8 & flag != 0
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
