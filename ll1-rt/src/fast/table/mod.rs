//! Runs a [`FastTable`]. The [`steps`] are taken in a hot loop, and this does whatever stops it.

mod steps;

use alloc::vec;
use alloc::vec::Vec;

use self::steps::{Counters, Frame, run_branch_free, run_branching};
use super::{Input, reserve_nodes};
use crate::settings::Settings;
use crate::tables::{Cell, FastTable, Stop, guard_matches};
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
        let run = if is_mostly_tokens { run_branching } else { run_branch_free };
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

fn make_room(nodes: &mut Vec<NodeEntry>, tokens_read: usize, tokens: usize) -> Option<()> {
    let len = nodes.len();
    u32::try_from(len + NODES_AT_ONCE).ok()?;
    if len == nodes.capacity() {
        reserve_nodes(nodes, tokens_read, tokens);
    }
    nodes.resize(nodes.capacity().min(len + NODES_AT_ONCE), NodeEntry::default());
    Some(())
}
