//! Which of the moves that can be reached are on a way to the accept.
//!
//! A run is asked for whatever any of its callers can use, so a move may count that no one text makes. None is missed.

use std::collections::{HashSet, VecDeque};

use ll1_grammar::grammar::{TerminalId, TerminalSet};
use ll1_grammar::support::{Id, IdSet, IdVec};
use ll1_rt::tables::{Action, RowId};
use ll1_tables::automata::PositionId;
use ll1_tables::parser::ParseTable;

use super::reach::{Link, NodeId, Place, Reach};

/// What the parser does on the texts that it accepts.
pub struct Taken {
    /// The positions of the rows that it is in.
    pub positions: IdSet<PositionId>,
    /// The tokens that it shifts to come to each position.
    pub shifted: IdVec<PositionId, TerminalSet>,
    /// Positions, each with an index into its endings.
    pub endings: HashSet<(PositionId, usize)>,
}

impl Taken {
    pub fn new(reach: &Reach, table: &ParseTable, positions: usize) -> Self {
        let shifted = IdVec::filled(TerminalSet::new(), positions);
        let mut taken = Self { positions: IdSet::new(), shifted, endings: HashSet::new() };
        let useful = useful_tokens(reach);
        for (id, node) in reach.nodes.entries().filter(|&(id, _)| !useful[id].is_empty()) {
            let Place::Row(row) = node.place else { continue };
            let mut shifted = TerminalSet::new();
            for link in &node.links {
                if let Link::Shift { on, next, .. } = link
                    && next.intersects(&useful[id])
                {
                    shifted.insert_all(on);
                }
            }
            for &position in &table.row(row).positions {
                taken.positions.insert(position);
                taken.shifted[position].insert_all(&shifted);
            }
            taken.add_endings(table, row, &useful[id]);
        }
        taken
    }

    fn add_endings(&mut self, table: &ParseTable, row: RowId, tokens: &TerminalSet) {
        let row = table.row(row);
        for &(_, action) in row.arms.iter().filter(|(on, _)| on.intersects(tokens)) {
            let (kind, next) = match action {
                Action::Close(kind, _, next) => (Some(kind.index()), next),
                Action::Goto(next) => (None, next),
                _ => continue,
            };
            for close in &row.closes {
                if (close.kind.map(Id::index), close.next) == (kind, next) {
                    self.endings.insert((close.position, close.ending));
                }
            }
        }
    }
}

/// For each node, the tokens with which a parse can come there and go on to the accept.
fn useful_tokens(reach: &Reach) -> IdVec<NodeId, TerminalSet> {
    let none = IdVec::filled(TerminalSet::new(), reach.nodes.len());
    let mut flow = Flow { useful: none.clone(), news: none, pending: VecDeque::new() };
    // By the entry of a run, the calls of it that can use some exit.
    let (mut calls, mut seen) = (IdVec::filled(Vec::new(), reach.nodes.len()), HashSet::new());
    for &node in &reach.accepting {
        flow.add(node, &TerminalSet::of(TerminalId::END));
    }
    while let Some(node) = flow.pending.pop_front() {
        let tokens = std::mem::take(&mut flow.news[node]);
        for &call in &calls[node] {
            flow.add(call, &tokens);
        }
        for link in &reach.nodes[node].links {
            match link {
                Link::Stay { from, on } if on.intersects(&tokens) => {
                    flow.add(*from, &on.intersection(&tokens))
                }
                Link::Shift { from, on, next } if next.intersects(&tokens) => flow.add(*from, on),
                &Link::Return { call, exit } if reach.arrivals[exit].tokens.intersects(&tokens) => {
                    let entry = reach.runs[reach.run_of(exit)].entry;
                    if seen.insert((entry, call)) {
                        calls[entry].push(call);
                        flow.add(call, &flow.useful[entry].clone());
                    }
                    flow.add(reach.arrivals[exit].node, &reach.arrivals[exit].tokens.intersection(&tokens));
                }
                Link::Stay { .. } | Link::Shift { .. } | Link::Return { .. } => {}
            }
        }
    }
    flow.useful
}

/// Only what is new to a node is passed on. It waits its turn, so that much has gathered by then.
struct Flow {
    useful: IdVec<NodeId, TerminalSet>,
    news: IdVec<NodeId, TerminalSet>,
    /// The nodes that have news.
    pending: VecDeque<NodeId>,
}

impl Flow {
    fn add(&mut self, node: NodeId, tokens: &TerminalSet) {
        let news = tokens.difference(&self.useful[node]);
        if self.useful[node].insert_all(&news) {
            if self.news[node].is_empty() {
                self.pending.push_back(node);
            }
            self.news[node].insert_all(&news);
        }
    }
}
