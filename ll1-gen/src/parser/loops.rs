//! Refuses a table that could run for ever on one token.
//!
//! Without conflicts that takes a guard, a written `$`, or an empty alternative that `%prec` or `%greedy`
//! has chosen: each lets the parser move without consuming anything.

use indexmap::IndexSet;
use ll1_rt::tables::{Action, Call};

use super::settle::Used;
use super::{ParseTable, Rules};
use crate::automata::Label;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Symbol, TerminalId, TerminalSet};
use crate::support::{Components, Graph, Id, IdVec, define_id};

define_id!(RowId);

pub fn check(rules: &Rules, used: &Used, table: &ParseTable) -> Result<(), Box<Diagnostic>> {
    let grammar = rules.grammar;
    for token in suspects(rules, used).iter() {
        let cycles = Components::new(&silent_moves(table, token)).is_on_cycle;
        if let Some((row, _)) = table.rows.iter().zip(cycles.iter()).find(|(_, is_on_cycle)| **is_on_cycle) {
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

fn suspects(rules: &Rules, used: &Used) -> TerminalSet {
    let Rules { grammar, automata, .. } = rules;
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
        if rules.sets.nullable[automaton.start] {
            let follow = &rules.sets.follow[rule];
            tokens.insert_all(&follow.intersection(if has_prec { follow } else { &used.greedy }));
        }
    }
    tokens
}

/// Which rows lead to which while `token` stays the next one. A call leads to its callee, and to where it
/// returns if the callee can.
fn silent_moves(table: &ParseTable, token: TerminalId) -> Graph<RowId> {
    let id = |row: u16| RowId::new(row.into());
    let mut moves = Graph::<RowId>::filled(Vec::new(), table.rows.len());
    let mut callers = IdVec::<RowId, Vec<(RowId, Call)>>::filled(Vec::new(), table.rows.len());
    let mut in_frame = Vec::new();
    let mut found_exits = Vec::new();
    for row in moves.ids() {
        match table.action(row.index() as u16, token) {
            Some(Action::Shift(next)) if token == TerminalId::END => in_frame.push((row, id(next))),
            Some(Action::Close(_, next) | Action::Goto(next)) => in_frame.push((row, id(next))),
            Some(Action::Guard { pass, fail, .. }) => {
                in_frame.extend(fail.into_iter().chain([pass]).map(|next| (row, id(next))))
            }
            Some(Action::Call(call)) => {
                moves[row].push(id(call.entry));
                callers[id(call.entry)].push((row, call));
            }
            Some(Action::Return(exit)) => found_exits.push((row, exit)),
            Some(Action::Shift(_) | Action::Accept | Action::Lack(..)) | None => {}
        }
    }
    let mut arrivals = Graph::filled(Vec::new(), table.rows.len());
    let mut exits = IdVec::<RowId, IndexSet<u16>>::filled(IndexSet::new(), table.rows.len());
    loop {
        if let Some((from, to)) = in_frame.pop() {
            moves[from].push(to);
            arrivals[to].push(from);
            found_exits.extend(exits[to].iter().map(|&exit| (from, exit)));
        } else if let Some((row, exit)) = found_exits.pop() {
            if exits[row].insert(exit) {
                found_exits.extend(arrivals[row].iter().map(|&from| (from, exit)));
                in_frame.extend(
                    callers[row]
                        .iter()
                        .map(|&(from, call)| (from, id(table.returns_of(call)[usize::from(exit)]))),
                );
            }
        } else {
            return moves;
        }
    }
}
