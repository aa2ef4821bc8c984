//! Warns of declarations and guards that settle nothing.

use std::collections::{BTreeMap, HashSet};

use super::Rules;
use super::settle::Used;
use crate::automata::Label;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Symbol, TerminalSet};
use crate::support::Span;

const IDLE: &str = "no choice in the grammar depends on it";
const ONLY_NARROWS: &str = "no other choice here takes its first token, so it can only reject text";

pub fn warn(rules: &Rules, used: &Used, diagnostics: &mut Vec<Diagnostic>) {
    let Rules { grammar, automata, .. } = rules;
    let mut unused = BTreeMap::<Span, (String, &str)>::new();
    let compared: HashSet<_> = used.alternatives.iter().copied().collect();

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
    for (_, level) in grammar.levels.entries().filter(|&(level, _)| !used.levels.contains(level)) {
        unused.insert(level.span, ("this precedence line".to_owned(), IDLE));
    }
    for (token, terminal) in grammar.terminals.entries() {
        let name = grammar.spelling(Symbol::Terminal(token));
        if let Some(span) = terminal.greedy.filter(|_| !used.greedy.contains(token)) {
            unused.insert(span, (format!("`%greedy {name}`"), IDLE));
        }
        let is_idle =
            |level| used.levels.contains(level) && !written.contains(token) && !terminal.lends_precedence;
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
            if let Some((_, span)) = alternative.precedence.filter(|&(level, _)| used.levels.contains(level))
            {
                unused.insert(span, ("this `%prec`".to_owned(), IDLE));
            }
        }
    }
    for (span, (what, help)) in unused {
        let warning = Diagnostic::new(Code::UnusedDeclaration, span, format!("{what} settles nothing"));
        diagnostics.push(warning.help(help));
    }
}
