//! What becomes of each conflict in the table of the grammar as written.
//!
//! The parser is not built from that table, so its verdict has to be carried back to the cells. A conflict stops
//! the build if an error points into its productions, and is settled if all errors lie elsewhere.

use std::collections::{BTreeMap, BTreeSet};

use ll1_gen::tooling::diagnostic::{Code, Diagnostic};
use ll1_gen::tooling::grammar::{Form, Grammar, IdSet, RuleId, Span, TerminalSet};
use ll1_gen::tooling::textbook::{
    BnfSymbol, Cell, NonterminalId, NonterminalSet, Origin, Overview, ProductionId,
};

use super::html::{Html, html};
use super::lookahead::Lookahead;

pub const MAX_CONFLICTS: usize = 500;

pub struct Conflicts {
    /// Row by row, and at most [`MAX_CONFLICTS`].
    pub list: Vec<Conflict>,
}

/// The cells of one row that hold the same productions, for the same reasons.
pub struct Conflict {
    /// Counts from 1.
    pub number: usize,
    pub rule: RuleId,
    pub row: NonterminalId,
    /// The first of the cells.
    pub cell: Cell,
    pub tokens: TerminalSet,
    pub is_left_recursive: bool,
    pub fate: Fate,
}

#[derive(PartialEq)]
pub enum Fate {
    /// The diagnostic with this index is about it.
    Blocking(usize),
    /// Other errors keep the generator from telling.
    Open,
    /// It leads to the covered conflicts with these indices.
    Covered(Vec<usize>),
    Declared(Vec<Declaration>),
    Rewritten,
    Unreachable,
}

#[derive(PartialEq)]
pub enum Declaration {
    Guard,
    Precedence(TerminalSet),
    Greedy(TerminalSet),
}

impl Conflicts {
    pub fn new(
        grammar: &Grammar,
        overview: &Overview,
        diagnostics: &[Diagnostic],
        lookahead: &Lookahead,
    ) -> Self {
        let judge = Judge::new(grammar, overview, diagnostics);
        let rows = overview.nonterminals().into_iter().filter(|&id| overview.has_conflict(id));
        let mut list: Vec<_> = rows.flat_map(|row| judge.conflicts_in(row)).take(MAX_CONFLICTS).collect();
        let mut is_all_known = !diagnostics.iter().any(hides_conflicts);
        // Which conflicts are covered is known only of a parser that was built.
        let may_fork = grammar.lookahead.everywhere.is_some() || !grammar.lookahead.rules.is_empty();
        is_all_known &= !(may_fork && diagnostics.iter().any(Diagnostic::is_error));
        let errors = diagnostics.iter().enumerate().filter(|(_, it)| it.code == Code::Conflict);
        for (index, error) in errors.clone() {
            is_all_known &= judge.blame(&mut list, index, error);
        }
        for (index, conflict) in list.iter_mut().enumerate() {
            conflict.number = index + 1;
            let is_suspect = errors.clone().any(|(_, error)| judge.touches(error, conflict));
            if is_all_known && !is_suspect && conflict.fate == Fate::Open {
                let covered = judge.covered(conflict, lookahead);
                conflict.fate =
                    if covered.is_empty() { judge.settlement(conflict) } else { Fate::Covered(covered) };
            }
        }
        Self { list }
    }

    pub fn in_rule(&self, rule: RuleId) -> &[Conflict] {
        let from = self.list.partition_point(|conflict| conflict.rule < rule);
        &self.list[from..self.list.partition_point(|conflict| conflict.rule <= rule)]
    }

    pub fn worst_in(&self, rule: RuleId) -> Option<&Conflict> {
        self.in_rule(rule).iter().min_by_key(|conflict| conflict.fate.look().urgency)
    }
}

impl Conflict {
    /// Whether a production is here because it can be empty.
    pub fn is_by_follow(&self) -> bool {
        self.cell.productions.iter().any(|&(_, origin)| origin != Origin::First)
    }
}

/// How the page shows a fate, by more than colour.
pub struct Look {
    /// The least comes first.
    pub urgency: u8,
    pub class: &'static str,
    pub sign: &'static str,
    pub words: &'static str,
}

impl Fate {
    pub fn look(&self) -> Look {
        let (urgency, class, sign, words) = match self {
            Self::Blocking(_) => (0, "blocking", "✕", "stops the build"),
            Self::Open => (1, "open", "?", "not judged yet"),
            Self::Covered(_) => (2, "covered", "»", "covered by %lookahead"),
            Self::Declared(_) => (3, "declared", "✓", "settled by a declaration"),
            Self::Rewritten => (4, "rewritten", "↻", "rewritten by ll1"),
            Self::Unreachable => (5, "unreachable", "∅", "never reached"),
        };
        Look { urgency, class, sign, words }
    }

    pub fn mark(&self) -> Html {
        let Look { class, sign, words, .. } = self.look();
        html!("<span class=\"mark {}\" role=img title=\"conflict {}\">{}</span>", class, words, sign)
    }

    pub fn badge(&self) -> Html {
        let Look { class, sign, words, .. } = self.look();
        html!("<span class=\"badge {}\">{} conflict {}</span>", class, sign, words)
    }
}

/// Whether the generator stopped at this error, before it had seen or reported every conflict.
fn hides_conflicts(diagnostic: &Diagnostic) -> bool {
    use Code::{Cycle, EmptyRepetition, EndlessLoop, HugeEmptyTree, TooLarge, UnproductiveRule};
    diagnostic.hides_others
        || matches!(
            diagnostic.code,
            Cycle | EmptyRepetition | EndlessLoop | HugeEmptyTree | TooLarge | UnproductiveRule
        )
}

struct Judge<'a> {
    grammar: &'a Grammar,
    overview: &'a Overview,
    reachable: NonterminalSet,
    left_recursive: IdSet<ProductionId>,
    /// The declarations and guards that settle nothing.
    idle: BTreeSet<Span>,
}

impl<'a> Judge<'a> {
    fn new(grammar: &'a Grammar, overview: &'a Overview, diagnostics: &[Diagnostic]) -> Self {
        let bnf = &overview.bnf;
        let left_recursive = overview.left_recursive();
        let idle =
            diagnostics.iter().filter(|it| it.code == Code::UnusedDeclaration).map(|it| it.primary.span);
        Self { grammar, overview, reachable: bnf.reachable(), left_recursive, idle: idle.collect() }
    }

    fn conflicts_in(&self, row: NonterminalId) -> Vec<Conflict> {
        let bnf = &self.overview.bnf;
        let mut alike = BTreeMap::new();
        for cell in self.overview.row(row).into_iter().filter(|cell| cell.productions.len() > 1) {
            let key: Vec<_> = cell.productions.iter().map(|&(id, origin)| (id, origin as u8)).collect();
            let terminal = cell.terminal;
            let conflict = alike.entry(key).or_insert_with(|| Conflict {
                number: 0,
                rule: bnf.nonterminals[row].rule,
                row,
                tokens: TerminalSet::new(),
                is_left_recursive: cell.productions.iter().any(|&(id, _)| self.left_recursive.contains(id)),
                fate: if self.reachable.contains(row) { Fate::Open } else { Fate::Unreachable },
                cell,
            });
            conflict.tokens.insert(terminal);
        }
        alike.into_values().collect()
    }

    /// Marks the conflicts that an error underlines best, and returns whether there are any. A label in just
    /// one of two productions that begin alike is likely to be about something later in that production.
    fn blame(&self, conflicts: &mut [Conflict], index: usize, error: &Diagnostic) -> bool {
        let is_underlined = |&&(id, _): &&(ProductionId, Origin)| {
            let Span { start, end } = self.overview.bnf.productions[id].span;
            underlines(error).any(|label| start <= label.start && label.end <= end)
        };
        let fit = |conflict: &Conflict| {
            let is_by_follow = conflict.is_by_follow();
            let underlined = conflict.cell.productions.iter().filter(is_underlined);
            let weight = |&(id, _): &_| if is_by_follow || self.left_recursive.contains(id) { 2 } else { 1 };
            underlined.map(weight).sum::<usize>().min(2)
        };
        let fits: Vec<_> = conflicts.iter().map(fit).collect();
        let Some(&best) = fits.iter().filter(|&&fit| fit > 0).max() else { return false };
        for (conflict, _) in conflicts.iter_mut().zip(fits).filter(|(_, fit)| *fit == best) {
            if conflict.fate == Fate::Open {
                conflict.fate = Fate::Blocking(index);
            }
        }
        true
    }

    fn touches(&self, error: &Diagnostic, conflict: &Conflict) -> bool {
        let mut spans =
            conflict.cell.productions.iter().map(|&(id, _)| self.overview.bnf.productions[id].span);
        spans.any(|span| underlines(error).any(|label| label.start <= span.end && span.start <= label.end))
    }

    /// The indices of the covered conflicts that point into its productions.
    fn covered(&self, conflict: &Conflict, lookahead: &Lookahead) -> Vec<usize> {
        // Where a rule could end or go on, only a conflict on the same tokens is this one.
        let contested =
            (conflict.is_left_recursive || conflict.is_by_follow()).then(|| self.contested(conflict));
        let leads_to = |&index: &usize| {
            let covered = &lookahead.list[index].conflict;
            self.touches(&covered.report, conflict)
                && contested.as_ref().is_none_or(|tokens| tokens.intersects(&covered.tokens))
        };
        (0..lookahead.list.len()).filter(leads_to).collect()
    }

    fn settlement(&self, conflict: &Conflict) -> Fate {
        let Grammar { terminals, levels, .. } = self.grammar;
        let (mut ranked, mut greedy) = (TerminalSet::new(), TerminalSet::new());
        for token in self.contested(conflict).iter() {
            if terminals[token].precedence.is_some_and(|(level, _)| !self.idle.contains(&levels[level].span))
            {
                ranked.insert(token);
            } else if terminals[token].greedy.is_some_and(|span| !self.idle.contains(&span)) {
                greedy.insert(token);
            }
        }
        let mut declarations = Vec::new();
        if self.is_guarded(conflict) {
            declarations.push(Declaration::Guard);
        }
        if !ranked.is_empty() {
            declarations.push(Declaration::Precedence(ranked));
        }
        if !greedy.is_empty() {
            declarations.push(Declaration::Greedy(greedy));
        }
        if declarations.is_empty() { Fate::Rewritten } else { Fate::Declared(declarations) }
    }

    /// The tokens that could either continue the rule or follow it, once what the productions share is parsed.
    fn contested(&self, conflict: &Conflict) -> TerminalSet {
        let bnf = &self.overview.bnf;
        let productions = conflict.cell.productions.iter().map(|&(id, _)| (id, &bnf.productions[id].rhs));
        let shortest =
            productions.clone().map(|(_, rhs)| &rhs[..]).min_by_key(|rhs| rhs.len()).unwrap_or_default();
        let mut tokens = if conflict.is_by_follow() { conflict.tokens.clone() } else { TerminalSet::new() };
        for (id, rhs) in productions {
            let extends_shortest = rhs.iter().zip(shortest).all(|(one, other)| one.symbol == other.symbol);
            let next = if self.left_recursive.contains(id) {
                rhs.get(1)
            } else {
                rhs.get(shortest.len()).filter(|_| extends_shortest && !shortest.is_empty())
            };
            match next.map(|occurrence| occurrence.symbol) {
                Some(BnfSymbol::Terminal(token)) => _ = tokens.insert(token),
                Some(BnfSymbol::Nonterminal(next)) => _ = tokens.insert_all(self.overview.first(next)),
                None => {}
            }
        }
        tokens
    }

    /// Whether a guard in the rule tests one of the tokens, or one in the productions tests a later token.
    fn is_guarded(&self, conflict: &Conflict) -> bool {
        let productions = &self.overview.bnf.productions;
        let is_within = |guard: Span| {
            conflict
                .cell
                .productions
                .iter()
                .any(|&(id, _)| productions[id].span.range().contains(&guard.start))
        };
        let mut is_guarded = false;
        for alternative in &self.grammar.rules[conflict.rule].alternatives {
            alternative.body.walk(&mut |expr| {
                if let Form::Guard(guard) = &expr.form {
                    is_guarded |= !self.idle.contains(&expr.span)
                        && (guard.0[0].intersects(&conflict.tokens) || is_within(expr.span));
                }
            });
        }
        is_guarded
    }
}

fn underlines(error: &Diagnostic) -> impl Iterator<Item = Span> {
    error.secondary.iter().chain([&error.primary]).map(|label| label.span)
}
