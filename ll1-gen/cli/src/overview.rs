//! The analysis of a grammar, with the wording that all its presentations share.

use ll1_gen::analysis::{Bnf, Cell, Names, NonterminalId, ProductionId, Sets};
use ll1_gen::grammar::{Grammar, TerminalId, TerminalSet};

use crate::print::sequence;

pub struct Overview {
    pub bnf: Bnf,
    pub sets: Sets,
    pub names: Names,
}

impl Overview {
    /// `names` is [`Names::written`] or [`Names::json`].
    pub fn new(grammar: &Grammar, names: fn(&Grammar, &Bnf) -> Names) -> Self {
        let bnf = Bnf::new(grammar);
        Self { sets: Sets::new(&bnf), names: names(grammar, &bnf), bnf }
    }

    /// Each rule, followed by its inner decisions.
    pub fn nonterminals(&self) -> Vec<NonterminalId> {
        let mut nonterminals: Vec<_> = self.bnf.nonterminals.ids().collect();
        nonterminals.sort_by_key(|&id| self.bnf.nonterminals[id].rule);
        nonterminals
    }

    /// The members of a set in the order of the grammar, but with `$` last, as textbooks have it.
    pub fn members(&self, set: &TerminalSet) -> Vec<&str> {
        end_last(set).map(|terminal| self.names.terminals[terminal].as_str()).collect()
    }

    /// `{ + ) $ }`. There are no commas, since a comma may be a member.
    pub fn set(&self, set: &TerminalSet) -> String {
        [&["{"], &self.members(set)[..], &["}"]].concat().join(" ")
    }

    /// `E' → + T E'`.
    pub fn production(&self, id: ProductionId) -> String {
        let production = &self.bnf.productions[id];
        format!("{} → {}", self.names.nonterminals[production.lhs], sequence(&self.names.rhs(production)))
    }

    /// The cells with more than one production, row by row.
    pub fn conflicts(&self) -> impl Iterator<Item = (NonterminalId, Cell)> {
        let rows = self.nonterminals().into_iter().filter(|&id| self.sets.has_conflict(&self.bnf, id));
        let cells = rows.flat_map(|id| self.sets.row(&self.bnf, id).into_iter().map(move |cell| (id, cell)));
        cells.filter(|(_, cell)| cell.productions.len() > 1)
    }
}

pub fn end_last(set: &TerminalSet) -> impl Iterator<Item = TerminalId> {
    let end = set.contains(TerminalId::END).then_some(TerminalId::END);
    set.iter().filter(|&terminal| terminal != TerminalId::END).chain(end)
}
