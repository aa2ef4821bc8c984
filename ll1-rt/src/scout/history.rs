//! What each reading has done. Readings that have parted share the entries from before.

use alloc::vec::Vec;

use crate::tables::{GuardId, Rank};

/// The last entry of a history. An entry is always later than those that it refers to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct HistoryId(u32);

/// A token that some readings took. Of two ways to lex one place, the earlier is the one that wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TakenId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// So many tokens were taken just as they are stored.
    Stored(u32),
    /// So many were passed over.
    SkipStored(u32),
    Token(TakenId),
    /// The repairs: a token is passed over, one is made up, or the next missing thing is.
    Skip(TakenId),
    Insert(u16),
    Complete,
    /// A node ended. It is noted only where there is another reading to compare with.
    Close(Rank),
    /// This choice of a fork was taken.
    Choice(u16),
    /// A guard passed, on the token that is taken next.
    Passed(GuardId),
    /// All that happened in a frame which several callers may share.
    Within(HistoryId),
}

#[derive(Default)]
pub struct Histories {
    entries: Vec<(HistoryId, Event)>,
}

impl HistoryId {
    pub const EMPTY: Self = Self(0);

    pub fn is_beyond(self, entries: usize) -> bool {
        self.0 as usize > entries
    }
}

impl Histories {
    #[inline]
    pub fn add(&mut self, before: HistoryId, event: Event) -> HistoryId {
        self.entries.push((before, event));
        HistoryId(self.entries.len() as u32)
    }

    #[inline]
    pub fn join(&mut self, before: HistoryId, after: HistoryId) -> HistoryId {
        match (before, after) {
            (HistoryId::EMPTY, only) | (only, HistoryId::EMPTY) => only,
            _ => self.add(before, Event::Within(after)),
        }
    }

    /// All of a history but its last event, and that event.
    #[inline]
    pub fn split_last(&self, history: HistoryId) -> Option<(HistoryId, Event)> {
        Some(self.entries[history.0.checked_sub(1)? as usize])
    }

    /// Appends the events, last first, without any [`Event::Within`]. `pending` is only room to work in.
    pub fn list_backwards(
        &self,
        mut history: HistoryId,
        events: &mut Vec<Event>,
        pending: &mut Vec<HistoryId>,
    ) {
        loop {
            history = match self.split_last(history) {
                Some((before, Event::Within(inner))) => {
                    pending.push(before);
                    inner
                }
                Some((before, event)) => {
                    events.push(event);
                    before
                }
                None => match pending.pop() {
                    Some(before) => before,
                    None => return,
                },
            };
        }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn truncate(&mut self, len: usize) {
        self.entries.truncate(len);
    }
}
