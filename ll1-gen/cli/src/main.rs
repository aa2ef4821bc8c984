//! The `ll1` command.
//!
//! Each file of `commands` takes its arguments and prints. What there is to compute lies in `trace`,
//! `rewrite`, `import`, `sample`, `report`, `format` and `wording`, which print nothing, and in `lsp`.

mod commands;
mod console;
mod format;
mod import;
mod items;
mod load;
mod lsp;
mod print;
mod report;
mod rewrite;
mod sample;
mod trace;
mod wording;

use std::env;
use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use console::{Console, ErrorFormat, Outcome, Problem};

/// Check, run and explore LL(1) grammars
#[derive(Parser)]
#[command(
    name = "ll1",
    version,
    after_help = "Examples:
  ll1 check expr.ll1
  ll1 parse expr.ll1 -e '1 + 2 * 3'
  ll1 trace expr.ll1 sum.txt
  ll1 table expr.ll1

Exit status: 0 for success, 1 if the grammar or an input has errors, 2 for a wrong call
or a file that cannot be opened."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// How errors and warnings are written to standard error
    #[arg(long, global = true, value_name = "FORMAT", default_value = "human", display_order = 100)]
    error_format: ErrorFormat,
}

#[derive(Subcommand)]
enum Command {
    /// Report the errors and warnings of a grammar
    Check(commands::check::Arguments),
    /// Print nullable, FIRST, FOLLOW and PREDICT
    Sets(commands::sets::Arguments),
    /// Print the LL(1) table and its conflicts
    Table(commands::table::Arguments),
    /// Print a grammar for the same language without left recursion or common prefixes
    Rewrite(commands::rewrite::Arguments),
    /// Translate a grammar from classroom notation, EBNF, ABNF or yacc
    Import(commands::import::Arguments),
    /// Parse files and print their trees
    Parse(commands::parse::Arguments),
    /// Show the stack, the remaining input and the action, step by step
    Trace(commands::trace::Arguments),
    /// Print the Rust source of the parser
    Generate(commands::generate::Arguments),
    /// Print random sentences of the language
    Sample(commands::sample::Arguments),
    /// Write a page with diagrams, sets, the table and a parse to step through
    Report(commands::report::Arguments),
    /// Lay grammars out in the one style
    Fmt(commands::fmt::Arguments),
    /// Run a language server for .ll1 files, or for the language of one
    Lsp(commands::lsp::Arguments),
    /// Print a script that completes this command in a shell
    #[command(after_help = "Examples:
  source <(ll1 completions bash)
  ll1 completions fish > ~/.config/fish/completions/ll1.fish")]
    Completions {
        /// The shell to complete in
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    ll1_gen::tooling::with_deep_stack(parse_and_run)
}

fn parse_and_run() -> ExitCode {
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(error) if error.use_stderr() && asks_for_json_errors() => {
            let mut console = Console::new(ErrorFormat::Json);
            let message = error.to_string();
            let stop =
                console.refuse(Problem::error("usage", "", message.trim_start_matches("error: ").trim_end()));
            return console.finish(Err(stop));
        }
        Err(error) => error.exit(),
    };
    let mut console = Console::new(arguments.error_format);
    let outcome = run(arguments.command, &mut console);
    console.finish(outcome)
}

fn run(command: Command, console: &mut Console) -> Outcome {
    match command {
        Command::Check(arguments) => commands::check::run(arguments, console),
        Command::Sets(arguments) => commands::sets::run(arguments, console),
        Command::Table(arguments) => commands::table::run(arguments, console),
        Command::Rewrite(arguments) => commands::rewrite::run(arguments, console),
        Command::Import(arguments) => commands::import::run(arguments, console),
        Command::Parse(arguments) => commands::parse::run(arguments, console),
        Command::Trace(arguments) => commands::trace::run(arguments, console),
        Command::Generate(arguments) => commands::generate::run(arguments, console),
        Command::Sample(arguments) => commands::sample::run(arguments, console),
        Command::Report(arguments) => commands::report::run(arguments, console),
        Command::Fmt(arguments) => commands::fmt::run(arguments, console),
        Command::Lsp(arguments) => commands::lsp::run(arguments, console),
        Command::Completions { shell } => {
            // The generator would panic on a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "ll1", &mut script);
            Ok(console.write_all(&script)?)
        }
    }
}

/// For a call that is too wrong to be parsed.
fn asks_for_json_errors() -> bool {
    let words: Vec<_> = env::args_os().collect();
    words.windows(2).any(|pair| pair == ["--error-format", "json"] || pair[1] == "--error-format=json")
}
