//! Questions about the grammar as written.

use std::iter;

use ll1_grammar::analysis::{
    Bnf, Cell, Inclusions, Names, NonterminalId, NonterminalSet, Predict, ProductionId, Sets, TerminalSets,
    first_equations, follow_equations, left_recursive, nullable_equations,
};
use ll1_grammar::grammar::{Grammar, TerminalSet};
use ll1_grammar::support::{Components, Id, IdSet, IdVec};

/// The textbook's analysis of one grammar. Conflicts, cycles and useless rules are no obstacle to it.
pub struct Overview {
    /// The productions, with a nonterminal for each group, option and repetition.
    pub bnf: Bnf,
    /// What to call each symbol of them.
    pub names: Names,
    sets: Sets,
}

impl Overview {
    /// `names` is [`Names::written`] or [`Names::json`].
    pub fn new(grammar: &Grammar, names: fn(&Grammar, &Bnf) -> Names) -> Self {
        let bnf = Bnf::new(grammar);
        Self { sets: Sets::new(&bnf), names: names(grammar, &bnf), bnf }
    }

    /// Each rule, followed by its inner decisions.
    pub fn nonterminals(&self) -> Vec<NonterminalId> {
        let mut nonterminals: Vec<_> = self.bnf.nonterminals.ids().collect();
        nonterminals.sort_by_cached_key(|&id| self.bnf.nonterminals[id].rule.index());
        nonterminals
    }

    /// Whether it can be empty.
    pub fn is_nullable(&self, nonterminal: NonterminalId) -> bool {
        self.sets.nullable.contains(nonterminal)
    }

    /// The terminals that it can begin with.
    pub fn first(&self, nonterminal: NonterminalId) -> &TerminalSet {
        &self.sets.first[nonterminal]
    }

    /// The terminals that can come after it.
    pub fn follow(&self, nonterminal: NonterminalId) -> &TerminalSet {
        &self.sets.follow[nonterminal]
    }

    /// The terminals on which it is chosen.
    pub fn predict(&self, production: ProductionId) -> &Predict {
        &self.sets.predict[production]
    }

    /// Its cells of the LL(1) table that are not empty, in the order of their terminals.
    pub fn row(&self, nonterminal: NonterminalId) -> Vec<Cell> {
        self.sets.row(&self.bnf, nonterminal)
    }

    /// Whether one of its cells has more than one production.
    pub fn has_conflict(&self, nonterminal: NonterminalId) -> bool {
        self.sets.has_conflict(&self.bnf, nonterminal)
    }

    /// The cells with more than one production, row by row.
    pub fn conflicts(&self) -> impl Iterator<Item = (NonterminalId, Cell)> {
        let rows = self.nonterminals().into_iter().filter(|&id| self.has_conflict(id));
        let cells = rows.flat_map(|id| self.row(id).into_iter().map(move |cell| (id, cell)));
        cells.filter(|(_, cell)| cell.productions.len() > 1)
    }

    /// The productions that can begin with their own left side.
    pub fn left_recursive(&self) -> IdSet<ProductionId> {
        left_recursive(&self.bnf, &self.sets.nullable)
    }

    /// The nullable nonterminals as found by hand: at the start, and after each pass that adds some.
    pub fn nullable_passes(&self) -> impl Iterator<Item = NonterminalSet> {
        let equations = nullable_equations(&self.bnf);
        until_fixed(NonterminalSet::new(), move |known| equations.pass(known))
    }

    /// The same for the FIRST sets.
    pub fn first_passes(&self) -> impl Iterator<Item = TerminalSets> {
        passes(first_equations(&self.bnf, &self.sets.nullable))
    }

    /// The same for the FOLLOW sets.
    pub fn follow_passes(&self) -> impl Iterator<Item = TerminalSets> {
        passes(follow_equations(&self.bnf, &self.sets.nullable, &self.sets.first))
    }
}

/// Given what each nonterminal leads to, the groups that lead back to themselves, each in ascending order.
pub fn knots(leads_to: &IdVec<NonterminalId, Vec<NonterminalId>>) -> Vec<Vec<NonterminalId>> {
    let Components { members, is_on_cycle, .. } = Components::new(leads_to);
    members.into_iter().filter(|members| is_on_cycle[members[0]]).collect()
}

fn passes(equations: Inclusions) -> impl Iterator<Item = TerminalSets> {
    until_fixed(equations.empty_sets(), move |sets| equations.pass(sets))
}

fn until_fixed<T: Clone + PartialEq>(start: T, pass: impl Fn(&mut T)) -> impl Iterator<Item = T> {
    iter::successors(Some(start), move |before| {
        let mut after = before.clone();
        pass(&mut after);
        (after != *before).then_some(after)
    })
}
