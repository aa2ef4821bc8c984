//! `until`, `nested` and `$1`.

use crate::{BASICS, Lexer, refusals};

#[test]
fn a_comment_ends_at_its_first_closer() {
    let lexer = Lexer::new(&format!(
        r#"{BASICS} %skip BLOCK = "/*" until "*/"; %skip LINE = /\/\/[^\r\n]*/; words = (NAME | "/")*;"#
    ));
    assert_eq!(lexer.show("a /***/ b /* * / **/ c /*/ d */ e // f"), "NAME(a) NAME(b) NAME(c) NAME(e)");
    assert_eq!(lexer.show("a /**// b"), "NAME(a) / NAME(b)");
    assert_eq!(lexer.show("a /* b"), "NAME(a) ?(/* b)");
    assert_eq!(lexer.unterminated("a /* b"), [("BLOCK", 2..4)]);
    assert_eq!(lexer.unterminated("a # b #"), []);
}

#[test]
fn an_opener_is_known_by_its_mode() {
    let lexer =
        Lexer::of_tokens(r#"%token IN = "(" push(inner); %mode inner { %token TAG = "<" until ">"; }"#);
    assert_eq!(lexer.unterminated("(<a><b"), [("TAG", 4..5)]);
    assert_eq!(lexer.unterminated("<b"), []);
}

#[test]
fn nested_tokens_balance() {
    let lexer = Lexer::of_tokens(&format!(r#"{BASICS} %token BLOCK = "/*" until "*/" nested;"#));
    assert_eq!(
        lexer.show("/* /* é */ */ a /* /*/ */ */"),
        "BLOCK(/* /* é */ */) NAME(a) BLOCK(/* /*/ */ */)"
    );
    assert_eq!(lexer.unterminated("a /* /* */"), [("BLOCK", 2..4)]);
    let lexer = Lexer::of_tokens(&format!(r#"{BASICS} %token TAG = /<([a-z]+)>/ until "</$1>" nested;"#));
    assert_eq!(lexer.show("<p><br><p></p></p> a"), "TAG(<p><br><p></p></p>) NAME(a)");
}

#[test]
fn a_closer_repeats_the_group() {
    for (opener, closer, token) in [
        (r#"b?r(#*)""#, r#"\"$1"#, r###"br##"a"#"##"###),
        (r"\[(=*)\[", "]$1]", "[[a]=]]"),
        (r"--\[(=+)?\[", "]$1]", "--[==[]]]=]==]"),
        (r"--\[(=+)?\[", "]$1]", "--[[]=]]"),
        (r"<<-?([A-Z]+)\n", r"\n$1\n", "<<-END\na\nEN\nEND\n"),
        (r"<<\s*(\w+)[^\n]*\n", r"\n$1", "<< ÉTÉ | sort\nÉTÉ\nÉT\nÉTÉ"),
        (r"\$([a-z]*)\$", "$$1$", "$a$ $$ $b$a$"),
        (r"<([a-z]+)x>", "$1$1", "<axx> ax axax"),
        (r"x*(x[a-z])!", "$1", "xxxx!x xx"),
        (r#"(["'])"#, "$1", r#"'"'"#),
        (r"q(.)|Q", "$1;", "Qa;"),
    ] {
        let lexer = Lexer::of_tokens(&format!(r#"%token T = /{opener}/ until "{closer}";"#));
        assert_eq!(lexer.show(&token.repeat(2)), format!("T({token}) T({token})"));
    }
}

#[test]
fn a_closer_must_be_clear() {
    for (opener, closer, code) in [
        (r#""<""#, r#""$1>""#, "closer-group"),
        ("/(a)(b)/", r#""$1>""#, "closer-group"),
        ("/<(=)*/", r#""$1>""#, "closer-group"),
        ("/<(=*)/", r#""$1""#, "empty-closer"),
        ("/<(=)?/", r#""$1""#, "empty-closer"),
    ] {
        assert_eq!(refusals(&format!("%token T = {opener} until {closer};")), [(code, closer)]);
    }
}
