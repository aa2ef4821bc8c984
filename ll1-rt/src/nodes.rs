//! The nodes while a parse goes on.
//!
//! Linking a node changes an earlier one. So nodes are first only appended, which is easy to take back, and
//! linked once they are settled.

use alloc::vec::Vec;

use crate::tables::Tables;
use crate::tree::builder::{NodeEntry, TreeBuilder};
use crate::tree::recovered::HAS_ERRORS;

/// Slots are cleared this many at a time, just before their use.
const SLOTS_AT_ONCE: usize = 512;

/// There are more nodes or tokens than a `u32` can count.
pub struct TooMany;

#[derive(Default)]
pub struct Nodes {
    /// The nodes, and then room for more.
    pub slots: Vec<NodeEntry>,
    pub len: u32,
    linked: u32,
    /// `None` until there is an error node or a missing node. Then the index after the last that is linked.
    faults_end: Option<u32>,
}

impl Nodes {
    #[inline]
    pub fn for_tokens(tokens: usize) -> Self {
        // Not `vec!`, whose `calloc` is slower for a small text.
        let mut slots = Vec::with_capacity(SLOTS_AT_ONCE.min(tokens));
        slots.resize(slots.capacity(), NodeEntry::default());
        Self { slots, ..Self::default() }
    }

    pub fn is_full(&self) -> bool {
        self.len as usize == self.slots.len()
    }

    #[cold]
    pub fn add_slots(&mut self, tokens_read: u32, tokens: usize) -> Result<(), TooMany> {
        let len = self.slots.len();
        u32::try_from(len + SLOTS_AT_ONCE).map_err(|_| TooMany)?;
        if len == self.slots.capacity() {
            reserve(&mut self.slots, tokens_read, tokens);
        }
        self.slots.resize(self.slots.capacity().min(len + SLOTS_AT_ONCE), NodeEntry::default());
        Ok(())
    }

    /// There must be room for it.
    pub fn push(&mut self, tables: &Tables<'_>, node: NodeEntry) {
        if node.kind >= tables.error_node() {
            self.faults_end.get_or_insert(0);
        }
        self.slots[self.len as usize] = node;
        self.len += 1;
    }

    pub fn as_slice(&self) -> &[NodeEntry] {
        &self.slots[..self.len as usize]
    }

    /// Links the nodes so far, and marks those that hold a fault.
    #[inline]
    pub fn link(&mut self, tables: &Tables<'_>) {
        let (unlinked, nodes) = (self.linked..self.len, &mut self.slots[..self.len as usize]);
        self.linked = self.len;
        let Some(mut faults_end) = self.faults_end else {
            for index in unlinked {
                NodeEntry::link(nodes, index);
            }
            return;
        };
        let error_node = tables.error_node();
        for index in unlinked {
            let node = &mut nodes[index as usize];
            if node.kind >= error_node {
                faults_end = index + 1;
            } else if node.link < faults_end {
                node.detail = HAS_ERRORS;
            }
            NodeEntry::link(nodes, index);
        }
        self.faults_end = Some(faults_end);
    }

    #[inline]
    pub fn finish(mut self, tables: &Tables<'_>) -> TreeBuilder {
        self.link(tables);
        self.slots.truncate(self.len as usize);
        TreeBuilder { nodes: self.slots }
    }
}

/// Reserves for the nodes that the rest of the tokens should bring at the rate so far. Doubling would
/// copy more often, and could leave half of the tree's memory unused.
#[cold]
pub fn reserve(nodes: &mut Vec<NodeEntry>, tokens_read: u32, tokens: usize) {
    let rate = (nodes.len() as f32 / tokens_read as f32).min(4.0) * 1.1;
    let expected = (tokens.saturating_sub(tokens_read as usize) as f32 * rate) as usize;
    nodes.reserve_exact(expected.max(nodes.len() / 4 + 16));
}
