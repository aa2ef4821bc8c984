//! Directed graphs over typed indices. Nothing here recurses.

use super::{Id, IdSet, IdVec};

/// For each vertex, the vertices that it points to.
pub type Graph<V> = IdVec<V, Vec<V>>;

/// The strongly connected components of a graph.
pub struct Components<V> {
    /// Each component comes after all that it points to. Its members are in ascending order.
    pub members: Vec<Vec<V>>,
    /// Each vertex's index into `members`.
    pub rank: IdVec<V, usize>,
    /// Whether a vertex can reach itself.
    pub is_on_cycle: IdVec<V, bool>,
}

impl<V: Id> Components<V> {
    /// Gabow's path-based algorithm (2000), with an explicit stack.
    pub fn new(graph: &Graph<V>) -> Self {
        const NONE: usize = usize::MAX;
        let mut count = 0;
        let mut rank = IdVec::filled(NONE, graph.len());
        let mut place_in_open = IdVec::<V, usize>::filled(NONE, graph.len());
        let (mut open, mut boundaries) = (Vec::new(), Vec::new());
        // Each vertex is a root, the lowest first, unless the search has reached it by then.
        let mut path = Vec::new();
        for root in graph.ids().rev() {
            path.push((root, 0));
        }
        while let Some((vertex, next_edge)) = path.pop() {
            if next_edge == 0 {
                if place_in_open[vertex] != NONE {
                    while rank[vertex] == NONE && boundaries.last() > Some(&place_in_open[vertex]) {
                        boundaries.pop();
                    }
                    continue;
                }
                place_in_open[vertex] = open.len();
                boundaries.push(open.len());
                open.push(vertex);
            }
            if let Some(&target) = graph[vertex].get(next_edge) {
                path.push((vertex, next_edge + 1));
                path.push((target, 0));
            } else if boundaries.pop_if(|start| *start == place_in_open[vertex]).is_some() {
                for &member in &open[place_in_open[vertex]..] {
                    rank[member] = count;
                }
                open.truncate(place_in_open[vertex]);
                count += 1;
            }
        }
        let (mut members, mut is_on_cycle) = (vec![Vec::new(); count], IdVec::filled(false, graph.len()));
        for vertex in graph.ids() {
            members[rank[vertex]].push(vertex);
            for &target in &graph[vertex] {
                is_on_cycle[vertex] |= rank[target] == rank[vertex];
            }
        }
        Self { members, rank, is_on_cycle }
    }

    /// Adds to each vertex's set those of all the vertices that it reaches (DeRemer and Pennello, 1982).
    pub fn gather<T: Id>(&self, graph: &Graph<V>, sets: &mut IdVec<V, IdSet<T>>) {
        for component in &self.members {
            let mut all = IdSet::new();
            for &member in component {
                all.insert_all(&sets[member]);
                for &target in &graph[member] {
                    all.insert_all(&sets[target]);
                }
            }
            for &member in component {
                sets[member] = all.clone();
            }
        }
    }
}
