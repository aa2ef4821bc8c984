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
