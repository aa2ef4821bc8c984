//! `tokenize` and `expected_at`.

use std::collections::BTreeSet;

use fastrand::Rng;
use ll1_rt::RawKind;

use crate::{AnyParser, JSON, STATEMENTS, with_grammar, with_rules};

const BLOCKS: &str = r#"
    %token NAME = /[a-z]+/; %skip SPACE = /\s+/; %skip COMMENT = /#.*/;
    %layout NEWLINE INDENT DEDENT except "(" ")";
    file = line*;
    line = "if" NAME ":" NEWLINE INDENT line+ DEDENT ("else" ":" NAME NEWLINE)? | NAME ("(" NAME? ")")? NEWLINE;
"#;

fn name(parser: AnyParser<'_>, kind: RawKind) -> &str {
    parser.spelling(kind).0
}

/// The kinds that are expected at the `|`.
fn expected(parser: AnyParser<'_>, marked: &str) -> String {
    let kinds = parser.expected_at(&marked.replace('|', ""), marked.find('|').unwrap());
    kinds.map(|kind| name(parser, kind)).collect::<BTreeSet<_>>().into_iter().collect::<Vec<_>>().join(" ")
}

#[test]
fn tokenize_gives_trivia_and_layout_and_leads_to_the_same_tree() {
    with_grammar(BLOCKS, |parser| {
        let text = "\u{FEFF}if a: # why\n  b(\n)\n";
        let names: Vec<_> = parser.tokenize(text).map(|(kind, _)| name(parser, kind)).collect();
        let expected =
            "if SPACE NAME : NEWLINE SPACE COMMENT SPACE INDENT NAME ( SPACE ) NEWLINE DEDENT SPACE";
        assert_eq!(names.join(" "), expected);
        assert_eq!(parser.tokenize(text).map(|(_, span)| &text[span]).collect::<String>(), text[3..]);
        let (own, lexed) =
            (parser.parse_tokens(text, parser.tokenize(text)).unwrap(), parser.parse(text).unwrap());
        assert!(own == lexed && own.trivia().eq(lexed.trivia()));
        assert_eq!((parser.tokenize("").count(), parser.max_len(2).tokenize(text).count()), (0, 1));
    });
}

#[test]
fn a_cursor_may_be_anywhere() {
    with_rules(STATEMENTS, |parser| {
        assert_eq!(expected(parser, "|"), "$ NAME do {");
        for marked in ["do (|", "do ( |x) y;", "do (|  x) y;", "do (na|me) y;", "do ( | ; ) ) ?", "do (é|é"]
        {
            assert_eq!(expected(parser, marked), "NAME", "{marked}");
        }
        assert_eq!(expected(parser, "do (name|"), ")");
        assert!(parser.expected_at("a", usize::MAX).eq(parser.expected_at("a", 1)));
        assert!(parser.expected_at("é", 1).eq(parser.expected_at("é", 0)));
        assert_eq!(parser.max_len(1).expected_at("a;", 0).count(), 0);
    });
}

#[test]
fn errors_before_the_cursor_are_repaired() {
    with_rules(JSON, |parser| {
        assert_eq!(expected(parser, r#"{"a": [1 2, ? 3], "b"| }"#), ":");
        assert_eq!(expected(parser, r#"{"a" 1, "b": [true, null |"#), ", ]");
        assert_eq!(expected(parser, r#"[1 2 |"#), ", ]");
    });
}

#[test]
fn a_cursor_in_white_space_counts_for_the_layout() {
    with_grammar(BLOCKS, |parser| {
        for marked in ["a|\nb", "a |\nb", "a # a co|mment\nb", "a#|", "a|"] {
            assert_eq!(expected(parser, marked), "( NEWLINE", "{marked:?}");
        }
        for marked in ["if a:\n  |", "if a:\n  |b", "if a:\n  b|b", "if a:\n  b\n  # c\n  |\nc"] {
            assert_eq!(expected(parser, marked).replace("DEDENT ", ""), "NAME if", "{marked:?}");
        }
        assert_eq!(expected(parser, "if a:\n  b\n|\n  c"), "$ NAME else if");
        assert_eq!(expected(parser, "a(\n  |"), ") NAME");
    });
}

#[test]
fn all_readings_count() {
    let rules = r#"%lookahead; %soft NAME "var"; s = "var" NAME "=" NUM | NAME "=" t; t = NAME ("<" t ">")? | NUM ">>" NUM;"#;
    with_rules(&format!(r#"%contextual ">>"; {rules}"#), |parser| {
        assert_eq!(expected(parser, "var |x = 1"), "= NAME var");
        assert_eq!(expected(parser, "x = a<b<c>|>"), ">");
    });
}

/// Whatever follows the cursor, an invalid token in its place gets an error that expects the same.
#[test]
fn it_is_what_an_error_there_would_expect() {
    let rules = r#"%soft NAME "a"; s = item*;
        item = &(NAME "=" NUM) NAME "=" NUM ";" | "a" "(" s ")" | NAME ("=" NAME)? ",";"#;
    let words = ["a", "x", "=", "1", ";", ",", "(", ")"];
    with_rules(rules, |parser| {
        let (mut rng, mut prefix) = (Rng::with_seed(1), String::new());
        let mut longest = 0;
        for _ in 0..600 {
            let longer = format!("{prefix}{} ", rng.choice(words).unwrap());
            let error = parser.parse(&format!("{longer}?")).unwrap_err().into_iter().next().unwrap();
            if error.span.start == longer.len() {
                let rest: String = (0..3).flat_map(|_| [rng.choice(words).unwrap(), " "]).collect();
                let kinds = parser.expected_at(&format!("{longer}{rest}"), longer.len());
                assert_eq!(
                    kinds.map(|kind| name(parser, kind)).collect::<Vec<_>>(),
                    error.expected,
                    "{longer}|{rest}"
                );
                longest = longest.max(longer.len());
                prefix = if longer.len() > 40 { String::new() } else { longer };
            }
        }
        assert!(longest > 40);
    });
}
