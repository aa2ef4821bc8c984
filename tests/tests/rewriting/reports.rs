//! What conflict reports say. Their exact words are in `tests/diagnostics/`.

use ll1_gen::tooling::Rewriting;
use ll1_gen::tooling::diagnostic::Diagnostic;

use crate::{Outcome, attempt, conflict};

#[test]
fn two_rules_that_only_a_later_token_tells_apart() {
    let report =
        conflict(r#"line = label* cmd; label = name ":"; name = NAME; cmd = verb ":" NUM; verb = NAME;"#);
    assert_eq!(examples(&report), ["NAME : NAME : NUM", "NAME : NUM"]);
    assert!(!format!("{report:?}").contains("ambigu"));
}

#[test]
fn one_cause_is_one_report_whatever_the_tokens_and_places() {
    conflict("s = 'a' list end | 'b' list end; list = (NAME | NUM)*; end = (NAME | NUM) '!';");
    conflict("e = e '+' e | e '*' e | '-' e | e '!' | e '?' e ':' e | NUM;");
}

#[test]
fn conflicts_that_differ_only_in_a_token_share_a_report() {
    let report = conflict(
        "s = type '[' NUM ']' NAME | value '[' NUM ']' '!'; type = 'int' => Int | 'long' => Long | 'byte' => Byte;
         value = 'int' | 'long' | 'byte';",
    );
    assert_eq!(report.fixes.len(), 2, "{report:?}");
    conflict("s = list (',' '!' | ';' '!'); list = 'a' (',' NUM)* | 'b' (';' NUM)*;");
}

#[test]
fn a_rule_that_is_in_progress_twice_can_be_its_own_rival() {
    let report = conflict("e = '-'? e '!' | NUM;");
    assert!(report.message.contains("ambiguous"), "{report:?}");
    assert_eq!(examples(&report)[0], "- NUM ! !");
}

#[test]
fn a_flood_is_cut_short() {
    let rules =
        (0..100).map(|index| format!("r{index} = '+{index}' => A | '+{index}' => B | '(' r{};", index + 1));
    let outcome = attempt(&(rules.collect::<String>() + "r100 = NUM;"));
    assert_eq!(outcome.diagnostics.len(), 30);
    assert!(outcome.report().contains("there are more conflicts"));
}

#[test]
fn an_exponentially_long_example_is_left_out() {
    let doubling: String = (0..100).map(|index| format!("r{index} = r{0} r{0};", index + 1)).collect();
    assert!(conflict(&format!("s = r0 => A | r0 => B; {doubling} r100 = NUM;")).examples.is_empty());
}

#[test]
fn declarations_excuse_nothing_in_strict_mode() {
    for source in ["%greedy 'e'; s = 'i' s ('e' s)? | 'x';", "s = &('a' 'b') 'a' 'b' | 'a';"] {
        assert!(Outcome::new(source, Rewriting::Allowed).compiled.is_some());
        assert_eq!(Outcome::new(source, Rewriting::Forbidden).codes(), ["conflict"]);
    }
}

fn examples(report: &Diagnostic) -> Vec<String> {
    report.examples.iter().map(|sentence| sentence.join(" ")).collect()
}
