//! Turns text into tokens. Texts must be shorter than 4 GiB.
//!
//! The longest match wins. A leading byte-order mark is trivia. A run of text that no token matches is one
//! token of the invalid kind, and so is a delimited token without its closer, up to the end of the text.
//! Every way in takes time linear in the text.

mod delimited;
mod fast;
mod invalid;
pub(crate) mod layout;
mod scanner;
mod stream;
mod trivia;

pub use delimited::unterminated;
pub use fast::lex;
pub(crate) use fast::{BlockLexer, Keeping, prefetch};
pub(crate) use scanner::{Filter, Unfiltered};
pub use stream::Stream;
pub use trivia::Trivia;

/// The length of the byte-order mark that a text begins with, if any.
fn mark_len(text: &str) -> usize {
    const MARK: char = '\u{FEFF}';
    if text.starts_with(MARK) { MARK.len_utf8() } else { 0 }
}

/// Lines end in LF, CR or CRLF.
pub(crate) fn is_line_start(text: &str, offset: usize) -> bool {
    match text.as_bytes().split_at(offset) {
        ([.., b'\r'], [b'\n', ..]) => false,
        ([.., b'\n' | b'\r'], _) => true,
        _ => offset == mark_len(text),
    }
}
