//! Prints a subtree as an S-expression.

use core::fmt::{self, Write};

use super::{Missing, Node, WalkEvent};
use crate::tables::END;
use crate::{Kind, Language};

impl<L: Language> Node<'_, L> {
    /// The subtree on one line, without trivia: `(sum (number "1") "+" (number "2"))`.
    ///
    /// A token is its text as a JSON string, and a written `$` is `$`. Skipped tokens are
    /// `(ERROR "x")`, and what the input lacks is `(MISSING ";")`, `(MISSING NAME)` or `(MISSING rule)`.
    pub fn sexp(self) -> impl fmt::Display {
        Sexp(self)
    }
}

struct Sexp<'a, L: Language>(Node<'a, L>);

impl<L: Language> fmt::Display for Sexp<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.walk().try_for_each(|event| match event {
            WalkEvent::Enter(node) => {
                f.write_str(if node == self.0 { "(" } else { " (" })?;
                f.write_str(node.name())?;
                write_missing(f, node)
            }
            WalkEvent::Token(token) if token.raw_kind() == END => f.write_str(" $"),
            WalkEvent::Token(token) => write_string(f, token.text()),
            WalkEvent::Leave(_) => f.write_char(')'),
        })
    }
}

fn write_missing<L: Language>(f: &mut fmt::Formatter<'_>, node: Node<'_, L>) -> fmt::Result {
    match node.missing() {
        None => Ok(()),
        Some(Missing::Rule(name)) => write!(f, " {name}"),
        Some(Missing::Token(kind)) => {
            let token = node.tree.tables.tokens[usize::from(kind.into_raw())];
            match token.literal {
                Some(literal) => write_string(f, literal),
                None => write!(f, " {}", token.name),
            }
        }
    }
}

/// Writes a space and a JSON string. What is unsafe to print is escaped, even if JSON allows it.
fn write_string(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    f.write_str(" \"")?;
    let mut written = 0;
    for (offset, special) in
        text.char_indices().filter(|&(_, c)| c == '"' || c == '\\' || crate::printing::is_unsafe(c))
    {
        f.write_str(&text[written..offset])?;
        written = offset + special.len_utf8();
        match special {
            '"' | '\\' => write!(f, "\\{special}"),
            '\n' => f.write_str("\\n"),
            '\r' => f.write_str("\\r"),
            '\t' => f.write_str("\\t"),
            '\u{8}' => f.write_str("\\b"),
            '\u{C}' => f.write_str("\\f"),
            _ => write!(f, "\\u{:04x}", u32::from(special)),
        }?;
    }
    f.write_str(&text[written..])?;
    f.write_char('"')
}
