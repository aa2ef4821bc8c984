//! `ll1 generate`

use std::path::{Path, PathBuf};

use ll1_gen::tooling::staleness;

use super::output::{protect, write};
use crate::console::{Console, Outcome, Problem, Stop};
use crate::load::{GrammarFile, Strictness};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  ll1 generate expr.ll1 -o src/expr.rs
  ll1 generate expr.ll1 -o src/expr.rs --check
  ll1 generate expr.ll1 --backend descent")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarFile,
    /// The file to write; - is standard output [default: -]
    #[arg(short, long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// Write nothing, and exit with 1 if the file is missing or stale
    #[arg(long, requires = "output")]
    check: bool,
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
    let output = arguments.output.unwrap_or_else(|| "-".into());
    if arguments.check && output == Path::new("-") {
        return Err(console.refuse(Problem::error("usage", "-", "`--check` needs a file after `-o`")));
    }
    let source = arguments.grammar.open(console)?;
    protect(Path::new(&source.name), &output, console)?;
    let compiled = source.check(&arguments.strictness, console)?;
    let backend = match arguments.backend {
        Backend::Table => ll1_gen::Backend::Table,
        Backend::Descent => ll1_gen::Backend::Descent,
    };
    let rust = ll1_gen::tooling::rust_source(&compiled, backend).map_err(|error| {
        console.report(Problem::error("internal", &source.name, &format!("{error:#}")));
        Stop::Reported
    })?;
    if arguments.check {
        return check(&rust, &output, console);
    }
    // Touching a file that is up to date would make Cargo build its package again.
    if output != Path::new("-") && output.is_file() && matches!(staleness(&output, &rust), Ok(None)) {
        return Ok(());
    }
    write(&rust, &output, console)
}

fn check(rust: &str, saved: &Path, console: &mut Console) -> Outcome {
    let name = saved.to_string_lossy();
    match staleness(saved, rust) {
        Ok(None) => Ok(()),
        Ok(Some(state)) => {
            let message = format!("{name} is {state}; run the same command without `--check`");
            console.report(Problem::error("stale", &name, &message));
            Err(Stop::Reported)
        }
        Err(error) => {
            Err(console.refuse(Problem::error("cannot-open", &name, &format!("cannot read {name}: {error}"))))
        }
    }
}
