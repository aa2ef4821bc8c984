//! A file as a flat list of lexemes and comments, for tools that keep or colour its text.

use super::mentions::{Meaning, mentions};
use super::parse::{ARROWS, Cursor, KEYWORDS, delimited_length};
use super::syntax::EMPTY;
use crate::support::Span;

/// A piece of a file. Only white space lies between two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// Where it is.
    pub span: Span,
    /// What it is there.
    pub role: Role,
}

/// What a lexeme is where it stands: in a textbook rule, `(` is a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Comment,
    /// The `%keyword` that starts a declaration.
    Declaration,
    /// The name that starts a rule or a template.
    Head,
    /// Any other word of the notation itself, such as `%prec`, `until` and `ε`.
    Keyword,
    /// A name or a bare terminal.
    Word,
    Literal,
    Regex,
    Sign,
}

/// The lexemes of any text, in order. Near a syntax error they are a guess.
pub fn lexemes(source: &str) -> Vec<Lexeme> {
    let mut mentions = mentions(source).into_iter().peekable();
    let (mut cursor, mut found) = (Cursor::new(source), Vec::new());
    let mut previous = "";
    loop {
        found.extend(cursor.comments().into_iter().map(|span| Lexeme { span, role: Role::Comment }));
        if cursor.at_end() {
            return found;
        }
        while mentions.next_if(|mention| mention.span.start < cursor.offset).is_some() {}
        let (length, role) = match mentions.next_if(|mention| mention.span.start == cursor.offset) {
            Some(mention) => {
                let length = mention.span.range().len();
                let role = match mention.meaning {
                    Meaning::Rule | Meaning::Template if mention.is_definition => Role::Head,
                    _ if length > 1 && cursor.rest().starts_with(['"', '\'']) => Role::Literal,
                    _ => Role::Word,
                };
                (length, role)
            }
            None => unmentioned(cursor, previous),
        };
        let word = cursor.bump(length);
        found.push(Lexeme { span: word.span, role });
        previous = word.text;
    }
}

/// The length and role of a lexeme that names nothing, or that the reader skipped after an error.
fn unmentioned(cursor: Cursor<'_>, previous: &str) -> (usize, Role) {
    let delimited = || delimited_length(cursor.rest()).unwrap_or_else(|length| length);
    if let Some(keyword) = cursor.at_any(&["%empty", "$"]) {
        (keyword.len(), Role::Keyword)
    } else if let Some(word) = cursor.directive() {
        (word.text.len(), if KEYWORDS.contains(&word.text) { Role::Declaration } else { Role::Keyword })
    } else if let Some(name) = cursor.name() {
        let is_keyword =
            EMPTY.contains(&name.text) || ["until", "nested", "push", "pop", "except"].contains(&name.text);
        (name.text.len(), if is_keyword { Role::Keyword } else { Role::Word })
    } else if cursor.rest().starts_with(['"', '\'']) {
        let after = cursor.after(delimited());
        let has_suffix = after.is_joined() && after.lexeme().text == "i";
        (delimited() + usize::from(has_suffix), Role::Literal)
    } else if cursor.at("/") && previous == "=" {
        (delimited(), Role::Regex)
    } else {
        (cursor.at_any(&ARROWS).or(cursor.at_any(&["=>"])).unwrap_or(cursor.lexeme().text).len(), Role::Sign)
    }
}
