//! Every spot that the parser can come to, on which tokens, and by which shortest text.
//!
//! What a frame does depends only on its procedure and on the text. So a *run* of a procedure is worked out once for all
//! who call it on the same tokens, and its exits go to each of them (Reps, Horwitz and Sagiv, 1995). Short texts go first.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, VecDeque};

use ll1_grammar::grammar::{TerminalId, TerminalSet};
use ll1_grammar::support::{Id, IdVec, define_id};
use ll1_rt::tables::{ExitId, RowId, SiteId};

use super::steps::{Advance, OutlookId, Spot, Stepper};

define_id!(RunId);
define_id!(NodeId);
define_id!(ArrivalId);

/// How many steps the search may take.
const BUDGET: usize = 2_000_000;

#[derive(Default)]
pub struct Reach {
    /// The first stand for whoever calls the entry points, one for each.
    pub(super) runs: IdVec<RunId, Run>,
    pub(super) nodes: IdVec<NodeId, Node>,
    pub(super) arrivals: IdVec<ArrivalId, Arrival>,
    pub(super) accepting: Vec<NodeId>,
}

pub(super) struct Run {
    pub entry: NodeId,
    pub callers: Vec<(ArrivalId, SiteId)>,
    exits: Vec<(ArrivalId, ExitId)>,
}

pub(super) struct Node {
    pub run: RunId,
    pub place: Place,
    pub outlook: OutlookId,
    /// The tokens of all its arrivals, no two of which share one.
    reached: TerminalSet,
    /// The ways here, shortest or not.
    pub links: Vec<Link>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Place {
    /// Before the call of an entry point.
    Start(SiteId),
    Row(RowId),
    Exit(ExitId),
}

/// The shortest way from the entry of a run to a node, for some tokens.
pub(super) struct Arrival {
    pub node: NodeId,
    pub tokens: TerminalSet,
    pub length: u32,
    origin: Origin,
}

#[derive(Clone, Copy)]
enum Origin {
    Entry,
    Stay(ArrivalId),
    Shift(ArrivalId, TerminalId),
    Return { call: ArrivalId, exit: ArrivalId },
}

pub(super) enum Link {
    Stay { from: NodeId, on: TerminalSet },
    Shift { from: NodeId, on: TerminalSet, next: TerminalSet },
    Return { call: NodeId, exit: ArrivalId },
}

impl Reach {
    /// `None` if the budget runs out.
    pub fn new(stepper: &mut Stepper) -> Option<Self> {
        let outlook = stepper.at_start();
        let mut search = ReachSearch::default();
        for &site in &stepper.table.entries {
            search.run(Place::Start(site), outlook, stepper.all_tokens.clone());
        }
        while let Some(arrival) = search.pending.pop() {
            search.arrive(stepper, arrival);
            if search.steps > BUDGET {
                return None;
            }
        }
        Some(search.reach)
    }

    /// Each arrival in a row, with the tokens that can be next.
    pub fn spots(&self) -> impl Iterator<Item = (ArrivalId, Spot, &TerminalSet)> {
        self.arrivals.entries().filter_map(|(id, arrival)| {
            let Node { place: Place::Row(row), outlook, .. } = self.nodes[arrival.node] else { return None };
            Some((id, Spot { row, outlook }, &arrival.tokens))
        })
    }

    /// Adds what the run of an arrival has consumed by then.
    pub(super) fn add_text(&self, arrival: ArrivalId, text: &mut Vec<TerminalId>) {
        let (start, mut pending) = (text.len(), vec![arrival]);
        while let Some(arrival) = pending.pop() {
            match self.arrivals[arrival].origin {
                _ if self.arrivals[arrival].length == 0 => {}
                Origin::Entry => {}
                Origin::Stay(earlier) => pending.push(earlier),
                Origin::Shift(earlier, token) => {
                    text.push(token);
                    pending.push(earlier);
                }
                Origin::Return { call, exit } => pending.extend([call, exit]),
            }
        }
        text[start..].reverse();
    }

    pub(super) fn run_of(&self, arrival: ArrivalId) -> RunId {
        self.nodes[self.arrivals[arrival].node].run
    }
}

#[derive(Default)]
struct ReachSearch {
    reach: Reach,
    run_ids: HashMap<(Place, OutlookId, TerminalSet), RunId>,
    node_ids: HashMap<(RunId, Place, OutlookId), NodeId>,
    pending: Pending,
    steps: usize,
}

/// The shortest arrival comes out first, and of equals the earliest. A `BTreeMap` would take longer to compile.
#[derive(Default)]
struct Pending {
    by_length: HashMap<u32, VecDeque<Arrival>>,
    /// Those whose queues are not empty.
    lengths: BinaryHeap<Reverse<u32>>,
}

impl Pending {
    fn push(&mut self, arrival: Arrival) {
        let queue = self.by_length.entry(arrival.length).or_default();
        if queue.is_empty() {
            self.lengths.push(Reverse(arrival.length));
        }
        queue.push_back(arrival);
    }

    fn pop(&mut self) -> Option<Arrival> {
        let Reverse(shortest) = self.lengths.peek()?;
        let queue = self.by_length.get_mut(shortest)?;
        if queue.len() == 1 {
            self.lengths.pop();
        }
        queue.pop_front()
    }
}

impl ReachSearch {
    fn arrive(&mut self, stepper: &mut Stepper, arrival: Arrival) {
        let (from, length) = (arrival.node, arrival.length);
        let node = &mut self.reach.nodes[from];
        let tokens = arrival.tokens.difference(&node.reached);
        if !node.reached.insert_all(&tokens) {
            return;
        }
        let Node { run, place, outlook, .. } = *node;
        let id = self.reach.arrivals.push(Arrival { tokens, ..arrival });
        let tokens = &self.reach.arrivals[id].tokens;
        let steps = match place {
            Place::Start(site) => vec![(tokens.clone(), Advance::Call(site))],
            Place::Row(row) => stepper.steps(Spot { row, outlook }, tokens),
            Place::Exit(exit) => {
                self.reach.runs[run].exits.push((id, exit));
                for caller in self.reach.runs[run].callers.clone() {
                    self.resume(stepper, caller, (id, exit));
                }
                return;
            }
        };
        for (on, step) in steps {
            let (place, outlook) = match step {
                Advance::Stay(spot) | Advance::Shift(spot, _) => (Place::Row(spot.row), spot.outlook),
                Advance::Return(exit) => (Place::Exit(exit), outlook),
                Advance::Call(site) => {
                    self.call(stepper, (id, site), outlook, on);
                    continue;
                }
                Advance::Accept => {
                    self.reach.accepting.push(from);
                    continue;
                }
            };
            let node = self.node(run, place, outlook);
            if let Advance::Shift(_, next) = step {
                let origin = Origin::Shift(id, on.iter().next().unwrap_or(TerminalId::END));
                self.offer(Arrival { node, tokens: next.clone(), length: length.saturating_add(1), origin });
                self.reach.nodes[node].links.push(Link::Shift { from, on, next });
            } else {
                self.offer(Arrival { node, tokens: on.clone(), length, origin: Origin::Stay(id) });
                self.reach.nodes[node].links.push(Link::Stay { from, on });
            }
        }
    }

    fn call(&mut self, stepper: &Stepper, caller: (ArrivalId, SiteId), outlook: OutlookId, on: TerminalSet) {
        self.steps += 1;
        let run = self.run(Place::Row(stepper.table.sites[caller.1.index()].entry), outlook, on);
        self.reach.runs[run].callers.push(caller);
        for exit in self.reach.runs[run].exits.clone() {
            self.resume(stepper, caller, exit);
        }
    }

    fn resume(
        &mut self,
        stepper: &Stepper,
        (call, site): (ArrivalId, SiteId),
        (exit, number): (ArrivalId, ExitId),
    ) {
        let row = stepper.table.exits_of(site)[number.index()].resume;
        let (before, inside) = (&self.reach.arrivals[call], &self.reach.arrivals[exit]);
        let (tokens, length) = (inside.tokens.clone(), before.length.saturating_add(inside.length));
        let link = Link::Return { call: before.node, exit };
        let node = self.node(self.reach.run_of(call), Place::Row(row), self.reach.nodes[inside.node].outlook);
        self.offer(Arrival { node, tokens, length, origin: Origin::Return { call, exit } });
        self.reach.nodes[node].links.push(link);
    }

    fn offer(&mut self, arrival: Arrival) {
        self.steps += 1;
        self.pending.push(arrival);
    }

    fn run(&mut self, entry: Place, outlook: OutlookId, tokens: TerminalSet) -> RunId {
        let key = (entry, outlook, tokens);
        if let Some(&known) = self.run_ids.get(&key) {
            return known;
        }
        let run = RunId::new(self.reach.runs.len());
        let node = self.node(run, entry, outlook);
        self.offer(Arrival { node, tokens: key.2.clone(), length: 0, origin: Origin::Entry });
        self.run_ids.insert(key, run);
        self.reach.runs.push(Run { entry: node, callers: Vec::new(), exits: Vec::new() })
    }

    fn node(&mut self, run: RunId, place: Place, outlook: OutlookId) -> NodeId {
        *self.node_ids.entry((run, place, outlook)).or_insert_with(|| {
            self.reach.nodes.push(Node {
                run,
                place,
                outlook,
                reached: TerminalSet::new(),
                links: Vec::new(),
            })
        })
    }
}
