//! The generator's own sort, set and map, against those of the standard library.

use std::collections::BTreeMap;

use ll1_gen::support::{Map, Set, sort_by_key};

/// Keys that repeat, each with its place in the list.
fn random_entries(seed: u64) -> Vec<(u16, usize)> {
    let mut random = fastrand::Rng::with_seed(seed);
    let keys = random.u16(1..300);
    (0..seed as usize).map(|place| (random.u16(..keys), place)).collect()
}

#[test]
fn the_sort_is_stable() {
    for seed in 0..300 {
        let (mut sorted, mut expected) = (random_entries(seed), random_entries(seed));
        sort_by_key(&mut sorted, |&(key, _)| key);
        expected.sort();
        assert_eq!(sorted, expected, "seed {seed}");
    }
}

#[test]
fn a_set_keeps_its_members_in_the_order_in_which_they_came() {
    for seed in 0..300 {
        let (mut set, mut expected) = (Set::new(), Vec::new());
        for (key, _) in random_entries(seed) {
            let is_known = expected.contains(&key);
            assert_eq!((set.contains(&key), set.insert(key)), (is_known, !is_known), "seed {seed}");
            expected.extend((!is_known).then_some(key));
        }
        assert_eq!(*set, expected, "seed {seed}");
    }
}

#[test]
fn a_map_agrees_with_a_tree() {
    for seed in 0..300 {
        let (mut map, mut expected) = (Map::new(), BTreeMap::new());
        for (key, place) in random_entries(seed) {
            assert_eq!(map.get(&key), expected.get(&key), "seed {seed}");
            if place % 2 == 0 {
                assert_eq!(map.insert(key, place), expected.insert(key, place), "seed {seed}");
            } else {
                *map.get_or_default(key) += place;
                *expected.entry(key).or_default() += place;
            }
        }
        assert_eq!(map.into_sorted(), Vec::from_iter(expected), "seed {seed}");
    }
}
