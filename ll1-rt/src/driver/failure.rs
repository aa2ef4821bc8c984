//! Where exactly the input goes wrong.
//!
//! The error is at the first token that no sentence can have after those before it. That may lie beyond
//! the token at which the scout gets stuck, because a guard that matched part of the way would have let it go on.

use alloc::vec;
use alloc::vec::Vec;

use crate::error::Expected;
use crate::input::{Next, Order, Place};
use crate::scout::guards::{Ahead, Edit, Guesses};
use crate::scout::{Front, Scout};
use crate::tables::{END, TokenRole};
use crate::tokens::Lexeme;

/// The scout before one of its steps.
#[derive(Clone, Copy)]
pub struct Footprint {
    pub front: Front,
    pub guards_asked: u32,
}

/// Tokens are numbered along the trail, and then on beyond its end.
pub struct Failure<'f> {
    /// Its last step failed.
    pub trail: &'f [Footprint],
    /// From the token at which the scout is stuck to the one to blame, each with the place before it.
    spots: Vec<(Place, Next)>,
    guards_asked: u32,
    peeked: usize,
}

impl<'f> Failure<'f> {
    pub fn locate(scout: &mut Scout<'_, '_>, trail: &'f [Footprint]) -> Self {
        Self::locate_up_to(scout, trail, |_, token| token.kind == END)
    }

    /// Blames no token beyond the first that `is_last` holds for, given the place before it.
    pub fn locate_up_to(
        scout: &mut Scout<'_, '_>,
        trail: &'f [Footprint],
        is_last: impl Fn(&Place, Lexeme) -> bool,
    ) -> Self {
        let (stuck, peeked) = (trail[trail.len() - 1].front, scout.tables.parser.peeked());
        let spots = vec![(scout.place(stuck), scout.peek(stuck))];
        let mut failure = Self { trail, spots, guards_asked: scout.guards_asked, peeked };
        while failure.spots.len() <= peeked {
            let (before, Next { token, after }) = failure.spots[failure.spots.len() - 1];
            if is_last(&before, token) || failure.try_instead(scout, token.kind).is_none() {
                break;
            }
            failure.spots.push((after, scout.input.guess(&after)));
            let contextual = scout.tables.lexer.contextual.iter();
            let allowed: Vec<_> =
                contextual.filter(|&kind| failure.try_instead(scout, kind).is_some()).collect();
            failure.spots.pop();
            failure.spots.push((after, scout.input.next(&after, &mut |kind| allowed.contains(&kind))));
        }
        failure
    }

    pub fn stuck(&self) -> usize {
        self.trail.len() - 1
    }

    pub fn stuck_front(&self) -> Front {
        self.trail[self.stuck()].front
    }

    pub fn stuck_at(&self) -> Lexeme {
        self.spots[0].1.token
    }

    /// The number of the token to blame.
    pub fn culprit(&self) -> usize {
        self.stuck() + self.spots.len() - 1
    }

    pub fn culprit_spot(&self) -> (Place, Next) {
        self.spots[self.spots.len() - 1]
    }

    /// The place before the token with this number, and that token.
    pub fn spot(&self, scout: &mut Scout<'_, '_>, at: usize) -> (Place, Next) {
        match at.checked_sub(self.stuck()) {
            Some(beyond) => self.spots[beyond],
            None => (scout.place(self.trail[at].front), scout.peek(self.trail[at].front)),
        }
    }

    /// The last step of the trail that is the same whatever the tokens from this number on are.
    pub fn unaffected(&self, at: usize) -> usize {
        let latest = at.min(self.stuck());
        let asked_after =
            |step: usize| self.trail.get(step + 1).map_or(self.guards_asked, |it| it.guards_asked);
        let mut nearby = at.saturating_sub(self.peeked)..latest;
        nearby.find(|&step| asked_after(step) != self.trail[step].guards_asked).unwrap_or(latest)
    }

    /// The scout before the token with this number, unless a guard on the way there has looked that far.
    pub fn front_before(&self, at: usize) -> Option<Front> {
        (self.unaffected(at) == at).then(|| self.trail[at].front)
    }

    /// The scout before the token with this number, if guards that see the edit there let it get that far.
    pub fn approach(&self, scout: &mut Scout<'_, '_>, at: usize, edit: Edit) -> Option<Front> {
        let from = self.unaffected(at);
        if from == at {
            return Some(self.trail[at].front);
        }
        scout.edit = Some(edit);
        let front = scout.advance_to(self.trail[from].front, edit.at);
        scout.edit = None;
        front.ok().filter(|&front| scout.place(front).order == edit.at)
    }

    /// All that could stand in place of the culprit.
    pub fn expected(&self, scout: &mut Scout<'_, '_>) -> Vec<Expected> {
        let (tables, front) = (scout.tables, self.front_before(self.culprit()));
        let may_take = front.map(|front| scout.may_take(front));
        let mut expected: Vec<Expected> = Vec::new();
        for kind in tables.terminals() {
            let is_refused = may_take.as_ref().is_some_and(|may_take| !may_take[usize::from(kind)]);
            let found = match tables.role(kind) {
                // Most of a hundred soft keywords fit only as a name, which has been tried.
                TokenRole::Soft(name, _)
                    if name < kind && (is_refused || front.is_some_and(|it| !scout.can_take(it, kind))) =>
                {
                    expected.iter().find(|it| it.read_as == name).map(|&it| Expected { kind, ..it })
                }
                TokenRole::Soft(..) => self.try_instead(scout, kind),
                _ if is_refused => None,
                _ => self.try_instead(scout, kind),
            };
            expected.extend(found);
        }
        expected
    }

    /// Reads a token of this kind in place of the culprit, if any outcome of the guards allows it.
    fn try_instead(&self, scout: &mut Scout<'_, '_>, kind: u16) -> Option<Expected> {
        let other = if let TokenRole::Soft(other, _) = scout.tables.role(kind) { Some(other) } else { None };
        if other.is_none() && self.front_before(self.culprit()).is_some_and(|it| !scout.can_take(it, kind)) {
            return None;
        }
        let at: Order = self.culprit_spot().0.order;
        let edit = Edit { at, inserted: Some(kind), rest: Ahead::unknown_after(kind) };
        let level = scout.level();
        let expected = loop {
            let front = self.approach(scout, self.culprit(), edit);
            let mut read_as =
                |read_as| Some(Expected { kind, read_as, fit: scout.try_last(front?, read_as)? });
            let expected = read_as(kind).or_else(|| read_as(other?));
            scout.drain_to(level);
            if expected.is_some() || !scout.guesses.change() {
                break expected;
            }
        };
        scout.guesses = Guesses::default();
        expected
    }
}
