//! `ll1 rewrite`

use std::io::Write;

use ll1_gen::tooling::diagnostic::Code;
use ll1_gen::tooling::read;
use ll1_gen::tooling::textbook::{Names, Overview};
use ll1_rt::LineIndex;

use crate::console::{Console, Outcome, Problem, Stop};
use crate::load::GrammarFile;
use crate::rewrite::{Refusal, rewrite};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  ll1 rewrite expr.ll1
  ll1 rewrite expr.ll1 | ll1 table -")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarFile,
}

pub fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let source = arguments.grammar.open(console)?;
    let (grammar, faults) = source.read(console)?;
    let (file, lines) = (&source.name, LineIndex::new(&source.text));
    let rewritten = match rewrite(&grammar) {
        Ok(rewritten) => rewritten,
        Err(Refusal::Unproductive) => {
            source.report(&faults, console);
            return Err(Stop::Reported);
        }
        Err(Refusal::TooLarge(rule)) => {
            let rule = &grammar.rules[rule];
            let message =
                format!("removing the left recursion of `{}` would make the grammar too large", rule.name);
            console
                .report(Problem::error(Code::TooLarge.name(), file, &message).at(rule.span.range(), &lines));
            return Err(Stop::Reported);
        }
    };

    let mut diagnostics = Vec::new();
    let Some(result) = read(&rewritten.text, &mut diagnostics) else {
        for error in diagnostics.iter().filter(|diagnostic| diagnostic.is_error()) {
            let message = format!("the rewritten grammar would be refused: {}", error.message);
            console.report(Problem::error(error.code.name(), file, &message));
        }
        return Err(Stop::Reported);
    };
    console.write_all(rewritten.text.as_bytes())?;

    for rule in rewritten.kept.into_iter().map(|rule| &grammar.rules[rule]) {
        let message = format!(
            "`{}` is left as written: plain rules cannot say what its `%nonassoc` forbids",
            rule.name
        );
        console.report(Problem::warning("not-rewritten", file, &message).at(rule.span.range(), &lines));
    }
    let overview = Overview::new(&result, Names::written);
    if let Some((nonterminal, cell)) = overview.conflicts().next() {
        let Names { terminals, nonterminals } = &overview.names;
        let (name, token) = (&nonterminals[nonterminal], &terminals[cell.terminal]);
        let message = format!(
            "the result is still not LL(1): `{name}` has a conflict on `{token}` ({}); `ll1 table` lists them all",
            cell.conflicts()[0]
        );
        console.report(Problem::warning("not-ll1", file, &message));
    }
    Ok(())
}
