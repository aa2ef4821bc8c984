//! What precedence means: as yacc settles a shift/reduce conflict, an ending's level is compared with the token's.

use std::cmp::Ordering;
use std::collections::HashSet;

use ll1_grammar::grammar::{Associativity, LevelId, TerminalId};
use ll1_grammar::support::IdSet;

use super::Facts;
use super::machine::{Candidate, Choice, Machine, StateId, Way};

/// What has been compared.
#[derive(Default)]
pub struct Compared {
    pub levels: IdSet<LevelId>,
    /// The numbers of alternatives.
    pub alternatives: HashSet<usize>,
}

/// Drops the rivals that lose, which under `%nonassoc` may be all.
pub fn apply(facts: &Facts, rivals: &mut Vec<&Candidate>, token: TerminalId, compared: &mut Compared) {
    let Facts { grammar, automata, .. } = facts;
    let Some((token_level, _)) = grammar.terminals[token].precedence else { return };
    if !rivals.iter().any(|rival| facts.consumes(rival, token)) {
        return;
    }
    let mut may_consume = true;
    rivals.retain(|rival| {
        let [Choice { item, way: Way::End(index) }] = rival.choices[..] else { return true };
        let position = &automata.positions[item.position];
        let ending = &position.endings[index];
        let Some(level) = facts.level(position.rule, ending) else { return true };
        compared.levels.insert(level);
        compared.levels.insert(token_level);
        let alternatives = &grammar.rules[position.rule].alternatives;
        if let Some(index) = ending.alternative {
            compared.alternatives.insert(alternatives[index].number);
        }
        let (ends, consumes) = match (level.cmp(&token_level), grammar.levels[level].associativity) {
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => (true, false),
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => (false, true),
            (Ordering::Equal, Associativity::None) => (false, false),
        };
        may_consume &= consumes;
        ends
    });
    if !may_consume {
        rivals.retain(|rival| !facts.consumes(rival, token));
    }
}

/// Whether a guard in a state says if the next tokens are an operator, which has the rule before it as its left operand.
///
/// It stands just after that operand, or at the start of a rule that does, and to which the operand's end was handed down.
pub fn guards_operator(facts: &Facts, machine: &Machine, state: StateId, guard: &Candidate) -> bool {
    let follows_operand = |position| facts.corners.after_first_operand.contains(position);
    let mut going_on =
        machine.states[state].items.iter().filter(|item| item.root.is_some() && !item.must_end);
    guard.choices.iter().all(|choice| follows_operand(choice.item.position))
        || (machine.is_entry(state) && going_on.all(|root| follows_operand(root.position)))
}
