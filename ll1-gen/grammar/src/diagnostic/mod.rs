//! Errors and warnings about a grammar, as data.

mod code;
mod fix;

pub use code::Code;
pub use fix::{Edit, Fix};

use indexmap::IndexSet;

use crate::support::Span;

/// An error or a warning about a grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    /// One line that makes sense without the rest.
    pub message: String,
    pub primary: Label,
    pub secondary: Vec<Label>,
    pub notes: Vec<String>,
    pub help: Vec<String>,
    /// The help that an editor can carry out, best first.
    pub fixes: Vec<Fix>,
    /// For a conflict: a sentence for each choice, as JSON names of terminals.
    pub examples: Vec<Vec<String>>,
    /// For a conflict: whether there may be others that are not reported.
    pub hides_others: bool,
}

/// An underlined piece of the grammar. The text may be empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self {
            code,
            message: message.into(),
            primary: Label { span, text: String::new() },
            secondary: Vec::new(),
            notes: Vec::new(),
            help: Vec::new(),
            fixes: Vec::new(),
            examples: Vec::new(),
            hides_others: false,
        }
    }

    /// Words under the primary span.
    pub fn label(mut self, text: impl Into<String>) -> Self {
        self.primary.text = text.into();
        self
    }

    /// Underlines another place.
    pub fn also(mut self, span: Span, text: impl Into<String>) -> Self {
        self.secondary.push(Label { span, text: text.into() });
        self
    }

    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help.push(text.into());
        self
    }

    /// Help with the edits that carry it out. Its first line names the fix.
    pub fn fix(mut self, help: impl Into<String>, edits: Vec<Edit>) -> Self {
        self.add_fix(help.into(), edits);
        self
    }

    /// As [`fix`](Self::fix), in place.
    pub fn add_fix(&mut self, help: String, edits: Vec<Edit>) {
        self.fixes.push(Fix::new(help.lines().next().unwrap_or_default(), edits));
        self.help.push(help);
    }

    /// A fix that the diagnostic describes already.
    pub fn with_fix(mut self, fix: Fix) -> Self {
        self.fixes.push(fix);
        self
    }

    /// A fix that puts a text in the place of the primary span.
    pub fn replacement(self, help: impl Into<String>, text: impl Into<String>) -> Self {
        let edit = Edit::replace(self.primary.span, text);
        self.fix(help, vec![edit])
    }

    /// Makes each replacement at these places too, which have the same fault.
    pub fn repeated_at(mut self, spans: &[Span]) -> Self {
        let mut places = IndexSet::new();
        places.insert(self.primary.span);
        for &span in spans {
            places.insert(span);
        }
        for fix in &mut self.fixes {
            if let [Edit { span, text }] = &fix.edits[..]
                && *span == self.primary.span
            {
                *fix = Fix::new(&fix.message, places.iter().map(|&span| Edit::replace(span, text)).collect());
            }
        }
        self
    }

    /// Puts diagnostics in the order of the file.
    pub fn sort(diagnostics: &mut [Self]) {
        diagnostics.sort_by_cached_key(|diagnostic| diagnostic.primary.span.start);
    }

    pub fn is_error(&self) -> bool {
        self.code.severity() == Severity::Error
    }
}
