//! The full notation, and declarations.

use ll1_gen::tooling::grammar::{Grammar, Id, Matcher, ModeAction, ModeId};

use crate::{assert_advises, assert_reads_as, assert_reports, lexed, read, terminal};

#[test]
fn every_form_of_a_rule() {
    assert_reads_as(
        r#"%token N; s=a:N? (b:N|'x' s)*"y"i+ | | ε | %empty | &(N ("x" | $)) N $;"#,
        r#"s = a:N? (b:N | "x" s)* "y"i+ | ε | ε | ε | &(N $|"x") N $;"#,
    );
}

#[test]
fn a_quote_after_a_name_is_a_prime_or_opens_a_literal() {
    assert_reads_as(
        "E = (E'|E'') E','E; E' = E'x'; E'' = E';",
        r#"E = (E' | E'') E "," E; E' = E "x"; E'' = E';"#,
    );
}

#[test]
fn literals_have_the_escapes_of_rust() {
    assert_reads_as(r#"s = "\x41\u{1F_600}\t\\\"\0" '\'';"#, r#"s = "A😀\t\\\"\0" "'";"#);
    assert_reads_as("s = \"a\\\r\n   b\";", r#"s = "ab";"#);
    for escape in [r"\q", r"\x80", r"\x+1", r"\u{D800}", r"\u{}", r"\u12", r"\é"] {
        assert_advises(&format!("s = \"{escape}\";"), "syntax", "escapes are Rust's");
    }
}

#[test]
fn one_literal_is_one_token() {
    assert_reads_as(r#"%token ARROW = "->"; s = ARROW "->" '->';"#, "s = ARROW ARROW ARROW;");
    assert_eq!(lexed(&read(r#"s = "on"i "ON"i "on" "+"i "+";"#)), [r#"main: "on"i "on" "+""#]);
}

#[test]
fn a_literal_is_lexed_only_if_a_reachable_rule_uses_it() {
    let grammar = read(r#"%token SPARE = "s"; %left "p"; %greedy "g"; a = &("q") b; b = "x"; c = "top";"#);
    assert_eq!(lexed(&grammar), [r#"main: SPARE "q" "x""#]);
    assert!(terminal(&grammar, r#""p""#).precedence.is_some());
}

#[test]
fn hidden_rules_build_only_named_nodes_unless_they_are_entry_points() {
    let kinds = |grammar: Grammar| -> Vec<String> {
        let alternatives = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
        alternatives
            .map(|it| it.kind.map_or("-".to_owned(), |kind| grammar.kinds[kind].name.clone()))
            .collect()
    };
    assert_eq!(kinds(read(r#"_a = _b | "x" => X; _b = "y" | "z" => X;"#)), ["_a", "X", "-", "X"]);
    assert_eq!(kinds(read(r#"%start _b; _a = _b; _b = "y";"#)), ["-", "_b"]);
    assert_eq!(kinds(read("S -> _a\n_a -> x")), ["S", "_a"]);
}

#[test]
fn a_name_in_a_precedence_line_may_be_only_a_level() {
    let grammar =
        read(r#"%left "-"; %right NEGATE; e = e "-" e | "-" e => Minus %prec NEGATE | "x" %prec "-";"#);
    let levels =
        grammar.rules.first().unwrap().alternatives.iter().map(|it| it.precedence.map(|it| it.0.index()));
    assert_eq!(levels.collect::<Vec<_>>(), [None, Some(1), Some(0)]);
    assert_eq!(grammar.terminals.len(), 3);
    assert_reports("%left NEGATE; e = NEGATE;", &[("undefined-symbol", "NEGATE")]);
    assert_reports(r#"%token PLUS; %left PLUS MINSU; e = e PLUS e;"#, &[("unused-declaration", "MINSU")]);
}

#[test]
fn modes_have_their_own_patterns() {
    let grammar = read(
        r#"%token QUOTE = "\"" push(string);
           %mode string { %token QUOTE = "\"" pop; %skip BREAK = "\n"; %token TEXT = /[^"\/]+/; }
           %skip NOTE = /\[(=*)\[/ until "]$1]" nested;
           s = "\"" TEXT QUOTE "\n";"#,
    );
    assert_eq!(lexed(&grammar), [r#"main: QUOTE NOTE "\n""#, "string: QUOTE BREAK TEXT"]);
    let (main, string) = (&grammar.modes[ModeId::MAIN].patterns, &grammar.modes[ModeId::new(1)].patterns);
    assert_eq!(
        (main[0].action, string[0].action),
        (Some(ModeAction::Push(ModeId::new(1))), Some(ModeAction::Pop))
    );
    assert!(main[1].closer.as_ref().is_some_and(|closer| closer.text == "]$1]" && closer.nested));
    assert!(matches!(&string[2].matcher, Matcher::Regex(regex) if regex == r#"[^"\/]+"#));
}

#[test]
fn a_literal_with_several_names_is_that_of_main() {
    let modes = r#"%mode a { %token A = "{"; } %mode b { %token B = "{"; }"#;
    assert_reads_as(&format!(r#"{modes} %token MAIN = "{{"; s = "{{";"#), "s = MAIN;");
    assert_reports(&format!(r#"{modes} s = "{{";"#), &[("misused-symbol", r#""{""#)]);
}

#[test]
fn doc_comments_belong_to_what_is_below_them() {
    let grammar = read(
        "/// A name.\n%token N;\n//// A line.\n/// First.\n///\n///  Second.\n// Not this.\n\
         s =\n /// One.\n N\n /// Two.\n | N N\n | /* /// no */ s;",
    );
    let rule = grammar.rules.first().unwrap();
    assert_eq!(terminal(&grammar, "N").doc.as_deref(), Some("A name."));
    assert_eq!(rule.doc.as_deref(), Some("First.\n\n Second."));
    let docs: Vec<_> = rule.alternatives.iter().map(|it| it.doc.as_deref()).collect();
    assert_eq!(docs, [Some("One."), Some("Two."), None]);
}

#[test]
fn every_mistake_is_reported_once() {
    assert_reports(
        "%token A = /a/\n%token B = b;\n%tokn C = /c/;\ns = A B C t u v typo typo\nt = [A];\nu : A;\nv = \"x;\nw = (A;",
        &[
            ("syntax", ""),
            ("syntax", "b"),
            ("syntax", "%tokn"),
            ("undefined-symbol", "typo"),
            ("syntax", ""),
            ("syntax", "["),
            ("slip", ":"),
            ("syntax", "\"x;"),
            ("syntax", "("),
        ],
    );
    assert_reports("s = t /* open\nt = s;", &[("syntax", "/*")]);
    assert_reports(r#"%mode m { %token A = "a"; s = A; }"#, &[("syntax", "s")]);
    assert_reports("// nothing", &[("syntax", "")]);
}

#[test]
fn declarations_must_agree() {
    let tokens = r#"%token N = /n/; %token K = "k"; %skip SPACE = " "; s = N;"#;
    for (more, code, culprit) in [
        ("s = K;", "duplicate", "s"),
        ("N = K;", "duplicate", "N"),
        ("%token N;", "duplicate", "N"),
        (r#"%token L = "k";"#, "duplicate", r#""k""#),
        ("%mode m { %skip N = /n/; }", "duplicate", "N"),
        ("%mode m {} %mode m {}", "duplicate", "m"),
        (r#"%left K; %right "k";"#, "duplicate", r#""k""#),
        ("%soft N K K;", "duplicate", "K"),
        ("t = SPACE;", "misused-symbol", "SPACE"),
        (r#"t = " ";"#, "misused-symbol", r#"" ""#),
        ("t = &(s) N;", "misused-symbol", "s"),
        ("%left s;", "misused-symbol", "s"),
        ("%greedy $;", "misused-symbol", "$"),
        ("%start N;", "misused-symbol", "N"),
        ("%soft K N;", "misused-symbol", "N"),
        ("%soft K K;", "misused-symbol", "K"),
        ("ε = N;", "misused-symbol", "ε"),
        ("t = &(N*) N;", "syntax", "(N*)"),
        ("t = &() N;", "syntax", "()"),
        ("%soft N;", "syntax", "N"),
        ("%token P = /p/ push(m);", "undefined-symbol", "m"),
        ("t = N %prec K;", "undefined-symbol", "K"),
        ("%start s s;", "unused-declaration", "s"),
        ("%greedy K K;", "unused-declaration", "K"),
    ] {
        assert_reports(&format!("{tokens} {more}"), &[(code, culprit)]);
    }
}

#[test]
fn unknown_names_get_the_nearest_known_one() {
    for (wrong, advice) in [
        ("exprr", "`expr`"),
        ("Expr", "`expr`"),
        ("NMAE", "`NAME`"),
        ("while", r#"`"while"`"#),
        ("EOF", "`$`"),
        ("epsilon", "`ε`"),
    ] {
        assert_advises(&format!("%token NAME; expr = {wrong};"), "undefined-symbol", advice);
    }
}

#[test]
fn other_notations_get_the_spelling_that_works() {
    for (source, code, advice) in [
        ("s : 'a' | 'b' ;", "slip", "`s = …;`"),
        ("s = 'a';\nt -> a", "slip", "`t = …;`"),
        ("my-rule = 'a';", "slip", "`my_rule`"),
        ("1. s = t;\n2. t = 'a';", "slip", "remove the numbers"),
        ("My grammar\n----------\ns = 'a';", "syntax", "`//`"),
        ("s = ['a'];", "syntax", "`( … )?`"),
        ("s = {'a'};", "syntax", "`( … )*`"),
        ("s = 'a', 'b';", "syntax", "white space"),
        ("s = 'a'..'z';", "syntax", "%token"),
        ("s = /a/;", "syntax", "%token"),
        ("s = “a”;", "syntax", "straight quotes"),
        ("s = '';", "syntax", "`ε`"),
        (r"s = '\';", "syntax", r#"`"\\"`"#),
        ("s = 'a'; | 'b';", "syntax", "only after the last"),
        ("s = ('a' => A);", "syntax", "after the group"),
        ("s = 'a' => A 'b';", "syntax", "come last"),
        ("%token A = /a/i;\ns = A;", "syntax", "`(?i)`"),
        ("%token A = /[/]/;\ns = A;", "syntax", r"`\/`"),
        ("%token A /a/;\ns = A;", "syntax", "`%token NAME = /regex/;`"),
        ("%token A, B;\ns = A B;", "syntax", "`%token A B C;`"),
        ("%left '+', '-';\ns = '+';", "syntax", "white space"),
        ("%left +;\ns = '+';", "undefined-symbol", r#"`"+"`"#),
        ("%ignore ' ';\ns = 'a';", "syntax", "%skip"),
    ] {
        assert_advises(source, code, advice);
    }
    assert_reports("s = 'a'\nt : 'b';", &[("syntax", ""), ("slip", ":")]);
}
