//! Procedures, the rules that begin in their frames, and the calls and returns between them.

use ll1_grammar::grammar::{RuleId, TerminalSet};
use ll1_grammar::support::{Id, IdSet, IdVec, Interner, define_id};
use ll1_rt::tables::Begins;

use super::choices::{Group, items_of};
use super::{Explorer, Origin, Stage};
use crate::automata::{Label, PositionId};
use crate::parser::Facts;
use crate::parser::contexts::{Context, Parent};
use crate::parser::machine::{
    CallId, CallSite, Choice, ExitId, Item, Move, Procedure, ProcedureId, State, StateId, Way,
};

define_id!(ScopeId);

const STEPS_PER_OPENED_RULE: usize = 8;

/// A procedure with a set of rules opened as left corners. The first token chooses the scope.
pub struct Scope {
    pub procedure: ProcedureId,
    /// In order.
    pub opened: Vec<RuleId>,
    /// The start of each opened rule, and then the roots.
    pub items: Vec<Item>,
    /// For each opened rule, the items that begin with it, advanced over it.
    advanced: Vec<Vec<Item>>,
    pub blame: RuleId,
}

impl Scope {
    /// The items that go on once an opened rule has ended.
    pub fn after(&self, rule: RuleId) -> &[Item] {
        &self.advanced[self.opened.partition_point(|&other| other < rule)]
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Callee {
    Rule(RuleId),
    /// Positions, each with whether it must end, and the tokens that could not choose among them.
    Roots(Vec<(PositionId, bool)>, TerminalSet),
    /// A rule from this position on; see [`rests`](super::rests).
    Rest(PositionId),
    /// A left-recursive rule until it first ends.
    Head(RuleId),
}

/// How a call goes on once its callee has returned.
pub struct Resumption {
    pub scope: ScopeId,
    pub items: Vec<Item>,
    pub resumes: Resumes,
}

#[derive(Clone, Copy)]
pub enum Resumes {
    /// The items move over this rule.
    AfterRule(RuleId),
    /// The items were handed down, and those that come back have moved as far as they did in the callee.
    WithRoots,
    /// The one item has ended this rule.
    AfterRest(RuleId),
}

impl Explorer<'_> {
    pub(super) fn procedure(&mut self, callee: Callee, rule: RuleId) -> ProcedureId {
        if let Some(&known) = self.procedure_ids.get(&callee) {
            return known;
        }
        let goal = self.facts.automata.of(rule).goal;
        let goal_end = self.facts.automata.positions[goal].edges[0].target;
        let (positions, stage, begins) = match callee.clone() {
            Callee::Rule(_) => (vec![(goal, false)], Stage::Entry(None), Begins::Here),
            Callee::Roots(positions, tokens) => (positions, Stage::Entry(Some(tokens)), Begins::Here),
            Callee::Head(_) => (vec![(goal, false)], Stage::Entry(None), Begins::WithCaller),
            Callee::Rest(_) => (vec![(goal_end, false)], Stage::RestEntry, Begins::WithCaller),
        };
        let mut roots = Vec::new();
        for &(position, must_end) in &positions {
            let context = self.machine.contexts.0.push(Context::default());
            roots.push(Item { root: Some(roots.len()), position, context, must_end });
        }
        let (entry, first_root) = (StateId::new(self.machine.states.len()), roots[0]);
        let (exits, callers) = (Interner::default(), Vec::new());
        let procedure =
            self.machine.procedures.push(Procedure { rule, roots, entry, exits, callers, begins });

        let scope = match callee {
            Callee::Rule(_) | Callee::Head(_) => self.scope(procedure, self.component(rule).to_vec(), rule),
            Callee::Roots(..) => self.scope(procedure, Vec::new(), rule),
            // The rule is open already, and nothing but the end of the procedure comes after it.
            Callee::Rest(position) => {
                let (items, advanced) =
                    (vec![Item { root: None, position, ..first_root }], vec![vec![first_root]]);
                self.scopes.push(Scope { procedure, opened: vec![rule], items, advanced, blame: rule })
            }
        };
        self.procedure_ids.insert(callee, procedure);
        let items = self.scopes[scope].items.clone();
        self.machine.states.push(State { procedure, items, candidates: Vec::new() });
        self.origins.push(Origin { scope, stage, blame: rule });
        procedure
    }

    /// The scope in which `rule` begins with the frame too. If a token is among its rivals, so does every
    /// rule that this token predicts: opening those one by one would take quadratic time.
    pub(super) fn open(&mut self, scope: ScopeId, rule: RuleId, group: &Group) -> ScopeId {
        let Facts { automata, sets, .. } = self.facts;
        let Scope { procedure, ref opened, blame, .. } = self.scopes[scope];
        let mut opened = IdSet::from_iter(opened.iter().copied());
        let mut pending = self.component(rule).to_vec();
        let labels = || group.choices.iter().filter_map(|&choice| self.facts.label(choice));
        let rivals_token = labels().any(|label| matches!(label, Label::Terminal(_)));
        if rivals_token {
            for rule in labels().filter_map(Label::rule) {
                pending.extend(self.component(rule));
            }
        }
        while let Some(rule) = pending.pop() {
            if opened.insert(rule) && rivals_token {
                for edge in &automata.positions[automata.of(rule).start].edges {
                    if let Label::Rule(corner) = edge.label
                        && !opened.contains(corner)
                        && self.facts.corners.left.rank[corner] != self.facts.corners.left.rank[rule]
                        && sets.predict(automata, edge, &sets.follow[rule]).intersects(&group.tokens)
                    {
                        pending.extend(self.component(corner));
                    }
                }
            }
        }
        self.scope(procedure, opened.iter().collect(), blame)
    }

    pub(super) fn call(&mut self, scope: ScopeId, choices: &[Choice], rule: RuleId) -> Move {
        let callee = self.procedure(Callee::Rule(rule), rule);
        let items = items_of(choices);
        self.call_site(callee, Resumption { scope, items, resumes: Resumes::AfterRule(rule) })
    }

    /// Calls a procedure whose roots are the items that these tokens cannot choose between.
    pub(super) fn hand_down(&mut self, scope: ScopeId, bundle: &Group, rule: RuleId) -> Move {
        let Group { tokens, choices } = bundle;
        let item = |choice: &Choice| Item { must_end: matches!(choice.way, Way::End(_)), ..choice.item };
        let mut items: Vec<_> = choices.iter().map(item).collect();
        items.sort_unstable();
        items.dedup();
        let mut positions: Vec<_> = items.iter().map(|item| (item.position, item.must_end)).collect();
        positions.sort_by_cached_key(|&(position, must_end)| (position.index(), usize::from(must_end)));
        positions.dedup();
        let procedures_before = self.machine.procedures.len();
        let callee = self.procedure(Callee::Roots(positions, tokens.clone()), rule);
        if self.machine.procedures.len() > procedures_before {
            let (entry, blame) = (self.machine.procedures[callee].entry, self.scopes[scope].blame);
            self.origins[entry].blame = blame;
            self.scopes[self.origins[entry].scope].blame = blame;
        }
        self.call_site(callee, Resumption { scope, items, resumes: Resumes::WithRoots })
    }

    /// Gives the roots in a state back to the caller.
    pub(super) fn exit(&mut self, state: StateId) -> Move {
        let State { procedure, ref items, .. } = self.machine.states[state];
        // From the entry, only those that must end: the others would be handed down again.
        let is_given_back =
            |item: &&Item| item.root.is_some() && (item.must_end || !self.machine.is_entry(state));
        let roots: Vec<_> = items.iter().filter(is_given_back).copied().collect();
        let procedure = &mut self.machine.procedures[procedure];
        let known = procedure.exits.len();
        let exit = procedure.exits.intern(roots);
        if exit.index() == known {
            for call in procedure.callers.clone() {
                self.resume(call, exit);
            }
        }
        Move::Return(exit)
    }

    pub(super) fn call_site(&mut self, callee: ProcedureId, resumption: Resumption) -> Move {
        let key = (callee, resumption.scope, resumption.items.clone());
        if let Some(&known) = self.call_ids.get(&key) {
            return Move::Call(known);
        }
        for root in &self.machine.procedures[callee].roots {
            self.steps += resumption.items.len();
            let parent = |&Item { context, position, must_end, .. }: &Item| match resumption.resumes {
                Resumes::AfterRule(rule) => {
                    let rest = self.facts.automata.positions[position].target(Label::Rule(rule))?;
                    Some(Parent::Caller { context, rest })
                }
                Resumes::WithRoots if (position, must_end) != (root.position, root.must_end) => None,
                Resumes::WithRoots | Resumes::AfterRest(_) => Some(Parent::Same(context)),
            };
            self.machine.contexts.0[root.context].parents.extend(resumption.items.iter().filter_map(parent));
        }
        let call = self.machine.calls.push(CallSite { callee, returns: IdVec::new() });
        self.resumptions.push(resumption);
        self.call_ids.insert(key, call);
        self.machine.procedures[callee].callers.push(call);
        for exit in self.machine.procedures[callee].exits.ids() {
            self.resume(call, exit);
        }
        Move::Call(call)
    }

    /// Adds the state in which a call goes on after its next exit.
    fn resume(&mut self, call: CallId, exit: ExitId) {
        let Resumption { scope, ref items, resumes } = self.resumptions[call];
        let state = match resumes {
            Resumes::AfterRule(rule) => {
                let items = self.advanced(items.clone(), Label::Rule(rule));
                self.state(scope, items, None)
            }
            Resumes::WithRoots => {
                let items = self.given_back(call, exit);
                self.state(scope, items, None)
            }
            Resumes::AfterRest(rule) => self.state_after(scope, rule),
        };
        self.machine.calls[call].returns.push(state);
    }

    /// The caller's items for the roots that an exit gives back.
    fn given_back(&mut self, call: CallId, exit: ExitId) -> Vec<Item> {
        let callee = &self.machine.procedures[self.machine.calls[call].callee];
        let (items, mut advanced) = (&self.resumptions[call].items, Vec::new());
        for returned in &callee.exits[exit] {
            let Some(root) = returned.root.map(|index| callee.roots[index]) else { continue };
            let handed_down =
                items.iter().filter(|item| (item.position, item.must_end) == (root.position, root.must_end));
            // Without edges the flag changes nothing, and would only make two items, and so two exits, of one.
            let position = returned.position;
            let must_end = root.must_end && !self.facts.automata.positions[position].edges.is_empty();
            for &item in handed_down {
                advanced.push(Item { position, must_end, ..item });
            }
            self.steps += items.len();
        }
        advanced
    }

    fn scope(&mut self, procedure: ProcedureId, opened: Vec<RuleId>, blame: RuleId) -> ScopeId {
        self.steps += STEPS_PER_OPENED_RULE * opened.len();
        if let Some(&known) = self.scope_ids.get(&(procedure, opened.clone())) {
            return known;
        }
        let (automata, contexts) = (self.facts.automata, &mut self.machine.contexts.0);
        let start = |&rule: &RuleId| {
            let context = contexts.push(Context::default());
            Item { root: None, position: automata.of(rule).start, context, must_end: false }
        };
        let mut items: Vec<_> = opened.iter().map(start).collect();
        items.extend(&self.machine.procedures[procedure].roots);
        let mut advanced = vec![Vec::new(); opened.len()];
        // The only procedure that both opens rules and begins with its caller is a head, which does not extend its rule.
        let Procedure { rule, begins, .. } = self.machine.procedures[procedure];
        let is_left_out =
            |item: Item, corner| begins == Begins::WithCaller && item.root.is_none() && corner == rule;
        for &item in items.iter().filter(|item| !item.must_end) {
            for (corner, rest) in automata.positions[item.position].calls() {
                self.steps += 1;
                if let Ok(index) = opened.binary_search(&corner)
                    && !is_left_out(item, corner)
                {
                    contexts[items[index].context]
                        .parents
                        .push(Parent::Corner { context: item.context, rest });
                    advanced[index].push(Item { position: rest, ..item });
                }
            }
        }
        let scope = self.scopes.push(Scope { procedure, opened: opened.clone(), items, advanced, blame });
        self.scope_ids.insert((procedure, opened), scope);
        scope
    }

    /// Rules that are left-recursive through each other are opened together. They are in order.
    fn component(&self, rule: RuleId) -> &[RuleId] {
        let left = &self.facts.corners.left;
        &left.members[left.rank[rule]]
    }
}
