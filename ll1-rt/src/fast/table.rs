//! Runs a [`FastTable`].
//!
//! Which step comes next is hard to predict in an expression, so the hot loop does not branch on it. Every
//! step writes a frame above the stack and a node after the last, and its flags say whether the counters
//! then move past them. The loop works on slices and never allocates. Whatever needs more than that, such
//! as room for more nodes, stops it before the step has changed anything.

use alloc::vec;
use alloc::vec::Vec;
use core::hint::select_unpredictable;

use super::{Input, reserve_nodes};
use crate::settings::Settings;
use crate::tables::{Cell, FastTable, Stop, guard_matches};
use crate::tokens::TokenEntry;
use crate::tree::builder::{Mark, NodeEntry, TreeBuilder};

/// Nodes are zeroed and linked this many at a time, while they are in the cache.
const NODES_AT_ONCE: usize = 512;
/// A parse that stays this shallow allocates no stack.
const FIRST_FRAMES: usize = 16;

pub fn parse(settings: &Settings<'_>, table: &FastTable<'_>, input: &mut Input<'_>) -> Option<TreeBuilder> {
    // One frame is always spare. With the others in use, the exact driver would be within the limit too.
    let most_frames = settings.max_depth / Cell::MOST_CALLS;
    let mut first_frames = [Frame::default(); FIRST_FRAMES];
    let mut more_frames;
    let mut frames = &mut first_frames[..FIRST_FRAMES.min(most_frames)];
    // Not `vec!`, whose `calloc` is slower for a small text.
    let mut nodes = Vec::with_capacity(NODES_AT_ONCE.min(input.tokens.len()));
    nodes.resize(nodes.capacity(), NodeEntry::default());
    let mut at = Counters { state: table.entries[settings.entry], here: Mark::default(), depth: 0 };
    // The loop reads one token ahead.
    input.repeat_end()?;
    loop {
        let is_mostly_tokens = at.here.node <= at.here.token / 2;
        let run = if is_mostly_tokens { run::<true> } else { run::<false> };
        let cell = run(table.cells, input.tokens, &mut nodes, frames, &mut at);
        let token = at.here.token as usize;
        match cell.as_stop() {
            Some(Stop::Reject) => return None,
            Some(Stop::Accept) => {
                input.tokens.truncate(token + 1);
                nodes.truncate(at.here.node as usize);
                return Some(TreeBuilder { nodes });
            }
            Some(Stop::Exit) => {
                at.state = table.returns[frames[at.depth].returns as usize + usize::from(cell.kind())];
                at.depth -= 1;
            }
            Some(Stop::Guard) => {
                let kinds = input.tokens[token..].iter().map(|token| token.kind);
                let passes = guard_matches(settings.tables.guards[usize::from(cell.kind())], kinds);
                at.state = if passes { cell.next() } else { cell.other() };
            }
            Some(Stop::Rename) => {
                input.rename(token, cell.kind())?;
                at.state = cell.next();
            }
            Some(Stop::Insist) => (input.insisted, at.state) = (Some(token), cell.next()),
            None if token + 1 == input.tokens.len() => input.repeat_end()?,
            None if at.here.node as usize == nodes.len() => make_room(&mut nodes, token, input.tokens.len())?,
            None if frames.len() < most_frames => {
                let mut grown = vec![Frame::default(); most_frames.min(2 * frames.len())];
                grown[..frames.len()].copy_from_slice(frames);
                more_frames = grown;
                frames = &mut more_frames;
            }
            None => return None,
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Frame {
    /// A [`Mark`] that fits one register: the token in the low half, and the node in the high one.
    start: u64,
    returns: u32,
}

#[derive(Clone, Copy)]
struct Counters {
    state: u32,
    here: Mark,
    /// The index of the top frame. It wraps round once the entry point has returned.
    depth: usize,
}

/// Returns the cell that it could not run. Where few steps close a node, as in JSON, it pays to branch on
/// the two commonest that do not.
#[inline(never)]
fn run<const BRANCHES: bool>(
    cells: &[Cell],
    tokens: &[TokenEntry],
    nodes: &mut [NodeEntry],
    frames: &mut [Frame],
    at: &mut Counters,
) -> Cell {
    const NODE: u64 = 1 << 32;
    let unpack = |mark: u64| Mark { token: mark as u32, node: (mark >> 32) as u32 };
    let (mut state, mut depth) = (at.state as usize, at.depth);
    let mut here = u64::from(at.here.token) + u64::from(at.here.node) * NODE;
    let (mut kind, ahead) = (tokens[at.here.token as usize].kind as usize, &tokens[1..]);
    let stopped_at = loop {
        let cell = cells[state + kind];
        let Some(next) = ahead.get(here as u32 as usize) else { break cell };
        if BRANCHES && cell.code() == Cell::SHIFT {
            (state, kind, here) = (cell.next() as usize, next.kind as usize, here + 1);
            continue;
        }
        if BRANCHES && cell.code() == Cell::PUSH | Cell::FROM_HERE | Cell::SHIFT {
            let Some(above) = frames.get_mut(depth + 1) else { break cell };
            *above = Frame { start: here, returns: cell.other() };
            (state, kind, here, depth) = (cell.next() as usize, next.kind as usize, here + 1, depth + 1);
            continue;
        }
        let Some([top, above, ..]) = frames.get_mut(depth..).filter(|_| !cell.is_stop()) else { break cell };
        let Some(node) = nodes.get_mut((here >> 32) as usize) else { break cell };
        let start = select_unpredictable(cell.has(Cell::FROM_HERE), here, top.start);
        *node =
            NodeEntry::unlinked(cell.kind(), unpack(start), here as u32 + cell.has(Cell::WITH_TOKEN) as u32);
        *above = Frame { start: here, returns: cell.other() };
        state = select_unpredictable(cell.has(Cell::RETURN), top.returns, cell.next()) as usize;
        kind = select_unpredictable(cell.has(Cell::SHIFT), next.kind as usize, kind);
        here += cell.has(Cell::SHIFT) as u64 + cell.has(Cell::CLOSE) as u64 * NODE;
        depth = (depth + cell.has(Cell::PUSH) as usize).wrapping_sub(cell.has(Cell::RETURN) as usize);
    };
    (at.here.node..unpack(here).node).for_each(|index| NodeEntry::link(nodes, index));
    *at = Counters { state: state as u32, here: unpack(here), depth };
    stopped_at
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
