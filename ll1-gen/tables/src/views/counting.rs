//! Counts children along every way through a shape.

use ll1_grammar::support::{IdSet, IdVec};

use super::shape::{PlaceId, Shape, SlotId};
use super::{Address, Child, Count, Selection};

/// How many children of one node can be in these slots.
pub fn count(shape: &Shape, slots: &IdSet<SlotId>) -> Count {
    let step = |slot, counts| if slots.contains(slot) { incremented(counts) } else { counts };
    match counts_at_places(shape, &step)[PlaceId::END] {
        0b10 => Count::One,
        0b00 | 0b01 | 0b11 => Count::Optional,
        _ => Count::Many,
    }
}

/// Finds the children in `slots` by their rank among those that fit the type, if that always works.
pub fn run(shape: &Shape, slots: &IdSet<SlotId>, of_type: &[Child]) -> Option<Selection> {
    let fitting =
        |children: &[Child]| children.iter().filter(|child| of_type.binary_search(child).is_ok()).count();
    let fits: IdVec<SlotId, usize> = shape.slots.iter().map(|slot| fitting(&slot.children)).collect();
    let rivals: Vec<_> = fits.ids().filter(|&slot| fits[slot] > 0 && !slots.contains(slot)).collect();
    if rivals.is_empty() {
        return Some(Selection::Run { skip: 0, take: None });
    }
    let before = counts_at_places(shape, &|slot, counts| match fits[slot] {
        0 => counts,
        all if all == shape.slots[slot].children.len() => incremented(counts),
        _ => counts | incremented(counts),
    });
    let add_ranks = |ranks: Counts, slot: SlotId| ranks | before[shape.slots[slot].from];
    let (wanted, unwanted) = (slots.iter().fold(0, add_ranks), rivals.into_iter().fold(0, add_ranks));

    let skip = wanted.trailing_zeros();
    let later_unwanted = unwanted.checked_shr(skip)?;
    let take = (later_unwanted != 0).then(|| later_unwanted.trailing_zeros());
    take.is_none_or(|take| wanted >> (skip + take) == 0).then_some(Selection::Run { skip, take })
}

/// The place of the one child in `slots`, if that is the same in every node.
pub fn address(shape: &Shape, slots: &IdSet<SlotId>) -> Option<Address> {
    // Nodes sort before tokens.
    let can_be_node = |slot: SlotId| matches!(shape.slots[slot].children.first(), Some(Child::Node(_)));
    let can_be_token = |slot: SlotId| matches!(shape.slots[slot].children.last(), Some(Child::Token(_)));
    let either = |slot, after_node: Counts, after_token: Counts| {
        (if can_be_node(slot) { after_node } else { 0 }) | if can_be_token(slot) { after_token } else { 0 }
    };
    let before_slots = |counts: &IdVec<PlaceId, Counts>| {
        sole(slots.iter().fold(0, |all, slot| all | counts[shape.slots[slot].from]))
    };
    let node_counts = counts_at_places(shape, &|slot, counts| either(slot, incremented(counts), counts));
    let nodes = before_slots(&node_counts)?;
    if !slots.iter().any(can_be_token) {
        let is_last = sole(node_counts[PlaceId::END]) == Some(nodes + 1);
        return Some(if is_last { Address::LastNode } else { Address::Node(nodes) });
    }
    let tokens =
        before_slots(&counts_at_places(shape, &|slot, counts| either(slot, 1, incremented(counts))))?;
    (!slots.iter().any(can_be_node)).then_some(Address::Token { nodes, tokens })
}

/// A set of counts: bit `n` stands for `n`, and the top bit also for all greater ones.
type Counts = u16;

fn incremented(counts: Counts) -> Counts {
    counts << 1 | counts & 1 << (Counts::BITS - 1)
}

/// The count, if there is just one.
fn sole(counts: Counts) -> Option<u32> {
    (counts.is_power_of_two() && counts.leading_zeros() > 0).then(|| counts.trailing_zeros())
}

fn counts_at_places(shape: &Shape, step: &dyn Fn(SlotId, Counts) -> Counts) -> IdVec<PlaceId, Counts> {
    let mut counts = IdVec::filled(0, shape.places.len());
    let mut arrivals = vec![(PlaceId::START, 1)];
    while let Some((place, arriving)) = arrivals.pop() {
        let new = arriving & !counts[place];
        if new != 0 {
            counts[place] |= new;
            let place = &shape.places[place];
            for &next in &place.links {
                arrivals.push((next, new));
            }
            for &slot in &place.slots {
                arrivals.push((shape.slots[slot].to, step(slot, new)));
            }
        }
    }
    counts
}
