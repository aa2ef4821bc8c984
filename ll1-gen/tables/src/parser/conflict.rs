//! What nothing could settle, in terms of the rules alone.

use ll1_grammar::grammar::{RuleId, TerminalId, TerminalSet};

use super::contexts::Parent;
use super::coverage::Cover;
use super::machine::{Candidate, Choice, Item, Machine, Way};
use super::{Facts, greedy};
use crate::automata::{PositionId, add_rules};

/// Each of these tokens predicts two or more moves.
pub struct Conflict {
    pub tokens: TerminalSet,
    /// For each move, the ways on that it takes for the first of the tokens.
    pub rivals: Vec<Vec<(PositionId, Way)>>,
    pub remedy: Option<Remedy>,
}

/// A declaration that would settle a conflict.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Remedy {
    /// For an expression that could end or be extended. Rules that end with each other have one number.
    Precedence {
        expression: usize,
    },
    Greedy,
}

impl Conflict {
    /// The end of a goal stands for whatever a caller does next, so it makes one conflict for each caller.
    pub(super) fn between(
        facts: &Facts,
        machine: &Machine,
        rivals: &[&Candidate],
        tokens: &TerminalSet,
        cover: Cover,
    ) -> Vec<Self> {
        // No declaration can name the end of input.
        let first = tokens.iter().next().filter(|&token| token != TerminalId::END && cover == Cover::None);
        let winners = first.map_or(Vec::new(), |token| greedy::winners(facts, machine, rivals, token));
        let conflict = |tokens: TerminalSet, stand_in: Option<(usize, Choice)>| {
            let token = tokens.iter().next()?;
            let is_predicted =
                |choice: &&Choice| facts.predict(**choice, machine.follow(**choice)).contains(token);
            let way = |choice: &Choice| (choice.item.position, choice.way);
            let ways_of = |rival: &&Candidate| rival.choices.iter().filter(is_predicted).map(way).collect();
            let mut ways: Vec<_> = rivals.iter().map(ways_of).collect();
            if let Some((index, caller)) = stand_in {
                ways[index] = vec![way(&caller)];
            }
            let remedy = (winners.len() == 1).then(|| remedy(facts, &ways, winners[0], token));
            Some(Self { tokens, rivals: ways, remedy })
        };
        let mut conflicts = Vec::new();
        for (index, rival) in rivals.iter().enumerate() {
            for caller in callers_choices(facts, machine, rival.choices[0]) {
                let own_tokens = facts.predict(caller, machine.follow(caller)).intersection(tokens);
                conflicts.extend(conflict(own_tokens, Some((index, caller))));
            }
        }
        if conflicts.is_empty() {
            conflicts.extend(conflict(tokens.clone(), None));
        }
        conflicts
    }

    /// Adds the rules in which the rivals stand, and those that they call or have just called.
    pub(super) fn add_involved(&self, facts: &Facts, involved: &mut Vec<RuleId>) {
        for &(position, way) in self.rivals.iter().flatten() {
            let position = &facts.automata.positions[position];
            involved.push(position.rule);
            match way {
                Way::Edge(index) => involved.extend(position.edges[index].label.rule()),
                Way::End(index) => {
                    if let Some(alternative) = position.endings[index].alternative {
                        add_rules(
                            &facts.grammar.rules[position.rule].alternatives[alternative].body,
                            involved,
                        );
                    }
                }
            }
        }
    }
}

/// For the end of a goal, the ways in which its callers go on.
fn callers_choices(facts: &Facts, machine: &Machine, choice: Choice) -> Vec<Choice> {
    let positions = &facts.automata.positions;
    let mut choices = Vec::new();
    if positions[choice.item.position].ends_goal() {
        for parent in &machine.contexts.0[choice.item.context].parents {
            let Parent::Caller { context, rest } = *parent else { continue };
            // Only the callee may be bound to end: the caller has all its edges.
            facts.add_choices(Item { position: rest, context, must_end: false, ..choice.item }, &mut choices);
        }
    }
    choices
}

/// For rivals among which `%greedy` would pick the winner.
fn remedy(facts: &Facts, rivals: &[Vec<(PositionId, Way)>], winner: usize, token: TerminalId) -> Remedy {
    let Facts { automata, corners, .. } = facts;
    let rule = |position| automata.positions[position].rule;
    let extends =
        rivals[winner].iter().any(|&(position, _)| corners.extension[rule(position)].contains(token));
    match rivals[usize::from(winner == 0)][..] {
        [(loser, Way::End(_))]
            if rivals.len() == 2 && extends && corners.after_last_operand.contains(loser) =>
        {
            Remedy::Precedence { expression: corners.right.rank[rule(loser)] }
        }
        _ => Remedy::Greedy,
    }
}
