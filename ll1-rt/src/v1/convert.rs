//! From the tables of format 1 to the current ones.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::refusals::refusing_rows;
use crate::fuse::Fused;
use crate::tables::{
    Action, Arm, Begins, ExitId, GuardId, KindId, LexerTables, ParseTable, Rank, RowId, RuleId,
};
use crate::tables::{SecondReading, SetId, Site, SiteId, Tables, TokenInfo, TokenRole, TokenSet};

/// The result is never freed.
#[inline]
pub fn convert(saved: &super::Tables<'static>) -> Tables<'static> {
    let tokens = leak(saved.tokens.iter().map(token));
    let parser = parse_table(saved);
    let fused = Fused::new(&parser, tokens, &refusing_rows(&parser));
    let fused = Box::leak(Box::new(fused.expect("format 1 was limited to tables that can be fused"))).table();
    let lexer = lexer(&saved.lexer);
    Tables { tokens, nodes: saved.nodes, rules: saved.rules, descriptions: &[], lexer, parser, fused }
}

#[inline]
fn token(saved: &super::TokenInfo<'static>) -> TokenInfo<'static> {
    let role = match saved.role {
        super::TokenRole::Plain => TokenRole::Plain,
        super::TokenRole::Trivia => TokenRole::Trivia,
        super::TokenRole::Soft(other) => TokenRole::Soft(other, SecondReading::Instead),
    };
    TokenInfo { name: saved.name, literal: saved.literal, role }
}

#[inline]
fn lexer(saved: &super::LexerTables<'static>) -> LexerTables<'static> {
    let super::LexerTables {
        start,
        first_inner,
        invalid,
        byte_columns,
        ranges,
        transitions,
        accepts,
        effects,
    } = *saved;
    let (contextual, runners_up, layout) = (TokenSet(&[]), &[], None);
    LexerTables {
        start,
        first_inner,
        invalid,
        byte_columns,
        ranges,
        transitions,
        accepts,
        effects,
        contextual,
        runners_up,
        probes: &[],
        has_line_starts: false,
        layout,
    }
}

#[inline]
fn parse_table(saved: &super::Tables<'static>) -> ParseTable<'static> {
    let (mut sets, mut ids) = (Vec::new(), BTreeMap::new());
    let mut id = |set: TokenSet<'static>| {
        *ids.entry(set.0).or_insert_with(|| {
            sets.push(set);
            SetId::new(sets.len() - 1)
        })
    };
    let rows =
        leak(saved.rows.iter().map(|row| leak(row.arms.iter().map(|arm| Arm(id(arm.0), action(arm.1))))));
    let guards = leak(saved.guards.iter().map(|guard| leak(guard.iter().map(|&set| id(set)))));
    let entries = leak((0..saved.entries.len()).map(|entry| SiteId::new(saved.returns.len() + entry)));
    ParseTable { rows, sets: sets.leak(), sites: sites(saved).leak(), guards, entries }
}

/// One for each row to return to, and then one for each entry point.
#[inline]
fn sites(saved: &super::Tables<'_>) -> Vec<Site> {
    let mut calls = BTreeMap::from([(0, saved.entries[0])]);
    for arm in saved.rows.iter().flat_map(|row| row.arms) {
        if let super::Action::Call(call) = arm.1 {
            calls.insert(usize::from(call.returns), call);
        }
    }
    let site = |call: &super::Call, resume: usize, exits: usize| Site {
        rule: RuleId(call.rule),
        entry: RowId(call.entry),
        resume: RowId(saved.returns[resume]),
        exits: exits as u16,
        begins: Begins::Here,
    };
    let mut sites = Vec::new();
    let ends = calls.keys().skip(1).copied().chain([saved.returns.len()]);
    for ((&first, call), end) in calls.iter().zip(ends) {
        sites.extend((first..end).map(|resume| site(call, resume, end - resume)));
    }
    sites.extend(saved.entries.iter().map(|call| site(call, 0, 1)));
    sites
}

#[inline]
fn action(saved: super::Action) -> Action {
    match saved {
        super::Action::Shift(next) => Action::Shift(RowId(next)),
        super::Action::Call(call) => Action::Call(SiteId(call.returns)),
        super::Action::Close(kind, next) => Action::Close(KindId(kind), Rank(0), RowId(next)),
        super::Action::Goto(next) => Action::Goto(RowId(next)),
        super::Action::Return(exit) => Action::Return(ExitId(exit)),
        super::Action::Guard { guard, pass, fail } => {
            Action::Guard { guard: GuardId(guard), pass: RowId(pass), fail: fail.map(RowId) }
        }
        super::Action::Accept => Action::Accept,
        super::Action::Lack(rule, next) => Action::Missing(RuleId(rule), RowId(next)),
    }
}

fn leak<T>(items: impl Iterator<Item = T>) -> &'static [T] {
    items.collect::<Vec<_>>().leak()
}
