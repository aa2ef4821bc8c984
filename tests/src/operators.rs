//! Random operator tables, and a shift-reduce parser for them that decides as yacc does.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use fastrand::Rng;

/// In an alternative, the expression itself. Every other character is a token.
pub const OPERAND: char = 'e';

#[derive(Debug)]
pub struct Operators {
    /// Loosest first, each with `left`, `right` or `nonassoc`. `P` is no token, only a name for `%prec`.
    pub levels: Vec<(&'static str, Vec<char>)>,
    /// Such as `e+e`, each with its `%prec`.
    pub alternatives: Vec<(String, Option<char>)>,
}

/// Ways to write one table, which all give the same trees.
#[derive(Clone, Copy, Debug)]
pub enum Spelling {
    Plain,
    /// `e = e ("+" | "-") e`
    Groups,
    /// `e = e _operator e; _operator = "+" | "-"`
    OperatorRule,
    /// `e = _infix; _infix = e "+" e`
    Indirect,
}

impl Spelling {
    pub const ALL: [Self; 4] = [Self::Plain, Self::Groups, Self::OperatorRule, Self::Indirect];
}

impl Operators {
    pub fn random(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let mut shapes = BTreeSet::from(["n".to_owned(), "[e]".to_owned()]);
        let mut tokens = vec!['P'];
        for token in "+-*/!".chars().take(rng.usize(1..=5)) {
            tokens.push(token);
            let roles: &[&[&str]] = &[&["e#e"], &["e#e"], &["#e"], &["e#"], &["e#e", "#e"], &["#e", "e#"]];
            shapes.extend(
                roles[rng.usize(..roles.len())].iter().map(|role| role.replace('#', &token.to_string())),
            );
        }
        for (shape, own_tokens) in [("e?e:e", "?:"), ("e{e}", "{"), ("ie:e", ":")] {
            if rng.u8(..4) == 0 {
                shapes.insert(shape.to_owned());
                for token in own_tokens.chars() {
                    if !tokens.contains(&token) {
                        tokens.push(token);
                    }
                }
            }
        }
        let mut levels: Vec<_> = (0..rng.usize(1..=4))
            .map(|_| (["left", "left", "right", "nonassoc"][rng.usize(..4)], Vec::new()))
            .collect();
        for &token in &tokens {
            rng.choice(&mut levels).unwrap().1.push(token);
        }
        levels.retain(|(_, members)| !members.is_empty());
        let with_prec = |shape: String| {
            let prec =
                (shape.ends_with(OPERAND) && rng.u8(..4) == 0).then(|| tokens[rng.usize(..tokens.len())]);
            (shape, prec)
        };
        Self { levels, alternatives: shapes.into_iter().map(with_prec).collect() }
    }

    /// The precedence lines, and then each alternative, in words that ll1 and yacc both read.
    pub fn in_common_notation(&self) -> (String, Vec<String>) {
        let word = |letter| {
            if matches!(letter, 'P' | OPERAND) { format!(" {letter}") } else { format!(" '{letter}'") }
        };
        let line = |(sort, members): &(_, Vec<char>)| {
            format!("%{sort}{};\n", members.iter().copied().map(word).collect::<String>())
        };
        let alternative = |(shape, prec): &(String, Option<char>)| {
            let prec = prec.map(|token| format!(" %prec{}", word(token)));
            shape.chars().map(word).chain(prec).collect()
        };
        (self.levels.iter().map(line).collect(), self.alternatives.iter().map(alternative).collect())
    }

    pub fn grammar(&self, spelling: Spelling) -> String {
        let (lines, alternatives) = self.in_common_notation();
        let (infix, others): (Vec<_>, Vec<_>) = alternatives.into_iter().partition(|text| {
            text.len() == " e '+' e".len() && text.starts_with(" e") && text.ends_with('e')
        });
        let operators = infix.iter().map(|text| text.replace(OPERAND, "")).collect::<Vec<_>>().join("|");
        let rest = match spelling {
            _ if infix.is_empty() => String::new(),
            Spelling::Plain => format!("|{}", infix.join("|")),
            Spelling::Groups => format!("| e ({operators}) e"),
            Spelling::OperatorRule => format!("| e _operator e; _operator = {operators}"),
            Spelling::Indirect => format!("| _infix; _infix = {}", infix.join("|")),
        };
        format!("{lines}e ={} {rest};\n", others.join(" |"))
    }

    /// Mostly an expression, if precedence allows it.
    pub fn random_text(&self, rng: &mut Rng) -> String {
        let mut text = OPERAND.to_string();
        for _ in 0..rng.usize(1..=6) {
            let operands: Vec<_> = text.match_indices(OPERAND).map(|(at, _)| at).collect();
            let at = operands[rng.usize(..operands.len())];
            let shapes: Vec<_> = self.alternatives.iter().filter(|(shape, _)| shape != "n").collect();
            text.replace_range(at..=at, &shapes[rng.usize(..shapes.len())].0);
        }
        if rng.u8(..8) == 0 {
            text.remove(rng.usize(..text.len()));
        }
        text.replace(OPERAND, "n")
    }

    /// The tree as an s-expression.
    pub fn parse(&self, text: &str) -> Option<String> {
        let (mut symbols, mut trees) = (String::new(), Vec::<String>::new());
        for next in text.chars().chain(['$']) {
            while let Some((shape, prec)) = self.handle(&symbols) {
                let extends = |(other, _): &(String, _)| other.starts_with(&format!("{OPERAND}{next}"));
                if shape.ends_with(OPERAND) && self.alternatives.iter().any(extends) {
                    let own = self.level(prec.or(shape.chars().rfind(|&symbol| symbol != OPERAND))?)?;
                    match (own.cmp(&self.level(next)?), self.levels[own].0) {
                        (Ordering::Equal, "nonassoc") => return None,
                        (Ordering::Less, _) | (Ordering::Equal, "right") => break,
                        _ => {}
                    }
                }
                let start = symbols.len() - shape.len();
                symbols.replace_range(start.., &OPERAND.to_string());
                let children = trees.split_off(start);
                trees.push(format!("({OPERAND} {})", children.join(" ")));
            }
            symbols.push(next);
            trees.push(format!("\"{next}\""));
        }
        (symbols == "e$").then(|| trees.remove(0))
    }

    /// The longest alternative that is complete: a token after an operand is no prefix operator.
    fn handle(&self, symbols: &str) -> Option<&(String, Option<char>)> {
        let complete = self.alternatives.iter().filter(|(shape, _)| symbols.ends_with(shape));
        complete.max_by_key(|(shape, _)| shape.len())
    }

    fn level(&self, token: char) -> Option<usize> {
        self.levels.iter().position(|(_, members)| members.contains(&token))
    }
}
