//! Grammars in other notations are never misread in silence, and get one diagnostic.

use crate::{diagnostics, read};

#[track_caller]
fn assert_names(source: &str, notation: &str, is_error: bool) {
    let [found] = &diagnostics(source)[..] else { panic!("{source} gave {:#?}", diagnostics(source)) };
    assert!(
        found.message.contains(notation) && found.message.contains("`ll1 import`"),
        "{source} gave {found:#?}"
    );
    assert_eq!(found.is_error(), is_error, "in {source}");
}

#[test]
fn what_is_valid_keeps_its_meaning_and_gets_a_warning() {
    for mark in ["#", "e", "@", "^", "~", "!", "&", "Є", "Ø", "null", "Epsilon"] {
        assert_names(&format!("L -> item R\nR -> , item R | {mark}"), "classroom", false);
    }
    for source in
        ["S -> a S b | ab", "S -> 0 S 1 | 01", "X -> x / ∈", "S -> a S / b", "S -> a S | b  # the base case"]
    {
        assert_names(source, "classroom", false);
    }
    for source in [
        "call ::= name \"(\" [ args ] \")\"\nargs ::= name { \",\" name }",
        "%token name = /[a-z]+/;\ncall ::= name \"(\" [ name ] \")\"",
        "<sum> ::= <term> { + <term> }\n<term> ::= x",
        "list ::= '[' ( 'a' 'b' ) ']'",
    ] {
        assert_names(source, "EBNF", false);
    }
}

#[test]
fn a_file_that_is_refused_gets_one_error() {
    for (source, notation) in [
        ("E->TE'\nE'->+TE'|ε\nT->(E)|id", "classroom"),
        ("E -> x R\nR -> , x R | Epsilon", "classroom"),
        ("R -> , x R | ''", "classroom"),
        ("X : x Y\nY : y", "classroom"),
        ("X => x Y\nY => y", "classroom"),
        ("X = x Y\nY = y", "classroom"),
        ("Lists\n\n1. L -> x L\n2. L -> x\n# done", "classroom"),
        ("list ::= item (\",\" item)*\nitem ::= [a-z]+", "EBNF"),
        ("term = factor, { \"*\", factor } ;\nfactor = \"x\" ;", "EBNF"),
        ("term = factor { \"*\" factor } .\nfactor = \"x\" .", "EBNF"),
        ("list = item *(\",\" item) ; it's a list\nitem = 1*DIGIT / %x41-5A", "ABNF"),
        ("%{ int x; %}\n%token N\n%%\ne: e '+' N { $$ = $1->n; } | N;\n%%\nint main() { a->b = 1; }", "yacc"),
    ] {
        assert_names(source, notation, true);
    }
}

#[test]
fn the_same_words_pass_where_they_are_terminals() {
    for source in [
        "op -> & | ^ | ! | ~",
        "value -> true | false | null",
        "letter -> a | b | c | d | e",
        "S -> i E t S S'\nS' -> e S | ε\nE -> b",
        "T -> T / F\nT -> F\nF -> id",
        "T -> T / F | F\nF -> id",
        "block -> { list } | [ list ]\nlist -> block ; list | ε",
        "S -> do S ; end while | skip",
        "R -> ( R ) | \"|\" | \"#\"",
    ] {
        read(source);
    }
}

#[test]
fn mistakes_in_a_file_of_ll1_keep_their_own_errors() {
    for source in
        ["a = b c;\nb = \"x\"\nc = d;", "%token N = /n/;\na = [N];\nb = N, N;", "a = x:b => A | [b];\nb = c;"]
    {
        let found = diagnostics(source);
        assert!(found.len() > 1 && found.iter().all(|it| !it.message.contains("import")), "{found:#?}");
    }
}
