//! Left recursion, common beginnings, and ways through a rule that give one tree.

use crate::{builds, conflict};

#[test]
fn rules_that_begin_alike() {
    builds(r#"s = (assign | call)*; assign = path "=" NUM; call = path "(" ")"; path = NAME ("." NAME)*;"#)
        .gives("a.b = 1 c()", "(s (assign (path a . b) = 1) (call (path c) ( )))");
}

#[test]
fn in_the_middle_of_a_rule() {
    builds(r#"s = "for" (range | each) "do"; range = NAME "=" NUM; each = names "in"; names = NAME+;"#)
        .gives("for i = 1 do", "(s for (range i = 1) do)")
        .gives("for i j in do", "(s for (each (names i j) in) do)");
}

#[test]
fn through_a_rule_with_precedence() {
    builds(
        r#"%left "+"; %left "*";
        s = "(" (named | e) ")"; named = NAME "=" e; e = e "+" e | e "*" e | NAME;"#,
    )
    .gives("(a = b)", "(s ( (named a = (e b)) ))")
    .gives("(a * b + c)", "(s ( (e (e (e a) * (e b)) + (e c)) ))");
}

#[test]
fn a_trailing_comma_after_a_left_recursive_list() {
    builds(r#"s = "[" list ","? "]"; list = list "," NUM | NUM;"#)
        .gives("[1, 2,]", "(s [ (list (list 1) , 2) , ])")
        .gives("[1]", "(s [ (list 1) ])")
        .gives("[1,,]", "error");
}

#[test]
fn what_follows_a_rule_depends_on_where_it_is_used() {
    builds(r#"s = left "=" right | right; left = "*" right | NAME; right = left;"#)
        .gives("*a = b", "(s (left * (right (left a))) = (right (left b)))");
}

#[test]
fn even_where_lalr_would_merge_the_two_uses() {
    builds("s = '(' a ')' | '(' b ']' | '[' a ']' | '[' b ')'; a = NAME; b = NAME;")
        .gives("[ x )", "(s [ (b x) ))");
}

#[test]
fn a_written_end_of_input() {
    let outcome =
        crate::Outcome::new("S -> E $ | E ; S\nE -> E + n | n", ll1_gen::tooling::Rewriting::Allowed);
    outcome.gives("n ; n + n", "(S (E n) ; (S (E (E n) + n) $))").gives("n ;", "error");
}

#[test]
fn ways_that_give_one_tree_are_no_conflict() {
    builds(r#"r = "a"? "a"? "b" | "a"* "b";"#).gives("a b", "(r a b)");
    builds("r = _a | _b; _a = NAME NUM?; _b = NAME+;").gives("x", "(r x)").gives("x 1", "(r x 1)");
    builds(r#"r = "a" _opt?; _opt = NUM?;"#).gives("a", "(r a)").gives("a 1", "(r a 1)");
    builds("r = _a | item; _a = _b | NUM; _b = item; item = NAME;").gives("x", "(r (item x))");
}

#[test]
fn a_trailing_comma_after_a_rule_that_builds_no_node() {
    for list in [r#"NUM ("," NUM)*"#, r#"NUM ("," _list)?"#, r#"_list "," NUM | NUM"#] {
        builds(&format!(r#"r = "(" _list ","? ")"; _list = {list};"#))
            .gives("(1, 2,)", "(r ( 1 , 2 , ))")
            .gives("(1, 2)", "(r ( 1 , 2 ))")
            .gives("(,)", "error");
    }
}

#[test]
fn ways_that_differ_in_kind_or_field_are_a_conflict() {
    conflict("r = NAME => A | NAME => B;");
    conflict("r = a:NAME? b:NAME?;");
    conflict("r = a:_name | b:_word; _name = NAME; _word = NAME | NUM;");
    builds(r#"r = a:NAME "," | b:NAME ";";"#);
}
