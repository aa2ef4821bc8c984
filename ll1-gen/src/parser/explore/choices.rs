//! Sorts the tokens by the choices that they predict, and sees whether one token is enough.

use super::Explorer;
use crate::automata::{Label, PositionId};
use crate::grammar::{RuleId, TerminalSet};
use crate::parser::Rules;
use crate::parser::machine::{Choice, Item, Way};
use crate::support::partition;

/// Tokens that all predict the same choices, as far as FOLLOW can tell.
pub struct Group {
    pub tokens: TerminalSet,
    pub choices: Vec<Choice>,
}

impl Explorer<'_> {
    pub(super) fn groups(
        &mut self,
        items: &[Item],
        within: Option<&TerminalSet>,
        may_call: impl Fn(RuleId) -> bool,
    ) -> Vec<Group> {
        let Rules { automata, sets, .. } = self.rules;
        let (mut choices, mut predicted) = (Vec::new(), Vec::new());
        let mut add = |choice, tokens: TerminalSet| {
            choices.push(choice);
            predicted.push(within.map(|within| tokens.intersection(within)).unwrap_or(tokens));
        };
        for &item in items {
            let position = &automata.positions[item.position];
            let follow = &sets.follow[position.rule];
            for (index, edge) in position.edges.iter().enumerate().filter(|_| !item.must_end) {
                if !matches!(edge.label, Label::Rule(rule) if !may_call(rule)) {
                    add(Choice { item, way: Way::Edge(index) }, sets.predict(automata, edge, follow));
                }
            }
            // A caller that hands down a root sees to its endings, unless it hands those down too.
            if item.must_end || item.root.is_none() || within.is_none() {
                for index in 0..position.endings.len() {
                    add(Choice { item, way: Way::End(index) }, follow.clone());
                }
            }
        }
        let parts = partition(&predicted);
        self.steps += choices.len() + parts.iter().map(|(_, members)| members.len()).sum::<usize>();
        let group = |(tokens, members): (_, Vec<usize>)| Group {
            tokens,
            choices: members.into_iter().map(|index| choices[index]).collect(),
        };
        parts.into_iter().map(group).collect()
    }

    /// The outermost rule of a group that cannot simply call or shift one symbol.
    pub(super) fn rule_to_open(&self, group: &Group) -> Option<RuleId> {
        let rules = group.choices.iter().filter_map(|&choice| self.label(choice)?.rule());
        let outermost = rules.max_by_key(|&rule| self.rules.corners.left.rank[rule])?;
        let competes = |choice: &Choice| match self.label(*choice) {
            Some(Label::Rule(rule)) => rule != outermost || self.competes_with_extension(choice.item, rule),
            Some(Label::Terminal(_)) => true,
            Some(Label::Guard(_)) | None => self.opens_with_guard(group),
        };
        group.choices.iter().any(competes).then_some(outermost)
    }

    pub(super) fn opens_with_guard(&self, group: &Group) -> bool {
        let Rules { automata, sets, .. } = self.rules;
        group.choices.iter().any(|&choice| {
            matches!(self.label(choice), Some(Label::Rule(rule))
                if sets.guarded[automata.of(rule).start].intersects(&group.tokens))
        })
    }

    /// Takes out the `%greedy` tokens that extend `corner`, without the edges that would follow it instead.
    pub(super) fn split_off_greedy(&mut self, group: &mut Group, corner: RuleId) -> Option<Group> {
        let Rules { grammar, automata, corners, .. } = self.rules;
        let extends = |Item { root, position, .. }: Item| {
            root.is_none()
                && corners.left.rank[automata.positions[position].rule] == corners.left.rank[corner]
        };
        let mut choices = group.choices.clone();
        choices.retain(|choice| matches!(choice.way, Way::End(_)) || extends(choice.item));
        if choices.len() == group.choices.len() {
            return None;
        }
        let extending = group.tokens.intersection(&corners.extension[corner]);
        let tokens = extending.iter().filter(|&token| grammar.terminals[token].greedy.is_some()).collect();
        group.tokens = group.tokens.difference(&tokens);
        self.machine.greedy_extensions.insert_all(&tokens);
        Some(Group { tokens, choices })
    }

    pub(super) fn label(&self, choice: Choice) -> Option<Label> {
        match choice.way {
            Way::Edge(index) => Some(self.rules.automata.positions[choice.item.position].edges[index].label),
            Way::End(_) => None,
        }
    }

    /// Whether a left-recursive callee needs to know its caller to tell when to stop: because the
    /// caller goes on with a token that also extends it, or ends there and has a precedence.
    fn competes_with_extension(&self, caller: Item, callee: RuleId) -> bool {
        let Rules { grammar, automata, sets, corners, .. } = self.rules;
        let is_contested = |rest: PositionId| {
            let position = &automata.positions[rest];
            let has_level =
                position.endings.iter().any(|ending| self.rules.level(position.rule, ending).is_some());
            corners.extension[callee].iter().any(|token| {
                let terminal = &grammar.terminals[token];
                (terminal.greedy.is_none() && sets.first[rest].contains(token))
                    || (has_level
                        && terminal.precedence.is_some()
                        && sets.follow[position.rule].contains(token))
            })
        };
        automata.positions[caller.position].target(Label::Rule(callee)).is_some_and(is_contested)
    }
}
