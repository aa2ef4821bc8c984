//! TOML against toml-test.

use std::collections::BTreeMap;

use ll1_conformance::{corpus, shipped_grammar, with_parser};

/// The invalid files whose fault is no syntax, by kind: a paragraph of names under each heading.
const NOT_SYNTAX: &str = include_str!("toml.txt");

#[test]
fn every_valid_file_is_taken() {
    let files = corpus::toml();
    with_parser(&shipped_grammar("toml"), |parser| {
        for text in &files {
            parser.parse(text).unwrap_or_else(|errors| panic!("{}", errors.render("a file", text)));
        }
    });
    println!("toml: {} valid files", files.len());
    assert!(files.len() >= 200, "the suite is incomplete");
}

#[test]
fn an_invalid_file_is_taken_only_if_its_fault_is_no_syntax() {
    let (files, mut taken) = (corpus::invalid_toml(), Vec::new());
    with_parser(&shipped_grammar("toml"), |parser| {
        for (path, bytes) in &files {
            if str::from_utf8(bytes).is_ok_and(|text| parser.parse(text).is_ok()) {
                taken.push(path.strip_prefix("invalid").unwrap().with_extension("").display().to_string());
            }
        }
    });
    let kinds = NOT_SYNTAX.split("\n\n").map(|paragraph| paragraph.split_once(":\n").unwrap());
    let kinds: BTreeMap<_, Vec<_>> =
        kinds.map(|(kind, names)| (kind, names.split_whitespace().collect())).collect();
    let mut listed: Vec<_> = kinds.values().flatten().copied().collect();
    listed.sort_unstable();
    taken.sort_unstable();
    assert_eq!(taken, listed);
    println!("toml: {} of {} invalid files are rejected", files.len() - taken.len(), files.len());
    for (kind, names) in kinds {
        println!("toml: {kind}: {}", names.len());
    }
}
