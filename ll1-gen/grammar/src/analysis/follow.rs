//! FOLLOW(B) = { t | S $ ⇒* α B t β, for an entry point S }.
//!
//! By this definition a rule that no entry point reaches adds nothing to any FOLLOW set, and its own
//! is empty. The usual algorithm takes for granted that there is no such rule; here it is left out.

use super::equations::Included;
use super::first::Suffix;
use super::{Bnf, BnfSymbol, Inclusions, NonterminalSet, Sets, TerminalSets};
use crate::grammar::{Grammar, TerminalId, TerminalSet};
use crate::support::IdVec;

/// FOLLOW(S) holds `$`. For each production A → α B β: FOLLOW(B) includes FIRST(β), and also
/// FOLLOW(A) if β is nullable.
pub fn follow_equations(bnf: &Bnf, nullable: &NonterminalSet, first: &TerminalSets) -> Inclusions {
    let mut equations = Inclusions::new(bnf);
    for &start in &bnf.starts {
        equations.add(start, Included::Terminals(TerminalSet::of(TerminalId::END)));
    }
    let reachable = bnf.reachable();
    for production in bnf.productions.iter().filter(|production| reachable.contains(production.lhs)) {
        let mut beta = Suffix::empty();
        for occurrence in production.rhs.iter().rev() {
            if let Some(nonterminal) = occurrence.nonterminal() {
                equations.add(nonterminal, Included::Terminals(beta.first.clone()));
                if beta.is_nullable {
                    equations.add(nonterminal, Included::SetOf(production.lhs));
                }
            }
            beta.prepend(occurrence, nullable, first);
        }
    }
    equations
}

impl Sets {
    /// FOLLOW by the same definition, for terminals.
    pub fn follow_of_terminals(&self, grammar: &Grammar, bnf: &Bnf) -> IdVec<TerminalId, TerminalSet> {
        let (mut follow, reachable) =
            (IdVec::filled(TerminalSet::new(), grammar.terminals.len()), bnf.reachable());
        for production in bnf.productions.iter().filter(|production| reachable.contains(production.lhs)) {
            let mut beta = Suffix { first: self.follow[production.lhs].clone(), is_nullable: false };
            for occurrence in production.rhs.iter().rev() {
                if let BnfSymbol::Terminal(terminal) = occurrence.symbol {
                    follow[terminal].insert_all(&beta.first);
                }
                beta.prepend(occurrence, &self.nullable, &self.first);
            }
        }
        follow
    }
}
