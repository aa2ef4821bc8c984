//! `ll1 lsp`

use std::path::PathBuf;

use crate::console::{Console, Outcome, Problem, Stop};
use crate::load::{MAX_GRAMMAR_BYTES, Source, Start};
use crate::lsp::{Ending, GrammarService, LanguageService, serve};

#[derive(clap::Args)]
#[command(after_help = "An editor runs this, and speaks to it on standard input and output.

Examples:
  ll1 lsp
  ll1 lsp --grammar lua.ll1")]
#[command(mut_arg("start", |start| start.requires("grammar")))]
pub struct Arguments {
    /// Serve texts in the language of this grammar, instead of .ll1 files
    #[arg(long, value_name = "GRAMMAR", value_hint = clap::ValueHint::FilePath)]
    grammar: Option<PathBuf>,
    #[command(flatten)]
    start: Start,
    /// Does nothing. Some clients add it.
    #[arg(long, hide = true)]
    stdio: bool,
}

pub fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let ending = match arguments.grammar {
        None => serve(GrammarService, console)?,
        Some(path) if path.as_os_str() == "-" => {
            let message = "standard input is the editor's; give `--grammar` a file";
            return Err(console.refuse(Problem::error("usage", "-", message)));
        }
        Some(path) => {
            // A grammar with errors may be mended while the server runs, but a wrong path stays wrong.
            Source::read_bytes(&path, MAX_GRAMMAR_BYTES, console)?;
            serve(LanguageService::new(path, arguments.start), console)?
        }
    };
    match ending {
        Ending::Clean => Ok(()),
        Ending::Breach(message) => {
            console.report(Problem::error("protocol", "-", &message));
            Err(Stop::Reported)
        }
    }
}
