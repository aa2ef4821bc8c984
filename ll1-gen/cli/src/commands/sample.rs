//! `ll1 sample`

use std::io::{self, IsTerminal, Write};

use ll1_gen::tooling::textbook::{Names, Overview};
use ll1_rt::LineIndex;

use crate::console::{Console, Outcome, Problem, Stop};
use crate::load::{GrammarFile, Start};
use crate::print::{PLAIN, json};
use crate::sample::{Medium, Sampler};
use crate::wording::InWords;

/// Without `--count`, there are as many sentences as it takes to use every production, within these bounds.
const FEWEST: usize = 10;
const MOST: usize = 1000;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  ll1 sample json.ll1
  ll1 sample json.ll1 --count 1000 --seed 7 --json
  ll1 sample json.ll1 --count 1 | ll1 parse json.ll1 -")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarFile,
    /// How many sentences [default: 10, or more if it takes more to use every production]
    #[arg(long, value_name = "N")]
    count: Option<usize>,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// About how many tokens and productions a sentence may have beyond those that it needs
    #[arg(long, value_name = "N", default_value_t = 120, value_parser = clap::value_parser!(u32).range(..=100_000))]
    size: u32,
    /// Print each sentence as a JSON string on a line of its own
    #[arg(long)]
    json: bool,
    /// Print lists of tokens, for `ll1 parse --tokens`. A token without a pattern implies this
    #[arg(long)]
    tokens: bool,
    #[command(flatten)]
    start: Start,
}

pub fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let source = arguments.grammar.open(console)?;
    let compiled = source.compile(console)?;
    let entry = arguments.start.entry(&source, &compiled.grammar, console)?;
    let overview = Overview::new(&compiled.grammar, Names::written);
    compiled.with_tables(|tables| {
        let size = arguments.size as usize;
        let mut sampler = Sampler::new(&compiled.grammar, &overview.bnf, tables, entry, size, arguments.seed);
        if arguments.tokens {
            sampler.medium = Medium::TokenList;
        } else if sampler.medium == Medium::TokenList {
            console.hint("some tokens have no pattern, so the sentences are lists for `ll1 parse --tokens`");
        }
        for index in 0..arguments.count.unwrap_or(MOST) {
            let covering = sampler.covering();
            if covering.is_none() && arguments.count.is_none() && index >= FEWEST {
                break;
            }
            let Some(sentence) = covering.or_else(|| sampler.any()) else {
                let message = "found no sentence of a reasonable size that the lexer and the parser accept";
                console.report(Problem::error("no-sample", &source.name, message));
                return Err(Stop::Reported);
            };
            write_sentence(console, &arguments, &sentence)?;
        }

        let uncovered: Vec<_> = sampler.uncovered().collect();
        if let (Some(&first), None) = (uncovered.first(), arguments.count) {
            let others = if uncovered.len() > 1 {
                format!(", nor {} more", uncovered.len() - 1)
            } else {
                String::new()
            };
            let message = format!("no sentence uses the production `{}`{others}", overview.production(first));
            let span = overview.bnf.productions[first].span.range();
            console.report(
                Problem::warning("not-covered", &source.name, &message)
                    .at(span, &LineIndex::new(&source.text)),
            );
        }
        Ok(())
    })
}

/// A pipe gets the sentence as it is, so that it parses.
fn write_sentence(console: &mut Console, arguments: &Arguments, sentence: &str) -> io::Result<()> {
    if arguments.json {
        writeln!(console, "{}", json::line(sentence))
    } else if io::stdout().is_terminal() {
        for line in sentence.split('\n') {
            console.write_line(PLAIN, line)?;
        }
        Ok(())
    } else {
        writeln!(console, "{sentence}")
    }
}
