//! What recovery leaves in a tree: error nodes, missing nodes, and a flag on each node round them.

use super::Node;
use crate::{Kind, Language, completion};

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
pub(crate) const HAS_ERRORS: u16 = 1;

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

/// The `detail` of a missing node.
pub(crate) fn missing_detail(missing: completion::Missing) -> u16 {
    match missing {
        completion::Missing::Token(kind) => kind,
        completion::Missing::Rule(rule) => RULE | rule.0,
    }
}
