//! Where a production's precedence can matter to yacc: in a state of the LR(0) automaton that has it complete, and
//! that can also shift a token with a precedence.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::import::draft::Draft;
use crate::import::expr::Expr;

/// How many items all the states may hold.
const BUDGET: usize = 5_000_000;

/// A production and how many of its symbols have been read.
type Item = (usize, usize);

/// Takes the precedence from every other production. If the automaton is too large, all keep theirs.
pub fn drop_idle_precedence(draft: &mut Draft) {
    if draft.levels.is_empty() {
        return;
    }
    let Some(contested) = Productions::new(draft).contested() else { return };
    let alternatives = draft.rules.iter_mut().flat_map(|rule| &mut rule.alternatives);
    for (production, alternative) in alternatives.enumerate() {
        if !contested.contains(&production) {
            alternative.precedence = None;
        }
    }
}

/// Symbols are numbered, the rules first. The productions of the rules are followed by one for each entry point.
struct Productions {
    bodies: Vec<Vec<usize>>,
    of_rule: Vec<Vec<usize>>,
    first_entry: usize,
    has_level: Vec<bool>,
}

impl Productions {
    fn new(draft: &Draft) -> Self {
        let mut numbers = HashMap::new();
        let mut number = |symbol: Expr| {
            let next = numbers.len();
            *numbers.entry(symbol).or_insert(next)
        };
        for rule in &draft.rules {
            number(Expr::Name(rule.name.clone()));
        }
        let (mut bodies, mut of_rule) = (Vec::<Vec<_>>::new(), Vec::new());
        for rule in &draft.rules {
            of_rule.push((bodies.len()..bodies.len() + rule.alternatives.len()).collect());
            bodies.extend(
                rule.alternatives.iter().map(|it| it.body.items().iter().cloned().map(&mut number).collect()),
            );
        }
        let first_entry = bodies.len();
        let starts =
            if draft.starts.is_empty() { std::slice::from_ref(&draft.rules[0].name) } else { &draft.starts };
        bodies.extend(starts.iter().map(|start| vec![number(Expr::Name(start.clone()))]));
        let mut has_level = vec![false; numbers.len()];
        for &token in draft.levels.iter().flat_map(|level| &level.symbols).filter_map(|it| numbers.get(it)) {
            has_level[token] = true;
        }
        Self { bodies, of_rule, first_entry, has_level }
    }

    fn contested(&self) -> Option<HashSet<usize>> {
        let mut pending: Vec<_> =
            (self.first_entry..self.bodies.len()).map(|entry| vec![(entry, 0)]).collect();
        let (mut seen, mut contested, mut budget) = (HashSet::new(), HashSet::new(), BUDGET);
        while let Some(kernel) = pending.pop() {
            let items = self.closure(kernel);
            budget = budget.checked_sub(items.len())?;
            let (mut successors, mut complete) = (BTreeMap::<_, Vec<Item>>::new(), Vec::new());
            for (production, read) in items {
                match self.bodies[production].get(read) {
                    Some(&symbol) => successors.entry(symbol).or_default().push((production, read + 1)),
                    None => complete.push(production),
                }
            }
            if successors.keys().any(|&symbol| self.has_level[symbol]) {
                contested.extend(complete);
            }
            // One complete item alone leads nowhere and contests nothing.
            for mut kernel in
                successors.into_values().filter(|it| it.len() > 1 || it[0].1 < self.bodies[it[0].0].len())
            {
                kernel.sort_unstable();
                if seen.insert(kernel.clone()) {
                    pending.push(kernel);
                }
            }
        }
        Some(contested)
    }

    fn closure(&self, mut items: Vec<Item>) -> Vec<Item> {
        let (mut opened, mut done) = (HashSet::new(), 0);
        while let Some(&(production, read)) = items.get(done) {
            if let Some(&rule) = self.bodies[production].get(read)
                && rule < self.of_rule.len()
                && opened.insert(rule)
            {
                items.extend(self.of_rule[rule].iter().map(|&production| (production, 0)));
            }
            done += 1;
        }
        items
    }
}
