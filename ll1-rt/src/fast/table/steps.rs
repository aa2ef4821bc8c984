//! The hot loop, in two forms that take the same steps. Each returns the first cell that it could not run.
//!
//! They work on slices and never allocate. Whatever needs more than that, such as room for more nodes, stops
//! them before the step has changed anything.

use core::hint::select_unpredictable;

use crate::tables::Cell;
use crate::tokens::TokenEntry;
use crate::tree::builder::{Mark, NodeEntry};

#[derive(Clone, Copy, Default)]
pub struct Frame {
    start: PackedMark,
    pub returns: u32,
}

#[derive(Clone, Copy)]
pub struct Counters {
    pub state: u32,
    pub here: Mark,
    /// The index of the top frame. It wraps round once the entry point has returned.
    pub depth: usize,
}

/// For where few steps close a node, as in JSON, so that most of each step can be skipped.
#[inline(never)] // It needs every register.
pub fn run_branching(
    cells: &[Cell],
    tokens: &[TokenEntry],
    nodes: &mut [NodeEntry],
    frames: &mut [Frame],
    at: &mut Counters,
) -> Cell {
    let (mut state, mut depth) = (at.state as usize, at.depth);
    let (mut token, mut node) = (at.here.token as usize, at.here.node as usize);
    let (mut kind, ahead) = (tokens[token].kind as usize, &tokens[1..]);
    let stopped_at = loop {
        let cell = cells[state + kind];
        let Some(next) = ahead.get(token) else { break cell };
        if cell.code() == Cell::SHIFT {
            (state, kind, token) = (cell.next() as usize, next.kind as usize, token + 1);
            continue;
        }
        if cell.is_stop() || node >= nodes.len() {
            break cell;
        }
        let Some([top, above, ..]) = frames.get_mut(depth..) else { break cell };
        let here = Mark { token: token as u32, node: node as u32 };
        state = cell.next() as usize;
        if cell.has(Cell::PUSH) {
            *above = Frame { start: pack(here), returns: cell.other() };
            depth += 1;
        }
        if cell.has(Cell::CLOSE) {
            let start = if cell.has(Cell::FROM_HERE) { here } else { unpack(top.start) };
            nodes[node] = closed_by(cell, start, here);
            NodeEntry::link(nodes, here.node);
            node += 1;
        }
        if cell.has(Cell::RETURN) {
            (state, depth) = (top.returns as usize, depth.wrapping_sub(1));
        }
        if cell.has(Cell::SHIFT) {
            (kind, token) = (next.kind as usize, token + 1);
        }
    };
    *at = Counters { state: state as u32, here: Mark { token: token as u32, node: node as u32 }, depth };
    stopped_at
}

/// For where the next step is hard to predict, as in an expression. Every step writes a frame above the
/// stack and a node after the last, and its flags say whether the counters then move past them.
#[inline(never)] // It needs every register.
pub fn run_branch_free(
    cells: &[Cell],
    tokens: &[TokenEntry],
    nodes: &mut [NodeEntry],
    frames: &mut [Frame],
    at: &mut Counters,
) -> Cell {
    let (mut state, mut here, mut depth) = (at.state as usize, pack(at.here), at.depth);
    let (mut kind, ahead) = (tokens[at.here.token as usize].kind as usize, &tokens[1..]);
    let stopped_at = loop {
        let cell = cells[state + kind];
        let Some(next) = ahead.get(unpack(here).token as usize) else { break cell };
        let Some([top, above, ..]) = frames.get_mut(depth..).filter(|_| !cell.is_stop()) else { break cell };
        let Some(node) = nodes.get_mut(unpack(here).node as usize) else { break cell };
        let start = select_unpredictable(cell.has(Cell::FROM_HERE), here, top.start);
        *node = closed_by(cell, unpack(start), unpack(here));
        *above = Frame { start: here, returns: cell.other() };
        state = select_unpredictable(cell.has(Cell::RETURN), top.returns, cell.next()) as usize;
        kind = select_unpredictable(cell.has(Cell::SHIFT), next.kind as usize, kind);
        here += pack(Mark { token: cell.has(Cell::SHIFT) as u32, node: cell.has(Cell::CLOSE) as u32 });
        depth = (depth + cell.has(Cell::PUSH) as usize).wrapping_sub(cell.has(Cell::RETURN) as usize);
    };
    (at.here.node..unpack(here).node).for_each(|index| NodeEntry::link(nodes, index));
    *at = Counters { state: state as u32, here: unpack(here), depth };
    stopped_at
}

#[inline(always)]
fn closed_by(cell: Cell, start: Mark, here: Mark) -> NodeEntry {
    NodeEntry::unlinked(cell.kind(), start, here.token + cell.has(Cell::WITH_TOKEN) as u32)
}

/// A [`Mark`] that fits one register: the token in the low half, and the node in the high one.
type PackedMark = u64;

#[inline(always)]
fn pack(mark: Mark) -> PackedMark {
    mark.token as u64 | (mark.node as u64) << 32
}

#[inline(always)]
fn unpack(mark: PackedMark) -> Mark {
    Mark { token: mark as u32, node: (mark >> 32) as u32 }
}
