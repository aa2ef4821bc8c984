//! Looks for a text that a grammar takes while it forks at its conflicts, and that the mended one turns away.
//!
//! It runs both tables side by side: through the examples, and then breadth first from each of their prefixes.
//! The question is undecidable, so finding nothing proves nothing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexSet;
use ll1_grammar::grammar::TerminalId;

use super::simulator::{Reading, Simulator};
use super::variant::Variant;
use crate::conflict::example::Input;

/// How many texts the search goes on from.
const MOST_TEXTS: usize = 150;
/// How many moves each table may make in it, beyond a few for each row.
const BUDGET: usize = 20_000;
/// The same for each example.
const BUDGET_PER_EXAMPLE: usize = 100_000;
/// How much less a text is worth going on with while the fix has ruled out none of its readings.
const UNTOUCHED: usize = 3;
/// A text with this many readings is slow to go on with, so it counts as one token longer.
const CROWD: usize = 4;

/// The readings of one text, by the original and by the mended table.
type Pair = [Vec<Reading>; 2];

/// Each example says whether the search is to set out from it.
pub fn loses_nothing(original: &Variant, mended: &Variant, examples: &[(&Input, bool)]) -> bool {
    let simulators = [Simulator::new(&original.built), Simulator::new(&mended.built)];
    let mut search = PairSearch { mended, simulators, queue: BinaryHeap::new(), seen: IndexSet::new() };
    for &(input, is_near) in examples {
        search.allow(BUDGET_PER_EXAMPLE);
        if !search.keeps(input, is_near) {
            return false;
        }
    }
    for entry in 0..original.grammar.starts.len() {
        let start = search.start(entry);
        search.add(0, start);
    }
    search.allow(BUDGET + 20 * original.built.table.rows.len());
    for _ in 0..MOST_TEXTS {
        let Some(Reverse((distance, index))) = search.queue.pop() else { break };
        let pair = search.seen[index].clone();
        for token in search.simulators[0].next_tokens(&pair[0]).iter() {
            match search.step(&pair, token) {
                None => return true,
                Some([before, _]) if before.is_empty() => {}
                Some([_, after]) if after.is_empty() => return false,
                Some(_) if token == TerminalId::END => {}
                Some(next) => search.add(distance, next),
            }
        }
    }
    true
}

struct PairSearch<'a> {
    mended: &'a Variant,
    simulators: [Simulator<'a>; 2],
    /// Indices into `seen`: by distance, and then in the order found.
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    seen: IndexSet<Pair>,
}

impl PairSearch<'_> {
    /// Whether the mended table takes an example, if the original does.
    fn keeps(&mut self, input: &Input, is_near: bool) -> bool {
        let mut pair = self.start(input.entry);
        for &token in input.tokens.iter().chain(&[TerminalId::END]) {
            if is_near && !pair[0].is_empty() {
                self.add(0, pair.clone());
            }
            let Some(next) = self.step(&pair, token) else { return !is_near };
            pair = next;
        }
        pair[0].is_empty() || !pair[1].is_empty()
    }

    fn allow(&mut self, steps: usize) {
        for simulator in &mut self.simulators {
            simulator.steps_left = steps;
        }
    }

    fn start(&mut self, entry: usize) -> Pair {
        [self.simulators[0].start(entry), self.simulators[1].start(entry)]
    }

    fn step(&mut self, [before, after]: &Pair, token: TerminalId) -> Option<Pair> {
        let before = self.simulators[0].step(before, token)?;
        Some([before, self.simulators[1].step(after, self.mended.own_tokens[token])?])
    }

    fn add(&mut self, distance: usize, pair: Pair) {
        let more = if pair[0].len() == pair[1].len() { UNTOUCHED } else { 1 };
        let distance = distance + more + pair[0].len() / CROWD;
        if let (index, true) = self.seen.insert_full(pair) {
            self.queue.push(Reverse((distance, index)));
        }
    }
}
