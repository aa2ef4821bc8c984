//! A name for each symbol of the BNF. An inner decision is named by its source text.

use std::collections::HashMap;

use super::{Bnf, BnfSymbol, Nonterminal, NonterminalId, Production, Role};
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::support::IdVec;

#[derive(Clone, Debug)]
pub struct Names {
    pub terminals: IdVec<TerminalId, String>,
    /// Where decisions read alike, the later ones end in ` #2`, ` #3` and so on.
    pub nonterminals: IdVec<NonterminalId, String>,
}

impl Names {
    /// With terminals as the rules write them.
    pub fn written(grammar: &Grammar, bnf: &Bnf) -> Self {
        let terminals = grammar.terminals.ids().map(|id| grammar.spelling(Symbol::Terminal(id))).collect();
        Self { terminals, ..Self::json(grammar, bnf) }
    }

    /// With terminals as JSON output names them.
    pub fn json(grammar: &Grammar, bnf: &Bnf) -> Self {
        let terminals = grammar.json_names();
        let mut uses = HashMap::<String, usize>::new();
        for name in terminals.iter() {
            uses.insert(name.clone(), 1);
        }
        let unique_name = |nonterminal: &Nonterminal| {
            let text = source_text(grammar, nonterminal);
            let count = uses.entry(text.clone()).or_default();
            *count += 1;
            if *count == 1 { text } else { format!("{text} #{count}") }
        };
        let nonterminals = bnf.nonterminals.iter().map(unique_name).collect();
        Self { terminals, nonterminals }
    }

    pub fn symbol(&self, symbol: BnfSymbol) -> &str {
        match symbol {
            BnfSymbol::Terminal(terminal) => &self.terminals[terminal],
            BnfSymbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal],
        }
    }

    pub fn rhs(&self, production: &Production) -> Vec<&str> {
        production.rhs.iter().map(|occurrence| self.symbol(occurrence.symbol)).collect()
    }
}

fn source_text(grammar: &Grammar, nonterminal: &Nonterminal) -> String {
    if nonterminal.role == Role::Rule {
        return grammar.rules[nonterminal.rule].name.clone();
    }
    let text = nonterminal.expansion.clone().unwrap_or_else(|| grammar.excerpt(nonterminal.span));
    match text.rsplit_once('+') {
        Some((body, rest)) if nonterminal.role == Role::MoreRounds => format!("{body}*{rest}"),
        _ => text,
    }
}
