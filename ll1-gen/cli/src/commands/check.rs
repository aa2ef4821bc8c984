//! `ll1 check`

use crate::console::{Console, Outcome};
use crate::load::{GrammarFile, Strictness};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  ll1 check expr.ll1
  ll1 check expr.ll1 --strict
  ll1 check expr.ll1 --error-format json")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarFile,
    #[command(flatten)]
    strictness: Strictness,
}

pub fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    arguments.grammar.open(console)?.check(&arguments.strictness, console).map(drop)
}
