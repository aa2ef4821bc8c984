//! Stated limits, and inputs that would take for ever if anything were worse than linear.

use ll1_rt::{ErrorKind, Tree, Untyped};
use ll1_tests::small_stack::on_a_small_stack;

use crate::{AnyParser, JSON, STATEMENTS, assert_lossless, only_error, recover, with_rules};

const MILLION: usize = 1_000_000;
const NEST: &str = r#"nest = "[" nest* "]";"#;

#[test]
fn a_million_nested_brackets_need_no_call_stack() {
    with_rules(NEST, |parser| {
        on_a_small_stack(|| {
            let text = "[".repeat(MILLION) + &"]".repeat(MILLION);
            let tree = parser.parse(&text).unwrap();
            assert_eq!(tree.root().descendants().count(), MILLION);
            assert!(tree.clone() == tree);
            assert_eq!(tree.sexp().to_string().len(), r#" (nest "[" "]")"#.len() * MILLION - 1);

            let (tree, errors) = parser.parse_recovering(&text[..MILLION]);
            assert_eq!(errors.len(), 1);
            assert_eq!(errors.as_slice()[0].opener.as_ref().unwrap().span, MILLION - 1..MILLION);
            assert_eq!(tree.root().descendants().filter(|node| node.missing().is_some()).count(), MILLION);
        });
    });
}

#[test]
fn the_depth_limit_counts_nesting_and_not_length() {
    with_rules(NEST, |parser| {
        let parser = parser.max_depth(100);
        let nested = |depth: usize| "[".repeat(depth) + &"]".repeat(depth);
        assert!(parser.parse(&nested(100)).is_ok());
        assert!(parser.parse(&format!("[{}]", "[]".repeat(MILLION))).is_ok());
        for text in [nested(101), nested(10_000)] {
            let error = only_error(parser, &text);
            assert_eq!((error.kind, error.span), (ErrorKind::NestingTooDeep, 100..101));
            assert_eq!(recover(parser, &text).0.root().name(), "nest");
        }
    });
}

#[test]
fn any_depth_limit_leaves_a_whole_tree() {
    with_rules(JSON, |parser| {
        for depth in 0..12 {
            for text in [r#"[{"a": [[1]]}]"#, r#"[: {"a" [[# 1"#, "{ 1: [ ] ] [[[["] {
                assert_eq!(recover(parser.max_depth(depth), text).0.root().name(), "value");
            }
        }
    });
}

#[test]
fn a_text_beyond_the_size_limit_is_refused_and_kept() {
    with_rules(STATEMENTS, |parser| {
        assert!(parser.max_len(4).parse("abc;").is_ok());
        let error = only_error(parser.max_len(4), "abcd;");
        assert_eq!(error.kind, ErrorKind::InputTooLarge);
        assert_eq!(error.message, "the input is too large: it has 5 bytes, and the limit is 4");
    });
}

#[test]
fn the_error_limit_says_so_and_leaves_the_tree_alone() {
    with_rules(STATEMENTS, |parser| {
        let text = "a # ;".repeat(150);
        let (tree, errors) = recover(parser, &text);
        assert_eq!((errors.len(), errors.is_truncated()), (100, true));
        assert!(errors.to_string().ends_with("\nmore errors were left out"));
        let (same_tree, errors) = recover(parser.max_errors(150), &text);
        assert_eq!((errors.len(), errors.is_truncated()), (150, false));
        assert_eq!(tree, same_tree);
    });
}

/// The tree that the exact driver builds for a valid text. A last bad character keeps the fast path out.
fn exact_tree<'a>(parser: AnyParser<'a>, text: &'a mut String) -> Tree<'a, Untyped> {
    text.push('#');
    let (tree, errors) = parser.parse_recovering(text);
    assert_eq!(errors.iter().map(|error| error.span.start).collect::<Vec<_>>(), [text.len() - 1]);
    tree
}

#[test]
fn chains_of_two_million_terms() {
    for rules in [r#"sum = sum "+" NUM | NUM;"#, r#"sum = NUM ("+" sum)?;"#] {
        with_rules(rules, |parser| {
            let mut text = "1+".repeat(2 * MILLION - 1) + "1";
            assert_eq!(parser.parse(&text).unwrap().root().span(), 0..text.len());
            assert_eq!(exact_tree(parser, &mut text).root().descendants().count(), 2 * MILLION + 1);
        });
    }
}

#[test]
fn a_line_with_a_million_errors() {
    with_rules("words = NAME*;", |parser| {
        let text = "a#".repeat(MILLION);
        let (tree, errors) = parser.parse_recovering(&text);
        assert_eq!((errors.len(), errors.is_truncated()), (100, true));
        assert_eq!(tree.root().child_nodes().count(), MILLION);

        let errors = parser.max_errors(usize::MAX).parse(&text[..60_000]).unwrap_err();
        assert_eq!((errors.len(), errors.iter().last().unwrap().position.column), (30_000, 60_000));
        assert!(errors.render("file", &text).to_string().len() < 500 * errors.len());
    });
}

#[test]
fn many_openers_followed_by_junk() {
    with_rules(JSON, |parser| {
        let text = "[".repeat(300_000) + &": } , ".repeat(30_000);
        let (tree, errors) = parser.parse_recovering(&text);
        assert_eq!(errors.as_slice()[0].span, 300_000..300_001);
        assert_lossless(&tree, &text);
    });
}

/// In each of these, the rows say that the odd token may follow the chain, and only the bottom frame knows.
#[test]
fn tokens_that_return_through_a_long_chain_again_and_again() {
    let count = 30_000;
    let chain = r#"s = chain ";" | "(" chain "end"; chain = NAME chain?"#;
    with_rules(&format!("{chain};"), |parser| {
        let errors = parser.max_errors(usize::MAX).parse(&("a a end ".repeat(count) + "a;")).unwrap_err();
        assert_eq!(errors.len(), count);
    });
    let soft = r#"%soft NAME "end"; s = chain ";" | "(" chain "end"; chain = NAME chain?"#;
    for rules in [format!("{soft};"), format!(r#"{soft} (&("end" "!") "end" "!")?;"#)] {
        with_rules(&rules, |parser| {
            let mut text = "end ".repeat(5 * count) + ";";
            assert_eq!(
                exact_tree(parser, &mut text).tokens().filter(|it| it.name() == "NAME").count(),
                5 * count
            );
        });
    }
}

#[test]
fn what_was_learnt_about_one_chain_is_not_applied_to_the_next() {
    let rules = r#"
        %soft NAME "end";
        s     = ("[" chain ";" | "(" chain "end")*;
        chain = NAME chain? (&("end" "!") "end" "!")?;
    "#;
    with_rules(rules, |parser| {
        let chain = "a ".repeat(500);
        let mut text = format!("[{chain} end {chain}; ({chain} end [{chain} end a end !;");
        let tree = exact_tree(parser, &mut text);
        let ends: Vec<_> = tree.tokens().filter(|it| it.text() == "end").map(|it| it.name()).collect();
        assert_eq!(ends, ["NAME", "end", "NAME", "end"]);
    });
}

/// One step of the fast path may open and close several rules, and needs no frame for them.
#[test]
fn the_smallest_limits_on_depth_hold_without_frames() {
    with_rules(r#"list = "y" _a* ";"; _a = _b; _b = _c; _c = "x";"#, |parser| {
        let text = format!("y{};", " x".repeat(30));
        for depth in 0..8 {
            let [fast, exact] = [parser, parser.without_fast_path()]
                .map(|parser| parser.max_depth(depth).parse_recovering(&text).1);
            assert_eq!((&fast, fast.is_empty()), (&exact, depth >= 4), "depth {depth}");
        }
    });
}
