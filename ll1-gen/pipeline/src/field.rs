//! Finds a field in a tree that has no generated accessors.

use ll1_grammar::grammar::{KindId, TerminalId};
use ll1_grammar::support::Id;
use ll1_rt::v1::access::Step;
use ll1_rt::{Element, Missing, Node, RawKind, Untyped};
use ll1_tables::views::{Accessor, Child, Selection, State, View};

use super::Compiled;

/// One field of one kind of node.
pub struct Field<'a> {
    compiled: &'a Compiled,
    accessor: &'a Accessor,
}

impl Compiled {
    /// The field that is written `name:`, unless this kind has none, or none that gets an accessor.
    pub fn field(&self, kind: KindId, name: &str) -> Option<Field<'_>> {
        let accessor = self.views.accessors[kind].iter().find(|it| it.is_field && it.name == name)?;
        Some(Field { compiled: self, accessor })
    }
}

impl Field<'_> {
    /// Its first child in a node of its kind. After recovery, that may be a missing node.
    pub fn first_in<'t>(&self, node: Node<'t, Untyped>) -> Option<Element<'t, Untyped>> {
        let (mut elements, mut children) = (Vec::new(), Vec::new());
        for element in node.children() {
            self.push_kinds(element, &mut children);
            elements.resize(children.len(), element);
        }
        let index = match &self.accessor.selection {
            Selection::Run { skip, .. } => {
                (0..children.len()).filter(|&index| self.has_type(children[index])).nth(*skip as usize)
            }
            Selection::Automaton(states) => first_taken(states, &children),
        };
        Some(elements[index?])
    }

    /// An error node counts as nothing, and a missing node as what it stands for.
    fn push_kinds(&self, element: Element<'_, Untyped>, children: &mut Vec<Child>) {
        let Compiled { grammar, views, .. } = self.compiled;
        let token = |RawKind(kind)| Child::Token(TerminalId::new(kind.into()));
        match element {
            Element::Token(it) => children.push(token(it.kind())),
            Element::Node(node) if node.is_error() => {}
            Element::Node(node) => match node.missing() {
                Some(Missing::Token(kind)) => children.push(token(kind)),
                Some(Missing::Rule(name)) => {
                    let rule = grammar.rules.ids().find(|&rule| grammar.rules[rule].name == name);
                    children.extend(rule.iter().flat_map(|&rule| &views.stand_ins[rule]));
                }
                None => children.push(Child::Node(KindId::new(node.kind().0.into()))),
            },
        }
    }

    fn has_type(&self, child: Child) -> bool {
        match self.accessor.view {
            View::Single(only) => child == only,
            View::Choice(choice) => self.compiled.views.choices[choice].children.contains(&child),
        }
    }
}

/// A child that cannot stand where it is, is passed over.
fn first_taken(states: &[State], children: &[Child]) -> Option<usize> {
    let step = |state: u16, child: &Child| {
        let mut transitions = states[usize::from(state)].transitions.iter();
        transitions.find(|transition| transition.children.contains(child)).map(|transition| transition.step)
    };
    let accepts = |state: u16, rest: &[Child]| {
        let last = rest.iter().try_fold(state, |state, child| step(state, child).map(Step::target));
        last.is_some_and(|state| states[usize::from(state)].accepts)
    };
    let mut state = 0;
    for (index, child) in children.iter().enumerate() {
        state = match step(state, child) {
            None => state,
            Some(Step::Skip(next)) => next,
            Some(Step::Depends(take, skip, _)) if !accepts(take, &children[index + 1..]) => skip,
            Some(Step::Take(_) | Step::Depends(..)) => return Some(index),
        };
    }
    None
}
