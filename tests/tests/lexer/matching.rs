//! Longest matches, ties and modes, and the patterns that are refused.

use crate::{BASICS, INVALID, Lexer, Piece, refusals};

#[test]
fn falls_back_to_the_last_complete_match() {
    let lexer =
        Lexer::new(&format!(r#"{BASICS} %token REAL = /[0-9]+\.[0-9]+(e[0-9]+)?/; items = (REAL | "..")*;"#));
    assert_eq!(lexer.show("3..4 5.6e 7.8e9"), "NUM(3) .. NUM(4) REAL(5.6) NAME(e) REAL(7.8e9)");
}

#[test]
fn a_literal_beats_a_regex_and_then_the_earlier_declaration_wins() {
    let lexer = Lexer::new(&format!(
        r#"%token HEX = /[0-9a-f]+/; {} start = "add";"#,
        BASICS.replace("[0-9]", "[0-9_]")
    ));
    assert_eq!(lexer.show("add adder ad 12 1_2"), "add NAME(adder) HEX(ad) HEX(12) NUM(1_2)");
}

#[test]
fn a_literal_may_ignore_case() {
    let lexer = Lexer::of_tokens(&format!(r#"{BASICS} %token EXACT = "Été"; %token ANY = "été"i;"#));
    assert_eq!(lexer.show("Été ÉTÉ été"), "EXACT(Été) ANY(ÉTÉ) ANY(été)");
    assert_eq!(refusals(r#"%token ANY = "été"i; %token EXACT = "Été";"#), [("shadowed-token", r#""Été""#)]);
}

#[test]
fn classes_reach_all_of_unicode() {
    let lexer = Lexer::of_tokens(
        r"%token NAME = /\p{XID_Start}\p{XID_Continue}*/; %skip SPACE = /\s+/; %token OTHER = /./;",
    );
    assert_eq!(
        lexer.show("naïve\u{A0}日本語😀𝒳1\u{10FFFF}"),
        "NAME(naïve) NAME(日本語) OTHER(😀) NAME(𝒳1) OTHER(\u{10FFFF})"
    );
}

#[test]
fn only_a_leading_byte_order_mark_is_trivia() {
    let lexer = Lexer::of_tokens("%token ANY = /.+/;");
    let mark = Piece { name: INVALID, text: "\u{FEFF}", is_trivia: true };
    assert_eq!(
        lexer.pieces("\u{FEFF}\u{FEFF}a"),
        [mark, Piece { name: "ANY", text: "\u{FEFF}a", is_trivia: false }]
    );
    assert_eq!(lexer.show("\u{FEFF}"), "");
}

#[test]
fn modes_nest() {
    let lexer = Lexer::of_tokens(&format!(
        r#"{BASICS} %token QUOTE = "\"" push(string); %token CLOSE = "}}" pop;
        %mode string {{ %token QUOTE = "\"" pop; %token OPEN = "{{" push(main); %token TEXT = /[^"{{]+/; }}"#
    ));
    assert_eq!(
        lexer.show(r#""a { "b {x}" } c""#),
        r#"QUOTE(") TEXT(a ) OPEN({) QUOTE(") TEXT(b ) OPEN({) NAME(x) CLOSE(}) QUOTE(") CLOSE(}) TEXT( c) QUOTE(")"#
    );
    assert_eq!(lexer.show("} x"), "CLOSE(}) NAME(x)");
    let deep = format!("{}{} x", "\"{".repeat(70_000), "}\"".repeat(70_000));
    assert_eq!(lexer.pieces(&deep).last().map(|piece| piece.name), Some("NAME"));
}

#[test]
fn textbook_white_space_yields_only_to_tokens_of_white_space() {
    assert_eq!(Lexer::new("%token NL = /\\n/;\nS -> a NL").show("a \n \na"), "a NL(\n) NL(\n) a");
    assert_eq!(Lexer::new("%token GAP = /\\s+/;\nS -> a GAP").show("a a"), "a GAP( ) a");
    assert_eq!(Lexer::new("%token ANY = /./;\nS -> ANY ANY").show("a b"), "ANY(a) ANY(b)");
}

#[test]
fn a_token_that_only_soft_keywords_shadow_is_still_of_use() {
    let source = r#"%token NAME = /a|b/; %soft NAME "a"; start = NAME "a" "b";"#;
    assert_eq!(Lexer::new(source).show("ab"), "a b");
}

#[test]
fn refusals_point_into_the_regex() {
    for (regex, code, place) in [
        (r"é\/[b-a]", "invalid-regex", "b-a"),
        (r"a\p{Nope}", "invalid-regex", r"\p{Nope}"),
        (r"(?-u:\xFF)", "invalid-regex", r"\xFF"),
        (r"a$", "unsupported-regex", "$"),
        (r"if\b", "unsupported-regex", r"\b"),
        (r"(a)\1", "unsupported-regex", r"\1"),
        (r"<!--.*?-->", "lazy-repeat", "*?"),
        (r"(?U)<.*>", "lazy-repeat", "U"),
        (r"[0-9]*", "empty-token", "/[0-9]*/"),
        (r"a|", "empty-token", "/a|/"),
        (r"a[^\s\S]", "impossible-token", r"/a[^\s\S]/"),
    ] {
        assert_eq!(refusals(&format!("%token T = /{regex}/;")), [(code, place)]);
    }
}

#[test]
fn all_faults_are_reported_in_one_run() {
    let declarations = r"%token LOW = /[\x00-\x{D7FF}]/; %token HIGH = /[\x{E000}-\x{10FFFF}]/;
        %token ANY = /./; %token NONE = /a*/; %mode other { %token BAD = /a{2,1}/; }";
    let expected = [("shadowed-token", "/./"), ("empty-token", "/a*/"), ("invalid-regex", "{2,1}")];
    assert_eq!(refusals(declarations), expected);
}

#[test]
fn a_comment_in_a_regex_ends_with_its_line() {
    for end in ["\n", "\r\n", "\r"] {
        let lexer = Lexer::of_tokens(&format!("%token T = /(?x) a # first{end} b # second{end} c{end}/;"));
        assert_eq!(lexer.show("abc"), "T(abc)", "{end:?}");
    }
    assert_eq!(Lexer::of_tokens("%token T = /(?x) a # first\r (?-x:\r)/;").show("a\r"), "T(a\r)");
}

#[test]
fn case_is_folded_beyond_ascii_unless_a_regex_says_not_to() {
    assert_eq!(Lexer::of_tokens("%token T = 'strict'i;").show("ſtrict"), "T(ſtrict)");
    let ascii = Lexer::of_tokens("%token T = /(?i-u)strict/;");
    assert_eq!(ascii.show("STRICT"), "T(STRICT)");
    assert!(!ascii.show("ſtrict").contains("T("));
}
