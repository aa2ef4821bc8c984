//! PREDICT(A → α) = FIRST(α), and also FOLLOW(A) if α is nullable.

use super::first::Suffix;
use super::{NonterminalSet, Production, TerminalSets};
use crate::grammar::{TerminalId, TerminalSet};

/// The two halves of a PREDICT set.
#[derive(Clone, Debug)]
pub struct Predict {
    pub from_first: TerminalSet,
    pub from_follow: TerminalSet,
}

/// Why a token is in the PREDICT set of a production A → α.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// α can begin with it.
    First,
    /// α can be empty, and the token can follow A.
    Follow,
    /// For both reasons.
    Both,
}

impl Predict {
    pub(super) fn new(
        production: &Production,
        nullable: &NonterminalSet,
        first: &TerminalSets,
        follow: &TerminalSets,
    ) -> Self {
        let mut alpha = Suffix::empty();
        for occurrence in production.rhs.iter().rev() {
            alpha.prepend(occurrence, nullable, first);
        }
        let from_follow = if alpha.is_nullable { follow[production.lhs].clone() } else { TerminalSet::new() };
        Self { from_first: alpha.first, from_follow }
    }

    pub fn terminals(&self) -> TerminalSet {
        let mut terminals = self.from_first.clone();
        terminals.insert_all(&self.from_follow);
        terminals
    }

    /// `None` if the terminal does not predict the production.
    pub fn origin(&self, terminal: TerminalId) -> Option<Origin> {
        match (self.from_first.contains(terminal), self.from_follow.contains(terminal)) {
            (true, true) => Some(Origin::Both),
            (true, false) => Some(Origin::First),
            (false, true) => Some(Origin::Follow),
            (false, false) => None,
        }
    }
}
