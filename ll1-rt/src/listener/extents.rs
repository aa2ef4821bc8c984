//! Where each node of a batch begins and how many children it has, without the tree.

use alloc::vec;
use alloc::vec::Vec;

use super::Batch;
use crate::tokens::TokenEntry;
use crate::tree::builder::{Mark, NodeEntry};

#[derive(Clone, Copy, Default)]
pub struct Extent {
    /// Of the first token that was not consumed before it began.
    pub offset: u32,
    pub children: u32,
}

/// An *orphan* is a token or a node without a parent yet.
pub struct Orphans {
    /// Before each node of the batch and after the last: how many more there are than tokens of the batch have been
    /// consumed.
    surplus: Vec<u32>,
}

/// Sets off the mark of a frame that began in an earlier batch, which holds its offset and the orphans before it.
const EARLIER: u32 = 1 << 31;

impl Orphans {
    pub fn new() -> Self {
        Self { surplus: vec![0] }
    }

    /// Each node of a batch with its extent.
    #[inline]
    pub fn extents(&mut self, batch: &Batch<'_>) -> impl Iterator<Item = (NodeEntry, Extent)> {
        let (entries, nodes) = (&batch.tokens.entries[..], batch.nodes);
        self.surplus.resize(nodes.len() + 1, 0);
        let surplus = &mut self.surplus[..nodes.len() + 1];
        let mut last_surplus = surplus[0];
        (0..nodes.len()).map(move |index| {
            let node = nodes[index];
            let (offset, before) =
                resolve(entries, surplus, Mark { token: node.first_token, node: node.link });
            let children = last_surplus.wrapping_add(node.end_token).wrapping_sub(before) & !EARLIER;
            last_surplus = before.wrapping_add(1).wrapping_sub(node.end_token);
            surplus[index + 1] = last_surplus;
            (node, Extent { offset, children })
        })
    }

    /// Keeps what later batches need of this one, once all its extents have been taken.
    pub fn carry_over(&mut self, batch: Batch<'_>) {
        for frame in batch.frames.iter_mut().rev().take_while(|frame| frame.start.get().node & EARLIER == 0) {
            let (offset, orphans) = resolve(&batch.tokens.entries, &self.surplus, frame.start.get());
            frame.start = Mark { token: offset, node: orphans | EARLIER }.into();
        }
        self.surplus[0] = self.surplus[batch.nodes.len()].wrapping_add(batch.count);
    }
}

/// The offset at which a mark is, and how many orphans there were then.
#[inline(always)]
fn resolve(entries: &[TokenEntry], surplus: &[u32], mark: Mark) -> (u32, u32) {
    match surplus.get(mark.node as usize) {
        Some(surplus) => {
            let offset = entries.get(mark.token as usize).map_or(u32::MAX, |token| token.start);
            (offset, surplus.wrapping_add(mark.token))
        }
        None => (mark.token, mark.node),
    }
}
