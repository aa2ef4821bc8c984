//! `ll1 import`

use std::io::Write;
use std::path::PathBuf;

use ll1_gen::tooling::foreign::Foreign;
use ll1_gen::tooling::limits;
use ll1_rt::LineIndex;

use crate::console::{Console, Outcome, Problem, Stop};
use crate::format::format;
use crate::import::{Warning, import};
use crate::load::Source;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  ll1 import parse.y > parse.ll1
  ll1 import uri.txt --from abnf
  echo 'S->aSb|#' | ll1 import - | ll1 table -")]
pub struct Arguments {
    /// The grammar, or - for standard input
    #[arg(value_hint = clap::ValueHint::FilePath)]
    file: PathBuf,
    /// Its notation [default: the one that it looks like]
    #[arg(long, value_name = "NOTATION")]
    from: Option<Notation>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Notation {
    /// Lecture notes: E->TE'
    Classroom,
    /// Wirth's, ISO's or W3C's
    Ebnf,
    /// RFC 5234
    Abnf,
    /// yacc and Bison
    Yacc,
}

pub fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let source = Source::open(&arguments.file, 16 * limits::BYTES.most as u64, console)?;
    let notation = arguments.from.map(|notation| match notation {
        Notation::Classroom => Foreign::Classroom,
        Notation::Ebnf => Foreign::Ebnf,
        Notation::Abnf => Foreign::Abnf,
        Notation::Yacc => Foreign::Yacc,
    });
    let imported = import(&source.text, notation).map_err(|errors| {
        source.report(&errors, console);
        Stop::Reported
    })?;
    // The formatter refuses a text that it would take over the limits.
    let text = format(&imported.text).unwrap_or(imported.text);
    console.write_all(text.as_bytes())?;
    let lines = LineIndex::new(&source.text);
    for Warning { code, message, span } in &imported.warnings {
        let warning = Problem::warning(code, &source.name, message);
        console.report(match span {
            Some(span) => warning.at(span.range(), &lines),
            None => warning,
        });
    }
    Ok(())
}
