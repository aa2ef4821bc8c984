//! FIRST(A) = { t | A ⇒* t β }.

use super::equations::Included;
use super::{Bnf, BnfSymbol, Inclusions, NonterminalSet, Occurrence, TerminalSets};
use crate::grammar::TerminalSet;

/// For each production A → X₁ … Xₙ: FIRST(A) includes FIRST(Xᵢ) if X₁ … Xᵢ₋₁ is nullable.
pub fn first_equations(bnf: &Bnf, nullable: &NonterminalSet) -> Inclusions {
    let mut equations = Inclusions::new(bnf);
    for production in bnf.productions.iter() {
        for occurrence in &production.rhs {
            let included = match occurrence.symbol {
                BnfSymbol::Terminal(terminal) => Included::Terminals(TerminalSet::of(terminal)),
                BnfSymbol::Nonterminal(nonterminal) => Included::SetOf(nonterminal),
            };
            equations.add(production.lhs, included);
            if !occurrence.is_in(nullable) {
                break;
            }
        }
    }
    equations
}

/// FIRST(β) and whether β is nullable, for a string β that grows from right to left.
pub(super) struct Suffix {
    pub first: TerminalSet,
    pub is_nullable: bool,
}

impl Suffix {
    pub fn empty() -> Self {
        Self { first: TerminalSet::new(), is_nullable: true }
    }

    pub fn prepend(&mut self, occurrence: &Occurrence, nullable: &NonterminalSet, first: &TerminalSets) {
        if !occurrence.is_in(nullable) {
            *self = Self { first: TerminalSet::new(), is_nullable: false };
        }
        match occurrence.symbol {
            BnfSymbol::Terminal(terminal) => self.first.insert(terminal),
            BnfSymbol::Nonterminal(nonterminal) => self.first.insert_all(&first[nonterminal]),
        };
    }
}
