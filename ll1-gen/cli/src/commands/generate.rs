//! `ll1 generate`

use std::io::Write;

use crate::console::{Console, Outcome, Problem, Stop};
use crate::load::{GrammarFile, Strictness};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  ll1 generate expr.ll1 > src/expr.rs
  ll1 generate expr.ll1 --backend descent")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarFile,
    /// The kind of parser
    #[arg(long, default_value = "table")]
    backend: Backend,
    #[command(flatten)]
    strictness: Strictness,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Backend {
    /// A table, run by the driver in ll1-rt
    Table,
    /// Recursive-descent functions, named after the rules
    Descent,
}

pub fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let source = arguments.grammar.open(console)?;
    let compiled = source.check(&arguments.strictness, console)?;
    let backend = match arguments.backend {
        Backend::Table => ll1_gen::Backend::Table,
        Backend::Descent => ll1_gen::Backend::Descent,
    };
    let rust = compiled.rust_source(backend).map_err(|error| {
        console.report(Problem::error("internal", &source.name, &format!("{error:#}")));
        Stop::Reported
    })?;
    Ok(console.write_all(rust.as_bytes())?)
}
