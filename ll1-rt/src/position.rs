//! Lines and columns.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use crate::lazy::LazyTable;
use crate::lexer::prefetch;

/// A place in a text as an editor shows it. It prints as `line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Position {
    /// Counts from 1. A line ends with LF, CRLF or a lone CR.
    pub line: usize,
    /// Counts characters from 1. A byte-order mark that begins the text takes no column.
    pub column: usize,
}

/// A place in a text as the Language Server Protocol counts it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Utf16Position {
    /// Counts from 0. A line ends with LF, CRLF or a lone CR.
    pub line: u32,
    /// How many UTF-16 code units of the line come before it.
    pub character: u32,
}

/// Turns byte offsets into positions and back. The first look-up reads the whole text. After that a position
/// takes constant time and an offset logarithmic time, however long the lines are.
///
/// ```
/// use ll1_rt::{LineIndex, Position, Utf16Position};
///
/// let lines = LineIndex::new("one\r\n😀=1");
/// assert_eq!(lines.position(9).to_string(), "2:2");
/// assert_eq!(lines.offset(Position { line: 2, column: 2 }), 9);
/// assert_eq!(lines.utf16_position(9), Utf16Position { line: 1, character: 2 });
/// ```
#[derive(Clone, Debug)]
pub struct LineIndex<'a> {
    text: &'a str,
    /// The [`Counts`] at the end of each whole stride.
    milestones: LazyTable,
}

/// Finds positions in any order, and reads no further than the furthest of them.
pub(crate) struct LineCursor<'a> {
    /// It has no milestones, since those are for all of the text.
    index: LineIndex<'a>,
    /// Offsets up to there, in order and never far apart, with what lies before each.
    marks: Vec<(usize, Counts)>,
}

/// What lies before an offset: line ends, and since the last of them characters and UTF-16 code units.
#[derive(Clone, Copy, Default)]
struct Counts {
    lines: usize,
    characters: usize,
    units: usize,
}

const STRIDE: usize = 512;
const CELLS: usize = 3;

impl<'a> LineIndex<'a> {
    /// An index of `text`.
    #[inline]
    pub fn new(text: &'a str) -> Self {
        let strides = text.len().min(u32::MAX as usize - 1) / STRIDE;
        Self { text, milestones: LazyTable::new(CELLS * strides) }
    }

    /// The position of the character that holds this byte, or else of the end of the text.
    pub fn position(&self, offset: usize) -> Position {
        self.position_after(self.counts_before(offset))
    }

    /// As [`position`](Self::position), for an editor that counts in UTF-16.
    pub fn utf16_position(&self, offset: usize) -> Utf16Position {
        let Counts { lines, units, .. } = self.counts_before(offset);
        let narrow = |count| u32::try_from(count).unwrap_or(u32::MAX);
        Utf16Position { line: narrow(lines), character: narrow(units) }
    }

    /// The first byte of the character at this position. A column beyond its line stands for the end of
    /// that line, and a line beyond the text for the end of the text.
    pub fn offset(&self, Position { line, column }: Position) -> usize {
        let lines = line.saturating_sub(1);
        let characters = column.saturating_sub(1).saturating_add(self.hidden_columns(lines));
        self.last_offset_within((lines, characters), |counts| (counts.lines, counts.characters))
    }

    /// As [`offset`](Self::offset). The middle of a surrogate pair stands for its beginning.
    pub fn utf16_offset(&self, Utf16Position { line, character }: Utf16Position) -> usize {
        self.last_offset_within((line as usize, character as usize), |counts| (counts.lines, counts.units))
    }

    #[inline]
    pub(crate) fn text(&self) -> &'a str {
        self.text
    }

    fn position_after(&self, Counts { lines, characters, .. }: Counts) -> Position {
        Position { line: lines + 1, column: characters.saturating_sub(self.hidden_columns(lines)) + 1 }
    }

    fn hidden_columns(&self, lines_before: usize) -> usize {
        usize::from(lines_before == 0 && self.text.starts_with('\u{FEFF}'))
    }

    fn counts_before(&self, offset: usize) -> Counts {
        let offset = self.start_of_character(offset);
        let strides = (offset / STRIDE).min(self.milestones.len() / CELLS);
        self.advance(self.milestone(strides), strides * STRIDE..offset)
    }

    pub(crate) fn start_of_character(&self, offset: usize) -> usize {
        let mut offset = offset.min(self.text.len());
        while !self.text.is_char_boundary(offset) {
            offset -= 1;
        }
        offset
    }

    /// The last place between two characters whose key is at most `bound`. A CRLF counts as one.
    fn last_offset_within(&self, bound: (usize, usize), key: fn(Counts) -> (usize, usize)) -> usize {
        let (mut within, mut beyond) = (0, self.text.len() + 1);
        while beyond - within > 1 {
            let middle = within.midpoint(beyond);
            // A milestone is much quicker to look at than the places between two.
            let milestone = middle - middle % STRIDE;
            let next = if milestone > within { milestone } else { middle };
            if key(self.counts_before(next)) <= bound { within = next } else { beyond = next }
        }
        let offset = self.start_of_character(within);
        let (before, after) = self.text.split_at(offset);
        offset - usize::from(before.ends_with('\r') && after.starts_with('\n'))
    }

    fn milestone(&self, strides: usize) -> Counts {
        let table = &self.milestones;
        let Some(stride) = strides.checked_sub(1) else { return Counts::default() };
        table.fill_once(|| {
            let mut counts = Counts::default();
            for stride in 0..table.len() / CELLS {
                counts = self.advance(counts, stride * STRIDE..(stride + 1) * STRIDE);
                table.set(CELLS * stride, counts.lines as u32);
                table.set(CELLS * stride + 1, counts.characters as u32);
                table.set(CELLS * stride + 2, counts.units as u32);
            }
        });
        let cell = |index| table.get(CELLS * stride + index) as usize;
        Counts { lines: cell(0), characters: cell(1), units: cell(2) }
    }

    /// A character counts at its first byte, and a line end at its last.
    fn advance(&self, mut counts: Counts, over: Range<usize>) -> Counts {
        let precedes_feed = self.text.as_bytes().get(over.end) == Some(&b'\n');
        let mut bytes = &self.text.as_bytes()[over];
        let whole_ends = bytes.strip_suffix(b"\r").filter(|_| precedes_feed).unwrap_or(bytes);
        let lines = count_line_ends(whole_ends);
        if lines > 0 {
            let last = whole_ends.iter().rposition(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(0);
            bytes = &bytes[last + 1..];
            counts = Counts { lines: counts.lines + lines, characters: 0, units: 0 };
        }
        let [characters, surrogate_pairs] = if bytes.is_ascii() {
            [bytes.len(), 0]
        } else {
            count(bytes, |byte| [!matches!(byte, 0x80..0xC0), byte >= 0xF0])
        };
        counts.characters += characters;
        counts.units += characters + surrogate_pairs;
        counts
    }
}

impl<'a> LineCursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { index: LineIndex { text, milestones: LazyTable::new(0) }, marks: Vec::new() }
    }

    pub fn position(&mut self, offset: usize) -> Position {
        const MOST_APART: usize = 16 * 1024;
        let offset = self.index.start_of_character(offset);
        let passed = self.marks.partition_point(|&(at, _)| at <= offset);
        let (mut at, mut counts) = self.marks[..passed].last().copied().unwrap_or_default();
        let is_beyond = passed == self.marks.len();
        while at < offset {
            let next = offset.min(at + MOST_APART);
            (at, counts) = (next, self.index.advance(counts, at..next));
            self.marks.extend(is_beyond.then_some((at, counts)));
        }
        self.index.position_after(counts)
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&alloc::format!("{}:{}", self.line, self.column))
    }
}

fn count_line_ends(bytes: &[u8]) -> usize {
    let [feeds, returns] = count(bytes, |byte| [byte == b'\n', byte == b'\r']);
    if feeds == 0 || returns == 0 {
        return feeds + returns;
    }
    let is_crlf = |(&first, &second): (&u8, &u8)| u16::from((first == b'\r') & (second == b'\n'));
    let blocks = bytes.chunks(STRIDE).zip(bytes[1..].chunks(STRIDE));
    let pairs = blocks.map(|(firsts, seconds)| firsts.iter().zip(seconds).map(is_crlf).sum::<u16>());
    feeds + returns - pairs.map(usize::from).sum::<usize>()
}

/// Counts two sorts of byte. Sums that fit one byte each, side by side, compile to vector instructions.
fn count(bytes: &[u8], sorts: impl Fn(u8) -> [bool; 2]) -> [usize; 2] {
    const WIDTH: usize = 32;
    /// A long text has left the cache since it was lexed.
    const AHEAD: usize = 2048;
    let (rows, rest) = bytes.as_chunks::<WIDTH>();
    let mut totals = [0, 0];
    for block in rows.chunks(u8::MAX.into()) {
        let (mut firsts, mut seconds) = ([0_u8; WIDTH], [0_u8; WIDTH]);
        for row in block {
            prefetch(row.as_ptr().wrapping_add(AHEAD));
            for column in 0..WIDTH {
                let [is_first, is_second] = sorts(row[column]);
                firsts[column] += u8::from(is_first);
                seconds[column] += u8::from(is_second);
            }
        }
        for column in 0..WIDTH {
            totals = [totals[0] + usize::from(firsts[column]), totals[1] + usize::from(seconds[column])];
        }
    }
    for &byte in rest {
        let [is_first, is_second] = sorts(byte);
        totals = [totals[0] + usize::from(is_first), totals[1] + usize::from(is_second)];
    }
    totals
}
