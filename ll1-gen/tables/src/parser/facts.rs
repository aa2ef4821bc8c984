//! A grammar with all that the construction needs to know about it.

use std::cell::Cell;

use ll1_grammar::grammar::{Grammar, LevelId, RuleId, TerminalId, TerminalSet};

use super::machine::{Candidate, Choice, Item, Way};
use crate::automata::{Automata, Corners, Ending, Label, Sets};

/// How many steps it may take to see which of two moves continues a rule.
const GREEDY_BUDGET: usize = 5_000_000;

pub struct Facts<'g> {
    pub grammar: &'g Grammar,
    pub automata: &'g Automata,
    pub sets: Sets,
    pub corners: Corners,
    /// What is left of the [`GREEDY_BUDGET`].
    pub budget: Cell<usize>,
}

impl<'g> Facts<'g> {
    pub fn new(grammar: &'g Grammar, automata: &'g Automata) -> Self {
        let sets = Sets::new(grammar, automata);
        let corners = Corners::new(automata, &sets);
        Self { grammar, automata, sets, corners, budget: Cell::new(GREEDY_BUDGET) }
    }

    pub fn spend(&self, steps: usize) {
        self.budget.set(self.budget.get().saturating_sub(steps));
    }

    /// Adds the ways on from an item: its edges, and then its endings.
    pub fn add_choices(&self, item: Item, choices: &mut Vec<Choice>) {
        let position = &self.automata.positions[item.position];
        let edges = if item.must_end { 0 } else { position.edges.len() };
        for index in 0..edges {
            choices.push(Choice { item, way: Way::Edge(index) });
        }
        for index in 0..position.endings.len() {
            choices.push(Choice { item, way: Way::End(index) });
        }
    }

    /// `None` for an ending.
    pub fn label(&self, choice: Choice) -> Option<Label> {
        match choice.way {
            Way::Edge(index) => Some(self.automata.positions[choice.item.position].edges[index].label),
            Way::End(_) => None,
        }
    }

    /// The precedence of an ending, if it is an operator's or has a `%prec`.
    pub fn level(&self, rule: RuleId, ending: &Ending) -> Option<LevelId> {
        ending.level.filter(|_| self.has_prec(rule, ending) || self.corners.has_operators(rule))
    }

    pub fn has_prec(&self, rule: RuleId, ending: &Ending) -> bool {
        ending
            .alternative
            .is_some_and(|index| self.grammar.rules[rule].alternatives[index].precedence.is_some())
    }

    /// The PREDICT set of a choice, if `follow` can come after its rule.
    pub fn predict(&self, choice: Choice, follow: &TerminalSet) -> TerminalSet {
        match choice.way {
            Way::Edge(index) => {
                let edge = &self.automata.positions[choice.item.position].edges[index];
                self.sets.predict(self.automata, edge, follow)
            }
            Way::End(_) => follow.clone(),
        }
    }

    /// Whether a candidate can consume the token before any rule in progress ends.
    pub fn consumes(&self, candidate: &Candidate, token: TerminalId) -> bool {
        let consumed = candidate.consumed.get_or_init(|| {
            let mut tokens = TerminalSet::new();
            for &choice in &candidate.choices {
                tokens.insert_all(&self.predict(choice, &TerminalSet::new()));
            }
            tokens
        });
        consumed.contains(token)
    }
}
