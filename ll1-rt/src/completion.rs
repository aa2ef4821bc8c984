//! The shortest way to complete a parse whatever the input: the first arm of each row.
//!
//! This is the continuation of Röhrich, "Methods for the automatic construction of error correcting
//! parsers" (1980), except that a rule is stepped over as a whole and not spelled out.

use crate::tables::{Action, Arm, Begins, END, ExitId, KindId, ParseTable, RowId, RuleId, SiteId};

/// Something that the input lacks.
#[derive(Clone, Copy)]
pub enum Missing {
    Token(u16),
    Rule(RuleId),
}

/// One step of the completion.
#[derive(Clone, Copy)]
pub enum Forced {
    Missing(Missing, RowId),
    /// Of a rule that may be empty or has already begun, which is therefore not missing.
    Call(SiteId),
    Close(KindId, RowId),
    Goto(RowId),
    Return(ExitId),
    ShiftEnd(RowId),
    Accept,
}

pub fn forced(table: &ParseTable<'_>, row: RowId) -> Forced {
    let Arm(tokens, action) = table.arms(row)[0];
    match action {
        Action::Shift(next) => match table.set(tokens).iter().next() {
            Some(END) | None => Forced::ShiftEnd(next),
            Some(kind) => Forced::Missing(Missing::Token(kind), next),
        },
        Action::Call(site) if table.site(site).begins == Begins::WithCaller || is_nullable(table, site) => {
            Forced::Call(site)
        }
        Action::Call(site) => {
            Forced::Missing(Missing::Rule(table.site(site).rule), table.resume(site, ExitId(0)))
        }
        Action::Missing(rule, next) => Forced::Missing(Missing::Rule(rule), next),
        Action::Close(kind, _, next) => Forced::Close(kind, next),
        Action::Goto(next) | Action::Guard { pass: next, .. } | Action::Fork { first: next, .. } => {
            Forced::Goto(next)
        }
        Action::Return(exit) => Forced::Return(exit),
        Action::Accept => Forced::Accept,
    }
}

/// Whether a call's shortest way out is empty. One that takes long to prove so counts as not.
pub fn is_nullable(table: &ParseTable<'_>, site: SiteId) -> bool {
    const STEPS: usize = 128;
    returns_at_once(table, table.site(site).entry, &mut { STEPS })
}

fn returns_at_once(table: &ParseTable<'_>, mut row: RowId, steps: &mut usize) -> bool {
    while *steps > 0 {
        *steps -= 1;
        row = match table.arms(row)[0].1 {
            Action::Call(site) if returns_at_once(table, table.site(site).entry, steps) => {
                table.resume(site, ExitId(0))
            }
            Action::Close(.., next) | Action::Goto(next) => next,
            Action::Guard { pass: next, .. } | Action::Fork { first: next, .. } => next,
            Action::Return(exit) => return exit == ExitId(0),
            Action::Shift(_) | Action::Call(_) | Action::Missing(..) | Action::Accept => return false,
        };
    }
    false
}
