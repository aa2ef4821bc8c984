//! Grammars as people have them.

use super::{assert_language, import, imported};

/// The lines of the result that are not comments, joined with `; `.
#[track_caller]
fn rules(source: &str) -> String {
    let text = import(source, &[]).success();
    let lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with("//"));
    lines.map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect::<Vec<_>>().join("; ")
}

#[test]
fn any_usual_mark_is_the_empty_production() {
    for mark in ["#", "e", "@", "^", "~", "!", "&", "''", "Є", "Ø", "null", "Epsilon", "λ", "", "$"] {
        assert_eq!(rules(&format!("R -> , item R | {mark}")), "R -> , item R | ε", "for {mark}");
    }
    assert_eq!(rules("V -> true | null | O\nO -> & | ^"), "V -> true | null | O; O -> & | ^");
}

#[test]
fn classroom_notation_keeps_its_productions() {
    for (source, expected) in [
        ("E->TE'\nE’->+TE′|ε\nT->(E)|id", "E -> T E'; E' -> + T E' | ε; T -> ( E ) | id"),
        ("S -> a S b | ab", "S -> a S b | a b"),
        ("S->0S1|01|aabb", "S -> 0 S 1 | 0 1 | a a b b"),
        ("S->ifCthenS|id:=num\nC->true", "S -> if C then S | id := num; C -> true"),
        ("S -> IF c ELSE S | Stop", "S -> IF c ELSE S | \"Stop\""),
        ("E -> E1 + n | n", "E -> E + n | n"),
        ("X -> x / ∈", "X -> x | ε"),
        ("T -> T / F\nT -> F\nF -> n", "T -> T / F | F; F -> n"),
        ("Grammar: pairs\nX : x Y\nY : y", "X -> x Y; Y -> y"),
        ("X => x\n  => y", "X -> x | y"),
        ("X = x |\ny", "X -> x | y"),
        (
            "Task 3\n======\nG = (V, T, P, S)\n(1) S ⟶ aA  # the start\n; more\n(2) A ⟶ b  ; just one letter",
            "S -> a A; A -> b",
        ),
        ("P = {S->AB, A->a, B->b}", "S -> A B; A -> a; B -> b"),
        (
            "<a b> ::= <d>+<d> ;\n<d> ::= 0 | ... | 2 | x-z ;",
            "<a-b> -> <d> + <d>; <d> -> 0 | 1 | 2 | x | y | z",
        ),
        ("%token id = /[a-z]+/;\nL->id,L|id", "%token id = /[a-z]+/;; L -> id , L | id"),
    ] {
        assert_eq!(rules(source), expected, "for {source}");
    }
}

#[test]
fn brackets_of_ebnf_are_options_and_repetitions() {
    let call = "call ::= name \"(\" [ args ] \")\"\nargs ::= name { \",\" name }";
    assert_language(call, &["name()", "name(name, name)"], &["name([name])", "name(name,)"]);
    let list = "list ::= item (\",\" item)*\nitem ::= [a-z]+";
    assert_language(list, &["ab", "ab,c, d"], &["a b", "a,", "A"]);
    for term in [
        "term = factor, { \"*\", factor } ; factor = 2 * digit | signed one; signed one = '-1'; digit = '0' | '1';",
        "term = factor { \"*\" factor } .\nfactor = digit digit | \"-1\" .\ndigit = \"0\" … \"1\" .",
    ] {
        assert_language(term, &["10", "01 * -1*11"], &["1", "10 *", "12"]);
    }
    let textbook = "<sum> ::= <term> { (+ | -) <term> }\n<term> ::= ( <sum> ) | [ - ] n";
    assert_language(textbook, &["n + (-n - n)"], &["n +", "( n"]);
}

#[test]
fn ebnf_for_a_lexer_gets_tokens_and_skips_white_space() {
    let source = r#"
        letter = "a" | ... | "z";
        identifier = letter, {letter};
        string = "'", {character - "'"}, "'";
        character = letter | " " | "'";
        statement = "let", identifier, "=", (string | identifier);"#;
    assert_language(source, &["let x = 'a b'", "let letter=y"], &["let x y = z", "let x = 'a'b'"]);
}

#[test]
fn abnf_skips_nothing_and_ignores_case() {
    let list = "list = item *(\",\" item)\nitem = 1*DIGIT / %x41-5A";
    assert_language(list, &["12,A,3"], &["1, 2", "a", "AB"]);
    let counts = "s = 2*3\"no\" %s\"K\" *20x\nS =/ %d33.33\nx = [\"-\"]";
    assert_language(
        counts,
        &["NonOK", "nononoK--", "!!"],
        &["noK", "nonok", &format!("nonoK{}", "-".repeat(21))],
    );
}

#[test]
fn a_run_of_white_space_keeps_its_language() {
    assert_language(
        "s = w \"a\" w w \"b\" / %x20 \"c\"\nw = *%x20",
        &["ab", "  a  b", " c"],
        &["  c", "ab "],
    );
    assert_language("s = \"a\" w %x20 \"b\"\nw = *%x20", &["a b", "a   b"], &["ab"]);
    assert_language("s = \"a\" w w \"b\"\nw = 1*%x20", &["a  b", "a   b"], &["a b"]);
}

#[test]
fn yacc_keeps_names_productions_and_precedence() {
    let source = r#"
        %{ #include "a.h" /* } */ %}
        %union { int n; }
        %token <n> NUM 300 "number"
        %token LE "<=" END 0
        %type <n> e
        %nonassoc "<="
        %left '+'
        %right NEG
        %%
        /* A list. */
        top.level: %empty | top.level e[value] ';' { print("}", $value); } | top.level error ';' ;
        e: e '+' e | e "<=" e | '-' e %prec NEG | '(' { open('}'); } e ')' { close(); } | NUM
        %%
        int main() { }"#;
    let run = import(source, &[]);
    let said: Vec<_> = run.problems().iter().map(|it| format!("{}: {}", it["code"], it["message"])).collect();
    insta::assert_snapshot!(format!("{}\n{}", run.out, said.join("\n")));
    let tokens = "-\nNUM\n+\nNUM\n+\nNUM\n;".to_owned();
    let tree = imported(source, &[]).trees(&[tokens], &["--tokens"]).remove(0).unwrap();
    assert!(tree.contains(r#"(e (e (e "-" (e "NUM")) "+" (e "NUM")) "+" (e "NUM"))"#), "{tree}");
}
