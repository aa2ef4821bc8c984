use std::collections::BTreeSet;
use std::fs;

use fastrand::Rng;
use ll1_gen::sets::Analysis;
use ll1_tests::random_bnf::{Bnf, Production, Symbol};
use ll1_tests::sentences::{sentences, strings};

use crate::support::{Project, grammars_in, ll1, root};

#[test]
fn the_textbook_rewrites_come_out_as_printed() {
    for (before, after) in [("arithmetic-left-recursive", "arithmetic"), ("sums-common-prefix", "sums")] {
        let run = ll1(&["rewrite", &format!("tests/textbook/{before}.ll1")]);
        assert_eq!(run.errors, "");
        assert_eq!(
            run.success(),
            fs::read_to_string(root().join(format!("tests/textbook/{after}.ll1"))).unwrap()
        );
    }
}

#[test]
fn random_bnf_keeps_its_language() {
    for seed in 0..300 {
        assert_rewrites_well(&Bnf::random_reduced(seed).to_string(), 5);
    }
}

#[test]
fn random_ebnf_keeps_its_language() {
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let rule = |name| format!("{name} = {} | {} | 'c';\n", random_ebnf(2, rng), random_ebnf(2, rng));
        assert_rewrites_well(&["x", "y"].map(rule).concat(), 3);
    }
}

#[test]
fn random_operator_tables_accept_the_same_texts() {
    let texts: Vec<_> = strings(&['x', '+', '<', '-', '!'], 5)
        .into_iter()
        .filter(|it| it.contains('x') && !it.contains("xx"))
        .collect();
    for seed in 0..8 {
        let rng = &mut Rng::with_seed(seed);
        let mut operators = ["'+'", "'<'", "'-'", "'!'"];
        rng.shuffle(&mut operators);
        let levels = operators
            .map(|it| format!("%{} {it};\n", ["left", "right", "nonassoc"][rng.usize(..3)]))
            .concat();
        let original = Project::new(levels + "e = e ('+' | '<') e | '-' e | e '!' | 'x';");
        let text = original.run("rewrite", &[]).success();
        let verdicts =
            |project: &Project| project.trees(&texts, &[]).iter().map(Option::is_some).collect::<Vec<_>>();
        assert!(verdicts(&original) == verdicts(&Project::new(&text)), "{text}");
    }
}

#[test]
fn precedence_lines_become_layers() {
    let run = ll1(&["rewrite", "grammars/expr.ll1"]);
    assert_eq!(run.errors, "");
    insta::assert_snapshot!("layers", run.success());
}

#[test]
fn declarations_and_untouched_rules_are_kept() {
    let project = Project::new(
        r#"%start text call;
           /// A name.
           %token NAME = /[a-z\/]+/;
           %token INDENT DEDENT;
           %skip NOTE = "(*" until "*)" nested;
           %token OPEN = '<' push(tag);
           %mode tag { %token CLOSE = ">" pop; %token NAME = /[A-Z]+/; }
           %greedy "else";
           %soft NAME "if" "else";
           /// Untouched.
           text = "if" then:text ("else"  text)? => If | OPEN NAME CLOSE | INDENT DEDENT;
           call = call "(" ")" | &(NAME ("." | ":")) NAME ("." NAME | "." "*" | ":") | NAME;"#,
    );
    insta::assert_snapshot!("declarations", project.run("rewrite", &[]).success());
}

#[test]
fn new_names_avoid_those_in_use() {
    let rewrite = |grammar| Project::new(grammar).run("rewrite", &[]).success();
    assert_eq!(rewrite("<l> ::= <l> x | y"), "<l>  -> y <l'>\n<l'> -> x <l'> | ε\n");
    assert_eq!(rewrite("E -> E x | E'\nE' -> y"), "E   -> E' E''\nE'' -> x E'' | ε\nE'  -> y\n");
}

#[test]
fn every_shipped_grammar_can_be_rewritten() {
    for path in grammars_in("grammars") {
        Analysis::new(&ll1(&["rewrite", &path]).success()).unwrap();
    }
}

#[test]
fn work_is_bounded() {
    let knot = |size: usize, body: fn(usize) -> String| {
        let rules: String = (0..size).map(|n| format!("r{n} = {} | 'z';\n", body((n + 1) % size))).collect();
        Project::new(rules).run("rewrite", &[])
    };
    assert!(knot(60, |next| format!("r{next} 'a' | r{next} 'b'")).success().len() < 100_000);
    let refused = knot(3000, |next| format!("r{next} 'a'"));
    assert!(refused.status == 1 && refused.errors.contains("too-large"), "{}", refused.errors);
}

#[test]
fn a_rule_without_sentences_is_refused() {
    let run = Project::new("S -> S a").run("rewrite", &[]);
    assert!(run.status == 1 && run.out.is_empty() && run.errors.contains("unproductive-rule"), "{run:?}");
}

/// Compares the sentences of up to `length` tokens.
fn assert_rewrites_well(source: &str, length: usize) {
    let run = Project::new(source).run("rewrite", &[]);
    let context = format!("{source}\n{}{}", run.out, run.errors);
    assert_eq!(run.status, 0, "{context}");
    let (before, after) = (Analysis::new(source).unwrap(), Analysis::new(&run.out).unwrap());
    assert_eq!(run.errors.contains("still not LL(1)"), !after.is_ll1(), "{context}");
    let plain = plain_data(&after);
    assert_eq!(sentences(&plain, length), sentences(&plain_data(&before), length), "{context}");

    let nullable: Vec<_> = after.nonterminals().map(|nonterminal| nonterminal.nullable).collect();
    let (mut beginnings, mut corners) = (BTreeSet::new(), BTreeSet::new());
    for Production { lhs, rhs } in &plain.productions {
        assert!(beginnings.insert((lhs, rhs.first())) || rhs.is_empty(), "a common prefix in {context}");
        for symbol in rhs {
            let Symbol::Nonterminal(corner) = *symbol else { break };
            corners.insert((*lhs, corner));
            if !nullable[corner] {
                break;
            }
        }
    }
    // Without left recursion, the corners can be peeled off from the inside.
    for _ in 0..plain.nonterminals {
        let with_corners: BTreeSet<_> = corners.iter().map(|(lhs, _)| *lhs).collect();
        corners.retain(|(_, corner)| with_corners.contains(corner));
    }
    assert!(corners.is_empty(), "left recursion in {context}");
}

fn plain_data(analysis: &Analysis) -> Bnf {
    let names: Vec<_> = analysis.nonterminals().map(|nonterminal| nonterminal.name).collect();
    let index = |name| names.iter().position(|other| *other == name);
    let symbol =
        |name| index(name).map_or_else(|| Symbol::Terminal(str::parse(name).unwrap()), Symbol::Nonterminal);
    let productions = analysis.productions().map(|production| Production {
        lhs: index(production.lhs).unwrap(),
        rhs: production.rhs.into_iter().map(symbol).collect(),
    });
    Bnf { nonterminals: names.len(), terminals: 5, productions: productions.collect() }
}

fn random_ebnf(depth: usize, rng: &mut Rng) -> String {
    match rng.usize(..if depth == 0 { 4 } else { 10 }) {
        atom @ 0..4 => ["x", "y", "'a'", "'b'"][atom].to_owned(),
        repeat @ 4..7 => format!("({}){}", random_ebnf(depth - 1, rng), ["?", "*", "+"][repeat - 4]),
        7 => format!("({} | {})", random_ebnf(depth - 1, rng), random_ebnf(depth - 1, rng)),
        _ => format!("{} {}", random_ebnf(depth - 1, rng), random_ebnf(depth - 1, rng)),
    }
}

#[test]
fn lookahead_and_layout_are_kept() {
    let rules = r"%token N = /[a-z]+/; %skip S = /\s+/; %layout NL IN OUT; %lookahead place;
        block = block line | line;
        line = place '!' '=' NL | term '!' ':' NL IN block OUT | 'do' '?' NL;
        place = N; term = N;";
    let texts = ["a!:\n  b!=\ndo?", "a!:\nb!=", "do!="].map(String::from);
    for (soft, last) in [("", false), ("%soft N 'do';", false), ("%soft N 'do'; %lookahead 'do';", true)] {
        let before = Project::new(format!("{rules} {soft}"));
        let text = before.run("rewrite", &[]).success();
        for project in [before, Project::new(&text)] {
            let verdicts: Vec<_> = project.trees(&texts, &[]).iter().map(Option::is_some).collect();
            assert_eq!(verdicts, [true, false, last], "{text}");
        }
    }
}

#[test]
fn shorthands_and_their_declarations_are_kept() {
    let source = r#"
        %ignore_case; %fragment D = /[0-9]/; %token N = /(?&D)+/; %token ANY = /[^ ]/; %skip S = / /;
        %describe N "a number"; %describe sum "a sum"; %contextual "go";
        list<X> = X ("," X)*;
        top = "go" list<sum> tail;
        sum = sum "+" N | sum "-" list<"x" | "y"> ";" | N;
        tail = tail ~("!" | N | "+" | "-" | "," | ";") | "." | ":" "?";"#;
    let (before, texts) =
        (Project::new(source), ["GO 1+2, 3-x,Y; . z?", "go 1 . !", "go 1-; ."].map(String::from));
    let text = before.run("rewrite", &[]).success();
    assert!(text.contains("list<sum>") && text.contains(r#"%describe sum "a sum";"#), "{text}");
    for project in [before, Project::new(&text)] {
        let verdicts: Vec<_> = project.trees(&texts, &[]).iter().map(Option::is_some).collect();
        assert_eq!(verdicts, [true, false, false], "{text}");
    }
}
