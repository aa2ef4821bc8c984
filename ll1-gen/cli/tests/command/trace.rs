use crate::support::{Project, ll1};

#[test]
fn the_classroom_trace_of_arithmetic_has_24_steps() {
    let trace = ll1(&["trace", "tests/textbook/arithmetic.ll1", "-e", "(1 + 2) * 3"]).success();
    let last: Vec<_> = trace.lines().last().unwrap().split_whitespace().collect();
    assert_eq!((trace.lines().count(), last), (25, vec!["24", "$", "$", "accept"]));
    insta::assert_snapshot!("classroom", trace);
}

#[test]
fn markers_end_each_production() {
    insta::assert_snapshot!(
        "markers",
        ll1(&["trace", "tests/textbook/anbn.ll1", "-e", "ab", "--markers"]).success()
    );
}

#[test]
fn the_derivation_is_leftmost() {
    let derive = |grammar, text| ll1(&["trace", grammar, "-e", text, "--derivation"]).success();
    let expected = "  S\n⇒ A M $\n⇒ B C M $\n⇒ b g h C M $\n⇒ b g h M $\n⇒ b g h m $\n";
    assert_eq!(derive("tests/textbook/bghm.ll1", "b g h m"), expected);
    assert_eq!(derive("tests/textbook/brackets.ll1", ""), "  S\n⇒ ε\n");
    let expected = "  expr\n⇒ expr \"-\" expr\n⇒ NUMBER \"-\" expr\n⇒ NUMBER \"-\" NAME\n";
    assert_eq!(derive("grammars/expr.ll1", "1 - x"), expected);
}

#[test]
fn a_failure_says_which_kind_it_is() {
    for (grammar, text, ending) in [
        ("tests/textbook/brackets.ll1", ")", "error: input left over"),
        ("tests/textbook/brackets.ll1", "(", "error: mismatched terminal: expected ), found $"),
        ("tests/textbook/arithmetic.ll1", "1 + *", "error: empty cell [T, *]"),
        ("tests/textbook/arithmetic.ll1", "1 + ?", "error: empty cell [T, text that is no token]"),
        ("tests/textbook/anbn.ll1", "a b b", "error: input left over"),
        ("grammars/json.ll1", r#"{"a"}"#, r#"error: mismatched terminal: expected ":", found "}""#),
        ("grammars/expr.ll1", "1 +", "error: empty cell [expr, $]"),
    ] {
        let run = ll1(&["trace", grammar, "-e", text]);
        assert!(run.out.lines().last().unwrap().contains(ending), "{}", run.out);
        assert!(run.status == 1 && run.errors.starts_with("error["), "{run:?}");
    }
}

#[test]
fn other_grammars_are_traced_on_the_real_driver() {
    let project = Project::new(
        r#"%token NAME = /[a-z]+/; %skip SPACE = / /;
           line = (&(NAME ":") _label)* sum $;
           _label = NAME ":";
           sum = sum "+" NAME | NAME;"#,
    );
    insta::assert_snapshot!("driver", project.run("trace", &["-e", "top: a + b"]).success());
}

#[test]
fn a_huge_input_gives_a_bounded_trace_that_still_ends() {
    let deep = "(".repeat(20_000) + &")".repeat(20_000);
    for grammar in ["S -> ( S ) | ε", "s = '(' s? ')';"] {
        let project = Project::new(grammar).with("deep", &deep);
        let trace = project.run("trace", &["deep", "--max-steps", "500"]).success();
        assert!(trace.lines().count() == 503 && trace.len() < 200_000 && trace.ends_with("accept\n"));
        let derivation = project.run("trace", &["deep", "--max-steps", "500", "--derivation"]).success();
        assert!(derivation.lines().count() == 503 && derivation.len() < 500_000);
    }
}

const WORDS: &str = r"%token NAME = /[a-z]+/; %skip SPACE = /\s+/;";

#[test]
fn a_fork_lists_its_readings_in_terms_of_the_rules() {
    let project = Project::new(format!(
        "{WORDS} %lookahead place; line = place '!' '=' | term '!' ';'; place = NAME; term = NAME;"
    ));
    for (text, status, expected) in [
        ("a ! =", 0, ["reading 1 of 2 survives", "✓ 1: build place", "✕ 2: build term"]),
        ("a ! ;", 0, ["reading 2 of 2 survives", "✕ 1: build place", "✓ 2: build term"]),
        ("a ! a", 1, ["of 2 gets furthest", "line = place • '!' '='", "line = term • '!' ';'"]),
    ] {
        let run = project.run("trace", &["-e", text]);
        assert!(run.status == status && expected.iter().all(|part| run.out.contains(part)), "{}", run.out);
    }
}

#[test]
fn a_token_that_is_read_both_ways_is_a_parting() {
    let soft = "%soft NAME 'var'; %lookahead 'var'; s = 'var' NAME '=' | NAME '=';";
    let shift = "%lookahead '>>'; s = NAME '>>' NAME | NAME '>' '>' ';';";
    for (rules, text, expected) in [
        (soft, "var x =", &["✓ 1: read \"var\"", "✕ 2: read NAME"][..]),
        (soft, "var =", &["✕ 1: read \"var\"", "✓ 2: read NAME"]),
        (soft, "x =", &[]),
        (shift, "a >> b", &["✓ 1: read \">>\"", "✕ 2: read the text without \">>\""]),
        (shift, "a >> ;", &["✕ 1: read \">>\"", "✓ 2: read \">\""]),
        (shift, "a > > ;", &[]),
    ] {
        let trace = Project::new(format!("{WORDS} {rules}")).run("trace", &["-e", text]).success();
        let readings: Vec<_> = trace.lines().filter(|line| line.starts_with(' ')).map(str::trim).collect();
        assert_eq!(readings, expected, "{trace}");
    }
}

#[test]
fn the_input_is_shown_as_the_parser_reads_it() {
    // Each is traced in the classroom, and with a repetition on the real driver.
    for (declarations, body, text, input, last) in [
        ("%contextual '>>';", "NAME '>' '>' | '>>'", "a >>", "a > > $", "accept"),
        ("%contextual '>>';", "NAME '>' '>' | '>>'", "a >> ; b", "a > > ; b $", "error: "),
        ("%layout NL IN OUT;", "NAME NL IN NAME NL OUT", "a\n  b", "a NL IN b NL OUT $", "accept"),
        (
            "%layout NL IN OUT;",
            "NAME NL IN NAME NL OUT",
            "a\n  b\n c",
            "a NL IN b NL \"\"",
            "bad indentation",
        ),
    ] {
        for rules in [format!("s = {body};"), format!("s = ({body}) '!'*;")] {
            let run = Project::new(format!("{WORDS} {declarations} {rules}")).run("trace", &["-e", text]);
            assert!(run.out.lines().nth(1).unwrap().contains(input), "{}", run.out);
            assert!(run.out.lines().last().unwrap().contains(last), "{}", run.out);
        }
    }
}
