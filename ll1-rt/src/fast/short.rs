//! A short text, in one lap of the hot loop. Setting up a whole parse would show in its time.

use alloc::vec::Vec;

use super::steps::{Counters, Lap};
use crate::settings::{Drivers, Settings};
use crate::stack::{FIRST_FRAMES, Frame};
use crate::tables::{Cell, Stop};
use crate::tokens::{TokenEntry, Tokens};
use crate::tree::builder::{Mark, NodeEntry, TreeBuilder};

const MOST_TOKENS: usize = 256;

/// The nodes, unless there are too many tokens or anything stops the loop before the accept.
#[inline]
pub fn parse_short(settings: &Settings<'_>, tokens: &mut Tokens) -> Option<TreeBuilder> {
    let (parser, table, count) = (&settings.tables.parser, &settings.tables.fused, tokens.entries.len());
    let is_for_table = settings.drivers == Drivers::All && settings.descent.is_none();
    if count > MOST_TOKENS || !is_for_table || settings.most_frames() < FIRST_FRAMES {
        return None;
    }
    // Not `vec!`, whose `calloc` is slower for a small text.
    let mut nodes = Vec::with_capacity(count + count / 4);
    nodes.resize(nodes.capacity(), NodeEntry::default());
    let site = parser.entries[settings.entry];
    let frames = &mut [Frame::new(table, site, Mark::default()); FIRST_FRAMES];
    let mut at = Counters { state: table.state(parser.site(site).entry), here: Mark::default(), depth: 0 };
    // The loop reads one token ahead.
    tokens.entries.push(TokenEntry::default());
    let lap = Lap { table, doubts: table.doubts, tokens: &tokens.entries, nodes: &mut nodes, frames };
    let cell = lap.run(&mut at, Mark::default());
    tokens.entries.pop();
    if cell != Cell::stop(Stop::Accept) || at.here.token as usize + 1 != count {
        return None;
    }
    nodes.truncate(at.here.node as usize);
    for index in 0..at.here.node {
        NodeEntry::link(&mut nodes, index);
    }
    Some(TreeBuilder { nodes })
}
