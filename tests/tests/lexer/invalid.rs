//! Text that no token matches.

use ll1_rt::lexer::Trivia;
use ll1_rt::tokens::Tokens;

use crate::{BASICS, INVALID, Lexer};

const STRING: &str = r#"%token STRING = /"([^"\\\x00-\x1F]|\\["\\n]|\\u[0-9a-f]{4})*"/;"#;

#[test]
fn a_run_is_one_token() {
    let lexer = Lexer::of_tokens(&format!(r#"{BASICS} %token AND = "&&";"#));
    assert_eq!(lexer.show("a #é😀& b &1 #"), "NAME(a) ?(#é😀&) NAME(b) ?(&) NUM(1) ?(#)");
}

#[test]
fn a_broken_string_is_one_token() {
    let lexer = Lexer::of_tokens(&format!("{BASICS} {STRING}"));
    for broken in [r#""a \q \" b""#, r#""\u12""#, "\"a\tb\""] {
        assert_eq!(lexer.show(&format!(r#"{broken} x "y""#)), format!(r#"?({broken}) NAME(x) STRING("y")"#));
    }
    assert_eq!(lexer.show("\"a b\r\nx \"y z"), "?(\"a b) NAME(x) ?(\"y z)");
}

#[test]
fn a_long_string_ends_where_it_should_whether_or_not_it_is_broken() {
    let lexer = Lexer::of_tokens(&format!("{BASICS} {STRING}"));
    for len in [31, 510, 511, 512, 4096, 9000, 40_000] {
        let words = &"ab 12 ".repeat(len)[..len];
        let endings =
            [("STRING", "\""), ("STRING", "\\n é\""), (INVALID, "\\q\""), (INVALID, ""), (INVALID, "é a")];
        for (name, ending) in endings {
            let string = format!("\"{words}{ending}");
            let shown = lexer.show(&format!("{string}\nx {string}"));
            assert!(shown == format!("{name}({string}) NAME(x) {name}({string})"), "{len} and {ending}");
        }
    }
}

#[test]
fn tokens_need_no_patterns() {
    let lexer = Lexer::of_tokens("%token A B;");
    assert_eq!(lexer.show("a é"), "?(a é)");
    assert_eq!(lexer.show(""), "");
}

#[test]
fn a_gap_that_another_lexer_left_need_not_be_trivia() {
    let lexer = Lexer::of_tokens(BASICS);
    let pieces: Vec<_> = lexer.built.with_tables(|tables| {
        let tokens = Tokens::default();
        let gap = Trivia::new(&tables, "a  b # c", &tokens, 1..7);
        gap.map(|piece| (&*lexer.names[usize::from(piece.kind)], piece.start..piece.end)).collect()
    });
    assert_eq!(pieces, [("SPACE", 1..3), (INVALID, 3..7)]);
}
