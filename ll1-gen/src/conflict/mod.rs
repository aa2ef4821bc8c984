//! Turns conflicts into diagnostics.

use crate::analysis::{Bnf, Sets};
use crate::automata::GaveUp;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Grammar, Symbol};
use crate::parser::{Conflict, Machine, Rules};

/// Reports the conflicts that rewriting and declarations have left, and the clashes of fields.
pub fn explain(rules: &Rules, machine: &Machine, conflicts: &[Conflict]) -> Vec<Diagnostic> {
    let Rules { grammar, automata, .. } = rules;
    let mut diagnostics = Vec::new();
    for Conflict { state, tokens, .. } in conflicts {
        let tokens: Vec<_> = tokens.iter().map(|token| grammar.spelling(Symbol::Terminal(token))).collect();
        let items = &machine.states[*state].items;
        let span = grammar.rules[automata.positions[items[0].position].rule].span;
        let error = Diagnostic::new(Code::Conflict, span, format!("{} cannot decide", tokens.join(" ")));
        let places = items.iter().flat_map(|item| automata.describe(grammar, item.position));
        diagnostics.push(places.fold(error, Diagnostic::note));
    }
    for clash in &automata.field_clashes {
        let error =
            Diagnostic::new(Code::Conflict, clash.spans[0], "one child could be in either of two fields");
        diagnostics.push(error.also(clash.spans[1], ""));
    }
    diagnostics
}

/// Reports all that keeps a grammar from being LL(1) as written.
pub fn as_written(grammar: &Grammar) -> Vec<Diagnostic> {
    let bnf = Bnf::new(grammar);
    let sets = Sets::new(&bnf);
    let reachable = bnf.reachable();
    let conflicting = reachable.iter().filter(|&nonterminal| sets.has_conflict(&bnf, nonterminal));
    conflicting
        .map(|id| Diagnostic::new(Code::Conflict, bnf.nonterminals[id].span, "this is not LL(1)"))
        .collect()
}

/// Reports the conflict that remains in a rule that was too much work to rewrite.
pub fn given_up(grammar: &Grammar, GaveUp(rule): GaveUp) -> Diagnostic {
    Diagnostic::new(Code::Conflict, grammar.rules[rule].span, "rewriting this rule is too much work")
}
