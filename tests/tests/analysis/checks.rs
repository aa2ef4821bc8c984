use ll1_gen::tooling::diagnostic::{Code, Diagnostic};
use ll1_gen::tooling::{check_rules, read};
use ll1_tests::random_bnf::Bnf;

use crate::oracle;

#[test]
fn random_grammars_have_the_faults_of_the_definitions() {
    for seed in 0..2000 {
        let grammar = Bnf::random(seed);
        let found = faults(&grammar.to_string());
        let count = |code| found.iter().filter(|fault| fault.code == code).count();
        let (reachable, productive) = (grammar.reachable(), grammar.productive());
        assert_eq!(count(Code::UnreachableRule), reachable.iter().filter(|it| !**it).count(), "{grammar}");
        assert_eq!(count(Code::Cycle) > 0, oracle::has_cycle(&grammar), "{grammar}");
        let unproductive = reachable
            .iter()
            .zip(productive)
            .filter(|(reachable, productive)| **reachable && !productive)
            .count();
        assert!(count(Code::UnproductiveRule) <= unproductive, "{grammar}");
        assert!(unproductive == 0 || count(Code::UnproductiveRule) + count(Code::Cycle) > 0, "{grammar}");
    }
}

#[test]
fn only_the_root_causes_of_an_empty_language_are_reported() {
    let unproductive = |name| (Code::UnproductiveRule, name);
    assert_eq!(places("S -> A | S x\nA -> B y\nB -> b B"), [unproductive("B")]);
    assert_eq!(places("S -> s S B\nB -> b B"), [unproductive("S"), unproductive("B")]);
    assert_eq!(places(r#"a = "x" (a | b); b = "y" a+;"#), [unproductive("a")]);
}

#[test]
fn faults_in_unreachable_rules_are_not_errors() {
    let found = places(r#"a = "x"; b = b; c = "x" c; d = ("x"?)*;"#);
    assert_eq!(found, ["b", "c", "d"].map(|name| (Code::UnreachableRule, name)));
}

#[test]
fn an_empty_repetition_is_not_also_a_cycle() {
    assert_eq!(places(r#"a = ("x"?)+ "y";"#), [(Code::EmptyRepetition, r#"("x"?)+"#)]);
    assert_eq!(places(r#"a = (&("x"))* "x";"#), [(Code::EmptyRepetition, r#"(&("x"))*"#)]);
    assert_eq!(places(r#"a = ("x"+)* ("y"*)?;"#), []);
}

#[test]
fn a_cycle_may_pass_through_ebnf() {
    let found = faults(r#"a = ("x" | b)+; b = "y"* a?  "z" | a;"#);
    assert_eq!(found.len(), 1);
    assert!(found[0].message.ends_with("a → b → a"), "{found:?}");
}

#[test]
fn doubling_rules_that_read_nothing_are_refused() {
    let doubling = |depth, last| {
        let rules: String = (0..depth).map(|n| format!("r{n} = r{0} r{0};", n + 1)).collect();
        faults(&format!("{rules} r{depth} = {last};")).iter().map(|fault| fault.code).collect::<Vec<_>>()
    };
    assert_eq!(doubling(10, "ε"), []);
    assert_eq!(doubling(200, "ε"), [Code::HugeEmptyTree]);
    assert_eq!(doubling(200, "$"), [Code::HugeEmptyTree]);
    assert_eq!(doubling(200, "'x'"), []);
}

#[test]
fn long_chains_get_short_reports() {
    let chain = |body: &str, last: &str| {
        let rules: String = (0..5000).map(|n| format!("r{n} = {body} r{};\n", n + 1)).collect();
        format!("{rules}r5000 = {last};")
    };
    assert_eq!(places(&chain("", "ε")), []);
    assert_eq!(places(&chain("'x'", "'x' r5000")), [(Code::UnproductiveRule, "r5000")]);
    let cycle = faults(&chain("", "r0 | 'x'"));
    assert!(cycle.len() == 1 && cycle[0].message.len() < 100 && cycle[0].secondary.len() < 10);
    assert_eq!(faults(&format!("start = 'x'; {}", chain("", "ε"))).len(), 100);
}

fn faults(source: &str) -> Vec<Diagnostic> {
    let mut faults = Vec::new();
    check_rules(&read(source, &mut Vec::new()).unwrap(), &mut faults);
    faults
}

fn places(source: &str) -> Vec<(Code, &str)> {
    faults(source).iter().map(|fault| (fault.code, &source[fault.primary.span.range()])).collect()
}
