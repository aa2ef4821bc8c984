//! What a missing rule counts as among the children of a recovered node.

use ll1_grammar::grammar::{Alternative, Expr, Form, Grammar, Repetition, RuleId, Symbol};
use ll1_grammar::support::{IdSet, IdVec};

use super::Child;

/// `_rules` can double the children at each level. Fields after a stand-in that was cut may be mistaken.
const MOST_CHILDREN: usize = 32;

type Found = IdVec<RuleId, Option<Vec<Child>>>;

/// For each rule, a short sequence of children that a use of it can give its parent.
pub fn of_rules(grammar: &Grammar) -> IdVec<RuleId, Vec<Child>> {
    let mut users = IdVec::filled(Vec::new(), grammar.rules.len());
    for (user, rule) in grammar.rules.entries() {
        for alternative in &rule.alternatives {
            alternative.body.walk(&mut |expr| {
                if let Form::Symbol(Symbol::Rule(used)) = expr.form {
                    users[used].push(user);
                }
            });
        }
    }
    let mut found: Found = IdVec::filled(None, grammar.rules.len());
    let mut round: IdSet<RuleId> = grammar.rules.ids().collect();
    while !round.is_empty() {
        for rule in std::mem::take(&mut round).iter() {
            if found[rule].is_some() {
                continue;
            }
            let alternatives = grammar.rules[rule].alternatives.iter();
            found[rule] = alternatives.filter_map(|it| of_alternative(it, &found)).min_by_key(Vec::len);
            if found[rule].is_some() {
                round.extend(users[rule].iter().copied());
            }
        }
    }
    found.iter().map(|children| children.clone().unwrap_or_default()).collect()
}

fn of_alternative(alternative: &Alternative, found: &Found) -> Option<Vec<Child>> {
    match alternative.kind {
        Some(kind) => Some(vec![Child::Node(kind)]),
        None => of_expr(&alternative.body, found),
    }
}

fn of_expr(expr: &Expr, found: &Found) -> Option<Vec<Child>> {
    match &expr.form {
        Form::Symbol(Symbol::Terminal(terminal)) => Some(vec![Child::Token(*terminal)]),
        Form::Symbol(Symbol::Rule(rule)) => found[*rule].clone(),
        Form::Sequence(items) => {
            let mut children = Vec::new();
            for item in items {
                children.extend(of_expr(item, found)?);
            }
            children.truncate(MOST_CHILDREN);
            Some(children)
        }
        Form::Choice(branches) => branches.iter().filter_map(|it| of_expr(it, found)).min_by_key(Vec::len),
        Form::Field(_, inner) | Form::Repeat(inner, Repetition::OneOrMore) => of_expr(inner, found),
        Form::Repeat(..) | Form::Guard(_) => Some(Vec::new()),
    }
}
