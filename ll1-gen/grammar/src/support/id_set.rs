use std::fmt;
use std::marker::PhantomData;

use super::Id;

/// A bit set of indices. It never ends in a zero word, so equal sets compare and hash alike.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct IdSet<I> {
    words: Vec<u64>,
    id: PhantomData<fn(I)>,
}

impl<I: Id> IdSet<I> {
    pub fn new() -> Self {
        Self { words: Vec::new(), id: PhantomData }
    }

    pub fn of(id: I) -> Self {
        let mut set = Self::new();
        set.insert(id);
        set
    }

    pub fn contains(&self, id: I) -> bool {
        let index = id.index();
        index / 64 < self.words.len() && self.words[index / 64] >> (index % 64) & 1 == 1
    }

    /// Returns whether the set grew.
    pub fn insert(&mut self, id: I) -> bool {
        let grew = !self.contains(id);
        let index = id.index();
        self.widen(index / 64 + 1);
        self.words[index / 64] |= 1 << (index % 64);
        grew
    }

    /// Returns whether the set grew.
    pub fn insert_all(&mut self, other: &Self) -> bool {
        self.widen(other.words.len());
        let mut grew = false;
        for (word, added) in self.words.iter_mut().zip(&other.words) {
            grew |= added & !*word != 0;
            *word |= added;
        }
        grew
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let mut words = self.words[..self.words.len().min(other.words.len())].to_vec();
        for (word, kept) in words.iter_mut().zip(&other.words) {
            *word &= kept;
        }
        Self::trimmed(words)
    }

    pub fn difference(&self, other: &Self) -> Self {
        let mut words = self.words.clone();
        for (word, removed) in words.iter_mut().zip(&other.words) {
            *word &= !removed;
        }
        Self::trimmed(words)
    }

    pub fn intersects(&self, other: &Self) -> bool {
        self.words.iter().zip(&other.words).any(|(a, b)| a & b != 0)
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The members, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = I> {
        let (mut next_word, mut rest) = (0, 0_u64);
        std::iter::from_fn(move || {
            while rest == 0 {
                rest = *self.words.get(next_word)?;
                next_word += 1;
            }
            let lowest = (next_word - 1) * 64 + rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(I::new(lowest))
        })
    }

    /// Bit `n % 64` of word `n / 64` stands for index `n`.
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    fn widen(&mut self, words: usize) {
        if self.words.len() < words {
            self.words.resize(words, 0);
        }
    }

    fn trimmed(mut words: Vec<u64>) -> Self {
        while words.last() == Some(&0) {
            words.pop();
        }
        Self { words, id: PhantomData }
    }
}

/// Splits the union of some sets into parts whose members are all in the same ones, with their indices.
pub fn partition<I: Id>(sets: &[IdSet<I>]) -> Vec<(IdSet<I>, Vec<usize>)> {
    if let [only] = sets {
        return if only.is_empty() { Vec::new() } else { vec![(only.clone(), vec![0])] };
    }
    let mut parts: Vec<(IdSet<I>, Vec<usize>)> = Vec::new();
    // By member, the index of its part.
    let mut homes = vec![None; sets.iter().map(|set| 64 * set.words.len()).max().unwrap_or(0)];
    let mut seen = IdSet::new();
    for (index, set) in sets.iter().enumerate() {
        let mut overlapped: Vec<usize> = set.iter().filter_map(|member| homes[member.index()]).collect();
        overlapped.sort_unstable();
        overlapped.dedup();
        let known = parts.len();
        for part in overlapped {
            let (members, owners) = &mut parts[part];
            let outside = (members.difference(set), owners.clone());
            *members = members.intersection(set);
            owners.push(index);
            if !outside.0.is_empty() {
                parts.push(outside);
            }
        }
        let fresh = set.difference(&seen);
        if seen.insert_all(&fresh) {
            parts.push((fresh, vec![index]));
        }
        for (part, (members, _)) in parts.iter().enumerate().skip(known) {
            for member in members.iter() {
                homes[member.index()] = Some(part);
            }
        }
    }
    parts
}

impl<I: Id> Default for IdSet<I> {
    fn default() -> Self {
        Self::new()
    }
}

impl<I: Id> Extend<I> for IdSet<I> {
    fn extend<Ids: IntoIterator<Item = I>>(&mut self, ids: Ids) {
        for id in ids {
            self.insert(id);
        }
    }
}

impl<I: Id> FromIterator<I> for IdSet<I> {
    fn from_iter<Ids: IntoIterator<Item = I>>(ids: Ids) -> Self {
        let mut set = Self::new();
        for id in ids {
            set.insert(id);
        }
        set
    }
}

impl<I: Id> fmt::Debug for IdSet<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter().map(Id::index)).finish()
    }
}
