//! The classic analysis of the grammar as written: nullable, FIRST, FOLLOW, PREDICT and the LL(1) table.
//!
//! It works on [`Bnf`], the grammar without EBNF. Each set has a file that states its equations as a
//! textbook does; `equations` solves them, at once or pass by pass.

mod bnf;
mod check;
mod equations;
mod first;
mod follow;
mod left_recursion;
mod names;
mod nullable;
mod predict;
mod table;

pub use bnf::{
    Bnf, BnfSymbol, Nonterminal, NonterminalId, NonterminalSet, Occurrence, Production, ProductionId, Role,
};
pub use check::check;
pub use equations::{Implications, Inclusions, TerminalSets};
pub use first::first_equations;
pub use follow::follow_equations;
pub use left_recursion::left_recursive;
pub use names::Names;
pub use nullable::nullable_equations;
pub use predict::{Origin, Predict};
pub use table::{Cell, ConflictKind};

use crate::support::IdVec;

#[derive(Clone, Debug)]
pub struct Sets {
    pub nullable: NonterminalSet,
    /// Never holds ε; `nullable` says that. A written `$` is a terminal like any other.
    pub first: TerminalSets,
    pub follow: TerminalSets,
    pub predict: IdVec<ProductionId, Predict>,
}

impl Sets {
    pub fn new(bnf: &Bnf) -> Self {
        let nullable = nullable_equations(bnf).solve();
        let first = first_equations(bnf, &nullable).solve();
        let follow = follow_equations(bnf, &nullable, &first).solve();
        let predict = |production| Predict::new(production, &nullable, &first, &follow);
        let predict = bnf.productions.iter().map(predict).collect();
        Self { nullable, first, follow, predict }
    }
}
