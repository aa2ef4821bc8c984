//! Derives the table of the fast path from the parse table.
//!
//! A cell is what the parse table does for one token, run ahead of time for as far as the stack does not
//! matter. Only the states in which such a run can stop get a row.

mod fusion;

use ll1_rt::tables::{Action, Call, Cell, FastTable, Stop};

use crate::grammar::{Grammar, TerminalId};
use crate::parser::ParseTable;
use crate::support::Id;
use fusion::Fused;

/// Eight bytes each. A larger table would cost more in build time and binary size than it is worth.
const MOST_CELLS: usize = Cell::MOST / 2;

/// The owner of a [`FastTable`].
pub struct Fast {
    cells: Vec<Cell>,
    returns: Vec<u32>,
    entries: Vec<u32>,
}

impl Fast {
    /// `None` if the table would be too large.
    pub fn new(grammar: &Grammar, table: &ParseTable) -> Option<Self> {
        let fast = Self { cells: Vec::new(), returns: Vec::new(), entries: Vec::new() };
        let (states, runs) = (vec![None; table.rows.len()], vec![None; table.returns.len()]);
        let mut builder = Builder { grammar, table, fast, states, runs, pending: Vec::new(), rejecting: 0 };
        builder.state(table.returns_of(table.entries[0])[0])?;
        builder.rejecting = builder.allocate(grammar.terminals.len() + 1)?;
        for call in &table.entries {
            let entry = builder.state(call.entry)?;
            builder.fast.entries.push(entry);
        }
        while let Some((row, state)) = builder.pending.pop() {
            builder.fill(row, state as usize)?;
        }
        Some(builder.fast)
    }

    pub fn table(&self) -> FastTable<'_> {
        FastTable { cells: &self.cells, returns: &self.returns, entries: &self.entries }
    }
}

struct Builder<'a> {
    grammar: &'a Grammar,
    table: &'a ParseTable,
    fast: Fast,
    /// The state of each row of the parse table that has one.
    states: Vec<Option<u32>>,
    /// Where each run of the parse table's returns begins in ours.
    runs: Vec<Option<u32>>,
    pending: Vec<(u16, u32)>,
    /// A state that takes no token.
    rejecting: u32,
}

impl Builder<'_> {
    fn fill(&mut self, row: u16, state: usize) -> Option<()> {
        let Self { grammar, table, .. } = *self;
        for token in table.rows[usize::from(row)].arms.iter().flat_map(|(tokens, _)| tokens.iter()) {
            self.fast.cells[state + token.index()] = self.cell(fusion::fuse(table, row, token))?;
        }
        for (keyword, terminal) in grammar.terminals.entries() {
            if let Some((other, _)) = terminal.soft {
                self.fast.cells[state + keyword.index()] = self.soft_cell(state, keyword, other)?;
            }
        }
        Some(())
    }

    /// The fast path takes a soft keyword as the keyword for as long as a row has it. It can still rename
    /// it while every step taken is one that its other kind would have taken too; after that, it gives up.
    fn soft_cell(&mut self, state: usize, keyword: TerminalId, other: TerminalId) -> Option<Cell> {
        let (cell, rival) =
            (self.fast.cells[state + keyword.index()], self.fast.cells[state + other.index()]);
        let may_part_ways = match cell.as_stop() {
            None => !cell.has(Cell::SHIFT),
            Some(stop) => matches!(stop, Stop::Exit | Stop::Guard),
        };
        // Where the other kind is rejected, no later row can take it, unless `%nonassoc` rejected it.
        let is_hopeless = rival == Cell::REJECT && self.grammar.terminals[other].precedence.is_none();
        let is_same_guard = Cell::stop(Stop::Guard, cell.kind(), cell.next(), rival.other()) == rival;
        let rename = Cell::stop(Stop::Rename, other.index() as u16, state as u32, 0);
        if cell == Cell::REJECT && rival != Cell::REJECT {
            Some(rename)
        } else if !may_part_ways || cell == rival || is_hopeless {
            Some(cell)
        } else if is_same_guard {
            let fail = self.state_with(keyword, Cell::stop(Stop::Insist, 0, cell.other(), 0))?;
            Some(Cell::stop(Stop::Guard, cell.kind(), cell.next(), fail))
        } else if cell.as_stop() == Some(Stop::Guard) && cell.other() == self.rejecting {
            let pass = self.state_with(keyword, Cell::stop(Stop::Insist, 0, cell.next(), 0))?;
            Some(Cell::stop(Stop::Guard, cell.kind(), pass, self.state_with(keyword, rename)?))
        } else {
            Some(Cell::stop(Stop::Insist, 0, self.state_with(keyword, cell)?, 0))
        }
    }

    /// A state that is only ever entered with one token, and so needs only that cell.
    fn state_with(&mut self, token: TerminalId, cell: Cell) -> Option<u32> {
        let index = self.allocate(1)?;
        self.fast.cells[index as usize] = cell;
        Some(index - token.index() as u32)
    }

    fn cell(&mut self, fused: Fused) -> Option<Cell> {
        let next = fused.next.map_or(Some(0), |row| self.state(row))?;
        let other = match fused.other {
            Some(Action::Call(call)) => self.returns(call)?,
            Some(Action::Guard { fail: Some(row), .. }) => self.state(row)?,
            Some(Action::Guard { fail: None, .. }) => self.rejecting,
            _ => 0,
        };
        Some(Cell::step(fused.code, fused.kind, next, other))
    }

    /// What a frame holds: the one state to return to, or else where its run of states begins.
    fn returns(&mut self, call: Call) -> Option<u32> {
        match (self.table.returns_of(call), self.runs[usize::from(call.returns)]) {
            (&[row], _) => self.state(row),
            (_, Some(run)) => Some(run),
            (rows, None) => {
                let states: Vec<_> = rows.iter().map(|&row| self.state(row)).collect::<Option<_>>()?;
                self.runs[usize::from(call.returns)] = Some(self.fast.returns.len() as u32);
                self.fast.returns.extend(states);
                self.runs[usize::from(call.returns)]
            }
        }
    }

    fn state(&mut self, row: u16) -> Option<u32> {
        if self.states[usize::from(row)].is_none() {
            let state = self.allocate(self.grammar.terminals.len() + 1)?;
            self.states[usize::from(row)] = Some(state);
            self.pending.push((row, state));
        }
        self.states[usize::from(row)]
    }

    fn allocate(&mut self, cells: usize) -> Option<u32> {
        let start = self.fast.cells.len();
        (start + cells <= MOST_CELLS).then(|| self.fast.cells.resize(start + cells, Cell::REJECT))?;
        Some(start as u32)
    }
}
