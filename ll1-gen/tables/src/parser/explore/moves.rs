//! Turns a group of choices into candidates. Those that come of one group are rivals, for `settle` to choose among.

use ll1_grammar::grammar::RuleId;
use ll1_grammar::support::Id;
use ll1_rt::tables::Rank;

use super::Explorer;
use super::choices::{Group, items_of};
use super::frames::ScopeId;
use crate::automata::{GuardId, Label};
use crate::parser::Facts;
use crate::parser::machine::{Candidate, Choice, Move, StateId, Way};

/// The choices of a group, by what they do next.
#[derive(Default)]
struct Sorted {
    guards: Vec<(GuardId, Choice)>,
    /// Edges with a terminal or a rule.
    symbols: Vec<Choice>,
    endings: Vec<Choice>,
}

type Moves = Vec<(Move, Vec<Choice>)>;

impl Explorer<'_> {
    pub(super) fn add_group(&mut self, state: StateId, scope: ScopeId, group: Group) {
        if group.tokens.is_empty() {
            return;
        }
        let moves =
            if self.are_given_back(state, self.machine.states[state].items.iter().map(|item| item.root)) {
                self.leave_to_caller(state, &group)
            } else if self.opens_with_guard(&group) && self.rule_to_open(&group).is_some() {
                // The callee's guard has to be able to win over all the others, or to fall back on them.
                vec![(self.move_together(state, scope, &group), group.choices.clone())]
            } else {
                self.rival_moves(state, scope, &group)
            };
        for (action, choices) in moves {
            self.machine.states[state].candidates.push(Candidate::new(group.tokens.clone(), action, choices));
        }
    }

    /// Whether these are all roots, in a frame that has done what it was called for.
    fn are_given_back(&self, state: StateId, mut roots: impl Iterator<Item = Option<usize>>) -> bool {
        !self.machine.is_entry(state) && roots.all(|root| root.is_some())
    }

    /// Only roots are left, so every choice is the caller's to make. Each ending still has a candidate of its own,
    /// since its tokens depend on its context.
    fn leave_to_caller(&mut self, state: StateId, group: &Group) -> Moves {
        let exit = self.exit(state);
        let (edges, endings) = group.edges_and_endings();
        let mut moves = if edges.is_empty() { Vec::new() } else { vec![(exit, edges)] };
        for ending in endings {
            moves.push((exit, vec![ending]));
        }
        moves
    }

    /// One move for each guard, one for the symbols, and one for each ending.
    fn rival_moves(&mut self, state: StateId, scope: ScopeId, group: &Group) -> Moves {
        let Sorted { guards, symbols, endings } = self.sorted(group);
        let mut moves = Vec::new();
        for same_guard in guards.chunk_by(|one, next| one.0 == next.0) {
            let guard = same_guard[0].0;
            let choices: Vec<_> = same_guard.iter().map(|&(_, choice)| choice).collect();
            moves.push((Move::Guard(guard, self.advance(scope, &choices, Label::Guard(guard))), choices));
        }
        for bundle in self.bundles(group, &symbols) {
            moves.push((self.move_together(state, scope, &bundle), bundle.choices));
        }
        for ending in endings {
            let action =
                if ending.item.root.is_some() { self.exit(state) } else { self.close(scope, ending) };
            moves.push((action, vec![ending]));
        }
        moves
    }

    /// The move that goes on with all the choices of a bundle at once.
    fn move_together(&mut self, state: StateId, scope: ScopeId, bundle: &Group) -> Move {
        if self.are_given_back(state, bundle.choices.iter().map(|choice| choice.item.root)) {
            self.exit(state)
        } else if let Some(rule) = self.rule_to_open(bundle) {
            self.hand_down(scope, bundle, rule)
        } else if let Some(call) = self.call_rest(scope, bundle) {
            call
        } else {
            self.pass_symbol(scope, &bundle.choices)
        }
    }

    /// The choices all have the same terminal or rule next.
    pub(super) fn pass_symbol(&mut self, scope: ScopeId, choices: &[Choice]) -> Move {
        match self.facts.label(choices[0]).expect("an ending goes with symbols only when it is handed down") {
            Label::Rule(rule) => self.call(scope, choices, rule),
            terminal => Move::Shift(self.advance(scope, choices, terminal)),
        }
    }

    /// Ends a rule that began with the frame.
    fn close(&mut self, scope: ScopeId, choice: Choice) -> Move {
        let position = &self.facts.automata.positions[choice.item.position];
        let (Way::End(index) | Way::Edge(index)) = choice.way;
        let (ending, rule) = (position.endings[index], &self.facts.grammar.rules[position.rule]);
        let number = ending.alternative.map_or(0, |index| rule.alternatives[index].number);
        let rank = Rank(u16::try_from(number).unwrap_or(u16::MAX));
        Move::Close(ending.kind, self.state_after(scope, position.rule), rank)
    }

    /// Where a frame goes on once an opened rule has ended: with whatever begins with that rule.
    pub(super) fn state_after(&mut self, scope: ScopeId, rule: RuleId) -> StateId {
        let Facts { grammar, corners, .. } = self.facts;
        let is_greedy = corners.extension[rule].iter().any(|token| grammar.terminals[token].greedy.is_some());
        self.state(scope, self.scopes[scope].after(rule).to_vec(), is_greedy.then_some(rule))
    }

    fn advance(&mut self, scope: ScopeId, choices: &[Choice], label: Label) -> StateId {
        let items = self.advanced(items_of(choices), label);
        self.state(scope, items, None)
    }

    fn sorted(&self, group: &Group) -> Sorted {
        let mut sorted = Sorted::default();
        for &choice in &group.choices {
            match self.facts.label(choice) {
                Some(Label::Guard(guard)) => sorted.guards.push((guard, choice)),
                Some(Label::Terminal(_) | Label::Rule(_)) => sorted.symbols.push(choice),
                None => sorted.endings.push(choice),
            }
        }
        sorted.guards.sort_by_cached_key(|&(guard, _)| guard.index());
        sorted
    }
}
