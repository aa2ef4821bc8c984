//! Left recursion: A ⇒⁺ A α.

use super::{Bnf, NonterminalId, NonterminalSet, Occurrence, Production, ProductionId};
use crate::support::{Components, Graph, IdSet};

/// The productions that can begin with their own left side.
pub fn left_recursive(bnf: &Bnf, nullable: &NonterminalSet) -> IdSet<ProductionId> {
    let mut begins_with = Graph::filled(Vec::new(), bnf.nonterminals.len());
    for production in bnf.productions.iter() {
        begins_with[production.lhs].extend(left_corners(production, nullable));
    }
    let (rank, mut recursive) = (Components::new(&begins_with).rank, IdSet::new());
    for (id, production) in bnf.productions.entries() {
        if left_corners(production, nullable).any(|corner| rank[corner] == rank[production.lhs]) {
            recursive.insert(id);
        }
    }
    recursive
}

/// The nonterminals that have only nullable ones before them.
fn left_corners(production: &Production, nullable: &NonterminalSet) -> impl Iterator<Item = NonterminalId> {
    let skipped = production.rhs.iter().take_while(|it| it.is_in(nullable)).count();
    production.rhs[..production.rhs.len().min(skipped + 1)].iter().filter_map(Occurrence::nonterminal)
}
