//! Small random grammars in the full notation, as plain data.

use std::fmt;

use fastrand::Rng;
use ll1_tests::random_bnf::{Bnf, Symbol};

pub struct Ebnf {
    pub rules: Vec<Rule>,
    /// The first so many rules are entry points.
    pub entries: usize,
    pub alphabet: Vec<char>,
}

pub struct Rule {
    pub name: String,
    /// Each with the node that it builds.
    pub alternatives: Vec<(Expr, Option<String>)>,
}

#[derive(Clone)]
pub enum Expr {
    Token(char),
    Rule(usize),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    /// With `?`, `*` or `+`.
    Repeat(Box<Expr>, char),
    /// Named `x` or `y`.
    Field(char, Box<Expr>),
}

impl Ebnf {
    pub fn random(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let count = rng.usize(1..=4);
        let entries = if count > 1 && rng.u8(..4) == 0 { 2 } else { 1 };
        let mut grammar =
            Self { rules: Vec::new(), entries, alphabet: ('a'..).take(rng.usize(3..=5)).collect() };
        for index in 0..count {
            let is_hidden = index >= entries && rng.bool();
            let name = format!("{}r{index}", if is_hidden { "_" } else { "" });
            let alternative = |_| {
                let mut items: Vec<_> = (0..rng.usize(1..=3)).map(|_| grammar.expr(count, 2, rng)).collect();
                match rng.u8(..8) {
                    0 => items.insert(0, Expr::Rule(index)),
                    1..=3 if index + 1 < count => items[0] = Expr::Rule(rng.usize(index + 1..count)),
                    _ => {}
                }
                let own_kind = (rng.u8(..5) == 0).then(|| format!("K{}", rng.u8(..2)));
                (Expr::Sequence(items), own_kind.or((!is_hidden).then(|| name.clone())))
            };
            let alternatives = (0..1 + (seed as usize + index) % 3).map(alternative).collect();
            grammar.rules.push(Rule { name, alternatives });
        }
        grammar
    }

    fn expr(&self, rules: usize, depth: usize, rng: &mut Rng) -> Expr {
        let inner = |rng: &mut Rng| self.expr(rules, depth - 1, rng);
        match rng.u8(..if depth == 0 { 8 } else { 14 }) {
            0..=5 => Expr::Token(self.alphabet[rng.usize(..self.alphabet.len())]),
            6 | 7 => Expr::Rule(rng.usize(..rules)),
            8 => Expr::Sequence(vec![inner(rng), inner(rng)]),
            9 => Expr::Choice(vec![inner(rng), inner(rng)]),
            10 => Expr::Field(rng.char('x'..='y'), Box::new(inner(rng))),
            _ => Expr::Repeat(Box::new(inner(rng)), ['?', '?', '*', '+'][rng.usize(..4)]),
        }
    }

    fn text(&self, expr: &Expr) -> String {
        let list = |items: &[Expr]| items.iter().map(|item| self.text(item)).collect::<Vec<_>>();
        match expr {
            Expr::Token(letter) => format!("\"{letter}\""),
            Expr::Rule(index) => self.rules[*index].name.clone(),
            Expr::Sequence(items) => format!("({})", list(items).join(" ")),
            Expr::Choice(items) => format!("({})", list(items).join(" | ")),
            Expr::Repeat(item, sign) => format!("({}{sign})", self.text(item)),
            Expr::Field(name, item) => format!("({name}:{})", self.text(item)),
        }
    }
}

impl From<&Bnf> for Ebnf {
    fn from(bnf: &Bnf) -> Self {
        let expr = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(letter) => Expr::Token(letter),
            Symbol::Nonterminal(index) => Expr::Rule(index),
        };
        let rule = |index| {
            let name = Symbol::Nonterminal(index).to_string();
            let own = bnf.productions.iter().filter(|production| production.lhs == index);
            let bodies = own.map(|production| Expr::Sequence(production.rhs.iter().map(expr).collect()));
            Rule { alternatives: bodies.map(|body| (body, Some(name.clone()))).collect(), name }
        };
        Self { rules: (0..bnf.nonterminals).map(rule).collect(), entries: 1, alphabet: bnf.alphabet() }
    }
}

impl fmt::Display for Ebnf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries: Vec<_> = self.rules[..self.entries].iter().map(|rule| &*rule.name).collect();
        writeln!(f, "%start {};", entries.join(" "))?;
        for Rule { name, alternatives } in &self.rules {
            let text = |(body, kind): &(Expr, Option<String>)| match kind {
                Some(kind) if kind != name => format!("{} => {kind}", self.text(body)),
                _ => self.text(body),
            };
            writeln!(f, "{name} = {};", alternatives.iter().map(text).collect::<Vec<_>>().join(" | "))?;
        }
        Ok(())
    }
}
