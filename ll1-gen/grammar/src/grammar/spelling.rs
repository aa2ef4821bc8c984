//! How symbols are written in messages and in JSON.

use std::collections::{HashMap, HashSet};

use super::{Alternative, Grammar, Literal, Notation, Repetition, Rule, Symbol, Terminal, TerminalId};
use crate::support::{IdVec, Span};

impl Grammar {
    /// A symbol as a rule of this grammar would write it: `expr`, `NAME`, `"+"`, or `+` in BNF.
    pub fn spelling(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Rule(rule) => self.rules[rule].name.clone(),
            Symbol::Terminal(terminal) => match &self.terminals[terminal] {
                Terminal { name: Some(name), .. } => name.clone(),
                Terminal { literal: Some(literal), span, .. } if self.is_bare(literal, *span) => {
                    literal.text.clone()
                }
                Terminal { literal: Some(literal), .. } => literal.quoted(),
                _ => "$".to_owned(),
            },
        }
    }

    /// Each terminal's name in JSON: a literal loses its quotes unless it would then read as another symbol.
    pub fn json_names(&self) -> IdVec<TerminalId, String> {
        let (mut taken, mut uses_of_text) = (HashSet::new(), HashMap::<&str, usize>::new());
        taken.insert("$");
        for rule in self.rules.iter() {
            taken.insert(rule.name.as_str());
        }
        for terminal in self.terminals.iter() {
            if let Some(name) = &terminal.name {
                taken.insert(name);
            }
            if let Some(literal) = &terminal.literal {
                *uses_of_text.entry(&literal.text).or_default() += 1;
            }
        }
        let clashes = |literal: &Literal| {
            taken.contains(literal.text.as_str())
                || (literal.ignores_case && uses_of_text[&*literal.text] > 1)
        };
        let name = |terminal: &Terminal| match (&terminal.name, &terminal.literal) {
            (Some(name), _) => name.clone(),
            (None, Some(literal)) if clashes(literal) => literal.quoted(),
            (None, Some(literal)) => literal.text.clone(),
            (None, None) => "$".to_owned(),
        };
        self.terminals.iter().map(name).collect()
    }

    /// The source of a span on one line, with each run of white space as one space.
    pub fn excerpt(&self, span: Span) -> String {
        self.source[span.range()].split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// An alternative with a dot at a byte offset, cut to the words near the dot: `e = e "+" • e`.
    pub fn dotted(&self, rule: &Rule, alternative: &Alternative, dot: usize) -> String {
        let Span { start, end } = alternative.body.span;
        let dot = dot.clamp(start, end);
        // Keep a field's name and an opening bracket with the symbol that they introduce.
        let is_prefix =
            |c: char| self.notation == Notation::Full && (c.is_alphanumeric() || "_:(<".contains(c));
        let dot =
            if dot == end { dot } else { start + self.source[start..dot].trim_end_matches(is_prefix).len() };
        self.around_dot(rule, &self.source[start..dot], &self.source[dot..end])
    }

    pub(super) fn around_dot(&self, rule: &Rule, before: &str, after: &str) -> String {
        const WORDS: usize = 8;
        let mut before: Vec<_> = before.split_whitespace().rev().take(WORDS + 1).collect();
        let mut after: Vec<_> = after.split_whitespace().take(WORDS + 1).collect();
        for side in [&mut before, &mut after] {
            if let Some(farthest) = side.get_mut(WORDS) {
                *farthest = "…";
            }
        }
        before.reverse();
        let sign = if self.notation == Notation::Full { "=" } else { "->" };
        [&[&rule.name, sign], &before[..], &["•"], &after].concat().join(" ")
    }

    fn is_bare(&self, literal: &Literal, first_use: Span) -> bool {
        self.notation == Notation::Textbook && self.source.get(first_use.range()) == Some(&literal.text)
    }
}

impl Repetition {
    pub fn sign(self) -> char {
        match self {
            Self::Optional => '?',
            Self::ZeroOrMore => '*',
            Self::OneOrMore => '+',
        }
    }
}

impl Literal {
    pub fn quoted(&self) -> String {
        format!("{:?}{}", self.text, if self.ignores_case { "i" } else { "" })
    }
}
