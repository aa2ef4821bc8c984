//! Bottom-up translation, with the values on the heap.

use alloc::vec::Vec;

use super::View;
use crate::{Element, Language, WalkEvent};

/// In a [fold](View::fold), the values of the nearest views inside the current one.
///
/// Those that are not taken are dropped.
#[derive(Debug)]
pub struct Values<T> {
    /// The values that wait for an enclosing view, by rank.
    stack: Vec<(Rank, Option<T>)>,
    /// Where those of the current view begin.
    start: usize,
}

impl<T> Values<T> {
    /// The value of one view.
    ///
    /// # Panics
    ///
    /// If it was taken before, or the view is not among the nearest of the folded type.
    #[track_caller]
    pub fn take<'a>(&mut self, view: impl View<'a>) -> T {
        let (values, element) = (&mut self.stack[self.start..], view.syntax().into());
        let found = values.binary_search_by_key(&rank(element), |(rank, _)| *rank).ok();
        match found.and_then(|index| values[index].1.take()) {
            Some(value) => value,
            None => no_value(element),
        }
    }

    /// The values that are left, in the order of the text.
    pub fn take_all(&mut self) -> impl DoubleEndedIterator<Item = T> {
        self.stack.drain(self.start..).filter_map(|(_, value)| value)
    }
}

pub(super) fn fold<'a, V: View<'a>, T, E>(
    root: V,
    mut translate: impl FnMut(V, &mut Values<T>) -> Result<T, E>,
) -> Result<T, E> {
    let mut values = Values { stack: Vec::new(), start: 0 };
    let mut starts_of_open_nodes = Vec::new();
    let root_node = root.syntax().into().as_node();
    for event in root_node.into_iter().flat_map(|node| node.walk()) {
        let (element, start) = match event {
            WalkEvent::Enter(_) => {
                starts_of_open_nodes.push(values.stack.len());
                continue;
            }
            WalkEvent::Token(token) => (Element::Token(token), values.stack.len()),
            WalkEvent::Leave(node) if Some(node) == root_node => break,
            WalkEvent::Leave(node) => (Element::Node(node), starts_of_open_nodes.pop().unwrap_or(0)),
        };
        if let Some(view) = V::from_element(element) {
            values.start = start;
            let value = translate(view, &mut values)?;
            values.stack.truncate(start);
            values.stack.push((rank(element), Some(value)));
        }
    }
    values.start = 0;
    translate(root, &mut values)
}

#[cold]
#[track_caller]
fn no_value<L: Language>(element: Element<'_, L>) -> ! {
    panic!(
        "the `{}` at {} has no value: it was taken before, or is not among the nearest views of the folded type",
        element.name(),
        element.position()
    )
}

/// Orders nodes and tokens as they end: by the tokens up to there, then by the nodes that end there.
type Rank = (u32, u32);

fn rank<L: Language>(element: Element<'_, L>) -> Rank {
    match element {
        Element::Token(token) => (token.index + 1, 0),
        Element::Node(node) => (node.entry().end_token, node.index + 1),
    }
}
