//! The leftmost derivation, read off a tree.

use ll1_gen::tooling::grammar::{Grammar, Id, IdVec, KindId, TerminalId};
use ll1_gen::tooling::textbook::Names;
use ll1_rt::{Element, Untyped};

use crate::print::sequence;
use crate::print::tree::Tree;

/// How many symbols a form shows on each side of its leftmost nonterminal.
const MAX_SIDE: usize = 100;

/// A sentential form. Only nodes count as steps, so a `_rule` or a group is expanded with its parent.
pub struct Form<'a> {
    /// The terminals before the leftmost nonterminal.
    derived: Vec<&'a str>,
    /// The rest, last first.
    pending: Vec<Element<'a, Untyped>>,
    names: &'a Names,
    /// For each kind of node its rule, or its own name if several rules build it.
    nonterminals: IdVec<KindId, &'a str>,
}

impl<'a> Form<'a> {
    /// The start symbol of a tree without errors.
    pub fn start(grammar: &'a Grammar, names: &'a Names, tree: &'a Tree<'a>) -> Self {
        let mut nonterminals = IdVec::filled("", grammar.kinds.len());
        for rule in grammar.rules.iter() {
            for kind in rule.alternatives.iter().filter_map(|alternative| alternative.kind) {
                let is_its_own = nonterminals[kind].is_empty() || nonterminals[kind] == rule.name;
                nonterminals[kind] = if is_its_own { &rule.name } else { &grammar.kinds[kind].name };
            }
        }
        Self { derived: Vec::new(), pending: vec![tree.root().into()], names, nonterminals }
    }

    /// Replaces the leftmost nonterminal, and returns false if none is left.
    pub fn expand(&mut self) -> bool {
        let Some(node) = self.pending.pop().and_then(Element::as_node) else { return false };
        let first = self.pending.len();
        self.pending.extend(node.children());
        self.pending[first..].reverse();
        while let Some(token) = self.pending.pop_if(|element| element.as_token().is_some()) {
            self.derived.push(self.name(token));
        }
        true
    }

    pub fn text(&self) -> String {
        let hidden = self.derived.len().saturating_sub(MAX_SIDE);
        let mut symbols = if hidden > 0 { vec!["…"] } else { Vec::new() };
        symbols.extend(&self.derived[hidden..]);
        symbols.extend(self.pending.iter().rev().take(MAX_SIDE).map(|&element| self.name(element)));
        if self.pending.len() > MAX_SIDE {
            symbols.push("…");
        }
        sequence(&symbols)
    }

    fn name(&self, element: Element<'a, Untyped>) -> &'a str {
        match element {
            Element::Node(node) => self.nonterminals[KindId::new(node.kind().0.into())],
            Element::Token(token) => &self.names.terminals[TerminalId::new(token.kind().0.into())],
        }
    }
}
