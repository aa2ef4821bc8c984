//! Shortcuts down the real stack.
//!
//! After a long right-recursive chain, a token may have to return through millions of frames before it is
//! known whether it fits. The parser pops those frames, which pays for the walk, but a scout does not.
//! So every [`STRIDE`]th frame is a checkpoint that remembers where each walk past it landed.

use alloc::vec::Vec;

use crate::tables::{GuardId, StateId};

pub const STRIDE: usize = 32;

/// A state that was just returned to, with so many frames left.
#[derive(Clone, Copy, Default)]
pub struct Landing {
    pub depth: usize,
    pub state: StateId,
}

#[derive(Default)]
pub struct Shortcuts {
    /// By checkpoint. Each holds for as long as the frames below its checkpoint stay.
    known: Vec<Vec<Shortcut>>,
    walk: TokenWalk,
}

/// From this state at its checkpoint, a token of this kind goes down as far as `to`.
struct Shortcut {
    state: StateId,
    kind: u16,
    /// It holds only if these guards have these outcomes again.
    guards: Vec<(GuardId, bool)>,
    to: Landing,
}

/// One token's way down.
#[derive(Default)]
struct TokenWalk {
    landings: usize,
    last: Landing,
    /// The checkpoints at which it found no shortcut.
    passed: Vec<Landing>,
    /// The outcomes of the guards that it has met since the first of those.
    guards: Vec<(GuardId, bool)>,
}

impl Shortcuts {
    /// The frames from this depth on may have changed.
    #[inline]
    pub fn forget_from(&mut self, depth: usize) {
        if self.known.len() > depth / STRIDE + 1 {
            self.known.truncate(depth / STRIDE + 1);
        }
    }

    /// Notes a landing, and returns a later one if there is a shortcut, with the guards on the way there.
    #[inline]
    pub fn land(
        &mut self,
        at: Landing,
        kind: u16,
        passes: &mut dyn FnMut(GuardId) -> bool,
    ) -> (Landing, &[(GuardId, bool)]) {
        let walk = &mut self.walk;
        (walk.landings, walk.last) = (walk.landings + 1, at);
        // Rival readings meet within the nearest frames, and to be compared they need all their nodes.
        if walk.landings < STRIDE || at.depth == 0 || !at.depth.is_multiple_of(STRIDE) {
            return (at, &[]);
        }
        let mut candidates = self.known.get(at.depth / STRIDE).into_iter().flatten();
        let Some(shortcut) = candidates.find(|shortcut| {
            (shortcut.state, shortcut.kind) == (at.state, kind)
                && shortcut.guards.iter().all(|&(guard, outcome)| passes(guard) == outcome)
        }) else {
            walk.passed.push(at);
            return (at, &[]);
        };
        for &(guard, outcome) in &shortcut.guards {
            walk.note(guard, outcome);
        }
        walk.last = shortcut.to;
        (shortcut.to, &shortcut.guards)
    }

    pub fn note_guard(&mut self, guard: GuardId, outcome: bool) {
        self.walk.note(guard, outcome);
    }

    /// Records the walk, which goes no further or not by one way alone. Beyond the nearest checkpoints it marks
    /// only every [`STRIDE`]th, which saves memory and still bounds the next walk.
    #[inline]
    pub fn end_walk(&mut self, kind: u16) {
        let TokenWalk { landings, last, passed, guards } = &mut self.walk;
        *landings = 0;
        if passed.is_empty() {
            return;
        }
        for (nth, from) in passed.drain(..).enumerate() {
            let slot = from.depth / STRIDE;
            if from.depth > last.depth && (nth < STRIDE || slot.is_multiple_of(STRIDE)) {
                if self.known.len() <= slot {
                    self.known.resize_with(slot + 1, Vec::new);
                }
                self.known[slot].push(Shortcut {
                    state: from.state,
                    kind,
                    guards: guards.clone(),
                    to: *last,
                });
            }
        }
        guards.clear();
    }
}

impl TokenWalk {
    fn note(&mut self, guard: GuardId, outcome: bool) {
        if !self.passed.is_empty() && !self.guards.contains(&(guard, outcome)) {
            self.guards.push((guard, outcome));
        }
    }
}
