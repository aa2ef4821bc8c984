//! A rule's right side as a nondeterministic automaton (Thompson's construction).

use std::collections::HashSet;

use super::{GuardId, Label};
use crate::grammar::{Expr, Form, Grammar, Guard, Repetition, RuleId, Symbol, TerminalSet};
use crate::support::{IdVec, Interner, Span, define_id};

define_id!(NodeId);

pub struct Nfa<'g> {
    pub rule: RuleId,
    pub nodes: IdVec<NodeId, Node<'g>>,
    pub start: NodeId,
}

pub enum Node<'g> {
    Step(Step<'g>),
    Fork(Vec<NodeId>),
    End { alternative: usize },
}

pub struct Step<'g> {
    pub label: Label,
    pub next: NodeId,
    pub alternative: usize,
    pub span: Span,
    /// The fields that enclose the symbol.
    pub fields: Vec<&'g str>,
}

impl<'g> Nfa<'g> {
    pub fn new(grammar: &'g Grammar, rule: RuleId, guards: &mut Interner<GuardId, Guard>) -> Self {
        let mut builder =
            Builder { grammar, guards, nodes: IdVec::new(), alternative: 0, fields: Vec::new() };
        let mut entries = Vec::new();
        for (alternative, written) in grammar.rules[rule].alternatives.iter().enumerate() {
            builder.alternative = alternative;
            let end = builder.nodes.push(Node::End { alternative });
            entries.push(builder.add(&written.body, end));
        }
        let start = builder.nodes.push(Node::Fork(entries));
        Self { rule, nodes: builder.nodes, start }
    }

    /// The rules that this one names.
    pub fn rules(&self) -> impl Iterator<Item = RuleId> {
        self.nodes.iter().filter_map(|node| match node {
            Node::Step(Step { label: Label::Rule(rule), .. }) => Some(*rule),
            _ => None,
        })
    }

    /// The steps and ends that forks lead to from these nodes, in order.
    pub fn closure(&self, mut pending: Vec<NodeId>) -> Vec<NodeId> {
        let (mut reached, mut forks) = (Vec::new(), HashSet::new());
        while let Some(node) = pending.pop() {
            match &self.nodes[node] {
                Node::Fork(branches) if forks.insert(node) => pending.extend(branches),
                Node::Fork(_) => {}
                _ => reached.push(node),
            }
        }
        reached.sort_unstable();
        reached.dedup();
        reached
    }
}

struct Builder<'g, 'b> {
    grammar: &'g Grammar,
    guards: &'b mut Interner<GuardId, Guard>,
    nodes: IdVec<NodeId, Node<'g>>,
    alternative: usize,
    fields: Vec<&'g str>,
}

impl<'g> Builder<'g, '_> {
    /// Returns the node from which `expr` is matched and then `next`.
    fn add(&mut self, expr: &'g Expr, next: NodeId) -> NodeId {
        match &expr.form {
            Form::Symbol(Symbol::Terminal(terminal)) => {
                self.step(Label::Terminal(*terminal), expr.span, next)
            }
            Form::Symbol(Symbol::Rule(rule)) => self.step(Label::Rule(*rule), expr.span, next),
            Form::Guard(Guard(sets)) => {
                let guard = Guard(sets.iter().map(|set| self.with_soft_keywords(set)).collect());
                let label = Label::Guard(self.guards.intern(guard));
                self.step(label, expr.span, next)
            }
            Form::Sequence(items) => items.iter().rev().fold(next, |next, item| self.add(item, next)),
            Form::Choice(branches) => {
                let entries = branches.iter().map(|branch| self.add(branch, next)).collect();
                self.nodes.push(Node::Fork(entries))
            }
            Form::Repeat(item, repetition) => {
                let fork = self.nodes.push(Node::Fork(Vec::new()));
                let entry = self.add(item, if *repetition == Repetition::Optional { next } else { fork });
                self.nodes[fork] = Node::Fork(vec![entry, next]);
                if *repetition == Repetition::OneOrMore { entry } else { fork }
            }
            Form::Field(name, item) => {
                self.fields.push(name);
                let entry = self.add(item, next);
                self.fields.pop();
                entry
            }
        }
    }

    fn step(&mut self, label: Label, span: Span, next: NodeId) -> NodeId {
        let fields = if matches!(label, Label::Guard(_)) { Vec::new() } else { self.fields.clone() };
        self.nodes.push(Node::Step(Step { label, next, alternative: self.alternative, span, fields }))
    }

    fn with_soft_keywords(&self, set: &TerminalSet) -> TerminalSet {
        let terminals = self.grammar.terminals.entries();
        let keywords =
            terminals.filter(|(_, terminal)| terminal.soft.is_some_and(|(name, _)| set.contains(name)));
        set.iter().chain(keywords.map(|(keyword, _)| keyword)).collect()
    }
}
