//! What could have stood at an error, and what may have caused it.
//!
//! A row is no guide to what is expected, so each kind of token is tried on the stack.

use alloc::vec::Vec;

use super::failure::Failure;
use crate::brackets::{Bracket, Brackets};
use crate::completion::Missing;
use crate::error::{Diagnosis, Expected, Fit, LONG_LIST, is_misspelling};
use crate::parse::REACH_BACK;
use crate::scout::{Front, Scout};
use crate::tables::{Action, END, RowId, SecondReading, Tables, TokenRole};
use crate::tokens::Lexeme;

/// A bracket whose closer comes within so many tokens of an error is not its cause.
const NEARBY: usize = 128;
/// How many steps of the completion are searched for a closer.
const COMPLETION_STEPS: usize = 256;

/// `first_token` is the index at which the scout set out.
pub fn diagnose(
    scout: &mut Scout<'_, '_>,
    failure: &Failure<'_>,
    brackets: &mut Brackets,
    first_token: u32,
    text: &str,
) -> Diagnosis {
    let (tables, level) = (scout.tables, scout.level());
    let (place, _) = failure.culprit_spot();
    let (found, expected) = furthest(scout, failure);
    let is_long = expected.len() > LONG_LIST;
    let likeliest = match is_long.then(|| scout.complete_one(failure.stuck_front(), &mut 64)).flatten() {
        Some((_, Missing::Token(kind))) => kind,
        Some((_, Missing::Rule(_))) | None => END,
    };
    let opener = unclosed_bracket(scout, failure, brackets, &expected).and_then(|(bracket, row)| {
        let recent = scout.tokens_read(failure.stuck_front());
        let open = brackets.innermost(tables, scout.input, first_token, &recent)?;
        let is_its_opener =
            Bracket::opened_by(tables, open.kind) == Some(bracket) && rule_shifts(tables, row, open.kind);
        (open.start < open.end && is_its_opener).then_some(open)
    });
    let previous = failure.culprit().checked_sub(1).map(|at| failure.spot(scout, at).1.token);
    let mut nearby = failure.stuck().saturating_sub(REACH_BACK)..=failure.stuck();
    let misspelt = nearby.find_map(|at| keyword_meant(scout, failure, at, text));
    scout.drain_to(level);
    Diagnosis {
        found,
        mode: scout.input.mode_of(&place, found),
        expected,
        likeliest,
        opener,
        previous,
        misspelt,
    }
}

/// The token with this number and a keyword, if it is a name that is spelt nearly so, and the keyword mends the error.
fn keyword_meant(
    scout: &mut Scout<'_, '_>,
    failure: &Failure<'_>,
    at: usize,
    text: &str,
) -> Option<(Lexeme, u16)> {
    let (tables, (_, next)) = (scout.tables, failure.spot(scout, at));
    let literal = |kind: u16| tables.tokens[usize::from(kind)].literal;
    let word = &text[next.token.start as usize..next.token.end as usize];
    if literal(next.token.kind).is_some() || !word.starts_with(char::is_alphabetic) {
        return None;
    }
    let mut keywords =
        tables.terminals().filter(|&kind| literal(kind).is_some_and(|it| is_misspelling(word, it)));
    let keyword = keywords.find(|&kind| {
        let skipped = scout.skip(failure.trail[at].front, next);
        let Some(replaced) = scout.insert(skipped, kind) else { return false };
        scout
            .advance_to(replaced, failure.culprit_spot().1.after.order)
            .and_then(|it| scout.advance(it, 1))
            .is_ok()
    })?;
    Some((next.token, keyword))
}

/// The token at which the readings that got furthest fail, and what any of them could have taken.
///
/// That is the culprit, unless a named token could also be read as trivia. Then a lane may have passed over that and
/// failed as far on as the last one did, or further, and yet in an earlier step.
fn furthest(scout: &mut Scout<'_, '_>, failure: &Failure<'_>) -> (Lexeme, Vec<Expected>) {
    let (tables, culprit) = (scout.tables, failure.culprit_spot().1.token);
    let mut tries = Vec::new();
    if tables.tokens.iter().any(|token| token.role == TokenRole::Contextual(SecondReading::AsWell)) {
        tries.extend(failure.trail.iter().flat_map(|footprint| scout.last_tries(footprint.front)));
    }
    let beyond = tries.iter().map(|&(_, token)| token).filter(|token| token.start > culprit.start);
    let found = beyond.max_by_key(|token| token.start).unwrap_or(culprit);
    // Several empty tokens may begin at one place, as those of a layout do.
    tries.retain(|&(_, token)| {
        token == found || (token.start == found.start && token.end.min(found.end) > found.start)
    });
    let own = if found == culprit { failure.expected(scout) } else { Vec::new() };
    if tries.is_empty() {
        return (found, own);
    }
    let mut expected = Vec::new();
    for kind in tables.terminals() {
        let other = if let TokenRole::Soft(other, _) = tables.role(kind) { Some(other) } else { None };
        let mut fits = |&kind: &u16| tries.iter().any(|&(front, _)| scout.can_take(front, kind));
        expected.extend(own.iter().find(|it| it.kind == kind).copied().or_else(|| {
            let read_as = [kind].into_iter().chain(other).find(&mut fits)?;
            Some(Expected { kind, read_as, fit: Fit::default() })
        }));
    }
    (found, expected)
}

/// The shape of the bracket whose closer the parser is waiting for, if the error may be about that, and the row after it.
fn unclosed_bracket(
    scout: &mut Scout<'_, '_>,
    failure: &Failure<'_>,
    brackets: &mut Brackets,
    expected: &[Expected],
) -> Option<(Bracket, RowId)> {
    let (tables, (place, next)) = (scout.tables, failure.culprit_spot());
    let is_at_end =
        next.token.kind == END || tables.lexer.layout.is_some_and(|it| next.token.kind == it.newline);
    let found_closer = Bracket::closed_by(tables, next.token.kind);
    if failure.stuck() != failure.culprit() {
        return None;
    }
    let mut is_overdue = |scout: &mut Scout<'_, '_>, closer: u16| {
        Bracket::closed_by(tables, closer).is_some_and(|shape| {
            !brackets.is_closed_among(tables, shape, scout.input.guess_kinds(place, NEARBY))
        })
    };
    // That rules out most errors, at less cost than the completion.
    if !(is_at_end || found_closer.is_some() || expected.iter().any(|it| is_overdue(scout, it.kind))) {
        return None;
    }
    let (closer, bracket, row) = awaited_closer(scout, failure.stuck_front())?;
    let is_relevant = is_at_end
        || found_closer.is_some_and(|other| other != bracket)
        || (expected.iter().any(|it| it.kind == closer) && is_overdue(scout, closer));
    is_relevant.then_some((bracket, row))
}

/// The first closer in the completion that is not opened there too, and the row after it.
fn awaited_closer(scout: &mut Scout<'_, '_>, mut front: Front) -> Option<(u16, Bracket, RowId)> {
    let (mut steps, mut opened) = (COMPLETION_STEPS, 0_usize);
    loop {
        let missing;
        (front, missing) = scout.complete_one(front, &mut steps)?;
        let Missing::Token(kind) = missing else { continue };
        if let Some(bracket) = Bracket::closed_by(scout.tables, kind) {
            let Some(still_open) = opened.checked_sub(1) else {
                return Some((kind, bracket, scout.row(front)));
            };
            opened = still_open;
        }
        opened += usize::from(Bracket::opened_by(scout.tables, kind).is_some());
    }
}

/// Whether the procedures of the rule that a row belongs to consume a token themselves. Their rows stand together.
fn rule_shifts(tables: &Tables<'_>, row: RowId, kind: u16) -> bool {
    let (table, sites) = (&tables.parser, tables.parser.sites.iter());
    let Some(own) = sites.clone().filter(|site| site.entry <= row).max_by_key(|site| site.entry) else {
        return false;
    };
    let first = sites.clone().filter(|site| site.rule == own.rule).map(|site| site.entry.index()).min();
    let end = sites.filter(|site| site.rule > own.rule).map(|site| site.entry.index()).min();
    let mut rows = (first.unwrap_or(0)..end.unwrap_or(table.rows.len())).map(RowId::new);
    rows.any(|row| matches!(table.action(row, kind), Some(Action::Shift(_))))
}
