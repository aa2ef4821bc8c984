//! Small forms of what real languages need.

use std::fs;

use ll1_gen::tooling::Rewriting;
use ll1_tests::consumer::repository;

use super::sound_nodes;
use crate::{Outcome, attempt, builds};

#[test]
fn a_cast_a_group_and_a_lambda_begin_alike() {
    let rules = r#"
        e = "(" type ")" e                       => Cast
          | "(" e ")"                            => Group
          | "(" (NAME ("," NAME)*)? ")" "->" e   => Lambda
          | NAME                                 => Name;
        type = NAME ("<" type ">")?;
    "#;
    assert!(attempt(rules).codes().contains(&"conflict"));
    let grammar = builds(&format!("{rules} %lookahead e;"));
    grammar
        .gives("(a) b", "(Cast ( (type a) ) (Name b))")
        .gives("(a)", "(Group ( (Name a) ))")
        .gives("(a) -> b", "(Lambda ( a ) -> (Name b))");
    let error = grammar.errors("(a) )").as_slice()[0].clone();
    assert_eq!(error.span, 4..5);
    assert_eq!(sorted(error.expected), ["$", "(", "->", "NAME"]);
}

#[test]
fn a_soft_keyword_that_is_named_may_be_a_name_where_it_could_be_a_keyword() {
    let rules = r#"%soft NAME "var"; s = "var" NAME "=" NUM | NAME "=" NUM;"#;
    attempt(rules).gives("var = 1", "error");
    builds(&format!(r#"{rules} %lookahead "var";"#))
        .gives("var = 1", "(s var = 1)")
        .gives("var x = 1", "(s var x = 1)")
        .gives("var var = 1", "(s var var = 1)");
}

#[test]
fn a_contextual_shift_closes_two_lists() {
    builds(r#"%contextual ">>"; s = type NAME ";" | NAME ">>" NAME ";"; type = NAME ("<" type ">")?;"#)
        .gives("a<b<c>> d;", "(s (type a < (type b < (type c) >) >) d ;)")
        .gives("a >> b;", "(s a >> b ;)")
        .gives("a > > b;", "error");
}

#[test]
fn a_named_shift_is_also_read_as_two_closers() {
    let rules = r#"
        %lookahead ">>" type;
        %left "<"; %left ">>";
        s    = type NAME | e;
        type = NAME ("<" type ">")?;
        e    = e ("<" | ">>") e | NAME;
    "#;
    builds(rules)
        .gives("a < b >> c", "(s (e (e a) < (e (e b) >> (e c))))")
        .gives("a<b<c>> d", "(s (e (e (e a) < (e b)) < (e (e c) >> (e d))))")
        .gives("a<b<c> > d", "(s (type a < (type b < (type c) >) >) d)");
    builds(&rules.replace("type NAME |", r#"type NAME "=" |"#))
        .gives("a<b<c>> d =", "(s (type a < (type b < (type c) >) >) d =)");
}

#[test]
fn readings_with_other_tokens_lex_for_themselves_however_long_they_last() {
    let grammar = builds(
        r#"%lookahead ">>"; %contextual "!!";
           s = ">>" names "!!" "(" => Long | ">" ">" names "!" "!" ")" => Short; names = NAME*;"#,
    );
    for count in [0, 63, 64, 1000] {
        let text = |end| format!(">> {} !!{end}", "a ".repeat(count));
        assert!(grammar.errors(&text("(")).is_empty() && grammar.errors(&text(")")).is_empty(), "{count}");
    }
}

#[test]
fn no_sentence_is_lost_among_very_many_ways_to_lex() {
    let grammar = builds(
        r#"%lookahead ">>"; %contextual "!!";
           s = ">>" s "!!" "(" | ">" ">" s "!" "!" ")" | NAME;"#,
    );
    for ends in ["((((((((", "))))))))", "()()))((", ")((((((("] {
        let closers: String = ends.chars().map(|end| format!(" !!{end}")).collect();
        assert!(grammar.errors(&format!("{}a{closers}", ">> ".repeat(8))).is_empty(), "{ends}");
    }
}

#[test]
fn a_token_that_another_hides_is_reached_once_that_is_contextual() {
    let rules = r#"%token NAME = /[a-z]+/; %token NUM = /[0-9]+/; %token HEX = /[0-9a-f]+/;
                   %skip SPACE = / +/; s = NAME "=" HEX;"#;
    Outcome::new(rules, Rewriting::Allowed).gives("x = ff", "error");
    Outcome::new(&format!("{rules} %contextual NAME NUM;"), Rewriting::Allowed)
        .gives("x = ff", "(s x = ff)")
        .gives("x = 12", "(s x = 12)");
}

#[test]
fn a_slash_after_an_operand_begins_no_regex() {
    builds(r#"%token REGEX = /\/[^\/]+\//; %contextual REGEX; e = _a ("/" _a)*; _a = NAME | REGEX;"#)
        .gives("a / b / c", "(e a / b / c)")
        .gives("/b/ / c", "(e /b/ / c)");
}

#[test]
fn a_float_does_not_take_the_first_dot_of_a_range() {
    builds(r#"%token FLOAT = /[0-9]+\.[0-9]*(?!\.)/; s = NUM ".." NUM | FLOAT;"#)
        .gives("3..7", "(s 3 .. 7)")
        .gives("3.", "(s 3.)");
}

#[test]
fn an_empty_alternative_may_have_a_precedence() {
    let rules = r#"
        %nonassoc ARROW; %left "+"; %left "*";
        e    = e "+" e | e "*" e | "fn" e mark | NUM;
        mark = %empty %prec ARROW;
    "#;
    builds(rules).gives("fn 1 + 2", "(e fn (e (e 1) + (e 2)) (mark))");
}

#[test]
fn an_operator_whose_guard_is_in_another_rule_keeps_its_level() {
    let rules =
        r#"%left "not"; %left "*"; e = e "*" e | e op e %prec "not" | NUM; op = &("not" "in") "not" "in";"#;
    attempt(rules).gives("1 * 2 not in 3", "(e (e (e 1) * (e 2)) (op not in) (e 3))");
}

#[test]
fn a_hole_that_is_not_closed_is_one_error() {
    let with_modes = r#"
        %token TEXT = /[^{]+/;
        %token OPEN = "{{" push(code);
        %mode code { %token CLOSE = "}}" pop; %token NAME = /[a-z]+/; %skip SPACE = /\s+/; }
    "#;
    let contextual = r#"
        %token TEXT = /[^{]+/; %token OPEN = "{{"; %token CLOSE = "}}"; %token NAME = /[a-z]+/;
        %skip SPACE = /\s+/;
        %contextual TEXT CLOSE NAME;
    "#;
    let text = "{{ date }} Dear {{ name, Thank you, and Welcome! Your order, {{ order }}, has Left. {{ us }}";
    for tokens in [with_modes, contextual] {
        let source = format!("{tokens} template = (TEXT | hole)*; hole = OPEN NAME CLOSE;");
        Outcome::new(&source, Rewriting::Allowed).with_parser(|parser| {
            let (tree, errors) = parser.parse_recovering(text);
            assert_eq!(errors.len(), 1, "{errors} in {source}");
            assert_eq!(sound_nodes(&tree, "hole"), ["{{ date }}", "{{ order }}", "{{ us }}"]);
        });
    }
}

#[test]
fn a_toml_array_that_is_not_closed_is_one_error() {
    let source = fs::read_to_string(repository().join("grammars/toml.ll1")).unwrap();
    Outcome::new(&source, Rewriting::Allowed).with_parser(|parser| {
        for array in ["[1, 2", "[\n  1,\n  2,", "[[1], [2]", "["] {
            let text = format!("ports = {array}\nname = 'x'\n\n[owner]\n1 = true\nlist = [3]\n");
            let (tree, errors) = parser.parse_recovering(&text);
            assert_eq!(errors.len(), 1, "{errors} in\n{text}");
            assert_eq!(sound_nodes(&tree, "keyval"), ["name = 'x'", "1 = true", "list = [3]"]);
            assert_eq!(sound_nodes(&tree, "std_table"), ["[owner]"]);
        }
    });
}

#[test]
fn a_line_that_is_indented_wrongly_is_one_error() {
    let rules = r#"
        %layout NEWLINE INDENT DEDENT; %skip BREAK = /\n/;
        file = item*;
        item = NAME NEWLINE | block;
        block = NAME ":" NEWLINE INDENT item+ DEDENT;
    "#;
    let lines =
        ["a:", "    b:", "        c", "        d", "    e:", "        f", "    g", "    h", "i:", "    j"];
    builds(rules).with_parser(|parser| {
        for slipped in 0..lines.len() - 2 {
            for width in 0..=12 {
                let mut text = lines.map(String::from);
                text[slipped] = " ".repeat(width) + lines[slipped].trim_start();
                let text = text.join("\n");
                let (tree, errors) = parser.parse_recovering(&text);
                assert!(errors.len() <= 1 && tree.has_errors() != errors.is_empty(), "{errors} in\n{text}");
                assert_eq!(sound_nodes(&tree, "block").last(), Some(&"i:\n    j"), "in\n{text}");
            }
        }
    });
}

#[test]
fn a_stray_opener_leaves_the_later_lines_as_they_were() {
    let source = fs::read_to_string(repository().join("tests/grammars/every_doubt.ll1")).unwrap();
    let block = "if a\n  b = \"c\n d\"\n  if (e\n)\n    f / /g/\n".repeat(300);
    let later = format!("{block}h = <<{}>>\n{block}", "i\n".repeat(40_000));
    Outcome::new(&source, Rewriting::Allowed).with_parser(|parser| {
        let valid = format!("x = y\n{later}");
        let valid = parser.parse(&valid).unwrap();
        for slip in ["x ( = y", "x = y (", "x = ( y", "x = y )"] {
            let text = format!("{slip}\n{later}");
            let (tree, errors) = parser.parse_recovering(&text);
            assert_eq!(errors.len(), 1, "{errors} after {slip}");
            assert!(sound_nodes(&tree, "line").ends_with(&sound_nodes(&valid, "line")[1..]), "after {slip}");
        }
    });
}

fn sorted(mut names: Vec<String>) -> Vec<String> {
    names.sort();
    names
}
