//! Faults that keep any parser from being built, whatever the parsing method.

mod cycles;
mod emptiness;
mod end_of_input;
mod unproductive;

use super::{Bnf, NonterminalId, NonterminalSet, Role, nullable_equations};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Grammar;
use crate::read::limits;

/// Reports useless rules, cycles and endless repetitions. Of an unreachable rule it says only that.
pub fn check(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let bnf = Bnf::new(grammar);
    let subject =
        Subject { grammar, reachable: bnf.reachable(), nullable: nullable_equations(&bnf).solve(), bnf };
    let mut found = Vec::new();
    subject.report_unreachable(&mut found);
    let cyclic = subject.report_cycles(&mut found);
    subject.report_unproductive(&cyclic, &mut found);
    subject.report_empty_repetitions(&mut found);
    subject.report_huge_empty_tree(&mut found);
    subject.report_text_after_end(&mut found);
    // Errors first, and else by place. A key of three parts would have one more sort compiled.
    found.sort_by_cached_key(|diagnostic| diagnostic.primary.span.key());
    found.sort_by_cached_key(|diagnostic| usize::from(!diagnostic.is_error()));
    let left_out = found.split_off(found.len().min(limits::DIAGNOSTICS)).len();
    if let Some(last) = found.last_mut().filter(|_| left_out > 0) {
        last.notes.push(format!("{left_out} more reports about rules are not shown"));
    }
    diagnostics.append(&mut found);
}

/// The most places that one report underlines, and the most rules that it lists.
const MAX_SHOWN: usize = 6;

/// A grammar under examination.
struct Subject<'a> {
    grammar: &'a Grammar,
    bnf: Bnf,
    reachable: NonterminalSet,
    nullable: NonterminalSet,
}

impl Subject<'_> {
    fn report_unreachable(&self, diagnostics: &mut Vec<Diagnostic>) {
        let entry = match self.bnf.starts[..] {
            [start] => format!("the start rule `{}`", self.rule_name(start)),
            _ => "any entry point".to_owned(),
        };
        for (_, rule) in self.grammar.rules.entries().filter(|(id, _)| !self.reachable.contains((*id).into()))
        {
            let message = format!("rule `{}` is unreachable", rule.name);
            diagnostics.push(
                Diagnostic::new(Code::UnreachableRule, rule.span, message)
                    .label(format!("not reached from {entry}"))
                    .help("use it in another rule, name it in `%start`, or remove it"),
            );
        }
    }

    /// The name of the rule that a nonterminal is or stands in.
    fn rule_name(&self, nonterminal: NonterminalId) -> &str {
        &self.grammar.rules[self.bnf.nonterminals[nonterminal].rule].name
    }

    fn is_rule(&self, nonterminal: NonterminalId) -> bool {
        self.bnf.nonterminals[nonterminal].role == Role::Rule
    }
}
