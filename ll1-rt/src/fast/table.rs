//! Runs a [`FastTable`].
//!
//! The hot loop works on slices and never allocates, so its counters stay in registers. Whatever needs
//! more than that, such as room for more nodes, stops it before the step has changed anything.

use alloc::vec;
use alloc::vec::Vec;

use super::{Input, reserve_nodes};
use crate::driver::Settings;
use crate::tables::{Cell, FastTable, Op, guard_matches};
use crate::tokens::TokenEntry;
use crate::tree::builder::{Mark, NodeEntry, TreeBuilder};

/// Nodes are zeroed this many at a time, just before they are written, so that they are still in the cache.
const NODES_AT_ONCE: usize = 1024;
const FIRST_FRAMES: usize = 24;

pub fn parse(settings: &Settings<'_>, table: &FastTable<'_>, input: &mut Input<'_>) -> Option<TreeBuilder> {
    // Within this many frames, the exact driver would be within the depth limit too.
    let most_frames = (settings.max_depth / Cell::MOST_CALLS).checked_sub(1).filter(|&frames| frames > 0)?;
    let mut frames = vec![Frame::default(); FIRST_FRAMES.min(most_frames)];
    let mut nodes = vec![NodeEntry::default(); NODES_AT_ONCE.min(input.tokens.len())];
    let mut at = Counters { state: table.entries[settings.entry], token: 0, node: 0, depth: 0 };
    loop {
        let Some(cell) = run(table.cells, input.tokens, &mut nodes, &mut frames, &mut at) else {
            input.repeat_end()?;
            continue;
        };
        match cell.op() {
            Op::Reject => return None,
            Op::Accept => {
                nodes.truncate(at.node);
                return Some(TreeBuilder { nodes });
            }
            Op::Goto => at.state = cell.next(),
            Op::Exit => {
                at.state = table.returns[frames[at.depth].returns as usize + usize::from(cell.kind())];
                at.depth -= 1;
            }
            Op::Guard => {
                let kinds = input.tokens[at.token..].iter().map(|token| token.kind);
                let passes = guard_matches(settings.tables.guards[usize::from(cell.kind())], kinds);
                at.state = if passes { cell.next() } else { cell.other() };
            }
            Op::Rename => input.rename(at.token, cell.kind())?,
            Op::Insist => (input.insisted, at.state) = (Some(at.token), cell.next()),
            _ if at.node == nodes.len() => make_room(&mut nodes, at.token, input.tokens.len())?,
            _ if frames.len() < most_frames => {
                frames.resize(most_frames.min(2 * frames.len()), Frame::default())
            }
            _ => return None,
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Frame {
    returns: u32,
    start: Mark,
}

#[derive(Clone, Copy)]
struct Counters {
    state: u32,
    token: usize,
    node: usize,
    /// The index of the top frame. It wraps round once the entry point has returned.
    depth: usize,
}

/// Returns the cell that it could not run, or `None` if it has run out of tokens.
#[inline(never)]
fn run(
    cells: &[Cell],
    tokens: &[TokenEntry],
    nodes: &mut [NodeEntry],
    frames: &mut [Frame],
    counters: &mut Counters,
) -> Option<Cell> {
    let mut hot = Hot { nodes, frames, at: *counters };
    let stopped_at = loop {
        let Some(token) = tokens.get(hot.at.token) else { break None };
        let cell = cells[hot.at.state as usize + token.kind as usize];
        if hot.step(cell).is_none() {
            break Some(cell);
        }
    };
    *counters = hot.at;
    stopped_at
}

struct Hot<'h> {
    nodes: &'h mut [NodeEntry],
    frames: &'h mut [Frame],
    at: Counters,
}

impl Hot<'_> {
    /// In each arm, what can fail comes before anything that counts.
    #[inline(always)]
    fn step(&mut self, cell: Cell) -> Option<()> {
        let token = self.at.token;
        match cell.op() {
            Op::Shift => self.go(cell, token + 1),
            Op::ShiftClose => {
                self.close(cell, token + 1)?;
                self.go(cell, token + 1);
            }
            Op::ShiftReturn => self.pop(token + 1),
            Op::ShiftCloseReturn => {
                self.close(cell, token + 1)?;
                self.pop(token + 1);
            }
            Op::PushShift => {
                self.push(cell)?;
                self.go(cell, token + 1);
            }
            Op::PushShiftClose => {
                self.nodes.get(self.at.node)?;
                self.push(cell)?;
                self.leaf(cell)?;
                self.go(cell, token + 1);
            }
            Op::Leaf => {
                self.leaf(cell)?;
                self.go(cell, token + 1);
            }
            Op::Close => {
                self.close(cell, token)?;
                self.go(cell, token);
            }
            Op::CloseShift => {
                self.close(cell, token)?;
                self.go(cell, token + 1);
            }
            Op::CloseReturn => {
                self.close(cell, token)?;
                self.pop(token);
            }
            Op::Return => self.pop(token),
            Op::Push => {
                self.push(cell)?;
                self.go(cell, token);
            }
            _ => return None,
        }
        Some(())
    }

    #[inline(always)]
    fn go(&mut self, cell: Cell, token: usize) {
        (self.at.state, self.at.token) = (cell.next(), token);
    }

    #[inline(always)]
    fn push(&mut self, cell: Cell) -> Option<()> {
        let start = Mark { token: self.at.token as u32, node: self.at.node as u32 };
        *self.frames.get_mut(self.at.depth + 1)? = Frame { returns: cell.other(), start };
        self.at.depth += 1;
        Some(())
    }

    #[inline(always)]
    fn pop(&mut self, token: usize) {
        (self.at.state, self.at.token) = (self.frames[self.at.depth].returns, token);
        self.at.depth = self.at.depth.wrapping_sub(1);
    }

    #[inline(always)]
    fn leaf(&mut self, cell: Cell) -> Option<()> {
        let start = Mark { token: self.at.token as u32, node: self.at.node as u32 };
        *self.nodes.get_mut(self.at.node)? = NodeEntry::leaf(cell.kind(), start, start.token + 1);
        self.at.node += 1;
        Some(())
    }

    #[inline(always)]
    fn close(&mut self, cell: Cell, end_token: usize) -> Option<()> {
        let (start, index) = (self.frames[self.at.depth].start, self.at.node);
        *self.nodes.get_mut(index)? =
            NodeEntry::leaf(cell.kind(), Mark { node: index as u32, ..start }, end_token as u32);
        NodeEntry::adopt(self.nodes, start.node as usize, index);
        self.at.node += 1;
        Some(())
    }
}

fn make_room(nodes: &mut Vec<NodeEntry>, tokens_read: usize, tokens: usize) -> Option<()> {
    let len = nodes.len();
    u32::try_from(len + NODES_AT_ONCE).ok()?;
    if len == nodes.capacity() {
        reserve_nodes(nodes, tokens_read, tokens);
    }
    nodes.resize(nodes.capacity().min(len + NODES_AT_ONCE), NodeEntry::default());
    Some(())
}
