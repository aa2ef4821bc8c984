//! Rules that derive no sentence.

use super::{MAX_SHOWN, Subject};
use crate::analysis::{Implications, NonterminalId, NonterminalSet};
use crate::diagnostic::{Code, Diagnostic};
use crate::support::{Components, Graph};

impl Subject<'_> {
    /// Reports only root causes: rules that would derive nothing even if every rule outside their own
    /// recursion were mended. A rule in `cyclic` has had its report.
    pub(super) fn report_unproductive(&self, cyclic: &NonterminalSet, diagnostics: &mut Vec<Diagnostic>) {
        let bnf = &self.bnf;
        let productive =
            Implications::of(bnf, &|production| Some(production.nonterminals().collect())).solve();
        let mut unproductive_parts = Graph::filled(Vec::new(), bnf.nonterminals.len());
        for production in bnf.productions.iter() {
            for part in production.nonterminals().filter(|&part| !productive.contains(part)) {
                unproductive_parts[production.lhs].push(part);
            }
        }
        let components = Components::new(&unproductive_parts);
        let blameless = Implications::of(bnf, &|production| {
            let is_recursive =
                |&part: &NonterminalId| components.rank[part] == components.rank[production.lhs];
            Some(production.nonterminals().filter(is_recursive).collect())
        })
        .solve();

        for mut stuck in components.members {
            stuck.retain(|&member| !blameless.contains(member));
            let is_news =
                |&member: &NonterminalId| self.reachable.contains(member) && !cyclic.contains(member);
            if !stuck.is_empty() && stuck.iter().all(is_news) {
                diagnostics.push(self.describe_unproductive(&stuck));
            }
        }
    }

    /// `stuck` is in ascending order, so it begins with a rule.
    fn describe_unproductive(&self, stuck: &[NonterminalId]) -> Diagnostic {
        let name = self.rule_name(stuck[0]);
        let message = format!("rule `{name}` derives no sentence, because its recursion never ends");
        let mut diagnostic =
            Diagnostic::new(Code::UnproductiveRule, self.bnf.nonterminals[stuck[0]].span, message)
                .label("no input can match this rule");
        let productions = stuck.iter().flat_map(|&member| self.bnf.productions_of(member));
        let recursions = productions.filter_map(|production| {
            production.rhs.iter().find_map(|occurrence| {
                let part = occurrence.nonterminal()?;
                (self.is_rule(part) && stuck.binary_search(&part).is_ok()).then_some((occurrence.span, part))
            })
        });
        for (span, part) in recursions.take(MAX_SHOWN) {
            diagnostic = diagnostic.also(span, format!("needs another `{}`", self.rule_name(part)));
        }
        diagnostic.help(format!("give `{name}` an alternative that does not lead back to it"))
    }
}
