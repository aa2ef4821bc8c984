//! What conflict reports say, and whether their fixes work. Their exact words are in `tests/diagnostics/`.

use ll1_gen::tooling::Rewriting;
use ll1_gen::tooling::diagnostic::Diagnostic;
use ll1_tests::operators::{Operators, Spelling};
use ll1_tests::random_bnf::Bnf;

use crate::differential::check_parser;
use crate::ebnf::Ebnf;
use crate::{Outcome, attempt, builds, conflict, seeds};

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

#[test]
fn suggested_precedence_lines_work() {
    for seed in seeds(40) {
        let written = Operators::random(seed).grammar(Spelling::ALL[seed as usize % 4]);
        let rules = written.lines().last().unwrap();
        if !rules.contains("%prec") && Outcome::new(rules, Rewriting::Allowed).compiled.is_none() {
            let mended = Outcome::new(&pasted(rules, &conflict(rules)).unwrap(), Rewriting::Allowed);
            assert!(mended.diagnostics.is_empty(), "{}", mended.report());
        }
    }
}

#[test]
fn suggested_guards_work_wherever_they_stand() {
    let cases = [
        ("line = label* cmd; label = name ':'; name = NAME; cmd = verb ':' NUM; verb = NAME;", "a : b : 1"),
        ("s = '(' list ','? ')'; list = NUM (',' NUM)*;", "(1, 2,)"),
        ("s = rule+ '.'; rule = NAME '=' items:item*; item = NAME | NUM;", "a = b 1 c = d ."),
        ("s = mark NAME NAME | NAME NUM; mark = '!'?;", "a b"),
        ("s = head NAME '!'; head = '<' words:NAME+;", "< a b !"),
    ];
    for (rules, text) in cases {
        let mended = pasted(rules, &conflict(rules)).unwrap();
        assert!(mended.contains('&') && builds(&mended).tree(text).is_some(), "{mended}");
    }
}

#[test]
fn greedy_is_not_suggested_where_it_would_loop() {
    let rules = "a = a a 'x' | ;";
    assert_eq!(pasted(rules, &conflict(rules)), None);
    let report = Outcome::new(&format!("%greedy 'x'; {rules}"), Rewriting::Allowed).report();
    assert!(report.contains("endless-loop") && report.contains("this makes the rule go on"), "{report}");
}

#[test]
fn suggested_declarations_and_guards_work() {
    let (mut declarations, mut guards, mut failures) = (0, 0, Vec::new());
    let plain = seeds(400).map(|seed| Ebnf::from(&Bnf::random_reduced(seed)));
    for grammar in plain.chain(seeds(100).map(Ebnf::random)) {
        let outcome = Outcome::new(&grammar.to_string(), Rewriting::Allowed);
        let [report] = &outcome.diagnostics[..] else { continue };
        let Some(source) = pasted(&outcome.source, report) else { continue };
        let mended = Outcome::new(&source, Rewriting::Allowed);
        match &mended.compiled {
            None => failures.push(outcome.report() + &mended.report()),
            // A guard is suggested only where it loses no sentence.
            Some(compiled) if source.contains('&') => {
                check_parser(&grammar, &source, compiled, 5);
                guards += 1;
            }
            Some(_) => declarations += 1,
        }
    }
    println!("{declarations} declarations and {guards} guards work, and {} leave a conflict", failures.len());
    assert!(guards > 0 && 25 * failures.len() <= declarations + guards, "{}", failures.concat());
}

/// The grammar with the declarations and guards that a report spells out, if there are any.
fn pasted(source: &str, report: &Diagnostic) -> Option<String> {
    let mut mended = source.to_owned();
    for help in &report.help {
        let quoted: Vec<_> = help.split('`').skip(1).step_by(2).collect();
        if help.contains("add `%") {
            mended += quoted[0];
        } else if help.contains("`%prec") {
            return None;
        } else if let Some((_, rest)) = help.split_once("write choice ") {
            let mut labels = [&report.primary].into_iter().chain(&report.secondary);
            let choice = labels.nth(rest[..1].parse::<usize>().unwrap() - 1).unwrap();
            mended.replace_range(choice.span.range(), quoted[0]);
        }
    }
    (mended != source).then_some(mended)
}

fn examples(report: &Diagnostic) -> Vec<String> {
    report.examples.iter().map(|sentence| sentence.join(" ")).collect()
}
