//! Collects the reader's diagnostics, up to a limit.

use super::limits::{self, Limit};
use super::syntax::Word;
use crate::diagnostic::{Code, Diagnostic};
use crate::support::Span;

pub const FULL_NOTATION_ONLY: &str = "only the full notation, `name = …;`, has groups and `?`, `*` and `+`";

#[derive(Default)]
pub struct Report {
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    first_left_out: Option<Span>,
}

impl Report {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        let list = if diagnostic.is_error() { &mut self.errors } else { &mut self.warnings };
        // A fault in a template is found at each use.
        if list.contains(&diagnostic) {
            return;
        }
        if list.len() < limits::DIAGNOSTICS {
            list.push(diagnostic);
        } else if diagnostic.is_error() {
            self.first_left_out.get_or_insert(diagnostic.primary.span);
        }
    }

    /// Reports the first of `places` that is over the limit.
    pub fn enforce(&mut self, limit: Limit, mut places: impl Iterator<Item = Span>) {
        if let Some(span) = places.nth(limit.most) {
            self.push(limit.exceeded(span));
        }
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// Whether it is no use looking for more.
    pub fn is_full(&self) -> bool {
        self.first_left_out.is_some()
    }

    /// The diagnostics in the order of the file.
    pub fn finish(self) -> Vec<Diagnostic> {
        // The warnings are guesses, and those about a broken file are poor ones.
        let mut diagnostics = if self.has_errors() { self.errors } else { self.warnings };
        Diagnostic::sort(&mut diagnostics);
        diagnostics.extend(self.first_left_out.map(|span| {
            let message = format!("stopped after {} errors", limits::DIAGNOSTICS);
            Diagnostic::new(Code::TooManyErrors, span, message).label("another is here")
        }));
        diagnostics
    }
}

pub fn duplicate(word: Word<'_>, complaint: &str, first: Span) -> Diagnostic {
    Diagnostic::new(Code::Duplicate, word.span, format!("{} {complaint}", quote(word.text)))
        .also(first, "first here")
}

/// The fixes that put another spelling in the place of a word.
impl Diagnostic {
    pub(crate) fn respelled(self, spelling: &str) -> Self {
        self.replacement(format!("write {}", quote(spelling)), spelling)
    }

    pub fn meant_as(self, name: &str) -> Self {
        self.replacement(format!("did you mean {}?", quote(name)), name)
    }

    pub(crate) fn or_terminal(self, text: &str) -> Self {
        self.replacement(
            format!("for a terminal that is spelled so, write {}", quote_literal(text)),
            literal(text),
        )
    }
}

/// The literal that matches `text`.
pub fn literal(text: &str) -> String {
    format!("{text:?}")
}

/// Text from the grammar as a message quotes it: in backticks, short, and with nothing invisible.
pub fn quote(text: &str) -> String {
    const LONGEST: usize = 60;
    let mut quoted = String::from("`");
    for (index, character) in text.chars().enumerate() {
        match character {
            _ if index == LONGEST => return quoted + "...`",
            '\'' | '"' | '\\' => quoted.push(character),
            _ => quoted.extend(character.escape_debug()),
        }
    }
    quoted + "`"
}

/// The literal that matches `text`, as a message quotes it.
pub fn quote_literal(text: &str) -> String {
    quote(&literal(text))
}
