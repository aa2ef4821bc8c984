//! Inserting, deleting or replacing one token at or before an error.

use alloc::vec::Vec;

use super::CONFIRMATION;
use crate::driver::failure::Failure;
use crate::input::{Next, Place};
use crate::scout::guards::{Ahead, Edit};
use crate::scout::{Candidates, Confirmation, Front, Prospect, Scout, Sieve};
use crate::tables::Tables;

#[derive(Clone, Copy)]
pub enum Change {
    Delete,
    Insert(u16),
    Replace(u16),
}

/// A token that may be changed.
pub struct EditPoint {
    /// As the [`Failure`] counts.
    pub number: usize,
    /// The scout before it, if no guard has looked that far.
    unguarded: Option<Front>,
    /// Otherwise the scout before a token in its place that no guard wants, since all of those turn out alike.
    unwanted: Option<Front>,
    before: Place,
    next: Next,
    /// Where reading goes on if it is deleted.
    without: Place,
    sieve: Sieve,
    /// For whichever of the two fronts there is.
    candidates: Candidates,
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

impl EditPoint {
    pub fn new(scout: &mut Scout<'_, '_>, failure: &Failure<'_>, number: usize) -> Self {
        let (before, next) = failure.spot(scout, number);
        let without = scout.input.deleting(&before, &next);
        let (unguarded, mut unwanted) = (failure.front_before(number), None);
        if unguarded.is_none() {
            let edit =
                Edit { at: before.order, inserted: Some(scout.tables.invalid_token()), rest: Ahead::Ended };
            unwanted = failure.approach(scout, number, edit);
        }
        let goal = Confirmation { place: failure.culprit_spot().0.order, tokens: CONFIRMATION };
        let sieve = Sieve::new([before, without], goal);
        let candidates = unguarded.or(unwanted).map_or(Candidates::ALL, |front| scout.candidates(front));
        Self { number, unguarded, unwanted, before, next, without, sieve, candidates }
    }

    /// Those of some kinds that are not plainly refused here.
    pub fn possible(&self, tables: &Tables<'_>, kinds: &[u16]) -> Vec<u16> {
        let mut possible = kinds.to_vec();
        possible.retain(|&kind| self.front(tables, Some(kind)).is_none() || self.candidates.contains(kind));
        possible
    }

    /// The prospects of inserting a token of this kind here, and of putting it in this one's place.
    #[inline]
    pub fn sift(&mut self, scout: &mut Scout<'_, '_>, kind: u16) -> Option<[Prospect; 2]> {
        match self.front(scout.tables, Some(kind)) {
            Some(&front) => self.sieve.sift(scout, front, kind),
            None => Some([Prospect::Open; 2]),
        }
    }

    /// The scout before it, if that is known without asking guards about a change.
    #[inline]
    fn front(&self, tables: &Tables<'_>, inserted: Option<u16>) -> Option<&Front> {
        let is_unwanted = || inserted.is_some_and(|it| !tables.parser.is_peeked_for(it));
        self.unguarded.as_ref().or_else(|| self.unwanted.as_ref().filter(|_| is_unwanted()))
    }

    /// The scout just after a change, if it gets that far.
    pub fn edit(&self, scout: &mut Scout<'_, '_>, failure: &Failure<'_>, change: Change) -> Option<Front> {
        let rest = match change {
            Change::Delete => self.without,
            Change::Insert(kind) => scout.input.inserting(&self.before, kind),
            Change::Replace(kind) => scout.input.inserting(&self.without, kind),
        };
        let edit = Edit { at: self.before.order, inserted: change.inserted(), rest: Ahead::Text(rest) };
        let known = self.front(scout.tables, change.inserted()).copied();
        let mut front = known.or_else(|| failure.approach(scout, self.number, edit))?;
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
