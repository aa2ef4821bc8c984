//! Trees for serde. The form is a flat list, since a serializer recurses once for each level of nesting.

use alloc::vec::Vec;

use serde::ser::{Serialize, SerializeSeq, Serializer};

use super::{Element, Node, OwnedTree, Tree, WalkEvent};
use crate::Language;

#[derive(serde::Serialize)]
struct Entry<'a> {
    kind: &'a str,
    start: usize,
    end: usize,
    parent: Option<usize>,
    text: Option<&'a str>,
}

/// A list of the node and of all nodes and tokens within it, each before its children. An entry has the `kind`
/// as the grammar writes it, the bytes `start` and `end`, the index in the list of its `parent`, and for a
/// token its `text`.
impl<L: Language> Serialize for Node<'_, L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(Some(self.descendants().count() + self.tokens().len()))?;
        let (mut open, mut len) = (Vec::new(), 0);
        for event in self.walk() {
            let element = match event {
                WalkEvent::Enter(node) => Element::Node(node),
                WalkEvent::Token(token) => Element::Token(token),
                WalkEvent::Leave(_) => {
                    open.pop();
                    continue;
                }
            };
            let span = element.span();
            list.serialize_element(&Entry {
                kind: element.name(),
                start: span.start,
                end: span.end,
                parent: open.last().copied(),
                text: element.as_token().map(|token| token.text()),
            })?;
            open.extend(element.as_node().map(|_| len));
            len += 1;
        }
        list.end()
    }
}

/// As its root.
impl<L: Language> Serialize for Tree<'_, L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.root().serialize(serializer)
    }
}

/// As its root.
impl<L: Language> Serialize for OwnedTree<L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.root().serialize(serializer)
    }
}
