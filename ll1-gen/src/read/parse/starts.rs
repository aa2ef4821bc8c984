//! Looks ahead for the start of an item: a declaration, or a rule of either notation.

use super::cursor::{ARROWS, Cursor};
use crate::read::syntax::Word;

pub const KEYWORDS: [&str; 9] =
    ["%token", "%skip", "%start", "%mode", "%soft", "%left", "%right", "%nonassoc", "%greedy"];

pub fn declaration(cursor: Cursor<'_>) -> bool {
    cursor.directive().is_some_and(|keyword| KEYWORDS.contains(&keyword.text))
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
