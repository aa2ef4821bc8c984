//! Templates, `~` and `%ignore_case`.

use crate::{assert_advises, assert_reads_as, assert_reports, diagnostics, lexed, read};

const LIST: &str = "list<X, S> = X (S X)*;";

#[test]
fn a_use_is_the_body_with_its_arguments_each_in_parentheses() {
    assert_reads_as(&format!("{LIST} s = list<f:t, ','> t; t = 'x';"), r#"s = (f:t ("," f:t)*) t; t = "x";"#);
    assert_reads_as("s = two<'a' | 'b' 'c'>?; two<X> = X X;", r#"s = (("a" | "b" "c") ("a" | "b" "c"))?;"#);
    assert_reads_as("or<X> = X | 'z'; s = 'a' or<or<>>;", r#"s = "a" ((ε | "z") | "z");"#);
    assert_reads_as(
        "at<X> = &(X '=') ~X; s = at<'a' | 'b'> 'c';",
        r#"s = (&("a"|"b" "=") ("=" | "c")) "c";"#,
    );
}

#[test]
fn a_parameter_hides_a_rule_only_in_its_own_template() {
    assert_reads_as("a<t> = b<t>; b<Y> = Y t; s = a<'x'>; t = 'y';", r#"s = "x" t; t = "y";"#);
}

#[test]
fn misused_templates_are_reported_where_they_are_written() {
    for (source, code, culprit) in [
        ("s = lst<'a', 'b'> list<'a', 'b'>;", "undefined-symbol", "lst"),
        ("s = list<'a'>;", "misused-symbol", "list<'a'>"),
        ("s = list;", "misused-symbol", "list"),
        ("%start list; s = list<'a', 'b'>;", "misused-symbol", "list"),
        ("s = list<'a', 'b';", "syntax", "<"),
        ("s = list<'a' => A, 'b'>;", "syntax", "=>"),
        ("s = 'a';", "unreachable-rule", "list"),
        ("list = 'a';", "duplicate", "list"),
        ("list<Y> = Y; s = 'a';", "duplicate", "list"),
        ("t<X, X> = X; s = 'a';", "duplicate", "X"),
        ("t<X> = 'a'; s = t<'b'> list<'a', 'b'>;", "unused-declaration", "X"),
        ("t<X> = X nothing; s = 'a';", "undefined-symbol", "nothing"),
        ("t<X> = X => A; s = t<'a'>;", "syntax", "=>"),
        ("t<X> = &(X s); s = t<'a'> t<'b'>;", "misused-symbol", "s"),
        ("a<X> = b<X X>; b<X> = X | a<X>; s = a<'a'>;", "cycle", "a"),
    ] {
        assert_reports(&format!("{LIST} {source}"), &[(code, culprit)]);
    }
    assert_advises(LIST, "syntax", "a rule looks like");
}

#[test]
fn expansion_is_bounded() {
    let tower = |levels: usize, body: &str| {
        let level = |n: usize| format!("t{}<X> = {};", n + 1, body.replace('t', &format!("t{n}")));
        format!("t0<X> = X X; {} s = t{levels}<'a'>;", (0..levels).map(level).collect::<String>())
    };
    read(&tower(3, "t<t<X>>"));
    let wide = format!("t<X> = X; s = {}'a'{};", "t<".repeat(10_000), ">".repeat(10_000));
    for source in [tower(40, "t<X> t<X>"), tower(10, "t<t<X>>"), tower(5_000, "t<X>"), wide] {
        let codes: Vec<_> = diagnostics(&source).iter().map(|found| found.code.name()).collect();
        assert_eq!(codes, ["too-large"]);
    }
}

#[test]
fn a_tilde_is_a_choice_of_the_other_tokens() {
    let source = "%token N = /n/; %skip S = / /; %left 'p'; s = ~('(' | ')')* t ~N; t = '(' 'x'; u = 'y';";
    assert_reads_as(source, r#"s = (N | "x")* t ("(" | ")" | "x"); t = "(" "x"; u = "y";"#);
    // A literal is a token even if a rule has it only to leave it out.
    assert_eq!(lexed(&read("%token ANY = /./; s = ~';';")), [r#"main: ANY ";""#]);
    assert_reports("s = ~'a';", &[("misused-symbol", "~'a'")]);
    assert_reports("s = ~t; t = 'a';", &[("misused-symbol", "t")]);
    assert_reports("s = ~('a' 'b');", &[("syntax", "('a' 'b')")]);
}

#[test]
fn ignore_case_is_an_i_on_every_literal() {
    assert_reads_as("%ignore_case; %token IF = 'if'; s = 'IF' 'on' 'On'i '+';", r#"s = IF "on"i "on"i "+";"#);
    assert_reads_as("%ignore_case; %left or;\nE -> E OR E | x", r#"E = E "OR"i E | "x"i;"#);
    assert_reports("%ignore_case; %skip C = 'rem' until 'end'; s = 'a';", &[("possible-slip", "'end'")]);
}
