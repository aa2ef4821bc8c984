//! Procedures, the rules that begin in their frames, and the calls and returns between them.

use super::{Explorer, Origin};
use crate::automata::{Label, PositionId};
use crate::grammar::{RuleId, TerminalSet};
use crate::parser::contexts::{Context, Parent};
use crate::parser::machine::{
    Arrival, CallId, CallSite, Choice, ExitId, Item, Move, Procedure, ProcedureId, State, StateId, Way,
};
use crate::support::{Id, IdVec, Interner, define_id};

define_id!(ScopeId);

/// A procedure with a set of rules opened as left corners. The first token chooses the scope.
#[derive(Clone)]
pub struct Scope {
    pub procedure: ProcedureId,
    /// In order.
    pub opened: Vec<RuleId>,
    /// The start of each opened rule, and then the roots.
    pub items: Vec<Item>,
    pub blame: RuleId,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Callee {
    Rule(RuleId),
    /// Positions, each with whether it must end, and the tokens that could not choose among them.
    Roots(Vec<(PositionId, bool)>, TerminalSet),
}

/// How a call goes on once its callee has returned.
pub struct Resumption {
    caller: StateId,
    scope: ScopeId,
    items: Vec<Item>,
    /// The rule of a plain call.
    rule: Option<RuleId>,
}

impl Explorer<'_> {
    pub(super) fn procedure(&mut self, callee: Callee, rule: RuleId) -> ProcedureId {
        if let Some(&known) = self.procedure_ids.get(&callee) {
            return known;
        }
        let (positions, tokens) = match callee.clone() {
            Callee::Rule(rule) => (vec![(self.rules.automata.of(rule).goal, false)], None),
            Callee::Roots(positions, tokens) => (positions, Some(tokens)),
        };
        let root = |(index, (position, must_end))| {
            let context = self.machine.contexts.0.push(Context::default());
            Item { root: Some(index), position, context, must_end }
        };
        let roots: Vec<_> = positions.into_iter().enumerate().map(root).collect();
        let entry = StateId::new(self.machine.states.len());
        let (exits, exit_states, callers) = (Interner::default(), IdVec::new(), Vec::new());
        let procedure =
            self.machine.procedures.push(Procedure { rule, roots, entry, exits, exit_states, callers });
        self.procedure_ids.insert(callee, procedure);

        let opened = if tokens.is_none() { self.with_component(Vec::new(), rule) } else { Vec::new() };
        let scope = self.scope(procedure, opened, rule);
        let items = self.scopes[scope].items.clone();
        self.machine.states.push(State { procedure, items, arrival: Arrival::Entry, candidates: Vec::new() });
        self.origins.push(Origin { scope, tokens, corner: None, blame: rule });
        procedure
    }

    /// The scope in which `rule` begins with the frame too.
    pub(super) fn open(&mut self, scope: ScopeId, rule: RuleId) -> ScopeId {
        let Scope { procedure, ref opened, blame, .. } = self.scopes[scope];
        self.scope(procedure, self.with_component(opened.clone(), rule), blame)
    }

    pub(super) fn call(&mut self, caller: StateId, scope: ScopeId, choices: &[Choice], rule: RuleId) -> Move {
        let callee = self.procedure(Callee::Rule(rule), rule);
        let items = choices.iter().map(|choice| choice.item).collect();
        self.call_site(callee, Resumption { caller, scope, items, rule: Some(rule) })
    }

    /// Calls a procedure whose roots are the items that these tokens cannot choose between.
    pub(super) fn hand_down(
        &mut self,
        caller: StateId,
        scope: ScopeId,
        choices: &[Choice],
        tokens: &TerminalSet,
        rule: RuleId,
    ) -> Move {
        let item = |choice: &Choice| Item { must_end: matches!(choice.way, Way::End(_)), ..choice.item };
        let mut items: Vec<_> = choices.iter().map(item).collect();
        items.sort_unstable();
        items.dedup();
        let mut positions: Vec<_> = items.iter().map(|item| (item.position, item.must_end)).collect();
        positions.sort_unstable();
        positions.dedup();
        let procedures_before = self.machine.procedures.len();
        let callee = self.procedure(Callee::Roots(positions, tokens.clone()), rule);
        if self.machine.procedures.len() > procedures_before {
            let (entry, blame) = (self.machine.procedures[callee].entry, self.scopes[scope].blame);
            self.origins[entry].blame = blame;
            self.scopes[self.origins[entry].scope].blame = blame;
        }
        self.call_site(callee, Resumption { caller, scope, items, rule: None })
    }

    /// Gives the roots in a state back to the caller.
    pub(super) fn exit(&mut self, state: StateId) -> Move {
        let State { procedure, ref items, arrival, .. } = self.machine.states[state];
        // From the entry, only those that must end: the others would be handed down again.
        let is_given_back =
            |item: &&Item| item.root.is_some() && (item.must_end || !matches!(arrival, Arrival::Entry));
        let roots = items.iter().filter(is_given_back).copied().collect();
        let procedure = &mut self.machine.procedures[procedure];
        let exit = procedure.exits.intern(roots);
        if exit.index() == procedure.exit_states.len() {
            procedure.exit_states.push(state);
            procedure.callers.clone().into_iter().for_each(|call| self.resume(call, exit));
        }
        Move::Return(exit)
    }

    fn call_site(&mut self, callee: ProcedureId, resumption: Resumption) -> Move {
        let key = (callee, resumption.scope, resumption.items.clone());
        if let Some(&known) = self.call_ids.get(&key) {
            return Move::Call(known);
        }
        let Resumption { caller, rule, .. } = resumption;
        for root in &self.machine.procedures[callee].roots {
            self.steps += resumption.items.len();
            let parent = |&Item { context, position, must_end, .. }: &Item| match rule {
                Some(rule) => {
                    let rest = self.rules.automata.positions[position].target(Label::Rule(rule))?;
                    Some(Parent::Within { context, from: position, rest, caller: Some(caller) })
                }
                None => ((position, must_end) == (root.position, root.must_end))
                    .then_some(Parent::Same { context, caller }),
            };
            self.machine.contexts.0[root.context].parents.extend(resumption.items.iter().filter_map(parent));
        }
        let call = self.machine.calls.push(CallSite { callee, returns: IdVec::new() });
        self.resumptions.push(resumption);
        self.call_ids.insert(key, call);
        self.machine.procedures[callee].callers.push(call);
        self.machine.procedures[callee].exits.ids().for_each(|exit| self.resume(call, exit));
        Move::Call(call)
    }

    /// Adds the state in which a call goes on after its next exit.
    fn resume(&mut self, call: CallId, exit: ExitId) {
        let Resumption { caller, scope, ref items, rule } = self.resumptions[call];
        let callee = &self.machine.procedures[self.machine.calls[call].callee];
        let (items, arrival) = match rule {
            Some(rule) => {
                let label = Label::Rule(rule);
                (self.advanced(items.clone().into_iter(), label), Arrival::Step(caller, label))
            }
            None => {
                let mut advanced = Vec::new();
                for returned in &callee.exits[exit] {
                    let Some(root) = returned.root.map(|index| callee.roots[index]) else { continue };
                    let handed_down = items
                        .iter()
                        .filter(|item| (item.position, item.must_end) == (root.position, root.must_end));
                    // With no edges to rule out, it must be the same item again, or a rule would get two exits.
                    let position = returned.position;
                    let must_end = root.must_end && !self.rules.automata.positions[position].edges.is_empty();
                    advanced.extend(handed_down.map(|&item| Item { position, must_end, ..item }));
                    self.steps += items.len();
                }
                (advanced, Arrival::Return { caller, callee: callee.exit_states[exit] })
            }
        };
        let state = self.state(scope, items, arrival, None);
        self.machine.calls[call].returns.push(state);
    }

    fn scope(&mut self, procedure: ProcedureId, opened: Vec<RuleId>, blame: RuleId) -> ScopeId {
        self.steps += opened.len();
        if let Some(&known) = self.scope_ids.get(&(procedure, opened.clone())) {
            return known;
        }
        let (automata, contexts) = (self.rules.automata, &mut self.machine.contexts.0);
        let start = |&rule: &RuleId| {
            let context = contexts.push(Context::default());
            Item { root: None, position: automata.of(rule).start, context, must_end: false }
        };
        let mut items: Vec<_> = opened.iter().map(start).collect();
        items.extend(&self.machine.procedures[procedure].roots);
        for &Item { context, position: from, .. } in items.iter().filter(|item| !item.must_end) {
            for (corner, rest) in automata.positions[from].calls() {
                self.steps += 1;
                if let Ok(index) = opened.binary_search(&corner) {
                    contexts[items[index].context].parents.push(Parent::Within {
                        context,
                        from,
                        rest,
                        caller: None,
                    });
                }
            }
        }
        let scope = self.scopes.push(Scope { procedure, opened: opened.clone(), items, blame });
        self.scope_ids.insert((procedure, opened), scope);
        scope
    }

    /// Rules that are left-recursive through each other are opened together.
    fn with_component(&self, mut opened: Vec<RuleId>, rule: RuleId) -> Vec<RuleId> {
        let left = &self.rules.corners.left;
        opened.extend(&left.members[left.rank[rule]]);
        opened.sort_unstable();
        opened
    }
}
