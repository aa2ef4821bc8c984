//! The fields of each kind of node as data, for nodes with errors and for `Debug`.
//!
//! A field is found as if the text had been repaired: error nodes are left out, and a missing node counts as
//! the children that it stands for. So in `for i = , 10` the `10` is still the limit, and the start is absent.

use core::iter;

use super::automaton::{ChildKind, Matcher, State};
use crate::{Children, Element, Kind, Language, Missing, Node, View};

#[derive(Debug)]
pub struct Shapes {
    /// By kind of node.
    pub structs: &'static [Struct],
    /// By rule, the fewest children that a use of it gives its parent.
    pub stand_ins: &'static [&'static [ChildKind]],
}

/// The name of a view, and its accessors.
#[derive(Debug)]
pub struct Struct(pub &'static str, pub &'static [Field]);

#[derive(Debug)]
pub struct Field(pub &'static str, pub Count, pub Selection);

/// How many children a field has in a node without errors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    One,
    Optional,
    Many,
}

#[derive(Clone, Copy, Debug)]
pub enum Selection {
    /// The children of these kinds.
    All(&'static [ChildKind]),
    /// Those of them from the first rank up to the second.
    Run(&'static [ChildKind], usize, Option<usize>),
    /// The children that this automaton takes.
    Matched(&'static [State<'static>]),
}

impl Shapes {
    pub fn view<'a, V: View<'a>>(&'static self, node: Node<'a, V::Language>, index: usize) -> Option<V> {
        self.views(node, index).next()
    }

    pub fn views<'a, V: View<'a>>(
        &'static self,
        node: Node<'a, V::Language>,
        index: usize,
    ) -> impl Iterator<Item = V> + Clone {
        self.field(node, index).filter_map(V::from_element)
    }

    /// The children that the text has for the field with this index.
    pub(super) fn field<'a, L: Language>(
        &'static self,
        node: Node<'a, L>,
        index: usize,
    ) -> impl Iterator<Item = Element<'a, L>> + Clone {
        let Field(_, _, selection) = self.structs[usize::from(node.entry().kind)].1[index];
        let mut children = Repaired { children: node.children(), stand_ins: self.stand_ins, lacking: &[] };
        let mut matcher = Matcher::new(if let Selection::Matched(states) = selection { states } else { &[] });
        let mut rank = 0;
        iter::from_fn(move || {
            loop {
                let (kind, child) = children.next()?;
                let is_taken = match selection {
                    Selection::All(kinds) => kinds.contains(&kind),
                    Selection::Run(kinds, ..) if !kinds.contains(&kind) => false,
                    Selection::Run(_, start, end) => {
                        rank += 1;
                        start < rank && end.is_none_or(|end| rank <= end)
                    }
                    Selection::Matched(_) => matcher.takes(kind, children.clone().map(|(kind, _)| kind)),
                };
                if is_taken && child.is_some() {
                    return child;
                }
            }
        })
    }
}

/// The kinds of the children that a node would have in the repaired text, each with the child if it is there.
#[derive(Clone)]
struct Repaired<'a, L: Language> {
    children: Children<'a, L>,
    stand_ins: &'static [&'static [ChildKind]],
    /// The rest of what a missing rule stands for.
    lacking: &'static [ChildKind],
}

impl<'a, L: Language> Iterator for Repaired<'a, L> {
    type Item = (ChildKind, Option<Element<'a, L>>);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(&kind) = self.lacking.split_off_first() {
                return Some((kind, None));
            }
            let child = self.children.next()?;
            let Element::Node(node) = child else { return Some((ChildKind::of(child), Some(child))) };
            match node.missing() {
                Some(Missing::Token(kind)) => return Some((ChildKind::Token(kind.into_raw()), None)),
                Some(Missing::Rule(_)) => self.lacking = self.stand_ins[node.missing_rule()],
                None if node.is_error() => {}
                None => return Some((ChildKind::of(child), Some(child))),
            }
        }
    }
}
