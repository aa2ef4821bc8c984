//! Time stays linear. There is no clock: at these sizes a quadratic parse would not end.

use ll1_gen::tooling::Rewriting;
use ll1_tests::small_stack::on_a_small_stack;

use crate::{Outcome, attempt, builds, seeds};

const COUNT: usize = 100_000;

const EXPRESSIONS: &str = r#"
    %lookahead e ">>";
    %left "<"; %left ">>"; %right "->"; %right CAST;
    e = "(" type ")" e %prec CAST           => Cast
      | "(" e ")"                           => Group
      | "(" NAME ("," NAME)* ")" "->" e     => Lambda
      | e ("<" | ">>") e                    => Binary
      | type "::" NAME                      => Reference
      | NAME                                => Name;
    type = NAME ("<" type ">")?;
"#;

#[test]
fn brackets_whose_meaning_comes_after_the_last() {
    let grammar = builds(
        r#"%lookahead place;
           s = place "=" | value ";";  place = "x" | "(" place ")";  value = "x" | "(" value ")";"#,
    );
    assert_eq!(count(&grammar, &(nested("(", "x", ")") + ";"), "value"), COUNT + 1);
    let errors = grammar.errors(&nested("(", "x", ")"));
    assert_eq!((errors.len(), errors.as_slice()[0].span.start), (1, 2 * COUNT + 1));
}

#[test]
fn nested_groups() {
    assert_eq!(count(&attempt(EXPRESSIONS), &nested("(", "a", ")"), "Group"), COUNT);
}

#[test]
fn nested_casts() {
    assert_eq!(count(&attempt(EXPRESSIONS), &nested("(a)", "b", ""), "Cast"), COUNT);
}

#[test]
fn nested_lambdas() {
    assert_eq!(count(&attempt(EXPRESSIONS), &nested("(a)->", "b", ""), "Lambda"), COUNT);
}

#[test]
fn nested_type_arguments() {
    assert_eq!(count(&attempt(EXPRESSIONS), &(nested("a<", "b", ">") + "::c"), "type"), COUNT + 1);
}

#[test]
fn every_line_could_also_go_on_with_the_last() {
    let rules = r#"%token BREAK = "!"; %skip JOINED = /!/; %lookahead BREAK;
        s = (e BREAK)*; e = e "(" e ")" => Call | "(" e ")" => Group | NAME | "<" ">" | "<>";"#;
    for contextual in ["", r#"%contextual "<>";"#] {
        assert_eq!(count(&builds(&format!("{rules} {contextual}")), &"(a)!".repeat(COUNT), "Group"), COUNT);
    }
}

#[test]
fn two_loops_could_part_anywhere() {
    let grammar = builds("%lookahead; s = names rest; names = name*; rest = NAME*; name = NAME;");
    assert_eq!(count(&grammar, &"a ".repeat(COUNT), "s"), 1);
}

/// Each grammar spends the whole budget, so only the first runs unless `LL1_SCALE` asks for more.
#[test]
fn a_very_ambiguous_grammar_ends_in_a_tree_or_says_so() {
    let grammars = [r#"s = s s | s s s | "a";"#, r#"s = "a" s s | ;"#, r#"s = "a" s "a" | "a" "a" | "a";"#];
    for rules in grammars.iter().take(seeds(1).count()) {
        let errors = builds(&format!("%lookahead; {rules}")).errors(&"a ".repeat(COUNT / 10));
        assert!(
            errors.len() <= 1 && errors.iter().all(|error| error.kind.code() == "too-ambiguous"),
            "{errors}"
        );
    }
}

#[test]
fn the_first_guess_is_wrong_at_every_token() {
    let grammar = builds(r#"%token RUN = /-+/; %contextual RUN; s = dash* | "!" RUN; dash = "-";"#);
    assert_eq!(count(&grammar, &"-".repeat(2 * COUNT), "dash"), 2 * COUNT);
}

#[test]
fn every_wrong_guess_opens_a_token_that_never_ends() {
    for pattern in [r#"/<[^>]*>/"#, r#""<" until ">""#, r#""<" until ">" nested"#] {
        let source = format!(
            r#"%token TAG = {pattern}; %token LESS = /</; %contextual TAG; s = less* | "!" TAG; less = LESS;"#
        );
        let grammar = Outcome::new(&source, Rewriting::Allowed);
        assert_eq!(count(&grammar, &"<".repeat(2 * COUNT), "less"), 2 * COUNT);
    }
}

#[test]
fn every_wrong_guess_leads_into_a_comment_that_never_ends() {
    let rules = r#"
        %skip COMMENT = "/*" until "*/"; %token REGEX = /\/[^\/]+\//; %contextual "=/a";
        s = item*; item = "=" REGEX "*" | "!" "=/a";
    "#;
    let grammar = builds(rules);
    assert_eq!(count(&grammar, &"=/a/* ".repeat(COUNT), "item"), COUNT);
}

fn nested(open: &str, middle: &str, close: &str) -> String {
    open.repeat(COUNT) + middle + &close.repeat(COUNT)
}

/// How many nodes of this kind the tree has.
fn count(grammar: &Outcome, text: &str, kind: &str) -> usize {
    let mut count = 0;
    on_a_small_stack(|| {
        grammar.with_parser(|parser| {
            let tree = parser.max_errors(1).parse(text).unwrap_or_else(|errors| panic!("{errors}"));
            count = tree.root().descendants().filter(|node| node.name() == kind).count();
        });
    });
    count
}
