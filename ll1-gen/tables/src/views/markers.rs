//! Finds a label's children by the child before each, as a keyword marks its clause.
//!
//! That takes two states. The full automaton for one of many optional clauses has the square of their number
//! in transitions, and there would be one for each.

use ll1_grammar::support::{Graph, IdSet};
use ll1_rt::v1::access::Step;

use super::shape::{PlaceId, Shape, SlotId};
use super::{Child, State};

/// None if what comes before a child in `slots` can also come before another that fits the type.
pub fn automaton(shape: &Shape, slots: &IdSet<SlotId>, of_type: &[Child]) -> Option<Vec<State>> {
    let (mut links, mut back_links) = (Graph::new(), Graph::filled(Vec::new(), shape.places.len()));
    for (id, place) in shape.places.entries() {
        links.push(place.links.clone());
        for &next in &place.links {
            back_links[next].push(id);
        }
    }
    let before = reached(&back_links, slots.iter().map(|slot| shape.slots[slot].from).collect());
    let can_be_first = before.contains(PlaceId::START);
    let (mut children, mut markers) = (Vec::new(), Vec::new());
    for slot in shape.slots.iter() {
        children.extend_from_slice(&slot.children);
        if before.contains(slot.to) {
            markers.extend_from_slice(&slot.children);
        }
    }
    Child::sort_and_dedup(&mut children);
    Child::sort_and_dedup(&mut markers);
    let is_marker = |child: &Child| markers.binary_search(child).is_ok();

    let marking = shape.slots.iter().filter(|slot| slot.children.iter().any(is_marker));
    let mut marked: Vec<_> = marking.map(|slot| slot.to).collect();
    if can_be_first {
        marked.push(PlaceId::START);
    }
    for place in reached(&links, marked).iter() {
        for &slot in &shape.places[place].slots {
            let fits = shape.slots[slot].children.iter().any(|child| of_type.binary_search(child).is_ok());
            if fits && !slots.contains(slot) {
                return None;
            }
        }
    }

    let (after_marker, elsewhere) = if can_be_first { (0, 1) } else { (1, 0) };
    let state = |number: u16| {
        let mut state = State { accepts: true, transitions: Vec::new() };
        for child in &children {
            let next = if is_marker(child) { after_marker } else { elsewhere };
            let is_taken = number == after_marker && of_type.binary_search(child).is_ok();
            state.add(*child, if is_taken { Step::Take(next) } else { Step::Skip(next) });
        }
        state
    };
    Some(vec![state(0), state(1)])
}

fn reached(links: &Graph<PlaceId>, mut pending: Vec<PlaceId>) -> IdSet<PlaceId> {
    let mut reached = IdSet::new();
    while let Some(place) = pending.pop() {
        if reached.insert(place) {
            pending.extend(&links[place]);
        }
    }
    reached
}
