use std::ops::Range;

/// A range of bytes in the text of a grammar.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The smallest span that covers both.
    pub fn join(self, other: Self) -> Self {
        Self::new(self.start.min(other.start), self.end.max(other.end))
    }

    /// Sorts as the span does. All sorts by a pair of `usize` share their code, which saves compile time.
    pub fn key(self) -> (usize, usize) {
        (self.start, self.end)
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}
