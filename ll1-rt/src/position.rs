//! Lines and columns.

use core::fmt;
use core::ops::Range;

use crate::lazy::LazyTable;

/// A place in a text as an editor shows it. It prints as `line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// Counts from 1. A line ends with LF, CRLF or a lone CR.
    pub line: usize,
    /// Counts characters from 1. A byte-order mark that begins the text takes no column.
    pub column: usize,
}

/// Turns byte offsets into positions. The first look-up reads the whole text; the others take
/// constant time, however long the lines are.
///
/// ```
/// let lines = ll1_rt::LineIndex::new("one\r\nné=1");
/// assert_eq!(lines.position(8).to_string(), "2:3");
/// ```
#[derive(Clone, Debug)]
pub struct LineIndex<'a> {
    text: &'a str,
    /// The line and the column at the end of each whole stride.
    milestones: LazyTable,
}

const STRIDE: usize = 256;
const START: Position = Position { line: 1, column: 1 };

impl<'a> LineIndex<'a> {
    /// An index of `text`.
    pub fn new(text: &'a str) -> Self {
        let strides = text.len().min(u32::MAX as usize - 1) / STRIDE;
        Self { text, milestones: LazyTable::new(2 * strides) }
    }

    /// The position of the character that holds this byte, or else of the end of the text.
    pub fn position(&self, offset: usize) -> Position {
        let mut offset = offset.min(self.text.len());
        while !self.text.is_char_boundary(offset) {
            offset -= 1;
        }
        let strides = (offset / STRIDE).min(self.milestones.len() / 2);
        let milestone = strides.checked_sub(1).map_or(START, |stride| self.milestone(stride));
        self.advance(milestone, strides * STRIDE..offset)
    }

    fn milestone(&self, stride: usize) -> Position {
        let table = &self.milestones;
        table.fill_once(|| {
            let mut position = START;
            for stride in 0..table.len() / 2 {
                position = self.advance(position, stride * STRIDE..(stride + 1) * STRIDE);
                table.set(2 * stride, position.line as u32);
                table.set(2 * stride + 1, position.column as u32);
            }
        });
        Position { line: table.get(2 * stride) as usize, column: table.get(2 * stride + 1) as usize }
    }

    fn advance(&self, mut position: Position, over: Range<usize>) -> Position {
        let bytes = self.text.as_bytes();
        let mut offset = over.start + usize::from(over.start == 0 && self.text.starts_with('\u{FEFF}'));
        while offset < over.end {
            match bytes[offset] {
                b'\r' if bytes.get(offset + 1) == Some(&b'\n') => position.column += 1,
                b'\r' | b'\n' => position = Position { line: position.line + 1, column: 1 },
                // The later bytes of a character.
                0x80..=0xBF => {}
                _ => position.column += 1,
            }
            offset += 1;
        }
        position
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&alloc::format!("{}:{}", self.line, self.column))
    }
}
