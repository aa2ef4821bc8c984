//! Random grammars against the brute-force oracle.

use fastrand::Rng;
use ll1_gen::tooling::diagnostic::Code;
use ll1_gen::tooling::textbook::{Names, Overview};
use ll1_gen::tooling::{Compiled, Rewriting};
use ll1_rt::{Parser, Untyped};
use ll1_tests::random_bnf::Bnf;

use crate::ebnf::Ebnf;
use crate::oracle::{self, Phrases};
use crate::{Outcome, seeds};

#[test]
fn random_bnf_grammars() {
    let mut tally = Tally::default();
    for bnf in seeds(1500).map(Bnf::random_reduced) {
        tally.check(&Ebnf::from(&bnf), &bnf.to_string(), 5);
    }
    tally.assert_variety();
}

#[test]
fn random_grammars_in_the_full_notation() {
    let mut tally = Tally::default();
    for grammar in seeds(500).map(Ebnf::random) {
        tally.check(&grammar, &grammar.to_string(), 4);
    }
    tally.assert_variety();
}

#[test]
fn random_grammars_in_strict_mode() {
    let plain = seeds(100).map(|seed| Ebnf::from(&Bnf::random_reduced(seed)));
    for grammar in plain.chain(seeds(60).map(Ebnf::random)) {
        let outcome = Outcome::new(&grammar.to_string(), Rewriting::Forbidden);
        check_reports(&grammar, &outcome);
        assert!(outcome.compiled.is_none() || is_ll1(&outcome.source), "{}", outcome.source);
    }
}

#[test]
fn declarations_and_guards_only_narrow_the_language() {
    let mut narrowed = 0;
    for seed in seeds(400) {
        let grammar = if seed % 4 == 0 { Ebnf::random(seed) } else { Ebnf::from(&Bnf::random_reduced(seed)) };
        let source = with_declarations(grammar.to_string(), &grammar.alphabet, &mut Rng::with_seed(seed));
        let outcome = Outcome::new(&source, Rewriting::Allowed);
        let Some(compiled) = &outcome.compiled else { continue };
        check_recovery(&grammar, &outcome, compiled);
        let sentences = &oracle::phrases(&grammar, &|phrase| phrase.len() <= 4)[0];
        let extra = compiled
            .with_tables(|tables| accepted_beyond(Parser::new(tables, 0), &grammar.alphabet, sentences, 4));
        assert_eq!(extra, None, "in\n{source}");
        for (sentence, readings) in sentences.iter().filter(|(_, readings)| readings.len() == 1) {
            let tree = outcome.tree(sentence);
            narrowed += usize::from(tree.is_none());
            assert!(tree.is_none() || tree == readings.first().map(|it| oracle::sexp(it)), "in\n{source}");
        }
    }
    assert!(narrowed > 0);
}

/// Adds guards at the beginnings of groups, and `%greedy` or a precedence for some tokens.
fn with_declarations(mut source: String, alphabet: &[char], rng: &mut Rng) -> String {
    let tokens: Vec<_> =
        alphabet.iter().map(|letter| format!("\"{letter}\"")).filter(|it| source.contains(it)).collect();
    let groups: Vec<_> = source.rmatch_indices('(').map(|(at, _)| at + 1).collect();
    for at in groups {
        if let (0, Some(first), Some(second)) = (rng.u8(..8), rng.choice(&tokens), rng.choice(&tokens)) {
            source.insert_str(at, &format!("&({first} {second}) "));
        }
    }
    for token in &tokens {
        let declaration = ["greedy", "greedy", "greedy", "left", "right", "nonassoc"][rng.usize(..6)];
        source += &format!("%{declaration} {token};\n");
    }
    source
}

/// Checks that the parser accepts exactly the sentences of up to `max_len` tokens, each with its one tree.
pub fn check_parser(grammar: &Ebnf, source: &str, compiled: &Compiled, max_len: usize) {
    let phrases = oracle::phrases(grammar, &|phrase| phrase.len() <= max_len);
    compiled.with_tables(|tables| {
        for (entry, sentences) in phrases.iter().enumerate().take(grammar.entries) {
            for (sentence, readings) in sentences {
                assert_eq!(readings.len(), 1, "`{sentence}` is ambiguous in\n{source}{readings:?}");
                let tree = Parser::<Untyped>::new(tables, entry).parse(sentence);
                let expected = readings.first().map(|reading| oracle::sexp(reading));
                assert_eq!(tree.ok().map(|tree| tree.sexp().to_string()), expected, "in\n{source}");
            }
            let extra = accepted_beyond(Parser::new(tables, entry), &grammar.alphabet, sentences, max_len);
            assert_eq!(extra, None, "in\n{source}");
        }
    });
}

/// A tree keeps every token. Where every rule can be finished, an error node holds nothing but skipped ones.
fn check_recovery(grammar: &Ebnf, outcome: &Outcome, compiled: &Compiled) {
    let has_dead_end = outcome.codes().contains(&"dead-end");
    let rng = &mut Rng::with_seed(0);
    compiled.with_tables(|tables| {
        for len in 0..6 {
            let text: String = (0..len).filter_map(|_| rng.choice(&grammar.alphabet)).collect();
            let tree = Parser::<Untyped>::new(tables, 0).parse_recovering(&text).0;
            let mut errors = tree.root().descendants().filter(|node| node.is_error());
            let is_sound = !tree.root().is_error() && errors.all(|node| node.child_nodes().count() == 0);
            let kept: String = tree.tokens().map(|token| token.text()).collect();
            assert!(kept == text && (is_sound || has_dead_end), "{tree:?} in\n{}", outcome.source);
        }
    });
}

#[derive(Debug, Default)]
struct Tally {
    as_written: usize,
    rewritten: usize,
    ambiguous: usize,
    undecided: usize,
}

impl Tally {
    fn check(&mut self, grammar: &Ebnf, source: &str, max_len: usize) {
        let outcome = Outcome::new(source, Rewriting::Allowed);
        let (is_ll1, is_ambiguous) = (is_ll1(source), check_reports(grammar, &outcome));
        if let Some(compiled) = &outcome.compiled {
            *(if is_ll1 { &mut self.as_written } else { &mut self.rewritten }) += 1;
            check_parser(grammar, source, compiled, max_len);
            assert!(!outcome.codes().contains(&"dead-end"), "{}", outcome.report());
            check_recovery(grammar, &outcome, compiled);
        } else if outcome.codes().contains(&"conflict") {
            assert!(!is_ll1, "an LL(1) grammar is refused:\n{source}");
            *(if is_ambiguous { &mut self.ambiguous } else { &mut self.undecided }) += 1;
        }
    }

    #[track_caller]
    fn assert_variety(&self) {
        println!("{self:?}");
        assert!([self.as_written, self.rewritten, self.ambiguous, self.undecided].iter().all(|&n| n >= 20));
    }
}

fn is_ll1(source: &str) -> bool {
    let overview = Overview::new(&ll1_gen::tooling::read(source, &mut Vec::new()).unwrap(), Names::json);
    overview.bnf.reachable().iter().all(|nonterminal| !overview.has_conflict(nonterminal))
}

/// Tries every short text, but for those whose beginning already has an error.
fn accepted_beyond(
    parser: Parser<'_, Untyped>,
    alphabet: &[char],
    sentences: &Phrases,
    max_len: usize,
) -> Option<String> {
    let mut pending = vec![String::new()];
    while let Some(text) = pending.pop() {
        match parser.max_errors(1).listen(&text, |_| Ok::<_, ll1_rt::Errors>(())) {
            Ok(()) if !sentences.contains_key(&text) => return Some(text),
            Err(errors) if errors.as_slice()[0].span.start < text.len() => {}
            _ if text.len() < max_len => pending.extend(alphabet.iter().map(|next| format!("{text}{next}"))),
            _ => {}
        }
    }
    None
}

/// Returns whether a report calls the grammar ambiguous.
fn check_reports(grammar: &Ebnf, outcome: &Outcome) -> bool {
    let mut is_ambiguous = false;
    for report in outcome.diagnostics.iter().filter(|found| found.code == Code::Conflict) {
        let context = || format!("in\n{}{}", outcome.source, outcome.report());
        assert!(report.examples.len() >= 2, "examples are missing {}", context());
        assert!(!report.help.is_empty(), "a fix is missing {}", context());
        let says_ambiguous = format!("{report:?}").contains("ambigu");
        is_ambiguous |= says_ambiguous;
        for (index, example) in report.examples.iter().enumerate() {
            let sentence = example.concat();
            let phrases = oracle::phrases(grammar, &|phrase| sentence.contains(phrase));
            let readings =
                phrases[..grammar.entries].iter().filter_map(|rule| Some(rule.get(&sentence)?.len()));
            let needed = if says_ambiguous && index < 2 { 2 } else { 1 };
            assert!(
                readings.max() >= Some(needed),
                "`{sentence}` has fewer than {needed} trees {}",
                context()
            );
        }
    }
    is_ambiguous
}
