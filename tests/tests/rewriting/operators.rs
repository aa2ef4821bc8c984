//! Precedence lines.

use fastrand::Rng;
use ll1_gen::tooling::Rewriting;
use ll1_tests::operators::{Operators, Spelling};

use crate::{Outcome, builds, conflict, seeds};

#[test]
fn random_tables_agree_with_a_shift_reduce_parser() {
    let (mut accepted, mut rejected) = (0, 0);
    for seed in seeds(100) {
        let (table, rng) = (Operators::random(seed), &mut Rng::with_seed(seed));
        let outcome = Outcome::new(&table.grammar(Spelling::ALL[seed as usize % 4]), Rewriting::Allowed);
        for _ in 0..30 {
            let text = table.random_text(rng);
            let expected = table.parse(&text);
            assert_eq!(outcome.tree(&text), expected, "for `{text}` in\n{}", outcome.source);
            *(if expected.is_some() { &mut accepted } else { &mut rejected }) += 1;
        }
    }
    assert!(accepted > 1000 && rejected > 200, "{accepted} accepted, {rejected} rejected");
}

#[test]
fn operators_may_have_rules_of_their_own() {
    builds(
        r#"%left "+"; %left "*"; %right "-"; %left "!";
        e = sum | product | negation | factorial | NUM;
        sum = e "+" e;  product = e "*" e;  negation = "-" e;  factorial = e "!";"#,
    )
    .gives("1 * 2 + 3", "(e (sum (e (product (e 1) * (e 2))) + (e 3)))")
    .gives("- 1 ! * 2", "(e (product (e (negation - (e (factorial (e 1) !)))) * (e 2)))");
}

#[test]
fn one_token_may_be_infix_and_postfix() {
    builds(r#"%left "+"; %left "*"; e = e "+" e | e "*" e | e "*" | NUM;"#)
        .gives("1 + 2 * * 3", "(e (e 1) + (e (e (e 2) *) * (e 3)))");
}

#[test]
fn juxtaposition_takes_a_prec() {
    builds(r#"%left "+"; %left NAME "("; e = e "+" e | e e %prec NAME | "(" e ")" | NAME;"#)
        .gives("f x y + z", "(e (e (e (e f) (e x)) (e y)) + (e z))");
}

#[test]
fn an_operator_of_two_tokens_has_the_level_of_the_last() {
    builds(r#"%left "or"; %left "not" "in"; e = e "or" e | e "not"? "in" e | NUM;"#)
        .gives("1 or 2 not in 3 or 4", "(e (e (e 1) or (e (e 2) not in (e 3))) or (e 4))");
}

#[test]
fn precedence_does_not_reach_into_brackets_or_other_rules() {
    builds(r#"%nonassoc "<"; s = e "<" "!" | "?" e; e = e "<" e | "(" e ")" | NUM;"#)
        .gives("(1 < 2) < !", "(s (e ( (e (e 1) < (e 2)) )) < !)")
        .gives("? 1 < (2 < 3)", "(s ? (e (e 1) < (e ( (e (e 2) < (e 3)) ))))")
        .gives("? 1 < 2 < 3", "error");
}

#[test]
fn the_dangling_else_may_be_settled_as_in_yacc() {
    builds(r#"%nonassoc "then"; %nonassoc "else"; s = "then" s | "then" s "else" s | NUM;"#)
        .gives("then then 1 else 2", "(s then (s then (s 1) else (s 2)))");
    builds("%nonassoc SHORT; %nonassoc 'else'; s = 'if' s tail | NUM; tail = 'else' s | %prec SHORT;")
        .gives("if if 1 else 2", "(s if (s if (s 1) (tail else (s 2))) (tail))");
}

#[test]
fn an_operator_without_a_level_is_a_conflict() {
    conflict(r#"%left "+"; e = e "+" e | e "*" e | NUM;"#);
}
