//! Turns text into tokens. Texts must be shorter than 4 GiB.
//!
//! The longest match wins. A leading byte-order mark is trivia. A run of text that no token matches is one
//! token of the invalid kind, and so is a delimited token without its closer, up to the end of the text.
//! Every way in takes time linear in the text.

mod delimited;
mod invalid;
mod scanner;
mod stream;
mod trivia;

pub use stream::{Stream, unterminated};
pub use trivia::Trivia;

use crate::tables::LexerTables;
use crate::tokens::Tokens;

/// Every token of a text, without trivia, and then [`END`](crate::tables::END).
pub fn lex(tables: &LexerTables<'_>, text: &str) -> Tokens {
    let mut tokens = Tokens::default();
    let mut stream = Stream::new(tables, text);
    while stream.position < text.len() {
        let mode = stream.mode;
        if let Some(token) = stream.advance() {
            tokens.push(token);
        }
        if stream.mode != mode {
            tokens.mode_changes.push((stream.position as u32, stream.mode));
        }
    }
    stream.for_each(|end| tokens.push(end));
    tokens
}

/// The length of the byte-order mark that a text begins with, if any.
fn mark_len(text: &str) -> usize {
    const MARK: char = '\u{FEFF}';
    if text.starts_with(MARK) { MARK.len_utf8() } else { 0 }
}
