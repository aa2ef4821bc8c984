//! Whether a guard passes: on the text as it is, as a repair would leave it, or as far as it is known.

use alloc::vec::Vec;

use crate::input::{Input, Order, Place};
use crate::tables::{END, GuardId, Tables};

/// What comes after a token.
#[derive(Clone, Copy)]
pub enum Ahead {
    Text(Place),
    /// The end of input, for ever.
    Ended,
    /// Anything might, so the outcome of a guard that looks there is [guessed](Guesses).
    Unknown,
}

/// From `at` on, a guard sees perhaps a token that is made up, and then `rest`.
#[derive(Clone, Copy)]
pub struct Edit {
    pub at: Order,
    pub inserted: Option<u16>,
    pub rest: Ahead,
}

/// The outcomes assumed for guards that run past the known tokens, oldest first.
#[derive(Default)]
pub struct Guesses(Vec<(GuardId, Order, bool)>);

/// Whether the tokens after the first match a guard. `None` if that depends on unknown ones.
pub fn matches(
    tables: &Tables<'_>,
    input: &mut Input<'_>,
    guard: GuardId,
    mut ahead: Ahead,
    mut edit: Option<Edit>,
) -> Option<bool> {
    for &set in &tables.parser.guards[guard.index()][1..] {
        let allowed = tables.parser.set(set);
        let mut inserted = None;
        if let Ahead::Text(place) = ahead
            && let Some(edit) = edit.take_if(|edit| edit.at == place.order)
        {
            (inserted, ahead) = (edit.inserted, edit.rest);
        }
        let kind = match (inserted, ahead) {
            (Some(kind), _) => kind,
            (None, Ahead::Text(place)) => {
                let next = input.next(&place, &mut |contextual| allowed.contains(contextual));
                ahead = Ahead::Text(next.after);
                next.token.kind
            }
            (None, Ahead::Ended) => END,
            (None, Ahead::Unknown) => return None,
        };
        if !allowed.contains(kind) {
            return Some(false);
        }
    }
    Some(true)
}

/// Whether a guard passes at the stored token with this index, which is one that the guard begins with.
pub fn passes_at(tables: &Tables<'_>, input: &mut Input<'_>, guard: GuardId, index: u32) -> bool {
    let after = input.guess(&input.place(index)).after;
    matches(tables, input, guard, Ahead::Text(after), None) == Some(true)
}

impl Ahead {
    /// After a token of this kind, of which nothing else is known.
    pub fn unknown_after(kind: u16) -> Self {
        if kind == END { Self::Ended } else { Self::Unknown }
    }
}

impl Guesses {
    /// The outcome to assume for a guard at the token after `at`.
    pub fn outcome(&mut self, guard: GuardId, at: Order) -> bool {
        if let Some(&(.., passes)) = self.0.iter().find(|guess| (guess.0, guess.1) == (guard, at)) {
            return passes;
        }
        self.0.push((guard, at, true));
        true
    }

    /// Moves on to the next combination, unless all have been tried.
    pub fn change(&mut self) -> bool {
        while let Some((guard, at, passes)) = self.0.pop() {
            if passes {
                self.0.push((guard, at, false));
                return true;
            }
        }
        false
    }
}
