//! How tightly an operator binds in most languages, so that a proposed precedence is seldom a surprise.

use ll1_grammar::grammar::{Associativity, Terminal};

/// Loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tier {
    /// A keyword before an operand, as in `let … in e`.
    Keyword,
    Assignment,
    Condition,
    Arrow,
    Or,
    And,
    Not,
    Comparison,
    BitOr,
    BitAnd,
    Shift,
    OtherInfix,
    Sum,
    Product,
    Prefix,
    Power,
    /// Also application, which has no operator.
    Postfix,
}

/// Where an operator stands.
#[derive(Clone, Copy)]
pub enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

impl Tier {
    pub fn of(terminal: &Terminal, fixity: Fixity) -> Self {
        let text = terminal.literal.as_ref().map(|literal| &literal.text).or(terminal.name.as_ref());
        let text = text.map_or(String::new(), |text| text.to_lowercase());
        match (fixity, &*text) {
            (Fixity::Postfix, _) => Self::Postfix,
            (_, "not" | "¬") => Self::Not,
            (Fixity::Prefix, "minus" | "plus") => Self::Prefix,
            (Fixity::Prefix, _) if text.contains(char::is_alphabetic) => Self::Keyword,
            (Fixity::Prefix, "." | "->" | "=>" | ":" | "=") => Self::Keyword,
            (Fixity::Prefix, _) | (_, "!") => Self::Prefix,
            (_, "=" | ":=" | "+=" | "-=" | "*=" | "/=") => Self::Assignment,
            (_, "?" | ":") => Self::Condition,
            (_, "->" | "=>") => Self::Arrow,
            (_, "||" | "or" | "∨") => Self::Or,
            (_, "&&" | "and" | "∧") => Self::And,
            (_, "==" | "!=" | "~=" | "<>" | "<" | ">" | "<=" | ">=") => Self::Comparison,
            (_, "|") => Self::BitOr,
            (_, "&") => Self::BitAnd,
            (_, "<<" | ">>") => Self::Shift,
            (_, "+" | "-" | "plus" | "minus") => Self::Sum,
            (_, "*" | "/" | "//" | "%" | "×" | "÷" | "times" | "star" | "slash" | "div" | "mod") => {
                Self::Product
            }
            (_, "^" | "**") => Self::Power,
            _ => Self::OtherInfix,
        }
    }

    pub fn associativity(self) -> Associativity {
        match self {
            Self::Keyword | Self::Assignment | Self::Condition | Self::Arrow => Associativity::Right,
            Self::Not | Self::Prefix | Self::Power => Associativity::Right,
            _ => Associativity::Left,
        }
    }
}
