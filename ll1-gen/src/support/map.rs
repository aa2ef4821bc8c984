//! A hash set and a hash map that are quick to compile, and never show the order of their hashes.

use std::borrow::Borrow;
use std::hash::Hash;
use std::ops::{Deref, Index};

use super::hash_index::HashIndex;
use super::sort::{sort, sort_by};

/// As a slice, it holds its members in the order in which they first came.
#[derive(Clone)]
pub struct Set<T> {
    members: Vec<T>,
    index: HashIndex,
}

impl<T: Eq + Hash> Set<T> {
    pub fn new() -> Self {
        Self { members: Vec::new(), index: HashIndex::default() }
    }

    pub fn contains<Q: Eq + Hash + ?Sized>(&self, value: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.find(self.index.hash(value), value).is_some()
    }

    /// Returns whether the set grew.
    pub fn insert(&mut self, value: T) -> bool {
        let hash = self.index.hash(&value);
        let is_new = self.find(hash, &value).is_none();
        if is_new {
            self.members.push(value);
            self.index.push(hash);
        }
        is_new
    }

    pub fn into_sorted(mut self) -> Vec<T>
    where
        T: Ord,
    {
        sort(&mut self.members);
        self.members
    }

    fn find<Q: Eq + ?Sized>(&self, hash: usize, value: &Q) -> Option<usize>
    where
        T: Borrow<Q>,
    {
        self.index.find(hash, &|member| self.members[member].borrow() == value)
    }
}

pub struct Map<K, V> {
    entries: Vec<(K, V)>,
    index: HashIndex,
}

impl<K: Eq + Hash, V> Map<K, V> {
    pub fn new() -> Self {
        Self { entries: Vec::new(), index: HashIndex::default() }
    }

    pub fn get<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        let entry = self.find(self.index.hash(key), key)?;
        Some(&self.entries[entry].1)
    }

    pub fn contains_key<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.get(key).is_some()
    }

    /// Returns the value that it replaces.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let hash = self.index.hash(&key);
        if let Some(entry) = self.find(hash, &key) {
            return Some(std::mem::replace(&mut self.entries[entry].1, value));
        }
        self.entries.push((key, value));
        self.index.push(hash);
        None
    }

    pub fn get_or_insert_with(&mut self, key: K, new: impl FnOnce(&K) -> V) -> &mut V {
        let hash = self.index.hash(&key);
        if let Some(entry) = self.find(hash, &key) {
            return &mut self.entries[entry].1;
        }
        let value = new(&key);
        self.entries.push((key, value));
        &mut self.entries[self.index.push(hash)].1
    }

    pub fn get_or_default(&mut self, key: K) -> &mut V
    where
        V: Default,
    {
        self.get_or_insert_with(key, |_| V::default())
    }

    /// The entries, in the order of their keys.
    pub fn into_sorted(mut self) -> Vec<(K, V)>
    where
        K: Ord,
    {
        sort_by(&mut self.entries, &|one, other| one.0.cmp(&other.0));
        self.entries
    }

    fn find<Q: Eq + ?Sized>(&self, hash: usize, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        self.index.find(hash, &|entry| self.entries[entry].0.borrow() == key)
    }
}

impl<T: Eq + Hash> Default for Set<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Deref for Set<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.members
    }
}

impl<T: Eq + Hash> Extend<T> for Set<T> {
    fn extend<Values: IntoIterator<Item = T>>(&mut self, values: Values) {
        for value in values {
            self.insert(value);
        }
    }
}

impl<T: Eq + Hash> FromIterator<T> for Set<T> {
    fn from_iter<Values: IntoIterator<Item = T>>(values: Values) -> Self {
        let mut set = Self::new();
        set.extend(values);
        set
    }
}

impl<K: Eq + Hash, V> Default for Map<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Eq + Hash, V> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<Entries: IntoIterator<Item = (K, V)>>(entries: Entries) -> Self {
        let mut map = Self::new();
        for (key, value) in entries {
            map.insert(key, value);
        }
        map
    }
}

impl<K: Eq + Hash + Borrow<Q>, V, Q: Eq + Hash + ?Sized> Index<&Q> for Map<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("only keys that were inserted are used as indices")
    }
}
