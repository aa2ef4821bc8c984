//! The errors of the user's own checks.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::SyntaxError;
use super::escape::escaped;
use super::render::Rendered;
use crate::{LineIndex, Position, View};

/// An error of your own, about a text that may well have parsed. It prints as `line:column: message`.
///
/// ```
/// # mod sum { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/sum.rs")); }
/// let text = "7 + 7";
/// let tree = sum::parse(text)?;
/// let numbers: Vec<_> = tree.root().child_nodes().collect();
/// let error = ll1_rt::Diagnostic::new(numbers[1], "7 is added twice")
///     .with_code("repeated-term")
///     .with_label(numbers[0], "first here");
/// assert_eq!(error.render("sum.txt", text).to_string(), "\
/// error[repeated-term]: 7 is added twice
///  --> sum.txt:1:5
///   |
/// 1 | 7 + 7
///   | - first here
///   |     ^");
/// # Ok::<_, ll1_rt::Errors>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Diagnostic {
    /// A name for this sort of error, for tools.
    pub code: Option<String>,
    /// What it is about.
    pub place: Place,
    /// One sentence, without the position. Control characters are escaped when it is printed.
    pub message: String,
    /// Other places that have to do with it.
    pub labels: Vec<Label>,
}

/// A remark on a further place of a [`Diagnostic`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Label {
    /// What it is about.
    pub place: Place,
    /// A few words, or none.
    pub message: String,
}

/// A stretch of a text, which borrows nothing. Any node, token or view converts into it, and
/// [`LineIndex::place`] makes it of a span.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Place {
    /// Its bytes.
    pub span: Range<usize>,
    /// Where it begins.
    pub position: Position,
}

impl Diagnostic {
    /// An error at a node, a token, a view or a [`Place`].
    pub fn new(place: impl Into<Place>, message: impl Into<String>) -> Self {
        Self { code: None, place: place.into(), message: message.into(), labels: Vec::new() }
    }

    /// Gives it a code, such as `duplicate-key`.
    #[must_use]
    pub fn with_code(self, code: impl Into<String>) -> Self {
        Self { code: Some(code.into()), ..self }
    }

    /// Points to a further place.
    #[must_use]
    pub fn with_label(mut self, place: impl Into<Place>, message: impl Into<String>) -> Self {
        self.labels.push(Label { place: place.into(), message: message.into() });
        self
    }

    /// The error with its lines of `text`, as [`SyntaxError::render`] shows one.
    pub fn render<'a>(&'a self, file: &'a str, text: &'a str) -> impl fmt::Display + 'a {
        Rendered { diagnostic: self, file, text }
    }
}

impl LineIndex<'_> {
    /// A span with its position. It is cut to the text, and widened to whole characters.
    pub fn place(&self, span: Range<usize>) -> Place {
        let text = self.text();
        let start = self.start_of_character(span.start);
        let end = (span.end.max(start)..text.len()).find(|&end| text.is_char_boundary(end));
        Place { span: start..end.unwrap_or(text.len()), position: self.position(start) }
    }
}

impl<'a, V: View<'a>> From<V> for Place {
    fn from(view: V) -> Self {
        Self { span: view.span(), position: view.position() }
    }
}

/// So that one list can hold both. An open bracket becomes a label without words.
impl From<SyntaxError> for Diagnostic {
    fn from(SyntaxError { kind, span, position, message, opener, .. }: SyntaxError) -> Self {
        let diagnostic = Self::new(Place { span, position }, message).with_code(kind.code());
        match opener {
            Some(opener) => diagnostic.with_label(Place { span: opener.span, position: opener.position }, ""),
            None => diagnostic,
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.place.position, escaped(&self.message))
    }
}

impl core::error::Error for Diagnostic {}
