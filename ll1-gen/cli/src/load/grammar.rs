//! The grammar file, and the options that go with it.

use std::path::PathBuf;

use ll1_gen::tooling::diagnostic::{Code, Diagnostic};
use ll1_gen::tooling::grammar::Grammar;
use ll1_gen::tooling::{self, Compiled, Rewriting, check_rules, limits, read};
use ll1_rt::LineIndex;

use super::Source;
use crate::console::{Console, Outcome, Problem, Stop};

/// Well above the reader's own limit, which counts the decoded text and has the better message.
pub const MAX_GRAMMAR_BYTES: u64 = 16 * limits::BYTES.most as u64;

#[derive(clap::Args)]
pub struct GrammarFile {
    /// The .ll1 file, or - for standard input
    #[arg(value_hint = clap::ValueHint::FilePath)]
    grammar: PathBuf,
}

#[derive(clap::Args)]
pub struct Strictness {
    /// Rewrite nothing: the grammar must be LL(1) as written
    #[arg(long)]
    strict: bool,
}

#[derive(clap::Args)]
pub struct Start {
    /// The entry point [default: the first]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
}

impl GrammarFile {
    pub fn open(&self, console: &mut Console) -> Outcome<Source> {
        Source::open(&self.grammar, MAX_GRAMMAR_BYTES, console)
    }
}

impl Source {
    /// Builds the parser, and reports all errors and warnings.
    pub fn check(&self, strictness: &Strictness, console: &mut Console) -> Outcome<Compiled> {
        let rewriting = if strictness.strict { Rewriting::Forbidden } else { Rewriting::Allowed };
        let mut diagnostics = Vec::new();
        let compiled = tooling::compile(&self.text, rewriting, &mut diagnostics);
        self.report(&diagnostics, console);
        compiled.ok_or(Stop::Reported)
    }

    /// Builds the parser in order to run it. Warnings alone are not repeated on every run.
    pub fn compile(&self, console: &mut Console) -> Outcome<Compiled> {
        let mut diagnostics = Vec::new();
        let Some(compiled) = tooling::compile(&self.text, Rewriting::Allowed, &mut diagnostics) else {
            self.report(&diagnostics, console);
            return Err(Stop::Reported);
        };
        Ok(compiled)
    }

    /// The same, but with the warnings that the grammar may not say what was meant.
    pub fn compile_showing_slips(&self, console: &mut Console) -> Outcome<Compiled> {
        let mut diagnostics = Vec::new();
        let compiled = tooling::compile(&self.text, Rewriting::Allowed, &mut diagnostics);
        diagnostics.retain(|found| compiled.is_none() || found.code == Code::PossibleSlip);
        self.report(&diagnostics, console);
        compiled.ok_or(Stop::Reported)
    }

    /// Reads the grammar without building a parser. The faults of its rules are then only warnings.
    pub fn read_for_analysis(&self, console: &mut Console) -> Outcome<Grammar> {
        let (grammar, faults) = self.read(console)?;
        let lines = LineIndex::new(&self.text);
        for fault in &faults {
            console.report(Problem::of(fault, &self.name, &lines).lenient());
        }
        Ok(grammar)
    }

    /// The grammar, and the faults of its rules, which are not yet reported.
    pub fn read(&self, console: &mut Console) -> Outcome<(Grammar, Vec<Diagnostic>)> {
        let (mut diagnostics, mut faults) = (Vec::new(), Vec::new());
        let grammar = read(&self.text, &mut diagnostics);
        self.report(&diagnostics, console);
        let grammar = grammar.ok_or(Stop::Reported)?;
        check_rules(&grammar, &mut faults);
        Ok((grammar, faults))
    }

    pub fn report(&self, diagnostics: &[Diagnostic], console: &mut Console) {
        console.report_diagnostics(&self.name, &self.text, diagnostics);
    }
}

impl Start {
    /// The index of the chosen entry point.
    pub fn entry(&self, source: &Source, grammar: &Grammar, console: &mut Console) -> Outcome<usize> {
        self.find(grammar).map_err(|message| console.refuse(Problem::error("usage", &source.name, &message)))
    }

    /// The same, or why there is none.
    pub fn find(&self, grammar: &Grammar) -> Result<usize, String> {
        let Some(wanted) = &self.start else { return Ok(0) };
        let names: Vec<_> = grammar.starts.iter().map(|&rule| grammar.rules[rule].name.as_str()).collect();
        names.iter().position(|name| name == wanted).ok_or_else(|| {
            let names = names.join(", ");
            format!("`{wanted}` is not an entry point; name it in `%start`, or choose from: {names}")
        })
    }
}
