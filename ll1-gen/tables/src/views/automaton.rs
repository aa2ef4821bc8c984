//! The deterministic automaton that picks one label's children out of a shape, by subset construction.

use std::collections::HashSet;

use ll1_grammar::support::{Id, IdSet, Interner, define_id};
use ll1_rt::v1::access::Step;

use super::shape::{PlaceId, Shape, SlotId};
use super::{Budget, Child, OverBudget};

#[derive(Clone)]
pub struct State {
    pub accepts: bool,
    pub transitions: Vec<Transition>,
}

#[derive(Clone)]
pub struct Transition {
    /// Sorted.
    pub children: Vec<Child>,
    pub step: Step,
}

impl State {
    /// Children must come in order.
    pub(super) fn add(&mut self, child: Child, step: Step) {
        match self.transitions.iter_mut().find(|transition| transition.step == step) {
            Some(transition) => transition.children.push(child),
            None => self.transitions.push(Transition { children: vec![child], step }),
        }
    }
}

/// None if some sequence of children can be read both with and without one of them in `slots`.
pub fn build(
    shape: &Shape,
    slots: &IdSet<SlotId>,
    budget: &mut Budget,
) -> Result<Option<Vec<State>>, OverBudget> {
    let mut subsets = Subsets { shape, all: Interner::default(), budget };
    subsets.reached_from(vec![PlaceId::START])?;
    let mut states = Vec::new();
    while states.len() < subsets.all.len() {
        states.push(subsets.state(SubsetId::new(states.len()), slots)?);
    }
    Ok((!is_ambiguous(&states, budget)?).then_some(states))
}

/// Keeps the generated code small.
const MAX_STATES: usize = 512;

define_id!(SubsetId);

/// The slots that may be filled next, and whether the children may end instead.
type Subset = (IdSet<SlotId>, bool);

struct Subsets<'a> {
    shape: &'a Shape<'a>,
    all: Interner<SubsetId, Subset>,
    budget: &'a mut Budget,
}

impl Subsets<'_> {
    fn state(&mut self, subset: SubsetId, wanted: &IdSet<SlotId>) -> Result<State, OverBudget> {
        let (next_slots, accepts) = self.all[subset].clone();
        let mut fillings = Vec::new();
        for slot in next_slots.iter() {
            self.budget.spend(self.shape.slots[slot].children.len())?;
            for &child in &self.shape.slots[slot].children {
                fillings.push((child, slot));
            }
        }
        let mut state = State { accepts, transitions: Vec::new() };
        fillings.sort_by_cached_key(|(child, _)| child.key());
        for alike in fillings.chunk_by(|one, next| one.0 == next.0) {
            let slots: Vec<_> = alike.iter().map(|&(_, slot)| slot).collect();
            self.budget.spend(state.transitions.len() + self.shape.size / 64)?;
            let (taken, skipped): (Vec<_>, Vec<_>) = slots.iter().partition(|&&slot| wanted.contains(slot));
            let either = self.after(&slots)?;
            let step = match (&taken[..], &skipped[..]) {
                (_, []) => Step::Take(either),
                ([], _) => Step::Skip(either),
                _ => Step::Depends(self.after(&taken)?, self.after(&skipped)?, either),
            };
            state.add(alike[0].0, step);
        }
        Ok(state)
    }

    fn after(&mut self, slots: &[SlotId]) -> Result<u16, OverBudget> {
        self.reached_from(slots.iter().map(|&slot| self.shape.slots[slot].to).collect())
    }

    fn reached_from(&mut self, mut pending: Vec<PlaceId>) -> Result<u16, OverBudget> {
        let (mut reached, mut next_slots) = (IdSet::new(), IdSet::new());
        while let Some(id) = pending.pop() {
            if reached.insert(id) {
                let place = &self.shape.places[id];
                self.budget.spend(1 + place.links.len() + place.slots.len())?;
                pending.extend(&place.links);
                for &slot in &place.slots {
                    next_slots.insert(slot);
                }
            }
        }
        let index = self.all.intern((next_slots, reached.contains(PlaceId::END))).index();
        if index < MAX_STATES { Ok(index as u16) } else { Err(OverBudget) }
    }
}

/// Whether the two sides of some [`Step::Depends`] accept the same children.
fn is_ambiguous(states: &[State], budget: &mut Budget) -> Result<bool, OverBudget> {
    let mut pending = Vec::new();
    for state in states {
        for transition in &state.transitions {
            if let Step::Depends(take, skip, _) = transition.step {
                pending.push((take, skip));
            }
        }
    }
    let mut seen = HashSet::new();
    while let Some(pair) = pending.pop() {
        if !seen.insert(pair) {
            continue;
        }
        let (left, right) = (&states[usize::from(pair.0)], &states[usize::from(pair.1)]);
        if left.accepts && right.accepts {
            return Ok(true);
        }
        for transition in &left.transitions {
            budget.spend(transition.children.len() * right.transitions.len())?;
            for other in &right.transitions {
                if transition.children.iter().any(|child| other.children.binary_search(child).is_ok()) {
                    pending.push((transition.step.target(), other.step.target()));
                }
            }
        }
    }
    Ok(false)
}
