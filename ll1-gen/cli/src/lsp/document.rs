//! One version of an open file, and the protocol's positions in it.

use std::ops::Range;

use ll1_rt::{LineIndex, Utf16Position};
use lsp_types::{Position, TextDocumentContentChangeEvent, TextEdit, Uri};

#[derive(Clone)]
pub struct Document {
    pub uri: Uri,
    pub version: i32,
    pub text: String,
}

/// Turns bytes into lines and UTF-16 code units, and back. What is beyond a line or the text is at its end.
pub struct Lines<'a>(LineIndex<'a>);

impl Document {
    pub fn lines(&self) -> Lines<'_> {
        Lines(LineIndex::new(&self.text))
    }

    pub fn apply(&mut self, change: TextDocumentContentChangeEvent) {
        match change.range {
            Some(range) => self.text.replace_range(self.lines().span(range), &change.text),
            None => self.text = change.text,
        }
    }
}

impl Lines<'_> {
    pub fn offset(&self, Position { line, character }: Position) -> usize {
        self.0.utf16_offset(Utf16Position { line, character })
    }

    pub fn position(&self, offset: usize) -> Position {
        let Utf16Position { line, character } = self.0.utf16_position(offset);
        Position { line, character }
    }

    pub fn span(&self, range: lsp_types::Range) -> Range<usize> {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        start.min(end)..start.max(end)
    }

    pub fn range(&self, span: Range<usize>) -> lsp_types::Range {
        lsp_types::Range::new(self.position(span.start), self.position(span.end))
    }

    pub fn edit(&self, span: Range<usize>, text: &str) -> TextEdit {
        TextEdit::new(self.range(span), text.to_owned())
    }
}

/// Where the word starts that is being typed at `offset`.
pub fn start_of_word(text: &str, offset: usize) -> usize {
    text[..offset].trim_end_matches(|character: char| character.is_alphanumeric() || character == '_').len()
}
