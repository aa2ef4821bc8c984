//! Tokens from the user's own lexer.

use std::ops::Range;

use fastrand::Rng;
use ll1_rt::{ErrorKind, Errors, Parser, RawKind};

use crate::{AnyParser, assert_lossless, compiled};

const BLOCKS: &str = r#"
    %token NAME INDENT DEDENT;
    %skip COMMENT = /#[a-z]*/;
    block = item*;
    item  = NAME (":" INDENT block DEDENT)?;
"#;

type Listed = Vec<(RawKind, Range<usize>)>;

/// Runs `test` with the parser and a function that turns names into kinds. Any other name is the invalid kind.
fn with_blocks(test: impl FnOnce(AnyParser<'_>, &dyn Fn(&[(&str, Range<usize>)]) -> Listed)) {
    compiled(BLOCKS).with_tables(|tables| {
        let kind = |name: &str| tables.tokens.iter().position(|token| token.name == name);
        let kind = |name: &str| RawKind(kind(name).map_or(tables.invalid_token(), |kind| kind as u16));
        let listed = |tokens: &[(&str, Range<usize>)]| {
            tokens.iter().map(|(name, span)| (kind(name), span.clone())).collect()
        };
        test(Parser::new(tables, 0), &listed);
    });
}

#[test]
fn spans_may_be_empty_or_trivia_or_leave_gaps() {
    with_blocks(|parser, listed| {
        let text = "a: --x\n b";
        let mut tokens = listed(&[
            ("NAME", 0..1),
            (":", 1..2),
            ("COMMENT", 3..6),
            ("INDENT", 8..8),
            ("NAME", 8..9),
            ("DEDENT", 9..9),
        ]);
        let tree = parser.parse_tokens(text, tokens.clone()).unwrap();
        assert_eq!(tree.sexp().to_string(), r#"(block (item "a" ":" "" (block (item "b")) ""))"#);
        let named: Vec<_> = tree.trivia().filter(|it| it.kind().is_some()).map(|it| it.text()).collect();
        assert_eq!(named, ["--x"]);
        assert_lossless(&tree, text);

        tokens.extend(listed(&[("$", 9..9)]));
        assert_eq!(parser.parse_tokens(text, tokens), Ok(tree));
    });
}

#[test]
fn errors_name_empty_tokens_and_pass_on_the_lexer_s_own() {
    with_blocks(|parser, listed| {
        let tokens = listed(&[("INDENT", 0..0), ("NAME", 0..1), ("NAME", 2..3), ("invalid", 4..5)]);
        let errors = parser.parse_tokens("a b ?", tokens).unwrap_err();
        let expected = "1:1: expected NAME or end of input, found INDENT\n\
                        1:5: expected NAME, `:` or end of input, found `?`, which is not a valid token";
        assert_eq!(errors.to_string(), expected);
    });
}

#[test]
fn an_impossible_token_is_an_error_that_says_why() {
    let cases = [
        (("NAME", Range { start: 3, end: 2 }), "ends before it starts"),
        (("NAME", 2..usize::MAX), "goes beyond the end of the text"),
        (("NAME", 2..3), "splits a character"),
        (("COMMENT", 0..2), "starts before the previous one ends"),
        (("$", 2..2), "is the end of input, yet more follow"),
    ];
    with_blocks(|parser, listed| {
        for (token, reason) in cases {
            let (text, tokens) = ("a é b", listed(&[("NAME", 0..1), token, ("NAME", 5..6)]));
            let (tree, errors) = parser.parse_tokens_recovering(text, tokens.clone());
            let [error] = errors.as_slice() else { panic!("{errors}") };
            assert_eq!((error.kind, error.span.clone()), (ErrorKind::BadTokenStream, 1..1));
            assert!(error.message.contains("number 2") && error.message.ends_with(reason), "{error}");
            assert_lossless(&tree, text);
            assert_eq!(parser.listen_tokens(text, tokens, |_| Ok(())), Err(errors));
        }
    });
}

#[test]
fn random_kinds_and_spans_lose_nothing() {
    with_blocks(|parser, _| {
        let (rng, text) = (&mut Rng::with_seed(1), "\u{FEFF}ab cd é ef gh ij");
        for _ in 0..3000 {
            let mut end = 3;
            let mut token = |_| {
                let start = end + rng.usize(..3) - usize::from(rng.u8(..20) == 0);
                end = start + rng.usize(..3);
                (RawKind(rng.u16(..8)), start..end)
            };
            let tokens: Listed = (0..6).map(&mut token).collect();
            let (tree, errors) = parser.parse_tokens_recovering(text, tokens.clone());
            assert_lossless(&tree, text);
            let heard: Result<(), Errors> = parser.listen_tokens(text, tokens, |_| Ok(()));
            assert_eq!(heard.err().unwrap_or_default().iter().next(), errors.iter().next());
        }
    });
}
