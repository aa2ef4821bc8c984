//! Stable sorts that share one copy of the standard library's, which is large and is otherwise compiled
//! again for every type and key, in every user's build.

use std::cmp::Ordering;

use super::Collect;

pub fn sort<T: Ord>(items: &mut [T]) {
    sort_by(items, &T::cmp);
}

pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    sort_by(items, &|one, other| key(one).cmp(&key(other)));
}

pub fn sort_by<T>(items: &mut [T], compare: &dyn Fn(&T, &T) -> Ordering) {
    for (one, other) in swaps(items.len(), &|one, other| compare(&items[one], &items[other])) {
        items.swap(one, other);
    }
}

/// The swaps that sort `len` items, given how those at two indices compare.
fn swaps(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    let mut swaps = Vec::new();
    if len < 2 {
        return swaps;
    }
    let mut sources = (0..len).collect_vec();
    sources.sort_by(|&one, &other| compare(one, other));
    for start in 0..len {
        // Each swap settles one place, and carries the item from `start` on round its cycle.
        let mut place = start;
        while sources[place] != start {
            swaps.push((place, sources[place]));
            place = std::mem::replace(&mut sources[place], place);
        }
        sources[place] = place;
    }
    swaps
}
