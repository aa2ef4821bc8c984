//! Where a text leaves a grammar's language, by brute force. A text has one letter for each token.

use std::collections::BTreeSet;

use crate::random_bnf::{Bnf, Symbol};

/// Whether some sentence begins with `text`, which may end with `$`. Every rule must derive a sentence.
pub fn is_viable(grammar: &Bnf, text: &str) -> bool {
    let letters: Vec<char> = text.trim_end_matches('$').chars().collect();
    // One position past the end stands for "all of the text and then some more".
    let (end, beyond) = (letters.len(), letters.len() + 1);
    let mut ends = vec![vec![BTreeSet::new(); beyond + 1]; grammar.nonterminals];
    loop {
        let before = ends.clone();
        for production in &grammar.productions {
            for (start, ends_from_here) in ends[production.lhs].iter_mut().enumerate() {
                let reached = production.rhs.iter().fold(vec![start], |positions, symbol| {
                    let after = |position: usize| match *symbol {
                        Symbol::Nonterminal(index) => before[index][position].clone(),
                        Symbol::Terminal(_) if position >= end => BTreeSet::from([beyond]),
                        Symbol::Terminal(letter) if letters[position] == letter => {
                            BTreeSet::from([position + 1])
                        }
                        Symbol::Terminal(_) => BTreeSet::new(),
                    };
                    positions.into_iter().flat_map(after).collect()
                });
                ends_from_here.extend(reached);
            }
        }
        if ends == before {
            return ends[0][0].contains(&end) || (ends[0][0].contains(&beyond) && !text.ends_with('$'));
        }
    }
}

/// The offset of the first letter that cannot continue `text`, and the letters that could, `$` among them.
pub fn first_error(
    is_viable: impl Fn(&str) -> bool,
    alphabet: &[char],
    text: &str,
) -> Option<(usize, BTreeSet<String>)> {
    let whole = format!("{text}$");
    let offset = (0..whole.len()).find(|&offset| !is_viable(&whole[..=offset]))?;
    let fitting =
        alphabet.iter().chain(&['$']).filter(|letter| is_viable(&format!("{}{letter}", &text[..offset])));
    Some((offset, fitting.map(char::to_string).collect()))
}
