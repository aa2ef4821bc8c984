//! Finds children that two ways through a rule would put in different fields.

use std::collections::HashSet;

use ll1_grammar::grammar::Grammar;
use ll1_grammar::support::Span;

use super::nfa::{Nfa, Node, NodeId, Occurrence};
use super::{Label, PositionId};

/// From `position`, the labels in `rest` end the rule in two ways that build the same node, but that put the
/// first label in different fields.
pub struct FieldClash {
    pub position: PositionId,
    /// For each way, the first field that differs, or else the bare symbol.
    pub places: [(Span, Option<String>); 2],
    pub rest: Vec<Label>,
}

/// Looks among steps that have one label. The outer `None` means that the budget ran out.
pub fn find_clash(
    grammar: &Grammar,
    nfa: &Nfa,
    position: PositionId,
    steps: &[&Occurrence],
    budget: &mut usize,
) -> Option<Option<FieldClash>> {
    let differ = |one: &Occurrence, other: &Occurrence| {
        (0..one.fields.len().max(other.fields.len()))
            .find(|&depth| one.fields.get(depth).map(|it| it.0) != other.fields.get(depth).map(|it| it.0))
    };
    if steps.iter().all(|step| differ(step, steps[0]).is_none()) {
        return Some(None);
    }
    for (index, one) in steps.iter().enumerate() {
        *budget = budget.checked_sub(index / 4)?;
        for other in &steps[..index] {
            let Some(depth) = differ(one, other) else { continue };
            if let Some(mut rest) = common_ending(grammar, nfa, (one.next, other.next), budget)? {
                rest.insert(0, one.label);
                let mut places = [one, other].map(|step| match step.fields.get(depth) {
                    Some(&(name, span)) => (span, Some(name.to_owned())),
                    None => (step.written.span, None),
                });
                if places[1] < places[0] {
                    places.reverse();
                }
                return Some(Some(FieldClash { position, places, rest }));
            }
        }
    }
    Some(None)
}

/// The fewest labels that lead from both nodes to ends of one kind: a search over pairs of nodes.
fn common_ending(
    grammar: &Grammar,
    nfa: &Nfa,
    start: (NodeId, NodeId),
    budget: &mut usize,
) -> Option<Option<Vec<Label>>> {
    let kind = |alternative: &usize| grammar.rules[nfa.rule].alternatives[*alternative].kind;
    let mut seen = HashSet::new();
    seen.insert(start);
    let mut visits: Vec<(_, Option<(usize, Label)>)> = vec![(start, None)];
    let mut current = 0;
    while let Some(&((left, right), arrival)) = visits.get(current) {
        let (lefts, rights) = (nfa.closure(vec![left]), nfa.closure(vec![right]));
        *budget = budget.checked_sub(1 + lefts.len() * rights.len() / 16)?;
        for pair in lefts.iter().flat_map(|&left| rights.iter().map(move |&right| (left, right))) {
            match (&nfa.nodes[pair.0], &nfa.nodes[pair.1]) {
                (Node::End { alternative: one }, Node::End { alternative: other })
                    if kind(one) == kind(other) =>
                {
                    let (mut labels, mut arrival) = (Vec::new(), arrival);
                    while let Some((previous, label)) = arrival {
                        labels.push(label);
                        arrival = visits[previous].1;
                    }
                    labels.reverse();
                    return Some(Some(labels));
                }
                (Node::Symbol(one), Node::Symbol(other))
                    if one.label == other.label && seen.insert((one.next, other.next)) =>
                {
                    visits.push(((one.next, other.next), Some((current, one.label))));
                }
                _ => {}
            }
        }
        current += 1;
    }
    Some(None)
}
