//! Contextual tokens with conditions, and the warnings about contextual tokens.

use ll1_gen::tooling::{Rewriting, compile};
use ll1_rt::{Parser, Untyped};

use crate::warnings;

const NAME: &str = "%token NAME = /[a-z]+/; %skip SPACE = / +/;";

#[test]
fn a_contextual_token_must_both_fit_and_meet_its_conditions() {
    let source = r#"%token KEY = /[a-z]+(?=:)/; %token HEAD = /^[a-z]+/; %token WORD = /[a-z]+/;
        %skip SPACE = /\s+/; %contextual KEY HEAD; s = (KEY ":" WORD ":" WORD | HEAD "!" | WORD)*;"#;
    let compiled = compile(source, Rewriting::Allowed, &mut Vec::new()).unwrap();
    let names = compiled.with_tables(|tables| {
        let tree = Parser::<Untyped>::new(tables, 0).parse("a:\nb:c\nd! e f:g:\nh").unwrap();
        tree.tokens().map(|token| token.name()).collect::<Vec<_>>().join(" ")
    });
    assert_eq!(names, "KEY : WORD : WORD HEAD ! WORD KEY : WORD : WORD");
}

#[test]
fn a_token_that_nothing_could_replace_need_not_be_contextual() {
    for (source, idle) in [
        (r#"%contextual "[" "[["; s = "[" | "[[";"#, Some(r#""[""#)),
        (r#"%lookahead ">>" "<<"; s = ">" ">"? | ">>" | "<<";"#, Some(r#""<<""#)),
        (r"%token LINE = /\n+/; %skip SPACE = / +/; %contextual LINE; s = LINE;", Some("LINE")),
        (r"%token LINE = /\n+/; %skip SPACE = /\s/; %contextual LINE; s = LINE;", None),
        (r"%token A = /ab+/; %token B = /a(?=b)/; %contextual A; s = A | B;", None),
        (r#"%token NAME = /[a-z]+/; %contextual "if"; s = "if" | NAME;"#, None),
        (
            r#"%token A = "a" push(m); %mode m { %token A = "a"; %token B = /./; } %contextual A; s = A B;"#,
            None,
        ),
    ] {
        assert_eq!(warnings(source), Vec::from_iter(idle.map(|it| ("unused-declaration", it))), "{source}");
    }
}

#[test]
fn a_keyword_that_can_cut_a_word_gets_a_warning() {
    for (rest, is_cut) in [
        (r#"s = NAME "in" NAME;"#, true),
        (r#"s = t "("? "out"; t = NAME "in"i;"#, true),
        (r#"s = NAME "in" "(" NAME;"#, false),
        (r#"%token WORD = /[a-z]+/; s = NAME "in" NAME;"#, false),
    ] {
        let source = format!("{NAME} %contextual NAME; {rest}");
        let expected = Vec::from_iter(is_cut.then_some(("keyword-in-word", "NAME")));
        assert_eq!(warnings(&source), expected, "{source}");
    }
}
