//! `ll1 report`

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use ll1_gen::tooling::textbook::{Names, Overview};
use ll1_gen::tooling::{self, Compiled, Rewriting};
use ll1_rt::Errors;

use super::output::{protect, write};
use crate::console::{Console, Outcome, Stop};
use crate::load::{GrammarFile, Input, InputOptions, Origin};
use crate::report::{Html, Page, player};
use crate::trace::{Markers, Tracer};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  ll1 report expr.ll1 -o expr.html
  ll1 report expr.ll1 -e '(1 + 2) * 3' -o expr.html
  ll1 report lua.ll1 script.lua -o lua.html

The page is also written if the grammar has conflicts or the input has errors; the exit status is then 1.")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarFile,
    /// A file to step through; - is standard input
    file: Option<PathBuf>,
    /// Step through this text
    #[arg(short = 'e', long, allow_hyphen_values = true, conflicts_with = "file")]
    text: Option<OsString>,
    /// The page to write; - is standard output
    #[arg(short, long, value_name = "OUT.html")]
    output: PathBuf,
    #[command(flatten)]
    input: InputOptions,
}

pub fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let Arguments { grammar, file, text, output, input: options } = arguments;
    let source = grammar.open(console)?;
    protect(Path::new(&source.name), &output, console)?;
    if let Some(file) = &file {
        protect(file, &output, console)?;
    }

    let mut diagnostics = Vec::new();
    let compiled = tooling::compile(&source.text, Rewriting::Allowed, &mut diagnostics);
    let refused;
    let grammar = match &compiled {
        Some(compiled) => &compiled.grammar,
        None => {
            source.report(&diagnostics, console);
            refused = tooling::read(&source.text, &mut Vec::new()).ok_or(Stop::Reported)?;
            &refused
        }
    };
    let entry = options.start.entry(&source, grammar, console)?;
    let origin = file.map(Origin::File).or(text.map(Origin::Inline));
    let input = origin.map(|origin| options.open(&origin, grammar, console)).transpose()?;
    let overview = Overview::new(grammar, Names::written);
    let player = input.map(|input| {
        let Some(compiled) = &compiled else { return player::unavailable() };
        let (player, errors) = play(compiled, &overview, entry, &input);
        input.report(errors, console);
        player
    });
    let page = Page::new(&source.name, grammar, &overview, &diagnostics, compiled.as_ref()).html(player);
    write(&page.to_string(), &output, console)
}

fn play(compiled: &Compiled, overview: &Overview, entry: usize, input: &Input) -> (Html, Errors) {
    compiled.with_tables(|tables| {
        let (markers, max_steps) = (Markers::Hidden, player::MAX_STEPS);
        let tracer = Tracer { compiled, tables, overview, entry, markers, max_steps };
        let trace = tracer.trace(input);
        (player::html(&tracer, &trace, input), trace.errors)
    })
}
