//! The subset construction.
//!
//! A subset keeps only the nodes that read, test or accept. That leaves so few equivalent states in the DFAs
//! of real lexers that they are not minimised.
//!
//! What a state with tests accepts depends on the next character. It has a *probe*: one more state, in which
//! each class leads to a *verdict*, a state that only accepts.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use ll1_grammar::support::{Id, Interner, define_id};

use super::alphabet::{Alphabet, LineBreak};
use super::budget::Budget;
use super::nfa::{Nfa, Node};
use super::regex::{Regex, Test};

/// State 0 is the start. If the alphabet knows lines, state 1 is that at the start of one.
pub struct Dfa {
    pub states: Vec<State>,
    start_count: u16,
}

pub struct State {
    /// By class: a state, or [`DEAD`].
    pub next: Vec<u16>,
    /// The indices of the regexes that match here, in order. With a probe, they do at the end of the text.
    pub accepted: Vec<usize>,
    pub probe: Option<u16>,
    /// The last character, if a token can end here.
    pub after: LineBreak,
}

pub const DEAD: u16 = u16::MAX;

/// The automaton grew too large, and the regex with this index did most to make it so.
pub struct Explosion(pub usize);

impl Dfa {
    pub fn new(regexes: &[&Regex], alphabet: &Alphabet, budget: &mut Budget) -> Result<Self, Explosion> {
        let mut nfa = Nfa::default();
        for (index, regex) in regexes.iter().enumerate() {
            nfa.add(regex, budget).ok_or(Explosion(index))?;
        }
        let mut builder = Builder {
            nfa: &nfa,
            alphabet,
            budget,
            subsets: Interner::default(),
            visits: vec![0; nfa.nodes.len()],
            closures: 0,
            targets: vec![Vec::new(); alphabet.class_count],
            line_breaks: (0..alphabet.class_count).map(|class| alphabet.line_break(class)).collect(),
            probes: Vec::new(),
        };
        builder.build().ok_or_else(|| builder.blame())
    }

    pub fn starts(&self) -> Range<u16> {
        0..self.start_count
    }

    /// The states that reading can lead to from some. Probes are not among them.
    pub fn reachable(&self, mut pending: Vec<u16>) -> Vec<u16> {
        let (mut reached, mut is_reached) = (Vec::new(), vec![false; self.states.len()]);
        while let Some(state) = pending.pop() {
            if state != DEAD && !std::mem::replace(&mut is_reached[usize::from(state)], true) {
                reached.push(state);
                pending.extend_from_slice(&self.states[usize::from(state)].next);
            }
        }
        reached
    }

    /// The state that says what `state` accepts before a class, or [`DEAD`] if that is nothing.
    pub fn verdict(&self, state: u16, class: usize) -> u16 {
        self.states[usize::from(state)]
            .probe
            .map_or(state, |probe| self.states[usize::from(probe)].next[class])
    }
}

define_id!(SubsetId);

/// A DFA may have this many states, and a few more for each node of its NFA. Beyond that it is exploding.
const FREE_STATES: usize = 10_000;
const STATES_PER_NODE: usize = 4;

struct Builder<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    budget: &'a mut Budget,
    subsets: Interner<SubsetId, (Vec<usize>, LineBreak)>,
    /// For each node, the number of the last closure that came by.
    visits: Vec<usize>,
    closures: usize,
    /// For each class, the nodes that it leads to from the subset at hand.
    targets: Vec<Vec<usize>>,
    /// By class.
    line_breaks: Vec<LineBreak>,
    /// Each state that needs a probe, and its verdicts by class.
    probes: Vec<(SubsetId, Vec<u16>)>,
}

impl Builder<'_> {
    fn build(&mut self) -> Option<Dfa> {
        let start = self.closure(self.nfa.starts.clone(), LineBreak::None)?;
        self.number(start, LineBreak::None)?;
        if self.alphabet.knows_lines {
            let start = self.closure(self.nfa.starts.clone(), LineBreak::LineFeed)?;
            self.number(start, LineBreak::LineFeed)?;
        }
        let (mut states, start_count) = (Vec::new(), self.subsets.len() as u16);
        while states.len() < self.subsets.len() {
            states.push(self.expand(SubsetId::new(states.len()))?);
        }
        let mut numbers = HashMap::new();
        for (subset, verdicts) in std::mem::take(&mut self.probes) {
            let probe = *numbers.entry(verdicts).or_insert_with_key(|next| {
                states.push(State {
                    next: next.clone(),
                    accepted: Vec::new(),
                    probe: None,
                    after: LineBreak::None,
                });
                states.len() - 1
            });
            states[subset.index()].probe = Some(u16::try_from(probe).ok()?);
        }
        Some(Dfa { states, start_count })
    }

    fn expand(&mut self, subset: SubsetId) -> Option<State> {
        self.budget.spend(self.targets.len() * Budget::CELL)?;
        let (nodes, after) = &self.subsets[subset];
        let mut state =
            State { next: vec![DEAD; self.targets.len()], accepted: Vec::new(), probe: None, after: *after };
        let mut endings = Vec::new();
        for &node in nodes {
            match self.nfa.nodes[node] {
                Node::Read(set, next) => {
                    let (classes, targets) = (&self.alphabet.members[set], &mut self.targets[..]);
                    self.budget.spend(classes.len())?;
                    for &class in classes {
                        targets[class].push(next);
                    }
                }
                Node::Test(test, accept) => endings.push((Some(test), accept)),
                _ => endings.push((None, node)),
            }
        }
        for &(test, accept) in &endings {
            if test.is_none_or(|test| test.at_end) {
                state.accepted.push(self.nfa.owners[accept]);
            }
        }
        state.accepted.dedup();
        if endings.iter().any(|(test, _)| test.is_some()) {
            let verdicts = self.verdicts(&endings)?;
            self.probes.push((subset, verdicts));
        }
        // Neighbouring classes mostly go the same way, as letters do in a name.
        let (mut last_nodes, mut last_break, mut last_state) = (Vec::new(), LineBreak::None, DEAD);
        for class in 0..self.targets.len() {
            let nodes = &mut self.targets[class];
            if nodes.is_empty() {
                continue;
            }
            if *nodes != last_nodes || self.line_breaks[class] != last_break {
                last_nodes.clone_from(nodes);
                last_break = self.line_breaks[class];
                last_state = self.state_of(last_nodes.clone(), last_break)?;
            }
            state.next[class] = last_state;
            self.targets[class].clear();
        }
        Some(state)
    }

    /// By class, the state of those accepting nodes that have no test or pass it.
    fn verdicts(&mut self, endings: &[(Option<Test>, usize)]) -> Option<Vec<u16>> {
        let (members, mut verdicts) = (&self.alphabet.members, Vec::new());
        for class in 0..self.targets.len() {
            self.budget.spend(endings.len() * Budget::CELL)?;
            let passes = |test: Test| members[test.next].binary_search(&class).is_ok();
            let mut accepts = Vec::new();
            for &(test, accept) in endings {
                if test.is_none_or(passes) {
                    accepts.push(accept);
                }
            }
            verdicts.push(if accepts.is_empty() { DEAD } else { self.state_of(accepts, LineBreak::None)? });
        }
        Some(verdicts)
    }

    /// The state that has these nodes, and was reached by reading `last`.
    fn state_of(&mut self, nodes: Vec<usize>, last: LineBreak) -> Option<u16> {
        let subset = self.closure(nodes, LineBreak::None)?;
        let can_end = |&node: &usize| !matches!(self.nfa.nodes[node], Node::Read(..));
        let matters = last != LineBreak::None && subset.iter().any(can_end);
        self.number(subset, if matters { last } else { LineBreak::None })
    }

    /// The ε-closure of some nodes. Only before a token does it matter what came `before`.
    fn closure(&mut self, mut pending: Vec<usize>, before: LineBreak) -> Option<Vec<usize>> {
        self.closures += 1;
        let (mut subset, mut steps) = (Vec::new(), Budget::NODE);
        while let Some(node) = pending.pop() {
            steps += 4;
            if std::mem::replace(&mut self.visits[node], self.closures) == self.closures {
                continue;
            }
            match self.nfa.nodes[node] {
                Node::Fork(first, second) => pending.extend_from_slice(&[first, second]),
                Node::LineStart(_) if before == LineBreak::None => {}
                Node::LineStart(next) => pending.push(next),
                Node::Read(..) | Node::Test(..) | Node::Accept => subset.push(node),
            }
        }
        self.budget.spend(steps)?;
        subset.sort_unstable();
        Some(subset)
    }

    fn number(&mut self, subset: Vec<usize>, after: LineBreak) -> Option<u16> {
        let state = self.subsets.intern((subset, after)).index();
        let limit = (FREE_STATES + STATES_PER_NODE * self.nfa.nodes.len()).min(DEAD.into());
        (state < limit).then_some(state as u16)
    }

    /// Blames the regex whose own part of the latest subsets varies most.
    fn blame(&self) -> Explosion {
        let owners = &self.nfa.owners;
        let mut seen = HashSet::new();
        let mut variety = vec![0; self.nfa.starts.len()];
        for (subset, _) in self.subsets.iter().rev().take(1000) {
            for part in subset.chunk_by(|&first, &second| owners[first] == owners[second]) {
                variety[owners[part[0]]] += usize::from(seen.insert(part));
            }
        }
        Explosion((0..variety.len()).max_by_key(|&regex| variety[regex]).unwrap_or(0))
    }
}
