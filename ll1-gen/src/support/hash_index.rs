//! The one hash table behind every set, map and interner.

use std::hash::{BuildHasher, Hash, RandomState};

/// Finds items in a vector by their hashes. It never sees an item, so it is compiled only once, where the
/// standard library's maps are compiled again for every type, in every user's build.
#[derive(Clone, Default)]
pub struct HashIndex {
    hasher: RandomState,
    /// By item.
    hashes: Vec<usize>,
    /// Items, each in the first slot from its hash on that was free. At least half are free.
    slots: Vec<Option<usize>>,
}

impl HashIndex {
    pub fn hash<T: Hash + ?Sized>(&self, item: &T) -> usize {
        self.hasher.hash_one(item) as usize
    }

    pub fn find(&self, hash: usize, is_wanted: &dyn Fn(usize) -> bool) -> Option<usize> {
        let mut slot = hash.checked_rem(self.slots.len())?;
        loop {
            let item = self.slots[slot]?;
            if self.hashes[item] == hash && is_wanted(item) {
                return Some(item);
            }
            slot = (slot + 1) % self.slots.len();
        }
    }

    /// Notes an item that is pushed onto the vector, and returns its index.
    pub fn push(&mut self, hash: usize) -> usize {
        let item = self.hashes.len();
        self.hashes.push(hash);
        if 2 * self.hashes.len() > self.slots.len() {
            self.slots = vec![None; 4 * self.hashes.len()];
            for earlier in 0..item {
                self.place(earlier);
            }
        }
        self.place(item);
        item
    }

    fn place(&mut self, item: usize) {
        let mut slot = self.hashes[item] % self.slots.len();
        while self.slots[slot].is_some() {
            slot = (slot + 1) % self.slots.len();
        }
        self.slots[slot] = Some(item);
    }
}
