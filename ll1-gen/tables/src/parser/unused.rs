//! Warns of declarations and guards that settle nothing.

use std::collections::HashMap;

use indexmap::IndexMap;
use ll1_grammar::diagnostic::{Code, Diagnostic, Edit};
use ll1_grammar::grammar::{Grammar, Symbol, TerminalId, TerminalSet};
use ll1_grammar::support::Span;

use super::settle::Used;
use super::{Facts, ParseTable};
use crate::automata::Label;

const IDLE: &str = "no choice in the grammar depends on it";
const ONLY_NARROWS: &str = "no other choice here takes its first token, so it can only reject text";

pub fn warn(facts: &Facts, used: &Used, table: &ParseTable, diagnostics: &mut Vec<Diagnostic>) {
    let Facts { grammar, automata, .. } = facts;
    let mut unused = IndexMap::<Span, (String, &str)>::new();
    let compared = &used.precedence.alternatives;

    // Where a guard that begins with a soft keyword fails, the keyword is read as its other kind.
    let decides_keyword = |guard| {
        let first = &automata.guards[guard].0[0];
        first
            .iter()
            .any(|token| grammar.terminals[token].soft.is_some_and(|(other, _)| !first.contains(other)))
    };

    let mut written = TerminalSet::new();
    for position in automata.positions.iter() {
        for edge in &position.edges {
            match edge.label {
                Label::Terminal(token) => _ = written.insert(token),
                Label::Guard(guard) if !used.guards.contains(guard) && !decides_keyword(guard) => {
                    for written in &edge.written {
                        unused.insert(written.span, ("this guard".to_owned(), ONLY_NARROWS));
                    }
                }
                Label::Guard(_) | Label::Rule(_) => {}
            }
        }
    }
    for (_, level) in grammar.levels.entries().filter(|&(level, _)| !used.precedence.levels.contains(level)) {
        unused.insert(level.span, ("this precedence line".to_owned(), IDLE));
    }
    for (token, terminal) in grammar.terminals.entries() {
        let name = grammar.spelling(Symbol::Terminal(token));
        if let Some(span) = terminal.greedy.filter(|_| !used.greedy.contains(token)) {
            unused.insert(span, (format!("`%greedy {name}`"), IDLE));
        }
        let is_idle = |level| {
            used.precedence.levels.contains(level) && !written.contains(token) && !terminal.lends_precedence
        };
        if let Some((_, span)) = terminal.precedence.filter(|&(level, _)| is_idle(level)) {
            unused.insert(span, (format!("the precedence of `{name}`"), IDLE));
        }
        if let Some((_, span)) = terminal.soft.filter(|&(other, _)| !written.contains(other)) {
            unused.insert(span, (format!("making `{name}` a soft keyword"), IDLE));
        }
    }
    for (_, rule) in grammar.rules.entries().filter(|&(rule, _)| automata.rules[rule].is_some()) {
        for alternative in
            rule.alternatives.iter().filter(|alternative| !compared.contains(&alternative.number))
        {
            if let Some((_, span)) =
                alternative.precedence.filter(|&(level, _)| used.precedence.levels.contains(level))
            {
                unused.insert(span, ("this `%prec`".to_owned(), IDLE));
            }
        }
    }
    for (span, what) in idle_lookahead(facts, used, table) {
        unused.insert(span, (what, IDLE));
    }
    let known = diagnostics.len();
    for (span, (what, help)) in unused {
        let warning = Diagnostic::new(Code::UnusedDeclaration, span, format!("{what} settles nothing"));
        diagnostics.push(warning.help(help));
    }
    Diagnostic::sort(&mut diagnostics[known..]);
    diagnostics.extend(stray_keywords(grammar));
}

/// The soft keywords that no rule has, so that the lexer does not look for them.
fn stray_keywords(grammar: &Grammar) -> Vec<Diagnostic> {
    if !grammar.own_tokens().is_empty() {
        return Vec::new();
    }
    let (lexed, mut warnings) = (grammar.terminals_with_pattern(), Vec::new());
    let mut by_text = HashMap::new();
    for id in lexed.iter() {
        if let Some(literal) = &grammar.terminals[id].literal {
            by_text.insert(literal.text.to_lowercase(), id);
        }
    }
    for (id, terminal) in grammar.terminals.entries().filter(|&(id, _)| !lexed.contains(id)) {
        let (Some((_, span)), Some(literal)) = (terminal.soft, &terminal.literal) else { continue };
        let message = format!("no rule has the soft keyword `{}`", grammar.spelling(Symbol::Terminal(id)));
        let warning = Diagnostic::new(Code::UnusedDeclaration, span, message);
        warnings.push(match by_text.get(&literal.text.to_lowercase()) {
            Some(&meant) if grammar.terminals[meant].soft.is_none() => {
                let name = grammar.spelling(Symbol::Terminal(meant));
                warning
                    .also(grammar.terminals[meant].span, "this is another token, and stays reserved")
                    .fix(format!("write `{name}`"), vec![Edit::replace(span, name)])
            }
            _ => warning.help("check its spelling, or remove it"),
        });
    }
    warnings
}

fn idle_lookahead(facts: &Facts, used: &Used, table: &ParseTable) -> Vec<(Span, String)> {
    let (grammar, lookahead) = (facts.grammar, &facts.grammar.lookahead);
    let fits_both_ways = |keyword: TerminalId, other: TerminalId| {
        let has = |row: &super::Row, token| row.arms.iter().any(|(tokens, _)| tokens.contains(token));
        table.rows.iter().any(|row| has(row, keyword) && has(row, other))
    };
    let is_idle =
        |token: TerminalId| grammar.terminals[token].soft.map(|(other, _)| !fits_both_ways(token, other));
    let named = |symbol| format!("`%lookahead {}`", grammar.spelling(symbol));

    let mut idle = Vec::new();
    for &(rule, span) in lookahead.rules.iter().filter(|&&(rule, _)| !used.lookahead.contains(rule)) {
        idle.push((span, named(Symbol::Rule(rule))));
    }
    for &(token, span) in lookahead.tokens.iter().filter(|&&(token, _)| is_idle(token) == Some(true)) {
        idle.push((span, named(Symbol::Terminal(token))));
    }
    if let Some(span) = lookahead.everywhere
        && !table.has_forks
        && grammar.terminals.ids().all(|token| is_idle(token) != Some(false))
    {
        idle.push((span, "`%lookahead`".to_owned()));
    }
    idle
}
