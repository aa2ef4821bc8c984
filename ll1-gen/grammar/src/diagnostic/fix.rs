//! Changes to the text of a grammar that mend what a diagnostic reports.

use crate::support::Span;

/// One way to mend a fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// One line that says what it does.
    pub message: String,
    /// In the order of the text. They do not overlap, and no two begin at one place.
    pub edits: Vec<Edit>,
}

/// Puts a text in the place of some bytes of the grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Fix {
    /// The edits must not overlap. Those that touch become one, so that their order cannot be mistaken.
    pub fn new(message: &str, mut edits: Vec<Edit>) -> Self {
        edits.sort_by_cached_key(|edit| edit.span.key());
        let mut joined = Vec::<Edit>::new();
        for edit in edits {
            match joined.last_mut() {
                Some(last) if last.span.end >= edit.span.start => {
                    debug_assert_eq!(last.span.end, edit.span.start, "edits overlap");
                    last.span = last.span.join(edit.span);
                    last.text += &edit.text;
                }
                _ => joined.push(edit),
            }
        }
        Self { message: message.to_owned(), edits: joined }
    }

    /// The text of the grammar once it is mended.
    pub fn apply(&self, source: &str) -> String {
        let (mut mended, mut copied) = (String::new(), 0);
        for edit in &self.edits {
            mended += &source[copied..edit.span.start];
            mended += &edit.text;
            copied = edit.span.end;
        }
        mended + &source[copied..]
    }
}

impl Edit {
    pub fn replace(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    pub fn insert(offset: usize, text: impl Into<String>) -> Self {
        Self::replace(Span::new(offset, offset), text)
    }
}
