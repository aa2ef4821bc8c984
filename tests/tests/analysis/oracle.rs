//! The textbook's definitions, computed in the most naive way.

use std::collections::BTreeSet;

use ll1_tests::random_bnf::{Bnf, Symbol};

/// Terminals, `$`, and in a FIRST set also `ε`.
pub type Set = BTreeSet<char>;

pub struct Sets {
    pub first: Vec<Set>,
    pub follow: Vec<Set>,
}

impl Sets {
    pub fn new(grammar: &Bnf) -> Self {
        let empty = vec![Set::new(); grammar.nonterminals];
        let mut sets = Self { first: empty.clone(), follow: empty };
        sets.follow[0].insert('$');
        let reachable = grammar.reachable();
        loop {
            let before = (sets.first.clone(), sets.follow.clone());
            for production in &grammar.productions {
                let first = sets.first_of(&production.rhs);
                sets.first[production.lhs].extend(first);
                for (index, symbol) in production.rhs.iter().enumerate() {
                    if let (Symbol::Nonterminal(part), true) = (*symbol, reachable[production.lhs]) {
                        let next = sets.predict(production.lhs, &production.rhs[index + 1..]);
                        sets.follow[part].extend(next);
                    }
                }
            }
            if before == (sets.first.clone(), sets.follow.clone()) {
                return sets;
            }
        }
    }

    pub fn first_of(&self, symbols: &[Symbol]) -> Set {
        let mut first = match symbols.first() {
            None => return Set::from(['ε']),
            Some(Symbol::Terminal(letter)) => Set::from([*letter]),
            Some(Symbol::Nonterminal(index)) => self.first[*index].clone(),
        };
        if first.remove(&'ε') {
            first.extend(self.first_of(&symbols[1..]));
        }
        first
    }

    pub fn predict(&self, lhs: usize, symbols: &[Symbol]) -> Set {
        let mut predict = self.first_of(symbols);
        if predict.remove(&'ε') {
            predict.extend(&self.follow[lhs]);
        }
        predict
    }
}

/// Whether some reachable nonterminal derives just itself.
pub fn has_cycle(grammar: &Bnf) -> bool {
    let sets = Sets::new(grammar);
    let mut derives = BTreeSet::new();
    for production in &grammar.productions {
        for (index, symbol) in production.rhs.iter().enumerate() {
            let others = [&production.rhs[..index], &production.rhs[index + 1..]].concat();
            if let (Symbol::Nonterminal(part), true) = (*symbol, sets.first_of(&others).contains(&'ε')) {
                derives.insert((production.lhs, part));
            }
        }
    }
    for _ in 0..grammar.nonterminals {
        for (from, via) in derives.clone() {
            derives
                .extend(derives.clone().into_iter().filter(|pair| pair.0 == via).map(|(_, to)| (from, to)));
        }
    }
    derives.into_iter().any(|(from, to)| from == to && grammar.reachable()[from])
}
