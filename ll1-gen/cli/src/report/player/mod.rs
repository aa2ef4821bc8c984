//! Steps through one parse. This writes the controls and the data; the scripts have its types, and draw it.

mod tree;

use std::collections::{BTreeMap, BTreeSet};

use ll1_gen::tooling::grammar::{Id, KindId, TerminalId};
use ll1_rt::tables::{self, RowId};
use serde_json::{Map, Value, json};

use super::html::{Html, html};
use super::symbols::label;
use crate::load::Input;
use crate::print::shortened;
use crate::trace::{Action, Snapshot, Trace, Tracer};
use crate::wording::InWords;

/// Of the steps after so many, the player shows only the last.
pub const MAX_STEPS: usize = 3_000;
/// How many tokens the queue shows on each side of the current one.
const QUEUE_REACH: usize = 24;
const MAX_ARMS: usize = 32;
const MAX_LINE: usize = 160;

pub fn html(tracer: &Tracer, trace: &Trace, input: &Input) -> Html {
    let error = trace.errors.iter().next().map(|error| format!("{}: {}", error.position, error.message));
    let data = json!({
        "steps": trace.steps.iter().map(|it| step(tracer, trace, it)).collect::<Value>(),
        "reach": QUEUE_REACH,
        "tokenCount": trace.tokens.len(),
        "tokens": tokens(tracer, trace, input.text()),
        "states": states(tracer, trace),
        "tree": tree::grow(tracer, trace, input.text()),
        "error": error,
    });
    html!(
        "{}<script type=application/json id=trace>{}</script><script type=module>{}</script>",
        Html::trusted(include_str!("player.html")),
        Html::json(data),
        Html::trusted(concat!(include_str!("tree.js"), include_str!("player.js"))),
    )
}

pub fn unavailable() -> Html {
    html!(
        "<p class=notice>The input can be stepped through once the <a href=#problems>errors</a> are mended.</p>"
    )
}

fn step(tracer: &Tracer, trace: &Trace, step: &Snapshot) -> Value {
    let kind = trace.tokens[step.token].0;
    let row = step
        .row
        .map(|row| json!({"id": row.index(), "name": label(&tracer.overview.names.nonterminals[row])}));
    let readings = step.reading_marks().zip(&step.readings).enumerate().map(|(index, (mark, reading))| {
        json!({
            "action": shortened(&format!("{mark}: {}", reading.action), MAX_LINE),
            "items": shortened(&reading.items.join(" ‖ "), MAX_LINE),
            "isTaken": step.action == Action::Fork { taken: Some(index as u16) },
        })
    });
    json!({
        "readings": readings.collect::<Value>(),
        "number": step.number,
        "action": shortened(&tracer.action_text(trace, step), MAX_LINE),
        "outcome": match step.action {
            Action::Accept => "accepted",
            Action::Fail(_) => "failed",
            _ => "running",
        },
        "stack": step.stack.iter().map(|name| label(name)).collect::<Value>(),
        "depth": step.depth,
        "token": step.token,
        "row": row,
        "state": step.state.map(|row| row.0),
        "arm": step.state.and_then(|state| arm_for(tracer, state, kind)),
    })
}

/// The tokens that some step shows, by index.
fn tokens(tracer: &Tracer, trace: &Trace, text: &str) -> Map<String, Value> {
    let near =
        |token: usize| token.saturating_sub(QUEUE_REACH)..trace.tokens.len().min(token + QUEUE_REACH + 1);
    let current: BTreeSet<_> = trace.steps.iter().map(|step| step.token).collect();
    let shown: BTreeSet<_> = current.into_iter().flat_map(near).collect();
    let token = |index: usize| {
        let kind = trace.tokens[index].0;
        let name = label(tracer.token_name(kind));
        (
            index.to_string(),
            json!({"kind": kind, "name": name, "text": token_text(tracer, trace, index, text)}),
        )
    };
    shown.into_iter().map(token).collect()
}

fn token_text(tracer: &Tracer, trace: &Trace, index: usize, text: &str) -> String {
    match &trace.tokens[index] {
        (tables::END, _) => "$".to_owned(),
        (kind, _) if tracer.is_layout(*kind) => label(tracer.token_name(*kind)),
        (_, span) => label(&text[span.clone()]).replace(' ', "␣"),
    }
}

/// The rows of the real driver's table that the parse goes through, by state.
fn states(tracer: &Tracer, trace: &Trace) -> Map<String, Value> {
    let visited: BTreeMap<_, _> =
        trace.steps.iter().filter_map(|step| Some((step.state?, &step.items))).collect();
    let state = |(state, items): (RowId, &Vec<String>)| {
        let arms = tracer.compiled.row(state).arms.iter().take(MAX_ARMS).map(|(tokens, action)| {
            let tokens = tracer.overview.members(tokens).join(" ");
            json!({"tokens": shortened(&tokens, MAX_LINE), "action": label(&action_text(tracer, *action))})
        });
        let items: Value = items.iter().map(|item| shortened(item, MAX_LINE)).collect();
        (state.0.to_string(), json!({"items": items, "arms": arms.collect::<Value>()}))
    };
    visited.into_iter().map(state).collect()
}

/// The index of the arm that takes a token.
fn arm_for(tracer: &Tracer, state: RowId, kind: u16) -> Option<usize> {
    tracer
        .compiled
        .row(state)
        .arms
        .iter()
        .position(|(tokens, _)| tokens.contains(TerminalId::new(kind.into())))
}

fn action_text(tracer: &Tracer, action: tables::Action) -> String {
    let grammar = &tracer.compiled.grammar;
    match action {
        tables::Action::Shift(_) => "match".to_owned(),
        tables::Action::Call(site) => {
            format!("enter {}", tracer.tables.rules[tracer.tables.parser.site(site).rule.index()])
        }
        tables::Action::Close(kind, ..) => format!("build {}", grammar.kinds[KindId::new(kind.index())].name),
        tables::Action::Goto(_) => "end without a node".to_owned(),
        tables::Action::Return(_) => "leave".to_owned(),
        tables::Action::Guard { .. } => "test a guard".to_owned(),
        tables::Action::Accept => "accept".to_owned(),
        tables::Action::Fork { choices, .. } => format!("look ahead at {choices} choices"),
        tables::Action::Missing(..) => "recover".to_owned(),
    }
}
