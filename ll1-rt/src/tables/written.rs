//! How generated source writes the entries of a table that is meant to be read. A call takes one line there, where
//! a struct would take five.

use super::{Action, Arm, Begins, ExitId, GuardId, KindId, Rank, RowId, RuleId, SetId, Site, SiteId};
use super::{TokenInfo, TokenRole};

pub const fn token(name: &'static str, literal: Option<&'static str>, role: TokenRole) -> TokenInfo<'static> {
    TokenInfo { name, literal, role }
}

pub const fn site(rule: u16, entry: u16, resume: u16, exits: u16, begins: Begins) -> Site {
    Site { rule: RuleId(rule), entry: RowId(entry), resume: RowId(resume), exits, begins }
}

pub const fn shift(on: SetId, next: u16) -> Arm {
    Arm(on, Action::Shift(RowId(next)))
}

pub const fn call(on: SetId, site: u16) -> Arm {
    Arm(on, Action::Call(SiteId(site)))
}

pub const fn close(on: SetId, kind: u16, next: u16) -> Arm {
    close_ranked(on, kind, 0, next)
}

pub const fn close_ranked(on: SetId, kind: u16, rank: u16, next: u16) -> Arm {
    Arm(on, Action::Close(KindId(kind), Rank(rank), RowId(next)))
}

pub const fn goto(on: SetId, next: u16) -> Arm {
    Arm(on, Action::Goto(RowId(next)))
}

pub const fn leave(on: SetId, exit: u16) -> Arm {
    Arm(on, Action::Return(ExitId(exit)))
}

pub const fn guard(on: SetId, guard: u16, pass: u16, fail: Option<u16>) -> Arm {
    let fail = if let Some(row) = fail { Some(RowId(row)) } else { None };
    Arm(on, Action::Guard { guard: GuardId(guard), pass: RowId(pass), fail })
}

pub const fn fork(on: SetId, first: u16, choices: u16) -> Arm {
    Arm(on, Action::Fork { first: RowId(first), choices })
}

pub const fn accept(on: SetId) -> Arm {
    Arm(on, Action::Accept)
}

pub const fn missing(on: SetId, rule: u16, next: u16) -> Arm {
    Arm(on, Action::Missing(RuleId(rule), RowId(next)))
}
