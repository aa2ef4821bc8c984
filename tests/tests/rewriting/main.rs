//! Grammars as people write them: what the generator rewrites, what it refuses, and how it says why.
//!
//! `LL1_SCALE=100` runs a hundred times as many random cases.

mod declarations;
mod differential;
mod ebnf;
mod factoring;
mod fixes;
mod losses;
mod operators;
mod oracle;
mod readings;
mod reports;
mod size;

use std::ops::Range;

use ll1_gen::tooling::diagnostic::{Color, Diagnostic, render};
use ll1_gen::tooling::{self, Compiled, Rewriting};
use ll1_rt::{Parser, Untyped};

/// A grammar that has been built or refused.
struct Outcome {
    source: String,
    compiled: Option<Compiled>,
    diagnostics: Vec<Diagnostic>,
}

impl Outcome {
    fn new(source: &str, rewriting: Rewriting) -> Self {
        let mut diagnostics = Vec::new();
        let compiled = tooling::compile(source, rewriting, &mut diagnostics);
        Self { source: source.to_owned(), compiled, diagnostics }
    }

    /// The tree that the first entry point gives, if the text has one.
    #[track_caller]
    fn tree(&self, text: &str) -> Option<String> {
        let Some(compiled) = &self.compiled else { panic!("{}", self.report()) };
        compiled.with_tables(|tables| {
            Some(Parser::<Untyped>::new(tables, 0).max_errors(1).parse(text).ok()?.sexp().to_string())
        })
    }

    /// Tokens are expected without their quotes, and a rejection as `error`.
    #[track_caller]
    fn gives(&self, text: &str, expected: &str) -> &Self {
        let tree = self.tree(text).map_or("error".to_owned(), |tree| tree.replace('"', ""));
        assert_eq!(tree, expected, "for `{text}` in\n{}", self.source);
        self
    }

    fn codes(&self) -> Vec<&str> {
        self.diagnostics.iter().map(|found| found.code.name()).collect()
    }

    fn report(&self) -> String {
        self.diagnostics
            .iter()
            .map(|found| render(found, "g.ll1", &self.source, Color::Plain) + "\n")
            .collect()
    }
}

/// Rules in the full notation may use `NAME` and `NUM`, and white space is skipped.
fn attempt(rules: &str) -> Outcome {
    let tokens = "%token NAME = /[a-z]+/; %token NUM = /[0-9]+/; %skip SPACE = / +/;";
    Outcome::new(&format!("{rules}\n{tokens}"), Rewriting::Allowed)
}

#[track_caller]
fn builds(rules: &str) -> Outcome {
    let outcome = attempt(rules);
    assert!(outcome.diagnostics.is_empty(), "{}", outcome.report());
    outcome
}

/// The one conflict of a grammar.
#[track_caller]
fn conflict(rules: &str) -> Diagnostic {
    let mut outcome = attempt(rules);
    assert_eq!(outcome.codes(), ["conflict"], "{}", outcome.report());
    outcome.diagnostics.remove(0)
}

fn seeds(count: u64) -> Range<u64> {
    0..count * std::env::var("LL1_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

#[test]
fn textbook_cases_give_their_trees() {
    insta::glob!("../../textbook", "*.ll1", |path| {
        let source = std::fs::read_to_string(path).unwrap();
        let case = std::fs::read_to_string(path.with_extension("json")).unwrap();
        let case: serde_json::Value = serde_json::from_str(&case).unwrap();
        let outcome = Outcome::new(&source, Rewriting::Allowed);
        assert_eq!(outcome.compiled.is_some(), case["compiles"], "{}", outcome.report());
        assert_eq!(Outcome::new(&source, Rewriting::Forbidden).compiled.is_some(), case["ll1"]);
        for input in case["inputs"].as_array().unwrap() {
            assert_eq!(outcome.tree(input["text"].as_str().unwrap()).as_deref(), input["tree"].as_str());
        }
    });
}
