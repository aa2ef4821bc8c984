//! Where exactly the input goes wrong.
//!
//! The error is at the first token that no sentence can have after those before it. That may lie beyond
//! the token at which the scout gets stuck, because a guard that matched part of the way would have let it go on.

use alloc::vec::Vec;

use crate::error::{Expected, LONG_LIST};
use crate::input::{Next, Order, Place};
use crate::scout::guards::{Ahead, Edit, Guesses};
use crate::scout::{Candidates, Front, Scout};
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
    /// The token to blame, with the place before it.
    culprit_spot: (Place, Next),
    /// Those before it from the one at which the scout is stuck. Without guards there are none.
    passed: Vec<(Place, Next)>,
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
        let culprit_spot = (scout.place(stuck), scout.peek(stuck));
        let mut failure =
            Self { trail, culprit_spot, passed: Vec::new(), guards_asked: scout.guards_asked, peeked };
        while failure.passed.len() < peeked {
            let (before, Next { token, after }) = failure.culprit_spot;
            if is_last(&before, token) || failure.try_instead(scout, token.kind).is_none() {
                break;
            }
            failure.passed.push(failure.culprit_spot);
            failure.culprit_spot = (after, scout.input.guess(&after));
            let contextual = scout.tables.lexer.contextual.iter();
            let allowed: Vec<_> =
                contextual.filter(|&kind| failure.try_instead(scout, kind).is_some()).collect();
            failure.culprit_spot.1 = scout.input.next(&after, &mut |kind| allowed.contains(&kind));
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
        self.passed.first().unwrap_or(&self.culprit_spot).1.token
    }

    /// The number of the token to blame.
    pub fn culprit(&self) -> usize {
        self.stuck() + self.passed.len()
    }

    pub fn culprit_spot(&self) -> (Place, Next) {
        self.culprit_spot
    }

    /// The place before the token with this number, and that token.
    #[inline]
    pub fn spot(&self, scout: &mut Scout<'_, '_>, at: usize) -> (Place, Next) {
        match at.checked_sub(self.stuck()) {
            Some(beyond) => *self.passed.get(beyond).unwrap_or(&self.culprit_spot),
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
        let candidates = front.map_or(Candidates::ALL, |front| scout.candidates(front));
        let mut expected: Vec<Expected> = Vec::with_capacity(LONG_LIST);
        for kind in tables.terminals() {
            let is_refused = !candidates.contains(kind);
            let found = match tables.role(kind) {
                // Most of a hundred soft keywords fit only as a name, which has been tried.
                TokenRole::Soft(name, _)
                    if name < kind && (is_refused || front.is_some_and(|it| !scout.can_take(it, kind))) =>
                {
                    expected.iter().find(|it| it.read_as == name).map(|&it| Expected { kind, ..it })
                }
                TokenRole::Soft(..) => self.try_instead(scout, kind),
                _ if is_refused || front.is_some_and(|it| !scout.can_take(it, kind)) => None,
                _ => match front.and_then(|it| scout.plain_fit(it, kind)) {
                    Some(fit) => Some(Expected { kind, read_as: kind, fit }),
                    None => self.try_instead(scout, kind),
                },
            };
            expected.extend(found);
        }
        expected
    }

    /// Reads a token of this kind in place of the culprit, if any outcome of the guards allows it.
    fn try_instead(&self, scout: &mut Scout<'_, '_>, kind: u16) -> Option<Expected> {
        let other = if let TokenRole::Soft(other, _) = scout.tables.role(kind) { Some(other) } else { None };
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
