//! Errors as users meet them.

mod diagnosis;
mod diagnostic;
mod escape;
#[cfg(feature = "miette")]
mod miette;
mod remarks;
mod render;
mod reporter;
mod wording;

use alloc::string::String;
use alloc::vec::{self, Vec};
use core::ops::Range;
use core::{fmt, slice};

pub(crate) use diagnosis::{Diagnosis, Expected, Fit};
pub use diagnostic::{Diagnostic, Label, Place};
pub(crate) use escape::escaped;
pub(crate) use remarks::is_misspelling;
pub(crate) use reporter::{Fault, Reporter};
pub(crate) use wording::LONG_LIST;

use crate::Position;

/// The errors of one parse, in the order of the text. It prints one a line.
///
/// ```
/// # mod sum { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/sum.rs")); }
/// let errors = sum::parse("1 + + 2").unwrap_err();
/// assert_eq!(errors.to_string(), "1:5: expected NUMBER, found `+`");
/// assert_eq!(errors.as_slice()[0].span, 4..5);
/// ```
#[derive(Clone, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Errors {
    #[cfg_attr(feature = "serde", serde(rename = "errors"))]
    list: Vec<SyntaxError>,
    is_truncated: bool,
}

/// One thing that is wrong with a text. It prints as `line:column: message`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct SyntaxError {
    /// What sort of error it is.
    pub kind: ErrorKind,
    /// The bytes of the first token that cannot continue the text. At the end of input it is empty.
    pub span: Range<usize>,
    /// Where the span begins.
    pub position: Position,
    /// The symbol of that token: its name, or else its literal, or `$` for the end of input. Text that is
    /// no token has none.
    pub found: Option<String>,
    /// Exactly the symbols that could have stood there, named like `found`.
    pub expected: Vec<String>,
    /// One sentence, without the position and safe to print on a terminal.
    pub message: String,
    /// The bracket that is still open, where that may be the cause.
    pub opener: Option<Opener>,
}

/// An opening bracket that has not been closed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Opener {
    /// Its bytes.
    pub span: Range<usize>,
    /// Where it begins.
    pub position: Position,
}

/// The sorts of [`SyntaxError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token that cannot continue the text.
    UnexpectedToken,
    /// The text stops short.
    UnexpectedEnd,
    /// Text that no token matches.
    InvalidToken,
    /// A delimited token without its closer. The span is its opener.
    UnterminatedToken,
    /// The user's own lexer gave an impossible span or kind. The span is empty, after the last good token.
    BadTokenStream,
    /// The input is beyond [`Parser::max_len`](crate::Parser::max_len), or its tree beyond what can be stored.
    InputTooLarge,
    /// The input is beyond [`Parser::max_depth`](crate::Parser::max_depth) or
    /// [`Parser::max_tree_depth`](crate::Parser::max_tree_depth).
    NestingTooDeep,
    /// Under `%lookahead`, the text can be read in so many ways that following them all would take too long.
    TooAmbiguous,
    /// Under `%layout`, the indentation of a line matches no open block. The span is empty, before its first token.
    BadIndentation,
}

impl Errors {
    /// How many errors were reported.
    pub fn len(&self) -> usize {
        self.list.len()
    }

    /// Whether the text was valid.
    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// Each error in turn.
    pub fn iter(&self) -> slice::Iter<'_, SyntaxError> {
        self.list.iter()
    }

    /// The errors as a slice, to index or to match on.
    pub fn as_slice(&self) -> &[SyntaxError] {
        &self.list
    }

    /// Whether more errors were left out, because of [`Parser::max_errors`](crate::Parser::max_errors).
    pub fn is_truncated(&self) -> bool {
        self.is_truncated
    }

    /// Every error with its source line; see [`SyntaxError::render`].
    pub fn render<'a>(&'a self, file: &'a str, text: &'a str) -> impl fmt::Display + 'a {
        render::RenderedList { errors: &self.list, is_truncated: self.is_truncated, file, text }
    }

    /// Adds an error in the order of the text, and keeps no more than `max_errors`.
    pub(crate) fn insert(&mut self, error: SyntaxError, max_errors: usize) {
        let index = self.list.partition_point(|other| other.span.start <= error.span.start);
        self.list.insert(index, error);
        self.is_truncated |= self.list.len() > max_errors;
        self.list.truncate(max_errors);
    }

    pub(crate) fn iter_mut(&mut self) -> slice::IterMut<'_, SyntaxError> {
        self.list.iter_mut()
    }

    pub(crate) fn into_result(self) -> Result<(), Self> {
        if self.is_empty() { Ok(()) } else { Err(self) }
    }
}

impl SyntaxError {
    pub(crate) fn new(kind: ErrorKind, Place { span, position }: Place, message: String) -> Self {
        Self { kind, span, position, found: None, expected: Vec::new(), message, opener: None }
    }

    /// The error with its line of `text` and a caret, for a terminal. A long line is cut to the part that
    /// matters. There is no line end after the last line.
    ///
    /// ```text
    /// error[unexpected-token]: expected an expr, found `*`
    ///  --> sum.txt:1:5
    ///   |
    /// 1 | 1 + * 2
    ///   |     ^
    /// ```
    pub fn render<'a>(&'a self, file: &'a str, text: &'a str) -> impl fmt::Display + 'a {
        render::RenderedList { errors: slice::from_ref(self), is_truncated: false, file, text }
    }
}

impl ErrorKind {
    /// A name for tools that never changes, such as `unexpected-token`.
    pub fn code(self) -> &'static str {
        match self {
            Self::UnexpectedToken => "unexpected-token",
            Self::UnexpectedEnd => "unexpected-end",
            Self::InvalidToken => "invalid-token",
            Self::UnterminatedToken => "unterminated-token",
            Self::BadTokenStream => "bad-token-stream",
            Self::InputTooLarge => "input-too-large",
            Self::NestingTooDeep => "nesting-too-deep",
            Self::TooAmbiguous => "too-ambiguous",
            Self::BadIndentation => "bad-indentation",
        }
    }
}

const TRUNCATED: &str = "more errors were left out";

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.position, self.message)
    }
}

impl fmt::Display for Errors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, error) in self.iter().enumerate() {
            write!(f, "{}{error}", if index == 0 { "" } else { "\n" })?;
        }
        if self.is_truncated { write!(f, "\n{TRUNCATED}") } else { Ok(()) }
    }
}

/// The same as `Display`, because this is what `unwrap` and `main` print.
impl fmt::Debug for Errors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() { f.write_str("no errors") } else { fmt::Display::fmt(self, f) }
    }
}

impl core::error::Error for SyntaxError {}

impl core::error::Error for Errors {}

impl IntoIterator for Errors {
    type Item = SyntaxError;
    type IntoIter = vec::IntoIter<SyntaxError>;

    fn into_iter(self) -> Self::IntoIter {
        self.list.into_iter()
    }
}

impl<'a> IntoIterator for &'a Errors {
    type Item = &'a SyntaxError;
    type IntoIter = slice::Iter<'a, SyntaxError>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
