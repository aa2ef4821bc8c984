//! `ll1 fmt`

mod files;
mod meaning;
mod random;

use std::fs;

use crate::support::Project;

#[track_caller]
fn formatted(grammar: &str) -> String {
    let project = Project::new(grammar);
    assert_eq!(project.run("fmt", &[]).success(), "");
    project.run("fmt", &["--check"]).success();
    fs::read_to_string(project.path("g.ll1")).unwrap()
}

#[test]
fn the_full_notation() {
    insta::assert_snapshot!(formatted(
        r#"

/* Title. */ %fragment D=/[0-9]/ ;
%token NUM=/(?&D)+/;// Digits.
	%skip SPACE  =  /\s+/ ;    // Blanks.
%ignore_case ;



%mode text{%token END='"'pop;%skip NOTE="(*"until"*)"nested push ( text );};
%layout NL IN DE except"("")";%lookahead;%describe NUM"a number";
%soft NAME
"a" "b";

list < X , S > = X ( S X ) * ;
式=~ ( "a"|"b" ) + & ( NUM ) first : list< a|b , "," >|;

sum = sum"+"sum=>Sum|"-"sum %prec
  UP=>Minus|NUM;

below =
  a |
  b /* why */ c // so

  | ( x
  | y ) z
  ( p
  q
  )
  ;

documented =
/// One.
a => A
/// Two.
| b b => B;
// The end.   "#
    ));
}

#[test]
fn the_textbook_notation() {
    insta::assert_snapshot!(formatted(
        "  %left + - ;\n  E->T   E'\n  E' → + T E' |\n ε\n\n<a b>::= ( x ) * |\n      \"|\" ;\n  y %prec +\nT -> a T -> b |"
    ));
}

#[test]
fn long_lines_are_broken() {
    let words = |prefix: &str, separator: &str| {
        (0..16).map(|number| format!("{prefix}_{number}")).collect::<Vec<_>>().join(separator)
    };
    let (symbols, choice) = (words("symbol", " "), words("choice", " | "));
    let grammar = format!(
        "%greedy {symbols};\n\nfilled = {choice};\n\nstacked = a b | c d | {symbols} => Kind;\n\ng = x ({choice})* y;"
    );
    insta::assert_snapshot!(formatted(&grammar));
}

#[test]
fn the_shipped_style_is_restored() {
    for grammar in
        [include_str!("../../../../../grammars/expr.ll1"), include_str!("../../../../../grammars/dot.ll1")]
    {
        let squeezed = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n";
        assert_eq!(formatted(&grammar.lines().map(squeezed).collect::<String>()), grammar);
    }
}

#[test]
fn a_slip_is_not_hidden() {
    for grammar in ["S -> a\nb c\n", "S -> A -> b\n"] {
        assert_eq!(formatted(grammar), grammar);
        assert!(Project::new(grammar).run("check", &[]).errors.contains("possible-slip"));
    }
}

#[test]
fn primes_and_quotes_stay_apart() {
    assert_eq!(formatted("s = f' : 'a' g' : \"b\";"), "s = f': 'a' g':\"b\";\n");
}

#[test]
fn the_output_grows_with_the_input() {
    let (long, deep) = ("x".repeat(50_000), "(a\n| ".repeat(120) + "a" + &")".repeat(120));
    let grammar = format!("s = \"{long}\" => A{};\nt = {deep};", "\n| b => B".repeat(500));
    assert!(formatted(&grammar).len() < 2 * grammar.len());
}
