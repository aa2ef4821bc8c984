//! Merges the conflicts that have one cause, across states and tokens.

use std::collections::{BTreeMap, BTreeSet};

use crate::automata::{Automata, PositionId};
use crate::grammar::{Grammar, TerminalSet};
use crate::parser::{Conflict, Remedy, Way};
use crate::support::Span;

pub struct Cause<'c> {
    /// The conflict that is shown.
    pub first: &'c Conflict,
    /// The tokens of all of them.
    pub tokens: TerminalSet,
    /// The ways on in all of them, in order.
    pub ways: Vec<(PositionId, Way)>,
}

/// All missing precedence of an expression is one cause. So is all that stands against the same endings.
pub fn causes<'c>(grammar: &Grammar, automata: &Automata, conflicts: &'c [Conflict]) -> Vec<Cause<'c>> {
    let mut causes = BTreeMap::new();
    for conflict in conflicts {
        let mut ways: Vec<_> = conflict.rivals.iter().map(|rival| rival[0]).collect();
        if matches!(conflict.remedy, Some(Remedy::Precedence { .. })) {
            ways.clear();
        } else if ways.iter().any(|(_, way)| matches!(way, Way::End(_))) {
            ways.retain(|(_, way)| matches!(way, Way::End(_)));
        }
        let places: BTreeSet<_> = ways.into_iter().map(|way| place(grammar, automata, way)).collect();
        let blank = || Cause { first: conflict, tokens: TerminalSet::new(), ways: Vec::new() };
        let cause = causes.entry((places, conflict.remedy)).or_insert_with(blank);
        cause.tokens.insert_all(&conflict.tokens);
        for &way in conflict.rivals.iter().flatten() {
            if let Err(index) = cause.ways.binary_search(&way) {
                cause.ways.insert(index, way);
            }
        }
    }
    causes.into_values().collect()
}

/// The symbol that an edge reads, or the alternative that ends.
pub fn place(grammar: &Grammar, automata: &Automata, (position, way): (PositionId, Way)) -> Span {
    let position = &automata.positions[position];
    let rule = &grammar.rules[position.rule];
    let span = match way {
        Way::Edge(index) => position.edges[index].written.first().map(|written| written.span),
        Way::End(index) => {
            position.endings[index].alternative.map(|index| rule.alternatives[index].body.span)
        }
    };
    span.unwrap_or(rule.span)
}
