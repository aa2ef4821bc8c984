//! Finds the next node whose key is within a bound, in logarithmic time.

use super::builder::NodeEntry;
use crate::lazy::LazyTable;

/// A binary heap layout: cell 1 is the root, and each leaf holds the least key of one block of nodes.
/// A small tree has no cells and is scanned.
#[derive(Clone)]
pub(super) struct MinTree(LazyTable);

const BLOCK: usize = 64;
const SMALL_TREE: usize = 4 * BLOCK;

impl MinTree {
    #[inline]
    pub fn new(nodes: usize) -> Self {
        let leaves = if nodes <= SMALL_TREE { 0 } else { nodes.div_ceil(BLOCK).next_power_of_two() };
        Self(LazyTable::new(2 * leaves))
    }

    /// The first node from `start` on whose key is at most `bound`. Every call must pass the same
    /// nodes and key, and there must be such a node.
    pub fn find(&self, nodes: &[NodeEntry], key: fn(&NodeEntry) -> u32, start: u32, bound: u32) -> u32 {
        let mut index = start as usize;
        while key(&nodes[index]) > bound {
            index += 1;
            if index.is_multiple_of(BLOCK) && nodes.len() > SMALL_TREE {
                self.0.fill_once(|| self.fill(nodes, key));
                index = BLOCK * self.find_block(index / BLOCK, bound);
            }
        }
        index as u32
    }

    fn find_block(&self, start: usize, bound: u32) -> usize {
        let leaves = self.0.len() / 2;
        let mut cell = leaves + start;
        while self.0.get(cell) > bound {
            // The widest subtree that begins where this one ends.
            cell = (cell + 1) >> (cell + 1).trailing_zeros();
        }
        while cell < leaves {
            cell = 2 * cell + usize::from(self.0.get(2 * cell) > bound);
        }
        cell - leaves
    }

    fn fill(&self, nodes: &[NodeEntry], key: fn(&NodeEntry) -> u32) {
        let leaves = self.0.len() / 2;
        let mut blocks = nodes.chunks(BLOCK);
        for cell in leaves..2 * leaves {
            self.0.set(cell, blocks.next().and_then(|block| block.iter().map(key).min()).unwrap_or(u32::MAX));
        }
        for cell in (1..leaves).rev() {
            self.0.set(cell, self.0.get(2 * cell).min(self.0.get(2 * cell + 1)));
        }
    }
}
