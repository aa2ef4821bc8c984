//! Finds the states of the parser, and the moves that each may make.

mod choices;
mod frames;

use std::collections::HashMap;

use choices::Group;
use frames::{Callee, Resumption, Scope, ScopeId};

use super::Rules;
use super::contexts::Parent;
use super::machine::{CallId, Candidate, Choice, Item, Machine, Move, ProcedureId, State, StateId, Way};
use crate::automata::{GaveUp, Label};
use crate::grammar::{RuleId, TerminalSet};
use crate::support::{Id, IdVec};

/// How many steps left-corner parsing may add to those that any grammar of this size takes.
const BUDGET: usize = 3_000_000;
/// What a state costs in steps. It keeps the table within the 16 bits of a state's number.
const STEPS_PER_STATE: usize = 48;

pub fn explore(rules: &Rules) -> Result<Machine, GaveUp> {
    let mut explorer = Explorer {
        rules,
        machine: Machine::default(),
        origins: IdVec::new(),
        scopes: IdVec::new(),
        resumptions: IdVec::new(),
        state_ids: HashMap::new(),
        scope_ids: HashMap::new(),
        procedure_ids: HashMap::new(),
        call_ids: HashMap::new(),
        steps: 0,
        budget: BUDGET
            + rules
                .automata
                .positions
                .iter()
                .map(|at| 2 * STEPS_PER_STATE + 8 * at.edges.len())
                .sum::<usize>(),
    };
    for &start in &rules.grammar.starts {
        let procedure = explorer.procedure(Callee::Rule(start), start);
        let goal = explorer.machine.procedures[procedure].roots[0].context;
        explorer.machine.contexts.0[goal].parents.push(Parent::Entry);
        explorer.machine.entries.push(procedure);
    }
    let mut steps_by_rule = IdVec::filled(0, rules.grammar.rules.len());
    let mut next = 0;
    while next < explorer.machine.states.len() {
        let (state, steps_before) = (StateId::new(next), explorer.steps);
        explorer.add_candidates(state);
        steps_by_rule[explorer.origins[state].blame] += explorer.steps - steps_before;
        if explorer.steps > explorer.budget {
            let costliest = steps_by_rule.ids().max_by_key(|&rule| steps_by_rule[rule]);
            return Err(GaveUp(costliest.unwrap_or(rules.grammar.starts[0])));
        }
        next += 1;
    }
    explorer.machine.contexts.find_lookaheads(&rules.sets);
    Ok(Machine { steps: explorer.steps, ..explorer.machine })
}

struct Explorer<'r> {
    rules: &'r Rules<'r>,
    machine: Machine,
    origins: IdVec<StateId, Origin>,
    scopes: IdVec<ScopeId, Scope>,
    resumptions: IdVec<CallId, Resumption>,
    state_ids: HashMap<(ScopeId, Vec<Item>, Option<RuleId>), StateId>,
    scope_ids: HashMap<(ProcedureId, Vec<RuleId>), ScopeId>,
    procedure_ids: HashMap<Callee, ProcedureId>,
    call_ids: HashMap<(ProcedureId, ScopeId, Vec<Item>), CallId>,
    steps: usize,
    budget: usize,
}

/// What the explorer needs to know about a state besides its items.
#[derive(Clone)]
struct Origin {
    scope: ScopeId,
    /// For an entry state that serves some tokens only.
    tokens: Option<TerminalSet>,
    /// The left-recursive rule that has just ended, if `%greedy` insists on extending it.
    corner: Option<RuleId>,
    /// The rule whose conflict this state is part of rewriting.
    blame: RuleId,
}

impl Explorer<'_> {
    fn add_candidates(&mut self, state: StateId) {
        let Origin { scope, tokens, corner, .. } = self.origins[state].clone();
        if !self.is_entry(state) {
            let items = self.machine.states[state].items.clone();
            for mut group in self.groups(&items, None, |_| true) {
                if let Some(corner) = corner
                    && let Some(extending) = self.split_off_greedy(&mut group, corner)
                {
                    self.add_group(state, scope, extending);
                }
                self.add_group(state, scope, group);
            }
            return;
        }
        // Nothing has been consumed yet, so the rules that a token cannot choose between can begin in
        // this very frame. Open the outermost of them until what is left is one symbol.
        let mut pending = vec![(scope, tokens)];
        while let Some((scope, tokens)) = pending.pop_if(|_| self.steps <= self.budget) {
            let (items, opened) = (self.scopes[scope].items.clone(), self.scopes[scope].opened.clone());
            for group in self.groups(&items, tokens.as_ref(), |rule| opened.binary_search(&rule).is_err()) {
                match self.rule_to_open(&group) {
                    Some(rule) => pending.push((self.open(scope, rule, &group), Some(group.tokens))),
                    None => self.add_group(state, scope, group),
                }
            }
        }
    }

    fn add_group(&mut self, state: StateId, scope: ScopeId, group: Group) {
        if group.tokens.is_empty() {
            return;
        }
        let may_return = !self.is_entry(state);
        let has_only_roots = self.machine.states[state].items.iter().all(|item| item.root.is_some());
        let opens_with_guard = self.opens_with_guard(&group);
        let rule_to_open = self.rule_to_open(&group);

        let (mut symbols, mut guards, mut endings) = (Vec::new(), Vec::new(), Vec::new());
        for &choice in &group.choices {
            match self.label(choice) {
                Some(_) if may_return && has_only_roots => symbols.push(choice),
                None if may_return && has_only_roots => endings.push(choice),
                // The callee's guard has to be able to win over these, or to fall back on them.
                _ if opens_with_guard && rule_to_open.is_some() => symbols.push(choice),
                Some(Label::Guard(guard)) => guards.push((guard, choice)),
                Some(_) => symbols.push(choice),
                None => endings.push(choice),
            }
        }
        let mut moves = Vec::new();
        guards.sort_by_key(|&(guard, _)| guard);
        for same_guard in guards.chunk_by(|a, b| a.0 == b.0) {
            let (guard, choices) =
                (same_guard[0].0, same_guard.iter().map(|&(_, choice)| choice).collect::<Vec<_>>());
            moves.push((Move::Guard(guard, self.advance(scope, &choices, Label::Guard(guard))), choices));
        }
        if let Some(&first) = symbols.first() {
            let action = match (rule_to_open, self.label(first)) {
                _ if may_return && symbols.iter().all(|choice| choice.item.root.is_some()) => {
                    self.exit(state)
                }
                (Some(rule), _) => self.hand_down(scope, &symbols, &group.tokens, rule),
                (None, Some(Label::Rule(rule))) => self.call(scope, &symbols, rule),
                (None, Some(label)) => Move::Shift(self.advance(scope, &symbols, label)),
                (None, None) => unreachable!("an ending is among the symbols only when it is handed down"),
            };
            moves.push((action, symbols));
        }
        for ending in endings {
            let action =
                if ending.item.root.is_some() { self.exit(state) } else { self.close(scope, ending) };
            moves.push((action, vec![ending]));
        }
        let candidates = moves.into_iter().map(|(action, choices)| Candidate {
            tokens: group.tokens.clone(),
            action,
            choices,
        });
        self.machine.states[state].candidates.extend(candidates);
    }

    /// Ends a rule that began with the frame, and goes on with whatever begins with that rule.
    fn close(&mut self, scope: ScopeId, choice: Choice) -> Move {
        let Rules { grammar, automata, corners, .. } = self.rules;
        let position = &automata.positions[choice.item.position];
        let is_greedy =
            corners.extension[position.rule].iter().any(|token| grammar.terminals[token].greedy.is_some());
        let items = self.scopes[scope].after(position.rule).to_vec();
        let next = self.state(scope, items, is_greedy.then_some(position.rule));
        let (Way::End(index) | Way::Edge(index)) = choice.way;
        Move::Close(position.endings[index].kind, next)
    }

    fn is_entry(&self, state: StateId) -> bool {
        self.machine.procedures[self.machine.states[state].procedure].entry == state
    }

    fn advance(&mut self, scope: ScopeId, choices: &[Choice], label: Label) -> StateId {
        let items = self.advanced(choices.iter().map(|choice| choice.item), label);
        self.state(scope, items, None)
    }

    fn advanced(&mut self, items: impl ExactSizeIterator<Item = Item>, label: Label) -> Vec<Item> {
        self.steps += items.len();
        let target = |item: Item| self.rules.automata.positions[item.position].target(label);
        items
            .filter(|item| !item.must_end)
            .filter_map(|item| Some(Item { position: target(item)?, ..item }))
            .collect()
    }

    fn state(&mut self, scope: ScopeId, mut items: Vec<Item>, corner: Option<RuleId>) -> StateId {
        items.sort();
        self.steps += items.len();
        *self.state_ids.entry((scope, items, corner)).or_insert_with_key(|(_, items, _)| {
            let Scope { procedure, blame, .. } = self.scopes[scope];
            self.steps += STEPS_PER_STATE;
            self.origins.push(Origin { scope, tokens: None, corner, blame });
            self.machine.states.push(State { procedure, items: items.clone(), candidates: Vec::new() })
        })
    }
}
