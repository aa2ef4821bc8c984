//! Java against javac's parser.

use std::collections::BTreeSet;
use std::path::PathBuf;

use ll1_conformance::{corpus, outside, shipped_grammar, with_parser};

use crate::compare::Language;

const KINDS: [&str; 4] = ["cast_expression", "lambda_expression", "method_reference", "BinaryExpression"];
const SNIPPETS: &str = include_str!("java.txt");

const NOT_SYNTAX: [&str; 5] =
    ["return type required", "repeated modifier", "not allowed here", "number too large", "cannot mix"];

#[test]
fn verdicts() {
    let language =
        Language { name: "java", interpreter: &java(), script: "Javac.java", not_syntax: &NOT_SYNTAX };
    language.compare_mutants(&corpus::java().into_iter().step_by(4).collect::<Vec<_>>());
    language.compare_snippets(SNIPPETS);
}

#[test]
fn every_file_is_taken_and_its_expressions_have_javacs_spans() {
    let (compiled, mut files) = (shipped_grammar("java"), corpus::java());
    let real = files.len();
    let snippets = SNIPPETS.lines().map(|line| line.replace('⏎', "\n"));
    files.extend(snippets.filter(|text| with_parser(&compiled, |parser| parser.parse(text).is_ok())));
    let texts: Vec<_> = files.iter().map(String::as_str).collect();
    let answers = outside::answers(&java(), "Javac.java", &["--spans"], &texts);
    let mut compared = 0;
    with_parser(&compiled, |parser| {
        for (text, answer) in texts.iter().zip(answers) {
            let tree =
                parser.parse(text).unwrap_or_else(|errors| panic!("{}", errors.render("a file", text)));
            let nodes = tree.root().descendants().filter(|node| KINDS.contains(&node.name()));
            let ours: BTreeSet<_> =
                nodes.map(|node| (node.name(), node.span().start, node.span().end)).collect();
            let theirs: BTreeSet<_> = answer.split_terminator(';').map(span).collect();
            let differing = ours.symmetric_difference(&theirs);
            let differing = differing.map(|span| (ours.contains(span), span.0, &text[span.1..span.2]));
            assert_eq!(differing.collect::<Vec<_>>(), [], "each says whether it is ours");
            compared += ours.len();
        }
    });
    println!("java: {real} real files, {compared} spans");
    assert!(real > 3_000 && compared > 100_000, "java.base is incomplete");
}

/// There is no clock: at this depth a quadratic parse would not end.
#[test]
fn nesting_takes_linear_time() {
    const DEPTH: usize = 100_000;
    let shapes = [
        ("(", "a", ")", "", "parenthesized_expression"),
        ("(A) ", "a", "", "", "cast_expression"),
        ("(a) -> ", "a", "", "", "lambda_expression"),
        ("A<", "B", ">", "::c", "type_arguments"),
        ("a[", "0", "]", "", "array_access"),
        ("a < ", "b", "", "", "BinaryExpression"),
    ];
    with_parser(&shipped_grammar("java"), |parser| {
        for (open, middle, close, end, kind) in shapes {
            let text =
                format!("class C {{ int x = {}{middle}{}{end}; }}", open.repeat(DEPTH), close.repeat(DEPTH));
            let tree = parser.parse(&text).unwrap_or_else(|errors| panic!("{kind}: {errors}"));
            assert_eq!(tree.root().descendants().filter(|node| node.name() == kind).count(), DEPTH, "{kind}");
        }
    });
}

fn java() -> PathBuf {
    outside::path_from("JAVA_17")
}

fn span(entry: &str) -> (&str, usize, usize) {
    let words: Vec<_> = entry.split(' ').collect();
    (words[0], words[1].parse().unwrap(), words[2].parse().unwrap())
}
