//! A grammar's rules on one line, to compare with what was meant.

use ll1_gen::tooling::grammar::{Expr, Form, Grammar, Repetition, Symbol, TerminalId};

/// Rules as `name = a b | c;`, with every unnamed literal in quotes.
pub fn outline(grammar: &Grammar) -> String {
    let rules = grammar.rules.iter().map(|rule| {
        let bodies = join(rule.alternatives.iter().map(|it| sequence(grammar, &it.body)), " | ");
        format!("{} = {bodies};", rule.name)
    });
    join(rules, " ")
}

pub fn terminal(grammar: &Grammar, id: TerminalId) -> String {
    let terminal = &grammar.terminals[id];
    let literal = terminal.literal.as_ref().map(|literal| literal.quoted());
    terminal.name.clone().or(literal).unwrap_or("$".to_owned())
}

fn sequence(grammar: &Grammar, expr: &Expr) -> String {
    match &expr.form {
        Form::Sequence(items) if items.is_empty() => "ε".to_owned(),
        Form::Sequence(items) => join(items.iter().map(|it| item(grammar, it)), " "),
        _ => item(grammar, expr),
    }
}

fn item(grammar: &Grammar, expr: &Expr) -> String {
    match &expr.form {
        Form::Symbol(Symbol::Rule(rule)) => grammar.rules[*rule].name.clone(),
        Form::Symbol(Symbol::Terminal(id)) => terminal(grammar, *id),
        Form::Sequence(_) => format!("({})", sequence(grammar, expr)),
        Form::Choice(branches) => {
            format!("({})", join(branches.iter().map(|it| sequence(grammar, it)), " | "))
        }
        Form::Repeat(inner, Repetition::Optional) => item(grammar, inner) + "?",
        Form::Repeat(inner, Repetition::ZeroOrMore) => item(grammar, inner) + "*",
        Form::Repeat(inner, Repetition::OneOrMore) => item(grammar, inner) + "+",
        Form::Field(name, inner) => format!("{name}:{}", item(grammar, inner)),
        Form::Guard(guard) => {
            let positions = guard.0.iter().map(|set| join(set.iter().map(|id| terminal(grammar, id)), "|"));
            format!("&({})", join(positions, " "))
        }
    }
}

fn join(parts: impl Iterator<Item = String>, separator: &str) -> String {
    parts.collect::<Vec<_>>().join(separator)
}
