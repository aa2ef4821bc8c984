//! Statements of arithmetic with nine operators on six levels, signs, calls and parentheses.

use fastrand::Rng;

use super::{below_power_of_ten, word};

/// With their levels. The common ones stand twice.
#[rustfmt::skip]
const OPERATORS: [(&str, u8); 12] = [
    ("||", 1), ("&&", 2), ("==", 3), ("<", 3), ("+", 4), ("+", 4), ("-", 4), ("-", 4), ("*", 5), ("*", 5), ("/", 5), ("^", 6),
];
const SIGN: u8 = 7;
const ATOM: u8 = 8;

pub struct Statements {
    rng: Rng,
    names: Vec<String>,
}

impl Statements {
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let name = |_| {
            let (prefix, suffix) =
                (["", "", "", "_", "X"][rng.usize(..5)], ["", "", "", "1", "_2"][rng.usize(..5)]);
            format!("{prefix}{}{suffix}", word(&mut rng, 1..=8))
        };
        let names = (0..2000).map(name).collect();
        Self { rng, names }
    }

    pub fn text(&mut self, size: usize) -> String {
        let mut text = String::new();
        while text.len() < size {
            let most_leaves = [4, 10, 24][self.rng.usize(..3)];
            let leaves = self.rng.usize(1..=most_leaves);
            text += &self.expr(leaves, 0);
            text += ";\n";
        }
        text
    }

    /// An expression of about so many leaves that binds at least as tightly as `needed`.
    fn expr(&mut self, leaves: usize, needed: u8) -> String {
        let (text, level) = match self.rng.u8(..100) {
            0..7 => (format!("-{}", self.expr(leaves, SIGN)), SIGN),
            7..17 => {
                let count =
                    if leaves == 1 { self.rng.usize(0..=1) } else { self.rng.usize(1..=leaves.min(4)) };
                let arguments: Vec<_> = (0..count).map(|_| self.expr(leaves / count, 0)).collect();
                (format!("{}({})", self.name(), arguments.join(", ")), ATOM)
            }
            _ if leaves == 1 => (self.leaf(), ATOM),
            _ => self.binary(leaves, needed),
        };
        if level < needed { format!("({text})") } else { text }
    }

    fn binary(&mut self, leaves: usize, needed: u8) -> (String, u8) {
        // A second draw keeps parentheses from taking over.
        let draws = [(); 2].map(|()| OPERATORS[self.rng.usize(..OPERATORS.len())]);
        let (operator, level) = draws[usize::from(draws[0].1 < needed)];
        let (on_left, leans_right) = (self.rng.usize(1..leaves), operator == "^");
        let left = self.expr(on_left, level + u8::from(leans_right));
        let right = self.expr(leaves - on_left, level + u8::from(!leans_right));
        let gap = if self.rng.u8(..5) == 0 { "" } else { " " };
        (format!("{left}{gap}{operator}{gap}{right}"), level)
    }

    fn leaf(&mut self) -> String {
        match self.rng.u8(..6) {
            0 => below_power_of_ten(&mut self.rng, 5).to_string(),
            1 => format!("{}.{}", below_power_of_ten(&mut self.rng, 5), self.rng.u16(..1000)),
            _ => self.name(),
        }
    }

    fn name(&mut self) -> String {
        self.names[self.rng.usize(..self.names.len())].clone()
    }
}
