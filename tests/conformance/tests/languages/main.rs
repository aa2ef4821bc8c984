//! The shipped grammars give the verdicts of their languages' reference implementations.

mod compare;
mod java;
mod python;
mod slips;
mod toml;

use std::fs;
use std::path::Path;
use std::process::Command;

use compare::Language;
use ll1_conformance::{corpus, outside, shipped_grammar, with_parser};

#[test]
fn json() {
    let compiled = shipped_grammar("json");
    let (mut valid, mut invalid) = (0, 0);
    for path in outside::files(&outside::path_from("JSON_TEST_SUITE"), &[".json"]) {
        let bytes = fs::read(&path).unwrap();
        let text = ll1_gen::tooling::decode(&bytes);
        let is_accepted = text.is_ok_and(|text| with_parser(&compiled, |parser| parser.parse(&text).is_ok()));
        let name = path.file_name().unwrap().to_string_lossy();
        // The standard leaves an `i_` file to the parser, which only has to come back from it.
        if name.starts_with("y_") {
            assert!(is_accepted, "{name} is rejected");
            valid += 1;
        } else if name.starts_with("n_") {
            assert!(!is_accepted, "{name} is accepted");
            invalid += 1;
        }
    }
    println!("json: {valid} accepted, {invalid} rejected");
    assert!(valid >= 95 && invalid >= 185, "the suite is incomplete");
}

#[test]
fn lua() {
    const NOT_SYNTAX: [&str; 10] = [
        "break outside loop",
        "no visible label",
        "jumps into the scope of local",
        "already defined on line",
        "cannot use '...' outside a vararg function",
        "attempt to assign to const variable",
        "unknown attribute",
        "multiple to-be-closed variables",
        "decimal escape too large",
        "UTF-8 value too large",
    ];
    let language = Language {
        name: "lua",
        interpreter: Path::new("lua5.4"),
        script: "lua.lua",
        not_syntax: &NOT_SYNTAX,
    };
    language.compare(corpus::lua());
    language.compare_snippets(include_str!("lua.txt"));
}

#[test]
fn graphql() {
    let python = outside::path_from("GRAPHQL_PYTHON");
    let files = outside::files(&outside::path_from("GRAPHQL_FIXTURES"), &[".graphql"]);
    let mut texts: Vec<_> = files.iter().map(|path| outside::text(path)).collect();
    for document in ["get_introspection_query()", "print_introspection_schema(GraphQLSchema())"] {
        let program = format!("from graphql import *; print({document})");
        texts.push(String::from_utf8(outside::output(Command::new(&python).args(["-c", &program]))).unwrap());
    }
    let language =
        Language { name: "graphql", interpreter: &python, script: "graphql_core.py", not_syntax: &[] };
    language.compare(texts);
    language.compare_snippets(include_str!("graphql.txt"));
}

#[test]
fn dot() {
    let files = outside::files(Path::new("/usr/share/doc/graphviz"), &[".gv", ".gv.gz", ".dot", ".dot.gz"]);
    let language =
        Language { name: "dot", interpreter: Path::new("bash"), script: "dot.sh", not_syntax: &[] };
    language.compare(files.iter().map(|path| outside::text(path)).collect());
    language.compare_snippets(include_str!("dot.txt"));
}
