//! Stacks that are never changed, so that each place in a text can name the one that holds there.

use alloc::vec::Vec;

/// Equal stacks have equal ids. The default is the empty stack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct StackId(u32);

/// A trie of all stacks so far, which grows with their variety and not with the number of pushes.
#[derive(Clone, Debug)]
pub struct Stacks<T> {
    entries: Vec<Entry<T>>,
    /// The newest stack of one item.
    newest: StackId,
}

#[derive(Clone, Debug)]
struct Entry<T> {
    top: T,
    below: StackId,
    /// The newest stack that has one more item, and the next older that has the same items below its top.
    newest_above: StackId,
    older: StackId,
}

impl StackId {
    pub const EMPTY: Self = Self(0);
}

impl<T: Copy + PartialEq> Stacks<T> {
    pub const fn new() -> Self {
        Self { entries: Vec::new(), newest: StackId::EMPTY }
    }

    #[inline]
    pub fn top(&self, stack: StackId) -> Option<T> {
        Some(self.entry(stack)?.top)
    }

    /// The empty stack stays empty.
    #[inline]
    pub fn pop(&self, stack: StackId) -> StackId {
        self.entry(stack).map_or(stack, |entry| entry.below)
    }

    pub fn push(&mut self, below: StackId, top: T) -> StackId {
        let newest = self.entry(below).map_or(self.newest, |entry| entry.newest_above);
        let mut known = newest;
        while let Some(entry) = self.entry(known) {
            if entry.top == top {
                return known;
            }
            known = entry.older;
        }
        self.entries.push(Entry { top, below, newest_above: StackId::EMPTY, older: newest });
        let pushed = StackId(self.entries.len() as u32);
        match below.0.checked_sub(1) {
            Some(index) => self.entries[index as usize].newest_above = pushed,
            None => self.newest = pushed,
        }
        pushed
    }

    #[inline]
    fn entry(&self, stack: StackId) -> Option<&Entry<T>> {
        self.entries.get(stack.0.checked_sub(1)? as usize)
    }
}
