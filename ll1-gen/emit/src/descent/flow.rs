//! Finds the loops and joins in a procedure's rows, so that it can be written without `goto`.
//!
//! After Ramsey, "Beyond Relooper" (2022). Unlike there, what follows a loop is put after it, not in it.

use std::collections::HashMap;

use ll1_rt::tables::RowId;

/// The shape of a graph whose nodes are numbered in reverse postorder, from the entry at 0.
pub struct Flow {
    pub heads_loop: Vec<bool>,
    /// Whether a node is written after another, to be reached by leaving a block, rather than in place.
    pub is_join: Vec<bool>,
    /// For each node, in order, the joins that come after its own code, and those that come after its loop.
    pub joins: Vec<Vec<usize>>,
    pub after_loop: Vec<Vec<usize>>,
}

/// The nodes that `entry` leads to, in reverse postorder. With `dyn` it is compiled once.
pub fn reverse_postorder(entry: RowId, successors: &dyn Fn(RowId) -> Vec<RowId>) -> Vec<RowId> {
    let mut unvisited = HashMap::new();
    unvisited.insert(entry, successors(entry));
    let (mut path, mut order) = (vec![entry], Vec::new());
    while let Some(&node) = path.last() {
        match unvisited.entry(node).or_default().pop() {
            Some(next) if unvisited.contains_key(&next) => {}
            Some(next) => {
                unvisited.insert(next, successors(next));
                path.push(next);
            }
            None => order.extend(path.pop()),
        }
    }
    order.reverse();
    order
}

impl Flow {
    /// `None` if a loop can be entered in two places.
    pub fn new(successors: &[Vec<usize>]) -> Option<Self> {
        let count = successors.len();
        let (mut entered_from, mut repeated_from) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for (from, targets) in successors.iter().enumerate() {
            for &to in targets {
                let sources = if to > from { &mut entered_from[to] } else { &mut repeated_from[to] };
                sources.push(from);
            }
        }
        let mut dominator = vec![0; count];
        for node in 1..count {
            dominator[node] =
                entered_from[node].iter().copied().reduce(|a, b| common_dominator(&dominator, a, b))?;
        }
        let mut in_loop = vec![Vec::new(); count];
        for head in (0..count).filter(|&head| !repeated_from[head].is_empty()) {
            in_loop[head] = vec![false; count];
            in_loop[head][head] = true;
            let mut pending = repeated_from[head].clone();
            while let Some(node) = pending.pop() {
                if common_dominator(&dominator, node, head) != head {
                    return None;
                }
                if !std::mem::replace(&mut in_loop[head][node], true) {
                    pending.extend(&entered_from[node]);
                    pending.extend(&repeated_from[node]);
                }
            }
        }
        let heads_loop: Vec<_> = in_loop.iter().map(|body| !body.is_empty()).collect();
        let empty = vec![Vec::new(); count];
        let mut flow =
            Self { heads_loop, is_join: vec![false; count], joins: empty.clone(), after_loop: empty };
        for node in 1..count {
            let is_left = |&head: &usize| {
                flow.heads_loop[head] && in_loop[head][dominator[node]] && !in_loop[head][node]
            };
            let outermost_loop_left = (0..node).find(is_left);
            flow.is_join[node] = outermost_loop_left.is_some() || entered_from[node].len() > 1;
            match outermost_loop_left {
                Some(head) => flow.after_loop[head].push(node),
                None if flow.is_join[node] => flow.joins[dominator[node]].push(node),
                None => {}
            }
        }
        Some(flow)
    }
}

fn common_dominator(dominator: &[usize], mut one: usize, mut other: usize) -> usize {
    while one != other {
        (one, other) = (dominator[one.max(other)], one.min(other));
    }
    one
}
