//! Ways to match nothing that would keep a parser busy for ever, or as good as.

use super::Subject;
use crate::analysis::{Implications, NonterminalId, Occurrence, Production, Role};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::TerminalId;
use crate::support::{Components, Graph, IdVec};

/// The most nodes that a rule may build without reading anything.
const MAX_EMPTY_TREE: usize = 100_000;

impl Subject<'_> {
    pub(super) fn report_empty_repetitions(&self, diagnostics: &mut Vec<Diagnostic>) {
        for (id, repetition) in self.bnf.nonterminals.entries() {
            if repetition.role != Role::Loop || !self.reachable.contains(id) {
                continue;
            }
            let round = &self.bnf.productions[repetition.productions[0]];
            if !round.rhs.iter().all(|occurrence| occurrence.is_in(&self.nullable)) {
                continue;
            }
            let message = format!("rule `{}` repeats something that can be empty", self.rule_name(id));
            let mut diagnostic = Diagnostic::new(Code::EmptyRepetition, repetition.span, message)
                .label("this could go round for ever without reading a token");
            if let Some(rule) = round.nonterminals().find(|&part| self.is_rule(part)) {
                let label = format!("`{}` can be empty", self.rule_name(rule));
                diagnostic = diagnostic.also(self.bnf.nonterminals[rule].span, label);
            }
            diagnostics
                .push(diagnostic.help("make each round read at least one token; `*` already allows none"));
        }
    }

    /// With A₀ → A₁ A₁, A₁ → A₂ A₂, …, Aₙ → ε, the tree of the empty input has 2ⁿ nodes.
    pub(super) fn report_huge_empty_tree(&self, diagnostics: &mut Vec<Diagnostic>) {
        let bnf = &self.bnf;
        let may_read_nothing = Implications::of(bnf, &parts_unless_it_reads).solve();
        let mut parts = Graph::filled(Vec::new(), bnf.nonterminals.len());
        let mut empty_ways = IdVec::filled(Vec::new(), bnf.nonterminals.len());
        for production in bnf.productions.iter() {
            if let Some(way) = parts_unless_it_reads(production)
                && way.iter().all(|&part| may_read_nothing.contains(part))
            {
                parts[production.lhs].extend_from_slice(&way);
                empty_ways[production.lhs].push(way);
            }
        }
        let mut nodes = IdVec::<NonterminalId, usize>::filled(0, bnf.nonterminals.len());
        let parts_first = Components::new(&parts).members.concat();
        for &id in parts_first.iter().filter(|&&id| self.reachable.contains(id)) {
            let mut below = 0;
            for way in &empty_ways[id] {
                below = way.iter().fold(0, |sum: usize, &part| sum.saturating_add(nodes[part])).max(below);
            }
            nodes[id] = below.saturating_add(usize::from(self.is_rule(id)));
            if nodes[id] > MAX_EMPTY_TREE {
                let name = self.rule_name(id);
                let message =
                    format!("rule `{name}` builds over {MAX_EMPTY_TREE} nodes when it matches nothing");
                return diagnostics.push(
                    Diagnostic::new(Code::HugeEmptyTree, bnf.nonterminals[id].span, message)
                        .note("rules that can be empty multiply when each uses the next more than once")
                        .help("make one of the rules that it uses read at least one token"),
                );
            }
        }
    }
}

/// The nonterminals of a production whose only terminal, if any, is `$`, which takes no input.
fn parts_unless_it_reads(production: &Production) -> Option<Vec<NonterminalId>> {
    let mut terminals = production.rhs.iter().filter_map(Occurrence::terminal);
    terminals.all(|terminal| terminal == TerminalId::END).then(|| production.nonterminals().collect())
}
