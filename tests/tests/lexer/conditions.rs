//! A leading `^`, and a final test of the next character.

use crate::{BASICS, Lexer, refusals};

#[test]
fn a_match_that_fails_its_test_is_none() {
    let lexer =
        Lexer::new(r#"%token N = /[0-9]+/; %token FLOAT = /[0-9]+\.[0-9]*(?!\.)/; s = N ".." N | FLOAT;"#);
    assert_eq!(lexer.show("3..7"), "N(3) .. N(7)");
    assert_eq!(lexer.show("3."), "FLOAT(3.)");
    assert_eq!(lexer.show("3.14.."), "FLOAT(3.1) N(4) ..");
}

#[test]
fn at_the_end_of_the_text_only_a_negative_test_holds() {
    let lexer =
        Lexer::of_tokens(&format!(r#"%token KEY = /[a-z]+(?=:|é)/; {BASICS} %token C = /[:é](?![\s\S])/;"#));
    assert_eq!(lexer.show("a b:"), "NAME(a) KEY(b) C(:)");
    assert_eq!(lexer.show("aé b"), "KEY(a) ?(é) NAME(b)");
}

#[test]
fn each_alternative_has_its_own_conditions() {
    let lexer = Lexer::of_tokens(
        r"%fragment END = /(?i)(?!x)/; %token A = /(?x) ^a | b (?&END) | c (d ( ?= x))?/; %token ANY = /./;",
    );
    assert_eq!(lexer.show("aabbXcdcdx"), "A(a) ANY(a) A(b) ANY(b) ANY(X) A(c) ANY(d) A(cd) ANY(x)");
}

#[test]
fn a_line_starts_after_any_line_break_and_after_a_byte_order_mark() {
    let lexer = Lexer::of_tokens(r"%token FIRST = /^[#\n]/; %token HASH = /#/; %skip SPACE = /\s/;");
    assert_eq!(lexer.show("##\n#\r#\r\n# #"), "FIRST(#) HASH(#) FIRST(#) FIRST(#) FIRST(#) HASH(#)");
    assert_eq!(lexer.show("\u{FEFF}#\u{2028}#\r\n\n"), "FIRST(#) HASH(#) FIRST(\n)");
}

#[test]
fn trivia_sees_the_text_around_its_gap() {
    let lexer = Lexer::of_tokens(
        r"%token WORD = /[a-z]+\n?/; %skip INDENT = /^ +/; %skip LEAD = / +(?=[a-z])/; %skip TAIL = / +/;",
    );
    let trivia = lexer.pieces("a\n b c ").into_iter().filter(|piece| piece.is_trivia).map(|piece| piece.name);
    assert_eq!(trivia.collect::<Vec<_>>(), ["INDENT", "LEAD", "TAIL"]);
}

#[test]
fn an_opener_keeps_its_conditions_when_it_nests() {
    let lexer = Lexer::of_tokens(r#"%token BLOCK = /^(=+)<(?!x)/ until "$1>" nested; %token ANY = /./;"#);
    let block = "==< ==<\n==<x\n==<==>==>";
    assert_eq!(lexer.show(&format!("{block}=<")), format!("BLOCK({block}) ANY(=) ANY(<)"));
}

#[test]
fn a_broken_string_with_a_test_ends_at_its_quote() {
    let lexer = Lexer::of_tokens(r#"%token KEY = /"([^"\\]|\\n)*"(?=:)/; %token MARK = /[:,]/;"#);
    assert_eq!(lexer.show(r#""a\q":,"#), r#"?("a\q") MARK(:) MARK(,)"#);
}

#[test]
fn tests_may_keep_failing() {
    let lexer = Lexer::new(r#"%token LOUD = /x+(?=!)/; start = "x";"#);
    assert_eq!(lexer.pieces(&"x".repeat(100_000)).len(), 100_000);
}

#[test]
fn a_token_with_conditions_shadows_only_where_they_hold() {
    for (declarations, loser) in [
        ("%token A = /a(?!b)/; %token B = /a/; %token C = /^c/; %token D = /c/;", None),
        ("%token A = /a/; %token B = /a(?!b)/;", Some("/a(?!b)/")),
        ("%token A = /a/; %token B = /^a/;", Some("/^a/")),
        ("%token A = /a(?!b)/; %token B = /a(?=b)/; %token C = /a/;", Some("/a/")),
        ("%token A = /a(?=b)/; %token B = /ab/;", Some("/a(?=b)/")),
    ] {
        assert_eq!(refusals(declarations), Vec::from_iter(loser.map(|it| ("shadowed-token", it))));
    }
}

#[test]
fn what_only_looks_like_a_test_is_text() {
    let lexer = Lexer::of_tokens(r"%token A = /[(?!-#]+/; %token B = /a\(?=\^/;");
    assert_eq!(lexer.show("(?\"a=^"), "A((?\") B(a=^)");
}

#[test]
fn a_condition_elsewhere_is_refused() {
    for (regex, place) in [
        ("a^b", "^"),
        ("(^a)+", "^"),
        ("(?!a)b", "(?!"),
        ("(a(?=b))+", "(?="),
        ("a(?!b)(?=c)", "(?!"),
        ("a(?!bc)", "(?!"),
        ("a(?=b?)", "(?="),
        ("a(?!(?=b))", "(?!"),
        ("(?<!a)b", "(?<!"),
        (r"\Aa", r"\A"),
        ("(?&F)b", "(?!"),
    ] {
        let declarations = format!("%fragment F = /a(?!a)/; %token T = /{regex}/;");
        assert_eq!(refusals(&declarations), [("unsupported-regex", place)], "{regex}");
    }
    assert_eq!(refusals("%token T = /^(?=a)/;"), [("empty-token", "/^(?=a)/")]);
}
