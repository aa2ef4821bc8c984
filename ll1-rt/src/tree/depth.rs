//! How deep a tree is, and holding it to [`Parser::max_tree_depth`](crate::Parser::max_tree_depth).
//!
//! The error is at the first node to end that has too many levels, itself included. A listener, which has
//! no tree, finds the same node.

use alloc::format;
use alloc::vec::Vec;
use core::ops::Range;

use super::builder::TreeBuilder;
use super::recovered::HAS_ERRORS;
use super::walk::Boundary;
use super::{Node, Tree};
use crate::{ErrorKind, Errors, Event, Language, LineIndex, SyntaxError};

impl<L: Language> Tree<'_, L> {
    /// How many nodes there are on the longest way down from the root. The root alone is 1. Takes linear time.
    pub fn depth(&self) -> usize {
        let (mut depth, mut deepest) = (0, 0);
        for boundary in self.root().boundaries() {
            match boundary {
                Boundary::Enter(_) => depth += 1,
                Boundary::Leave(_) => depth -= 1,
            }
            deepest = deepest.max(depth);
        }
        deepest
    }

    /// If the tree is deeper than `limit`, cuts it down to that and adds the error.
    pub(crate) fn within_depth(self, limit: usize, errors: &mut Errors, max_errors: usize) -> Self {
        let Some(culprit) = self.first_too_high(limit) else { return self };
        if errors.iter().all(|error| error.kind != ErrorKind::NestingTooDeep) {
            errors.insert(too_deep(&self.lines, culprit.span(), limit), max_errors);
        }
        let nodes = self.pruned(limit);
        let mut tree = Self::new(self.tables, self.lines.text(), self.tokens, nodes);
        for index in 0..tree.nodes.len() {
            if tree.node(index as u32).child_nodes().any(Node::has_errors) {
                tree.nodes[index].detail = HAS_ERRORS;
            }
        }
        tree
    }

    fn first_too_high(&self, limit: usize) -> Option<Node<'_, L>> {
        if self.nodes.len() <= limit {
            return None;
        }
        let mut heights: Vec<u32> = Vec::with_capacity(self.nodes.len());
        for node in (0..self.nodes.len() as u32).map(|index| self.node(index)) {
            let below = node.child_nodes().map(|child| heights[child.index as usize]).max().unwrap_or(0);
            if below as usize >= limit {
                return Some(node);
            }
            heights.push(below + 1);
        }
        None
    }

    /// The nodes down to `limit`. Those at that depth that hold others become error nodes with only tokens.
    fn pruned(&self, limit: usize) -> TreeBuilder {
        let (mut builder, mut starts) = (TreeBuilder::default(), Vec::new());
        for boundary in self.root().boundaries() {
            match boundary {
                Boundary::Enter(node) => starts.push(builder.mark(node.entry().first_token)),
                Boundary::Leave(node) => {
                    let depth = starts.len();
                    let Some(start) = starts.pop().filter(|_| depth <= limit) else { continue };
                    let (entry, index) = (node.entry(), builder.nodes.len());
                    let is_cut = depth == limit && node.first_child_node().is_some();
                    builder.close(
                        if is_cut { self.tables.error_node() } else { entry.kind },
                        start,
                        entry.end_token,
                    );
                    builder.nodes[index].detail = entry.detail;
                }
            }
        }
        builder
    }
}

/// Measures the tree that a listener hears of, in memory that the limit bounds.
pub(crate) struct DepthGauge {
    limit: usize,
    /// How many tokens and nodes have no parent yet.
    orphans: usize,
    /// The rank among those and the height of each node that is higher than all after it.
    peaks: Vec<(usize, usize)>,
}

impl DepthGauge {
    pub fn new(limit: usize) -> Self {
        Self { limit, orphans: 0, peaks: Vec::new() }
    }

    pub fn admit<L: Language>(&mut self, event: &Event<'_, L>, text: &str) -> Result<(), Errors> {
        if let Event::Node { span, children, .. } = event {
            self.orphans -= children;
            let mut height = 1;
            while let Some((_, child)) = self.peaks.pop_if(|&mut (rank, _)| rank >= self.orphans) {
                height = child + 1;
            }
            if height > self.limit {
                let mut errors = Errors::default();
                errors.insert(too_deep(&LineIndex::new(text), span.clone(), self.limit), 1);
                return Err(errors);
            }
            while self.peaks.pop_if(|&mut (_, earlier)| earlier <= height).is_some() {}
            self.peaks.push((self.orphans, height));
        }
        self.orphans += 1;
        Ok(())
    }
}

fn too_deep(lines: &LineIndex<'_>, span: Range<usize>, limit: usize) -> SyntaxError {
    let message = format!("the input nests too deeply: its tree has more than {limit} levels");
    SyntaxError::new(ErrorKind::NestingTooDeep, lines.place(span), message)
}
