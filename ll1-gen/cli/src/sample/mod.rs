//! Random sentences that really parse.
//!
//! `derive` picks tokens from the rules alone, and `spell` finds a text that lexes to them. Precedence,
//! `%greedy`, guards and soft keywords may still rule a sentence out, so the parser has the last word.

mod derive;
mod draw;
mod spell;

use fastrand::Rng;
use ll1_gen::tooling::grammar::{Grammar, Id, IdSet, TerminalId};
use ll1_gen::tooling::textbook::{Bnf, ProductionId};
use ll1_rt::tables::Tables;
use ll1_rt::{Parser, RawKind, Untyped};

use derive::Deriver;
pub use spell::Medium;
use spell::Speller;

/// How many derivations are tried for one sentence.
const ATTEMPTS: usize = 100;
/// After so many productions in a row for which no sentence was found, no more are aimed at.
const MAX_MISSES: usize = 20;

pub struct Sampler<'a> {
    deriver: Deriver<'a>,
    speller: Speller<'a>,
    parser: Parser<'a, Untyped>,
    pub medium: Medium,
    /// About how many tokens and productions a sentence may have beyond those that it needs.
    size: usize,
    rng: Rng,
    /// The productions that no sentence has been aimed at, last first.
    targets: Vec<ProductionId>,
    covered: IdSet<ProductionId>,
    /// The last sentence, to fall back on in a grammar where few derivations parse.
    latest: Option<String>,
}

impl<'a> Sampler<'a> {
    /// It writes text, unless some token has no pattern.
    pub fn new(
        grammar: &'a Grammar,
        bnf: &'a Bnf,
        tables: &'a Tables,
        entry: usize,
        size: usize,
        seed: u64,
    ) -> Self {
        let (parser, rng) = (Parser::new(tables, entry).max_errors(1), Rng::with_seed(seed));
        let (deriver, speller) =
            (Deriver::new(bnf, bnf.starts[entry]), Speller::new(grammar, tables, parser));
        let targets: Vec<_> = deriver.productions().rev().collect();
        let mut terminals =
            targets.iter().flat_map(|&id| &bnf.productions[id].rhs).filter_map(|it| it.terminal());
        let medium =
            if terminals.all(|it| speller.has_pattern(it)) { Medium::Text } else { Medium::TokenList };
        Self { deriver, speller, parser, medium, size, rng, targets, covered: IdSet::new(), latest: None }
    }

    /// A sentence that uses a production which none before it did, for as long as one can be found.
    pub fn covering(&mut self) -> Option<String> {
        for _ in 0..MAX_MISSES {
            while self.targets.pop_if(|target| self.covered.contains(*target)).is_some() {}
            let target = self.targets.pop()?;
            if let Some(sentence) = self.search(Some(target)) {
                return Some(sentence);
            }
        }
        self.targets.clear();
        None
    }

    /// `None` only if no sentence has ever been found.
    pub fn any(&mut self) -> Option<String> {
        self.search(None).or_else(|| self.latest.clone())
    }

    /// The productions that the entry point leads to and that no sentence has used.
    pub fn uncovered(&self) -> impl Iterator<Item = ProductionId> {
        self.deriver.productions().filter(|&production| !self.covered.contains(production))
    }

    fn search(&mut self, target: Option<ProductionId>) -> Option<String> {
        for attempt in 0..ATTEMPTS {
            // A small sentence has fewer ways to go wrong.
            let slack = self.rng.usize(..=self.size >> (attempt % 4));
            let derivation = self.deriver.derive(target, &self.covered, slack, &mut self.rng)?;
            if !self.accepts(&derivation.tokens) {
                continue;
            }
            if let Some(sentence) = self.speller.spell(&derivation.tokens, self.medium, &mut self.rng) {
                self.covered.insert_all(&derivation.productions);
                self.latest = Some(sentence.clone());
                return Some(sentence);
            }
        }
        None
    }

    fn accepts(&self, tokens: &[TerminalId]) -> bool {
        self.parser.parse_tokens("", tokens.iter().map(|token| (RawKind(token.index() as u16), 0..0))).is_ok()
    }
}
