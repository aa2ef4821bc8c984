//! `%fragment` and `(?&NAME)`.

use crate::{Lexer, refusals, warnings};

#[test]
fn a_fragment_is_one_group() {
    let lexer = Lexer::of_tokens(
        "%token A = /<(?&PAIR)+>/; %fragment PAIR = /(?&ZIFFÉR){2}|x/; %fragment ZIFFÉR = /(?<d>[0-9])/;",
    );
    assert_eq!(lexer.show("<12x34><x>"), "A(<12x34>) A(<x>)");
    assert_eq!(lexer.show("<1>"), "?(<1>)");
}

#[test]
fn a_use_is_only_where_a_group_could_open() {
    let lexer = Lexer::of_tokens(
        "%fragment F = /f/; %token CLASS = /[(?&F)]+(?&F)/; %token ESCAPED = /1(\\(?&G)/;
         %token COMMENT = /(?x) 2 # (?&H)\n (?&F)/; %token AFTER_BACKSLASH = /\\\\(?&F)/;",
    );
    assert_eq!(lexer.show(r"&F(f1(&G2f\f"), r"CLASS(&F(f) ESCAPED(1(&G) COMMENT(2f) AFTER_BACKSLASH(\f)");
    assert_eq!(lexer.show(":f"), "?(:f)");
}

#[test]
fn flags_stay_inside_a_fragment() {
    let lexer = Lexer::of_tokens("%fragment F = /(?ix) a # note/; %token T = /(?&F) b/;");
    assert_eq!(lexer.show("A b"), "T(A b)");
    assert_eq!(lexer.show("A B"), "?(A B)");
}

#[test]
fn flags_from_outside_say_what_matches_but_not_how_a_fragment_is_read() {
    let lexer = Lexer::of_tokens("%fragment F = /a #/; %token T = /(?ix) (?&F) b/;");
    assert_eq!(lexer.show("A #B"), "T(A #B)");
}

#[test]
fn a_closer_repeats_no_group_of_a_fragment() {
    let lexer = Lexer::of_tokens(r#"%fragment F = /(a|b)(=)?/; %token T = /(?&F)(#(?&F))</ until ">$1";"#);
    assert_eq!(lexer.show("a#b< >a >#b"), "T(a#b< >a >#b)");
}

#[test]
fn faults_are_reported_once_and_at_their_place() {
    for (declarations, code, text) in [
        ("%fragment DIGIT = /0/; %token A = /a(?&DIGT)/;", "undefined-symbol", "DIGT"),
        ("%fragment F = /a(?&F)?/; %token A = /(?&F)/;", "cycle", "F"),
        ("%fragment F = /(?&G)/; %fragment G = /(?&F)/;", "cycle", "F"),
        ("%fragment F = /a[z-a]/; %token A = /(?&F)/; %token B = /b(?&F)/;", "invalid-regex", "z-a"),
        (r"%fragment F = /\p{Nothing}/; %token A = /(?&F)/;", "invalid-regex", r"\p{Nothing}"),
        ("%fragment F = /a+?/;", "lazy-repeat", "+?"),
        ("%fragment F = /a/; %token A = /(?&F)(?&F)[z-a]/;", "invalid-regex", "z-a"),
        ("%fragment F = /a/; %token A = /(?& F)/;", "invalid-regex", "&"),
        (r"%fragment F = /\pL/; %token A = /(?-u)(?&F)/;", "invalid-regex", "/(?-u)(?&F)/"),
        ("%fragment F = /a*/; %token A = /(?&F)/;", "empty-token", "/(?&F)/"),
    ] {
        assert_eq!(refusals(declarations), [(code, text)], "{declarations}");
    }
}

#[test]
fn a_fragment_that_no_token_reaches_is_unused() {
    let source = "%fragment A = /a/; %fragment B = /(?&C)/; %fragment C = /c/; %token T = /(?&A)/; s = T;";
    assert_eq!(warnings(source), [("unused-declaration", "B"), ("unused-declaration", "C")]);
}

#[test]
fn expansion_is_bounded() {
    let chain = |len: usize, body: &str| {
        let link = |index: usize| {
            format!("%fragment F{} = /{}/;", index + 1, body.replace('@', &format!("(?&F{index})")))
        };
        format!("%token T = /(?&F{len})/; %fragment F0 = /a/; {}", (0..len).map(link).collect::<String>())
    };
    assert_eq!(Lexer::of_tokens(&chain(100, "@")).show("a"), "T(a)");
    for declarations in [chain(80, "@@"), chain(1000, "@"), chain(100, "((((@))))")] {
        let found = ll1_gen::tooling::with_deep_stack(|| refusals(&declarations));
        assert!(!found.is_empty() && found.iter().all(|it| it.0 == "lexer-too-large"), "{found:?}");
    }
}
