//! Random grammars against the reference: verdict, tokens, tree, first error and expected set.

use std::collections::BTreeSet;

use fastrand::Rng;
use ll1_gen::tooling::Rewriting;
use ll1_rt::{Errors, Event, Parser, Untyped, WalkEvent};
use ll1_tests::random_bnf::Bnf;

use super::earley::{Chart, END, Productions};
use super::lexicon::{CHARACTERS, Lexicon};
use super::reference::{self, Failure, Tokens};
use crate::ebnf::Ebnf;
use crate::{Outcome, seeds};

const WALKS: usize = 3;
const LONGEST_WALK: usize = 7;

#[test]
fn the_bare_form_settles_every_conflict() {
    let (mut tally, mut with_conflicts) = (Tally::default(), 0);
    for seed in seeds(500) {
        let case = Case::crowded(seed);
        let outcome = case.build("%lookahead;");
        let may_be_refused = case.productions.has_hidden_left_recursion();
        assert!(outcome.compiled.is_some() || may_be_refused, "{}{}", outcome.source, outcome.report());
        with_conflicts +=
            usize::from(outcome.compiled.is_some() && !outcome.codes().contains(&"unused-declaration"));
        tally.compare(&case, &outcome);
    }
    tally.assert_at_least(300);
    assert!(with_conflicts >= 300, "only {with_conflicts} grammars had conflicts");
}

#[test]
fn groups_repetitions_and_rules_without_nodes() {
    let mut tally = Tally::default();
    for seed in seeds(150) {
        let case = Case::new(Ebnf::random(seed), seed);
        let outcome = case.build("%lookahead;");
        let may_have_conflicts = case.productions.has_cycle() || case.productions.has_hidden_left_recursion();
        assert!(
            !outcome.codes().contains(&"conflict") || may_have_conflicts,
            "{}{}",
            outcome.source,
            outcome.report()
        );
        tally.compare(&case, &outcome);
    }
    tally.assert_at_least(30);
}

#[test]
fn named_rules_settle_their_conflicts_or_are_refused() {
    let (mut tally, mut refused) = (Tally::default(), 0);
    for seed in seeds(60) {
        let case = Case::crowded(!seed);
        let names: Vec<_> = case.grammar.rules.iter().map(|rule| &*rule.name).collect();
        let named = &names[Rng::with_seed(seed).usize(..names.len())..];
        let outcome = case.build(&format!("%lookahead {};", named.join(" ")));
        if outcome.compiled.is_none() && !case.productions.has_hidden_left_recursion() {
            assert!(named.len() < names.len(), "{}{}", outcome.source, outcome.report());
            refused += 1;
        }
        tally.compare(&case, &outcome);
    }
    tally.assert_at_least(20);
    assert!(refused > 0, "a rule that is not named must keep its conflicts");
}

#[test]
fn contextual_tokens() {
    compare_lexicons(Lexicon::overlapping, Named::None);
}

#[test]
fn named_tokens() {
    compare_lexicons(Lexicon::overlapping, Named::Some);
}

#[test]
fn soft_keywords_of_which_some_are_named() {
    compare_lexicons(Lexicon::keywords, Named::Some);
}

/// Which tokens `%lookahead` names.
#[derive(PartialEq)]
enum Named {
    None,
    Some,
}

/// Every other grammar has the bare form too, so that tokens are lexed while several readings are alive.
fn compare_lexicons(lexicon: fn(&[char], &mut Rng) -> Lexicon, named: Named) {
    let mut tally = Tally::default();
    for seed in seeds(120) {
        let (rng, is_bare) = (&mut Rng::with_seed(!seed), seed % 2 == 0);
        let mut case = Case::new(Ebnf::from(&Bnf::random_reduced(seed)), seed);
        case.lexicon = lexicon(&case.grammar.alphabet, rng);
        for token in &mut case.lexicon.0 {
            let may_be_named = named == Named::Some && (token.is_contextual || token.soft.is_some());
            token.is_named = (may_be_named && rng.bool()) || (is_bare && token.soft.is_some());
        }
        tally.compare(&case, &case.build(if is_bare { "%lookahead;" } else { "" }));
    }
    tally.assert_at_least(30);
}

struct Case {
    grammar: Ebnf,
    productions: Productions,
    lexicon: Lexicon,
    seed: u64,
}

impl Case {
    fn new(grammar: Ebnf, seed: u64) -> Self {
        let (productions, lexicon) = (Productions::new(&grammar), Lexicon::letters(&grammar.alphabet));
        Self { grammar, productions, lexicon, seed }
    }

    /// A grammar without cycles, with so few letters for its productions that it probably has conflicts.
    fn crowded(seed: u64) -> Self {
        let mut seeds = Rng::with_seed(seed);
        loop {
            let bnf = Bnf::random_reduced(seeds.u64(..));
            if bnf.productions.len() < 2 * bnf.terminals + 1 {
                continue;
            }
            let case = Self::new(Ebnf::from(&bnf), seed);
            if !case.productions.has_cycle() {
                return case;
            }
        }
    }

    /// Without fields, which may clash, and with each letter as the name of a token.
    fn source(&self, declarations: &str) -> String {
        let rules = self.grammar.to_string().replace("x:", "").replace("y:", "").replace('"', "");
        format!("{rules}{}{declarations}\n", self.lexicon)
    }

    fn build(&self, declarations: &str) -> Outcome {
        Outcome::new(&self.source(declarations), Rewriting::Allowed)
    }

    /// Random walks through the language give each sentence on the way, and end in a slip or cut short.
    fn texts(&self) -> BTreeSet<String> {
        let (rng, mut texts) = (&mut Rng::with_seed(self.seed), BTreeSet::new());
        let strays = if self.lexicon.has_trivia() { &CHARACTERS } else { &*self.grammar.alphabet };
        for _ in 0..WALKS {
            let (mut chart, mut text) = (Chart::new(&self.productions), String::new());
            for _ in 0..rng.usize(3..=LONGEST_WALK) {
                let mut expected = chart.expected();
                if expected.remove(&END) {
                    texts.insert(text.clone());
                }
                let Some(kind) = rng.choice(expected) else { break };
                chart = chart.after(kind);
                text += &self.lexicon.spell(kind, rng);
                if self.lexicon.has_trivia() && rng.bool() {
                    text.push(' ');
                }
            }
            texts.insert(text.clone());
            text.insert(rng.usize(text.len() / 2..=text.len()), strays[rng.usize(..strays.len())]);
            texts.insert(text);
        }
        texts
    }
}

#[derive(Debug, Default)]
struct Tally {
    grammars: usize,
    accepted: usize,
    rejected: usize,
}

impl Tally {
    /// Does nothing for a grammar that was refused.
    fn compare(&mut self, case: &Case, outcome: &Outcome) {
        if outcome.compiled.is_none() {
            return;
        }
        self.grammars += 1;
        outcome.with_parser(|parser| {
            for text in case.texts() {
                let context = format!("for {text:?} with seed {} in\n{}", case.seed, outcome.source);
                match reference::read(&case.productions, &case.lexicon, &text) {
                    Ok(success) => {
                        self.accepted += 1;
                        check_success(parser, &text, &success, &context);
                    }
                    Err(failure) => {
                        self.rejected += 1;
                        check_failure(parser, &text, &failure, &context);
                    }
                }
            }
        });
    }

    #[track_caller]
    fn assert_at_least(&self, count: usize) {
        println!("{self:?}");
        assert!(self.grammars.min(self.accepted).min(self.rejected) >= count, "too few cases: {self:?}");
    }
}

fn check_success(parser: Parser<'_, Untyped>, text: &str, success: &reference::Success, context: &str) {
    let tree = parser.parse(text).unwrap_or_else(|errors| panic!("{errors}, not {success:?}, {context}"));
    let tokens: Tokens = tree.tokens().map(|token| (letter(token.name()), token.span())).collect();
    assert_eq!(tokens, success.tokens, "{context}");
    let sexp = tree.sexp().to_string();
    assert!(success.trees.contains(&sexp), "{sexp}, not {}, {context}", success.trees.join(" or "));

    let (mut heard, mut walked) = (Vec::new(), Vec::new());
    let listened = parser.listen(text, |event| {
        heard.push(match event {
            Event::Token { kind, .. } => Err(kind),
            Event::Node { kind, .. } => Ok(kind),
        });
        Ok::<_, Errors>(())
    });
    for event in tree.root().walk() {
        match event {
            WalkEvent::Enter(_) => {}
            WalkEvent::Token(token) => walked.push(Err(token.kind())),
            WalkEvent::Leave(node) => walked.push(Ok(node.kind())),
        }
    }
    assert_eq!((listened, heard), (Ok(()), walked), "the listener differs {context}");
}

fn check_failure(parser: Parser<'_, Untyped>, text: &str, failure: &Failure, context: &str) {
    let first = |errors: &Errors| {
        let error = errors.iter().next()?;
        Some(Failure {
            offset: error.span.start,
            expected: error.expected.iter().map(|name| letter(name)).collect(),
        })
    };
    let (tree, errors) = parser.parse_recovering(text);
    assert_eq!(first(&errors).as_ref(), Some(failure), "{} {context}", tree.sexp());

    let mut spans: Vec<_> = tree.tokens().map(|token| token.span()).collect();
    spans.extend(tree.trivia().map(|trivia| trivia.span()));
    spans.sort_by_key(|span| (span.start, span.end));
    assert_eq!(spans.into_iter().map(|span| &text[span]).collect::<String>(), text, "text is lost {context}");

    let heard = parser.listen(text, |_| Ok::<_, Errors>(())).err().unwrap_or_default();
    assert_eq!(first(&heard).as_ref(), Some(failure), "the listener differs {context}");
}

fn letter(name: &str) -> char {
    name.parse().unwrap()
}
