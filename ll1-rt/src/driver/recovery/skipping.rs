//! Repairs that skip several tokens.

use alloc::vec::Vec;

use super::{Recovery, Search};
use crate::scout::Front;
use crate::tables::END;

/// After so many tokens have been skipped the machine catches up, which bounds the scout's memory.
const SKIPPED_AT_ONCE: usize = 4096;

impl Search<'_, '_, '_> {
    /// The parser stays as it is, so a kind of token that has fitted nowhere once is then skipped without a look.
    pub(super) fn skip_until_repaired(&mut self, mut front: Front) -> Recovery {
        let (mut skipped, mut is_hopeless) = (0, Vec::new());
        while self.trials.is_empty() && skipped < SKIPPED_AT_ONCE {
            let next = self.scout.peek(front);
            if next.token.kind == END {
                return Recovery::AtEnd(front);
            }
            front = self.scout.skip(front, next);
            skipped += 1 + self.scout.skip_stored(&mut front, &is_hopeless, SKIPPED_AT_ONCE - skipped);
            let guards_asked = self.scout.guards_asked;
            let has_fitted = self.try_completions(front, skipped);
            // Otherwise more than its kind may have mattered.
            if !has_fitted && self.scout.guards_asked == guards_asked && !self.scout.input.is_guided() {
                is_hopeless.resize(self.scout.tables.tokens.len(), false);
                let kind = self.scout.peek(front).token.kind;
                is_hopeless[usize::from(kind)] = kind != self.scout.tables.invalid_token();
            }
        }
        self.race().map_or(Recovery::Skipping(front), Recovery::Repaired)
    }

    /// A sign that is typed into a name makes two tokens too many, and a smaller repair may be confirmed by chance. So a
    /// winner that soon fails gives way to skipping two, if that holds.
    pub(super) fn skip_two_instead(&mut self, winner: Front, mut front: Front) -> Option<Front> {
        if self.holds_for_a_while(winner) {
            return None;
        }
        for is_culprit in [true, false] {
            let next = self.scout.peek(front);
            let is_invalid = next.token.kind == self.scout.tables.invalid_token();
            if next.token.kind == END || (is_invalid && !is_culprit) {
                return None;
            }
            front = self.scout.skip(front, next);
        }
        self.holds_for_a_while(front).then_some(front)
    }
}
