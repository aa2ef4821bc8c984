//! The guards and soft keywords that turn away a sentence which no other choice takes.
//!
//! Each makes a choice by looking at the text. Let the parser make the other choice, once, and finish the parse as usual.
//! What it then accepts is a sentence of the bare grammar that every other declaration allows. If the real parser
//! rejects it, this one is to blame.

use std::collections::{BTreeMap, HashMap};

use indexmap::IndexMap;
use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::grammar::{TerminalId, TerminalSet};
use ll1_grammar::support::{Id, Span};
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
    for (span, (length, detours)) in guard_detours(trial, trails) {
        // A guard without a rival has been told that it can only reject text.
        if trial.allowed.covers(Code::LostText, span) || warnings.iter().any(|it| it.primary.span == span) {
            continue;
        }
        let lost = shortest(trails, detours, &mut budget, |trails, trail, steps| {
            trails.finish(trail, length.min(3), steps, |sentence, _| trial.lost(&sentence))
        });
        warnings.extend(lost.map(|lost| guard_warning(span, lost)));
    }
    for (keyword, (name, span, detours)) in keyword_detours(trial, trails) {
        let lost = shortest(trails, detours, &mut budget, |trails, trail, steps| {
            let mut as_keyword = trail.clone();
            as_keyword.tokens = TerminalSet::from_iter([keyword]);
            let trail = trail.within(trails.past_token(as_keyword, steps)?);
            trails.finish(trail, 2, steps, |with_name, at| {
                let lost = trial.lost(&with_name.with(at, keyword)?)?;
                trial.accepts(&with_name).then_some(lost)
            })
        });
        warnings.extend(lost.map(|lost| keyword_warning(trial, [keyword, name], span, lost)));
    }
}

/// For each guard, how many tokens it has, and the parses that have just gone against it.
fn guard_detours(trial: &Trial, trails: &mut Trails) -> BTreeMap<Span, (usize, Vec<Trail>)> {
    let (mut found, mut spans) = (BTreeMap::new(), HashMap::new());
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
            let trails =
                detours.into_iter().filter_map(|(spot, next)| Some(Trail::new(arrival, spot?, next)));
            found.entry(span).or_insert((sets.len(), Vec::new())).1.extend(trails);
        }
    }
    found
}

/// For each soft keyword: its name, its place in the `%soft`, and the parses that are about to take a name where the
/// keyword would lead elsewhere.
fn keyword_detours(trial: &Trial, trails: &Trails) -> IndexMap<TerminalId, (TerminalId, Span, Vec<Trail>)> {
    let mut by_name = IndexMap::<TerminalId, TerminalSet>::new();
    let mut found = IndexMap::new();
    for (keyword, terminal) in trial.grammar.terminals.entries() {
        if let Some((name, span)) = terminal.soft
            && !trial.grammar.is_read_both_ways(keyword)
            && !trial.allowed.covers(Code::LostText, span)
        {
            by_name.entry(name).or_default().insert(keyword);
            found.insert(keyword, (name, span, Vec::new()));
        }
    }
    for (&name, keywords) in &by_name {
        for (arrival, spot, tokens) in trails.reach.spots().filter(|(.., tokens)| tokens.contains(name)) {
            if trial.table.action(spot.row, name).is_none() {
                continue;
            }
            let keywords = keywords.intersection(tokens);
            let arms = trial.table.row(spot.row).arms.iter().filter(|(on, _)| !on.contains(name));
            for keyword in arms.flat_map(|(on, _)| on.iter()).filter(|&token| keywords.contains(token)) {
                let trail = Trail::new(arrival, spot, TerminalSet::from_iter([name]));
                found.entry(keyword).and_modify(|(.., detours)| detours.push(trail));
            }
        }
    }
    found
}

fn shortest(
    trails: &mut Trails,
    mut detours: Vec<Trail>,
    budget: &mut usize,
    mut search: impl FnMut(&mut Trails, Trail, &mut usize) -> Option<Lost>,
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

fn keyword_warning(trial: &Trial, tokens: [TerminalId; 2], span: Span, lost: Lost) -> Diagnostic {
    let [keyword, name] = tokens.map(|token| trial.name(token));
    let message = format!("the soft keyword `{keyword}` turns away text in which it is meant as `{name}`");
    let line = format!("%lookahead {keyword};");
    lost.shown_in(Diagnostic::new(Code::LostText, span, message))
        .note("where both fit, a soft keyword is read as the keyword, whatever comes after it")
        .fix(format!("read it both ways: `{line}`"), [trial.declare(&line)])
}
