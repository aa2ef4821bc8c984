//! Which `_rules` can be written out where they are used, so that determinising sees through them.

use ll1_grammar::grammar::{Expr, Form, Grammar, Repetition, Rule, RuleId, Symbol};
use ll1_grammar::support::{Components, Graph, IdSet};

/// The rules that leave no trace in a tree and that recur, if at all, only as their last symbol: a loop.
pub fn inlinable(grammar: &Grammar) -> IdSet<RuleId> {
    let is_traceless = |rule: &Rule| {
        rule.alternatives.iter().all(|written| written.kind.is_none() && written.precedence.is_none())
    };
    let traceless = || grammar.rules.entries().filter(|(_, rule)| is_traceless(rule));
    let mut names = Graph::filled(Vec::new(), grammar.rules.len());
    let mut nests = names.clone();
    for (id, rule) in traceless() {
        for alternative in &rule.alternatives {
            add_rules(&alternative.body, &mut names[id]);
            add_nested_rules(&alternative.body, &mut nests[id]);
        }
    }
    let Components { members, rank, .. } = Components::new(&names);
    let nests_itself = |&rule: &RuleId| nests[rule].iter().any(|&inner| rank[inner] == rank[rule]);
    let mut inlinable = IdSet::new();
    for component in members.iter().filter(|component| !component.iter().any(nests_itself)) {
        inlinable.extend(component.iter().copied().filter(|&rule| is_traceless(&grammar.rules[rule])));
    }
    inlinable
}

/// Adds the rules that an expression names.
pub fn add_rules(expr: &Expr, rules: &mut Vec<RuleId>) {
    expr.walk(&mut |part| {
        if let Form::Symbol(Symbol::Rule(rule)) = part.form {
            rules.push(rule);
        }
    });
}

/// Adds those that are not simply its last symbol.
fn add_nested_rules(expr: &Expr, rules: &mut Vec<RuleId>) {
    match &expr.form {
        Form::Symbol(_) | Form::Guard(_) => {}
        Form::Sequence(items) => {
            for item in items.iter().rev().skip(1) {
                add_rules(item, rules);
            }
            if let Some(last) = items.last() {
                add_nested_rules(last, rules);
            }
        }
        Form::Choice(branches) => {
            for branch in branches {
                add_nested_rules(branch, rules);
            }
        }
        Form::Repeat(item, Repetition::Optional) => add_nested_rules(item, rules),
        Form::Repeat(..) | Form::Field(..) => add_rules(expr, rules),
    }
}
