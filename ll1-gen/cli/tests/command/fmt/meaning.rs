//! Formatting keeps what a grammar says, and a second run changes nothing.

use std::fs;

use ll1_gen::tooling::grammar::Expr;
use ll1_gen::tooling::read;

use super::random;
use crate::support::{Project, root};

#[test]
fn for_every_grammar_in_the_repository() {
    let (mut grammars, mut pending) = (Vec::new(), vec![root().to_owned()]);
    while let Some(path) = pending.pop() {
        if path.is_dir() && !path.ends_with("target") && !path.ends_with(".git") {
            pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "ll1") {
            grammars.push(fs::read_to_string(path).unwrap());
        }
    }
    let refused = check(&grammars);
    assert!(grammars.len() > 80 && refused < 20, "{refused} of {}", grammars.len());
}

#[test]
fn for_random_grammars() {
    assert_eq!(check(&(0..120).map(random::grammar).collect::<Vec<_>>()), 0);
}

/// Returns how many have syntax errors.
fn check(grammars: &[String]) -> usize {
    let project = Project::new("s = ;\n");
    let names: Vec<_> = (0..grammars.len()).map(|index| index.to_string()).collect();
    for (name, grammar) in names.iter().zip(grammars) {
        fs::write(project.path(name), grammar).unwrap();
    }
    let mut arguments = vec!["--error-format", "json"];
    arguments.extend(names.iter().map(String::as_str));
    let problems = project.run("fmt", &arguments).problems();
    arguments.push("--check");
    let later_problems = project.run("fmt", &arguments).problems();

    let mut refused = 0;
    for (name, before) in names.iter().zip(grammars) {
        let after = fs::read_to_string(project.path(name)).unwrap();
        if let Some(problem) = problems.iter().find(|problem| problem["file"] == **name) {
            assert!(problem["code"] != "cannot-format" && after == *before, "{problem}\n{before}");
            assert!(read(before, &mut Vec::new()).is_none(), "{problem}\n{before}");
            refused += 1;
            continue;
        }
        assert!(later_problems.iter().all(|it| it["file"] != **name), "changes again:\n{before}\n{after}");
        assert_eq!(before.replace(char::is_whitespace, ""), after.replace(char::is_whitespace, ""));
        assert_eq!(meaning(before), meaning(&after), "\n{before}\n{after}");
    }
    refused
}

/// What the reader complains of, and the productions and tokens with their doc comments.
fn meaning(source: &str) -> Vec<String> {
    let mut diagnostics = Vec::new();
    let grammar = read(source, &mut diagnostics);
    let mut parts: Vec<_> = diagnostics.iter().map(|diagnostic| diagnostic.code.name().to_owned()).collect();
    let Some(grammar) = grammar else { return parts };
    for rule in grammar.rules.iter() {
        parts.push(format!("{} {:?}", rule.name, rule.doc));
        for alternative in &rule.alternatives {
            // A `~` is spelled as it was written.
            let body = grammar.spelled_out(&alternative.body);
            let body = if body.contains('~') { format!("{} parts", size(&alternative.body)) } else { body };
            parts.push(format!("{body} {:?} {:?}", alternative.kind, alternative.doc));
        }
    }
    parts.extend(grammar.terminals.iter().map(|it| format!("{:?} {:?} {:?}", it.name, it.literal, it.doc)));
    parts
}

fn size(body: &Expr) -> usize {
    let mut parts = 0;
    body.walk(&mut |_| parts += 1);
    parts
}
