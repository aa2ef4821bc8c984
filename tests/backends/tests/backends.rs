use std::path::Path;
use std::{fs, thread};

use fastrand::Rng;
use ll1_backends::{Comparison, expr_descent, expr_table, for_each_grammar, json_descent, json_table};
use ll1_backends::{Findings, Inspection, for_each_random_grammar};
use ll1_backends::{first_error, outcome, random, short_texts};
use ll1_gen::tooling::{self, Rewriting};
use ll1_gen::{Backend, Builder};
use ll1_rt::{ErrorKind, Errors, Event, Language, Node, Parser, Untyped};

const SHIPPED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../grammars");

#[test]
fn the_fast_table_agrees_with_the_exact_driver() {
    let seeds = 1500 * scale();
    let mut valid = 0;
    for seed in 0..seeds {
        let source = random::grammar(seed);
        let Some(compiled) = tooling::compile(&source, Rewriting::Allowed, &mut Vec::new()) else {
            continue;
        };
        compiled.with_tables(|tables| {
            let parser = Parser::<Untyped>::new(tables, 0);
            let exact = parser.without_fast_path();
            for text in short_texts(exact, 120) {
                if first_error(exact, &text).is_some() {
                    assert!(!parser.takes_fast_path(&text), "{source}{text:?}");
                    continue;
                }
                let tree = exact.parse(&text).unwrap();
                assert!(parser.parse(&text).is_ok_and(|fast_tree| fast_tree == tree), "{source}{text:?}");
                assert!(parser.takes_fast_path(&text), "{source}{text:?}");
                valid += 1;
            }
        });
    }
    assert!(valid > 3000, "{valid}");
}

/// The texts are long and deep enough to have several legs, and slips at any distance from the end of one.
#[test]
fn handing_over_changes_no_error_and_no_tree() {
    let (mut texts, mut errors) = (0, 0);
    for seed in 0..250 * scale() {
        let rules = random::grammar(seed);
        let first = if rules.contains("\n_r0 =") { "_r0" } else { "r0" };
        let source = format!("file = (\"[\" {first} \"]\" | \"(\" file \")\")*;\n{rules}");
        let Some(compiled) = tooling::compile(&source, Rewriting::Allowed, &mut Vec::new()) else { continue };
        let Some(part) = tooling::compile(&rules, Rewriting::Allowed, &mut Vec::new()) else { continue };
        let sentences: Vec<_> = part.with_tables(|tables| {
            let parser = Parser::<Untyped>::new(tables, 0);
            short_texts(parser, 60).into_iter().filter(|text| first_error(parser, text).is_none()).collect()
        });
        if sentences.is_empty() {
            continue;
        }
        let text = long_text_with_slips(&sentences, &mut Rng::with_seed(seed));
        compiled.with_tables(|tables| {
            let parser = Parser::<Untyped>::new(tables, 0);
            let (exact, found) =
                (parser.without_fast_path().parse_recovering(&text), parser.parse_recovering(&text));
            assert_eq!(found.1, exact.1, "{source}with seed {seed}");
            assert!(found.0 == exact.0, "{source}with seed {seed}");
            assert_eq!(
                heard(parser, &text),
                heard(parser.without_fast_path(), &text),
                "{source}with seed {seed}"
            );
            (texts, errors) = (texts + 1, errors + found.1.len());
        });
    }
    assert!(texts > 40 && errors > 3 * texts, "{errors} errors in {texts} texts");
}

#[test]
fn a_guard_that_decides_a_soft_keyword_is_of_use_and_stays_on_the_fast_path() {
    let source = r#"%token NAME = /[a-z]+/; %soft NAME "count"; e = NAME | &("count" "(") "count" "(" ")";"#;
    let mut diagnostics = Vec::new();
    tooling::compile(source, Rewriting::Allowed, &mut diagnostics).unwrap().with_tables(|tables| {
        assert!(
            ["count", "count()"].iter().all(|text| Parser::<Untyped>::new(tables, 0).takes_fast_path(text))
        );
    });
    assert_eq!(diagnostics, []);
}

#[test]
fn both_back_ends_give_the_same_trees_and_errors() {
    struct SameResults(usize);
    impl Comparison for SameResults {
        fn compare<T: Language, D: Language>(
            &mut self,
            name: &str,
            source: &str,
            table: Parser<T>,
            descent: Parser<D>,
        ) {
            let is_shipped = Path::new(SHIPPED).join(format!("{name}.ll1")).exists();
            let texts = if is_shipped { sample_and_slips(name, table) } else { short_texts(table, 80) };
            assert!(
                !is_shipped || (table.takes_fast_path(&texts[0]) && descent.takes_fast_path(&texts[0])),
                "{name}"
            );
            for text in texts {
                let expected = outcome(table, &text);
                assert_eq!(outcome(descent, &text), expected, "{name}\n{source}{text:?}");
                assert_eq!(outcome(table.without_fast_path(), &text), expected, "{name}\n{source}{text:?}");
                assert_eq!(descent.takes_fast_path(&text), expected.2.is_empty(), "{name}\n{source}{text:?}");
            }
            self.0 += 1;
        }
    }
    let mut comparison = SameResults(0);
    for_each_grammar(&mut comparison);
    assert!(comparison.0 > 40);
}

#[test]
fn accessors_work_on_any_recovered_tree() {
    /// How many children were found in nodes without errors, and in nodes with.
    struct Found(usize, usize);
    impl Inspection for Found {
        fn inspect<L: Language>(
            &mut self,
            source: &str,
            parser: Parser<L>,
            accessors: fn(Node<'_, L>) -> Findings<'_, L>,
        ) {
            let mut rng = Rng::with_seed(1);
            for limit in (2..8).chain([usize::MAX; 40]) {
                let words: Vec<_> =
                    (0..rng.usize(..12)).map(|_| rng.choice(random::WORDS).unwrap()).collect();
                let text = words.join(" ");
                let limited =
                    if limit % 2 == 0 { parser.max_depth(limit) } else { parser.max_tree_depth(limit) };
                let tree = limited.parse_recovering(&text).0;
                for node in tree.root().descendants() {
                    for (partial, sound) in accessors(node) {
                        assert!(partial.iter().all(|child| child.parent() == Some(node)), "{source}{tree:?}");
                        assert_eq!(sound, (!node.has_errors()).then(|| partial.clone()), "{source}{tree:?}");
                        *(if node.has_errors() { &mut self.1 } else { &mut self.0 }) += partial.len();
                    }
                }
            }
        }
    }
    let mut found = Found(0, 0);
    for_each_random_grammar(&mut found);
    assert!(found.0 > 200 && found.1 > 200, "{} and {}", found.0, found.1);
}

#[test]
fn both_back_ends_meet_a_depth_limit_at_the_same_place() {
    let text = format!("{}1{}", "[".repeat(12), "]".repeat(12));
    let verdicts = (1..100).map(|limit| {
        let expected = outcome(json_table::parser().max_depth(limit), &text);
        assert_eq!(outcome(json_descent::parser().max_depth(limit), &text), expected, "{limit}");
        expected.2.iter().any(|error| error.kind == ErrorKind::NestingTooDeep)
    });
    // The document, then a value and an array for each bracket, and the last value.
    assert_eq!(verdicts.filter(|&is_too_deep| is_too_deep).count(), 25);
}

#[test]
fn descent_cannot_overflow_a_small_stack() {
    let parse = || {
        let text = format!("{}1{}", "(-".repeat(100_000), ")".repeat(100_000));
        let (descent, table) = (expr_descent::parse(&text).unwrap(), expr_table::parse(&text).unwrap());
        assert_eq!(descent.sexp().to_string(), table.sexp().to_string());
        let openers = "[".repeat(1_000_000);
        let nest = openers.clone() + &"]".repeat(1_000_000);
        assert_eq!(json_descent::parse(&nest).unwrap().root().descendants().count(), 1_000_001);
        assert!(json_descent::parse(&openers).is_err());
    };
    thread::Builder::new().stack_size(256 * 1024).spawn(parse).unwrap().join().unwrap();
}

#[test]
fn generated_source_is_as_last_reviewed() {
    for name in ["expr", "json"] {
        for (suffix, backend) in [("table", Backend::Table), ("descent", Backend::Descent)] {
            let source = Builder::new(format!("{SHIPPED}/{name}.ll1")).backend(backend).generate().unwrap();
            insta::assert_snapshot!(format!("{name}_{suffix}"), source);
        }
    }
}

fn scale() -> u64 {
    std::env::var("LL1_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

/// Sentences in square brackets, within round ones. The first slip comes at about the end of the first leg.
fn long_text_with_slips(sentences: &[String], rng: &mut Rng) -> String {
    let (mut words, mut depth) = (Vec::new(), 0);
    while words.len() < 3200 {
        let (opened, closed) =
            if rng.u8(..40) == 0 { (rng.usize(..70), rng.usize(..=depth)) } else { (0, 0) };
        words.extend([vec![")"; closed], vec!["("; opened], vec!["["]].concat());
        words.extend(rng.choice(sentences).unwrap().split_whitespace().chain(["]"]));
        depth = depth + opened - closed;
    }
    words.extend(vec![")"; depth]);
    let mut slip = rng.usize(2020..2080);
    while slip < words.len() {
        words[slip] = rng.choice(["", "a", "b", "x", "a b", "(", ")", "[", "]", "#"]).unwrap();
        slip += if rng.bool() { rng.usize(1..30) } else { rng.usize(240..290) };
    }
    words.join(" ")
}

fn heard<'t>(parser: Parser<'_, Untyped>, text: &'t str) -> (Vec<Event<'t, Untyped>>, Result<(), Errors>) {
    let mut events = Vec::new();
    let outcome = parser.listen(text, |event| {
        events.push(event);
        Ok(())
    });
    (events, outcome)
}

/// The sample of a shipped grammar, and then copies with one token deleted or replaced by another.
fn sample_and_slips<L: Language>(name: &str, parser: Parser<L>) -> Vec<String> {
    let mut samples =
        fs::read_dir(Path::new(SHIPPED).join("samples")).unwrap().map(|entry| entry.unwrap().path());
    let path = samples.find(|path| path.file_stem().unwrap() == name);
    // The grammar of the notation is its own sample.
    let sample = fs::read_to_string(path.unwrap_or(format!("{SHIPPED}/{name}.ll1").into())).unwrap();
    let spans: Vec<_> = parser.parse(&sample).unwrap().tokens().map(|token| token.span()).collect();
    let mut rng = Rng::with_seed(1);
    let slip = |_| {
        let (lost, other) = (&spans[rng.usize(..spans.len())], spans[rng.usize(..spans.len())].clone());
        let replacement = if rng.bool() { &sample[other] } else { "" };
        format!("{} {replacement} {}", &sample[..lost.start], &sample[lost.end..])
    };
    std::iter::once(sample.clone()).chain((0..30).map(slip)).collect()
}
