//! The `%lookahead` that covers a conflict.
//!
//! It needs no build of its own. It only excuses a conflict, so its table is the one that forks at every conflict,
//! with which all trials are compared.

use std::cmp::Reverse;

use ll1_grammar::diagnostic::{Diagnostic, Fix};
use ll1_grammar::grammar::{Grammar, RuleId};
use ll1_grammar::read::read;
use ll1_grammar::support::{IdSet, IdVec};
use ll1_tables::automata::Automata;
use ll1_tables::parser::{self, Conflict, Way};

use super::edits::Editor;
use super::{Case, Fixer, Proposal, Sort};

impl Fixer<'_> {
    pub(super) fn lookahead(&self, case: &Case) -> Option<Proposal> {
        let rules = cover(self.automata, &case.cause.conflicts, self.conflicts);
        Some(proposal(self.grammar, &self.editor, &rules)).filter(|_| !rules.is_empty())
    }
}

/// With a `%lookahead`, a rule that is too much work to rewrite need not be rewritten.
pub fn for_given_up(grammar: &Grammar, rule: RuleId, report: Diagnostic) -> Diagnostic {
    if grammar.lookahead.everywhere.is_some() || !grammar.lookahead.rules.is_empty() {
        return report;
    }
    let editor = Editor::new(grammar);
    let source = Fix::new("", proposal(grammar, &editor, &[rule]).edits).apply(&grammar.source);
    let Some(tried) = read(&source, &mut Vec::new()).and_then(|it| parser::rehearse(&it, &mut Vec::new()))
    else {
        return report;
    };
    let mut rules = vec![rule];
    rules.extend(cover(&tried.automata, &Vec::from_iter(&tried.conflicts), &tried.conflicts));
    let Proposal { help, edits, .. } = proposal(grammar, &editor, &rules);
    report.fix(help, edits)
}

fn proposal(grammar: &Grammar, editor: &Editor, rules: &[RuleId]) -> Proposal {
    let names: Vec<_> = rules.iter().map(|&rule| grammar.rules[rule].name.as_str()).collect();
    let line = format!("%lookahead {};", names.join(" "));
    Proposal {
        help: format!("to follow every choice until the text decides, add `{line}`"),
        edits: vec![editor.declare(&[line])],
        sort: Sort::Declaration,
    }
}

/// Few rules, of which one takes part in each of `conflicts`. Of equals it takes the one that takes part in most
/// others, and then the one that is used in fewest places, since that will hide fewest conflicts to come.
fn cover(automata: &Automata, conflicts: &[&Conflict], all: &[Conflict]) -> Vec<RuleId> {
    let count = |lists: &[Vec<RuleId>]| {
        let mut counts = IdVec::<RuleId, usize>::filled(0, automata.rules.len());
        for &rule in lists.iter().flatten() {
            counts[rule] += 1;
        }
        counts
    };
    let overall = count(&all.iter().map(|conflict| rules_in(automata, conflict)).collect::<Vec<_>>());
    let mut uses = IdVec::<RuleId, usize>::filled(0, automata.rules.len());
    for position in automata.positions.iter() {
        for (rule, _) in position.calls() {
            uses[rule] += 1;
        }
    }
    let mut open: Vec<_> = conflicts.iter().map(|conflict| rules_in(automata, conflict)).collect();
    let mut chosen = Vec::new();
    loop {
        let counts = count(&open);
        let rank = |&&rule: &&RuleId| (Reverse((counts[rule], overall[rule])), uses[rule], rule);
        let Some(&best) = open.concat().iter().min_by_key(rank) else { return chosen };
        open.retain(|rules| !rules.contains(&best));
        chosen.push(best);
    }
}

/// The rules that a choice is in or begins.
fn rules_in(automata: &Automata, conflict: &Conflict) -> Vec<RuleId> {
    let mut rules = IdSet::new();
    for &(position, way) in conflict.rivals.iter().flatten() {
        let position = &automata.positions[position];
        if !position.ends_goal() {
            rules.insert(position.rule);
        }
        if let Way::Edge(index) = way
            && let Some(rule) = position.edges[index].label.rule()
        {
            rules.insert(rule);
        }
    }
    rules.iter().collect()
}
