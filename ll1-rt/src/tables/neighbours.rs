//! What the table says of a token whatever the stack is.

use super::{Cell, Doubt, END, FusedTable, StateId, Stop};

/// A token is followed through so many cells.
const MOST_STEPS: usize = 32;

/// What first becomes of a token in some state.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Refused,
    /// A rule ends, so the rest is up to its caller.
    Returned,
    MayFit,
}

impl FusedTable<'_> {
    /// False only if no sentence has the second token straight after the first.
    pub fn may_be_neighbours(&self, first: u16, second: u16) -> bool {
        if self.doubt(first) != Doubt::None {
            return true;
        }
        let mut is_up_to_caller = false;
        for cell in self.states.iter().map(|&state| self.cell(state, first)).filter(|it| it.has(Cell::SHIFT))
        {
            match if cell.has(Cell::RETURN) { Fate::Returned } else { self.fate(cell.next(), second) } {
                Fate::Refused => {}
                Fate::Returned => is_up_to_caller = true,
                Fate::MayFit => return true,
            }
        }
        is_up_to_caller && self.resumes.iter().any(|&state| self.fate(state, second) == Fate::MayFit)
    }

    /// Whether a token is refused before any rule ends.
    pub(crate) fn refuses_in_place(&self, state: StateId, token: u16) -> bool {
        self.fate(state, token) == Fate::Refused
    }

    fn fate(&self, mut state: StateId, token: u16) -> Fate {
        if token == END || self.doubt(token) != Doubt::None {
            return Fate::MayFit;
        }
        for _ in 0..MOST_STEPS {
            let cell = self.cell(state, token);
            match cell.as_stop() {
                Some(Stop::Reject) => return Fate::Refused,
                Some(Stop::Exit(_)) => return Fate::Returned,
                Some(_) => break,
                None if cell.has(Cell::SHIFT) => break,
                None if cell.has(Cell::RETURN) => return Fate::Returned,
                None => state = cell.next(),
            }
        }
        Fate::MayFit
    }
}
