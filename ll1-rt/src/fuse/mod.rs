//! Derives the [`FusedTable`] from the parse table. The generator calls this, and so does the adapter of
//! format 1.
//!
//! A cell is what the parse table does for one token, run ahead of time for as far as the stack does not
//! matter. Each row then gets a default, and the packing gives it a place.

mod packing;
mod run;

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use self::packing::Packing;
use self::run::{Fuser, Reach, Run};
use crate::tables::{Action, Arm, Cell, Doubt, FusedTable, ParseTable, RowId, SiteId, StateId, Stop};
use crate::tables::{KindId, SecondReading, Tables, TokenInfo, TokenRole, TokenSet};

/// If fusing an arm gives more tokens than this a cell of their own, it goes only as far as they can all share a default.
const MOST_OWN_CELLS: usize = 32;
/// With more tokens than this in an arm, finding that out takes too long.
const WIDEST_TRIED: usize = 96;

/// The owner of a [`FusedTable`].
pub struct Fused {
    packing: Packing,
    rows: Vec<RowId>,
    resumes: Vec<StateId>,
    tail_calls: Vec<[SiteId; 2]>,
    doubts: Vec<Doubt>,
}

/// The cells of one row. Until the packing is known, their next states are the numbers of rows.
struct SparseRow {
    default: Cell,
    /// In the order of their tokens.
    others: Vec<(u16, Cell)>,
}

impl Fused {
    /// `refuses` says of each row whether it may lack an arm for a token that a later row would take, as after
    /// `%nonassoc`. `None` if the table would have more cells than can be numbered.
    pub fn new(table: &ParseTable<'_>, tokens: &[TokenInfo<'_>], refuses: &[bool]) -> Option<Self> {
        let mut fuser = Fuser::new(table, refuses);
        let rows = (0..table.rows.len()).map(RowId::new);
        let sparse: Vec<_> = rows.clone().map(|row| sparse_row(&mut fuser, row)).collect();
        let doubts = doubts(tokens);
        let mut packing = Packing::new(&sparse, tokens.len(), doubts.is_empty())?;
        for cell in &mut packing.cells {
            if matches!(cell.as_stop(), None | Some(Stop::Guard { .. })) {
                *cell = cell.with_next(packing.states[cell.next().index()]);
            }
        }
        let mut rows: Vec<_> = rows.collect();
        rows.sort_unstable_by_key(|row| packing.states[row.index()]);
        let resumes = fuser.resumes.iter().map(|row| packing.states[row.index()]).collect();
        Some(Self { packing, rows, resumes, tail_calls: fuser.tail_calls, doubts })
    }

    pub fn table(&self) -> FusedTable<'_> {
        let Self { packing: Packing { cells, checks, states }, rows, resumes, tail_calls, doubts } = self;
        FusedTable { cells, checks, states, rows, resumes, tail_calls, doubts }
    }
}

/// The cell that does just what the parse table does next.
pub(crate) fn single_action(tables: &Tables<'_>, state: StateId, token: u16) -> Cell {
    let (parser, fused) = (&tables.parser, &tables.fused);
    let step = |flags, site, next| Cell::step(flags, KindId(0), site, fused.state(next));
    match parser.action(fused.row(state), token) {
        Some(Action::Shift(next)) => step(Cell::SHIFT, SiteId(0), next),
        Some(Action::Call(site)) => step(Cell::PUSH, site, parser.site(site).entry),
        Some(Action::Close(_, rank, next)) => step(Cell::CLOSE, SiteId(rank.0), next),
        Some(Action::Goto(next)) => step(0, SiteId(0), next),
        Some(Action::Return(exit)) => Cell::stop(Stop::Exit(exit)),
        Some(Action::Guard { guard, pass, fail }) => {
            Cell::stop(Stop::Guard { guard, pass: fused.state(pass), fail })
        }
        Some(Action::Fork { first, choices }) => Cell::stop(Stop::Fork { first, choices }),
        Some(Action::Accept) => Cell::stop(Stop::Accept),
        Some(Action::Missing(..)) | None => Cell::REJECT,
    }
}

fn sparse_row(fuser: &mut Fuser<'_>, row: RowId) -> SparseRow {
    let table = fuser.table;
    let may_have_default = !fuser.refuses[row.index()];
    let mut cells = Vec::new();
    for &Arm(set, action) in table.arms(row) {
        let tokens = table.set(set);
        let mut fuse = |reach| arm_cells(fuser, row, action, tokens, reach);
        cells.extend(if !may_have_default || matches!(action, Action::Shift(_)) {
            fuse(Reach::AsFarAsItCan)
        } else if tokens.iter().nth(WIDEST_TRIED).is_some() {
            fuse(Reach::WhileAllAgree(tokens))
        } else {
            let furthest = fuse(Reach::AsFarAsItCan);
            if has_too_many_own(&furthest) { fuse(Reach::WhileAllAgree(tokens)) } else { furthest }
        });
    }
    let default = if may_have_default { commonest_default(&cells) } else { Cell::REJECT };
    cells.retain(|&(_, cell)| cell != default);
    cells.sort_unstable_by_key(|&(token, _)| token);
    SparseRow { default, others: cells }
}

fn arm_cells(
    fuser: &mut Fuser<'_>,
    row: RowId,
    action: Action,
    tokens: TokenSet<'_>,
    reach: Reach<'_>,
) -> Vec<(u16, Cell)> {
    let (mut cells, mut previous) = (Vec::new(), None::<Run>);
    for token in tokens.iter() {
        let run = match previous.take() {
            Some(run) if run.holds_for(fuser.table, token) => run,
            _ => fuser.run(row, action, token, reach),
        };
        cells.push((token, run.cell));
        previous = Some(run);
    }
    cells
}

fn has_too_many_own(cells: &[(u16, Cell)]) -> bool {
    let default = commonest_default(cells);
    cells.iter().filter(|&&(_, cell)| cell != default).count() > MOST_OWN_CELLS
}

fn commonest_default(cells: &[(u16, Cell)]) -> Cell {
    let mut counts = BTreeMap::<Cell, usize>::new();
    for same in cells.chunk_by(|one, next| one.1 == next.1) {
        let cell = same[0].1;
        if !cell.has(Cell::SHIFT) && matches!(cell.as_stop(), None | Some(Stop::Exit(_))) {
            *counts.entry(cell).or_default() += same.len();
        }
    }
    counts.into_iter().max_by_key(|&(_, count)| count).map_or(Cell::REJECT, |(cell, _)| cell)
}

fn doubts(tokens: &[TokenInfo<'_>]) -> Vec<Doubt> {
    let mut doubts = vec![Doubt::None; tokens.len()];
    for (kind, token) in tokens.iter().enumerate() {
        if let TokenRole::Soft(_, second) | TokenRole::Contextual(second) = token.role {
            doubts[kind] =
                if second == SecondReading::AsWell { Doubt::Always } else { Doubt::UnlessConsumed };
        }
        // Invalid text may be a contextual token that lacks its closer, in a place where it does not exist.
        if let TokenRole::Contextual(_) = token.role {
            doubts[tokens.len() - 1] = Doubt::Always;
        }
    }
    if doubts.iter().all(|&doubt| doubt == Doubt::None) { Vec::new() } else { doubts }
}
