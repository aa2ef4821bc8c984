//! Gives every row a first arm that leads out of its frame, which recovery follows whatever the input.

use std::collections::VecDeque;

use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::grammar::{Grammar, TerminalSet};
use ll1_rt::tables::{Action, ExitId, KindId, Rank, RowId};

use super::ParseTable;

/// A way from one row to another, or out of the frame.
#[derive(Clone, Copy)]
struct Passage {
    row: usize,
    /// `None` if the row has no arm with this action.
    arm: Option<usize>,
    action: Action,
}

pub fn put_first(grammar: &Grammar, table: &mut ParseTable, diagnostics: &mut Vec<Diagnostic>) {
    let ways_out = shortest(table);
    let last_resort = Action::Close(KindId::new(grammar.kinds.len()), Rank(0), RowId::new(table.rows.len()));
    if let Some(row) = dead_end(table, &ways_out) {
        diagnostics.push(warning(grammar, table, row));
        table.add_lone_row(table.rows[0].rule, vec![(TerminalSet::new(), Action::Return(ExitId(0)))]);
    }
    for (row, way_out) in table.rows.iter_mut().zip(ways_out) {
        match way_out {
            Some(Passage { arm: Some(arm), .. }) => row.arms[..=arm].rotate_right(1),
            Some(Passage { action, .. }) => row.arms.insert(0, (TerminalSet::new(), action)),
            None => row.arms.insert(0, (TerminalSet::new(), last_resort)),
        }
    }
}

/// For each row, the way that leaves the frame with the fewest symbols, found by searching backwards.
///
/// Following an arm means that a guard passes, a fork takes its first choice and a call its first exit. That may only lead round a loop,
/// as in `s = "a"+ u; u = "a" "b";`, so the other outcomes are taken where nothing else gets out.
fn shortest(table: &ParseTable) -> Vec<Option<Passage>> {
    let mut arrivals = vec![Vec::new(); table.rows.len()];
    let mut pending = VecDeque::new();
    for (row, arms) in table.rows.iter().map(|row| &row.arms).enumerate() {
        for (arm, &(_, action)) in arms.iter().enumerate() {
            let way = Passage { row, arm: Some(arm), action };
            match action {
                Action::Shift(next)
                | Action::Close(.., next)
                | Action::Goto(next)
                | Action::Missing(_, next) => arrivals[next.index()].push(way),
                Action::Guard { pass, fail, .. } => {
                    arrivals[pass.index()].push(way);
                    if let Some(fail) = fail {
                        arrivals[fail.index()].push(Passage { row, arm: None, action: Action::Goto(fail) });
                    }
                }
                Action::Fork { first, choices } => {
                    arrivals[first.index()].push(way);
                    for choice in (1..choices).map(|choice| first.choice(choice)) {
                        arrivals[choice.index()].push(Passage {
                            row,
                            arm: None,
                            action: Action::Goto(choice),
                        });
                    }
                }
                Action::Call(site) => {
                    for (exit, call) in table.exits_of(site).iter().enumerate() {
                        let missing =
                            Passage { row, arm: None, action: Action::Missing(call.rule, call.resume) };
                        arrivals[call.resume.index()].push(if exit == 0 { way } else { missing });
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
fn dead_end(table: &ParseTable, ways_out: &[Option<Passage>]) -> Option<usize> {
    let dead: Vec<_> = (0..table.rows.len()).filter(|&row| ways_out[row].is_none()).collect();
    let mut blames_callee = vec![false; table.rows.len()];
    for row in dead.iter().map(|&row| &table.rows[row]) {
        for (_, action) in &row.arms {
            blames_callee[row.entry.index()] |= matches!(action, Action::Call(site) if ways_out[table.sites[site.index()].entry.index()].is_none());
        }
    }
    let is_to_blame = |&&row: &&usize| {
        !table.rows[row].positions.is_empty() && !blames_callee[table.rows[row].entry.index()]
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
