//! Inserting, deleting or replacing one token at or before an error.

use super::failure::Failure;
use crate::input::{Next, Place};
use crate::scout::guards::{Ahead, Edit};
use crate::scout::{Front, Scout};

#[derive(Clone, Copy)]
pub enum Change {
    Delete,
    Insert(u16),
    Replace(u16),
}

/// A token that may be changed.
pub struct Spot {
    /// As the [`Failure`] counts.
    pub number: usize,
    /// The scout before it, if no change to it can affect that.
    pub front: Option<Front>,
    before: Place,
    next: Next,
    /// Where reading goes on if it is deleted.
    without: Place,
}

impl Change {
    pub fn deletes(self) -> bool {
        !matches!(self, Self::Insert(_))
    }

    pub fn inserted(self) -> Option<u16> {
        match self {
            Self::Delete => None,
            Self::Insert(kind) | Self::Replace(kind) => Some(kind),
        }
    }
}

impl Spot {
    pub fn new(scout: &mut Scout<'_, '_>, failure: &Failure<'_>, number: usize) -> Self {
        let (before, next) = failure.spot(scout, number);
        let without = scout.input.deleting(&before, &next);
        Self { number, front: failure.front_before(number), before, next, without }
    }

    /// Where reading goes on after a change.
    #[inline]
    pub fn rest_after(&self, scout: &mut Scout<'_, '_>, change: Change) -> Place {
        match change {
            Change::Delete => self.without,
            Change::Insert(kind) => scout.input.inserting(&self.before, kind),
            Change::Replace(kind) => scout.input.inserting(&self.without, kind),
        }
    }

    /// The scout just after a change, if it gets that far.
    pub fn edit(
        &self,
        scout: &mut Scout<'_, '_>,
        failure: &Failure<'_>,
        change: Change,
        rest: Place,
    ) -> Option<Front> {
        let edit = Edit { at: self.before.order, inserted: change.inserted(), rest: Ahead::Text(rest) };
        let mut front = failure.approach(scout, self.number, edit)?;
        if change.deletes() {
            let next = if scout.place(front) == self.before { self.next } else { scout.peek(front) };
            front = scout.skip(front, next);
        }
        match change.inserted() {
            Some(kind) => scout.insert(front, kind),
            None => Some(front),
        }
    }
}
