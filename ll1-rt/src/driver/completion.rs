//! The shortest way to complete a parse whatever the input: the first arm of each row.
//!
//! This is the continuation of Röhrich, "Methods for the automatic construction of error correcting
//! parsers" (1980), except that a rule is stepped over as a whole and not spelled out.

use super::stack::exit_state;
use crate::tables::{Action, Arm, Call, END, StateId, Tables};

/// Something that the input lacks.
#[derive(Clone, Copy)]
pub enum Missing {
    Token(u16),
    Rule(u16),
}

/// One step of the completion.
#[derive(Clone, Copy)]
pub enum Forced {
    Missing(Missing, StateId),
    /// Of a rule that may be empty, which is therefore not missing.
    Call(Call),
    Close(u16, StateId),
    Goto(StateId),
    Return(u16),
    ShiftEnd(StateId),
    Accept,
}

pub fn forced(tables: &Tables<'_>, state: StateId) -> Forced {
    let Arm(tokens, action) = first_arm(tables, state);
    match action {
        Action::Shift(next) => match tokens.iter().next() {
            Some(END) | None => Forced::ShiftEnd(next),
            Some(kind) => Forced::Missing(Missing::Token(kind), next),
        },
        Action::Call(call) if is_nullable(tables, call) => Forced::Call(call),
        Action::Call(call) => Forced::Missing(Missing::Rule(call.rule), exit_state(tables, call.returns, 0)),
        Action::Lack(rule, next) => Forced::Missing(Missing::Rule(rule), next),
        Action::Close(kind, next) => Forced::Close(kind, next),
        Action::Goto(next) | Action::Guard { pass: next, .. } => Forced::Goto(next),
        Action::Return(exit) => Forced::Return(exit),
        Action::Accept => Forced::Accept,
    }
}

/// The tokens on the shortest way from a state to the end of its frame, without those of called rules.
pub fn own_tokens<'a>(tables: &'a Tables<'a>, mut state: StateId) -> impl Iterator<Item = u16> {
    core::iter::from_fn(move || {
        loop {
            let Arm(tokens, action) = first_arm(tables, state);
            match action {
                Action::Shift(next) => {
                    state = next;
                    return tokens.iter().next();
                }
                Action::Call(call) => state = exit_state(tables, call.returns, 0),
                Action::Close(_, next)
                | Action::Goto(next)
                | Action::Guard { pass: next, .. }
                | Action::Lack(_, next) => state = next,
                Action::Return(_) | Action::Accept => return None,
            }
        }
    })
}

/// Whether a call's shortest way out is empty. One that takes long to prove so counts as not.
pub fn is_nullable(tables: &Tables<'_>, call: Call) -> bool {
    const STEPS: usize = 128;
    returns_at_once(tables, call.entry, &mut { STEPS })
}

fn returns_at_once(tables: &Tables<'_>, mut state: StateId, steps: &mut usize) -> bool {
    while *steps > 0 {
        *steps -= 1;
        state = match first_arm(tables, state).1 {
            Action::Call(call) if returns_at_once(tables, call.entry, steps) => {
                exit_state(tables, call.returns, 0)
            }
            Action::Close(_, next) | Action::Goto(next) | Action::Guard { pass: next, .. } => next,
            Action::Return(exit) => return exit == 0,
            Action::Shift(_) | Action::Call(_) | Action::Lack(..) | Action::Accept => return false,
        };
    }
    false
}

fn first_arm<'a>(tables: &Tables<'a>, state: StateId) -> Arm<'a> {
    tables.rows[usize::from(state)].arms[0]
}
