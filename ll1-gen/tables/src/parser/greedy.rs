//! What `%greedy` means: of two moves, take the one that lets a rule go on where the other ends it.

use std::collections::HashSet;

use ll1_grammar::grammar::{TerminalId, TerminalSet};

use super::Facts;
use super::contexts::{ContextId, Parent};
use super::machine::{Candidate, Machine, Way};

const MOST_COMPARED: usize = 16;

/// The indices of the rivals that no other beats. Once the budget has run out, the answer means nothing.
pub fn winners(facts: &Facts, machine: &Machine, rivals: &[&Candidate], token: TerminalId) -> Vec<usize> {
    let beats = |one: usize, other: usize| {
        facts.budget.get() > 0 && beats(facts, machine, rivals[one], rivals[other], token)
    };
    let consumers: Vec<_> = (0..rivals.len()).filter(|&index| facts.consumes(rivals[index], token)).collect();
    let all: Vec<_> = (0..rivals.len()).collect();
    // A crowd of endings would take too long to compare with each other.
    let challengers = if rivals.len() > MOST_COMPARED { &consumers } else { &all };
    let loses = |loser| {
        challengers.iter().any(|&other| other != loser && beats(other, loser) && !beats(loser, other))
    };
    (0..rivals.len()).filter(|&index| !loses(index)).collect()
}

/// Whether `winner` consumes the token within a rule that `loser` has to end first.
fn beats(facts: &Facts, machine: &Machine, winner: &Candidate, loser: &Candidate, token: TerminalId) -> bool {
    let mut continued = HashSet::new();
    let mut pending = consumers(facts, machine, winner, token, &continued).within;
    while let Some(context) = pending.pop() {
        if continued.insert(context) {
            facts.spend(1 + machine.contexts.0[context].parents.len());
            for parent in &machine.contexts.0[context].parents {
                if let Parent::Same(context) | Parent::Corner { context, .. } = *parent {
                    pending.push(context);
                }
            }
        }
    }
    let rest = consumers(facts, machine, loser, token, &continued);
    !continued.is_empty() && rest.within.is_empty() && !rest.beyond
}

/// Where a move may go on to consume a token.
struct Consumers {
    /// Rules that are in progress in this frame or were handed down to it.
    within: Vec<ContextId>,
    /// Whether a rule further out may.
    beyond: bool,
}

/// Leaves out the ways that end a rule in `stop_at`.
fn consumers(
    facts: &Facts,
    machine: &Machine,
    candidate: &Candidate,
    token: TerminalId,
    stop_at: &HashSet<ContextId>,
) -> Consumers {
    let Facts { automata, sets, .. } = facts;
    let contexts = &machine.contexts.0;
    let mut found = Consumers { within: Vec::new(), beyond: false };
    let mut ending = Vec::new();
    for &choice in &candidate.choices {
        if facts.predict(choice, &TerminalSet::new()).contains(token) {
            found.within.push(choice.item.context);
        } else if let Way::Edge(index) = choice.way
            && !sets.nullable[automata.positions[choice.item.position].edges[index].target]
        {
            continue;
        } else {
            ending.push(choice.item.context);
        }
    }
    let mut ended = HashSet::new();
    while let Some(context) = ending.pop() {
        if stop_at.contains(&context)
            || !contexts[context].lookahead.contains(token)
            || !ended.insert(context)
        {
            continue;
        }
        facts.spend(1 + contexts[context].parents.len());
        for parent in &contexts[context].parents {
            match *parent {
                Parent::Same(context) => ending.push(context),
                Parent::Corner { context, rest } => {
                    if sets.first[rest].contains(token) {
                        found.within.push(context);
                    }
                    if sets.nullable[rest] {
                        ending.push(context);
                    }
                }
                Parent::Caller { .. } | Parent::Entry => found.beyond = true,
            }
        }
    }
    found
}
