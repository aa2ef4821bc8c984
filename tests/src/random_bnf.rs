//! Small random BNF grammars, as plain data.

use std::fmt;

use fastrand::Rng;

/// Nonterminal 0 is the start, and each has a production. It prints in the textbook notation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bnf {
    pub nonterminals: usize,
    /// The terminals are the first so many letters; some may be unused.
    pub terminals: usize,
    /// In the order printed, so the one at index `i` has the number `i + 1`.
    pub productions: Vec<Production>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Production {
    pub lhs: usize,
    pub rhs: Vec<Symbol>,
}

/// Terminals print as `a`, `b`, … and nonterminals as `A`, `B`, ….
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Terminal(char),
    Nonterminal(usize),
}

impl Bnf {
    /// Up to four rules with empty productions, left recursion and shared prefixes among them.
    /// It may have useless rules or cycles.
    pub fn random(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let mut grammar =
            Self { nonterminals: rng.usize(1..=4), terminals: rng.usize(2..=5), productions: vec![] };
        for lhs in 0..grammar.nonterminals {
            for _ in 0..rng.usize(1..=3) {
                let production = Production { lhs, rhs: grammar.random_rhs(lhs, rng) };
                if !grammar.productions.contains(&production) {
                    grammar.productions.push(production);
                }
            }
        }
        grammar
    }

    /// Like [`Bnf::random`], but every rule is reachable and derives a sentence.
    pub fn random_reduced(seed: u64) -> Self {
        let mut seeds = Rng::with_seed(seed);
        loop {
            let grammar = Self::random(seeds.u64(..));
            if grammar.reachable().iter().chain(&grammar.productive()).all(|&holds| holds) {
                return grammar;
            }
        }
    }

    pub fn alphabet(&self) -> Vec<char> {
        ('a'..).take(self.terminals).collect()
    }

    /// For each nonterminal, whether the start leads to it.
    pub fn reachable(&self) -> Vec<bool> {
        let mut reachable = vec![false; self.nonterminals];
        reachable[0] = true;
        for _ in 0..self.nonterminals {
            for production in &self.productions {
                for part in production.nonterminals() {
                    reachable[part] |= reachable[production.lhs];
                }
            }
        }
        reachable
    }

    /// For each nonterminal, whether it derives a sentence.
    pub fn productive(&self) -> Vec<bool> {
        let mut productive = vec![false; self.nonterminals];
        for _ in 0..self.nonterminals {
            for production in &self.productions {
                productive[production.lhs] |= production.nonterminals().all(|part| productive[part]);
            }
        }
        productive
    }

    fn random_rhs(&self, lhs: usize, rng: &mut Rng) -> Vec<Symbol> {
        let (mut rhs, more) = match rng.u8(..12) {
            0 | 1 => return Vec::new(),
            2 | 3 => (vec![Symbol::Nonterminal(lhs)], 1..=2),
            4 | 5 if !self.productions.is_empty() => {
                let other = &self.productions[rng.usize(..self.productions.len())].rhs;
                (other.iter().copied().take(rng.usize(1..=2)).collect(), 0..=2)
            }
            _ => (Vec::new(), 1..=3),
        };
        for _ in 0..rng.usize(more) {
            rhs.push(match rng.u8(..5) {
                0 | 1 => Symbol::Nonterminal(rng.usize(..self.nonterminals)),
                _ => Symbol::Terminal(self.alphabet()[rng.usize(..self.terminals)]),
            });
        }
        rhs
    }
}

impl Production {
    pub fn nonterminals(&self) -> impl Iterator<Item = usize> {
        self.rhs.iter().filter_map(|symbol| match symbol {
            Symbol::Nonterminal(index) => Some(*index),
            Symbol::Terminal(_) => None,
        })
    }
}

impl fmt::Display for Bnf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Production { lhs, rhs } in &self.productions {
            write!(f, "{} ->", Symbol::Nonterminal(*lhs))?;
            rhs.iter().try_for_each(|symbol| write!(f, " {symbol}"))?;
            writeln!(f, "{}", if rhs.is_empty() { " ε" } else { "" })?;
        }
        Ok(())
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Symbol::Terminal(letter) => write!(f, "{letter}"),
            Symbol::Nonterminal(index) => write!(f, "{}", char::from(b'A' + index as u8)),
        }
    }
}
