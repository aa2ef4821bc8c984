//! What recovery leaves in a tree: error nodes, missing nodes, and a flag on each node round them.

use super::builder::TreeBuilder;
use super::{Node, Tree};
use crate::tables::Tables;
use crate::tokens::Tokens;
use crate::{Kind, Language};

/// What a missing node stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Missing<'a, L: Language> {
    /// A token of this kind.
    Token(L::TokenKind),
    /// The rule with this name.
    Rule(&'a str),
}

/// In the `detail` of a missing node, tells a rule's number from a token's kind.
const RULE: u16 = 1 << 15;
/// The `detail` of any other node that is an error node or holds a fault.
const HAS_ERRORS: u16 = 1;

impl<'a, L: Language> Node<'a, L> {
    /// Whether it is an error node, which holds tokens that the parser skipped.
    pub fn is_error(self) -> bool {
        self.entry().kind == self.tree.tables.error_node()
    }

    /// What the input lacks here, if this is a missing node. Such a node is empty.
    pub fn missing(self) -> Option<Missing<'a, L>> {
        let (tables, entry) = (self.tree.tables, self.entry());
        (entry.kind == tables.missing_node()).then(|| match entry.detail.checked_sub(RULE) {
            Some(rule) => Missing::Rule(tables.rules[usize::from(rule)]),
            None => Missing::Token(Kind::from_raw(entry.detail)),
        })
    }

    /// The number of the rule that a missing node stands for.
    pub(crate) fn missing_rule(self) -> usize {
        usize::from(self.entry().detail - RULE)
    }

    /// Whether it is an error node or a missing node, or holds one at any depth. Takes constant time.
    #[inline]
    pub fn has_errors(self) -> bool {
        let entry = self.entry();
        entry.detail != 0 || entry.kind >= self.tree.tables.error_node()
    }
}

impl<'a, L: Language> Tree<'a, L> {
    /// As [`Tree::new`], for nodes among which there may be error nodes and missing nodes.
    pub(crate) fn recovered(tables: &'a Tables, text: &'a str, tokens: Tokens, builder: TreeBuilder) -> Self {
        let mut tree = Self::new(tables, text, tokens, builder);
        for index in 0..tree.nodes.len() {
            if tree.node(index as u32).child_nodes().any(Node::has_errors) {
                tree.nodes[index].detail = HAS_ERRORS;
            }
        }
        tree
    }
}

impl TreeBuilder {
    /// Appends a node that stands for a token of this kind, just before the token with index `before`.
    pub(crate) fn missing_token(&mut self, tables: &Tables, kind: u16, before: u32) {
        self.missing(tables, kind, before);
    }

    /// Appends a node that stands for this rule, just before the token with index `before`.
    pub(crate) fn missing_rule(&mut self, tables: &Tables, rule: u16, before: u32) {
        self.missing(tables, RULE | rule, before);
    }

    fn missing(&mut self, tables: &Tables, detail: u16, before: u32) {
        let place = self.mark(before);
        self.close(tables.missing_node(), place, before);
        self.nodes[place.node as usize].detail = detail;
    }
}
