//! Works out the typed views of a grammar: the enums, and the accessors of each kind of node.
//!
//! Fields leave no mark in the tree, so an accessor has to find its children by their kinds. [`shape`]
//! describes the children that a kind can have; [`counting`] shows where it is enough to count those of
//! one type; and [`automaton`] serves the rest.

mod automaton;
mod choices;
mod counting;
mod markers;
mod shape;
mod stand_ins;

pub use automaton::{State, Transition};

use std::collections::HashMap;

use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::grammar::{Expr, Form, Grammar, KindId, RuleId, TerminalId};
use ll1_grammar::support::{Id, IdSet, IdVec, Span, define_id};

use choices::Choices;
use shape::{Label, Shape};

define_id!(ChoiceId);

pub struct Views {
    pub choices: IdVec<ChoiceId, Choice>,
    /// Those of fields come first.
    pub accessors: IdVec<KindId, Vec<Accessor>>,
    /// The children that a missing rule counts as.
    pub stand_ins: IdVec<RuleId, Vec<Child>>,
}

/// A type that an accessor returns.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum View {
    Single(Child),
    Choice(ChoiceId),
}

/// All that the tree tells about a child.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Child {
    Node(KindId),
    Token(TerminalId),
}

impl Child {
    /// Sorts as the child does, and is a pair for the same reason as [`Span::key`].
    fn key(self) -> (usize, usize) {
        match self {
            Self::Node(kind) => (0, kind.index()),
            Self::Token(token) => (1, token.index()),
        }
    }

    fn sort_and_dedup(children: &mut Vec<Self>) {
        children.sort_by_cached_key(|child| child.key());
        children.dedup();
    }
}

/// An enum. No child fits two of its variants.
pub struct Choice {
    pub origin: ChoiceOrigin,
    pub variants: Vec<View>,
    /// What fits any variant, sorted.
    pub children: Vec<Child>,
}

#[derive(Clone)]
pub enum ChoiceOrigin {
    Rule(RuleId),
    Accessor(KindId, String),
}

#[derive(Clone)]
pub struct Accessor {
    /// As the grammar writes it.
    pub name: String,
    /// Otherwise it is named after a symbol.
    pub is_field: bool,
    /// Where the grammar first writes it in this kind of node.
    pub span: Span,
    pub view: View,
    pub count: Count,
    pub selection: Selection,
    /// A quicker way to the same child, in a node without errors.
    pub address: Option<Address>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    One,
    Optional,
    Many,
}

#[derive(Clone)]
pub enum Selection {
    /// A run among the children that have the accessor's type.
    Run { skip: u32, take: Option<u32> },
    /// The children that this automaton takes.
    Automaton(Vec<State>),
}

/// Where a child is that is always in the same place.
#[derive(Clone, Copy)]
pub enum Address {
    /// Its rank among the child nodes.
    Node(u32),
    LastNode,
    /// How many child nodes come before it, and how many tokens since the last of them.
    Token {
        nodes: u32,
        tokens: u32,
    },
}

pub fn build(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Views {
    let mut budget = Budget(RESERVE);
    let mut choices = Choices::of_rules(grammar, &mut budget);
    let mut bodies = IdVec::filled(Vec::new(), grammar.kinds.len());
    let mut has_fields = false;
    for alternative in grammar.alternatives() {
        alternative.body.walk(&mut |expr| has_fields |= matches!(expr.form, Form::Field(..)));
        if let Some(kind) = alternative.kind {
            bodies[kind].push(&alternative.body);
        }
    }
    let mut accessors = IdVec::filled(Vec::new(), grammar.kinds.len());
    let mut oversized = Vec::new();
    for (kind, bodies) in bodies.entries() {
        budget.0 += STEPS_FOR_EACH_KIND;
        let mut node = NodeView { grammar, kind, choices: &mut choices, budget: &mut budget, diagnostics };
        if node.find_accessors(bodies, &mut accessors[kind]).is_err() {
            oversized.push(kind);
        }
    }
    if has_fields && !oversized.is_empty() {
        diagnostics.push(too_intricate(grammar, &oversized));
    }
    Views { choices: choices.all, accessors, stand_ins: stand_ins::of_rules(grammar) }
}

/// Any one kind may use up the reserve, and the later ones still get enough for an ordinary rule.
const RESERVE: usize = 2_000_000;
const STEPS_FOR_EACH_KIND: usize = 1_000;

/// The steps that are left.
struct Budget(usize);

struct OverBudget;

impl Budget {
    fn spend(&mut self, steps: usize) -> Result<(), OverBudget> {
        self.0 = self.0.checked_sub(steps).ok_or(OverBudget)?;
        Ok(())
    }
}

/// The work on one kind of node.
struct NodeView<'a> {
    grammar: &'a Grammar,
    kind: KindId,
    choices: &'a mut Choices,
    budget: &'a mut Budget,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl NodeView<'_> {
    /// Fails only if a field may have been left out.
    fn find_accessors(&mut self, bodies: &[&Expr], accessors: &mut Vec<Accessor>) -> Result<(), OverBudget> {
        let shape = Shape::new(self.grammar, self.choices, bodies, self.budget)?;
        let mut outcome = Ok(());
        for field in shape.labels.iter().filter(|label| label.is_field) {
            match self.accessor(&shape, field) {
                Ok(Some(accessor)) => accessors.push(accessor),
                Ok(None) => self.diagnostics.push(unclear(self.grammar, self.kind, field)),
                Err(OverBudget) => outcome = Err(OverBudget),
            }
        }
        let mut uses = HashMap::<String, usize>::new();
        for label in shape.labels.iter() {
            *uses.entry(bare_name(label.name)).or_default() += 1;
        }
        let is_unambiguous_symbol = |label: &&Label| !label.is_field && uses[&bare_name(label.name)] == 1;
        for symbol in shape.labels.iter().filter(is_unambiguous_symbol) {
            accessors.extend(self.accessor(&shape, symbol).unwrap_or_default());
        }
        outcome
    }

    /// None if the same children can be labelled in two ways.
    fn accessor(&mut self, shape: &Shape, label: &Label) -> Result<Option<Accessor>, OverBudget> {
        self.budget.spend(shape.size)?;
        let slots: IdSet<_> = label.slots.iter().map(|&(slot, _)| slot).collect();
        let views = label.slots.iter().map(|&(_, view)| view).collect();
        let origin = ChoiceOrigin::Accessor(self.kind, label.name.to_owned());
        let choice = self.choices.between(origin, views, self.budget)?;
        let by_marker = || markers::automaton(shape, &slots, &choice.children).map(Selection::Automaton);
        let selection = match counting::run(shape, &slots, &choice.children).or_else(by_marker) {
            Some(simple) => simple,
            None => match automaton::build(shape, &slots, self.budget)? {
                Some(states) => Selection::Automaton(states),
                None => return Ok(None),
            },
        };
        let (view, count) = (self.choices.view_of(choice), counting::count(shape, &slots));
        let address = if count == Count::One { counting::address(shape, &slots) } else { None };
        let Label { name, is_field, span, .. } = *label;
        Ok(Some(Accessor { name: name.to_owned(), is_field, span, view, count, selection, address }))
    }
}

/// What is left of a name in any letter case and with any punctuation, but for primes.
fn bare_name(name: &str) -> String {
    let mut bare = String::new();
    for character in name.chars().filter(|&it| it.is_alphanumeric() || it == '\'') {
        bare.extend(character.to_lowercase());
    }
    bare
}

fn unclear(grammar: &Grammar, kind: KindId, field: &Label) -> Diagnostic {
    let (field_name, kind_name) = (field.name, &grammar.kinds[kind].name);
    let message = format!("the field `{field_name}` of `{kind_name}` gets no accessor");
    Diagnostic::new(Code::UnclearField, field.span, message)
        .label("the tree does not show which children this names")
        .note(format!(
            "an accessor goes by the kinds of a node's children, and two `{kind_name}` nodes with the same \
             kinds of children can differ in `{field_name}`"
        ))
        .help("give each alternative its own `=> Kind`, or move the field into a rule that builds a node")
}

fn too_intricate(grammar: &Grammar, kinds: &[KindId]) -> Diagnostic {
    let first = &grammar.kinds[kinds[0]];
    let others = if kinds.len() > 1 { format!(" and of {} more", kinds.len() - 1) } else { String::new() };
    let message = format!("some fields of `{}`{others} get no accessor", first.name);
    Diagnostic::new(Code::UnclearField, first.span, message)
        .label("its children can be arranged in too many ways")
        .help("move parts of it into rules that build nodes")
}
