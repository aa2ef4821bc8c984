//! Random derivations of bounded size, each of which can be made to use one chosen production.
//!
//! The size of a derivation is its number of productions and tokens. Each nonterminal gets the least
//! size that it needs plus a share of some slack, and picks among the productions that fit.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use fastrand::Rng;
use ll1_gen::tooling::grammar::{IdSet, IdVec, TerminalId};
use ll1_gen::tooling::textbook::{Bnf, BnfSymbol, NonterminalId, ProductionId};

/// No derivation grows beyond this, even where the shortest sentence needs it.
const MAX_SIZE: usize = 200_000;

pub struct Deriver<'a> {
    bnf: &'a Bnf,
    start: NonterminalId,
    /// The least size of a derivation from each nonterminal.
    least: IdVec<NonterminalId, usize>,
    /// Where each nonterminal is used on the way from the start. The first use is the nearest to the start.
    uses: IdVec<NonterminalId, Vec<Place>>,
}

#[derive(Default)]
pub struct Derivation {
    pub tokens: Vec<TerminalId>,
    pub productions: IdSet<ProductionId>,
}

/// A production, and an index into its right side.
type Place = (ProductionId, usize);

/// A symbol that is still to be derived.
struct Goal {
    symbol: BnfSymbol,
    slack: usize,
    is_on_route: bool,
}

impl<'a> Deriver<'a> {
    pub fn new(bnf: &'a Bnf, start: NonterminalId) -> Self {
        let mut uses = IdVec::filled(Vec::new(), bnf.nonterminals.len());
        let mut queue = VecDeque::from([start]);
        while let Some(nonterminal) = queue.pop_front() {
            for &production in &bnf.nonterminals[nonterminal].productions {
                for (index, occurrence) in bnf.productions[production].rhs.iter().enumerate() {
                    let Some(part) = occurrence.nonterminal() else { continue };
                    if part != start && uses[part].is_empty() {
                        queue.push_back(part);
                    }
                    uses[part].push((production, index));
                }
            }
        }
        let mut deriver = Self { bnf, start, least: IdVec::filled(usize::MAX, bnf.nonterminals.len()), uses };
        deriver.find_least_sizes();
        deriver
    }

    /// The productions that the start leads to.
    pub fn productions(&self) -> impl DoubleEndedIterator<Item = ProductionId> {
        let is_reached = |lhs| lhs == self.start || !self.uses[lhs].is_empty();
        self.bnf.productions.entries().filter(move |(_, it)| is_reached(it.lhs)).map(|(id, _)| id)
    }

    /// A derivation that uses `target`, and leans towards productions that are not `covered`.
    /// `None` if it grew too large.
    pub fn derive(
        &self,
        target: Option<ProductionId>,
        covered: &IdSet<ProductionId>,
        slack: usize,
        rng: &mut Rng,
    ) -> Option<Derivation> {
        let mut route = target.map_or(Vec::new(), |target| self.route_to(target, rng));
        let mut derivation = Derivation::default();
        let mut goals = vec![Goal { symbol: BnfSymbol::Nonterminal(self.start), slack, is_on_route: true }];
        let mut unspent = 0;
        for _ in 0..MAX_SIZE {
            let Some(goal) = goals.pop() else { return Some(derivation) };
            let slack = goal.slack + std::mem::take(&mut unspent);
            let nonterminal = match goal.symbol {
                BnfSymbol::Nonterminal(nonterminal) => nonterminal,
                BnfSymbol::Terminal(terminal) => {
                    if terminal != TerminalId::END {
                        derivation.tokens.push(terminal);
                    }
                    unspent = slack;
                    continue;
                }
            };
            let is_new = |id| !covered.contains(id) && !derivation.productions.contains(id);
            let (production, onward) = (route.pop_if(|_| goal.is_on_route))
                .unwrap_or_else(|| (self.choose(nonterminal, slack, is_new, rng), usize::MAX));
            derivation.productions.insert(production);

            unspent = slack.saturating_sub(self.excess(production));
            for (index, occurrence) in self.bnf.productions[production].rhs.iter().enumerate().rev() {
                let slack = if occurrence.nonterminal().is_some() { rng.usize(..=unspent) } else { 0 };
                unspent -= slack;
                goals.push(Goal { symbol: occurrence.symbol, slack, is_on_route: index == onward });
            }
        }
        None
    }

    /// The places that lead from the start to `target`, last first. The route varies, because a guard
    /// or `%greedy` may rule the production out in some surroundings.
    fn route_to(&self, target: ProductionId, rng: &mut Rng) -> Vec<Place> {
        let mut route = vec![(target, usize::MAX)];
        let mut nonterminal = self.bnf.productions[target].lhs;
        let random_steps = rng.usize(..8);
        while nonterminal != self.start {
            let uses = &self.uses[nonterminal];
            let place = uses[if route.len() <= random_steps { rng.usize(..uses.len()) } else { 0 }];
            route.push(place);
            nonterminal = self.bnf.productions[place.0].lhs;
        }
        route
    }

    /// With slack to spend, a production that can grow is the likelier, or most sentences would be tiny.
    fn choose(
        &self,
        nonterminal: NonterminalId,
        slack: usize,
        is_new: impl Fn(ProductionId) -> bool,
        rng: &mut Rng,
    ) -> ProductionId {
        let weight = |production| match self.excess(production) {
            excess if excess > slack => 0,
            _ if is_new(production) => 16,
            _ if self.bnf.productions[production].nonterminals().next().is_some() => 3,
            _ => 1,
        };
        let productions = &self.bnf.nonterminals[nonterminal].productions;
        let mut total = 0;
        let ends: Vec<usize> = (productions.iter())
            .map(|&production| {
                total += weight(production);
                total
            })
            .collect();
        let ticket = rng.usize(..total);
        productions[ends.partition_point(|&end| end <= ticket)]
    }

    /// How much more than the least of its left side a production needs.
    fn excess(&self, production: ProductionId) -> usize {
        self.least_with(production) - self.least[self.bnf.productions[production].lhs]
    }

    fn least_with(&self, production: ProductionId) -> usize {
        let sizes = self.bnf.productions[production]
            .rhs
            .iter()
            .map(|it| it.nonterminal().map_or(1, |it| self.least[it]));
        sizes.fold(1, usize::saturating_add)
    }

    /// Knuth's generalisation of Dijkstra's algorithm: a production is ready when all its parts are settled.
    fn find_least_sizes(&mut self) {
        let productions = &self.bnf.productions;
        let mut unsettled: IdVec<ProductionId, _> =
            productions.iter().map(|it| it.nonterminals().count()).collect();
        let ready = self.productions().filter(|&id| unsettled[id] == 0);
        let mut ready: BinaryHeap<_> =
            ready.map(|id| Reverse((self.least_with(id), productions[id].lhs))).collect();
        let mut settled = IdSet::new();
        while let Some(Reverse((size, nonterminal))) = ready.pop() {
            if !settled.insert(nonterminal) {
                continue;
            }
            self.least[nonterminal] = size;
            for &(user, _) in &self.uses[nonterminal] {
                unsettled[user] -= 1;
                if unsettled[user] == 0 {
                    ready.push(Reverse((self.least_with(user), productions[user].lhs)));
                }
            }
        }
    }
}
