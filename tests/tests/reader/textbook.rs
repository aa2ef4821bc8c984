//! The textbook notation, and the slips in grammars that are pasted from notes.

use crate::{assert_advises, assert_reads_as, assert_reports, lexed, read, terminal};

#[test]
fn a_rule_runs_until_the_next_arrow() {
    assert_reads_as(r#"S->a S |"b""#, r#"S = "a" S | "b";"#);
    assert_reads_as("S→A E'//c\n  b A::=a E'->\n", r#"S = A E' "b"; A = "a"; E' = ε;"#);
    assert_reads_as(
        "<e>\n  ::= <t-1> |\nx\n| y\n<t-1> ::= '+'|\"-\"",
        r#"<e> = <t-1> | "x" | "y"; <t-1> = "+" | "-";"#,
    );
    assert_reads_as("s ->\nid = e\n  id := e", r#"s = "id" "=" "e" "id" ":=" "e";"#);
}

#[test]
fn productions_are_numbered_in_the_order_written() {
    let grammar = read("/// Rule.\nS -> A | b\nA -> a\n/// Production.\nS -> c");
    let rule = grammar.rules.first().unwrap();
    assert_eq!(rule.alternatives.iter().map(|it| it.number).collect::<Vec<_>>(), [1, 2, 4]);
    assert_eq!(
        (rule.doc.as_deref(), rule.alternatives[2].doc.as_deref()),
        (Some("Rule."), Some("Production."))
    );
}

#[test]
fn words_for_nothing_and_for_the_end() {
    assert_reads_as(
        "S -> ε | ϵ | λ | epsilon | lambda | %empty | | a",
        r#"S = ε | ε | ε | ε | ε | ε | ε | "a";"#,
    );
    assert_reads_as(r#"S -> a $ | b eof | c EOF | "$" "ε""#, r#"S = "a" $ | "b" $ | "c" $ | "$" "ε";"#);
    assert_reads_as(
        "%token EOF = '.'; S -> lambda x EOF\nlambda -> y",
        r#"S = lambda "x" EOF; lambda = "y";"#,
    );
}

#[test]
fn plain_terminals_are_not_slips() {
    let plain = r#"/ * % ; = := < <= > >= != || && { } [ ] ( ) ' " id if LP ELSE |= <| |> -- ++ => # . .. , \ ! ? :
                   :: ** */ %= 0 10 3.14 else-if end_if #include </b> StringToken × ¬ ∧ é @"#;
    for word in plain.split_whitespace() {
        let source = format!("S -> x {word} E\nE -> {word}\nL -> y");
        assert_reads_as(&source, &format!(r#"S = "x" {word:?} E; E = {word:?}; L = "y";"#));
    }
    assert_reads_as("C -> ' L ' | ' '\nL -> a", r#"C = "'" L "'" | " "; L = "a";"#);
    assert_reads_as("P -> S ; P | S ;\nS -> ( | )", r#"P = S ";" P | S ";"; S = "(" | ")";"#);
}

#[test]
fn quotes_or_a_token_make_a_terminal_of_a_slip() {
    assert_reads_as(r#"S -> "(S)" '->' "|" | "...""#, r#"S = "(S)" "->" "|" | "...";"#);
    assert_reads_as("%token SS = /s/; %token <id> = /i/; S -> SS <id>", "S = SS <id>;");
}

#[test]
fn declarations_take_bare_words() {
    let grammar = read(
        "%left + -; %right NEG; %greedy else; %start E';\nS -> a\nE' -> E' + E' | E' - | - E' %prec NEG | else",
    );
    assert!(
        terminal(&grammar, r#""-""#).precedence.is_some() && terminal(&grammar, r#""else""#).greedy.is_some()
    );
    assert!(grammar.rules[grammar.starts[0]].alternatives[2].precedence.is_some());
    assert_eq!(lexed(&grammar), [r#"main: "+" "-" "else" WHITE_SPACE"#]);
}

#[test]
fn white_space_is_skipped_unless_the_file_has_its_own_trivia() {
    assert_eq!(lexed(&read("S -> WHITE_SPACE")), [r#"main: "WHITE_SPACE" WHITE_SPACE_"#]);
    assert_eq!(lexed(&read("S -> a\n%skip DOT = '.';")), [r#"main: "a" DOT"#]);
}

#[test]
fn slips_in_words_are_refused_with_the_spelling_that_works() {
    for (slip, advice) in [
        ("TE'", "`T E'`"),
        ("+TE'", "`+ T E'`"),
        ("SS", "`S S`"),
        ("(S)", "`( S )`"),
        ("S$", "`S $`"),
        ("aSb", "`a S b`"),
        ("0S1", "`0 S 1`"),
        ("bT", "`b T`"),
        ("<t><t>", "`<t> <t>`"),
        (r#"<t>"+"S"#, r#"`<t> "+" S`"#),
        ("a|b", "`a | b`"),
        ("aS|ε", "`a S | ε`"),
        ("a |b", "`| b`"),
        ("a ∣ b", "`|`"),
        ("digit+", "digit list | digit"),
        ("( T )*", "a rule of its own"),
        ("'a'*", "white space"),
        ("0 | 1 | ... | 9", "%token"),
        ("0 | … | 9", "%token"),
        ("0 | . . . | 9", "%token"),
        ("E’", "`E'`"),
        ("E′", "`E'`"),
        ("T'", "add a rule"),
        ("“a”", r#"`"a"`"#),
        ("ɛ", "`ε`"),
        ("λ x . S", r#"`"λ"`"#),
        ("ε ;", "remove it"),
        ("a (1)", "remove it"),
        (r#"" T ""#, r#"'"' T '"'"#),
        ("( T ) -> T", r#"`"->"`"#),
        ("a\u{1b}", "remove it"),
    ] {
        assert_advises(
            &format!("%token digit = /d/;\nS -> {slip}\nT -> a\nE' -> a\n<t> -> a"),
            "slip",
            advice,
        );
    }
}

#[test]
fn slips_in_layout_are_refused() {
    for (source, advice) in [
        ("1. S -> A\n2. A -> a\n3.   | b", "remove the numbers"),
        ("S -> A\n(2) A -> a", "remove the numbers"),
        ("1)S -> a", "remove the numbers"),
        ("Grammar: sums\nS -> a", "title"),
        ("S --> a", "`S -> …`"),
        ("S -> A\nA : a", "`A -> …`"),
        ("S -> A\nA = a\n  | b", "`A -> …`"),
        ("S -> A\nA ⟶ a", "`A -> …`"),
        ("S -> a S\n  -> b", "write `|`"),
        ("S -> a\n# note\nA -> b", "`//`"),
        ("S -> a\nif stmt -> b", "join the words"),
        ("<a b> ::= <a b> x | y", "`<a-b>`"),
        ("S -> E'\nE' -> a\nE’ -> b", "`E'`"),
        ("S -> a S | A ;\nA -> b | c ;", "remove it from each rule"),
    ] {
        assert_advises(source, "slip", advice);
    }
    assert_reports("Sums\n====\n\nS -> a", &[("syntax", "Sums")]);
}

#[test]
fn what_might_be_meant_is_read_as_written_with_a_warning() {
    for (source, culprit) in [
        ("S -> eps | a", "eps"),
        ("S -> a ε b", "ε"),
        ("S -> a B", "B"),
        ("<sum> ::= <term> + <sun>\n<term> ::= x", "<sun>"),
        ("S -> [0-9]+", "[0-9]+"),
        ("S -> a ... z", "..."),
        ("S -> (id)", "(id)"),
        ("S -> a S | b;", "b;"),
        ("S -> a S | b ;", ";"),
        ("S -> a ( b | c ) d", "("),
        ("S -> S − a | a", "−"),
        ("type -> base -> type", "base"),
        ("op -> / | // | %", "//"),
        ("S -> a\nwhere a is a letter", "where a is a letter"),
    ] {
        assert_reports(source, &[("possible-slip", culprit)]);
    }
}
