//! Runs the parse table ahead of time on one token, and fits what it does into one cell.

use ll1_rt::tables::{Action, Call, Cell, Stop};

use crate::grammar::TerminalId;
use crate::parser::ParseTable;

/// A cell whose states are still rows of the parse table.
pub struct Fused {
    pub code: u8,
    pub kind: u16,
    pub next: Option<u16>,
    /// The call or the guard that gives the cell its other state.
    pub other: Option<Action>,
}

/// Keeps a long chain of rules from being walked again for each of its cells.
const MOST_ACTIONS: usize = 24;

pub fn fuse(table: &ParseTable, mut row: u16, token: TerminalId) -> Fused {
    let stop = |stop, kind, next, other| Fused { code: Cell::stop(stop, 0, 0, 0).code(), kind, next, other };
    // Each step with the row that follows it. Those at the end may be more than one cell can do.
    let mut steps: Vec<(Step, u16)> = Vec::new();
    let (mut calls, mut has_shifted) = (0, false);
    for _ in 0..MOST_ACTIONS {
        let action = if has_shifted { table.forced_action(row) } else { table.action(row, token) };
        row = match action {
            None if !has_shifted => return stop(Stop::Reject, 0, None, None),
            Some(Action::Accept) if steps.is_empty() => return stop(Stop::Accept, 0, None, None),
            Some(Action::Guard { guard, pass, .. }) if steps.is_empty() => {
                return stop(Stop::Guard, guard, Some(pass), action);
            }
            Some(Action::Goto(next)) => next,
            Some(Action::Shift(next)) => {
                has_shifted = true;
                steps.push((Step::Shift, next));
                next
            }
            Some(Action::Close(kind, next)) => {
                steps.push((Step::Close(kind), next));
                next
            }
            Some(Action::Call(call)) if !has_shifted && calls < Cell::MOST_CALLS => {
                calls += 1;
                if !(matches!(steps.last(), Some((Step::Push(_), _))) && is_tail_call(table, row, call)) {
                    steps.push((Step::Push(call), call.entry));
                }
                call.entry
            }
            Some(Action::Return(exit)) => match leave_own_frame(&mut steps) {
                Some(call) => table.returns_of(call)[usize::from(exit)],
                None if table.rows[usize::from(row)].exits <= 1 => {
                    steps.push((Step::Return, row));
                    break;
                }
                None if steps.is_empty() => return stop(Stop::Exit, exit, None, None),
                None => break,
            },
            _ => break,
        };
        if let Some((_, next)) = steps.last_mut() {
            *next = row;
        }
    }
    longest_cell(&steps, row)
}

#[derive(Clone, Copy)]
enum Step {
    Push(Call),
    Shift,
    Close(u16),
    Leaf(u16),
    Return,
}

/// A frame that is pushed and popped in one run need not exist, if its content is at most one token.
fn leave_own_frame(steps: &mut Vec<(Step, u16)>) -> Option<Call> {
    let (call, len, content) = match steps[..] {
        [.., (Step::Push(call), _)] => (call, 1, None),
        [.., (Step::Push(call), _), (content @ (Step::Shift | Step::Leaf(_)), _)] => (call, 2, Some(content)),
        [.., (Step::Push(call), _), (Step::Shift, _), (Step::Close(kind), _)] => {
            (call, 3, Some(Step::Leaf(kind)))
        }
        _ => return None,
    };
    steps.truncate(steps.len() - len);
    steps.extend(content.map(|step| (step, 0)));
    Some(call)
}

/// Whether the caller has nothing left to do but return, so that the callee can have its frame.
fn is_tail_call(table: &ParseTable, caller: u16, call: Call) -> bool {
    let &[mut row] = table.returns_of(call) else { return false };
    for _ in 0..MOST_ACTIONS {
        match table.forced_action(row) {
            Some(Action::Goto(next)) => row = next,
            Some(Action::Return(_)) => return table.rows[usize::from(caller)].exits == 1,
            _ => break,
        }
    }
    false
}

/// Takes steps for as long as one cell can do them. With none, it only goes to `row`.
fn longest_cell(steps: &[(Step, u16)], row: u16) -> Fused {
    let mut fused = Fused { code: 0, kind: 0, next: Some(row), other: None };
    for &(step, next) in steps {
        let has = |flags| fused.code & flags != 0;
        fused.code |= match step {
            Step::Push(call) if !has(Cell::PUSH | Cell::CLOSE | Cell::SHIFT) => {
                fused.other = Some(Action::Call(call));
                Cell::PUSH | Cell::FROM_HERE
            }
            Step::Shift => Cell::SHIFT,
            Step::Close(kind) if !has(Cell::CLOSE) => {
                fused.kind = kind;
                if has(Cell::SHIFT) { Cell::CLOSE | Cell::WITH_TOKEN } else { Cell::CLOSE }
            }
            Step::Leaf(kind) if !has(Cell::CLOSE) => {
                fused.kind = kind;
                Cell::SHIFT | Cell::CLOSE | Cell::WITH_TOKEN | Cell::FROM_HERE
            }
            Step::Return if !has(Cell::PUSH) => Cell::RETURN,
            _ => break,
        };
        fused.next = (!matches!(step, Step::Return)).then_some(next);
    }
    fused
}
