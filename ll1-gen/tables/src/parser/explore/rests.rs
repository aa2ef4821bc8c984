//! Keeps a large table from having the rest of a rule once for each scope.
//!
//! Each operator's operand is a procedure of its own, in which the expression's rule is opened again. With `n`
//! operators that would be `n` copies of `n` alternatives. But once a single item is left, nothing more depends on the
//! scope until its rule ends. So the frame can call one shared procedure for the rest of the rule, which builds the
//! node as if it had begun with its caller. That takes a call and a return, so small tables do without.
//!
//! Likewise, all those operands begin in the same way: with the alternatives that are not left-recursive, and whatever
//! has to be opened to tell them apart. That is the rule's *head*, and it is shared as a whole.

use std::collections::HashMap;

use ll1_grammar::grammar::TerminalSet;
use ll1_grammar::support::{IdSet, IdVec};
use ll1_rt::tables::Begins;

use super::Explorer;
use super::choices::Group;
use super::frames::{Callee, Resumes, Resumption, ScopeId};
use crate::automata::{Label, PositionId};
use crate::parser::Facts;
use crate::parser::machine::{Candidate, Choice, Item, Move, StateId, Way};

/// Nothing is shared until there are so many states, and so many copies of the position to go to.
const FREE_STATES: usize = 1200;
const FREE_COPIES: usize = 2;

pub struct Rests {
    /// How many states have a position as their only item.
    copies: IdVec<PositionId, usize>,
    /// From these, some later choice depends on what follows the rule. Callers that shared one would mix that up.
    context_bound: IdSet<PositionId>,
    /// For the entry of a rest, the index of its candidate for each edge.
    candidates: HashMap<(StateId, Way), usize>,
}

impl Rests {
    pub fn new(facts: &Facts) -> Self {
        let positions = &facts.automata.positions;
        let (mut sources, mut pending) = (IdVec::filled(Vec::new(), positions.len()), Vec::new());
        for (id, position) in positions.entries() {
            if depends_on_context(facts, id) {
                pending.push(id);
            }
            for edge in &position.edges {
                sources[edge.target].push(id);
            }
        }
        let mut context_bound = IdSet::new();
        while let Some(position) = pending.pop() {
            if context_bound.insert(position) {
                pending.extend(&sources[position]);
            }
        }
        Self { copies: IdVec::filled(0, positions.len()), context_bound, candidates: HashMap::new() }
    }

    /// Notes the items of a new state.
    pub fn count(&mut self, items: &[Item]) {
        if let [Item { root: None, position, .. }] = *items {
            self.copies[position] += 1;
        }
    }
}

impl Explorer<'_> {
    /// The call of a shared head, if a group at the entry of an operand has only choices of the operand's rule.
    pub(super) fn call_head(&mut self, scope: ScopeId, group: &Group) -> Option<Move> {
        let Facts { automata, sets, corners, .. } = self.facts;
        let (&[rule], [item, roots @ ..]) = (&self.scopes[scope].opened[..], &self.scopes[scope].items[..])
        else {
            return None;
        };
        // Operands that end a rule of the same right recursion reach each other, so the same tokens can follow them all.
        let is_last_operand = |root: &Item| {
            let position = &automata.positions[root.position];
            let rest = position.target(Label::Rule(rule)).filter(|_| !root.must_end);
            rest.is_some_and(|rest| sets.nullable[rest] && !automata.positions[rest].ends_goal())
                && corners.right.rank[position.rule] == corners.right.rank[rule]
        };
        if self.machine.states.len() < FREE_STATES
            || !corners.left.is_on_cycle[rule]
            || sets.nullable[item.position]
            || !roots.iter().all(is_last_operand)
            || group.choices.iter().any(|choice| choice.item != *item)
        {
            return None;
        }
        let resumption = Resumption { scope, items: vec![*item], resumes: Resumes::AfterRest(rule) };
        let callee = self.procedure(Callee::Head(rule), rule);
        Some(self.call_site(callee, resumption))
    }

    /// Makes one of all the groups that call the same rest with a terminal, and have the same endings for rivals. Else each
    /// operand would have a candidate for each operator.
    pub(super) fn join_shared(&mut self, scope: ScopeId, groups: Vec<Group>) -> Vec<Group> {
        let mut joined: Vec<Group> = Vec::new();
        let mut indices = HashMap::<(Item, Vec<Choice>), usize>::new();
        for group in groups {
            let (edges, endings) = group.edges_and_endings();
            match edges[..] {
                [edge] if self.is_terminal(edge) && self.share(scope, edge, &group.tokens) => {
                    let index = *indices.entry((edge.item, endings)).or_insert(joined.len());
                    if let Some(earlier) = joined.get_mut(index) {
                        earlier.tokens.insert_all(&group.tokens);
                        earlier.choices.push(edge);
                    } else {
                        joined.push(group);
                    }
                }
                _ => joined.push(group),
            }
        }
        joined
    }

    /// The call of a shared rest, if the bundle is one edge that would otherwise be copied once more, or has been joined.
    pub(super) fn call_rest(&mut self, scope: ScopeId, bundle: &Group) -> Option<Move> {
        let item = bundle.choices[0].item;
        let is_shared = match bundle.choices[..] {
            [only] => self.share(scope, only, &bundle.tokens),
            [first, second, ..] => self.facts.label(first) != self.facts.label(second),
            [] => false,
        };
        if !is_shared {
            return None;
        }
        let rule = self.facts.automata.positions[item.position].rule;
        let callee = self.procedure(Callee::Rest(item.position), rule);
        Some(
            self.call_site(
                callee,
                Resumption { scope, items: vec![item], resumes: Resumes::AfterRest(rule) },
            ),
        )
    }

    fn is_terminal(&self, choice: Choice) -> bool {
        matches!(self.facts.label(choice), Some(Label::Terminal(_)))
    }

    /// Has the rest of an item's rule take an edge on these tokens, if that is allowed and worth it.
    fn share(&mut self, scope: ScopeId, choice: Choice, tokens: &TerminalSet) -> bool {
        let Choice { item: item @ Item { root: None, .. }, way: way @ Way::Edge(index) } = choice else {
            return false;
        };
        let position = &self.facts.automata.positions[item.position];
        let (rule, target) = (position.rule, position.edges[index].target);
        if self.machine.states.len() < FREE_STATES
            || self.rests.copies[target] < FREE_COPIES
            || self.rests.context_bound.contains(target)
            || self.machine.procedures[self.scopes[scope].procedure].begins == Begins::WithCaller
        {
            return false;
        }
        let callee = self.procedure(Callee::Rest(item.position), rule);
        let entry = self.machine.procedures[callee].entry;
        let known = self.rests.candidates.get(&(entry, way)).copied();
        let candidates = &mut self.machine.states[entry].candidates;
        let more = known.map_or_else(|| tokens.clone(), |it| tokens.difference(&candidates[it].tokens));
        if !more.is_empty() && candidates.iter().any(|other| other.tokens.intersects(&more)) {
            return false;
        }
        if let Some(known) = known {
            candidates[known].tokens.insert_all(&more);
        } else {
            self.rests.candidates.insert((entry, way), candidates.len());
            let choices = vec![Choice { item: self.machine.states[entry].items[0], way }];
            let action = self.pass_symbol(self.origins[entry].scope, &choices);
            self.machine.states[entry].candidates.push(Candidate::new(more, action, choices));
        }
        true
    }
}

/// Whether a token that can follow the rule predicts two ways on from this position.
fn depends_on_context(facts: &Facts, id: PositionId) -> bool {
    let Facts { automata, sets, .. } = facts;
    if !sets.nullable[id] {
        return false;
    }
    let (position, nothing) = (&automata.positions[id], TerminalSet::new());
    let follow = &sets.follow[position.rule];
    let rivals = position.edges.iter().filter(|edge| {
        let can_be_empty = edge.label.rule().is_some_and(|rule| sets.nullable[automata.of(rule).start]);
        (can_be_empty && sets.nullable[edge.target])
            || sets.predict(automata, edge, &nothing).intersects(follow)
    });
    position.endings.len() + rivals.count() > 1
}
