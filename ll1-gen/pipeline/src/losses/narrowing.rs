//! The guards and soft keywords that turn away a sentence which no other choice takes.
//!
//! Each makes a choice by looking at the text. Let the parser make the other choice, once, and finish the parse as usual.
//! What it then accepts is a sentence of the bare grammar that every other declaration allows. If the real parser
//! rejects it, this one is to blame.

use std::collections::HashMap;

use indexmap::IndexSet;
use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::grammar::{TerminalId, TerminalSet};
use ll1_grammar::support::{Id, IdVec, Span};
use ll1_rt::tables::{Action, RowId};
use ll1_tables::automata::GuardId;

use super::Sentence;
use super::search::{Spot, Trail, Trails};
use super::trial::{Lost, Trial};

/// How many steps the search may take from one spot, for one guard or keyword, and in all.
const STEPS_PER_SPOT: usize = 2_000;
const STEPS_PER_SUSPECT: usize = 6_000;
const BUDGET: usize = 400_000;

/// `warnings` has those that the grammar has had so far.
pub fn warn(trial: &Trial, trails: &mut Trails, warnings: &mut Vec<Diagnostic>) {
    let mut budget = BUDGET;
    for SuspectGuard { span, length, detours } in guard_detours(trial, trails) {
        // A guard without a rival has been told that it can only reject text.
        if trial.allowed.covers(Code::LostText, span) || warnings.iter().any(|it| it.primary.span == span) {
            continue;
        }
        let lost = shortest(trails, detours, &mut budget, &|trails, trail, steps| {
            trails.finish(trail, length.min(3), steps, &|sentence, _| trial.lost(&sentence))
        });
        warnings.extend(lost.map(|lost| guard_warning(span, lost)));
    }
    let mut by_keyword = keyword_detours(trial, trails);
    for (keyword, terminal) in trial.grammar.terminals.entries() {
        let Some((name, span)) = terminal.soft else { continue };
        let detours = std::mem::take(&mut by_keyword[keyword]);
        let lost = shortest(trails, detours, &mut budget, &|trails, trail, steps| {
            let mut as_keyword = trail.clone();
            as_keyword.tokens = TerminalSet::of(keyword);
            let trail = trail.within(trails.past_token(as_keyword, steps)?);
            trails.finish(trail, 2, steps, &|with_name, at| {
                let lost = trial.lost(&with_name.with(at, keyword)?)?;
                trial.accepts(&with_name).then_some(lost)
            })
        });
        warnings.extend(lost.map(|lost| keyword_warning(trial, [keyword, name], span, lost)));
    }
}

struct SuspectGuard {
    span: Span,
    /// How many tokens it has.
    length: usize,
    /// The parses that have just gone against it.
    detours: Vec<Trail>,
}

/// The guards that a parse can reach, in the file's order.
fn guard_detours(trial: &Trial, trails: &mut Trails) -> Vec<SuspectGuard> {
    let (mut found, mut guards, mut spans) = (Vec::new(), IndexSet::new(), HashMap::new());
    let (reach, stepper) = (trails.reach, &mut trails.stepper);
    for (arrival, spot, tokens) in reach.spots() {
        for (on, action) in &trial.table.row(spot.row).arms {
            let &Action::Guard { guard, pass, fail } = action else { continue };
            let (id, on) = (GuardId::new(guard.index()), on.intersection(tokens));
            let span = *spans.entry((spot.row, id)).or_insert_with(|| trial.guard_span(spot.row, id));
            let Some(span) = span.filter(|_| !on.is_empty()) else { continue };
            let (sets, at) = (&trial.automata.guards[id].0, |row: RowId| Spot { row, ..spot });
            let detours = [
                (Some(at(pass)), stepper.all_tokens.difference(&sets[0])),
                (stepper.promising(at(pass), guard, false), on.clone()),
                (fail.and_then(|fail| stepper.promising(at(fail), guard, true)), on),
            ];
            let (index, is_new) = guards.insert_full(span);
            if is_new {
                found.push(SuspectGuard { span, length: sets.len(), detours: Vec::new() });
            }
            for (spot, next) in detours {
                if let Some(spot) = spot {
                    found[index].detours.push(Trail::new(arrival, spot, next));
                }
            }
        }
    }
    found.sort_by_cached_key(|guard| guard.span.key());
    found
}

/// For each soft keyword, the parses that are about to take a name where the keyword would lead elsewhere.
fn keyword_detours(trial: &Trial, trails: &Trails) -> IdVec<TerminalId, Vec<Trail>> {
    let mut by_name = IdVec::filled(TerminalSet::new(), trial.grammar.terminals.len());
    let mut found = IdVec::filled(Vec::new(), by_name.len());
    for (keyword, terminal) in trial.grammar.terminals.entries() {
        if let Some((name, span)) = terminal.soft
            && !trial.grammar.is_read_both_ways(keyword)
            && !trial.allowed.covers(Code::LostText, span)
        {
            by_name[name].insert(keyword);
        }
    }
    for (name, keywords) in by_name.entries() {
        if keywords.is_empty() {
            continue;
        }
        for (arrival, spot, tokens) in trails.reach.spots() {
            if !tokens.contains(name) || trial.table.action(spot.row, name).is_none() {
                continue;
            }
            let keywords = keywords.intersection(tokens);
            for (on, _) in trial.table.row(spot.row).arms.iter().filter(|(on, _)| !on.contains(name)) {
                for keyword in on.intersection(&keywords).iter() {
                    found[keyword].push(Trail::new(arrival, spot, TerminalSet::of(name)));
                }
            }
        }
    }
    found
}

/// The shortest text that `search` finds from any of the detours. With `dyn` it is compiled once.
fn shortest(
    trails: &mut Trails,
    mut detours: Vec<Trail>,
    budget: &mut usize,
    search: &dyn Fn(&mut Trails, Trail, &mut usize) -> Option<Lost>,
) -> Option<Lost> {
    detours.sort_by_cached_key(|trail| trails.estimate(trail) as usize);
    let (floor, mut best) = (budget.saturating_sub(STEPS_PER_SUSPECT), None::<Lost>);
    for trail in detours {
        let to_beat = best.as_ref().map_or(Sentence::LONGEST, |best| best.length);
        if *budget <= floor || trails.estimate(&trail) as usize >= to_beat {
            break;
        }
        let mut steps = STEPS_PER_SPOT;
        best = search(trails, trail, &mut steps).filter(|lost| lost.length < to_beat).or(best);
        *budget = budget.saturating_sub(STEPS_PER_SPOT - steps);
    }
    best
}

fn guard_warning(span: Span, lost: Lost) -> Diagnostic {
    lost.shown_in(Diagnostic::new(
        Code::LostText,
        span,
        "this guard turns away text that no other choice takes",
    ))
    .help(
        "make the guard match just the texts of its branch, or remove it and name the rule in a `%lookahead`",
    )
}

fn keyword_warning(trial: &Trial, [keyword, name]: [TerminalId; 2], span: Span, lost: Lost) -> Diagnostic {
    let (keyword, name) = (trial.name(keyword), trial.name(name));
    let message = format!("the soft keyword `{keyword}` turns away text in which it is meant as `{name}`");
    let line = format!("%lookahead {keyword};");
    lost.shown_in(Diagnostic::new(Code::LostText, span, message))
        .note("where both fit, a soft keyword is read as the keyword, whatever comes after it")
        .fix(format!("read it both ways: `{line}`"), vec![trial.declare(&line)])
}
