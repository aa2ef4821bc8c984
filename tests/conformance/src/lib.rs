//! What the conformance tests share. Whatever is missing fails a test, and never skips it.

pub mod corpus;
pub mod mutation;
pub mod outside;

use std::fs;
use std::path::Path;

use ll1_gen::tooling::{self, Compiled, Rewriting};
use ll1_rt::{Parser, Untyped};

/// Builds `grammars/NAME.ll1`.
pub fn shipped_grammar(name: &str) -> Compiled {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../../grammars/{name}.ll1"));
    let mut diagnostics = Vec::new();
    let compiled = tooling::compile(&fs::read_to_string(path).unwrap(), Rewriting::Allowed, &mut diagnostics);
    compiled.unwrap_or_else(|| panic!("{name}.ll1 does not build: {diagnostics:#?}"))
}

/// Lends a parser for the grammar's first entry point.
pub fn with_parser<T>(compiled: &Compiled, run: impl FnOnce(Parser<'_, Untyped>) -> T) -> T {
    compiled.with_tables(|tables| run(Parser::new(tables, 0)))
}
