//! Whether the fixes of diagnostics work.

use ll1_gen::tooling::Rewriting;
use ll1_rt::{Parser, Untyped};
use ll1_tests::operators::{Operators, Spelling};
use ll1_tests::random_bnf::{Bnf, Symbol};

use crate::ebnf::Ebnf;
use crate::{Outcome, attempt, conflict, oracle, seeds};

#[test]
fn operators_get_their_usual_levels() {
    mended("e = e '*' e | e '=' e | e '+' e | '!' e | e '[' ']' | NUM;", r#"%left "+"; %left "*";"#)
        .gives("1 + 2 * 3", "(e (e 1) + (e (e 2) * (e 3)))")
        .gives("1 = 2 = 3", "(e (e 1) = (e (e 2) = (e 3)))")
        .gives("! 1 [] + 2", "(e (e ! (e (e 1) [ ])) + (e 2))");
    mended("%left '*'; e = e '*' e | e '+' e | e '-' e | e '^' e | NUM;", "above")
        .gives("1 - 2 + 3 * 4 ^ 5", "(e (e (e 1) - (e 2)) + (e (e 3) * (e (e 4) ^ (e 5))))");
}

#[test]
fn a_new_level_goes_above_that_of_a_sign() {
    mended("%right SIGN; e = '-' e %prec SIGN | e '+' e | NUM;", "above")
        .gives("- 1 + 2", "(e (e - (e 1)) + (e 2))");
}

#[test]
fn a_fix_that_kills_an_alternative_is_not_offered() {
    // With `%greedy 'y'` the language is the same, but `b` is always empty.
    let report = conflict("s = a b 'z'; a = 'x' 'y'*; b = 'y' | ;");
    assert!(report.fixes[0].message.contains("%lookahead"), "{report:#?}");
}

#[test]
fn each_rule_of_operators_gets_the_level_of_its_own() {
    mended("%left '+'; %left '*'; e = e mul e | e add e | NUM; mul = '*'; add = '+';", r#"%prec "+""#)
        .gives("1 + 2 * 3", "(e (e 1) (add +) (e (e 2) (mul *) (e 3)))");
    mended("%left '+'; %left '*'; e = e op e | NUM; op = '*' | '+';", "_op")
        .gives("1 + 2 * 3", "(e (e 1) + (e (e 2) * (e 3)))");
}

#[test]
fn what_begins_an_operation_joins_the_line_of_its_prec() {
    mended("%left CALL; e = e e %prec CALL | NAME;", "%left CALL")
        .gives("f x y", "(e (e (e f) (e x)) (e y))");
}

#[test]
fn a_precedence_that_loses_a_sentence_gives_way_to_greedy() {
    mended("%left '+'; e = sum | 'let' NAME; sum = sum '+' sum | u; u = NAME | 'fn' e;", "%greedy")
        .gives("a + b", "(e (sum (sum (u a)) + (sum (u b))))");
}

#[test]
fn a_guard_can_decide_an_ambiguity() {
    mended("%left 'and'; %left 'between'; e = e 'and' e | e 'between' e 'and' e | NUM;", r#"&("and")"#)
        .gives("1 between 2 and 3 and 4", "(e (e (e 1) between (e 2) and (e 3)) and (e 4))");
}

#[test]
fn lookahead_is_the_fix_where_all_else_loses_a_sentence() {
    let imports = "s = 'use' name ';' | 'use' 'static' name '.' NAME ';'; name = NAME ('.' NAME)*;";
    mended(imports, "%lookahead").gives("use static a.b.c;", "(s use static (name a . b) . c ;)");
    let brackets = "s = _p '=' | _v ';'; _p = 'x' | '(' _p ')'; _v = 'x' | '(' _v ')';";
    mended(brackets, "%lookahead").gives("((x));", "(s ( ( x ) ) ;)");
    assert!(!attempt(imports).report().contains("%greedy") && !attempt(brackets).report().contains("_rule"));
}

#[test]
fn a_fix_shows_the_tree_that_it_picks() {
    let help = conflict("s = 'i' s ('e' s)? | 'x';").help.concat();
    assert!(
        help.contains(r#"%greedy "e""#) && help.ends_with(r#"(s "i" (s "i" (s "x") "e" (s "x")))"#),
        "{help}"
    );
}

#[test]
fn greedy_is_not_offered_where_it_would_loop() {
    let rules = "a = a a 'x' | ;";
    assert_eq!(conflict(rules).fixes, []);
    let report = Outcome::new(&format!("%greedy 'x'; {rules}"), Rewriting::Allowed).report();
    assert!(report.contains("endless-loop") && report.contains("this makes the rule go on"), "{report}");
}

#[test]
fn guards_work_wherever_they_stand() {
    let cases = [
        ("line = label* cmd; label = name ':'; name = NAME; cmd = verb ':' NUM; verb = NAME;", "a : b : 1"),
        ("s = '(' list ','? ')'; list = NUM (',' NUM)*;", "(1, 2,)"),
        ("s = rule+ '.'; rule = NAME '=' items:item*; item = NAME | NUM;", "a = b 1 c = d ."),
        ("s = mark NAME NAME | NAME NUM; mark = '!'?;", "a b"),
        ("s = head NAME '!'; head = '<' words:NAME+;", "< a b !"),
    ];
    for (rules, text) in cases {
        assert!(mended(rules, "&(").tree(text).is_some(), "{rules}");
    }
}

#[test]
fn no_guard_goes_where_a_template_supplies_the_token() {
    let outcome = mended("list<X> = X (',' X)*; s = '(' nums ','? ')'; nums = list<NUM>;", "");
    assert!(outcome.tree("(1, 2,)").is_some());
}

#[test]
fn a_declaration_keeps_the_layout_of_the_file() {
    let source = "\u{FEFF}// Title\r\n\r\n/// Doc\r\ns = 'i' s ('e' s)? | 'x';\r\n";
    let fixed = Outcome::new(source, Rewriting::Allowed).diagnostics[0].fixes[0].apply(source);
    assert_eq!(fixed, source.replace("/// Doc", "%greedy \"e\";\r\n\r\n/// Doc"));
}

#[test]
fn slips_and_misspelt_names_are_mended_wherever_they_stand() {
    let cases = [
        ("s = itme itme; item = 'x';", "s = item item; item = 'x';"),
        (
            "two<X> = X itme; s = two<'y'> two<'z'>; item = 'x';",
            "two<X> = X item; s = two<'y'> two<'z'>; item = 'x';",
        ),
        ("list<X> = X+; s = lits<'x'>;", "list<X> = X+; s = list<'x'>;"),
        ("%strat s; s = 'x';", "%start s; s = 'x';"),
        (
            "%fragment DIGIT = /1/; %token N = /(?&DIGTI)/; s = N;",
            "%fragment DIGIT = /1/; %token N = /(?&DIGIT)/; s = N;",
        ),
        ("\u{FEFF}S -> aSb | c aSb | ε", "\u{FEFF}S -> a S b | c a S b | ε"),
        ("S -> a S | ɛ", "S -> a S | ε"),
        ("S -> “a” S | b", "S -> \"a\" S | b"),
    ];
    for (wrong, right) in cases {
        let outcome = Outcome::new(wrong, Rewriting::Allowed);
        let fix = outcome.diagnostics.first().and_then(|found| found.fixes.first());
        assert_eq!(fix.map(|fix| fix.apply(wrong)).as_deref(), Some(right), "{}", outcome.report());
    }
}

#[test]
fn random_operators_are_mended_by_precedence() {
    for seed in seeds(24) {
        let written = Operators::random(seed).grammar(Spelling::ALL[seed as usize % 4]);
        let rules = written.lines().last().unwrap();
        if !rules.contains("%prec") && Outcome::new(rules, Rewriting::Allowed).compiled.is_none() {
            mended(rules, "say how the operators group");
        }
    }
}

#[test]
fn first_fixes_end_in_a_parser_that_loses_nothing() {
    let plain = seeds(250).map(Bnf::random_reduced).filter(|bnf| !has_hidden_left_recursion(bnf));
    let spelled = |(index, bnf): (usize, Bnf)| {
        let grammar = Ebnf::from(&bnf);
        (if index % 2 == 0 { bnf.to_string() } else { grammar.to_string() }, grammar)
    };
    let extended = seeds(40).map(Ebnf::random).map(|grammar| (grammar.to_string(), grammar));
    let (mut mended, mut failures) = (0, Vec::new());
    for (source, grammar) in plain.enumerate().map(spelled).chain(extended) {
        let (mut outcome, mut examples) = (Outcome::new(&source, Rewriting::Allowed), Vec::new());
        let report = outcome.report();
        if !outcome.codes().contains(&"conflict")
            || report.contains("field")
            || report.contains("itself after")
        {
            continue;
        }
        for _ in 0..20 {
            examples
                .extend(outcome.diagnostics.iter().flat_map(|found| &found.examples).map(|it| it.concat()));
            let errors = outcome.diagnostics.iter().filter(|found| found.is_error());
            let Some(fixed) =
                errors.flat_map(|found| &found.fixes).next().map(|it| it.apply(&outcome.source))
            else {
                break;
            };
            outcome = Outcome::new(&fixed, Rewriting::Allowed);
        }
        let Some(compiled) = &outcome.compiled else {
            failures.push(outcome.report());
            continue;
        };
        let sentences = oracle::phrases(&grammar, &|phrase| phrase.len() <= 5);
        compiled.with_tables(|tables| {
            let takes = |entry, text: &str| Parser::<Untyped>::new(tables, entry).parse(text).is_ok();
            for example in &examples {
                assert!(
                    (0..grammar.entries).any(|entry| takes(entry, example)),
                    "`{example}` in\n{}",
                    outcome.source
                );
            }
            for (entry, sentences) in sentences.iter().enumerate().take(grammar.entries) {
                assert_eq!(sentences.keys().find(|text| !takes(entry, text)), None, "in\n{}", outcome.source);
            }
        });
        mended += 1;
    }
    println!("{mended} grammars are mended, and {} are not\n{}", failures.len(), failures.concat());
    assert!(mended >= 50 && 50 * failures.len() <= mended + failures.len());
}

/// The grammar after the first fix of its one conflict, whose message has this text. It builds without a warning.
#[track_caller]
fn mended(rules: &str, message: &str) -> Outcome {
    let (source, report) = (attempt(rules).source, conflict(rules));
    assert!(report.fixes.first().is_some_and(|fix| fix.message.contains(message)), "{report:#?}");
    let outcome = Outcome::new(&report.fixes[0].apply(&source), Rewriting::Allowed);
    assert!(outcome.diagnostics.is_empty(), "{}", outcome.report());
    outcome
}

/// Whether a rule can begin with itself after one that can be empty.
fn has_hidden_left_recursion(bnf: &Bnf) -> bool {
    let mut nullable = vec![false; bnf.nonterminals];
    // From a rule to one that it can begin with, and whether something is before that.
    let mut corners = std::collections::BTreeSet::new();
    for _ in 0..=2 * bnf.nonterminals {
        for production in &bnf.productions {
            let is_empty = |symbol: &&Symbol| matches!(symbol, Symbol::Nonterminal(rule) if nullable[*rule]);
            let empty = production.rhs.iter().take_while(is_empty).count();
            for (index, symbol) in production.rhs.iter().enumerate().take(empty + 1) {
                let Symbol::Nonterminal(first) = *symbol else { continue };
                corners.insert((production.lhs, first, index > 0));
                for (_, to, is_hidden) in corners.clone().into_iter().filter(|corner| corner.0 == first) {
                    corners.insert((production.lhs, to, is_hidden || index > 0));
                }
            }
            nullable[production.lhs] |= empty == production.rhs.len();
        }
    }
    corners.iter().any(|&(from, to, is_hidden)| from == to && is_hidden)
}
