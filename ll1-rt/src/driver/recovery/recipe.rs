//! Repairs that can be made again, at another error.

use super::WINDOW;
use crate::driver::failure::Failure;
use crate::scout::{Front, Scout};
use crate::tables::END;

/// A repair at one token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Recipe {
    /// How many tokens before the culprit that one is.
    pub back: usize,
    pub deletes: bool,
    pub supplies: Option<Supply>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Supply {
    /// The next missing thing of the completion.
    Missing,
    Token(u16),
}

impl Recipe {
    pub const DELETE: Self = Self { back: 0, deletes: true, supplies: None };

    pub fn supply(supply: Supply) -> Self {
        Self { back: 0, deletes: false, supplies: Some(supply) }
    }

    /// The scout just after this repair, if it can be made and no guard has looked at that token.
    #[inline]
    pub fn apply(self, scout: &mut Scout<'_, '_>, failure: &Failure<'_>) -> Option<Front> {
        let at = failure.culprit().checked_sub(self.back)?;
        let mut front = failure.front_before(at)?;
        if self.deletes {
            let next = Some(failure.spot(scout, at).1).filter(|next| next.token.kind != END)?;
            front = scout.skip(front, next);
        }
        match self.supplies {
            Some(Supply::Missing) => scout.complete_one(front, &mut { WINDOW }).map(|(front, _)| front),
            Some(Supply::Token(kind)) => scout.insert(front, kind),
            None => Some(front),
        }
    }

    /// Whether it changes one thing, right at the error.
    pub fn is_simple(self) -> bool {
        self.back == 0 && self.deletes != self.supplies.is_some()
    }
}
