//! The first error is at the first token that cannot continue, and expects exactly those that can.

use std::collections::BTreeSet;

use fastrand::Rng;
use ll1_rt::{ErrorKind, Parser};
use ll1_tests::prefixes::{first_error, is_viable};
use ll1_tests::random_bnf::Bnf;
use ll1_tests::sentences::{sentences, strings};

use crate::{AnyParser, FOR_A_PACKED_TABLE, only_error, recover, try_compile, with_grammar, with_rules};

fn reported(parser: AnyParser<'_>, text: &str) -> Option<(usize, BTreeSet<String>)> {
    let first = recover(parser, text).1.into_iter().next()?;
    Some((first.span.start, first.expected.into_iter().collect()))
}

#[test]
fn random_grammars_agree_with_the_oracle() {
    let mut compared = 0;
    for seed in 0..600 {
        let grammar = Bnf::random_reduced(seed);
        let is_packed = seed % 2 == 1;
        let source = format!("{}{grammar}", if is_packed { FOR_A_PACKED_TABLE } else { "" });
        let Some(compiled) = try_compile(&source) else { continue };
        let (rng, alphabet) = (&mut Rng::with_seed(seed), grammar.alphabet());
        let sentences: Vec<String> = sentences(&grammar, 5).into_iter().chain([String::new()]).collect();
        compiled.with_tables(|tables| {
            assert_eq!(tables.fused.checks.is_empty(), !is_packed);
            for _ in 0..10 {
                let mut text = sentences[rng.usize(..sentences.len())].clone();
                text.truncate(rng.usize(text.len() / 2..=text.len()));
                text.extend((0..rng.usize(..4)).map(|_| alphabet[rng.usize(..alphabet.len())]));
                let expected = first_error(|prefix| is_viable(&grammar, prefix), &alphabet, &text);
                compared += usize::from(expected.is_some());
                assert_eq!(reported(Parser::new(tables, 0), &text), expected, "{text:?} with\n{grammar}");
            }
        });
    }
    assert!(compared > 1000, "only {compared} errors were compared");
}

/// The fast table treats arms of many tokens in ways of their own, which no small alphabet reaches.
#[test]
fn random_grammars_with_many_spellings_of_each_letter() {
    let (mut valid, mut broken) = (0, 0);
    for seed in 0..100 {
        let grammar = Bnf::random_reduced(seed);
        let (rng, alphabet) = (&mut Rng::with_seed(seed), grammar.alphabet());
        let end = if seed % 2 == 0 { 140 } else { 200 };
        let spellings = |letter| (100..end).map(move |number| format!("{letter} -> {letter}{number}\n"));
        let source = grammar.to_string() + &alphabet.iter().flat_map(spellings).collect::<String>();
        let Some(compiled) = try_compile(&source) else { continue };
        let language = sentences(&grammar, 4);
        compiled.with_tables(|tables| {
            let parser: AnyParser<'_> = Parser::new(tables, 0);
            for letters in strings(&alphabet, 4) {
                let text: String = letters.chars().map(|it| format!("{it}{} ", rng.u8(100..end))).collect();
                let (tree, errors) = parser.parse_recovering(&text);
                assert_eq!(errors.is_empty(), language.contains(&letters), "{text:?} with\n{grammar}");
                *(if errors.is_empty() { &mut valid } else { &mut broken }) += 1;
                assert_eq!(parser.without_fast_path().parse_recovering(&text), (tree, errors), "{grammar}");
            }
        });
    }
    assert!(valid > 100 && broken > 100, "only {valid} valid and {broken} broken texts");
}

/// Checks every short text against a finite language, given as its sentences.
fn assert_exact(source: &str, language: &str) {
    let alphabet = ['a', 'b', 'c', 'd'];
    let is_viable =
        |prefix: &str| language.split(' ').any(|sentence| format!("{sentence}$").starts_with(prefix));
    with_grammar(source, |parser| {
        for text in strings(&alphabet, 5) {
            assert_eq!(reported(parser, &text), first_error(is_viable, &alphabet, &text), "{text:?}");
        }
    });
}

#[test]
fn a_guard_that_matched_part_of_the_way_counts() {
    assert_exact(r#"s = &("a" "b" "c") x "d" | y; x = "a" "b" "c"; y = "a" "d";"#, "abcd ad");
    assert_exact(r#"s = &("a" ("b" | "c")) x | y; x = "a" "b"; y = "a" "d"? | "c";"#, "ab a ad c");
}

#[test]
fn guards_may_overlap() {
    let source = r#"
        s = &("a" "a" "a") x | "a" t;
        t = &("a" "b" "c") y | z;
        x = "a" "a" "a" "d"?;  y = "a" "b" "c";  z = "a" ("b" "d")? | "d";
    "#;
    assert_exact(source, "aaa aaad aabc aa aabd ad");
}

#[test]
fn a_guard_works_wherever_it_falls_in_a_long_text() {
    with_rules(r#"s = (&(NAME ":" NUM) x | y)*; x = NAME ":" NUM; y = NAME ";" | "!";"#, |parser| {
        for len in 0..300 {
            let error = only_error(parser, &format!("{}a: ;", "!".repeat(len)));
            assert_eq!((error.span.start, error.expected), (len + 3, vec!["NUM".to_owned()]));
        }
    });
}

/// A few rules with guards, soft keywords and `%greedy` thrown in at random.
fn random_guarded_grammar(rng: &mut Rng) -> String {
    const TOKENS: [&str; 4] = [r#""a""#, r#""b""#, r#""c""#, "D"];
    const RULES: [&str; 3] = ["x", "y", "z"];
    let mut source = String::from(r#"%token D = /[a-d]/; %greedy "a" "b";"#);
    source += if rng.bool() { r#"%soft D "c";"# } else { "" };
    for rule in RULES {
        let alternatives = (0..rng.usize(2..=3)).map(|_| {
            let tokens: Vec<_> = (0..rng.usize(1..=3)).map(|_| TOKENS[rng.usize(..4)]).collect();
            let guard = if rng.bool() { format!("&({})", tokens.join(" ")) } else { String::new() };
            let end = RULES.get(rng.usize(..6)).unwrap_or(&"");
            format!("{guard} {} {end}", tokens[..rng.usize(1..=tokens.len())].join(" "))
        });
        source += &format!("{rule} = {};", alternatives.collect::<Vec<_>>().join(" | "));
    }
    source
}

#[test]
fn with_random_guards_whatever_continues_a_sentence_is_expected() {
    let (texts, mut checked) = (strings(&['a', 'b', 'c', 'd'], 4), 0);
    let grammars = (0..300).map(|seed| random_guarded_grammar(&mut Rng::with_seed(seed)));
    for (compiled, source) in grammars.filter_map(|source| Some((try_compile(&source)?, source))).take(30) {
        compiled.with_tables(|tables| {
            let parser = Parser::new(tables, 0);
            for sentence in texts.iter().filter(|text| recover(parser, text).1.is_empty()) {
                let tree = parser.parse(sentence).unwrap();
                for (len, next) in tree.tokens().map(|token| token.name()).chain(["$"]).enumerate() {
                    let (offset, expected) = reported(parser, &format!("{}#", &sentence[..len])).unwrap();
                    assert!(offset == len && expected.contains(next), "{sentence} at {len}: {source}");
                    checked += 1;
                }
            }
        });
    }
    assert!(checked > 300, "only {checked} prefixes were checked");
}

#[test]
fn the_expected_set_comes_from_the_stack() {
    let rules = r#"
        decl = "var" NAME ty init ";";
        ty   = (":" NAME)?;
        init = ("=" atom)?;
        atom = NUM | "(" NAME ty ")";
    "#;
    with_rules(rules, |parser| {
        for text in ["var a 5", "var a )"] {
            assert_eq!(reported(parser, text), Some((6, [":", "=", ";"].map(String::from).into())));
        }
        let error = only_error(parser, "var a ; var");
        assert_eq!((error.span, error.found.as_deref()), (8..11, Some("var")));
        assert_eq!(error.expected, ["$"]);
    });
}

#[test]
fn a_soft_keyword_is_a_name_where_the_stack_rules_the_keyword_out() {
    let rules = r#"
        %soft NAME "from";
        s    = "import" item "from" NAME | "let" item NAME;
        item = NAME "?"?;
    "#;
    with_rules(rules, |parser| {
        let names = |text| {
            parser.parse(text).unwrap().tokens().map(|token| token.name()).collect::<Vec<_>>().join(" ")
        };
        assert_eq!(names("import from from from"), "import NAME from NAME");
        // The row after the item's name holds `from` in both of these.
        assert_eq!(names("let a from"), "let NAME NAME");

        let error = only_error(parser, "import 1 from a");
        assert_eq!(error.expected, ["NAME", "from"]);
        assert_eq!(error.message, "expected NAME, found `1`");
    });
}

#[test]
fn a_written_end_is_an_empty_token() {
    with_grammar("S -> a B $\nB -> b", |parser| {
        assert_eq!(recover(parser, "a b").0.sexp().to_string(), r#"(S "a" (B "b") $)"#);
        assert_eq!(only_error(parser, "a b b").expected, ["$"]);
        for text in ["", "a", "a b b b b", "? ?"] {
            let tree = recover(parser, text).0;
            assert_eq!((tree.root().name(), tree.tokens().next_back().unwrap().name()), ("S", "$"));
        }
    });
}

#[test]
fn positions_ignore_the_mark_and_the_kind_of_line_end() {
    let source = "\u{FEFF}%token WORD = /[a-zéñü]+/; %token NUM = /[0-9]+/;\r\n\
                  %skip SPACE = /[ \\t\\r\\n]+/;\r\nfile = (WORD \"=\" NUM)*;\r\n";
    with_grammar(source, |parser| {
        for (line_end, start) in [("\r\n", 14), ("\n", 13), ("\r", 13)] {
            let text = format!("\u{FEFF}é=1{line_end}ñü=?");
            assert_eq!(recover(parser, &text).0.tokens().next().unwrap().span(), 3..5);
            let error = only_error(parser, &text);
            assert_eq!((error.kind, error.span), (ErrorKind::InvalidToken, start..start + 1));
            assert_eq!(error.position.to_string(), "2:4");
        }
    });
}

#[test]
fn the_input_may_end_or_go_wrong_in_any_mode() {
    let rules = r#"
        %token QUOTE = "\"" push(string);
        %token CLOSE = "}" pop;
        %mode string {
            %token QUOTE = "\"" pop;
            %token OPEN  = "{" push(main);
            %token TEXT  = /[^"{]+/;
        }
        value  = NAME | string;
        string = QUOTE (TEXT | OPEN value CLOSE)* QUOTE;
    "#;
    with_rules(rules, |parser| {
        assert!(parser.parse(r#""a { "b {x}" } c""#).is_ok());
        let error = only_error(parser, "\"a {x");
        assert_eq!((error.kind, error.span), (ErrorKind::UnexpectedEnd, 5..5));
        assert_eq!(error.expected, ["CLOSE"]);
        assert_eq!(only_error(parser, "}").kind, ErrorKind::UnexpectedToken);
    });
}
