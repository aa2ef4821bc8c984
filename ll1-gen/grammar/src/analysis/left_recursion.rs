//! Left recursion: A ⇒⁺ A α.

use super::{Bnf, NonterminalId, NonterminalSet, Occurrence, Production, ProductionId};
use crate::support::{Components, Graph, IdSet};

/// The productions that can begin with their own left side.
pub fn left_recursive(bnf: &Bnf, nullable: &NonterminalSet) -> IdSet<ProductionId> {
    let begins_with = |id| bnf.productions_of(id).flat_map(|it| left_corners(it, nullable)).collect();
    let rank = Components::new(&bnf.nonterminals.ids().map(begins_with).collect::<Graph<_>>()).rank;
    let is_recursive = |&id: &ProductionId| {
        let production = &bnf.productions[id];
        left_corners(production, nullable).any(|corner| rank[corner] == rank[production.lhs])
    };
    bnf.productions.ids().filter(is_recursive).collect()
}

/// The nonterminals that have only nullable ones before them.
fn left_corners(production: &Production, nullable: &NonterminalSet) -> impl Iterator<Item = NonterminalId> {
    let skipped = production.rhs.iter().take_while(|it| it.is_in(nullable)).count();
    production.rhs.iter().take(skipped + 1).filter_map(Occurrence::nonterminal)
}
