//! Sorts the tokens by the choices that they predict, and sees whether one token is enough.

use ll1_grammar::grammar::{RuleId, TerminalSet};
use ll1_grammar::support::partition;

use super::frames::ScopeId;
use super::{Explorer, Strategy};
use crate::automata::{Label, PositionId};
use crate::parser::Facts;
use crate::parser::machine::{Choice, Item, StateId, Way};

/// Tokens that all predict the same choices, as far as FOLLOW can tell.
pub struct Group {
    pub tokens: TerminalSet,
    pub choices: Vec<Choice>,
}

impl Group {
    pub fn edges_and_endings(&self) -> (Vec<Choice>, Vec<Choice>) {
        self.choices.iter().partition(|choice| matches!(choice.way, Way::Edge(_)))
    }

    fn with(&self, choices: &[Choice]) -> Self {
        Self { tokens: self.tokens.clone(), choices: choices.to_vec() }
    }
}

pub fn items_of(choices: &[Choice]) -> Vec<Item> {
    choices.iter().map(|choice| choice.item).collect()
}

impl Explorer<'_> {
    pub(super) fn groups_once_begun(&mut self, state: StateId) -> Vec<Group> {
        let choices = self.choices_of(&self.machine.states[state].items);
        self.groups(choices, None)
    }

    /// An edge with an opened rule is no choice here, since the rule's own start stands for it. Nor is the ending of a
    /// root, which the caller sees to, unless that ending is what it has handed down.
    pub(super) fn groups_at_entry(&mut self, scope: ScopeId, tokens: Option<&TerminalSet>) -> Vec<Group> {
        let scope = &self.scopes[scope];
        let is_made_here = |choice: &Choice| match self.facts.label(*choice) {
            Some(Label::Rule(rule)) => scope.opened.binary_search(&rule).is_err(),
            Some(Label::Terminal(_) | Label::Guard(_)) => true,
            None => choice.item.root.is_none() || choice.item.must_end,
        };
        let mut choices = self.choices_of(&scope.items);
        choices.retain(is_made_here);
        self.groups(choices, tokens)
    }

    /// Divides some choices of a group into the *bundles* that go on together.
    pub(super) fn bundles(&self, group: &Group, choices: &[Choice]) -> Vec<Group> {
        if choices.is_empty() {
            return Vec::new();
        }
        if self.strategy == Strategy::PutOff || self.opens_with_guard(group) {
            return vec![group.with(choices)];
        }
        let mut choices = choices.to_vec();
        choices.sort_by_cached_key(|&choice| self.facts.label(choice).map_or((0, 0), Label::key));
        let alike = choices.chunk_by(|&one, &next| self.facts.label(one) == self.facts.label(next));
        alike.map(|choices| group.with(choices)).collect()
    }

    /// The outermost rule of a group that cannot simply call or shift one symbol.
    pub(super) fn rule_to_open(&self, group: &Group) -> Option<RuleId> {
        let rules = group.choices.iter().filter_map(|&choice| self.facts.label(choice)?.rule());
        let outermost = rules.max_by_key(|&rule| self.facts.corners.left.rank[rule])?;
        let competes = |choice: &Choice| match self.facts.label(*choice) {
            Some(Label::Rule(rule)) => rule != outermost || self.competes_with_extension(choice.item, rule),
            Some(Label::Terminal(_)) => true,
            Some(Label::Guard(_)) | None => self.opens_with_guard(group),
        };
        group.choices.iter().any(competes).then_some(outermost)
    }

    pub(super) fn opens_with_guard(&self, group: &Group) -> bool {
        let Facts { automata, sets, .. } = self.facts;
        group.choices.iter().any(|&choice| {
            matches!(self.facts.label(choice), Some(Label::Rule(rule))
                if sets.guarded[automata.of(rule).start].intersects(&group.tokens))
        })
    }

    /// Takes out the `%greedy` tokens that extend `corner`, without the edges that would follow it instead.
    pub(super) fn split_off_greedy(&mut self, group: &mut Group, corner: RuleId) -> Option<Group> {
        let Facts { grammar, automata, corners, .. } = self.facts;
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

    fn choices_of(&self, items: &[Item]) -> Vec<Choice> {
        let mut choices = Vec::new();
        for &item in items {
            self.facts.add_choices(item, &mut choices);
        }
        choices
    }

    /// Sorts `tokens`, or else all tokens, by which of the choices they predict.
    fn groups(&mut self, choices: Vec<Choice>, tokens: Option<&TerminalSet>) -> Vec<Group> {
        let Facts { automata, sets, .. } = self.facts;
        let predict = |&choice: &Choice| {
            let predicted =
                self.facts.predict(choice, &sets.follow[automata.positions[choice.item.position].rule]);
            tokens.map(|tokens| predicted.intersection(tokens)).unwrap_or(predicted)
        };
        let parts = partition(&choices.iter().map(predict).collect::<Vec<_>>());
        self.steps += choices.len();
        let mut groups = Vec::new();
        for (tokens, members) in parts {
            self.steps += members.len();
            groups.push(Group { tokens, choices: members.iter().map(|&index| choices[index]).collect() });
        }
        groups
    }

    /// Whether a left-recursive callee needs to know its caller to tell when to stop: because the caller goes on with a
    /// token that also extends it, or next ends something that has a precedence.
    fn competes_with_extension(&self, caller: Item, callee: RuleId) -> bool {
        let Facts { grammar, automata, sets, corners, .. } = self.facts;
        let extension = &corners.extension[callee];
        let rest = automata.positions[caller.position].target(Label::Rule(callee));
        let Some(rest) = rest.filter(|_| !extension.is_empty()) else { return false };
        let position = &automata.positions[rest];
        let has_level =
            position.endings.iter().any(|ending| self.facts.level(position.rule, ending).is_some());
        let has_marker = self.begins_with_marker(rest);
        extension.iter().any(|token| {
            let terminal = &grammar.terminals[token];
            let yields = has_level || (has_marker && terminal.greedy.is_none());
            (terminal.greedy.is_none() && sets.first[rest].contains(token))
                || (yields && terminal.precedence.is_some() && sets.follow[position.rule].contains(token))
        })
    }

    /// Whether the first thing to end after a position can be an empty alternative with a `%prec`.
    fn begins_with_marker(&self, position: PositionId) -> bool {
        let Facts { automata, sets, .. } = self.facts;
        let (mut pending, mut seen) = (vec![position], Vec::new());
        while let Some(position) = pending.pop() {
            for (rule, _) in automata.positions[position].calls() {
                let start = automata.of(rule).start;
                if sets.nullable[start] && !seen.contains(&rule) {
                    if automata.positions[start]
                        .endings
                        .iter()
                        .any(|ending| self.facts.has_prec(rule, ending))
                    {
                        return true;
                    }
                    seen.push(rule);
                    pending.push(start);
                }
            }
        }
        false
    }
}
