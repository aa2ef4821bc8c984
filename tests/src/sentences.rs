//! The language of a grammar, by brute force. A sentence is a string with one letter for each token.

use std::collections::BTreeSet;

use crate::random_bnf::{Bnf, Symbol};

/// Every sentence of at most `max_len` tokens.
pub fn sentences(grammar: &Bnf, max_len: usize) -> BTreeSet<String> {
    let mut languages = vec![BTreeSet::<String>::new(); grammar.nonterminals];
    loop {
        let before = languages.clone();
        for production in &grammar.productions {
            let mut prefixes = BTreeSet::from([String::new()]);
            for symbol in &production.rhs {
                let endings = match *symbol {
                    Symbol::Terminal(letter) => &BTreeSet::from([letter.to_string()]),
                    Symbol::Nonterminal(index) => &languages[index],
                };
                prefixes = concatenations(&prefixes, endings, max_len);
            }
            languages[production.lhs].extend(prefixes);
        }
        if languages == before {
            return languages.swap_remove(0);
        }
    }
}

/// Every string of at most `max_len` of these letters, in the language or not.
pub fn strings(alphabet: &[char], max_len: usize) -> BTreeSet<String> {
    let letter_or_none = alphabet.iter().map(char::to_string).chain([String::new()]).collect();
    (0..max_len).fold(BTreeSet::from([String::new()]), |shorter, _| {
        concatenations(&shorter, &letter_or_none, max_len)
    })
}

fn concatenations(left: &BTreeSet<String>, right: &BTreeSet<String>, max_len: usize) -> BTreeSet<String> {
    let mut joined = BTreeSet::new();
    for start in left {
        let fitting = right.iter().filter(|end| start.len() + end.len() <= max_len);
        joined.extend(fitting.map(|end| format!("{start}{end}")));
    }
    joined
}
