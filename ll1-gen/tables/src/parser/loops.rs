//! Refuses a table that could run for ever on one token.
//!
//! Without conflicts that takes a guard, a written `$`, or an empty alternative that `%prec` or `%greedy`
//! has chosen: each lets the parser move without consuming anything. With forks it may also be left recursion behind
//! a symbol that can be empty.

use std::collections::HashSet;

use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::grammar::{Symbol, TerminalId, TerminalSet};
use ll1_grammar::support::{Components, Graph, Id, IdVec, define_id};
use ll1_rt::tables::{Action, ExitId, RowId, SiteId};

use super::settle::Used;
use super::{Facts, ParseTable};
use crate::automata::Label;

define_id!(
    /// A row, as a vertex of a graph.
    Vertex
);

pub fn check(facts: &Facts, used: &Used, table: &ParseTable) -> Result<(), Box<Diagnostic>> {
    let grammar = facts.grammar;
    let hidden = if table.has_forks { hidden_left_recursion(facts) } else { None };
    let mut suspects = suspects(facts, used);
    if hidden.is_some() {
        suspects = grammar.terminals.ids().collect();
    }
    for token in suspects.iter() {
        let cycles = Components::new(&silent_moves(table, token)).is_on_cycle;
        if let Some((row, _)) = table.rows.iter().zip(cycles.iter()).find(|(_, is_on_cycle)| **is_on_cycle) {
            if let Some(error) = hidden {
                return Err(Box::new(error));
            }
            let rule = &grammar.rules[row.rule];
            let greedy = grammar.terminals[token].greedy.filter(|_| used.greedy.contains(token));
            let token = grammar.spelling(Symbol::Terminal(token));
            let message =
                format!("on `{token}`, `{}` could repeat for ever without consuming anything", rule.name);
            let error = Diagnostic::new(Code::EndlessLoop, rule.span, message)
                .note("a guard, the end of input `$` and an empty alternative all leave the next token in place")
                .help("make each round consume a token; in a left-recursive rule, put a guard after the first symbol");
            return Err(Box::new(match greedy {
                Some(span) => error.also(span, "this makes the rule go on wherever it can"),
                None => error,
            }));
        }
    }
    Ok(())
}

/// The error for a rule that can begin with itself after a symbol that can be empty, if there is one.
fn hidden_left_recursion(facts: &Facts) -> Option<Diagnostic> {
    let Facts { grammar, automata, sets, .. } = facts;
    let mut begins_with = Graph::filled(Vec::new(), automata.positions.len());
    let mut skips = Vec::new();
    for (id, position) in automata.positions.entries() {
        for edge in &position.edges {
            let Some(rule) = edge.label.rule() else { continue };
            begins_with[id].push(automata.of(rule).start);
            if sets.nullable[automata.of(rule).start] {
                begins_with[id].push(edge.target);
                skips.push((id, rule, edge));
            }
        }
    }
    let rank = Components::new(&begins_with).rank;
    let (position, empty, edge) = skips.into_iter().find(|(id, _, edge)| rank[*id] == rank[edge.target])?;
    let (rule, empty) = (&grammar.rules[automata.positions[position].rule], &grammar.rules[empty].name);
    let message = format!("`{}` can begin with itself after `{empty}`, which can be empty", rule.name);
    let error =
        Diagnostic::new(Code::EndlessLoop, edge.written.first().map_or(rule.span, |it| it.span), message)
            .note("`%lookahead` would have to follow any number of empty ones before the next token");
    Some(error.help(format!("make `{empty}` never empty, and write `{empty}?` where it may be left out")))
}

fn suspects(facts: &Facts, used: &Used) -> TerminalSet {
    let Facts { grammar, automata, .. } = facts;
    let mut tokens = TerminalSet::new();
    for guard in automata.guards.iter() {
        tokens.insert_all(&guard.0[0]);
    }
    if automata.positions.iter().any(|position| position.target(Label::Terminal(TerminalId::END)).is_some()) {
        tokens.insert(TerminalId::END);
    }
    for automaton in automata.rules.iter().flatten() {
        let rule = automata.positions[automaton.start].rule;
        let has_prec =
            grammar.rules[rule].alternatives.iter().any(|alternative| alternative.precedence.is_some());
        if facts.sets.nullable[automaton.start] {
            let follow = &facts.sets.follow[rule];
            tokens.insert_all(&follow.intersection(if has_prec { follow } else { &used.greedy }));
        }
    }
    tokens
}

/// Which rows lead to which while `token` stays the next one. A call leads to its callee, and to where it
/// returns if the callee can.
fn silent_moves(table: &ParseTable, token: TerminalId) -> Graph<Vertex> {
    let id = |row: RowId| Vertex::new(row.index());
    let mut moves = Graph::<Vertex>::filled(Vec::new(), table.rows.len());
    let mut callers = IdVec::<Vertex, Vec<(Vertex, SiteId)>>::filled(Vec::new(), table.rows.len());
    let mut in_frame = Vec::new();
    let mut found_exits = Vec::new();
    for row in moves.ids() {
        match table.action(RowId::new(row.index()), token) {
            Some(Action::Shift(next)) if token == TerminalId::END => in_frame.push((row, id(next))),
            Some(Action::Close(.., next) | Action::Goto(next)) => in_frame.push((row, id(next))),
            Some(Action::Guard { pass, fail, .. }) => {
                if let Some(fail) = fail {
                    in_frame.push((row, id(fail)));
                }
                in_frame.push((row, id(pass)));
            }
            Some(Action::Fork { first, choices }) => {
                for choice in 0..choices {
                    in_frame.push((row, id(first.choice(choice))));
                }
            }
            Some(Action::Call(site)) => {
                let entry = id(table.sites[site.index()].entry);
                moves[row].push(entry);
                callers[entry].push((row, site));
            }
            Some(Action::Return(exit)) => found_exits.push((row, exit)),
            Some(Action::Shift(_) | Action::Accept | Action::Missing(..)) | None => {}
        }
    }
    let mut arrivals = Graph::filled(Vec::new(), table.rows.len());
    let (mut exits, mut seen) =
        (IdVec::<Vertex, Vec<ExitId>>::filled(Vec::new(), table.rows.len()), HashSet::new());
    loop {
        if let Some((from, to)) = in_frame.pop() {
            moves[from].push(to);
            arrivals[to].push(from);
            for &exit in &exits[to] {
                found_exits.push((from, exit));
            }
        } else if let Some((row, exit)) = found_exits.pop() {
            if seen.insert((row, exit)) {
                exits[row].push(exit);
                for &from in &arrivals[row] {
                    found_exits.push((from, exit));
                }
                for &(from, call) in &callers[row] {
                    in_frame.push((from, id(table.exits_of(call)[exit.index()].resume)));
                }
            }
        } else {
            return moves;
        }
    }
}
