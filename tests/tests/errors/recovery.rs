//! What recovery makes of broken text.

use fastrand::Rng;
use ll1_gen::tooling::{Rewriting, compile};
use ll1_rt::{Element, Missing, Node, Parser, Untyped};
use ll1_tests::random_bnf::Bnf;
use ll1_tests::sentences::strings;

use crate::{JSON, STATEMENTS, assert_lossless, only_error, recover, try_compile, with_rules};

/// The tokens of a tree, with `«»` round skipped ones and `‹›` round what is missing.
fn repaired(node: Node<'_, Untyped>, names: &[&str]) -> String {
    let part = |child: Element<'_, Untyped>| match child {
        Element::Node(node) => repaired(node, names),
        Element::Token(token) => token.text().to_owned(),
    };
    let parts: Vec<String> = node.children().map(part).filter(|part| !part.is_empty()).collect();
    match node.missing() {
        Some(Missing::Token(kind)) => format!("‹{}›", names[usize::from(kind.0)]),
        Some(Missing::Rule(rule)) => format!("‹{rule}›"),
        None if node.is_error() => format!("«{}»", parts.join(" ")),
        None => parts.join(" "),
    }
}

#[track_caller]
fn assert_repairs(rules: &str, cases: &[(&str, usize, &str)]) {
    crate::compiled(&format!("{}{rules}", crate::TOKENS)).with_tables(|tables| {
        let names: Vec<&str> = tables.tokens.iter().map(|token| token.name).collect();
        for &(text, error_count, expected) in cases {
            let (tree, errors) = recover(Parser::new(tables, 0), text);
            assert_eq!((repaired(tree.root(), &names).as_str(), errors.len()), (expected, error_count));
        }
    });
}

#[test]
fn one_slip_gets_one_small_repair() {
    assert_repairs(
        JSON,
        &[
            ("[1 2]", 1, "[ 1 ‹,› 2 ]"),
            ("[1, , 2]", 1, "[ 1 , ‹value› , 2 ]"),
            ("[1, : 2]", 1, "[ 1 , «:» 2 ]"),
            ("[1 : 2]", 1, "[ 1 «:» ‹,› 2 ]"),
            ("[[1}, 2]", 1, "[ [ 1 «}» ‹]› , 2 ]"),
            (r#"[["a": 1, "b": 2}]"#, 1, r#"[ «[» ‹{› "a" : 1 , "b" : 2 } ]"#),
        ],
    );
}

#[test]
fn a_sign_in_the_middle_of_a_name_is_skipped_with_the_rest_of_that() {
    // With `option` for `message`, two more tokens parse.
    let rules = r#"file = ("message" NAME "{" "}" | "option" NAME "=" NAME ";")*;"#;
    assert_repairs(rules, &[("message a=b { } message c { }", 1, "message a «= b» { } message c { }")]);
}

#[test]
fn a_text_that_stops_short_is_completed() {
    assert_repairs(
        JSON,
        &[("[1,", 1, "[ 1 , ‹value› ‹]›"), (r#"[{"a""#, 1, r#"[ { "a" ‹:› ‹value› ‹}› ‹]›"#)],
    );
    let rules = r#"decl = "var" NAME ty ";"; ty = (":" NAME)?;"#;
    assert_repairs(rules, &[("var", 1, "var ‹NAME› ‹;›")]);
}

#[test]
fn a_loop_that_looks_like_what_follows_it_is_left() {
    let rules = r#"file = import*; import = "use" (NAME ".")* item ";"; item = NAME;"#;
    assert_repairs(rules, &[("use a . b ; use c .", 1, "use a . b ; use c . ‹item› ‹;›")]);
    let rules = r#"s = list "," "!"; list = NUM (&("," NUM) "," NUM)*;"#;
    assert_repairs(rules, &[("1 , 2", 1, "1 , 2 ‹,› ‹!›")]);
}

#[test]
fn a_dead_end_loses_no_text() {
    with_rules(r#"%greedy "a"; s = s s "a" | &("a" "a") "a";"#, |parser| {
        for len in 0..8 {
            let text = "a ".repeat(len);
            assert_eq!(recover(parser, &text).0.root().tokens().len(), len);
        }
    });
}

#[test]
fn junk_is_skipped_until_the_text_fits_again() {
    assert_repairs(
        JSON,
        &[
            ("[[1 : : : : ], 2]", 1, "[ [ 1 «: : : :» ] , 2 ]"),
            (r#"[{"a": [[ : : : }, 2]"#, 1, r#"[ { "a" : [ [ «: : :» ‹]› ‹]› } , 2 ]"#),
            ("1 ] ] ] ]", 1, "1 «] ] ] ]»"),
        ],
    );
}

#[test]
fn a_long_run_of_junk_is_one_error_and_ends_at_the_first_token_that_fits() {
    let group = r#"group = "(" NAME* ")" | "[" "[" "?" NUM "]";"#;
    let soft = r#"%soft NAME "do"; file = (group | "do" "!")*;"#;
    let guarded = r#"file = (&(NUM "!") NUM "!" | group)*;"#;
    for (rules, rest) in [("file = group*;", "( a )"), (soft, "do !"), (guarded, "2 ! ( a )")] {
        with_rules(&format!("{rules} {group}"), |parser| {
            for count in [3, 1023, 1024, 1025, 5000] {
                let junk = vec!["? ] 1 ?"; count].join(" ");
                let text = format!("( b ) {junk} {rest}");
                let (tree, errors) = recover(parser, &text);
                let skipped = tree.root().descendants().filter(|node| node.is_error());
                assert!(skipped.map(|node| node.text()).eq([&*junk]), "{count} in {rules}");
                assert_eq!(errors.len(), 1, "{count} in {rules}");
                assert!(parser.without_fast_path().parse_recovering(&text) == (tree, errors));
            }
        });
    }
}

#[test]
fn invalid_text_among_junk_is_reported_after_a_guard_too() {
    let rules = r#"file = (&(NUM "!") NUM "!" | group)*; group = "(" NAME* ")" | "[" "[" "?" NUM "]";"#;
    assert_repairs(rules, &[("1 # ? # ? # ? ( a )", 3, "«1 # ? # ? # ?» ( a )")]);
}

#[test]
fn errors_close_together_are_all_reported() {
    assert_repairs(STATEMENTS, &[("a # ; b # ; c # ;", 3, "a «#» ; b «#» ; c «#» ;")]);
    assert_repairs(JSON, &[("[1 2, 3 4, 5 6]", 3, "[ 1 ‹,› 2 , 3 ‹,› 4 , 5 ‹,› 6 ]")]);
    assert_repairs("words = NAME*;", &[("a # b # c", 2, "a «#» b «#» c")]);
}

#[test]
fn each_of_many_slips_is_one_error_whichever_driver_meets_it() {
    let slips = [r#"{"a": 1,, "b": 2}"#, r#"{"a" 1}"#, "[1 2]", "[1, : 2]", "[1 : 2]", "[1 # ]"];
    let filler = r#"{"k": [1, 2, 3]}, "#.repeat(40);
    let items: String = slips.iter().cycle().take(60).map(|slip| format!("{slip}, {filler}")).collect();
    let text = format!("[{items} 0]");
    with_rules(JSON, |parser| {
        let (tree, errors) = recover(parser, &text);
        assert_eq!(errors.len(), 60, "{errors}");
        assert_eq!(parser.without_fast_path().parse_recovering(&text), (tree, errors));
    });
}

#[test]
fn hundreds_of_random_slips_get_the_same_repairs_from_either_driver() {
    let record = r#"{ "a" : [ 1 , { } , [ ] ] , "b" : { "c" : null } } ,"#;
    // A rule without a node shares its frame with the one that it calls.
    with_rules(&format!("file = _value; {}", JSON.replace("value", "_value")), |parser| {
        for seed in 0..40 {
            let (rng, mut tokens) =
                (&mut Rng::with_seed(seed), Vec::from_iter(record.split(' ')).repeat(200));
            for _ in 0..150 {
                let (at, other) = (rng.usize(..tokens.len()), tokens[rng.usize(..tokens.len())]);
                tokens.splice(at..at + rng.usize(..2), rng.bool().then_some(other));
            }
            let text = format!("[ {} 0 ]", tokens.join(" "));
            let exact = parser.without_fast_path().parse_recovering(&text);
            assert!(parser.parse_recovering(&text) == exact, "seed {seed}");
        }
    });
}

#[test]
fn a_block_that_is_left_open_after_many_errors_does_not_spoil_the_rest() {
    let rules = r#"file = ("func" NAME block)*; block = "{" (NAME ";" | "func" block)* "}";"#;
    let body = "a; ".repeat(40);
    with_rules(rules, |parser| {
        for earlier in [0, 9, 10, 30] {
            let slips = format!("func f {{ a;; {body} }}\n").repeat(earlier);
            let text = format!("{slips}func f {{ a;\n{}", format!("func g {{ {body} }}\n").repeat(50));
            let errors = recover(parser, &text).1.len();
            assert!((earlier + 1..=earlier + 2).contains(&errors), "{errors} errors after {earlier} slips");
        }
    });
}

#[test]
fn a_slip_that_is_repeated_gets_the_repair_that_parsed_furthest_before() {
    // Inserting a `(` holds up to the end of the block. To delete the `=`, or the token before the error, holds for good.
    let rules = r#"file = ("{" item* "}")*; item = NAME ";" | "(" "=" item* ")" | NUM "(" item+ ")";"#;
    with_rules(rules, |parser| {
        for slip in ["=", "1"] {
            let text = format!("{{ a; {slip} {} }}\n", "a; ".repeat(40)).repeat(30);
            let (tree, errors) = recover(parser, &text);
            let skipped = tree.root().descendants().filter(|node| node.is_error());
            assert_eq!(skipped.map(|node| node.text()).collect::<String>(), slip.repeat(30));
            assert_eq!(errors.len(), 30);
        }
    });
}

#[test]
fn a_backtick_is_shown_in_other_quotes() {
    with_rules(r#"s = NAME "`";"#, |parser| {
        assert_eq!(only_error(parser, "a b").message, "expected '`', found `b`");
    });
}

#[test]
fn a_repair_may_satisfy_a_guard_before_it() {
    let rules = r#"s = (&(NAME ":" NUM) x | y)*; x = NAME ":" NUM "!"; y = NAME ";";"#;
    assert_repairs(rules, &[("a : ! b ;", 1, "a : ‹NUM› ! b ;"), ("a # : 1 !", 1, "a «#» : 1 !")]);
}

#[test]
fn the_statements_round_an_error_stay_whole() {
    with_rules(STATEMENTS, |parser| {
        assert_eq!(only_error(parser, "{ do (a) } b ;").span, 9..10);
        assert_eq!(only_error(parser, "a # ;").span, 2..3);
        for (text, whole) in [("{ do (a) } b ;", "b ;"), ("a ; # b ;", "a ;b ;"), ("a ; #", "a ;")] {
            let tree = recover(parser, text).0;
            let statements = tree.root().child_nodes().filter(|node| !node.has_errors());
            assert_eq!(statements.map(|node| node.text()).collect::<String>(), whole);
        }
    });
}

#[test]
fn every_short_text_ends_and_gives_the_same_again() {
    with_rules(STATEMENTS, |parser| {
        let alphabet = ['d', '(', ')', '{', '}', 'a', ';', '#'];
        let rng = &mut Rng::with_seed(1);
        let longer = (0..1500).map(|n| (0..5 + n % 2).map(|_| alphabet[rng.usize(..8)]).collect());
        for letters in strings(&alphabet, 4).into_iter().chain(longer) {
            let text: String = letters.chars().flat_map(|letter| [letter, ' ']).collect();
            let text = text.replace('d', "do");
            let (tree, errors) = parser.parse_recovering(&text);
            assert_lossless(&tree, &text);
            assert_eq!(tree.root().name(), "file");
            assert!(tree.root().descendants().count() <= 6 * letters.len() + 1, "{tree:?}");
            assert_eq!(parser.parse_recovering(&text), (tree, errors));
        }
    });
}

/// Whether a node's children, without the skipped ones and with the missing ones, are a production of it.
fn is_production(node: Node<'_, Untyped>, grammar: &Bnf, names: &[&str]) -> bool {
    let symbol = |child: Element<'_, Untyped>| match child {
        Element::Token(token) => Some(token.name().to_owned()),
        Element::Node(node) => match node.missing() {
            Some(Missing::Token(kind)) => Some(names[usize::from(kind.0)].to_owned()),
            Some(Missing::Rule(rule)) => Some(rule.to_owned()),
            None => (!node.is_error()).then(|| node.name().to_owned()),
        },
    };
    let children: Vec<String> = node.children().filter_map(symbol).collect();
    let rhs = if children.is_empty() { "ε".to_owned() } else { children.join(" ") };
    grammar.to_string().lines().any(|line| line == format!("{} -> {rhs}", node.name()))
}

#[test]
fn recovered_trees_of_random_grammars_are_well_formed() {
    let mut repaired = 0;
    for seed in 0..400 {
        let grammar = Bnf::random_reduced(seed);
        let Some(compiled) = try_compile(&grammar.to_string()) else { continue };
        let (rng, alphabet) = (&mut Rng::with_seed(seed), grammar.alphabet());
        // Where choices begin alike, one missing rule may stand for all that they share.
        let is_ll1 = compile(&grammar.to_string(), Rewriting::Forbidden, &mut Vec::new()).is_some();
        let is_spelled_out = |node: &Node<'_, Untyped>| {
            let lacks_rule =
                node.child_nodes().any(|child| matches!(child.missing(), Some(Missing::Rule(_))));
            !node.is_error() && node.missing().is_none() && (is_ll1 || !lacks_rule)
        };
        compiled.with_tables(|tables| {
            let names: Vec<&str> = tables.tokens.iter().map(|token| token.name).collect();
            for len in 0..12 {
                let text: String = (0..len).map(|_| alphabet[rng.usize(..alphabet.len())]).collect();
                let (tree, errors) = recover(Parser::new(tables, 0), &text);
                repaired += errors.len();
                assert_eq!(tree.root().name(), "A");
                for node in tree.root().descendants().filter(is_spelled_out) {
                    assert!(is_production(node, &grammar, &names), "{node:?} in {tree:?} with\n{grammar}");
                }
            }
        });
    }
    assert!(repaired > 1000, "only {repaired} errors were repaired");
}
