//! Gives every row a first arm that leads out of its frame, which recovery follows whatever the input.

use std::collections::VecDeque;

use ll1_rt::tables::Action;

use super::ParseTable;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Grammar, TerminalSet};

/// A way from one row to another, or out of the frame.
#[derive(Clone, Copy)]
struct Way {
    row: usize,
    /// `None` if the row has no arm with this action.
    arm: Option<usize>,
    action: Action,
}

pub fn put_first(grammar: &Grammar, table: &mut ParseTable, diagnostics: &mut Vec<Diagnostic>) {
    let ways_out = shortest(table);
    let last_resort = Action::Close(grammar.kinds.len() as u16, table.rows.len() as u16);
    if let Some(row) = dead_end(table, &ways_out) {
        diagnostics.push(warning(grammar, table, row));
        table.add_lone_row(table.rows[0].rule, vec![(TerminalSet::new(), Action::Return(0))]);
    }
    for (row, way_out) in table.rows.iter_mut().zip(ways_out) {
        match way_out {
            Some(Way { arm: Some(arm), .. }) => row.arms[..=arm].rotate_right(1),
            Some(Way { action, .. }) => row.arms.insert(0, (TerminalSet::new(), action)),
            None => row.arms.insert(0, (TerminalSet::new(), last_resort)),
        }
    }
}

/// For each row, the way that leaves the frame with the fewest symbols, found by searching backwards.
///
/// Following an arm means that a guard passes and a call takes its first exit. That may only lead round a loop,
/// as in `s = "a"+ u; u = "a" "b";`, so the other outcomes are taken where nothing else gets out.
fn shortest(table: &ParseTable) -> Vec<Option<Way>> {
    let mut arrivals = vec![Vec::new(); table.rows.len()];
    let mut pending = VecDeque::new();
    for (row, arms) in table.rows.iter().map(|row| &row.arms).enumerate() {
        for (arm, &(_, action)) in arms.iter().enumerate() {
            let way = Way { row, arm: Some(arm), action };
            match action {
                Action::Shift(next) | Action::Close(_, next) | Action::Goto(next) | Action::Lack(_, next) => {
                    arrivals[usize::from(next)].push(way)
                }
                Action::Guard { pass, fail, .. } => {
                    arrivals[usize::from(pass)].push(way);
                    if let Some(fail) = fail {
                        arrivals[usize::from(fail)].push(Way { row, arm: None, action: Action::Goto(fail) });
                    }
                }
                Action::Call(call) => {
                    for (exit, &next) in table.returns_of(call).iter().enumerate() {
                        let lack = Way { row, arm: None, action: Action::Lack(call.rule, next) };
                        arrivals[usize::from(next)].push(if exit == 0 { way } else { lack });
                    }
                }
                Action::Return(_) | Action::Accept => pending.push_back(way),
            }
        }
    }
    let (mut ways_out, mut detours) = (vec![None; table.rows.len()], VecDeque::new());
    while let Some(way) = pending.pop_front().or_else(|| detours.pop_front()) {
        if ways_out[way.row].is_none() {
            ways_out[way.row] = Some(way);
            for &arrival in &arrivals[way.row] {
                match arrival.action {
                    _ if arrival.arm.is_none() => detours.push_back(arrival),
                    Action::Shift(_) | Action::Call(_) => pending.push_back(arrival),
                    _ => pending.push_front(arrival),
                }
            }
        }
    }
    ways_out
}

/// A row without a way out, if there is one; if possible, in a procedure that cannot blame one that it calls.
fn dead_end(table: &ParseTable, ways_out: &[Option<Way>]) -> Option<usize> {
    let dead: Vec<_> = (0..table.rows.len()).filter(|&row| ways_out[row].is_none()).collect();
    let mut blames_callee = vec![false; table.rows.len()];
    for row in dead.iter().map(|&row| &table.rows[row]) {
        for (_, action) in &row.arms {
            blames_callee[usize::from(row.entry)] |=
                matches!(action, Action::Call(call) if ways_out[usize::from(call.entry)].is_none());
        }
    }
    let is_to_blame = |&&row: &&usize| {
        !table.rows[row].positions.is_empty() && !blames_callee[usize::from(table.rows[row].entry)]
    };
    dead.iter().find(is_to_blame).or(dead.first()).copied()
}

fn warning(grammar: &Grammar, table: &ParseTable, row: usize) -> Diagnostic {
    let rule = &grammar.rules[table.rows[row].rule];
    let message = format!("declarations can leave no way to finish `{}`", rule.name);
    Diagnostic::new(Code::DeadEnd, rule.span, message)
        .note("every text that gets there is rejected")
        .help("look for a `%greedy` or a precedence that always makes it go on, where it must end")
}
