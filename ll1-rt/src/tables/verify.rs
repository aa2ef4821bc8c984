//! Checks what the runtime assumes of finished tables.

use alloc::format;
use alloc::string::String;
use alloc::vec;

use super::{Action, Arm, Cell, END, ExitId, RowId, Stop, Tables, TokenRole};

macro_rules! ensure {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err(format!($($message)+));
        }
    };
}

impl Tables<'_> {
    /// Fails with the first invariant that does not hold. Only a fault in the generator can cause that.
    pub fn verify(&self) -> Result<(), String> {
        self.verify_sites()?;
        for row in (0..self.parser.rows.len()).map(RowId::new) {
            self.verify_arms(row).map_err(|fault| format!("row {}: {fault}", row.0))?;
        }
        self.verify_ways_out()?;
        self.verify_fused_layout()?;
        for row in (0..self.parser.rows.len()).map(RowId::new) {
            self.verify_cells(row).map_err(|fault| format!("fused row {}: {fault}", row.0))?;
        }
        Ok(())
    }

    fn verify_sites(&self) -> Result<(), String> {
        let parser = &self.parser;
        for (index, site) in parser.sites.iter().enumerate() {
            ensure!(site.rule.index() < self.rules.len(), "site {index} names no rule");
            ensure!(site.entry.max(site.resume).index() < parser.rows.len(), "site {index} names no row");
        }
        ensure!(!parser.entries.is_empty(), "there is no entry point");
        for entry in parser.entries {
            ensure!(entry.index() < parser.sites.len(), "an entry point names no site");
            let after = parser.action(parser.site(*entry).resume, END);
            ensure!(after == Some(Action::Accept), "an entry point does not return to the accept");
        }
        for guard in parser.guards {
            ensure!(!guard.is_empty(), "a guard is empty");
            ensure!(guard.iter().all(|set| set.index() < parser.sets.len()), "a guard names no set");
        }
        Ok(())
    }

    fn verify_arms(&self, row: RowId) -> Result<(), String> {
        let parser = &self.parser;
        let is_row = |row: RowId| row.index() < parser.rows.len();
        let mut taken = vec![false; self.tokens.len() - 1];
        ensure!(!parser.arms(row).is_empty(), "it has no arm");
        for (index, &Arm(set, action)) in parser.arms(row).iter().enumerate() {
            ensure!(set.index() < parser.sets.len(), "arm {index} names no set");
            ensure!(index == 0 || !parser.set(set).is_empty(), "arm {index} has no token");
            for token in parser.set(set).iter() {
                ensure!(
                    taken.get(usize::from(token)) == Some(&false),
                    "token {token} is unknown or in two arms"
                );
                ensure!(self.role(token) != TokenRole::Trivia, "token {token} is trivia");
                taken[usize::from(token)] = true;
            }
            let is_sound = match action {
                Action::Shift(next) | Action::Goto(next) => is_row(next),
                Action::Call(site) => (parser.sites.get(site.index()))
                    .is_some_and(|it| site.index() + usize::from(it.exits) <= parser.sites.len()),
                Action::Close(kind, _, next) => kind.0 <= self.error_node() && is_row(next),
                Action::Guard { guard, pass, fail } => {
                    guard.index() < parser.guards.len() && is_row(pass) && fail.is_none_or(is_row)
                }
                Action::Fork { first, choices } => {
                    choices > 1 && first.index() + usize::from(choices) <= parser.rows.len()
                }
                Action::Missing(rule, next) => {
                    parser.set(set).is_empty() && rule.index() < self.rules.len() && is_row(next)
                }
                Action::Return(_) | Action::Accept => true,
            };
            ensure!(is_sound, "arm {index} has {action:?}, which is out of range");
        }
        Ok(())
    }

    /// First arms lead out of every frame.
    fn verify_ways_out(&self) -> Result<(), String> {
        let parser = &self.parser;
        // For each row that has been passed, the row at which that walk began.
        let mut passed_by = vec![None; parser.rows.len()];
        for start in (0..parser.rows.len()).map(RowId::new) {
            let mut row = start;
            loop {
                ensure!(
                    passed_by[row.index()] != Some(start),
                    "the first arm of row {} leads back to it",
                    row.0
                );
                if passed_by[row.index()].is_some() {
                    break;
                }
                passed_by[row.index()] = Some(start);
                row = match parser.arms(row)[0].1 {
                    Action::Shift(next) | Action::Goto(next) | Action::Missing(_, next) => next,
                    Action::Close(.., next) | Action::Guard { pass: next, .. } => next,
                    Action::Fork { first, .. } => first,
                    Action::Call(site) => parser.resume(site, ExitId(0)),
                    Action::Return(_) | Action::Accept => break,
                };
            }
        }
        Ok(())
    }

    fn verify_fused_layout(&self) -> Result<(), String> {
        let (parser, fused) = (&self.parser, &self.fused);
        ensure!(fused.states.len() == parser.rows.len(), "not every row has a state");
        ensure!(fused.rows.len() == parser.rows.len(), "not every state has a row");
        ensure!(fused.checks.is_empty() || fused.checks.len() == fused.cells.len(), "checks are missing");
        ensure!(fused.doubts.is_empty() || fused.doubts.len() == self.tokens.len(), "doubts are missing");
        for (row, &state) in fused.states.iter().enumerate() {
            ensure!(
                state.0 > 0 && state.index() + self.tokens.len() <= fused.cells.len(),
                "row {row} overhangs"
            );
            ensure!(fused.row(state).index() == row, "the state of row {row} leads back to another row");
        }
        ensure!(fused.resumes.len() == parser.sites.len() + fused.tail_calls.len(), "resumes are missing");
        for (site, &resume) in parser.sites.iter().zip(fused.resumes) {
            ensure!(fused.state(site.resume) == resume, "a site returns to two places");
        }
        for (index, [outer, inner]) in fused.tail_calls.iter().enumerate() {
            ensure!(outer.index() < parser.sites.len() + index, "tail call {index} is within a later one");
            ensure!(inner.index() < parser.sites.len(), "tail call {index} names no site");
        }
        Ok(())
    }

    /// A row consumes no token that it has no arm for, and refuses none that it shifts.
    fn verify_cells(&self, row: RowId) -> Result<(), String> {
        let (parser, fused) = (&self.parser, &self.fused);
        let state = fused.state(row);
        let default = fused.cells[state.index() - 1];
        ensure!(!default.has(Cell::SHIFT), "its default consumes");
        let mut actions = vec![None; self.tokens.len()];
        for &Arm(set, action) in parser.arms(row) {
            for token in parser.set(set).iter() {
                actions[usize::from(token)] = Some(action);
            }
        }
        for (token, action) in actions.into_iter().enumerate() {
            let cell = fused.cell(state, token as u16);
            let agrees = match action {
                None => cell == default,
                Some(Action::Shift(_)) => cell.has(Cell::SHIFT),
                Some(Action::Guard { .. }) => matches!(cell.as_stop(), Some(Stop::Guard { .. })),
                Some(Action::Fork { first, choices }) => {
                    cell.as_stop() == Some(Stop::Fork { first, choices })
                }
                Some(_) => true,
            };
            ensure!(agrees, "the cell for token {token} does not begin with {action:?}");
            if !cell.is_stop() && (cell != default || token == 0) {
                let is_state =
                    |state| fused.rows.binary_search_by_key(&state, |&row| fused.state(row)).is_ok();
                ensure!(cell.has(Cell::RETURN) || is_state(cell.next()), "token {token} leads to no state");
                ensure!(!cell.has(Cell::PUSH) || cell.site().index() < fused.resumes.len(), "no such site");
            }
        }
        Ok(())
    }
}
