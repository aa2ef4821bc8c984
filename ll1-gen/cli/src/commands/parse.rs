//! `ll1 parse`

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;

use ll1_rt::tables::Tables;
use ll1_rt::{Parser, Untyped};

use crate::console::{Console, Outcome, Problem};
use crate::load::{GrammarFile, InputOptions, Origin};
use crate::print::HEADING;
use crate::print::tree::{self, Tree};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  ll1 parse expr.ll1 -e '1 + 2 * 3'
  ll1 parse json.ll1 *.json --format none
  ll1 parse expr.ll1 sum.txt --format dot | dot -Tsvg > sum.svg
  printf 'NUMBER 1\\n+\\nNUMBER 2\\n' | ll1 parse expr.ll1 - --tokens")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarFile,
    /// The files to parse; - is standard input
    #[arg(value_name = "FILE", required_unless_present = "texts")]
    files: Vec<PathBuf>,
    /// Parse this text, before any files
    #[arg(short = 'e', long = "text", value_name = "TEXT", allow_hyphen_values = true)]
    texts: Vec<OsString>,
    /// How to print each tree
    #[arg(long, default_value = "tree")]
    format: Format,
    #[command(flatten)]
    input: InputOptions,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// An outline to read
    Tree,
    /// One S-expression a line
    Sexp,
    /// One JSON value a line
    Json,
    /// A Graphviz graph for each file
    Dot,
    /// Nothing but errors
    None,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
struct Limits {
    /// Refuse a longer input [default: 4 GiB]
    #[arg(long, value_name = "BYTES")]
    max_len: Option<usize>,
    /// Refuse an input with more rules open at once [default: 67 million]
    #[arg(long, value_name = "RULES")]
    max_depth: Option<usize>,
    /// Report no more errors for each input [default: 100]
    #[arg(long, value_name = "N")]
    max_errors: Option<usize>,
}

pub fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let Arguments { grammar, files, texts, format, input: options, limits } = arguments;
    if files.iter().filter(|file| file.as_os_str() == "-").count() > 1 {
        return Err(console.refuse(Problem::error("usage", "-", "standard input can be read only once")));
    }
    let source = grammar.open(console)?;
    let compiled = source.compile(console)?;
    let entry = options.start.entry(&source, &compiled.grammar, console)?;
    let origins: Vec<_> =
        texts.into_iter().map(Origin::Inline).chain(files.into_iter().map(Origin::File)).collect();
    compiled.with_tables(|tables| {
        let parser = limits.apply(Parser::new(tables, entry));
        for origin in &origins {
            let Ok(input) = options.open(origin, &compiled.grammar, console) else {
                write_placeholder(console, format)?;
                continue;
            };
            if format == Format::Tree && origins.len() > 1 {
                console.write_line(HEADING, &format!("{}:", input.source.name))?;
            }
            if format == Format::None {
                input.report(input.errors(parser), console);
                continue;
            }
            let (tree, errors) = input.parse(parser);
            // Errors come last, where they are seen, and count even if the pipe has closed.
            let written = write_tree(console, format, tables, &tree);
            input.report(errors, console);
            written?;
        }
        Ok(())
    })
}

fn write_tree(console: &mut Console, format: Format, tables: &Tables, tree: &Tree) -> io::Result<()> {
    let color = console.color();
    match format {
        Format::Tree => tree::write_outline(console, color, tables, tree),
        Format::Sexp => writeln!(console, "{}", tree.sexp()),
        Format::Json => tree::write_json(console, tables, tree),
        Format::Dot => tree::write_dot(console, tables, tree),
        Format::None => Ok(()),
    }
}

/// In the formats that have a line for each file, the line of one that could not be read.
fn write_placeholder(console: &mut Console, format: Format) -> io::Result<()> {
    match format {
        Format::Sexp => writeln!(console, "(ERROR)"),
        Format::Json => writeln!(console, "null"),
        Format::Tree | Format::Dot | Format::None => Ok(()),
    }
}

impl Limits {
    fn apply<'a>(&self, parser: Parser<'a, Untyped>) -> Parser<'a, Untyped> {
        let parser = self.max_len.map_or(parser, |bytes| parser.max_len(bytes));
        let parser = self.max_depth.map_or(parser, |rules| parser.max_depth(rules));
        self.max_errors.map_or(parser, |errors| parser.max_errors(errors))
    }
}
