//! The parse table again, made for speed: one look-up finds a cell that does several actions at once.
//!
//! Each row has a default cell, and cells for the tokens that differ from it. A default never consumes, so a
//! token that takes one wrongly is still refused before it is consumed. The rows of a large table are
//! laid over each other, so that the cells of one fill the gaps of another (Tarjan and Yao, 1979).

use super::{ExitId, GuardId, KindId, Rank, RowId, SiteId, StateId};

#[derive(Clone, Copy, Debug)]
pub struct FusedTable<'a> {
    /// A state's default is just before it, and the cell for a token is so many after it.
    pub cells: &'a [Cell],
    /// The token that each cell is for, if it is for one. Empty if every row has a cell for every token.
    pub checks: &'a [u16],
    /// By row.
    pub states: &'a [StateId],
    /// The rows in the order of their states.
    pub rows: &'a [RowId],
    /// The state that each site returns to: those of the parse table, and then the `tail_calls`.
    pub resumes: &'a [StateId],
    /// A site whose caller has nothing left to do but return shares that one's frame. These are the outer and
    /// the inner site of each such frame.
    pub tail_calls: &'a [[SiteId; 2]],
    /// By token. Empty if there is never any doubt.
    pub doubts: &'a [Doubt],
}

/// Whether the kind of a token may depend on the parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Doubt {
    None = 0,
    /// It is what it seems if it fits, as it surely does where a cell consumes it.
    UnlessConsumed = 1,
    /// It is read both ways even if it fits.
    Always = 2,
}

/// From the low end: 8 bits of code, 16 of kind, 16 of site and 24 of next state.
///
/// The code is a [`Stop`], or else the flags of a step. A step may push, shift, close and return, in
/// that order unless it closes before it shifts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cell(pub u64);

/// What a cell may ask for besides a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Reject,
    Accept,
    /// Returns by an exit other than the first.
    Exit(ExitId),
    Guard {
        guard: GuardId,
        pass: StateId,
        fail: Option<RowId>,
    },
    Fork {
        first: RowId,
        choices: u16,
    },
}

impl FusedTable<'_> {
    /// In `checks`, for a default or an unused cell.
    pub const NO_TOKEN: u16 = u16::MAX;

    #[inline(always)]
    pub fn cell(&self, state: StateId, token: u16) -> Cell {
        let slot = state.index() + usize::from(token);
        match self.checks.get(slot) {
            Some(&check) if check != token => self.cells[state.index() - 1],
            _ => self.cells[slot],
        }
    }

    /// Whether any row lacks a cell for some token.
    #[inline(always)]
    pub(crate) fn has_defaults(&self) -> bool {
        !self.checks.is_empty()
    }

    /// Sets the flag of each token that has a cell of its own in a state, and returns the cell of the others.
    pub(crate) fn default_cell(&self, state: StateId, has_own: &mut [bool]) -> Cell {
        for (token, (has_own, &check)) in has_own.iter_mut().zip(&self.checks[state.index()..]).enumerate() {
            *has_own |= check == token as u16;
        }
        self.cells[state.index() - 1]
    }

    #[inline(always)]
    pub fn doubt(&self, token: u16) -> Doubt {
        self.doubts.get(usize::from(token)).copied().unwrap_or(Doubt::None)
    }

    #[inline]
    pub fn state(&self, row: RowId) -> StateId {
        self.states[row.index()]
    }

    #[inline]
    pub fn row(&self, state: StateId) -> RowId {
        if !self.has_defaults() {
            // The rows are equally wide and in order.
            return RowId::new((state.0 / (self.cells.len() as u32 / self.states.len() as u32)) as usize);
        }
        self.rows[self.rows.partition_point(|&row| self.state(row) < state)]
    }

    #[inline]
    pub fn resume(&self, site: SiteId, exit: ExitId) -> StateId {
        self.resumes[site.index() + exit.index()]
    }

    /// The outer and the inner site, if this one is no site of the parse table.
    #[inline]
    pub fn tail_call(&self, site: SiteId) -> Option<[SiteId; 2]> {
        let index = site.index().checked_sub(self.resumes.len() - self.tail_calls.len())?;
        Some(self.tail_calls[index])
    }
}

impl Cell {
    pub const SHIFT: u8 = 1;
    /// Appends a node of the cell's kind.
    pub const CLOSE: u8 = 1 << 1;
    /// That node includes the token that is shifted.
    pub const WITH_TOKEN: u8 = 1 << 2;
    /// That node and a frame that is pushed begin here, and not where the top frame did.
    pub const FROM_HERE: u8 = 1 << 3;
    /// Pushes a frame for the cell's site.
    pub const PUSH: u8 = 1 << 4;
    /// Pops a frame by its first exit, and goes on where that says.
    pub const RETURN: u8 = 1 << 5;
    const STOP: u8 = 1 << 7;

    pub const REJECT: Self = Self(Self::STOP as u64);
    /// A table has fewer cells than this.
    pub const MOST: usize = 1 << 24;
    /// A cell stands for at most this many calls, and so does a frame.
    pub const MOST_CALLS: usize = 3;
    const NO_ROW: u16 = u16::MAX;

    /// A step that pushes nothing has the [`Rank`] of its node in place of a site.
    pub const fn step(flags: u8, kind: KindId, site: SiteId, next: StateId) -> Self {
        Self::pack(flags, kind.0, site.0, next.0)
    }

    #[inline]
    pub fn stop(stop: Stop) -> Self {
        match stop {
            Stop::Reject => Self::REJECT,
            Stop::Accept => Self::pack(Self::STOP | 2, 0, 0, 0),
            Stop::Exit(exit) => Self::pack(Self::STOP | 4, exit.0, 0, 0),
            Stop::Guard { guard, pass, fail } => {
                Self::pack(Self::STOP | 6, guard.0, fail.map_or(Self::NO_ROW, |row| row.0), pass.0)
            }
            Stop::Fork { first, choices } => Self::pack(Self::STOP | 8, choices, first.0, 0),
        }
    }

    #[inline(always)]
    pub fn is_stop(self) -> bool {
        self.has(Self::STOP)
    }

    #[inline]
    pub fn as_stop(self) -> Option<Stop> {
        let (first, second) = (self.kind().0, self.site().0);
        Some(match self.code().checked_sub(Self::STOP)? {
            2 => Stop::Accept,
            4 => Stop::Exit(ExitId(first)),
            6 => {
                let fail = (second != Self::NO_ROW).then_some(RowId(second));
                Stop::Guard { guard: GuardId(first), pass: self.next(), fail }
            }
            8 => Stop::Fork { first: RowId(second), choices: first },
            _ => Stop::Reject,
        })
    }

    #[inline(always)]
    pub fn code(self) -> u8 {
        self.0 as u8
    }

    /// No stop has the flag [`SHIFT`](Self::SHIFT). The other flags mean nothing in one.
    #[inline(always)]
    pub fn has(self, flag: u8) -> bool {
        self.0 as u8 & flag != 0
    }

    #[inline(always)]
    pub fn kind(self) -> KindId {
        KindId((self.0 >> 8) as u16)
    }

    #[inline(always)]
    pub fn site(self) -> SiteId {
        SiteId((self.0 >> 24) as u16)
    }

    /// In a table with forks, no step both pushes and closes.
    #[inline]
    pub fn rank(self) -> Rank {
        Rank(self.site().0)
    }

    #[inline(always)]
    pub fn next(self) -> StateId {
        StateId((self.0 >> 40) as u32)
    }

    pub(crate) fn with_next(self, next: StateId) -> Self {
        Self::pack(self.code(), self.kind().0, self.site().0, next.0)
    }

    const fn pack(code: u8, kind: u16, site: u16, next: u32) -> Self {
        Self(code as u64 | (kind as u64) << 8 | (site as u64) << 24 | (next as u64) << 40)
    }
}
