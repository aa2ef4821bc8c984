use std::fs;

use ll1_tests::random_bnf::Bnf;
use serde::de::IgnoredAny;

use crate::support::{Project, Run, grammars_in, ll1};

#[test]
fn samples_of_json_are_json() {
    let samples = sentences(ll1(&["sample", "grammars/json.ll1", "--count", "500", "--json"]));
    assert_eq!(samples.len(), 500);
    for sample in samples {
        assert!(serde_json::from_str::<IgnoredAny>(&sample).is_ok() && sample.len() < 5000, "{sample}");
    }
}

#[test]
fn samples_of_every_shipped_grammar_parse_and_cover_it() {
    for path in grammars_in("grammars") {
        covering_trees(&fs::read_to_string(path).unwrap());
    }
}

#[test]
fn the_seed_decides() {
    let sample = |seed| ll1(&["sample", "grammars/expr.ll1", "--seed", seed]).success();
    assert_eq!(sample("1"), sample("1"));
    assert_ne!(sample("1"), sample("2"));
}

#[test]
fn rare_productions_are_reached() {
    let rules: String = (0..60).map(|n| format!("r{n} = 'stop' => Stop{n} | 'on' r{};\n", n + 1)).collect();
    let trees = covering_trees(&(rules + "r60 = 'end';")).concat();
    assert!((0..60).all(|n| trees.contains(&format!("(Stop{n} "))) && trees.contains("(r60 "));
}

#[test]
fn samples_respect_all_that_narrows_a_language() {
    for grammar in [
        "%nonassoc '<'; %left '+'; e = e '<' e | e '+' e | '(' e ')' | 'x';",
        "%greedy 'b'; s = t 'b'? 'c'; t = 'a' 'b'*;",
        "s = &('a' 'b' 'a') w 'x' | w 'y'; w = ('a' | 'b')+;",
        "%token N = /[ab]{1,2}/; %skip S = / /; %soft N 'ab'; s = ('ab' N | 'a' | N '=')*;",
        // Tokens that run together, with nothing or only a comment to part them.
        "%token N = /[a-z]+/; s = (N | '=' | '==')*;",
        r"%token N = /[a-z]+/; %skip C = /#[^\n]*\n/; s = N N N;",
        // A token whose printable texts are all trivia.
        r"%skip S = / /; %token T = /[ \t]/; s = 'x' T;",
        r#"%token L = /\[(=*)\[/ until "]$1]"; %token C = "(" until ")" nested; %token U = /\p{Greek}+/; s = L C U "IF"i;"#,
        r#"%token Q = "'" push(text); %token C = "}" pop; %skip S = / +/;
           %mode text { %token Q = "'" pop; %token O = "{" push(main); %token T = /[^'{]+/; }
           s = "x" | Q (T | O s C)* Q;"#,
        "%skip IN = '<' push(m); %mode m { %token B = 'b'; %skip OUT = '>' pop; } s = 'a' B 'a';",
        "S -> a S b $ | ε",
        // What the patterns ask of the gaps between them.
        r"%fragment W = /[a-z]+/; %token K = /^(?&W)(?=:)/; %token V = /(?&W)(?=\n)/; %skip S = /\s+/; s = (K ':' V)+;",
        r#"%token B = /^(=+)(?=\*)/ until "$1"; %token F = /[0-9]\.(?! )/; %skip S = /\s/; s = F B F F;"#,
        // Tokens that the lexer alone would not find.
        "%token N = /[0-9]/; %token K = /[0-9]/; %skip S = / /; %contextual N; s = (K '=' N)+;",
        "%lookahead '>>'; s = ('<' '<' '>' '>' | '=' '>>')+;",
        r"%layout N I D except '(' ')'; %skip S = /\s+/; s = ('x' N | '(' 'x' ')' N I s D)+;",
    ] {
        covering_trees(grammar);
    }
}

#[test]
fn samples_of_random_grammars_parse_and_cover_them() {
    let grammars = (0..150).map(|seed| Bnf::random_reduced(seed).to_string());
    let building: Vec<_> = grammars.filter(|it| Project::new(it).run("check", &[]).status == 0).collect();
    assert!(building.len() > 20);
    for grammar in &building {
        covering_trees(grammar);
    }
}

#[test]
fn tokens_without_patterns_give_token_lists() {
    let project = Project::new(r#"%token A B; %token N = /[0-9]+/; s = (A | B N "A" "\n")+;"#);
    let samples = sentences(project.run("sample", &["--json"]));
    assert!(samples.len() >= 10 && project.trees(&samples, &["--tokens"]).iter().all(Option::is_some));
}

#[test]
fn what_cannot_be_sampled_is_reported() {
    let run = Project::new("%token N = /[a-z]+/; s = N | '(' N N ')';").run("sample", &[]);
    assert!(run.status == 0 && run.errors.contains("not-covered"), "{run:?}");
    let doubling: String = (0..80).map(|n| format!("r{n} = r{0} r{0};", n + 1)).collect();
    let run = Project::new(doubling + "r80 = 'x';").run("sample", &[]);
    assert!(run.status == 1 && run.errors.contains("no-sample"), "{run:?}");
}

/// The trees of the default samples, which must all parse and leave no production out.
fn covering_trees(grammar: &str) -> Vec<String> {
    let project = Project::new(grammar);
    let run = project.run("sample", &["--json"]);
    assert_eq!(run.errors, "", "{grammar}");
    let samples = sentences(run);
    assert!(samples.len() >= 10);
    let trees = project.trees(&samples, &[]).into_iter().zip(&samples);
    trees
        .map(|(tree, sample)| tree.unwrap_or_else(|| panic!("{sample:?} does not parse in\n{grammar}")))
        .collect()
}

fn sentences(run: Run) -> Vec<String> {
    run.success().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}
