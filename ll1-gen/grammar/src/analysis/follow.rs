//! FOLLOW(B) = { t | S $ ⇒* α B t β, for an entry point S }.
//!
//! By this definition a rule that no entry point reaches adds nothing to any FOLLOW set, and its own
//! is empty. The usual algorithm takes for granted that there is no such rule; here it is left out.

use std::collections::HashMap;

use super::equations::Included;
use super::first::Suffix;
use super::{Bnf, BnfSymbol, Inclusions, NonterminalSet, Sets, TerminalSets};
use crate::grammar::{TerminalId, TerminalSet};

/// FOLLOW(S) holds `$`. For each production A → α B β: FOLLOW(B) includes FIRST(β), and also
/// FOLLOW(A) if β is nullable.
pub fn follow_equations(bnf: &Bnf, nullable: &NonterminalSet, first: &TerminalSets) -> Inclusions {
    let mut equations = Inclusions::new(bnf);
    for &start in &bnf.starts {
        equations.add(start, Included::Terminals([TerminalId::END].into_iter().collect()));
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
    /// FOLLOW by the same definition, for the terminals that rules have.
    pub fn follow_of_terminals(&self, bnf: &Bnf) -> HashMap<TerminalId, TerminalSet> {
        let (mut follow, reachable) = (HashMap::<_, TerminalSet>::new(), bnf.reachable());
        for production in bnf.productions.iter().filter(|production| reachable.contains(production.lhs)) {
            let mut beta = Suffix { first: self.follow[production.lhs].clone(), is_nullable: false };
            for occurrence in production.rhs.iter().rev() {
                if let BnfSymbol::Terminal(terminal) = occurrence.symbol {
                    follow.entry(terminal).or_default().insert_all(&beta.first);
                }
                beta.prepend(occurrence, &self.nullable, &self.first);
            }
        }
        follow
    }
}
