//! `%greedy` and guards, and the warnings for declarations that settle nothing.

use crate::{attempt, builds, conflict};

#[test]
fn the_dangling_else_in_its_several_spellings() {
    let spellings = [
        (r#"s = "if" s ("else" s)? | NUM;"#, "(s if (s if (s 1) else (s 2)))"),
        (r#"s = "if" s | "if" s "else" s | NUM;"#, "(s if (s if (s 1) else (s 2)))"),
        (r#"s = "if" s t | NUM; t = "else" s | ;"#, "(s if (s if (s 1) (t else (s 2))) (t))"),
        (r#"s = "if" s t? | NUM; t = "else" s;"#, "(s if (s if (s 1) (t else (s 2))))"),
        (r#"s = a | b | NUM; a = "if" s; b = "if" s "else" s;"#, "(s (a if (s (b if (s 1) else (s 2)))))"),
        (r#"s = "if" b ("else" b)? | NUM; b = s;"#, "(s if (b (s if (b (s 1)) else (b (s 2)))))"),
    ];
    for (rules, tree) in spellings {
        conflict(rules);
        builds(&format!(r#"%greedy "else"; {rules}"#)).gives("if if 1 else 2", tree);
    }
}

#[test]
fn a_greedy_loop_takes_all_it_can() {
    builds("%greedy NAME; s = words+; words = NAME+;").gives("a b", "(s (words a b))");
    builds("%greedy NAME; s = a b; a = NAME?; b = NAME?;").gives("x", "(s (a x) (b))");
}

#[test]
fn extending_left_recursion_counts_as_continuing() {
    builds(r#"%greedy "("; s = e*; e = e "(" ")" | "(" e ")" | NAME;"#)
        .gives("f () g", "(s (e (e f) ( )) (e g))")
        .gives("f (g)", "error");
    builds(r#"%greedy "+"; e = e "+" e | NUM;"#).gives("1 + 2 + 3", "(e (e 1) + (e (e 2) + (e 3)))");
}

#[test]
fn so_does_extending_indirect_left_recursion() {
    let rules = r#"block = stat*; stat = var "=" exp | call; exp = prefix | NUM;
        prefix = var | call | "(" exp ")"; var = NAME | prefix "." NAME; call = prefix "(" exp ")";"#;
    assert!(attempt(rules).compiled.is_none());
    builds(&format!(r#"%greedy "("; {rules}"#))
        .gives("f(1)(2)", "(block (stat (call (prefix (call (prefix (var f)) ( (exp 1) ))) ( (exp 2) ))))")
        .gives("a = b (1)", "(block (stat (var a) = (exp (prefix (call (prefix (var b)) ( (exp 1) ))))))");
}

#[test]
fn greedy_does_not_choose_between_two_endings() {
    conflict(r#"%greedy ";"; s = (a | b) ";"; a = NAME; b = NAME;"#);
}

#[test]
fn greedy_must_not_choose_an_empty_rule_for_ever() {
    assert_eq!(attempt("%greedy NUM '!'; s = (mark s NUM)?; mark = '!'?;").codes(), ["endless-loop"]);
}

#[test]
fn a_guard_may_end_a_loop() {
    builds(
        r#"line = label* &(NAME ":" NUM) cmd; label = name ":"; name = NAME; cmd = verb ":" NUM; verb = NAME;"#,
    )
    .gives("a: b: 1", "(line (label (name a) :) (cmd (verb b) : 1))");
}

#[test]
fn a_guard_may_go_round_a_loop() {
    builds(r#"s = list "," "!"; list = NUM (&("," NUM) "," NUM)*;"#).gives("1, 2, !", "(s (list 1 , 2) , !)");
    builds(r#"s = rule*; rule = NAME "=" (&(NAME (NAME | ";")) NAME)* ";"?; // allow(lost-text)"#)
        .gives("a = b c = d;", "(s (rule a = b) (rule c = d ;))");
}

#[test]
fn a_guard_at_the_start_of_a_callee_wins_over_the_callers_other_choices() {
    builds(r#"s = "<" (set | word "=" NAME); set = &(NAME "=" NUM) key "=" NUM; key = NAME; word = NAME;"#)
        .gives("< a = 1", "(s < (set (key a) = 1))")
        .gives("< a = b", "(s < (word a) = b)");
    builds(r#"s = head NAME; head = "<" pair*; pair = &(NAME "=") NAME "=";"#)
        .gives("< a = b", "(s (head < (pair a =)) b)");
    builds("s = head NAME; head = pair*; pair = &(NAME '=') NAME '=';")
        .gives("a = b", "(s (head (pair a =)) b)")
        .gives("b", "(s (head) b)");
}

#[test]
fn a_guard_wins_even_if_its_branch_then_fails() {
    builds(r#"s = &(NAME NUM) a "!" | b "?"; a = NAME NUM; b = NAME NUM?; // allow(lost-text, dead-alternative)"#)
        .gives("x ?", "(s (b x) ?)")
        .gives("x 1 ?", "error");
}

#[test]
fn a_guard_without_a_rival_still_narrows() {
    let outcome = attempt("s = &(NAME NUM) NAME (NUM | NAME);");
    outcome.gives("a 1", "(s a 1)").gives("a b", "error");
    assert_eq!(outcome.codes(), ["unused-declaration", "dead-alternative"]);
}

#[test]
fn a_guarded_operator_keeps_its_precedence() {
    let rules = "s = e '>' NUM; e = e &('>' NAME) '>' e | e '+' e | NAME;";
    builds(&format!("%left '>'; %left '+'; {rules}"))
        .gives("a + b > c > 1", "(s (e (e (e a) + (e b)) > (e c)) > 1)")
        .gives("a > b > c > 1", "(s (e (e (e a) > (e b)) > (e c)) > 1)");
    builds(&format!("%left '+'; %right '>'; {rules}"))
        .gives("a + b > c > 1", "(s (e (e a) + (e (e b) > (e c))) > 1)")
        .gives("a + b > 1", "(s (e (e a) + (e b)) > 1)");
    builds("%nonassoc '<'; e = e &('<' NAME) '<' e | e &('<' NUM) '<' NUM | NAME;")
        .gives("a < b", "(e (e a) < (e b))")
        .gives("a < b < c", "error")
        .gives("a < b < 1", "error");
}

#[test]
fn a_guard_wins_over_the_precedence_of_an_operator_without_one() {
    builds("%left '<'; %left '+'; e = e &('<' NAME '>') '<' NAME '>' | e ('<' | '+') e | NAME;")
        .gives("a + f < t >", "(e (e a) + (e (e f) < t >))")
        .gives("a + f < t", "(e (e (e a) + (e f)) < (e t))");
}

#[test]
fn a_token_may_serve_only_to_name_a_level() {
    builds("%token MINUS; %left '+'; %right MINUS; e = e '+' e | '-' e %prec MINUS | NAME;")
        .gives("- a + b", "(e (e - (e a)) + (e b))");
}

#[test]
fn two_guards_must_not_both_match() {
    builds("s = &(NAME NUM) a | &(NAME NAME) b | NAME; a = NAME NUM; b = NAME NAME;")
        .gives("x y", "(s (b x y))")
        .gives("x", "(s x)");
    conflict("s = &(NAME NUM) a | &(NAME (NAME | NUM)) b; a = NAME NUM; b = NAME (NAME | NUM);");
}

#[test]
fn declarations_that_settle_nothing_are_warnings() {
    let idle = [
        r#"%greedy ";"; s = NAME ";"?;"#,
        r#"%left "+"; e = e "+" NUM | NUM;"#,
        r#"%left "+" "*"; e = e "+" e | NUM;"#,
        r#"%left "+"; e = e "+" e | "(" e ")" %prec "+" | NUM;"#,
        r#"%left "+"; %greedy "+"; e = e "+" e | NUM;"#,
    ];
    for rules in idle {
        assert_eq!(attempt(rules).codes(), ["unused-declaration"], "{rules}");
    }
}
