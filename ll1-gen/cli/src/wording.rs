//! The wording that all presentations of a grammar's analysis share.

use ll1_gen::tooling::grammar::{TerminalId, TerminalSet};
use ll1_gen::tooling::textbook::{Overview, ProductionId};

use crate::print::sequence;

pub trait InWords {
    /// The members of a set in the order of the grammar, but with `$` last, as textbooks have it.
    fn members(&self, set: &TerminalSet) -> Vec<&str>;
    /// `{ + ) $ }`. There are no commas, since a comma may be a member.
    fn set(&self, set: &TerminalSet) -> String;
    /// `E' → + T E'`.
    fn production(&self, id: ProductionId) -> String;
}

impl InWords for Overview {
    fn members(&self, set: &TerminalSet) -> Vec<&str> {
        end_last(set).map(|terminal| self.names.terminals[terminal].as_str()).collect()
    }

    fn set(&self, set: &TerminalSet) -> String {
        [&["{"], &self.members(set)[..], &["}"]].concat().join(" ")
    }

    fn production(&self, id: ProductionId) -> String {
        let production = &self.bnf.productions[id];
        format!("{} → {}", self.names.nonterminals[production.lhs], sequence(&self.names.rhs(production)))
    }
}

pub fn end_last(set: &TerminalSet) -> impl Iterator<Item = TerminalId> {
    let end = set.contains(TerminalId::END).then_some(TerminalId::END);
    set.iter().filter(|&terminal| terminal != TerminalId::END).chain(end)
}
