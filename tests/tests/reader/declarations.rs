//! `%lookahead`, `%contextual`, `%layout`, `%fragment` and `%describe`.

use ll1_gen::tooling::grammar::Grammar;

use crate::{assert_reads_as, assert_reports, outline, read, terminal};

#[test]
fn lookahead_names_rules_and_tokens_or_nothing() {
    let named = |grammar: &Grammar| {
        let rules = grammar.lookahead.rules.iter().map(|&(rule, _)| grammar.rules[rule].name.clone());
        let tokens = grammar.lookahead.tokens.iter().map(|&(token, _)| outline::terminal(grammar, token));
        rules.chain(tokens).collect::<Vec<_>>().join(" ")
    };
    let full = read(r#"%token N K; %soft N K; %lookahead ">>" t; %lookahead K; s = t ">>"; t = N | K;"#);
    assert_eq!((&*named(&full), full.lookahead.everywhere), (r#"t ">>" K"#, None));
    assert_eq!(named(&read("S -> a E' >>\nE' -> b\n%lookahead E' >>;")), r#"E' ">>""#);
    assert!(read("%lookahead;\nS -> a").lookahead.everywhere.is_some());
}

#[test]
fn the_others_are_kept_with_what_they_name() {
    let grammar = read(
        r#"%skip SPACE = /\s+/; %fragment D = /[0-9]/; %token N = /(?&D)+/; %token OWN; %token IN;
           %layout NL IN OUT except "(" ")"; %contextual N "("; %describe N "a number"; %describe s "a sum";
           s = NL IN OUT N "(" ")" OWN;"#,
    );
    assert!(
        terminal(&grammar, "N").contextual.is_some() && terminal(&grammar, r#"")""#).contextual.is_none()
    );
    assert_eq!(terminal(&grammar, "N").description.as_deref(), Some("a number"));
    assert_eq!(grammar.rules[grammar.starts[0]].description.as_deref(), Some("a sum"));
    assert_eq!((&*grammar.fragments[0].name, &*grammar.fragments[0].regex), ("D", "[0-9]"));
    let (layout, name) = (grammar.layout.as_ref().unwrap(), |id| outline::terminal(&grammar, id));
    assert_eq!(layout.tokens().map(name), ["NL", "IN", "OUT"]);
    assert_eq!(<[_; 2]>::from(layout.brackets[0]).map(name), [r#""(""#, r#"")""#]);
    assert_eq!(grammar.own_tokens().iter().map(name).collect::<Vec<_>>(), ["OWN"]);
}

#[test]
fn an_empty_alternative_takes_a_precedence() {
    for source in ["%left A; s = %empty %prec A;", "%left A; s = %prec A;", "%left A;\nS -> ε %prec A"] {
        assert!(read(source).rules.first().unwrap().alternatives[0].precedence.is_some(), "{source}");
    }
}

#[test]
fn misuse_is_reported_at_its_place() {
    for (declarations, code, culprit) in [
        ("%lookahead nothing;", "undefined-symbol", "nothing"),
        ("%lookahead s s;", "unused-declaration", "s"),
        ("%lookahead; %lookahead;", "unused-declaration", "%lookahead"),
        ("%lookahead 'b';", "unused-declaration", "'b'"),
        ("%lookahead OWN;", "misused-symbol", "OWN"),
        ("%lookahead SPACE;", "misused-symbol", "SPACE"),
        ("%lookahead $;", "misused-symbol", "$"),
        ("%contextual;", "syntax", ";"),
        ("%contextual s;", "misused-symbol", "s"),
        ("%contextual SPACE;", "misused-symbol", "SPACE"),
        ("%contextual OWN;", "unused-declaration", "OWN"),
        ("%contextual N N;", "unused-declaration", "N"),
        ("%layout A B;", "syntax", "%layout A B"),
        ("%layout A B C except;", "syntax", "%layout A B C except"),
        ("%layout A B C except '(' ')' '[';", "syntax", "'['"),
        ("%layout A B A;", "duplicate", "A"),
        ("%layout A B N;", "duplicate", "N"),
        ("%layout A B s;", "duplicate", "s"),
        ("%layout A B C; %layout D E F;", "duplicate", "%layout"),
        ("%layout A B C except 'a' 'a';", "duplicate", "'a'"),
        ("%layout A B C except B C;", "misused-symbol", "B"),
        ("%fragment F = 'a';", "syntax", "'"),
        ("%fragment F = /a/; %fragment F = /b/;", "duplicate", "F"),
        ("%fragment F = /a/; t = F;", "misused-symbol", "F"),
        ("%describe N;", "syntax", "N"),
        (r"%describe N 'a\nb';", "syntax", r"'a\nb'"),
        ("%describe N 'a'; %describe N 'b';", "duplicate", "N"),
        ("%describe M 'a';", "undefined-symbol", "M"),
    ] {
        let source = format!("%skip SPACE = / /; %token N = /n/; %token OWN; {declarations}\ns = N OWN 'a';");
        let found = crate::diagnostics(&source);
        assert_eq!(
            (found[0].code.name(), &source[found[0].primary.span.range()]),
            (code, culprit),
            "{source}"
        );
    }
    assert_reports("%lookahead T;\nS -> a", &[("undefined-symbol", "T")]);
    assert_reports("%layout A B C; s = A;", &[("unused-declaration", "%layout")]);
}

#[test]
fn within_a_textbook_rule_these_words_are_terminals() {
    assert_reports("S -> a %layout b", &[("possible-slip", "%layout")]);
    assert_reads_as("S -> a ~ list<x>", r#"S = "a" "~" "list<x>";"#);
}
