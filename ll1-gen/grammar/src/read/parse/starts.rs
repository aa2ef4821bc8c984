//! Looks ahead for the start of an item: a declaration, or a rule of either notation.

use super::cursor::{ARROWS, Cursor};
use crate::read::syntax::Word;

pub const KEYWORDS: [&str; 15] = [
    "%token",
    "%skip",
    "%start",
    "%mode",
    "%soft",
    "%left",
    "%right",
    "%nonassoc",
    "%greedy",
    "%lookahead",
    "%contextual",
    "%layout",
    "%fragment",
    "%describe",
    "%ignore_case",
];
/// How many of them end a textbook rule wherever they stand. Within a rule the others are terminals.
const RESERVED: usize = 9;

pub fn declaration(cursor: Cursor<'_>) -> bool {
    let keywords = if cursor.indent == Some(0) { &KEYWORDS[..] } else { &KEYWORDS[..RESERVED] };
    cursor.directive().is_some_and(|keyword| keywords.contains(&keyword.text))
}

/// The name of the rule of the full notation that starts here.
pub fn full_rule(cursor: Cursor<'_>) -> Option<Word<'_>> {
    cursor.name().filter(|name| {
        let after = cursor.after(name.text.len());
        after.at("=") && after.at_any(&["=>", "=="]).is_none()
    })
}

/// The name of the textbook rule that starts here.
pub fn textbook_rule(cursor: Cursor<'_>) -> Option<Word<'_>> {
    if cursor.rest().starts_with(['"', '\'', '|']) {
        return None;
    }
    let name = cursor.word();
    let arrow = cursor.after(name.text.len());
    // In the middle of a line, punctuation before an arrow is no name, nor is the word before a line end.
    let is_name =
        || cursor.starts_line() || !arrow.starts_line() && name.text.contains(char::is_alphanumeric);
    (!name.text.is_empty() && arrow.at_any(&ARROWS).is_some() && is_name()).then_some(name)
}

pub struct TemplateHead<'a> {
    pub name: Word<'a>,
    pub parameters: Vec<Word<'a>>,
    /// At the `=`.
    pub sign: Cursor<'a>,
}

/// The `name<X, Y> =` that starts here.
pub fn template(cursor: Cursor<'_>) -> Option<TemplateHead<'_>> {
    let name = cursor.name()?;
    let (mut sign, mut parameters) = (cursor.after(name.text.len()), Vec::new());
    while sign.eat(if parameters.is_empty() { "<" } else { "," }) {
        parameters.push(sign.bump(sign.name()?.text.len()));
    }
    let is_head =
        !parameters.is_empty() && sign.eat(">") && sign.at("=") && sign.at_any(&["=>", "=="]).is_none();
    is_head.then_some(TemplateHead { name, parameters, sign })
}
