//! The hot loop, in two forms that take the same steps. Each returns the first cell that it could not run.
//!
//! They work on slices and never allocate. Whatever needs more than that, such as room for more nodes, stops
//! them before the step has changed anything. Each is compiled twice: a `PLAIN` table has no checks and no doubts.

use core::hint::select_unpredictable;

use crate::stack::{Frame, PackedMark};
use crate::tables::{Cell, Doubt, FusedTable, StateId};
use crate::tokens::TokenEntry;
use crate::tree::builder::{Mark, NodeEntry};

/// What the loop works on.
pub struct Lap<'l> {
    pub table: &'l FusedTable<'l>,
    /// Empty while the tokens are decided.
    pub doubts: &'l [Doubt],
    /// It reads one ahead, so it stops before the last.
    pub tokens: &'l [TokenEntry],
    pub nodes: &'l mut [NodeEntry],
    pub frames: &'l mut [Frame],
}

#[derive(Clone, Copy)]
pub struct Counters {
    pub state: StateId,
    pub here: Mark,
    /// The index of the top frame. It wraps round when the first of the frames returns.
    pub depth: usize,
}

impl Lap<'_> {
    /// Takes steps in the form that suits a sample of the text, which had so many tokens and nodes.
    #[inline(always)]
    pub fn run(self, at: &mut Counters, sample: Mark) -> Cell {
        match (!self.table.has_defaults(), sample.is_mostly_tokens()) {
            (true, true) => run_branching::<true>(self, at),
            (true, false) => run_branch_free::<true>(self, at),
            (false, true) => run_branching::<false>(self, at),
            (false, false) => run_branch_free::<false>(self, at),
        }
    }
}

/// Whether the scout has to say what a token is before this cell can run.
#[inline(always)]
pub fn is_in_doubt(doubts: &[Doubt], kind: usize, cell: Cell) -> bool {
    doubts.get(kind).is_some_and(|&doubt| doubt as u8 > u8::from(cell.has(Cell::SHIFT)))
}

/// The usual steps on the first token of a rule and on its last.
const OPENING: u8 = Cell::PUSH | Cell::FROM_HERE | Cell::SHIFT;
const CLOSING: u8 = Cell::SHIFT | Cell::CLOSE | Cell::WITH_TOKEN | Cell::RETURN;

/// For where few steps close a node, as in JSON, so that most of each step can be skipped.
#[inline(never)] // It needs every register.
fn run_branching<const PLAIN: bool>(lap: Lap<'_>, at: &mut Counters) -> Cell {
    let Lap { table, doubts, tokens, nodes, frames } = lap;
    let FusedTable { cells, checks, resumes, .. } = *table;
    let (mut state, mut depth) = (at.state.index(), at.depth);
    let (mut token, mut node) = (at.here.token as usize, at.here.node as usize);
    let (mut kind, ahead) = (tokens[token].kind, &tokens[1..]);
    // Each arm takes its own token. With one tail for all, the loop ran a fifth slower at some addresses.
    while let Some(next) = ahead.get(token) {
        let cell = look_up::<PLAIN>(cells, checks, state, kind as usize);
        if !PLAIN && is_in_doubt(doubts, kind as usize, cell) {
            break;
        }
        let here = Mark { token: token as u32, node: node as u32 };
        let frame_from = |start| Frame { start, resume: resumes[cell.site().index()], site: cell.site() };
        if cell.code() == Cell::SHIFT {
            (state, token, kind) = (cell.next().index(), token + 1, next.kind);
        } else if cell.code() == OPENING {
            let Some([_, above, ..]) = frames.get_mut(depth..) else { break };
            let Frame { start, resume, site } = frame_from(here.into());
            (above.start, above.site) = (start, site);
            // Mostly it is there from the last call, and then the return need not wait for the load.
            if above.resume != resume {
                above.resume = resume;
            }
            (state, token, kind, depth) = (cell.next().index(), token + 1, next.kind, depth + 1);
        } else if cell.code() == CLOSING {
            let (Some(top), Some(slot)) = (frames.get(depth), nodes.get_mut(node)) else { break };
            (token, kind) = (token + 1, next.kind);
            *slot = NodeEntry::unlinked(cell.kind().0, top.start.get(), token as u32);
            (state, node, depth) = (top.resume.index(), node + 1, depth.wrapping_sub(1));
        } else {
            let Some([top, above, ..]) = frames.get_mut(depth..).filter(|_| !cell.is_stop()) else { break };
            let Some(slot) = nodes.get_mut(node) else { break };
            let start = if cell.has(Cell::FROM_HERE) { here.into() } else { top.start };
            state = cell.next().index();
            if cell.has(Cell::PUSH) {
                (*above, depth) = (frame_from(start), depth + 1);
            }
            if cell.has(Cell::CLOSE) {
                (*slot, node) = (closed_by(cell, start.get(), here), node + 1);
            }
            if cell.has(Cell::RETURN) {
                (state, depth) = (top.resume.index(), depth.wrapping_sub(1));
            }
            if cell.has(Cell::SHIFT) {
                (token, kind) = (token + 1, next.kind);
            }
        }
    }
    *at =
        Counters { state: StateId::new(state), here: Mark { token: token as u32, node: node as u32 }, depth };
    look_up::<PLAIN>(cells, checks, state, kind as usize)
}

/// For where the next step is hard to predict, as in an expression. Every step writes a frame above the
/// stack and a node after the last, and its flags say whether the counters then move past them.
#[inline(never)] // It needs every register.
fn run_branch_free<const PLAIN: bool>(lap: Lap<'_>, at: &mut Counters) -> Cell {
    let Lap { table, doubts, tokens, nodes, frames } = lap;
    let FusedTable { cells, checks, resumes, .. } = *table;
    let last_site = resumes.len().checked_sub(1).expect("an entry point is a site");
    let (mut state, mut here, mut depth) = (at.state.index(), PackedMark::from(at.here), at.depth);
    let (mut kind, ahead) = (tokens[at.here.token as usize].kind as usize, &tokens[1..]);
    let stopped_at = loop {
        let cell = look_up::<PLAIN>(cells, checks, state, kind);
        let Some(next) = ahead.get(here.get().token as usize) else { break cell };
        if !PLAIN && is_in_doubt(doubts, kind, cell) {
            break cell;
        }
        let Some([top, above, ..]) = frames.get_mut(depth..).filter(|_| !cell.is_stop()) else { break cell };
        let Some(node) = nodes.get_mut(here.get().node as usize) else { break cell };
        // The next step waits for this load, so it comes before the stores.
        state = select_unpredictable(cell.has(Cell::RETURN), top.resume.0, cell.next().0) as usize;
        let start = PackedMark(select_unpredictable(cell.has(Cell::FROM_HERE), here.0, top.start.0));
        *node = closed_by(cell, start.get(), here.get());
        // A step that pushes nothing may have a rank for a site.
        let resume = resumes[cell.site().index().min(last_site)];
        *above = Frame { start, resume, site: cell.site() };
        kind = select_unpredictable(cell.has(Cell::SHIFT), next.kind as usize, kind);
        here.0 += PackedMark::from(Mark {
            token: cell.has(Cell::SHIFT) as u32,
            node: cell.has(Cell::CLOSE) as u32,
        })
        .0;
        depth = (depth + cell.has(Cell::PUSH) as usize).wrapping_sub(cell.has(Cell::RETURN) as usize);
    };
    *at = Counters { state: StateId::new(state), here: here.get(), depth };
    stopped_at
}

/// As [`FusedTable::cell`], but the three loads do not wait for each other.
#[inline(always)]
fn look_up<const PLAIN: bool>(cells: &[Cell], checks: &[u16], state: usize, kind: usize) -> Cell {
    let cell = cells[state + kind];
    if PLAIN {
        cell
    } else {
        Cell(select_unpredictable(checks[state + kind] as usize == kind, cell.0, cells[state - 1].0))
    }
}

#[inline(always)]
fn closed_by(cell: Cell, start: Mark, here: Mark) -> NodeEntry {
    NodeEntry::unlinked(cell.kind().0, start, here.token + cell.has(Cell::WITH_TOKEN) as u32)
}
