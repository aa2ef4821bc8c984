//! Appends nodes in postorder, and links them as it goes so that children can be read first to last.
//!
//! Nodes and tokens are two arrays. A node covers a range of tokens; those that no child node covers
//! are its own. A node without child nodes is a *leaf*, and every subtree begins with one.

use alloc::vec::Vec;

/// The place in the tree at which a frame began: how many tokens and nodes came before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mark {
    pub token: u32,
    pub node: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub(crate) struct NodeEntry {
    pub first_token: u32,
    /// Below the node's own index: its first child node. Otherwise the node is a leaf, and this is the
    /// outermost node whose subtree begins with it, which is the next sibling of the node before it.
    pub link: u32,
    pub end_token: u32,
    pub kind: u16,
    /// Zero in a tree without errors. In a missing node, what is missing.
    pub detail: u16,
}

const _: () = assert!(size_of::<NodeEntry>() == 16);

#[derive(Clone, Debug, Default)]
pub struct TreeBuilder {
    pub(crate) nodes: Vec<NodeEntry>,
}

impl Mark {
    /// Whether so few nodes have come with the tokens that a branch on each is mostly predicted.
    #[inline(always)]
    pub(crate) fn is_mostly_tokens(self) -> bool {
        self.node <= self.token / 2
    }
}

impl TreeBuilder {
    /// The place just before the token with this index.
    #[inline]
    pub fn mark(&self, token: u32) -> Mark {
        Mark { token, node: self.nodes.len() as u32 }
    }

    /// Whether the last node holds all the others, and the tokens from the first on.
    pub(crate) fn has_root(&self) -> bool {
        let is_root =
            |last: &NodeEntry| self.nodes[0].link as usize + 1 == self.nodes.len() && last.first_token == 0;
        self.nodes.last().is_some_and(is_root)
    }

    /// Appends a node that covers everything from `start` up to the token with index `end_token`.
    #[inline]
    pub fn close(&mut self, kind: u16, start: Mark, end_token: u32) {
        let index = self.nodes.len() as u32;
        self.nodes.push(NodeEntry::unlinked(kind, start, end_token));
        NodeEntry::link(&mut self.nodes, index);
    }
}

impl NodeEntry {
    /// Until it is linked, its `link` is the first node of its subtree.
    #[inline(always)]
    pub(crate) fn unlinked(kind: u16, start: Mark, end_token: u32) -> Self {
        Self { first_token: start.token, link: start.node, end_token, kind, detail: 0 }
    }

    /// Makes the node at `index` the outermost that begins with its first leaf, in place of its first child.
    /// All nodes before it must be linked.
    #[inline(always)]
    pub(crate) fn link(nodes: &mut [Self], index: u32) {
        let first_leaf = nodes[index as usize].link;
        nodes[index as usize].link = core::mem::replace(&mut nodes[first_leaf as usize].link, index);
    }
}
