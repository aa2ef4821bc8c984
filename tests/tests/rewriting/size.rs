//! Big honest grammars build, and those whose rewriting explodes are refused.

use std::ops::Range;

use ll1_gen::tooling::Rewriting;
use ll1_rt::{Parser, RawKind, Untyped};

use crate::{Outcome, attempt, builds};

const CHAIN: usize = 5000;

#[test]
fn a_chain_of_unit_rules() {
    assert!(builds(&chain("r# = r>;")).tree("1").is_some());
}

#[test]
fn a_chain_of_brackets() {
    assert!(builds(&chain(r#"r# = "(" r> ")" | NAME;"#)).tree("((a))").is_some());
}

#[test]
fn a_chain_of_common_prefixes() {
    assert!(builds(&chain(r#"r# = "<" r> "!" | "<" r> "?" | NAME;"#)).tree("< < a ! ?").is_some());
}

#[test]
fn a_chain_of_left_recursive_levels() {
    assert!(builds(&chain(r#"r# = r# "+#" r> | r>;"#)).tree("1 +7 2 +4000 3").is_some());
}

#[test]
fn a_chain_with_a_conflict_at_its_far_end() {
    let outcome =
        attempt(&format!(r#"s = r0 NUM?; {}"#, chain(r#"r# = "(" r>;"#).replace("= NUM", "= NUM?")));
    assert_eq!(outcome.codes(), ["conflict"]);
    assert_eq!(outcome.diagnostics[0].examples[0].len(), CHAIN + 1);
}

#[test]
fn a_chain_that_is_left_recursive_as_a_whole() {
    let rules = chain("r# = r>;").replace("= NUM", r#"= r0 "!" | NUM"#);
    assert!(builds(&rules).tree("1 ! !").is_some());
}

#[test]
fn a_chain_that_begins_like_a_rival() {
    assert!(builds(&format!(r#"s = r0 "!" | NUM "?"; {}"#, chain("r# = r>;"))).tree("1 !").is_some());
}

#[test]
fn hundreds_of_rules_that_begin_alike() {
    let rules = format!("s = {}; {}", each(0..500, "r#", " | "), each(0..500, r#"r# = NAME "+#";"#, "\n"));
    builds(&rules).gives("a +77", "(s (r77 a +77))");
}

#[test]
fn a_grammar_of_the_size_of_sql_or_c() {
    let rules = [
        each(0..20, r#"%left "+#" "-#" "*#";"#, "\n"),
        format!(
            r#"%right "!"; %left "(" "."; %greedy "else"; file = stmt*; stmt = {};"#,
            each(0..200, "s#", " | ")
        ),
        each(0..100, r#"s# = "create" "or"? "@#" path ("(" e ("," e)* ")")? ("as" e)? ";";"#, "\n"),
        each(100..198, r#"s# = "@#" (path "=" e | e) ("where" e)? ";";"#, "\n"),
        r#"s198 = "if" e "then" stmt ("else" stmt)?; s199 = e ";"; path = NAME;"#.to_owned(),
        format!(
            r#"e = {} | "!" e | e "(" e ")" | e "." NAME"#,
            each(0..20, r#"e ("+#" | "-#" | "*#") e"#, " | ")
        ),
        format!(r#"| "(" e ")" | path | NUM | {};"#, each(0..40, r#""%#" "(" e ("," e)* ")""#, " | ")),
    ];
    let text = "create or @7 t (1 +3 a.b, 2); @150 a = f(1) *9 !2 where %5(x); if a then b; else c;";
    assert!(builds(&rules.join("\n")).tree(text).is_some());
}

#[test]
fn a_grammar_like_pythons_with_every_token_greedy() {
    let tokens = each(0..90, "T#", " ");
    let rules = [
        format!(
            "%token {tokens}; %greedy {tokens}; file = (stmt T0)*; stmt = {} | list;",
            each(40..89, "s#", " | ")
        ),
        each(1..40, "r# = r> (T# r>)*;", "\n"),
        each(40..89, "s# = T# list (T0 T# list)? (T1 r1)*;", "\n"),
        "list = r1 (T89 r1)* T89?; r40 = T39 list | T0 T0;".to_owned(),
    ];
    let outcome = Outcome::new(&rules.join("\n"), Rewriting::Allowed);
    let Some(compiled) = &outcome.compiled else { panic!("{}", outcome.report()) };
    compiled.with_tables(|tables| {
        let kind = |name| RawKind(tables.tokens.iter().position(|token| token.name == name).unwrap() as u16);
        let tokens = ["T39", "T0", "T0", "T7", "T0", "T0", "T89", "T39", "T0", "T0", "T0"];
        let tokens = tokens.map(|name| (kind(name), 0..0));
        Parser::<Untyped>::new(tables, 0).parse_tokens("", tokens).unwrap();
    });
}

#[test]
fn an_exponential_automaton_is_given_up() {
    assert_given_up(&format!("s = (NAME | NUM)* NAME {};", "(NAME | NUM) ".repeat(30)));
}

#[test]
fn nested_common_beginnings_are_given_up() {
    // Each round of the input picks a subset of the rules, and there are 2²⁴ of those.
    let others = |own| each(0..24, r#""+#""#, "|").replace(&format!(r#""+{own}""#), "NUM");
    let rules = (0..24).map(|own| format!(r#"r{own} = ({}) r{own} | "-{own}";"#, others(own)));
    assert_given_up(&format!("s = {}; {}", each(0..24, "r#", " | "), rules.collect::<String>()));
}

#[test]
fn the_table_grows_with_the_operators_and_not_with_their_square() {
    let rules = |levels: usize| {
        let lines = each(0..levels, r#"%left "+#" "-#";"#, "\n");
        format!("{lines} e = {} | NUM;", each(0..levels, r#"e "+#" e | e "-#" e"#, " | "))
    };
    let (small, large) = (builds(&rules(10)), builds(&rules(100)));
    large.gives("1 +98 2 -99 3 -98 4 +0 5", "(e (e (e (e 1) +98 (e (e 2) -99 (e 3))) -98 (e 4)) +0 (e 5))");
    let [small, large] = [small, large].map(|it| it.compiled.unwrap().row_count());
    assert!(large < 10 * small, "{small} and {large} rows");
}

#[test]
fn more_empty_rules_in_a_row_than_one_cell_can_call() {
    let rules = format!(r#"s = {} ":"; {}"#, each(0..8, "_t#", " "), each(0..8, r#"_t# = "+#" | ;"#, "\n"));
    builds(&rules).gives(":", "(s :)").gives("+6 :", "(s +6 :)");
}

#[test]
fn thousands_of_rules_that_begin_alike_are_given_up() {
    let chains = chain("r# = r>; q# = q>;");
    assert_given_up(&format!("s = r0 '!' | q0 '?'; {chains} q{CHAIN} = NUM;"));
}

#[test]
fn a_thousand_operators_without_precedence_are_one_conflict() {
    assert_eq!(attempt(&format!("e = {} | NUM;", each(0..1000, r#"e "+#" e"#, " | "))).codes(), ["conflict"]);
}

#[test]
fn inlining_that_would_explode_leaves_the_conflict() {
    let doubling = each(0..40, "_r# = _r> _r> | '!' _r>;", "\n");
    assert!(attempt(&format!("s = _r0; {doubling} _r40 = NUM+;")).codes().contains(&"conflict"));
}

#[track_caller]
fn assert_given_up(rules: &str) {
    let outcome = attempt(rules);
    assert_eq!(outcome.codes(), ["conflict"]);
    assert!(outcome.report().contains("given up"), "{}", outcome.report());
    assert!(outcome.diagnostics[0].examples.len() >= 2);
}

fn chain(rule: &str) -> String {
    format!("{}\nr{CHAIN} = NUM;", each(0..CHAIN, rule, "\n"))
}

/// In the pattern, `#` stands for each number and `>` for the one after it.
fn each(numbers: Range<usize>, pattern: &str, separator: &str) -> String {
    let filled =
        |number: usize| pattern.replace('#', &number.to_string()).replace('>', &(number + 1).to_string());
    numbers.map(filled).collect::<Vec<_>>().join(separator)
}
