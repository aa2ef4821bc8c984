//! Reports the conflicts of the LL(1) table of the grammar as written.

use std::collections::HashMap;

use ll1_grammar::analysis::{
    Bnf, Cell, ConflictKind, NonterminalId, Origin, ProductionId, Role, Sets, left_recursive,
};
use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::grammar::{Grammar, TerminalSet};
use ll1_grammar::support::{Id, IdSet};
use ll1_tables::automata::GaveUp;

use super::example::{Examples, Shortest};
use super::network::{Choice, Network};
use super::wording::{Wording, code};
use super::{MOST_CHOICES, fix, in_order, most_reports};

/// Reports all that keeps a grammar from being LL(1) as written.
pub fn as_written(grammar: &Grammar) -> Vec<Diagnostic> {
    let table = Table::new(grammar);
    if table.conflicting.is_empty() {
        return Vec::new();
    }
    let (network, choices) = Network::of_bnf(grammar, &table.bnf);
    let mut shortest = Shortest::new(&network);
    let (most, mut overlaps) = (most_reports(&network), Vec::new());
    for &nonterminal in &table.conflicting {
        overlaps.append(&mut table.overlaps(nonterminal));
        // One beyond those that are reported shows that there are more.
        if overlaps.len() > most {
            break;
        }
    }
    let report = |overlap| table.report(overlap, &mut shortest, &choices).help(table.fix(overlap));
    in_order(overlaps[..most.min(overlaps.len())].iter().map(report).collect(), overlaps.len())
}

/// Whether a grammar is LL(1) as written.
pub fn is_ll1(grammar: &Grammar) -> bool {
    Table::new(grammar).conflicting.is_empty()
}

/// Reports the conflict that remains in a rule that was too much work to rewrite.
pub fn given_up(grammar: &Grammar, GaveUp(rule): GaveUp) -> Diagnostic {
    let table = Table::new(grammar);
    let name = code(&grammar.rules[rule].name);
    let own = table.conflicting.iter().find(|&&id| table.bnf.nonterminals[id].rule == rule);
    let overlaps =
        own.or(table.conflicting.first()).map_or(Vec::new(), |&nonterminal| table.overlaps(nonterminal));
    let Some(overlap) = overlaps.first() else {
        let message = format!("rule {name} needs too large a parse table");
        return Diagnostic::new(Code::TooLarge, grammar.rules[rule].span, message)
            .help("split it into smaller rules");
    };
    let (network, choices) = Network::of_bnf(grammar, &table.bnf);
    let mut report = table.report(overlap, &mut Shortest::new(&network), &choices);
    report.hides_others = true;
    report.message = format!("rewriting {name} was given up as too much work; {}", report.message);
    fix::for_given_up(grammar, rule, report).help(
        "let the choices begin with one shared rule, or with different tokens, so that less needs rewriting",
    )
}

struct Table<'g> {
    grammar: &'g Grammar,
    bnf: Bnf,
    sets: Sets,
    left_recursive: IdSet<ProductionId>,
    /// The reachable nonterminals that have a conflict, in the order written.
    conflicting: Vec<NonterminalId>,
}

/// The cells of one row that hold the same productions.
struct Overlap {
    nonterminal: NonterminalId,
    first: Cell,
    tokens: TerminalSet,
    kinds: Vec<ConflictKind>,
    /// Those of the productions that can begin with their own nonterminal.
    left_recursive: IdSet<ProductionId>,
}

impl<'g> Table<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        let bnf = Bnf::new(grammar);
        let sets = Sets::new(&bnf);
        let mut conflicting: Vec<_> =
            bnf.reachable().iter().filter(|&id| sets.has_conflict(&bnf, id)).collect();
        conflicting.sort_by_cached_key(|&id| bnf.nonterminals[id].span.key());
        Self { grammar, left_recursive: left_recursive(&bnf, &sets.nullable), bnf, sets, conflicting }
    }

    fn overlaps(&self, nonterminal: NonterminalId) -> Vec<Overlap> {
        let (mut overlaps, mut indices) = (Vec::new(), HashMap::new());
        for cell in self.sets.row(&self.bnf, nonterminal).iter().filter(|cell| cell.productions.len() > 1) {
            let index = *indices.entry(cell.numbers()).or_insert(overlaps.len());
            if index == overlaps.len() {
                let productions = cell.productions.iter().map(|&(production, _)| production);
                overlaps.push(Overlap {
                    nonterminal,
                    first: cell.clone(),
                    tokens: TerminalSet::new(),
                    kinds: Vec::new(),
                    left_recursive: productions.filter(|&id| self.left_recursive.contains(id)).collect(),
                });
            }
            let Overlap { tokens, kinds, .. } = &mut overlaps[index];
            tokens.insert(cell.terminal);
            for kind in cell.conflicts() {
                if !kinds.contains(&kind) {
                    kinds.push(kind);
                }
            }
        }
        overlaps
    }

    fn report(&self, overlap: &Overlap, shortest: &mut Shortest, choices: &[Choice]) -> Diagnostic {
        let Overlap { nonterminal, first, tokens, kinds, left_recursive } = overlap;
        let wording = Wording { grammar: self.grammar, network: shortest.network };
        let shown = &first.productions[..first.productions.len().min(MOST_CHOICES)];
        shortest.aim_at(Some(first.terminal));
        let examples =
            Examples::new(shortest, &shown.iter().map(|(id, _)| choices[id.index()]).collect::<Vec<_>>());

        let nonterminal = &self.bnf.nonterminals[*nonterminal];
        let (rule, token) = (code(&self.grammar.rules[nonterminal.rule].name), wording.token(first.terminal));
        let describe = |&(id, origin): &(ProductionId, Origin)| {
            let production = &self.bnf.productions[id];
            let what = match (origin, nonterminal.role) {
                _ if left_recursive.contains(id) => format!("this can begin with {rule} itself"),
                (Origin::First | Origin::Both, _) => format!("this can begin with {token}"),
                (_, Role::Optional) if production.rhs.is_empty() => {
                    format!("leave it out, for {token} can follow")
                }
                (_, Role::Loop | Role::MoreRounds) => format!("stop repeating, for {token} can follow"),
                _ => format!("this can be empty, and {token} can follow"),
            };
            (production.span, what)
        };
        let kinds = kinds.iter().map(ConflictKind::to_string).collect::<Vec<_>>().join(", ");
        let fault =
            if left_recursive.is_empty() { "is not LL(1)" } else { "has left recursion, so it is not LL(1)" };
        let count = first.productions.len();
        let headline =
            format!("{rule} {fault}: on {} it has {count} choices ({kinds})", wording.tokens(tokens));
        wording.report(&headline, &shown.iter().map(describe).collect::<Vec<_>>(), &examples)
    }

    fn fix(&self, overlap: &Overlap) -> String {
        let fix = match overlap.kinds[0] {
            _ if !overlap.left_recursive.is_empty() => {
                "parse the first operand, and then repeat what extends it"
            }
            ConflictKind::FirstFirst => "write what the choices begin with once, and choose after it",
            ConflictKind::FirstFollow => "make what is optional here begin differently from what follows it",
            _ => "let only one of the choices be empty",
        };
        format!("{fix}\nstrict mode rewrites nothing, and no declaration or guard excuses a conflict in it")
    }
}
