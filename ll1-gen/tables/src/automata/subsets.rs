//! The subset construction, which also remembers the last operator so that each in a group keeps its level.

use std::collections::{HashMap, VecDeque};

use ll1_grammar::grammar::{Grammar, LevelId};

use super::fields::find_clash;
use super::nfa::{Nfa, Node, NodeId};
use super::{Automata, Edge, Ending, Label, Position, PositionId};

/// How many nodes all the subsets of a grammar may hold, beyond a few for each node.
pub const BUDGET: usize = 400_000;

type Subset = (Vec<NodeId>, Option<LevelId>);

/// Adds the positions of a rule and returns the first, or `None` if the budget runs out.
pub fn determinise(
    grammar: &Grammar,
    nfa: &Nfa,
    automata: &mut Automata,
    budget: &mut usize,
) -> Option<PositionId> {
    *budget += 4 * nfa.nodes.len();
    let mut subsets =
        Subsets { nfa, ids: HashMap::new(), by_seeds: HashMap::new(), pending: VecDeque::new() };
    let start = subsets.position((vec![nfa.start], None), automata, budget)?;
    let mut clash = None;
    while let Some((position, (nodes, level))) = subsets.pending.pop_front() {
        let mut all_steps = Vec::new();
        let (mut endings, mut ended) = (Vec::<Ending>::new(), Vec::new());
        for node in nodes {
            match &nfa.nodes[node] {
                Node::Symbol(step) => all_steps.push(step),
                &Node::End { alternative } => {
                    ended.push(alternative);
                    let written = &grammar.rules[nfa.rule].alternatives[alternative];
                    if endings.iter().all(|ending| ending.kind != written.kind) {
                        let level = written.precedence.map(|(level, _)| level).or(level);
                        endings.push(Ending { alternative: Some(alternative), kind: written.kind, level });
                    }
                }
                Node::Fork(_) => {}
            }
        }
        let mut edges = Vec::new();
        all_steps.sort_by_cached_key(|step| step.label.key());
        for steps in all_steps.chunk_by(|one, next| one.label == next.label) {
            let label = steps[0].label;
            if clash.is_none() {
                clash = find_clash(grammar, nfa, position, steps, budget)?;
            }
            let own_level = match label {
                Label::Terminal(terminal) => grammar.terminals[terminal].precedence.map(|(level, _)| level),
                _ => None,
            };
            let seeds = (steps.iter().map(|step| step.next).collect(), own_level.or(level));
            let mut written: Vec<_> = steps.iter().map(|step| step.written).collect();
            written.sort_unstable();
            written.dedup();
            edges.push(Edge { label, target: subsets.position(seeds, automata, budget)?, written });
        }
        automata.positions[position] = Position { rule: nfa.rule, edges, endings, ended };
    }
    automata.field_clashes.extend(clash);
    Some(start)
}

struct Subsets<'a> {
    nfa: &'a Nfa<'a>,
    ids: HashMap<Subset, PositionId>,
    /// Saves closing the same nodes again for each branch of a wide `(a | b | …)*`.
    by_seeds: HashMap<Subset, PositionId>,
    pending: VecDeque<(PositionId, Subset)>,
}

impl Subsets<'_> {
    fn position(&mut self, seeds: Subset, automata: &mut Automata, budget: &mut usize) -> Option<PositionId> {
        if let Some(&known) = self.by_seeds.get(&seeds) {
            return Some(known);
        }
        let subset = (self.nfa.closure(seeds.0.clone()), seeds.1);
        *budget = budget.checked_sub(subset.0.len())?;
        let position = *self.ids.entry(subset).or_insert_with_key(|subset| {
            let blank =
                Position { rule: self.nfa.rule, edges: Vec::new(), endings: Vec::new(), ended: Vec::new() };
            let position = automata.positions.push(blank);
            self.pending.push_back((position, subset.clone()));
            position
        });
        self.by_seeds.insert(seeds, position);
        Some(position)
    }
}
