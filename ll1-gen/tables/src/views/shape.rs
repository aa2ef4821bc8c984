//! The children that one kind of node can have, as a nondeterministic automaton with `_rules` inlined.
//!
//! It may allow more than the grammar does: guards are ignored, and a `_rule` that calls itself may
//! return to any of its callers. What holds for all that it allows holds for every real node.

use std::collections::HashMap;

use ll1_grammar::grammar::{Expr, Form, Grammar, Notation, Repetition, RuleId, Symbol, TerminalId};
use ll1_grammar::support::{IdVec, Span, define_id};

use super::choices::{Choices, RuleView};
use super::{Budget, Child, OverBudget, View};

define_id!(PlaceId);
define_id!(SlotId);
define_id!(LabelId);

#[derive(Default)]
pub struct Shape<'g> {
    pub places: IdVec<PlaceId, Place>,
    pub slots: IdVec<SlotId, Slot>,
    pub labels: IdVec<LabelId, Label<'g>>,
    /// The steps of one pass over it.
    pub size: usize,
}

/// A state: a point between two children.
#[derive(Default)]
pub struct Place {
    /// The places that it leads to without a child.
    pub links: Vec<PlaceId>,
    pub slots: Vec<SlotId>,
}

/// An edge that reads one child.
pub struct Slot {
    pub from: PlaceId,
    pub to: PlaceId,
    pub children: Vec<Child>,
}

/// A field, or the name of a symbol that is in no field.
pub struct Label<'g> {
    pub name: &'g str,
    pub is_field: bool,
    pub span: Span,
    /// What it names, and as which type.
    pub slots: Vec<(SlotId, View)>,
}

impl PlaceId {
    pub const START: Self = Self(0);
    pub const END: Self = Self(1);
}

impl<'g> Shape<'g> {
    pub fn new(
        grammar: &'g Grammar,
        choices: &Choices,
        bodies: &[&'g Expr],
        budget: &mut Budget,
    ) -> Result<Self, OverBudget> {
        let mut build = |inlining, limit: usize| {
            let (shape, label_ids, tasks) = Default::default();
            let mut builder =
                Builder { grammar, choices, shape, label_ids, tasks, limit: limit.min(budget.0) };
            let outcome = builder.build(bodies, inlining);
            budget.0 = budget.0.saturating_sub(builder.shape.size);
            outcome.map(|()| builder.shape)
        };
        build(Inlining::CopyForEachUse, MAX_COPIED_SIZE).or_else(|_| build(Inlining::OneCopy, usize::MAX))
    }
}

/// Copies can double with each level of `_rules`.
const MAX_COPIED_SIZE: usize = 10_000;

#[derive(Clone, Copy, PartialEq)]
enum Inlining {
    CopyForEachUse,
    /// Smaller and less exact: every use may return to any other.
    OneCopy,
}

/// The labels round a point of a rule, sorted. Within a rule that has a type, they keep that type.
type Scope = Vec<(LabelId, Option<View>)>;

/// Where a piece of the automaton begins and ends.
type Ends = (PlaceId, PlaceId);

enum Task {
    Inline(RuleId, Scope, Ends),
    Finish(RuleId, Scope),
}

struct Builder<'g, 'c> {
    grammar: &'g Grammar,
    choices: &'c Choices,
    shape: Shape<'g>,
    label_ids: HashMap<(&'g str, bool), LabelId>,
    /// A stack, since `_rules` may form a chain of any length.
    tasks: Vec<Task>,
    limit: usize,
}

impl<'g> Builder<'g, '_> {
    fn build(&mut self, bodies: &[&'g Expr], inlining: Inlining) -> Result<(), OverBudget> {
        let whole = (self.place(), self.place());
        for body in bodies {
            self.connect(body, &Scope::new(), whole)?;
        }
        self.tasks.reverse();
        let mut copies = HashMap::<(RuleId, Scope), Option<Ends>>::new();
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Inline(rule, scope, (from, to)) => {
                    let key = (rule, scope);
                    let (entry, exit) = match copies.get(&key) {
                        Some(&Some(copy)) => copy,
                        _ => self.copy(rule, &key.1)?,
                    };
                    copies.insert(key, Some((entry, exit)));
                    self.link(from, entry);
                    self.link(exit, to);
                }
                Task::Finish(rule, scope) if inlining == Inlining::CopyForEachUse => {
                    copies.insert((rule, scope), None);
                }
                Task::Finish(..) => {}
            }
        }
        Ok(())
    }

    fn copy(&mut self, rule: RuleId, scope: &Scope) -> Result<Ends, OverBudget> {
        let ends = (self.place(), self.place());
        self.tasks.push(Task::Finish(rule, scope.clone()));
        let first_call = self.tasks.len();
        for alternative in &self.grammar.rules[rule].alternatives {
            match alternative.kind {
                Some(kind) => {
                    let scope =
                        self.named(scope, Some(&self.grammar.kinds[kind].name), alternative.body.span);
                    self.slot(View::Single(Child::Node(kind)), &scope, ends);
                }
                None => self.connect(&alternative.body, scope, ends)?,
            }
        }
        // So that labels and variants come in the order written.
        self.tasks[first_call..].reverse();
        Ok(ends)
    }

    fn connect(&mut self, expr: &'g Expr, scope: &Scope, (from, to): Ends) -> Result<(), OverBudget> {
        self.shape.size += 1 + scope.len();
        if self.shape.size > self.limit {
            return Err(OverBudget);
        }
        match &expr.form {
            Form::Symbol(Symbol::Terminal(terminal)) => {
                let scope = self.named(scope, self.token_name(*terminal), expr.span);
                self.slot(View::Single(Child::Token(*terminal)), &scope, (from, to));
            }
            Form::Symbol(Symbol::Rule(rule)) => self.call(*rule, expr.span, scope, (from, to)),
            Form::Sequence(items) => {
                let mut place = from;
                for item in items {
                    let next = self.place();
                    self.connect(item, scope, (place, next))?;
                    place = next;
                }
                self.link(place, to);
            }
            Form::Choice(branches) => {
                for branch in branches {
                    self.connect(branch, scope, (from, to))?;
                }
            }
            Form::Repeat(inner, repetition) => {
                let (before, after) = (self.place(), self.place());
                self.connect(inner, scope, (before, after))?;
                self.link(from, before);
                self.link(after, to);
                if *repetition != Repetition::Optional {
                    self.link(after, before);
                }
                if *repetition != Repetition::OneOrMore {
                    self.link(from, to);
                }
            }
            Form::Field(name, inner) => {
                let field = self.label(Label { name, is_field: true, span: expr.span, slots: Vec::new() });
                let mut scope = scope.clone();
                if let Err(index) = scope.binary_search_by_key(&field, |&(label, _)| label) {
                    scope.insert(index, (field, None));
                }
                self.connect(inner, &scope, (from, to))?;
            }
            Form::Guard(_) => self.link(from, to),
        }
        Ok(())
    }

    fn call(&mut self, rule: RuleId, span: Span, scope: &Scope, ends: Ends) {
        let Some(RuleView { view, lends_fields }) = self.choices.rules[rule] else {
            return self.tasks.push(Task::Inline(rule, scope.clone(), ends));
        };
        let scope = self.named(scope, Some(&self.grammar.rules[rule].name), span);
        if lends_fields {
            let typed = scope.iter().map(|&(label, outer)| (label, outer.or(Some(view))));
            self.tasks.push(Task::Inline(rule, typed.collect(), ends));
        } else {
            self.slot(view, &scope, ends);
        }
    }

    /// A symbol that has no label goes by its own name.
    fn named(&mut self, scope: &Scope, name: Option<&'g str>, span: Span) -> Scope {
        match name {
            Some(name) if scope.is_empty() => {
                vec![(self.label(Label { name, is_field: false, span, slots: Vec::new() }), None)]
            }
            _ => scope.clone(),
        }
    }

    /// In the textbook notation, a word such as `id` is a token's name as much as its text.
    fn token_name(&self, terminal: TerminalId) -> Option<&'g str> {
        let terminal = &self.grammar.terminals[terminal];
        let is_textbook = self.grammar.notation == Notation::Textbook;
        let text = terminal.literal.as_ref().map(|literal| literal.text.as_str());
        terminal.name.as_deref().or(text.filter(|text| is_textbook && text.starts_with(char::is_alphabetic)))
    }

    fn label(&mut self, label: Label<'g>) -> LabelId {
        *self.label_ids.entry((label.name, label.is_field)).or_insert_with(|| self.shape.labels.push(label))
    }

    fn slot(&mut self, view: View, scope: &Scope, (from, to): Ends) {
        let children = self.choices.children(&view).to_vec();
        self.shape.size += children.len() + scope.len();
        let slot = self.shape.slots.push(Slot { from, to, children });
        self.shape.places[from].slots.push(slot);
        for &(label, outer) in scope {
            self.shape.labels[label].slots.push((slot, outer.unwrap_or(view)));
        }
    }

    fn place(&mut self) -> PlaceId {
        self.shape.places.push(Place::default())
    }

    fn link(&mut self, from: PlaceId, to: PlaceId) {
        self.shape.places[from].links.push(to);
    }
}
