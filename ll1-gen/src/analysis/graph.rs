//! Strongly connected components, by Tarjan's algorithm with a stack of its own.

use crate::support::{Id, IdVec};

pub struct Components<I> {
    /// Each component comes after all those that it leads to. Its members are in ascending order.
    pub members: Vec<Vec<I>>,
    /// For each vertex, the index of its component.
    pub of: IdVec<I, usize>,
}

const NONE: usize = usize::MAX;

impl<I: Id> Components<I> {
    pub fn new(successors: &IdVec<I, Vec<I>>) -> Self {
        let mut found = Self { members: Vec::new(), of: IdVec::filled(NONE, successors.len()) };
        // The vertices that are visited but in no component yet, and the lowest place among them that each reaches.
        let mut open = Vec::new();
        let mut lowest = IdVec::<I, usize>::filled(NONE, successors.len());
        for root in successors.ids() {
            let mut path = Vec::new();
            let mut unvisited = (lowest[root] == NONE).then_some(root);
            loop {
                if let Some(vertex) = unvisited.take() {
                    lowest[vertex] = open.len();
                    path.push(Visit { vertex, place: open.len(), edges_done: 0 });
                    open.push(vertex);
                }
                let Some(visit) = path.last_mut() else { break };
                match successors[visit.vertex].get(visit.edges_done) {
                    Some(&next) if lowest[next] == NONE => unvisited = Some(next),
                    Some(&next) => {
                        if found.of[next] == NONE {
                            lowest[visit.vertex] = lowest[visit.vertex].min(lowest[next]);
                        }
                        visit.edges_done += 1;
                    }
                    None => {
                        if lowest[visit.vertex] == visit.place {
                            found.add(open.split_off(visit.place));
                        }
                        path.pop();
                    }
                }
            }
        }
        found
    }

    fn add(&mut self, mut members: Vec<I>) {
        members.sort();
        members.iter().for_each(|&member| self.of[member] = self.members.len());
        self.members.push(members);
    }
}

struct Visit<I> {
    vertex: I,
    /// Its index among the open vertices.
    place: usize,
    edges_done: usize,
}
