//! A rule's right side as a nondeterministic automaton (Thompson's construction).

use std::collections::{HashMap, HashSet};

use ll1_grammar::grammar::{Expr, Form, Grammar, Guard, Repetition, RuleId, Symbol, TerminalSet};
use ll1_grammar::support::{Id, IdSet, IdVec, Interner, Span, define_id};

use super::{GuardId, Label, Written};

define_id!(NodeId);

pub struct Nfa<'g> {
    pub rule: RuleId,
    pub nodes: IdVec<NodeId, Node<'g>>,
    pub start: NodeId,
}

pub enum Node<'g> {
    Symbol(Occurrence<'g>),
    Fork(Vec<NodeId>),
    End { alternative: usize },
}

pub struct Occurrence<'g> {
    pub label: Label,
    pub next: NodeId,
    pub written: Written,
    pub fields: Fields<'g>,
}

/// The fields that enclose a symbol, outermost first.
pub type Fields<'g> = Vec<(&'g str, Span)>;

impl<'g> Nfa<'g> {
    /// Returns `None` if inlining exhausts the budget.
    pub fn new(
        grammar: &'g Grammar,
        rule: RuleId,
        inlined: &IdSet<RuleId>,
        guards: &mut Interner<GuardId, Guard>,
        budget: &mut usize,
    ) -> Option<Self> {
        let mut builder = Builder {
            grammar,
            inlined,
            guards,
            nodes: IdVec::new(),
            alternative: (rule, 0),
            fields: Vec::new(),
            copies: HashMap::new(),
            unwritten: Vec::new(),
        };
        let start = builder.nodes.push(Node::Fork(Vec::new()));
        builder.write_rule(rule, start, None);
        while let Some(((inner, next, fields), entry)) = builder.unwritten.pop() {
            let before = builder.nodes.len();
            builder.fields = fields;
            builder.write_rule(inner, entry, Some(next));
            *budget = budget
                .checked_sub((builder.nodes.len() - before) * (STEPS_PER_COPY + builder.fields.len()))?;
        }
        Some(Self { rule, nodes: builder.nodes, start })
    }

    /// The rules that this one names.
    pub fn rules(&self) -> impl Iterator<Item = RuleId> {
        self.nodes.iter().filter_map(|node| match node {
            Node::Symbol(Occurrence { label: Label::Rule(rule), .. }) => Some(*rule),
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
        reached.sort_by_cached_key(|node| node.index());
        reached.dedup();
        reached
    }
}

/// What an inlined node costs: more than determinising allows for each node.
const STEPS_PER_COPY: usize = 16;

/// An inlined rule, the node that comes after it, and the fields round it.
type Use<'g> = (RuleId, NodeId, Fields<'g>);

struct Builder<'g, 'b> {
    grammar: &'g Grammar,
    inlined: &'b IdSet<RuleId>,
    guards: &'b mut Interner<GuardId, Guard>,
    nodes: IdVec<NodeId, Node<'g>>,
    alternative: (RuleId, usize),
    fields: Fields<'g>,
    /// A rule that ends with itself finds its own copy here, and so becomes a loop.
    copies: HashMap<Use<'g>, NodeId>,
    unwritten: Vec<(Use<'g>, NodeId)>,
}

impl<'g> Builder<'g, '_> {
    /// Makes `entry` lead through each alternative to `next`, or else to an end of its own.
    fn write_rule(&mut self, rule: RuleId, entry: NodeId, next: Option<NodeId>) {
        let mut branches = Vec::new();
        for (alternative, written) in self.grammar.rules[rule].alternatives.iter().enumerate() {
            self.alternative = (rule, alternative);
            let next = next.unwrap_or_else(|| self.nodes.push(Node::End { alternative }));
            branches.push(self.add(&written.body, next));
        }
        self.nodes[entry] = Node::Fork(branches);
    }

    /// Returns the node from which `expr` is matched and then `next`.
    fn add(&mut self, expr: &'g Expr, next: NodeId) -> NodeId {
        match &expr.form {
            Form::Symbol(Symbol::Terminal(terminal)) => self.step(Label::Terminal(*terminal), expr, next),
            Form::Symbol(Symbol::Rule(rule)) if self.inlined.contains(*rule) => {
                *self.copies.entry((*rule, next, self.fields.clone())).or_insert_with_key(|key| {
                    let entry = self.nodes.push(Node::Fork(Vec::new()));
                    self.unwritten.push((key.clone(), entry));
                    entry
                })
            }
            Form::Symbol(Symbol::Rule(rule)) => self.step(Label::Rule(*rule), expr, next),
            Form::Guard(Guard(sets)) => {
                let guard = Guard(sets.iter().map(|set| self.with_soft_keywords(set)).collect());
                let label = Label::Guard(self.guards.intern(guard));
                self.step(label, expr, next)
            }
            Form::Sequence(items) => items.iter().rev().fold(next, |next, item| self.add(item, next)),
            Form::Choice(branches) => {
                let entries: Vec<_> = branches.iter().map(|branch| self.add(branch, next)).collect();
                self.nodes.push(Node::Fork(entries))
            }
            Form::Repeat(item, repetition) => {
                let fork = self.nodes.push(Node::Fork(Vec::new()));
                let entry = self.add(item, if *repetition == Repetition::Optional { next } else { fork });
                self.nodes[fork] = Node::Fork(vec![entry, next]);
                if *repetition == Repetition::OneOrMore { entry } else { fork }
            }
            Form::Field(name, item) => {
                self.fields.push((name, expr.span));
                let entry = self.add(item, next);
                self.fields.pop();
                entry
            }
        }
    }

    fn step(&mut self, label: Label, expr: &Expr, next: NodeId) -> NodeId {
        let fields = if matches!(label, Label::Guard(_)) { Vec::new() } else { self.fields.clone() };
        let written = Written {
            rule: self.alternative.0,
            alternative: self.alternative.1,
            span: expr.span,
            number: expr.number,
        };
        self.nodes.push(Node::Symbol(Occurrence { label, next, written, fields }))
    }

    fn with_soft_keywords(&self, set: &TerminalSet) -> TerminalSet {
        let mut widened = set.clone();
        for (keyword, terminal) in self.grammar.terminals.entries() {
            if terminal.soft.is_some_and(|(name, _)| set.contains(name)) {
                widened.insert(keyword);
            }
        }
        widened
    }
}
