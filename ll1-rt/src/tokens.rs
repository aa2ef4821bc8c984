//! The tokens of a text, eight bytes each. Trivia takes no entry: it is the gap between two tokens.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::stacks::StackId;
use crate::tables::LexerState;

/// A token or a piece of trivia, with its span in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub kind: u16,
    pub start: u32,
    pub end: u32,
}

/// Every token of a text in order. A complete list ends with an empty [`END`](crate::tables::END).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tokens {
    pub(crate) entries: Vec<TokenEntry>,
    /// Boxed, since copying a larger tree from call to call shows in the time for a short text.
    extras: Option<Box<Extras>>,
}

/// What most texts do not need.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Extras {
    /// The start and end of each token whose `len` is [`TokenEntry::LONG`], in order.
    long: Vec<(u32, u32)>,
    /// In the order of the text.
    pub mode_changes: Vec<ModeChange>,
    /// The trivia that the user's own lexer named. Ours is found by lexing a gap again.
    pub listed_trivia: Option<Vec<Lexeme>>,
}

/// From this offset on, the lexer is in this mode, on top of this stack of modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ModeChange {
    pub offset: u32,
    pub mode: LexerState,
    pub stack: StackId,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub(crate) struct TokenEntry {
    pub start: u32,
    pub len: u16,
    pub kind: u16,
}

const _: () = assert!(size_of::<TokenEntry>() == 8);

impl TokenEntry {
    pub const LONG: u16 = u16::MAX;

    /// If the token is long, its end has to be noted elsewhere.
    #[inline]
    pub fn new(Lexeme { kind, start, end }: Lexeme) -> Self {
        Self { start, len: u16::try_from(end - start).unwrap_or(Self::LONG), kind }
    }

    /// Unless the token is long.
    #[inline]
    pub fn short(token: Lexeme) -> Option<Self> {
        Some(Self::new(token)).filter(|entry| entry.len != Self::LONG)
    }
}

impl Tokens {
    /// How many of those from an index on begin before an offset. It takes least time if they are few.
    #[inline]
    pub(crate) fn count_before(&self, index: usize, offset: u32) -> usize {
        let (ahead, mut most) = (self.entries.get(index..).unwrap_or_default(), 0);
        while ahead.get(most).is_some_and(|token| token.start < offset) {
            most = 2 * most + 1;
        }
        ahead[..most.min(ahead.len())].partition_point(|token| token.start < offset)
    }

    /// None of them may be long.
    #[inline]
    pub(crate) fn from_entries(entries: Vec<TokenEntry>) -> Self {
        Self { entries, extras: None }
    }

    pub fn push(&mut self, token: Lexeme) {
        let entry = self.entry_for(token);
        self.entries.push(entry);
    }

    /// The entry for the next token. If it is long, its end is noted.
    #[inline]
    pub(crate) fn entry_for(&mut self, token: Lexeme) -> TokenEntry {
        let entry = TokenEntry::new(token);
        if entry.len == TokenEntry::LONG {
            self.extras_mut().long.push((token.start, token.end));
        }
        entry
    }

    #[inline]
    pub fn get(&self, index: usize) -> Lexeme {
        let entry = &self.entries[index];
        Lexeme { kind: entry.kind, start: entry.start, end: self.end_of(entry) }
    }

    #[inline]
    pub(crate) fn end_of(&self, &TokenEntry { start, len, .. }: &TokenEntry) -> u32 {
        if len == TokenEntry::LONG { self.long_end(start) } else { start + u32::from(len) }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = Lexeme> {
        (0..self.entries.len()).map(|index| self.get(index))
    }

    /// Keeps the first tokens, which end at `offset`, and what is noted about the text up to there.
    pub(crate) fn truncate(&mut self, len: usize, offset: u32) {
        self.entries.truncate(len);
        if let Some(Extras { long, mode_changes, .. }) = self.extras.as_deref_mut() {
            long.truncate(long.partition_point(|&(start, _)| start < offset));
            mode_changes.truncate(mode_changes.partition_point(|change| change.offset <= offset));
        }
    }

    /// Drops the first tokens, which end at `offset`.
    pub(crate) fn discard(&mut self, count: usize, offset: u32) {
        self.entries.drain(..count);
        if let Some(Extras { long, mode_changes, .. }) = self.extras.as_deref_mut() {
            long.drain(..long.partition_point(|&(start, _)| start < offset));
            mode_changes
                .drain(..mode_changes.partition_point(|change| change.offset <= offset).saturating_sub(1));
        }
    }

    /// Whether a long token begins at this offset or later.
    pub(crate) fn has_long_from(&self, offset: u32) -> bool {
        self.extras().long.last().is_some_and(|&(start, _)| start >= offset)
    }

    /// The change of mode that holds at an offset, if there has been one.
    pub(crate) fn mode_at(&self, offset: u32) -> Option<ModeChange> {
        let changes = &self.extras().mode_changes;
        changes[..changes.partition_point(|change| change.offset <= offset)].last().copied()
    }

    #[inline]
    pub(crate) fn modes_at(&self, offset: u32) -> StackId {
        self.extras.as_ref().and_then(|_| self.mode_at(offset)).map_or(StackId::EMPTY, |change| change.stack)
    }

    pub(crate) fn extras(&self) -> &Extras {
        const NONE: &Extras = &Extras { long: Vec::new(), mode_changes: Vec::new(), listed_trivia: None };
        self.extras.as_deref().unwrap_or(NONE)
    }

    pub(crate) fn extras_mut(&mut self) -> &mut Extras {
        self.extras.get_or_insert_default()
    }

    #[cold]
    fn long_end(&self, start: u32) -> u32 {
        let long = &self.extras().long;
        long[long.partition_point(|&(long_start, _)| long_start < start)].1
    }
}
